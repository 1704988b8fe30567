//! Signed sums, and the polynomials of a board.

use crate::support;

use plr::{BoardFormula, ErrorKind, Format, Formula, Integer, Job, Kernel, Method, Shape, Shard};
use support::{
    assert_contains, count, counter, file_names, known_counts, known_results, read, values,
};

fn factorial(k: u64) -> Integer {
    Integer::factorial(k as u32).into()
}

#[test]
fn the_signed_sum_gives_the_known_counts_along_every_axis() {
    let job = Job::new().threads(1).memory(1 << 30);
    for (sides, expected) in known_counts()
        .into_iter()
        .filter(|(sides, _)| sides[0] * sides[1] <= 36)
    {
        for third_side in sides
            .into_iter()
            .filter(|side| sides.iter().product::<u64>() / side <= 36)
        {
            let counts = counter(sides, Method::Signed)
                .third_side(third_side)
                .run(&job);
            assert_eq!(
                values(&counts.unwrap()),
                expected,
                "{sides:?} along {third_side}"
            );
        }
    }
}

#[test]
fn the_step_for_seven_to_nine_columns_is_right_on_every_back_end() {
    let known = known_results();
    for kernel in Kernel::available() {
        let job = Job::new().kernel(kernel);
        for sides in [[5, 7, 8], [5, 8, 8]] {
            assert_eq!(count(sides, Method::Signed, &job), known[&sides]);
        }
        for sides in [[4, 9, 9], [4, 9, 14], [4, 7, 7]] {
            assert_eq!(
                count(sides, Method::Signed, &job),
                count(sides, Method::Rook, &job)
            );
        }
    }
}

#[test]
fn thin_boards_agree_with_the_rook_sum() {
    let job = Job::new();
    for sides in [
        [1, 64, 70],
        [2, 25, 25],
        [3, 13, 14],
        [3, 9, 200],
        [2, 5, u64::MAX],
        [4, 5, 1 << 40],
    ] {
        assert_eq!(
            count(sides, Method::Signed, &job),
            count(sides, Method::Rook, &job),
            "{sides:?}"
        );
    }
}

#[test]
fn boards_past_64_cells_agree_with_f_m_and_with_another_third_side() {
    let job = Job::new();
    let f9 = Formula::new(9).run(&job).unwrap();
    for sides in [
        [1, 100, 100],
        [2, 40, 40],
        [2, 64, 1000],
        [3, 30, 30],
        [4, 17, 18],
    ] {
        let counts = count(sides, Method::Auto, &job);
        assert_eq!(counts.len() as u64, sides[0] * sides[1] + 1);
        assert_eq!(
            &counts[9] * factorial(9),
            f9.evaluate(&sides.map(Integer::from)).unwrap()
        );
    }
    for sides in [[2, 40, 43], [3, 22, 25]] {
        let turned = counter(sides, Method::Signed)
            .third_side(sides[1])
            .run(&job);
        assert_eq!(values(&turned.unwrap()), count(sides, Method::Signed, &job));
    }
    let huge = [1, 1_000_000_000, 2_000_000_000];
    let counts = counter(huge, Method::Auto)
        .weights(30..=30)
        .run(&job)
        .unwrap();
    let choose = |side: u64| Integer::from(side).binomial(30);
    assert_eq!(
        counts.total(),
        choose(huge[1]) * choose(huge[2]) * factorial(30)
    );
}

/// R(k,n), from the full rectangles by this method.
fn reduced(rows: u64, order: u64, method: Method) -> Integer {
    let full = counter([rows, order, order], method).weights(rows * order..=rows * order);
    let all = full.run(&Job::new()).unwrap().total();
    let (reduced, rest) =
        (all * factorial(order - rows)).div_rem(factorial(order) * factorial(order - 1));
    assert_eq!(rest, 0);
    reduced
}

/// Checks the published R(k,n) that the formula puts within these seconds on the portable back end,
/// which are the same on every machine. Returns how many those are.
fn check_published(seconds: std::ops::Range<f64>) -> usize {
    let portable = plr::Kernel::new(plr::Backend::Portable).unwrap();
    let yardstick = Job::new().threads(1).kernel(portable);
    let mut checked = 0;
    for line in read("tests/data/reduced.tsv").lines().skip(1) {
        let fields: Vec<_> = line.split('\t').collect();
        let [rows, order] = [0, 1].map(|i| fields[i].parse::<u64>().unwrap());
        let full =
            counter([rows, order, order], Method::Signed).weights(rows * order..=rows * order);
        let cost = full.estimate_beyond_limits(Shard::new(0, 1).unwrap(), &yardstick);
        if seconds.contains(&cost.unwrap().time.as_secs_f64()) {
            assert_eq!(
                reduced(rows, order, Method::Signed).to_string(),
                fields[2],
                "{line}"
            );
            checked += 1;
        }
    }
    checked
}

#[test]
fn full_rectangles_are_the_published_ones() {
    assert!(check_published(0.0..3.0) >= 60);
}

#[test]
#[ignore = "long tier"]
fn full_rectangles_that_take_up_to_a_minute_are_the_published_ones() {
    assert!(check_published(3.0..360.0) >= 5);
}

