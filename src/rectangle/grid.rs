//! A rectangle being filled in: which pairs of lines are still free, and what must come next.

use super::{Entry, MAX_SIDE, Rectangle};
use crate::kernel::cells_of;

/// A pair of lines, and the lines of the third `axis` that could complete it to an entry.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub(super) pair: Entry,
    pub(super) axis: usize,
    pub(super) lines: u64,
}

impl Choice {
    pub(super) fn entry(self, line: usize) -> Entry {
        let mut entry = self.pair;
        entry[self.axis] = line as u8;
        entry
    }
}

#[derive(Clone)]
pub(super) struct Grid {
    pub(super) sides: [u8; 3],
    pub(super) entries: Vec<Entry>,
    /// `free[a][b][x]`: the lines of axis b that share no entry with line x of axis a.
    free: [[[u64; MAX_SIDE]; 3]; 3],
    /// The lines without entries. Those of one axis are interchangeable.
    empty: [u64; 3],
}

fn all_lines(side: u8) -> u64 {
    u64::MAX >> (64 - side)
}

impl Grid {
    pub(super) fn new(rectangle: &Rectangle) -> Self {
        let sides = rectangle.sides;
        let mut grid = Self {
            sides,
            entries: Vec::new(),
            free: [sides.map(|side| [all_lines(side); MAX_SIDE]); 3],
            empty: sides.map(all_lines),
        };
        rectangle
            .entry_list()
            .into_iter()
            .for_each(|entry| grid.push(entry));
        grid
    }

    fn toggle(&mut self, entry: Entry) {
        for a in 0..3 {
            let (line, b, c) = (usize::from(entry[a]) % MAX_SIDE, (a + 1) % 3, (a + 2) % 3);
            self.free[a][b][line] ^= 1 << entry[b];
            self.free[a][c][line] ^= 1 << entry[c];
            let is_empty = self.free[a][b][line] == all_lines(self.sides[b]);
            self.empty[a] = self.empty[a] & !(1 << line) | u64::from(is_empty) << line;
        }
    }

    pub(super) fn push(&mut self, entry: Entry) {
        self.entries.push(entry);
        self.toggle(entry);
    }

    /// Takes back the entries after the first `weight`.
    pub(super) fn truncate(&mut self, weight: usize) {
        while self.entries.len() > weight
            && let Some(entry) = self.entries.pop()
        {
            self.toggle(entry);
        }
    }

    /// Whether a full rectangle has an entry on each pair of lines of the other two axes: a symbol
    /// in each cell, and in a square also each symbol in each row and column.
    pub(super) fn is_required(&self, axis: usize) -> bool {
        self.sides[axis] == self.sides[2]
    }

    /// The free pairs of lines across `axis`.
    pub(super) fn pairs(&self, axis: usize) -> impl Iterator<Item = Choice> {
        let (a, b) = ((axis + 1) % 3, (axis + 2) % 3);
        (0..usize::from(self.sides[a])).flat_map(move |x| {
            cells_of(self.free[a][b][x]).map(move |y| {
                let mut pair = [0; 3];
                (pair[a], pair[b]) = (x as u8, y as u8);
                let lines = self.free[a][axis][x] & self.free[b][axis][y];
                Choice { pair, axis, lines }
            })
        })
    }

    /// Keeps one of the empty lines of a choice, and says how many lines each one stands for.
    pub(super) fn branches(&self, choice: Choice) -> impl Iterator<Item = (Entry, u32)> + use<> {
        let empty = choice.lines & self.empty[choice.axis];
        let distinct = choice.lines & !(empty & empty.wrapping_sub(1));
        cells_of(distinct).map(move |line| {
            (
                choice.entry(line),
                if empty >> line & 1 == 1 {
                    empty.count_ones()
                } else {
                    1
                },
            )
        })
    }

    /// The required pair with the fewest branches, or nothing if the rectangle is full.
    pub(super) fn tightest(&self) -> Option<Choice> {
        let (mut best, mut fewest) = (None, u32::MAX);
        for axis in [2, 1, 0].into_iter().filter(|&axis| self.is_required(axis)) {
            let repeats = self.empty[axis] & self.empty[axis].wrapping_sub(1);
            for choice in self.pairs(axis) {
                let distinct = choice.lines & !repeats;
                if distinct & distinct.wrapping_sub(1) == 0 {
                    return Some(choice);
                }
                if fewest > 2 && distinct.count_ones() < fewest {
                    (best, fewest) = (Some(choice), distinct.count_ones());
                }
            }
        }
        best
    }
}
