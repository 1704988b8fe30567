//! Counting partial Latin rectangles by weight.

mod backtrack;
mod choice;
mod classes;
mod counter;
mod problem;
mod rook_sum;
mod sade;
mod signed;
mod task;

pub use counter::Counter;
use problem::Problem;
pub use sade::build_sade_table;
pub use sade::full::TableBuilder;
pub(crate) use sade::full::merge_table;
pub(crate) use task::{CountIdentity, CountTask, merge};

use crate::job::{Cost, Estimate};
