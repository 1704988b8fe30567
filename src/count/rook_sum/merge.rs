//! Adds up shards, or says what is wrong with them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::Sums;
use super::checkpoint::{Checkpoint, FINISHED, RUNNING, file_name};
use crate::error::{Error, ErrorKind, Result};
use crate::job::Shard;
use crate::shape::Counts;

/// The most faults that a message lists.
const MAX_FAULTS: usize = 20;

/// Adds up the shards that [`Counter::run_shard`](crate::Counter::run_shard) wrote.
///
/// Each path is a shard's file, or a directory whose `.plrs` files are all taken.
///
/// # Errors
/// Unless the files are exactly the shards of one count. The message names those that are missing,
/// repeated, damaged or from another count. The kind is [`Damaged`](ErrorKind::Damaged) if any is
/// damaged, and otherwise [`InvalidInput`](ErrorKind::InvalidInput).
pub fn merge_shards(paths: &[impl AsRef<Path>]) -> Result<Counts> {
    let files = shard_files(paths)?;
    let (mut shards, mut faults) = (Vec::new(), Vec::new());
    for path in &files {
        match Checkpoint::read(path) {
            Ok(shard) => shards.push((path, shard)),
            Err(error) if error.kind() == ErrorKind::Damaged => faults.push(error.to_string()),
            Err(error) => return Err(error),
        }
    }
    let kind = if faults.is_empty() {
        ErrorKind::InvalidInput
    } else {
        ErrorKind::Damaged
    };

    // The count that most of the files belong to is taken to be the one meant.
    let mut votes = BTreeMap::new();
    for (_, shard) in &shards {
        votes.entry(describe(shard)).or_insert((0, shard)).0 += 1;
    }
    let Some((meant, (_, model))) = votes.into_iter().max_by_key(|(_, (votes, _))| *votes) else {
        faults.push(format!(
            "no finished shard (*.{FINISHED}) is there: name the work directories of the shards"
        ));
        return Err(refusal(kind, &faults));
    };

    let mut found: BTreeMap<u64, (&Path, &Checkpoint)> = BTreeMap::new();
    for (path, shard) in &shards {
        let (name, part) = (path.display(), shard.shard);
        if describe(shard) != meant {
            let other = describe(shard);
            faults.push(format!(
                "{name} is mismatched: it is from {other}, not {meant}; leave it out"
            ));
        } else if shard.done < shard.units {
            faults.push(format!("{name} is unfinished: run shard {part} again"));
        } else if let Some((earlier, _)) = found.insert(part.index(), (path, shard)) {
            let earlier = earlier.display();
            faults.push(format!(
                "shard {part} is repeated, in {earlier} and {name}: leave one out"
            ));
        }
    }
    faults.extend(missing(model, found.keys().copied(), paths));
    if !faults.is_empty() {
        return Err(refusal(kind, &faults));
    }

    let mut total = Sums::zero(model.problem);
    found.values().for_each(|(_, shard)| total.add(&shard.sums));
    let counts = total.into_counts(model.problem)?;
    Ok(Counts::new(model.shape, model.problem.min_weight, counts))
}

fn shard_files(paths: &[impl AsRef<Path>]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths.iter().map(AsRef::as_ref) {
        if !path.is_dir() {
            files.push(path.to_owned());
            continue;
        }
        let entries = std::fs::read_dir(path).and_then(Iterator::collect::<Result<Vec<_>, _>>);
        let entries = entries.map_err(|cause| Error::unreadable(path, &cause))?;
        let paths = entries.iter().map(std::fs::DirEntry::path);
        files.extend(paths.filter(|path| path.extension().is_some_and(|end| end == FINISHED)));
    }
    files.sort();
    Ok(files)
}

/// Everything that the shards of one count have in common.
fn describe(checkpoint: &Checkpoint) -> String {
    let (problem, parts) = (checkpoint.problem, checkpoint.shard.count());
    format!(
        "{}.{}.{} with weights {}:{} in {parts} shards",
        problem.rows, problem.columns, problem.symbols, problem.min_weight, problem.max_weight
    )
}

/// A fault for each stretch of numbers that is not among `present`, which ascend.
fn missing(
    model: &Checkpoint,
    present: impl Iterator<Item = u64>,
    paths: &[impl AsRef<Path>],
) -> Vec<String> {
    let count = model.shard.count();
    let started = |index: u64| {
        let name = file_name(model.problem, Shard::new(index, count).ok()?, RUNNING);
        paths
            .iter()
            .find_map(|place| Checkpoint::read(&place.as_ref().join(&name)).ok())
    };
    let (mut faults, mut next) = (Vec::new(), 0);
    for index in present.chain([count]) {
        match (index - next, started(next)) {
            (0, _) => {}
            (1, None) => faults.push(format!("shard {next}/{count} is missing: run it")),
            (1, Some(Checkpoint { done, units, .. })) => faults.push(format!(
                "shard {next}/{count} is missing, with {done} of its {units} units done: \
                 wait for it, or run it again"
            )),
            _ => faults.push(format!(
                "shards {next}/{count} to {}/{count} are missing: run them",
                index - 1
            )),
        }
        next = index.saturating_add(1);
    }
    faults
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
