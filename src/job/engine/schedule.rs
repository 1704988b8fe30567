//! The scheduler. It hands out units in order, so the finished ones are always the first ones.
//!
//! Work goes in rounds. At the end of each, the threads finish the units in hand, their totals are
//! added up, and the checkpoint moves forward.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use rayon::prelude::*;
use rug::Integer;

use super::hand::Hand;
use super::state::{RUNNING, ShardProgress, State, file_name};
use super::{Outline, Sum, Units, Worker, version1};
use crate::error::Result;
use crate::job::files::FileLock;
use crate::job::{Run, Shard, Stage};
use crate::numbers::zeros;

/// The length of a round. A kill loses this much, and the units in hand.
const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(15);

/// The progress of a task of several sums is in this many parts of its estimated cost.
const PROGRESS_PARTS: f64 = 1e6;

/// A worker for each thread, and the units of one shard.
pub(super) struct Crew<'a> {
    pub(super) hand: Hand,
    workers: Vec<Mutex<Box<dyn Worker + 'a>>>,
}

impl<'a> Crew<'a> {
    pub(super) fn new(run: &Run, units: &'a dyn Units, shard: Shard) -> Result<Self> {
        let hand = Hand::deal(units, shard);
        let threads = hand.count().min(run.resources.threads as u64);
        let workers = (0..threads).map(|_| units.worker(run).map(Mutex::new));
        Ok(Self {
            workers: workers.collect::<Result<_>>()?,
            hand,
        })
    }

    /// Adds the units from position `first` on to `totals`, until there are no more or the job is
    /// cancelled. After each unit, `goes_on` hears how many have been started, and may end the
    /// round. Returns the first position left.
    pub(super) fn round(
        &self,
        run: &Run,
        first: u64,
        totals: &mut [Integer],
        goes_on: impl Fn(u64) -> bool + Sync,
    ) -> Result<u64> {
        let next = AtomicU64::new(first);
        let has_failed = AtomicBool::new(false);
        let work = |worker: &Mutex<Box<dyn Worker + 'a>>| -> Result<Vec<Integer>> {
            let mut worker = worker.lock().unwrap_or_else(PoisonError::into_inner);
            while !has_failed.load(Relaxed) {
                // A position that is taken counts as done, so its unit must be finished.
                let position = next.fetch_add(1, Relaxed);
                if position >= self.hand.count() {
                    break;
                }
                let outcome = worker.work(run, self.hand.unit(position));
                outcome.inspect_err(|_| has_failed.store(true, Relaxed))?;
                let started = next.load(Relaxed).min(self.hand.count());
                if !goes_on(started) || run.check_cancelled().is_err() {
                    break;
                }
            }
            let mut own = zeros(totals.len());
            worker.drain(&mut own)?;
            Ok(own)
        };
        let shares = self.workers.par_iter().with_max_len(1).map(work);
        for share in shares.collect::<Result<Vec<_>>>()? {
            for (total, more) in totals.iter_mut().zip(share) {
                *total += more;
            }
        }
        Ok(next.into_inner().min(self.hand.count()))
    }
}

/// The checkpoint of one shard of one sum.
struct Checkpoint<'a> {
    /// There is none without a work directory.
    path: Option<PathBuf>,
    outline: &'a Outline,
    shard: Shard,
}

impl<'a> Checkpoint<'a> {
    fn new(run: &Run, outline: &'a Outline, shard: Shard) -> Self {
        let name = file_name(&outline.name, shard, RUNNING);
        Self {
            path: run.work_dir().map(|directory| directory.join(name)),
            outline,
            shard,
        }
    }

    fn read(&self, run: &Run) -> Result<Option<ShardProgress>> {
        let Some(path) = &self.path else {
            return Ok(None);
        };
        let outlines = std::slice::from_ref(self.outline);
        let is_wanted = |state: &State| state.is_of(&self.outline.name, self.shard, outlines);
        Ok(State::resume(run, path, is_wanted)?.and_then(|mut state| state.sums.pop()))
    }

    /// Saves `own`, unless a twin of this run has come as far. Returns the one that is further on.
    fn advance(&self, run: &Run, own: ShardProgress) -> Result<ShardProgress> {
        let Some(path) = &self.path else {
            return Ok(own);
        };
        let _lock = FileLock::take(path);
        if let Some(saved) = self.read(run)?
            && saved.units == own.units
            && saved.done >= own.done
        {
            return Ok(saved);
        }
        let name = self.outline.name.clone();
        State::new(name, serde_json::Value::Null, self.shard, vec![own.clone()]).write(path)?;
        Ok(own)
    }
}

