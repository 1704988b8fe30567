//! The classes of full rectangles by Burnside's lemma, on two threads within 2 GiB.

use std::ops::RangeInclusive;
use std::path::Path;
use std::time::Instant;

use crate::programs::{check, measure};
use crate::scoreboard::Scoreboard;
use crate::support::{file_names, output_of, plr, read};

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

/// The classes with 11 and 12 columns, which take a quarter of an hour. The squares of order 11 are first
/// counted in a directory that is kept, which takes 40 minutes more the first time.
pub(crate) fn large(scores: &mut Scoreboard) {
    let counted = Path::new(env!("CARGO_TARGET_TMPDIR")).join("order-11");
    output_of(plr("count 11 --weight 121 --work-dir").arg(&counted));
    let directory = tempfile::tempdir().unwrap();
    for name in file_names(&counted) {
        std::fs::copy(counted.join(&name), directory.path().join(name)).unwrap();
    }
    // Each kind finds the parts of those before it, and the plain counts of 12 columns take seconds.
    for (request, goal) in [
        ("isotopism 11 11 11 --weight 121", "3600 s"),
        ("isomorphism 11 11 11 --weight 121", ""),
        ("main 11 11 11 --weight 121", "6 hours"),
        ("isotopism 6 12 12 --weight 72", "600 s"),
        ("main 6 12 12 --weight 72", "3 hours"),
        ("isotopism 7 12 12 --weight 84", "600 s"),
    ] {
        let place = directory.path().display();
        let arguments = format!("classes {request} --work-dir {place} --memory 2G");
        check(scores, &arguments, "results/full-classes.tsv", goal);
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
