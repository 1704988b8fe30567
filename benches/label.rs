//! The labeller beside nauty, on the same random 8×8 boards and one thread.

#[path = "support/mod.rs"]
mod scoreboard;
#[path = "../tests/support/mod.rs"]
mod support;

use plr::{Board, Kernel};
use scoreboard::{Scoreboard, timed};
use support::peers::{Labeller, assert_same_classes};

const BOARDS: usize = 1 << 16;

fn main() {
    let mut random = fastrand::Rng::with_seed(1);
    let masks: Vec<u64> = (0..BOARDS).map(|_| random.u64(..)).collect();
    let nauty = Labeller::nauty();
    let (_, expected) = nauty.label([8, 8], &masks, 1);

    let mut scores = Scoreboard::new();
    scores.measure("label/nauty", |passes| {
        nauty.label([8, 8], &masks, passes).0
    });
    for kernel in Kernel::available() {
        let (mut numbers, mut orders) = (vec![0; BOARDS], vec![0; BOARDS]);
        scores.measure(&format!("label/batch {}", kernel.backend()), |passes| {
            let time = timed(passes, || {
                (kernel.label_batch(8, 8, &masks, &mut numbers, Some(&mut orders))).unwrap();
            });
            assert_same_classes(&masks, &numbers, &orders, &expected);
            time
        });
        let (mut numbers, mut orders) = (vec![0; BOARDS], vec![0; BOARDS]);
        scores.measure(&format!("label/single {}", kernel.backend()), |passes| {
            let time = timed(passes, || {
                for (i, &mask) in masks.iter().enumerate() {
                    let label = kernel.label(Board::new(8, 8, mask).unwrap());
                    (numbers[i], orders[i]) = (label.sade_number, label.automorphisms);
                }
            });
            assert_same_classes(&masks, &numbers, &orders, &expected);
            time
        });
    }

    // Rust and C take turns, since the drift of the machine can exceed the difference.
    let (mut client, mut ratios) = (None, Vec::new());
    scores.measure("label/batch from C", |passes| {
        let client = client.get_or_insert_with(Labeller::shared_library);
        let (time, labels) = client.label([8, 8], &masks, passes);
        let (mut numbers, mut orders): (Vec<_>, Vec<_>) =
            labels.iter().map(|&[a, b]| (a, b)).unzip();
        assert_same_classes(&masks, &numbers, &orders, &expected);
        let kernel = Kernel::detect().unwrap();
        let from_rust = timed(passes, || {
            (kernel.label_batch(8, 8, &masks, &mut numbers, Some(&mut orders))).unwrap();
        });
        ratios.push(time.div_duration_f64(from_rust));
        time
    });
    if let Some(ratio) = scoreboard::median(ratios) {
        println!("batch from C / batch from Rust = {ratio:.3}  (target: 1.1 or less)");
    }

    println!("Times are for {BOARDS} boards.");
    for backend in Kernel::available().map(Kernel::backend) {
        scores.print_ratio(
            "label/nauty",
            &format!("label/batch {backend}"),
            "(target: 40 or more)",
        );
        scores.print_ratio("label/nauty", &format!("label/single {backend}"), "");
    }
}
