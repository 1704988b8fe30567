//! A request for a count, and what becomes of it.

use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Duration;

use rug::Integer;

use super::choice::{self, Route};
use super::{Cost, Estimate, Problem, rook_sum};
use crate::error::{Error, Result};
use crate::job::{Job, Resources, Run, Shard};
use crate::method::Method;
use crate::shape::{Counts, Shape};

/// A request for #PLR(r, s, n; m): the number of partial Latin rectangles of each weight m.
///
/// ```
/// use plr::{Counter, Job, Method, Shape};
///
/// let counter = Counter::new(Shape::new(3, 4, 5)).method(Method::Sade).weights(11..=12);
/// let counts = counter.run(&Job::new())?;
/// assert_eq!(counts.get(12).unwrap(), &120_960);
/// # Ok::<(), plr::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Counter {
    shape: Shape,
    weights: RangeInclusive<u64>,
    method: Method,
    third_side: Option<u64>,
}

impl Counter {
    /// The methods that it takes. With a work directory, [`Method::Auto`] avoids Sade's method for a
    /// count of over a minute, since the others save their work more often.
    pub const METHODS: &[Method] = &[
        Method::Auto,
        Method::Sade,
        Method::Rook,
        Method::Chromatic,
        Method::InclusionExclusion,
        Method::Algebraic,
        Method::Backtrack,
    ];

