//! Sums over the last two lines y and z, for a vector of stems at a time.

use super::lines::{Layout, Line};
use super::minors::{FindMinors, StemLines, StemMinors, used_rows};
use crate::count::signed::lanes::{
    ExactRows, LaneSums, MAX_SHORT_FACTORS, MULTIPLIER, ROWS, START_ROW, ShortRow, Step, Stretch,
    Tally, Walk, short_rows,
};
use crate::kernel::Kernel;
use crate::kernel::arch::{Simd, SimdTask, Vectors};

/// The lines that may end the matrices of some stems, in two classes.
pub(super) struct Tails {
    pub(super) free: Walk,
    pub(super) tied: Walk,
}

/// What a term of one stem is multiplied by: with y and z both free, with y tied and z free, and with both
/// tied. The pairs with y free and z tied are left out.
pub(super) type TailWeights = [i64; 3];

pub(super) struct TailSums {
    kernel: Kernel,
    layout: Layout,
    minors: StemMinors,
    sums: LaneSums,
    /// The stems that are waiting, one for each lane.
    lines: StemLines,
    weights: [Vec<i64>; 3],
    /// For each lane, the sum of its terms, and the sum of the magnitudes of their weights.
    pub(super) terms: Vec<Tally>,
    pub(super) matrices: Vec<Tally>,
}

impl TailSums {
    pub(super) fn new(kernel: Kernel, layout: Layout) -> Self {
        Self {
            kernel,
            layout,
            minors: StemMinors::new(layout),
            sums: LaneSums::new(kernel, layout.length, layout.length),
            lines: StemLines::default(),
            weights: Default::default(),
            terms: vec![Tally::default(); kernel.short_lanes()],
            matrices: vec![Tally::default(); kernel.short_lanes()],
        }
    }

    pub(super) fn lanes(&self) -> usize {
        self.terms.len()
    }

    /// The number of stems that are waiting.
    pub(super) fn waiting(&self) -> usize {
        self.weights[0].len()
    }

    /// Puts a stem in the next lane, which must be free.
    pub(super) fn push(&mut self, base: &[Line], more: &[Line], weights: TailWeights) {
        let lane = self.waiting();
        for (lanes, &line) in self.lines.iter_mut().zip(base.iter().chain(more)) {
            lanes[lane] = line;
        }
        for (lanes, weight) in self.weights.iter_mut().zip(weights) {
            lanes.push(weight);
        }
    }

    /// Adds the terms of the waiting stems to the tallies of their lanes.
    pub(super) fn add(&mut self, Tails { free, tied }: &Tails) {
        let used = self.waiting();
        if used == 0 {
            return;
        }
        // Idle lanes copy a stem, so that the lines which all stems share stay as they were.
        for lanes in &mut self.lines {
            let first = lanes[0];
            lanes[used..].fill(first);
        }
        self.kernel.run(FindMinors(&mut self.minors, &self.lines));
        let passes = [(free, None), (tied, Some(free)), (tied, None)];
        for (pass, (ys, zs)) in passes.into_iter().enumerate() {
            self.add_pairs(ys, zs);
            let weights = &mut self.weights[pass];
            self.sums.move_totals(weights, &mut self.terms);
            let pairs = ys.lines() * zs.unwrap_or(ys).lines();
            for (tally, weight) in self.matrices.iter_mut().zip(&*weights) {
                tally.add_product(pairs as i128, weight.abs());
            }
        }
        self.weights.iter_mut().for_each(Vec::clear);
    }

    /// Sums over y in `ys` and z in `zs`, or else over both in `ys`. There are at most 2²⁰ pairs.
    fn add_pairs(&mut self, ys: &Walk, zs: Option<&Walk>) {
        let layout = self.layout;
        let lanes = self.lanes();
        let used = self.waiting();
        let exact_rows = |short: &Vectors, lane: usize, exact: &mut ExactRows| {
            copy_rows(layout, short.view(), lanes, lane, exact)
        };
        let mut done = 0;
        for steps in ys.steps().split_inclusive(|step| step.arrives()) {
            self.kernel.run(MoveY {
                length: layout.length,
                tables: &mut self.minors.tables,
                rows: &mut self.sums.rows,
                starts_afresh: done == 0,
                steps,
            });
            let stretch = |steps, weight| Stretch { steps, weight };
            match zs {
                Some(zs) => self.sums.add(used, &[stretch(zs.steps(), 1)], &exact_rows),
                None => {
                    // Exchanging y and z keeps the term, so z need not pass y.
                    let stretches = [stretch(&ys.steps()[..done], 2), stretch(steps, 1)];
                    self.sums.add(used, &stretches, &exact_rows);
                }
            }
            done += steps.len();
        }
    }
}

/// Writes the rows of one lane, and returns its multiplier. Each is at most 10!/2⁷, and so is exact as a
/// short.
fn copy_rows(
    layout: Layout,
    shorts: &[i16],
    lanes: usize,
    lane: usize,
    exact: &mut ExactRows,
) -> i32 {
    let entry = |row: usize, j: usize| shorts[(row * MAX_SHORT_FACTORS + j) * lanes + lane].into();
    for (position, row) in exact[..layout.length].iter_mut().enumerate() {
        for (j, value) in row[..layout.length].iter_mut().enumerate() {
            *value = entry(position, j);
        }
    }
    if layout.minors_lack_lines() {
        entry(START_ROW, MULTIPLIER)
    } else {
        1
    }
}

/// Takes the forms in z on to the next y.
struct MoveY<'a> {
    length: usize,
    tables: &'a mut Vectors,
    rows: &'a mut Vectors,
    starts_afresh: bool,
    steps: &'a [Step],
}

impl SimdTask for MoveY<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, s: S) {
        let tables: &[[ShortRow<S>; ROWS]] = short_rows::<S>(self.tables).as_chunks().0;
        let rows = &mut short_rows::<S>(self.rows)[..ROWS];
        if self.starts_afresh {
            rows.copy_from_slice(&tables[START_ROW]);
        }
        for &step in self.steps {
            let changes = &tables[step.row()];
            if self.length > MULTIPLIER {
                take_step::<S, MAX_SHORT_FACTORS>(s, step, self.length, rows, changes);
            } else {
                take_step::<S, MULTIPLIER>(s, step, self.length, rows, changes);
                let multiplier = &mut rows[START_ROW][MULTIPLIER];
                *multiplier = moved(s, step, *multiplier, changes[START_ROW][MULTIPLIER]);
            }
        }
    }
}

#[inline(always)]
fn take_step<S: Simd, const FACTORS: usize>(
    s: S,
    step: Step,
    length: usize,
    rows: &mut [ShortRow<S>],
    changes: &[ShortRow<S>; ROWS],
) {
    for row in used_rows(length) {
        for j in 0..FACTORS {
            rows[row][j] = moved(s, step, rows[row][j], changes[row][j]);
        }
    }
}

#[inline(always)]
fn moved<S: Simd>(s: S, step: Step, entry: S::Bytes, change: S::Bytes) -> S::Bytes {
    let sign = s.splat_short(if step.subtracts() { u16::MAX } else { 1 });
    s.add_shorts(entry, s.multiply_shorts(change, sign))
}
