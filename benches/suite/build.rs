//! The build from nothing. To compare with another commit, such as the last release, name it in
//! `PLR_BASELINE_COMMIT`.

use std::process::Command;
use std::time::Instant;

use crate::scoreboard::Scoreboard;
use crate::support::{in_repository, output_of};

/// Each task, with its target beside the release.
const TASKS: [(&str, &str); 3] = [
    ("The README's first command, from nothing", "1"),
    ("Compile this package for that command, CPU time", "1.67"),
    ("Compile this package and its tests, CPU time", "1.67"),
];

/// Starts the line in which GNU time reports on one run of the compiler.
const MARK: &str = "seconds of rustc:";

/// The seconds of each task, in a new clone of a commit.
fn times_of(commit: &str) -> [f64; 3] {
    let scratch = tempfile::tempdir_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    let clone = scratch.path().join("plr");
    let mut git = Command::new("git");
    output_of(
        git.args(["clone", "--quiet"])
            .arg(in_repository(""))
            .arg(&clone),
    );
    output_of(
        Command::new("git")
            .args(["checkout", "--quiet", commit])
            .current_dir(&clone),
    );

    // The CPU time of compiling this package, but not its dependencies.
    let cpu_seconds_of = |script: &str| {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("{script} 2>&1")]);
        shell.current_dir(&clone);
        shell.env("CARGO_TARGET_DIR", scratch.path().join("target"));
        shell.env("GMP_MPFR_SYS_CACHE", scratch.path().join("gmp"));
        shell.env("CARGO_INCREMENTAL", "0");
        shell.env("RUSTC_WORKSPACE_WRAPPER", "/usr/bin/time");
        shell.env("TIME", format!("{MARK} %U %S"));
        let log = output_of(&mut shell);
        let reports = log.lines().filter_map(|line| line.strip_prefix(MARK));
        let seconds = reports.flat_map(str::split_whitespace);
        let total: f64 = seconds.map(|text| text.parse::<f64>().unwrap()).sum();
        assert!(total > 0.0, "nothing was compiled:\n{log}");
        total
    };
    let start = Instant::now();
    let for_release = cpu_seconds_of("scripts/run reproduce --tables counts-8");
    let first_command = start.elapsed().as_secs_f64();
    let for_tests = cpu_seconds_of("cargo test --locked --no-run");
    [first_command, for_release, for_tests]
}

pub(crate) fn run(scores: &mut Scoreboard) {
    let ours = times_of("HEAD");
    let baseline = std::env::var("PLR_BASELINE_COMMIT").ok();
    let theirs = baseline.map(|commit| times_of(&commit));
    for (at, (task, target)) in TASKS.into_iter().enumerate() {
        match theirs {
            Some(theirs) => scores.compare(task, ours[at], ("The baseline", theirs[at]), target),
            None => scores.record(task, ours[at], "", ""),
        }
    }
}
