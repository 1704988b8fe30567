//! A paratopism, with its axes in the order in which a full rectangle is built.

use crate::kernel::wide::MAX_WIDE_SIDE;
use crate::numbers::CycleType;

/// The axes. The rows are no more than the columns, and those no more than the symbols.
pub(super) const ROWS: usize = 0;
pub(super) const COLUMNS: usize = 1;
pub(super) const SYMBOLS: usize = 2;

/// A row, a column or a symbol: its axis, and its number there.
pub(super) type Line = (usize, usize);

/// A cycle on the consecutive lines from `start`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Cycle {
    pub(super) start: usize,
    pub(super) length: usize,
}

impl Cycle {
    pub(super) fn lines(self) -> std::ops::Range<usize> {
        self.start..self.start + self.length
    }

    /// Its lines, as far as they are below 16.
    pub(super) fn set(self) -> u16 {
        (((1u64 << self.length) - 1) << self.start) as u16
    }

    /// The line that is `steps` further round than `line`.
    pub(super) fn after(self, line: usize, steps: usize) -> usize {
        self.start + (line - self.start + steps) % self.length
    }
}

/// How the paratopism moves the axes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Turn {
    /// (i, j, k) ↦ (α(i), β(j), γ(k))
    None,
    /// (i, j, k) ↦ (α(i), k, β(j))
    ColumnsWithSymbols,
    /// (i, j, k) ↦ (j, α(i), γ(k))
    RowsWithColumns,
    /// (i, j, k) ↦ (j, k, α(i))
    AllThree,
}

impl Turn {
    /// Whether rows go to rows, so that the columns and the symbols can be relabelled without them.
    pub(super) fn keeps_rows(self) -> bool {
        matches!(self, Self::None | Self::ColumnsWithSymbols)
    }
}

pub(super) struct Frame {
    pub(super) turn: Turn,
    /// The cycles of α, β and γ, longest first. Axes that are exchanged have the same ones.
    pub(super) cycles: [Vec<Cycle>; 3],
    pub(super) sides: [usize; 3],
    /// The image of each line.
    images: [[Line; MAX_WIDE_SIDE]; 3],
}

impl Frame {
    /// No side may exceed [`MAX_WIDE_SIDE`].
    pub(super) fn new(turn: Turn, types: [&CycleType; 3]) -> Self {
        let cycles = types.map(|cycle_type| {
            let place = |next: &mut usize, length| {
                let start = std::mem::replace(next, *next + length);
                Some(Cycle { start, length })
            };
            cycle_type.lengths().scan(0, place).collect::<Vec<_>>()
        });
        // For each axis, where it goes, and whether its lines also move round their cycles.
        let moves = match turn {
            Turn::None => [(ROWS, 1), (COLUMNS, 1), (SYMBOLS, 1)],
            Turn::ColumnsWithSymbols => [(ROWS, 1), (SYMBOLS, 1), (COLUMNS, 0)],
            Turn::RowsWithColumns => [(COLUMNS, 1), (ROWS, 0), (SYMBOLS, 1)],
            Turn::AllThree => [(SYMBOLS, 1), (ROWS, 0), (COLUMNS, 0)],
        };
        let mut images = [[(0, 0); MAX_WIDE_SIDE]; 3];
        for (axis, (target, steps)) in moves.into_iter().enumerate() {
            for cycle in &cycles[axis] {
                for line in cycle.lines() {
                    images[axis][line] = (target, cycle.after(line, steps));
                }
            }
        }
        Self {
            turn,
            cycles,
            sides: types.map(CycleType::points),
            images,
        }
    }

    /// The orbit of an entry, or of a pair of lines, each in the order of its axes.
    pub(super) fn orbit<const N: usize>(
        &self,
        first: [Line; N],
    ) -> impl Iterator<Item = [Line; N]> {
        std::iter::successors(Some(first), move |lines| {
            let mut next = lines.map(|(axis, line)| self.images[axis][line]);
            next.sort_unstable();
            (next != first).then_some(next)
        })
    }

    /// Whether a pair of lines lies in the rectangle on the fixed lines, which is counted apart.
    pub(super) fn is_left_out(&self, pair: [Line; 2]) -> bool {
        let is_fixed = |(axis, line): Line| self.images[axis][line] == (axis, line);
        pair.into_iter().all(is_fixed)
    }

    /// Whether each line of `axis` is a row under another name.
    pub(super) fn follows_rows(&self, axis: usize) -> bool {
        match self.turn {
            Turn::AllThree => true,
            Turn::RowsWithColumns => axis != SYMBOLS,
            Turn::None | Turn::ColumnsWithSymbols => axis == ROWS,
        }
    }

    /// Whether the symbols must be relabelled just as the columns are.
    pub(super) fn ties_symbols_to_columns(&self) -> bool {
        matches!(self.turn, Turn::ColumnsWithSymbols | Turn::AllThree)
    }
}
