//! Fixed counts at the full weight, and the classes that Burnside's lemma makes of them.

use std::collections::{BTreeMap, HashSet};

use plr::{
    ClassCounter, ClassKind, ErrorKind, FixedCounter, Format, Integer, Job, Method, Paratopism,
    Shape,
};

use crate::support::rectangles::{class_representatives, permutations};
use crate::support::{assert_contains, read};

/// The classes of the squares of orders 1 to 11: OEIS A057991, A040082, A003090, A057771, A000528 and,
/// to order 8, A123234.
const PUBLISHED_SQUARES: [(ClassKind, &str); 6] = [
    (
        ClassKind::Isomorphism,
        "1 1 5 35 1411 1130531 12198455835 2697818331680661 15224734061438247321497 \
         2750892211809150446995735533513 19464657391668924966791023043937578299025",
    ),
    (
        ClassKind::Isotopism,
        "1 1 1 2 2 22 564 1676267 115618721533 208904371354363006 12216177315369229261482540",
    ),
    (
        ClassKind::Main,
        "1 1 1 2 2 12 147 283657 19270853541 34817397894749939 2036029552582883134196099",
    ),
    (
        ClassKind::Loops,
        "1 1 1 2 6 109 23746 106228849 9365022303540 20890436195945769617 \
         1478157455158044452849321016",
    ),
    (
        ClassKind::Types,
        "1 1 1 2 2 17 324 842227 57810418543 104452188344901572 6108088657705958932053657",
    ),
    (
        ClassKind::RowsColumns,
        "1 1 1 4 16 1868 2420400 66915816462",
    ),
];

/// The classes of the k×n rectangles for k from 1: OEIS A162544 and A393633.
const PUBLISHED_RECTANGLES: [(ClassKind, u64, &str); 5] = [
    (ClassKind::Isotopism, 7, "1 4 56 1398 6941 3479 564"),
    (
        ClassKind::Isotopism,
        8,
        "1 7 370 93561 4735238 29163047 13302311 1676267",
    ),
    (
        ClassKind::Isotopism,
        9,
        "1 8 2877 8024046 4347501642 333144906226 2473362441238 1040559382759 115618721533",
    ),
    (ClassKind::Main, 7, "1 4 45 808 3712 1895 147"),
    (
        ClassKind::Main,
        8,
        "1 7 259 48295 2379263 14610901 6670346 283657",
    ),
];

fn full_weight(shape: Shape) -> u64 {
    shape.max_weight() as u64
}

fn full_classes(shape: Shape, kind: ClassKind) -> ClassCounter {
    let weight = full_weight(shape);
    (ClassCounter::of_kind(shape, kind).weights(weight..=weight)).method(Method::Burnside)
}

fn full_fixed(map: &Paratopism) -> Integer {
    let weight = full_weight(map.shape());
    let request = FixedCounter::new(map.clone()).weights(weight..=weight);
    request.run(&Job::new()).unwrap().total()
}

/// The rows of `results/full-classes.tsv`, by kind and by the k and n of the shape.
fn recorded_classes() -> BTreeMap<(String, u64, u64), Integer> {
    let row = |line: &str| {
        let fields: Vec<_> = line.split('\t').collect();
        let [rows, order] = [1, 3].map(|field| fields[field].parse().unwrap());
        (
            (fields[0].to_owned(), rows, order),
            fields[5].parse().unwrap(),
        )
    };
    read("results/full-classes.tsv")
        .lines()
        .skip(1)
        .map(row)
        .collect()
}

fn recompute_recorded_classes(orders: std::ops::RangeInclusive<u64>) {
    let mut recorded = recorded_classes();
    recorded.retain(|(_, _, order), _| orders.contains(order));
    assert!(recorded.len() > 30);
    let directory = tempfile::tempdir().unwrap();
    let job = if *orders.end() > 8 {
        Job::new().work_dir(&directory)
    } else {
        Job::new()
    };
    for ((kind, rows, order), expected) in recorded {
        let request = full_classes(Shape::new(rows, order, order), kind.parse().unwrap());
        assert_eq!(
            request.run(&job).unwrap().total(),
            expected,
            "{kind} {rows}x{order}"
        );
    }
}

#[test]
fn the_recorded_classes_come_out_to_order_8() {
    recompute_recorded_classes(1..=8);
}

#[test]
#[ignore = "long tier"]
fn the_recorded_classes_come_out_at_orders_9_and_10() {
    recompute_recorded_classes(9..=10);
}

#[test]
fn the_recorded_classes_are_the_published_ones() {
    let recorded = recorded_classes();
    let check = |kind: ClassKind, rows: u64, order: u64, expected: &str| {
        let count = &recorded[&(kind.to_string(), rows, order)];
        assert_eq!(count.to_string(), expected, "{kind} {rows}x{order}");
    };
    for (kind, terms) in PUBLISHED_SQUARES {
        for (order, term) in (1..).zip(terms.split(' ')) {
            check(kind, order, order, term);
        }
    }
    for (kind, order, terms) in PUBLISHED_RECTANGLES {
        for (rows, term) in (1..).zip(terms.split(' ')) {
            check(kind, rows, order, term);
        }
    }
}

