//! The orbits of entries of one paratopism, as pieces to be packed.
//!
//! An entry is three lines, and so has three pairs of lines. Two entries clash exactly when they share
//! a pair. So a *piece*, which is an orbit of entries, covers some *places*, which are orbits of
//! pairs, and a fixed rectangle is a set of pieces that cover no place twice.

use std::collections::{BTreeMap, BTreeSet};

use super::structure::{Circuits, LinePermutation};
use crate::numbers::orbits;
use crate::sorting;

/// A bit for each place of a puzzle.
pub(super) type Places = u128;

/// Lines in ascending order.
type LineTriple = [usize; 3];
type LinePair = [usize; 2];

pub(super) struct Piece {
    pub(super) places: Places,
    /// The number of its entries.
    pub(super) weight: usize,
}

/// The pieces whose least entry is in one cell. A packing has at most one of them.
pub(super) struct CellStep {
    pub(super) pieces: Vec<Piece>,
    /// The places that the pieces of later steps cover.
    pub(super) later_places: Places,
    /// The symmetries of the puzzle that permute the pieces of later steps.
    pub(super) later_symmetries: Vec<usize>,
}

/// A permutation of the places.
pub(super) struct Symmetry {
    moved: Places,
    images: Vec<u8>,
}

/// Pieces that clash with no others.
pub(super) struct Puzzle {
    pub(super) steps: Vec<CellStep>,
    pub(super) symmetries: Vec<Symmetry>,
}

impl Symmetry {
    pub(super) fn apply(&self, places: Places) -> Places {
        let mut image = places & !self.moved;
        let mut left = places & self.moved;
        while left != 0 {
            image |= 1 << self.images[left.trailing_zeros() as usize];
            left &= left - 1;
        }
        image
    }
}

/// An orbit of entries that does not clash with itself.
struct EntryOrbit {
    /// The least comes first.
    entries: Vec<LineTriple>,
    /// The least pair of each of its places.
    places: BTreeSet<LinePair>,
}

fn image<const N: usize>(map: &LinePermutation, lines: [usize; N]) -> [usize; N] {
    let mut images = lines.map(|line| map[line]);
    images.sort_unstable();
    images
}

fn pairs([row, column, symbol]: LineTriple) -> [LinePair; 3] {
    [[row, column], [row, symbol], [column, symbol]]
}

/// The pair that names the place of `pair`.
fn least_in_orbit(member: &LinePermutation, pair: LinePair) -> LinePair {
    let mut least = pair;
    let mut other = image(member, pair);
    while other != pair {
        least = least.min(other);
        other = image(member, other);
    }
    least
}

/// The puzzles of a structure, without its plain rectangle. There are none if one of them has more
/// places than [`Places`] has bits.
pub(super) fn puzzles(structure: &Circuits) -> Option<Vec<Puzzle>> {
    let member = structure.member();
    let symmetries = structure.symmetries();
    let groups = connected_groups(sound_orbits(structure, &member));
    let puzzle = |group: Vec<EntryOrbit>| Puzzle::new(&group, &member, &symmetries);
    groups.into_iter().map(puzzle).collect()
}

fn sound_orbits(structure: &Circuits, member: &LinePermutation) -> Vec<EntryOrbit> {
    let [rows, columns, symbols] = structure.sides();
    let mut all_entries = Vec::new();
    for row in 0..rows {
        for column in rows..rows + columns {
            all_entries.extend((0..symbols).map(|symbol| [row, column, rows + columns + symbol]));
        }
    }
    let has_plain_part = structure.plain_sides().is_some();
    let mut sound = Vec::new();
    for mut entries in orbits(all_entries, |entry| image(member, entry)) {
        let own_pairs: BTreeSet<_> = sorting::inserted(entries.iter().copied().flat_map(pairs));
        let clashes = own_pairs.len() < 3 * entries.len();
        let is_plain = has_plain_part && entries.len() == 1;
        if !clashes && !is_plain {
            sorting::by(&mut entries, Ord::cmp);
            let places = pairs(entries[0]).map(|pair| least_in_orbit(member, pair));
            sound.push(EntryOrbit {
                entries,
                places: sorting::inserted(places),
            });
        }
    }
    sound
}

