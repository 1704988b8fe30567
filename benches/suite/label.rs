//! The labeller beside nauty, on the same boards and one thread.

mod wide;

use plr::{Board, Kernel};

use crate::scoreboard::{Scoreboard, median, timed};
use crate::support::peers::{Labeller, assert_same_classes};

const BOARDS: usize = 1 << 16;

pub(crate) fn run(scores: &mut Scoreboard) {
    let mut random = fastrand::Rng::with_seed(1);
    let masks: Vec<u64> = (0..BOARDS).map(|_| random.u64(..)).collect();
    let (nauty, each) = (Labeller::nauty(), |seconds: f64| seconds / BOARDS as f64);
    let (_, expected) = nauty.label([8, 8], &masks, 1);
    let peer = (
        "nauty",
        each(scores.measure("label/nauty", |passes| {
            nauty.label([8, 8], &masks, passes).0
        })),
    );

    let (mut numbers, mut orders) = (vec![0; BOARDS], vec![0; BOARDS]);
    let mut batches = |kernel: Kernel, passes| {
        let time = timed(passes, || {
            kernel
                .label_batch(8, 8, &masks, &mut numbers, Some(&mut orders))
                .unwrap()
        });
        assert_same_classes(&masks, &numbers, &orders, &expected);
        time
    };
    for kernel in Kernel::available() {
        let seconds = scores.measure(&format!("label/batch {}", kernel.backend()), |passes| {
            batches(kernel, passes)
        });
        scores.compare(
            &format!("Label an 8×8 board in a batch, {}", kernel.backend()),
            each(seconds),
            peer,
            "200",
        );
    }

    // Rust and C take turns, since the drift of the machine can exceed the difference.
    let (kernel, client, mut ratios) = (
        Kernel::detect().unwrap(),
        Labeller::shared_library(),
        Vec::new(),
    );
    let from_c = each(scores.measure("label/batch from C", |passes| {
        let (time, labels) = client.label([8, 8], &masks, passes);
        let (numbers, orders): (Vec<_>, Vec<_>) = labels.iter().map(|&[a, b]| (a, b)).unzip();
        assert_same_classes(&masks, &numbers, &orders, &expected);
        ratios.push(batches(kernel, passes).div_duration_f64(time));
        time
    }));
    scores.compare(
        "The same from C",
        from_c,
        ("From Rust", from_c * median(ratios)),
        "0.91",
    );

    let single = scores.measure("label/single", |passes| {
        let time = timed(passes, || {
            for (i, &mask) in masks.iter().enumerate() {
                let label = kernel.label(Board::new(8, 8, mask).unwrap());
                (numbers[i], orders[i]) = (label.sade_number, label.automorphisms);
            }
        });
        assert_same_classes(&masks, &numbers, &orders, &expected);
        time
    });
    scores.compare("Label one 8×8 board alone", each(single), peer, "");
    wide::run(scores);
}
