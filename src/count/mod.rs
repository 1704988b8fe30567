//! Counting partial Latin rectangles by weight: the request, and the choice of method.

mod backtrack;
mod choice;
mod cost;
mod problem;
mod sade;

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use rug::Integer;

use cost::Cost;
pub use cost::Estimate;
use problem::Problem;
pub use sade::build_sade_table;

use crate::error::{Error, Result};
use crate::job::{Job, Resources};
use crate::shape::{Counts, Shape};

/// A way to count. All give the same numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The method of least estimated cost.
    #[default]
    Auto,
    /// Sade's method, for shapes whose two smallest sides are at most 8.
    Sade,
    /// Visits every rectangle. An oracle for small shapes.
    Backtrack,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Auto, Self::Sade, Self::Backtrack];

    /// The name that `plr count --method` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Sade => "sade",
            Self::Backtrack => "backtrack",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        crate::names::parse("method", name, Self::ALL, Self::name)
    }
}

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
}

/// What a request comes to.
enum Work {
    /// The empty rectangle alone, or a weight that no rectangle has.
    Trivial {
        weight: u64,
    },
    Count(Problem, Estimate),
}

impl Counter {
    /// Asks for every weight of `shape`, by [`Method::Auto`].
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            weights: 0..=u64::MAX,
            method: Method::Auto,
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

    /// The method, time and space that [`Counter::run`] would take, from a small sample of the
    /// work. Nothing is written to the work directory.
    ///
    /// # Errors
    /// Those with which [`Counter::run`] would refuse the request.
    pub fn estimate(&self, job: &Job) -> Result<Estimate> {
        let resources = job.resources()?;
        match self.work(&resources)? {
            Work::Trivial { .. } => {
                let method = choice::candidates(self.method)[0];
                Cost::default().within_limits(method, "", &resources)
            }
            Work::Count(_, estimate) => Ok(estimate),
        }
    }

    /// Counts.
    ///
    /// # Errors
    /// [`Limit`](crate::ErrorKind::Limit), at once, if the request is out of reach on this machine.
    /// Otherwise if the weights or the job are invalid, a file cannot be written, or the job is
    /// cancelled.
    pub fn run(&self, job: &Job) -> Result<Counts> {
        let resources = job.resources()?;
        let (problem, estimate) = match self.work(&resources)? {
            Work::Count(problem, estimate) => (problem, estimate),
            Work::Trivial { weight } => {
                let count = Integer::from(weight == 0);
                return Ok(Counts::new(self.shape, weight, vec![count]));
            }
        };
        let mut counts = job.run(resources, |run| match estimate.method {
            Method::Sade => sade::count(run, problem),
            Method::Backtrack => backtrack::count(run, problem),
            Method::Auto => Err(Error::internal("no method was chosen")),
        })?;
        counts.drain(..problem.min_weight as usize);
        Ok(Counts::new(self.shape, problem.min_weight, counts))
    }

    fn work(&self, resources: &Resources) -> Result<Work> {
        let (first, last) = (*self.weights.start(), *self.weights.end());
        if first > last {
            return Err(Error::invalid(format!(
                "the weights from {first} to {last} are none at all: put the smaller one first"
            )));
        }
        let last = self.shape.max_weight().min(last.into()) as u64;
        if first > last || last == 0 {
            return Ok(Work::Trivial { weight: first });
        }
        let problem = Problem::new(self.shape, &(first..=last));
        match choice::choose(self.method, problem, resources) {
            Ok(estimate) => Ok(Work::Count(problem, estimate)),
            Err(refusal) => Err(Error::limit(format!(
                "cannot count {}: {refusal}. {}",
                self.shape,
                choice::what_would_work(problem, resources)
            ))),
        }
    }
}
