//! The shape of the matrix of signs for one order, and its lines.

use crate::count::signed::lanes::twos_of_permanents;

/// A line of signs, as the set of the positions at which it has −1. A line and its negative give the
/// same term, so it has 1 at its last position.
pub(super) type Line = u16;

/// The most lines of a matrix, and the most positions of a line.
pub(super) const MAX_LINES: usize = 11;
pub(super) const MAX_LENGTH: usize = 12;

/// The (n−1)×n matrix, read along the axis that has an odd number of lines of even length.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) order: usize,
    pub(super) lines: usize,
    pub(super) length: usize,
}

impl Layout {
    pub(super) fn new(order: usize) -> Self {
        Self {
            order,
            lines: (order - 1) | 1,
            length: order & !1,
        }
    }

    /// Whether the lines are the columns, so that each minor lacks a line rather than a position.
    pub(super) fn minors_lack_lines(self) -> bool {
        self.lines == self.order
    }

    /// Each minor is a multiple of 2 to this power.
    pub(super) fn twos(self) -> u32 {
        twos_of_permanents(self.order - 1, self.order - 1)
    }

    pub(super) fn all_positions(self) -> u16 {
        (1 << self.length) - 1
    }

    /// The number of lines, even and odd.
    pub(super) fn line_count(self) -> usize {
        1 << (self.length - 1)
    }

    /// Whichever of `signs` and its negative is a [`Line`].
    pub(super) fn line_of(self, signs: u16) -> Line {
        signs.min(signs ^ self.all_positions())
    }

    /// The lines whose number of entries −1 has this parity, in Gray's order.
    pub(super) fn of_parity(self, parity: usize) -> impl Iterator<Item = Line> + Clone {
        let ranks = (parity..self.line_count()).step_by(2);
        ranks.map(|rank| (rank ^ rank >> 1) as Line)
    }

    /// The sum of the entries of a row of signs.
    pub(super) fn sum(self, signs: u16) -> i32 {
        self.length as i32 - 2 * signs.count_ones() as i32
    }
}
