//! The rectangles whose forms are recorded in `tests/fixtures/forms`. They must stay as they are.

use fastrand::Rng;
use plr::{Rectangle, Shape};

use super::hard::{hard_squares, power_of_cyclic};
use super::{random_rectangle, random_square, thinned};

/// Batches of rectangles of one shape, each with its name.
pub fn recorded_sample() -> Vec<(String, Vec<Rectangle>)> {
    let mut batches = Vec::new();
    for (bits, seeds) in [(4, 0..6), (5, 0..3), (6, 0..2), (7, 0..1)] {
        for seed in seeds {
            for (kind, square) in hard_squares(bits, &mut Rng::with_seed(seed)) {
                batches.push((format!("{kind}, {bits} bits, seed {seed}"), vec![square]));
            }
        }
    }

    let random = &mut Rng::with_seed(0);
    for (sides, count) in [
        ([5, 5, 5], 1000),
        ([7, 7, 7], 1000),
        ([8, 8, 8], 2000),
        ([4, 8, 8], 1000),
        ([8, 5, 7], 1000),
        ([9, 9, 9], 500),
        ([12, 12, 12], 300),
        ([16, 16, 16], 200),
        ([2, 20, 20], 200),
        ([20, 6, 20], 200),
        ([3, 5, 64], 200),
        ([32, 32, 32], 40),
        ([33, 33, 40], 20),
        ([64, 64, 64], 10),
        ([70, 70, 70], 10),
        ([3, 255, 255], 10),
    ] {
        let shape = Shape::from(sides);
        let batch = (0..count).map(|_| random_rectangle(shape, random));
        batches.push((format!("random, shape {shape}"), batch.collect()));
    }

    // Degrees tell little about these, so their forms come from the cycles.
    for (order, count) in [(6, 500), (8, 2000), (10, 200), (16, 100)] {
        let nearly_full = |index: usize| {
            let square = if index.is_multiple_of(4) && usize::is_power_of_two(order) {
                power_of_cyclic(2, order.ilog2())
            } else {
                random_square(order, random)
            };
            thinned(&square, order * order - index % 11, random)
        };
        let batch = (0..count).map(nearly_full);
        batches.push((format!("nearly full, order {order}"), batch.collect()));
    }
    batches
}

/// A hash of the text of some forms, one on each line.
pub fn digest(forms: impl Iterator<Item = String>) -> String {
    let text: String = forms.map(|form| form + "\n").collect();
    format!("{:016x}", xxhash_rust::xxh3::xxh3_64(text.as_bytes()))
}
