//! The rows that can follow a matrix: those that are then greatest, each with its share.
//!
//! They come in lexicographic order of their entries −1 in each group, which units depend on.

use std::cmp::Ordering;

use super::{
    LastRow, MAX_GROUPS, MAX_MASK_COLUMNS, MAX_ROWS, Matrices, Matrix, Negation, TIE_MULTIPLES,
};
use crate::kernel::cells_of;
use crate::kernel::search::mix;

/// A matrix of two rows or more has fewer than 2¹⁶ columns, so an overlap takes this many bits.
const OVERLAP_BITS: usize = 16;

const FACTORIALS: [u32; LastRow::MAX_COLUMNS as usize + 1] = {
    let mut factorials = [1; _];
    let mut k = 1;
    while k < factorials.len() {
        factorials[k] = factorials[k - 1] * k as u32;
        k += 1;
    }
    factorials
};

/// A row that can follow `parent`. Making the matrix costs more than finding the row, so it waits until
/// it is asked for.
pub(super) struct NewRow<'a> {
    matrices: Matrices,
    parent: &'a Matrix,
    /// For each group, its entries −1, which come first in it.
    chosen: [u32; MAX_GROUPS],
    degree: u32,
    /// For each old row, the columns in which both rows have −1, in [`OVERLAP_BITS`] bits.
    overlaps: u128,
    share: u64,
}

/// Gives each row that can follow `parent`. The earlier of a balanced row and its negative stands for
/// both.
pub(super) fn for_each(matrices: Matrices, parent: &Matrix, visit: impl FnMut(&NewRow)) {
    let least = parent.degrees[parent.rows.saturating_sub(1)];
    let most = matrices.greatest_degree_after(parent);
    if least > most {
        return;
    }
    let mut search = RowSearch {
        row: NewRow {
            matrices,
            parent,
            chosen: [0; MAX_GROUPS],
            degree: 0,
            overlaps: 0,
            share: 0,
        },
        least,
        most,
        most_is_balanced: matrices.is_balanced(most),
        visit,
    };
    search.choose(0, matrices.columns, 0, 0, Ordering::Equal);
}

struct RowSearch<'a, Visit> {
    row: NewRow<'a>,
    /// The least and the most entries −1.
    least: u32,
    most: u32,
    most_is_balanced: bool,
    visit: Visit,
}

/// For each pattern, a 1 in the overlap with each of its rows.
const UNIT_OVERLAPS: [u128; 1 << MAX_ROWS] = {
    let mut table = [0; _];
    let mut pattern = 1;
    while pattern < table.len() {
        table[pattern] = table[pattern >> 1] << OVERLAP_BITS | pattern as u128 & 1;
        pattern += 1;
    }
    table
};

impl<Visit: FnMut(&NewRow)> RowSearch<'_, Visit> {
    /// Fills the groups from `group` on, which have `columns_left` columns. `against_negative` compares
    /// the row so far with its negative.
    fn choose(
        &mut self,
        group: usize,
        columns_left: u32,
        degree: u32,
        overlaps: u128,
        against_negative: Ordering,
    ) {
        let parent = self.row.parent;
        let count = parent.counts[group];
        let later = columns_left - count;
        let unit_overlaps = UNIT_OVERLAPS[usize::from(parent.patterns[group])];
        let fewest = self.least.saturating_sub(degree + later);
        for chosen in fewest..count + 1 {
            let degree = degree + chosen;
            let against_negative = against_negative.then(chosen.cmp(&(count - chosen)));
            let must_not_balance = self.most_is_balanced && against_negative.is_gt();
            if degree.max(self.least) + u32::from(must_not_balance) > self.most {
                break;
            }
            self.row.chosen[group] = chosen;
            let overlaps = overlaps + unit_overlaps * u128::from(chosen);
            if later > 0 {
                self.choose(group + 1, later, degree, overlaps, against_negative);
            } else {
                self.row.degree = degree;
                self.row.overlaps = overlaps;
                self.visit_if_greatest(against_negative.is_eq());
            }
        }
    }

    #[inline(always)]
    fn visit_if_greatest(&mut self, is_own_negative: bool) {
        let row = &mut self.row;
        let Some(ties) = row.ties() else {
            return;
        };
        let matrices = row.matrices;
        let rows = row.parent.rows + 1;
        let stands_for_its_negative = match matrices.negation {
            Negation::OfEachRow => !is_own_negative,
            _ if rows < matrices.rows => false,
            _ if 2 * (row.parent.negatives() + u64::from(row.degree)) < matrices.entries() => true,
            Negation::OfTheWhole => false,
            Negation::WithoutTwins => match row.skew() {
                Ordering::Less => true,
                Ordering::Equal => false,
                Ordering::Greater => return,
            },
        };
        let of_ties = rows as u32 * TIE_MULTIPLES[rows] / ties;
        row.share = row.parent.share * u64::from(of_ties << u32::from(stands_for_its_negative));
        (self.visit)(row);
    }
}

