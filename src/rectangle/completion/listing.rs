//! Every completion, as an iterator.
//!
//! A plain search lists them. When it has met many dead ends in a row, it asks
//! [`Rectangle::complete`] about the largest subtree on its path that has given nothing yet. That
//! either cuts the subtree off, or gives a completion to head for.

use super::search::Path;
use crate::error::{Poll, Result};
use crate::job::{Job, Run};
use crate::rectangle::line_set::WIDE_WORDS;
use crate::rectangle::{Entry, Rectangle};
use crate::sorting;

/// The dead ends in a row after which the search asks for help. They take about as long as help does.
const PATIENCE: u32 = 2000;

/// Each completion of a rectangle once, in an order that depends only on the rectangle.
///
/// An error, such as a cancellation, loses nothing: the next call goes on.
pub struct Completions(Box<dyn Iterator<Item = Result<Rectangle>> + Send + Sync>);

impl Completions {
    pub(crate) fn new(
        all: impl Iterator<Item = Result<Rectangle>> + Send + Sync + 'static,
    ) -> Self {
        Self(Box::new(all))
    }
}

impl Rectangle {
    /// Lists the completions. The iterator keeps a copy of the job.
    ///
    /// ```
    /// let start: plr::Rectangle = "3x3x3:123/.../...".parse()?;
    /// assert_eq!(start.completions(&plr::Job::new()).count(), 2);
    /// # Ok::<(), plr::Error>(())
    /// ```
    pub fn completions(&self, job: &Job) -> Completions {
        if self.has_narrow_sides() {
            Lister::<1>::new(self).on(job.clone())
        } else {
            Lister::<WIDE_WORDS>::new(self).on(job.clone())
        }
    }

    /// The number of completions, or `limit` if that is less, by listing them.
    pub(crate) fn list_completions_up_to(&self, run: &Run, limit: u64) -> Result<u64> {
        if self.has_narrow_sides() {
            Lister::<1>::new(self).count(run, limit)
        } else {
            Lister::<WIDE_WORDS>::new(self).count(run, limit)
        }
    }
}

impl Iterator for Completions {
    type Item = Result<Rectangle>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.next()
    }
}

impl std::fmt::Debug for Completions {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Completions").finish_non_exhaustive()
    }
}

/// Gives one completion of a rectangle, if there is any.
type Solver<'a> = &'a dyn Fn(&Rectangle) -> Result<Option<Rectangle>>;

struct Lister<const W: usize> {
    start: Rectangle,
    path: Path<W>,
    /// The depth of the highest node of the path below which no completion has been given.
    barren_depth: usize,
    dead_ends: u32,
    /// A completion whose entries are tried first.
    target: Option<Rectangle>,
    is_finished: bool,
}

impl<const W: usize> Lister<W> {
    fn new(start: &Rectangle) -> Self {
        Self {
            start: start.clone(),
            path: Path::new(start),
            barren_depth: 0,
            // It starts by asking whether there is any completion.
            dead_ends: PATIENCE,
            target: None,
            is_finished: false,
        }
    }

    /// The iterator. It runs the job only when it asks for help.
    fn on(mut self, job: Job) -> Completions {
        let next = move || {
            let solver = |start: &Rectangle| start.complete(&job);
            let found = self.next_completion(&|| job.check_cancelled(), &solver);
            found.transpose()
        };
        Completions::new(std::iter::from_fn(next))
    }

    fn count(mut self, run: &Run, limit: u64) -> Result<u64> {
        let stage = run.resumed_stage("completions".to_owned(), 0, limit);
        let solver = |start: &Rectangle| start.complete_within(run);
        let poll = || run.check_cancelled();
        let mut found = 0;
        while found < limit && self.next_completion(&poll, &solver)?.is_some() {
            found += 1;
            stage.reach(found);
        }
        Ok(found)
    }

    fn advance(&mut self, options: Vec<Entry>) {
        self.is_finished = !self.path.advance(options);
        self.barren_depth = self.barren_depth.min(self.path.depth());
    }

    fn ask_for_help(&mut self, solver: Solver<'_>) -> Result<()> {
        self.path.retreat(self.barren_depth);
        let entries = self.path.grid.entries.iter().copied();
        self.target = solver(&Rectangle::from_valid(self.start.sides, entries))?;
        self.dead_ends = 0;
        if self.target.is_none() {
            self.advance(Vec::new());
        }
        Ok(())
    }

    fn next_completion(&mut self, poll: Poll<'_>, solver: Solver<'_>) -> Result<Option<Rectangle>> {
        while !self.is_finished {
            poll()?;
            if self.dead_ends == PATIENCE {
                self.ask_for_help(solver)?;
                continue;
            }
            let Some(choice) = self.path.grid.tightest() else {
                let full = self.start.checked_completion(&self.path.grid.entries)?;
                self.barren_depth = usize::MAX;
                self.dead_ends = 0;
                self.target = None;
                self.advance(Vec::new());
                return Ok(Some(full));
            };
            let mut options: Vec<_> = choice
                .lines
                .members()
                .map(|line| choice.entry(line))
                .collect();
            if let Some(target) = &self.target {
                sorting::by_key(&mut options, |&[row, column, symbol]| {
                    target.get(row.into(), column.into()) != Some(symbol.into())
                });
            }
            self.dead_ends += u32::from(options.is_empty());
            self.advance(options);
        }
        Ok(None)
    }
}
