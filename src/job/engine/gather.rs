//! Collects the shards of one task, or says what is wrong with them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rug::Integer;
use serde::de::DeserializeOwned;

use super::state::{FINISHED, RUNNING, ShardProgress, State, file_name};
use super::{Plan, record, reduce, stored};
use crate::error::{Error, ErrorKind, Result};
use crate::job::{Run, Shard};
use crate::numbers::zeros;
use crate::sorting;

/// The most faults that a message lists.
const MAX_FAULTS: usize = 20;

/// Exactly the shards of one task, and so at least one.
pub(crate) struct Gathered(Vec<(PathBuf, State)>);

impl Gathered {
    /// The kind of task.
    pub(crate) fn kind(&self) -> &str {
        self.0[0].1.task["kind"].as_str().unwrap_or_default()
    }

    /// The identity of the task, in the type that wrote it.
    pub(crate) fn identity<T: DeserializeOwned>(&self) -> Result<T> {
        T::deserialize(&self.0[0].1.task).map_err(|_| self.contradiction())
    }

    /// The files of the shards.
    pub(crate) fn paths(&self) -> impl Iterator<Item = &Path> {
        self.0.iter().map(|(path, _)| path.as_path())
    }

    /// The error for an identity that makes no task.
    pub(crate) fn contradiction(&self) -> Error {
        record::contradiction(&self.0[0].0)
    }

    /// Adds up the shards, and finishes `task`, which was built from their identity.
    pub(crate) fn finish<T: Plan>(&self, run: &Run, task: &T) -> Result<T::Output> {
        let outlines: Vec<_> = task.sums().iter().map(|sum| sum.outline()).collect();
        let start = |outline: &super::Outline| zeros(outline.length);
        let mut totals: Vec<Vec<Integer>> = outlines.iter().map(start).collect();
        for (path, state) in &self.0 {
            if state.name != task.name() || !state.has(&outlines) {
                return Err(record::contradiction(path));
            }
            for (partial, totals) in state.sums.iter().zip(&mut totals) {
                partial.totals.add_to(totals);
            }
        }
        for (sum, totals) in task.sums().iter().zip(&mut totals) {
            reduce(sum.modulus(run)?, totals);
        }
        task.finish(run, totals)
            .map_err(|failure| self.blame(failure))
    }

    /// A failed check cannot tell which shard is wrong, and running one again would find it done.
    fn blame(&self, failure: Error) -> Error {
        if failure.kind() != ErrorKind::Internal {
            return failure;
        }
        let first = self.0[0].0.display();
        let remedy = "run them again in a new work directory, and compare the files";
        let message = format!("{failure}\n  {first} or a shard beside it may be wrong: {remedy}");
        Error::new(ErrorKind::Internal, message)
    }
}

/// Each path is a shard's file, or a directory whose finished shards are all taken.
pub(crate) fn gather(paths: &[&Path]) -> Result<Gathered> {
    let mut shards = Vec::new();
    let mut faults = Vec::new();
    for path in shard_files(paths)? {
        match stored::read(&path) {
            Ok(state) => shards.push((path, state)),
            Err(error) if error.kind() == ErrorKind::Damaged => faults.push(error.to_string()),
            Err(error) => return Err(error),
        }
    }
    let kind = if faults.is_empty() {
        ErrorKind::InvalidInput
    } else {
        ErrorKind::Damaged
    };

    // The task that most of the files belong to is taken to be the one meant.
    let mut votes = BTreeMap::new();
    for (_, state) in &shards {
        votes.entry(describe(state)).or_insert((0, state)).0 += 1;
    }
    let Some((meant, (_, model))) = votes.into_iter().max_by_key(|(_, (votes, _))| *votes) else {
        faults.push(format!(
            "no finished shard (*.{FINISHED}) is there: name the work directories of the shards"
        ));
        return Err(refusal(kind, &faults));
    };

    let mut found = BTreeMap::new();
    for (path, state) in &shards {
        let name = path.display();
        let [index, count] = state.shard;
        if describe(state) != meant {
            let other = describe(state);
            faults.push(format!(
                "{name} is mismatched: it is from {other}, not {meant}; leave it out"
            ));
        } else if !state.sums.iter().all(ShardProgress::is_finished) {
            faults.push(format!(
                "{name} is unfinished: run shard {index}/{count} again"
            ));
        } else if state.task.is_null() {
            faults.push(format!(
                "{name} is a checkpoint: run shard {index}/{count} again, and name its .{FINISHED} file"
            ));
        } else if let Some(earlier) = found.insert(index, path) {
            let earlier = earlier.display();
            faults.push(format!(
                "shard {index}/{count} is repeated, in {earlier} and {name}: leave one out"
            ));
        }
    }
    faults.extend(missing(model, found.keys().copied(), paths));
    if !faults.is_empty() {
        return Err(refusal(kind, &faults));
    }
    Ok(Gathered(shards))
}

fn shard_files(paths: &[&Path]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for &path in paths {
        if !path.is_dir() {
            files.push(path.to_owned());
            continue;
        }
        let entries = std::fs::read_dir(path).and_then(Iterator::collect::<Result<Vec<_>, _>>);
        let entries = entries.map_err(|cause| Error::unreadable(path, &cause))?;
        let paths = entries.iter().map(std::fs::DirEntry::path);
        files.extend(paths.filter(|path| path.extension().is_some_and(|end| end == FINISHED)));
    }
    sorting::by(&mut files, Ord::cmp);
    Ok(files)
}

/// Everything that the shards of one task have in common.
fn describe(state: &State) -> String {
    format!("{} in {} shards", state.name, state.shard[1])
}

/// A fault for each stretch of numbers that is not among `present`, which ascend.
fn missing(model: &State, present: impl Iterator<Item = u64>, paths: &[&Path]) -> Vec<String> {
    let [_, count] = model.shard;
    let mut faults = Vec::new();
    let mut next = 0;
    for index in present.chain([count]) {
        match index - next {
            0 => {}
            1 => faults.push(match sum_in_progress(model, next, paths) {
                Some(ShardProgress {
                    name, units, done, ..
                }) => format!(
                    "shard {next}/{count} is missing, with {done} of its {units} units done \
                     in {name}: wait for it, or run it again"
                ),
                None => format!("shard {next}/{count} is missing: run it"),
            }),
            _ => faults.push(format!(
                "shards {next}/{count} to {}/{count} are missing: run them",
                index - 1
            )),
        }
        next = index.saturating_add(1);
    }
    faults
}

/// The last sum of which shard `index` has left a checkpoint in one of the directories.
fn sum_in_progress(model: &State, index: u64, paths: &[&Path]) -> Option<ShardProgress> {
    let shard = Shard::new(index, model.shard[1]).ok()?;
    model.sums.iter().rev().find_map(|sum| {
        let name = file_name(&sum.name, shard, RUNNING);
        let read = |place: &&Path| stored::read(&place.join(&name)).ok();
        paths.iter().find_map(read)?.sums.pop()
    })
}

fn refusal(kind: ErrorKind, faults: &[String]) -> Error {
    let mut message = String::from("cannot merge:");
    for fault in faults.iter().take(MAX_FAULTS) {
        message += &format!("\n  {fault}");
    }
    if let unlisted @ 1.. = faults.len().saturating_sub(MAX_FAULTS) {
        message += &format!("\n  and {unlisted} more");
    }
    Error::new(kind, message)
}
