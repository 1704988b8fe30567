//! Counts that the paper lacks, against other authors' values and against the paper's congruences.

use crate::support;

use std::collections::BTreeMap;

use plr::{Integer, Job, Kernel, Method};
use support::{count, counter, known_counts, known_results, read, values};

/// The k × n Latin rectangles, from the reduced ones in `tests/data`.
fn latin_rectangles() -> BTreeMap<[u64; 2], Integer> {
    let text = read("tests/data/reduced.tsv");
    let factorial = |n: u64| Integer::from(Integer::factorial(n as u32));
    let row = |line: &str| {
        let fields: Vec<_> = line.split('\t').collect();
        let [k, n] = [0, 1].map(|i| fields[i].parse().unwrap());
        let reduced: Integer = fields[2].parse().unwrap();
        (
            [k, n],
            reduced * factorial(n) * factorial(n - 1) / factorial(n - k),
        )
    };
    text.lines().skip(1).map(row).collect()
}

fn check_latin_rectangles(shapes: impl IntoIterator<Item = [u64; 2]>, job: &Job) {
    let published = latin_rectangles();
    for [k, n] in shapes {
        let full = counter([k, n, n], Method::Rook)
            .weights(k * n..=k * n)
            .run(job)
            .unwrap();
        assert_eq!(full.total(), published[&[k, n]], "{k}x{n}");
    }
}

#[test]
fn thin_boards_give_the_published_latin_rectangles() {
    let shapes = (3..=20).map(|n| [2, n]).chain((3..=14).map(|n| [3, n]));
    check_latin_rectangles(
        shapes.chain([[3, 20], [4, 9], [4, 10], [5, 8]]),
        &Job::new(),
    );
    for kernel in Kernel::available() {
        check_latin_rectangles([[2, 20], [3, 12]], &Job::new().kernel(kernel));
    }
}

#[test]
#[ignore = "long tier"]
fn larger_boards_give_the_published_latin_rectangles() {
    let shapes = (15..=19).map(|n| [3, n]).chain((11..=14).map(|n| [4, n]));
    check_latin_rectangles(shapes.chain([[5, 9], [5, 10], [6, 8], [6, 9]]), &Job::new());
}

#[test]
fn a_thin_board_gives_the_counts_of_a_broad_one() {
    for (sides, third) in [
        ([3, 3, 21], 3),
        ([2, 5, 32], 5),
        ([4, 5, 9], 5),
        ([1, 8, 64], 8),
    ] {
        let thin = counter(sides, Method::Rook)
            .third_side(third)
            .run(&Job::new())
            .unwrap();
        assert_eq!(
            values(&thin),
            count(sides, Method::Sade, &Job::new()),
            "{sides:?}"
        );
    }
    // The widest thin boards, as far as low weights reach.
    for (sides, third) in [([7, 7, 9], 7), ([6, 6, 10], 6), ([5, 5, 12], 5)] {
        let low = |method| counter(sides, method).weights(0..=15);
        let thin = low(Method::Rook)
            .third_side(third)
            .run(&Job::new())
            .unwrap();
        assert_eq!(thin, low(Method::Sade).run(&Job::new()).unwrap());
    }
}

#[test]
fn the_results_are_complete_and_agree_with_everything_known() {
    let (results, published) = (known_results(), latin_rectangles());
    let shapes = (1..=8).flat_map(|r| (r..=8).map(move |s| [r, s, 8]));
    let with_9_symbols = (1..=7).flat_map(|r| (r..=9).map(move |s| [r, s, 9]));
    let with_9_symbols = with_9_symbols.chain([[8, 8, 9], [8, 9, 9]]);
    let shapes: std::collections::BTreeSet<_> = shapes.chain(with_9_symbols).collect();
    assert!(results.keys().eq(&shapes));

    let mut all = known_counts();
    for (&[r, s, n], counts) in &results {
        assert_eq!(counts.len() as u64, r * s + 1);
        assert_eq!(all.entry([r, s, n]).or_insert(counts.clone()), counts);
        if s == n && r > 1 {
            assert_eq!(counts.last().unwrap(), &published[&[r, n]]);
        }
    }
    let order_8 = &results[&[8, 8, 8]];
    assert_eq!(order_8[64], 108_776_032_459_082_956_800u128);
    assert_eq!(order_8[63], order_8[64].clone() * 64);

    // The paper's last theorem: cutting a side from l to k keeps each count modulo l − k.
    for (sides, counts) in &results {
        for (axis, k) in (0..3).flat_map(|axis| (0..sides[axis]).map(move |k| (axis, k))) {
            let mut smaller = *sides;
            smaller[axis] = k;
            smaller.sort_unstable();
            let smaller = if k == 0 { &[][..] } else { &all[&smaller] };
            for (m, count) in counts.iter().enumerate().skip(1) {
                let other = smaller.get(m).cloned().unwrap_or_default();
                assert!(
                    count.is_congruent(&other, &(sides[axis] - k).into()),
                    "{sides:?} {k} {m}"
                );
            }
        }
    }
}

fn recompute_results(wanted: impl Fn(u64) -> bool) {
    for (sides, expected) in known_results()
        .into_iter()
        .filter(|([r, s, n], _)| *n == 8 && wanted(r * s))
    {
        for method in [Method::Signed, Method::Rook, Method::Sade] {
            assert_eq!(
                count(sides, method, &Job::new()),
                expected,
                "{sides:?} {method}"
            );
        }
    }
}

