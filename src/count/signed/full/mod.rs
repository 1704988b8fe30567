//! Full k×n Latin rectangles, by the signed sum with two exact rows.
//!
//! ```text
//! L(k,n) = n! · 2^(−(k−2)n) Σ_Y (the product of the entries of Y) · per(M)
//! per(M) = 2^(−n) Σ_z (the product of the entries of z) · Π_j Σ_l M_jl z_l
//! ```
//!
//! Y runs over the (k−2)×n matrices of ±1. M_jl is the permanent of Y without the columns j and l, and
//! M_jj = 0. The second line is Glynn's formula, in which z runs over the rows of ±1. Within a group of
//! equal columns of Y, only the number of entries −1 of z matters.
//!
//! This sum takes every z, with one in each lane, which suits long rectangles with few matrices Y.
//! [`least_row`] suits the others.

mod least_row;
mod plain;
mod vector;

use std::sync::OnceLock;

use rug::Integer;
use rug::ops::Pow;

pub(super) use self::least_row::LeastRowSum;
use super::exact::{TERMS, TOTALS, WEIGHTS, all_rectangles, require_each_matrix_once};
use super::matrices::{self, Matrices, MatrixFamily, Negation};
use super::{Version, divide_modulo};
use crate::augmentation::Tree;
use crate::count::Problem;
use crate::error::{Error, Result};
use crate::job::engine::{Outline, Sum, Units};
use crate::job::{Cost, Run};
use crate::kernel::modular::{PRIME_BITS, Primes};
use crate::numbers::{factorial, log_falling, remembered};

/// The totals are of the weights of the matrices Y, and of their terms with 2^n · per(M). Both are times the
/// scale of the weights, and modulo primes.
pub(in crate::count) struct FullSum {
    problem: Problem,
    matrices: Matrices,
    pub(super) version: Version,
    /// A bound on L(k,n)/n!, and primes above it.
    bound: OnceLock<(Integer, Primes)>,
}

impl FullSum {
    pub(super) fn new(problem: Problem) -> Option<Self> {
        Some(Self {
            problem,
            matrices: Matrices::new(problem.rows - 2, problem.columns, Negation::OfEachRow)?,
            version: version(problem),
            bound: OnceLock::new(),
        })
    }

    /// By Brègman's theorem, a row with c choices in each column can be added in at most
    /// (c!)^(n/c) ways.
    fn bound(&self, run: &Run) -> Result<&(Integer, Primes)> {
        remembered(&self.bound, || {
            let order = self.matrices.columns;
            let ways = |earlier: u32| {
                let choices = order - earlier;
                let excess = factorial(choices as usize).pow(earlier).root(choices) + 1;
                factorial(choices as usize) * excess
            };
            let bound: Integer = (1..self.problem.rows as u32).map(ways).product();
            let primes = Primes::above(&bound, &|| run.check_cancelled())?;
            Ok((bound, primes))
        })
    }

    fn tree(&self) -> Tree<MatrixFamily> {
        /// Units depend on this figure.
        const FACTORS_IN_A_UNIT: f64 = 1e8;
        let factors = rows_of_signs(self.problem) * self.problem.columns as f64;
        (self.matrices).tree(self.matrices.rows, (FACTORS_IN_A_UNIT / factors).max(1.0))
    }

    pub(super) fn count(&self, run: &Run, totals: &[Integer]) -> Result<Integer> {
        let (bound, primes) = self.bound(run)?;
        let order = self.matrices.columns as usize;
        let rows = self.problem.rows as usize;
        let scale = Integer::from(matrices::scale(rows - 2)) << ((rows - 2) * order);
        let weights = divide_modulo(&totals[WEIGHTS], scale.clone(), primes.modulus())?;
        require_each_matrix_once(weights == 1)?;
        let with_first_row = divide_modulo(&totals[TERMS], scale << order, primes.modulus())?;
        if with_first_row > *bound {
            return Err(Error::internal("a signed sum exceeds its bound"));
        }
        all_rectangles(self.problem, with_first_row)
    }
}

impl Sum for FullSum {
    fn outline(&self) -> Outline {
        Outline {
            name: super::name(self.problem),
            stage: "signed sum",
            length: TOTALS,
            cpu_seconds: cost(self.problem).cpu_seconds(),
            version1_name: None,
        }
    }

    fn modulus(&self, run: &Run) -> Result<Option<&Integer>> {
        Ok(Some(self.bound(run)?.1.modulus()))
    }

    fn list(&self, run: &Run) -> Result<Box<dyn Units + '_>> {
        Ok(match self.version {
            Version::Plain => plain::units(self),
            Version::Vector => vector::units(self, &self.bound(run)?.1),
        })
    }
}

fn version(problem: Problem) -> Version {
    if problem.columns <= vector::MAX_ORDER {
        Version::Vector
    } else {
        Version::Plain
    }
}

/// The mean number of rows z that one Y needs. Units depend on it.
fn rows_of_signs(problem: Problem) -> f64 {
    let count = |rows| matrices::rough_count(rows, problem.columns, Negation::OfEachRow);
    let both = count(problem.rows - 1) * (problem.rows - 1) as f64;
    // Both counts may be infinite.
    (both / count(problem.rows - 2)).max(1.0)
}

pub(super) fn cost(problem: Problem) -> Cost {
    /// The time to list a matrix and find M.
    const MATRIX_SECONDS: f64 = 1.1e-6;
    /// The time for one exact factor.
    const FACTOR_SECONDS: f64 = 6e-11;
    /// The time for one product modulo a prime.
    const RESIDUE_SECONDS: f64 = 1e-10;
    /// Classes with symmetries, and those met twice, add this much to the leading term.
    const EXCESS: f64 = 1.5;
    /// The runs of factors for each prime that the answer needs. Two runs take no product.
    const RUNS_FOR_A_PRIME: f64 = 0.6;
    /// The time of the plain version for one z, by the square of the rows and by a power of the words.
    const PLAIN_ROW_SECONDS: f64 = 2e-7;
    const PLAIN_WORD_SECONDS: f64 = 1e-8;
    const LONG_PRODUCT_EXPONENT: f64 = 1.4;
    /// The time to find the primes, by the words of the answer, and to combine them, by their square.
    const FINDING_SECONDS: f64 = 3e-5;
    const COMBINING_SECONDS: f64 = 1e-8;
    const BYTES_FOR_A_PAIR_OF_WORDS: f64 = 16.0;

    let order = problem.columns as f64;
    let rows = (problem.rows - 1) as f64;
    let matrices =
        EXCESS * matrices::rough_count(problem.rows - 2, problem.columns, Negation::OfEachRow);
    let bits = rows * log_falling(order, order);
    let words = bits / 64.0;
    let each_row = match version(problem) {
        Version::Vector => {
            let primes = bits / f64::from(PRIME_BITS);
            let products = (RUNS_FOR_A_PRIME * primes - 2.0).max(0.0);
            order * FACTOR_SECONDS + products * primes * RESIDUE_SECONDS
        }
        Version::Plain => {
            PLAIN_ROW_SECONDS * rows * rows + PLAIN_WORD_SECONDS * words.powf(LONG_PRODUCT_EXPONENT)
        }
    };
    let each_matrix = MATRIX_SECONDS + rows_of_signs(problem) * each_row;
    Cost {
        serial_seconds: FINDING_SECONDS * words + COMBINING_SECONDS * words * words,
        ..Cost::new(
            matrices * each_matrix,
            BYTES_FOR_A_PAIR_OF_WORDS * words * words,
        )
    }
}
