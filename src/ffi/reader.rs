//! Reading files of rectangles.

use std::collections::BTreeMap;
use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;
use std::sync::{Mutex, PoisonError};

use super::pointers::{array, create, give, path, required, text};
use super::rectangle::{handle_or_null, plr_rectangle};
use super::status::{Outcome, c_string, decode, fence, plr_status};
use crate::{InputFormat, ReadOptions, Reader, Shape};

/// What a line of a file holds: one of the PLR_INPUT constants.
pub type plr_input_format = u32;

/// Detect it.
pub const PLR_INPUT_AUTO: plr_input_format = 0;
/// Each line, or innermost list, is a row.
pub const PLR_INPUT_GRID: plr_input_format = 1;
/// Each is a whole rectangle.
pub const PLR_INPUT_LINE: plr_input_format = 2;
/// Each is an entry: a row, a column and a symbol.
pub const PLR_INPUT_TRIPLES: plr_input_format = 3;

const FORMATS: &[(u32, InputFormat)] = &[
    (PLR_INPUT_AUTO, InputFormat::Auto),
    (PLR_INPUT_GRID, InputFormat::Grid),
    (PLR_INPUT_LINE, InputFormat::Line),
    (PLR_INPUT_TRIPLES, InputFormat::Triples),
];

/// An iterator over the rectangles of a text, in any of the forms that the program reads.
pub struct plr_reader(Mutex<(Reader<'static>, Notes)>);

/// The notes that have been lent.
type Notes = BTreeMap<&'static str, CString>;

/// # Safety
/// `shape` is NULL or three numbers, and `empty` is NULL or a C string.
unsafe fn start(
    shape: *const u64,
    empty: *const c_char,
    format: plr_input_format,
    reader: Option<&mut MaybeUninit<*mut plr_reader>>,
    open: impl FnOnce(&ReadOptions) -> Outcome<Reader<'static>>,
) -> plr_status {
    let make = || {
        let mut options = ReadOptions::new().format(decode("PLR_INPUT", FORMATS, format)?);
        if !shape.is_null() {
            // SAFETY: the caller vouches for it.
            let sides = unsafe { array("shape", shape, 3) }?;
            options = options.shape(Shape::new(sides[0], sides[1], sides[2]));
        }
        if !empty.is_null() {
            // SAFETY: the caller vouches for it.
            options = options.empty(unsafe { text("empty", empty) }?);
        }
        Ok(plr_reader(Mutex::new((open(&options)?, Notes::new()))))
    };
    fence(|| create("reader", reader, make))
}

/// Opens a file. `shape` (three sides), `empty` (the marker of an empty cell) and `format` settle
/// doubt, as the program's --shape, --empty and --input-format do; the first two may be NULL.
/// Release it with plr_reader_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn plr_reader_open(
    file: *const c_char,
    shape: *const u64,
    empty: *const c_char,
    format: plr_input_format,
    reader: Option<&mut MaybeUninit<*mut plr_reader>>,
) -> plr_status {
    // SAFETY: the caller passes C strings and three sides, or NULL.
    unsafe {
        start(shape, empty, format, reader, |options| {
            Ok(Reader::open(path("file", file)?, options)?)
        })
    }
}

/// As plr_reader_open(), on a copy of a C string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn plr_reader_new(
    text: *const c_char,
    shape: *const u64,
    empty: *const c_char,
    format: plr_input_format,
    reader: Option<&mut MaybeUninit<*mut plr_reader>>,
) -> plr_status {
    // SAFETY: the caller passes C strings and three sides, or NULL.
    unsafe {
        start(shape, empty, format, reader, |options| {
            let copy = std::io::Cursor::new(self::text("text", text)?.to_owned());
            Ok(Reader::new(copy, "text", options)?)
        })
    }
}

/// Releases a reader that no call is using, and the notes that it lent. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn plr_reader_free(reader: Option<Box<plr_reader>>) {
    drop(reader);
}

/// Gives the next rectangle, or NULL at the end, which a failure also brings. With a rectangle,
/// `line` gets its first line, and `note` is lent "" or a second valid reading that was passed over;
/// both may be NULL. Release the rectangle with plr_rectangle_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn plr_reader_next(
    reader: *mut plr_reader,
    rectangle: Option<&mut MaybeUninit<*mut plr_rectangle>>,
    line: Option<&mut MaybeUninit<u64>>,
    note: Option<&mut MaybeUninit<*const c_char>>,
) -> plr_status {
    fence(|| {
        // SAFETY: the caller passes NULL or a live handle.
        let (reader, out) = (
            required("reader", unsafe { reader.as_ref() })?,
            required("rectangle", rectangle)?,
        );
        let (readings, notes) = &mut *reader.0.lock().unwrap_or_else(PoisonError::into_inner);
        let reading = readings.next().transpose()?;
        if let Some(reading) = &reading {
            let text = reading.note.unwrap_or_default();
            give(line, reading.line);
            give(
                note,
                notes.entry(text).or_insert_with(|| c_string(text)).as_ptr(),
            );
        }
        out.write(handle_or_null(reading.map(|reading| reading.rectangle)));
        Ok(())
    })
}
