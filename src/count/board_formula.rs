//! The counts on one board, as polynomials in the number of symbols.
//!
//! ```text
//! #PLR(r,s,n;m) = Σ_k c(m,k) · C(n,k)
//! ```
//!
//! c(m,k) counts the rectangles of weight m that use each of k given symbols. The rook sum finds them
//! all in one pass, since R^n = Σ_k C(n,k) · (R − 1)^k. On a larger board they are the differences of
//! the counts for n = 0, 1, 2, ….

use std::ops::RangeInclusive;
use std::path::PathBuf;

use rug::Integer;
use serde::{Deserialize, Serialize};

use super::rook_sum::{self, RookSum, Split};
use super::{Counter, Problem};
use crate::error::{Error, Result};
use crate::job::engine::{self, Gathered, Sum, Task};
use crate::job::{Cost, Estimate, Job, Resources, Run, Shard};
use crate::method::Method;
use crate::numbers::zeros;
use crate::shape::Shape;

/// There are half the square of this many coefficients, each of up to some thousand digits.
const MAX_WEIGHT: u64 = 500;

/// A request for #PLR(r, s, n; m) on one r×s board, as a polynomial in n for each weight m.
///
/// ```
/// let polynomials = plr::BoardFormula::new(2, 2).run(&plr::Job::new())?;
/// // The full 2×2 rectangles number 2·C(n,2) + 12·C(n,3) + 24·C(n,4).
/// assert_eq!(polynomials.coefficients(4).unwrap(), [0, 0, 2, 12, 24]);
/// # Ok::<(), plr::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct BoardFormula {
    sides: [u64; 2],
    weights: RangeInclusive<u64>,
}

/// For one board and some consecutive weights m, the c with #PLR(r, s, n; m) = Σ_k c_k · C(n, k).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BoardPolynomials {
    pub(crate) sides: [u64; 2],
    first_weight: u64,
    coefficients: Vec<Vec<Integer>>,
}

impl BoardPolynomials {
    /// The weights that were asked for and are possible. If there are none, the first asked for.
    pub fn weights(&self) -> RangeInclusive<u64> {
        self.first_weight..=self.first_weight + (self.coefficients.len() as u64 - 1)
    }

    /// c_0 to c_m, if m is one of the weights. c_k counts the rectangles that use each of k given
    /// symbols. For an impossible weight there is only c_0 = 0.
    pub fn coefficients(&self, weight: u64) -> Option<&[Integer]> {
        let position = usize::try_from(weight.checked_sub(self.first_weight)?).ok()?;
        self.coefficients.get(position).map(Vec::as_slice)
    }
}

impl BoardFormula {
    /// Asks for every weight of the board with these rows and columns.
    pub fn new(rows: u64, columns: u64) -> Self {
        Self {
            sides: [rows, columns],
            weights: 0..=u64::MAX,
        }
    }

    /// Asks for these weights only, as [`Counter::weights`] does.
    pub fn weights(mut self, weights: RangeInclusive<u64>) -> Self {
        self.weights = weights;
        self
    }

    /// Computes the polynomials.
    ///
    /// # Errors
    /// As [`Counter::run`]. The greatest weight is at most 500.
    pub fn run(&self, job: &Job) -> Result<BoardPolynomials> {
        let resources = job.resources()?;
        let task = BoardTask::new(self.clone())?;
        task.within_limits(Shard::WHOLE, &resources)?;
        job.run(resources, |run| engine::run(run, &task))
    }

    /// Does one part, and returns the file in the job's work directory that holds it.
    /// [`merge`](crate::merge) adds the parts up.
    ///
    /// # Errors
    /// As [`BoardFormula::run`]. Also if the job has no work directory, or the board has over 64 cells.
    pub fn run_shard(&self, shard: Shard, job: &Job) -> Result<PathBuf> {
        let resources = job.resources()?;
        let task = BoardTask::new(self.clone())?;
        task.within_limits(shard, &resources)?;
        job.run(resources, |run| engine::run_shard(run, &task, shard))
    }

    /// The method, time and space that [`BoardFormula::run`] would take.
    ///
    /// # Errors
    /// Those with which that would refuse the request.
    pub fn estimate(&self, job: &Job) -> Result<Estimate> {
        self.estimate_shard(Shard::WHOLE, job)
    }

