//! Canonical forms of rectangles beside nauty and Traces, and on the hardest large squares.

use plr::{Equivalence, Integer, Rectangle, Shape};

use crate::scoreboard::{Scoreboard, timed};
use crate::support::peers::{Engine, EntryGraphs};
use crate::support::rectangles::{group_table, random_square, thinned};

pub(crate) fn run(scores: &mut Scoreboard) {
    let mut random = fastrand::Rng::with_seed(1);
    let peer = EntryGraphs::compile();
    for (weight, samples) in [(16, 8192), (32, 8192), (64, 256)] {
        let squares: Vec<_> = (0..samples)
            .map(|_| thinned(&random_square(8, &mut random), weight, &mut random))
            .collect();
        for under in [Equivalence::Isotopism, Equivalence::Paratopism] {
            let each = |seconds: f64| seconds / f64::from(samples);
            let engines = Engine::ALL
                .into_iter()
                .filter(|engine| engine.takes(&squares[0], under));
            let times = engines.map(|engine| {
                let (time, labels) = peer.label(engine, under, &squares, 1);
                EntryGraphs::assert_agreement(&squares, under, &labels);
                (engine, time)
            });
            let (best, _) = times.min_by_key(|&(_, time)| time).unwrap();
            let theirs = scores
                .measure(&format!("rectangles/{best:?} {under} {weight}"), |passes| {
                    peer.label(best, under, &squares, passes).0
                });
            let ours = scores.measure(&format!("rectangles/{under} {weight}"), |passes| {
                timed(passes, || {
                    squares
                        .iter()
                        .for_each(|square| drop(std::hint::black_box(square.canonical_form(under))))
                })
            });
            scores.compare(
                &format!("Canonical form under {under}, order 8, weight {weight}"),
                each(ours),
                (best.name(), each(theirs)),
                "10",
            );
        }
    }

    let factorial = |k| Integer::from(Integer::factorial(k));
    let general_linear = |k: u32| {
        (0..k)
            .map(|i| Integer::from((1 << k) - (1 << i)))
            .product::<Integer>()
    };
    let sparse =
        |entries: &[[usize; 3]]| Rectangle::new(Shape::square(64), entries.to_vec()).unwrap();
    for (name, square, autotopisms) in [
        (
            "the cyclic group of order 61",
            group_table(61, |a, b| (a + b) % 61),
            Integer::from(61 * 61 * 60),
        ),
        (
            "the elementary abelian group of order 32",
            group_table(32, |a, b| a ^ b),
            general_linear(5) << 10,
        ),
        (
            "the elementary abelian group of order 64",
            group_table(64, |a, b| a ^ b),
            general_linear(6) << 12,
        ),
        (
            "a random square of order 64",
            random_square(64, &mut random),
            Integer::from(1),
        ),
        (
            "the empty square of order 64",
            sparse(&[]),
            factorial(64).square() * factorial(64),
        ),
        (
            "one entry in a square of order 64",
            sparse(&[[1, 2, 3]]),
            factorial(63).square() * factorial(63),
        ),
    ] {
        let check = || assert_eq!(square.inspect().autotopisms.order, autotopisms);
        let seconds = scores.measure(&format!("rectangles/{name}"), |runs| timed(runs, check));
        scores.record(&format!("All three groups of {name}"), seconds, "", "1 s");
    }
}
