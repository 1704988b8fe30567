//! Completions: the ways to fill every empty cell.
//!
//! The search branches on the pair of lines with the fewest ways to become an entry, so forced
//! entries come first. It tries one of the empty lines of an axis, which stands for them all.

use rayon::prelude::*;
use rug::Integer;

use super::beliefs::likeliest_cell;
use super::climb::fill_by_climbing;
use super::grid::{Choice, Grid};
use super::line_set::WIDE_WORDS;
use super::{Entry, Rectangle, mask_words};
use crate::error::Result;
use crate::job::{Job, Run};

/// Enough parts to share among threads and to show progress.
const PARTS: usize = 2000;

const SECONDS_A_NODE: f64 = 5e-8;

impl Rectangle {
    fn has_too_few_symbols(&self) -> bool {
        self.sides[2] < self.sides[0].max(self.sides[1])
    }

    /// A rectangle of the same shape that has these entries and no empty cell, if there is one. The
    /// same rectangle always gives the same one.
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
        match mask_words(self.sides) {
            1 => self.complete_in_words::<1>(job),
            _ => self.complete_in_words::<WIDE_WORDS>(job),
        }
    }

    fn complete_in_words<const W: usize>(&self, job: &Job) -> Result<Option<Self>> {
        job.run(job.resources()?, |run| {
            if self.has_too_few_symbols() {
                return Ok(None);
            }
            // Narrow rectangles keep the completions that the search gives them.
            if W > 1 {
                run.stage("hill climbing".to_owned(), 1);
                let mut grid = Grid::<W>::new(self);
                if grid
                    .push_forced_entries()
                    .is_some_and(|choice| !choice.lines.is_empty())
                    && let Some(entries) = fill_by_climbing(run, self.sides, &grid.entries)?
                {
                    return Ok(Some(Self::from_valid(self.sides, entries)));
                }
            }
            // Some attempt has the patience to search the whole tree.
            for attempt in 0u64.. {
                let (is_guided, patience) = (attempt % 2 == 1, luby(attempt / 2 + 1) * 20);
                let dead_ends = if is_guided { patience } else { patience * 200 };
                if attempt % 16 == 0 {
                    run.stage(format!("searching, attempts from {}", attempt + 1), 16);
                }
                let mut search = Attempt {
                    run,
                    grid: Grid::<W>::new(self),
                    random: fastrand::Rng::with_seed(attempt),
                    is_guided,
                    dead_ends,
                };
                if search.fill()? {
                    return Ok(Some(Self::from_valid(self.sides, search.grid.entries)));
                }
                if search.dead_ends > 0 {
                    break;
                }
            }
            Ok(None)
        })
    }

    /// The number of rectangles of the same shape that have these entries and no empty cell.
    ///
    /// # Errors
    /// [`Limit`](crate::ErrorKind::Limit), at once, if a sample shows that the search would take
    /// over 30 days. Otherwise if the job is invalid or is cancelled.
    pub fn count_completions(&self, job: &Job) -> Result<Integer> {
        match mask_words(self.sides) {
            1 => self.count_completions_in_words::<1>(job),
            _ => self.count_completions_in_words::<WIDE_WORDS>(job),
        }
    }

    fn count_completions_in_words<const W: usize>(&self, job: &Job) -> Result<Integer> {
        let resources = job.resources()?;
        if self.has_too_few_symbols() {
            return Ok(Integer::new());
        }
        let mut grid = Grid::<W>::new(self);
        grid.push_forced_entries();
        let remedy = "fill more cells, or ask for one completion";
        resources.require_time(
            estimated_nodes(&grid) * SECONDS_A_NODE,
            "counting the completions",
            remedy,
        )?;
        job.run(resources, |run| {
            let parts = split(&grid);
            let stage = run.stage("completions".to_owned(), parts.len());
            let count_part = |(entries, multiplicity): (Vec<Entry>, Integer)| {
                let (mut grid, mut total) = (grid.clone(), Integer::new());
                entries.into_iter().for_each(|entry| grid.push(entry));
                count(run, &mut grid, &mut total)?;
                stage.advance(1).map(|()| total * multiplicity)
            };
            parts.into_par_iter().with_max_len(1).map(count_part).sum()
        })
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

struct Attempt<'a, const W: usize> {
    run: &'a Run,
    grid: Grid<W>,
    random: fastrand::Rng,
    is_guided: bool,
    /// How many more it may meet before it gives up.
    dead_ends: u64,
}

