//! Reading rectangles, in the forms that people store them. `docs/input.md` has the rules.
//!
//! | Stage | Takes | Gives |
//! |---|---|---|
//! | [`decode`] | Bytes, perhaps gzipped or a workbook | Lines of text |
//! | [`forms`] | Lines, with a file for each notation | Rows of cells as they are written |
//! | [`layout`] | Rows, some of which are titles or labels | The table of each rectangle |
//! | [`meaning`] | The cells of a table | A rectangle, and the names of its lines |
//!
//! Where a text can be read in more than one way, a list of named [`rule`]s gives the unusual
//! reading its support, and [`doubt`] takes a reading and writes one of the [`notes`]. A cell is a
//! number, a letter, an empty cell or an id in the table of [`words`]. Each stage holds a bounded
//! amount, so a file may be of any length.

mod cell;
mod decode;
mod doubt;
mod fault;
mod forms;
mod layout;
mod meaning;
mod notes;
mod options;
mod pipeline;
mod row;
mod rule;
mod table;
mod words;

use std::collections::VecDeque;
use std::io::Read;
use std::path::Path;

use self::decode::Part;
use self::doubt::Notes;
pub(crate) use self::forms::is_one_word;
use self::meaning::Spelling;
use self::options::Settings;
pub use self::options::{InputFormat, ReadOptions};
use self::pipeline::Pipeline;
use crate::error::{Error, Result};
use crate::rectangle::Rectangle;

/// A rectangle, and how it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The rectangle.
    pub rectangle: Rectangle,
    /// The line on which it starts, from 1. In a workbook, the row of its sheet.
    pub line: u64,
    /// What stood for an empty cell, if anything did. A blank field is `blank`.
    pub empty: Option<String>,
    /// How the text writes the first symbol: `0`, `1`, `a` or `A`, or the start of its name.
    pub first_symbol: char,
    /// A second valid reading that was passed over, and the setting that selects it. It is the
    /// first of [`Reading::notes`].
    pub note: Option<&'static str>,
    notes: Notes,
    spellings: [Spelling; 3],
}

impl Reading {
    /// Every valid reading that was passed over, each with the setting that selects it.
    pub fn notes(&self) -> &[&'static str] {
        self.notes.all()
    }

    /// What the text calls the rows, the columns and the symbols, in the order of the rectangle.
    /// Rows and columns without headings count from 1. A symbol that the text neither uses nor
    /// implies is `?1`, `?2` and so on.
    pub fn names(&self) -> [Vec<String>; 3] {
        let sides = self.rectangle.shape().sides();
        [0, 1, 2].map(|axis| self.spellings[axis].names(sides[axis] as usize))
    }

    /// Whether the symbols are listed by name, and not counted from a first one.
    pub(crate) fn has_named_symbols(&self) -> bool {
        matches!(self.spellings[2], Spelling::Listed(_))
    }
}

/// The rectangles in a text: grids with or without headings, lines of digits or letters, CSV and
/// TSV, triples and long tables, `.pls`, `.dzn`, DIMACS, JSON, LaTeX, and what Sage, GAP, Julia,
/// NumPy, pandas, R, MATLAB, Maple, Mathematica and Mace4 print. The text may be gzipped or in
/// UTF-16. With the feature `workbooks`, it may be an `.xlsx` or `.ods` file.
///
/// An error names the line, and ends the iteration.
///
/// ```
/// use plr::{ReadOptions, Reader};
///
/// let text = "[[0, 1], [1, -1]]\n\n# the same again\nab\nb.\n";
/// for reading in Reader::new(text.as_bytes(), "example", &ReadOptions::new())? {
///     assert_eq!(reading?.rectangle.to_string(), "2x2x2:12/2.");
/// }
/// # Ok::<(), plr::Error>(())
/// ```
pub struct Reader<'a> {
    name: String,
    settings: Settings,
    /// The one text of a file, or the sheets of a workbook that are not yet begun.
    parts: VecDeque<Part<'a>>,
    /// The part in hand, and what messages call it.
    current: Option<(Pipeline<'a>, String)>,
    /// The complaint about a part that holds only text. It stands if no other holds a rectangle.
    only_text: Option<Error>,
    has_read_any: bool,
    /// Notes on the whole of a workbook, which its first rectangle carries.
    notes: Notes,
}

