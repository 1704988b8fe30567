//! Every kind of long sum under kills, twins and shards. Its result must never change.

#![cfg(feature = "cli")]

use crate::support;

use std::path::Path;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use plr::{CancelToken, Formula, Job, Kernel};
use rustix::process::{Pid, Signal, kill_process};
use support::{
    TASKS, assert_contains, failure_of, file_names, in_repository, output_of, plr, units_done,
};
use tempfile::tempdir;

fn in_directory(task: &str, directory: &Path) -> Command {
    let mut command = plr(&format!("{task} --format tsv --work-dir"));
    command.arg(directory).stdout(Stdio::piped());
    command
}

fn whole(task: &str) -> String {
    output_of(&mut plr(&format!("{task} --format tsv")))
}

#[test]
fn shards_from_any_threads_and_back_ends_merge_into_the_whole() {
    let backends: Vec<_> = Kernel::available().map(Kernel::backend).collect();
    for (task, _) in TASKS {
        let directory = tempdir().unwrap();
        for (index, backend) in (0..4).zip(backends.iter().cycle()) {
            let shard = format!("{task} --shard {index}/4 --threads {}", index + 1);
            output_of(in_directory(&shard, directory.path()).env("PLR_BACKEND", backend.name()));
        }
        assert_eq!(file_names(&directory).len(), 4, "{task}");
        let merged = output_of(plr("merge --format tsv").arg(directory.path()));
        assert_eq!(merged, whole(task), "{task}");
    }
}

/// A fixture is shard 1 of 3, so a change in the units, their order or the primes shows.
#[test]
fn old_shards_merge_with_new_ones() {
    for (task, fixture) in TASKS {
        let directory = tempdir().unwrap();
        for index in [0, 2] {
            output_of(&mut in_directory(
                &format!("{task} --shard {index}/3"),
                directory.path(),
            ));
        }
        let old = in_repository(&format!("tests/fixtures/v2/shards/{fixture}.plrs"));
        let merged = output_of(plr("merge --format tsv").arg(directory.path()).arg(old));
        assert_eq!(merged, whole(task), "{task}");
    }
}

#[test]
fn twins_that_are_killed_or_stopped_at_any_moment_come_to_the_right_answer() {
    let mut random = fastrand::Rng::with_seed(13);
    for (task, _) in TASKS {
        let directory = tempdir().unwrap();
        let expected = whole(task);
        let mut milliseconds = 2.0;
        let mut finished = 0;
        while finished < 2 {
            let mut command = in_directory(task, directory.path());
            command.stderr(Stdio::piped());
            let twins =
                [Signal::KILL, Signal::TERM].map(|signal| (command.spawn().unwrap(), signal));
            for (twin, signal) in &twins {
                sleep(Duration::from_secs_f64(
                    random.f64() * milliseconds / 1000.0,
                ));
                kill_process(Pid::from_child(twin), *signal).unwrap();
            }
            for (twin, _) in twins {
                let output = twin.wait_with_output().unwrap();
                if output.status.code().is_some() {
                    assert!(
                        output.status.success() && output.stderr.is_empty(),
                        "{output:?}"
                    );
                    assert_eq!(
                        String::from_utf8(output.stdout).unwrap(),
                        expected,
                        "{task}"
                    );
                    finished += 1;
                }
            }
            milliseconds *= 1.6;
        }
    }
}

#[test]
fn twins_never_miss_a_file_that_is_being_replaced() {
    let shard = plr::Shard::new(0, 2).unwrap();
    let counter = plr::Counter::new(plr::Shape::square(3));
    for _ in 0..100 {
        let directory = tempdir().unwrap();
        let job = Job::new().threads(1).memory(1 << 30).work_dir(&directory);
        std::thread::scope(|scope| {
            for _ in 0..8 {
                scope.spawn(|| counter.run_shard(shard, &job).unwrap());
            }
        });
    }
}

