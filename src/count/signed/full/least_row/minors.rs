//! The matrices M of a vector of matrices Y whose groups of equal columns have the same sizes.
//!
//! With a variable for each row, whose square is 0, the permanents of the sets of rows are the coefficients
//! of the product over the columns of 1 + Σ entry · variable. Leaving out a column divides by its factor.
//! All permanents are below 2³¹ in magnitude, so arithmetic modulo 2³² gives them exactly.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::count::signed::lanes::{
    ExactRows, MAX_MATRICES, MAX_POSITIONS, MAX_SHORT_FACTORS, START_ROW, half_sum, join_rows,
    short_rows, twos_of_permanents,
};
use crate::count::signed::matrices::MAX_ROWS;
use crate::kernel::arch::{Simd, SimdTask, Vectors};
use crate::kernel::cells_of;

/// For each group of a matrix, the rows in which it has −1.
pub(super) type Patterns = [u8; MAX_POSITIONS];

/// A number of 32 bits for each matrix.
type Numbers<S> = [<S as Simd>::Bytes; 2];

#[inline(always)]
fn numbers<S: Simd>(vectors: &mut Vectors) -> &mut [Numbers<S>] {
    vectors.view_mut::<S::Bytes>().as_chunks_mut().0
}

#[inline(always)]
fn filled<S: Simd>(s: S, value: u32) -> Numbers<S> {
    [s.splat_word(u64::from(value) * 0x1_0000_0001); 2]
}

#[inline(always)]
fn plus_product<S: Simd>(s: S, sum: Numbers<S>, a: Numbers<S>, b: Numbers<S>) -> Numbers<S> {
    [
        s.multiply_add_ints(sum[0], a[0], b[0]),
        s.multiply_add_ints(sum[1], a[1], b[1]),
    ]
}

pub(super) struct LaneMinors {
    rows: usize,
    columns: usize,
    lanes: usize,
    /// The power of 2 that takes an entry of M to a row of a factor without its 2s.
    halvings: u32,
    /// For each set of rows: the coefficient of the whole product, and that without one column.
    whole: Vectors,
    without: Vectors,
    /// For each group and each set of rows, the coefficient of the inverse of a column's factor.
    inverses: Vectors,
    group_of: [usize; MAX_POSITIONS],
    /// The result for each two groups.
    minors: Vectors,
}

impl LaneMinors {
    pub(super) fn new(lanes: usize, rows: usize, columns: usize) -> Self {
        let room_for = |numbers: usize| Vectors::zeroed(2 * numbers);
        Self {
            rows,
            columns,
            lanes,
            halvings: twos_of_permanents(rows + 1, columns - 1) - 1,
            whole: room_for(1 << rows),
            without: room_for(1 << rows),
            inverses: room_for(MAX_POSITIONS << rows),
            group_of: [0; MAX_POSITIONS],
            minors: room_for(MAX_POSITIONS * MAX_POSITIONS),
        }
    }

    /// Where the result for two different columns is.
    #[inline(always)]
    fn place(&self, column: usize, earlier: usize) -> usize {
        self.group_of[column] * MAX_POSITIONS + self.group_of[earlier]
    }

    /// Writes the rows of the factors of one matrix.
    pub(super) fn copy_rows(&self, lane: usize, exact: &mut ExactRows) {
        let minors: &[i32] = self.minors.view();
        for column in 0..self.columns {
            for earlier in 0..column {
                let minor = minors[self.place(column, earlier) * self.lanes + lane];
                exact[column][earlier] = minor;
                exact[earlier][column] = minor;
            }
        }
    }

