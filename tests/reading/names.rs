//! Symbols that are names.

use plr::{Comparison, Equivalence, Format, Job, ReadOptions, Rectangle, Shape};

use crate::support::assert_contains;
use crate::{assert_noted, assert_sure, only, read, read_with, refusal};

const CYCLIC: &str = "3x3x3:123/231/312";

#[test]
fn any_word_is_a_symbol() {
    for [a, b, c] in [
        ["T1", "T2", "T3"],
        ["x1", "x2", "x3"],
        ["Kalk", "Gips", "Mergel"],
        ["red", "tan", "sky"],
        ["I", "-I", "J"],
        ["(1,2)", "(2,1)", "(2,2)"],
        ["(0,0,1)", "(0,1,0)", "(1,0,0)"],
        ["e", "g", "g^2"],
        ["1", "a", "b"],
        ["a", "a'", "a''"],
        ["0.5", "1.5", "2.5"],
        ["♠", "♥", "♦"],
        ["\"New York\"", "\"Rome, Italy\"", "Köln"],
    ] {
        for gap in [" ", ",", ";", "\t", " | "] {
            let rows = [[a, b, c], [b, c, a], [c, a, b]].map(|row| row.join(gap));
            let text = format!("A square of names\n{}\n", rows.join("\n"));
            let reading = only(&text, &ReadOptions::new());
            assert_eq!(reading.rectangle.to_string(), CYCLIC, "{text}");
            assert_eq!(
                reading.names()[2],
                [a, b, c].map(|name| name.trim_matches('"'))
            );
            assert_eq!(
                read(reading.spell(&reading.rectangle).unwrap()),
                CYCLIC,
                "{text}"
            );
        }
    }
}

#[test]
fn names_are_numbered_as_a_user_would() {
    let options = ReadOptions::new();
    assert_sure("T3 . .\n. T1 .\n. . .", &options, "3x3x3:3../.1./...");
    assert_sure("rye,,hay\n,,\n,oats,", &options, "3x3x3:3.1/.../.2.");
    assert_sure("Kalk,,\n,Gips,\n,,Kalk", &options, "3x3x3:2../.1./..2");
    assert_sure(
        "e a b ab\na e ab b\nb ab e a\nab b a e",
        &options,
        "4x4x4:1234/2143/3412/4321",
    );
    // Letters that fit the shape keep their places in the alphabet.
    assert_sure("c . .\n. . .\n. . a", &options, "3x3x3:3../.../..1");
    assert_noted("T1 T2\nT3 T1", "2x2x3:12/31", "`shape`");
}

#[test]
fn the_shape_settles_whether_symbols_are_counted() {
    let shape = |symbols| ReadOptions::new().shape(Shape::new(3, 3, symbols));
    for (text, greatest, counted) in [
        ("e a b\na b e\nb e a", 5, "3x3x5:512/125/251"),
        ("1 2 4\n2 4 1\n4 1 2", 4, "3x3x4:124/241/412"),
    ] {
        assert_noted(text, CYCLIC, "`shape`");
        assert_sure(text, &shape(3), CYCLIC);
        assert_sure(text, &shape(greatest), counted);
    }
    let sparse = "7 . .\n. 1 .\n. . .";
    assert_noted(sparse, "3x3x7:7../.1./...", "`shape`");
    assert_eq!(read_with(sparse, &shape(3)), "3x3x3:2../.1./...");
    assert_eq!(read("101 102 303\n102 303 101\n303 101 102"), CYCLIC);
}

#[test]
fn letter_case_makes_no_new_symbol_unless_it_must() {
    assert_noted("a b c\nB C A\nC A B", CYCLIC, "`shape`");
    assert_noted(
        "hay oats rye\nOats RYE Hay\nrye hay oats",
        CYCLIC,
        "`shape`",
    );
    let wide = ReadOptions::new().shape(Shape::new(1, 2, 27));
    assert_sure("a A", &wide, "1x2x27:1,27");
    assert_eq!(read("e a A\na A e\nA e a"), CYCLIC);
}

#[test]
fn a_marker_may_be_a_name() {
    let text = "None Kalk Gips\nKalk Gips None\nGips None Kalk";
    assert_noted(text, "3x3x3:.21/21./1.2", "`empty = .`");
    assert_sure(text, &ReadOptions::new().empty("."), CYCLIC);
    assert_noted("1 2 gap\n2 gap 1\ngap 1 2", CYCLIC, "`empty`");
    assert_contains(refusal("T1 T2 T3\nT2 T3 T1\nT3 T1 T1"), "symbol T1");
}

#[test]
fn results_are_spelt_as_the_text_spelt_its_symbols() {
    let options = ReadOptions::new();
    for (text, completed) in [
        ("0 .\n. .", "0 1\n1 0"),
        ("B .\n. .", "B A\nA B"),
        ("hay .\n. .", "hay  ?1\n ?1 hay"),
        ("* | e x\ne | e .\nx | . .", "e x\nx e"),
        ("T2 T1 .\n. . T1", "shape 2x3x3\nT2 T1 T3\nT3 T2 T1"),
    ] {
        let reading = only(text, &options);
        let full = reading.rectangle.complete(&Job::new()).unwrap().unwrap();
        assert_eq!(reading.spell(&full).unwrap(), completed);
    }
    let other: Rectangle = CYCLIC.parse().unwrap();
    assert_contains(only("ab\nba", &options).spell(&other).unwrap_err(), "shape");

    let signs = only("* 1 -1\n1 1 -1\n-1 -1 1", &options);
    let parities = only(
        "+,odd,\"e\"\"n\"\nodd,\"e\"\"n\",odd\n\"e\"\"n\",odd,\"e\"\"n\"",
        &options,
    );
    let comparison = Comparison::new(Equivalence::Isomorphism);
    let found = comparison.run(&signs.rectangle, &parities.rectangle, &Job::new());
    let map = found.unwrap().unwrap().map;
    let spell = |format| signs.spell_map(&map, &parities, format).unwrap();
    assert_contains(
        spell(Format::Table),
        "symbols 1->\"e\"\"n\" -1->odd parastrophe ()",
    );
    let json: serde_json::Value = serde_json::from_str(&spell(Format::Json)).unwrap();
    assert_eq!(json["rows"], serde_json::json!({"1": "e\"n", "-1": "odd"}));
}

#[test]
fn names_stay_text_in_a_report() {
    let reading = only("=A1,\"b\"\"\\\"\n\"b\"\"\\\",=A1", &ReadOptions::new());
    assert_contains(reading.report(Format::Csv, true).unwrap(), ",'=A1,");
    let json = reading.report(Format::Json, true).unwrap();
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(json["names"], serde_json::json!(["=A1", "b\"\\"]));
    assert_eq!(
        read(reading.report(Format::Table, true).unwrap()),
        "2x2x2:12/21"
    );
}
