//! Rectangles are written in every form, with and without headings and names, and read back.

use fastrand::Rng;
use plr::{ErrorKind, ReadOptions, Reading, Rectangle, Shape};

use crate::readings;
use crate::support::assert_contains;
use crate::support::rectangles::{group_table, random_rectangle};

/// How the lines of an axis are called, from 0.
type Naming = fn(usize) -> String;

const FROM_ONE: Naming = |line| (line + 1).to_string();
const FROM_ZERO: Naming = |line| line.to_string();
const LETTERS: Naming = |line| char::from(b'a' + line as u8).to_string();
const NUMBERED: Naming = |line| format!("T{}", line + 1);
const WORDS: Naming = |line| ["Asche", "Gips", "Kalk", "Mist", "Sand", "Ton", "Zink"][line].into();
const PAIRS: Naming = |line| format!("({},{})", line / 2, line % 2);
const HEADINGS: Naming = |line| format!("V{}", line + 1);
const DAYS: Naming = |line| ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"][line].into();
const PLOTS: Naming = |line| format!("plot{}", line + 1);

/// A rectangle, and what to call its lines.
#[derive(Clone, Copy)]
struct Named<'r> {
    rectangle: &'r Rectangle,
    rows: Option<Naming>,
    columns: Option<Naming>,
    symbols: Naming,
}

impl Named<'_> {
    fn sides(&self) -> [usize; 3] {
        self.rectangle.shape().sides().map(|side| side as usize)
    }

    fn bare(mut self) -> Self {
        self.rows = None;
        self.columns = None;
        self
    }

    /// The cells and the labels, row by row. Without a `corner`, the first row is one short.
    fn cells(&self, corner: Option<&str>, empty: &str) -> Vec<Vec<String>> {
        let [rows, columns, _] = self.sides();
        let mut cells = Vec::new();
        if let Some(label) = self.columns {
            let corner = self.rows.and(corner).map(str::to_owned);
            cells.push(corner.into_iter().chain((0..columns).map(label)).collect());
        }
        for row in 0..rows {
            let cell = |column| {
                self.rectangle
                    .get(row, column)
                    .map_or(empty.into(), self.symbols)
            };
            let label = self.rows.map(|label| label(row));
            cells.push(label.into_iter().chain((0..columns).map(cell)).collect());
        }
        cells
    }

    fn joined(&self, corner: Option<&str>, empty: &str, gap: &str, end: &str) -> String {
        let rows: Vec<_> = self
            .cells(corner, empty)
            .iter()
            .map(|row| row.join(gap))
            .collect();
        rows.join(end)
    }

    /// Every cell, as its row and column from 1 and its symbol.
    fn entries(&self, empty: &str, write: impl Fn(usize, usize, &str) -> String) -> Vec<String> {
        let mut lines = Vec::new();
        for (row, cells) in (1..).zip(self.bare().cells(None, empty)) {
            lines.extend(
                (1..)
                    .zip(cells)
                    .map(|(column, cell)| write(row, column, &cell)),
            );
        }
        lines
    }

    /// The columns in blocks of `width`, each with the row labels.
    fn blocks(&self, width: usize, heading: impl Fn(usize, usize) -> String) -> String {
        let cells = self.cells(Some(""), "NaN");
        let labels = usize::from(self.rows.is_some());
        let mut text = String::new();
        for first in (0..self.sides()[1]).step_by(width) {
            let last = self.sides()[1].min(first + width);
            text += &heading(first + 1, last);
            for row in &cells {
                let block = &row[labels + first..labels + last];
                text += &format!(" {} {}\n", row[..labels].concat(), block.join(" "));
            }
        }
        text
    }

    /// Whether a reading has the same shape, and the same name in each cell.
    fn is_read_as(&self, reading: &Reading) -> bool {
        let [_, _, names] = reading.names();
        let spell = |[row, column, symbol]: [usize; 3]| (row, column, names[symbol].to_lowercase());
        let own = |[row, column, symbol]: [usize; 3]| {
            (row, column, (self.symbols)(symbol).to_lowercase())
        };
        reading.rectangle.shape() == self.rectangle.shape()
            && reading
                .rectangle
                .entries()
                .map(spell)
                .eq(self.rectangle.entries().map(own))
    }
}

type Form = (&'static str, fn(Named<'_>) -> String);

