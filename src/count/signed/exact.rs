//! The totals of the sums for full rectangles, and the checks on the count that they give.

use rug::Integer;

use crate::count::Problem;
use crate::error::{Error, Result};
use crate::numbers::{divide_exactly, factorial};

/// Where the totals are: of the weights of the matrices, and of their terms.
pub(super) const WEIGHTS: usize = 0;
pub(super) const TERMS: usize = 1;
pub(super) const TOTALS: usize = 2;

pub(super) fn add_totals(totals: &mut [Integer], [weights, terms]: [Integer; TOTALS]) {
    totals[WEIGHTS] += weights;
    totals[TERMS] += terms;
}

/// What the totals of a sum in lanes mean. They are exact, and not residues.
pub(super) struct ExactScales {
    /// What the weights must come to.
    pub(super) all_matrices: Integer,
    /// The power of 2 that each factor of a term is without.
    pub(super) twos: u32,
}

impl ExactScales {
    pub(super) fn count(&self, problem: Problem, totals: &[Integer]) -> Result<Integer> {
        require_each_matrix_once(totals[WEIGHTS] == self.all_matrices)?;
        // This catches a garbled total. A wrong term may pass, since its weight has most of the divisor.
        let terms = totals[TERMS].clone() << (self.twos * problem.columns as u32);
        let with_first_row = divide_exactly(terms, &self.all_matrices, "a signed sum")?;
        all_rectangles(problem, with_first_row)
    }
}

pub(super) fn require_each_matrix_once(weights_are_right: bool) -> Result<()> {
    if weights_are_right {
        return Ok(());
    }
    Err(Error::internal(
        "the signed sum did not visit each matrix once",
    ))
}

/// The full rectangles, from those with a given first row, if that number is possible.
pub(super) fn all_rectangles(problem: Problem, with_first_row: Integer) -> Result<Integer> {
    let order = problem.columns as usize;
    let rows = problem.rows as usize;
    let first_columns = factorial(order - 1) / factorial(order - rows);
    let reduced = divide_exactly(with_first_row.clone(), &first_columns, "a signed sum")?;

    // Stones and Wanless: R(k,n) ≡ ((−1)^(k−1) (k−1)!)^(n−1) modulo n.
    let base: Integer = factorial(rows - 1) * if rows.is_multiple_of(2) { -1 } else { 1 };
    let modulus = Integer::from(order);
    let expected = base
        .pow_mod(&Integer::from(order - 1), &modulus)
        .unwrap_or_default();
    if reduced <= 0 || !reduced.is_congruent(&expected, &modulus) {
        return Err(Error::internal(
            "a number of Latin rectangles is impossible",
        ));
    }
    Ok(with_first_row * factorial(order))
}
