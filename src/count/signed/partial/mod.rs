//! Every weight, by the signed sum with one exact row.
//!
//! ```text
//! #PLR(r,s,n;m) = 2^(−N) Σ_X Σ_k n!/(n−k)! · K(N,a,m−k) · [t^(m−k)] e_k(R_1, …, R_s) · R^(n−k)
//! ```
//!
//! X runs over the (r−1)×s matrices of ±1, with N entries of which a are −1. R is its rook polynomial,
//! R_j is that without column j, and e_k is the elementary symmetric polynomial. The last row has k
//! entries, and K(N,a,d) = [u^d] (1−u)^a (1+u)^(N−a). Memory is a few megabytes for each thread.

mod cost;
mod evaluation;
mod plain;
mod vector;

use std::sync::OnceLock;

use rug::Integer;

use self::cost::cheaper_version;
pub(super) use self::cost::cost;
use super::matrices::{self, LastRow, Matrices, MatrixFamily, Negation};
use super::{Version, divide_modulo};
use crate::augmentation::Tree;
use crate::count::Problem;
use crate::error::{Error, Result};
use crate::job::engine::{Outline, Sum, Units};
use crate::job::{Cost, Run};
use crate::kernel::modular::Primes;
use crate::numbers::{remembered, series_power, zeros};

/// The sizes of a problem.
#[derive(Clone, Copy)]
struct Sizes {
    /// N, the number of entries in a matrix of signs.
    entries: u64,
    /// The greatest k, and the greatest d = m − k.
    last_row: u64,
    degree: u64,
}

impl Sizes {
    fn of(problem: Problem) -> Self {
        let entries = (problem.rows - 1).saturating_mul(problem.columns);
        let other_rows = (problem.rows - 1).saturating_mul(problem.columns.min(problem.symbols));
        Self {
            entries,
            last_row: problem.columns.min(problem.symbols).min(problem.max_weight),
            degree: other_rows.min(problem.max_weight),
        }
    }

    /// Where the total for k and d is.
    fn position(self, k: usize, d: usize) -> usize {
        k * (self.degree as usize + 1) + d
    }
}

/// The totals are, for each k and d, the sum over X of K(N,a,d) · [t^d] e_k · R^(n−k), times the
/// scale of the weights, modulo primes.
pub(in crate::count) struct PartialSum {
    problem: Problem,
    sizes: Sizes,
    matrices: Matrices,
    pub(super) version: Version,
    /// For each d, a bound on the rectangles of r − 1 rows, and primes above them all.
    bounds: OnceLock<(Vec<Integer>, Primes)>,
}

impl PartialSum {
    pub(super) fn new(problem: Problem) -> Option<Self> {
        let (version, _) = cheaper_version(problem, 1);
        Some(Self {
            problem,
            sizes: Sizes::of(problem),
            matrices: Matrices::new(problem.rows - 1, problem.columns, Negation::OfTheWhole)?,
            version,
            bounds: OnceLock::new(),
        })
    }

    /// The sum that lists only one of X and −X even when half of their entries are −1. There is none if
    /// that cannot happen. It has the same totals in all, but not by units.
    pub(super) fn without_twins(problem: Problem) -> Option<Self> {
        let mut sum = Self::new(problem)?;
        sum.matrices.negation = Negation::WithoutTwins;
        (sum.matrices.rows > 1 && sum.sizes.entries.is_multiple_of(2)).then_some(sum)
    }

    pub(super) fn cost(&self, threads: usize) -> Cost {
        let mut cost = cost(self.problem, threads);
        if self.matrices.negation == Negation::WithoutTwins {
            // By Stirling's formula, this share of all matrices have as many entries −1 as 1.
            let balanced = (std::f64::consts::FRAC_2_PI / self.sizes.entries as f64).sqrt();
            cost.parallel_seconds /= 1.0 + balanced;
        }
        cost
    }

    /// The rows of a rectangle are at most as many as if they did not constrain each other.
    fn bounds(&self, run: &Run) -> Result<&(Vec<Integer>, Primes)> {
        remembered(&self.bounds, || {
            let poll = || run.check_cancelled();
            let mut one_row = zeros(self.sizes.degree as usize + 1);
            for (entries, rows) in one_row.iter_mut().zip(self.last_rows()) {
                poll()?;
                *entries = rows;
            }
            let bounds = series_power(&one_row, self.matrices.rows as u64, &poll)?;
            let primes = Primes::above(bounds.iter().max().unwrap_or(&Integer::ZERO), &poll)?;
            Ok((bounds, primes))
        })
    }

