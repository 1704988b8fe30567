//! Canonical forms and groups of rectangles, beside nauty, Traces and bliss.

mod hard;
mod large;
mod order_8;

use crate::scoreboard::Scoreboard;
use crate::support::peers::EntryGraphs;

pub(crate) fn run(scores: &mut Scoreboard) {
    let peers = EntryGraphs::compile();
    order_8::run(scores, &peers);
    hard::run(scores, &peers);
    large::run(scores);
}
