//! A Markov chain on the rectangles of one shape and weight, whose limit is uniform.
//!
//! Two kinds of move each keep the uniform distribution:
//!
//! - A walk of Jacobson and Matthews passes through improper rectangles, in which one entry counts
//!   −1, until it reaches a proper one. It keeps the pairs of lines that share an entry. Every proper
//!   rectangle with those pairs has as many ways to start a walk, and each step can be undone, so the
//!   chain that sees only the proper ones is uniform. On full squares it reaches them all.
//! - A switch exchanges two lines of one axis along a path or a cycle of entries. It changes the pairs
//!   that are used, and it is its own inverse.
//!
//! The chain stops after a fixed number of whole walks. To stop at the first proper square after a
//! fixed number of steps would favour the squares at the ends of long walks.

use super::Population;
use super::dice::Dice;
use crate::error::Result;
use crate::job::Run;
use crate::rectangle::Entry;

/// The rounds for each entry, and the further rounds for each entry of an empty board. A move in a
/// sparse rectangle changes an entry or two, and in a full one about a line of them.
const ROUNDS_AN_ENTRY: f64 = 2.0;
const ROUNDS_A_LONE_ENTRY: f64 = 64.0;

/// Small shapes get this many rounds more, which cost next to nothing.
const LEAST_ROUNDS: usize = 64;

/// In place of a line. Sides are at most 255, so no line has this number.
const NO_LINE: u8 = u8::MAX;

struct Chain {
    sides: [u8; 3],
    /// For each axis and each pair of lines across it, the line that is in an entry with them.
    thirds: [Vec<u8>; 3],
    /// The entries of the switch in hand.
    switched: Vec<Entry>,
}

pub(super) fn draw(run: &Run, population: Population, dice: &mut Dice) -> Result<Vec<Entry>> {
    let [rows, columns, symbols] = population.sides.map(usize::from);
    let weight = population.weight;
    let sparseness = 1.0 - weight as f64 / (columns * symbols) as f64;
    let rounds = weight as f64 * (ROUNDS_AN_ENTRY + ROUNDS_A_LONE_ENTRY * sparseness);
    let is_full_square = weight == symbols * symbols;

    // The start is a random part of a cyclic square.
    let mut chain = Chain::new(population.sides);
    let mut cells: Vec<_> = (0..rows * columns).collect();
    for position in 0..weight {
        let cell = dice.bring_forward(&mut cells, position);
        let [row, column] = [cell / columns, cell % columns];
        chain.put([row, column, (row + column) % symbols].map(|line| line as u8));
    }
    for _ in 0..rounds as usize + LEAST_ROUNDS {
        run.check_cancelled()?;
        chain.walk(dice);
        if !is_full_square && weight > 0 {
            chain.switch(dice);
        }
    }
    let cells = (0..rows * columns).map(|cell| [(cell / columns) as u8, (cell % columns) as u8]);
    Ok(cells.filter_map(|cell| chain.entry_of_cell(cell)).collect())
}

/// `triple` with another line on one axis.
#[inline(always)]
fn with_line(mut triple: Entry, axis: usize, line: u8) -> Entry {
    triple[axis] = line;
    triple
}

impl Chain {
    fn new(sides: [u8; 3]) -> Self {
        let pairs = usize::from(sides[2]).pow(2);
        Self {
            sides,
            thirds: [(); 3].map(|()| vec![NO_LINE; pairs]),
            switched: Vec::new(),
        }
    }

    /// The line of `axis` that is in an entry with the other two lines of `triple`.
    #[inline(always)]
    fn third(&mut self, triple: Entry, axis: usize) -> &mut u8 {
        let first = usize::from(triple[(axis + 1) % 3]);
        let second = usize::from(triple[(axis + 2) % 3]);
        &mut self.thirds[axis][first * usize::from(self.sides[2]) + second]
    }

    /// [`Chain::third`] on each axis. The compiler does not always inline an array's `map`.
    #[inline(always)]
    fn all_thirds(&mut self, triple: Entry) -> Entry {
        [
            *self.third(triple, 0),
            *self.third(triple, 1),
            *self.third(triple, 2),
        ]
    }

    /// The entry that has the lines of `triple` on the axes other than `axis`.
    fn entry_along(&mut self, triple: Entry, axis: usize) -> Option<Entry> {
        let line = *self.third(triple, axis);
        (line != NO_LINE).then(|| with_line(triple, axis, line))
    }

    fn entry_of_cell(&mut self, [row, column]: [u8; 2]) -> Option<Entry> {
        self.entry_along([row, column, 0], 2)
    }

    fn put(&mut self, entry: Entry) {
        for axis in 0..3 {
            *self.third(entry, axis) = entry[axis];
        }
    }

    fn remove(&mut self, entry: Entry) {
        for axis in 0..3 {
            *self.third(entry, axis) = NO_LINE;
        }
    }

    /// A step adds 1 at a `pivot` and subtracts 1 at the `opposite` corner of a 2×2×2 box, with
    /// alternate signs on its other corners. If the opposite corner falls to −1, it is the next pivot.
    fn walk(&mut self, dice: &mut Dice) {
        let mut pivot = self.sides.map(|side| dice.line(side));
        let mut opposite = self.all_thirds(pivot);
        if opposite.contains(&NO_LINE) || opposite == pivot {
            return;
        }
        self.put(pivot);
        loop {
            // Three entries come in, each next to the opposite corner. They take the pairs of the
            // three that go, and their pairs through that corner are settled below.
            for (axis, line) in pivot.into_iter().enumerate() {
                let arrival = with_line(opposite, axis, line);
                for along in [(axis + 1) % 3, (axis + 2) % 3] {
                    *self.third(arrival, along) = arrival[along];
                }
            }
            let holders = self.all_thirds(opposite);
            let is_proper = holders == opposite;
            // Along each axis the corner now has the arrival, and perhaps an earlier holder. One of
            // them will leave in the next step, and the other stays.
            let coins = dice.three_coins();
            let mut leaving = pivot;
            for axis in 0..3 {
                let holder_leaves = is_proper || (coins[axis] && holders[axis] != NO_LINE);
                if holder_leaves {
                    *self.third(opposite, axis) = pivot[axis];
                    leaving[axis] = holders[axis];
                }
            }
            if is_proper {
                return;
            }
            pivot = opposite;
            opposite = leaving;
        }
    }

    /// Exchanges the line of a random entry with another, on the entries that are linked to it.
    fn switch(&mut self, dice: &mut Dice) {
        let start = loop {
            let cell = [dice.line(self.sides[0]), dice.line(self.sides[1])];
            if let Some(entry) = self.entry_of_cell(cell) {
                break entry;
            }
        };
        let axis = dice.below(3);
        // The exclusive or of this with either line is the other.
        let difference = start[axis] ^ dice.line(self.sides[axis]);
        if difference == 0 {
            return;
        }
        let moved = |entry: Entry| with_line(entry, axis, entry[axis] ^ difference);

        let mut switched = std::mem::take(&mut self.switched);
        self.remove(start);
        switched.push(start);
        for mut along in [(axis + 1) % 3, (axis + 2) % 3] {
            let mut end = start;
            while let Some(next) = self.entry_along(moved(end), along) {
                self.remove(next);
                switched.push(next);
                end = next;
                along = 3 - axis - along;
            }
        }
        for entry in switched.drain(..) {
            self.put(moved(entry));
        }
        self.switched = switched;
    }
}
