//! The same sum for up to 16 columns, with a matrix Y in each lane.
//!
//! Y and z together are a matrix of k − 1 rows, any of which may be the last. The *degree* of a row is the
//! number of its entries −1, or of its entries 1 if those are fewer. Let z be a row of least degree, and
//! share the weight among the rows that tie. That leaves about a quarter of the terms.
//!
//! The rows z then depend only on the least degree in Y, and on the sizes of its groups of equal columns.
//! Matrices that agree in those share a vector.

mod batches;
mod last_rows;
mod minors;

use rug::Integer;

use self::batches::{BatchSums, MAX_BATCHES, TIE_SCALE};
use super::rows_of_signs;
use crate::augmentation::Tree;
use crate::count::Problem;
use crate::count::signed::exact::{ExactScales, TOTALS, add_totals};
use crate::count::signed::lanes::{
    MAX_FACTORS, MAX_MATRICES, MAX_SHORT_FACTORS, twos_of_permanents,
};
use crate::count::signed::matrices::{self, Matrices, MatrixFamily, Negation, leaves};
use crate::error::Result;
use crate::job::engine::{Outline, Sum, Units, Worker};
use crate::job::{Cost, Run};
use crate::tuning::signed_lanes::{
    BYTES_FOR_A_ROW, BYTES_FOR_A_THREAD, MATRIX_SECONDS, MINOR_SECONDS, SET_UP_SECONDS,
    SHORT_TERM_SECONDS, WIDE_TERM_SECONDS,
};

/// With fewer rows there are too few matrices Y to fill vectors.
const MIN_ROWS: u64 = 5;

pub(in crate::count) struct LeastRowSum {
    problem: Problem,
    matrices: Matrices,
}

impl LeastRowSum {
    /// The problem must be a full one.
    pub(in crate::count::signed) fn new(problem: Problem) -> Option<Self> {
        if problem.rows < MIN_ROWS || problem.columns > MAX_FACTORS as u64 {
            return None;
        }
        let matrices = Matrices::new(problem.rows - 2, problem.columns, Negation::OfEachRow)?;
        Some(Self { problem, matrices })
    }

    /// The mean number of rows z for one Y, by the leading count. Units depend on it.
    fn terms_for_a_matrix(&self) -> f64 {
        /// About this many rows tie for the least degree.
        const TIES: f64 = 1.5;
        rows_of_signs(self.problem) * TIES / (self.problem.rows - 1) as f64
    }

    pub(in crate::count::signed) fn cost(&self, threads: usize) -> Cost {
        /// Classes with symmetries, and those met twice, add this much to the leading term.
        const EXCESS: f64 = 1.25;
        let columns = self.matrices.columns;
        let term_seconds = if columns as usize <= MAX_SHORT_FACTORS {
            SHORT_TERM_SECONDS
        } else {
            WIDE_TERM_SECONDS
        };
        let minors = f64::from(columns * columns);
        let each =
            MATRIX_SECONDS + minors * MINOR_SECONDS + self.terms_for_a_matrix() * term_seconds;
        let all_rows = f64::from(1 << columns);
        // There is about one kind of batch for four rows of signs.
        let batches = (all_rows / 4.0).min(MAX_BATCHES as f64);
        let waiting = batches * (MAX_MATRICES * size_of::<i32>()) as f64 * minors / 2.0;
        let bytes = (BYTES_FOR_A_THREAD + all_rows * BYTES_FOR_A_ROW + waiting) * threads as f64;
        Cost {
            serial_seconds: all_rows * SET_UP_SECONDS,
            ..Cost::new(EXCESS * self.matrices.rough_count() * each, bytes)
        }
    }

    pub(in crate::count::signed) fn count(&self, totals: &[Integer]) -> Result<Integer> {
        let rows = self.matrices.rows;
        let columns = self.matrices.columns as usize;
        let scale = Integer::from(matrices::scale(rows)) * TIE_SCALE;
        let scales = ExactScales {
            all_matrices: scale << ((rows + 1) * columns),
            twos: twos_of_permanents(rows + 1, columns - 1),
        };
        scales.count(self.problem, totals)
    }
}

impl Sum for LeastRowSum {
    fn outline(&self) -> Outline {
        Outline {
            name: format!("signed-least-row-{}", self.problem.file_name()),
            stage: "signed sum",
            length: TOTALS,
            cpu_seconds: self.cost(1).cpu_seconds(),
            version1_name: None,
        }
    }

    fn list(&self, _: &Run) -> Result<Box<dyn Units + '_>> {
        /// Units depend on this figure. Much smaller ones would each list the same parents again.
        const TERMS_IN_A_UNIT: f64 = 1e8;
        let per_unit = TERMS_IN_A_UNIT / self.terms_for_a_matrix().max(1e3);
        Ok(Box::new(LeastRowUnits {
            matrices: self.matrices,
            tree: self.matrices.tree(self.matrices.rows, per_unit),
        }))
    }
}

struct LeastRowUnits {
    matrices: Matrices,
    tree: Tree<MatrixFamily>,
}

impl Units for LeastRowUnits {
    fn count(&self) -> u64 {
        self.tree.units()
    }

    fn worker(&self, run: &Run) -> Result<Box<dyn Worker + '_>> {
        Ok(Box::new(LeastRowWorker {
            tree: &self.tree,
            sums: BatchSums::new(run.kernel(), self.matrices),
        }))
    }
}

struct LeastRowWorker<'a> {
    tree: &'a Tree<MatrixFamily>,
    sums: BatchSums,
}

impl Worker for LeastRowWorker<'_> {
    fn work(&mut self, run: &Run, unit: u64) -> Result<()> {
        let poll = || run.check_patience();
        leaves(self.tree, unit).try_for_each(|matrix| self.sums.add(&matrix, &poll))
    }

    fn drain(&mut self, run: &Run, totals: &mut [Integer]) -> Result<()> {
        add_totals(totals, self.sums.take(&|| run.check_patience())?);
        Ok(())
    }
}
