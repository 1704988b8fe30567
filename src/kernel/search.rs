//! Canonical labelling by individualisation and refinement, for graphs and rectangles.
//!
//! A structure has `A` axes of at most `L` points. Each point carries a hashed colour, and its rank
//! is the number of points before its cell. The canonical leaf has the greatest sequence of traces,
//! and then the greatest form. A hash collision costs time and nothing else.
//!
//! Canonical forms are stored data, so every constant and every choice here is frozen.

use std::cmp::Ordering;

use super::cells_of;

pub(crate) type Colours<const A: usize, const L: usize> = [[u32; L]; A];

/// The image of each point of each axis.
pub(crate) type Images<const A: usize, const L: usize> = [[u8; L]; A];

pub(crate) trait Structure<const A: usize, const L: usize> {
    type Form: Ord;

    /// Adds to each point a hash of the colours around it, which must not depend on labels.
    fn spread(&self, colours: &Colours<A, L>, sums: &mut Colours<A, L>);

    /// The structure after relabelling. Equal forms must mean equal structures.
    fn form(&self, labels: &Images<A, L>) -> Self::Form;
}

pub(crate) struct Canonical<const A: usize, const L: usize> {
    /// The points in use come first, and the others follow in their old order.
    pub(crate) labels: Images<A, L>,
    /// They generate the group, and fix the points that are not in use.
    pub(crate) generators: Vec<Images<A, L>>,
    /// The orbit sizes along a chain of stabilisers, whose product is the order of the group.
    pub(crate) orbit_sizes: Vec<u8>,
}

#[inline(always)]
pub(crate) fn mix(value: u32) -> u32 {
    let product = u64::from(value ^ 0x5bd1_e995) * 0x9e37_79b1;
    (product ^ product >> 32) as u32
}

/// Labels the points in `used`. The `colours` must be a function of the structure, up to
/// relabelling, and of whatever `form` shows. `L` is a power of two, at most 64.
pub(crate) fn canonise<S: Structure<A, L>, const A: usize, const L: usize>(
    structure: &S,
    used: [u64; A],
    colours: Colours<A, L>,
) -> Canonical<A, L> {
    let mut root = Node::root(used, colours);
    root.refine(structure);
    let mut search = Search {
        structure,
        path: Vec::new(),
        traces: Vec::new(),
        best: None,
        generators: Vec::new(),
    };
    if !root.is_discrete() {
        search.explore(&root);
    }
    let (labels, path) = match search.best.take() {
        Some(best) => (best.labels, best.path),
        None => (root.labels(), Vec::new()),
    };
    let orbit_size = |(depth, &(axis, point)): (usize, &Point)| {
        search.orbit(axis, 1 << point, &path[..depth]).count_ones() as u8
    };
    Canonical {
        labels,
        orbit_sizes: path.iter().enumerate().map(orbit_size).collect(),
        generators: search.generators,
    }
}

/// An axis, and a point of it.
type Point = (usize, usize);

#[derive(Clone)]
struct Node<const A: usize, const L: usize> {
    colours: Colours<A, L>,
    ranks: [[i16; L]; A],
    /// It grows whenever a cell splits.
    rank_sum: usize,
}

impl<const A: usize, const L: usize> Node<A, L> {
    #[inline(always)]
    fn root(used: [u64; A], colours: Colours<A, L>) -> Self {
        let mut node = Self {
            colours,
            ranks: [[0; L]; A],
            rank_sum: 0,
        };
        for (axis, used) in used.into_iter().enumerate() {
            let mut next = used.count_ones() as i16;
            for (point, rank) in node.ranks[axis].iter_mut().enumerate() {
                let is_spare = (!used >> point & 1) as i16;
                *rank = next * is_spare;
                next += is_spare;
            }
        }
        node.split_cells();
        node
    }

    fn is_discrete(&self) -> bool {
        self.rank_sum == A * L * (L - 1) / 2
    }

    fn labels(&self) -> Images<A, L> {
        self.ranks.map(|ranks| ranks.map(|rank| rank as u8))
    }

