//! Finding completions beside CaDiCaL, counting them beside Ganak, and drawing random squares.
//!
//! To add a row for each file of a directory of squares, give its path in `PLR_PUZZLES`.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Instant;

use fastrand::Rng;
use plr::{Integer, Job, ReadOptions, Reader, Rectangle, Sampler, Shape};

use crate::programs::measure_as;
use crate::scoreboard::{Scoreboard, timed};
use crate::support::rectangles::hard::cyclic;
use crate::support::rectangles::puzzles::*;
use crate::support::rectangles::thinned;
use crate::support::{file_names, in_repository, output_of};

/// A program is stopped after this many seconds, and then counts as having taken them.
const PATIENCE: f64 = 3.0;
const PATIENCE_WITH_GANAK: f64 = 10.0;

/// The exit statuses of a SAT solver, and that of `timeout`.
const SATISFIABLE: i32 = 10;
const UNSATISFIABLE: i32 = 20;
const STOPPED: i32 = 124;

/// The name of a family, its orders, and how to draw a member.
type Family = (
    &'static str,
    &'static [usize],
    fn(usize, &mut Rng) -> Rectangle,
);

const FAMILIES: [Family; 8] = [
    (
        "holes at the threshold",
        &[20, 25, 30, 30, 33, 33, 35, 35, 37, 40, 50, 70],
        punched,
    ),
    ("balanced holes", &[20, 24, 26, 28, 30, 32, 40], balanced),
    (
        "cyclic with holes",
        &[20, 25, 30, 33, 35, 37, 50],
        punched_cyclic,
    ),
    (
        "cyclic with holes, relabelled",
        &[20, 25, 30, 33, 35, 37, 50],
        |n, random| relabelled(&punched_cyclic(n, random), random),
    ),
    (
        "cyclic with a switch and holes, relabelled",
        &[20, 26, 30, 34, 36, 40, 50],
        |n, random| relabelled(&punched_switched(n, random), random),
    ),
    (
        "random, 55% full",
        &[20, 25, 30, 35, 40, 50, 70],
        |n, random| scattered(n, 0.55, random),
    ),
    ("random, 35% full", &[20, 40, 70], |n, random| {
        scattered(n, 0.35, random)
    }),
    // A block of even order fills half of the side, and one of odd order just too much.
    ("a filled block", &[20, 21, 40, 41, 70], |n, random| {
        with_block(n, n.div_ceil(2), n / 4, random)
    }),
];

/// The seconds that a program took, and its output unless it was stopped.
fn run_within(
    seconds: f64,
    program: impl AsRef<Path>,
    arguments: &[&str],
    input: &str,
) -> (f64, Option<Output>) {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, input).unwrap();
    let mut command = Command::new("timeout");
    command.arg(seconds.to_string()).arg(program.as_ref());
    command.args(arguments).arg(file.path());
    let start = Instant::now();
    let output = command.output().unwrap();
    if output.status.code() == Some(STOPPED) {
        return (seconds, None);
    }
    (start.elapsed().as_secs_f64(), Some(output))
}

/// Our time and CaDiCaL's, each as a process with one thread. The time to encode is not counted.
fn race(square: &Rectangle) -> [f64; 2] {
    let arguments = ["complete", "--threads", "1"];
    let (ours, answer) = run_within(
        PATIENCE,
        env!("CARGO_BIN_EXE_plr"),
        &arguments,
        &square.to_string(),
    );
    let (theirs, verdict) = run_within(PATIENCE, "cadical", &["-q", "-n"], &plain_clauses(square));
    if let Some(answer) = answer {
        let expected = if answer.status.success() {
            let full: Rectangle = String::from_utf8(answer.stdout).unwrap().parse().unwrap();
            assert_eq!(full.weight(), square.shape().rows.pow(2));
            assert!(square.entries().all(|[i, j, k]| full.get(i, j) == Some(k)));
            SATISFIABLE
        } else {
            assert_eq!(answer.status.code(), Some(1));
            UNSATISFIABLE
        };
        assert!(
            verdict.is_none_or(|verdict| verdict.status.code() == Some(expected)),
            "{square}"
        );
    }
    [ours, theirs]
}

/// One row for the total of some races, which also says how many each program finished.
fn summarise(scores: &mut Scoreboard, name: &str, races: &[[f64; 2]], target: &str) {
    let [ours, theirs] = [0, 1].map(|side| races.iter().map(|race| race[side]).sum::<f64>());
    let [by_us, by_them] =
        [0, 1].map(|side| races.iter().filter(|race| race[side] < PATIENCE).count());
    let is_loss = |&&[ours, theirs]: &&[f64; 2]| {
        theirs < PATIENCE && (ours == PATIENCE || ours > 3.0 * theirs + 0.2)
    };
    let losses = races.iter().filter(is_loss).count();
    let task = format!(
        "Complete, {name}: {by_us} of {} settled, {losses} clearly lost",
        races.len()
    );
    scores.compare(
        &task,
        ours,
        (&format!("CaDiCaL, {by_them} settled"), theirs),
        target,
    );
}

