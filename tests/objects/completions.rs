//! Completions: one, all of them, their number, and the reasons why there is none.

use crate::support;

use std::collections::BTreeSet;

use fastrand::Rng;
use plr::{CancelToken, Equivalence, ErrorKind, Integer, Job, Method, Rectangle, Shape};
use support::rectangles::puzzles::*;
use support::rectangles::{random_map, random_square, thinned};
use support::{assert_contains, failure_of, known_counts, output_of, plr, read, shell};

fn rectangle(text: &str) -> Rectangle {
    text.parse().unwrap()
}

fn count(start: &Rectangle) -> Integer {
    start.count_completions(&Job::new()).unwrap()
}

/// Tries every symbol in every empty cell, in order.
fn plain_completions(start: &Rectangle) -> Vec<Rectangle> {
    let [rows, columns, symbols] = start.shape().sides().map(|side| side as usize);
    let mut cells = (0..rows * columns).map(|at| (at / columns, at % columns));
    let Some((i, j)) = cells.find(|&(i, j)| start.get(i, j).is_none()) else {
        return vec![start.clone()];
    };
    let larger = (0..symbols)
        .filter_map(|k| Rectangle::new(start.shape(), start.entries().chain([[i, j, k]])).ok());
    larger
        .flat_map(|larger| plain_completions(&larger))
        .collect()
}

fn assert_completes(start: &Rectangle, full: &Rectangle) {
    assert_eq!(full.shape(), start.shape());
    assert_eq!(full.weight(), start.shape().rows * start.shape().columns);
    assert!(start.entries().all(|[i, j, k]| full.get(i, j) == Some(k)));
}

#[test]
fn completions_match_a_plain_search() {
    let random = &mut Rng::with_seed(6);
    let job = Job::new().threads(1);
    let mut explained = 0;
    let shapes = [
        [4, 4, 4],
        [2, 5, 5],
        [5, 2, 5],
        [3, 3, 4],
        [2, 3, 6],
        [3, 4, 3],
        [1, 1, 1],
        [5, 5, 5],
        [4, 4, 5],
    ];
    for sides in shapes.repeat(25) {
        let mut start = Rectangle::new(sides.into(), []).unwrap();
        let least = if sides[0] * sides[1] * sides[2] > 64 {
            10
        } else {
            0
        };
        for _ in 0..least + random.usize(..12) {
            let entry = sides.map(|side| random.usize(..side as usize));
            start = Rectangle::new(sides.into(), start.entries().chain([entry])).unwrap_or(start);
        }
        let expected = plain_completions(&start);
        assert_eq!(
            start.count_completions(&job).unwrap(),
            expected.len(),
            "{start}"
        );
        let mut listed: Vec<_> = start.completions(&job).map(Result::unwrap).collect();
        listed.sort_by_key(Rectangle::to_string);
        assert_eq!(listed, expected, "{start}");
        match start.complete(&job).unwrap() {
            Some(full) => assert!(expected.contains(&full), "{start}"),
            None => assert_eq!(expected, [], "{start}"),
        }
        if start.obstacle().is_some() {
            assert_eq!(expected, [], "{start}");
            explained += u32::from(sides != [3, 4, 3]);
        }
    }
    assert!(explained > 10);
}

#[test]
fn large_and_hard_squares_are_completed_alike_on_any_threads() {
    let random = &mut Rng::with_seed(7);
    let mut starts = vec![
        rectangle(&read("tests/data/completions/slow-complete.pls")),
        punched(32, random),
        balanced(26, random),
        punched_cyclic(32, random),
        relabelled(&punched_cyclic(61, random), random),
        relabelled(&punched_switched(50, random), random),
        with_block(20, 10, 0, random),
    ];
    for (order, weight) in [(25, 362), (40, 0), (64, 3600)] {
        starts.push(thinned(&random_square(order, random), weight, random));
    }
    for start in starts {
        let [alone, shared] = [1, 3].map(|threads| {
            start
                .complete(&Job::new().threads(threads))
                .unwrap()
                .unwrap()
        });
        assert_completes(&start, &alone);
        assert_eq!(alone, shared);
    }
}

