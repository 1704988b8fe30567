//! The levels of Sade's method.

use std::path::{Path, PathBuf};

use plr::{TableBuilder, WideBoard, WideEntry};
use pyo3::prelude::*;

use crate::convert::{Int, Weights};
use crate::errors::exception;
use crate::job::{Job, Settings};

/// A mask for each row of the board, |Aut|, the number of rectangles, the multiplier, and whether the
/// entry stands for its transpose too.
type Entry = ([u16; 16], u128, Int, Int, bool);

fn unpack(entry: WideEntry) -> Entry {
    (
        entry.board.mask(),
        entry.automorphisms,
        Int(entry.rectangles),
        Int(entry.multiplier),
        entry.shared_with_transpose,
    )
}

#[pyclass(frozen, module = "partial_latin._native")]
pub(crate) struct SadeTable(plr::SadeTable);

#[pymethods]
impl SadeTable {
    #[new]
    fn open(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        let table = py.detach(|| plr::SadeTable::open(path));
        table.map(Self).map_err(exception)
    }

    #[staticmethod]
    fn build(
        py: Python<'_>,
        rows: usize,
        columns: usize,
        level: u32,
        empty_cells: Option<u32>,
        settings: Settings,
    ) -> PyResult<Self> {
        let table = Job::new(settings).run(py, |job| match empty_cells {
            Some(most) => TableBuilder::new(rows, columns, level)
                .empty_cells(most)
                .run(job),
            None => plr::build_sade_table(rows, columns, level, job),
        });
        table.map(Self)
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn board_shape(&self) -> (usize, usize) {
        (self.0.rows(), self.0.columns())
    }

    fn level(&self) -> u32 {
        self.0.level()
    }

    fn weights(&self) -> Weights {
        (self.0.min_weight().into(), self.0.max_weight().into())
    }

    fn entry_count(&self) -> u64 {
        self.0.entry_count()
    }

    fn entries(&self, py: Python<'_>, first: u64, most: usize) -> PyResult<Vec<Entry>> {
        let entries: plr::Result<_> = py.detach(|| {
            let wanted = self.0.wide_entries(first).take(most);
            wanted.map(|entry| entry.map(unpack)).collect()
        });
        entries.map_err(exception)
    }

    fn lookup(&self, rows: usize, columns: usize, mask: [u16; 16]) -> PyResult<Entry> {
        let board = WideBoard::new(rows, columns, mask).map_err(exception)?;
        self.0.lookup_wide(board).map(unpack).map_err(exception)
    }

    fn verify(&self, py: Python<'_>, settings: Settings) -> PyResult<()> {
        Job::new(settings).run(py, |job| self.0.verify(job))
    }
}