/// Divides the orbits so that no two groups share a place. Each group is in order of least entry.
fn connected_groups(orbits: Vec<EntryOrbit>) -> Vec<Vec<EntryOrbit>> {
    let mut groups: Vec<(BTreeSet<LinePair>, Vec<EntryOrbit>)> = Vec::new();
    for orbit in orbits {
        let own_places = orbit.places.clone();
        let mut places = own_places.clone();
        let mut members = vec![orbit];
        let touched = groups.extract_if(.., |(others, _)| !others.is_disjoint(&own_places));
        for (mut more_places, mut more_members) in touched {
            places.append(&mut more_places);
            members.append(&mut more_members);
        }
        groups.push((places, members));
    }
    let in_order = |(_, mut members): (_, Vec<EntryOrbit>)| {
        sorting::by_key(&mut members, |orbit| orbit.entries[0]);
        members
    };
    groups.into_iter().map(in_order).collect()
}

impl Puzzle {
    fn new(
        orbits: &[EntryOrbit],
        member: &LinePermutation,
        line_symmetries: &[LinePermutation],
    ) -> Option<Self> {
        let names: BTreeSet<LinePair> =
            sorting::inserted(orbits.iter().flat_map(|orbit| orbit.places.clone()));
        if names.len() > Places::BITS as usize {
            return None;
        }
        let bits: BTreeMap<LinePair, u8> = sorting::inserted(names.into_iter().zip(0..));
        let piece = |orbit: &EntryOrbit| Piece {
            places: orbit.places.iter().map(|name| 1 << bits[name]).sum(),
            weight: orbit.entries.len(),
        };

        let mut steps = Vec::new();
        let mut step_of = BTreeMap::new();
        for in_one_cell in orbits.chunk_by(|a, b| a.entries[0][..2] == b.entries[0][..2]) {
            for &entry in in_one_cell.iter().flat_map(|orbit| &orbit.entries) {
                step_of.insert(entry, steps.len());
            }
            steps.push(CellStep {
                pieces: in_one_cell.iter().map(piece).collect(),
                later_places: 0,
                later_symmetries: Vec::new(),
            });
        }
        let mut later_places = 0;
        for step in steps.iter_mut().rev() {
            step.later_places = later_places;
            for piece in &step.pieces {
                later_places |= piece.places;
            }
        }

        let mut puzzle = Self {
            steps,
            symmetries: Vec::new(),
        };
        for lines in line_symmetries {
            let step_and_image = |orbit: &EntryOrbit| {
                let entry = orbit.entries[0];
                Some((step_of[&entry], *step_of.get(&image(lines, entry))?))
            };
            // A symmetry that takes these pieces to those of another puzzle is of no use.
            let Some(moves) = orbits
                .iter()
                .map(step_and_image)
                .collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            let image_bit = |&name: &LinePair| bits[&least_in_orbit(member, image(lines, name))];
            puzzle.add_symmetry(bits.keys().map(image_bit).collect(), &moves);
        }
        Some(puzzle)
    }

    /// `moves` has the step of each piece, and the step of its image.
    fn add_symmetry(&mut self, images: Vec<u8>, moves: &[(usize, usize)]) {
        let mut moved: Places = 0;
        for (place, &image) in images.iter().enumerate() {
            if place != usize::from(image) {
                moved |= 1 << place;
            }
        }
        for (now, step) in self.steps.iter_mut().enumerate() {
            let keeps_later_pieces = moves.iter().all(|&(from, to)| (from > now) == (to > now));
            if keeps_later_pieces && moved & step.later_places != 0 {
                step.later_symmetries.push(self.symmetries.len());
            }
        }
        self.symmetries.push(Symmetry { moved, images });
    }
}
