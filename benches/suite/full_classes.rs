//! The classes of full rectangles by Burnside's lemma, on two threads within 2 GiB.

use std::ops::RangeInclusive;
use std::time::Instant;

use crate::programs::measure;
use crate::scoreboard::Scoreboard;
use crate::support::{output_of, plr, read};

/// Times every recorded kind of class on these shapes. The plain counts are made beforehand.
fn every_kind(
    scores: &mut Scoreboard,
    task: &str,
    rows: RangeInclusive<u64>,
    order: u64,
    goal: &str,
) {
    let directory = tempfile::tempdir().unwrap();
    let run = |request: String| {
        let mut command = plr(&format!(
            "{request} --threads 2 --memory 2G --format tsv --work-dir"
        ));
        output_of(command.arg(directory.path()))
    };
    for rows in rows.clone() {
        run(format!(
            "count {rows} {order} {order} --weight {}",
            rows * order
        ));
    }
    let start = Instant::now();
    for line in read("results/full-classes.tsv").lines().skip(1) {
        let (kind, expected) = line.split_once('\t').unwrap();
        let [r, s, n, m] = std::array::from_fn(|field| {
            expected
                .split('\t')
                .nth(field)
                .unwrap()
                .parse::<u64>()
                .unwrap()
        });
        if rows.contains(&r) && n == order {
            let found = run(format!("classes {kind} {r} {s} {n} --weight {m}"));
            assert_eq!(found.lines().nth(1), Some(expected), "{kind}");
        }
    }
    scores.record(task, start.elapsed().as_secs_f64(), "", goal);
}

/// These take an hour or so. They include the plain count, which at 12 columns is seconds.
pub(crate) fn long(scores: &mut Scoreboard) {
    for (request, goal) in [
        ("isotopism 6 12 12 --weight 72", "600 s"),
        ("isotopism 7 12 12 --weight 84", "600 s"),
    ] {
        // The sum must divide exactly, or the command fails.
        measure(scores, &format!("classes {request} --memory 2G"), goal);
    }
}

pub(crate) fn run(scores: &mut Scoreboard) {
    every_kind(
        scores,
        "All six kinds of class of the squares of order 8",
        8..=8,
        8,
        "1 s",
    );
    every_kind(scores, "Every kind for every k×9", 1..=9, 9, "20 s");
    every_kind(scores, "Every kind for every k×10", 1..=10, 10, "600 s");
    // OEIS A035481, times 11!, and A076016.
    for (request, expected) in [
        (
            "fixed 11 --parastrophe (1,2) --weight 121",
            "10070314878246926155776000",
        ),
        (
            "fixed 10 --parastrophe (1,2,3) --weight 100",
            "14175610675200",
        ),
    ] {
        let output = measure(scores, &format!("{request} --format tsv"), "600 s");
        assert!(output.ends_with(&format!("\t{expected}\n")), "{output}");
    }
}
