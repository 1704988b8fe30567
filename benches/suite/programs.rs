//! Whole commands on two threads, with their peak memory.

use std::process::Command;
use std::time::Instant;

use plr::{Export, Formula, Ideal, Integer, Job, Shape};

use crate::scoreboard::{Scoreboard, median_of_three, timed};
use crate::support::{assert_contains, count_lines, in_repository, output_of, plr, run_script};

/// Runs `plr arguments`, records it, and returns its output.
pub(crate) fn measure(scores: &mut Scoreboard, arguments: &str, goal: &str) -> String {
    let directory = tempfile::tempdir().unwrap();
    let mut command = Command::new("/usr/bin/time");
    command.args(["-f", "%M", "-o", "kilobytes", env!("CARGO_BIN_EXE_plr")]);
    command
        .args(arguments.split(' '))
        .args(["--threads", "2"])
        .current_dir(&directory);
    let start = Instant::now();
    let output = output_of(&mut command);
    let seconds = start.elapsed().as_secs_f64();
    let kilobytes: u64 = std::fs::read_to_string(directory.path().join("kilobytes"))
        .unwrap()
        .trim()
        .parse()
        .unwrap();
    let task = format!("`{}`", arguments.trim_end_matches(" --format tsv"));
    scores.record(
        &task,
        seconds,
        &format!("{} MiB", kilobytes.div_ceil(1024)),
        goal,
    );
    output
}

/// The same, for a command whose every row is in one of the known tables.
pub(crate) fn check(scores: &mut Scoreboard, arguments: &str, file: &str, goal: &str) {
    let known = std::fs::read_to_string(in_repository(file)).unwrap();
    let output = measure(scores, &format!("{arguments} --format tsv"), goal);
    assert!(count_lines(&output) > 1);
    output
        .lines()
        .for_each(|line| assert_contains(&known, format!("{line}\n").as_str()));
}

pub(crate) fn growth(scores: &mut Scoreboard) {
    for method in ["sade", "rook"] {
        for sides in ["5", "6", "7"] {
            check(
                scores,
                &format!("count {sides} --method {method}"),
                "tests/data/counts.tsv",
                "",
            );
        }
        check(
            scores,
            &format!("count 7 7 8 --method {method}"),
            "results/count-7.7.8.tsv",
            "",
        );
    }
    let tables = measure(scores, "reproduce --tables counts-8", "15 s");
    assert_contains(tables, "33087582858697113600");
    assert_eq!(
        count_lines(&measure(scores, "reproduce --out tables", "60 s")),
        10
    );
    assert!(!measure(scores, "verify", "").contains("FAILED"));
}

pub(crate) fn formulas(scores: &mut Scoreboard) {
    check(
        scores,
        "polynomial 6 --method inclusion-exclusion",
        "results/f-6.tsv",
        "",
    );
    check(
        scores,
        "polynomial 13 --method chromatic",
        "results/f-13.tsv",
        "60 s",
    );
    check(scores, "polynomial 13", "results/f-13.tsv", "1 s");
    check(scores, "polynomial 17", "results/f-17.tsv", "");
}

pub(crate) fn classes(scores: &mut Scoreboard) {
    check(
        scores,
        "classes main 5 --method constructive",
        "tests/data/classes.tsv",
        "30 s",
    );
    assert_contains(
        measure(
            scores,
            "reproduce --tables isomorphism,isotopism,main",
            "5 s of CPU",
        ),
        "6258655",
    );
    check(scores, "classes main 7", "results/main-7.7.7.tsv", "2 s");
    check(
        scores,
        "classes main --unbounded 12",
        "results/main-unbounded.tsv",
        "10 s",
    );
    check(
        scores,
        "classes main --unbounded 14",
        "results/main-unbounded.tsv",
        "3600 s",
    );
}

pub(crate) fn algebra(scores: &mut Scoreboard) {
    let script = Ideal::count(Shape::square(4))
        .unwrap()
        .export(Export::Singular);
    let singular = median_of_three(|| {
        timed(1, || {
            assert_eq!(run_script(Export::Singular, &script), "127545137")
        })
    });
    let ours = scores.measure("algebra/4.4.4", |runs| {
        timed(runs, || {
            assert_contains(
                output_of(&mut plr("count 4 --method algebraic --threads 1")),
                "127545137",
            )
        })
    });
    scores.compare(
        "The algebraic method on 4.4.4, as a process",
        ours,
        ("Singular", singular),
        "50",
    );
    check(
        scores,
        "count 4 5 5 --method algebraic",
        "tests/data/counts.tsv",
        "60 s",
    );
}

/// Boards past 64 cells, and full rectangles.
pub(crate) fn signed(scores: &mut Scoreboard) {
    let f5 = Formula::new(5).run(&Job::new()).unwrap();
    for (sides, goal) in [
        ([1, 100, 100], "1 s"),
        ([2, 40, 40], "1 s"),
        ([2, 64, 1000], "1 s"),
        ([3, 30, 30], "5 s"),
        ([4, 20, 20], "180 s"),
        ([5, 13, 13], "180 s"),
    ] {
        let [r, s, n] = sides;
        let output = measure(scores, &format!("count {r} {s} {n} --format tsv"), goal);
        let weight_5 = f5.evaluate(&sides.map(Integer::from)).unwrap() / 120;
        assert_contains(&output, &format!("\t5\t{weight_5}\n"));
        assert_eq!(count_lines(&output) as u64, r * s + 2);
    }
    for (rows, order, goal) in [
        (3, 100, "5 s"),
        (4, 40, "5 s"),
        (5, 20, "5 s"),
        (7, 12, "60 s"),
    ] {
        let arguments = format!("count {rows} {order} {order} --weight {}", rows * order);
        check(scores, &arguments, "results/long-rectangles.tsv", goal);
    }
}

/// The plain count is the identity's term. The classes then find it in the work directory.
fn classes_of_order_8(scores: &mut Scoreboard) {
    let directory = tempfile::tempdir().unwrap();
    let shared = format!("--work-dir {}", directory.path().display());
    check(
        scores,
        &format!("count 8 {shared}"),
        "results/count-8.8.8.tsv",
        "120 s",
    );
    check(
        scores,
        &format!("classes main 8 {shared}"),
        "results/main-8.8.8.tsv",
        "180 s",
    );
}

/// These take about half an hour together.
pub(crate) fn long(scores: &mut Scoreboard) {
    classes_of_order_8(scores);
    for method in ["sade", "rook", "signed"] {
        check(
            scores,
            &format!("count 7 8 8 --method {method}"),
            "results/count-7.8.8.tsv",
            "",
        );
        check(
            scores,
            &format!("count 8 --method {method}"),
            "results/count-8.8.8.tsv",
            "600 s",
        );
    }
    check(scores, "polynomial 20", "results/f-20.tsv", "3600 s");
    check(
        scores,
        "classes main --unbounded 16",
        "results/main-unbounded.tsv",
        "",
    );
}
