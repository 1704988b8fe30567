//! The rows that complete a matrix. They lie below the tree, so no unit depends on how they are merged,
//! and the matrices themselves are never made.

use std::ops::ControlFlow;

use super::{MAX_GROUPS, Matrices, Matrix, Negation, new_row, symmetry};
use crate::kernel::cells_of;

pub(in crate::count::signed) struct LastRow {
    /// The columns in which it has −1.
    pub(in crate::count::signed) mask: u16,
    /// The orders of the columns of the whole matrix.
    pub(super) orders: u32,
    pub(super) share: u64,
}

impl LastRow {
    /// With more, the orders of the columns would not fit.
    pub(in crate::count::signed) const MAX_COLUMNS: u32 = 12;

    /// What [`Matrix::weigh`] gives for the whole matrix.
    pub(in crate::count::signed) fn weight(&self) -> u128 {
        u128::from(self.share) * u128::from(self.orders)
    }
}

/// A permutation of the columns, as the bit that each of them goes to.
type ColumnMoves = [u16; LastRow::MAX_COLUMNS as usize];

/// Few parents have more symmetries, and leaving some out only merges fewer rows.
const MAX_SYMMETRIES: usize = 48;

/// The last rows of one parent at a time.
pub(in crate::count::signed) struct LastRows {
    matrices: Matrices,
    rows: Vec<LastRow>,
    symmetries: Vec<ColumnMoves>,
    /// By mask. All are 0 between parents.
    shares: Vec<u64>,
}

impl LastRows {
    pub(in crate::count::signed) fn new(matrices: Matrices) -> Self {
        debug_assert!(matrices.negation != Negation::OfEachRow);
        Self {
            matrices,
            rows: Vec::new(),
            symmetries: Vec::new(),
            shares: vec![0; 1 << matrices.columns],
        }
    }

    /// The rows that `parent` stands for. Of those that its symmetries make alike, the least takes all
    /// their shares.
    pub(in crate::count::signed) fn after(&mut self, parent: &Matrix) -> &[LastRow] {
        self.rows.clear();
        new_row::for_each(self.matrices, parent, |row| {
            self.rows.push(row.as_last_row());
        });
        if self.rows.len() < 2 {
            return &self.rows;
        }
        self.find_symmetries(parent);
        if self.symmetries.is_empty() {
            return &self.rows;
        }
        for row in &self.rows {
            let image =
                |moves: &ColumnMoves| cells_of(row.mask.into()).map(|column| moves[column]).sum();
            let least = self.symmetries.iter().map(image).fold(row.mask, u16::min);
            self.shares[usize::from(least)] += row.share;
        }
        self.rows.retain_mut(|row| {
            row.share = std::mem::take(&mut self.shares[usize::from(row.mask)]);
            row.share != 0
        });
        &self.rows
    }

    fn find_symmetries(&mut self, parent: &Matrix) {
        self.symmetries.clear();
        let _ = symmetry::for_each(self.matrices, parent, &mut |images| {
            self.symmetries.push(moves_of_columns(parent, images));
            if self.symmetries.len() < MAX_SYMMETRIES {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
    }
}

/// The columns of a group keep their order, so a row still has its entries −1 first in each group.
fn moves_of_columns(matrix: &Matrix, images: &[u8; MAX_GROUPS]) -> ColumnMoves {
    let groups = 0..matrix.groups;
    let mut first_columns = [0; MAX_GROUPS + 1];
    for group in groups.clone() {
        first_columns[group + 1] = first_columns[group] + matrix.counts[group] as usize;
    }
    let mut moves = ColumnMoves::default();
    for group in groups {
        let columns = &mut moves[first_columns[group]..first_columns[group + 1]];
        for (bit, image) in columns
            .iter_mut()
            .zip(first_columns[usize::from(images[group])]..)
        {
            *bit = 1 << image;
        }
    }
    moves
}