impl<const W: usize> Attempt<'_, W> {
    /// The search keeps its own stack, which may be as deep as the rectangle has cells.
    fn fill(&mut self) -> Result<bool> {
        let start = self.grid.entries.len();
        let mut untried = Vec::new();
        while let Some(choice) = self.grid.tightest() {
            self.run.check_cancelled()?;
            untried.push(self.options(choice).into_iter());
            loop {
                let Some(options) = untried.last_mut().filter(|_| self.dead_ends > 0) else {
                    return Ok(false);
                };
                if let Some(entry) = options.next() {
                    self.grid.truncate(start + untried.len() - 1);
                    self.grid.push(entry);
                    break;
                }
                untried.pop();
            }
        }
        Ok(true)
    }

    /// The entries to try next, in order.
    fn options(&mut self, choice: Choice<W>) -> Vec<Entry> {
        let mut options: Vec<_> = self.grid.branches(choice).map(|(entry, _)| entry).collect();
        self.dead_ends -= u64::from(options.is_empty());
        self.random.shuffle(&mut options);
        if self.is_guided && options.len() > 1 {
            options = likeliest_cell(&self.grid, &mut self.random).unwrap_or(options);
        }
        options
    }
}

/// Adds the completions of `grid` to `total`. Its forced entries stay in it.
fn count<const W: usize>(run: &Run, grid: &mut Grid<W>, total: &mut Integer) -> Result<()> {
    let Some(choice) = grid.push_forced_entries() else {
        *total += 1u32;
        return Ok(());
    };
    run.check_cancelled()?;
    let weight = grid.entries.len();
    for (entry, multiplicity) in grid.branches(choice) {
        grid.push(entry);
        if multiplicity == 1 {
            count(run, grid, total)?;
        } else {
            let mut each = Integer::new();
            count(run, grid, &mut each)?;
            *total += each * multiplicity;
        }
        grid.truncate(weight);
    }
    Ok(())
}

/// The top of the tree: for each part, its extra entries and how many parts it stands for.
fn split<const W: usize>(start: &Grid<W>) -> Vec<(Vec<Entry>, Integer)> {
    let (mut open, mut full) = (
        std::collections::VecDeque::from([(Vec::new(), 1.into())]),
        Vec::new(),
    );
    let mut grid = start.clone();
    for _ in 0..50 * PARTS {
        let Some((entries, multiplicity)): Option<(Vec<Entry>, Integer)> = open.pop_front() else {
            break;
        };
        entries.iter().for_each(|&entry| grid.push(entry));
        match grid.tightest() {
            None => full.push((entries, multiplicity)),
            Some(choice) => open.extend(grid.branches(choice).map(|(entry, more)| {
                (
                    [&entries[..], &[entry]].concat(),
                    multiplicity.clone() * more,
                )
            })),
        }
        grid.truncate(start.entries.len());
        if open.len() + full.len() >= PARTS {
            break;
        }
    }
    full.extend(open);
    full
}

/// Knuth's estimate of the size of the tree, from random paths.
fn estimated_nodes<const W: usize>(start: &Grid<W>) -> f64 {
    const PATHS: u32 = 64;
    let (mut random, mut nodes) = (fastrand::Rng::with_seed(0), 0.0);
    for _ in 0..PATHS {
        let (mut grid, mut width) = (start.clone(), 1.0);
        while let Some(choice) = grid.tightest() {
            let options: Vec<_> = grid.branches(choice).collect();
            width *= options.len() as f64;
            nodes += width;
            match random.choice(options) {
                Some((entry, _)) if nodes < 1e40 => grid.push(entry),
                _ => break,
            }
        }
    }
    nodes / f64::from(PATHS)
}
