//! Signed sums, which are not in the paper. `docs/methods.md` derives them.
//!
//! Give each cell a sign, and weight each placement of rooks by the product of its signs. The mean
//! over all signs then keeps only the products in which no cell repeats. The last rows need no signs,
//! since their symbols can be chosen exactly, and each such row divides the number of terms.
//!
//! | file | job |
//! |---|---|
//! | `partial` | every weight, with one exact row |
//! | `full` | full Latin rectangles, with two |
//! | `squares` | Latin squares, whose matrices have more symmetry |
//! | `lanes` | the terms of `squares`, and of `full` up to 16 columns, in 16-bit lanes where they fit |
//! | `exact` | the totals of those two, and their checks |
//! | `factors` | the terms of `partial` on squarish boards, in exact arithmetic where it fits |
//! | `matrices` | the matrices of signs, up to symmetry |
//! | `rooks` | their rook numbers |
//!
//! `partial` and `full` each have a `plain` version that reads like its formula, and checks the others.

mod exact;
mod factors;
mod full;
mod lanes;
mod matrices;
mod partial;
mod rooks;
mod squares;

use rug::Integer;

use self::full::{FullSum, LeastRowSum};
use self::partial::PartialSum;
use self::squares::SquareSum;
use super::Problem;
use crate::error::{Error, Result};
use crate::job::engine::Sum;
use crate::job::{Cost, Resources, Run, Shard};

/// Which version of a sum does the work. Both give the same totals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Version {
    Plain,
    Vector,
}

pub(super) enum SignedSum {
    Partial(PartialSum),
    Full(FullSum),
    LeastRow(LeastRowSum),
    Squares(SquareSum),
}

/// Whether only the k×n rectangles on n symbols are wanted, with rows to spare for being exact.
fn is_full(problem: Problem) -> bool {
    let cells = problem.rows.checked_mul(problem.columns);
    problem.rows >= 2 && problem.columns == problem.symbols && cells == Some(problem.min_weight)
}

/// What the files of [`SignedSum::new`] are called.
pub(super) fn name(problem: Problem) -> String {
    format!("signed-{}", problem.file_name())
}

/// The same for [`SignedSum::lean`].
pub(super) fn lean_name(problem: Problem) -> Option<String> {
    Some(SignedSum::lean(problem)?.sum().outline().name)
}

/// The cost of any problem, however far out of reach.
pub(super) fn cost(problem: Problem, shard: Shard, resources: &Resources) -> Result<Cost> {
    let cost = if is_full(problem) {
        full::cost(problem)
    } else {
        partial::cost(problem, resources.threads)
    };
    // Matrices that are too large to hold nearly always take centuries, which says more.
    let is_in_reach = || cost.of_shard(shard).require_limits("", resources).is_ok();
    if SignedSum::new(problem).is_none() && is_in_reach() {
        return Err(Error::limit(format!(
            "the signed sum has no room for {}x{} boards",
            problem.rows, problem.columns
        )));
    }
    Ok(cost)
}

/// The cost of [`SignedSum::lean`], if there is one for the problem.
pub(super) fn lean_cost(problem: Problem, threads: usize) -> Option<Cost> {
    match SignedSum::lean(problem)? {
        SignedSum::Partial(sum) => Some(sum.cost(threads)),
        SignedSum::LeastRow(sum) => Some(sum.cost(threads)),
        SignedSum::Squares(sum) => Some(sum.cost(threads)),
        SignedSum::Full(_) => None,
    }
}

impl SignedSum {
    /// A sum with fewer terms than [`SignedSum::new`], and so with other units, if the problem has one.
    pub(super) fn lean(problem: Problem) -> Option<Self> {
        if !is_full(problem) {
            return PartialSum::without_twins(problem).map(Self::Partial);
        }
        let squares = SquareSum::new(problem).map(Self::Squares);
        squares.or_else(|| LeastRowSum::new(problem).map(Self::LeastRow))
    }

    pub(super) fn new(problem: Problem) -> Option<Self> {
        if is_full(problem) {
            FullSum::new(problem).map(Self::Full)
        } else {
            PartialSum::new(problem).map(Self::Partial)
        }
    }

    pub(super) fn sum(&self) -> &dyn Sum {
        match self {
            Self::Partial(sum) => sum,
            Self::Full(sum) => sum,
            Self::LeastRow(sum) => sum,
            Self::Squares(sum) => sum,
        }
    }

