//! Grids and triples without headings or names.

use std::io::{Read, Write};

use fastrand::Rng;
use plr::{ErrorKind, Format, InputFormat, ReadOptions, Reader, Reading, Rectangle, Shape};

use crate::support::assert_contains;
use crate::support::rectangles::{random_rectangle, random_square};
use crate::{read, read_with, readings, refusal};

pub(crate) const PARTIAL: &str = "3x3x3:12./..1/.3.";

/// The same partial square, as each program or person writes it.
pub(crate) const SPELLINGS: &[&str] = &[
    "1 2 .\n. . 1\n. 3 .\n",
    "1 2 0\n0 0 1\n0 3 0",
    "0 1 -\n- - 0\n- 2 -",
    "1 2 x\nx x 1\nx 3 x",
    "12.\n..1\n.3.",
    "12. ..1 .3.",
    "12./..1/.3.",
    "12...1.3.",
    "ab.\n..a\n.c.",
    "A B *\n* * A\n* C *",
    "3 3 1 a square from a collection\nab`\n``a\n`c`",
    "3 3\nab`\n``a\n`c`",
    "3\n1 2 .\n. . 1\n. 3 .\n% 1 2 3 is in a comment",
    "3 3\n\n1 2 _\n_ _ 1\n_ 3 _",
    "order 3\n0 1 -1\n-1 -1 0\n-1 2 -1",
    "Square 17 of 40 (order 3)\n\n  1  2  ·\n  ·  ·  1  # row 2\n  ·  3  ·\n",
    "Example\n1 2 .\n. . 1\n. 3 .\nThat is all.",
    "1,2,\n,,1\n,3,",
    "sep=;\n\"1\";\"2\";\"\"\n\"\";\"\";\"1\"\n\"\";\"3\";\"\"",
    "A,B,C\n1.0,2.0,\n,,1.0\n,3.0,",
    "My square,,\n1,2,\n,,1\n,3,\n,,",
    "1\t2\t\n\t\t1\n\t3\t",
    "+---+---+---+\n| 1 | 2 |   |\n+---+---+---+\n|   |   | 1 |\n|   | 3 |   |\n+---+---+---+",
    "1 2 0; 0 0 1; 0 3 0",
    "(1,1,1) (1,2,2)\n(2,3,1) (3,2,3)",
    "{(0,0,0), (0,1,1), (1,2,0), (2,1,2)}",
    "row,column,symbol\n1,1,1\n1,2,2\n2,3,1\n3,2,3",
    "row,column,symbol,source\n1,1,1,given\n1,2,2,given\n2,3,1,forced\n3,2,3,",
    "id,value,row,col,\n7,1,1,1,\n8,2,1,2,\n\n9,1,2,3,\n,,,,\n10,3,3,2,",
    "```text\n1,2,n/a\nn/a,n/a,1\nn/a,3,n/a\n```",
    "1 1 1\n1 2 2\n2 3 1\n3 2 3",
    "N=3;\nstart=[|\n1, 2, 0|\n0, 0, 1|\n0, 3, 0|];",
    "n = 3;\nstart = array2d(1..n, 1..n, [1,2,_,\n _,_,1,\n _,3,_]);",
    "[[1, 2, null], [null, null, 1], [null, 3, null]]",
    "{\n \"name\": \"a [small] one\",\n \"tags\": [\"x y\", 7],\n \"grid\": [\n  [\n1,\n2,\nnull\n],\n  [null, null, 1],\n  [null, 3, null]\n ]\n}",
    "{\"shape\": [3, 3, 3], \"entries\": [[1, 1, 1], [1, 2, 2], [2, 3, 1], [3, 2, 3]]}",
    "[\"12.\", \"..1\", \".3.\"]",
    "[ 0  1 -1]\n[-1 -1  0]\n[-1  2 -1]",
    "gap> L := [ [ 1, 2, 0 ], [ 0, 0, 1 ],\n  [ 0, 3, 0 ] ];;",
    "3×3 Matrix{Union{Missing, Int64}}:\n 1  2  missing\n  missing  missing  1\n  missing  3  missing",
    "[1 2 0; 0 0 1; 0 3 0]",
    "array([[ 1.,  2., nan],\n       [nan, nan,  1.],\n       [nan,  3., nan]], dtype=float32)",
    "[[1 2 0]\n [0 0 1]\n [0 3 0]]",
    "1.000e+00 2.000e+00 0.000e+00\n0.000e+00 0.000e+00 1.000e+00\n0.000e+00 3.000e+00 0.000e+00",
    "Out[4]= {{1, 2, Null}, {Null, Null, 1}, {Null, 3, Null}}",
    "     [,1] [,2] [,3]\n[1,]    1    2   NA\n[2,]   NA   NA    1\n[3,]   NA    3   NA",
    "\\[ L = \\begin{array}{|c|c|c|}\n\\hline\n1 & \\mathbf{2} & \\cdot \\\\ \\hline\n\\cdot & \\cdot &\n 1 \\\\[2pt]\n & $3$ & \\\\ % the end\n\\hline\n\\end{array}. \\]",
    "$\\begin{pmatrix} 1&2&\\cdot\\\\ \\cdot&\\cdot&1\\\\ \\cdot&3&\\cdot \\end{pmatrix}$",
];

