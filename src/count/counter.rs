//! A request for a count, and what becomes of it.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use rug::Integer;

use super::choice::{self, Route};
use super::{Cost, CountTask, Estimate, Problem, rook_sum};
use crate::error::{Error, Result};
use crate::job::{Job, Resources, Run, Shard, engine};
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
        Method::Signed,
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

    /// With only the weights that are possible.
    pub(super) fn shape_and_weights(&self) -> Option<(Shape, RangeInclusive<u64>)> {
        Some((self.shape, self.shape.possible(&self.weights).ok()?))
    }

    /// The task that would do it as a part of a larger one, unless it takes under `least_seconds`.
    /// Without a work directory, the choice is the same on every machine.
    pub(crate) fn as_part(
        &self,
        least_seconds: f64,
        resources: &Resources,
    ) -> Result<(Option<CountTask>, Cost)> {
        let Some(problem) = self.problem()? else {
            return Ok((None, Cost::default()));
        };
        let mut routes = self.routes(problem, resources);
        let refused = |refusal| self.refusal(&refusal, problem, resources);
        let (_, cost) = choice::cheapest(&routes, problem, resources).map_err(refused)?;
        if cost.cpu_seconds() < least_seconds {
            return Ok((None, cost));
        }
        routes.retain(|route| route.has_shards());
        let (route, cost) = choice::cheapest(&routes, problem, resources).map_err(refused)?;
        Ok((CountTask::new(route, self.shape, problem), cost))
    }

    /// The method of least cost, whatever this machine's limits.
    pub(super) fn least_cost(&self, resources: &Resources) -> Result<(Method, Cost)> {
        let problem = self.problem_to_split()?;
        let (route, cost) = choice::cheapest(&self.routes(problem, resources), problem, resources)?;
        Ok((route.method(), cost))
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

    /// Does one part of the count, and returns the file in the job's work directory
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
    /// As [`Counter::run`]. Also if the job has no work directory, the method has no shards, or there
    /// is nothing to compute because no weight is both positive and possible.
    pub fn run_shard(&self, shard: Shard, job: &Job) -> Result<PathBuf> {
        let resources = job.resources()?;
        engine::shard_directory(&resources)?;
        let problem = self.problem_to_split()?;
        let (route, _) = self.choose(problem, Some(shard), &resources)?;
        let task = CountTask::new(route, self.shape, problem);
        let task = task.ok_or_else(|| Error::internal("a shard was planned without a sum"))?;
        job.run(resources, |run| engine::run_shard(run, &task, shard))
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

    /// The cost of one shard, or with shard 0 of 1 that of the whole count, even if it would be
    /// refused. The figures come from formulas alone, and the time stops at [`Duration::MAX`].
    ///
    /// # Errors
    /// If the request or the job is invalid, or the method that it names cannot take the shape.
    ///
    /// [`Duration::MAX`]: std::time::Duration::MAX
    pub fn estimate_beyond_limits(&self, shard: Shard, job: &Job) -> Result<Estimate> {
        let resources = job.resources()?;
        let Some(problem) = self.problem()? else {
            return self.estimate(job);
        };
        let route = match shard {
            Shard::WHOLE => {
                choice::cheapest(&self.routes(problem, &resources), problem, &resources)?.0
            }
            _ => self.route_of_shards(self.problem_to_split()?, &resources)?,
        };
        let (cost, _) = route.cost(problem, shard.count(), &resources)?;
        Ok(cost.estimate(route.method(), &resources))
    }

    fn sampled_estimate(
        &self,
        problem: Problem,
        shard: Option<Shard>,
        job: &Job,
    ) -> Result<Estimate> {
        let (route, by_formula) = self.choose(problem, shard, &job.resources()?)?;
        match CountTask::new(route, self.shape, problem) {
            Some(task) => engine::estimate(job, &task, shard.unwrap_or(Shard::WHOLE), by_formula),
            None => Ok(by_formula),
        }
    }

    /// What there is to compute: nothing, for the empty rectangle alone or an impossible weight.
    fn problem(&self) -> Result<Option<Problem>> {
        self.method.require(Self::METHODS, "count rectangles")?;
        let (first, last) = self.shape.possible(&self.weights)?.into_inner();
        let problem = Problem::new(self.shape, self.third_side, &(first..=last))?;
        Ok((first <= last && last > 0).then_some(problem))
    }

    fn problem_to_split(&self) -> Result<Problem> {
        if ![
            Method::Auto,
            Method::Signed,
            Method::Rook,
            Method::Chromatic,
        ]
        .contains(&self.method)
        {
            return Err(self.method.has_no_shards(Method::Rook));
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
        let refused = |refusal| self.refusal(&refusal, problem, resources);
        let routes = match shard {
            Some(_) => vec![self.route_of_shards(problem, resources).map_err(refused)?],
            None => self.routes(problem, resources),
        };
        let shards = shard.map_or(1, Shard::count);
        choice::choose(&routes, problem, shards, resources).map_err(refused)
    }

    /// The routes to choose from. A rook sum that has been begun is gone on with.
    fn routes(&self, problem: Problem, resources: &Resources) -> Vec<Route> {
        let is_begun = |directory: &PathBuf| engine::has_files(directory, &rook_sum::name(problem));
        if self.method == Method::Auto && resources.work_dir.as_ref().is_some_and(is_begun) {
            return vec![Route::RookSum];
        }
        Route::candidates(self.method, problem)
    }

    /// All shards must take one route, whatever their machines can spare.
    fn route_of_shards(&self, problem: Problem, resources: &Resources) -> Result<Route> {
        let mut routes = self.routes(problem, resources);
        routes.retain(|route| route.has_shards());
        Ok(choice::cheapest(&routes, problem, resources)?.0)
    }

    fn refusal(&self, reason: &Error, problem: Problem, resources: &Resources) -> Error {
        let advice = match self.third_side {
            Some(side) if side < self.shape.sorted()[2] => {
                "The largest side makes the cheapest third side".to_owned()
            }
            _ => choice::what_would_work(problem, resources),
        };
        Error::limit(format!("cannot count {}: {reason}. {advice}", self.shape))
    }
}
