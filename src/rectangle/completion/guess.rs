//! Belief propagation guesses the surest entries, and the clause-learning solver fills in the rest.
//!
//! The beliefs are reinforced: each choice is drawn ever more strongly towards its own odds, until
//! nearly all are decided. The choices that were likely for longest are the surest. The solver gets
//! the rectangle with most of them filled in, and with fewer each time that it quickly refutes it.
//! Near the threshold this is tens of times faster than either method alone. It proves nothing when
//! it fails.

use fastrand::Rng;

use super::clauses::{Clauses, Outcome};
use super::contest::Contender;
use super::cover::Cover;
use super::{Verdict, luby};
use crate::error::Result;
use crate::job::Run;

/// The sweeps of belief propagation in successive guesses. Larger rectangles like more.
const SWEEPS: [u32; 3] = [100, 100, 300];

/// By the last sweep, a choice is weighted by its odds to this power.
const FINAL_REINFORCEMENT: f32 = 0.3;

/// Each guess weights each choice by a random factor within this distance of 1.
const NOISE: f32 = 0.25;

/// The solver is first left this many cells, which it settles at once; and then this factor more.
const FEWEST_OPEN_CELLS: f32 = 170.0;
const GROWTH: f32 = 1.07;

/// The conflicts that the solver may spend on a rectangle, times a term of Luby's sequence.
const CONFLICTS: u64 = 1000;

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
        let sweeps = SWEEPS[number as usize % SWEEPS.len()];
        let surest = self.surest_choices(sweeps, &mut Rng::with_seed(number))?;
        self.nanoseconds += CHOICE_IN_A_SWEEP * u64::from(sweeps) * self.cover.choices.len() as u64;

        let cells = self.cover.cells().count();
        let conflicts = CONFLICTS * luby(number / self.stride + 1);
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

    /// The choices that end as likelier than not, surest first.
    fn surest_choices(&self, sweeps: u32, random: &mut Rng) -> Result<Vec<u32>> {
        let count = self.cover.choices.len();
        let mut near_one = |spread: f32| -> Vec<f32> {
            (0..count)
                .map(|_| 1.0 + spread * (2.0 * random.f32() - 1.0))
                .collect()
        };
        let noise = near_one(NOISE);
        // The odds that each of its three pairs gives to a choice.
        let mut messages = [(); 3].map(|()| near_one(0.5));
        let mut weights = noise.clone();
        let mut odds = vec![0.0; count];
        let mut sureness = vec![0.0; count];
        for sweep in 0..sweeps {
            self.run.check_cancelled()?;
            for axis in 0..3 {
                update_messages(self.cover, axis, &weights, &mut messages);
            }
            let reinforcement = FINAL_REINFORCEMENT * sweep as f32 / sweeps as f32;
            for choice in 0..count {
                let from_pairs = messages[0][choice] * messages[1][choice] * messages[2][choice];
                odds[choice] = (weights[choice] * from_pairs).clamp(1e-9, 1e9);
                weights[choice] = noise[choice] * rough_power(odds[choice], reinforcement);
                sureness[choice] += odds[choice] / (1.0 + odds[choice]);
            }
        }
        let mut likely: Vec<_> = (0..count as u32)
            .filter(|&i| odds[i as usize] > 1.0)
            .collect();
        likely.sort_by(|&a, &b| f32::total_cmp(&sureness[b as usize], &sureness[a as usize]));
        Ok(likely)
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

/// A pair across `axis` tells each of its choices the odds that none of the others is made.
fn update_messages(cover: &Cover, axis: usize, weights: &[f32], messages: &mut [Vec<f32>; 3]) {
    let others = [(axis + 1) % 3, (axis + 2) % 3];
    let [own, first, second] = messages
        .get_disjoint_mut([axis, others[0], others[1]])
        .expect("three axes");
    for (choice, offer) in own.iter_mut().enumerate() {
        *offer = weights[choice] * first[choice] * second[choice];
    }
    // A pair that is not required may also stay out of the cover.
    let unused = cover
        .pairs
        .iter()
        .map(|pair| f64::from(u8::from(!pair.is_required)));
    let mut totals: Vec<f64> = unused.collect();
    for (pairs, &offer) in cover.pairs_of.iter().zip(own.iter()) {
        totals[pairs[axis] as usize] += f64::from(offer);
    }
    for (pairs, offer) in cover.pairs_of.iter().zip(own) {
        let rivals = totals[pairs[axis] as usize] - f64::from(*offer);
        *offer = 1.0 / (rivals as f32).clamp(1e-6, 1e6);
    }
}

/// A power to within a few percent, since the bits of a float are nearly its logarithm. Unlike
/// `powf`, it gives the same bits on every system.
fn rough_power(base: f32, exponent: f32) -> f32 {
    let one = 1f32.to_bits() as i32;
    let logarithm = (base.to_bits() as i32 - one) as f32;
    f32::from_bits(((logarithm * exponent) as i32 + one) as u32)
}
