//! The formulas for one weight, and those for one board.

use plr::{BoardFormula, Format, Formula, Integer};
use pyo3::prelude::*;
use pyo3::types::PyInt;

use crate::convert::{Int, Weights, choice};
use crate::errors::exception;
use crate::job::{Job, Settings};

/// The exponents of r, s and n, and the coefficient.
type Term = ((u32, u32, u32), Int);

fn term((exponents, coefficient): ([u32; 3], &Integer)) -> Term {
    (exponents.into(), Int(coefficient.clone()))
}

#[pyclass(frozen, eq, module = "partial_latin._native")]
#[derive(PartialEq)]
pub(crate) struct Polynomial(plr::Polynomial);

#[pymethods]
impl Polynomial {
    #[new]
    fn new(py: Python<'_>, weight: u64, method: &str, settings: Settings) -> PyResult<Self> {
        let request = Formula::new(weight).method(choice(method)?);
        Job::new(settings).run(py, |job| request.run(job)).map(Self)
    }

    fn weight(&self) -> u64 {
        self.0.weight()
    }

    fn symmetric_terms(&self) -> Vec<Term> {
        self.0.terms().map(term).collect()
    }

    fn monomials(&self) -> Vec<Term> {
        self.0.monomials().map(term).collect()
    }

    fn evaluate(&self, py: Python<'_>, sides: [Bound<'_, PyInt>; 3]) -> PyResult<Int> {
        let [rows, columns, symbols] = sides.each_ref().map(Int::from_python);
        let sides = [rows?.0, columns?.0, symbols?.0];
        let value = py.detach(|| self.0.evaluate(&sides));
        value.map(Int).map_err(exception)
    }

    fn expanded(&self) -> PyResult<String> {
        self.0.render(Format::Expanded).map_err(exception)
    }
}

/// The coefficients for each possible weight.
#[pyfunction]
pub(crate) fn board_polynomials(
    py: Python<'_>,
    rows: u64,
    columns: u64,
    weights: Weights,
    settings: Settings,
) -> PyResult<Vec<Vec<Int>>> {
    let request = BoardFormula::new(rows, columns).weights(weights.0..=weights.1);
    let polynomials = Job::new(settings).run(py, |job| request.run(job))?;
    let possible = polynomials
        .weights()
        .filter(|&weight| weight <= rows.saturating_mul(columns));
    let coefficients = possible.filter_map(|weight| polynomials.coefficients(weight));
    Ok(coefficients.map(Int::list).collect())
}
