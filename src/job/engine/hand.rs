//! Which units fall to a shard, and in what order it does them. Checkpoints depend on both.

use super::Units;
use crate::job::Shard;
use crate::numbers::gcd;

/// The fractional part of the golden ratio, times 2¹⁶.
const GOLDEN_STEP: u128 = 40_503;

/// A permutation of the numbers below `count`, by steps of the golden ratio.
///
/// Neighbouring units cost much the same. In this order every stretch of the work is a fair sample
/// of it, which keeps progress and estimates true.
fn spread(count: u64) -> impl Fn(u64) -> u64 + Send + Sync {
    let golden = ((u128::from(count) * GOLDEN_STEP) >> 16) as u64;
    let is_coprime = |&step: &u64| gcd(step as usize, count as usize) == 1;
    let step = (golden..count).find(is_coprime).unwrap_or(1);
    move |position| (u128::from(position) * u128::from(step) % u128::from(count)) as u64
}

/// The units of one shard. They are dealt out like cards, stratum by stratum.
pub(super) struct Hand {
    shard: Shard,
    count: u64,
    /// The units, if they have strata. Otherwise the shard has every K-th.
    listed: Option<Vec<u64>>,
    order: Box<dyn Fn(u64) -> u64 + Send + Sync>,
}

impl Hand {
    pub(super) fn deal(units: &dyn Units, shard: Shard) -> Self {
        let has_strata = units.count() > 0 && units.stratum(0).is_some();
        let listed = (has_strata && shard.count() > 1).then(|| deal_by_stratum(units, shard));
        let count = match &listed {
            Some(list) => list.len() as u64,
            None => shard.share_of(units.count()),
        };
        Self {
            shard,
            count,
            listed,
            order: Box::new(spread(count)),
        }
    }

    pub(super) fn count(&self) -> u64 {
        self.count
    }

    /// The unit that the shard does after `position` others.
    pub(super) fn unit(&self, position: u64) -> u64 {
        let card = (self.order)(position);
        match &self.listed {
            Some(list) => list[card as usize],
            None => self.shard.unit(card),
        }
    }
}

fn deal_by_stratum(units: &dyn Units, shard: Shard) -> Vec<u64> {
    let stratum = |unit: u64| units.stratum(unit).unwrap_or(0);
    let mut sizes = Vec::new();
    for stratum in (0..units.count()).map(stratum) {
        if stratum >= sizes.len() {
            sizes.resize(stratum + 1, 0u64);
        }
        sizes[stratum] += 1;
    }
    // The rank of the next unit of each stratum, were the units sorted by stratum.
    let mut ranks = Vec::new();
    let mut earlier = 0;
    for size in sizes {
        ranks.push(earlier);
        earlier += size;
    }
    let mut hand = Vec::new();
    for unit in 0..units.count() {
        let rank = &mut ranks[stratum(unit)];
        if *rank % shard.count() == shard.index() {
            hand.push(unit);
        }
        *rank += 1;
    }
    hand
}
