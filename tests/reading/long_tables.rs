//! Tables with an entry on each line.

use plr::{ReadOptions, Reader};

use crate::support::assert_contains;
use crate::{assert_noted, assert_sure, read, readings, refusal};

const RECTANGLE: &str = "2x3x3:123/231";

/// That rectangle, as each program or person lists it.
pub(crate) const SPELLINGS: &[&str] = &[
    "Variety;Yield;Column;Row\nA;1,5;1;1\nB;2,5;2;1\nC;0,5;3;1\nB;3;1;2\nC;7,1;2;2\nA;2,2;3;2",
    "Trial 7, sown in May\n\nrow\tcol\toperator\tdiff\n1\t1\ta\t3.5\n1\t2\tb\t-1\n1\t3\tc\t4\n\n2\t1\tb\t8.9\n2\t2\tc\t4\n2\t3\ta\t0\nThat is all",
    "  plots row col trt\n1   101   1   1  T1\n2   102   1   2  T2\n3   103   1   3  T3\n4   201   2   1  T2\n5   202   2   2  T3\n6   203   2   3  T1",
    ",row_id,col_id,value,note\n0,0,0,0,\"wet, late\"\n1,0,1,1,\n2,0,2,2,\n3,1,0,1,see 3/4\n4,1,1,2,\n5,1,2,0,",
    "| row | col | trt |\n|---|---|---|\n| R1 | C1 | 1 |\n| R1 | C2 | 2 |\n| R1 | C3 | 3 |\n| R2 | C1 | 2 |\n| R2 | C2 | 3 |\n| R2 | C3 | 1 |",
    "i j k\n1 1 1\n1 2 2\n1 3 3\n2 1 2\n2 2 3\n2 3 1",
    "row,col,value,trt\n1,1,31,0\n1,2,35,1\n1,3,30,2\n2,1,33,1\n2,2,38,2\n2,3,39,0",
    "\"(1,1,1)\",\"(1,2,2)\",\"(1,3,3)\"\n\"(2,1,2)\",\"(2,2,3)\",\"(2,3,1)\"",
    "[\"(1,1,1)\", \"(1,2,2)\", \"(1,3,3)\", \"(2,1,2)\", \"(2,2,3)\", \"(2,3,1)\"]",
    "[{\"r\":1,\"c\":1,\"s\":1}, {\"s\":2,\"c\":2,\"r\":1}, {\"r\":1,\"c\":3,\"s\":3},\n {\"r\":2,\"c\":1,\"s\":2}, {\"r\":2,\"c\":2,\"s\":3}, {\"r\":2,\"c\":3,\"s\":1}]",
    "{\"row\": [1,1,1,2,2,2], \"col\": [1,2,3,1,2,3], \"trt\": [\"a\",\"b\",\"c\",\"b\",\"c\",\"a\"]}",
    "{\"columns\":[\"trt\",\"row\",\"col\"],\"data\":[[1,1,1],[2,1,2],[3,1,3],[2,2,1],[3,2,2],[1,2,3]]}",
];

#[test]
fn headings_choose_the_fields() {
    for text in SPELLINGS {
        assert_sure(text, &ReadOptions::new(), RECTANGLE);
        assert_eq!(
            read(format!("{text}\n\n{text}")),
            format!("{RECTANGLE} {RECTANGLE}"),
            "{text}"
        );
    }
}

#[test]
fn an_order_gives_the_square_that_holds_the_entries() {
    for text in [
        "4\n0 0 2\n1 3 0",
        "4\n(1,1,3)\n(2,4,1)",
        "4 2\n0 0 2\n1 3 0",
        "order 4\nrow col symbol\n1 1 3\n2 4 1",
        "{\"clues\": [{\"row\":0,\"col\":0,\"value\":2}, {\"row\":1,\"col\":3,\"value\":0}], \"n\": 4}",
        "{\"row\":0,\"col\":0,\"value\":2}\n{\"row\":1,\"col\":3,\"value\":0}\n",
        "row,col,value\n1,1,3\n2,4,1\n4,4,NA",
    ] {
        assert_sure(text, &ReadOptions::new(), "4x4x4:3.../...1/..../....");
    }
    assert_eq!(read("3\n0 0 0\n1 1 1\n2 2 2"), "3x3x3:1../.2./..3");
    assert_eq!(read("3\n0 1 2\n1 2 0\n2 0 1"), "3x3x3:123/231/312");
    assert_eq!(read("{\"n\": 2, \"clues\": []}"), "2x2x2:../..");
}

#[test]
fn the_fields_settle_doubt() {
    let fields = |fields| ReadOptions::new().fields(fields);
    let two = "row,col,latin,greek\n1,1,a,b\n1,2,b,a\n2,1,b,a\n2,2,a,b";
    assert_contains(refusal(two), "`fields = ");
    assert_sure(two, &fields(["row", "col", "Greek"]), "2x2x2:21/12");
    assert_sure(two, &fields(["1", "2", "3"]), "2x2x2:12/21");
    assert_noted(&two.replace("latin", "trt"), "2x2x2:12/21", "`fields = ");
    let error = readings(two, &fields(["row", "col", "hebrew"])).unwrap_err();
    assert_contains(error, "there is no field \"hebrew\"");

    let points = "x,y,value\n1,2,1\n2,2,2";
    assert_noted(points, "2x2x2:.1/.2", "`fields = ");
    assert_sure(points, &fields(["y", "x", "value"]), "2x2x2:../12");
    assert_sure("9.5 b 1 1\n7.5 a 1 2", &fields(["3", "4", "2"]), "1x2x2:21");
    assert!(Reader::new(&b""[..], "file", &fields(["1", "1", "2"])).is_err());
}

#[test]
fn letters_above_a_square_are_not_fields() {
    assert_eq!(read("x,y,z\n1,2,3\n2,3,1\n3,1,2"), "3x3x3:123/231/312");
    assert_eq!(read("x y z\ny z x\nz x y"), "3x3x3:123/231/312");
}

#[test]
fn a_broken_entry_is_not_passed_over() {
    assert_contains(
        refusal("row,col,trt\n1,1,a\n1,,b\n2,1,b"),
        "file:3: this is not an entry",
    );
    assert_contains(
        refusal("row,col,trt\n1,1,a\n1,two,b"),
        "file:3: this is not an entry",
    );
    assert_contains(
        refusal("row,col,trt\n1,1,a\n1,2,a"),
        "file:3: this is not Latin",
    );
}
