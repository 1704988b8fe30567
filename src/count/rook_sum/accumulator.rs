//! One thread's part of the rook sum.
//!
//! Boards wait in buckets of equal weight and number of cells. A full bucket goes through the
//! multiplier at once, and is multiplied by its weight only afterwards.

use std::collections::HashMap;

use rug::Integer;

use super::{Split, Sums};
use crate::count::Problem;
use crate::error::Result;
use crate::kernel::arch::prefetch;
use crate::kernel::{Kernel, PowerSums, Powers, RookVector};

/// The boards in a full bucket.
const BATCH: usize = 768;

const RECENT_BITS: u32 = 11;

/// What a bucket costs besides its boards.
const BUCKET_BYTES: usize = 128;

struct Bucket {
    weight: u64,
    cells: u32,
    boards: Vec<RookVector>,
}

#[derive(Clone, Copy, Default)]
struct Recent {
    /// No board has weight 0, so the default matches none.
    weight: u64,
    cells: u32,
    bucket: u32,
}

pub(super) struct Accumulator {
    buckets: Vec<Bucket>,
    positions: HashMap<(u64, u32), u32>,
    /// A cache of `positions`, since every board needs its bucket.
    recent: Box<[Recent; 1 << RECENT_BITS]>,
    bucket_bytes: usize,
    max_bucket_bytes: usize,
    sieve: Sieve,
}

impl Accumulator {
    pub(super) fn new(
        kernel: Kernel,
        problem: Problem,
        split: Split,
        max_bucket_bytes: usize,
    ) -> Self {
        Self {
            buckets: Vec::new(),
            positions: HashMap::new(),
            recent: Box::new([Recent::default(); _]),
            bucket_bytes: 0,
            max_bucket_bytes,
            sieve: Sieve {
                kernel,
                problem,
                split,
                by_cells: (0..=problem.max_weight).map(|_| None).collect(),
                sums: Sums::zero(problem, split),
            },
        }
    }

    /// Adds the term of a board, which stands for `weight` > 0 boards.
    #[inline(always)]
    pub(super) fn add(&mut self, board: RookVector, cells: u32, weight: u64) -> Result<()> {
        let hash = weight
            .wrapping_add(cells.into())
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = (hash >> (64 - RECENT_BITS)) as usize;
        let recent = self.recent[slot];
        if (recent.weight, recent.cells) == (weight, cells) {
            let boards = &mut self.buckets[recent.bucket as usize].boards;
            if boards.len() < boards.capacity() {
                boards.push(board);
                // Too many buckets fill at once for the CPU to follow them all.
                boards
                    .spare_capacity_mut()
                    .get(3)
                    .inspect(|next| prefetch(*next));
                return Ok(());
            }
        }
        self.add_slowly(slot, board, cells, weight)
    }

    /// Finds or makes the bucket, and makes room in it.
    #[inline(never)]
    fn add_slowly(
        &mut self,
        slot: usize,
        board: RookVector,
        cells: u32,
        weight: u64,
    ) -> Result<()> {
        if self.bucket_bytes > self.max_bucket_bytes {
            self.empty_buckets()?;
        }
        let position = *self.positions.entry((weight, cells)).or_insert_with(|| {
            self.bucket_bytes += BUCKET_BYTES;
            let boards = Vec::new();
            self.buckets.push(Bucket {
                weight,
                cells,
                boards,
            });
            self.buckets.len() as u32 - 1
        });
        self.recent[slot] = Recent {
            weight,
            cells,
            bucket: position,
        };
        let bucket = &mut self.buckets[position as usize];
        let length = bucket.boards.len();
        if length >= BATCH {
            self.sieve.add(bucket)?;
            bucket.boards.clear();
        } else if length == bucket.boards.capacity() {
            let more = length.max(BATCH / 64);
            bucket.boards.reserve_exact(more);
            self.bucket_bytes += more * size_of::<RookVector>();
        }
        bucket.boards.push(board);
        Ok(())
    }

