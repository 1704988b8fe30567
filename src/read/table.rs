//! The cells of one rectangle, as they are written.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::cell::{Cell, Marker};
use super::doubt::Notes;
use super::words::Words;

pub(super) const LONGEST_SIDE: usize = crate::rectangle::MAX_RECTANGLE_SIDE;

/// The cells of the largest square.
pub(super) const MAX_CELLS: usize = LONGEST_SIDE * LONGEST_SIDE;

/// Up to this many cells, a search through them is faster than hashing them.
const FEW_CELLS: usize = 400;

/// The numbers of rows, columns and symbols, as far as a header gives them.
pub(super) type Sides = [Option<usize>; 3];

#[derive(Clone)]
pub(super) struct Table {
    /// The line of each row, or one line for them all.
    pub(super) lines: Vec<u64>,
    pub(super) cells: Vec<Cell>,
    /// The same cells, with a word for each number that is spelt like `01`. It is empty if none is.
    pub(super) spelt: Vec<Cell>,
    pub(super) width: usize,
    /// Its format marks where each cell ends, as CSV and JSON do.
    pub(super) has_fields: bool,
    pub(super) kind: TableKind,
    pub(super) sides: Sides,
    pub(super) labels: Option<Box<Labels>>,
    /// What to give if the table is not Latin because it has headings or further fields.
    pub(super) remedy: Option<&'static str>,
    pub(super) notes: Notes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TableKind {
    Grid,
    /// A grid whose notation states its shape, and counts the symbols from `first`.
    Stated {
        first: u16,
    },
    /// Each row is an entry. Headings say so, or else the three coordinates count alike.
    Entries {
        is_headed: bool,
    },
}

/// The headings that were taken off a grid, as they are spelt. Either list may be empty.
#[derive(Clone, Default)]
pub(super) struct Labels {
    /// The line of the first of them.
    pub(super) line: u64,
    pub(super) rows: Vec<Cell>,
    pub(super) columns: Vec<Cell>,
    /// Both lists hold the same names, and the body holds no others, as in a Cayley table.
    pub(super) are_symbols: bool,
    /// A sign in the corner, or rules, show that it is the table of an operation.
    pub(super) is_operation: bool,
}

impl Table {
    pub(super) fn new(lines: Vec<u64>, cells: Vec<Cell>, width: usize, kind: TableKind) -> Self {
        Self {
            lines,
            cells,
            width,
            spelt: Vec::new(),
            has_fields: false,
            kind,
            sides: [None; 3],
            labels: None,
            remedy: None,
            notes: Notes::default(),
        }
    }

    /// Beside -i or -a, the -1 of a group is a name and no empty cell.
    pub(super) fn name_minus_one_among_negatives(&mut self, words: &mut Words) {
        let is_negative = |&cell: &Cell| {
            let rest = words.text_of(cell).strip_prefix(['-', '−']);
            rest.is_some_and(|rest| rest.starts_with(char::is_alphabetic))
        };
        if self.cells.contains(&Cell::Empty(Marker::MINUS_ONE))
            && self.cells.iter().any(is_negative)
        {
            self.make_name_of(Marker::MINUS_ONE, words);
        }
    }

    /// Reads a marker as a name after all.
    pub(super) fn make_name_of(&mut self, marker: Marker, words: &mut Words) {
        let name = words.word(marker.token(None));
        for cell in self.cells.iter_mut().chain(&mut self.spelt) {
            if *cell == Cell::Empty(marker) {
                *cell = name;
            }
        }
    }

    pub(super) fn as_spelt(&self) -> &[Cell] {
        if self.spelt.is_empty() {
            &self.cells
        } else {
            &self.spelt
        }
    }

    /// The grid of the rows from `top` down, in some columns.
    pub(super) fn part(&self, top: usize, columns: Range<usize>) -> Self {
        let cut = |cells: &[Cell]| -> Vec<Cell> {
            let rows = cells.chunks(self.width).skip(top);
            rows.flat_map(|row| &row[columns.clone()])
                .copied()
                .collect()
        };
        Self {
            spelt: cut(&self.spelt),
            has_fields: self.has_fields,
            ..Self::new(
                self.lines[top..].to_vec(),
                cut(&self.cells),
                columns.len(),
                TableKind::Grid,
            )
        }
    }

    /// Every list of cells that it holds, whose words must not be forgotten.
    pub(super) fn held_cells(&self) -> impl Iterator<Item = &[Cell]> {
        let labels = self
            .labels
            .iter()
            .flat_map(|labels| [&labels.rows, &labels.columns]);
        [&self.cells, &self.spelt]
            .into_iter()
            .chain(labels)
            .map(Vec::as_slice)
    }

