//! A completion as an exact cover: a choice of entries in which no pair of lines lies twice, and
//! every required pair lies once.

use super::Verdict;
use super::candidates::Candidates;
use crate::rectangle::Entry;

/// With more possible entries than this, a cover would take too much memory, and a rectangle is
/// so loose that it seldom needs one.
pub(super) const MAX_CHOICES: usize = 200_000;

/// The axis across which a pair of lines is a cell.
pub(super) const CELL_AXIS: usize = 2;

#[derive(Default)]
pub(super) struct Cover {
    /// The given entries, and those that have no rival.
    pub(super) settled: Vec<Entry>,
    /// The entries that are in doubt. They are the choices, and are known by their positions here.
    pub(super) choices: Vec<Entry>,
    /// For each choice, the numbers of its three pairs, by the axis that each lies across.
    pub(super) pairs_of: Vec<[u32; 3]>,
    pub(super) pairs: Vec<Pair>,
}

pub(super) struct Pair {
    pub(super) axis: usize,
    pub(super) is_required: bool,
    pub(super) choices: Vec<u32>,
}

impl Pair {
    /// The weight with which the pair starts out as left out of the cover: 1, or 0 if it is required.
    pub(super) fn share_unused(&self) -> f64 {
        if self.is_required { 0.0 } else { 1.0 }
    }
}

impl Cover {
    /// `candidates` must be as narrow as they get, so that the one entry of a cell has no rival on
    /// its other pairs either. There is no cover if the choices exceed [`MAX_CHOICES`].
    pub(super) fn new(candidates: &Candidates<'_>) -> Option<Self> {
        let mut cover = Self {
            settled: candidates.given.entry_list(),
            ..Self::default()
        };
        for entries in candidates.cells() {
            match entries[..] {
                [only] => cover.settled.push(only),
                _ => cover.choices.extend(entries),
            }
            if cover.choices.len() > MAX_CHOICES {
                return None;
            }
        }

        cover.pairs_of = vec![[0; 3]; cover.choices.len()];
        let longest = usize::from(candidates.given.sides[2]);
        for axis in 0..3 {
            let mut numbers = vec![None; longest * longest];
            for (choice, &entry) in cover.choices.iter().enumerate() {
                let number = *numbers[candidates.position(entry, axis)].get_or_insert_with(|| {
                    let is_required = candidates.is_required(axis);
                    cover.pairs.push(Pair {
                        axis,
                        is_required,
                        choices: Vec::new(),
                    });
                    cover.pairs.len() - 1
                });
                cover.pairs[number].choices.push(choice as u32);
                cover.pairs_of[choice][axis] = number as u32;
            }
        }
        Some(cover)
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &Pair> {
        self.pairs.iter().filter(|pair| pair.axis == CELL_AXIS)
    }

    /// The completion that makes these choices.
    pub(super) fn verdict(&self, chosen: &[u32]) -> Verdict {
        let mut entries = self.settled.clone();
        entries.extend(chosen.iter().map(|&choice| self.choices[choice as usize]));
        Verdict::Completed(entries)
    }
}
