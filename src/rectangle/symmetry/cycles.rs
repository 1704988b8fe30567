//! The cycles that two parallel lines make. They tell lines and entries apart where degrees cannot.
//!
//! Two rows define a partial permutation of the columns: go to where the second row has the first
//! row's symbol. Likewise on each axis. Nothing here changes if the other two axes are exchanged, so
//! one computation serves all six conjugates. It takes time n³, and its hashes are frozen.

use crate::error::Result;
use crate::kernel::search::{Poll, mix};
use crate::rectangle::Entry;

/// No line has this number.
const NOWHERE: u8 = u8::MAX;

/// A partial map on lines, which takes [`NOWHERE`] to itself.
type Table = [u8; 256];

/// The part of the hash of a pair of lines that says how many lines of another axis meet both.
#[inline(always)]
pub(in crate::rectangle) fn overlap_hash(shared_lines: u32) -> u32 {
    mix(!shared_lines)
}

/// The part of the hash of a pair of lines that a closed cycle adds.
#[inline(always)]
pub(in crate::rectangle) fn cycle_hash(length: u32) -> u32 {
    mix(mix(length))
}

/// The cycles of every pair of lines of one axis.
pub(in crate::rectangle) struct AxisCycles {
    lines: usize,
    /// The number of lines of the next axis.
    width: usize,
    /// For each pair of lines with entries, a hash of its overlaps and the lengths of its cycles.
    pair_hashes: Vec<u32>,
    /// For each line, and each line of the next axis, a hash of the cycles through their entry.
    entry_hashes: Vec<u16>,
}

/// The entries of a line, as a partial map from the next axis to the one after it.
#[derive(Clone)]
struct Line {
    forward: Table,
    back: Table,
    /// Where `forward` is defined: the first `degree` of these.
    domain: Table,
    degree: usize,
}

impl AxisCycles {
    pub(in crate::rectangle) fn new(entries: &[Entry], axis: usize) -> Self {
        let axes = [axis, (axis + 1) % 3, (axis + 2) % 3];
        let extent = |axis: usize| {
            entries
                .iter()
                .map(|entry| usize::from(entry[axis]) + 1)
                .max()
        };
        let [side, width] = [axes[0], axes[1]].map(|axis| extent(axis).unwrap_or(0));
        let empty = Line {
            forward: [NOWHERE; 256],
            back: [NOWHERE; 256],
            domain: [NOWHERE; 256],
            degree: 0,
        };
        let mut lines = vec![empty; side];
        for entry in entries {
            let [line, x, y] = axes.map(|axis| entry[axis]);
            let line = &mut lines[usize::from(line)];
            line.forward[usize::from(x)] = y;
            line.back[usize::from(y)] = x;
            line.domain[line.degree] = x;
            line.degree += 1;
        }

        let mut cycles = Self {
            lines: side,
            width,
            pair_hashes: vec![0; side * side],
            entry_hashes: vec![0; side * width],
        };
        let mut walker = Walker::new();
        for p in (0..side).filter(|&p| lines[p].degree > 0) {
            for q in (0..p).filter(|&q| lines[q].degree > 0) {
                let (hash, has_cycles) = walker.walk(&lines[p], &lines[q]);
                cycles.pair_hashes[p * side + q] = hash;
                cycles.pair_hashes[q * side + p] = hash;
                if has_cycles {
                    cycles.credit_entries([p, q], hash, &mut walker.marks[..width]);
                }
            }
        }
        cycles
    }

    /// Adds the `marks` of a pair of lines to its entries, and sets them to 0.
    fn credit_entries(&mut self, pair: [usize; 2], pair_hash: u32, marks: &mut [u16]) {
        let factor = pair_hash as u16 | 1;
        for line in pair {
            let hashes = &mut self.entry_hashes[line * self.width..][..self.width];
            for (hash, mark) in hashes.iter_mut().zip(&*marks) {
                *hash = hash.wrapping_add(mark.wrapping_mul(factor));
            }
        }
        marks.fill(0);
    }

    /// It is 0 unless the two lines differ and have entries.
    pub(in crate::rectangle) fn pair_hash(&self, [p, q]: [usize; 2]) -> u32 {
        if p.max(q) < self.lines {
            self.pair_hashes[p * self.lines + q]
        } else {
            0
        }
    }
}

/// The buffers for following the cycles of one pair of lines.
struct Walker {
    /// Where the permutation of the pair takes each line. A step that was taken is erased.
    steps: Table,
    trail: Table,
    /// For each line on a closed cycle, a hash of its length, and otherwise 0.
    marks: [u16; 256],
}

impl Walker {
    fn new() -> Self {
        Self {
            steps: [NOWHERE; 256],
            trail: [NOWHERE; 256],
            marks: [0; 256],
        }
    }

    /// Sets the marks of a pair. It returns its hash, and whether it has a closed cycle.
    fn walk(&mut self, p: &Line, q: &Line) -> (u32, bool) {
        let domain = &p.domain[..p.degree];
        let mut overlaps = [0; 2];
        for &x in domain {
            let x = usize::from(x);
            self.steps[x] = q.back[usize::from(p.forward[x])];
            overlaps[0] += u32::from(q.forward[x] != NOWHERE);
            overlaps[1] += u32::from(self.steps[x] != NOWHERE);
        }
        let mut hash = overlap_hash(overlaps[0]).wrapping_add(overlap_hash(overlaps[1]));
        let mut has_cycles = false;
        let mut steps_left = overlaps[1];
        for &start in domain {
            if steps_left == 0 {
                break;
            }
            let mut x = start;
            let mut length = 0u8;
            while self.steps[usize::from(x)] != NOWHERE {
                self.trail[usize::from(length)] = x;
                length += 1;
                x = std::mem::replace(&mut self.steps[usize::from(x)], NOWHERE);
            }
            steps_left -= u32::from(length);
            if length > 0 && x == start {
                let mark = cycle_hash(length.into());
                hash = hash.wrapping_add(mark);
                has_cycles = true;
                for &x in &self.trail[..length.into()] {
                    self.marks[usize::from(x)] = mark as u16;
                }
            }
        }
        (hash, has_cycles)
    }
}

/// The cycles of all three axes.
pub(super) struct Cycles(pub(super) [AxisCycles; 3]);

impl Cycles {
    /// The longest wait between two polls is some 30 ms, for a full square of order 255.
    pub(super) fn new(entries: &[Entry], poll: Poll<'_>) -> Result<Self> {
        let of_axis = |axis| poll().map(|()| AxisCycles::new(entries, axis));
        Ok(Self([of_axis(0)?, of_axis(1)?, of_axis(2)?]))
    }

    pub(super) fn pair_hash(&self, axis: usize, pair: [usize; 2]) -> u32 {
        self.0[axis].pair_hash(pair)
    }

    /// A hash of all cycles through an entry.
    pub(super) fn entry_colour(&self, entry: Entry) -> u32 {
        (0..3).fold(0, |colour: u32, axis| {
            let cycles = &self.0[axis];
            let [line, next] = [axis, (axis + 1) % 3].map(|axis| usize::from(entry[axis]));
            colour.wrapping_add(mix(cycles.entry_hashes[line * cycles.width + next].into()))
        })
    }
}
