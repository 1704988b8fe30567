//! Gathers the matrices Y that have the same last rows, until they fill a vector.

use rug::Integer;
use rustc_hash::FxHashMap;

use super::last_rows::LastRows;
use super::minors::{FindMinors, LaneMinors, Patterns};
use crate::count::signed::lanes::{LaneSums, MAX_POSITIONS, Tally};
use crate::count::signed::matrices::{Matrices, Matrix};
use crate::error::{Poll, Result};
use crate::kernel::Kernel;

/// The totals are this many times too large, besides the scale of the shares. Every possible number of
/// least rows divides it.
pub(super) const TIE_SCALE: u32 = 2520;

/// What decides the last rows of a matrix.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Kind {
    /// The columns at which a group starts, once the groups are in order of size.
    group_starts: u16,
    least_degree: u8,
}

impl Kind {
    fn groups(self, columns: u32) -> Vec<u32> {
        let mut groups = Vec::with_capacity(MAX_POSITIONS);
        let mut later_starts = u32::from(self.group_starts) | 1 << columns;
        while later_starts > 1 {
            let count = (later_starts - 1).trailing_zeros();
            groups.push(count);
            later_starts >>= count;
        }
        groups
    }
}

/// Matrices of one kind, with the same number of least rows.
#[derive(Default)]
struct Batch {
    patterns: Vec<Patterns>,
    /// Their shares, times the products of their entries.
    weights: Vec<i64>,
}

/// One thread's sums.
pub(super) struct BatchSums {
    batches: FxHashMap<(Kind, u8), Batch>,
    lanes: usize,
    adder: BatchAdder,
}

impl BatchSums {
    pub(super) fn new(kernel: Kernel, matrices: Matrices) -> Self {
        let columns = matrices.columns as usize;
        Self {
            batches: FxHashMap::default(),
            lanes: kernel.short_lanes(),
            adder: BatchAdder {
                kernel,
                matrices,
                last_rows: FxHashMap::default(),
                minors: LaneMinors::new(kernel.short_lanes(), matrices.rows, columns),
                sums: LaneSums::new(kernel, columns, columns),
                totals: Default::default(),
            },
        }
    }

    pub(super) fn add(&mut self, matrix: &Matrix, poll: Poll) -> Result<()> {
        let counts = &matrix.counts[..MAX_POSITIONS];
        let mut patterns = Patterns::default();
        let mut group_starts = 0;
        let mut placed_groups = 0;
        let mut placed_columns = 0;
        let mut size = 0;
        while placed_groups < matrix.groups {
            size += 1;
            let has_size = |(group, &count)| u32::from(count == size) << group;
            let mut groups: u32 = counts.iter().enumerate().map(has_size).sum();
            while groups != 0 {
                patterns[placed_groups] = matrix.patterns[groups.trailing_zeros() as usize];
                group_starts |= 1 << placed_columns;
                placed_groups += 1;
                placed_columns += size;
                groups &= groups - 1;
            }
        }
        let (least_degree, least_rows) = matrix.least_degree();
        let kind = Kind {
            group_starts,
            least_degree: least_degree as u8,
        };
        let batch = self.batches.entry((kind, least_rows as u8)).or_default();
        let sign = if matrix.negatives().is_multiple_of(2) {
            1
        } else {
            -1
        };
        batch.patterns.push(patterns);
        batch.weights.push(sign * matrix.share as i64);
        if batch.weights.len() == self.lanes {
            poll()?;
            self.adder.add(kind, least_rows as u8, batch);
        }
        Ok(())
    }

    /// The sums of the weights and of the terms since the last call.
    pub(super) fn take(&mut self, poll: Poll) -> Result<[Integer; 2]> {
        for (&(kind, least_rows), batch) in &mut self.batches {
            if !batch.weights.is_empty() {
                poll()?;
                self.adder.add(kind, least_rows, batch);
            }
        }
        Ok(std::mem::take(&mut self.adder.totals))
    }
}

struct BatchAdder {
    kernel: Kernel,
    matrices: Matrices,
    last_rows: FxHashMap<Kind, LastRows>,
    minors: LaneMinors,
    sums: LaneSums,
    totals: [Integer; 2],
}

impl BatchAdder {
    /// Adds the terms of a batch, and empties it.
    fn add(&mut self, kind: Kind, least_rows: u8, batch: &mut Batch) {
        let groups = kind.groups(self.matrices.columns);
        let last_rows = (self.last_rows.entry(kind))
            .or_insert_with(|| LastRows::new(&groups, kind.least_degree.into()));
        let ties = u32::from(least_rows) + 1;
        let (stretches, rows) = last_rows.stretches(ties as i32);
        self.kernel.run(FindMinors {
            minors: &mut self.minors,
            groups: &groups,
            matrices: &batch.patterns,
            short_rows: &mut self.sums.rows,
        });
        self.sums
            .add(batch.weights.len(), &stretches, &|_, lane, exact| {
                self.minors.copy_rows(lane, exact);
                1
            });

        let mut terms = [Tally::default()];
        self.sums.move_totals(&batch.weights, &mut terms);
        let shares = batch
            .weights
            .iter()
            .map(|weight| u128::from(weight.unsigned_abs()));
        let matrices = Integer::from(shares.sum::<u128>()) * rows;
        // This is below 16! · 9 · 2520, which fits a word.
        let factorial = |count: u32| (1..=u64::from(count)).product::<u64>();
        let repeats: u64 = groups.iter().copied().map(factorial).product();
        let orders = factorial(self.matrices.columns) / repeats;
        let factor = orders * (self.matrices.rows as u64 + 1) * u64::from(TIE_SCALE / ties);
        self.totals[0] += matrices * factor;
        self.totals[1] += terms[0].take() * factor;
        batch.patterns.clear();
        batch.weights.clear();
    }
}
