//! One partial Latin rectangle: its entries, its symmetries and its completions.

mod completion;
pub(crate) mod label;
pub(crate) mod line_set;
pub(crate) mod orbits;
mod paratopism;

use std::fmt;

pub use completion::Completions;
pub(crate) use completion::{Grid, SmallGrid, entry_orbits, fixed_rectangle};
pub use label::{Canonical, Canoniser, ColouredForm, Colouring, FormVersion, Group, Inspection};
pub(crate) use line_set::WIDE_WORDS;
pub use paratopism::Paratopism;
pub(crate) use paratopism::{Map, WideMap, cycle_notation, parastrophes};

use crate::error::{Error, Result};
use crate::kernel::Board;
use crate::shape::Shape;
use line_set::LineSet;

/// The longest side whose lines are the bits of one word. Counts of classes go no further.
pub(crate) const MAX_SIDE: usize = 64;

/// The longest side of a single rectangle. A cell is a byte, and one value means that it is empty.
pub(crate) const MAX_RECTANGLE_SIDE: usize = 255;

/// A row, a column and a symbol, each counted from 0.
pub(crate) type Entry = [u8; 3];

pub(crate) const AXIS_NAMES: [&str; 3] = ["row", "column", "symbol"];

/// A partial Latin rectangle with sides from 1 to 255.
///
/// Rows, columns and symbols count from 0 in calls, and from 1 in text and messages. It displays on
/// one line, and with `{:#}` as a grid. Both parse back to the same rectangle, as does anything else
/// that a [`Reader`](crate::Reader) takes.
///
/// ```
/// let rectangle = plr::Rectangle::new(plr::Shape::new(2, 3, 3), [[0, 0, 0], [1, 2, 1]])?;
/// assert_eq!(rectangle.to_string(), "2x3x3:1../..2");
/// assert_eq!(rectangle, "1 . .\n. . 2".parse()?);
/// # Ok::<(), plr::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rectangle {
    sides: [u8; 3],
    /// One allocation: the filled cells of each row, the symbols of each row, the symbols of each
    /// column, and then a byte for each cell, which is its symbol plus 1. Each of those sets is one
    /// word, unless a side is above 64.
    words: Box<[u64]>,
}

/// The words in each set of lines.
#[inline(always)]
fn mask_words([rows, columns, symbols]: [u8; 3]) -> usize {
    if usize::from(rows.max(columns).max(symbols)) <= MAX_SIDE {
        1
    } else {
        WIDE_WORDS
    }
}

/// Among the sets of lines, the places of the filled cells of the rows, the symbols of the rows, and
/// those of the columns.
#[inline(always)]
fn mask_ranges([rows, columns, _]: [u8; 3]) -> [std::ops::Range<usize>; 3] {
    let rows = usize::from(rows);
    let columns = usize::from(columns);
    [0..rows, rows..2 * rows, 2 * rows..2 * rows + columns]
}

/// The sides of a shape that a single rectangle can have.
pub(crate) fn checked_rectangle_sides(shape: Shape) -> Result<[u8; 3]> {
    sides_up_to(shape, MAX_RECTANGLE_SIDE, "the sides of a single rectangle")
}

/// The sides of a shape whose lines are the bits of one word.
pub(crate) fn checked_sides(shape: Shape) -> Result<[u8; 3]> {
    sides_up_to(shape, MAX_SIDE, "for classes and fixed counts, the sides")
}

fn sides_up_to(shape: Shape, limit: usize, what: &str) -> Result<[u8; 3]> {
    if shape.sides().contains(&0) {
        return Err(Error::invalid(format!(
            "the shape {shape} has a side of 0: give sides from 1"
        )));
    }
    if shape.sorted()[2] > limit as u64 {
        return Err(Error::limit(format!(
            "the shape {shape} is too large: {what} are at most {limit}"
        )));
    }
    Ok(shape.sides().map(|side| side as u8))
}

