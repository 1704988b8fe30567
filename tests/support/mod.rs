//! What the tests and the benchmarks share.

// Each of them uses a part.
#![allow(dead_code, unreachable_pub)]

pub mod installed;
pub mod peers;
pub mod rectangles;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use plr::{Counter, Export, Integer, Job, Method, Shape};

/// One request of each kind, and the name of its shard 1 of 3 among the fixtures.
pub const TASKS: [(&str, &str); 18] = [
    ("count 6 6 7 --method rook", "rook"),
    ("count 6 6 7 --method signed", "signed"),
    ("count 4 13 13 --method signed", "signed-thin"),
    ("count 6 9 9 --weight 54 --method signed", "signed-full"),
    ("count 9 --weight 81 --method signed", "signed-squares"),
    ("count 7 11 11 --weight 77", "signed-least-row"),
    ("count 90 100 110 --weight 8:11 --method rook", "blocks"),
    ("polynomial 12", "polynomial"),
    ("polynomial 11 --method chromatic", "chromatic"),
    ("polynomial --board 4 6", "board"),
    ("classes main 6", "burnside"),
    (
        "classes isotopism 4 4 5 --method constructive",
        "constructive",
    ),
    ("classes main --unbounded 10", "unbounded"),
    (
        "generate 6 --weight 36 --under isomorphism --fixed-by parastrophe(1,2) --count",
        "search",
    ),
    ("classes main 2 9 9", "few-rows"),
    ("fixed 7 --parastrophe (1,2) --symbols (1,2)", "fixed"),
    ("classes types 6 10 10 --weight 60", "burnside-full"),
    ("fixed 9 --parastrophe (1,2,3) --weight 81", "fixed-full"),
];

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: &str) -> String {
    std::fs::read_to_string(in_repository(path)).unwrap_or_else(|cause| panic!("{path}: {cause}"))
}

pub fn count_lines(text: &str) -> usize {
    text.lines().count()
}

/// The counts by weight in a file with the columns `r s n m count`.
pub fn read_counts(path: &Path) -> BTreeMap<[u64; 3], Vec<Integer>> {
    let mut columns: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for line in std::fs::read_to_string(path).unwrap().lines().skip(1) {
        let fields: Vec<&str> = line.split('\t').collect();
        let [r, s, n, m] = [0, 1, 2, 3].map(|i| fields[i].parse().unwrap());
        let column = columns.entry([r, s, n]).or_default();
        assert_eq!(column.len() as u64, m);
        column.push(fields[4].parse().unwrap());
    }
    columns
}

/// The paper's counts, corrected.
pub fn known_counts() -> BTreeMap<[u64; 3], Vec<Integer>> {
    read_counts(&in_repository("tests/data/counts.tsv"))
}

/// The counts of rectangles in `results`.
pub fn known_results() -> BTreeMap<[u64; 3], Vec<Integer>> {
    let names = file_names(in_repository("results"))
        .into_iter()
        .filter(|name| name.starts_with("count-"));
    names
        .flat_map(|name| read_counts(&in_repository("results").join(name)))
        .collect()
}

/// Those of one shape, as `--format bfile` prints them.
pub fn b_file(sides: [u64; 3]) -> String {
    let counts = known_counts().remove(&sides).unwrap();
    (0..)
        .zip(counts)
        .map(|(m, count)| format!("{m} {count}\n"))
        .collect()
}

/// The fields of a checkpoint or a shard, if the file is there.
pub fn saved_state(path: &Path) -> Option<serde_json::Value> {
    let text = std::fs::read_to_string(path).ok()?;
    Some(serde_json::from_str(text.lines().next().unwrap()).unwrap())
}

/// Writes a checkpoint or a shard with these fields, and the right checksum.
pub fn write_state(path: &Path, state: &serde_json::Value) {
    let line = format!("{state}\n");
    let checksum = xxhash_rust::xxh3::xxh3_64(line.as_bytes());
    std::fs::write(path, format!("{line}{checksum:016x}\n")).unwrap();
}

/// The units that are done in a checkpoint, if the file is there.
pub fn units_done(path: &Path) -> Option<u64> {
    saved_state(path)?["sums"][0]["done"].as_u64()
}

pub fn counter([r, s, n]: [u64; 3], method: Method) -> Counter {
    Counter::new(Shape::new(r, s, n)).method(method)
}

pub fn values(counts: &plr::Counts) -> Vec<Integer> {
    counts.values().to_vec()
}

pub fn count(sides: [u64; 3], method: Method, job: &Job) -> Vec<Integer> {
    values(&counter(sides, method).run(job).unwrap())
}

/// The mask of the full board.
pub fn all_cells(rows: usize, columns: usize) -> u64 {
    (0..rows).fold(0, |cells, i| cells | ((1 << columns) - 1) << (8 * i))
}

/// The program, with arguments that hold no spaces.
#[cfg(feature = "cli")]
pub fn plr(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_plr"));
    command.args(arguments.split_whitespace());
    command
}

/// A line for bash, with the program on its path. It fails if any command of a pipeline does.
#[cfg(feature = "cli")]
pub fn shell(line: &str) -> Command {
    let programs = Path::new(env!("CARGO_BIN_EXE_plr")).parent().unwrap();
    let mut command = Command::new("bash");
    command.env(
        "PATH",
        format!("{}:{}", programs.display(), std::env::var("PATH").unwrap()),
    );
    command.args(["-o", "pipefail", "-c", line]);
    command
}

/// The standard output of a command that must succeed.
pub fn output_of(command: &mut Command) -> String {
    let output = (command.output()).unwrap_or_else(|cause| panic!("{command:?}: {cause}"));
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success(),
        "{command:?}: {}\n{errors}\n{}",
        output.status,
        String::from_utf8_lossy(&output.stdout)
    );
    String::from_utf8(output.stdout).unwrap()
}

/// The count that the program for this language gives for a script.
pub fn run_script(language: Export, script: &str) -> String {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, script).unwrap();
    let (program, flag, label) = match language {
        Export::Singular => ("Singular", "-q", ""),
        Export::Macaulay2 => ("M2", "--script", ""),
        Export::Minion => ("minion", "-findallsols", "Solutions Found:"),
        _ => ("picosat", "--all", "s SOLUTIONS"),
    };
    let output = Command::new(program)
        .arg(flag)
        .arg(file.path())
        .stdin(std::process::Stdio::null())
        .output();
    let output =
        output.unwrap_or_else(|cause| panic!("{program}: {cause}; run scripts/setup test long"));
    let text = String::from_utf8(output.stdout).unwrap();
    let answer = if label.is_empty() {
        Some(&text[..])
    } else {
        text.lines().find_map(|line| line.strip_prefix(label))
    };
    answer.unwrap_or(&text).trim().to_owned()
}

/// The standard error of a command that must exit with `status` and print no result.
pub fn failure_of(command: &mut Command, status: i32) -> String {
    let output = command.output().unwrap();
    let errors = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(status), "{command:?}\n{errors}");
    assert_eq!(String::from_utf8_lossy(&output.stdout), "", "{command:?}");
    errors
}

#[track_caller]
pub fn assert_contains(text: impl ToString, part: &str) {
    let text = text.to_string();
    assert!(text.contains(part), "{part:?} is not in {text:?}");
}

/// The names in a directory, hidden ones too, in order.
pub fn file_names(directory: impl AsRef<Path>) -> Vec<String> {
    let entries = std::fs::read_dir(directory).unwrap();
    let mut names: Vec<_> = (entries.map(|entry| entry.unwrap().file_name()))
        .map(|name| name.into_string().unwrap())
        .collect();
    names.sort();
    names
}