/// The number of points, of fixed points and of commuting permutations, for a type such as `3 2^2 1`.
fn cycle_facts(cycle_type: &str) -> (u32, u32, Integer) {
    let mut facts = (0, 0, Integer::from(1));
    for factor in cycle_type.split(' ') {
        let (length, cycles) = factor.split_once('^').unwrap_or((factor, "1"));
        let [length, cycles]: [u32; 2] = [length, cycles].map(|number| number.parse().unwrap());
        facts.0 += length * cycles;
        facts.1 += if length == 1 { cycles } else { 0 };
        facts.2 *= (1..=cycles)
            .map(|k| Integer::from(k * length))
            .product::<Integer>();
    }
    facts
}

/// Burnside's lemma for each kind, from the terms of the main classes.
#[test]
fn the_recorded_fixed_counts_of_order_11_give_the_published_classes() {
    let recorded = read("results/fixed-squares.tsv");
    let relabellings = Integer::from(Integer::factorial(11));
    let mut sums = [(); 5].map(|()| Integer::new());
    for line in recorded.lines().skip(1) {
        let fields: Vec<_> = line.split('\t').collect();
        let (order, fixed_points, centraliser) = cycle_facts(fields[1]);
        if order != 11 {
            continue;
        }
        let [size, count]: [Integer; 2] = [4, 6].map(|field| fields[field].parse().unwrap());
        let term = size * &count;
        let [isomorphism, isotopism, main, loops, types] = &mut sums;
        *main += &term;
        match fields[0] {
            "()" => {
                *isotopism += &term;
                *types += &term;
            }
            "(1 2 3)" => {}
            _ => *types += term / 3,
        }
        if fields[0] == "()" && fields[1] == fields[2] && fields[2] == fields[3] {
            let conjugates = relabellings.clone() / &centraliser;
            *isomorphism += count.clone() * &conjugates;
            *loops += count * conjugates * fixed_points * fixed_points / centraliser.square();
        }
    }
    let isotopisms = relabellings.clone().square() * &relabellings;
    let orders = [
        relabellings.clone(),
        isotopisms.clone(),
        isotopisms.clone() * 6,
        relabellings,
        isotopisms * 2,
    ];
    for ((sum, order), (kind, terms)) in sums.into_iter().zip(orders).zip(PUBLISHED_SQUARES) {
        let classes: Integer = terms.split(' ').nth(10).unwrap().parse().unwrap();
        assert_eq!(sum, classes * order, "{kind}");
    }
}

/// A request that starts below the full weight goes by the sieves.
fn compare_with_the_sieves(shape: Shape) {
    let weight = full_weight(shape);
    let at_the_full_weight = |first: u64| {
        let request = ClassCounter::of_kind(shape, ClassKind::Main).weights(first..=weight);
        let listing = request.cycle_structures(&Job::new()).unwrap();
        let text = listing.render(Format::Tsv).unwrap();
        let is_full = |line: &&str| line.rsplit('\t').nth(1) == Some(&weight.to_string());
        Vec::from_iter(text.lines().filter(is_full).map(str::to_owned))
    };
    let by_rows = at_the_full_weight(weight);
    assert!(!by_rows.is_empty());
    assert_eq!(by_rows, at_the_full_weight(weight - 1), "{shape}");
}

#[test]
fn every_conjugacy_class_has_the_count_that_the_sieves_give() {
    for rows in 1..=6 {
        for columns in rows..=6 {
            for symbols in columns..=6 {
                compare_with_the_sieves(Shape::new(rows, columns, symbols));
            }
        }
    }
    for sides in [[6, 3, 6], [7, 4, 4], [3, 8, 8], [7, 7, 7]] {
        compare_with_the_sieves(sides.into());
    }
}

#[test]
#[ignore = "long tier"]
fn every_conjugacy_class_of_order_8_has_the_count_that_the_sieves_give() {
    for rows in 4..=8 {
        compare_with_the_sieves(Shape::new(rows, 8, 8));
    }
}

#[test]
fn a_single_map_has_the_count_that_the_sieves_give() {
    for shape in [Shape::square(4), Shape::new(5, 3, 5), Shape::new(3, 3, 4)] {
        for map in class_representatives(shape) {
            let by_sieves = FixedCounter::new(map.clone()).run(&Job::new()).unwrap();
            assert_eq!(
                Some(&full_fixed(&map)),
                by_sieves.get(full_weight(shape)),
                "{map}"
            );
        }
    }
}

