//! A part of a paratopism that rotates the three axes, by packing its orbits of entries.
//!
//! The rotation identifies the three kinds of pairs of lines, so two orbits clash exactly when they
//! share a cell. The packing passes over the cells, and its state is the set of later ones in use.

use rug::Integer;
use rustc_hash::FxHashMap;

use super::structure::Part;
use crate::error::{Error, Result};
use crate::job::Run;
use crate::kernel::cells_of;
use crate::numbers::{orbits, zeros};

/// Fixed points are interchangeable, which lets their part go up to order 8.
const MAX_FIXED_CELLS: usize = 64;
const MAX_ORBITS: usize = 32;

/// The packings that reach a state, by their number of orbits of cells.
type Ways = Vec<(u32, u128)>;

pub(super) struct OnePart {
    /// The size of each orbit of cells.
    unit: usize,
    max_orbits: u32,
    /// A cell of each orbit, in order of the lesser of its lines.
    cells: Vec<[u8; 2]>,
    /// Each orbit of entries as its set of orbits of cells, under the first of those.
    pieces: Vec<Vec<u64>>,
}

impl OnePart {
    pub(super) fn new(part: &Part, max_weight: usize) -> Result<Self> {
        let (map, [side, ..]) = (part.structure.map(), part.sides());
        let pairs = (0..side).flat_map(|i| (i..side).flat_map(move |j| [[i, j], [j, i]]));
        let mut cell_orbits = orbits(pairs, |cell: [u8; 2]| {
            cell.map(|line| map.images[2][usize::from(line)])
        });
        cell_orbits.retain(|orbit| part.holds(orbit.len()));
        let most = if part.class == 1 {
            MAX_FIXED_CELLS
        } else {
            MAX_ORBITS
        };
        if cell_orbits.len() > most {
            return Err(Error::limit(format!(
                "a parastrophe of order 3 leaves {} orbits of {} cells, and the limit is {most}: \
                 ask for smaller sides",
                cell_orbits.len(),
                part.class
            )));
        }
        let place: FxHashMap<_, _> = (0..)
            .zip(&cell_orbits)
            .flat_map(|(place, orbit)| orbit.iter().map(move |&cell| (cell, place)))
            .collect();
        let cells: Vec<_> = cell_orbits.iter().map(|orbit| orbit[0]).collect();
        let entries = cells
            .iter()
            .flat_map(|&[i, j]| (0..side).map(move |k| [i, j, k]));
        let mut pieces = vec![Vec::new(); cells.len()];
        for orbit in orbits(entries, |entry| map.apply(entry)) {
            let piece = orbit.iter().try_fold(0u64, |set, &[i, j, _]| {
                Some(set | 1u64.checked_shl(*place.get(&[i, j])?)?)
            });
            // An orbit with more entries than cells clashes with itself.
            if let Some(piece) =
                piece.filter(|piece| piece.count_ones() as usize * part.class == orbit.len())
            {
                pieces[piece.trailing_zeros() as usize].push(piece);
            }
        }
        let max_orbits = (max_weight / part.class).min(cells.len()) as u32;
        Ok(Self {
            unit: part.class,
            max_orbits,
            cells,
            pieces,
        })
    }

    /// Its CPU seconds and its bytes.
    pub(super) fn cost(&self) -> (f64, f64) {
        let states = 2f64.powf(self.cells.len() as f64 * if self.unit == 1 { 0.3 } else { 0.7 });
        (
            states * if self.unit == 1 { 1e-4 } else { 3e-6 },
            states * 300.0,
        )
    }

    /// The rectangles of each weight from 0. The list may stop at the last one.
    pub(super) fn count(&self, run: &Run) -> Result<Vec<Integer>> {
        let mut states = FxHashMap::from_iter([(0u64, vec![(0, 1)])]);
        let lesser = |cell: &[u8; 2]| cell[0].min(cell[1]);
        let mut start = 0;
        for step in self
            .cells
            .chunk_by(|a, b| self.unit == 1 && lesser(a) == lesser(b))
        {
            let (end, mut next) = (start + step.len(), FxHashMap::<u64, Ways>::default());
            for (before, ways) in states {
                run.check_cancelled()?;
                let mut pending = vec![(start, before)];
                while let Some((first, used)) = pending.pop() {
                    let added = (used ^ before).count_ones();
                    if ways.iter().all(|way| way.0 + added > self.max_orbits) {
                        continue;
                    }
                    let later = used.checked_shr(end as u32).map_or(0, |later| later << end);
                    self.add(
                        next.entry(self.relabelled(later, end)).or_default(),
                        &ways,
                        added,
                    )?;
                    for cell in (first..end).filter(|cell| used >> cell & 1 == 0) {
                        let free = self.pieces[cell].iter().filter(|&piece| piece & used == 0);
                        pending.extend(free.map(|piece| (cell + 1, used | piece)));
                    }
                }
            }
            (states, start) = (next, end);
        }
        let mut counts = zeros(self.max_orbits as usize * self.unit + 1);
        for (orbits, ways) in states.into_values().flatten() {
            counts[orbits as usize * self.unit] += ways;
        }
        Ok(counts)
    }

