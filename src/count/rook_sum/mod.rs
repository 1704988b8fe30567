//! The rook sum, which is not in the paper. `docs/results.md` derives it.
//!
//! ```text
//! #PLR(r,s,n;m) = Σ_A (−1)^(m−|A|) · C(rs − |A|, m − |A|) · [t^m] R_A(t)^n
//! ```
//!
//! A runs over the r×s boards of at most m cells, and R_A is its rook polynomial. Time is one
//! truncated power for each class of boards, and stops growing with n once n exceeds m. Memory is
//! a few megabytes for each thread.

mod accumulator;
mod broad;
mod checkpoint;
mod cost;
mod merge;
mod thin;
mod units;
mod workers;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use rug::Integer;

use self::checkpoint::{Checkpoint, FINISHED, RUNNING, file_name};
pub(super) use self::cost::cost;
pub use self::merge::merge_shards;
use self::units::Units;
use self::workers::Workers;
use super::Problem;
use crate::error::{Error, Result};
use crate::job::{CHECKPOINT_INTERVAL, Run, Shard};
use crate::shape::Shape;

pub(super) const MAX_CELLS: u64 = 64;

pub(super) fn fits(problem: Problem) -> bool {
    problem.rows > 0 && problem.rows.saturating_mul(problem.columns) <= MAX_CELLS
}

/// The sum over some of the boards, multiplied by [`units::scale`].
#[derive(Clone, Debug)]
struct Sums {
    /// The number of those boards.
    boards: Integer,
    /// For each weight of the problem, from its least.
    by_weight: Vec<Integer>,
}

impl Sums {
    fn zero(problem: Problem) -> Self {
        let weights = problem.min_weight..=problem.max_weight;
        Self {
            boards: Integer::new(),
            by_weight: weights.map(|_| Integer::new()).collect(),
        }
    }

    fn add(&mut self, other: &Self) {
        self.boards += &other.boards;
        (self.by_weight.iter_mut().zip(&other.by_weight)).for_each(|(a, b)| *a += b);
    }

    /// The counts, from the sum over all boards.
    fn into_counts(self, problem: Problem) -> Result<Vec<Integer>> {
        let (scale, cells) = (
            Integer::from(units::scale(problem)),
            problem.rows * problem.columns,
        );
        let boards = (0..=problem.max_weight as u32).map(|k| Integer::from(cells).binomial(k));
        if self.boards != boards.sum::<Integer>() * &scale {
            return Err(Error::internal(
                "the rook sum did not visit each board once",
            ));
        }
        let unscale = |sum: Integer| match sum.div_rem(scale.clone()) {
            (count, rest) if rest == 0 && count >= 0 => Ok(count),
            _ => Err(Error::internal(
                "a rook sum is not a whole number of rectangles",
            )),
        };
        self.by_weight.into_iter().map(unscale).collect()
    }
}

pub(super) fn count(run: &Run, shape: Shape, problem: Problem) -> Result<Vec<Integer>> {
    complete(run, shape, problem, Shard::WHOLE)?
        .sums
        .into_counts(problem)
}

/// Leaves the finished shard in `directory`, which is the work directory, and returns its path.
pub(super) fn count_shard(
    run: &Run,
    directory: &Path,
    shape: Shape,
    problem: Problem,
    shard: Shard,
) -> Result<PathBuf> {
    let path = directory.join(file_name(problem, shard, FINISHED));
    let finished = Checkpoint::resume(run, &path, problem, shard)?
        .is_some_and(|saved| saved.done == saved.units);
    if !finished {
        complete(run, shape, problem, shard)?.write(&path)?;
    }
    // A checkpoint that stays behind does no harm.
    let _ = std::fs::remove_file(path.with_extension(RUNNING));
    Ok(path)
}

/// Does the rest of a shard, from its checkpoint if there is one.
fn complete(run: &Run, shape: Shape, problem: Problem, shard: Shard) -> Result<Checkpoint> {
    let units = Units::list(run, problem, shard)?;
    let workers = Workers::new(run, problem)?;
    let mut state = Checkpoint {
        shape,
        problem,
        shard,
        units: units.count(),
        done: 0,
        sums: Sums::zero(problem),
    };
    let path = run
        .work_dir()
        .map(|place| place.join(file_name(problem, shard, RUNNING)));
    // Another run of the same shard may be further on. Then this one continues from there.
    let synchronise = |state: &mut Checkpoint| -> Result<()> {
        let Some(path) = &path else { return Ok(()) };
        match Checkpoint::resume(run, path, problem, shard)? {
            Some(saved) if saved.units == state.units && saved.done >= state.done => {
                *state = Checkpoint { shape, ..saved };
                Ok(())
            }
            _ => state.write(path),
        }
    };

    synchronise(&mut state)?;
    let stage = run.resumed_stage("rook sum".to_owned(), state.done, state.units);
    while state.done < state.units {
        let deadline = Instant::now() + CHECKPOINT_INTERVAL;
        let stop = |_| Instant::now() >= deadline;
        let (done, sums) = workers.sum(run, &stage, &units, state.done, stop)?;
        state.done = done;
        state.sums.add(&sums);
        synchronise(&mut state)?;
        stage.advance((state.done - done) as usize)?;
    }
    Ok(state)
}

/// The time that a shard would take, from doing its first units.
pub(super) fn sample_time(run: &Run, problem: Problem, shard: Shard) -> Result<Duration> {
    let start = Instant::now();
    let units = Units::list(run, problem, shard)?;
    let workers = Workers::new(run, problem)?;
    let set_up = start.elapsed();

    let stage = run.resumed_stage("sampling".to_owned(), 0, units.count());
    // Units differ a hundredfold in cost, so a fair sample needs a few hundred of them.
    let stop = |started: u64| {
        let seconds = (start.elapsed() - set_up).as_secs_f64();
        seconds > 3.0 || (seconds > 0.4 && started >= 300)
    };
    let (done, _) = workers.sum(run, &stage, &units, 0, stop)?;
    let sampled = start.elapsed() - set_up;
    Ok(set_up + sampled.mul_f64(units.count() as f64 / done.max(1) as f64))
}
