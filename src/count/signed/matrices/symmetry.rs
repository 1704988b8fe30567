//! Which children of one matrix are equivalent. Only a symmetry of the parent, or negating a balanced
//! new row, can make them so.

use std::ops::ControlFlow;

use super::{MAX_GROUPS, MAX_ROWS, Matrices, Matrix};
use crate::kernel::cells_of;

/// A permutation of the rows, as the bit that each of them goes to.
type RowMoves = [u8; MAX_ROWS];

const IDENTITY: RowMoves = [1, 2, 4, 8, 16, 32, 64, 128];

/// The patterns of the groups once the rows have moved.
fn moved_patterns(matrix: &Matrix, moves: &RowMoves) -> [u8; MAX_GROUPS] {
    let mut moved = [0; MAX_GROUPS];
    for (row, &bit) in moves[..matrix.rows].iter().enumerate() {
        for (moved, pattern) in moved.iter_mut().zip(matrix.patterns) {
            *moved |= if pattern & 1 << row == 0 { 0 } else { bit };
        }
    }
    moved
}

/// The balanced rows, once they have moved.
fn balanced_rows(matrices: Matrices, matrix: &Matrix, moves: &RowMoves) -> u8 {
    let balanced = (0..matrix.rows).filter(|&row| matrices.is_balanced(matrix.degrees[row]));
    balanced.map(|row| moves[row]).sum()
}

pub(super) fn is_rigid(matrices: Matrices, matrix: &Matrix) -> bool {
    for_each(matrices, matrix, &mut |_| ControlFlow::Break(())).is_continue()
}

/// Takes the group that each group of columns goes to.
type Visit<'a> = &'a mut dyn FnMut(&[u8; MAX_GROUPS]) -> ControlFlow<()>;

/// Visits each way but the identity of permuting the rows, and negating balanced ones, that keeps the
/// multiset of columns.
pub(super) fn for_each(matrices: Matrices, matrix: &Matrix, visit: Visit) -> ControlFlow<()> {
    let balanced = balanced_rows(matrices, matrix, &IDENTITY);
    if balanced == 0 && !matrix.has_rows_alike() {
        return ControlFlow::Continue(());
    }
    let mut group_of = [NO_GROUP; 1 << MAX_ROWS];
    for (group, &pattern) in (0..).zip(&matrix.patterns[..matrix.groups]) {
        group_of[usize::from(pattern)] = group;
    }
    let mut search = SymmetrySearch {
        matrix,
        balanced,
        group_of,
        visit,
    };
    search.move_rows(0, IDENTITY)
}

const NO_GROUP: u8 = u8::MAX;

struct SymmetrySearch<'a> {
    matrix: &'a Matrix,
    balanced: u8,
    /// By pattern.
    group_of: [u8; 1 << MAX_ROWS],
    visit: Visit<'a>,
}

impl SymmetrySearch<'_> {
    /// Tries each way to move the rows from `row` on that keeps their ranks.
    fn move_rows(&mut self, row: usize, mut moves: RowMoves) -> ControlFlow<()> {
        let matrix = self.matrix;
        if row + 1 >= matrix.rows {
            return self.negate_rows(&moves);
        }
        for other in row..matrix.rows {
            if matrix.rank(other) == matrix.rank(row) {
                moves.swap(row, other);
                self.move_rows(row + 1, moves)?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Tries each negation that takes the first group to some group.
    fn negate_rows(&mut self, moves: &RowMoves) -> ControlFlow<()> {
        let matrix = self.matrix;
        let moved = moved_patterns(matrix, moves);
        for image in &matrix.patterns[..matrix.groups] {
            let negated = image ^ moved[0];
            let is_identity = negated == 0 && *moves == IDENTITY;
            if negated & !self.balanced != 0 || is_identity {
                continue;
            }
            let mut images = [0; MAX_GROUPS];
            let keeps_columns = (0..matrix.groups).all(|group| {
                images[group] = self.group_of[usize::from(moved[group] ^ negated)];
                matrix.counts.get(usize::from(images[group])) == Some(&matrix.counts[group])
            });
            if keeps_columns {
                (self.visit)(&images)?;
            }
        }
        ControlFlow::Continue(())
    }
}

/// Gives the first of each set of `children` with the same key all their shares, and the others none.
pub(super) fn merge_equivalent(matrices: Matrices, children: &mut [Matrix]) {
    let mut keys = Vec::with_capacity(children.iter().map(|child| child.groups).sum());
    let mut ranges = Vec::with_capacity(children.len());
    for child in &*children {
        ranges.push(keys.len()..keys.len() + child.groups);
        push_key(matrices, child, &mut keys);
    }
    let mut first_with_key = rustc_hash::FxHashMap::default();
    first_with_key.reserve(children.len());
    for (position, range) in ranges.into_iter().enumerate() {
        let first = *first_with_key.entry(&keys[range]).or_insert(position);
        let share = std::mem::take(&mut children[position].share);
        children[first].share += share;
    }
}

/// Appends the sorted groups of an equivalent matrix, which is usually the same for a whole class. Its
/// rows are in order of rank, and the balanced ones are negated so that the key is least.
fn push_key(matrices: Matrices, matrix: &Matrix, keys: &mut Vec<u64>) {
    let mut moves = [1; MAX_ROWS];
    for later in 1..matrix.rows {
        for earlier in 0..later {
            let is_in_order = matrix.rank(earlier) <= matrix.rank(later);
            moves[later] <<= u32::from(is_in_order);
            moves[earlier] <<= u32::from(!is_in_order);
        }
    }
    let patterns = moved_patterns(matrix, &moves);
    let group = |group: usize| u64::from(matrix.counts[group]) << 8 | u64::from(patterns[group]);
    let start = keys.len();
    keys.extend((0..matrix.groups).map(group));
    let key = &mut keys[start..];

    let balanced = u64::from(balanced_rows(matrices, matrix, &moves));
    if balanced == 0 {
        key.sort_unstable();
        return;
    }
    // The least key starts with a group that has no −1 in a balanced row.
    let first = key.iter().map(|group| group & !balanced).min();
    let mut may_be_first = 0;
    for (position, group) in key.iter().enumerate() {
        may_be_first |= u64::from(Some(group & !balanced) == first) << position;
    }
    let mut candidate = [0; MAX_GROUPS];
    let candidate = &mut candidate[..matrix.groups];
    for position in cells_of(may_be_first) {
        let negated = group(position) & balanced;
        for (number, after) in candidate.iter_mut().enumerate() {
            *after = group(number) ^ negated;
        }
        candidate.sort_unstable();
        if position == may_be_first.trailing_zeros() as usize || *candidate < *key {
            key.copy_from_slice(candidate);
        }
    }
}
