//! Proofs by counting that there is no completion, which a clause-learning solver cannot find.
//!
//! Give each pair of lines a score, which is not positive unless the pair is required. A completion
//! covers each pair at most once, so the scores of its entries' pairs add up to at least the sum of
//! all scores. If the best entries of the cells fall short of that, there is no completion.
//!
//! Such scores exist exactly if there is not even a fractional cover. Scaling a fractional one
//! towards the sum 1 on each pair then never settles, and the logarithms of its factors tend to them.

use super::Verdict;
use super::contest::Contender;
use super::cover::{Cover, Pair};
use crate::error::Result;
use crate::job::Run;

const SWEEPS_BETWEEN_CHECKS: u64 = 16;

/// Scores are checked as integers, in units of the inverse of this. A logarithm of a double is below
/// 2¹⁰ and there are under 2²⁰ pairs, so their sums stay below 2⁶².
const SCORE_SCALE: f64 = (1u64 << 30) as f64;

/// Shares stop shrinking here, well above the slow subnormal numbers.
const LEAST_SHARE: f64 = 1e-200;

/// Measured work, in nanoseconds, for one choice in one sweep.
const CHOICE_IN_A_SWEEP: u64 = 8;

pub(super) struct Scaler<'a> {
    run: &'a Run,
    cover: &'a Cover,
    /// The fraction of each choice that is made.
    shares: Vec<f64>,
    /// The fraction of each pair that stays out of the cover.
    unused: Vec<f64>,
    /// By what each pair was last scaled.
    factors: Vec<f64>,
    nanoseconds: u64,
}

impl<'a> Scaler<'a> {
    pub(super) fn new(run: &'a Run, cover: &'a Cover) -> Self {
        Self {
            run,
            cover,
            shares: vec![1.0; cover.choices.len()],
            unused: cover.pairs.iter().map(Pair::share_unused).collect(),
            factors: vec![1.0; cover.pairs.len()],
            nanoseconds: 0,
        }
    }

    fn sweep(&mut self) {
        for (number, pair) in self.cover.pairs.iter().enumerate() {
            let covered: f64 = pair
                .choices
                .iter()
                .map(|&choice| self.shares[choice as usize])
                .sum();
            let factor = 1.0 / (covered + self.unused[number]);
            for &choice in &pair.choices {
                let share = &mut self.shares[choice as usize];
                *share = (*share * factor).max(LEAST_SHARE);
            }
            if !pair.is_required {
                self.unused[number] = (self.unused[number] * factor).max(LEAST_SHARE);
            }
            self.factors[number] = factor;
        }
    }

    /// Whether the latest factors give a proof. It is checked exactly, whatever their rounding.
    fn has_proof(&self) -> bool {
        let mut scores = Vec::new();
        for (pair, factor) in self.cover.pairs.iter().zip(&self.factors) {
            let score = (factor.ln() * SCORE_SCALE) as i64;
            scores.push(if pair.is_required {
                score
            } else {
                score.min(0)
            });
        }
        let score_of = |&choice: &u32| -> i64 {
            let pairs = self.cover.pairs_of[choice as usize];
            pairs.iter().map(|&pair| scores[pair as usize]).sum()
        };
        let best_entries = self
            .cover
            .cells()
            .filter_map(|cell| cell.choices.iter().map(score_of).max());
        best_entries.sum::<i64>() < scores.iter().sum::<i64>()
    }
}

impl Contender for Scaler<'_> {
    fn work_until(&mut self, nanoseconds: u64) -> Result<Option<Verdict>> {
        while self.nanoseconds < nanoseconds {
            self.run.check_cancelled()?;
            for _ in 0..SWEEPS_BETWEEN_CHECKS {
                self.sweep();
            }
            if self.has_proof() {
                return Ok(Some(Verdict::Impossible));
            }
            self.nanoseconds +=
                SWEEPS_BETWEEN_CHECKS * CHOICE_IN_A_SWEEP * self.shares.len() as u64;
        }
        Ok(None)
    }
}
