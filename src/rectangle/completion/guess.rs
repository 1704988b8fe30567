//! Belief propagation or quadrangles guess the surest entries, and the clause-learning solver fills in the rest.
//!
//! The solver gets the rectangle with most of the guesses filled in, and with fewer each time that it
//! quickly refutes it. Near the threshold this is tens of times faster than either method alone. It
//! proves nothing when it fails.

use fastrand::Rng;

use super::beliefs::{Beliefs, largeness};
use super::clauses::{Clauses, Outcome};
use super::contest::Contender;
use super::cover::Cover;
use super::{Verdict, luby, quadrangles};
use crate::error::Result;
use crate::job::Run;

/// The sweeps of belief propagation in successive guesses on a small cover.
const SWEEPS: [f32; 3] = [150.0, 100.0, 400.0];

/// The solver is first left this many cells, which it settles at once; and then this factor more.
const FEWEST_OPEN_CELLS: f32 = 170.0;
const GROWTH: f32 = 1.07;

/// The conflicts that the solver may spend on a rectangle, times a term of Luby's sequence.
const CONFLICTS: u64 = 700;

/// Measured work, in nanoseconds, for one choice in one sweep.
const CHOICE_IN_A_SWEEP: u64 = 15;

/// Makes the guesses numbered `next`, `next + stride`, and so on.
pub(super) struct Guesser<'a> {
    run: &'a Run,
    cover: &'a Cover,
    next: u64,
    stride: u64,
    nanoseconds: u64,
}

impl<'a> Guesser<'a> {
    pub(super) fn new(run: &'a Run, cover: &'a Cover, first: u64, stride: u64) -> Self {
        Self {
            run,
            cover,
            next: first,
            stride,
            nanoseconds: 0,
        }
    }

    fn guess(&mut self, number: u64) -> Result<Option<Verdict>> {
        let turn = number / self.stride;
        let sweeps = (SWEEPS[turn as usize % SWEEPS.len()] * largeness(self.cover)) as u32;
        let beliefs = Beliefs::new(self.cover, &mut Rng::with_seed(number));
        let surest = if number.is_multiple_of(2) {
            beliefs.reinforce(self.run, sweeps)?
        } else {
            beliefs.decimate(self.run, sweeps)?
        };
        self.nanoseconds += CHOICE_IN_A_SWEEP * u64::from(sweeps) * self.cover.choices.len() as u64;
        self.fill_in(&surest, CONFLICTS * luby(turn + 1))
    }

    /// Tries the guess that the square is nearly the table of a group. It takes microseconds on others.
    pub(super) fn guess_a_group(&mut self, side: usize) -> Result<Option<Verdict>> {
        match &quadrangles::likely_choices(self.cover, side)[..] {
            [] => Ok(None),
            surest => self.fill_in(surest, CONFLICTS),
        }
    }

    /// Has the solver complete ever fewer of the first choices of `surest`.
    fn fill_in(&mut self, surest: &[u32], conflicts: u64) -> Result<Option<Verdict>> {
        let cells = self.cover.cells().count();
        let mut open_cells = FEWEST_OPEN_CELLS.min(cells as f32 / 2.0).max(1.0);
        while (open_cells as usize) < cells {
            let guessed = surest.len().min(cells - open_cells as usize);
            let mut clauses = Clauses::new(self.run, self.cover, &surest[..guessed]);
            let outcome = clauses.solve(conflicts)?;
            self.nanoseconds += clauses.nanoseconds();
            match outcome {
                Outcome::Satisfied(chosen) => return Ok(Some(self.cover.verdict(&chosen))),
                Outcome::Refuted if clauses.conflicts() < conflicts / 3 => open_cells *= GROWTH,
                _ => break,
            }
        }
        Ok(None)
    }
}

impl Contender for Guesser<'_> {
    fn work_until(&mut self, nanoseconds: u64) -> Result<Option<Verdict>> {
        while self.nanoseconds < nanoseconds {
            let number = self.next;
            self.next += self.stride;
            if let Some(verdict) = self.guess(number)? {
                return Ok(Some(verdict));
            }
        }
        Ok(None)
    }
}
