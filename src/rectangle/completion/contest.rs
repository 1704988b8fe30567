//! Shares the time between methods, so that the winner does not depend on the threads.
//!
//! Each method keeps a clock of its own work, from counts of its steps. In a round they all work
//! until their clocks show their shares of the round's end. The first in the list to have a verdict
//! in the earliest round wins.

use std::sync::Mutex;

use super::Verdict;
use super::beliefs::largeness;
use super::candidates::Candidates;
use super::clauses::{BYTES_A_CHOICE, Learner};
use super::cover::Cover;
use super::fractional::Scaler;
use super::guess::Guesser;
use super::search::Restarts;
use crate::error::Result;
use crate::job::{Run, locked};
use crate::rectangle::Rectangle;

/// The guesses are independent, and this many run side by side.
const GUESSERS: u64 = 4;

/// The end of the first round, in nanoseconds. Each later round adds a quarter.
const FIRST_ROUND: u64 = 10_000_000;

pub(super) trait Contender: Send {
    /// Goes on until its work in all comes to about this much time, or it has a verdict.
    fn work_until(&mut self, nanoseconds: u64) -> Result<Option<Verdict>>;
}

/// A method, and the time that it gets for a round that ends at the given time.
type Entrant<'a> = (Box<dyn Contender + 'a>, Box<dyn Fn(u64) -> u64 + Send>);

fn entrant<'a>(
    contender: impl Contender + 'a,
    share: impl Fn(u64) -> u64 + Send + 'static,
) -> Entrant<'a> {
    (Box::new(contender), Box::new(share))
}

/// The verdict, unless the rounds pass `nanoseconds` first.
pub(super) fn hold<const W: usize>(
    run: &Run,
    candidates: &Candidates<'_>,
    nanoseconds: u64,
) -> Result<Option<Verdict>> {
    let Some(cover) = Cover::new(candidates) else {
        let search = Restarts::<W>::new(run, candidates.given);
        return rounds(run, vec![entrant(search, |end| end)], nanoseconds);
    };
    if cover.choices.is_empty() {
        return Ok(Some(cover.verdict(&[])));
    }
    let bytes = 2.0 * BYTES_A_CHOICE * cover.choices.len() as f64;
    run.resources
        .require_memory(bytes, "the search for a completion")?;

    let side = candidates.given.sides[2].into();
    if let Some(verdict) = Guesser::new(run, &cover, 0, GUESSERS).guess_a_group(side)? {
        return Ok(Some(verdict));
    }

    let start = Rectangle::from_valid(candidates.given.sides, cover.settled.iter().copied());
    // Only the solver refutes hard rectangles, so it gets two fifths of the time; but less on a large
    // cover, which it seldom settles.
    let solver_share = f64::from(3.0 / largeness(&cover));
    let mut entrants = vec![
        // Counting settles a rectangle early or not at all, so its share dwindles.
        entrant(Scaler::new(run, &cover), |end| {
            (end / 4).min(end / 64 + 8 * FIRST_ROUND)
        }),
        entrant(Learner::new(run, &cover), move |end| {
            (end as f64 * solver_share) as u64
        }),
    ];
    for first in 0..GUESSERS {
        // A guess outlasts an early round, so the guessers join one by one.
        let share = move |end: u64| end.saturating_sub(first * FIRST_ROUND);
        entrants.push(entrant(Guesser::new(run, &cover, first, GUESSERS), share));
    }
    entrants.push(entrant(Restarts::<W>::new(run, &start), |end| end / 8));
    rounds(run, entrants, nanoseconds)
}

fn rounds(run: &Run, entrants: Vec<Entrant<'_>>, limit: u64) -> Result<Option<Verdict>> {
    run.expect_long();
    let entrants: Vec<_> = entrants.into_iter().map(Mutex::new).collect();
    let mut end = FIRST_ROUND;
    let mut round = 1;
    while end <= limit {
        let stage = run.stage(format!("searching, round {round}"), entrants.len());
        // The turns start in order, so every turn before a winner's is taken too.
        let verdicts = run.fold(entrants.len(), &|turns| {
            while let Some(turn) = turns.next() {
                let (contender, share) = &mut *locked(&entrants[turn]);
                let verdict = contender.work_until(share(end))?;
                stage.advance(1)?;
                if let Some(verdict) = verdict {
                    turns.close();
                    return Ok(Some((turn, verdict)));
                }
            }
            Ok(None)
        })?;
        let first = verdicts.into_iter().flatten().min_by_key(|(turn, _)| *turn);
        if let Some((_, verdict)) = first {
            return Ok(Some(verdict));
        }
        end = end.saturating_add(FIRST_ROUND.max(end / 4));
        round += 1;
    }
    Ok(None)
}
