//! Order 8 beside the rook sum, and what shards of order 9 imply. They take about ten minutes.

use std::time::Instant;

use crate::programs::{check, measure_as};
use crate::scoreboard::Scoreboard;
use crate::support::{output_of, plr, read};

pub(crate) fn run(scores: &mut Scoreboard) {
    // The plain count is the identity's term. The classes then find it in the work directory.
    let directory = tempfile::tempdir().unwrap();
    let shared = format!("--work-dir {}", directory.path().display());
    let by_default = count(scores, "count 8", &shared, "100 MiB");
    let classes = format!("classes main 8 {shared}");
    check(scores, &classes, "results/main-8.8.8.tsv", "180 s");

    let by_rooks = count(scores, "count 8 --method rook", "", "600 s");
    scores.compare(
        "`count 8`, two threads",
        by_default,
        ("The rook sum", by_rooks),
        "2.5",
    );
    shards_of_order_9(scores);
}

/// Runs a count of order 8, and returns its seconds.
fn count(scores: &mut Scoreboard, command: &str, options: &str, goal: &str) -> f64 {
    let arguments = format!("{command} --format tsv {options}");
    let task = format!("`{command}`");
    let (seconds, output) = measure_as(scores, &task, arguments.trim_end(), goal);
    assert_eq!(output, read("results/count-8.8.8.tsv"));
    seconds
}

/// No shard can be checked alone, so these rows give only a time.
fn shards_of_order_9(scores: &mut Scoreboard) {
    const SHARDS: u32 = 40_009;
    const SAMPLES: [u32; 3] = [1, 13_337, 26_673];

    let directory = tempfile::tempdir().unwrap();
    let mut total = 0.0;
    for shard in SAMPLES {
        let command = format!("count 9 --shard {shard}/{SHARDS}");
        let start = Instant::now();
        output_of(plr(&format!("{command} --threads 1 --work-dir .")).current_dir(&directory));
        let seconds = start.elapsed().as_secs_f64();
        scores.record(&format!("`{command}`, one thread"), seconds, "", "");
        total += seconds;
    }
    let implied = total / SAMPLES.len() as f64 * f64::from(SHARDS);
    let task = format!(
        "All shards at that rate: {:.0} core-hours",
        implied / 3600.0
    );
    scores.record(&task, implied, "", "100 core-hours");
}