#[test]
fn a_slower_twin_leaves_a_finished_checkpoint_alone() {
    let [fast, slow] = [(); 2].map(|()| tempdir().unwrap());
    let name = "blocks-rook-m15-shard0of1.plrc";
    let formula = Formula::new(15);
    formula.run(&Job::new().work_dir(&fast)).unwrap();
    let finished = units_done(&fast.path().join(name)).unwrap();

    // The twin's file appears once this run has started, and then this run is stopped.
    let stop = CancelToken::new();
    let job = Job::new()
        .threads(1)
        .work_dir(&slow)
        .cancel_token(stop.clone());
    let [from, to] = [&fast, &slow].map(|directory| directory.path().join(name));
    let job = job.on_progress(move |_| {
        if !stop.is_cancelled() {
            std::fs::copy(&from, &to).unwrap();
            stop.cancel();
        }
    });
    formula.run(&job).unwrap_err();
    assert_eq!(units_done(&slow.path().join(name)), Some(finished));
}

#[test]
fn every_task_has_an_estimate_that_writes_nothing() {
    for (task, _) in TASKS {
        let directory = tempdir().unwrap();
        for shard in ["", "--shard 1/3"] {
            let request = format!("{task} {shard} --estimate");
            let estimate = output_of(&mut in_directory(&request, directory.path()));
            let fields: Vec<_> = estimate.split_whitespace().collect();
            assert_eq!(fields[..4], ["method", "seconds", "memory", "disk"]);
            assert!(fields[4] != "auto" && fields[6].parse::<u64>().unwrap() > 0);
        }
        assert!(file_names(&directory).is_empty());
    }
    let refusal = failure_of(
        &mut plr("polynomial 4 --method inclusion-exclusion --shard 0/2"),
        2,
    );
    assert_contains(refusal, "no shards");
}

#[test]
fn a_square_and_the_rectangle_with_one_row_fewer_share_a_checkpoint_but_no_shard() {
    let directory = tempdir().unwrap();
    let run_both = |options: &str| {
        ["9 --weight 81", "8 9 9 --weight 72"].map(|request| {
            let task = format!("count {request} --method signed{options}");
            output_of(&mut in_directory(&task, directory.path()))
        })
    };
    for output in run_both("") {
        assert_contains(output, "\t5524751496156892842531225600\n");
    }
    assert_eq!(file_names(&directory).len(), 1);
    run_both(" --shard 1/2");
    assert_eq!(file_names(&directory).len(), 3);
}

#[test]
fn the_kinds_of_classes_share_their_parts() {
    let directory = tempdir().unwrap();
    let run = |kind: &str| {
        output_of(&mut in_directory(
            &format!("classes {kind} 6 7 7"),
            directory.path(),
        ))
    };
    let costly_parts = || {
        let mut names = file_names(&directory);
        names.retain(|name| !name.starts_with("passes-"));
        let written = |name: &String| {
            std::fs::metadata(directory.path().join(name))
                .unwrap()
                .modified()
                .unwrap()
        };
        names
            .into_iter()
            .map(|name| (written(&name), name))
            .collect::<Vec<_>>()
    };
    run("main");
    let of_main = costly_parts();
    assert!(of_main.iter().any(|(_, name)| name.contains("6x7-n7")));
    assert_eq!(
        run("isotopism"),
        support::read("results/isotopism-6.7.7.tsv")
    );
    assert_eq!(costly_parts(), of_main);
}

#[test]
fn progress_over_many_sums_is_one_stage_that_only_grows() {
    let (sender, reports) = std::sync::mpsc::channel();
    let job = Job::new().on_progress(move |now| {
        if now.stage == "cycle structures" {
            sender.send([now.done, now.total]).unwrap();
        }
    });
    let request = plr::ClassCounter::new(plr::Shape::square(6), plr::Equivalence::Paratopism);
    request.run(&job).unwrap();
    let reports: Vec<_> = reports.try_iter().collect();
    let [_, total] = reports[0];
    assert!(reports.is_sorted() && reports.iter().all(|report| report[1] == total));
    assert_eq!([reports[0][0], reports[reports.len() - 1][0]], [0, total]);
}
