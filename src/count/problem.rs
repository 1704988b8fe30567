//! A request as the methods see it.

use std::ops::RangeInclusive;

use rug::Integer;

use crate::shape::Shape;

/// #PLR is symmetric in its sides, so the two smallest form the board and the largest runs along
/// the third axis: `rows ≤ columns ≤ symbols`. No side is 0, and no weight exceeds the cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Problem {
    pub(super) rows: u64,
    pub(super) columns: u64,
    pub(super) symbols: u64,
    pub(super) min_weight: u64,
    pub(super) max_weight: u64,
}

impl Problem {
    pub(super) fn new(shape: Shape, weights: &RangeInclusive<u64>) -> Self {
        let [rows, columns, symbols] = shape.sorted();
        Self {
            rows,
            columns,
            symbols,
            min_weight: *weights.start(),
            max_weight: *weights.end(),
        }
    }

    /// The number of rectangles up to the greatest weight, to within a small factor, taking each
    /// new entry to avoid the three kinds of line independently. Infinite if it is astronomical.
    pub(super) fn rough_count(self) -> f64 {
        let [r, s, n] = [self.rows, self.columns, self.symbols].map(|side| side as f64);
        let (mut total, mut term) = (1.0, 1.0f64);
        for m in (0..self.max_weight.min(10_000)).map(|m| m as f64) {
            let open = r * s * n * (1.0 - m / (r * s)) * (1.0 - m / (r * n)) * (1.0 - m / (s * n));
            term *= open / (m + 1.0);
            total += term;
        }
        total
    }

    /// The decimal logarithm of a lower bound on the classes of boards: 2^(rs) / (r! s!).
    pub(super) fn log_board_classes(self) -> f64 {
        use std::f64::consts::{E, LOG10_2, TAU};
        let log_factorial = |k: f64| k * (k / E).log10() + (TAU * k).log10() / 2.0;
        let (r, s) = (self.rows as f64, self.columns as f64);
        r * s * LOG10_2 - log_factorial(r) - log_factorial(s)
    }

    /// The counts for any number of symbols, from `used[j][m]`: the rectangles of weight m that
    /// use each of j given symbols.
    pub(super) fn choose_symbols(self, used: &[Vec<Integer>]) -> Vec<Integer> {
        let mut counts = vec![Integer::new(); self.max_weight as usize + 1];
        for (j, by_weight) in (0..).zip(used) {
            let choices = Integer::from(self.symbols).binomial(j);
            for (count, rectangles) in counts.iter_mut().zip(by_weight) {
                *count += &choices * rectangles;
            }
        }
        counts
    }
}