fn finding(scores: &mut Scoreboard) {
    let random = &mut Rng::with_seed(1);
    let mut all = Vec::new();
    for (name, orders, draw) in FAMILIES {
        let races: Vec<_> = orders
            .iter()
            .map(|&order| race(&draw(order, random)))
            .collect();
        summarise(scores, name, &races, "");
        all.extend(races);
    }
    summarise(scores, "all families", &all, "5");
    all.retain(|race| race[0] < PATIENCE || race[1] < PATIENCE);
    summarise(scores, "those that either settles", &all, "5");

    let Some(directory) = std::env::var_os("PLR_PUZZLES").map(PathBuf::from) else {
        return;
    };
    for name in file_names(&directory) {
        let reading = Reader::open(directory.join(&name), &ReadOptions::new())
            .unwrap()
            .only();
        summarise(scores, &name, &[race(&reading.unwrap().rectangle)], "");
    }
}

/// A Python that has Ganak, which is installed beside the build if need be.
fn python_with_ganak() -> PathBuf {
    let environment = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ganak");
    output_of(
        Command::new("python3")
            .args(["-m", "venv"])
            .arg(&environment),
    );
    output_of(Command::new(environment.join("bin/pip")).args(["install", "pyganak"]));
    environment.join("bin/python")
}

fn count(scores: &mut Scoreboard, name: &str, start: &Rectangle, target: &str) -> (f64, Integer) {
    let task = format!("`complete --count`, {name}");
    let (seconds, output) = measure_as(scores, &task, &format!("complete --count {start}"), target);
    (seconds, output.trim().parse().unwrap())
}

fn counting(scores: &mut Scoreboard) {
    let random = &mut Rng::with_seed(2);
    let python = python_with_ganak();
    let script = in_repository("benches/peers/ganak.py");
    for (name, start) in [
        ("reduced squares of order 6", reduced(6)),
        ("reduced squares of order 7", reduced(7)),
        (
            "20 entries in order 8",
            thinned(&uniform_square(8, random), 20, random),
        ),
        (
            "150 holes in order 20",
            thinned(&uniform_square(20, random), 250, random),
        ),
    ] {
        let (ours, found) = count(scores, name, &start, "");
        let (theirs, output) = run_within(
            PATIENCE_WITH_GANAK,
            &python,
            &[script.to_str().unwrap()],
            &plain_clauses(&start),
        );
        let peer = if output.is_some() {
            "Ganak"
        } else {
            "Ganak, stopped"
        };
        if let Some(output) = output {
            assert_eq!(
                String::from_utf8(output.stdout).unwrap(),
                format!("{found}\n")
            );
        }
        scores.compare(
            &format!("Count completions, {name}, two threads"),
            ours,
            (peer, theirs),
            "",
        );
    }

    let published = |digits: &str| digits.parse::<Integer>().unwrap();
    let found = count(scores, "reduced squares of order 9", &reduced(9), "1 s").1;
    assert_eq!(found, published("377597570964258816"));
    let first_row = Rectangle::new(Shape::new(3, 12, 12), (0..12).map(|j| [0, j, j])).unwrap();
    assert_eq!(
        count(scores, "the first row of 3×12", &first_row, "1 s").1,
        published("10435273503677440")
    );

    // Nobody has published these, so each is checked by a count of an equivalent rectangle that
    // takes its lines in another order.
    let mut check = |name: &str, start: &Rectangle, target| {
        let turned = start
            .entries()
            .map(|[row, column, symbol]| [symbol, row, column]);
        let turned = Rectangle::new(start.shape(), turned).unwrap();
        let found = count(scores, name, start, target).1;
        assert_eq!(found, turned.count_completions(&Job::new()).unwrap());
    };
    for weight in [4, 5, 6, 7, 9] {
        let table = cyclic(7);
        let spread = (0..weight)
            .map(|i| [i % 7, (i + i / 7) % 7])
            .map(|[i, j]| [i, j, table.get(i, j).unwrap()]);
        let start = Rectangle::new(table.shape(), spread).unwrap();
        check(
            &format!("{weight} entries spread over order 7"),
            &start,
            "10 s",
        );
    }
    check(
        "6 random entries in order 7",
        &thinned(&uniform_square(7, random), 6, random),
        "10 s",
    );
    for (order, rows, target) in [
        (9, 2, "1 s"),
        (9, 3, "1 s"),
        (9, 4, "1 s"),
        (10, 2, ""),
        (10, 4, ""),
    ] {
        let start = first_rows(&uniform_square(order, random), rows);
        check(
            &format!("{rows} full rows of order {order}"),
            &start,
            target,
        );
    }
}

fn drawing(scores: &mut Scoreboard) {
    let job = Job::new().threads(1);
    for (order, weight, count, target) in [
        (8, 64, 100_000, "1 s"),
        (9, 81, 10_000, ""),
        (6, 30, 10_000, ""),
        (50, 2500, 1, "0.1 s"),
        (255, 255 * 255, 1, ""),
        (255, 58_000, 1, ""),
    ] {
        let sampler = Sampler::new(Shape::square(order), 1)
            .weight(weight)
            .count(count);
        let draw = || {
            let weights = sampler
                .run(&job)
                .unwrap()
                .map(|square| square.unwrap().weight());
            assert_eq!(weights.sum::<u64>(), count * weight);
        };
        let task = format!("Draw {count} of order {order} and weight {weight}, one thread");
        scores.record(&task, timed(1, draw).as_secs_f64(), "", target);
    }
}

pub(crate) fn run(scores: &mut Scoreboard) {
    finding(scores);
    counting(scores);
    drawing(scores);
}