#[test]
fn maps_beyond_the_sieves_have_the_published_counts() {
    let cycle = |order: u64| {
        format!(
            "({})",
            Vec::from_iter((1..=order).map(|k| k.to_string())).join(" ")
        )
    };
    let fixed = |order, cycles: [&str; 3], parastrophe| {
        full_fixed(&Paratopism::from_cycles(Shape::square(order), cycles, parastrophe).unwrap())
    };
    // OEIS A035482, A076016 and A006717.
    assert_eq!(fixed(9, [""; 3], "(1 2)"), 444_733_651_353_600u64);
    assert_eq!(fixed(9, [""; 3], "(1 2 3)"), 9_569_532_672u64);
    assert_eq!(fixed(13, [&cycle(13); 3], ""), 1_030_367);
    for order in [12, 64] {
        assert_eq!(fixed(order, ["(1 2)", "", ""], ""), 0);
        assert_eq!(fixed(order, [&cycle(order); 3], ""), 0);
        assert_eq!(fixed(order, ["(1 2)", "", ""], "(1 2 3)"), 0);
    }
}

/// The classes of each weight of a small shape, as the least image of each rectangle.
fn classes_by_images(shape: Shape, kind: ClassKind) -> Vec<usize> {
    let [rows, columns, symbols] = shape.sides().map(|side| permutations(side as u8));
    let symbols = if kind == ClassKind::RowsColumns {
        vec![Vec::from_iter(0..shape.symbols as u8)]
    } else {
        symbols
    };
    let may_transpose = kind == ClassKind::Types && shape.rows == shape.columns;
    let least_image = |entries: &[[u8; 3]]| {
        let mut images = Vec::new();
        for (a, b) in rows
            .iter()
            .flat_map(|a| columns.iter().map(move |b| (a, b)))
        {
            for c in &symbols {
                let moved = entries.iter().map(|entry| entry.map(usize::from));
                let moved = moved.map(|[i, j, k]| [a[i], b[j], c[k]]);
                images.push(Vec::from_iter(moved.clone()));
                if may_transpose {
                    images.push(moved.map(|[i, j, k]| [j, i, k]).collect());
                }
            }
        }
        images.iter_mut().for_each(|image| image.sort_unstable());
        images.into_iter().min().unwrap()
    };
    let [r, s, n] = shape.sides().map(|side| side as u8);
    let all = (0..r).flat_map(|i| (0..s).flat_map(move |j| (0..n).map(move |k| [i, j, k])));
    let mut level = HashSet::from([Vec::new()]);
    let mut counts = Vec::new();
    while !level.is_empty() {
        counts.push(level.len());
        let mut next = HashSet::new();
        for entries in &level {
            let clash =
                |a: &[u8; 3], b: &[u8; 3]| (0..3).filter(|&axis| a[axis] == b[axis]).count() > 1;
            for entry in all
                .clone()
                .filter(|new| entries.iter().all(|old| !clash(old, new)))
            {
                next.insert(least_image(&[&entries[..], &[entry]].concat()));
            }
        }
        level = next;
    }
    counts
}

#[test]
fn types_and_classes_under_rows_and_columns_are_right_at_every_weight() {
    for sides in [
        [3, 3, 3],
        [2, 2, 5],
        [2, 3, 3],
        [3, 3, 2],
        [1, 2, 4],
        [4, 2, 3],
    ] {
        for kind in [ClassKind::Types, ClassKind::RowsColumns] {
            let expected = classes_by_images(sides.into(), kind);
            for last in [1, 2, expected.len() - 1] {
                let request = ClassCounter::of_kind(sides.into(), kind).weights(0..=last as u64);
                let counts = request.run(&Job::new()).unwrap();
                assert_eq!(counts.values(), &expected[..=last], "{kind} {sides:?}");
            }
        }
    }
}

#[test]
fn loops_are_full_squares_and_their_terms_add_up() {
    let loops = |shape| ClassCounter::of_kind(shape, ClassKind::Loops);
    let job = Job::new();
    let counts = loops(Shape::square(6)).run(&job).unwrap();
    assert_eq!((counts.weights(), counts.total()), (36..=36, 109.into()));

    let terms = loops(Shape::square(6))
        .occurring_cycle_structures(&job)
        .unwrap();
    let term = |line: &str| {
        let fields: Vec<_> = line.split('\t').collect();
        let [size, count]: [u64; 2] = [4, 6].map(|field| fields[field].parse().unwrap());
        assert_ne!(count, 0);
        size * count
    };
    let text = terms.render(Format::Tsv).unwrap();
    assert_eq!(text.lines().skip(1).map(term).sum::<u64>(), 109 * 120);

    for (request, cause) in [
        (loops(Shape::new(3, 4, 4)), "equal"),
        (loops(Shape::square(4)).weights(0..=15), "ask for weight 16"),
        (
            loops(Shape::square(4)).method(Method::Constructive),
            "choose from auto, burnside",
        ),
    ] {
        let error = request.run(&job).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::InvalidInput);
        assert_contains(error, cause);
    }
}
