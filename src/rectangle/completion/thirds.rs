//! The entries of a rectangle, found by any two of their lines.

use crate::rectangle::Entry;

pub(super) struct Thirds {
    /// The longest side.
    pub(super) side: usize,
    /// For each axis and each pair of lines across it, the line that is in an entry with them.
    lines: [Vec<Option<u8>>; 3],
}

impl Thirds {
    pub(super) fn new(side: usize, entries: &[Entry]) -> Self {
        let lines = [0, 1, 2].map(|_| vec![None; side * side]);
        let mut thirds = Self { side, lines };
        entries.iter().for_each(|&entry| thirds.toggle(entry));
        thirds
    }

    fn place(&self, entry: Entry, axis: usize) -> usize {
        usize::from(entry[(axis + 1) % 3]) * self.side + usize::from(entry[(axis + 2) % 3])
    }

    /// Adds an entry that clashes with none, or removes one that is there.
    pub(super) fn toggle(&mut self, entry: Entry) {
        for axis in 0..3 {
            let place = self.place(entry, axis);
            let third = &mut self.lines[axis][place];
            *third = third.xor(Some(entry[axis]));
        }
    }

    /// The line of `axis` that is in an entry with the other two lines of `pair`.
    pub(super) fn across(&self, axis: usize, pair: Entry) -> Option<u8> {
        self.lines[axis][self.place(pair, axis)]
    }
}