    /// Orders each cell by ten bits of its colours. Counting the smaller keys needs no branch.
    #[inline(always)]
    fn split_cells(&mut self) {
        let mut sums = [0; L];
        for axis in 0..A {
            let mut keys = [0; L];
            for (point, key) in keys.iter_mut().enumerate() {
                *key =
                    (self.ranks[axis][point] - 32) << 10 | (self.colours[axis][point] >> 22) as i16;
            }
            let ranks = count_smaller(&keys);
            (0..L).for_each(|point| sums[point] += ranks[point]);
            self.ranks[axis] = ranks;
        }
        self.rank_sum = sums.iter().sum::<i16>() as usize;
    }

    #[inline(always)]
    fn refine(&mut self, structure: &impl Structure<A, L>) {
        while !self.is_discrete() {
            let (before, mut sums) = (self.rank_sum, self.colours);
            structure.spread(&self.colours, &mut sums);
            for (colour, &sum) in
                (self.colours.as_flattened_mut().iter_mut()).zip(sums.as_flattened())
            {
                *colour = mix(sum);
            }
            self.split_cells();
            if self.rank_sum == before {
                break;
            }
        }
    }

    /// The first of the largest cells. In a Latin square no number of rows splits the columns, but
    /// this choice soon turns to another axis.
    fn target_cell(&self) -> (usize, u64) {
        let mut sizes = [[0u8; L]; A];
        for (sizes, ranks) in sizes.iter_mut().zip(&self.ranks) {
            ranks.iter().for_each(|&rank| sizes[rank as usize % L] += 1);
        }
        let sizes = sizes.as_flattened();
        let largest = sizes.iter().max();
        let first = sizes
            .iter()
            .position(|size| Some(size) == largest)
            .unwrap_or(0);
        let (axis, rank) = (first / L, (first % L) as i16);
        let members = (0..L).map(|point| u64::from(self.ranks[axis][point] == rank) << point);
        (axis, members.sum())
    }

    /// Puts a point before the rest of its cell, and refines.
    fn individualised(&self, structure: &impl Structure<A, L>, (axis, point): Point) -> Self {
        let mut child = self.clone();
        let rank = self.ranks[axis][point];
        for other in &mut child.ranks[axis] {
            child.rank_sum += usize::from(*other == rank);
            *other += i16::from(*other == rank);
        }
        child.ranks[axis][point] = rank;
        child.rank_sum -= 1;
        child.colours[axis][point] = mix(!self.colours[axis][point]);
        child.refine(structure);
        child
    }

    fn trace(&self) -> (usize, u32) {
        let colours = self.colours.as_flattened().iter();
        (
            self.rank_sum,
            colours.fold(0, |sum, &colour| sum.wrapping_add(colour)),
        )
    }
}

/// For each key, the number of smaller ones. `L` is a multiple of 8.
#[inline(always)]
pub(crate) fn count_smaller<const L: usize>(keys: &[i16; L]) -> [i16; L] {
    let mut counts = [0; L];
    for (counts, &own) in counts
        .as_chunks_mut()
        .0
        .iter_mut()
        .zip(keys.as_chunks::<8>().0)
    {
        let (own, mut sum) = (wide::i16x8::from(own), wide::i16x8::ZERO);
        for &key in keys {
            sum -= own.simd_gt(wide::i16x8::splat(key));
        }
        *counts = sum.to_array();
    }
    counts
}

struct Leaf<F, const A: usize, const L: usize> {
    form: F,
    labels: Images<A, L>,
    path: Vec<Point>,
}

/// Of the canonical leaves, `best` ends as the earliest. Every other child in the orbit of one on
/// its path comes later, and is either explored or pruned by a known automorphism, so the
/// generators give the whole orbit.
struct Search<'a, S: Structure<A, L>, const A: usize, const L: usize> {
    structure: &'a S,
    path: Vec<Point>,
    /// The greatest so far at each depth.
    traces: Vec<(usize, u32)>,
    best: Option<Leaf<S::Form, A, L>>,
    generators: Vec<Images<A, L>>,
}

