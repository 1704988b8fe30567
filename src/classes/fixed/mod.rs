//! The rectangles that a paratopism fixes.
//!
//! Such a rectangle is a union of orbits of entries. Orbits of different sizes never clash, so its
//! weight polynomial Δ is a product of independent parts.

mod parts;
mod pass;
mod rotation;
mod sieve;
mod structure;
mod task;

use std::ops::RangeInclusive;
use std::path::PathBuf;

pub(super) use parts::{Layout, Parts};
pub(super) use structure::Structure;
pub(crate) use task::merge_fixed;

use self::task::{FixedTask, Request};
use crate::algebra;
use crate::error::{Error, Result};
use crate::job::{Cost, Estimate, Job, Resources, Shard, engine};
use crate::method::Method;
use crate::rectangle::{Paratopism, checked_sides};
use crate::shape::Counts;

/// A request for the number of rectangles of each weight that have a given autoparatopism.
///
/// ```
/// use plr::{FixedCounter, Job, Paratopism, Shape};
///
/// let transpose = Paratopism::from_cycles(Shape::square(5), ["", "", ""], "(1 2)")?;
/// let symmetric = FixedCounter::new(transpose).run(&Job::new())?;
/// assert_eq!(symmetric.get(25).unwrap(), &720);
/// # Ok::<(), plr::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct FixedCounter {
    paratopism: Paratopism,
    weights: RangeInclusive<u64>,
    method: Method,
}

impl FixedCounter {
    /// The methods that it takes.
    pub const METHODS: &[Method] = &[Method::Auto, Method::Algebraic];

    /// Asks for every weight, by [`Method::Auto`].
    pub fn new(paratopism: Paratopism) -> Self {
        Self {
            paratopism,
            weights: 0..=u64::MAX,
            method: Method::Auto,
        }
    }

    /// Asks for these weights only, as [`Counter::weights`](crate::Counter::weights) does.
    pub fn weights(mut self, weights: RangeInclusive<u64>) -> Self {
        self.weights = weights;
        self
    }

    /// Sets the method.
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Counts.
    ///
    /// # Errors
    /// [`Limit`](crate::ErrorKind::Limit), at once, if the request is out of reach. Otherwise if the
    /// request or the job is invalid, a file cannot be written, or the job is cancelled.
    pub fn run(&self, job: &Job) -> Result<Counts> {
        let resources = job.resources()?;
        if self.method == Method::Algebraic {
            let request = self.request()?;
            let all = job.run(resources, |run| algebra::count_fixed(run, &self.paratopism))?;
            return Ok(request.counts(all));
        }
        let (mut task, _) = self.plan(Shard::WHOLE, &resources)?;
        job.run(resources, move |run| {
            task.inherit(run)?;
            engine::run(run, &task)
        })
    }

    /// Does one part of the count, and returns the file in the job's work directory that holds it.
    /// [`merge`](crate::merge) adds the parts up.
    ///
    /// # Errors
    /// As [`FixedCounter::run`]. Also if the job has no work directory, or the method is algebraic.
    pub fn run_shard(&self, shard: Shard, job: &Job) -> Result<PathBuf> {
        let resources = job.resources()?;
        let (task, _) = self.plan(shard, &resources)?;
        job.run(resources, |run| engine::run_shard(run, &task, shard))
    }

    /// The method, time and space that [`FixedCounter::run`] would take, from a sample of the work
    /// that takes a few seconds at most. The sieves of [`Method::Auto`] go by the name of
    /// [`Method::Burnside`], whose terms they are.
    ///
    /// # Errors
    /// Those with which that would refuse the request.
    pub fn estimate(&self, job: &Job) -> Result<Estimate> {
        if self.method != Method::Algebraic {
            return self.estimate_shard(Shard::WHOLE, job);
        }
        // Whatever the algebraic method accepts takes seconds at most, so the sample is all of it.
        let start = std::time::Instant::now();
        self.run(job)?;
        let cost = Cost {
            serial_seconds: start.elapsed().as_secs_f64(),
            ..Cost::default()
        };
        cost.within_limits(self.method, "the algebraic method", &job.resources()?)
    }

    /// As [`FixedCounter::estimate`], for [`FixedCounter::run_shard`].
    ///
    /// # Errors
    /// Those with which that would refuse the request, except that no work directory is needed.
    pub fn estimate_shard(&self, shard: Shard, job: &Job) -> Result<Estimate> {
        let (task, by_formula) = self.plan(shard, &job.resources()?)?;
        engine::estimate(job, &task, shard, by_formula)
    }

    /// The CPU seconds that it would take, by formula alone.
    pub(crate) fn cpu_seconds(&self, resources: &Resources) -> Result<f64> {
        Ok(self.plan(Shard::WHOLE, resources)?.0.cost().cpu_seconds())
    }

    fn request(&self) -> Result<Request> {
        self.method
            .require(Self::METHODS, "count fixed rectangles")?;
        let shape = self.paratopism.shape();
        checked_sides(shape)?;
        Request::new(Structure::of(&self.paratopism), shape, &self.weights)
    }

    fn plan(&self, shard: Shard, resources: &Resources) -> Result<(FixedTask, Estimate)> {
        let request = self.request()?;
        if self.method == Method::Algebraic {
            return Err(self.method.has_no_shards(Method::Auto));
        }
        let refused =
            |reason: String| Error::limit(format!("cannot count the fixed rectangles: {reason}"));
        let task = FixedTask::plan(request, &resources.for_planning(shard))
            .map_err(|why| refused(why.to_string()))?;
        let cost = task.cost().of_shard(shard);
        let estimate = cost.within_limits(Method::Burnside, "its cycle structure", resources);
        let remedy = "ask for smaller sides or a lower weight";
        Ok((
            task,
            estimate.map_err(|excess| refused(format!("{excess}: {remedy}")))?,
        ))
    }
}
