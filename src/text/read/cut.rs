//! Where the first rectangle of some rows ends. A row may be a row, an entry or a whole square.

use super::cell::Cell;
use super::draft::{Draft, Kind, Row, Sides, Style, has_repeat};
use super::fields::ragged;
use super::patterns::{
    HORIZON, are_entries, entries_across_gaps, first_piece, is_blank, is_blank_row, is_full_square,
    is_stack, join, leading_header, without_blanks,
};
use super::{Fault, InputFormat, Parsed};

const JOINED: &str = "the rows on both sides of a blank line were read as one square; to keep them apart, give --shape";
const KEPT_APART: &str = "a blank line was read as the end of a rectangle, though the rows also make a square; to join them, give --shape";
const AS_TRIPLES: &str = "the rows were read as entries (row, column, symbol), since they are not Latin; for a grid, give --input-format grid";
const AS_GRID: &str = "the rows were read as a grid; if they are entries (row, column, symbol), give --input-format triples";

pub(super) struct Cutter {
    /// The caller's shape.
    pub(super) given: Option<[u8; 3]>,
    format: InputFormat,
    /// Lines of this length have been found to be whole squares.
    square_lines: Option<usize>,
}

impl Cutter {
    pub(super) fn new(given: Option<[u8; 3]>, format: InputFormat) -> Self {
        Self {
            given,
            format,
            square_lines: None,
        }
    }

    /// The first rows as the entries of a rectangle, if that is what they are.
    pub(super) fn entries(
        &self,
        rows: &[Row],
        sides: Sides,
        are_named: bool,
    ) -> Parsed<Option<(usize, Draft)>> {
        let is_told = self.format == InputFormat::Triples || are_named;
        if !is_told
            && (self.format != InputFormat::Auto || rows[0].cells.len() != 3 || is_stack(rows))
        {
            return Ok(None);
        }
        let joined = (rows[0].style == Style::Tuple)
            .then(|| entries_across_gaps(rows))
            .flatten();
        let piece = joined.unwrap_or_else(|| first_piece(rows));
        let is_entry = |row: &&Row| {
            matches!(
                row.cells[..],
                [
                    Cell::Number(_),
                    Cell::Number(_),
                    Cell::Number(_) | Cell::Letter(_)
                ]
            )
        };
        if let Some(odd) = piece.iter().find(|row| !is_entry(row)) {
            let fault = Fault::invalid(
                odd.line,
                "this is not an entry: give a row, a column and a symbol",
            );
            return if is_told { Err(fault) } else { Ok(None) };
        }
        let (mut draft, height) = (
            Draft {
                kind: Kind::Triples,
                ..join(piece, 0..3)
            },
            piece.len(),
        );
        let is_latin = || height <= 64 && !has_repeat(&draft.cells, 3, Cell::is_surely_a_symbol);
        let fits_as_grid = sides[..2] == [Some(height), Some(3)];
        match piece[0].style {
            _ if is_told => {}
            Style::Tuple if height == 3 && is_full_square(&draft.cells, 3) => {
                let message = "these could be three rows or three entries: give --input-format grid or --input-format triples";
                return Err(Fault::invalid(piece[0].line, message));
            }
            Style::Tuple => draft.note = joined.map(|_| JOINED),
            Style::Separated | Style::Listed
                if sides[1].is_some_and(|columns| columns != 3) && height != 3 => {}
            Style::Separated | Style::Listed
                if height > 3 && !fits_as_grid && !is_latin() && are_entries(piece) =>
            {
                draft.note = Some(AS_TRIPLES)
            }
            _ => return Ok(None),
        }
        Ok(Some((height, draft)))
    }

    pub(super) fn of_known_size(
        &self,
        rows: &[Row],
        height: usize,
        width: usize,
    ) -> Parsed<(usize, Draft)> {
        let first = &rows[0];
        if first.cells.len() == height * width && self.format != InputFormat::Grid {
            return Ok((
                1,
                Draft {
                    width,
                    ..join(&rows[..1], 0..height * width)
                },
            ));
        }
        let mismatch = |line, found: String| {
            let source = if self.given.is_some() {
                "--shape"
            } else {
                "the header"
            };
            Fault::invalid(
                line,
                format!(
                    "{found}, but {source} gives {height} rows of {width}: correct one of them"
                ),
            )
        };
        let mut taken = rows[..height.min(rows.len())].to_vec();
        for row in &mut taken {
            if let (1, &[number]) = (width, &row.numbers[..]) {
                row.cells = vec![Cell::Number(number.try_into().unwrap_or(u16::MAX))];
            }
            if row.cells.len() < width || !row.cells[width..].iter().all(is_blank) {
                return Err(mismatch(
                    row.line,
                    format!("the row has {} cells", row.cells.len()),
                ));
            }
        }
        let (surplus, piece) = (&rows[taken.len()..], first_piece(rows).len());
        let blanks = surplus
            .iter()
            .take_while(|row| is_blank_row(row))
            .count()
            .min(piece.saturating_sub(height) % height);
        let is_cut = piece % height != blanks
            && piece < HORIZON
            && piece > height
            && leading_header(surplus).is_none();
        if taken.len() < height || is_cut {
            return Err(mismatch(
                first.line,
                format!("{} rows start here", piece.max(taken.len())),
            ));
        }
        Ok((height + blanks, join(&taken, 0..width)))
    }

