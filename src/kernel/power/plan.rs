//! A straight-line program that multiplies polynomials with long coefficients.
//!
//! A register holds one limb of one coefficient, for each board of a group. The limbs of one place
//! lie in consecutive registers, by degree, with zeros on both sides. Loads, not products, would
//! limit a loop over single products, so [`BLOCK`] adjacent coefficients are computed together and
//! share their factors.

use crate::kernel::MAX_SIDE;

/// The coefficients that are computed together.
pub(super) const BLOCK: usize = 4;

/// The vectors of boards in a group. With [`BLOCK`], enough to hide the multiplier's latency.
pub(super) const UNROLL: usize = 2;

pub(super) type Register = u16;

/// Holds 1 for each board, and 0 in idle lanes.
pub(super) const ONE: usize = BLOCK;
/// The constant term of the base, which its other coefficients follow.
pub(super) const BASE: usize = ONE + BLOCK;
/// The inputs and the zeros around them.
pub(super) const INPUT_REGISTERS: usize = BASE + MAX_SIDE + BLOCK;

/// Adds `a[i] · b[k − i]` to the k-th coefficient of a block, for each i below `steps`.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) a: Register,
    pub(super) b: Register,
    pub(super) steps: u16,
}

/// One place of one block of a product.
pub(super) struct Column {
    pub(super) runs: u16,
    /// In a square, the runs hold each pair of distinct factors once, and count twice.
    pub(super) doubled: bool,
    /// In a square, the limb at half the block's degree. Its products with those above remain.
    pub(super) middle: Option<Register>,
    /// Whether a product can exceed a limb.
    pub(super) overflows_limb: bool,
    pub(super) target: Target,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    /// Stores a block whose coefficients each fit in a limb, from here on.
    Whole(Register),
    /// Adds the carries, stores the low limbs from here on, and carries the rest. The last place of
    /// a block carries 0.
    Place(Register),
    /// Adds the low parts of every board to the cells from here on, and the high parts to the next
    /// [`BLOCK`] cells.
    Sum(u32),
}

/// A coefficient that is summed over the boards. Its cells are [`BLOCK`] apart, lowest place first.
pub(super) struct Output {
    pub(super) exponent: u32,
    pub(super) degree: usize,
    pub(super) cells: std::ops::Range<usize>,
}

#[derive(Default)]
pub(super) struct Plan {
    /// The constant term of the base.
    pub(super) constant: u64,
    pub(super) runs: Vec<Run>,
    pub(super) columns: Vec<Column>,
    pub(super) outputs: Vec<Output>,
    pub(super) registers: usize,
    pub(super) cells: usize,
    /// How often the plan can run before a cell could overflow. At least 1.
    pub(super) passes: usize,
}