/// Says how two entries that agree in two coordinates break the rules. Lines count from 1.
pub(crate) fn describe_clash(first: [usize; 3], second: [usize; 3], symbol: &str) -> String {
    let ([r, c, s], [other_r, other_c, other_s]) = (first.map(|i| i + 1), second.map(|i| i + 1));
    match (r == other_r, c == other_c) {
        (true, true) if s == other_s => format!("the cell in row {r}, column {c} is given twice"),
        (true, true) => format!("the cell in row {r}, column {c} holds two symbols"),
        (true, false) => format!("row {r} holds symbol {symbol} in columns {c} and {other_c}"),
        (false, _) => format!("column {c} holds symbol {symbol} in rows {r} and {other_r}"),
    }
}

impl Rectangle {
    /// The rectangle of this shape with these entries: `[row, column, symbol]`, from 0.
    ///
    /// # Errors
    /// If a side is 0 or above 255, an entry is outside the shape, or two entries clash.
    pub fn new(shape: Shape, entries: impl IntoIterator<Item = [usize; 3]>) -> Result<Self> {
        let mut rectangle = Self::empty(checked_rectangle_sides(shape)?);
        for entry in entries {
            if let Some(axis) =
                (0..3).find(|&axis| entry[axis] >= usize::from(rectangle.sides[axis]))
            {
                let name = AXIS_NAMES[axis];
                let number = entry[axis] as u128 + 1;
                return Err(Error::invalid(format!(
                    "the shape {shape} has no {name} {number}: give a larger shape"
                )));
            }
            if let Err(earlier) = rectangle.insert(entry.map(|line| line as u8)) {
                let clash = describe_clash(earlier, entry, &(entry[2] + 1).to_string());
                return Err(Error::invalid(format!(
                    "{clash}: change or remove one of them"
                )));
            }
        }
        Ok(rectangle)
    }

    pub(crate) fn empty(sides: [u8; 3]) -> Self {
        let [rows, columns, _] = sides.map(usize::from);
        let masks = (2 * rows + columns) * mask_words(sides);
        let words = std::iter::repeat_n(0, masks + (rows * columns).div_ceil(8));
        Self {
            sides,
            words: words.collect(),
        }
    }

    /// From entries that are known to fit and not to clash.
    pub(crate) fn from_valid(sides: [u8; 3], entries: impl IntoIterator<Item = Entry>) -> Self {
        let mut rectangle = Self::empty(sides);
        entries.into_iter().for_each(|entry| rectangle.put(entry));
        rectangle
    }

    /// Adds an entry that fits the shape, or returns the one that it clashes with.
    #[inline]
    pub(crate) fn insert(&mut self, entry: Entry) -> Result<(), [usize; 3]> {
        let [row, column, symbol] = entry.map(usize::from);
        let places = self.mask_bits([row, column, symbol]);
        if places
            .iter()
            .all(|&(word, bit)| self.words[word] & bit == 0)
        {
            self.put(entry);
            return Ok(());
        }
        Err(self.clashing_entry(entry))
    }

    #[cold]
    fn clashing_entry(&self, entry: Entry) -> [usize; 3] {
        let agreements = |other: &[usize; 3]| {
            (0..3)
                .filter(|&t| other[t] == usize::from(entry[t]))
                .count()
        };
        self.entries().max_by_key(agreements).unwrap_or_default()
    }

    /// Whether each set of lines fits one word.
    pub(crate) fn has_narrow_sides(&self) -> bool {
        mask_words(self.sides) == 1
    }

    /// The word and the bit that stand for an entry in each of the three kinds of sets.
    #[inline(always)]
    fn mask_bits(&self, [row, column, symbol]: [usize; 3]) -> [(usize, u64); 3] {
        let rows = usize::from(self.sides[0]);
        let stride = mask_words(self.sides);
        let place =
            |set: usize, line: usize| (set * stride + line / MAX_SIDE, 1 << (line % MAX_SIDE));
        [
            place(row, column),
            place(rows + row, symbol),
            place(2 * rows + column, symbol),
        ]
    }

    /// The word at which the cells start.
    #[inline(always)]
    fn first_cell_word(&self) -> usize {
        mask_ranges(self.sides)[2].end * mask_words(self.sides)
    }

    #[inline(always)]
    pub(crate) fn put(&mut self, entry: Entry) {
        let [row, column, symbol] = entry.map(usize::from);
        for (word, bit) in self.mask_bits([row, column, symbol]) {
            self.words[word] |= bit;
        }
        let cell = row * usize::from(self.sides[1]) + column;
        let first = self.first_cell_word();
        bytemuck::cast_slice_mut(&mut self.words[first..])[cell] = entry[2] + 1;
    }