#[test]
fn every_spelling_gives_the_same_square() {
    for text in SPELLINGS
        .iter()
        .filter(|text| **text != "12...1.3.")
        .chain([&PARTIAL])
    {
        assert_eq!(read(text), PARTIAL, "{text}");
        assert_eq!(
            read(format!("{text}\n\n{text}")),
            format!("{PARTIAL} {PARTIAL}"),
            "{text}"
        );
        assert_eq!(
            read_with(text, &ReadOptions::new().shape(Shape::square(3))),
            PARTIAL,
            "{text}"
        );
    }
    assert_eq!(read("12...1.3.\n12...1.3."), format!("{PARTIAL} {PARTIAL}"));
}

#[test]
fn encodings_line_endings_and_compression_change_nothing() {
    let gzip = |bytes: &[u8]| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    };
    for text in SPELLINGS {
        let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
            format!("{mark}{text}")
                .encode_utf16()
                .flat_map(bytes)
                .collect::<Vec<_>>()
        };
        for bytes in [
            format!("\u{feff}{text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('1', "\x1b[1;31m1\x1b[0m").into_bytes(),
            text.replace('\n', "\r").replace(' ', "\u{a0}").into_bytes(),
            encoding_rs::WINDOWS_1252
                .encode(&format!("# Falcón\n{text}"))
                .0
                .into_owned(),
            utf16("\u{feff}", u16::to_le_bytes),
            utf16("\u{feff}", u16::to_be_bytes),
            utf16("", u16::to_le_bytes),
        ] {
            assert_eq!(read(&bytes), PARTIAL, "{text}");
            assert_eq!(read(gzip(&bytes)), PARTIAL, "{text}");
        }
    }
    let whole = gzip("0123103223013210\n".repeat(2000).as_bytes());
    assert_eq!(
        readings(&whole[..whole.len() - 9], &ReadOptions::new())
            .unwrap_err()
            .kind(),
        ErrorKind::Damaged
    );
}

#[test]
fn a_file_may_hold_many_rectangles() {
    let (a, b) = ("3x3x3:123/231/312", "3x3x3:132/321/213");
    for text in [
        "012120201\n021210102",
        "123 231 312\n132 321 213",
        "123\n231\n312\n132\n321\n213",
        "First\n1 2 3\n2 3 1\n3 1 2\nSecond\n1 3 2\n3 2 1\n2 1 3",
        "3\n1 2 3\n2 3 1\n3 1 2\n3\n1 3 2\n3 2 1\n2 1 3",
        "1,2,3\n2,3,1\n3,1,2\n,,\n1,3,2\n3,2,1\n2,1,3",
        "3 3 2\nabc\nbca\ncab\nacb\ncba\nbac",
        "[[[1,2,3],[2,3,1],[3,1,2]],[[1,3,2],[3,2,1],[2,1,3]]]",
        "{\"square\": [[0,1,2],[1,2,0],[2,0,1]]}\n{\"square\": [[0,2,1],[2,1,0],[1,0,2]]}",
    ] {
        assert_eq!(read(text), format!("{a} {b}"), "{text}");
    }
    for block in [
        "012120201\n",
        "1 2 3\n2 3 1\n3 1 2\n",
        "1 2 3\n2 3 1\n3 1 2\n\n",
    ] {
        assert_eq!(read(block.repeat(20_000)), vec![a; 20_000].join(" "));
    }
}

#[test]
fn the_file_settles_what_one_rectangle_leaves_open() {
    assert_eq!(read("0.\n.0\n\n1.\n.."), "2x2x2:1./.1 2x2x2:2./..");
    assert_eq!(read("1 0\n0 0\n\n1 2\n2 0"), "2x2x2:1./.. 2x2x2:12/2.");
    assert_eq!(
        read("(0,0,0)(0,1,1)\n\n(1,0,1)(1,1,0)\n\n,,\n,,"),
        "2x2x2:12/21"
    );
    assert_eq!(read("3 3\n```\n```\n``a"), "3x3x3:.../.../..1");
    assert_eq!(read("1 . 4\n. . ."), "2x3x4:1.4/...");
    assert_eq!(read("{\"grid\": [[1, null]], \"symbols\": 5}"), "1x2x5:1.");
    let reading = &readings("# a\n\n0 -1\n-1 1", &ReadOptions::new()).unwrap()[0];
    assert_eq!(
        (reading.line, reading.empty.as_deref(), reading.first_symbol),
        (3, Some("-1"), '0')
    );
}

#[test]
fn a_doubt_names_the_setting_that_settles_it() {
    let options = ReadOptions::new;
    assert_contains(refusal("0 3\n3 1"), "`empty = 0`");
    assert_eq!(read_with("0 3\n3 1", &options().empty("0")), "2x2x3:.3/31");
    assert_eq!(read_with("0 3\n3 1", &options().empty(".")), "2x2x4:14/42");
    assert_contains(refusal("1..2"), "`format = grid`");
    assert_eq!(
        read_with("1..2", &options().format(InputFormat::Line)),
        "2x2x2:1./.2"
    );
    assert_eq!(
        read_with("1..2", &options().format(InputFormat::Grid)),
        "1x4x4:1..2"
    );
    let tuples = "((1,2,3),(2,3,1),(3,1,2))";
    assert_contains(refusal(tuples), "`format = grid`");
    assert_eq!(
        read_with(tuples, &options().format(InputFormat::Grid)),
        "3x3x3:123/231/312"
    );
    assert_eq!(
        read_with(tuples, &options().format(InputFormat::Triples)),
        "3x3x3:.3./..1/2.."
    );
    assert_contains(refusal("1 @\n@ 1"), "`empty`");
    assert_eq!(read_with("1 @\n@ 1", &options().empty("@")), "2x2x2:1./.1");
    assert_eq!(
        read_with("1,2,\n2,1,", &options().shape(Shape::new(2, 3, 7))),
        "2x3x7:12./21."
    );
    for (text, taken, setting) in [
        ("1,2,\n2,1,", "2x2x2:12/21", "`shape`"),
        ("1 2\n\n2 1", "2x2x2:12/21", "`shape`"),
        ("1 2\n2 0", "2x2x2:12/2.", "`empty = .`"),
    ] {
        let reading = &readings(text, &options()).unwrap()[0];
        assert_eq!(reading.rectangle.to_string(), taken);
        assert_contains(reading.note.unwrap(), setting);
    }
}

#[test]
fn bad_input_is_refused_with_its_line_and_its_cause() {
    for (text, place, cause) in [
        (
            "# a\n1 2 3\n2 3 1\n3 1 3",
            "file:4:",
            "row 3 holds symbol 3 in columns 1 and 3",
        ),
        (
            "ab.\n...\na..",
            "file:3:",
            "column 1 holds symbol a in rows 1 and 3",
        ),
        (
            "1 2 . .\n1 . . .\n. . . .\n. . . .",
            "file:2:",
            "column 1 holds symbol 1 in rows 1 and 2",
        ),
        ("[[1,2],\n[1,2]]", "file:2:", "column 1"),
        (
            "(1,1,1)\n(1,1,2)",
            "file:2:",
            "row 1, column 1 holds two symbols",
        ),
        ("1 2 3\n2 3\n3 1 2", "file:2:", "2 cells"),
        ("1 3\n2 3 1\n3 1 2", "file:2:", "3 cells"),
        ("123 231 31", "file:1:", "2 cells"),
        ("4\n1 2 3 4\n2 1 4 3", "file:2:", "4 rows"),
        ("1 2 3\n2 q 1\n3 1 2", "file:2:", "\"q\""),
        ("1 two 3\n2 3 1\n3 1 2", "file:1:", "\"two\""),
        ("#REF!,2,3\n2,3,1\n3,1,2", "file:1:", "#REF!"),
        ("1,2,3\nabout 2,3,1\n3,1,2", "file:2:", "about"),
        ("12$4\n2143\n3412\n4321", "file:1:", "12$4"),
        (
            "array([[1, 2, ..., 9],\n[2, 1, ..., 8]])",
            "file:1:",
            "\"...\"",
        ),
        ("[[1,2],\n[2,1]", "file:1:", "never closed"),
        ("[[1,2],2,1]", "file:1:", "mixed"),
        ("2x2x2:12/2", "file:1:", "2 rows of 2"),
        ("2x2x2:13/..", "file:1:", "symbol 3"),
        ("nothing to see here", "file:1:", "not a symbol"),
        ("PK\x03\x04", "file:1:", "not text"),
    ] {
        let error = refusal(text);
        assert_eq!(error.kind(), ErrorKind::InvalidInput, "{error}");
        assert_contains(&error, place);
        assert_contains(&error, cause);
    }
    let mut reader = Reader::new(&b"12\n21\n\n1 1\n"[..], "file", &ReadOptions::new()).unwrap();
    assert!(
        reader.next().unwrap().is_ok()
            && reader.next().unwrap().is_err()
            && reader.next().is_none()
    );
}

#[test]
fn endless_and_oversized_input_meets_a_limit() {
    struct Endless(std::iter::Cycle<std::str::Bytes<'static>>);
    impl Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
            buffer.fill_with(|| self.0.next().unwrap());
            Ok(buffer.len())
        }
    }
    for pattern in [
        "1 ",
        "[",
        "[\n",
        ". .\n",
        "1,2,\n2,1,\n",
        "\\begin{array}{c} 1 &\n",
    ] {
        let mut reader = Reader::new(
            Endless(pattern.bytes().cycle()),
            "file",
            &ReadOptions::new(),
        )
        .unwrap();
        assert_eq!(
            reader.next().unwrap().unwrap_err().kind(),
            ErrorKind::Limit,
            "{pattern:?}"
        );
    }
    for text in [
        ". ".repeat(257),
        "1 256".to_owned(),
        "(1,1,900)".to_owned(),
        "order 256\n1".to_owned(),
        "256x1x1:.".to_owned(),
    ] {
        assert_eq!(refusal(&text).kind(), ErrorKind::Limit, "{text}");
    }
}

