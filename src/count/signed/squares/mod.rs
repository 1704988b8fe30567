//! Latin squares, by the signed sum over matrices up to permuting and negating both rows and columns.
//!
//! ```text
//! L(n) = n! · 2^(−(n−1)n) Σ_X (the product of the entries of X) · Π_j per(X without column j)
//! ```
//!
//! X runs over the (n−1)×n matrices of ±1. One of its axes has an odd number of *lines* of even length.
//! Their parities split them into two classes, and every symmetry keeps that split. Call the larger class
//! even. Once the even lines are listed up to symmetry, the odd ones need only be in order. So nearly every
//! class of matrices is met once, and yet the last two lines are plain loops with no test in them.
//!
//! | file | job |
//! |---|---|
//! | `lines` | the shape of X |
//! | `bases` | the even lines up to symmetry, with `ranks` and `symmetry` |
//! | `stems` | X without its last two lines, and its weights |
//! | `minors`, `tails` | the sums over those two lines, with a stem in each lane |
//!
//! There are about 2^((n−1)(n−2)) / (n! (n−1)!) classes, and each takes one or two nanoseconds. Memory is a
//! few megabytes for each thread.

mod bases;
mod lines;
mod minors;
mod ranks;
mod stems;
mod symmetry;
mod tails;

use rug::Integer;

use self::bases::Base;
use self::lines::Layout;
use self::stems::{SCALE, Slice, StemSums};
use super::exact::{ExactScales, TOTALS, add_totals};
use crate::count::Problem;
use crate::error::Result;
use crate::job::engine::{Outline, Sum, Units, Worker};
use crate::job::{Cost, Run};
use crate::tuning::signed_lanes::{BYTES_FOR_A_THREAD, SECONDS_BY_ORDER};

/// A smaller matrix has no two lines to spare, and the minors of a larger one do not fit shorts.
const MIN_ORDER: u64 = 5;
const MAX_ORDER: u64 = 12;

pub(in crate::count) struct SquareSum {
    problem: Problem,
    layout: Layout,
}

impl SquareSum {
    /// The problem must be a full one. A rectangle that lacks one row of a square has one completion.
    pub(super) fn new(problem: Problem) -> Option<Self> {
        let order = problem.columns;
        let fits = (MIN_ORDER..=MAX_ORDER).contains(&order) && problem.rows + 1 >= order;
        fits.then(|| Self {
            problem,
            layout: Layout::new(order as usize),
        })
    }

    pub(super) fn cost(&self, threads: usize) -> Cost {
        let seconds = SECONDS_BY_ORDER[self.layout.order - MIN_ORDER as usize];
        Cost::new(seconds, BYTES_FOR_A_THREAD * threads as f64)
    }

    pub(super) fn count(&self, totals: &[Integer]) -> Result<Integer> {
        let Layout { order, lines, .. } = self.layout;
        // Each line stands for its negative too, and the even lines for odd ones in their place.
        let signs_of_listed = order * (order - 1) - lines - 1;
        let scales = ExactScales {
            all_matrices: Integer::from(SCALE) << signs_of_listed,
            twos: self.layout.twos(),
        };
        scales.count(self.problem, totals)
    }

    /// The parts into which the work below each of the first bases is dealt, so that a unit takes seconds
    /// at most. Units depend on it.
    fn slices(&self) -> usize {
        match self.layout.order {
            ..=9 => 1,
            10 => 4,
            11 => 16,
            _ => 1024,
        }
    }
}

impl Sum for SquareSum {
    fn outline(&self) -> Outline {
        // The rectangles that lack one row have the same sum, and so share its checkpoint.
        let Problem { columns, .. } = self.problem;
        let square = Problem {
            rows: columns,
            min_weight: columns * columns,
            max_weight: columns * columns,
            ..self.problem
        };
        Outline {
            name: format!("signed-squares-{}", square.file_name()),
            stage: "signed sum",
            length: TOTALS,
            cpu_seconds: self.cost(1).cpu_seconds(),
            version1_name: None,
        }
    }

    fn list(&self, run: &Run) -> Result<Box<dyn Units + '_>> {
        let fewest_even_lines = self.layout.lines.div_ceil(2);
        Ok(Box::new(SquareUnits {
            layout: self.layout,
            roots: Base::all(self.layout, fewest_even_lines, &|| run.check_cancelled())?,
            slices: self.slices(),
        }))
    }
}

struct SquareUnits {
    layout: Layout,
    roots: Vec<Base>,
    slices: usize,
}

impl Units for SquareUnits {
    fn count(&self) -> u64 {
        (self.roots.len() * self.slices) as u64
    }

    fn worker(&self, run: &Run) -> Result<Box<dyn Worker + '_>> {
        let sums = StemSums::new(run.kernel(), self.layout);
        Ok(Box::new(SquareWorker { units: self, sums }))
    }
}

struct SquareWorker<'a> {
    units: &'a SquareUnits,
    sums: StemSums,
}

impl Worker for SquareWorker<'_> {
    fn work(&mut self, run: &Run, unit: u64) -> Result<()> {
        let SquareUnits { roots, slices, .. } = self.units;
        let root = unit as usize / slices;
        let slice = Slice {
            number: unit as usize % slices,
            count: *slices,
        };
        // Slices with neighbouring numbers cost alike, and a shard may have the same number of every root.
        let slice = slice.turned(root);
        self.sums.add(&roots[root], slice, &|| run.check_patience())
    }

    fn drain(&mut self, run: &Run, totals: &mut [Integer]) -> Result<()> {
        add_totals(totals, self.sums.take(&|| run.check_patience())?);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Kernel;

    /// The totals of the matrices with at least this many even lines, from three slices.
    fn totals_from(layout: Layout, even_lines: usize) -> [Integer; TOTALS] {
        let poll = || Ok(());
        let mut sums = StemSums::new(Kernel::detect().unwrap(), layout);
        let count = if layout.lines - even_lines > 3 { 3 } else { 1 };
        for base in Base::all(layout, even_lines, &poll).unwrap() {
            for number in 0..count {
                sums.add(&base, Slice { number, count }, &poll).unwrap();
            }
        }
        sums.take(&poll).unwrap()
    }

    /// Only orders 11 and 12 have stems with three odd lines. Negating a position exchanges the parities, so
    /// at order 9 such stems must give what those with two do.
    #[test]
    fn five_odd_lines_of_nine_give_the_same_as_four() {
        let [from_four, from_five, from_six] =
            [4, 5, 6].map(|even| totals_from(Layout::new(9), even));
        for total in 0..TOTALS {
            let five_odd = from_four[total].clone() - &from_five[total];
            let four_odd = from_five[total].clone() - &from_six[total];
            assert_ne!(four_odd, 0);
            assert_eq!(five_odd, four_odd);
        }
    }

    #[test]
    fn the_bases_stand_for_every_list_of_even_lines() {
        for (order, lines) in [(8, 5), (10, 6), (12, 5)] {
            let layout = Layout::new(order);
            let bases = Base::all(layout, lines, &|| Ok(())).unwrap();
            let shares: Integer = bases.iter().map(|base| Integer::from(base.share)).sum();
            assert_eq!(
                shares,
                Integer::from(bases::SHARE_SCALE) << (lines * (order - 2))
            );
        }
    }
}
