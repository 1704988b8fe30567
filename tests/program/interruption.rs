//! The program under Ctrl-C, kills, full disks and closed pipes.

#![cfg(feature = "cli")]

use crate::support;

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use rustix::process::{Pid, Signal, kill_process};
use support::{assert_contains, b_file, failure_of, file_names, output_of, plr, units_done};
use tempfile::tempdir;

fn start(command: &mut Command) -> Child {
    command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn wait_for_a_file(directory: &Path, child: &mut Child) {
    while file_names(directory)
        .iter()
        .all(|name| name.starts_with('.'))
    {
        assert!(child.try_wait().unwrap().is_none(), "the run ended early");
        sleep(Duration::from_millis(5));
    }
}

#[test]
fn ctrl_c_exits_with_130_and_leaves_no_partial_file() {
    for method in ["sade", "rook"] {
        let directory = tempdir().unwrap();
        let mut command = plr(&format!("count 8 --method {method} --work-dir"));
        let mut child = start(command.arg(directory.path()));
        wait_for_a_file(directory.path(), &mut child);
        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stdout.len()), (Some(130), 0));
        assert_contains(String::from_utf8(output.stderr).unwrap(), "resumes");
        assert!(
            file_names(&directory)
                .iter()
                .all(|name| !name.starts_with('.'))
        );
    }
}

#[test]
fn sigterm_saves_the_work_and_is_then_fatal() {
    let directory = tempdir().unwrap();
    let mut child = start(plr("count 8 --method signed --work-dir").arg(directory.path()));
    wait_for_a_file(directory.path(), &mut child);
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::TERM.as_raw()));
    let checkpoint = directory.path().join(&file_names(&directory)[0]);
    assert!(units_done(&checkpoint) > Some(0));
}

#[test]
fn ctrl_c_at_a_terminal_saves_the_work_and_stops_a_loop_of_the_shell() {
    let directory = tempdir().unwrap();
    // The shell goes on after a child that exits, and then this makes a second file.
    let looping = r#"for round in 1 2; do "$PLR" count 8 --method signed --work-dir .; touch on; break; done"#;
    let mut terminal = Command::new("script");
    terminal
        .args(["-qec", looping, "/dev/null"])
        .current_dir(&directory);
    terminal
        .env("SHELL", "/bin/bash")
        .env("PLR", env!("CARGO_BIN_EXE_plr"));
    let mut child = start(terminal.stdin(Stdio::piped()));
    wait_for_a_file(directory.path(), &mut child);
    let mut keyboard = child.stdin.take().unwrap();
    keyboard.write_all(b"\x03").unwrap();
    let screen = child.wait_with_output().unwrap().stdout;
    assert_contains(String::from_utf8_lossy(&screen), "resumes");
    let names = file_names(&directory);
    assert_eq!(names.len(), 1, "{names:?}");
    assert!(units_done(&directory.path().join(&names[0])) > Some(0));
}

#[test]
fn a_signal_that_the_parent_ignores_is_ignored() {
    let directory = tempdir().unwrap();
    let script = r#"trap '' INT; exec "$0" count 8 --method signed --work-dir "$1""#;
    let mut child = start(shell(&mut Command::new("sh"), script, directory.path()));
    wait_for_a_file(directory.path(), &mut child);
    // Were it heeded, the second would end the program at once.
    for _ in 0..3 {
        kill_process(Pid::from_child(&child), Signal::INT).unwrap();
        sleep(Duration::from_millis(30));
    }
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(Signal::KILL.as_raw()));
}

#[test]
#[ignore = "long tier: mounts a stand-in for the control groups in a user namespace"]
fn the_memory_limit_of_the_process_s_own_control_group_is_seen() {
    // Only the process's own group has a limit, of 1 GiB. Either version of control groups may be in use.
    let script = r#"mount -t tmpfs none /sys/fs/cgroup || exit
        fill() {
            mkdir -p "$1" && echo "$2" | tee "$1/memory.max" >"$1/memory.limit_in_bytes"
            echo 0 | tee "$1/memory.current" >"$1/memory.usage_in_bytes"
            printf 'anon 0\ntotal_rss 0\n' >"$1/memory.stat"
        }
        own=$(sed -n 's|^[0-9]*:memory:|/memory|p' /proc/self/cgroup)
        group=/sys/fs/cgroup${own:-$(sed -n 's|^0::||p' /proc/self/cgroup)}
        above=$group
        while [ "$above" != /sys/fs ]; do fill "$above" 9223372036854771712; above=$(dirname "$above"); done
        fill "$group" 1073741824
        "$0" info"#;
    let mut unshare = Command::new("unshare");
    let report = output_of(shell(unshare.args(["-rm", "sh"]), script, Path::new(".")));
    assert_contains(report, "memory     768.0 MiB");
}

