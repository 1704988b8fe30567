//! The colours from which the labelling of a rectangle starts. They are frozen.
//!
//! Each treats the other two axes alike, so one set of colours serves all six conjugates.

use super::Entry;
use super::symmetry::AxisCycles;
use crate::kernel::cells_of;
use crate::kernel::search::{Colours, mix};

pub(super) struct Invariants<const L: usize> {
    /// The lines that have entries.
    pub(super) used: [u64; 3],
    pub(super) colours: Colours<3, L>,
}

/// Adds a hash of the colours of each entry to each of its lines.
#[inline(always)]
pub(super) fn spread<const L: usize>(
    entries: &[Entry],
    colours: &Colours<3, L>,
    sums: &mut Colours<3, L>,
) {
    for entry in entries {
        let [i, j, k] = entry.map(|line| usize::from(line) % L);
        let hash = mix(colours[0][i]
            .wrapping_add(colours[1][j])
            .wrapping_add(colours[2][k]));
        sums[0][i] = sums[0][i].wrapping_add(hash);
        sums[1][j] = sums[1][j].wrapping_add(hash);
        sums[2][k] = sums[2][k].wrapping_add(hash);
    }
}

impl<const L: usize> Invariants<L> {
    #[inline(always)]
    pub(super) fn new(entries: &[Entry]) -> Self {
        let (mut invariants, is_stalled) = Self::by_degrees(entries);
        if is_stalled {
            for axis in 0..3 {
                invariants.add_cycles(axis, &AxisCycles::new(entries, axis));
            }
        }
        invariants
    }

    /// The colours without the cycles, and whether those must be added.
    #[inline(always)]
    pub(super) fn by_degrees(entries: &[Entry]) -> (Self, bool) {
        let (mut degrees, mut used) = ([[0u32; L]; 3], [0; 3]);
        for entry in entries {
            for axis in 0..3 {
                degrees[axis][usize::from(entry[axis]) % L] += 1;
                used[axis] |= 1 << entry[axis];
            }
        }
        let mut by_degree = degrees;
        by_degree
            .as_flattened_mut()
            .iter_mut()
            .for_each(|degree| *degree = mix(mix(*degree)));
        let mut colours = by_degree;
        spread(entries, &by_degree, &mut colours);
        let is_stalled = (0..3).any(|axis| stalls(&degrees[axis], &colours[axis]));
        (Self { used, colours }, is_stalled)
    }

    /// Adds to each line of an axis a hash of the cycles that it makes with each other one.
    #[inline(never)]
    pub(super) fn add_cycles(&mut self, axis: usize, cycles: &AxisCycles) {
        let used = self.used[axis];
        let colours = &mut self.colours[axis];
        let before = *colours;
        for p in cells_of(used) {
            for q in cells_of(used & !(1 << p)) {
                let hash = cycles.pair_hash([p, q]);
                colours[p] = colours[p].wrapping_add(mix(hash ^ before[q]));
            }
        }
    }

    /// A number for each axis that does not depend on labels.
    pub(super) fn axis_keys(&self) -> [u32; 3] {
        self.colours.map(|colours| {
            colours
                .iter()
                .fold(0, |sum: u32, &colour| sum.wrapping_add(mix(colour)))
        })
    }
}

/// Whether three lines of three or more entries are alike, as they are in a full square.
#[inline(always)]
fn stalls<const L: usize>(degrees: &[u32; L], colours: &[u32; L]) -> bool {
    let mut alike = [0u32; L];
    for colour in colours {
        (0..L).for_each(|line| alike[line] += u32::from(colours[line] == *colour));
    }
    (0..L).fold(false, |any, line| {
        any | (alike[line] >= 3) & (degrees[line] >= 3)
    })
}