#[test]
fn hard_squares_with_no_completion_are_refuted() {
    let random = &mut Rng::with_seed(8);
    let corner = uniform_square(9, random);
    let starts = [
        rectangle(&read("tests/data/completions/slow-no-completion.pls")),
        rectangle(&read("tests/data/completions/slow-ryser.pls")),
        // Each line of these can be filled, but not all at once.
        with_block(15, 8, 5, random),
        with_block(30, 17, 45, random),
        Rectangle::new(Shape::new(14, 14, 15), corner.entries()).unwrap(),
    ];
    let job = Job::new();
    for start in starts {
        let under = if start.shape().rows == start.shape().symbols {
            Equivalence::Paratopism
        } else {
            Equivalence::Isotopism
        };
        let start = random_map(start.shape(), under, random)
            .apply(&start)
            .unwrap();
        assert_eq!(start.complete(&job).unwrap(), None, "{start}");
        assert_eq!(start.completions(&job).count(), 0);
        assert_eq!(count(&start), 0, "{start}");
    }
}

#[test]
fn a_simple_reason_is_given() {
    for (text, reason) in [
        (
            "2x3x2:.../...",
            "a row needs 3 symbols, and the shape has only 2",
        ),
        ("2x2x2:1./.2", "no symbol fits the cell in row 1, column 2"),
        (
            "4x4x4:12../..3./...3/....",
            "symbol 3 has no place in row 1",
        ),
    ] {
        assert_eq!(rectangle(text).obstacle().unwrap(), *reason);
    }
    assert_eq!(
        rectangle(&read("tests/data/completions/slow-ryser.pls"))
            .obstacle()
            .unwrap(),
        "row 8 has 7 empty cells in columns 1, 2, 3, 4, 5, 6, 7, \
         which can take only symbols 8, 9, 10, 11, 12, 13"
    );
    assert_eq!(rectangle("3x3x3:12./2../...").obstacle(), None);
    let named =
        "printf 'hay oats . .\\n. . rye .\\n. . . rye\\n. . . .\\n' | plr complete --names -";
    assert_contains(
        failure_of(&mut shell(named), 1),
        "symbol rye has no place in row 1",
    );
}

#[test]
fn normalised_rectangles_have_the_published_counts() {
    assert_eq!(count(&reduced(7)), 16_942_080);
    assert_eq!(count(&reduced(9)), 377_597_570_964_258_816u64);
    let first_row = Rectangle::new(Shape::new(3, 12, 12), (0..12).map(|j| [0, j, j])).unwrap();
    assert_eq!(count(&first_row), 10_435_273_503_677_440u64);
    for sides in [[6, 6, 6], [3, 7, 7], [3, 4, 8]] {
        let empty = Rectangle::new(sides.into(), []).unwrap();
        assert_eq!(&count(&empty), known_counts()[&sides].last().unwrap());
    }
}

/// The counts with each symbol in one more cell add up, although they take different routes.
#[test]
fn counts_beyond_backtracking_add_up() {
    let random = &mut Rng::with_seed(9);
    let square = uniform_square(9, random);
    let starts = [
        thinned(&uniform_square(7, random), 2, random),
        thinned(&uniform_square(7, random), 12, random),
        reduced(8),
        first_rows(&square, 2),
        first_rows(&square, 4),
        first_rows(&uniform_square(11, random), 7),
        rectangle("5x8x8:12345678/2......./......../......../........"),
        rectangle("4x6x8:123456/.1..../....../......"),
    ];
    for start in starts {
        let [rows, columns, symbols] = start.shape().sides().map(|side| side as usize);
        let cell = (0..rows * columns)
            .rfind(|at| start.get(at / columns, at % columns).is_none())
            .unwrap();
        let with = |symbol| {
            Rectangle::new(
                start.shape(),
                start
                    .entries()
                    .chain([[cell / columns, cell % columns, symbol]]),
            )
        };
        let parts = (0..symbols).filter_map(|symbol| with(symbol).ok());
        assert_eq!(
            parts.map(|part| count(&part)).sum::<Integer>(),
            count(&start),
            "{start}"
        );
    }
    let estimate = first_rows(&square, 3)
        .estimate_completions(&Job::new())
        .unwrap();
    assert_eq!(estimate.method, Method::Sade);
}

