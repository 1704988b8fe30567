//! What a schedule would take, and the step at which it is best cut into units.

use super::census::{Branching, branching, classes_of_mass, mass_like};
use super::frame::{COLUMNS, Frame, SYMBOLS, Turn};
use super::schedule::{BOARD_BYTES, Schedule};
use crate::job::Cost;
use crate::tuning::full_fixed::{
    BOARD_SECONDS, CACHE_MISS_SECONDS, CACHED_BOARDS, FILLING_SECONDS, NODE_SECONDS,
    OPENING_SECONDS,
};

/// Any seed would do. One is fixed so that all the shards of a request plan alike.
const SEED: u64 = 1;

/// Merged openings have about this many times as many fillings as there are classes of fillings, since a
/// symmetry merges nothing until it keeps the columns that are filled.
const UNMERGED: f64 = 4.0;

/// Each shard repeats the steps before the cut, and each thread those after it. They count this many times.
const REPEATS: f64 = 2.0;

/// The boards up to the cut must all be held, and this many take about a gigabyte.
const MOST_BOARDS_AT_A_CUT: f64 = 8e6;

/// After the cut, boards that are met fewer times than this are remembered only as far as there is room.
const FEW_ARRIVALS: f64 = 10.0;

pub(super) struct Forecast {
    /// The step whose openings are the units.
    pub(super) cut: usize,
    /// The list ends early if no sample gets through some step.
    steps: Vec<StepForecast>,
    /// Whether it ended while the boards were still growing, and so lacks the costliest steps.
    pub(super) ends_too_soon: bool,
    /// Whether a sample became a full rectangle, which proves that there are some.
    pub(super) has_witness: bool,
}

struct StepForecast {
    /// The boards that it starts from, and the most openings that it holds.
    boards: f64,
    openings: f64,
    /// The fillings of the step before, each of which leaves one of those boards.
    arrivals: f64,
    /// Its time for one board after another, as after the cut, and with their openings merged.
    seconds_apart: f64,
    seconds_merged: f64,
}

impl Forecast {
    pub(super) fn new(schedule: &Schedule) -> Self {
        let (steps, has_witness) = step_forecasts(schedule);
        let last_boards = steps[steps.len() - 1].boards;
        let is_growing = steps.iter().all(|step| step.boards <= last_boards);
        let mut forecast = Self {
            cut: 0,
            ends_too_soon: is_growing && steps.len() < schedule.steps.len(),
            has_witness,
            steps,
        };
        let effort = |cut| {
            let [before, at, after] = forecast.seconds(cut);
            at + REPEATS * (before + after)
        };
        let fits = |&cut: &usize| forecast.steps[cut].boards < MOST_BOARDS_AT_A_CUT;
        let cuts = (0..forecast.steps.len()).take_while(fits);
        forecast.cut = (cuts.min_by(|&a, &b| effort(a).total_cmp(&effort(b)))).unwrap_or(0);
        forecast
    }

    /// The times of the steps before a cut, at it and after it.
    fn seconds(&self, cut: usize) -> [f64; 3] {
        let (before, rest) = self.steps.split_at(cut);
        [
            before.iter().map(|step| step.seconds_merged).sum(),
            rest[0].seconds_merged,
            rest[1..].iter().map(|step| step.seconds_apart).sum(),
        ]
    }

    /// Each thread has its own tables. The time must not depend on the threads, since all shards plan by it.
    pub(super) fn cost(&self, threads: usize) -> Cost {
        let [before, at, after] = self.seconds(self.cut);
        let (built, remembered) = self.steps.split_at(self.cut + 1);
        let mut most_held = 0f64;
        for step in built {
            most_held = most_held.max(step.boards * threads as f64 + step.openings);
        }
        let mut held_at_last = self.steps[self.cut].openings;
        let mut optional = 0.0;
        for step in remembered {
            match step.arrivals < FEW_ARRIVALS * step.boards {
                true => optional += step.boards * threads as f64,
                false => held_at_last += step.boards * threads as f64,
            }
        }
        let seconds = before + at + REPEATS * after;
        Cost {
            optional_bytes: optional * BOARD_BYTES,
            ..Cost::new(seconds, most_held.max(held_at_last) * BOARD_BYTES)
        }
    }

