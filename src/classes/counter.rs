//! A request for the numbers of classes, and the choice of method.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use rug::Integer;

use super::burnside::Burnside;
use super::full::FullClasses;
use super::task::{ClassRoute, ClassTask};
use super::unbounded::Unbounded;
use super::{Problem, constructive, few_rows};
use crate::error::{Error, Result};
use crate::job::{Estimate, Job, Resources, Shard, engine};
use crate::listing::Listing;
use crate::method::{Equivalence, Method};
use crate::shape::{Counts, Shape, Subject};

/// A request for the number of classes of each weight.
///
/// ```
/// use plr::{ClassCounter, Equivalence, Job, Shape};
///
/// let main = ClassCounter::new(Shape::square(5), Equivalence::Paratopism).run(&Job::new())?;
/// assert_eq!(main.total(), 6_258_655);
/// let unbounded = ClassCounter::unbounded(4, Equivalence::Isotopism).run(&Job::new())?;
/// assert_eq!(unbounded.get(4).unwrap(), &52);
/// # Ok::<(), plr::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct ClassCounter {
    shape: Shape,
    under: Equivalence,
    pub(super) is_unbounded: bool,
    pub(super) weights: RangeInclusive<u64>,
    method: Method,
}

impl ClassCounter {
    /// The methods that it takes.
    pub const METHODS: &[Method] = &[Method::Auto, Method::Burnside, Method::Constructive];

    /// Asks for every weight of `shape`, by [`Method::Auto`].
    pub fn new(shape: Shape, under: Equivalence) -> Self {
        Self {
            shape,
            under,
            is_unbounded: false,
            weights: 0..=u64::MAX,
            method: Method::Auto,
        }
    }