    /// Takes out an entry that it has.
    #[inline(always)]
    pub(crate) fn remove(&mut self, entry: Entry) {
        let [row, column, symbol] = entry.map(usize::from);
        for (word, bit) in self.mask_bits([row, column, symbol]) {
            self.words[word] &= !bit;
        }
        let cell = row * usize::from(self.sides[1]) + column;
        let first = self.first_cell_word();
        bytemuck::cast_slice_mut(&mut self.words[first..])[cell] = 0u8;
    }

    /// The rectangle whose axis t is axis `parastrophe[t]` of this one.
    pub(crate) fn conjugate(&self, parastrophe: [u8; 3]) -> Self {
        let turned = |triple: [u8; 3]| paratopism::permuted(triple, parastrophe);
        Self::from_valid(
            turned(self.sides),
            self.entry_list().into_iter().map(turned),
        )
    }

    /// The [cells](Self::cells) of one row.
    pub(crate) fn row(&self, row: usize) -> &[u8] {
        let columns = usize::from(self.sides[1]);
        &self.cells()[row * columns..][..columns]
    }

    /// The words of the filled cells of the rows, the symbols of the rows, and those of the columns.
    #[inline(always)]
    pub(crate) fn masks(&self) -> [&[u64]; 3] {
        let stride = mask_words(self.sides);
        mask_ranges(self.sides).map(|sets| &self.words[sets.start * stride..sets.end * stride])
    }

    /// The set of one `line` in `masks`, whose members are lines of `axis`.
    #[track_caller]
    fn one_word_mask(&self, masks: &[u64], line: usize, axis: usize) -> u64 {
        assert!(
            usize::from(self.sides[axis]) <= MAX_SIDE,
            "a mask has {MAX_SIDE} bits, but the shape {} has {} {}s: use `get` or `entries`",
            self.shape(),
            self.sides[axis],
            AXIS_NAMES[axis],
        );
        let mut first_words = masks.iter().step_by(mask_words(self.sides));
        first_words.nth(line).copied().unwrap_or(0)
    }

    /// The lines of each axis that have entries.
    fn used_lines(&self) -> [LineSet<WIDE_WORDS>; 3] {
        let stride = mask_words(self.sides);
        let [cells, symbols, _] = self.masks();
        let mut used = [[0; WIDE_WORDS]; 3];
        for row in 0..usize::from(self.sides[0]) {
            for word in 0..stride {
                let filled = cells[row * stride + word];
                used[0][row / MAX_SIDE] |= u64::from(filled != 0) << (row % MAX_SIDE);
                used[1][word] |= filled;
                used[2][word] |= symbols[row * stride + word];
            }
        }
        used.map(LineSet)
    }

    /// Row by row: each symbol plus 1, or 0 for an empty cell.
    pub(crate) fn cells(&self) -> &[u8] {
        let [rows, columns, _] = self.sides.map(usize::from);
        &bytemuck::cast_slice(&self.words[self.first_cell_word()..])[..rows * columns]
    }

    pub(crate) fn sides(&self) -> [u8; 3] {
        self.sides
    }

    /// The numbers of rows, columns and symbols.
    pub fn shape(&self) -> Shape {
        self.sides.map(u64::from).into()
    }

    /// The number of filled cells.
    pub fn weight(&self) -> u64 {
        self.masks()[0]
            .iter()
            .map(|cells| u64::from(cells.count_ones()))
            .sum()
    }

    /// The symbol in a cell, if there is such a cell and it is filled.
    #[inline]
    pub fn get(&self, row: usize, column: usize) -> Option<usize> {
        let [rows, columns, _] = self.sides.map(usize::from);
        let is_inside = row < rows && column < columns;
        let cell = is_inside.then(|| self.cells()[row * columns + column])?;
        usize::from(cell).checked_sub(1)
    }