    pub(super) fn ends_at_the_cut(&self) -> bool {
        self.cut + 1 == self.steps.len()
    }
}

/// Also whether a sample got through them all.
fn step_forecasts(schedule: &Schedule) -> (Vec<StepForecast>, bool) {
    let random = &mut fastrand::Rng::with_seed(SEED);
    let mut samples = vec![schedule.empty_board()];
    let mut boards = 1f64;
    // The sum over the classes of boards of 1 over the order of the group.
    let mut mass = mass_like(&schedule.frame, &schedule.steps[0], &samples[0]);
    let mut arrivals = 1.0;
    let mut steps = Vec::new();
    for (number, step) in schedule.steps.iter().enumerate() {
        let branching = branching(step, &samples, random);
        let like_a_sample = |sample| mass_like(&schedule.frame, step, sample);
        let next_mass = branching.samples.first().map_or(0.0, like_a_sample);
        let reached_mass = next_mass.min(mass * branching.fillings);
        // If rows take columns with them, the first steps reach few of the boards like the sample.
        let next_classes = match schedule.frame.turn.keeps_rows() {
            true => classes_of_mass(next_mass),
            false => classes_of_mass(reached_mass),
        };
        let next_boards = next_classes.min(boards * branching.fillings);
        let is_last = number + 1 == schedule.steps.len();
        let each = if is_last {
            NODE_SECONDS * nodes_of_a_count(&schedule.frame, &branching)
        } else {
            let uncached = next_boards / (next_boards + CACHED_BOARDS);
            let filling_seconds = FILLING_SECONDS + uncached * CACHE_MISS_SECONDS;
            NODE_SECONDS * branching.nodes + filling_seconds * branching.fillings
        };
        let mut forecast = StepForecast {
            boards,
            openings: boards,
            arrivals,
            seconds_apart: boards * (BOARD_SECONDS + each),
            seconds_merged: boards * (BOARD_SECONDS + each),
        };
        let gains_by_merging = step.merges_rooms && !(is_last && step.keeps_axes);
        if gains_by_merging && boards < step.most_openings as f64 {
            let distinct_boards = boards.min(UNMERGED * mass);
            // The last column that is begun multiplies the openings by its choices.
            let most = (step.most_openings * step.cycles_left[1].len().max(4) / 2) as f64;
            forecast.openings = most
                .min(distinct_boards * branching.fillings.sqrt())
                .max(boards);
            forecast.seconds_merged = distinct_boards * each + forecast.openings * OPENING_SECONDS;
        }
        steps.push(forecast);
        samples = branching.samples;
        if samples.is_empty() {
            break;
        }
        mass = reached_mass;
        arrivals = boards * branching.fillings;
        boards = next_boards;
    }
    (steps, !samples.is_empty())
}

/// Under an isotopism, a count lists each cycle of columns once, and tries it with each set of symbols.
fn nodes_of_a_count(frame: &Frame, branching: &Branching) -> f64 {
    /// The tries that take as long as a node. Meeting in the middle leaves out most sets.
    const TRIES_IN_A_NODE: f64 = 16.0;

    if frame.turn != Turn::None {
        return branching.nodes;
    }
    // The first columns of a row have about twice the choices of the mean one.
    let width = 2.0 * branching.fillings.powf(1.0 / frame.sides[COLUMNS] as f64);
    let within_a_cycle = width.powi(frame.cycles[COLUMNS][0].length as i32);
    let sets = 2f64.powi(frame.sides[SYMBOLS] as i32);
    let tries = sets * within_a_cycle.min(sets);
    branching
        .nodes
        .min(within_a_cycle + tries / TRIES_IN_A_NODE)
}
