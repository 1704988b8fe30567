//! Walks through lines of signs, in which each line comes from the one before by a few flips.
//!
//! A line is a mask of the positions at which it has −1. A form that is linear in the line has a *row*
//! for each position, which it loses when that sign turns to −1. So a walk is a list of rows to add
//! and subtract.

use crate::kernel::cells_of;

pub(in crate::count::signed) const MAX_POSITIONS: usize = 16;

/// Three steps in four of a walk through the lines of one parity flip position 0 and one of the next
/// two. Each such step has a row of its own: that of position 0, and that of another with this sign.
pub(in crate::count::signed) const JOINT_ROWS: [(usize, i32); 4] =
    [(1, 1), (1, -1), (2, 1), (2, -1)];
pub(in crate::count::signed) const FIRST_JOINT_ROW: usize = MAX_POSITIONS;
/// The value of a form at the line of ones, where every walk starts.
pub(in crate::count::signed) const START_ROW: usize = FIRST_JOINT_ROW + JOINT_ROWS.len();
/// Zeros, for a walk whose first line is that of ones.
const ZERO_ROW: usize = START_ROW + 1;
pub(in crate::count::signed) const ROWS: usize = ZERO_ROW + 1;

#[derive(Clone, Copy)]
pub(in crate::count::signed) struct Step(u8);

impl Step {
    const SUBTRACTS: u8 = 1 << 6;
    const ARRIVES: u8 = 1 << 7;

    fn new(row: usize, subtracts: bool) -> Self {
        Self(row as u8 | if subtracts { Self::SUBTRACTS } else { 0 })
    }

    #[inline(always)]
    pub(in crate::count::signed) fn row(self) -> usize {
        usize::from(self.0 % Self::SUBTRACTS)
    }

    #[inline(always)]
    pub(in crate::count::signed) fn subtracts(self) -> bool {
        self.0 & Self::SUBTRACTS != 0
    }

    /// Whether it is the last of the steps to a line.
    #[inline(always)]
    pub(in crate::count::signed) fn arrives(self) -> bool {
        self.0 & Self::ARRIVES != 0
    }
}

/// A part of a walk whose lines all have one weight. It goes on from where the part before ended.
#[derive(Clone, Copy)]
pub(in crate::count::signed) struct Stretch<'a> {
    pub(in crate::count::signed) steps: &'a [Step],
    pub(in crate::count::signed) weight: i32,
}

#[derive(Default)]
pub(in crate::count::signed) struct Walk {
    steps: Vec<Step>,
    lines: usize,
    last_line: u16,
}

impl Walk {
    pub(in crate::count::signed) fn through(lines: impl IntoIterator<Item = u16>) -> Self {
        let mut walk = Self::default();
        for line in lines {
            walk.go_to(line);
        }
        walk
    }

    pub(in crate::count::signed) fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The number of lines that it arrives at.
    pub(in crate::count::signed) fn lines(&self) -> usize {
        self.lines
    }

    pub(in crate::count::signed) fn go_to(&mut self, line: u16) {
        let first_step = self.steps.len();
        let mut flips = line ^ self.last_line;
        let is_negative = |position: usize| line >> position & 1 == 1;
        for (number, (other, sign)) in JOINT_ROWS.into_iter().enumerate() {
            let both = 1 | 1 << other;
            let are_alike = is_negative(0) == is_negative(other);
            if flips & both == both && are_alike == (sign == 1) {
                self.steps
                    .push(Step::new(FIRST_JOINT_ROW + number, is_negative(0)));
                flips ^= both;
            }
        }
        for position in cells_of(flips.into()) {
            self.steps.push(Step::new(position, is_negative(position)));
        }
        if self.steps.len() == first_step {
            self.steps.push(Step::new(ZERO_ROW, false));
        }
        let last_step = self.steps.len() - 1;
        self.steps[last_step].0 |= Step::ARRIVES;
        self.lines += 1;
        self.last_line = line;
    }
}
