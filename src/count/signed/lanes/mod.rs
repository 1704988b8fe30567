//! Exact sums of products of linear forms in a line of signs, with a matrix in each lane.
//!
//! ```text
//! total = multiplier · Σ_z weight(z) · Π_j f_j(z)            f_j(z) = ½ Σ_i row_ij · z_i
//! ```
//!
//! The line z follows a [`Walk`] that all lanes share. For full rectangles each factor f_j is a permanent
//! of signs without its 2s, and is a few bits long. So [`narrow`] multiplies them as shorts in each lane
//! whose rows prove that safe, and [`wide`] takes the other lanes.

mod narrow;
#[cfg(test)]
mod tests;
mod walk;
mod wide;

use rug::{Assign, Integer};

use self::narrow::{AddShortProducts, MAX_FACTORS_WITH_MULTIPLIER, ShortTotals};
pub(super) use self::narrow::{MAX_SHORT_FACTORS, MULTIPLIER, ShortRow, short_rows};
pub(super) use self::walk::{
    FIRST_JOINT_ROW, JOINT_ROWS, MAX_POSITIONS, ROWS, START_ROW, Step, Stretch, Walk,
};
use self::wide::AddWideProducts;
pub(super) use self::wide::{ExactRows, MAX_FACTORS};
use crate::kernel::Kernel;
use crate::kernel::arch::{MAX_LANES, Simd, Vectors};

/// The most matrices in a vector of any back end.
pub(super) const MAX_MATRICES: usize = MAX_LANES / 2;

/// Every permanent of signs of this size is a multiple of 2 to this power.
///
/// Write the matrix as J − 2B and expand it. A term with i entries of B is 2^i times the ways to place
/// the other rows.
pub(super) fn twos_of_permanents(rows: usize, columns: usize) -> u32 {
    let with_entries = |i: usize| {
        let choices = columns - rows + 1..=columns - i;
        i as u32 + choices.map(usize::trailing_zeros).sum::<u32>()
    };
    (0..=rows).map(with_entries).min().unwrap_or(0)
}

/// The joint row of `first` and `other` with this sign.
#[inline(always)]
pub(super) fn joint_row<S: Simd>(
    s: S,
    mut first: ShortRow<S>,
    other: &ShortRow<S>,
    sign: i32,
) -> ShortRow<S> {
    for (entry, &other) in first.iter_mut().zip(other) {
        *entry = s.add_shorts(*entry, s.multiply_shorts(other, s.splat_short(sign as u16)));
    }
    first
}

/// Sets the joint rows of a table from those of its positions.
#[inline(always)]
pub(super) fn join_rows<S: Simd>(s: S, rows: &mut [ShortRow<S>]) {
    for (row, (other, sign)) in (FIRST_JOINT_ROW..).zip(JOINT_ROWS) {
        rows[row] = joint_row(s, rows[0], &rows[other], sign);
    }
}

/// Half of the sum of some rows, modulo 2¹⁶. The sum is even, but may not fit a short.
#[inline(always)]
pub(super) fn half_sum<S: Simd>(s: S, rows: &[ShortRow<S>]) -> ShortRow<S> {
    let mut sums = [s.splat(0); MAX_SHORT_FACTORS];
    for (j, sum) in sums.iter_mut().enumerate() {
        let mut odd_rows = s.splat(0);
        for row in rows {
            *sum = s.add_shorts(*sum, s.shift_signed_shorts(row[j], 1));
            odd_rows = s.add_shorts(odd_rows, s.and(row[j], s.splat_short(1)));
        }
        *sum = s.add_shorts(*sum, s.shift_shorts_right(odd_rows, 1));
    }
    sums
}

/// A sum of products that seldom needs a long integer.
#[derive(Clone, Default)]
pub(super) struct Tally {
    /// The sums for the low and for the high words of the values.
    halves: [i128; 2],
    overflow: Integer,
}

