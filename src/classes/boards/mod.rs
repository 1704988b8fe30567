//! One board from each class, a row at a time, with every step labelled in batches.
//!
//! A board's parent lacks its greatest row: the heaviest, then the one that meets the heaviest
//! columns, then the first in the canonical form. Memory does not grow with the number of classes.

mod children;
mod mask;

use std::ops::RangeInclusive;

use self::children::{BoardClass, Children};
use self::mask::Mask;
use crate::error::{Error, Result};
use crate::job::survey::tree_size;
use crate::job::{Job, Run};
use crate::kernel::wide::{MAX_WIDE_SIDE, WideBoard, WideLabel, WideMask};
use crate::kernel::{BoardSize, FACTORIAL};
use crate::shape::require_weights;
use crate::tuning::search::SECONDS_A_BOARD;

/// A chunk tries about this many new rows, and a round has chunks for this many bytes of each.
const ROWS_A_CHUNK: usize = 1 << 15;
const ROUND_BYTES_A_ROW: usize = 3072;

const SURVEY_WIDTH: usize = 16;
const REMEDY: &str = "ask for smaller sides, fewer weights, or the sums of the lines";

/// A request for each class of 0/1 matrices under permutations of the rows and of the columns.
///
/// ```
/// let regular = plr::BoardGenerator::new(6, 6).row_sums(&[2; 6]).column_sums(&[2; 6]);
/// assert_eq!(regular.run(&plr::Job::new())?.count(), 4);
/// # Ok::<(), plr::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct BoardGenerator {
    rows: usize,
    columns: usize,
    weights: RangeInclusive<u64>,
    /// Those of the rows and of the columns, ascending.
    sums: [Option<Vec<u8>>; 2],
}

impl BoardGenerator {
    /// Asks for every class with these sides.
    pub fn new(rows: usize, columns: usize) -> Self {
        Self {
            rows,
            columns,
            weights: 0..=u64::MAX,
            sums: [None, None],
        }
    }

    /// Asks for the boards with so many cells.
    pub fn weights(self, weights: RangeInclusive<u64>) -> Self {
        Self { weights, ..self }
    }

    /// Asks for the boards whose rows have these sums, in any order.
    pub fn row_sums(self, sums: &[u8]) -> Self {
        self.with_sums(0, sums)
    }

    /// Asks for the boards whose columns have these sums, in any order.
    pub fn column_sums(self, sums: &[u8]) -> Self {
        self.with_sums(1, sums)
    }

    fn with_sums(mut self, axis: usize, sums: &[u8]) -> Self {
        self.sums[axis].insert(sums.to_vec()).sort_unstable();
        self
    }

    /// Starts. The iterator keeps a copy of the job, whose threads work while it is being read.
    ///
    /// # Errors
    /// If a side is above 16, the sums are not one for each line, the job is invalid, or the listing
    /// would take over 30 days.
    pub fn run(&self, job: &Job) -> Result<Boards> {
        let size = BoardSize::wide(self.rows, self.columns)?;
        require_weights(&self.weights)?;
        let mut request = self.clone();
        for (sums, lines) in self.sums.iter().zip([self.rows, self.columns]) {
            let Some(sums) = sums else { continue };
            if sums.len() != lines {
                return Err(Error::invalid(format!(
                    "{} sums do not suit {lines} lines: give one for each",
                    sums.len()
                )));
            }
            let total: u64 = sums.iter().copied().map(u64::from).sum();
            let (first, last) = request.weights.into_inner();
            request.weights = first.max(total)..=last.min(total);
        }
        job.run(|run| {
            let roots = request.root::<WideMask>().map(|root| (0, root));
            let roots = roots.into_iter().collect();
            let boards = tree_size(roots, SURVEY_WIDTH, REMEDY, &mut |&(rows, parent), out| {
                if rows < self.rows {
                    let children = request.children(run, rows, &[parent]);
                    out.extend(children.into_iter().map(|child| (rows + 1, child)));
                }
                run.check_cancelled()
            })?;
            let seconds = boards * SECONDS_A_BOARD;
            (run.resources).require_time(seconds, "listing the boards", REMEDY)?;
            run.expect(seconds / run.resources.threads as f64);
            Ok(())
        })?;
        let pending = if size.is_narrow() {
            Pending::Narrow(Levels::new(&request))
        } else {
            Pending::Wide(Levels::new(&request))
        };
        Ok(Boards {
            request,
            job: job.clone(),
            pending,
        })
    }

    /// The board with no rows, unless it is the only one and is not wanted.
    fn root<M: Mask>(&self) -> Option<BoardClass<M>> {
        let has_root = self.weights.contains(&0) || self.rows > 0;
        has_root.then(|| (M::default(), FACTORIAL[self.columns].into()))
    }

