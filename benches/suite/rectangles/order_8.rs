//! Random partial squares of order 8, at every weight.

use std::hint::black_box;

use plr::{Canoniser, Equivalence, Rectangle};

use crate::scoreboard::{Scoreboard, median, timed};
use crate::support::peers::{Engine, EntryGraphs};
use crate::support::rectangles::{random_square, thinned};

/// The weights that get a row of their own.
const SHOWN: [usize; 4] = [16, 32, 60, 64];

/// Too many for the branch predictor to learn.
const SAMPLES: usize = 1024;

/// nauty needs milliseconds for a full square, so it gets only this many of the last two weights.
const FULL_SAMPLES: usize = 8;

/// Seconds for each square.
#[derive(Clone, Copy)]
struct Times {
    weight: usize,
    form: f64,
    form_and_group: f64,
    nauty: (Engine, f64),
}

impl Times {
    fn ratio(&self) -> f64 {
        self.nauty.1 / self.form_and_group
    }
}

pub(super) fn run(scores: &mut Scoreboard, peers: &EntryGraphs) {
    let mut random = fastrand::Rng::with_seed(1);
    let full: Vec<_> = (0..SAMPLES)
        .map(|_| random_square(8, &mut random))
        .collect();
    for under in [Equivalence::Isotopism, Equivalence::Paratopism] {
        let at_weight = |weight| {
            let squares = full
                .iter()
                .map(|square| thinned(square, weight, &mut random));
            measure(peers, under, &squares.collect::<Vec<_>>())
        };
        let all: Vec<_> = (0..=64).map(at_weight).collect();
        let worst = all.iter().min_by(|a, b| a.ratio().total_cmp(&b.ratio()));
        let shown = SHOWN.map(|weight| (&all[weight], ""));
        for (times, remark) in shown.into_iter().chain([(worst.unwrap(), ", the worst")]) {
            let task = format!("under {under}, order 8, weight {}{remark}", times.weight);
            let nauty = (times.nauty.0.name(), times.nauty.1);
            if remark.is_empty() {
                scores.compare(&format!("Form {task}"), times.form, nauty, "");
            }
            scores.compare(
                &format!("Form, map and group {task}"),
                times.form_and_group,
                nauty,
                "5",
            );
        }
    }
}

fn measure(peers: &EntryGraphs, under: Equivalence, squares: &[Rectangle]) -> Times {
    let weight = squares[0].weight() as usize;
    let theirs = &squares[..if weight > 62 {
        FULL_SAMPLES
    } else {
        SAMPLES / 4
    }];
    let run_nauty = |engine| {
        let (time, labels) = peers.label(engine, under, theirs, 1);
        (time.as_secs_f64() / theirs.len() as f64, labels)
    };
    let engines = [Engine::OneWord, Engine::Sparse].into_iter();
    let tried = engines
        .filter(|engine| engine.takes(&squares[0], under))
        .map(|engine| {
            let (seconds, labels) = run_nauty(engine);
            EntryGraphs::assert_agreement(theirs, under, &labels);
            (engine, seconds)
        });
    let (engine, _) = tried.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap();

    let each = |work: &dyn Fn(&Rectangle)| {
        timed(1, || squares.iter().for_each(work)).as_secs_f64() / squares.len() as f64
    };
    let canoniser = Canoniser::new(under);
    // The three take turns, so a busy moment of the machine falls on all alike.
    let turns = [(); 5].map(|()| {
        [
            each(&|square| drop(black_box(square.canonical_form(under)))),
            each(&|square| drop(black_box(canoniser.label(square)))),
            run_nauty(engine).0,
        ]
    });
    let [form, form_and_group, nauty] =
        [0, 1, 2].map(|column| median(turns.map(|turn| turn[column])));
    Times {
        weight,
        form,
        form_and_group,
        nauty: (engine, nauty),
    }
}