    pub(super) fn has_words(&self) -> bool {
        self.cells.iter().any(|cell| cell.is_word())
    }

    pub(super) fn height(&self) -> usize {
        self.cells.len() / self.width
    }

    pub(super) fn line_of(&self, row: usize) -> u64 {
        self.lines[row.min(self.lines.len() - 1)]
    }

    /// The line on which it starts.
    pub(super) fn line(&self) -> u64 {
        self.labels
            .as_ref()
            .map_or(self.lines[0], |labels| labels.line)
    }

    pub(super) fn may_be_latin(&self) -> bool {
        may_be_latin(&self.cells, self.width)
    }

    /// Whether it is a Latin square, which no further row could extend.
    pub(super) fn is_full_square(&self) -> bool {
        let first_row = &self.cells[..self.width];
        if self.height() != self.width || first_row.iter().any(|cell| cell.is_empty()) {
            return false;
        }
        // Each symbol is known by its place in the first row.
        let mut is_in_column = vec![false; self.cells.len()];
        let mut last_row_with = vec![usize::MAX; self.width];
        let mut finder = CellFinder::new();
        for (row, cells) in self.cells.chunks(self.width).enumerate() {
            for (column, &cell) in cells.iter().enumerate() {
                let Some(symbol) = finder.position(first_row, cell) else {
                    return false;
                };
                let was_in_row = std::mem::replace(&mut last_row_with[symbol], row) == row;
                let seen = &mut is_in_column[column * self.width + symbol];
                if was_in_row || std::mem::replace(seen, true) {
                    return false;
                }
            }
        }
        true
    }
}

/// Searches one short list again and again. It first tries the place where it last found such a
/// cell, since a search that ends at a random place costs a mispredicted branch.
struct CellFinder {
    last_places: [u16; 64],
}

impl CellFinder {
    fn new() -> Self {
        Self {
            last_places: [0; 64],
        }
    }

    #[inline(always)]
    fn position(&mut self, list: &[Cell], cell: Cell) -> Option<usize> {
        let place = &mut self.last_places[cell.slot() % self.last_places.len()];
        if list.get(usize::from(*place)) != Some(&cell) {
            *place = list.iter().position(|&other| other == cell)? as u16;
        }
        Some(usize::from(*place))
    }
}

/// Whether no line of a grid repeats what is a symbol under every convention.
pub(super) fn may_be_latin(cells: &[Cell], width: usize) -> bool {
    !has_repeat(cells, width, Cell::is_surely_a_symbol)
}

/// Whether some cell that passes `counts` stands twice in a row or a column of this grid.
pub(super) fn has_repeat(cells: &[Cell], width: usize, counts: impl Fn(Cell) -> bool) -> bool {
    let mut placed = cells.iter().enumerate().filter(|&(_, &cell)| counts(cell));
    if cells.len() <= FEW_CELLS {
        return placed.any(|(at, cell)| {
            let to_the_left = &cells[at - at % width..at];
            let mut above = cells[at % width..at].iter().step_by(width);
            to_the_left.contains(cell) || above.any(|other| other == cell)
        });
    }
    let mut in_rows = FxHashSet::default();
    let mut in_columns = FxHashSet::default();
    placed.any(|(at, &cell)| {
        !in_rows.insert((at / width, cell)) || !in_columns.insert((at % width, cell))
    })
}

/// Whether no two of some entries agree in two places.
pub(super) fn are_compatible(entries: impl IntoIterator<Item = [Cell; 3]>) -> bool {
    let mut pairs = FxHashSet::default();
    entries
        .into_iter()
        .all(|entry| (0..3).all(|axis| pairs.insert((axis, entry[axis], entry[(axis + 1) % 3]))))
}

/// Each different cell once, in the order in which they come.
pub(super) fn distinct(cells: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
    /// Past this many, a set is faster than a search.
    const FEW_SYMBOLS: usize = 16;

    let mut found = Vec::with_capacity(FEW_SYMBOLS);
    let mut later = FxHashSet::default();
    let mut finder = CellFinder::new();
    for cell in cells {
        let early = &found[..found.len().min(FEW_SYMBOLS)];
        let is_early = finder.position(early, cell).is_some();
        if !is_early && (found.len() < FEW_SYMBOLS || later.insert(cell)) {
            found.push(cell);
        }
    }
    found
}
