//! All three groups of large squares, and how soon a search stops.

use std::time::{Duration, Instant};

use plr::{CancelToken, ErrorKind, Integer, Job, Rectangle, Shape};

use crate::scoreboard::{Scoreboard, median_of_three, timed};
use crate::support::rectangles::hard::{
    cyclic, general_linear, power_of_cyclic, random_cover, sparse,
};
use crate::support::rectangles::random_square;

pub(super) fn run(scores: &mut Scoreboard) {
    let random = &mut fastrand::Rng::with_seed(1);
    let factorial = |k| Integer::from(Integer::factorial(k));
    let one_entry = Rectangle::new(Shape::square(64), [[1, 2, 3]]).unwrap();
    let wide = random_square(255, random);
    for (name, square, autotopisms, goal) in [
        (
            "the table of Z61",
            cyclic(61),
            Integer::from(61 * 61 * 60),
            "1 s",
        ),
        (
            "the table of Z2^6",
            power_of_cyclic(2, 6),
            general_linear(6, 2) << 12,
            "1 s",
        ),
        (
            "a random square of order 64",
            random_square(64, random),
            Integer::from(1),
            "1 s",
        ),
        (
            "one entry in a square of order 64",
            one_entry,
            factorial(63).square() * factorial(63),
            "1 s",
        ),
        (
            "the table of Z2^7",
            power_of_cyclic(2, 7),
            general_linear(7, 2) << 14,
            "2 s",
        ),
        (
            "the table of Z3^5",
            power_of_cyclic(3, 5),
            general_linear(5, 3) * 243 * 243,
            "2 s",
        ),
        (
            "a random square of order 255",
            wide.clone(),
            Integer::from(1),
            "2 s",
        ),
    ] {
        let check = || assert_eq!(square.inspect().autotopisms.order, autotopisms);
        let seconds = median_of_three(|| timed(1, check));
        scores.record(&format!("All three groups of {name}"), seconds, "", goal);
    }

    // The first has the longest steps between two polls, and the second has no end in sight.
    let endless = random_cover(&sparse(85, 3, random), &cyclic(3), random);
    let delays = (0..10).flat_map(|step| {
        [&wide, &endless].map(|square| delay_of_stop(square, Duration::from_millis(3 * step)))
    });
    let longest = delays.max().unwrap().as_secs_f64();
    scores.record(
        "Stopping a search at order 255, the slowest of 20",
        longest,
        "",
        "100 ms",
    );
}

/// The time from a cancellation, `wait` after the start, until the call returns.
fn delay_of_stop(square: &Rectangle, wait: Duration) -> Duration {
    let stop = CancelToken::new();
    let job = Job::new().cancel_token(stop.clone());
    std::thread::scope(|scope| {
        let canceller = scope.spawn(|| {
            std::thread::sleep(wait);
            stop.cancel();
            Instant::now()
        });
        let outcome = square.inspect_with(&job);
        let end = Instant::now();
        assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Cancelled);
        end - canceller.join().unwrap()
    })
}
