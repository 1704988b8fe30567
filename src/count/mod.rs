//! Counting partial Latin rectangles by weight.

mod backtrack;
mod choice;
mod classes;
mod cost;
mod counter;
mod problem;
mod rook_sum;
mod sade;

use cost::Cost;
pub use cost::Estimate;
pub use counter::Counter;
use problem::Problem;
pub use rook_sum::merge_shards;
pub use sade::build_sade_table;
