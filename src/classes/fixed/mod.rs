//! The rectangles that a paratopism fixes.
//!
//! Such a rectangle is a union of orbits of entries. Orbits of different sizes never clash, so its
//! weight polynomial Δ is a product of independent parts.

mod parts;
mod rotation;
mod sieve;
mod structure;

use std::ops::RangeInclusive;

pub(super) use parts::Parts;
use rug::Integer;
pub(super) use structure::Structure;

use crate::algebra;
use crate::error::{Error, Result};
use crate::job::Job;
use crate::method::Method;
use crate::rectangle::Paratopism;
use crate::shape::{Counts, Subject};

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
        self.method
            .require(Self::METHODS, "count fixed rectangles")?;
        let (resources, shape) = (job.resources()?, self.paratopism.shape());
        crate::rectangle::checked_sides(shape)?;
        let (first, last) = shape.possible(&self.weights)?.into_inner();
        let max_weight = if first > last { 0 } else { last as usize };
        let mut all = if self.method == Method::Algebraic {
            job.run(resources, |run| algebra::count_fixed(run, &self.paratopism))?
        } else {
            let structure = Structure::of(&self.paratopism);
            let parts = Parts::plan([&structure], max_weight, &resources).map_err(|refusal| {
                Error::limit(format!("cannot count the fixed rectangles: {refusal}"))
            })?;
            let task = format!("fixed-{}-m{max_weight}", structure.file_name());
            job.run(resources, |run| parts.solve(run, task))?
                .product(&structure.parts(max_weight))
        };
        all.resize(max_weight + 1, Integer::new());
        Ok(Counts::tail(Subject::Fixed, shape, first, all))
    }
}