    /// Asks for the weights up to `max_weight`, when all three sides are equal and at least that.
    pub fn unbounded(max_weight: u64, under: Equivalence) -> Self {
        Self {
            is_unbounded: true,
            ..Self::new(Shape::square(max_weight), under)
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

    /// Counts. Every method resumes from a work directory.
    ///
    /// # Errors
    /// [`Limit`](crate::ErrorKind::Limit), at once, if the request is out of reach. Otherwise if the
    /// request or the job is invalid, a file cannot be written, or the job is cancelled.
    pub fn run(&self, job: &Job) -> Result<Counts> {
        let resources = job.resources()?;
        let (mut task, _) = self.plan(Shard::WHOLE, &resources)?;
        job.run(resources, move |run| {
            if let ClassRoute::CycleStructures(burnside) = &mut task.route {
                burnside.inherit(run)?;
            }
            engine::run(run, &task)
        })
    }

    /// Does one part of the count, and returns the file in the job's work directory that holds it.
    /// [`merge`](crate::merge) adds the parts up.
    ///
    /// # Errors
    /// As [`ClassCounter::run`]. Also if the job has no work directory.
    pub fn run_shard(&self, shard: Shard, job: &Job) -> Result<PathBuf> {
        let resources = job.resources()?;
        let (task, _) = self.plan(shard, &resources)?;
        job.run(resources, |run| engine::run_shard(run, &task, shard))
    }

    /// The method, time and space that [`ClassCounter::run`] would take, from a sample of the work
    /// that takes a few seconds at most.
    ///
    /// # Errors
    /// Those with which that would refuse the request.
    pub fn estimate(&self, job: &Job) -> Result<Estimate> {
        self.estimate_shard(Shard::WHOLE, job)
    }

    /// As [`ClassCounter::estimate`], for [`ClassCounter::run_shard`].
    ///
    /// # Errors
    /// Those with which that would refuse the request, except that no work directory is needed.
    pub fn estimate_shard(&self, shard: Shard, job: &Job) -> Result<Estimate> {
        let (task, by_formula) = self.plan(shard, &job.resources()?)?;
        engine::estimate(job, &task, shard, by_formula)
    }

    /// The terms of Burnside's lemma, in the columns `parastrophe rows columns symbols paratopisms m
    /// count`: for each conjugacy class of the group, the cycle structures of a member, its size,
    /// and the paper's Δ, the number of rectangles of weight m that each member fixes.
    ///
    /// # Errors
    /// As [`ClassCounter::run`]. Also if the sides are unbounded, or the method is constructive.
    pub fn cycle_structures(&self, job: &Job) -> Result<Listing> {
        self.method
            .require(&Self::METHODS[..2], "list cycle structures")?;
        if self.is_unbounded {
            return Err(Error::invalid(
                "unbounded sides have no cycle structures: give a shape",
            ));
        }
        let resources = job.resources()?;
        let problem = self.problem()?;
        let mut burnside = Burnside::plan(problem, self.shape, &resources)?;
        let weights = *self.weights.start()..=problem.max_weight;
        resources.require_memory(burnside.listing_bytes(), "the list of cycle structures")?;
        (burnside.cost()).within_limits(Method::Burnside, "Burnside's lemma", &resources)?;
        job.run(resources, move |run| {
            burnside.inherit(run)?;
            let totals = engine::totals(run, &burnside.sums())?;
            burnside.list(run, totals, weights)
        })
    }

    /// The CPU seconds that it would take.
    pub(crate) fn cpu_seconds(&self, resources: &Resources) -> Result<f64> {
        let (_, estimate) = self.plan(Shard::WHOLE, resources)?;
        Ok(estimate.time.as_secs_f64() * resources.threads as f64)
    }

    /// The method that it would take.
    pub(crate) fn planned_method(&self, resources: &Resources) -> Result<Method> {
        Ok(self.plan(Shard::WHOLE, resources)?.1.method)
    }

    /// The counts that were asked for, out of those from weight 0.
    pub(super) fn counts(&self, from_weight_0: Vec<Integer>) -> Counts {
        let subject = if self.is_unbounded {
            Subject::Unbounded(self.under)
        } else {
            Subject::Classes(self.under)
        };
        Counts::tail(subject, self.shape, *self.weights.start(), from_weight_0)
    }

    pub(super) fn is_trivial(&self, problem: Problem) -> bool {
        problem.max_weight == 0 || *self.weights.start() > problem.max_weight
    }

    /// The classes, if only the full weight is asked for and rows can be added to reach it.
    pub(super) fn full_classes(&self, problem: Problem) -> Option<FullClasses> {
        FullClasses::new(problem, *self.weights.start())
    }

    pub(super) fn problem(&self) -> Result<Problem> {
        self.method.require(Self::METHODS, "count classes")?;
        self.under.require_for(self.shape)?;
        let mut max_weight = *self.shape.possible(&self.weights)?.end();
        if self.is_unbounded {
            if self.under == Equivalence::Isomorphism {
                return Err(Error::invalid(
                    "unbounded counts are of isotopism and main classes: \
                     for isomorphism classes of weight m, take a square of order 3m",
                ));
            }
            max_weight = max_weight.min(self.shape.rows);
        }
        Ok(Problem {
            under: self.under,
            shape: self.shape,
            max_weight,
        })
    }

    fn plan(&self, shard: Shard, resources: &Resources) -> Result<(ClassTask<'_>, Estimate)> {
        let problem = self.problem()?;
        let within_limits = |route: ClassRoute| {
            let what = match route.method() {
                Method::Constructive => "visiting each class",
                _ => "Burnside's lemma",
            };
            let cost = route.cost(problem, resources.threads).of_shard(shard);
            let estimate = cost.within_limits(route.method(), what, resources);
            let remedy = "ask for smaller sides or a lower weight";
            let estimate =
                estimate.map_err(|excess| Error::limit(format!("{excess}: {remedy}")))?;
            let task = ClassTask {
                request: self,
                problem,
                route,
            };
            Ok((task, estimate))
        };
        let mut plan = self
            .choose(problem, &resources.for_planning(shard))
            .and_then(within_limits);
        // All shards must take one route, whatever their machines can spare.
        if self.method == Method::Auto && shard == Shard::WHOLE {
            let by_construction = || ClassRoute::constructive(problem).and_then(within_limits);
            plan = plan.or_else(|refusal| by_construction().map_err(|_| refusal));
        }
        let sides = if self.is_unbounded {
            "unbounded sides".to_owned()
        } else {
            self.shape.to_string()
        };
        plan.map_err(|refusal| {
            Error::limit(format!("cannot count the classes of {sides}: {refusal}"))
        })
    }

    /// The route of least cost, whatever this machine's limits.
    fn choose(&self, problem: Problem, resources: &Resources) -> Result<ClassRoute> {
        if self.is_trivial(problem) {
            return Ok(ClassRoute::Nothing);
        }
        if let Some(classes) = self.full_classes(problem)
            && self.method != Method::Burnside
        {
            let is_cheaper = |route: &ClassRoute| {
                route.cost(problem, resources.threads).cpu_seconds() < classes.cpu_seconds()
            };
            let rival = (self.method == Method::Auto).then(|| by_burnside(problem, resources));
            let rival = rival.and_then(Result::ok).filter(is_cheaper);
            return Ok(rival.unwrap_or(ClassRoute::FullRows(classes)));
        }
        match self.method {
            Method::Burnside => by_burnside(problem, resources),
            Method::Constructive => ClassRoute::constructive(problem),
            _ => match by_burnside(problem, resources) {
                Ok(ClassRoute::CycleStructures(burnside))
                    if burnside.cost().cpu_seconds() > 1.0 + constructive::cpu_seconds(problem) =>
                {
                    ClassRoute::constructive(problem).or(Ok(ClassRoute::CycleStructures(burnside)))
                }
                Err(refusal) if !constructive::is_ever_possible(problem) => Err(refusal),
                Err(_) => ClassRoute::constructive(problem),
                route => route,
            },
        }
    }
}

/// The form of Burnside's lemma that suits the shape.
fn by_burnside(problem: Problem, resources: &Resources) -> Result<ClassRoute> {
    if few_rows::applies(problem) {
        return Ok(ClassRoute::FewRows);
    }
    let sides_are_ample = problem.shape.sorted()[0] >= problem.max_weight;
    if problem.under != Equivalence::Isomorphism && sides_are_ample {
        return Unbounded::new(problem).map(ClassRoute::Unbounded);
    }
    let burnside = Burnside::plan(problem, problem.needed_shape(), resources)?;
    Ok(ClassRoute::CycleStructures(Box::new(burnside)))
}
