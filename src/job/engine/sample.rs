//! The time that a task would take, from doing a few of its units.

use std::time::{Duration, Instant};

use super::schedule::Crew;
use super::{Sum, Task};
use crate::error::Result;
use crate::job::{Estimate, Job, Run, Shard};
use crate::numbers::zeros;

/// Below this, the formula for the cost is as good as a sample.
const LEAST_SAMPLED: Duration = Duration::from_millis(20);

/// Units differ a hundredfold in cost, so a fair sample needs a few hundred of them.
const FAIR_SAMPLE: u64 = 300;

/// The seconds after which a fair sample ends, and after which any sample does.
const SAMPLING_SECONDS: [f64; 2] = [0.4, 3.0];

/// Replaces the time of `by_formula` with that from a sample. Nothing is written to the work
/// directory.
pub(crate) fn estimate(
    job: &Job,
    task: &impl Task,
    shard: Shard,
    by_formula: Estimate,
) -> Result<Estimate> {
    let sums = task.sums();
    if by_formula.time < LEAST_SAMPLED || sums.is_empty() {
        return Ok(by_formula);
    }
    let mut resources = job.resources()?;
    resources.work_dir = None;
    let seconds = job.run(resources, |run| seconds_of_all(run, &sums, shard))?;
    Ok(by_formula.with_seconds(seconds))
}

fn seconds_of_all(run: &Run, sums: &[&dyn Sum], shard: Shard) -> Result<f64> {
    /// A sum with less of the cost than this is not worth setting up.
    const LEAST_SHARE: f64 = 0.02;

    let all_seconds: f64 = sums.iter().map(|sum| sum.outline().cpu_seconds).sum();
    let stage = run.stage("sampling".to_owned(), sums.len());
    let _hidden = run.hide_stages();
    let mut seconds = 0.0;
    for sum in sums {
        let cpu_seconds = sum.outline().cpu_seconds;
        let share = cpu_seconds / all_seconds;
        seconds += if share >= LEAST_SHARE {
            seconds_of(run, *sum, shard, share)?
        } else {
            cpu_seconds / shard.count() as f64 / run.resources.threads as f64
        };
        stage.advance(1)?;
    }
    Ok(seconds)
}

/// `share` is the part of the time for sampling that this sum gets.
fn seconds_of(run: &Run, sum: &dyn Sum, shard: Shard, share: f64) -> Result<f64> {
    let start = Instant::now();
    let units = sum.list(run)?;
    let crew = Crew::new(run, &*units, shard)?;
    let set_up = start.elapsed().as_secs_f64();

    let sampled = || start.elapsed().as_secs_f64() - set_up;
    let [enough, most] = SAMPLING_SECONDS.map(|seconds| seconds * share);
    let goes_on = |started: u64| sampled() < if started < FAIR_SAMPLE { most } else { enough };
    let done = crew.round(run, 0, &mut zeros(sum.outline().length), goes_on)?;
    Ok(set_up + sampled() * crew.hand.count() as f64 / done.max(1) as f64)
}
