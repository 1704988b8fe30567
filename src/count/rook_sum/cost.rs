//! The cost of the rook sum, from the numbers of boards and of limb products for each.

use super::accumulator::{degrees, powers};
use super::units::BUCKET_BYTES;
use super::{MAX_CELLS, fits, units};
use crate::count::{Problem, classes};
use crate::error::{Error, Result};
use crate::job::{Cost, Resources};
use crate::kernel::{BoardSize, FACTORIAL, Kernel, MAX_SIDE, PowerSums, RookVector};
use crate::table::TableSpec;

pub(in crate::count) fn cost(resources: &Resources, problem: Problem, shards: u64) -> Result<Cost> {
    if !fits(problem) {
        return Err(Error::limit(format!(
            "the rook sum needs the two smallest sides to have a product of at most {MAX_CELLS}"
        )));
    }
    let (boards, seconds_each) = workload(resources.kernel, problem)?;
    let boards = boards / shards as f64;
    let threads = resources.threads as f64;
    let plans = plan_bytes(resources.kernel, problem)? as f64;
    let buckets = (BUCKET_BYTES.end as f64).min(boards * size_of::<RookVector>() as f64);
    Ok(Cost {
        // Planning costs as much as a thousand boards for each number of cells.
        parallel_seconds: (boards + 1e3 * problem.max_weight as f64) * seconds_each,
        // A quarter of a thread's base memory is free for plans.
        essential_bytes: threads * (plans - BUCKET_BYTES.start as f64).max(0.0),
        optional_bytes: threads * buckets + 32.0 * unit_count(problem),
        ..Cost::default()
    })
}

/// The cost of all the boards, on the AVX-512 back end.
pub(super) fn cpu_seconds(problem: Problem) -> f64 {
    // Every back end samples the same boards.
    let sampled = Kernel::available()
        .last()
        .map(|kernel| workload(kernel, problem));
    match sampled {
        Some(Ok((boards, seconds_each))) => boards * seconds_each,
        _ => 0.0,
    }
}

/// The boards that are visited, and the seconds for each on the AVX-512 back end.
pub(super) fn workload(kernel: Kernel, problem: Problem) -> Result<(f64, f64)> {
    let mut visits = vec![0.0; problem.max_weight as usize + 1];
    let reach = if units::is_broad(problem) {
        let size = BoardSize::new(problem.rows as usize, problem.columns as usize)?;
        let spec = TableSpec::new(size, MAX_SIDE as u32, problem.max_weight as u32);
        for (board, classes) in classes::sample(kernel, spec) {
            visits[board.count_ones() as usize] +=
                classes * if size.is_square() { 0.55 } else { 1.1 };
        }
        // Sparse boards have few last rows to share the work on their first ones.
        if 3 * problem.max_weight < problem.rows * problem.columns {
            600e-9
        } else {
            23e-9
        }
    } else {
        visits = classes_by_cells(problem);
        visits.iter_mut().for_each(|classes| *classes *= 8.0);
        60e-9
    };
    let commonest = (0..visits.len()).max_by(|&a, &b| visits[a].total_cmp(&visits[b]));
    let cells = commonest.unwrap_or(0);
    let products = PowerSums::products(
        powers(problem),
        &degrees(problem, cells),
        mean_board(problem, cells),
    )?;
    Ok((visits.iter().sum(), reach + 0.052e-9 * products as f64))
}

/// About the most that one thread's plans take: one for each number of cells.
pub(super) fn plan_bytes(kernel: Kernel, problem: Problem) -> Result<u64> {
    let cells = problem.max_weight as usize / 2;
    let bounds = mean_board(problem, problem.max_weight as usize);
    let plan = PowerSums::new(kernel, powers(problem), &degrees(problem, cells), bounds)?;
    Ok((problem.max_weight + 1) * plan.bytes() as u64)
}

/// The mean rook numbers of the boards with this many cells, rounded up.
fn mean_board(problem: Problem, cells: usize) -> RookVector {
    let (rows, columns, cells) = (problem.rows as f64, problem.columns as f64, cells as f64);
    let mut mean = 1.0;
    RookVector(std::array::from_fn(|k| {
        let k = k as f64;
        let chance = (cells - k).max(0.0) / (rows * columns - k).max(1.0);
        mean *= (rows - k).max(0.0) * (columns - k) * chance / (k + 1.0);
        mean.ceil() as u32
    }))
}

fn unit_count(problem: Problem) -> f64 {
    let size = units::unit_size(problem);
    let (rows, columns) = (size.rows.min(size.columns), size.rows.max(size.columns));
    let unit = Problem {
        rows: rows as u64,
        columns: columns as u64,
        ..problem
    };
    2.0 * classes_by_cells(unit).iter().sum::<f64>()
}

/// The leading term of Burnside's count of the classes: multisets of columns, over row orders.
fn classes_by_cells(problem: Problem) -> Vec<f64> {
    let (rows, columns) = (problem.rows as usize, problem.columns as usize);
    let mut multisets = vec![vec![0.0; problem.max_weight as usize + 1]; columns + 1];
    multisets[0][0] = 1.0 / FACTORIAL[rows] as f64;
    for degree in (0..1u32 << rows).map(|column| column.count_ones() as usize) {
        for count in 1..=columns {
            let (fewer, more) = multisets.split_at_mut(count);
            let heavier = more[0].iter_mut().skip(degree);
            heavier.zip(&fewer[count - 1]).for_each(|(a, b)| *a += b);
        }
    }
    multisets.swap_remove(columns)
}