impl Tally {
    pub(super) fn add_product(&mut self, value: i128, factor: i64) {
        let words = [i128::from(value as u64), value >> 64];
        for (half, word) in words.into_iter().enumerate() {
            // A word is below 2⁶⁴, and the factor is at most 2⁶³.
            let product = word * i128::from(factor);
            match self.halves[half].checked_add(product) {
                Some(sum) => self.halves[half] = sum,
                None => self.spill(half, product),
            }
        }
    }

    #[cold]
    fn spill(&mut self, half: usize, product: i128) {
        let full = std::mem::replace(&mut self.halves[half], product);
        self.overflow += Integer::from(full) << (64 * half);
    }

    /// The sum, which starts again from 0.
    pub(super) fn take(&mut self) -> Integer {
        let Self { halves, overflow } = std::mem::take(self);
        overflow + halves[0] + (Integer::from(halves[1]) << 64)
    }
}

/// The forms of a vector of matrices, and their totals.
pub(super) struct LaneSums {
    kernel: Kernel,
    lanes: usize,
    positions: usize,
    factors: usize,
    /// The caller writes the [`short_rows`] here: those of the positions, cut off at the ends of the
    /// range of a short, and the joint and start rows modulo 2¹⁶. The start row also holds the
    /// multiplier, if there are at most ten factors, and 1 for each factor that is not in use.
    pub(super) rows: Vectors,
    short_totals: ShortTotals,
    wide_table: Vectors,
    wide_totals: Vec<Integer>,
}

impl LaneSums {
    pub(super) fn new(kernel: Kernel, positions: usize, factors: usize) -> Self {
        let lanes = kernel.short_lanes();
        Self {
            kernel,
            lanes,
            positions,
            factors,
            rows: Vectors::zeroed(ROWS * MAX_SHORT_FACTORS),
            short_totals: ShortTotals::new(lanes),
            wide_table: Vectors::zeroed(ROWS * MAX_FACTORS),
            wide_totals: vec![Integer::new(); lanes],
        }
    }

    /// Adds the products along a walk to the totals. The magnitudes of the weights of all the lines that
    /// are added before the totals are moved must come to less than 2³⁰.
    ///
    /// Only the first `used` lanes matter. `exact_rows` is asked for the rows and the multiplier of
    /// each of them that shorts cannot take, and is given the short rows.
    pub(super) fn add(
        &mut self,
        used: usize,
        stretches: &[Stretch],
        exact_rows: &dyn Fn(&Vectors, usize, &mut ExactRows) -> i32,
    ) {
        let wide_lanes = match self.factors {
            ..=MAX_FACTORS_WITH_MULTIPLIER => {
                self.add_short::<MAX_FACTORS_WITH_MULTIPLIER>(stretches)
            }
            11..=MAX_SHORT_FACTORS => self.add_short::<MAX_SHORT_FACTORS>(stretches),
            _ => u32::MAX,
        };
        let lanes = wide_lanes & ((1u64 << used) - 1) as u32;
        if lanes != 0 {
            self.kernel.with_residues(AddWideProducts {
                positions: self.positions,
                factors: self.factors,
                lanes,
                rows_of: &|lane, rows| exact_rows(&self.rows, lane, rows),
                stretches,
                table: &mut self.wide_table,
                totals: &mut self.wide_totals,
            });
        }
    }

    fn add_short<const FACTORS: usize>(&mut self, stretches: &[Stretch]) -> u32 {
        self.kernel.run(AddShortProducts::<FACTORS> {
            positions: self.positions,
            rows: &mut self.rows,
            stretches,
            totals: &mut self.short_totals,
        })
    }

    /// Adds the total of each lane, times its weight, to its own tally, or else to the last. The totals
    /// start again from 0.
    pub(super) fn move_totals(&mut self, weights: &[i64], tallies: &mut [Tally]) {
        for (lane, &weight) in weights.iter().enumerate() {
            let tally = &mut tallies[lane.min(tallies.len() - 1)];
            tally.add_product(self.short_totals.take(lane), weight);
            let wide = &mut self.wide_totals[lane];
            if !wide.is_zero() {
                tally.overflow += &*wide * weight;
                wide.assign(0);
            }
        }
        for idle in weights.len()..self.lanes {
            self.short_totals.take(idle);
        }
    }
}
