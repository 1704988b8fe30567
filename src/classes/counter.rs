//! A request for the numbers of classes, and the choice of method.

use std::ops::RangeInclusive;

use rug::Integer;

use super::{Problem, burnside, constructive, unbounded};
use crate::error::{Error, Result};
use crate::job::{Job, Resources, Run};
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
    is_unbounded: bool,
    weights: RangeInclusive<u64>,
    method: Method,
}

enum Plan {
    CycleStructures(burnside::Plan),
    Unbounded,
    Constructive,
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
        let (resources, problem) = (job.resources()?, self.problem()?);
        let first = *self.weights.start();
        let all = if problem.max_weight == 0 || first > problem.max_weight {
            vec![Integer::from(1)]
        } else {
            let plan = self.choose(problem, &resources)?;
            job.run(resources, |run| plan.count(run, problem))?
        };
        let subject = if self.is_unbounded {
            Subject::Unbounded
        } else {
            Subject::Classes
        };
        Ok(Counts::tail(subject(self.under), self.shape, first, all))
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
        let (resources, problem) = (job.resources()?, self.problem()?);
        let plan = burnside::Plan::new(problem, self.shape, &resources)?;
        let weights = *self.weights.start()..=problem.max_weight;
        resources.require_memory(plan.listing_bytes(), "the list of cycle structures")?;
        job.run(resources, |run| plan.list(run, weights))
    }

    /// The CPU seconds that it would take.
    pub(crate) fn cpu_seconds(&self, resources: &Resources) -> Result<f64> {
        let problem = self.problem()?;
        Ok(match self.choose(problem, resources)? {
            Plan::CycleStructures(plan) => plan.cpu_seconds(),
            Plan::Unbounded => unbounded::cpu_seconds(problem),
            Plan::Constructive => constructive::cpu_seconds(problem),
        })
    }

    fn problem(&self) -> Result<Problem> {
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

    fn choose(&self, problem: Problem, resources: &Resources) -> Result<Plan> {
        let by_burnside = || {
            if self.under != Equivalence::Isomorphism
                && self.shape.sorted()[0] >= problem.max_weight
            {
                return unbounded::require_reach(problem, resources).map(|()| Plan::Unbounded);
            }
            burnside::Plan::new(problem, problem.needed_shape(), resources)
                .map(Plan::CycleStructures)
        };
        let by_construction =
            || constructive::require_reach(problem, 1, resources).map(|()| Plan::Constructive);
        let plan = match self.method {
            Method::Burnside => by_burnside(),
            Method::Constructive => by_construction(),
            _ => match by_burnside() {
                Ok(Plan::CycleStructures(plan))
                    if plan.cpu_seconds() > 1.0 + constructive::cpu_seconds(problem) =>
                {
                    by_construction().or(Ok(Plan::CycleStructures(plan)))
                }
                Err(first) => by_construction().map_err(|_| first),
                plan => plan,
            },
        };
        let sides = if self.is_unbounded {
            "unbounded sides".to_owned()
        } else {
            self.shape.to_string()
        };
        plan.map_err(|refusal| {
            Error::limit(format!("cannot count the classes of {sides}: {refusal}"))
        })
    }
}

impl Plan {
    /// The classes of each weight from 0.
    fn count(&self, run: &Run, problem: Problem) -> Result<Vec<Integer>> {
        match self {
            Self::CycleStructures(plan) => plan.count(run),
            Self::Unbounded => unbounded::count(run, problem),
            Self::Constructive => constructive::count(run, problem),
        }
    }
}
