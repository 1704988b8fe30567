//! Batches of boards.
//!
//! Arrays cross as their bytes, since the stable ABI of Python 3.10 has no buffers. So the module is
//! not tied to a version of NumPy either.

use std::sync::Mutex;

use bytemuck::{Pod, cast_slice, pod_collect_to_vec};
use plr::{Board, BoardGenerator, Kernel, WideLabel};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::convert::{Weights, borrow_iterator};
use crate::errors::exception;
use crate::job::{Job, Settings};

type Bytes<'py> = Bound<'py, PyBytes>;

fn to_bytes<'py>(py: Python<'py>, items: &[impl Pod]) -> Bytes<'py> {
    PyBytes::new(py, cast_slice(items))
}

/// Takes a `u64` for each board. Gives the Sade numbers and the orders of the groups, as `u64`.
#[pyfunction]
pub(crate) fn label_masks<'py>(
    py: Python<'py>,
    rows: usize,
    columns: usize,
    masks: &[u8],
) -> PyResult<(Bytes<'py>, Bytes<'py>)> {
    let masks: Vec<u64> = pod_collect_to_vec(masks);
    let mut forms = vec![0; masks.len()];
    let mut orders = vec![0; masks.len()];
    py.detach(|| {
        Kernel::detect()?.label_batch(rows, columns, &masks, &mut forms, Some(&mut orders))
    })
    .map_err(exception)?;
    Ok((to_bytes(py, &forms), to_bytes(py, &orders)))
}

/// Takes sixteen `u16` for each board. Gives the canonical boards likewise, and the orders as `u128`.
#[pyfunction]
pub(crate) fn label_wide_masks<'py>(
    py: Python<'py>,
    rows: usize,
    columns: usize,
    masks: &[u8],
) -> PyResult<(Bytes<'py>, Bytes<'py>)> {
    let masks: Vec<[u16; 16]> = pod_collect_to_vec(masks);
    let mut forms = vec![[0; 16]; masks.len()];
    let mut orders = vec![0; masks.len()];
    py.detach(|| {
        Kernel::detect()?.label_wide_batch(rows, columns, &masks, &mut forms, Some(&mut orders))
    })
    .map_err(exception)?;
    Ok((to_bytes(py, &forms), to_bytes(py, &orders)))
}

/// One board of each class.
#[pyclass(frozen, module = "partial_latin._native")]
pub(crate) struct Boards {
    job: Job,
    /// With the batch in hand, which an interruption must not lose.
    boards: Mutex<(plr::Boards, Vec<WideLabel>)>,
}

#[pymethods]
impl Boards {
    #[new]
    fn new(
        py: Python<'_>,
        sides: (usize, usize),
        weights: Weights,
        sums: (Option<Vec<u8>>, Option<Vec<u8>>),
        settings: Settings,
    ) -> PyResult<Self> {
        let mut request = BoardGenerator::new(sides.0, sides.1).weights(weights.0..=weights.1);
        if let Some(sums) = sums.0 {
            request = request.row_sums(&sums);
        }
        if let Some(sums) = sums.1 {
            request = request.column_sums(&sums);
        }
        let job = Job::new(settings);
        let boards = job.run(py, |job| request.run(job))?;
        Ok(Self {
            job,
            boards: Mutex::new((boards, Vec::new())),
        })
    }

    /// Up to `count` more boards and orders, as [`label_wide_masks`] gives them.
    fn take<'py>(&self, py: Python<'py>, count: usize) -> PyResult<(Bytes<'py>, Bytes<'py>)> {
        let (boards, batch) = &mut *borrow_iterator(&self.boards)?;
        self.job.run(py, |_| {
            for label in boards.take(count.saturating_sub(batch.len())) {
                batch.push(label?);
            }
            Ok(())
        })?;
        let parts = |label: WideLabel| (label.board.mask(), label.automorphisms);
        let (masks, orders): (Vec<_>, Vec<_>) = batch.drain(..).map(parts).unzip();
        Ok((to_bytes(py, &masks), to_bytes(py, &orders)))
    }
}

/// Takes a `u64` for each board. Gives the coefficients of one board after another, as `u64`.
#[pyfunction]
pub(crate) fn rook_polynomials<'py>(
    py: Python<'py>,
    rows: usize,
    columns: usize,
    masks: &[u8],
) -> PyResult<Bytes<'py>> {
    let masks: Vec<u64> = pod_collect_to_vec(masks);
    let mut coefficients = Vec::new();
    py.detach(|| {
        for mask in masks {
            coefficients.extend(Board::new(rows, columns, mask)?.rook_polynomial());
        }
        Ok(())
    })
    .map_err(exception)?;
    Ok(to_bytes(py, &coefficients))
}
