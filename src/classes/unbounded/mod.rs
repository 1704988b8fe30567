//! Classes of weight m when no side is less than m, by Burnside's lemma.
//!
//! Let I count the isotopism classes, τ those that a transposition of axes fixes, and T those that
//! a rotation fixes. The main classes number I, (I + τ)/2 or (I + 3τ + 2T)/6, as the shape allows.
//!
//! Up to row and column permutations, a rectangle is a multiset of filled blocks. If θ permutes the
//! symbols, and may also transpose, and F(θ; x) counts the filled blocks that θ fixes by weight,
//! then θ fixes exp(Σ_k F(θ^k; x^k)/k) multisets. The mean over S_m gives I, or τ.

mod blocks;
mod partition;
mod rotations;

use rug::Integer;

use self::blocks::FilledBlocks;
use super::Problem;
use crate::error::{Error, Result};
use crate::job::{Resources, Run};
use crate::numbers::{CycleType, divide_exactly, factorial, zeros};

/// The rotations of weight 18 would take a hundred times as long as those of 17.
const MAX_WEIGHT: u64 = 17;

pub(super) fn cpu_seconds(problem: Problem) -> f64 {
    3e-8 * 4f64.powi(problem.max_weight as i32)
}

pub(super) fn require_reach(problem: Problem, resources: &Resources) -> Result<()> {
    let weight = problem.max_weight;
    if weight > MAX_WEIGHT {
        return Err(Error::limit(format!(
            "Burnside's lemma on unbounded sides takes weights up to {MAX_WEIGHT}, not {weight}"
        )));
    }
    resources.require_memory(
        2f64.powi(weight as i32) * 100.0 * resources.threads.min(8) as f64,
        "Burnside's lemma",
    )
}

/// The classes of each weight from 0.
pub(super) fn count(run: &Run, problem: Problem) -> Result<Vec<Integer>> {
    let (top, parastrophes) = (
        problem.max_weight as usize,
        problem.action().parastrophes().len(),
    );
    let blocks = FilledBlocks::count(run, top)?;
    let mut sums = mean_fixed(&blocks, top, false)?;
    let mut add = |terms: Vec<Integer>, times: usize| {
        sums.iter_mut()
            .zip(terms)
            .for_each(|(sum, term)| *sum += term * times)
    };
    if parastrophes > 1 {
        add(mean_fixed(&blocks, top, true)?, parastrophes / 2);
    }
    if parastrophes > 2 {
        add(rotations::count(run, top)?, 2);
    }
    sums.into_iter()
        .map(|sum| divide_exactly(sum, &parastrophes.into(), "a Burnside sum"))
        .collect()
}

/// I, or τ, for each weight up to `top`.
fn mean_fixed(blocks: &FilledBlocks, top: usize, transposes: bool) -> Result<Vec<Integer>> {
    let mut sums = zeros(top + 1);
    for symbols in CycleType::all(top) {
        // x times the derivative of the exponent.
        let mut logarithmic = zeros(top + 1);
        for k in 1..=top {
            for cells in 1..=top / k {
                logarithmic[cells * k] +=
                    blocks.fixed_by(&symbols.power(k), transposes && k % 2 == 1, cells)? * cells;
            }
        }
        let mut multisets = vec![Integer::from(1)];
        for m in 1..=top {
            let sum = (1..=m).map(|j| &logarithmic[j] * &multisets[m - j]).sum();
            multisets.push(divide_exactly(sum, &m.into(), "a count of multisets")?);
        }
        sums.iter_mut()
            .zip(multisets)
            .for_each(|(sum, fixed)| *sum += fixed * symbols.class_size());
    }
    sums.into_iter()
        .map(|sum| divide_exactly(sum, &factorial(top), "a Burnside sum"))
        .collect()
}
