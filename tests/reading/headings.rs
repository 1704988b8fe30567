//! Tables with labels on their rows, their columns or both.

use plr::{Equivalence, ReadOptions, Shape};

use crate::support::assert_contains;
use crate::{assert_noted, assert_sure, only, read, read_with, readings, refusal};

const SQUARE: &str = "3x3x3:23./12./3.2";

/// That square, as each program or person labels it.
pub(crate) const SPELLINGS: &[&str] = &[
    ",0,1,2\n0,2.0,3.0,\n1,1.0,2.0,\n2,3.0,,2.0",
    "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",2,3,NA\n\"2\",1,2,NA\n\"3\",3,NA,2",
    "\"V1\" \"V2\" \"V3\"\n\"1\" 2 3 NA\n\"2\" 1 2 NA\n\"3\" 3 NA 2",
    "V1;V2;V3\n2;3;\n1;2;\n3;;2",
    "     0    1    2\n0  2.0  3.0  NaN\n1  1.0  2.0  NaN\n2  3.0  NaN  2.0\n\n[3 rows x 3 columns]",
    "col  1  2  3\nrow\n1    B  C  -\n2    A  B  -\n3    C  -  B",
    "   col\nrow  1  2  3\n  1  2  3 NA\n  2  1  2 NA\n  3  3 NA  2",
    "# A tibble: 3 × 3\n     V1    V2    V3\n  <int> <int> <int>\n1     2     3    NA\n2     1     2    NA\n3     3    NA     2",
    "3×3 DataFrame\n Row │ x1     x2       x3\n     │ Int64  Int64?   Int64?\n─────┼───────\n   1 │ 2 3 missing\n   2 │ 1 2 missing\n   3 │ 3 missing 2",
    "| | Col 1 | Col 2 | Col 3 |\n|:--|--:|--:|--:|\n| **Row 1** | 2 | 3 | |\n| **Row 2** | 1 | 2 | |\n| **Row 3** | 3 | | 2 |",
    ",A,B,C\nR&D; old,rye,wheat,\nnew,oats,rye,\nnone yet,wheat,,rye",
    "Row 1: 2 3 .\nRow 2: 1 2 .\nRow 3: 3 . 2",
    "north\t2\t3\t\nmiddle\t1\t2\t\nsouth\t3\t\t2",
    "cow,Mon,Tue,Wed\nBess,oats,rye,\nDaisy,hay,oats,\nMolly,rye,,oats",
    "Trial of 1935,,,,\n,,,,\n,,I,II,III\n,1,2,3,\n,,,,\n,2,1,2,\n,3,3,,2",
    "r\\c | 1 2 3\n----+------\n  1 | 2 3 .\n  2 | 1 2 .\n  3 | 3 . 2",
    "\\begin{tabular}{lrrr}\n\\toprule\n & \\multicolumn{3}{c}{Column} \\\\\n & A & B & C \\\\\n\\midrule\nx & 2 & 3 & \\\\\ny & 1 & 2 & \\\\\nz & 3 & & 2 \\\\\n\\bottomrule\n\\end{tabular}",
    "[{\"V1\": 2, \"V2\": 3}, {\"V1\": 1, \"V2\": 2}, {\"V1\": 3, \"V3\": 2}]",
];

#[test]
fn labels_are_taken_off() {
    for text in SPELLINGS {
        let options = ReadOptions::new();
        assert_sure(text, &options, SQUARE);
        assert_sure(text, &options.clone().shape(Shape::square(3)), SQUARE);
        assert_eq!(
            read(format!("{text}\n\n{text}")),
            format!("{SQUARE} {SQUARE}"),
            "{text}"
        );
        if !text.starts_with('[') {
            assert_sure(text, &options.headings(true), SQUARE);
        }
    }
}