    /// The same for [`BoardFormula::run_shard`].
    ///
    /// # Errors
    /// Those with which that would refuse the request, except that no work directory is needed.
    pub fn estimate_shard(&self, shard: Shard, job: &Job) -> Result<Estimate> {
        let task = BoardTask::new(self.clone())?;
        let by_formula = task.within_limits(shard, &job.resources()?)?;
        engine::estimate(job, &task, shard, by_formula)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", rename = "board")]
struct BoardIdentity {
    sides: [u64; 2],
    weights: [u64; 2],
}

struct BoardTask {
    request: BoardFormula,
    /// It has as many symbols as there can be. Its range of weights may be empty.
    problem: Problem,
    /// Without it, the counts are left to the end.
    sum: Option<RookSum>,
}

impl BoardTask {
    fn new(request: BoardFormula) -> Result<Self> {
        let [rows, columns] = request.sides;
        let shape = Shape::new(rows, columns, u64::MAX);
        let problem = Problem::new(shape, None, &shape.possible(&request.weights)?)?;
        let has_work = problem.min_weight <= problem.max_weight && problem.max_weight > 0;
        if has_work && problem.max_weight > MAX_WEIGHT {
            return Err(Error::limit(format!(
                "the polynomials of a board reach weight {MAX_WEIGHT}: ask for lower weights"
            )));
        }
        let sum = (has_work && rook_sum::fits(problem))
            .then(|| RookSum::new(problem, Split::BySymbolsUsed));
        Ok(Self {
            request,
            problem,
            sum,
        })
    }

    /// The counts whose differences are the coefficients.
    fn counters(&self) -> impl Iterator<Item = Counter> {
        let Problem {
            rows,
            columns,
            min_weight,
            max_weight,
            ..
        } = self.problem;
        let with_symbols = move |symbols| {
            Counter::new(Shape::new(rows, columns, symbols)).weights(min_weight..=max_weight)
        };
        (0..=max_weight)
            .filter(move |_| min_weight <= max_weight)
            .map(with_symbols)
    }

    fn within_limits(&self, shard: Shard, resources: &Resources) -> Result<Estimate> {
        let [rows, columns] = self.request.sides;
        let refused =
            |error: Error| error.at(&format!("cannot give the polynomials of {rows}x{columns}"));
        if self.sum.is_some() {
            let cost = rook_sum::cost(resources, self.problem, shard.count())?;
            let estimate = cost.within_limits(Method::Rook, "the rook sum", resources);
            return estimate.map_err(|excess| {
                refused(Error::limit(format!("{excess}: ask for lower weights")))
            });
        }
        if shard != Shard::WHOLE {
            return Err(Error::invalid(format!(
                "only a board of 1 to {} cells has shards: run it whole",
                rook_sum::MAX_CELLS
            )));
        }
        // The last count is the hardest, so it is the first to be refused.
        let mut seconds = 0.0;
        for counter in self.counters().collect::<Vec<_>>().iter().rev() {
            seconds += counter.cpu_seconds(resources).map_err(refused)?;
        }
        let estimate =
            Cost::new(seconds, 0.0).within_limits(Method::Signed, "its counts", resources);
        estimate.map_err(|excess| refused(Error::limit(format!("{excess}: ask for lower weights"))))
    }

    fn by_differences(&self, run: &Run) -> Result<Vec<Vec<Integer>>> {
        let weights = self.problem.min_weight..=self.problem.max_weight;
        let mut by_weight: Vec<Vec<Integer>> = weights.clone().map(|_| Vec::new()).collect();
        let stage = run.stage("counts".to_owned(), self.counters().count());
        let _hidden = run.hide_stages();
        for counter in self.counters() {
            let counts = counter.run_within(run)?;
            for (m, values) in weights.clone().zip(&mut by_weight) {
                values.push(counts.get(m).cloned().unwrap_or_default());
            }
            stage.advance(1)?;
        }
        for values in &mut by_weight {
            for order in 1..values.len() {
                for n in (order..values.len()).rev() {
                    let (lower, higher) = values.split_at_mut(n);
                    higher[0] -= &lower[n - 1];
                }
            }
        }
        Ok(by_weight)
    }
}

impl Task for BoardTask {
    type Output = BoardPolynomials;

    fn name(&self) -> String {
        let Problem {
            rows,
            columns,
            min_weight,
            max_weight,
            ..
        } = self.problem;
        format!("board-{rows}x{columns}-m{min_weight}-{max_weight}")
    }

    fn identity(&self) -> serde_json::Value {
        serde_json::json!(BoardIdentity {
            sides: self.request.sides,
            weights: [*self.request.weights.start(), *self.request.weights.end()],
        })
    }

    fn sums(&self) -> Vec<&dyn Sum> {
        self.sum.iter().map(|sum| sum as &dyn Sum).collect()
    }

    fn finish(&self, run: &Run, mut totals: Vec<Vec<Integer>>) -> Result<BoardPolynomials> {
        let mut coefficients = match &self.sum {
            Some(sum) => {
                let all = sum.counts(totals.swap_remove(0))?;
                let each = all.chunks(self.problem.max_weight as usize + 1);
                each.map(<[_]>::to_vec).collect()
            }
            None => self.by_differences(run)?,
        };
        for (polynomial, m) in coefficients.iter_mut().zip(self.problem.min_weight..) {
            let excess = polynomial.split_off(m as usize + 1);
            if excess.iter().any(|c| *c != 0) || polynomial.iter().any(|c| *c < 0) {
                return Err(Error::internal("a polynomial in n is impossible"));
            }
        }
        if coefficients.is_empty() {
            coefficients.push(zeros(1));
        }
        Ok(BoardPolynomials {
            sides: self.request.sides,
            first_weight: self.problem.min_weight,
            coefficients,
        })
    }
}

pub(crate) fn merge_board(run: &Run, shards: &Gathered) -> Result<BoardPolynomials> {
    let BoardIdentity { sides, weights } = shards.identity()?;
    let request = BoardFormula::new(sides[0], sides[1]).weights(weights[0]..=weights[1]);
    let task = BoardTask::new(request).map_err(|_| shards.contradiction())?;
    shards.finish(run, &task)
}