/// The stretch of a stage that one sum fills.
struct Stretch<'a> {
    stage: Stage<'a>,
    start: u64,
    length: u64,
}

impl Stretch<'_> {
    fn show(&self, done: u64, units: u64) {
        let filled = u128::from(self.length) * u128::from(done) / u128::from(units.max(1));
        self.stage.reach(self.start + filled as u64);
    }
}

/// Does what is left of one shard of each sum.
pub(super) fn complete_all(
    run: &Run,
    sums: &[&dyn Sum],
    shard: Shard,
) -> Result<Vec<ShardProgress>> {
    if let [sum] = sums {
        return Ok(vec![complete(run, *sum, shard, None)?]);
    }
    // One bar covers them all, so the stages of listing are not shown.
    let outlines: Vec<_> = sums.iter().map(|sum| sum.outline()).collect();
    let all_seconds: f64 = outlines.iter().map(|outline| outline.cpu_seconds).sum();
    let length = |outline: &Outline| (PROGRESS_PARTS * outline.cpu_seconds / all_seconds) as u64;
    let total = outlines.iter().map(length).sum();
    let name = outlines.first().map_or("", |outline| outline.stage);
    let stage = run.resumed_stage(name.to_owned(), 0, total);
    let _hidden = run.hide_stages();

    let mut partials = Vec::new();
    let mut start = 0;
    for (sum, outline) in sums.iter().zip(&outlines) {
        let stretch = Stretch {
            stage: stage.clone(),
            start,
            length: length(outline),
        };
        start += stretch.length;
        partials.push(complete(run, *sum, shard, Some(stretch))?);
        stage.reach(start);
    }
    Ok(partials)
}

/// Does what is left of one shard of one sum, with what version 1 left of it.
fn complete(
    run: &Run,
    sum: &dyn Sum,
    shard: Shard,
    stretch: Option<Stretch<'_>>,
) -> Result<ShardProgress> {
    match version1::Remainder::of(run, sum, shard)? {
        Some(remainder) => Ok(remainder.restore(do_rounds(run, &remainder, shard, stretch)?)),
        None => do_rounds(run, sum, shard, stretch),
    }
}

fn do_rounds(
    run: &Run,
    sum: &dyn Sum,
    shard: Shard,
    stretch: Option<Stretch<'_>>,
) -> Result<ShardProgress> {
    run.check_cancelled()?;
    let outline = sum.outline();
    let checkpoint = Checkpoint::new(run, &outline, shard);
    let saved = checkpoint.read(run)?;
    if let Some(finished) = saved.clone().filter(ShardProgress::is_finished) {
        return Ok(finished);
    }
    let units = sum.list(run)?;
    let crew = Crew::new(run, &*units, shard)?;
    let count = crew.hand.count();
    let mut partial = match saved.filter(|saved| saved.units == count) {
        Some(saved) => saved,
        None => ShardProgress::new(&outline, count, 0, Vec::new()),
    };
    if outline.cpu_seconds > CHECKPOINT_INTERVAL.as_secs_f64() {
        // A directory that cannot be written to shows now, and not after a round of work.
        partial = checkpoint.advance(run, partial)?;
    }
    let stretch = stretch.unwrap_or_else(|| Stretch {
        stage: run.resumed_stage(outline.stage.to_owned(), partial.done, count),
        start: 0,
        length: count,
    });

    loop {
        let deadline = Instant::now() + CHECKPOINT_INTERVAL;
        let finished = AtomicU64::new(partial.done);
        let goes_on = |_| {
            stretch.show(finished.fetch_add(1, Relaxed) + 1, count);
            checkpoint.path.is_none() || Instant::now() < deadline
        };
        let first = partial.done;
        let mut totals = partial.dense_totals(outline.length);
        let done = crew.round(run, first, &mut totals, goes_on)?;
        partial = checkpoint.advance(run, ShardProgress::new(&outline, count, done, totals))?;
        stretch.show(partial.done, count);
        run.check_cancelled()?;
        if partial.is_finished() {
            return Ok(partial);
        }
    }
}