impl NewRow<'_> {
    /// The number of greatest rows, if this is one of them.
    #[inline(always)]
    fn ties(&self) -> Option<u32> {
        let parent = self.parent;
        let new = parent.rows;
        if new == 0 || self.degree > parent.degrees[new - 1] {
            return Some(1);
        }
        let mut own_hash = 0u32;
        let mut greatest_hash = 0;
        let mut rivals = 0;
        for row in 0..new {
            let meeting = self.meeting(row, parent.degrees[row]);
            own_hash = own_hash.wrapping_add(meeting);
            if parent.degrees[row] == self.degree {
                let hash = parent.hashes[row].wrapping_add(meeting);
                rivals *= u64::from(hash <= greatest_hash);
                rivals |= u64::from(hash >= greatest_hash) << row;
                greatest_hash = greatest_hash.max(hash);
            }
        }
        match own_hash.cmp(&greatest_hash) {
            Ordering::Less => None,
            Ordering::Greater => Some(1),
            // The finer hashes would change when a balanced row is negated.
            Ordering::Equal if self.matrices.is_balanced(self.degree) => {
                Some(1 + rivals.count_ones())
            }
            Ordering::Equal => self.ties_by_finer_hashes(rivals),
        }
    }

    /// The sign of the sum of the cubes of the sums of the rows, or else of the columns. Negating the
    /// matrix reverses it. Each sum of cubes is below 2¹⁰⁰.
    fn skew(&self) -> Ordering {
        let parent = self.parent;
        let cube =
            |length: u32, negatives: u32| (i128::from(length) - 2 * i128::from(negatives)).pow(3);
        let degrees = parent.degrees[..parent.rows].iter().chain([&self.degree]);
        let of_rows: i128 = degrees
            .map(|&degree| cube(self.matrices.columns, degree))
            .sum();
        of_rows.cmp(&0).then_with(|| {
            let length = parent.rows as u32 + 1;
            let mut of_columns = 0;
            for group in 0..parent.groups {
                let above = parent.patterns[group].count_ones();
                let chosen = self.chosen[group];
                of_columns += cube(length, above + 1) * i128::from(chosen);
                of_columns += cube(length, above) * i128::from(parent.counts[group] - chosen);
            }
            of_columns.cmp(&0)
        })
    }

    #[inline(never)]
    fn ties_by_finer_hashes(&self, rivals: u64) -> Option<u32> {
        let finer = self.matrix().finer_hashes();
        let own = finer[self.parent.rows];
        if cells_of(rivals).any(|row| finer[row] > own) {
            return None;
        }
        Some(1 + cells_of(rivals).filter(|&row| finer[row] == own).count() as u32)
    }

    /// What its overlap with an old row adds to the hash of either, given the degree of the other.
    #[inline(always)]
    fn meeting(&self, row: usize, other_degree: u32) -> u32 {
        let mut overlap = u32::from((self.overlaps >> (row * OVERLAP_BITS)) as u16);
        // Negating a balanced row must not change the hashes.
        if self.matrices.is_balanced(self.degree) {
            overlap = overlap.min(self.parent.degrees[row] - overlap);
        }
        mix(mix(other_degree.rotate_left(16) ^ overlap))
    }

    #[inline(always)]
    pub(super) fn as_last_row(&self) -> LastRow {
        let parent = self.parent;
        let mut mask = 0;
        let mut repeats = 1;
        let mut first_column = 0;
        for (&count, &chosen) in parent.counts[..parent.groups].iter().zip(&self.chosen) {
            mask |= ((1 << chosen) - 1) << first_column;
            repeats *= FACTORIALS[chosen as usize] * FACTORIALS[(count - chosen) as usize];
            first_column += count;
        }
        LastRow {
            mask,
            orders: FACTORIALS[first_column as usize] / repeats,
            share: self.share,
        }
    }

    /// The parent with this row.
    pub(super) fn matrix(&self) -> Matrix {
        let parent = self.parent;
        let new = parent.rows;
        let mut child = Matrix {
            rows: new + 1,
            masks: parent.masks,
            degrees: parent.degrees,
            hashes: parent.hashes,
            share: self.share,
            ..Matrix::default()
        };
        child.degrees[new] = self.degree;
        for row in 0..new {
            let hashes = &mut child.hashes;
            hashes[row] = hashes[row].wrapping_add(self.meeting(row, self.degree));
            hashes[new] = hashes[new].wrapping_add(self.meeting(row, parent.degrees[row]));
        }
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
