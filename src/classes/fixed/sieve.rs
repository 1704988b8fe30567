//! A part of a paratopism that keeps the symbol axis, by a sieve on its orbits of cells.
//!
//! ```text
//! Δ_m = Σ_A [t^m] Π_c R_{A,c}(t) · [u^(m−|A|)] Π_{O ∉ A} (1 − u^|O|)
//! ```
//!
//! A runs over the unions of orbits O of cells, and c over the cycles of symbols. R_{A,c} counts, by
//! weight, the ways to place the symbols of c inside A. One A stands for its class under a subgroup
//! of the centraliser, so time is about 2^(orbits) over the order of that group.

use rug::Integer;
use rustc_hash::{FxHashMap, FxHashSet};

use super::structure::{Part, Structure};
use crate::error::{Error, Result};
use crate::job::Run;
use crate::kernel::cells_of;
use crate::kernel::search::identity;
use crate::numbers::{CycleType, Packing, cycles, gcd, orbits, series_product, zeros};
use crate::rectangle::{Entry, MAX_SIDE, Map};

/// A set of orbits is a word.
const MAX_ORBITS: usize = 64;

/// Past this, comparing with every image costs more than it saves.
const MAX_GROUP: f64 = 50_000.0;

/// The cycles of symbols of one length.
struct Symbols {
    cycles: usize,
    /// For each orbit of cells, each way to fill it: the rows and columns that one symbol takes.
    fillings: Vec<Vec<u128>>,
}

/// Weights are in multiples of `unit`.
pub(super) struct OnePart {
    unit: usize,
    max_weight: usize,
    sizes: Vec<usize>,
    symbols: Vec<Symbols>,
    /// Permutations of the orbits.
    generators: Vec<Vec<u8>>,
}

/// A set of orbits, its weight, and the ways to fill exactly those with one cycle of symbols.
type Placement = (u64, usize, u64);

impl OnePart {
    pub(super) fn new(part: &Part, max_weight: usize) -> Result<Self> {
        let (map, [rows, columns, _]) = (part.structure.map(), part.sides());
        let next_cell = |[i, j]: [u8; 2]| {
            let [i, j, _] = map.apply([i, j, 0]);
            [i, j]
        };
        let mut cells = orbits(
            (0..rows).flat_map(|i| (0..columns).map(move |j| [i, j])),
            next_cell,
        );
        cells.retain(|orbit| part.holds(orbit.len()) && orbit.len() <= max_weight);

        let (mut kinds, mut first) = (Vec::new(), 0);
        for (length, cycles) in part.structure.types()[2].multiplicities() {
            kinds.push((first as u8..(first + length) as u8, cycles));
            first += length * cycles;
        }
        cells.retain(|orbit| {
            kinds
                .iter()
                .any(|(cycle, _)| !fillings(&map, orbit, cycle).is_empty())
        });
        if cells.len() > MAX_ORBITS {
            return Err(Error::limit(format!(
                "one cycle structure has {} orbits of cells, and the limit is {MAX_ORBITS}: \
                 ask for smaller sides",
                cells.len()
            )));
        }
        let symbols = kinds.into_iter().map(|(cycle, cycles)| Symbols {
            cycles,
            fillings: cells
                .iter()
                .map(|orbit| fillings(&map, orbit, &cycle))
                .collect(),
        });
        let on_orbits = |[a, b]: [[u8; MAX_SIDE]; 2]| {
            let image = |[i, j]: [u8; 2]| [a[usize::from(i)], b[usize::from(j)]];
            let place = |orbit: &Vec<_>| {
                cells
                    .iter()
                    .position(|other| other.contains(&image(orbit[0])))
            };
            cells
                .iter()
                .map(|orbit| Some(place(orbit)? as u8))
                .collect::<Option<Vec<_>>>()
        };
        let generators: Option<_> = centraliser(&part.structure)
            .into_iter()
            .map(on_orbits)
            .collect();
        let unit = cells.iter().map(Vec::len).reduce(gcd).unwrap_or(1);
        Ok(Self {
            unit,
            max_weight: max_weight.min(cells.iter().map(Vec::len).sum()) / unit,
            sizes: cells.iter().map(|orbit| orbit.len() / unit).collect(),
            symbols: symbols.collect(),
            generators: generators
                .ok_or_else(|| Error::internal("a symmetry left the orbits of cells"))?,
        })
    }

