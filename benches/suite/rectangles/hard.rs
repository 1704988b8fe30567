//! The form, its map and the group of squares that are nearly regular, beside the best peer for each.

use std::time::{Duration, Instant};

use plr::Equivalence::Isotopism;
use plr::{CancelToken, Canoniser, ErrorKind, FormVersion, Job, Rectangle};

use crate::scoreboard::{Scoreboard, median_of_three, timed};
use crate::support::peers::{Engine, EntryGraphs};
use crate::support::rectangles::hard::hard_squares;
use crate::support::rectangles::random_map;

/// A search that takes longer is stopped. A peer then counts as having taken this long.
const PATIENCE: Duration = Duration::from_secs(1);

/// What the process of a peer may take to start and to read a square.
const START_UP: Duration = Duration::from_millis(20);

pub(super) fn run(scores: &mut Scoreboard, peers: &EntryGraphs) {
    let mut random = fastrand::Rng::with_seed(1);
    for bits in [5, 6] {
        // For each version, our seconds and the peer's on each square that we finished.
        let mut finished = [Vec::new(), Vec::new()];
        for (kind, square) in hard_squares(bits, &mut random) {
            let second = Canoniser::new(Isotopism).version(FormVersion::Two);
            let found = second.label(&square).unwrap();
            let map = random_map(square.shape(), Isotopism, &mut random);
            assert_eq!(
                second.label(&map.apply(&square).unwrap()).unwrap().form,
                found.form
            );

            let (peer, theirs) = best_peer(peers, &square, found.group.order.to_f64());
            for (&version, finished) in FormVersion::ALL.iter().zip(&mut finished) {
                let task = format!("Version {version}, order {}: {kind}", square.shape().rows);
                match seconds(&square, version) {
                    Some(ours) => {
                        scores.compare(&task, ours, (peer, theirs), "1");
                        finished.push([ours, theirs]);
                    }
                    None => scores.record(
                        &format!("{task}, stopped"),
                        PATIENCE.as_secs_f64(),
                        "",
                        "1 s",
                    ),
                }
            }
        }
        for (version, finished) in FormVersion::ALL.iter().zip(finished) {
            let [ours, theirs] = [0, 1].map(|column| {
                let logarithms = finished.iter().map(|times| times[column].ln());
                (logarithms.sum::<f64>() / finished.len() as f64).exp()
            });
            let task = format!(
                "Version {version}, geometric mean of the {} finished near order {}",
                finished.len(),
                1 << bits
            );
            scores.compare(&task, ours, ("The best for each", theirs), "10");
        }
    }
}

/// Our time, unless the search had to be stopped.
fn seconds(square: &Rectangle, version: FormVersion) -> Option<f64> {
    let canoniser = Canoniser::new(Isotopism).version(version);
    let stop = CancelToken::new();
    let start = Instant::now();
    let job = Job::new().cancel_token(stop.clone()).on_progress(move |_| {
        if start.elapsed() > PATIENCE {
            stop.cancel();
        }
    });
    if let Err(error) = canoniser.run(square, &job) {
        assert_eq!(error.kind(), ErrorKind::Cancelled);
        return None;
    }
    Some(median_of_three(|| {
        timed(1, || drop(canoniser.label(square).unwrap()))
    }))
}

/// The name and the seconds of the fastest. Each that finishes must find a group of this `order`.
fn best_peer(peers: &EntryGraphs, square: &Rectangle, order: f64) -> (&'static str, f64) {
    let mut best = ("All three, stopped", PATIENCE);
    for engine in [Engine::Traces, Engine::Bliss, Engine::Sparse] {
        let passes = if best.1 < START_UP { 3 } else { 1 };
        let limit = best.1 * passes + START_UP;
        let squares = std::slice::from_ref(square);
        if let Some((time, labels)) =
            peers.label_within(limit, engine, Isotopism, squares, passes.into())
        {
            assert!(
                (order / labels[0].1 - 1.0).abs() < 1e-10,
                "{engine:?} {square}"
            );
            if time / passes < best.1 {
                best = (engine.name(), time / passes);
            }
        }
    }
    (best.0, best.1.as_secs_f64())
}