    /// The counts for the weights of the problem, from the totals over all matrices.
    pub(super) fn counts(&self, run: &Run, totals: &[Integer]) -> Result<Vec<Integer>> {
        match self {
            Self::Partial(sum) => sum.counts(run, totals),
            Self::Full(sum) => Ok(vec![sum.count(run, totals)?]),
            Self::LeastRow(sum) => Ok(vec![sum.count(totals)?]),
            Self::Squares(sum) => Ok(vec![sum.count(totals)?]),
        }
    }
}

/// The least residue of `total` over `divisor`.
fn divide_modulo(total: &Integer, divisor: Integer, modulus: &Integer) -> Result<Integer> {
    let inverse = divisor.invert(modulus);
    let inverse =
        inverse.map_err(|_| Error::internal("a prime divides the scale of a signed sum"))?;
    Ok((inverse * total).modulo(modulus))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::{Job, engine};
    use crate::kernel::Kernel;
    use crate::shape::Shape;

    fn totals(sum: &SignedSum, job: &Job) -> Vec<Integer> {
        let totals = job.run(|run| engine::totals(run, &[sum.sum()]));
        totals.unwrap().remove(0)
    }

    fn check_versions(shape: Shape, third_side: u64, weights: std::ops::RangeInclusive<u64>) {
        let problem = Problem::new(shape, Some(third_side), &weights).unwrap();
        let version = |version| {
            let mut sum = SignedSum::new(problem).unwrap();
            match &mut sum {
                SignedSum::Partial(sum) => sum.version = version,
                SignedSum::Full(sum) => sum.version = version,
                _ => unreachable!("a sum in lanes has one version"),
            }
            sum
        };
        let plain = version(Version::Plain);
        let job = || Job::new().threads(1).memory(1 << 30);
        let expected = totals(&plain, &job());
        job().run(|run| plain.counts(run, &expected)).unwrap();
        for kernel in Kernel::available() {
            let found = totals(&version(Version::Vector), &job().kernel(kernel));
            assert_eq!(found, expected, "{problem:?}");
        }
        if let Some(lean @ SignedSum::Partial(_)) = SignedSum::lean(problem) {
            assert_eq!(totals(&lean, &job()), expected, "{problem:?}");
        }
    }

    #[test]
    fn the_vector_sums_equal_the_plain_ones() {
        for rows in 1..=5 {
            for columns in rows..=6 {
                for symbols in [1, 2, columns, 9] {
                    let shape = Shape::new(rows, columns, symbols);
                    check_versions(shape, symbols, 0..=shape.max_weight() as u64);
                }
            }
        }
        // These are summed as products of factors, with and without symbols to spare.
        check_versions(Shape::new(5, 7, 7), 7, 0..=35);
        check_versions(Shape::new(5, 7, 9), 9, 8..=12);
        check_versions(Shape::new(5, 8, 8), 8, 0..=8);
        check_versions(Shape::new(3, 14, 15), 15, 0..=42);
        check_versions(Shape::new(4, 13, 13), 13, 5..=9);
        for (rows, columns) in [
            (2, 50),
            (3, 50),
            (4, 21),
            (5, 12),
            (6, 8),
            (7, 7),
            (3, 3),
            (2, 2),
        ] {
            let cells = rows * columns;
            check_versions(Shape::new(rows, columns, columns), columns, cells..=cells);
        }
    }

    fn full_problem(rows: u64, columns: u64) -> Problem {
        let cells = rows * columns;
        Problem::new(Shape::new(rows, columns, columns), None, &(cells..=cells)).unwrap()
    }

    fn count(sum: &SignedSum, totals: &[Integer]) -> Result<Vec<Integer>> {
        Job::new().run(|run| sum.counts(run, totals))
    }

    #[test]
    fn the_sums_in_lanes_give_the_counts_of_the_sum_over_every_row() {
        let squares = [(4, 5), (5, 5), (6, 6), (6, 7), (7, 7), (8, 8)];
        let rectangles = [(5, 7), (6, 9), (5, 11), (5, 12), (5, 13), (5, 16)];
        for (rows, columns) in squares.into_iter().chain(rectangles) {
            let problem = full_problem(rows, columns);
            let every_row = SignedSum::new(problem).unwrap();
            let expected = count(&every_row, &totals(&every_row, &Job::new())).unwrap();
            let sum = SignedSum::lean(problem).unwrap();
            for kernel in Kernel::available() {
                let found = count(&sum, &totals(&sum, &Job::new().kernel(kernel)));
                assert_eq!(found.unwrap(), expected, "{rows}x{columns} on {kernel:?}");
            }
        }
    }

    #[test]
    fn a_wrong_total_of_a_sum_in_lanes_is_caught() {
        for (rows, columns) in [(7, 7), (5, 8)] {
            let sum = SignedSum::lean(full_problem(rows, columns)).unwrap();
            let right = totals(&sum, &Job::new());
            for (position, fault) in ["each matrix once", "a signed sum"].iter().enumerate() {
                let mut wrong = right.clone();
                wrong[position] += 1;
                let message = count(&sum, &wrong).unwrap_err().to_string();
                assert!(message.contains(fault), "{message}");
            }
        }
    }

    #[test]
    fn one_rectangle_too_few_above_any_last_row_is_caught() {
        let problem = Problem::new(Shape::new(4, 5, 5), None, &(0..=20)).unwrap();
        let sum = SignedSum::new(problem).unwrap();
        let right = totals(&sum, &Job::new());
        let degrees = 16;
        for (k, d) in [(1, 7), (2, 10), (5, 9), (3, 14)] {
            let mut wrong = right.clone();
            // The total for d = 0 is that of one rectangle.
            wrong[k * degrees + d] -= &right[k * degrees];
            let outcome = Job::new().run(|run| {
                let modulus = sum.sum().modulus(run)?.unwrap();
                wrong[k * degrees + d].modulo_mut(modulus);
                sum.counts(run, &wrong)
            });
            let message = outcome.unwrap_err().to_string();
            assert!(
                message.contains(&format!("differ at weight {}", k + d)),
                "{message}"
            );
        }
    }

    /// The totals of one unit from the middle of a sum, as least residues.
    fn totals_of_a_unit(problem: Problem, version: Version) -> Vec<Integer> {
        let mut sum = PartialSum::new(problem).unwrap();
        sum.version = version;
        let outline = sum.outline();
        let mut totals = crate::numbers::zeros(outline.length);
        let job = Job::new().threads(1);
        let outcome = job.run(|run| {
            let units = sum.list(run)?;
            let mut worker = units.worker(run)?;
            worker.work(run, units.count() / 2)?;
            worker.drain(run, &mut totals)?;
            Ok(sum.modulus(run)?.cloned())
        });
        let modulus = outcome.unwrap().unwrap();
        let residue = |total: Integer| total.modulo(&modulus);
        totals.into_iter().map(residue).collect()
    }

    /// Low weights keep the plain version quick, and the vector one still takes every point.
    #[test]
    fn so_do_single_units_of_the_largest_boards() {
        for (rows, columns) in [(8, 8), (8, 9), (9, 7), (9, 9)] {
            let problem = Problem {
                rows,
                columns,
                symbols: 9,
                min_weight: 0,
                max_weight: 9,
            };
            let expected = totals_of_a_unit(problem, Version::Plain);
            assert_ne!(expected[0], 0, "{problem:?}");
            assert_eq!(
                totals_of_a_unit(problem, Version::Vector),
                expected,
                "{problem:?}"
            );
        }
    }

    /// The exact row lies along the other side of the board, so the sum is over other matrices.
    fn counts_on_the_transpose(shape: Shape, symbols: u64) -> Vec<Integer> {
        let weights = 0..=shape.max_weight() as u64;
        let problem = Problem::new(shape, Some(symbols), &weights).unwrap();
        let transpose = Problem {
            rows: problem.columns,
            columns: problem.rows,
            ..problem
        };
        let sum = SignedSum::new(transpose).unwrap();
        let totals = totals(&sum, &Job::new());
        Job::new().run(|run| sum.counts(run, &totals)).unwrap()
    }

    fn recorded(file: &str) -> Vec<Integer> {
        let count = |row: &str| row.rsplit('\t').next().unwrap().parse().unwrap();
        file.lines().skip(1).map(count).collect()
    }

    #[test]
    fn a_transposed_board_gives_the_same_counts() {
        let expected = recorded(include_str!("../../../results/count-5.9.9.tsv"));
        assert_eq!(counts_on_the_transpose(Shape::new(5, 9, 9), 9), expected);
    }

    #[test]
    #[ignore = "long tier"]
    fn a_9x7_board_gives_the_counts_of_a_7x9_board() {
        let expected = recorded(include_str!("../../../results/count-7.9.9.tsv"));
        assert_eq!(counts_on_the_transpose(Shape::new(7, 9, 9), 9), expected);
    }
}
