//! The matrices of ±1 up to symmetry, each with the number of matrices that it stands for.
//!
//! A matrix is a multiset of columns, and grows a row at a time. A new row says only how many columns
//! of each group of equal ones get −1, so the order of columns never arises. Every matrix has some
//! greatest rows under an invariant. So a sum over matrices of k rows is k times the sum over those
//! whose last row is greatest, each divided by the number of rows that tie. Children that are seen to
//! be equivalent are merged. No labeller is needed, since a class that is met twice only shares out
//! its weight.
//!
//! Which matrices a unit holds is frozen with the format of shards.

mod last_rows;
mod new_row;
mod symmetry;

use rug::{Assign, Integer};

pub(super) use self::last_rows::{LastRow, LastRows};
use crate::augmentation::{Cut, Family, Slice, Tree};
use crate::kernel::cells_of;
use crate::kernel::search::mix;

/// A column is a byte.
pub(super) const MAX_ROWS: usize = 8;
pub(super) const MAX_GROUPS: usize = 32;

/// The most columns for which a matrix keeps its rows as words.
pub(super) const MAX_MASK_COLUMNS: u32 = 16;

/// The least common multiple of the possible numbers of ties, for each number of rows.
const TIE_MULTIPLES: [u32; MAX_ROWS + 1] = [1, 1, 2, 6, 12, 60, 60, 420, 840];

/// Shares are this many times too large, which makes them whole. A share is then below 2⁶¹, since
/// this is below 2³⁸ and a class has at most 8! · 2⁸ multisets.
pub(super) fn scale(rows: usize) -> u64 {
    TIE_MULTIPLES[..=rows]
        .iter()
        .copied()
        .map(u64::from)
        .product()
}

/// What leaves a term as it is, besides permuting the rows and the columns.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Negation {
    /// A matrix with half of its entries −1 is listed beside its negative.
    OfTheWhole,
    /// The same, but such a matrix mostly stands for its negative too.
    WithoutTwins,
    OfEachRow,
}

#[derive(Clone, Default)]
pub(super) struct Matrix {
    pub(super) rows: usize,
    /// The groups of equal columns.
    pub(super) groups: usize,
    /// For each group, the rows in which it has −1.
    pub(super) patterns: [u8; MAX_GROUPS],
    /// For each group, its number of columns.
    pub(super) counts: [u32; MAX_GROUPS],
    /// For each row, the columns in which it has −1. Groups follow each other.
    pub(super) masks: [u16; MAX_ROWS],
    /// For each row, its number of entries −1, and a hash of how it overlaps the others.
    degrees: [u32; MAX_ROWS],
    hashes: [u32; MAX_ROWS],
    /// The multisets of columns that it stands for, times the [`scale`].
    pub(super) share: u64,
}

impl Matrix {
    /// The number of entries −1.
    pub(super) fn negatives(&self) -> u64 {
        self.degrees.iter().map(|&degree| u64::from(degree)).sum()
    }

    /// The least number of entries −1 in a row, and the number of rows that have it.
    pub(super) fn least_degree(&self) -> (u32, usize) {
        let degrees = &self.degrees[..self.rows];
        let ties = degrees.iter().filter(|&&degree| degree == degrees[0]);
        (degrees[0], ties.count())
    }

    /// Sets `weight` to the matrices that it stands for, times the [`scale`].
    pub(super) fn weigh(&self, weight: &mut Integer) {
        weight.assign(self.share);
        let mut placed = self.counts[0];
        for &count in &self.counts[1..self.groups] {
            for chosen in 1..=count {
                placed += 1;
                *weight *= placed;
                if chosen > 1 {
                    weight.div_exact_u_mut(chosen);
                }
            }
        }
    }

    fn rank(&self, row: usize) -> (u32, u32) {
        (self.degrees[row], self.hashes[row])
    }

    fn has_rows_alike(&self) -> bool {
        (0..self.rows).any(|a| (0..a).any(|b| self.rank(a) == self.rank(b)))
    }

    /// A stronger invariant of each row, for when the hashes tie.
    fn finer_hashes(&self) -> [u32; MAX_ROWS] {
        let own = self.hashes.map(mix);
        let mut finer = [0u32; MAX_ROWS];
        for (&pattern, &count) in self.patterns[..self.groups].iter().zip(&self.counts) {
            let rows = || cells_of(pattern.into());
            let column = mix(rows().fold(0, |sum, row| own[row].wrapping_add(sum)));
            for row in rows() {
                finer[row] = finer[row].wrapping_add(column.wrapping_mul(count));
            }
        }
        finer
    }
}

