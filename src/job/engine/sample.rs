//! The time that some work would take, from a rehearsal: it is done until the time is up, and the
//! rest is extrapolated. A deadline stops it wherever a cancellation would, also within a unit.

use std::time::Instant;

use rug::Integer;

use super::crew::{Crew, next_round_size};
use super::{Plan, Sum};
use crate::error::Result;
use crate::job::{Cost, Run, Shard};
use crate::numbers::zeros;

/// Work that the formula puts below this is rehearsed on the calling thread at first.
pub(crate) const BRIEF_REHEARSAL_SECONDS: f64 = 1e-3;

/// Units differ a hundredfold in cost, so a fair sample needs a few hundred of them.
const FAIR_SAMPLE: u64 = 300;

/// Fewer units than this may all be trivial ones, and say little of a unit that outlasts the sample.
const FEW_UNITS: u64 = 8;

/// The seconds after which a fair sample ends, and after which any sample does.
const FAIR_SECONDS: f64 = 0.4;
const MOST_SECONDS: f64 = 2.5;

/// The seconds allowed for work that is not a sum.
const WHOLE_SECONDS: f64 = 1.5;

/// What a rehearsal of one sum shows.
struct Sample {
    /// The time of the whole sum.
    seconds: f64,
    /// The totals, if the rehearsal came to its end.
    totals: Option<Vec<Integer>>,
}

/// The seconds for a plan, or for a shard of it. `cost` is what its formula says of the same.
pub(crate) fn rehearse<T>(
    run: &Run,
    plan: &dyn Plan<Output = T>,
    shard: Option<Shard>,
    cost: Cost,
) -> Result<f64> {
    let sums = plan.sums();
    let (seconds, totals) = rehearse_sums(run, &sums, shard.unwrap_or(Shard::WHOLE))?;
    // Without sums, finishing is all of the work.
    let finishing = if sums.is_empty() {
        cost
    } else {
        cost.with_share_of_sums(0.0)
    };
    let seconds_to_finish = match (shard, totals) {
        (Some(_), _) => 0.0,
        (None, None) => finishing.seconds(&run.resources),
        (None, Some(totals)) => rehearse_whole(run, finishing, &|| {
            plan.finish(run, totals.clone()).map(drop)
        })?,
    };
    Ok(seconds + seconds_to_finish)
}

/// The seconds for work that cannot be sampled. If it is short, it is simply timed.
pub(crate) fn rehearse_whole(
    run: &Run,
    cost: Cost,
    work: &(dyn Fn() -> Result<()> + Sync),
) -> Result<f64> {
    let by_formula = cost.seconds(&run.resources);
    // A formula may be out by a factor of three either way.
    if by_formula > 3.0 * WHOLE_SECONDS {
        return Ok(by_formula);
    }
    let _hidden = run.hide_stages();
    let start = Instant::now();
    let is_finished = run.for_at_most(WHOLE_SECONDS, &mut || run.in_background(work))?;
    let seconds = start.elapsed().as_secs_f64();
    if is_finished {
        return Ok(seconds + cost.printing_seconds);
    }
    // What outlasts its time is as likely as not to take as long again.
    Ok(by_formula.max(2.0 * seconds))
}

/// The seconds for some sums, and their totals if they all came to an end.
fn rehearse_sums(
    run: &Run,
    sums: &[&dyn Sum],
    shard: Shard,
) -> Result<(f64, Option<Vec<Vec<Integer>>>)> {
    /// A sum with less of the cost than this is not worth setting up.
    const LEAST_SHARE: f64 = 0.02;

    let costs: Vec<f64> = sums.iter().map(|sum| sum.outline().cpu_seconds).collect();
    let all_seconds = costs.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let stage = run.stage("sampling".to_owned(), sums.len());
    let _hidden = run.hide_stages();
    let mut samples = Vec::new();
    for (sum, cpu_seconds) in sums.iter().zip(costs) {
        let by_formula = Cost::new(cpu_seconds, 0.0).of_shard(shard);
        let by_formula = by_formula.seconds(&run.resources);
        let share = if sums.len() == 1 {
            1.0
        } else {
            cpu_seconds / all_seconds
        };
        samples.push(if share >= LEAST_SHARE {
            sample(run, *sum, shard, share, by_formula)?
        } else {
            Sample {
                seconds: by_formula,
                totals: None,
            }
        });
        stage.advance(1)?;
    }
    let seconds = samples.iter().map(|sample| sample.seconds).sum();
    let totals = samples.into_iter().map(|sample| sample.totals).collect();
    Ok((seconds, totals))
}

/// `share` is the part of the time for sampling that this sum gets.
fn sample(run: &Run, sum: &dyn Sum, shard: Shard, share: f64, by_formula: f64) -> Result<Sample> {
    let start = Instant::now();
    let elapsed = || start.elapsed().as_secs_f64();
    let mut totals = None;
    let mut extrapolated = None;
    run.for_at_most(MOST_SECONDS * share, &mut || {
        let units = sum.list(run)?;
        let crew = Crew::new(&*units, shard);
        let set_up = elapsed();
        // The formula takes every thread to have work.
        let threads = run.resources.threads as u64;
        let by_formula = by_formula * threads as f64 / crew.count().clamp(1, threads) as f64;
        let is_enough =
            || crew.finished() >= FAIR_SAMPLE && elapsed() > set_up + FAIR_SECONDS * share;
        let mut so_far = zeros(sum.outline().length);
        let mut size = threads;
        let mut done = 0;
        while done < crew.count() && !is_enough() {
            let round_start = Instant::now();
            let round = crew.round(run, done, size, &mut so_far, &|| !is_enough());
            let by_pace = set_up + crew.seconds_for_all(run);
            // A round that was cut short may have put some work off, so it gives only a lower bound.
            extrapolated = Some(match round {
                Ok(_) => by_pace,
                Err(_) if crew.finished() < FEW_UNITS => by_pace.max(by_formula),
                Err(_) => by_pace.max(extrapolated.unwrap_or(0.0)),
            });
            let first = std::mem::replace(&mut done, round?);
            size = next_round_size(run, done - first, round_start, FAIR_SECONDS * share);
        }
        totals = (done == crew.count()).then_some(so_far);
        Ok(())
    })?;
    let seconds = match &mut totals {
        Some(totals) => {
            super::reduce(sum.modulus(run)?, totals);
            elapsed()
        }
        None => {
            let extrapolated = extrapolated.filter(|_| sum.can_be_sampled());
            extrapolated.unwrap_or(by_formula).max(elapsed())
        }
    };
    Ok(Sample { seconds, totals })
}