    /// The number of sets of orbits within the weight.
    fn sets(&self) -> f64 {
        let mut by_weight = vec![1.0; self.max_weight + 1];
        for &size in &self.sizes {
            (size..=self.max_weight)
                .rev()
                .for_each(|weight| by_weight[weight] += by_weight[weight - size]);
        }
        by_weight[self.max_weight]
    }

    /// Its CPU seconds and its bytes.
    pub(super) fn cost(&self) -> (f64, f64) {
        let sets = self.sets();
        let order = if sets > 1e9 {
            self.group().len() as f64
        } else {
            sets.cbrt()
        };
        let placements: f64 = self
            .symbols
            .iter()
            .map(|symbols| self.estimate_placements(symbols))
            .sum();
        let distinct = placements.min(sets);
        let seconds = placements * 2e-8 + sets / order * (order + distinct / 16.0 + 3000.0) * 1e-9;
        (
            seconds,
            distinct * 64.0 + order * 16.0 * self.sizes.len() as f64,
        )
    }

    /// Knuth's estimate, from random sequences of fillings.
    fn estimate_placements(&self, symbols: &Symbols) -> f64 {
        const PATHS: u32 = 8;
        let (mut random, mut total) = (fastrand::Rng::with_seed(0), 0.0);
        for _ in 0..PATHS {
            let all = symbols.fillings.iter().enumerate();
            let mut open: Vec<_> = all
                .flat_map(|(orbit, ways)| ways.iter().map(move |&lines| (orbit, lines)))
                .collect();
            let (mut sets, mut steps, mut room) = (1.0, 0.0, self.max_weight);
            while let Some(&(orbit, lines)) = random.choice(&open) {
                steps += 1.0;
                sets *= open.len() as f64 / steps;
                total += sets;
                room -= self.sizes[orbit];
                open.retain(|&(other, taken)| {
                    other != orbit && taken & lines == 0 && self.sizes[other] <= room
                });
            }
        }
        total / f64::from(PATHS)
    }

    /// The elements of a subgroup that is worth its cost.
    fn group(&self) -> Vec<Vec<u8>> {
        let most = self.sets().sqrt().min(MAX_GROUP) as usize;
        let (mut elements, mut chosen) = (
            vec![(0..self.sizes.len() as u8).collect::<Vec<_>>()],
            Vec::new(),
        );
        let after = |first: &[u8], then: &[u8]| {
            first
                .iter()
                .map(|&orbit| then[usize::from(orbit)])
                .collect::<Vec<_>>()
        };
        let mut known: FxHashSet<_> = elements.iter().cloned().collect();
        for generator in &self.generators {
            chosen.push(generator);
            // The larger group is a union of cosets of the old one, each led by its first element.
            let (old, mut leader) = (elements.len(), 0);
            while leader < elements.len() && elements.len() <= most {
                for step in &chosen {
                    let next = after(&elements[leader], step);
                    if !known.contains(&next) && elements.len() <= most {
                        let coset: Vec<_> = elements[..old]
                            .iter()
                            .map(|element| after(element, &next))
                            .collect();
                        known.extend(coset.iter().cloned());
                        elements.extend(coset);
                    }
                }
                leader += old;
            }
            if elements.len() > most.max(old) {
                elements
                    .drain(old..)
                    .for_each(|element| _ = known.remove(&element));
                chosen.pop();
            }
        }
        elements
    }

