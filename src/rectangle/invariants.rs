//! The colours from which the labelling of a rectangle starts. They are frozen.
//!
//! Each treats the other two axes alike, so one set of colours serves all six conjugates.

use super::Entry;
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
        if (0..3).any(|axis| stalls(&degrees[axis], &colours[axis])) {
            (0..3).for_each(|axis| {
                add_cycle_structures(entries, axis, used[axis], &mut colours[axis])
            });
        }
        Self { used, colours }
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

/// Two rows define a partial permutation of the columns: go to where the second row has the first
/// row's symbol. Its cycle lengths tell lines apart where degrees cannot. Likewise on each axis.
#[inline(never)]
fn add_cycle_structures<const L: usize>(
    entries: &[Entry],
    axis: usize,
    used: u64,
    colours: &mut [u32; L],
) {
    let (mut forward, mut back, mut masks) = ([[0u8; L]; L], [[0u8; L]; L], [[0u64; 2]; L]);
    for entry in entries {
        let [line, x, y] = [0, 1, 2].map(|t| usize::from(entry[(axis + t) % 3]) % L);
        (forward[line][x], back[line][y]) = (y as u8, x as u8);
        masks[line] = [masks[line][0] | 1 << x, masks[line][1] | 1 << y];
    }
    let before = *colours;
    for p in cells_of(used) {
        for q in cells_of(used & ((1 << p) - 1)) {
            let shared = [0, 1].map(|t| masks[p][t] & masks[q][t]);
            let mut hash = mix(!shared[0].count_ones()).wrapping_add(mix(!shared[1].count_ones()));
            let mut unseen = shared[0];
            while unseen != 0 {
                let start = unseen.trailing_zeros() as usize;
                let (mut x, mut length) = (start, 0);
                while unseen >> x & 1 == 1 {
                    unseen &= !(1 << x);
                    let y = usize::from(forward[p][x % L]) % L;
                    if shared[1] >> y & 1 == 0 {
                        length = 0;
                        break;
                    }
                    (x, length) = (back[q][y].into(), length + 1);
                }
                if x == start && length > 0 {
                    hash = hash.wrapping_add(mix(mix(length)));
                }
            }
            colours[p] = colours[p].wrapping_add(mix(hash ^ before[q]));
            colours[q] = colours[q].wrapping_add(mix(hash ^ before[p]));
        }
    }
}
