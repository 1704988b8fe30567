//! Filling a large rectangle by hill climbing.
//!
//! A step takes a line, and a line of each other axis that shares no entry with it. The three make an
//! entry that clashes with at most one other, which it replaces unless that one was given. So the
//! weight does not fall. This cannot show that there is no completion, but it fills loose squares that
//! a search would never finish.

use fastrand::Rng;

use super::thirds::Thirds;
use crate::error::Result;
use crate::job::Run;
use crate::rectangle::Entry;
use crate::rectangle::line_set::{LineSet, WIDE_WORDS};

/// It gives up after this many steps for each cell that was empty.
const STEPS_A_CELL: usize = 400;

/// After this many steps without a gain it may be trapped, and tries a step that can lose an entry.
const PATIENCE: usize = 4096;

type Lines = LineSet<WIDE_WORDS>;

struct Climb {
    sides: [u8; 3],
    /// `free[a][b][x]`: the lines of axis b that share no entry with line x of axis a.
    free: [[Vec<Lines>; 3]; 3],
    thirds: Thirds,
    /// For each row, the columns of its given entries.
    given: Vec<Lines>,
    /// The rows that are not full.
    open_rows: Lines,
    random: Rng,
}

/// The entries of a completion, if it finds one. No side may be above the number of symbols.
pub(super) fn fill_by_climbing(
    run: &Run,
    sides: [u8; 3],
    given: &[Entry],
) -> Result<Option<Vec<Entry>>> {
    let mut climb = Climb::new(sides, given);
    let empty_cells = usize::from(sides[0]) * usize::from(sides[1]) - given.len();
    let mut idle_steps = 0;
    for _ in 0..STEPS_A_CELL * empty_cells {
        run.check_cancelled()?;
        if climb.open_rows.is_empty() {
            return Ok(Some(climb.entries()));
        }
        let Some(mut entry) = climb.random_entry() else {
            continue;
        };
        if idle_steps > PATIENCE {
            entry[2] = climb.random.u8(..sides[2]);
        }
        idle_steps += 1;
        if climb.place(entry).is_some_and(|replaced| replaced != 1) {
            idle_steps = 0;
        }
    }
    Ok(None)
}

impl Climb {
    fn new(sides: [u8; 3], given: &[Entry]) -> Self {
        let mut climb = Self {
            sides,
            free: sides.map(|own| sides.map(|other| vec![Lines::all(other); own.into()])),
            thirds: Thirds::new(sides[2].into(), &[]),
            given: vec![Lines::all(0); sides[0].into()],
            open_rows: Lines::all(sides[0]),
            random: Rng::with_seed(0),
        };
        for &entry in given {
            climb.toggle(entry);
            climb.given[usize::from(entry[0])].toggle(entry[1].into());
        }
        climb
    }

    /// Adds an entry that clashes with none, or removes one that is there.
    fn toggle(&mut self, entry: Entry) {
        for axis in 0..3 {
            for other in [(axis + 1) % 3, (axis + 2) % 3] {
                self.free[axis][other][usize::from(entry[axis])].toggle(entry[other].into());
            }
        }
        self.thirds.toggle(entry);
        let row = usize::from(entry[0]);
        self.open_rows.set(row, !self.free[0][1][row].is_empty());
    }

    fn random_line(&mut self, lines: Lines) -> Option<u8> {
        let position = self.random.usize(..lines.len().max(1) as usize);
        lines.members().nth(position).map(|line| line as u8)
    }

    /// An entry with a line that shares no entry yet with its other two.
    fn random_entry(&mut self) -> Option<Entry> {
        // A row with an empty cell leads to a column and a symbol that have room too.
        let row = self.random_line(self.open_rows)?;
        let axis = self.random.usize(..3);
        let line = match axis {
            0 => row,
            _ => self.random_line(self.free[0][axis][usize::from(row)])?,
        };
        let mut entry = [line; 3];
        for other in [(axis + 1) % 3, (axis + 2) % 3] {
            entry[other] = self.random_line(self.free[axis][other][usize::from(line)])?;
        }
        Some(entry)
    }

    /// Adds a new entry in place of those that it clashes with, and gives their number. It does
    /// nothing if one of them was given.
    fn place(&mut self, entry: Entry) -> Option<usize> {
        let clashes = [0, 1, 2].map(|axis| {
            let mut clash = entry;
            clash[axis] = self.thirds.across(axis, entry)?;
            Some(clash)
        });
        let clashes = clashes.iter().flatten().copied();
        let is_given =
            |[row, column, _]: Entry| self.given[usize::from(row)].contains(column.into());
        if clashes
            .clone()
            .any(|clash| clash == entry || is_given(clash))
        {
            return None;
        }
        for clash in clashes.clone() {
            self.toggle(clash);
        }
        self.toggle(entry);
        Some(clashes.count())
    }

    fn entries(&self) -> Vec<Entry> {
        let mut entries = Vec::new();
        for row in 0..self.sides[0] {
            for column in 0..self.sides[1] {
                if let Some(symbol) = self.thirds.across(2, [row, column, 0]) {
                    entries.push([row, column, symbol]);
                }
            }
        }
        entries
    }
}
