//! What the cells of a draft mean: which are empty, and where the symbols start.

use std::collections::VecDeque;

use super::cell::{Cell, Marker};
use super::draft::{Draft, Kind, has_repeat};
use super::{Fault, Parsed, ReadOptions, Reading};
use crate::rectangle::{AXIS_NAMES, Rectangle, describe_clash};

const ZERO_IS_EMPTY: &str = "0 was read as an empty cell; if it is a symbol, give --empty .";
const SPARSE_SYMBOLS: &str = "the symbols were counted up to the greatest one, though fewer are in use; to set their number, give --shape";

/// What the cells of a draft show.
#[derive(Clone, Copy, Default)]
struct Signs {
    has_zero: bool,
    has_numbers: bool,
    greatest: usize,
    has_small_letters: bool,
    has_capitals: bool,
    has_other_letters_than_x: bool,
    marker: Option<Marker>,
}

impl Signs {
    fn of(cells: &[Cell]) -> Self {
        let mut signs = Self::default();
        for &cell in cells {
            match cell {
                Cell::Number(number) => {
                    signs.has_zero |= number == 0;
                    signs.has_numbers = true;
                    signs.greatest = signs.greatest.max(number.into());
                }
                Cell::Letter(letter) => {
                    signs.has_small_letters |= letter.is_ascii_lowercase();
                    signs.has_capitals |= letter.is_ascii_uppercase();
                    signs.has_other_letters_than_x |= cell.is_surely_a_symbol();
                }
                Cell::Empty(marker) => signs.marker = Some(marker),
            }
        }
        signs
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Zero {
    Symbol,
    Empty,
    /// It is not repeated, and the other symbols leave no room for it.
    ProbablyEmpty,
    Doubtful,
}

/// What the first rectangles of a file show. They settle what a single one leaves open.
pub(super) struct Conventions {
    options: ReadOptions,
    zero_is_a_symbol: bool,
    zero_is_empty: bool,
    has_small_letters: bool,
}

/// The rows, the columns, and the symbols unless more are in use.
fn grid_sides(draft: &Draft) -> [usize; 3] {
    let (rows, columns) = (draft.cells.len() / draft.width, draft.width);
    [rows, columns, draft.sides[2].unwrap_or(rows.max(columns))]
}

/// What 0 means, going by this draft alone.
fn zero_in(draft: &Draft, signs: Signs) -> Option<Zero> {
    let symbols = grid_sides(draft)[2];
    Some(match () {
        () if !signs.has_zero || draft.kind == Kind::Own => return None,
        () if draft.kind == Kind::Triples || signs.marker.is_some() => Zero::Symbol,
        () if has_repeat(&draft.cells, draft.width, |cell| cell == Cell::Number(0)) => Zero::Empty,
        () if signs.greatest < symbols => Zero::Symbol,
        () if signs.greatest == symbols => Zero::ProbablyEmpty,
        () => Zero::Doubtful,
    })
}

impl Conventions {
    pub(super) fn of(drafts: &VecDeque<Draft>, options: &ReadOptions) -> Self {
        let all: Vec<_> = drafts
            .iter()
            .map(|draft| (draft, Signs::of(&draft.cells)))
            .collect();
        let any = |meaning| {
            all.iter()
                .any(|&(draft, signs)| zero_in(draft, signs) == Some(meaning))
        };
        Self {
            options: options.clone(),
            zero_is_a_symbol: any(Zero::Symbol),
            zero_is_empty: any(Zero::Empty) && options.empty.is_none(),
            has_small_letters: all.iter().any(|(_, signs)| signs.has_small_letters),
        }
    }

    pub(super) fn read(&self, draft: &Draft) -> Parsed<Reading> {
        let (signs, line) = (Signs::of(&draft.cells), draft.lines[0]);
        if let (Kind::Own, Some(shape)) = (draft.kind, self.options.shape)
            && draft.sides != shape.sides().map(|side| Some(side as usize))
        {
            return Err(Fault::invalid(
                line,
                "this rectangle states another shape than --shape: leave that out",
            ));
        }
        let mut note = draft.note;
        let zero_is_empty = match zero_in(draft, signs) {
            None => false,
            Some(_)
                if self.options.empty.is_some()
                    || draft.kind == Kind::Triples
                    || signs.marker.is_some() =>
            {
                false
            }
            Some(zero) => match (zero, self.zero_is_a_symbol, self.zero_is_empty) {
                (Zero::Symbol | Zero::Doubtful | Zero::ProbablyEmpty, true, false)
                | (Zero::Symbol, false, false) => false,
                (_, false, true) | (Zero::Empty, false, false) => true,
                (Zero::ProbablyEmpty, false, false) => {
                    note = Some(ZERO_IS_EMPTY);
                    true
                }
                _ => {
                    let message = "0 could be a symbol or an empty cell: give --empty 0 if it is an empty cell, or --empty . if it is a symbol";
                    return Err(Fault::invalid(line, message));
                }
            },
        };
        let room = match draft.kind {
            Kind::Triples => draft
                .sides
                .iter()
                .flatten()
                .copied()
                .max()
                .unwrap_or(usize::MAX),
            _ => grid_sides(draft)[2],
        };
        // Files that mark empty cells with -1 count from 0, whether or not a 0 occurs.
        let is_hinted = self.zero_is_a_symbol || signs.marker == Some(Marker::MINUS_ONE);
        let from_zero = draft.kind != Kind::Own
            && !zero_is_empty
            && (signs.has_zero || is_hinted && signs.greatest < room);
        let alphabet = Alphabet {
            from_zero,
            zero_is_empty,
            continues_digits: signs.has_numbers
                && draft.kind != Kind::Triples
                && !(zero_is_empty && signs.greatest == 0),
            capitals_follow: signs.has_small_letters || self.has_small_letters && room > 26,
            x_is_empty: signs.has_numbers && !signs.has_other_letters_than_x && room < 33,
        };
        let rectangle = match draft.kind {
            Kind::Triples => from_triples(draft, alphabet)?,
            _ => from_grid(draft, alphabet)?,
        };
        let [rows, columns, symbols] = rectangle.shape().sides();
        if draft.sides[2].is_none() && symbols > rows.max(columns) {
            let in_use = (0..rows as usize).fold(0, |all, row| all | rectangle.row_symbols(row));
            note =
                note.or(
                    (u64::from(in_use.count_ones()) <= rows.max(columns)).then_some(SPARSE_SYMBOLS)
                );
        }
        let has_letters = signs.has_small_letters || signs.has_capitals;
        Ok(Reading {
            rectangle,
            line,
            empty: match signs.marker {
                Some(marker) => Some(marker.token(self.options.empty.as_deref())),
                None if zero_is_empty => Some("0".to_owned()),
                None => (has_letters && alphabet.x_is_empty).then(|| "x".to_owned()),
            },
            first_symbol: match () {
                () if has_letters && !alphabet.continues_digits => {
                    if alphabet.capitals_follow {
                        'a'
                    } else {
                        'A'
                    }
                }
                () if from_zero => '0',
                () => '1',
            },
            note,
        })
    }
}

#[derive(Clone, Copy)]
struct Alphabet {
    from_zero: bool,
    zero_is_empty: bool,
    /// The letter a comes after 9.
    continues_digits: bool,
    /// The letter A comes after z.
    capitals_follow: bool,
    x_is_empty: bool,
}

impl Alphabet {
    /// The line that a cell names, counted from 0. One below the first comes out as too large.
    fn line(self, cell: Cell) -> Option<usize> {
        let number = match cell {
            Cell::Empty(_) => return None,
            Cell::Number(0) if self.zero_is_empty => return None,
            Cell::Letter(b'x' | b'X') if self.x_is_empty => return None,
            Cell::Number(number) => usize::from(number),
            Cell::Letter(letter) => {
                let case = if letter.is_ascii_uppercase() && self.capitals_follow {
                    26
                } else {
                    0
                };
                let place = usize::from(letter.to_ascii_lowercase() - b'a') + case;
                if !self.continues_digits {
                    return Some(place);
                }
                place + 10
            }
        };
        Some(
            number
                .checked_sub(usize::from(!self.from_zero))
                .unwrap_or(usize::MAX - 1),
        )
    }
}

/// An entry, the row of the draft that holds it, and its symbol as it is written.
type Placed = ([usize; 3], usize, Cell);

fn from_grid(draft: &Draft, alphabet: Alphabet) -> Parsed<Rectangle> {
    let [rows, columns, least_symbols] = grid_sides(draft);
    let cells = draft
        .cells
        .chunks(columns)
        .enumerate()
        .flat_map(|(row, cells)| {
            let placed =
                move |(column, &cell)| Some(([row, column, alphabet.line(cell)?], row, cell));
            cells.iter().enumerate().filter_map(placed)
        });
    let mut symbols = least_symbols;
    if draft.sides[2].is_none() {
        for (entry, row, cell) in cells.clone() {
            // A letter among too few digits is far more likely a slip than the symbol 10.
            if alphabet.continues_digits
                && matches!(cell, Cell::Letter(_))
                && entry[2] >= least_symbols
            {
                return Err(super::fields::not_a_cell(
                    draft.line_of(row),
                    &cell.to_string(),
                ));
            }
            symbols = symbols.max(entry[2] + 1);
        }
    }
    build(draft, [rows, columns, symbols], cells)
}

/// Entries that fill their rows and columns show the shape. Others are taken to be in a square.
fn from_triples(draft: &Draft, alphabet: Alphabet) -> Parsed<Rectangle> {
    let alphabet = Alphabet {
        x_is_empty: false,
        ..alphabet
    };
    let placed = |(row, cells): (usize, &[Cell])| {
        (
            [0, 1, 2].map(|axis| alphabet.line(cells[axis]).unwrap_or(usize::MAX - 1)),
            row,
            cells[2],
        )
    };
    let entries: Vec<Placed> = draft.cells.chunks(3).enumerate().map(placed).collect();
    let [rows, columns, symbols] = [0, 1, 2].map(|axis| {
        entries
            .iter()
            .map(|placed| placed.0[axis] + 1)
            .max()
            .unwrap_or(1)
    });
    let order = rows.max(columns).max(symbols);
    let seen = if Some(entries.len()) == rows.checked_mul(columns) && entries.len() > 1 {
        [rows, columns, order]
    } else {
        [order; 3]
    };
    build(
        draft,
        [0, 1, 2].map(|axis| draft.sides[axis].unwrap_or(seen[axis])),
        entries.into_iter(),
    )
}

fn build(
    draft: &Draft,
    sides: [usize; 3],
    entries: impl Iterator<Item = Placed>,
) -> Parsed<Rectangle> {
    if let Some(axis) = (0..3).find(|&axis| sides[axis] > 64) {
        return Err(Fault::too_many(
            draft.lines[0],
            &format!("{}s", AXIS_NAMES[axis]),
        ));
    }
    if sides.contains(&0) {
        return Err(Fault::invalid(
            draft.lines[0],
            "a side is 0: give sides from 1",
        ));
    }
    let mut rectangle = Rectangle::empty(sides.map(|side| side as u8));
    for (entry, row, cell) in entries {
        if let Some(axis) = (0..3).find(|&axis| entry[axis] >= sides[axis]) {
            let (name, side) = (AXIS_NAMES[axis], sides[axis]);
            let what = if axis == 2 {
                format!("the symbol {cell}")
            } else {
                format!("this {name}")
            };
            let message = format!(
                "{what} is not one of the {side} {name}s of the shape: correct it, or give the right --shape"
            );
            return Err(Fault::invalid(draft.line_of(row), message));
        }
        if let Err(earlier) = rectangle.insert(entry.map(|line| line as u8)) {
            let clash = describe_clash(earlier, entry, &cell.to_string());
            let hint = if cell.is_surely_a_symbol() {
                String::new()
            } else {
                format!(", or give --empty {cell}")
            };
            let message = format!(
                "this is not Latin, as {clash}, counting from 1: correct one of them{hint}"
            );
            return Err(Fault::invalid(draft.line_of(row), message));
        }
    }
    Ok(rectangle)
}
