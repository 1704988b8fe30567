//! What the methods that sum over blocks have in common.

use std::ops::RangeInclusive;

use rug::Integer;

use super::Polynomial;
use crate::error::Result;
use crate::job::Run;
use crate::job::engine::Units;

/// A way to get f_m for the weights up to some `top`, from the blocks of at most that many cells.
pub(super) trait BlockMethod: Sync {
    fn name(&self) -> &'static str;

    /// How many totals it keeps for the blocks of one size.
    fn totals_for_each_size(&self, top: usize) -> usize;

    fn units(&self, top: usize) -> Box<dyn Units>;

    /// f_m for each of `weights`, from the totals of all the units.
    fn polynomials(
        &self,
        run: &Run,
        totals: &[Integer],
        weights: RangeInclusive<usize>,
    ) -> Result<Vec<Polynomial>>;
}
