//! What passes between the stages of reading.

use super::cell::Cell;

/// The cells of a square of order 64.
pub(super) const MAX_CELLS: usize = 4096;

/// The numbers of rows, columns and symbols, as far as a header gives them.
pub(super) type Sides = [Option<usize>; 3];

pub(super) enum Item {
    Row(Row),
    /// A blank line.
    Gap,
    /// The certain end of a rectangle.
    Break,
    Title(Title),
    /// They apply to the rows since the last break, and to later ones that they fit.
    Sides(Sides),
    /// The rows up to the next break are the entries of one rectangle, with the coordinates here.
    Entries([usize; 3]),
    /// A rectangle in our own notation.
    Whole(Draft),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    /// A character for each cell.
    Packed,
    /// Several rows of this length.
    Words(usize),
    Separated,
    /// In square brackets or braces.
    Listed,
    /// In parentheses.
    Tuple,
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) line: u64,
    pub(super) cells: Vec<Cell>,
    pub(super) style: Style,
    /// The line as up to three whole numbers, in case it is a header.
    pub(super) numbers: Vec<usize>,
    pub(super) follows_gap: bool,
}

impl Row {
    pub(super) fn new(line: u64, cells: Vec<Cell>, style: Style) -> Self {
        Self {
            line,
            cells,
            style,
            numbers: Vec::new(),
            follows_gap: false,
        }
    }
}

/// A line that is not a row.
#[derive(Clone)]
pub(super) struct Title {
    pub(super) line: u64,
    /// Its first word that is not a cell.
    pub(super) word: String,
    /// Its length, if it looks like a row with a mistake.
    pub(super) width_as_row: Option<usize>,
    /// The whole numbers that it starts with.
    pub(super) numbers: Vec<usize>,
}

impl Title {
    /// Whether it is more likely a row of this length with a wrong cell, or with a stray word.
    pub(super) fn resembles(&self, row: &Row) -> bool {
        self.width_as_row
            .is_some_and(|width| width == row.cells.len() || width == row.cells.len() + 1)
    }
}

/// The cells of one rectangle.
pub(super) struct Draft {
    /// The line of each row, or one line for them all.
    pub(super) lines: Vec<u64>,
    pub(super) cells: Vec<Cell>,
    pub(super) width: usize,
    pub(super) kind: Kind,
    pub(super) sides: Sides,
    pub(super) note: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Grid,
    /// A grid in our own notation, which leaves no doubt.
    Own,
    /// Each row is an entry.
    Triples,
}

impl Draft {
    pub(super) fn line_of(&self, row: usize) -> u64 {
        self.lines[row.min(self.lines.len() - 1)]
    }
}

/// Whether some cell that passes `counts` stands twice in a row or a column of this grid.
pub(super) fn has_repeat(cells: &[Cell], width: usize, counts: impl Fn(Cell) -> bool) -> bool {
    let mut placed = cells.iter().enumerate().filter(|&(_, &cell)| counts(cell));
    placed.any(|(at, cell)| {
        cells[at - at % width..at].contains(cell)
            || cells[at % width..at]
                .iter()
                .step_by(width)
                .any(|above| above == cell)
    })
}
