//! The reader of rectangles.

mod bare;
mod cases;
mod damage;
mod headings;
mod layouts;
mod long_tables;
mod names;
mod printouts;
mod round_trip;
mod sparse;
mod specified;
#[path = "../support/mod.rs"]
mod support;
#[cfg(feature = "workbooks")]
mod workbooks;

use plr::{ReadOptions, Reader, Reading};

fn readings(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> plr::Result<Vec<Reading>> {
    Reader::new(bytes.as_ref(), "file", options)?.collect()
}

#[track_caller]
fn read_with(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> String {
    let text = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    let all = readings(bytes, options).unwrap_or_else(|error| panic!("{error} in\n{text}"));
    all.iter()
        .map(|reading| reading.rectangle.to_string())
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
fn read(bytes: impl AsRef<[u8]>) -> String {
    read_with(bytes, &ReadOptions::new())
}

#[track_caller]
fn refusal(text: &str) -> plr::Error {
    readings(text, &ReadOptions::new()).expect_err(text)
}

#[track_caller]
fn only(text: &str, options: &ReadOptions) -> Reading {
    let reading = Reader::new(text.as_bytes(), "file", options)
        .unwrap()
        .only();
    reading.unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

/// Asserts that a text is read as `expected`, and that there is no doubt about it.
#[track_caller]
fn assert_sure(text: &str, options: &ReadOptions, expected: &str) {
    let reading = only(text, options);
    assert_eq!(reading.rectangle.to_string(), expected, "{text}");
    assert_eq!(reading.note, None, "{text}");
}

/// Asserts that a text is read as `expected`, with a note that names `setting`.
#[track_caller]
fn assert_noted(text: &str, expected: &str, setting: &str) {
    let reading = only(text, &ReadOptions::new());
    assert_eq!(reading.rectangle.to_string(), expected, "{text}");
    let notes = reading.notes();
    assert!(
        notes.iter().any(|note| note.contains(setting)),
        "{notes:?} on\n{text}"
    );
}