#[test]
fn three_methods_give_the_results_up_to_42_cells() {
    recompute_results(|cells| cells <= 42);
}

#[test]
#[ignore = "long tier"]
fn three_methods_give_the_results_up_to_56_cells() {
    recompute_results(|cells| (43..=56).contains(&cells));
}

/// The signed sum gives it in `classes.rs`, where the classes of order 8 need it anyway.
fn recompute_order_8(method: Method) {
    let counts = count([8, 8, 8], method, &Job::new());
    assert_eq!(counts, known_results()[&[8, 8, 8]]);
}

#[test]
#[ignore = "long tier"]
fn sades_method_gives_order_8() {
    recompute_order_8(Method::Sade);
}

#[test]
#[ignore = "long tier"]
fn the_rook_sum_gives_order_8() {
    recompute_order_8(Method::Rook);
}

#[test]
#[ignore = "long tier"]
fn a_7x8_board_with_7_symbols_gives_the_counts_of_a_7x7_board_with_8() {
    let counts = counter([7, 7, 8], Method::Rook)
        .third_side(7)
        .run(&Job::new())
        .unwrap();
    assert_eq!(values(&counts), known_results()[&[7, 7, 8]]);
}

#[test]
#[ignore = "long tier"]
fn the_methods_agree_on_larger_third_sides() {
    for sides in [
        [6, 6, 36],
        [6, 6, u64::MAX],
        [5, 8, 12],
        [6, 7, 9],
        [4, 8, 1000],
    ] {
        let job = Job::new();
        assert_eq!(
            count(sides, Method::Rook, &job),
            count(sides, Method::Sade, &job),
            "{sides:?}"
        );
    }
}

/// The rows of a file in `results`, as the sides, the weight and the count.
fn recorded(name: &str) -> Vec<([u64; 3], u64, Integer)> {
    let row = |line: &str| {
        let fields: Vec<_> = line.split('\t').collect();
        let [r, s, n, m] = [0, 1, 2, 3].map(|i| fields[i].parse().unwrap());
        ([r, s, n], m, fields[4].parse().unwrap())
    };
    let text = read(&format!("results/{name}"));
    text.lines().skip(1).map(row).collect()
}

#[test]
fn the_recorded_full_rectangles_are_the_published_ones() {
    let published = latin_rectangles();
    let rows = recorded("full-rectangles.tsv");
    let shapes = (1..=10).flat_map(|n| (1..=n).map(move |k| [k, n, n]));
    let shapes = shapes.chain([1, 2, 3, 4, 11].map(|k| [k, 11, 11]));
    assert!(rows.iter().map(|row| row.0).eq(shapes));
    for ([k, n, _], m, count) in rows {
        assert_eq!(m, k * n);
        match k {
            1 => assert_eq!(count, Integer::from(Integer::factorial(n as u32))),
            _ => assert_eq!(count, published[&[k, n]], "{k}x{n}"),
        }
    }
}

/// Sade's method gives each of the recorded full rectangles that are wanted.
fn recompute_full_rectangles(is_wanted: impl Fn(u64, u64) -> bool) {
    let directory = tempfile::tempdir().unwrap();
    let job = Job::new().work_dir(&directory);
    for (sides, m, expected) in recorded("full-rectangles.tsv") {
        if is_wanted(sides[0], sides[1]) {
            let counts = counter(sides, Method::Sade).weights(m..=m).run(&job);
            assert_eq!(counts.unwrap().total(), expected, "{sides:?}");
        }
    }
}

#[test]
fn regular_boards_give_the_full_rectangles_up_to_order_9() {
    recompute_full_rectangles(|k, n| n <= 9 || k <= 3);
}

#[test]
#[ignore = "long tier"]
fn regular_boards_give_the_full_rectangles_of_orders_10_and_11() {
    recompute_full_rectangles(|k, n| n > 9 && k < 11);
}

#[test]
fn the_top_weights_of_order_9_are_the_recorded_ones() {
    let expected: Vec<_> = recorded("top-9.tsv").into_iter().map(|row| row.2).collect();
    let counts = counter([9, 9, 9], Method::Auto).weights(79..=81);
    assert_eq!(values(&counts.run(&Job::new()).unwrap()), expected);
    assert_eq!(expected[2], latin_rectangles()[&[9, 9]]);
    assert_eq!(expected[1], expected[2].clone() * 81);
}

/// The table of level 9 has all the boards with two empty cells, which the sieve on rows does without.
#[test]
#[ignore = "long tier"]
fn the_table_of_every_level_gives_the_top_weights_of_order_9() {
    let directory = tempfile::tempdir().unwrap();
    let request = plr::TableBuilder::new(9, 9, 9).empty_cells(2);
    let table = request.run(&Job::new().work_dir(&directory)).unwrap();
    let mut counts = vec![Integer::new(); 3];
    for entry in table.wide_entries(0).map(Result::unwrap) {
        let classes = 1 + u32::from(entry.shared_with_transpose);
        counts[entry.board.weight() as usize - 79] += entry.multiplier * classes;
    }
    assert!(
        recorded("top-9.tsv")
            .into_iter()
            .map(|row| row.2)
            .eq(counts)
    );
}
