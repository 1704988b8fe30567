//! Searches, on two threads. The answers are OEIS A097548, A286318, A133167, A076019, A076017 and A057992.

use std::time::Instant;

use fastrand::Rng;
use plr::{Job, Paratopism};

use crate::programs::measure;
use crate::rook::genbg;
use crate::scoreboard::{Scoreboard, median_of_three};
use crate::support::peers::SearchesInC;
use crate::support::read;

/// Times a listing with so many classes.
fn list(scores: &mut Scoreboard, request: &str, classes: usize, goal: &str) {
    let output = measure(scores, &format!("generate {request}"), goal);
    assert_eq!(output.lines().count(), classes, "{request}");
}

pub(crate) fn run(scores: &mut Scoreboard) {
    list(scores, "8 --weight 64 --where intercalates=0", 14, "1 s");
    let weight_10 = "10 --weight 10 --under paratopism";
    measure(scores, &format!("generate {weight_10}"), "");
    let connected = format!("{weight_10} --where components=1");
    list(scores, &connected, 1_490_851, "1.2 times the row above");
    list(
        scores,
        "12 --weight 0:12 --under paratopism --where trade=1",
        220,
        "20 s",
    );
    for (order, maps, classes) in [
        (11, "parastrophe(1,2) --fixed-by parastrophe(2,3)", 65),
        (9, "parastrophe(1,2,3)", 26_620),
        (7, "parastrophe(1,2)", 6381),
    ] {
        let request = format!(
            "{order} --weight {} --under isomorphism --fixed-by {maps}",
            order * order
        );
        list(scores, &request, classes, "60 s");
    }
    let top = measure(
        scores,
        "generate 6 --weight 33:36 --under paratopism",
        "10 s",
    );
    assert_eq!(
        top.lines()
            .filter(|line| line.matches('.').count() == 1)
            .count(),
        40
    );
    fixed_squares(scores);
    through_c(scores);
}

pub(crate) fn long(scores: &mut Scoreboard) {
    list(
        scores,
        "9 --weight 81 --where intercalates=0",
        9802,
        "1800 s",
    );
    list(
        scores,
        "14 --weight 0:14 --under paratopism --where trade=1",
        2967,
        "1200 s",
    );
}

/// A permutation with a cycle type such as `4^2 1^2`.
fn with_cycles(cycle_type: &str) -> Vec<u8> {
    let mut images = Vec::new();
    for factor in cycle_type.split(' ') {
        let (length, cycles) = factor.split_once('^').unwrap_or((factor, "1"));
        let [length, cycles]: [u8; 2] = [length, cycles].map(|number| number.parse().unwrap());
        for _ in 0..cycles {
            let first = images.len() as u8;
            images.extend((1..=length).map(|place| first + place % length));
        }
    }
    images
}

fn map_with(cycle_types: [&str; 3], axes: [u8; 3]) -> Paratopism {
    let images = cycle_types.map(with_cycles);
    Paratopism::new(images.each_ref().map(Vec::as_slice), axes).unwrap()
}

/// Every cycle structure that occurs at orders 10 and 11.
fn recorded_maps() -> Vec<Paratopism> {
    let table = read("results/fixed-squares.tsv");
    let map = |row: &str| {
        let fields: Vec<_> = row.split('\t').collect();
        let axes = match fields[0] {
            "()" => [0, 1, 2],
            "(1 2)" => [1, 0, 2],
            _ => [1, 2, 0],
        };
        let is_large = ["100", "121"].contains(&fields[5]);
        is_large.then(|| map_with([fields[1], fields[2], fields[3]], axes))
    };
    table.lines().skip(1).filter_map(map).collect()
}

/// An automorphism of order 12 to 14, with some fixed points and equal cycles. Even cycles with no fixed
/// point are left out, since parity bars many of them.
fn random_automorphism(random: &mut Rng) -> Option<Paratopism> {
    let order = random.u8(12..=14);
    let length = random.u8(2..=order);
    let cycles = random.u8(1..=order / length);
    let fixed = order - length * cycles;
    let may_occur = 2 * fixed <= order && (fixed > 0 || !length.is_multiple_of(2));
    let cycle_type = format!("{length}^{cycles} 1^{fixed}");
    may_occur.then(|| map_with([&cycle_type; 3].map(String::as_str), [0, 1, 2]))
}

fn fixed_squares(scores: &mut Scoreboard) {
    let mut random = Rng::with_seed(1);
    let mut maps = recorded_maps();
    random.shuffle(&mut maps);
    maps.truncate(40);
    let mut times = Vec::new();
    while times.len() < 100 {
        let Some(map) = maps.pop().or_else(|| random_automorphism(&mut random)) else {
            continue;
        };
        let full = map.shape().rows.pow(2);
        let start = Instant::now();
        let found = map.find_fixed(full..=full, &Job::new().threads(2)).unwrap();
        if let Some(square) = found {
            times.push(start.elapsed().as_secs_f64());
            assert_eq!(map.apply(&square).unwrap(), square);
        }
    }
    times.sort_by(f64::total_cmp);
    scores.record(
        "`fixed --find` at orders 10 to 14, the median of 100",
        times[50],
        "",
        "1 s",
    );
}

fn through_c(scores: &mut Scoreboard) {
    let searches = SearchesInC::compile();
    let (plain, total) = searches.classes(9, false);
    let (tested, same_total) = searches.classes(9, true);
    assert_eq!(total, same_total);
    scores.compare(
        "Count the classes of up to 9 entries through C, with a test that keeps all",
        tested.as_secs_f64(),
        ("No test", plain.as_secs_f64()),
        "0.91",
    );

    let listing = median_of_three(|| {
        let (time, boards) = searches.boards(7, 7);
        assert_eq!(boards, 33_642_660);
        time
    });
    let peer = ("`genbg -u 7 7`", genbg().as_secs_f64());
    scores.compare("List the 7×7 boards through C", listing, peer, "10");
}
