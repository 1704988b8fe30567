//! Counts by weight: of rectangles, of classes, and of the rectangles that a map fixes.

use plr::{ClassCounter, Counter, Counts, FixedCounter};
use pyo3::prelude::*;

use crate::convert::{Int, Sides, Weights, choice};
use crate::job::{Job, Settings};
use crate::paratopism::Paratopism;

/// The counts of the possible weights. If there are none, the library gives one 0, which is dropped.
fn possible(counts: &Counts) -> Vec<Int> {
    if u128::from(*counts.weights().start()) > counts.shape().max_weight() {
        return Vec::new();
    }
    Int::list(counts.values())
}

#[pyfunction]
pub(crate) fn count(
    py: Python<'_>,
    shape: Sides,
    weights: Weights,
    method: &str,
    settings: Settings,
) -> PyResult<Vec<Int>> {
    let request = Counter::new(shape.into())
        .weights(weights.0..=weights.1)
        .method(choice(method)?);
    let counts = Job::new(settings).run(py, |job| request.run(job))?;
    Ok(possible(&counts))
}

#[pyfunction]
pub(crate) fn count_classes(
    py: Python<'_>,
    shape: Sides,
    under: &str,
    weights: Weights,
    method: &str,
    settings: Settings,
) -> PyResult<Vec<Int>> {
    let request = ClassCounter::new(shape.into(), choice(under)?)
        .weights(weights.0..=weights.1)
        .method(choice(method)?);
    let counts = Job::new(settings).run(py, |job| request.run(job))?;
    Ok(possible(&counts))
}

#[pyfunction]
pub(crate) fn count_unbounded_classes(
    py: Python<'_>,
    max_weight: u64,
    under: &str,
    method: &str,
    settings: Settings,
) -> PyResult<Vec<Int>> {
    let request = ClassCounter::unbounded(max_weight, choice(under)?).method(choice(method)?);
    let counts = Job::new(settings).run(py, |job| request.run(job))?;
    Ok(Int::list(counts.values()))
}

#[pyfunction]
pub(crate) fn count_fixed(
    py: Python<'_>,
    paratopism: &Paratopism,
    weights: Weights,
    method: &str,
    settings: Settings,
) -> PyResult<Vec<Int>> {
    let request = FixedCounter::new(paratopism.0.clone())
        .weights(weights.0..=weights.1)
        .method(choice(method)?);
    let counts = Job::new(settings).run(py, |job| request.run(job))?;
    Ok(possible(&counts))
}
