//! The counts at the full weight, on one thread, in yardsticks. One is the CPU time of `genbg -u 7 7`.

use std::process::Command;

use crate::rook::genbg;
use crate::scoreboard::{Scoreboard, rounded};
use crate::support::{output_of, read};

/// Each request, the shards that it is cut into, and its target in yardsticks.
const FROM_SHARDS: [(&str, u64, &str); 5] = [
    ("count 8 12 12 --weight 96", 401, "50 (goal 20)"),
    ("count 11 --weight 121", 3001, "2000 (goal 700)"),
    (
        "count 12 --weight 144",
        10_000_019,
        "15 million (goal 3), 100 MiB",
    ),
    ("count 9 12 12 --weight 108", 30_011, ""),
    ("count 8 13 13 --weight 104", 20_011, ""),
];

/// The shards that are run of each.
const SAMPLE: u64 = 10;

/// The CPU seconds, the peak memory in MiB and the output of a command on one thread.
fn measure(arguments: &str) -> (f64, u64, String) {
    let directory = tempfile::tempdir().unwrap();
    let mut command = Command::new("/usr/bin/time");
    command.args(["-f", "%U %M", "-o", "usage", env!("CARGO_BIN_EXE_plr")]);
    command.args(arguments.split(' ')).args(["--threads", "1"]);
    let output = output_of(command.current_dir(&directory));
    let usage = std::fs::read_to_string(directory.path().join("usage")).unwrap();
    let (seconds, kilobytes) = usage.trim().split_once(' ').unwrap();
    let mebibytes = kilobytes.parse::<u64>().unwrap().div_ceil(1024);
    (seconds.parse().unwrap(), mebibytes, output)
}

pub(crate) fn run(scores: &mut Scoreboard) {
    let yardstick = genbg().as_secs_f64();
    let mut record = |task: String, seconds: f64, mebibytes: u64, goal: &str| {
        let memory = format!(
            "{mebibytes} MiB, {} yardsticks",
            rounded(seconds / yardstick)
        );
        scores.record(&task, seconds, &memory, goal);
    };
    for (request, file, goal) in [
        ("count 7 12 12 --weight 84", "long", "0.35 (goal 0.12)"),
        ("count 10 --weight 100", "full", "0.75 (goal 0.4)"),
    ] {
        let (seconds, mebibytes, output) = measure(&format!("{request} --format tsv"));
        let known = read(&format!("results/{file}-rectangles.tsv"));
        assert!(known.lines().any(|row| Some(row) == output.lines().nth(1)));
        record(format!("`{request}`, one thread"), seconds, mebibytes, goal);
    }
    for (request, shards, goal) in FROM_SHARDS {
        let mut seconds = 0.0;
        let mut most_mebibytes = 0;
        for number in 0..SAMPLE {
            let index = (2 * number + 1) * shards / (2 * SAMPLE);
            let shard = format!("{request} --shard {index}/{shards} --work-dir shard");
            let (more, mebibytes, _) = measure(&shard);
            seconds += more;
            most_mebibytes = most_mebibytes.max(mebibytes);
        }
        let task = format!("`{request}`, from {SAMPLE} shards of {shards}");
        record(
            task,
            seconds * (shards / SAMPLE) as f64,
            most_mebibytes,
            goal,
        );
    }
}
