//! The rows that can follow a matrix: those that are then greatest, each with its share.

use super::{MAX_GROUPS, MAX_MASK_COLUMNS, MAX_ROWS, Matrices, Matrix, Negation, TIE_MULTIPLES};
use crate::kernel::cells_of;
use crate::kernel::search::mix;

/// Appends `parent` with each such row whose number of entries −1 is within `degrees`.
pub(super) fn push_rows(
    matrices: Matrices,
    parent: &Matrix,
    degrees: [u32; 2],
    children: &mut Vec<Matrix>,
) {
    let mut row = NewRow {
        matrices,
        parent,
        degrees,
        chosen: [0; MAX_GROUPS],
        children,
    };
    row.choose(0, matrices.columns, 0, [0; MAX_ROWS]);
}

/// The search for the rows that can follow a parent.
struct NewRow<'a> {
    matrices: Matrices,
    parent: &'a Matrix,
    /// The least and the most entries −1.
    degrees: [u32; 2],
    /// For each group so far, its entries −1.
    chosen: [u32; MAX_GROUPS],
    children: &'a mut Vec<Matrix>,
}

impl NewRow<'_> {
    /// Fills the groups from `group` on, which have `columns_left` columns. `overlaps` counts the
    /// columns so far in which the new row and each old one both have −1.
    fn choose(&mut self, group: usize, columns_left: u32, degree: u32, overlaps: [u32; MAX_ROWS]) {
        let count = self.parent.counts[group];
        let later = columns_left - count;
        let least = self.degrees[0].saturating_sub(degree + later);
        let most = count.min(self.degrees[1] - degree);
        let pattern = u32::from(self.parent.patterns[group]);
        for chosen in least..=most {
            self.chosen[group] = chosen;
            let mut overlaps = overlaps;
            for (row, overlap) in overlaps.iter_mut().enumerate() {
                *overlap += if pattern & 1 << row == 0 { 0 } else { chosen };
            }
            if later == 0 {
                self.keep_if_greatest(degree + chosen, overlaps);
            } else {
                self.choose(group + 1, later, degree + chosen, overlaps);
            }
        }
    }

    fn keep_if_greatest(&mut self, degree: u32, overlaps: [u32; MAX_ROWS]) {
        let matrices = self.matrices;
        let parent = self.parent;
        let new = parent.rows;
        let is_balanced = matrices.is_balanced(degree);
        let mut hashes = parent.hashes;
        for (row, &overlap) in overlaps[..new].iter().enumerate() {
            let other = parent.degrees[row];
            // Negating a balanced row must not change the hashes.
            let overlap = if is_balanced {
                overlap.min(other - overlap)
            } else {
                overlap
            };
            let meeting = |degree: u32| mix(mix(degree.rotate_left(16) ^ overlap));
            hashes[row] = hashes[row].wrapping_add(meeting(degree));
            hashes[new] = hashes[new].wrapping_add(meeting(other));
        }
        let mut rivals = 0;
        for row in (0..new)
            .rev()
            .take_while(|&row| parent.degrees[row] == degree)
        {
            if hashes[row] > hashes[new] {
                return;
            }
            rivals |= u64::from(hashes[row] == hashes[new]) << row;
        }

        let mut child = self.with_row(degree, hashes);
        let mut ties = 1 + rivals.count_ones();
        if rivals != 0 && !is_balanced {
            let finer = child.finer_hashes();
            if cells_of(rivals).any(|row| finer[row] > finer[new]) {
                return;
            }
            ties -= cells_of(rivals)
                .filter(|&row| finer[row] < finer[new])
                .count() as u32;
        }
        let stands_for_its_negative = match matrices.negation {
            Negation::OfEachRow => !is_balanced,
            Negation::OfTheWhole => {
                child.rows == matrices.rows && 2 * child.negatives() < matrices.entries()
            }
        };
        let of_ties = child.rows as u64 * TIE_MULTIPLES[child.rows] / u64::from(ties);
        child.share = parent.share * of_ties * (1 + u64::from(stands_for_its_negative));
        self.children.push(child);
    }

    /// The parent with the chosen row, which has its entries −1 first in each group.
    #[inline]
    fn with_row(&self, degree: u32, hashes: [u32; MAX_ROWS]) -> Matrix {
        let parent = self.parent;
        let new = parent.rows;
        let mut child = Matrix {
            rows: new + 1,
            masks: parent.masks,
            degrees: parent.degrees,
            hashes,
            ..Matrix::default()
        };
        child.degrees[new] = degree;
        let has_masks = self.matrices.columns <= MAX_MASK_COLUMNS;
        let mut first_column = 0;
        for group in 0..parent.groups {
            let chosen = self.chosen[group];
            let count = parent.counts[group];
            for (count, sign) in [(chosen, 1 << new), (count - chosen, 0)] {
                // An empty group is overwritten by the next, or lies past the end.
                if child.groups < MAX_GROUPS {
                    child.patterns[child.groups] = parent.patterns[group] | sign;
                    child.counts[child.groups] = count;
                }
                child.groups += usize::from(count > 0);
            }
            if has_masks {
                child.masks[new] |= (((1u32 << chosen) - 1) << first_column) as u16;
            }
            first_column += count;
        }
        child
    }
}