fn check_squares_on_every_back_end(orders: std::ops::RangeInclusive<u64>) {
    let published = read("tests/data/reduced.tsv");
    for order in orders {
        let squares = counter([order; 3], Method::Signed).weights(order * order..=u64::MAX);
        for kernel in Kernel::available() {
            let all = squares.run(&Job::new().kernel(kernel)).unwrap().total();
            let reduced = all / (factorial(order) * factorial(order - 1));
            assert_contains(&published, &format!("\n{order}\t{order}\t{reduced}\n"));
        }
    }
}

#[test]
fn the_squares_to_order_9_are_the_published_ones_on_every_back_end() {
    check_squares_on_every_back_end(5..=9);
}

#[test]
#[ignore = "long tier"]
fn the_squares_of_order_10_are_the_published_ones_on_every_back_end() {
    check_squares_on_every_back_end(10..=10);
}

/// A change in the matrices, their order or their slices shows here, and so does one of a back end.
#[test]
fn a_small_shard_of_a_long_sum_is_the_recorded_file() {
    for (order, first_weight, index, shards, fixture) in [
        (8, 0, 7001, 20_000, "once"),
        (11, 121, 22_000, 48_160, "order-11"),
        (12, 144, 20_000_003, 40_000_000, "order-12"),
    ] {
        let squares = counter([order; 3], Method::Auto).weights(first_weight..=order * order);
        let recorded = read(&format!("tests/fixtures/v2/shards/signed-{fixture}.plrs"));
        // The slowest back end is left out where there is another.
        let kernels: Vec<_> = Kernel::available().collect();
        for &kernel in kernels.iter().rev().take(2) {
            let directory = tempfile::tempdir().unwrap();
            let job = Job::new().kernel(kernel).work_dir(&directory);
            let file = squares.run_shard(Shard::new(index, shards).unwrap(), &job);
            assert_eq!(std::fs::read_to_string(file.unwrap()).unwrap(), recorded);
        }
    }
}

#[test]
fn a_signed_sum_of_version_1_1_is_gone_on_with_in_its_directory() {
    let directory = tempfile::tempdir().unwrap();
    let old = "signed-7x11-n11-m77-77-shard1of400.plrs";
    let fixture = support::in_repository("tests/fixtures/v2").join(old);
    let request = counter([7, 11, 11], Method::Auto).weights(77..=77);
    let run = |directory: &std::path::Path, index| {
        let job = Job::new().work_dir(directory);
        request
            .run_shard(Shard::new(index, 400).unwrap(), &job)
            .unwrap()
    };
    let fresh = tempfile::tempdir().unwrap();
    assert_contains(run(fresh.path(), 1).to_string_lossy(), "signed-least-row-");

    let renamed = directory.path().join(old.replace("1of", "0of"));
    std::fs::copy(&fixture, renamed).unwrap();
    let again = std::fs::read(run(directory.path(), 1)).unwrap();
    assert_eq!(again, std::fs::read(fixture).unwrap());
}

#[test]
fn long_rectangles_of_three_rows_follow_their_formula() {
    // From OEIS A001623. The two orders lie on either side of the vector version's reach.
    for order in [50u64, 100] {
        let mut sum = Integer::new();
        for i in 0..=order {
            for j in 0..=order - i {
                let rest = order - i - j;
                let term = (factorial(i) * factorial(order) / factorial(rest)) << rest as u32;
                let term = term * Integer::from(3 * i + j + 2).binomial(j as u32);
                sum += if j % 2 == 0 { term } else { -term };
            }
        }
        let expected = sum * order * factorial(order - 3) / factorial(order);
        assert_eq!(reduced(3, order, Method::Auto), expected);
    }
}

#[test]
fn the_two_signed_sums_agree_at_full_weight() {
    for [rows, order] in [[4, 19], [5, 11]] {
        let all = count([rows, order, order], Method::Signed, &Job::new());
        let full = counter([rows, order, order], Method::Signed).weights(rows * order..=u64::MAX);
        assert_eq!(full.run(&Job::new()).unwrap().total(), all[all.len() - 1]);
    }
}

#[test]
fn a_shard_with_one_wrong_residue_is_not_believed() {
    for weights in [0..=20, 20..=20] {
        let directory = tempfile::tempdir().unwrap();
        let request = counter([4, 5, 5], Method::Signed).weights(weights);
        let job = Job::new().work_dir(&directory);
        let file = request.run_shard(Shard::new(0, 1).unwrap(), &job).unwrap();
        let mut state = support::saved_state(&file).unwrap();
        let totals = format!("{} 1:1", state["sums"][0]["totals"].as_str().unwrap());
        state["sums"][0]["totals"] = totals.into();
        support::write_state(&file, &state);
        assert_eq!(
            plr::merge_shards(&[file]).unwrap_err().kind(),
            ErrorKind::Internal
        );
    }
}