    /// The placements of one cycle, by their lowest orbit.
    fn placements(&self, run: &Run, symbols: &Symbols) -> Result<Vec<Vec<Placement>>> {
        let (mut ways, mut pending) = (FxHashMap::<_, u64>::default(), vec![(0u64, 0u128, 0)]);
        while let Some((set, lines, weight)) = pending.pop() {
            run.check_cancelled()?;
            *ways.entry((set, weight)).or_default() += 1;
            for orbit in self.next_orbits(set, weight) {
                let free = symbols.fillings[orbit]
                    .iter()
                    .filter(|&&taken| taken & lines == 0);
                pending.extend(
                    free.map(|taken| (set | 1 << orbit, lines | taken, weight + self.sizes[orbit])),
                );
            }
        }
        let mut by_lowest = vec![Vec::new(); MAX_ORBITS + 1];
        for ((set, weight), ways) in ways {
            by_lowest[set.trailing_zeros() as usize].push((set, weight, ways));
        }
        Ok(by_lowest)
    }

    /// The orbits below those of `set` that it has room for.
    fn next_orbits(&self, set: u64, weight: usize) -> impl Iterator<Item = usize> {
        let below = self.sizes.len().min(set.trailing_zeros() as usize);
        (0..below).filter(move |&orbit| weight + self.sizes[orbit] <= self.max_weight)
    }

    /// The rectangles of each weight from 0. The list may stop at the last one.
    pub(super) fn count(&self, run: &Run) -> Result<Vec<Integer>> {
        let placements: Vec<_> = self
            .symbols
            .iter()
            .map(|symbols| self.placements(run, symbols))
            .collect::<Result<_>>()?;
        let (mut bound, mut rooks, mut starts) =
            (Integer::from(1) << self.sizes.len(), Vec::new(), vec![0]);
        for (symbols, placements) in self.symbols.iter().zip(&placements) {
            let all = placements.iter().flatten();
            bound *= rug::ops::Pow::pow(
                Integer::from(all.clone().map(|p| p.2).sum::<u64>()),
                symbols.cycles as u32,
            );
            rooks.push(1);
            rooks.extend(std::iter::repeat_n(0, all.map(|p| p.1).max().unwrap_or(0)));
            starts.push(rooks.len());
        }
        let group = self.group();
        let mut search = Search {
            sieve: self,
            run,
            placements,
            starts,
            images: (0..self.sizes.len())
                .map(|orbit| group.iter().map(|map| 1 << map[orbit]).collect())
                .collect(),
            packing: Packing::new(self.max_weight + 1, &bound),
            census: FxHashMap::default(),
            sums: FxHashMap::default(),
        };
        search.visit(0, 0, &vec![0; group.len()], rooks)?;
        search.multiply_out();

        let mut counts = zeros(self.max_weight * self.unit + 1);
        for (&inside, sum) in &search.sums {
            let mut sieved = zeros(self.max_weight + 1);
            sieved[cells_of(inside)
                .map(|orbit| self.sizes[orbit])
                .sum::<usize>()] += 1;
            for (_, &size) in self
                .sizes
                .iter()
                .enumerate()
                .filter(|(orbit, _)| inside >> orbit & 1 == 0)
            {
                let mut factor = zeros(size + 1);
                (factor[0], factor[size]) = (1.into(), (-1).into());
                sieved = series_product(&sieved, &factor);
            }
            for (weight, coefficient) in sieved.into_iter().enumerate() {
                counts[weight * self.unit] += coefficient * search.packing.term(sum, weight);
            }
        }
        Ok(counts)
    }

    /// The one set that stands for all those with the same sizes of orbits.
    fn by_sizes(&self, set: u64) -> u64 {
        cells_of(set).fold(0, |taken, orbit| {
            let first = (0..self.sizes.len())
                .find(|&other| taken >> other & 1 == 0 && self.sizes[other] == self.sizes[orbit]);
            taken | 1 << first.unwrap_or(orbit)
        })
    }
}

/// The ways to fill an orbit of cells with the symbols of one cycle.
fn fillings(map: &Map<MAX_SIDE>, orbit: &[[u8; 2]], cycle: &std::ops::Range<u8>) -> Vec<u128> {
    let filling = |symbol: u8| {
        let mut entry: Entry = [orbit[0][0], orbit[0][1], symbol];
        let mut lines = 0u128;
        for _ in orbit {
            let own = u128::from(entry[2] == cycle.start) * (1 << entry[0] | 1 << (64 + entry[1]));
            lines = (lines & own == 0).then_some(lines | own)?;
            entry = map.apply(entry);
        }
        (entry[2] == symbol).then_some(lines)
    };
    cycle.clone().filter_map(filling).collect()
}

