//! One part of a computation that is split across processes.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};

/// Part I of K, where 0 ≤ I < K. As text it is `I/K`.
///
/// What a shard computes depends on nothing but the request, I and K.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shard {
    index: u64,
    count: u64,
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { index: 0, count: 1 };

    /// Part `index` of `count`.
    ///
    /// # Errors
    /// Unless `index` is less than `count`.
    pub fn new(index: u64, count: u64) -> Result<Self> {
        if index >= count {
            return Err(Error::invalid(format!(
                "there is no shard {index}/{count}: the K shards are numbered 0/K to K-1/K"
            )));
        }
        Ok(Self { index, count })
    }

    /// I, the number of this part, from 0.
    pub fn index(self) -> u64 {
        self.index
    }

    /// K, the number of parts.
    pub fn count(self) -> u64 {
        self.count
    }

    /// How many of `units` fall to it, when they are dealt out like cards.
    pub(crate) fn share_of(self, units: u64) -> u64 {
        units.saturating_sub(self.index).div_ceil(self.count)
    }

    /// The unit that it is dealt after `earlier` others.
    pub(crate) fn unit(self, earlier: u64) -> u64 {
        earlier * self.count + self.index
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.split_once('/').map(|(i, k)| (i.parse(), k.parse())) {
            Some((Ok(index), Ok(count))) => Self::new(index, count),
            _ => Err(Error::invalid(format!(
                "{text:?} is not a shard: write I/K, such as 0/16 for the first of sixteen"
            ))),
        }
    }
}