    /// For each k, the ways to put k entries in one row: C(s,k) · n!/(n−k)!.
    fn last_rows(&self) -> impl Iterator<Item = Integer> {
        let Problem {
            columns, symbols, ..
        } = self.problem;
        (0..=self.sizes.last_row).scan(Integer::from(1), move |ways, k| {
            let next = Integer::from(&*ways * (columns - k)) * (symbols - k) / (k + 1);
            Some(std::mem::replace(ways, next))
        })
    }

    /// Whether a leaf of the tree lacks its last row, so that its children can share their minors.
    fn leaves_are_parents(&self) -> bool {
        self.matrices.rows >= 3 && self.matrices.columns <= LastRow::MAX_COLUMNS
    }

    fn tree(&self) -> Tree<MatrixFamily> {
        /// A term takes about s²·N·n operations for each prime. Units depend on this figure.
        const OPERATIONS_IN_A_UNIT: f64 = 1e9;
        let columns = self.problem.columns as f64;
        let operations = columns * columns * columns * (self.sizes.entries + 1) as f64;
        let rows = self.matrices.rows - usize::from(self.leaves_are_parents());
        self.matrices
            .tree(rows, (OPERATIONS_IN_A_UNIT / operations).max(1.0))
    }

    /// K(N,a,d) for each d, by the recurrence of the Krawtchouk polynomials.
    fn krawtchouk(&self, negatives: u64) -> Vec<Integer> {
        let entries = i128::from(self.sizes.entries);
        let mut values = vec![Integer::from(1)];
        let mut before = Integer::new();
        for d in 0..self.sizes.degree as usize {
            let mut next = Integer::from(&values[d] * (entries - 2 * i128::from(negatives)));
            next -= before * (entries - d as i128 + 1);
            before = values[d].clone();
            values.push(next / (d + 1));
        }
        values
    }

    pub(super) fn counts(&self, run: &Run, totals: &[Integer]) -> Result<Vec<Integer>> {
        let (bounds, primes) = self.bounds(run)?;
        let scale =
            Integer::from(matrices::scale(self.matrices.rows)) << self.sizes.entries as usize;
        let mut counts = zeros((self.sizes.last_row + self.sizes.degree) as usize + 1);
        let mut entries_in_last_row = counts.clone();
        let mut at_most = bounds.clone();
        for (k, last_rows) in self.last_rows().enumerate() {
            let column_sets = Integer::from(self.problem.columns).binomial(k as u32);
            let reciprocal = divide_modulo(Integer::ONE, column_sets * &scale, primes.modulus())?;
            for (d, at_most) in at_most.iter_mut().enumerate() {
                run.check_cancelled()?;
                // The rectangles of weight d that can go above one last row of k entries. There are
                // fewer for each further entry, which a wrong residue would hardly keep to.
                let total = &totals[self.sizes.position(k, d)];
                let above = Integer::from(total * &reciprocal) % primes.modulus();
                if above > *at_most || (d == 0 && above != 1) {
                    return Err(Error::internal("a signed sum is impossible"));
                }
                let rectangles = Integer::from(&above * &last_rows);
                entries_in_last_row[k + d] += &rectangles * k;
                counts[k + d] += rectangles;
                *at_most = above;
            }
        }
        // All rows are alike, so the last has its share of the entries. Nothing in the sum imposes
        // that, so it tests the listing and the arithmetic together.
        for m in 0..=self.problem.max_weight as usize {
            run.check_cancelled()?;
            entries_in_last_row[m] *= self.problem.rows;
            if entries_in_last_row[m] != Integer::from(&counts[m] * m) {
                return Err(Error::internal(&format!(
                    "the rows of a signed sum differ at weight {m}"
                )));
            }
        }
        let weights = self.problem.min_weight as usize..=self.problem.max_weight as usize;
        Ok(counts.drain(weights).collect())
    }
}

impl Sum for PartialSum {
    fn outline(&self) -> Outline {
        let name = match self.matrices.negation {
            Negation::WithoutTwins => format!("signed-once-{}", self.problem.file_name()),
            _ => super::name(self.problem),
        };
        Outline {
            name,
            stage: "signed sum",
            length: self.sizes.position(self.sizes.last_row as usize + 1, 0),
            cpu_seconds: self.cost(1).cpu_seconds(),
            version1_name: None,
        }
    }

    fn modulus(&self, run: &Run) -> Result<Option<&Integer>> {
        Ok(Some(self.bounds(run)?.1.modulus()))
    }

    fn list(&self, run: &Run) -> Result<Box<dyn Units + '_>> {
        match self.version {
            Version::Plain => Ok(plain::units(self)),
            Version::Vector => vector::units(self, &self.bounds(run)?.1),
        }
    }
}
