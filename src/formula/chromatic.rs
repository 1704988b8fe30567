//! The chromatic method, section 3 of the paper.
//!
//! ```text
//! #PLR(r,s,n;m) = Σ_M Π(M; n)
//! ```
//!
//! M runs over the r×s boards of m cells, and Π is the chromatic polynomial of the graph that joins
//! cells on a line. It multiplies over blocks. Time is one such polynomial for each block.

use std::ops::RangeInclusive;

use rug::Integer;
use rustc_hash::FxHashMap;

use super::Polynomial;
use super::assembly::{BlockSizes, Cube, interpolate, plane};
use super::blocks::{Block, Blocks};
use super::task::BlockMethod;
use crate::error::Result;
use crate::job::Run;
use crate::job::engine::{Units, plain_units};
use crate::kernel::graph::{Graph, members};
use crate::numbers::{binomial, factorial};

pub(crate) const MAX_WEIGHT: usize = 18;

/// Above this weight, a subtree of blocks is too much for one unit.
const MOST_UNCUT: usize = 16;

/// A chromatic polynomial in the basis of falling factorials: term k counts the partitions of the
/// vertices into k independent sets. Each is at most a Bell number, which is below 2^40.
pub(crate) type Partitions = [u64; MAX_WEIGHT + 1];

/// Those of the subgraph on `vertices`.
pub(crate) fn partitions(graph: &Graph, vertices: u32) -> Partitions {
    let around = |vertex: usize| graph.neighbours[vertex] & vertices;
    let mut branch = None;
    for vertex in members(vertices) {
        let near = around(vertex);
        let strangers = |other: usize| near & !graph.neighbours[other] & !(1 << other);
        let degree = near.count_ones() as usize;
        let Some(a) = members(near).find(|&other| strangers(other) != 0) else {
            // Its neighbours are in distinct sets, and it joins another set or starts one.
            let rest = partitions(graph, vertices & !(1 << vertex));
            return std::array::from_fn(|k| match k.checked_sub(1) {
                Some(fewer) => k.saturating_sub(degree) as u64 * rest[k] + rest[fewer],
                None => 0,
            });
        };
        let candidate = (degree, a, strangers(a).trailing_zeros() as usize);
        branch = Some(branch.map_or(candidate, |best| candidate.min(best)));
    }
    let Some((_, a, b)) = branch else {
        return std::array::from_fn(|k| u64::from(k == 0));
    };
    // The two are in different sets, or in the same one.
    let (mut joined, mut merged) = (*graph, *graph);
    joined.join(a, b);
    members(around(b)).for_each(|other| merged.join(a, other));
    let (apart, together) = (
        partitions(&joined, vertices),
        partitions(&merged, vertices & !(1 << b)),
    );
    std::array::from_fn(|k| apart[k] + together[k])
}

pub(super) fn block_partitions(block: &Block) -> Partitions {
    let graph = block.rook_graph();
    partitions(&graph, graph.vertices())
}

/// The totals are, for each size of block, the sums of the [`Partitions`] of its matrices.
pub(super) struct ChromaticMethod;

impl BlockMethod for ChromaticMethod {
    fn name(&self) -> &'static str {
        "chromatic"
    }

    fn totals_for_each_size(&self, top: usize) -> usize {
        top + 1
    }

    fn units(&self, top: usize) -> Box<dyn Units> {
        let sizes = BlockSizes::new(top);
        let blocks = Blocks::new(top, MOST_UNCUT);
        let side = top + 1;
        plain_units(
            blocks.units(),
            sizes.0.len() * side,
            move |run, unit, totals| {
                // Under 2^24 blocks add less than 2^40 each.
                let mut by_class_size = FxHashMap::<_, Partitions>::default();
                blocks.visit(run, unit, |block| {
                    let kind = (sizes.position(block), block.label.automorphisms);
                    let sums = by_class_size.entry(kind).or_default();
                    for (sum, more) in sums.iter_mut().zip(block_partitions(block)) {
                        *sum += more;
                    }
                    Ok(())
                })?;
                for ((size, automorphisms), sums) in by_class_size {
                    let matrices = sizes.matrices(size, automorphisms)?;
                    for (total, sum) in totals[size * side..][..side].iter_mut().zip(sums) {
                        *total += &matrices * sum;
                    }
                }
                Ok(())
            },
        )
    }

    fn polynomials(
        &self,
        run: &Run,
        totals: &[Integer],
        weights: RangeInclusive<usize>,
    ) -> Result<Vec<Polynomial>> {
        let top = *weights.end();
        let sizes = BlockSizes::new(top);
        interpolate(run, weights.clone(), |n| {
            let falling: Vec<_> = (0..=top).map(|k| binomial(n, k) * factorial(k)).collect();
            let colourings = totals
                .chunks(top + 1)
                .map(|sums| sums.iter().zip(&falling).map(|(a, b)| a * b).sum());
            let blocks = sizes.0.iter().copied().zip(colourings);
            let boards = Cube::of_boards(top, blocks, |_| {}).with_empty_lines();
            weights
                .clone()
                .map(|m| plane(m, |r, s| boards[[m, r, s]].clone()))
                .collect()
        })
    }
}