fn random_shape(random: &mut Rng) -> Shape {
    [(); 3]
        .map(|()| {
            if random.u8(..8) == 0 {
                random.u64(1..=64)
            } else {
                random.u64(1..=10)
            }
        })
        .into()
}

#[test]
fn whatever_is_printed_reads_back_with_its_shape() {
    let random = &mut Rng::with_seed(1);
    let mut all: Vec<_> = (0..400)
        .map(|_| random_rectangle(random_shape(random), random))
        .collect();
    all.extend([1, 2, 3, 4, 9, 10, 16, 64].map(|order| random_square(order, random)));
    let back = |text: String| -> Vec<Rectangle> {
        readings(&text, &ReadOptions::new())
            .expect(&text)
            .into_iter()
            .map(|reading| reading.rectangle)
            .collect()
    };
    assert_eq!(
        back(all.iter().map(|one| format!("{one}\n")).collect()),
        all
    );
    assert_eq!(
        back(all.iter().map(|one| format!("{one:#}\n\n")).collect()),
        all
    );
    for one in all {
        assert_eq!(back(format!("{one:#}")), std::slice::from_ref(&one));
        let reading = &readings(one.to_string(), &ReadOptions::new()).unwrap()[0];
        for &format in Reading::FORMATS
            .iter()
            .filter(|_| one.shape().sides().iter().all(|&side| side <= 10))
        {
            let both =
                reading.report(format, true).unwrap() + &reading.report(format, false).unwrap();
            assert_eq!(back(both), [one.clone(), one.clone()], "{format}");
        }
    }
}

