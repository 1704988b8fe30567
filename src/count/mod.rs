//! Counting partial Latin rectangles by weight.

mod backtrack;
mod choice;
mod classes;
mod cost;
mod counter;
mod problem;
mod rook_sum;
mod sade;

use std::fmt;
use std::str::FromStr;

use cost::Cost;
pub use cost::Estimate;
pub use counter::Counter;
use problem::Problem;
pub use rook_sum::merge_shards;
pub use sade::build_sade_table;

use crate::error::{Error, Result};

/// A way to count. All give the same numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The method of least estimated cost. With a work directory, a count of over a minute takes
    /// the rook sum, which saves its work the most often.
    #[default]
    Auto,
    /// Sade's method, for shapes whose two smallest sides are at most 8.
    Sade,
    /// The rook sum, for shapes whose two smallest sides have a product of at most 64.
    Rook,
    /// Visits every rectangle. An oracle for small shapes.
    Backtrack,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Auto, Self::Sade, Self::Rook, Self::Backtrack];

    /// The name that `plr count --method` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Sade => "sade",
            Self::Rook => "rook",
            Self::Backtrack => "backtrack",
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Method {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        crate::names::parse("method", name, Self::ALL, Self::name)
    }
}
