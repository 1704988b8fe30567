//! A request for a table of full or nearly full rectangles, and the merging of its shards.

use std::path::{Path, PathBuf};

use super::build::{self, Identity, LevelTask};
use super::cost;
use crate::count::sade::table_directory;
use crate::error::{Error, ErrorKind, Result};
use crate::job::engine::Gathered;
use crate::job::request::{self, Offer, Request, Work};
use crate::job::{Job, Run, Shard};
use crate::method::Method;
use crate::table::{FullSpec, SadeTable, StoredBoards, save_table_in};

/// A request for a level of Sade's method that holds only the boards of full or nearly full
/// rectangles. Its boards may have sides up to 16.
///
/// ```
/// # let directory = tempfile::tempdir().unwrap();
/// let job = plr::Job::new().work_dir(&directory);
/// let table = plr::TableBuilder::new(9, 9, 2).run(&job)?;
/// assert_eq!(table.entry_count(), 8); // the ways to make up 9 from cycles
/// # Ok::<(), plr::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct TableBuilder {
    rows: usize,
    columns: usize,
    level: u32,
    empty_cells: u32,
}

impl TableBuilder {
    /// Asks for the boards of `rows` × `columns` cells that belong to the full rectangles with
    /// `level` rows, `rows` columns and `columns` symbols. If the sides are equal, these are the
    /// regular boards of degree `level`.
    pub fn new(rows: usize, columns: usize, level: u32) -> Self {
        Self {
            rows,
            columns,
            level,
            empty_cells: 0,
        }
    }

    /// Asks also for the boards of the rectangles with up to this many empty cells, at most 16.
    pub fn empty_cells(mut self, most: u32) -> Self {
        self.empty_cells = most;
        self
    }

    /// Builds the level in the job's work directory, with those below it that it needs, and opens
    /// it. Levels, finished shards and checkpoints already there are reused.
    ///
    /// # Errors
    /// Unless 1 ≤ level ≤ rows ≤ columns ≤ 16 and the job has a work directory.
    /// [`Limit`](crate::ErrorKind::Limit), at once, if the table is out of reach on this machine.
    pub fn run(&self, job: &Job) -> Result<SadeTable> {
        request::run(self, job)
    }

    /// Does one part of the level, and returns the file in the job's work directory that describes
    /// it. Its entries are in a `.plre` file beside that. [`merge`](crate::merge) makes the table.
    ///
    /// The level below is built whole if it is not in the directory, so build that first.
    ///
    /// # Errors
    /// As [`TableBuilder::run`].
    pub fn run_shard(&self, shard: Shard, job: &Job) -> Result<PathBuf> {
        request::run_shard(self, shard, job)
    }
}

impl Request for TableBuilder {
    type Output = SadeTable;
    type Route = FullSpec;

    fn routes(&self, run: &Run, shard: Option<Shard>) -> Result<Vec<Result<Offer<FullSpec>>>> {
        let spec = FullSpec::checked(self.rows, self.columns, self.level, self.empty_cells)?;
        table_directory(&run.resources)?;
        let name = format!("level {} of {} boards", spec.level, spec.size);
        // Each shard needs all of the level below, so they do not share the work evenly.
        let cost = cost::of_shard(&run.resources, spec, shard.unwrap_or(Shard::WHOLE));
        let mut offer = Offer::new(spec, Method::Sade, &name, cost);
        offer.has_shards = true;
        Ok(vec![Ok(offer)])
    }

    fn refusal(&self, _: &Run, reason: &Error) -> Error {
        let remedy = "lower the level, a side or the empty cells, or build each level in shards";
        Error::limit(format!("{reason}; {remedy}"))
    }

    fn work(&self, _: &Run, spec: FullSpec, _: Option<Shard>) -> Result<Work<'_, SadeTable>> {
        Ok(Work::direct(move |run| {
            let directory = table_directory(&run.resources)?;
            build::level(run, spec, None)?;
            let name = StoredBoards::Full(spec).file_name();
            SadeTable::open_on(run.kernel(), &directory.join(name))
        }))
    }

    fn work_on_shard(&self, run: &Run, offer: Offer<FullSpec>, shard: Shard) -> Result<PathBuf> {
        run.expect(offer.cost.seconds(&run.resources));
        run.in_background(|| build::shard(run, offer.route, shard))
    }
}

/// Makes a table of its shards. It goes to the work directory, or else beside the first.
pub(crate) fn merge_table(run: &Run, shards: &Gathered) -> Result<SadeTable> {
    let of: Identity = shards.identity()?;
    let spec = FullSpec::checked(of.rows, of.columns, of.level, of.empty_cells);
    let spec = spec.map_err(|_| shards.contradiction())?;
    let task = LevelTask::new(run, spec, Shard::WHOLE, None);
    shards.finish(run, &task)?;

    let mut directories = Vec::new();
    for directory in shards.paths().map(directory_of) {
        if !directories.contains(&directory) {
            directories.push(directory);
        }
    }
    let Some(level) = task.level_from_shards(&directories)? else {
        return Err(Error::new(
            ErrorKind::Damaged,
            format!(
                "cannot merge: entries of {} are missing or damaged; keep each shard's .plre file \
                 beside its .plrs file, or run the shards again, which redoes only those at fault",
                spec.name()
            ),
        ));
    };
    let directory = run.work_dir().unwrap_or(directories[0]);
    let path = save_table_in(run, directory, StoredBoards::Full(spec), &level.records)?;
    SadeTable::open_on(run.kernel(), &path)
}

fn directory_of(path: &Path) -> &Path {
    let parent = path.parent().filter(|parent| *parent != Path::new(""));
    parent.unwrap_or(Path::new("."))
}