/// Near the threshold, the plain search for a list meets dead ends enough to ask for help.
#[test]
fn a_hard_square_lists_each_completion_once() {
    let random = &mut Rng::with_seed(10);
    let start = thinned(&uniform_square(20, random), 20 * 20 - 148, random);
    let listed: Vec<_> = start.completions(&Job::new()).map(Result::unwrap).collect();
    assert_eq!(listed.iter().collect::<BTreeSet<_>>().len(), listed.len());
    assert_eq!(count(&start), listed.len());
}

#[test]
#[ignore = "long tier"]
fn a_square_that_defeats_backtracking_lists_distinct_completions() {
    let start = rectangle(&read("tests/data/completions/slow-complete.pls"));
    let some: BTreeSet<_> = start
        .completions(&Job::new())
        .take(3)
        .map(Result::unwrap)
        .collect();
    assert_eq!(some.len(), 3);
    for full in some {
        assert_completes(&start, &full);
    }
}

#[test]
fn long_work_is_refused_or_can_be_cancelled() {
    let random = &mut Rng::with_seed(11);
    let empty = |sides: [u64; 3]| Rectangle::new(sides.into(), []).unwrap();
    for hopeless in [
        empty([12, 12, 12]),
        scattered(10, 0.15, random),
        scattered(40, 0.1, random),
    ] {
        let refusal = hopeless.count_completions(&Job::new()).unwrap_err();
        assert_eq!(refusal.kind(), ErrorKind::Limit);
        assert_contains(refusal, "fill more cells");
    }
    let cancelled_at = |stage: &'static str| {
        let stop = CancelToken::new();
        Job::new()
            .cancel_token(stop.clone())
            .on_progress(move |now| {
                if now.stage.starts_with(stage) {
                    stop.cancel();
                }
            })
    };
    let failures = [
        empty([5, 8, 8])
            .count_completions(&cancelled_at(""))
            .unwrap_err(),
        scattered(8, 0.15, random)
            .count_completions(&cancelled_at("completions"))
            .unwrap_err(),
        balanced(60, random)
            .complete(&cancelled_at("searching"))
            .unwrap_err(),
    ];
    assert!(
        failures
            .iter()
            .all(|failure| failure.kind() == ErrorKind::Cancelled)
    );

    let stop = CancelToken::new();
    let mut completions = empty([4, 4, 4]).completions(&Job::new().cancel_token(stop.clone()));
    assert_eq!(completions.by_ref().take(100).count(), 100);
    stop.cancel();
    assert!(completions.next().unwrap().is_err());
    stop.reset();
    assert_eq!(completions.count(), 476);
}

#[test]
fn the_program_lists_and_estimates() {
    let all = output_of(&mut plr("complete --all 3x3x3:123/.../..."));
    assert_eq!(all, "3x3x3:123/231/312\n3x3x3:123/312/231\n");
    assert_contains(
        failure_of(&mut plr("complete --all 2x2x2:1./.2"), 1),
        "no symbol fits",
    );
    let named = output_of(&mut shell(
        "printf 'a1 . .\\n. . .\\n. . .\\n' | plr complete --all --names - | grep -c a1",
    ));
    assert_eq!(named, "12\n");
    assert_contains(
        output_of(&mut plr("complete --count --estimate 2x2x2:1./..")),
        "backtrack",
    );
    assert_contains(
        failure_of(&mut plr("complete --estimate 2x2x2:1./.."), 2),
        "--count",
    );
}
