//! The one engine for long sums.
//!
//! A [`Plan`] is some [`Sum`]s and a way to finish them. A sum is over numbered [`Units`], which are
//! independent. The engine gives every plan threads, progress, cancellation, checkpoints, shards
//! and an estimate.

mod crew;
mod gather;
mod hand;
mod record;
mod sample;
mod schedule;
mod state;
mod stored;
pub(crate) mod version1;

use std::path::{Path, PathBuf};

use rug::Integer;

pub(crate) use self::gather::{Gathered, gather};
pub(crate) use self::sample::{BRIEF_REHEARSAL_SECONDS, rehearse, rehearse_whole};
pub(crate) use self::schedule::expect_rest;
use self::state::{FINISHED, RUNNING, ShardProgress, State, file_name};
pub(crate) use self::state::{shard_stem, shards_prefix};
use super::{Resources, Run, Shard};
use crate::error::{Error, Result};
use crate::numbers::zeros;

/// A computation whose long part is sums over independent units.
pub(crate) trait Plan: Sync {
    type Output;

    /// Names its files. Two plans with one name have the same sums.
    fn name(&self) -> String;

    /// The request, from which `merge` builds the plan again. Its field `kind` says how.
    fn identity(&self) -> serde_json::Value;

    fn sums(&self) -> Vec<&dyn Sum>;

    /// Checks the totals of each sum, and makes the result of them.
    fn finish(&self, run: &Run, totals: Vec<Vec<Integer>>) -> Result<Self::Output>;
}

/// A list of integers, to which each unit adds.
pub(crate) trait Sum: Sync {
    fn outline(&self) -> Outline;

    /// Prepares the units. It is not called if the sum is already finished.
    fn list(&self, run: &Run) -> Result<Box<dyn Units + '_>>;

    /// If the totals are residues, their modulus.
    fn modulus(&self, _: &Run) -> Result<Option<&Integer>> {
        Ok(None)
    }

    /// Whether its first units show the pace of the rest. If not, an estimate trusts the formula.
    fn can_be_sampled(&self) -> bool {
        true
    }
}

/// Takes the least residues, so that a file does not depend on how the work was divided.
fn reduce(modulus: Option<&Integer>, totals: &mut [Integer]) {
    if let Some(modulus) = modulus {
        for total in totals {
            total.modulo_mut(modulus);
        }
    }
}

/// What is known of a sum before any work is done.
#[derive(Clone, Default)]
pub(crate) struct Outline {
    /// Names its checkpoint, so it must determine each unit and what each total means. Plans that
    /// have a sum in common share its checkpoint.
    pub(crate) name: String,
    /// What the progress report calls the work.
    pub(crate) stage: &'static str,
    /// The number of totals.
    pub(crate) length: usize,
    /// The rough cost, which weighs it against the other sums of its plan.
    pub(crate) cpu_seconds: f64,
    /// The name that its partial sums had in version 1.
    pub(crate) version1_name: Option<String>,
}

/// The units of a sum, numbered from 0. Each should take seconds at most.
pub(crate) trait Units: Sync {
    fn count(&self) -> u64;

    /// A small number that units of like cost share. Without it, neighbours are taken to cost
    /// alike, and no list of the units is ever made.
    fn stratum(&self, _unit: u64) -> Option<usize> {
        None
    }

    /// The state of one thread.
    fn worker<'a>(&'a self, run: &'a Run) -> Result<Box<dyn Worker + 'a>>;
}

pub(crate) trait Worker: Send {
    /// Does a unit. A long one calls [`Run::check_patience`] now and then.
    fn work(&mut self, run: &Run, unit: u64) -> Result<()>;

    /// Adds to `totals` all that it has done since the last call. If that is long, it too calls
    /// [`Run::check_patience`].
    fn drain(&mut self, run: &Run, totals: &mut [Integer]) -> Result<()>;
}

/// The units of a sum whose threads keep nothing but totals. `work` adds one unit to them.
pub(crate) fn plain_units<'a>(
    count: u64,
    length: usize,
    work: impl Fn(&Run, u64, &mut [Integer]) -> Result<()> + Sync + 'a,
) -> Box<dyn Units + 'a> {
    Box::new(PlainUnits {
        count,
        length,
        work,
    })
}

