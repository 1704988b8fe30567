//! The matrix M of each matrix Y, and its place in a lane.
//!
//! M is linear in the last row of Y. Its coefficients are the permanents of the *parent*, which is the
//! other rows, without three columns. The hundred or so children of a parent share them.
//!
//! With a variable for each row, whose square is 0, the permanents of the sets of rows are the coefficients
//! of the product over the columns of 1 + Σ entry · variable. Leaving out a column divides by its factor.
//! All permanents are below 2³¹ in magnitude, so arithmetic modulo 2³² gives them exactly.

use bytemuck::{cast_slice_mut, must_cast};

use crate::count::signed::lanes::{
    ExactRows, MAX_POSITIONS, START_ROW, half_sum, join_rows, short_rows, twos_of_permanents,
};
use crate::count::signed::matrices::{MAX_ROWS, Matrix};
use crate::kernel::arch::{Simd, SimdTask, Vectors};
use crate::kernel::cells_of;

/// A number for each column.
type ByColumn = [i32; MAX_POSITIONS];

/// A number for each two columns.
type Table = [ByColumn; MAX_POSITIONS];

const ZEROS: ByColumn = [0; MAX_POSITIONS];

/// The sets of the rows of a parent.
const MAX_SETS: usize = 1 << (MAX_ROWS - 1);

/// `sum + a · b` in each column, modulo 2³².
#[inline(always)]
fn plus_product<S: Simd>(s: S, sum: ByColumn, a: ByColumn, b: ByColumn) -> ByColumn {
    const WORDS: usize = MAX_POSITIONS / 2;
    let [mut sum, a, b]: [[u64; WORDS]; 3] = must_cast([sum, a, b]);
    for vector in 0..8 * WORDS / S::LANES {
        let start = vector * S::LANES / 8;
        let (a, b) = (s.load(&a[start..]), s.load(&b[start..]));
        let result = s.multiply_add_ints(s.load(&sum[start..]), a, b);
        s.store(result, &mut sum[start..]);
    }
    must_cast(sum)
}

/// The pairs of columns, in the order in which the entries of M are listed.
#[inline(always)]
fn pairs(columns: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..columns).flat_map(|column| (0..column).map(move |earlier| (column, earlier)))
}

pub(super) struct ParentMinors {
    columns: usize,
    /// The power of 2 that takes an entry of M to a row of a factor without its 2s.
    halvings: u32,
    /// The rows of the parent that the rest is for.
    parent: Vec<u16>,
    /// Its permanent without each three columns, and 0 where two of them are the same.
    without_three: Box<[Table; MAX_POSITIONS]>,
    /// M for a last row of ones.
    at_ones: Table,
    /// Room for three quotients, with a coefficient for each set of rows.
    quotients: Box<[[ByColumn; MAX_SETS]; 3]>,
}

impl ParentMinors {
    /// For matrices Y of this size.
    pub(super) fn new(rows: usize, columns: usize) -> Self {
        Self {
            columns,
            halvings: twos_of_permanents(rows + 1, columns - 1) - 1,
            parent: Vec::new(),
            without_three: Box::new([[ZEROS; _]; _]),
            at_ones: [ZEROS; _],
            quotients: Box::new([[ZEROS; _]; _]),
        }
    }

    #[inline(always)]
    fn adopt<S: Simd>(&mut self, s: S, parent: &[u16]) {
        self.parent = parent.to_vec();
        let sets = 1 << parent.len();
        let mut negated = [ZEROS; MAX_ROWS];
        for (negated, negatives) in negated.iter_mut().zip(parent) {
            *negated = std::array::from_fn(|j| 2 * i32::from(negatives >> j & 1) - 1);
        }
        let mut whole = [0i32; MAX_SETS];
        whole[0] = 1;
        let [inverses, without_one, without_two] = &mut *self.quotients;
        divide(s, |set| whole[set], &negated, &mut inverses[..sets]);
        for column in (0..self.columns).map(|j| negated.map(|row| row[j])) {
            // The smaller sets must still be without this column.
            for set in (1..sets).rev() {
                for row in cells_of(set as u64) {
                    whole[set] -= column[row] * whole[set ^ 1 << row];
                }
            }
        }
        divide(s, |set| whole[set], &negated, &mut without_one[..sets]);

        for first in 1..self.columns {
            let dividend = |set: usize| without_one[set][first];
            divide(s, dividend, &negated, &mut without_two[..sets]);
            for second in 0..first {
                let mut permanents = ZEROS;
                for (rest, &inverse) in without_two.iter().zip(inverses[..sets].iter().rev()) {
                    permanents = plus_product(s, permanents, inverse, [rest[second]; _]);
                }
                permanents[first] = 0;
                permanents[second] = 0;
                self.without_three[first][second] = permanents;
                self.without_three[second][first] = permanents;
            }
        }
        self.at_ones = [ZEROS; _];
        for table in &self.without_three[..self.columns] {
            add_table(s, &mut self.at_ones, table, 1);
        }
    }
}