const FORMS: [Form; 17] = [
    ("csv", |named| named.joined(Some(""), "", ",", "\n")),
    ("tsv", |named| named.joined(Some(""), "", "\t", "\r\n")),
    ("quoted", |named| {
        format!("\"{}\"", named.joined(Some(""), "NA", "\";\"", "\"\n\""))
    }),
    ("spaced", |named| named.joined(Some("*"), ".", " ", "\n")),
    ("data frame", |named| named.joined(None, "NaN", "  ", "\n")),
    ("markdown", |named| {
        let text = format!("| {} |\n", named.joined(Some(""), "", " | ", " |\n| "));
        text.replacen('\n', "\n|---|---|\n", 1)
    }),
    ("latex", |named| {
        let rows = named.joined(Some(""), "\\cdot", " & ", " \\\\\n");
        format!("\\begin{{array}}{{cc}}\n{rows}\n\\end{{array}}")
    }),
    ("json", |named| {
        format!(
            "[[\"{}\"]]",
            named.bare().joined(None, "", "\", \"", "\"],\n [\"")
        )
    }),
    ("r", |mut named| {
        named.rows = Some(|row| format!("[{},]", row + 1));
        named.columns = Some(|column| format!("[,{}]", column + 1));
        named.blocks(4, |_, _| String::new())
    }),
    ("matlab", |named| {
        let heading = |first, last| format!("\n  Columns {first} through {last}\n\n");
        format!("M =\n{}", named.bare().blocks(3, heading))
    }),
    ("sage", |mut named| {
        named.symbols = FROM_ZERO;
        format!("[{}]", named.bare().joined(None, "-1", " ", "]\n["))
    }),
    ("long table", |named| {
        let line = |row, column, symbol: &str| format!("{symbol}\t{row}.5\t{column}\t{row}\n");
        format!("trt\tyield\tcol\trow\n{}", named.entries("", line).concat())
    }),
    ("json entries", |named| {
        let object = |row, column, symbol: &str| {
            format!(r#"{{"row": {row}, "col": {column}, "value": "{symbol}"}}"#)
        };
        format!("[{}]", named.entries("", object).join(",\n"))
    }),
    ("shape and grid", |named| {
        let [rows, columns, symbols] = named.sides();
        format!(
            "shape {rows}x{columns}x{symbols}\n{}",
            named.bare().joined(None, ".", " ", "\n")
        )
    }),
    ("own", |named| named.rectangle.to_string()),
    ("order and triples", |named| {
        let line = |[row, column, symbol]: [usize; 3]| format!("{row} {column} {symbol}\n");
        format!(
            "{}\n{}",
            named.sides()[2],
            named.rectangle.entries().map(line).collect::<String>()
        )
    }),
    ("mace4", |mut named| {
        named.symbols = FROM_ZERO;
        let values = named.bare().joined(None, "-", ",", ",\n");
        format!(
            "interpretation({}, [], [function(*(_,_), [{values}])]).",
            named.sides()[2]
        )
    }),
];

/// Whether a text gives the rectangle. A form that fixes its own spelling gives the same numbers.
fn gives(named: Named<'_>, all: &[Reading]) -> bool {
    matches!(all, [reading] if reading.rectangle == *named.rectangle || named.is_read_as(reading))
}

/// Labels on one side that are like the symbols may make a rectangle with a row or a column in
/// order. If that is square, full or otherwise empty, nothing could tell it from a reduced one.
fn passes_for_reduced(named: Named<'_>, reading: &Reading) -> bool {
    let [rows, columns, _] = reading.rectangle.shape().sides();
    let is_plain = rows == columns || reading.rectangle.weight() == rows * columns;
    named.rows.is_some() != named.columns.is_some()
        && rows + columns == (named.sides()[0] + named.sides()[1] + 1) as u64
        && is_plain
}

#[test]
fn what_is_not_read_back_is_noted_or_refused() {
    const ROUNDS: usize = 400;
    let random = &mut Rng::with_seed(3);
    let mut misread = Vec::new();
    for (form, write) in FORMS {
        let mut read_back = 0;
        let needs_square = ["order and triples", "mace4"].contains(&form);
        for _ in 0..ROUNDS {
            let rows = random.u64(2..=7);
            let columns = if needs_square || random.bool() {
                rows
            } else {
                random.u64(2..=7)
            };
            let shape = Shape::new(rows, columns, rows.max(columns));
            let mut rectangles = std::iter::repeat_with(|| random_rectangle(shape, random));
            let rectangle = rectangles.find(|rectangle| rectangle.weight() > 1).unwrap();
            let named = Named {
                rectangle: &rectangle,
                rows: random
                    .choice([None, None, Some(FROM_ZERO), Some(FROM_ONE), Some(PLOTS)])
                    .unwrap(),
                columns: random
                    .choice([
                        None,
                        None,
                        Some(FROM_ZERO),
                        Some(FROM_ONE),
                        Some(HEADINGS),
                        Some(DAYS),
                    ])
                    .unwrap(),
                symbols: random
                    .choice([FROM_ONE, FROM_ZERO, LETTERS, NUMBERED, WORDS, PAIRS])
                    .unwrap(),
            };
            let text = write(named);
            let Ok(all) = readings(&text, &ReadOptions::new()) else {
                continue;
            };
            if gives(named, &all) {
                read_back += 1;
            } else if all.iter().all(|reading| reading.note.is_none())
                && !matches!(&all[..], [reading] if passes_for_reduced(named, reading))
            {
                let found: Vec<_> = all.iter().map(|reading| &reading.rectangle).collect();
                misread.push(format!("{form}: {text:?} is {rectangle}, not {found:?}"));
            }
        }
        if 100 * read_back < 85 * ROUNDS {
            misread.push(format!(
                "{form}: only {read_back} of {ROUNDS} are read back"
            ));
        }
    }
    assert!(misread.is_empty(), "{}", misread.join("\n"));
}

#[test]
fn each_form_holds_the_largest_square() {
    for order in [70, 255] {
        let square = group_table(order, |a, b| (2 * order - a - b + 3) % order);
        for (labels, symbols) in [(None, FROM_ONE), (Some(FROM_ONE), NUMBERED)] {
            let named = Named {
                rectangle: &square,
                rows: labels,
                columns: labels,
                symbols,
            };
            for (form, write) in FORMS {
                let all = readings(write(named), &ReadOptions::new());
                let all = all.unwrap_or_else(|error| panic!("{form} {order}: {error}"));
                assert!(
                    all.len() == 1 && all[0].rectangle == square,
                    "{form} {order}"
                );
            }
        }
    }
}

#[test]
fn a_side_of_256_is_refused() {
    let row = |i: usize, gap: &str| {
        let cells: Vec<_> = (0..256).map(|j| ((i + j) % 256 + 1).to_string()).collect();
        cells.join(gap)
    };
    let grid = |gap, end| (0..256).map(|i| row(i, gap)).collect::<Vec<_>>().join(end);
    for text in [
        grid(" ", "\n"),
        format!(
            ",{}\n{}",
            row(0, ","),
            (0..256)
                .map(|i| format!("r{i},{}\n", row(i, ",")))
                .collect::<String>()
        ),
        format!("[[{}]]", grid(",", "],[")),
        format!("T{}", grid(" T", "\nT")),
        format!(
            "interpretation(256, [], [function(*(_,_), [{}])]).",
            grid(",", ",\n")
        ),
        "row,col,trt\n256,1,a".to_owned(),
        "256\n0 0 0".to_owned(),
    ] {
        let error = readings(&text, &ReadOptions::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert_contains(error, "more than 255");
    }
}

/// A text as another person or program would have saved it.
fn variants(csv: &str) -> Vec<Vec<u8>> {
    let blank_row = ",".repeat(csv.lines().next().unwrap().matches(',').count());
    let mut texts = vec![
        csv.to_uppercase(),
        csv.to_lowercase(),
        csv.replacen('\n', &format!("\n{blank_row}\n"), 2),
        format!("{blank_row}\n{csv}\n{blank_row}\n{blank_row}"),
        format!("Trial of 1935{blank_row}\n{csv}"),
        format!("Versuch{blank_row}\n{blank_row}\n{csv}"),
    ];
    let mut all = Vec::new();
    #[cfg(feature = "workbooks")]
    for text in &texts {
        all.extend([crate::workbooks::xlsx, crate::workbooks::ods].map(|write| write(&[text])));
    }
    texts.push(format!(
        "The plan of the trial\n\n{csv}\n\nSource: our notes"
    ));
    texts.push(csv.replace('\n', "\n\n"));
    for text in texts {
        for separator in [",", ";", "\t", " , "] {
            let text = text.replace(',', separator).replace('\n', "\r\n");
            all.push(encoding_rs::WINDOWS_1252.encode(&text).0.into_owned());
            all.push(
                format!("\u{feff}{text}")
                    .encode_utf16()
                    .flat_map(u16::to_le_bytes)
                    .collect(),
            );
            all.push(text.into_bytes());
        }
    }
    all
}

#[test]
fn encodings_separators_cases_empty_rows_and_titles_change_nothing() {
    for csv in [
        "b,c,\na,b,\nc,,b",
        "Kalk,Löss,\nGips,Kalk,\nLöss,,Kalk",
        ",V1,V2,V3\n1,2,3,\n2,1,2,\n3,3,,2",
        ",1,2,3\n1,2,3,\n2,1,2,\n3,3,,2",
        "cow,Mon,Tue,Wed\nBess,oats,rye,\nDaisy,hay,oats,\nMolly,rye,,oats",
        "row,col,trt,yield\n1,1,b,2.5\n1,2,c,3\n2,1,a,1\n2,2,b,7\n3,1,c,4\n3,3,b,6",
    ] {
        for bytes in variants(csv) {
            let text = String::from_utf8_lossy(&bytes);
            assert_eq!(crate::read(&bytes), "3x3x3:23./12./3.2", "{text}");
        }
    }
}
