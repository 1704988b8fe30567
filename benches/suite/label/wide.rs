//! Wide boards, and regular ones of any size, where degrees tell nothing.

use fastrand::Rng;
use plr::Kernel;

use crate::scoreboard::{Scoreboard, timed};
use crate::support::peers::wide::{
    Mask, WideLabeller, assert_same_wide_classes, biplane, mask_where, random_regular, shuffled,
};

/// What the boards are called, their side, how many to take, how to draw one, and the goal.
type Case = (
    &'static str,
    usize,
    usize,
    fn(&mut Rng) -> Mask,
    &'static str,
);

const CASES: [Case; 10] = [
    ("random", 10, 1 << 13, |r| uniform(10, r), "100"),
    ("5-regular", 10, 1 << 12, |r| random_regular(10, 5, r), "50"),
    ("3-regular", 10, 1 << 12, |r| random_regular(10, 3, r), ""),
    ("2-regular", 10, 1 << 12, |r| random_regular(10, 2, r), "20"),
    ("random", 16, 1 << 13, |r| uniform(16, r), ""),
    ("8-regular", 16, 1 << 10, |r| random_regular(16, 8, r), ""),
    ("sparse", 16, 1 << 12, sparse, ""),
    ("biplane", 16, 64, |r| shuffled([16, 16], &biplane(), r), ""),
    ("4-regular", 8, 1 << 12, |r| random_regular(8, 4, r), ""),
    ("2-regular", 8, 1 << 12, |r| random_regular(8, 2, r), ""),
];

fn uniform(side: usize, random: &mut Rng) -> Mask {
    mask_where([side, side], |_, _| random.bool())
}

fn sparse(random: &mut Rng) -> Mask {
    mask_where([16, 16], |_, _| random.u8(..12) == 0)
}

pub(super) fn run(scores: &mut Scoreboard) {
    let mut random = Rng::with_seed(2);
    let nauty = WideLabeller::nauty();
    let fastest = Kernel::detect().unwrap();
    for (kind, side, count, draw, goal) in CASES {
        let masks: Vec<Mask> = (0..count).map(|_| draw(&mut random)).collect();
        let name = format!("{kind} {side}×{side}");
        let (_, expected) = nauty.label([side, side], &masks, 1);
        let theirs = scores.measure(&format!("label/nauty, {name}"), |passes| {
            nauty.label([side, side], &masks, passes).0
        });

        let mut forms = masks.clone();
        let mut orders = vec![0; count];
        for kernel in Kernel::available() {
            let backend = kernel.backend();
            if goal.is_empty() && backend != fastest.backend() {
                continue;
            }
            let ours = scores.measure(&format!("label/{name}, {backend}"), |passes| {
                timed(passes, || {
                    let orders = Some(orders.as_mut_slice());
                    (kernel.label_wide_batch(side, side, &masks, &mut forms, orders)).unwrap();
                })
            });
            assert_same_wide_classes(&forms, &orders, &expected);
            scores.compare(
                &format!("Label {name} boards in a batch, {backend}"),
                ours / count as f64,
                ("nauty", theirs / count as f64),
                goal,
            );
        }
    }
}
