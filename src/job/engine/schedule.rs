//! Takes sums to their end in rounds, and moves the checkpoint forward after each.

use std::path::PathBuf;
use std::time::Instant;

use super::crew::{Crew, next_round_size};
use super::state::{RUNNING, ShardProgress, State, file_name};
use super::{Outline, Sum, reduce, stored, version1};
use crate::error::Result;
use crate::job::files::FileLock;
use crate::job::{Cost, Run, Shard, Stage};

/// The length of a round. A kill loses this much, and the units in hand.
const CHECKPOINT_SECONDS: f64 = 15.0;

/// A sum of fewer CPU seconds than this has no small first rounds.
const SHORT_SUM_SECONDS: f64 = 2.0;

/// The progress of a plan of several sums is in this many parts of its estimated cost.
const PROGRESS_PARTS: f64 = 1e6;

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
        Ok(stored::resume(run, path, is_wanted)?.and_then(|mut state| state.sums.pop()))
    }

    /// The share of the units that it holds. Unlike [`Checkpoint::read`], this sets no file aside.
    fn share_done(&self) -> Option<f64> {
        let state = stored::read(self.path.as_ref()?).ok()?;
        let saved = state.sums.last()?;
        Some(saved.done as f64 / saved.units.max(1) as f64)
    }

    /// Marks the file as one that the result rests on, now that it holds `finished`.
    fn trusted(&self, run: &Run, finished: ShardProgress) -> ShardProgress {
        if let Some(path) = &self.path {
            run.trust(path);
        }
        finished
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

/// Tells the run how long a shard of some sums will take: `cost`, less what their checkpoints hold.
pub(crate) fn expect_rest(run: &Run, sums: &[&dyn Sum], shard: Shard, cost: Cost) {
    let mut all_seconds = f64::MIN_POSITIVE;
    let mut saved_seconds = 0.0;
    for sum in sums.iter().filter(|_| run.work_dir().is_some()) {
        let outline = sum.outline();
        let share = Checkpoint::new(run, &outline, shard).share_done();
        all_seconds += outline.cpu_seconds;
        saved_seconds += outline.cpu_seconds * share.unwrap_or(0.0);
    }
    let rest = cost.with_share_of_sums(1.0 - saved_seconds / all_seconds);
    run.expect(rest.seconds(&run.resources));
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
        return Ok(checkpoint.trusted(run, finished));
    }
    let units = sum.list(run)?;
    let modulus = sum.modulus(run)?;
    let crew = Crew::new(&*units, shard);
    let count = crew.count();
    let mut partial = match saved.filter(|saved| saved.units == count) {
        Some(saved) => saved,
        None => ShardProgress::new(&outline, count, 0, Vec::new()),
    };
    let stretch = stretch.unwrap_or_else(|| Stretch {
        stage: run.resumed_stage(outline.stage.to_owned(), partial.done, count),
        start: 0,
        length: count,
    });

    let is_saved = checkpoint.path.is_some();
    let mut size = if is_saved && outline.cpu_seconds > SHORT_SUM_SECONDS {
        run.resources.threads as u64
    } else {
        count
    };
    loop {
        let start = Instant::now();
        let first = partial.done;
        let earlier = crew.finished();
        let goes_on = || {
            stretch.show(first + crew.finished() - earlier, count);
            !is_saved || start.elapsed().as_secs_f64() < CHECKPOINT_SECONDS
        };
        let mut totals = partial.dense_totals(outline.length);
        let done = crew.round(run, first, size, &mut totals, &goes_on)?;
        size = next_round_size(run, done - first, start, CHECKPOINT_SECONDS);
        reduce(modulus, &mut totals);
        partial = checkpoint.advance(run, ShardProgress::new(&outline, count, done, totals))?;
        stretch.show(partial.done, count);
        run.check_cancelled()?;
        if partial.is_finished() {
            return Ok(checkpoint.trusted(run, partial));
        }
    }
}