/// Divides a product, given by its coefficients, by the factor of each column.
#[inline(always)]
fn divide<S: Simd>(
    s: S,
    dividend: impl Fn(usize) -> i32,
    negated_entries: &[ByColumn; MAX_ROWS],
    quotients: &mut [ByColumn],
) {
    for set in 0..quotients.len() {
        let mut quotient = [dividend(set); _];
        for row in cells_of(set as u64) {
            quotient = plus_product(s, quotient, negated_entries[row], quotients[set ^ 1 << row]);
        }
        quotients[set] = quotient;
    }
}

#[inline(always)]
fn add_table<S: Simd>(s: S, sums: &mut Table, table: &Table, factor: i32) {
    for (sum, &numbers) in sums.iter_mut().zip(table) {
        *sum = plus_product(s, *sum, numbers, [factor; _]);
    }
}

/// Appends the entries of M below its diagonal, with its columns in a new order.
pub(super) struct FindMinors<'a> {
    pub(super) minors: &'a mut ParentMinors,
    pub(super) matrix: &'a Matrix,
    /// The column of the matrix that comes to each place.
    pub(super) order: &'a [usize],
    pub(super) entries: &'a mut Vec<i32>,
}

impl SimdTask for FindMinors<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, s: S) {
        let Self { minors, matrix, .. } = self;
        let parent = &matrix.masks[..matrix.rows - 1];
        if !minors.parent.iter().eq(parent) {
            minors.adopt(s, parent);
        }
        let mut all = minors.at_ones;
        for column in cells_of(matrix.masks[parent.len()].into()) {
            add_table(s, &mut all, &minors.without_three[column], -2);
        }
        for (place, &column) in self.order.iter().enumerate() {
            let row = &all[column];
            let entry = |earlier: &usize| row[earlier % MAX_POSITIONS] >> minors.halvings;
            self.entries.extend(self.order[..place].iter().map(entry));
        }
    }
}

/// The entries that [`FindMinors`] has listed for a vector of matrices.
#[derive(Clone, Copy)]
pub(super) struct LaneMinors<'a> {
    pub(super) columns: usize,
    pub(super) entries: &'a [i32],
}

impl<'a> LaneMinors<'a> {
    #[inline(always)]
    fn by_lane(self) -> std::slice::ChunksExact<'a, i32> {
        (self.entries).chunks_exact(self.columns * (self.columns - 1) / 2)
    }

    /// Writes the rows of the factors of one matrix.
    pub(super) fn copy_rows(self, lane: usize, exact: &mut ExactRows) {
        let entries = self.by_lane().nth(lane).unwrap_or_default();
        for ((column, earlier), &entry) in pairs(self.columns).zip(entries) {
            exact[column][earlier] = entry;
            exact[earlier][column] = entry;
        }
    }
}

/// Writes the short rows of all the matrices.
pub(super) struct WriteShortRows<'a>(pub(super) LaneMinors<'a>, pub(super) &'a mut Vectors);

impl SimdTask for WriteShortRows<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, s: S) {
        let Self(minors, table) = self;
        let rows = short_rows::<S>(table);
        for (pair, (column, earlier)) in pairs(minors.columns).enumerate() {
            let shorts: &mut [i16] = cast_slice_mut(&mut rows[column][earlier..=earlier]);
            for (short, entries) in shorts.iter_mut().zip(minors.by_lane()) {
                *short = entries[pair].clamp(i16::MIN.into(), i16::MAX.into()) as i16;
            }
            rows[earlier][column] = rows[column][earlier];
        }
        rows[START_ROW] = half_sum(s, &rows[..minors.columns]);
        rows[START_ROW][minors.columns..].fill(s.splat_short(1));
        join_rows(s, rows);
    }
}