impl Reader<'static> {
    /// Reads a file.
    ///
    /// # Errors
    /// If it cannot be opened, and as [`Reader::new`].
    pub fn open(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let path = path.as_ref();
        let file = std::fs::File::open(path).map_err(|cause| Error::unreadable(path, &cause))?;
        Self::new(file, &path.display().to_string(), options)
    }
}

impl<'a> Reader<'a> {
    /// Reads any bytes. Messages call them `name`.
    ///
    /// # Errors
    /// If their start cannot be read, they are a workbook that is damaged or too large, or the
    /// options have a shape that no [`Rectangle`] has or fields that are not three different ones.
    pub fn new(source: impl Read + Send + 'a, name: &str, options: &ReadOptions) -> Result<Self> {
        Self::of_boxed(Box::new(source), name, options)
    }

    /// The part of [`Reader::new`] that is compiled once, whatever the type of the source.
    fn of_boxed(
        source: Box<dyn Read + Send + 'a>,
        name: &str,
        options: &ReadOptions,
    ) -> Result<Self> {
        let settings = options.checked()?;
        let mut notes = Notes::default();
        Ok(Self {
            name: name.to_owned(),
            settings,
            parts: decode::parts(source, name, &mut notes)?,
            notes,
            current: None,
            only_text: None,
            has_read_any: false,
        })
    }

    /// The one rectangle of a text.
    ///
    /// # Errors
    /// If there is none, or more than one, or it cannot be read.
    pub fn only(mut self) -> Result<Reading> {
        let Some(first) = self.next().transpose()? else {
            return Err(Error::invalid(format!(
                "{} holds no rectangle: give a grid, a row on each line",
                self.name
            )));
        };
        let Some(Reading { line, .. }) = self.next().transpose()? else {
            return Ok(first);
        };
        let place = self.current.map_or(self.name, |(_, place)| place);
        Err(Error::invalid(format!(
            "{place}:{line}: a second rectangle starts here: give only one, or its `shape`"
        )))
    }

    /// At the end: the error for a source that had text or hidden sheets, but no rectangle.
    fn complaint(&mut self) -> Option<Error> {
        let notes = std::mem::take(&mut self.notes);
        let about_workbook = notes
            .all()
            .first()
            .map(|note| Error::invalid(format!("{} holds no rectangle: {note}", self.name)));
        let complaint = about_workbook.or(self.only_text.take());
        complaint.filter(|_| !self.has_read_any)
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Reading>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let Some((pipeline, place)) = &mut self.current else {
                let Some(part) = self.parts.pop_front() else {
                    return self.complaint().map(Err);
                };
                self.current = Some((Pipeline::new(part.lines, &self.settings), part.name));
                continue;
            };
            match pipeline.next_reading() {
                Ok(Some(mut reading)) => {
                    if !std::mem::replace(&mut self.has_read_any, true) {
                        reading.notes.append(&self.notes);
                        reading.note = reading.notes().first().copied();
                    }
                    return Some(Ok(reading));
                }
                Ok(None) => {
                    let complaint = pipeline.only_text().map(|fault| fault.into_error(place));
                    self.only_text = self.only_text.take().or(complaint);
                    self.current = None;
                }
                Err(fault) => {
                    let error = fault.into_error(place);
                    self.current = None;
                    self.parts.clear();
                    self.only_text = None;
                    self.notes = Notes::default();
                    return Some(Err(error));
                }
            }
        }
    }
}

impl std::fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Reader")
            .field("name", &self.name)
            .finish_non_exhaustive()
    }
}

impl std::str::FromStr for Rectangle {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Reader::new(text.as_bytes(), "text", &ReadOptions::new())?
            .only()?
            .rectangle)
    }
}