    /// The set of the sums that the next row may have. No later row is lighter.
    #[inline(always)]
    fn next_sums(&self, parent: &[u16]) -> u32 {
        let weight: u32 = parent.iter().map(|row| row.count_ones()).sum();
        let later = (self.rows - parent.len() - 1) as u32;
        let columns = self.columns as u32;
        let heaviest = parent.iter().map(|row| row.count_ones()).max();
        let given = self.sums[0]
            .as_ref()
            .map(|sums| u32::from(sums[parent.len()]));
        let mut sums = 0;
        for sum in heaviest.unwrap_or(0)..columns + 1 {
            let least = u64::from(weight + sum + later * sum).max(*self.weights.start());
            let most = u64::from(weight + sum + later * columns).min(*self.weights.end());
            sums |= u32::from(least <= most && given.is_none_or(|given| sum == given)) << sum;
        }
        sums
    }

    /// Whether the columns can still reach their sums, with a new row and then the `later` ones.
    #[inline(always)]
    fn suits_columns(&self, columns: &[u16], row: u16, later: usize) -> bool {
        let Some(sums) = &self.sums[1] else {
            return true;
        };
        let mut degrees = [0; MAX_WIDE_SIDE];
        for (place, (degree, column)) in degrees.iter_mut().zip(columns).enumerate() {
            *degree = column.count_ones() as u8 + (row >> place & 1) as u8;
        }
        degrees[..self.columns].sort_unstable();
        let mut pairs = degrees.iter().zip(sums);
        pairs.all(|(&degree, sum)| (degree..=degree + later as u8).contains(sum))
    }

    /// The children of boards that have `rows` rows.
    fn children<M: Mask>(
        &self,
        run: &Run,
        rows: usize,
        parents: &[BoardClass<M>],
    ) -> Vec<BoardClass<M>> {
        run.kernel().run(Children {
            request: self,
            kernel: run.kernel(),
            rows,
            parents,
        })
    }
}

/// The canonical board and the |Aut| of each class, in an order that depends only on the request.
///
/// An error, such as a cancellation, loses nothing: the next call goes on.
#[derive(Debug)]
pub struct Boards {
    request: BoardGenerator,
    job: Job,
    pending: Pending,
}

#[derive(Debug)]
enum Pending {
    Narrow(Levels<u64>),
    Wide(Levels<WideMask>),
}

#[derive(Debug)]
struct Levels<M: Mask> {
    /// For each number of rows but the last, the boards that are still to be extended.
    partial: Vec<Vec<BoardClass<M>>>,
    /// The boards that are still to be given, as their chunks made them, and those of the chunk in hand.
    whole: Vec<Vec<BoardClass<M>>>,
    current: Vec<BoardClass<M>>,
}

impl<M: Mask> Levels<M> {
    fn new(request: &BoardGenerator) -> Self {
        let mut partial = vec![Vec::new(); request.rows];
        let mut current = Vec::new();
        let first_level = partial.first_mut().unwrap_or(&mut current);
        first_level.extend(request.root());
        Self {
            partial,
            whole: Vec::new(),
            current,
        }
    }

    #[inline(always)]
    fn next(&mut self, request: &BoardGenerator, job: &Job) -> Option<Result<WideLabel>> {
        if self.current.is_empty()
            && let Err(error) = self.take_chunk(request, job)
        {
            return Some(Err(error));
        }
        let (mask, order) = self.current.pop()?;
        let BoardGenerator { rows, columns, .. } = *request;
        let size = BoardSize { rows, columns };
        let mask = mask.wide();
        Some(Ok(WideLabel {
            board: WideBoard { size, mask },
            automorphisms: order.into(),
        }))
    }

    #[cold]
    fn take_chunk(&mut self, request: &BoardGenerator, job: &Job) -> Result<()> {
        if self.whole.is_empty() {
            job.run(|run| self.refill(request, run))?;
        }
        self.current = self.whole.pop().unwrap_or_default();
        Ok(())
    }

    /// Extends the deepest boards until some have all their rows, or none are left.
    fn refill(&mut self, request: &BoardGenerator, run: &Run) -> Result<()> {
        let chunk = (ROWS_A_CHUNK >> request.columns).max(1);
        let round = chunk * (ROUND_BYTES_A_ROW / size_of::<BoardClass<M>>());
        while let Some(rows) = self.partial.iter().rposition(|level| !level.is_empty())
            && self.whole.is_empty()
        {
            let first = self.partial[rows].len().saturating_sub(round);
            if first > 0 {
                run.expect_long();
            }
            let chunks: Vec<_> = self.partial[rows][first..].chunks(chunk).collect();
            let mut children = run.map(chunks.len(), &|number| {
                run.check_cancelled()?;
                Ok(request.children(run, rows, chunks[number]))
            })?;
            children.retain(|chunk| !chunk.is_empty());
            self.partial[rows].truncate(first);
            match self.partial.get_mut(rows + 1) {
                Some(level) => children.iter().for_each(|chunk| level.extend(chunk)),
                None => self.whole = children,
            }
        }
        Ok(())
    }
}

impl Iterator for Boards {
    type Item = Result<WideLabel>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        match &mut self.pending {
            Pending::Narrow(levels) => levels.next(&self.request, &self.job),
            Pending::Wide(levels) => levels.next(&self.request, &self.job),
        }
    }
}
