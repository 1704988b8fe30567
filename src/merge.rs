//! Adds up the shards of any task. Each shard holds the identity of its task, which is built again
//! to finish the sums.

use std::path::Path;

use crate::error::{Error, Result};
use crate::formula::{self, Polynomial};
use crate::job::Job;
use crate::job::engine::gather;
use crate::shape::Counts;
use crate::table::SadeTable;
use crate::{classes, count};

/// The result of a [`Task`](crate::Task), whether it ran whole or was merged from its shards.
#[derive(Debug)]
#[non_exhaustive]
pub enum Merged {
    /// From a [`Counter`](crate::Counter), a [`ClassCounter`](crate::ClassCounter), a
    /// [`FixedCounter`](crate::FixedCounter) or a [`Generator`](crate::Generator).
    Counts(Counts),
    /// From a [`Formula`](crate::Formula).
    Polynomial(Polynomial),
    /// From a [`BoardFormula`](crate::BoardFormula).
    BoardPolynomials(count::BoardPolynomials),
    /// From a [`TableBuilder`](crate::TableBuilder). The file is in the job's work directory, or
    /// else beside the shards.
    Table(SadeTable),
}

/// Adds up the shards that a request's `run_shard` wrote, and finishes its work on `job`.
///
/// Each path is a shard's file, or a directory whose `.plrs` files are all taken.
///
/// ```
/// use plr::{Formula, Job, Merged, Shard};
///
/// # let directory = tempfile::tempdir().unwrap();
/// let job = Job::new().work_dir(&directory);
/// for index in 0..2 {
///     Formula::new(6).run_shard(Shard::new(index, 2)?, &job)?;
/// }
/// let Merged::Polynomial(f6) = plr::merge(&[&directory], &Job::new())? else { panic!() };
/// assert_eq!(f6, Formula::new(6).run(&Job::new())?);
/// # Ok::<(), plr::Error>(())
/// ```
///
/// # Errors
/// Unless the files are exactly the shards of one request. The message names those that are missing,
/// repeated, damaged or from another. The kind is [`Damaged`](crate::ErrorKind::Damaged) if any is
/// damaged, and otherwise [`InvalidInput`](crate::ErrorKind::InvalidInput).
pub fn merge(paths: &[impl AsRef<Path>], job: &Job) -> Result<Merged> {
    let paths: Vec<_> = paths.iter().map(AsRef::as_ref).collect();
    merge_paths(&paths, job)
}

/// The part of [`merge`] that is compiled once, whatever the type of the paths.
fn merge_paths(paths: &[&Path], job: &Job) -> Result<Merged> {
    job.resources()?;
    let shards = gather(paths)?;
    job.run(|run| match shards.kind() {
        "count" => count::merge(run, &shards).map(Merged::Counts),
        "board" => count::merge_board(run, &shards).map(Merged::BoardPolynomials),
        "classes" => classes::merge_classes(run, &shards).map(Merged::Counts),
        "fixed" => classes::merge_fixed(run, &shards).map(Merged::Counts),
        "search" => classes::merge_search(run, &shards).map(Merged::Counts),
        "polynomial" => formula::merge(run, &shards).map(Merged::Polynomial),
        "table" => count::merge_table(run, &shards).map(Merged::Table),
        other => Err(Error::invalid(format!(
            "the shards are of a task {other:?} that this release lacks: use a newer release of plr"
        ))),
    })
}

/// As [`merge`] with the default job, for shards of counts.
///
/// # Errors
/// As [`merge`]. Also if the result is not counts.
pub fn merge_shards(paths: &[impl AsRef<Path>]) -> Result<Counts> {
    match merge(paths, &Job::new())? {
        Merged::Counts(counts) => Ok(counts),
        _ => Err(Error::invalid(
            "these shards do not give counts: use the merge that takes any task",
        )),
    }
}
