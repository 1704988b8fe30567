//! Whole commands on two threads, with their peak memory.

use std::process::Command;
use std::time::Instant;

use plr::{Export, Formula, Ideal, Integer, Job, Shape};

use crate::scoreboard::{Scoreboard, median_of_three, timed};
use crate::support::{b_file, output_of, plr, read, run_script};

/// Runs `plr arguments`, records it as `task`, and returns its seconds and its output.
pub(crate) fn measure_as(
    scores: &mut Scoreboard,
    task: &str,
    arguments: &str,
    goal: &str,
) -> (f64, String) {
    let directory = tempfile::tempdir().unwrap();
    let mut command = Command::new("/usr/bin/time");
    command.args(["-f", "%M", "-o", "kilobytes", env!("CARGO_BIN_EXE_plr")]);
    command.args(arguments.split(' ')).args(["--threads", "2"]);
    command.current_dir(&directory);
    let start = Instant::now();
    let output = output_of(&mut command);
    let seconds = start.elapsed().as_secs_f64();
    let report = std::fs::read_to_string(directory.path().join("kilobytes")).unwrap();
    let kilobytes: u64 = report.trim().parse().unwrap();
    scores.record(
        task,
        seconds,
        &format!("{} MiB", kilobytes.div_ceil(1024)),
        goal,
    );
    (seconds, output)
}

/// The same, named by its arguments. It returns the output.
pub(crate) fn measure(scores: &mut Scoreboard, arguments: &str, goal: &str) -> String {
    let shown = arguments
        .split(" --work-dir")
        .next()
        .unwrap()
        .trim_end_matches(" --format tsv");
    measure_as(scores, &format!("`{shown}`"), arguments, goal).1
}

/// The same, for a command whose output is the heading of `file` and exactly the rows that it asks for.
pub(crate) fn check(scores: &mut Scoreboard, arguments: &str, file: &str, goal: &str) {
    let known = read(file);
    let (heading, rows) = known.split_once('\n').unwrap();
    let asked = rows
        .lines()
        .filter(|row| is_asked_for(arguments, heading, row));
    // The program does not print the kind of its classes.
    let unprinted = usize::from(heading.starts_with("kind"));
    let mut expected = String::new();
    for line in [heading].into_iter().chain(asked) {
        let fields: Vec<_> = line.split('\t').skip(unprinted).collect();
        expected += &(fields.join("\t") + "\n");
    }
    assert_eq!(
        measure(scores, &format!("{arguments} --format tsv"), goal),
        expected
    );
}

/// Whether a row of a table has the kind, the shape and the weight that `arguments` name.
fn is_asked_for(arguments: &str, heading: &str, row: &str) -> bool {
    let words: Vec<_> = arguments.split(' ').collect();
    let value_of = |flag| Some(words[words.iter().position(|&word| word == flag)? + 1]);
    let before_flags = words.iter().take_while(|word| !word.starts_with("--"));
    let sides: Vec<_> = before_flags
        .filter(|word| word.parse::<u64>().is_ok())
        .collect();
    let number = |text: &str| text.parse::<u64>().unwrap();
    heading
        .split('\t')
        .zip(row.split('\t'))
        .all(|(column, field)| match column {
            "kind" => words[1] == field,
            "r" => *sides[0] == field,
            "s" => *sides[1 % sides.len()] == field,
            "n" => *sides[2 % sides.len()] == field,
            "m" => match (value_of("--weight"), value_of("--unbounded")) {
                (Some(weights), _) => {
                    let (first, last) = weights.split_once(':').unwrap_or((weights, weights));
                    (number(first)..=number(last)).contains(&number(field))
                }
                (None, Some(last)) => number(field) <= number(last),
                (None, None) => true,
            },
            _ => true,
        })
}

/// For an output too long to keep: its XXH3 hash must be the recorded one.
#[track_caller]
fn assert_hash(output: &str, expected: &str) {
    let hash = xxhash_rust::xxh3::xxh3_64(output.as_bytes());
    assert_eq!(format!("{hash:016x}"), expected);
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
    check(scores, "count 7", "tests/data/counts.tsv", "");
    let tables = measure(scores, "reproduce --tables counts-8", "15 s");
    assert_hash(&tables, "e3e2c8cbdb2eff7a");
    assert_hash(&measure(scores, "reproduce", "60 s"), "3a07729b46de46c5");
    // It compares its own answers, and fails if any differ.
    measure(scores, "verify", "");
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
    let tables = measure(
        scores,
        "reproduce --tables isomorphism,isotopism,main",
        "5 s of CPU",
    );
    assert_hash(&tables, "3c895fc5d14b7657");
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
    let expected = b_file([4, 4, 4]);
    let mut command = plr("count 4 --method algebraic --threads 1 --format bfile");
    let ours = scores.measure("algebra/4.4.4", |runs| {
        timed(runs, || assert_eq!(output_of(&mut command), expected))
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
    for (sides, hash, goal) in [
        ([1, 100, 100], "6e34ad9caaa04f52", "1 s"),
        ([2, 40, 40], "2a6644d092d31c93", "1 s"),
        ([2, 64, 1000], "ebb2f289cc4f2c7a", "1 s"),
        ([3, 30, 30], "40e2fca8ae477554", "5 s"),
        ([4, 20, 20], "233ae1436f5616d0", "180 s"),
        ([5, 13, 13], "66c2670b51f5e6a0", "180 s"),
    ] {
        let [r, s, n] = sides;
        let output = measure(scores, &format!("count {r} {s} {n} --format tsv"), goal);
        let weight_5 = f5.evaluate(&sides.map(Integer::from)).unwrap() / 120;
        let expected = format!("{r}\t{s}\t{n}\t5\t{weight_5}");
        assert_eq!(output.lines().nth(6), Some(expected.as_str()));
        assert_hash(&output, hash);
    }
    for (rows, order, goal) in [(3, 100, "5 s"), (4, 40, "5 s"), (5, 20, "5 s"), (7, 13, "")] {
        let arguments = format!("count {rows} {order} {order} --weight {}", rows * order);
        check(scores, &arguments, "results/long-rectangles.tsv", goal);
    }
}

/// These take about half an hour together.
pub(crate) fn long(scores: &mut Scoreboard) {
    for method in ["sade", "rook", "signed"] {
        check(
            scores,
            &format!("count 7 8 8 --method {method}"),
            "results/count-7.8.8.tsv",
            "",
        );
    }
    check(
        scores,
        "count 8 --method sade",
        "results/count-8.8.8.tsv",
        "600 s",
    );
    check(scores, "polynomial 20", "results/f-20.tsv", "3600 s");
    check(
        scores,
        "classes main --unbounded 16",
        "results/main-unbounded.tsv",
        "",
    );
}
