//! Canonical augmentation: one rectangle from each class, in memory that does not grow with their
//! number.
//!
//! A rectangle's parent lacks the entry whose lines hold the most entries, with ties broken by the
//! canonical labelling. A new line is always the first empty one. Checkpoints and shards count the
//! units of [`units`], so their order is frozen.

use super::Problem;
use crate::kernel::cells_of;
use crate::kernel::search::orbit_of;
use crate::rectangle::label::{Action, label, with_lines};
use crate::rectangle::{Entry, Map};

/// The tree is cut at the first weight with this many classes.
const MIN_UNITS: usize = 4000;

/// A class, alone or with its descendants.
#[derive(Clone)]
pub(super) struct Unit {
    pub(super) entries: Vec<Entry>,
    pub(super) has_descendants: bool,
}

/// A walk down the tree of classes.
pub(super) trait Walk: Send {
    fn start(&mut self, unit: &Unit);

    /// The next class, and the number of parastrophes that occur among its symmetries.
    fn next_class(&mut self) -> Option<(&[Entry], u8)>;
}

/// A walk for a problem whose needed sides are at most 64.
pub(super) fn walk(problem: Problem) -> Box<dyn Walk> {
    let shape = problem.needed_shape();
    with_lines!(shape.sorted()[2], L => Box::new(Walker::<L> {
        sides: shape.sides().map(|side| side as usize),
        action: problem.action(),
        max_weight: problem.max_weight as usize,
        last_weight: 0,
        entries: Vec::new(),
        pending: Vec::new(),
    }))
}

/// Parts of the tree that hold each class once, lightest first.
pub(super) fn units(problem: Problem) -> Vec<Unit> {
    let (mut units, mut level) = (Vec::new(), vec![Vec::new()]);
    let unit = |has_descendants| {
        move |entries| Unit {
            entries,
            has_descendants,
        }
    };
    for weight in 1..=problem.max_weight {
        if level.len() >= MIN_UNITS {
            break;
        }
        let (mut walk, mut next) = (
            walk(Problem {
                max_weight: weight,
                ..problem
            }),
            Vec::new(),
        );
        for parent in &level {
            walk.start(&unit(true)(parent.clone()));
            walk.next_class();
            while let Some((child, _)) = walk.next_class() {
                next.push(child.to_vec());
            }
        }
        units.extend(
            std::mem::replace(&mut level, next)
                .into_iter()
                .map(unit(false)),
        );
    }
    units.extend(level.into_iter().map(unit(true)));
    units
}

struct Node<const L: usize> {
    weight: usize,
    last_entry: Option<Entry>,
    generators: Vec<Map<L>>,
    conjugates: u8,
}

struct Walker<const L: usize> {
    sides: [usize; 3],
    action: Action,
    max_weight: usize,
    /// Where the current unit ends.
    last_weight: usize,
    entries: Vec<Entry>,
    pending: Vec<Node<L>>,
}

impl<const L: usize> Walk for Walker<L> {
    fn start(&mut self, unit: &Unit) {
        let (weight, labelled) = (unit.entries.len(), label::<L>(&unit.entries, self.action));
        self.entries.clone_from(&unit.entries);
        self.last_weight = if unit.has_descendants {
            self.max_weight
        } else {
            weight
        };
        self.pending = vec![Node {
            weight,
            last_entry: None,
            generators: labelled.generators,
            conjugates: labelled.conjugates,
        }];
    }

    fn next_class(&mut self) -> Option<(&[Entry], u8)> {
        let node = self.pending.pop()?;
        if let Some(entry) = node.last_entry {
            self.entries.truncate(node.weight - 1);
            self.entries.push(entry);
        }
        if node.weight < self.last_weight {
            self.push_children(&node.generators);
        }
        Some((&self.entries, node.conjugates))
    }
}

impl<const L: usize> Walker<L> {
    fn push_children(&mut self, generators: &[Map<L>]) {
        let mut degrees = [[0u8; L]; 3];
        let (mut row_cells, mut row_symbols, mut column_symbols) =
            ([0u64; L], [0u64; L], [0u64; L]);
        let mut used = [0; 3];
        for entry in &self.entries {
            let [i, j, k] = entry.map(|line| usize::from(line) % L);
            for (axis, line) in [i, j, k].into_iter().enumerate() {
                degrees[axis][line] += 1;
                used[axis] = used[axis].max(line + 1);
            }
            row_cells[i] |= 1 << j;
            row_symbols[i] |= 1 << k;
            column_symbols[j] |= 1 << k;
        }
        let score = |entry: Entry| {
            (0..3)
                .map(|axis| degrees[axis][usize::from(entry[axis]) % L])
                .sum::<u8>()
        };
        let top = self
            .entries
            .iter()
            .map(|&entry| score(entry))
            .max()
            .unwrap_or(0);

        // Under isomorphism the axes share their points, so a new row is also a column and a symbol.
        let (sides, is_shared) = (self.sides, self.action == Action::Isomorphisms);
        let all_used = used[0].max(used[1]).max(used[2]);
        let lines = |axis: usize, just_used: usize| {
            let known = if is_shared {
                all_used.max(just_used)
            } else {
                used[axis]
            };
            u64::MAX >> (64 - sides[axis].min(known + 1))
        };
        for i in cells_of(lines(0, 0)) {
            for j in cells_of(lines(1, i + 1) & !row_cells[i]) {
                for k in cells_of(lines(2, i.max(j) + 1) & !row_symbols[i] & !column_symbols[j]) {
                    let entry = [i as u8, j as u8, k as u8];
                    let own = score(entry) + 3;
                    // A new entry shares at most one line with an old one.
                    let rival = |other: Entry| {
                        score(other) + u8::from((0..3).any(|t| other[t] == entry[t]))
                    };
                    if own < top
                        || (own == top && self.entries.iter().any(|&other| rival(other) > own))
                    {
                        continue;
                    }
                    if generators.is_empty()
                        || orbit_of(entry, generators, Map::apply)
                            .iter()
                            .all(|&other| other >= entry)
                    {
                        self.try_child(entry, |other| rival(other) == own);
                    }
                }
            }
        }
    }

    fn try_child(&mut self, entry: Entry, ties: impl Fn(Entry) -> bool) {
        let weight = self.entries.len() + 1;
        self.entries.push(entry);
        let labelled = label::<L>(&self.entries, self.action);
        self.entries.pop();
        let rivals = self.entries.iter().copied().filter(|&other| ties(other));
        let canonical = rivals
            .chain([entry])
            .min_by_key(|&other| labelled.map.apply(other))
            .unwrap_or(entry);
        let generators = labelled.generators;
        if canonical == entry
            || (!generators.is_empty()
                && orbit_of(entry, &generators, Map::apply).contains(&canonical))
        {
            self.pending.push(Node {
                weight,
                last_entry: Some(entry),
                generators,
                conjugates: labelled.conjugates,
            });
        }
    }
}