#[test]
fn random_squares_survive_each_notation() {
    let random = &mut Rng::with_seed(2);
    for _ in 0..1500 {
        let order = random.usize(2..=12);
        let square = random_rectangle(Shape::square(order as u64), random);
        let [open, gap, close, joint, end, empty] = *random
            .choice(&[
                ["", " ", "", "\n", "", "."],
                ["", ",", "", "\r\n", "\r\n", ""],
                ["", "\t", "", "\n", "\n", ""],
                ["[[", ", ", "]", ",\n [", "]", "null"],
                ["{{", ",", "}", ",{", "}", "Null"],
                [
                    "\\begin{array}{c}",
                    " & ",
                    "\\\\",
                    "\\hline\n",
                    "\\end{array}",
                    "\\cdot",
                ],
            ])
            .unwrap();
        let cell = |i, j| {
            square
                .get(i, j)
                .map_or(empty.to_owned(), |symbol| (symbol + 1).to_string())
        };
        let row = |i| (0..order).map(|j| cell(i, j)).collect::<Vec<_>>().join(gap) + close;
        let text = format!(
            "{open}{}{end}",
            (0..order).map(row).collect::<Vec<_>>().join(joint)
        );
        assert_eq!(read(&text), square.to_string(), "{text}");
    }
}

