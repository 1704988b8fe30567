//! Full rectangles: Sade's method on regular boards, and classes a row at a time.

use std::collections::HashSet;

use plr::{Canoniser, Integer, Job, Kernel, Method, Rectangle, TableBuilder};

use crate::programs::{check, measure};
use crate::scoreboard::{Scoreboard, median_of_three, timed};
use crate::support::peers::wide::RegularSade;
use crate::support::{assert_contains, count_lines, counter, read};

const ORDER_9: &str = "5524751496156892842531225600";

/// Checks every line of `generate`: they are distinct canonical forms, whose classes hold all the
/// full rectangles between them. `arguments` end with the equivalence.
fn assert_classes(arguments: &str, listed: &str, classes: usize) {
    let canoniser = Canoniser::new(arguments.rsplit(' ').next().unwrap().parse().unwrap());
    let forms: HashSet<Rectangle> = listed.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!([forms.len(), count_lines(listed)], [classes; 2]);
    let mut rectangles = Integer::new();
    for form in &forms {
        let found = canoniser.label(form).unwrap();
        assert_eq!(found.form, *form);
        rectangles += found.group.class_size;
    }
    let one = forms.iter().next().unwrap();
    let full = counter(one.shape().sides(), Method::Sade).weights(one.weight()..=one.weight());
    assert_eq!(rectangles, full.run(&Job::new()).unwrap().total());
}

pub(super) fn run(scores: &mut Scoreboard) {
    // The peer builds every level, as the rectangles with one row fewer than a square need.
    let (time, counts) = RegularSade::compile().count(8, 9);
    assert_eq!(counts[7].to_string(), ORDER_9);
    let peer = ("nauty and GMP", time.as_secs_f64());
    for kernel in Kernel::available() {
        let job = Job::new().threads(1).kernel(kernel);
        let request = counter([8, 9, 9], Method::Sade).weights(72..=72);
        let seconds = median_of_three(|| {
            timed(1, || {
                assert_eq!(request.run(&job).unwrap().total(), counts[7])
            })
        });
        let task = format!("Every level of order 9, {}", kernel.backend());
        scores.compare(&task, seconds, peer, "100");
    }

    check(scores, "count 9 --weight 81", "results/top-9.tsv", "1 s");
    check(scores, "count 9 --weight 79:81", "results/top-9.tsv", "");
    check(
        scores,
        "count 8 --weight 61:64",
        "results/count-8.8.8.tsv",
        "10 s",
    );
    for (shape, goal) in [
        ("10 10 10 --weight 100", ""),
        ("9 10 10 --weight 90", "30 s"),
    ] {
        let command = format!("count {shape} --method sade");
        check(scores, &command, "results/full-rectangles.tsv", goal);
    }

    for (arguments, classes, goal) in [
        ("7 --weight 49 --under isotopism", 564, "1 s"),
        ("7 --weight 49 --under paratopism", 147, "1 s"),
        ("4 8 8 --weight 32 --under isotopism", 93_561, "5 s"),
    ] {
        let listed = measure(scores, &format!("generate {arguments}"), goal);
        assert_classes(arguments, &listed, classes);
    }
}

/// These take about five minutes together.
pub(crate) fn long(scores: &mut Scoreboard) {
    for (under, classes) in [("isotopism", 1_676_267), ("paratopism", 283_657)] {
        let arguments = format!("8 --weight 64 --under {under}");
        let listed = measure(scores, &format!("generate {arguments}"), "600 s");
        assert_classes(&arguments, &listed, classes);
    }

    let directory = tempfile::tempdir().unwrap();
    let place = directory.path().display();
    let job = Job::new().threads(2).work_dir(&directory);
    let time = timed(1, || drop(TableBuilder::new(11, 11, 4).run(&job).unwrap()));
    scores.record("The levels of order 11 up to 4", time.as_secs_f64(), "", "");
    let request = counter([4, 11, 11], Method::Sade).weights(44..=44);
    let rectangles = request.run(&job).unwrap().total();
    assert_contains(
        read("results/full-rectangles.tsv"),
        &format!("\t44\t{rectangles}\n"),
    );
    let shard = format!("table build 11 11 5 --shard 0/100 --work-dir {place}");
    assert_contains(measure(scores, &shard, ""), "shard0of100");
}
