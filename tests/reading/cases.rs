//! Files that were once refused or misread. Their groups were found with Traces.

use plr::{Job, ReadOptions, Reading};

use crate::readings;
use crate::support::in_repository;

fn fixture(name: &str) -> Vec<Reading> {
    let bytes = std::fs::read(in_repository(&format!("tests/fixtures/reading/{name}"))).unwrap();
    readings(bytes, &ReadOptions::new()).unwrap_or_else(|error| panic!("{name}: {error}"))
}

#[test]
fn each_gives_its_shape_weight_and_group() {
    for (name, sides, weight, autotopisms) in [
        ("cayley-headings.txt", [3; 3], 9, Some(18)),
        ("json-entries.json", [4; 3], 2, None),
        ("julia-bytes.txt", [2; 3], 4, None),
        ("labels-as-cells.csv", [4; 3], 5, Some(2)),
        ("labels-as-cells.tex", [3; 3], 2, None),
        ("letter-gap.txt", [4; 3], 16, Some(32)),
        ("long-columns.csv", [2, 4, 4], 8, None),
        ("long-extra.csv", [3; 3], 9, Some(18)),
        ("mace4.txt", [4; 3], 16, Some(32)),
        ("mixed-case.tsv", [3; 3], 9, None),
        ("named-symbols.txt", [3; 3], 9, Some(18)),
        ("order-then-triples.txt", [4; 3], 4, Some(24)),
        ("printout.txt", [3; 3], 9, Some(18)),
        ("quoted-triples.csv", [2; 3], 3, None),
        ("r-wrapped.txt", [16; 3], 256, Some(2048)),
        #[cfg(feature = "workbooks")]
        ("sheet.xlsx", [4; 3], 11, None),
        ("table-headings.csv", [3; 3], 9, Some(18)),
    ] {
        let [Reading { rectangle, .. }] = &fixture(name)[..] else {
            panic!("{name} should hold one rectangle");
        };
        assert_eq!(rectangle.shape().sides(), sides, "{name}");
        assert_eq!(rectangle.weight(), weight, "{name}");
        if let Some(order) = autotopisms {
            assert_eq!(rectangle.inspect().autotopisms.order, order, "{name}");
        }
    }
}

#[test]
fn labels_do_not_change_the_number_of_completions() {
    let square = &fixture("labels-as-cells.tex")[0].rectangle;
    assert_eq!(square.count_completions(&Job::new()).unwrap(), 1);
}

#[test]
fn matrices_side_by_side_come_apart() {
    let squares = fixture("side-by-side.txt");
    let texts: Vec<_> = squares
        .iter()
        .map(|square| square.rectangle.to_string())
        .collect();
    assert_eq!(texts, ["3x3x3:123/231/312", "3x3x3:123/312/231"]);
}