#[test]
fn auto_goes_on_with_a_rook_sum_that_has_been_begun() {
    let directory = tempfile::tempdir().unwrap();
    let job = Job::new().work_dir(&directory);
    let shard = |index, method| {
        counter([4, 12, 12], method)
            .weights(0..=30)
            .estimate_shard(Shard::new(index, 2).unwrap(), &job)
    };
    assert_eq!(shard(1, Method::Auto).unwrap().method, Method::Signed);
    let begun = counter([4, 12, 12], Method::Rook).weights(0..=30);
    begun.run_shard(Shard::new(0, 50).unwrap(), &job).unwrap();
    assert_eq!(shard(1, Method::Auto).unwrap().method, Method::Rook);
    assert_eq!(file_names(&directory).len(), 1);
}

#[test]
fn the_polynomials_of_a_board_give_its_counts_for_any_number_of_symbols() {
    let job = Job::new();
    for (sides, top) in [
        ([0, 3], 0),
        ([1, 1], 1),
        ([4, 3], 12),
        ([4, 5], 20),
        ([5, 6], 9),
        ([2, 33], 66),
        ([50, 70], 6),
    ] {
        let polynomials = BoardFormula::new(sides[0], sides[1])
            .weights(0..=top)
            .run(&job)
            .unwrap();
        assert_eq!(polynomials.weights(), 0..=top);
        for symbols in [0, 2, 5, 70, 1 << 33] {
            let shape = Shape::new(sides[0], sides[1], symbols);
            let counts = plr::Counter::new(shape).weights(0..=top).run(&job).unwrap();
            for m in 0..=top {
                let terms = (0..).zip(polynomials.coefficients(m).unwrap());
                let value: Integer = terms
                    .map(|(k, c)| Integer::from(symbols).binomial(k) * c)
                    .sum();
                assert_eq!(
                    value,
                    counts.get(m).cloned().unwrap_or_default(),
                    "{shape} at {m}"
                );
            }
        }
    }
}

#[test]
fn the_polynomials_of_a_board_are_written_in_each_format() {
    let polynomials = |weights| {
        BoardFormula::new(2, 2)
            .weights(weights)
            .run(&Job::new())
            .unwrap()
    };
    let top = polynomials(4..=9);
    assert_eq!(
        top.render(Format::Csv).unwrap(),
        "r,s,m,k,coefficient\n2,2,4,2,2\n2,2,4,3,12\n2,2,4,4,24\n"
    );
    // The chromatic polynomial of the 4-cycle.
    assert_eq!(
        top.render(Format::Expanded).unwrap(),
        "n^4-4*n^3+6*n^2-3*n\n"
    );
    assert_contains(
        top.render(Format::Latex).unwrap(),
        "(2,2,n;4) = 24{n \\choose 4}\n+12{n",
    );
    assert_eq!(
        polynomials(u64::MAX..=u64::MAX)
            .render(Format::Expanded)
            .unwrap(),
        "0\n"
    );
    let refusal = BoardFormula::new(10, 10).run(&Job::new()).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Limit);
}

#[test]
fn the_recorded_polynomials_are_those_of_their_boards() {
    for [rows, columns] in [[1, 6], [3, 3], [4, 6], [5, 5]] {
        let polynomials = BoardFormula::new(rows, columns).run(&Job::new()).unwrap();
        assert_eq!(
            polynomials.render(Format::Tsv).unwrap(),
            read(&format!("results/board-{rows}x{columns}.tsv"))
        );
    }
}

#[test]
fn the_recorded_long_rectangles_obey_the_congruence_of_stones_and_wanless() {
    let text = read("results/long-rectangles.tsv");
    assert_eq!(text.lines().count(), 9);
    for line in text.lines().skip(1) {
        let fields: Vec<_> = line.split('\t').collect();
        let [rows, order] = [0, 1].map(|i| fields[i].parse::<u64>().unwrap());
        let all: Integer = fields[4].parse().unwrap();
        let orderings = factorial(order) * factorial(order - 1);
        let (reduced, rest) = (all * factorial(order - rows)).div_rem(orderings);
        let base: Integer = factorial(rows - 1) * if rows.is_multiple_of(2) { -1 } else { 1 };
        let expected = base.pow_mod(&(order - 1).into(), &order.into()).unwrap();
        assert!(
            rest == 0 && reduced.is_congruent(&expected, &order.into()),
            "{line}"
        );
        if rows == 7 && order <= 14 {
            assert_contains(
                read("tests/data/reduced.tsv"),
                &format!("7\t{order}\t{reduced}\n"),
            );
        }
    }
}

fn recompute_results_with_9_symbols(cells: std::ops::RangeInclusive<u64>) {
    for (sides, expected) in known_results() {
        if sides[2] == 9 && cells.contains(&(sides[0] * sides[1])) {
            assert_eq!(
                count(sides, Method::Rook, &Job::new()),
                expected,
                "{sides:?}"
            );
        }
    }
}

#[test]
fn the_rook_sum_gives_the_results_with_9_symbols() {
    recompute_results_with_9_symbols(1..=42);
}

#[test]
#[ignore = "long tier"]
fn the_rook_sum_gives_the_results_with_9_symbols_on_larger_boards() {
    recompute_results_with_9_symbols(43..=56);
}