#[test]
fn a_cayley_table_is_numbered_in_the_order_of_its_headings() {
    let options = ReadOptions::new();
    for text in [
        "* | e b a\n--+------\ne | e b a\nb | b a e\na | a e b",
        // The rows come in another order than the columns.
        "+ | 0 2 1\n--+------\n1 | 1 0 2\n0 | 0 2 1\n2 | 2 1 0",
        ",1,g,g^2\n1,1,g,g^2\ng,g,g^2,1\ng^2,g^2,1,g",
        "o () (1,2,3) (1,3,2)\n() () (1,2,3) (1,3,2)\n(1,2,3) (1,2,3) (1,3,2) ()\n(1,3,2) (1,3,2) () (1,2,3)",
        "× 1 4 2\n1 1 4 2\n4 4 2 1\n2 2 1 4",
        "\\begin{array}{c|ccc} \\circ & \\iota & \\rho & \\rho^{2} \\\\ \\hline \\iota & \\iota & \\rho & \\rho^2 \\\\ \
         \\rho & \\rho & \\rho^2 & \\iota \\\\ \\rho^2 & \\rho^2 & \\iota & \\rho \\end{array}",
    ] {
        assert_sure(text, &options, "3x3x3:123/231/312");
    }
    assert_sure("*  1 -1\n1  1 -1\n-1 -1 1", &options, "2x2x2:12/21");

    let units = only(
        "* 1 i -1 -i\n1 1 i -1 -i\ni i -1 -i 1\n-1 -1 -i 1 i\n-i -i 1 i -1",
        &options,
    );
    assert_eq!(units.names()[2], ["1", "i", "-1", "-i"]);
    let residues = only(
        "+ 2 0 3 1\n2 0 2 1 3\n0 2 0 3 1\n3 1 3 2 0\n1 3 1 0 2",
        &options,
    );
    let form = |reading: &plr::Reading| reading.rectangle.canonical_form(Equivalence::Isomorphism);
    assert_eq!(form(&units).unwrap(), form(&residues).unwrap());
}

#[test]
fn a_reduced_square_has_no_headings() {
    for (text, expected) in [
        ("1 2 3\n2 3 1\n3 1 2", "3x3x3:123/231/312"),
        ("0,1,2\n1,,\n2,,", "3x3x3:123/2../3.."),
        ("a b c\nb c a", "2x3x3:123/231"),
        (
            "| 1 | 2 | 3 |\n|---|---|---|\n| 2 | 3 | 1 |\n| 3 | 1 | 2 |",
            "3x3x3:123/231/312",
        ),
    ] {
        assert_sure(text, &ReadOptions::new(), expected);
    }
}

#[test]
fn the_flag_in_a_note_gives_the_other_reading() {
    for (text, taken, has_headings, other) in [
        (
            ". 1 2\n1 2 .\n2 . 1",
            "3x3x3:.12/12./2.1",
            true,
            "2x2x2:2./.1",
        ),
        (
            "1,2,3\n2,,\n,3,\n,,1",
            "4x3x4:123/2../.3./..1",
            true,
            "3x3x3:2../.3./..1",
        ),
        (
            ",1,2,3\n1,2,,\n2,,1,\n3,,,",
            "3x3x3:2../.1./...",
            false,
            "4x4x4:.123/12../2.1./3...",
        ),
    ] {
        let setting = if has_headings {
            "`headings = yes`"
        } else {
            "`headings = no`"
        };
        assert_noted(text, taken, setting);
        assert_sure(text, &ReadOptions::new().headings(has_headings), other);
    }
    let frame = ",0,1,2\n0,1,2,\n1,2,1,\n2,,,1";
    assert_noted(frame, "3x3x3:12./21./..1", "`empty = .`");
    assert_sure(frame, &ReadOptions::new().empty("."), "3x3x3:23./32./..2");
    let with_zeros = ",0,1,2\n0,1,0,0\n1,0,3,0\n2,0,0,1";
    assert_eq!(read(with_zeros), "3x3x3:1../.3./..1");
    assert_eq!(
        read_with(with_zeros, &ReadOptions::new().empty("0")),
        "3x3x3:1../.3./..1"
    );
}

#[test]
fn a_message_names_the_fault_in_the_body() {
    let error = refusal("* | a b c\n--+------\na | a b c\nb | b b a\nc | c a b");
    assert_contains(&error, "file:4:");
    assert_contains(&error, "symbol b in");
    assert_contains(&error, "inside the headings");
    assert_contains(
        refusal(",A,B,C\n1,1,2,3\n2,2,3,1\n3,3,1"),
        "file:4: a row has 3 cells",
    );
    // One clash in a square is a slip, and no sign of headings.
    assert_contains(refusal("1 2 3\n1 . .\n. . 2"), "`headings = yes`");
    let without = ReadOptions::new().headings(false);
    assert!(readings("* 1 2\n1 1 2\n2 2 1", &without).is_err());
}
