//! Sade's method beside Algorithm 1 of the paper, at scale, and on two threads.

#[path = "support/mod.rs"]
mod scoreboard;
#[path = "../tests/support/mod.rs"]
mod support;

use plr::{Job, Kernel, Method};
use scoreboard::{Scoreboard, timed};
use support::peers::Algorithm1;
use support::{count, known_counts};

fn main() {
    let known = known_counts();
    let check = |sides, job: &Job| assert_eq!(count(sides, Method::Sade, job), known[&sides]);
    let (one, two) = (Job::new().threads(1), Job::new().threads(2));
    let mut scores = Scoreboard::new();

    let peer = Algorithm1::compile();
    scores.measure("sade/algorithm1 6.5.6", |runs| {
        let checked = |_| {
            let (time, counts) = peer.count([6, 5, 6]);
            assert_eq!(counts, known[&[5, 6, 6]]);
            time
        };
        (0..runs).map(checked).sum()
    });
    for kernel in Kernel::available() {
        let job = one.clone().kernel(kernel);
        let name = format!("sade/{} 6.5.6", kernel.backend());
        scores.measure(&name, |runs| timed(runs, || check([5, 6, 6], &job)));
    }

    scores.measure("sade/all n = 8 tables", |runs| {
        let tables = || known.keys().filter(|sides| sides[2] == 8);
        timed(runs, || tables().for_each(|&sides| check(sides, &two)))
    });
    let order_7 = |job: &Job| check([7, 7, 7], job);
    scores.measure("sade/7.7.7 one thread", |runs| {
        timed(runs, || order_7(&one))
    });
    scores.measure("sade/7.7.7 two threads", |runs| {
        timed(runs, || order_7(&two))
    });
    // Two jobs that share nothing show what the machine itself gains from a second core.
    scores.measure("sade/7.7.7 half of two jobs", |runs| {
        let both = || {
            std::thread::scope(|scope| {
                scope.spawn(|| order_7(&one));
                order_7(&one);
            });
        };
        timed(runs, both) / 2
    });

    for backend in Kernel::available().map(Kernel::backend) {
        let ours = format!("sade/{backend} 6.5.6");
        scores.print_ratio("sade/algorithm1 6.5.6", &ours, "(target: 100 or more)");
    }
    let target = "(target: 1.7 or more, or the next ratio)";
    scores.print_ratio("sade/7.7.7 one thread", "sade/7.7.7 two threads", target);
    scores.print_ratio("sade/7.7.7 one thread", "sade/7.7.7 half of two jobs", "");
}