/// Pairs of permutations of the rows and the columns that commute with the structure's member.
fn centraliser(structure: &Structure) -> Vec<[[u8; MAX_SIDE]; 2]> {
    let generators = |cycle_type: &CycleType| {
        let (all, mut maps) = (cycles(&cycle_type.permutation()), Vec::new());
        for (position, cycle) in all.iter().enumerate() {
            let (start, length) = (usize::from(cycle[0]), cycle.len());
            // Turning one cycle and exchanging it with the others turns them all.
            let is_first = position == 0 || all[position - 1].len() != length;
            let mut map = identity::<MAX_SIDE>();
            match is_first {
                true => map[start..start + length].rotate_left(1),
                false => map[start - length..start + length].rotate_left(length),
            }
            maps.push(map);
        }
        maps
    };
    let [rows, columns, _] = structure.types().each_ref().map(generators);
    match structure {
        Structure::Transposition(_) => columns.into_iter().map(|map| [map, map]).collect(),
        _ => (rows.into_iter().map(|map| [map, identity()]))
            .chain(columns.into_iter().map(|map| [identity(), map]))
            .collect(),
    }
}

/// Orderly generation: a set stands for its class if no image is a greater number, and it stays so
/// when it loses its lowest orbit.
struct Search<'a> {
    sieve: &'a OnePart,
    run: &'a Run,
    placements: Vec<Vec<Vec<Placement>>>,
    /// Where the polynomial of each kind of symbols starts in a list of rook numbers.
    starts: Vec<usize>,
    /// For each orbit, its image under each element of the group.
    images: Vec<Vec<u64>>,
    packing: Packing,
    /// The number of sets with the same sizes and the same rook numbers.
    census: FxHashMap<(u64, Vec<u64>), u64>,
    sums: FxHashMap<u64, Integer>,
}

impl Search<'_> {
    fn visit(&mut self, set: u64, weight: usize, images: &[u64], rooks: Vec<u64>) -> Result<()> {
        self.run.check_cancelled()?;
        for orbit in self.sieve.next_orbits(set, weight) {
            let child = set | 1 << orbit;
            let moved = images
                .iter()
                .zip(&self.images[orbit])
                .map(|(image, more)| image | more);
            if moved.clone().any(|image| image > child) {
                continue;
            }
            let (moved, mut rooks) = (moved.collect::<Vec<_>>(), rooks.clone());
            for (placements, start) in self.placements.iter().zip(&self.starts) {
                let inside = placements[orbit]
                    .iter()
                    .filter(|placement| placement.0 & !child == 0);
                inside.for_each(|(_, weight, ways)| rooks[start + weight] += ways);
            }
            self.visit(child, weight + self.sieve.sizes[orbit], &moved, rooks)?;
        }
        let class_size = images.len() / images.iter().filter(|&&image| image == set).count();
        *self
            .census
            .entry((self.sieve.by_sizes(set), rooks))
            .or_default() += class_size as u64;
        if self.census.len() >= 1 << 14 {
            self.multiply_out();
        }
        Ok(())
    }

    fn multiply_out(&mut self) {
        for ((sizes, rooks), sets) in self.census.drain() {
            let mut product = Integer::from(sets);
            for (symbols, ends) in self.sieve.symbols.iter().zip(self.starts.windows(2)) {
                let factor = self.packing.pack(rooks[ends[0]..ends[1]].iter().copied());
                for _ in 0..symbols.cycles {
                    product *= &factor;
                    self.packing.truncate(&mut product);
                }
            }
            *self.sums.entry(sizes).or_default() += product;
        }
    }
}

pub(super) struct Sieve(Vec<Part>, Vec<OnePart>, usize);
impl Sieve {
    pub(super) fn new(parts: Vec<Part>, max_weight: usize) -> Result<Self> {
        let parts = parts;
        let each = parts
            .iter()
            .map(|part| OnePart::new(part, max_weight))
            .collect::<Result<_>>()?;
        Ok(Self(parts, each, max_weight))
    }
}
impl super::pass::Pass for Sieve {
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
