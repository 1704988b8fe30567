//! Any bytes, under any options: the reader must not panic, and what it reads must print and read
//! back. `docs/input.md` says how to run this.

#![no_main]

use libfuzzer_sys::fuzz_target;
use plr::{InputFormat, ReadOptions, Reader, Reading, Rectangle, Shape};

/// A few bytes of gzip can hold very many rectangles.
const MOST_READINGS: usize = 50;

/// Checking larger rectangles would slow the search, and shows nothing new.
const MOST_CELLS: u64 = 400;

/// The options that a byte stands for. A newline stands for none, so any text file is a seed.
fn options(byte: u8) -> ReadOptions {
    let options = ReadOptions::new();
    let choice = usize::from(byte % 16);
    let side = |shift: u8| u64::from((byte >> shift) % 4 + 1);
    match byte / 16 {
        8 => options.format(InputFormat::ALL[choice % InputFormat::ALL.len()]),
        9 => options.headings(choice % 2 == 0),
        10 => options.empty(["0", ".", "", "x", "/", "é", "=", "#"][choice % 8]),
        11 => options.fields([["1", "2", "3"], ["4", "1", "2"], ["row", "col", "4"]][choice % 3]),
        12.. => options.shape(Shape::new(side(0), side(2), side(4))),
        _ => options,
    }
}

fn check(reading: &Reading) {
    let rectangle = &reading.rectangle;
    let shape = rectangle.shape();
    assert_eq!(reading.note, reading.notes().first().copied());
    assert_eq!(reading.names().map(|names| names.len() as u64), shape.sides());
    if shape.rows * shape.columns > MOST_CELLS {
        return;
    }
    assert_eq!(&Rectangle::new(shape, rectangle.entries()).unwrap(), rectangle);
    assert_eq!(&rectangle.to_string().parse::<Rectangle>().unwrap(), rectangle);
    assert_eq!(&format!("{rectangle:#}").parse::<Rectangle>().unwrap(), rectangle);
    reading.spell(rectangle).unwrap();
}

fuzz_target!(|bytes: &[u8]| {
    let Some((&last, text)) = bytes.split_last() else {
        return;
    };
    // A workbook or a gzip file needs its last byte.
    let text = if last == 0 { bytes } else { text };
    let Ok(reader) = Reader::new(text, "input", &options(last)) else {
        return;
    };
    for reading in reader.take(MOST_READINGS).flatten() {
        check(&reading);
    }
});
