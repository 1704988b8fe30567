//! One completion of a rectangle, or a proof that there is none; and the list of them all.
//!
//! Matchings test Hall's condition on every line. A short search and hill climbing then fill most
//! rectangles. What is left is narrowed by the same matchings, and goes to a [`contest`] of methods
//! that are each good where the others are not.

mod beliefs;
mod candidates;
mod clauses;
mod climb;
mod contest;
mod cover;
mod fractional;
mod grid;
mod guess;
mod listing;
mod obstacle;
mod quadrangles;
mod search;
mod small;
mod symmetric;
mod thirds;

pub(crate) use grid::Grid;
pub use listing::Completions;
pub(crate) use small::SmallGrid;
pub(crate) use symmetric::{entry_orbits, fixed_rectangle};

use self::candidates::Candidates;
use self::climb::fill_by_climbing;
use super::line_set::WIDE_WORDS;
use super::{Entry, Rectangle};
use crate::error::{Error, Result};
use crate::job::{Job, Run};

/// The answer to whether a rectangle completes.
#[derive(Debug, PartialEq, Eq)]
enum Verdict {
    /// The entries that a completion adds. The given ones may be among them.
    Completed(Vec<Entry>),
    Impossible,
}

impl Rectangle {
    /// A rectangle of the same shape that has these entries and no empty cell, if there is one. The
    /// same rectangle gives the same one on any threads and any CPU.
    ///
    /// ```
    /// let start: plr::Rectangle = "12.\n2..\n...".parse()?;
    /// let full = start.complete(&plr::Job::new())?.unwrap();
    /// assert_eq!(full.to_string(), "3x3x3:123/231/312");
    /// # Ok::<(), plr::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the job is invalid or is cancelled. The problem is NP-complete, so it may take very long.
    pub fn complete(&self, job: &Job) -> Result<Option<Self>> {
        job.run(|run| self.complete_within(run))
    }

    pub(crate) fn complete_within(&self, run: &Run) -> Result<Option<Self>> {
        match self.settle(run, u64::MAX)? {
            Some(Verdict::Completed(entries)) => self.checked_completion(&entries).map(Some),
            Some(Verdict::Impossible) => Ok(None),
            None => Err(Error::internal("a search without a limit gave up")),
        }
    }

    /// A simple reason why there is no completion, if matchings find one. It counts lines from 1.
    /// A rectangle with no such reason may still have no completion.
    ///
    /// ```
    /// let start: plr::Rectangle = "2x2x2:1./.2".parse()?;
    /// assert_eq!(start.obstacle().unwrap(), "no symbol fits the cell in row 1, column 2");
    /// # Ok::<(), plr::Error>(())
    /// ```
    pub fn obstacle(&self) -> Option<String> {
        self.obstacle_with_names(&|symbol| (symbol + 1).to_string())
    }

    /// As [`Rectangle::obstacle`], where `name` spells a symbol that is counted from 0.
    pub(crate) fn obstacle_with_names(&self, name: &dyn Fn(usize) -> String) -> Option<String> {
        let narrowed = Candidates::new(self).and_then(|_| {
            let forced = self.with_forced_entries::<WIDE_WORDS>();
            let mut candidates = Candidates::after_deductions(&forced, self)?;
            while candidates.narrow()? {}
            Ok(())
        });
        narrowed.err().map(|obstacle| obstacle.describe(name))
    }

    /// Whether Hall's condition fails on some line as the rectangle stands.
    pub(crate) fn has_plain_obstacle(&self) -> bool {
        Candidates::new(self).is_err()
    }

    /// Whether about `nanoseconds` of work for each method show that there is no completion.
    pub(crate) fn is_soon_refuted(&self, run: &Run, nanoseconds: u64) -> Result<bool> {
        let verdict = self.settle(run, nanoseconds)?;
        Ok(matches!(verdict, Some(Verdict::Impossible)))
    }

    fn settle(&self, run: &Run, nanoseconds: u64) -> Result<Option<Verdict>> {
        let small = SmallGrid::new(self);
        if let Some(verdict) = small.and_then(|grid| grid.settle(search::DEAD_ENDS)) {
            return Ok(Some(verdict));
        }
        if self.has_narrow_sides() {
            self.settle_in_words::<1>(run, nanoseconds)
        } else {
            self.settle_in_words::<WIDE_WORDS>(run, nanoseconds)
        }
    }

    fn settle_in_words<const W: usize>(
        &self,
        run: &Run,
        nanoseconds: u64,
    ) -> Result<Option<Verdict>> {
        /// Up to this side, the short search mostly ends before the matchings would.
        const SEARCH_FIRST_SIDE: u8 = 12;

        let is_large = self.sides.iter().any(|&side| side > SEARCH_FIRST_SIDE);
        if is_large && self.has_plain_obstacle() {
            return Ok(Some(Verdict::Impossible));
        }
        // On a wide rectangle each step of the search is slow, and there are too many.
        if W == 1
            && let Some(verdict) = search::briefly::<W>(run, self)?
        {
            return Ok(Some(verdict));
        }

        let forced = self.with_forced_entries::<W>();
        let Ok(mut candidates) = Candidates::after_deductions(&forced, self) else {
            return Ok(Some(Verdict::Impossible));
        };
        run.stage("hill climbing".to_owned(), 1);
        if let Some(entries) = fill_by_climbing(run, self.sides, &forced.entry_list())? {
            return Ok(Some(Verdict::Completed(entries)));
        }

        loop {
            run.check_cancelled()?;
            match candidates.narrow() {
                Ok(true) => {}
                Ok(false) => return contest::hold::<W>(run, &candidates, nanoseconds),
                Err(_) => return Ok(Some(Verdict::Impossible)),
            }
        }
    }

    /// Narrowing by matchings would find these too, but a long chain of them far more slowly.
    fn with_forced_entries<const W: usize>(&self) -> Self {
        let mut grid = Grid::<W>::new(self);
        grid.push_forced_entries();
        Self::from_valid(self.sides, grid.entries)
    }

    /// This rectangle with `entries`, once that is seen to be Latin and full.
    fn checked_completion(&self, entries: &[Entry]) -> Result<Self> {
        let mut full = self.clone();
        let fits = |&entry: &Entry| {
            let [row, column, symbol] = entry.map(usize::from);
            self.get(row, column) == Some(symbol) || full.insert(entry).is_ok()
        };
        if !entries.iter().all(fits) || full.cells().contains(&0) {
            return Err(Error::internal("a completion is wrong"));
        }
        Ok(full)
    }
}

/// Term k, from 1, of 1, 1, 2, 1, 1, 2, 4, …: restarts that are never far from the best length.
fn luby(k: u64) -> u64 {
    let half = 1 << k.ilog2();
    if k == 2 * half - 1 {
        half
    } else {
        luby(k - half + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_completion_is_never_given() {
        let start: Rectangle = "2x2x2:1./..".parse().unwrap();
        let right = [[0, 0, 0], [0, 1, 1], [1, 0, 1], [1, 1, 0]];
        let other = right.map(|[row, column, symbol]| [row, column, 1 - symbol]);
        let clashing = [[0, 0, 0], [0, 1, 1], [1, 0, 0], [1, 1, 1]];
        assert!(start.checked_completion(&right).is_ok());
        for wrong in [&right[..3], &other, &clashing] {
            assert!(start.checked_completion(wrong).is_err());
        }
    }
}
