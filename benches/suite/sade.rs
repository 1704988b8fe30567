//! Sade's method beside Algorithm 1 of the paper, and on two threads.

pub(crate) mod full;

use plr::{Job, Kernel, Method};

use crate::scoreboard::{Scoreboard, median_of_three, timed};
use crate::support::peers::Algorithm1;
use crate::support::{count, known_counts};

pub(crate) fn run(scores: &mut Scoreboard) {
    let known = known_counts();
    let check = |sides, job: &Job| assert_eq!(count(sides, Method::Sade, job), known[&sides]);
    let (one, two) = (Job::new().threads(1), Job::new().threads(2));

    let algorithm = Algorithm1::compile();
    let peer = median_of_three(|| {
        let (time, counts) = algorithm.count([6, 5, 6]);
        assert_eq!(counts, known[&[5, 6, 6]]);
        time
    });
    for kernel in Kernel::available() {
        let (job, backend) = (one.clone().kernel(kernel), kernel.backend());
        let seconds = scores.measure(&format!("sade/{backend} 6.5.6"), |runs| {
            timed(runs, || check([5, 6, 6], &job))
        });
        scores.compare(
            &format!("Sade's method on 6.5.6, {backend}"),
            seconds,
            ("Algorithm 1", peer),
            "500",
        );
    }

    let order_7 = |job: &Job| check([7, 7, 7], job);
    let [alone, together] = [&one, &two].map(|job| median_of_three(|| timed(1, || order_7(job))));
    scores.compare(
        "Sade's method on 7.7.7, two threads",
        together,
        ("One thread", alone),
        "1.7",
    );
    // Two jobs that share nothing show what the machine itself gains from a second core.
    let both = || {
        std::thread::scope(|scope| {
            scope.spawn(|| order_7(&one));
            order_7(&one);
        });
    };
    scores.compare(
        "Half of two such jobs, a thread each",
        median_of_three(|| timed(1, both)) / 2.0,
        ("One thread", alone),
        "",
    );
    full::run(scores);
}