    fn empty_buckets(&mut self) -> Result<()> {
        self.positions.clear();
        self.recent.fill(Recent::default());
        self.bucket_bytes = 0;
        // Buckets that share a plan run together, while it is in the cache.
        self.buckets.sort_unstable_by_key(|bucket| bucket.cells);
        self.buckets
            .drain(..)
            .try_for_each(|bucket| self.sieve.add(&bucket))
    }

    /// The sums over the boards added since the last call.
    pub(super) fn take(&mut self) -> Result<Sums> {
        self.empty_buckets()?;
        let sieve = &mut self.sieve;
        (0..sieve.by_cells.len()).for_each(|cells| sieve.collect(cells));
        Ok(std::mem::replace(
            &mut sieve.sums,
            Sums::zero(sieve.problem, sieve.split),
        ))
    }
}

/// The powers that a problem needs. R^n = Σ_j C(n, j) (R − 1)^j, and (R − 1)^j starts at t^j, so
/// past the greatest weight the work no longer depends on n.
pub(super) fn powers(problem: Problem) -> Powers {
    if problem.symbols <= problem.max_weight {
        Powers::Of(problem.symbols as u32)
    } else {
        Powers::OfExcess
    }
}

/// The coefficients that boards with this many cells contribute to.
pub(super) fn degrees(problem: Problem, cells: usize) -> std::ops::RangeInclusive<usize> {
    cells.max(problem.min_weight as usize)..=problem.max_weight as usize
}

struct Sieve {
    kernel: Kernel,
    problem: Problem,
    split: Split,
    /// For each number of cells, the running sums and the bounds that they were planned for.
    by_cells: Vec<Option<(PowerSums, RookVector)>>,
    sums: Sums,
}

impl Sieve {
    fn add(&mut self, bucket: &Bucket) -> Result<()> {
        let cells = bucket.cells as usize;
        let planned = self.by_cells[cells].as_ref().map(|(_, bounds)| *bounds);
        let needed =
            (self.kernel).greatest_coefficients(planned.unwrap_or_default(), &bucket.boards);
        if planned != Some(needed) {
            self.collect(cells);
            // A little room keeps new plans rare, and the limbs nearly as few as they can be.
            let old = planned.unwrap_or_default().0;
            let widen = |k: usize| {
                needed.0[k]
                    + if needed.0[k] > old[k] {
                        needed.0[k] / 8
                    } else {
                        0
                    }
            };
            let bounds = RookVector(std::array::from_fn(widen));
            let degrees = degrees(self.problem, cells);
            let sums = PowerSums::new(self.kernel, powers(self.problem), &degrees, bounds)?;
            self.by_cells[cells] = Some((sums, bounds));
        }
        if let Some((sums, _)) = &mut self.by_cells[cells] {
            sums.add(&bucket.boards, bucket.weight);
        }
        let boards = u128::from(bucket.weight) * bucket.boards.len() as u128;
        self.sums.boards += boards;
        if let (Powers::OfExcess, 0, 0) = (powers(self.problem), cells, self.problem.min_weight) {
            // The term j = 0 of the binomial expansion.
            self.sums.by_weight[0] += boards;
        }
        Ok(())
    }

    /// Moves the running sums for one number of cells into the result, with the sieve's factors.
    fn collect(&mut self, cells: usize) {
        let problem = self.problem;
        let Some((running, _)) = &mut self.by_cells[cells] else {
            return;
        };
        let others = Integer::from(problem.rows * problem.columns - cells as u64);
        let mut choices = (0, Integer::from(1));
        running.drain(|exponent, m, mut sum| {
            if let (Powers::OfExcess, Split::ByWeight) = (powers(problem), self.split) {
                if choices.0 != exponent {
                    choices = (exponent, Integer::from(problem.symbols).binomial(exponent));
                }
                sum *= &choices.1;
            }
            sum *= others.clone().binomial((m - cells) as u32);
            let term = if (m - cells).is_multiple_of(2) {
                sum
            } else {
                -sum
            };
            self.sums.by_weight[self.split.position(problem, m, exponent as usize)] += term;
        });
    }
}
