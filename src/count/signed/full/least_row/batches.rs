//! Gathers the matrices Y that have the same last rows, until they fill a vector.

use rug::Integer;
use rustc_hash::FxHashMap;

use super::last_rows::LastRows;
use super::minors::{FindMinors, LaneMinors, ParentMinors, WriteShortRows};
use crate::count::signed::lanes::{LaneSums, MAX_POSITIONS, MAX_SHORT_FACTORS, Tally};
use crate::count::signed::matrices::{Matrices, Matrix};
use crate::error::{Poll, Result};
use crate::kernel::Kernel;

/// The totals are this many times too large, besides the scale of the shares. Every possible number of
/// least rows divides it.
pub(super) const TIE_SCALE: u32 = 2520;

/// With more batches, all are added as they are, which bounds the memory. Few kinds occur close together.
pub(super) const MAX_BATCHES: usize = 1024;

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
struct Batch {
    /// The entries of their matrices M.
    minors: Vec<i32>,
    /// Their shares, times the products of their entries.
    weights: Vec<i64>,
}

/// One thread's sums.
pub(super) struct BatchSums {
    batches: FxHashMap<(Kind, u8), Batch>,
    lanes: usize,
    minors: ParentMinors,
    adder: BatchAdder,
}

impl BatchSums {
    pub(super) fn new(kernel: Kernel, matrices: Matrices) -> Self {
        let columns = matrices.columns as usize;
        Self {
            batches: FxHashMap::default(),
            lanes: kernel.short_lanes(),
            minors: ParentMinors::new(matrices.rows, columns),
            adder: BatchAdder {
                kernel,
                matrices,
                last_rows: FxHashMap::default(),
                sums: LaneSums::new(kernel, columns, columns),
                totals: Default::default(),
            },
        }
    }

    pub(super) fn add(&mut self, matrix: &Matrix, poll: Poll) -> Result<()> {
        let columns = self.adder.matrices.columns as usize;
        let (order, group_starts) = columns_by_size_of_group(matrix);
        let (least_degree, least_rows) = matrix.least_degree();
        let kind = Kind {
            group_starts,
            least_degree: least_degree as u8,
        };
        if self.batches.len() == MAX_BATCHES {
            self.add_all(poll)?;
        }
        let empty_batch = || Batch {
            minors: Vec::with_capacity(self.lanes * columns * (columns - 1) / 2),
            weights: Vec::with_capacity(self.lanes),
        };
        let batch = (self.batches.entry((kind, least_rows as u8))).or_insert_with(empty_batch);
        let sign = if matrix.negatives().is_multiple_of(2) {
            1
        } else {
            -1
        };
        self.adder.kernel.run(FindMinors {
            minors: &mut self.minors,
            matrix,
            order: &order[..columns],
            entries: &mut batch.minors,
        });
        batch.weights.push(sign * matrix.share as i64);
        if batch.weights.len() == self.lanes {
            poll()?;
            self.adder.add(kind, least_rows as u8, batch);
        }
        Ok(())
    }

    /// The sums of the weights and of the terms since the last call.
    pub(super) fn take(&mut self, poll: Poll) -> Result<[Integer; 2]> {
        self.add_all(poll)?;
        Ok(std::mem::take(&mut self.adder.totals))
    }

    fn add_all(&mut self, poll: Poll) -> Result<()> {
        for (&(kind, least_rows), batch) in &mut self.batches {
            if !batch.weights.is_empty() {
                poll()?;
                self.adder.add(kind, least_rows, batch);
            }
        }
        self.batches.clear();
        Ok(())
    }
}

/// The columns with the smaller groups first, and the set of the places at which a group then starts.
fn columns_by_size_of_group(matrix: &Matrix) -> ([usize; MAX_POSITIONS], u16) {
    let counts = &matrix.counts[..matrix.groups];
    let mut order = [0; MAX_POSITIONS];
    let mut group_starts = 0;
    // A counting sort: for each size, the next place for a group of that size.
    let mut places = [0; MAX_POSITIONS + 2];
    for &count in counts {
        places[count as usize + 1] += count as usize;
    }
    for size in 1..places.len() {
        places[size] += places[size - 1];
    }
    let mut column = 0;
    for &count in counts {
        let place = &mut places[count as usize];
        group_starts |= 1 << *place;
        for _ in 0..count {
            order[*place] = column;
            *place += 1;
            column += 1;
        }
    }
    (order, group_starts)
}

struct BatchAdder {
    kernel: Kernel,
    matrices: Matrices,
    last_rows: FxHashMap<Kind, LastRows>,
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
        let minors = LaneMinors {
            columns: self.matrices.columns as usize,
            entries: &batch.minors,
        };
        if minors.columns <= MAX_SHORT_FACTORS {
            self.kernel.run(WriteShortRows(minors, &mut self.sums.rows));
        }
        self.sums
            .add(batch.weights.len(), &stretches, &|_, lane, exact| {
                minors.copy_rows(lane, exact);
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
        batch.minors.clear();
        batch.weights.clear();
    }
}