struct PlainUnits<F> {
    count: u64,
    length: usize,
    work: F,
}

impl<F: Fn(&Run, u64, &mut [Integer]) -> Result<()> + Sync> Units for PlainUnits<F> {
    fn count(&self) -> u64 {
        self.count
    }

    fn worker(&self, _: &Run) -> Result<Box<dyn Worker + '_>> {
        Ok(Box::new(PlainWorker {
            work: &self.work,
            totals: zeros(self.length),
        }))
    }
}

struct PlainWorker<'a, F> {
    work: &'a F,
    totals: Vec<Integer>,
}

impl<F: Fn(&Run, u64, &mut [Integer]) -> Result<()> + Sync> Worker for PlainWorker<'_, F> {
    fn work(&mut self, run: &Run, unit: u64) -> Result<()> {
        (self.work)(run, unit, &mut self.totals)
    }

    fn drain(&mut self, _: &Run, totals: &mut [Integer]) -> Result<()> {
        for (total, own) in totals.iter_mut().zip(&mut self.totals) {
            *total += std::mem::take(own);
        }
        Ok(())
    }
}

/// Does a whole plan, from its checkpoints if there are any.
pub(crate) fn run<T>(run: &Run, plan: &dyn Plan<Output = T>) -> Result<T> {
    plan.finish(run, totals(run, &plan.sums())?)
}

/// The totals of each of some whole sums.
pub(crate) fn totals(run: &Run, sums: &[&dyn Sum]) -> Result<Vec<Vec<Integer>>> {
    let partials = schedule::complete_all(run, sums, Shard::WHOLE)?;
    let dense =
        |(partial, sum): (ShardProgress, &&dyn Sum)| partial.dense_totals(sum.outline().length);
    Ok(partials.into_iter().zip(sums).map(dense).collect())
}

/// Where a shard will leave its result.
pub(crate) fn shard_directory(resources: &Resources) -> Result<PathBuf> {
    resources.work_dir.clone().ok_or_else(|| {
        Error::invalid("a shard needs a place for its result: give it a work directory")
    })
}

/// Does one shard of a plan, and returns the file in the work directory that holds it.
pub(crate) fn run_shard<T>(
    run: &Run,
    plan: &dyn Plan<Output = T>,
    shard: Shard,
) -> Result<PathBuf> {
    let directory = shard_directory(&run.resources)?;
    let name = plan.name();
    let path = directory.join(file_name(&name, shard, FINISHED));
    let sums = plan.sums();
    let outlines: Vec<_> = sums.iter().map(|sum| sum.outline()).collect();

    let saved = stored::resume(run, &path, |state| state.is_of(&name, shard, &outlines))?;
    if !saved.is_some_and(|state| state.sums.iter().all(ShardProgress::is_finished)) {
        let partials = schedule::complete_all(run, &sums, shard)?;
        State::new(name, plan.identity(), shard, partials).write(&path)?;
    }
    for outline in outlines {
        // A checkpoint that stays behind does no harm.
        let _ = std::fs::remove_file(directory.join(file_name(&outline.name, shard, RUNNING)));
    }
    Ok(path)
}

/// The totals of each sum in the file that [`run_shard`] returned for `plan`.
pub(crate) fn shard_totals(path: &Path, plan: &impl Plan) -> Result<Vec<Vec<Integer>>> {
    let partials = stored::read(path)?.sums.into_iter().zip(plan.sums());
    let dense = partials.map(|(partial, sum)| partial.dense_totals(sum.outline().length));
    Ok(dense.collect())
}

/// Whether `directory` holds a checkpoint or a shard of the plan with this name.
pub(crate) fn has_files(directory: &Path, name: &str) -> bool {
    let prefix = shards_prefix(name);
    let mut entries = std::fs::read_dir(directory).into_iter().flatten().flatten();
    entries.any(|entry| entry.file_name().to_string_lossy().starts_with(&prefix))
}
