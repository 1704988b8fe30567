//! Belief propagation on an exact cover: which choices a completion is most likely to make.
//!
//! It only guides a search, and so cannot change whether a completion is found. There are two ways
//! to push the beliefs towards one completion. Reinforcement is the better up to about order 40, and
//! decimation beyond.

use fastrand::Rng;

use super::cover::Cover;
use crate::error::Result;
use crate::job::Run;
use crate::sorting;

/// By the last sweep of reinforcement, a choice is weighted by its odds to this power.
const FINAL_REINFORCEMENT: f32 = 0.3;

/// Each choice has a random factor within this distance of 1, so that guesses differ.
const NOISE: f32 = 0.2;

/// With more empty cells than this, a guess needs more sweeps and less noise, in proportion.
const CELLS_OF_A_SMALL_COVER: f32 = 550.0;

/// How many times larger than a small one the cover is, or 1 if it is small.
pub(super) fn largeness(cover: &Cover) -> f32 {
    (cover.cells().count() as f32 / CELLS_OF_A_SMALL_COVER).max(1.0)
}

/// Decimation lets the beliefs settle for this many sweeps at the start, and between two steps.
const SWEEPS_TO_START: u32 = 4;
const SWEEPS_A_STEP: u32 = 2;

/// Messages and odds stay between the inverses of these and these, so that no product overflows.
const GREATEST_MESSAGE: f32 = 1e6;
const GREATEST_ODDS: f32 = 1e9;

pub(super) struct Beliefs<'a> {
    cover: &'a Cover,
    noise: Vec<f32>,
    /// What multiplies the odds of each choice, apart from the messages.
    weights: Vec<f32>,
    /// By axis, the odds that the pair across it gives to each choice.
    messages: [Vec<f32>; 3],
}

impl<'a> Beliefs<'a> {
    pub(super) fn new(cover: &'a Cover, random: &mut Rng) -> Self {
        let spread = NOISE / largeness(cover);
        let mut near_one = || -> Vec<f32> {
            let draw = |_| 1.0 + spread * (2.0 * random.f32() - 1.0);
            cover.choices.iter().map(draw).collect()
        };
        Self {
            cover,
            noise: near_one(),
            weights: vec![1.0; cover.choices.len()],
            messages: [near_one(), near_one(), near_one()],
        }
    }

    /// Draws each choice ever more strongly towards its own odds. Returns those that end as likelier
    /// than not, with the ones that were likely for longest first.
    pub(super) fn reinforce(mut self, run: &Run, sweeps: u32) -> Result<Vec<u32>> {
        let count = self.weights.len();
        let mut odds = vec![0.0; count];
        let mut sureness = vec![0.0; count];
        for sweep in 0..sweeps {
            self.sweep(run)?;
            let reinforcement = FINAL_REINFORCEMENT * sweep as f32 / sweeps as f32;
            for choice in 0..count {
                let unbounded = self.weights[choice] * self.odds_from_pairs(choice);
                odds[choice] = unbounded.clamp(GREATEST_ODDS.recip(), GREATEST_ODDS);
                self.weights[choice] =
                    self.noise[choice] * rough_power(odds[choice], reinforcement);
                sureness[choice] += odds[choice] / (1.0 + odds[choice]);
            }
        }
        let mut likely: Vec<_> = (0..count as u32)
            .filter(|&i| odds[i as usize] > 1.0)
            .collect();
        sorting::by(&mut likely, |&a, &b| {
            f32::total_cmp(&sureness[b as usize], &sureness[a as usize])
        });
        Ok(likely)
    }

    /// Makes the likeliest few choices, lets the beliefs settle without their rivals, and so on.
    /// Returns the choices in the order in which they were made.
    pub(super) fn decimate(mut self, run: &Run, sweeps: u32) -> Result<Vec<u32>> {
        for _ in 0..SWEEPS_TO_START {
            self.sweep(run)?;
        }
        let cells = self.cover.cells().count();
        let mut made = Vec::new();
        for steps_left in (1..=sweeps / SWEEPS_A_STEP).rev() {
            for _ in 0..SWEEPS_A_STEP {
                self.sweep(run)?;
            }
            let wanted = ((cells - made.len()) / steps_left as usize).max(1);
            for choice in self.likeliest(wanted) {
                if self.weights[choice as usize] > 0.0 {
                    made.push(choice);
                    self.close_pairs_of(choice);
                }
            }
        }
        Ok(made)
    }

    /// Up to `wanted` of the choices that are still open, likeliest first.
    fn likeliest(&self, wanted: usize) -> Vec<u32> {
        let open = (0..self.weights.len()).filter(|&choice| self.weights[choice] > 0.0);
        // The bits of positive floats are in the order of their values.
        let rated = open.map(|choice| {
            let odds = self.noise[choice] * self.odds_from_pairs(choice);
            (std::cmp::Reverse(odds.to_bits()), choice as u32)
        });
        let mut rated: Vec<_> = rated.collect();
        if rated.len() > wanted {
            rated.select_nth_unstable(wanted);
            rated.truncate(wanted);
        }
        rated.sort_unstable();
        rated.into_iter().map(|(_, choice)| choice).collect()
    }

    fn close_pairs_of(&mut self, choice: u32) {
        for pair in self.cover.pairs_of[choice as usize] {
            for &rival in &self.cover.pairs[pair as usize].choices {
                self.weights[rival as usize] = 0.0;
            }
        }
    }

    fn odds_from_pairs(&self, choice: usize) -> f32 {
        self.messages[0][choice] * self.messages[1][choice] * self.messages[2][choice]
    }

    /// Each pair tells each of its choices the odds that none of the others is made.
    fn sweep(&mut self, run: &Run) -> Result<()> {
        // A pair that is not required may also stay out of the cover.
        let mut totals: Vec<f64> = self
            .cover
            .pairs
            .iter()
            .map(|pair| pair.share_unused())
            .collect();
        for axis in 0..3 {
            let mut offers = std::mem::take(&mut self.messages[axis]);
            let others = self.messages[(axis + 1) % 3]
                .iter()
                .zip(&self.messages[(axis + 2) % 3]);
            for ((offer, weight), (first, second)) in
                offers.iter_mut().zip(&self.weights).zip(others)
            {
                *offer = weight * first * second;
            }
            for (pairs, &offer) in self.cover.pairs_of.iter().zip(&offers) {
                totals[pairs[axis] as usize] += f64::from(offer);
            }
            for (pairs, offer) in self.cover.pairs_of.iter().zip(&mut offers) {
                let rivals = (totals[pairs[axis] as usize] - f64::from(*offer)) as f32;
                *offer = rivals
                    .clamp(GREATEST_MESSAGE.recip(), GREATEST_MESSAGE)
                    .recip();
            }
            self.messages[axis] = offers;
        }
        run.check_cancelled()
    }
}

/// A power to within a few percent, since the bits of a float are nearly its logarithm. Unlike
/// `powf`, it gives the same bits on every system.
fn rough_power(base: f32, exponent: f32) -> f32 {
    let one = 1f32.to_bits() as i32;
    let logarithm = (base.to_bits() as i32 - one) as f32;
    f32::from_bits(((logarithm * exponent) as i32 + one) as u32)
}
