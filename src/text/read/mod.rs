//! Reading rectangles, in the forms that people store them. `docs/input.md` has the rules.
//!
//! Bytes become lines (`decode`), lines become rows of cells (`scan`), rows are grouped into drafts
//! (`layout` and `cut`), and the cells of a draft get their meaning (`meaning`). Each stage holds a
//! bounded amount, so a file may be of any length.

mod brackets;
mod cell;
mod cut;
mod decode;
mod draft;
mod fields;
mod layout;
mod meaning;
mod patterns;
mod scan;

use std::collections::VecDeque;
use std::io::Read;
use std::path::Path;

use self::draft::Draft;
use self::layout::Layout;
use self::meaning::Conventions;
use self::scan::Scanner;
use crate::error::{Error, ErrorKind, Result};
use crate::names::named_choices;
use crate::rectangle::{Rectangle, checked_sides};
use crate::shape::Shape;

/// The first rectangles of a file show its conventions, such as whether symbols count from 0.
const LOOKAHEAD: usize = 256;

/// How the lines of a file make up rectangles, for a file that does not show it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InputFormat {
    /// Detect it.
    #[default]
    Auto,
    /// Each line, or innermost list, is a row.
    Grid,
    /// Each is a whole rectangle.
    Line,
    /// Each is an entry: a row, a column and a symbol.
    Triples,
}

named_choices!(InputFormat, "input format", {
    Auto => "auto",
    Grid => "grid",
    Line => "line",
    Triples => "triples",
});

/// What a [`Reader`] cannot always tell from a file. Messages name each setting by the program's
/// flag: `--shape`, `--empty` and `--input-format`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct ReadOptions {
    shape: Option<Shape>,
    empty: Option<String>,
    format: InputFormat,
}

impl ReadOptions {
    /// Leaves everything to be detected.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the shape of every rectangle. By default the number of symbols is the greatest of the
    /// rows, the columns and the symbols in use.
    pub fn shape(mut self, shape: Shape) -> Self {
        self.shape = Some(shape);
        self
    }

    /// Says that `token` marks an empty cell. Unless it is `0`, that makes 0 a symbol.
    pub fn empty(mut self, token: &str) -> Self {
        self.empty = Some(token.trim().to_owned());
        self
    }

    /// Sets what a line holds.
    pub fn format(mut self, format: InputFormat) -> Self {
        self.format = format;
        self
    }
}

/// A rectangle, and how it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The rectangle.
    pub rectangle: Rectangle,
    /// The line on which it starts, from 1.
    pub line: u64,
    /// What stood for an empty cell, if anything did. A blank field is `blank`.
    pub empty: Option<String>,
    /// How the text writes the first symbol: `0`, `1`, `a` or `A`.
    pub first_symbol: char,
    /// A second valid reading that was passed over, and the setting that selects it.
    pub note: Option<&'static str>,
}

/// What is wrong with a line.
struct Fault {
    line: u64,
    kind: ErrorKind,
    message: String,
}

type Parsed<T> = std::result::Result<T, Fault>;

impl Fault {
    fn invalid(line: u64, message: impl Into<String>) -> Self {
        Self {
            line,
            kind: ErrorKind::InvalidInput,
            message: message.into(),
        }
    }

    /// `what` completes "there are more than 64 …".
    fn too_many(line: u64, what: &str) -> Self {
        let message = format!(
            "there are more than 64 {what}, which is the limit for a single rectangle; \
             if several run together, separate them or give --shape"
        );
        Self {
            line,
            kind: ErrorKind::Limit,
            message,
        }
    }
}

/// The rectangles in a text: grids, lines of digits or letters, CSV and TSV, triples, `.pls`, `.dzn`,
/// JSON, LaTeX, and what Sage, GAP, Julia, NumPy and Mathematica print; also gzipped or in UTF-16.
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
    options: ReadOptions,
    scanner: Scanner<'a>,
    layout: Layout,
    drafts: VecDeque<Draft>,
    conventions: Option<Conventions>,
    /// Why there will be no more drafts.
    end: Option<Parsed<()>>,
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
    /// If their start cannot be read, or the options have a side of 0 or above 64.
    pub fn new(source: impl Read + Send + 'a, name: &str, options: &ReadOptions) -> Result<Self> {
        let sides = options.shape.map(checked_sides).transpose()?;
        let lines = decode::Lines::new(source)
            .map_err(|cause| Error::unreadable(Path::new(name), &cause))?;
        Ok(Self {
            name: name.to_owned(),
            options: options.clone(),
            scanner: Scanner::new(lines, options.empty.clone()),
            layout: Layout::new(sides, options.format),
            drafts: VecDeque::new(),
            conventions: None,
            end: None,
        })
    }

    /// The one rectangle of a text.
    ///
    /// # Errors
    /// If there is none, or more than one, or it cannot be read.
    pub fn only(mut self) -> Result<Reading> {
        let name = self.name.clone();
        let none = || {
            Error::invalid(format!(
                "{name} holds no rectangle: give a grid, a row on each line"
            ))
        };
        let first = self.next().ok_or_else(none)??;
        match self.next().transpose()? {
            None => Ok(first),
            Some(Reading { line, .. }) => Err(Error::invalid(format!(
                "{name}:{line}: a second rectangle starts here: give only one, or its --shape"
            ))),
        }
    }

    fn read_ahead(&mut self, drafts: usize) {
        while self.drafts.len() < drafts && self.end.is_none() {
            let step = match self.scanner.next_item() {
                Ok(Some(item)) => self.layout.push(item, &mut self.drafts).map(|()| true),
                Ok(None) => self.layout.finish(&mut self.drafts).map(|()| false),
                Err(fault) => {
                    self.layout.salvage(&mut self.drafts);
                    Err(fault)
                }
            };
            if !matches!(step, Ok(true)) {
                self.end = Some(step.map(drop));
            }
        }
    }

    fn next_reading(&mut self) -> Parsed<Option<Reading>> {
        self.read_ahead(if self.conventions.is_none() {
            LOOKAHEAD
        } else {
            1
        });
        let conventions = self
            .conventions
            .get_or_insert_with(|| Conventions::of(&self.drafts, &self.options));
        match self.drafts.pop_front() {
            Some(draft) => conventions.read(&draft).map(Some),
            None => self.end.replace(Ok(())).unwrap_or(Ok(())).map(|()| None),
        }
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Reading>;

    fn next(&mut self) -> Option<Self::Item> {
        let outcome = self.next_reading().map_err(
            |Fault {
                 line,
                 kind,
                 message,
             }| {
                self.drafts.clear();
                self.end = Some(Ok(()));
                Error::new(kind, format!("{}:{line}: {message}", self.name))
            },
        );
        outcome.transpose()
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