impl<S: Structure<A, L>, const A: usize, const L: usize> Search<'_, S, A, L> {
    /// Returns the depth to jump back to, if an automorphism makes the rest of a subtree redundant.
    fn explore(&mut self, node: &Node<A, L>) -> Option<usize> {
        if node.is_discrete() {
            return self.reach_leaf(node.labels());
        }
        let depth = self.path.len();
        let (axis, mut untried) = node.target_cell();
        // Without a trace to beat, the search would restart at each better child, on every level.
        if self.traces.len() == depth && depth > 1 {
            untried = self.best_children(node, axis, untried);
        }
        let mut tried = 0;
        while untried != 0 {
            let point = untried.trailing_zeros() as usize;
            let child = node.individualised(self.structure, (axis, point));
            let trace = child.trace();
            let order = (self.traces.get(depth)).map_or(Ordering::Greater, |best| trace.cmp(best));
            if order.is_gt() {
                self.traces.truncate(depth);
                self.traces.push(trace);
                self.best = None;
            }
            if order.is_ge() {
                self.path.push((axis, point));
                let jump = self.explore(&child);
                self.path.pop();
                if jump.is_some_and(|target| target < depth) {
                    return jump;
                }
            }
            tried = self.orbit(axis, tried | 1 << point, &self.path);
            untried &= !tried;
        }
        None
    }

    fn best_children(&self, node: &Node<A, L>, axis: usize, cell: u64) -> u64 {
        let (mut best, mut points) = (None, 0);
        for point in cells_of(cell) {
            let trace = Some(node.individualised(self.structure, (axis, point)).trace());
            if trace > best {
                (best, points) = (trace, 0);
            }
            points |= u64::from(trace == best) << point;
        }
        points
    }

    fn reach_leaf(&mut self, labels: Images<A, L>) -> Option<usize> {
        let form = self.structure.form(&labels);
        match self.best.as_ref().map(|best| (form.cmp(&best.form), best)) {
            Some((Ordering::Less, _)) => None,
            Some((Ordering::Equal, best)) => {
                let images = |axis: usize| {
                    let owner = inverse(&best.labels[axis]);
                    labels[axis].map(|label| owner[usize::from(label) % L])
                };
                self.generators.push(std::array::from_fn(images));
                self.path.iter().zip(&best.path).position(|(a, b)| a != b)
            }
            _ => {
                let path = self.path.clone();
                self.best = Some(Leaf { form, labels, path });
                None
            }
        }
    }

    /// The closure of `points` under the generators that fix each point of `fixed`.
    fn orbit(&self, axis: usize, mut points: u64, fixed: &[Point]) -> u64 {
        let keeps = |images: &&Images<A, L>| {
            (fixed.iter()).all(|&(axis, point)| usize::from(images[axis][point]) == point)
        };
        let mut new = points;
        while new != 0 {
            let mut reached = 0;
            for images in self.generators.iter().filter(keeps) {
                cells_of(new).for_each(|point| reached |= 1 << images[axis][point]);
            }
            new = reached & !points;
            points |= new;
        }
        points
    }
}

pub(crate) fn inverse<const L: usize>(images: &[u8; L]) -> [u8; L] {
    let mut inverse = [0; L];
    for (point, &image) in images.iter().enumerate() {
        inverse[usize::from(image) % L] = point as u8;
    }
    inverse
}

pub(crate) fn identity<const L: usize>() -> [u8; L] {
    std::array::from_fn(|point| point as u8)
}

/// The orbit of `start` under some generators, for orbits of up to a few hundred items.
pub(crate) fn orbit_of<T: Copy + PartialEq, G>(
    start: T,
    generators: &[G],
    image: impl Fn(&G, T) -> T,
) -> Vec<T> {
    let (mut orbit, mut next) = (vec![start], 0);
    while let Some(&item) = orbit.get(next) {
        for generator in generators {
            let image = image(generator, item);
            if !orbit.contains(&image) {
                orbit.push(image);
            }
        }
        next += 1;
    }
    orbit
}