    /// Asks for every weight of `shape`, by [`Method::Auto`].
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            weights: 0..=u64::MAX,
            method: Method::Auto,
            third_side: None,
        }
    }

    /// Asks for these weights only. A low upper end saves work.
    ///
    /// Weights past [`Shape::max_weight`] are left out. If that leaves none, the answer is the
    /// count 0 for the first weight asked for.
    pub fn weights(mut self, weights: RangeInclusive<u64>) -> Self {
        self.weights = weights;
        self
    }

    /// Sets the method.
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Runs the side of this length along the third axis, and puts the other two on the board.
    ///
    /// By default that is the largest side, which is fastest. Another gives the same counts from
    /// different boards, and so checks them.
    pub fn third_side(mut self, length: u64) -> Self {
        self.third_side = Some(length);
        self
    }

    /// Counts.
    ///
    /// # Errors
    /// [`Limit`](crate::ErrorKind::Limit), at once, if the request is out of reach on this machine.
    /// Otherwise if the request or the job is invalid, a file cannot be written, or the job is
    /// cancelled.
    pub fn run(&self, job: &Job) -> Result<Counts> {
        let resources = job.resources()?;
        let plan = self.plan(&resources)?;
        job.run(resources, |run| self.follow(run, plan))
    }

    /// Counts as a part of a larger job.
    pub(crate) fn run_within(&self, run: &Run) -> Result<Counts> {
        self.follow(run, self.plan(&run.resources)?)
    }

    /// The CPU seconds that it would take, by formula alone.
    pub(crate) fn cpu_seconds(&self, resources: &Resources) -> Result<f64> {
        let estimate = self
            .problem()?
            .map(|problem| self.choose(problem, None, resources));
        Ok(estimate.transpose()?.map_or(0.0, |(_, estimate)| {
            estimate.time.as_secs_f64() * resources.threads as f64
        }))
    }

    fn plan(&self, resources: &Resources) -> Result<Option<(Problem, Route)>> {
        let plan = |problem| Ok((problem, self.choose(problem, None, resources)?.0));
        self.problem()?.map(plan).transpose()
    }

    fn follow(&self, run: &Run, plan: Option<(Problem, Route)>) -> Result<Counts> {
        let first = *self.weights.start();
        let counts = match plan {
            Some((problem, route)) => route.count(run, self.shape, problem)?,
            None => vec![Integer::from(first == 0)],
        };
        Ok(Counts::new(self.shape, first, counts))
    }

    /// Does one part of the count by the rook sum, and returns the file in the job's work directory
    /// that holds it. [`merge_shards`](crate::merge_shards) adds the parts up.
    ///
    /// ```
    /// use plr::{Counter, Job, Shape, Shard};
    ///
    /// # let directory = tempfile::tempdir().unwrap();
    /// let job = Job::new().work_dir(&directory);
    /// for index in 0..3 {
    ///     Counter::new(Shape::square(5)).run_shard(Shard::new(index, 3)?, &job)?;
    /// }
    /// assert_eq!(plr::merge_shards(&[&directory])?.get(25).unwrap(), &161_280);
    /// # Ok::<(), plr::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Counter::run`]. Also if the job has no work directory, the method is another, or there
    /// is nothing to compute because no weight is both positive and possible.
    pub fn run_shard(&self, shard: Shard, job: &Job) -> Result<PathBuf> {
        let resources = job.resources()?;
        let Some(directory) = resources.work_dir.clone() else {
            return Err(Error::invalid(
                "a shard needs a place for its result: give it a work directory",
            ));
        };
        let problem = self.problem_to_split()?;
        self.choose(problem, Some(shard), &resources)?;
        job.run(resources, |run| {
            rook_sum::count_shard(run, &directory, self.shape, problem, shard)
        })
    }

    /// The method, time and space that [`Counter::run`] would take, from a sample of the work that
    /// takes a few seconds at most. Nothing is written to the work directory.
    ///
    /// # Errors
    /// Those with which [`Counter::run`] would refuse the request.
    pub fn estimate(&self, job: &Job) -> Result<Estimate> {
        match self.problem()? {
            Some(problem) => self.sampled_estimate(problem, None, job),
            None => {
                let method = if self.method == Method::Auto {
                    Method::Rook
                } else {
                    self.method
                };
                Cost::default().within_limits(method, "", &job.resources()?)
            }
        }
    }

    /// As [`Counter::estimate`], for [`Counter::run_shard`].
    ///
    /// # Errors
    /// Those with which that would refuse the request, except that no work directory is needed.
    pub fn estimate_shard(&self, shard: Shard, job: &Job) -> Result<Estimate> {
        self.sampled_estimate(self.problem_to_split()?, Some(shard), job)
    }

    fn sampled_estimate(
        &self,
        problem: Problem,
        shard: Option<Shard>,
        job: &Job,
    ) -> Result<Estimate> {
        let mut resources = job.resources()?;
        let (route, mut estimate) = self.choose(problem, shard, &resources)?;
        if route == Route::RookSum && estimate.time > Duration::from_millis(20) {
            resources.work_dir = None;
            let shard = shard.unwrap_or(Shard::WHOLE);
            estimate.time = job.run(resources, |run| rook_sum::sample_time(run, problem, shard))?;
        }
        Ok(estimate)
    }

    /// What there is to compute: nothing, for the empty rectangle alone or an impossible weight.
    fn problem(&self) -> Result<Option<Problem>> {
        self.method.require(Self::METHODS, "count rectangles")?;
        let (first, last) = self.shape.possible(&self.weights)?.into_inner();
        let problem = Problem::new(self.shape, self.third_side, &(first..=last))?;
        Ok((first <= last && last > 0).then_some(problem))
    }

    fn problem_to_split(&self) -> Result<Problem> {
        if ![Method::Auto, Method::Rook].contains(&self.method) {
            return Err(Error::invalid(format!(
                "the method `{}` has no shards: use `{}`",
                self.method,
                Method::Rook
            )));
        }
        self.problem()?.ok_or_else(|| {
            Error::invalid("this count is 0 or 1 and takes no work: run it without shards")
        })
    }

    fn choose(
        &self,
        problem: Problem,
        shard: Option<Shard>,
        resources: &Resources,
    ) -> Result<(Route, Estimate)> {
        let (routes, shards) = match shard {
            Some(shard) => (vec![Route::RookSum], shard.count()),
            None => (Route::candidates(self.method, problem), 1),
        };
        choice::choose(routes, problem, shards, resources).map_err(|refusal| {
            let advice = match self.third_side {
                Some(side) if side < self.shape.sorted()[2] => {
                    "The largest side makes the cheapest third side".to_owned()
                }
                _ => choice::what_would_work(problem, resources),
            };
            Error::limit(format!("cannot count {}: {refusal}. {advice}", self.shape))
        })
    }
}