    fn add(&self, sums: &mut Ways, ways: &Ways, added: u32) -> Result<()> {
        for &(orbits, more) in ways.iter().filter(|way| way.0 + added <= self.max_orbits) {
            match sums.iter_mut().find(|sum| sum.0 == orbits + added) {
                Some((_, sum)) => {
                    *sum = sum
                        .checked_add(more)
                        .ok_or_else(|| Error::internal("a packing count overflowed"))?
                }
                None => sums.push((orbits + added, more)),
            }
        }
        Ok(())
    }

    /// Sorts the fixed points that are left by their surroundings, so that equivalent states usually
    /// meet. Any order is correct.
    fn relabelled(&self, used: u64, first_cell: usize) -> u64 {
        let Some(&[first, _]) = self.cells.get(first_cell).filter(|_| self.unit == 1) else {
            return used;
        };
        let (side, first) = (self.cells.len().isqrt(), usize::from(first));
        let arcs = || cells_of(used).map(|cell| self.cells[cell].map(usize::from));
        let mut keys = [1u64; 8];
        for _ in 0..3 {
            let before = keys.map(|key| key.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(23));
            for [i, j] in arcs() {
                keys[i] = keys[i].wrapping_add(before[j] >> u32::from(i == j));
                keys[j] = keys[j].wrapping_add(before[i].rotate_left(9));
            }
        }
        let rank = |point: usize| {
            first
                + (first..side)
                    .filter(|&other| (keys[other], other) < (keys[point], point))
                    .count()
        };
        let ranks: [usize; 8] = std::array::from_fn(rank);
        arcs().fold(0, |image, arc| {
            let [i, j] = arc.map(|point| ranks[point]);
            let (lesser, gap) = (i.min(j), i.abs_diff(j));
            image | 1 << (lesser * (2 * side - lesser) + 2 * gap - usize::from(i < j))
        })
    }
}

pub(super) struct Packer(Vec<Part>, Vec<OnePart>, usize);
impl Packer {
    pub(super) fn new(part: Part, max_weight: usize) -> Result<Self> {
        let parts = vec![part];
        let each = parts
            .iter()
            .map(|part| OnePart::new(part, max_weight))
            .collect::<Result<_>>()?;
        Ok(Self(parts, each, max_weight))
    }
}
impl super::pass::Pass for Packer {
    fn parts(&self) -> &[Part] {
        &self.0
    }
    fn cost(&self, _: usize) -> crate::job::Cost {
        self.1.iter().fold(Default::default(), |cost, one| {
            cost.then(crate::job::Cost::new(one.cost().0, one.cost().1))
        })
    }
    fn outline(&self) -> crate::job::engine::Outline {
        crate::job::engine::Outline {
            name: super::pass::name(&self.0, self.2),
            stage: super::pass::STAGE,
            length: self.0.len() * (self.2 + 1),
            cpu_seconds: self.cost(1).cpu_seconds(),
            ..Default::default()
        }
    }
    fn units(&self, _: &Run, _: Option<u32>) -> Result<Box<dyn crate::job::engine::Units + '_>> {
        Ok(crate::job::engine::plain_units(
            self.0.len() as u64,
            self.0.len() * (self.2 + 1),
            |run, unit, totals| {
                for (total, count) in totals[unit as usize * (self.2 + 1)..]
                    .iter_mut()
                    .zip(self.1[unit as usize].count(run)?)
                {
                    *total += count;
                }
                Ok(())
            },
        ))
    }
    fn polynomials(&self, totals: &[Integer]) -> Result<Vec<Vec<Integer>>> {
        Ok(totals.chunks(self.2 + 1).map(<[_]>::to_vec).collect())
    }
}