/// The matrices of one size.
#[derive(Clone, Copy)]
pub(super) struct Matrices {
    pub(super) rows: usize,
    pub(super) columns: u32,
    pub(super) negation: Negation,
}

impl Matrices {
    /// There are none if a matrix could have too many rows or groups, or a rook number of 2³¹.
    pub(super) fn new(rows: u64, columns: u64, negation: Negation) -> Option<Self> {
        let columns = u32::try_from(columns).ok()?;
        let fits = rows <= MAX_ROWS as u64
            && columns.min(1 << rows) as usize <= MAX_GROUPS
            && (f64::from(columns) + 1.0).powi(rows as i32) < f64::from(i32::MAX);
        fits.then_some(Self {
            rows: rows as usize,
            columns,
            negation,
        })
    }

    /// The leading term of Burnside's count of their classes. Units depend on it, so it uses only
    /// operations that round alike on every machine.
    pub(super) fn rough_count(self) -> f64 {
        rough_count(self.rows as u64, self.columns.into(), self.negation)
    }

    /// The tree down to the matrices of `rows` rows, in units of about `per_unit` whole matrices.
    pub(super) fn tree(self, rows: usize, per_unit: f64) -> Tree<MatrixFamily> {
        /// Enough to share among threads. The next level is up to some hundred times as large.
        const MIN_SUBTREES: usize = 300;
        let mut empty = Matrix {
            groups: 1,
            share: 1,
            ..Matrix::default()
        };
        empty.counts[0] = self.columns;
        let growth = MatrixFamily {
            matrices: self,
            last_level: rows,
        };
        let cut = Cut {
            max_depth: rows,
            min_subtrees: MIN_SUBTREES,
            joins_top: true,
        };
        let tree = Tree::new(growth, Some(empty), &cut).with_max_size(rows);
        let in_a_subtree = self.rough_count() / tree.units() as f64;
        tree.sliced(Slice::levels_for(in_a_subtree / per_unit))
    }

    /// Appends the matrices with one more row that `parent` stands for, if `keeps_next` says so of them.
    pub(super) fn push_children(
        self,
        parent: &Matrix,
        children: &mut Vec<Matrix>,
        mut keeps_next: impl FnMut() -> bool,
    ) {
        if symmetry::is_rigid(self, parent) {
            new_row::for_each(self, parent, |row| {
                if keeps_next() {
                    children.push(row.matrix());
                }
            });
            return;
        }
        let first = children.len();
        new_row::for_each(self, parent, |row| children.push(row.matrix()));
        symmetry::merge_equivalent(self, &mut children[first..]);
        let is_dropped = |child: &mut Matrix| child.share == 0 || !keeps_next();
        children.extract_if(first.., is_dropped).for_each(drop);
    }

    /// The most entries −1 in the row after those of `parent`.
    fn greatest_degree_after(self, parent: &Matrix) -> u32 {
        match self.negation {
            Negation::OfEachRow => self.columns / 2,
            // Later rows have no fewer entries −1, and at most half of all entries are −1.
            Negation::OfTheWhole | Negation::WithoutTwins => {
                let room = self.entries() / 2 - parent.negatives();
                let rows_to_come = (self.rows - parent.rows) as u64;
                (room / rows_to_come).min(self.columns.into()) as u32
            }
        }
    }

    fn entries(self) -> u64 {
        self.rows as u64 * u64::from(self.columns)
    }

    /// Whether a row of this degree could be negated, and still have no more entries −1 than 1.
    fn is_balanced(self, degree: u32) -> bool {
        self.negation == Negation::OfEachRow && 2 * degree == self.columns
    }
}

/// The multisets of columns, over the order of the group. It is infinite if it is astronomical.
pub(super) fn rough_count(rows: u64, columns: u64, negation: Negation) -> f64 {
    /// Past this many rows, even a square matrix has more classes than a double can count.
    const HOPELESS_ROWS: u64 = 40;
    if rows > HOPELESS_ROWS {
        return f64::INFINITY;
    }
    let patterns = 1u64 << rows;
    let fewer = columns.min(patterns - 1);
    let more = columns.max(patterns - 1) as f64;
    let mut count = 1.0f64;
    for k in 1..=fewer {
        count *= (more + k as f64) / k as f64;
        if count.is_infinite() {
            return count;
        }
    }
    let negations = match negation {
        Negation::OfTheWhole | Negation::WithoutTwins => 2,
        Negation::OfEachRow => patterns,
    };
    let order = (1..=rows).fold(negations as f64, |order, k| order * k as f64);
    (count / order).max(1.0)
}