    #[inline(always)]
    fn compute<S: Simd>(&mut self, s: S, groups: &[u32], matrices: &[Patterns]) {
        let sets = 1 << self.rows;
        let zero = filled(s, 0);
        let whole = &mut numbers::<S>(&mut self.whole)[..sets];
        let without = &mut numbers::<S>(&mut self.without)[..sets];
        let inverses = numbers::<S>(&mut self.inverses);
        let minors = numbers::<S>(&mut self.minors);
        whole.fill(zero);
        whole[0] = filled(s, 1);
        for (group, &count) in groups.iter().enumerate() {
            let entries = entries(s, self.rows, matrices, group, 1);
            for _ in 0..count {
                // The smaller sets must still be without this column.
                for set in (1..sets).rev() {
                    whole[set] = expand(s, whole[set], set, &entries, whole);
                }
            }
        }

        for (group, &count) in groups.iter().enumerate() {
            let negated = entries(s, self.rows, matrices, group, -1);
            let inverse = &mut inverses[group * sets..][..sets];
            inverse[0] = whole[0];
            for (row, &entry) in negated[..self.rows].iter().enumerate() {
                for earlier in 0..1usize << row {
                    // The coefficient is the factorial of the size, times the negated entries.
                    let factor = plus_product(s, zero, entry, filled(s, earlier.count_ones() + 1));
                    inverse[earlier | 1 << row] = plus_product(s, zero, factor, inverse[earlier]);
                }
            }
            for set in 0..sets {
                without[set] = expand(s, whole[set], set, &negated, without);
            }
            for other in 0..group + usize::from(count > 1) {
                let inverse = &inverses[other * sets..][..sets];
                let mut minor = zero;
                for (&without, &inverse) in without.iter().zip(inverse.iter().rev()) {
                    minor = plus_product(s, minor, without, inverse);
                }
                let place = &mut minors[group * MAX_POSITIONS + other];
                *place = minor;
                for number in cast_slice_mut::<_, i32>(place) {
                    *number >>= self.halvings;
                }
            }
        }
    }

    #[inline(always)]
    fn write_short_rows<S: Simd>(&self, s: S, table: &mut Vectors) {
        let minors: &[Numbers<S>] = self.minors.view().as_chunks().0;
        let rows = short_rows::<S>(table);
        for column in 0..self.columns {
            for earlier in 0..column {
                let numbers: &[i32] = cast_slice(&minors[self.place(column, earlier)]);
                let shorts: &mut [i16] = cast_slice_mut(&mut rows[column][earlier..=earlier]);
                for (short, &number) in shorts.iter_mut().zip(numbers) {
                    *short = number.clamp(i16::MIN.into(), i16::MAX.into()) as i16;
                }
                rows[earlier][column] = rows[column][earlier];
            }
        }
        rows[START_ROW] = half_sum(s, &rows[..self.columns]);
        rows[START_ROW][self.columns..].fill(s.splat_short(1));
        join_rows(s, rows);
    }
}

/// For each row, its entry in the columns of a group, times `sign`.
#[inline(always)]
fn entries<S: Simd>(
    s: S,
    rows: usize,
    matrices: &[Patterns],
    group: usize,
    sign: i32,
) -> [Numbers<S>; MAX_ROWS] {
    let mut patterns = [0; MAX_MATRICES];
    for (pattern, matrix) in patterns.iter_mut().zip(matrices) {
        *pattern = i32::from(matrix[group]);
    }
    let mut entries = [filled(s, 0); MAX_ROWS];
    for (row, entries) in entries[..rows].iter_mut().enumerate() {
        for (entry, pattern) in cast_slice_mut::<_, i32>(entries).iter_mut().zip(patterns) {
            *entry = if pattern >> row & 1 == 0 { sign } else { -sign };
        }
    }
    entries
}

/// `sum`, plus the entry of each row of `set` times the coefficient of the other rows.
#[inline(always)]
fn expand<S: Simd>(
    s: S,
    mut sum: Numbers<S>,
    set: usize,
    entries: &[Numbers<S>; MAX_ROWS],
    coefficients: &[Numbers<S>],
) -> Numbers<S> {
    for row in cells_of(set as u64) {
        sum = plus_product(
            s,
            sum,
            entries[row % MAX_ROWS],
            coefficients[set ^ 1 << row],
        );
    }
    sum
}

/// Finds M for each matrix, and writes the short rows if there are few enough factors.
pub(super) struct FindMinors<'a> {
    pub(super) minors: &'a mut LaneMinors,
    pub(super) groups: &'a [u32],
    pub(super) matrices: &'a [Patterns],
    pub(super) short_rows: &'a mut Vectors,
}

impl SimdTask for FindMinors<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, s: S) {
        let minors = self.minors;
        let mut column = 0;
        for (group, &count) in self.groups.iter().enumerate() {
            minors.group_of[column..][..count as usize].fill(group);
            column += count as usize;
        }
        minors.compute(s, self.groups, self.matrices);
        if minors.columns <= MAX_SHORT_FACTORS {
            minors.write_short_rows(s, self.short_rows);
        }
    }
}