#[test]
fn a_marker_stays_text_in_a_spreadsheet() {
    let reading = &readings("1 =A1\n=A1 1", &ReadOptions::new().empty("=A1")).unwrap()[0];
    assert_contains(reading.report(Format::Csv, true).unwrap(), ",'=A1,");
}

#[test]
fn zeros_may_pad_a_gzip_file() {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(b"12\n21\n\n").unwrap();
    let member = encoder.finish().unwrap();
    let padded = [&member[..], &[0; 20_000]].concat();
    assert_eq!(read(&padded), "2x2x2:12/21");
    assert_eq!(
        read([&member[..], &padded].concat()),
        "2x2x2:12/21 2x2x2:12/21"
    );
    let with_rubbish = [&padded[..], b"not a member of any gzip file"].concat();
    let error = readings(with_rubbish, &ReadOptions::new()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Damaged);
}

#[test]
fn a_title_is_no_heading_though_it_has_as_many_words() {
    for text in [
        "Square 1\n1 2\n2 1",
        "Author: me\nDate: 2020-01-01\n0,1\n1,0",
        "Square 1\n[a b; b a]",
        "example\n\n     [,1] [,2]\n[1,] 1 2\n[2,] 2 1",
        "Table 1. A square (full)\nAB\nBA\nThat is all",
        "Example\n     [,1] [,2]\n[1,] 1 2\n[2,] 2 1\nThat is all",
    ] {
        assert_eq!(read(text), "2x2x2:12/21", "{text}");
    }
    assert_eq!(
        read("Latin square\n1 2 3\n2 3 1\n3 1 2"),
        "3x3x3:123/231/312"
    );
    assert_eq!(
        read("Three rows only\n1 2 3 4\n2 3 4 1\n3 4 1 2"),
        "3x4x4:1234/2341/3412"
    );
}

#[test]
fn a_square_need_not_start_at_a1() {
    let shape = |order| ReadOptions::new().shape(Shape::square(order));
    let partial = ",,,\n,1,2,\n,,,1\n,,3,";
    crate::assert_noted(partial, "4x4x4:..../.12./...1/..3.", "`shape`");
    crate::assert_sure(partial, &shape(3), PARTIAL);
    let full = ",,,\n,1,2,3\n,2,3,1\n,3,1,2";
    crate::assert_noted(full, "3x3x3:123/231/312", "`shape`");
    crate::assert_sure(full, &shape(4), "4x4x4:..../.123/.231/.312");
}