pub(super) struct MatrixFamily {
    matrices: Matrices,
    last_level: usize,
}

impl Family for MatrixFamily {
    type Node = Matrix;

    fn size(&self, matrix: &Matrix) -> usize {
        matrix.rows
    }

    fn push_children(&self, matrix: &Matrix, children: &mut Vec<Matrix>) {
        self.push_some_children(matrix, children, || true);
    }

    fn push_some_children(
        &self,
        matrix: &Matrix,
        children: &mut Vec<Matrix>,
        keeps_next: impl FnMut() -> bool,
    ) {
        if matrix.rows < self.last_level {
            self.matrices.push_children(matrix, children, keeps_next);
        }
    }
}

/// The matrices of one unit that are at the foot of the tree.
pub(super) fn leaves(tree: &Tree<MatrixFamily>, unit: u64) -> impl Iterator<Item = Matrix> {
    let last_level = tree.family().last_level;
    tree.classes(unit)
        .filter(move |matrix| matrix.rows == last_level)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The number of matrices listed, and of those that they stand for by their entries −1.
    fn census(matrices: Matrices) -> (usize, Vec<Integer>) {
        let tree = matrices.tree(matrices.rows, 50.0);
        let mut by_negatives = vec![Integer::new(); matrices.entries() as usize + 1];
        let mut weight = Integer::new();
        let mut listed = 0;
        for matrix in (0..tree.units()).flat_map(|unit| leaves(&tree, unit)) {
            matrix.weigh(&mut weight);
            by_negatives[matrix.negatives() as usize] += &weight;
            listed += 1;
        }
        (listed, by_negatives)
    }

    #[test]
    fn the_weights_add_up_and_few_classes_are_met_twice() {
        // The classes of boards are OEIS A028657.
        for (rows, columns, classes) in [
            (0, 5, 1),
            (1, 8, 9),
            (3, 8, 1324),
            (5, 7, 136_758),
            (6, 6, 251_610),
        ] {
            let matrices = Matrices::new(rows, columns, Negation::OfTheWhole).unwrap();
            let (listed, by_negatives) = census(matrices);
            let entries = (rows * columns) as usize;
            for (a, weight) in by_negatives.iter().enumerate().take(entries / 2 + 1) {
                let both_signs = 1 + u32::from(2 * a < entries);
                let expected = crate::numbers::binomial(entries, a) * both_signs;
                assert_eq!(*weight, expected * scale(rows as usize));
            }
            assert!(listed <= 1 + classes * 2 / 3, "{listed} of {classes}");

            let once = Matrices::new(rows, columns, Negation::WithoutTwins).unwrap();
            let (fewer_listed, same_weights) = census(once);
            assert_eq!(same_weights, by_negatives);
            assert_eq!(fewer_listed < listed, rows > 1 && entries.is_multiple_of(2));

            let (_, by_negatives) =
                census(Matrices::new(rows, columns, Negation::OfEachRow).unwrap());
            let all: Integer = by_negatives.into_iter().sum();
            assert_eq!(all, Integer::from(scale(rows as usize)) << entries);
        }
    }

    #[test]
    fn the_keys_would_merge_no_children_of_a_rigid_matrix() {
        for negation in [Negation::OfTheWhole, Negation::OfEachRow] {
            let matrices = Matrices::new(5, 8, negation).unwrap();
            let tree = matrices.tree(4, f64::INFINITY);
            let mut rigid = 0;
            for parent in (0..tree.units()).flat_map(|unit| tree.classes(unit)) {
                if symmetry::is_rigid(matrices, &parent) {
                    rigid += 1;
                    let mut children = Vec::new();
                    matrices.push_children(&parent, &mut children, || true);
                    symmetry::merge_equivalent(matrices, &mut children);
                    assert!(children.iter().all(|child| child.share > 0));
                }
            }
            assert!(rigid > 100, "{rigid}");
        }
    }
}