    pub(super) fn of_unknown_size(&mut self, rows: &[Row]) -> Parsed<(usize, Draft)> {
        let (first, width) = (&rows[0], rows[0].cells.len());
        if let Some(side) = self.width_of_whole_line(rows)? {
            return Ok((
                1,
                Draft {
                    width: side,
                    ..join(&rows[..1], 0..width)
                },
            ));
        }
        if width > 65 {
            return Err(Fault::too_many(first.line, "columns"));
        }
        if is_stack(rows) {
            return Ok((width, join(&rows[..width], 0..width)));
        }
        let piece = first_piece(rows);
        if let Some(odd) = piece.iter().find(|row| row.cells.len() != width) {
            return Err(ragged(odd.line, odd.cells.len(), width));
        }
        if let Some(found) = without_blanks(piece) {
            return Ok(found);
        }
        let mut draft = join(piece, 0..width);
        if let Some(square) = rows.get(..width).filter(|square| {
            piece.len() < width && square.iter().all(|row| row.cells.len() == width)
        }) && rows.get(width).is_none_or(|next| next.follows_gap)
        {
            let joined = join(square, 0..width);
            if !has_repeat(&joined.cells, width, Cell::is_surely_a_symbol) {
                let is_regular = piece.len() > 1
                    && square
                        .chunk_by(|_, next| !next.follows_gap)
                        .all(|other| other.len() == piece.len());
                if !is_regular || is_full_square(&joined.cells, width) {
                    return Ok((
                        width,
                        Draft {
                            note: Some(JOINED),
                            ..joined
                        },
                    ));
                }
                draft.note = Some(KEPT_APART);
            }
        }
        if width == 3
            && piece.len() > 3
            && self.format == InputFormat::Auto
            && first.style != Style::Packed
            && are_entries(piece)
        {
            draft.note = Some(AS_GRID);
        }
        Ok((piece.len(), draft))
    }

    /// The width of the rectangle that the first row holds, if it holds a whole one.
    fn width_of_whole_line(&mut self, rows: &[Row]) -> Parsed<Option<usize>> {
        let (first, length) = (&rows[0], rows[0].cells.len());
        let side = match first.style {
            Style::Words(width) => width,
            _ => length.isqrt(),
        };
        let is_possible = length == side * side || first.style == Style::Words(side);
        match self.format {
            InputFormat::Line if !is_possible => {
                return Err(Fault::invalid(
                    first.line,
                    format!("{length} cells do not make a square: give --shape"),
                ));
            }
            InputFormat::Line => return Ok(Some(side)),
            InputFormat::Grid => return Ok(None),
            _ if !is_possible || length == 1 => return Ok(None),
            _ if self.square_lines == Some(length) || length > 64 => return Ok(Some(side)),
            _ => {}
        }
        let run = &rows[..rows
            .iter()
            .take(65)
            .take_while(|row| row.cells.len() == length)
            .count()];
        let piece = first_piece(run);
        let symbols_fit = first
            .cells
            .iter()
            .chain(piece.iter().flat_map(|row| &row.cells))
            .all(|cell| cell.size() <= side);
        let is_grid = piece.len() <= 64
            && !has_repeat(
                &join(piece, 0..length).cells,
                length,
                Cell::is_surely_a_symbol,
            );
        let repeating = piece
            .iter()
            .filter(|row| has_repeat(&row.cells, length, Cell::is_surely_a_symbol))
            .count();
        let is_whole = match first.style {
            // The rows of a sudoku are often written in threes.
            Style::Words(_) => symbols_fit || !is_grid || piece.len() != length,
            _ if !symbols_fit => false,
            _ if piece.len() > 64
                || (2 * repeating > piece.len()
                    && (length > 4 || piece.len() != 4 && first.style != Style::Separated)) =>
            {
                true
            }
            Style::Packed if piece.len() == length => 2 * repeating > piece.len(),
            Style::Packed if length > 9 || repeating > 0 => true,
            Style::Packed if run.len() == length && piece.len() < length => false,
            Style::Packed if is_grid => {
                return Err(Fault::invalid(
                    first.line,
                    format!(
                        "this could be a row of {length} cells or a square of order {side}: \
                     give --input-format grid or --input-format line"
                    ),
                ));
            }
            _ => false,
        };
        if is_whole {
            self.square_lines = Some(length);
        }
        Ok(is_whole.then_some(side))
    }
}
