//! Every benchmark, beside its peers. Each asserts its answers. The run ends with the table of
//! `docs/performance.md`.
//!
//! An argument selects the sections whose names contain it. A run is compared with the last one;
//! or with a run that had the same `PLR_BENCH_LABEL`, which is then kept.

mod build;
mod completions;
mod full_classes;
mod full_weight;
mod label;
mod order_8;
mod programs;
mod properties;
mod reading;
mod rectangles;
mod requests;
mod rook;
mod sade;
mod scoreboard;
mod searches;
mod small_calls;
#[path = "../../tests/support/mod.rs"]
mod support;

use scoreboard::Scoreboard;

type Section = (&'static str, fn(&mut Scoreboard));

const SECTIONS: [Section; 18] = [
    ("label", label::run),
    ("sade", sade::run),
    ("rook", rook::run),
    ("signed", programs::signed),
    ("squares", full_weight::run),
    ("rectangles", rectangles::run),
    ("completions", completions::run),
    ("properties", properties::run),
    ("searches", searches::run),
    ("reading", reading::run),
    ("growth", programs::growth),
    ("formulas", programs::formulas),
    ("classes", programs::classes),
    ("burnside", full_classes::run),
    ("algebra", programs::algebra),
    ("small", small_calls::run),
    ("python", small_calls::python),
    ("requests", requests::run),
];

fn main() {
    let filter = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'))
        .unwrap_or_default();
    let mut scores = Scoreboard::new();
    if filter == "order-8" || filter == "long" {
        order_8::run(&mut scores);
    }
    if filter == "build" {
        build::run(&mut scores);
    }
    if filter == "long" {
        programs::long(&mut scores);
        sade::full::long(&mut scores);
        searches::long(&mut scores);
    }
    if filter == "order-11" || filter == "long" {
        full_classes::large(&mut scores);
    }
    for (_, run) in SECTIONS.iter().filter(|(name, _)| name.contains(&filter)) {
        run(&mut scores);
    }
    scores.finish();
}