    /// Bit j is set if this row has a symbol in column j. A row outside the shape has none.
    ///
    /// # Panics
    /// If it has more than 64 columns. [`Rectangle::get`] takes any shape.
    #[track_caller]
    pub fn row_cells(&self, row: usize) -> u64 {
        self.one_word_mask(self.masks()[0], row, 1)
    }

    /// Bit k is set if this row holds symbol k.
    ///
    /// # Panics
    /// If it has more than 64 symbols. [`Rectangle::get`] takes any shape.
    #[track_caller]
    pub fn row_symbols(&self, row: usize) -> u64 {
        self.one_word_mask(self.masks()[1], row, 2)
    }

    /// Bit k is set if this column holds symbol k.
    ///
    /// # Panics
    /// If it has more than 64 symbols. [`Rectangle::get`] takes any shape.
    #[track_caller]
    pub fn column_symbols(&self, column: usize) -> u64 {
        self.one_word_mask(self.masks()[2], column, 2)
    }

    /// Each `[row, column, symbol]`, in order.
    pub fn entries(&self) -> impl Iterator<Item = [usize; 3]> {
        let rows = self.cells().chunks(self.sides[1].into()).enumerate();
        rows.flat_map(|(row, cells)| {
            let filled = cells.iter().enumerate().filter(|&(_, &cell)| cell != 0);
            filled.map(move |(column, &cell)| [row, column, usize::from(cell) - 1])
        })
    }

    /// The entries in a list, found without a branch.
    pub(crate) fn entry_list(&self) -> Vec<Entry> {
        let cells = self.cells();
        let mut weight = 0;
        let mut entries: Vec<Entry> = std::iter::repeat_n([0; 3], cells.len()).collect();
        for (row, cells) in cells.chunks_exact(self.sides[1].into()).enumerate() {
            for (column, &cell) in cells.iter().enumerate() {
                entries[weight] = [row as u8, column as u8, cell.wrapping_sub(1)];
                weight += usize::from(cell != 0);
            }
        }
        entries.truncate(weight);
        entries
    }

    /// Its board in Sade's method: cell (j, k) is set if column j holds symbol k.
    ///
    /// # Errors
    /// If it has more than 8 columns or symbols.
    pub fn board(&self) -> Result<Board> {
        let first_words = self.masks()[2].iter().step_by(mask_words(self.sides));
        let rows = first_words.take(8).enumerate();
        let mask = rows.fold(0, |mask, (column, symbols)| mask | symbols << (8 * column));
        Board::new(self.sides[1].into(), self.sides[2].into(), mask)
    }

    fn write_grid(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [rows, columns, symbols] = self.sides;
        // Only a full square shows its shape beyond doubt.
        if rows != symbols || columns != symbols || self.cells().contains(&0) {
            writeln!(f, "shape {rows}x{columns}x{symbols}")?;
        }
        let width = symbols.ilog10() as usize + 1;
        let cell = |&cell: &u8| match cell {
            0 => format!("{:>width$}", '.'),
            _ => format!("{cell:width$}"),
        };
        let row = |cells: &[u8]| cells.iter().map(cell).collect::<Vec<_>>().join(" ");
        f.write_str(
            &self
                .cells()
                .chunks(columns.into())
                .map(row)
                .collect::<Vec<_>>()
                .join("\n"),
        )
    }
}

/// `RxSxN:` and the rows joined by `/`. Symbols count from 1, and `.` is an empty cell. With more
/// than 9 symbols, commas separate the cells.
impl fmt::Display for Rectangle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            return self.write_grid(f);
        }
        let [rows, columns, symbols] = self.sides;
        let mut text = String::with_capacity(3 * self.cells().len());
        for cells in self.cells().chunks(columns.into()) {
            for &cell in cells {
                if cell > 99 {
                    text.push(char::from(b'0' + cell / 100));
                }
                if cell > 9 {
                    text.push(char::from(b'0' + cell / 10 % 10));
                }
                text.push(if cell == 0 {
                    '.'
                } else {
                    char::from(b'0' + cell % 10)
                });
                if symbols > 9 {
                    text.push(',');
                }
            }
            text.truncate(text.len() - usize::from(symbols > 9));
            text.push('/');
        }
        write!(f, "{rows}x{columns}x{symbols}:{}", &text[..text.len() - 1])
    }
}

impl fmt::Debug for Rectangle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
