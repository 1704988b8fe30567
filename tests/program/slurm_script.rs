//! What `plr-slurm` asks of `sbatch`, with a stand-in that records its arguments and runs the job.

#![cfg(feature = "cli")]

use crate::support;

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use support::{assert_contains, failure_of, in_repository, output_of, plr};

/// It runs both tasks of an array at once, on a node of three CPUs. It obeys `--quiet`, and refuses
/// the merge if asked to.
const SBATCH: &str = r#"#!/bin/bash
echo "$*" >>"$(dirname "$0")/calls"
tasks=0 id=77
while [[ $1 != /dev/stdin ]]; do
    case $1 in
    --chdir=*) cd "${1#*=}" ;;
    --array=*) tasks='0 1' id=42 ;;
    --quiet | -Q) quiet=1 ;;
    --dependency=*) [[ -z ${REFUSE_MERGE-} ]] || exit 1 ;;
    esac
    shift
done
shift
script=$(cat)
for task in $tasks; do
    SLURM_ARRAY_TASK_ID=$task SLURM_CPUS_ON_NODE=3 sh -xc "$script" job "$@" >>log 2>&1
done
[[ -n ${quiet-} ]] || echo "$id;cluster"
"#;

fn install(path: &Path, text: &str) {
    // A file that this process has open for writing could not be run by another thread's child.
    output_of(
        Command::new("sh")
            .args(["-c", r#"printf %s "$0" >"$1""#, text])
            .arg(path),
    );
    std::fs::set_permissions(path, PermissionsExt::from_mode(0o755)).unwrap();
}

fn script(directory: &Path, arguments: &str) -> Command {
    script_of_shards(directory, 2, arguments)
}

/// On a cluster whose arrays have at most two tasks.
fn script_of_shards(directory: &Path, shards: u32, arguments: &str) -> Command {
    install(&directory.join("sbatch"), SBATCH);
    let configuration = "#!/bin/sh\necho 'MaxArraySize            = 2'\n";
    install(&directory.join("scontrol"), configuration);
    let mut command = Command::new(in_repository("scripts/plr-slurm"));
    let path = format!("{}:{}", directory.display(), std::env::var("PATH").unwrap());
    command
        .env("PATH", path)
        .env("PLR", env!("CARGO_BIN_EXE_plr"));
    command
        .arg(shards.to_string())
        .arg(directory.join("run"))
        .args(arguments.split(' '));
    command
}

fn read(directory: &Path, name: &str) -> String {
    std::fs::read_to_string(directory.join(name)).unwrap()
}

#[test]
fn any_task_is_submitted_and_merged() {
    for task in [
        "count 4 5 5",
        "classes main 4",
        "fixed 4 --parastrophe (1,2)",
        "polynomial 5",
    ] {
        let directory = tempfile::tempdir().unwrap();
        let ids = output_of(&mut script(
            directory.path(),
            task.trim_start_matches("count "),
        ));
        assert_eq!(ids, "array 42\nmerge 77\n");
        let expected = output_of(&mut plr(&format!("{task} --format tsv")));
        assert_eq!(read(directory.path(), "run/counts.tsv"), expected);
    }
}

#[test]
fn shards_past_the_size_of_an_array_share_its_tasks() {
    let directory = tempfile::tempdir().unwrap();
    let task = "count 8 --weight 64 --method signed";
    output_of(&mut script_of_shards(directory.path(), 7, task));
    assert_contains(read(directory.path(), "calls"), "--array=0-1 ");
    let expected = output_of(&mut plr(&format!("{task} --format tsv")));
    assert_eq!(read(directory.path(), "run/counts.tsv"), expected);

    let mut command = script_of_shards(directory.path(), 7, task);
    let refusal = failure_of(command.env("PLR_TASKS", "many"), 2);
    assert_contains(refusal, "'many' is not a number of tasks");
}

#[test]
fn a_throttle_is_for_the_shards_alone_and_quiet_keeps_the_ids() {
    for options in ["--array=0-1%2 --quiet", "-a %2 -Q", "--array %2", "-a0-1%2"] {
        let directory = tempfile::tempdir().unwrap();
        output_of(&mut script(
            directory.path(),
            &format!("4 -- --exclusive {options}"),
        ));
        let calls = read(directory.path(), "calls");
        let (array, merge) = calls.split_once('\n').unwrap();
        assert_contains(array, "--exclusive --array=0-1%2 /dev/stdin");
        assert_contains(merge, "--exclusive --dependency=afterany:42 /dev/stdin");
        assert_contains(
            read(directory.path(), "run/log"),
            "--work-dir=. --threads 3",
        );
    }
}

#[test]
fn the_array_is_named_even_if_the_merge_is_refused() {
    let directory = tempfile::tempdir().unwrap();
    let output = script(directory.path(), "4")
        .env("REFUSE_MERGE", "1")
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), &output.stdout[..]),
        (Some(3), &b"array 42\n"[..])
    );
}

#[test]
fn a_hopeless_request_is_not_submitted() {
    for task in ["12", "classes main 12"] {
        let directory = tempfile::tempdir().unwrap();
        assert_contains(
            failure_of(&mut script(directory.path(), task), 3),
            "cannot count",
        );
        assert!(!directory.path().join("calls").exists());
    }
}
