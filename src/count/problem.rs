//! A request as the methods see it.

use std::ops::RangeInclusive;

use crate::error::{Error, Result};
use crate::shape::Shape;

/// #PLR is symmetric in its sides, so any two may form the board, `rows ≤ columns`, while `symbols`
/// runs along the third axis. A method gets only problems whose weights are possible, and not all 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Problem {
    pub(super) rows: u64,
    pub(super) columns: u64,
    pub(super) symbols: u64,
    pub(super) min_weight: u64,
    pub(super) max_weight: u64,
}

impl Problem {
    /// The third side is the largest, unless another is named.
    pub(super) fn new(
        shape: Shape,
        third_side: Option<u64>,
        weights: &RangeInclusive<u64>,
    ) -> Result<Self> {
        let mut sides = shape.sorted();
        let third_side = third_side.unwrap_or(sides[2]);
        let Some(position) = sides.iter().position(|&side| side == third_side) else {
            return Err(Error::invalid(format!(
                "the third side {third_side} is not a side of {shape}: give one of those three"
            )));
        };
        sides[position..].rotate_left(1);
        let [rows, columns, symbols] = sides;
        Ok(Self {
            rows,
            columns,
            symbols,
            min_weight: *weights.start(),
            max_weight: *weights.end(),
        })
    }

    /// What the name of a file says of it.
    pub(super) fn file_name(self) -> String {
        let Self {
            rows,
            columns,
            symbols,
            min_weight,
            max_weight,
        } = self;
        format!("{rows}x{columns}-n{symbols}-m{min_weight}-{max_weight}")
    }

    /// The number of rectangles up to the greatest weight, to within a small factor.
    pub(super) fn rough_count(self) -> f64 {
        let counts = Shape::new(self.rows, self.columns, self.symbols).rough_counts();
        counts
            .take(self.max_weight.saturating_add(1) as usize)
            .sum()
    }

    /// The decimal logarithm of a lower bound on the classes of boards: 2^(rs) / (r! s!).
    pub(super) fn log_board_classes(self) -> f64 {
        use std::f64::consts::{E, LOG10_2, TAU};
        let log_factorial = |k: f64| k * (k / E).log10() + (TAU * k).log10() / 2.0;
        let (r, s) = (self.rows as f64, self.columns as f64);
        r * s * LOG10_2 - log_factorial(r) - log_factorial(s)
    }
}
