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
use super::assembly::{BlockSizes, Cube, Plane, interpolate, plane};
use super::block_method::BlockMethod;
use super::blocks::{Block, Blocks};
use super::colourings::{MAX_VERTICES, Partitions, partitions};
use crate::error::Result;
use crate::job::Run;
use crate::job::engine::{Units, plain_units};

use crate::numbers::{binomial, factorial};

pub(super) const MAX_WEIGHT: usize = MAX_VERTICES;

/// Above this weight, a subtree of blocks is too much for one unit.
const MOST_UNCUT: usize = 16;

/// Π(M; n) for a block M.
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
                // There are under 2^24 blocks and each adds under 2^40, so a sum fits in a word.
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
        let sizes = BlockSizes::new(*weights.end());
        interpolate(run, weights.clone(), |n| {
            planes(&sizes, totals, weights.clone(), n)
        })
    }
}

/// Σ_M Π(M; n) for one n, with a plane of values by r and s for each weight m.
fn planes(
    sizes: &BlockSizes,
    totals: &[Integer],
    weights: RangeInclusive<usize>,
    n: usize,
) -> Vec<Plane> {
    let top = *weights.end();
    // A partition into k independent sets can be coloured in n(n − 1)…(n − k + 1) ways.
    let falling: Vec<_> = (0..=top).map(|k| binomial(n, k) * factorial(k)).collect();
    let colourings = totals
        .chunks(top + 1)
        .map(|partitions| partitions.iter().zip(&falling).map(|(a, b)| a * b).sum());
    let blocks = sizes.0.iter().copied().zip(colourings);
    let boards = Cube::of_boards(top, blocks, |_| {}).with_empty_lines();
    weights
        .map(|m| plane(m, |r, s| boards[[m, r, s]].clone()))
        .collect()
}