#[test]
fn runs_killed_at_any_moment_resume_to_the_right_answer() {
    let mut random = fastrand::Rng::with_seed(4);
    for (options, first_delay) in [
        ("--method sade", 1.0),
        ("--method sade --threads 2 --memory 2M", 3.0),
        ("--method rook", 1.0),
    ] {
        let directory = tempdir().unwrap();
        let mut command = plr(&format!("count 6 6 8 --format bfile {options} --work-dir"));
        command.arg(directory.path());
        let (mut milliseconds, mut kills) = (first_delay, 0);
        let output = loop {
            let mut child = start(&mut command);
            sleep(Duration::from_secs_f64(milliseconds / 1000.0));
            child.kill().unwrap();
            let output = child.wait_with_output().unwrap();
            if output.status.code().is_some() {
                break output;
            }
            kills += 1;
            milliseconds *= 1.0 + random.f64() / 2.0;
        };
        assert!(kills > 0 && output.status.success() && output.stderr.is_empty());
        assert_eq!(String::from_utf8(output.stdout).unwrap(), b_file([6, 6, 8]));
    }
}

#[test]
fn a_run_after_a_kill_starts_from_the_last_checkpoint() {
    let directory = tempdir().unwrap();
    let mut command = plr("count 7 8 8 --method signed --threads 1 --work-dir");
    let mut child = start(command.arg(directory.path()));
    let checkpoint = directory
        .path()
        .join("signed-once-7x8-n8-m0-56-shard0of1.plrc");
    while units_done(&checkpoint).unwrap_or(0) == 0 {
        assert!(child.try_wait().unwrap().is_none(), "the run ended early");
        sleep(Duration::from_millis(1));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let saved = units_done(&checkpoint).unwrap();

    let (sender, reports) = std::sync::mpsc::channel();
    let job = plr::Job::new()
        .work_dir(&directory)
        .on_progress(move |now| {
            if now.stage == "signed sum" {
                sender.send([now.done, now.total]).unwrap();
            }
        });
    let counts = support::count([7, 8, 8], plr::Method::Signed, &job);
    let [first, total] = reports.recv().unwrap();
    assert!(first == saved && saved < total, "{first}, {saved}, {total}");
    assert_eq!(counts, support::known_results()[&[7, 8, 8]]);
}

/// Runs `script` in a shell, with the program as `$0` and `directory` as `$1`.
fn shell<'a>(shell: &'a mut Command, script: &str, directory: &Path) -> &'a mut Command {
    shell
        .args(["-c", script, env!("CARGO_BIN_EXE_plr")])
        .arg(directory)
}

#[test]
fn a_refused_write_is_an_error_that_keeps_the_finished_levels() {
    for options in ["", "--threads 1 --memory 1M"] {
        let directory = tempdir().unwrap();
        let count = format!("count 6 6 8 --method sade --format bfile {options} --work-dir");
        let script = format!(r#"trap '' XFSZ; ulimit -f 200; exec "$0" {count} "$1""#);
        let message = failure_of(shell(&mut Command::new("sh"), &script, directory.path()), 3);
        assert_contains(message, "free some space");
        let levels = [1, 2, 3].map(|level| format!("sade-6x6-level{level}.plrt"));
        assert_eq!(file_names(&directory), levels);
        assert_eq!(
            output_of(plr(&count).arg(directory.path())),
            b_file([6, 6, 8])
        );
    }
}

#[test]
#[ignore = "long tier: mounts a small file system in a user namespace"]
fn a_full_disk_is_an_error_that_keeps_the_finished_levels() {
    let directory = tempdir().unwrap();
    let script = r#"mount -t tmpfs -o size=300k none "$1" && cd "$1" || exit
        "$0" count 6 6 8 --method sade --work-dir . 2>&1; echo "status $?"
        "$0" table verify ./*; ls -A | wc -l"#;
    let mut unshare = Command::new("unshare");
    let report = output_of(shell(unshare.args(["-rm", "sh"]), script, directory.path()));
    assert_contains(&report, "No space left on device");
    assert_contains(&report, "status 3\n");
    assert!(report.ends_with("level3.plrt: ok\n3\n"), "{report}");
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let directory = tempdir().unwrap();
    let table = output_of(plr("table build 5 5 4 --work-dir").arg(directory.path()));
    for arguments in [
        "count 5",
        "info",
        "completions bash",
        &format!("table dump {table}"),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = plr(arguments).stdout(writer).output().unwrap();
        assert!(
            output.status.success() && output.stderr.is_empty(),
            "{output:?}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_is_an_error() {
    let full = std::fs::File::options()
        .write(true)
        .open("/dev/full")
        .unwrap();
    assert_contains(failure_of(plr("count 3").stdout(full), 3), "No space left");
}
