//! Reading rectangles from a file or from bytes.

use std::io::Cursor;
use std::path::PathBuf;
use std::sync::Mutex;

use plr::ReadOptions;
use pyo3::prelude::*;

use crate::convert::{Sides, borrow_iterator, choice};
use crate::errors::{exception, with_keywords};
use crate::rectangle::Rectangle;

/// The attributes of `partial_latin._text.Hints`.
#[derive(FromPyObject)]
struct Hints {
    shape: Option<Sides>,
    empty: Option<String>,
    input_format: String,
    headings: Option<bool>,
    fields: Option<[String; 3]>,
}

impl Hints {
    fn options(&self) -> PyResult<ReadOptions> {
        let mut options = ReadOptions::new().format(choice(&self.input_format)?);
        if let Some(sides) = self.shape {
            options = options.shape(sides.into());
        }
        if let Some(token) = &self.empty {
            options = options.empty(token);
        }
        if let Some(has_headings) = self.headings {
            options = options.headings(has_headings);
        }
        if let Some(fields) = &self.fields {
            options = options.fields(fields.each_ref().map(String::as_str));
        }
        Ok(options)
    }
}

/// A rectangle, its line, the names on its three axes, and the notes.
type Reading = (Rectangle, u64, [Vec<String>; 3], Vec<String>);

fn unpack(reading: plr::Reading) -> Reading {
    let names = reading.names();
    let notes = reading.notes().iter().copied().map(with_keywords).collect();
    (Rectangle(reading.rectangle), reading.line, names, notes)
}

#[pyclass(frozen, module = "partial_latin._native")]
pub(crate) struct Reader(Mutex<plr::Reader<'static>>);

#[pymethods]
impl Reader {
    #[staticmethod]
    fn open(py: Python<'_>, path: PathBuf, hints: Hints) -> PyResult<Self> {
        let options = hints.options()?;
        let reader = py.detach(|| plr::Reader::open(path, &options));
        Ok(Self(Mutex::new(reader.map_err(exception)?)))
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, content: &[u8], name: &str, hints: Hints) -> PyResult<Self> {
        let options = hints.options()?;
        let source = Cursor::new(content.to_vec());
        let reader = py.detach(|| plr::Reader::new(source, name, &options));
        Ok(Self(Mutex::new(reader.map_err(exception)?)))
    }

    /// The one rectangle of a text.
    #[staticmethod]
    fn only(py: Python<'_>, text: &str, hints: Hints) -> PyResult<Reading> {
        let options = hints.options()?;
        let reading = py.detach(|| plr::Reader::new(text.as_bytes(), "text", &options)?.only());
        reading.map(unpack).map_err(exception)
    }

    fn __iter__(this: Bound<'_, Self>) -> Bound<'_, Self> {
        this
    }

    fn __next__(&self, py: Python<'_>) -> PyResult<Option<Reading>> {
        let reader = &mut *borrow_iterator(&self.0)?;
        let next = py.detach(|| reader.next().transpose());
        Ok(next.map_err(exception)?.map(unpack))
    }
}
