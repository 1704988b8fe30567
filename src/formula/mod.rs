//! Formulas for a fixed weight: f_m(r, s, n) = m! · #PLR(r, s, n; m) is a symmetric polynomial.

mod assembly;
pub(crate) mod blocks;
pub(crate) mod chromatic;
mod graphs;
mod inclusion_exclusion;
mod polynomial;
mod rook;

use std::ops::RangeInclusive;

pub use chromatic::list_blocks;
pub use inclusion_exclusion::{leading_terms, list_graphs};
pub use polynomial::Polynomial;
pub(crate) use polynomial::{monomial, signed_sum};
pub(crate) use rook::MAX_WEIGHT;

use crate::error::{Error, Result};
use crate::job::{Job, Run};
use crate::method::Method;

/// A request for f_m, the polynomial in r, s and n that equals m! · #PLR(r, s, n; m).
///
/// ```
/// let f2 = plr::Formula::new(2).run(&plr::Job::new())?;
/// assert_eq!(f2.to_string(), "m[2,2,2]-m[2,1,1]+2*m[1,1,1]");
/// assert_eq!(f2.evaluate(&[2.into(), 2.into(), 3.into()])?, 2 * 42);
/// # Ok::<(), plr::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Formula {
    weight: u64,
    method: Method,
}

impl Formula {
    /// The methods that it takes. [`Method::Auto`] is [`Method::Rook`].
    pub const METHODS: &[Method] = &[
        Method::Auto,
        Method::Rook,
        Method::Chromatic,
        Method::InclusionExclusion,
    ];

    /// Asks for the formula of this weight.
    pub fn new(weight: u64) -> Self {
        let method = Method::Auto;
        Self { weight, method }
    }

    /// Sets the method.
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Computes the polynomial. The methods that sum over blocks resume from a work directory.
    ///
    /// # Errors
    /// [`Limit`](crate::ErrorKind::Limit), at once, if the weight is past the method's reach or the
    /// memory budget is too small. Otherwise if the method is another, a file cannot be written, or
    /// the job is cancelled.
    pub fn run(&self, job: &Job) -> Result<Polynomial> {
        self.method.require(Self::METHODS, "give a polynomial")?;
        let resources = job.resources()?;
        let (_, bytes) = cost(self.method, self.weight, resources.threads)?;
        resources.require_memory(bytes, &format!("f_{}", self.weight))?;
        let weights = self.weight as usize..=self.weight as usize;
        let mut all = job.run(resources, |run| polynomials(run, self.method, weights))?;
        Ok(all.swap_remove(0))
    }
}

/// The CPU seconds and the bytes that the formulas up to `weight` take, if they are within reach.
pub(crate) fn cost(method: Method, weight: u64, threads: usize) -> Result<(f64, f64)> {
    let (name, most, seconds_at_most, growth) = match method {
        Method::Chromatic => ("the chromatic method", chromatic::MAX_WEIGHT, 600.0, 5.0f64),
        Method::InclusionExclusion => ("inclusion-exclusion", graphs::MAX_CONNECTED, 20.0, 40.0),
        _ => ("the rook method on blocks", rook::MAX_WEIGHT, 8000.0, 3.6),
    };
    if weight > most as u64 {
        return Err(Error::limit(format!(
            "{name} takes weights up to {most}, not {weight}"
        )));
    }
    let m = weight as f64;
    let assembly = m.powi(7) * 5e-9;
    let seconds = seconds_at_most / growth.powi((most as u64 - weight) as i32) + assembly;
    Ok((seconds, m.powi(5) * (20.0 + 8.0 * threads.min(32) as f64)))
}

/// f_m for each of `weights`, which [`cost`] has accepted.
pub(crate) fn polynomials(
    run: &Run,
    method: Method,
    weights: RangeInclusive<usize>,
) -> Result<Vec<Polynomial>> {
    let all = match method {
        Method::Chromatic => chromatic::polynomials(run, weights.clone())?,
        Method::InclusionExclusion => inclusion_exclusion::polynomials(run, weights.clone())?,
        _ => rook::polynomials(run, weights.clone())?,
    };
    Ok(weights.zip(all).map(|(m, f)| f.of_weight(m)).collect())
}
