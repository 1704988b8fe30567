//! What a run of rows looks like.

use super::cell::{Cell, Marker};
use super::draft::{Draft, Kind, MAX_CELLS, Row, Sides, Style, has_repeat};

/// No decision looks further ahead than the entries of one rectangle.
pub(super) const HORIZON: usize = MAX_CELLS + 8;

const TRIMMED: &str =
    "blank rows or columns were dropped, which leaves a square; to keep them, give --shape";

/// The rows up to the first blank line.
pub(super) fn first_piece(rows: &[Row]) -> &[Row] {
    &rows[..1 + rows[1..]
        .iter()
        .take(HORIZON)
        .take_while(|row| !row.follows_gap)
        .count()]
}

pub(super) fn join<'a>(
    rows: impl IntoIterator<Item = &'a Row>,
    columns: std::ops::Range<usize>,
) -> Draft {
    let (mut lines, mut cells) = (Vec::new(), Vec::new());
    for row in rows {
        lines.push(row.line);
        cells.extend(&row.cells[columns.clone()]);
    }
    Draft {
        lines,
        cells,
        width: columns.len(),
        kind: Kind::Grid,
        sides: [None; 3],
        note: None,
    }
}

pub(super) fn is_blank(cell: &Cell) -> bool {
    *cell == Cell::Empty(Marker::BLANK)
}

pub(super) fn is_blank_row(row: &Row) -> bool {
    row.cells.iter().all(is_blank)
}

pub(super) fn is_lettered(row: &Row) -> bool {
    !row.cells.iter().any(|cell| matches!(cell, Cell::Number(_)))
}

/// Whether it is a Latin square, which no further row could extend.
pub(super) fn is_full_square(cells: &[Cell], width: usize) -> bool {
    cells
        .iter()
        .all(|cell| !cell.is_empty() && cells[..width].contains(cell))
        && !has_repeat(cells, width, |_| true)
}

/// Whether the rows start with two Latin squares that nothing separates.
pub(super) fn is_stack(rows: &[Row]) -> bool {
    let width = rows[0].cells.len();
    let two = rows.get(..2 * width).filter(|two| {
        width > 1
            && two[1..]
                .iter()
                .all(|row| row.cells.len() == width && !row.follows_gap)
    });
    two.is_some_and(|two| {
        two.chunks(width)
            .all(|square| is_full_square(&join(square, 0..width).cells, width))
    })
}

/// Whether no two of these rows of three agree in two places.
pub(super) fn are_entries(rows: &[Row]) -> bool {
    let clash = |a: &Row, b: &Row| a.cells.iter().zip(&b.cells).filter(|(a, b)| a == b).count() > 1;
    rows.iter().enumerate().all(|(at, row)| {
        !row.cells.iter().any(|cell| cell.is_empty())
            && !rows[..at].iter().any(|other| clash(row, other))
    })
}

/// The first entries, if blank lines break them up though together they fill a square.
pub(super) fn entries_across_gaps(rows: &[Row]) -> Option<&[Row]> {
    let piece = first_piece(rows);
    let squares = (2..=64)
        .map_while(|order| rows.get(..order * order))
        .filter(|square| square.len() > piece.len());
    let mut compatible = squares.take_while(|square| are_entries(square));
    compatible.find(|square| {
        let is_inside = |cell: &Cell| cell.size() <= square.len().isqrt();
        rows.get(square.len()).is_none_or(|next| next.follows_gap)
            && square
                .iter()
                .all(|row| row.cells.len() == 3 && row.cells.iter().all(is_inside))
    })
}

/// An order, or `rows columns [symbols]`, or before letters `columns rows [count]`.
pub(super) fn leading_header(rows: &[Row]) -> Option<Sides> {
    let [first, body @ ..] = rows else {
        return None;
    };
    let (width, numbers) = (body.first()?.cells.len(), &first.numbers[..]);
    let height = || {
        body.iter()
            .take(65)
            .enumerate()
            .take_while(|(at, row)| row.cells.len() == width && (*at == 0 || !row.follows_gap))
            .count()
    };
    let is_no_row =
        first.cells.len() != width || has_repeat(&first.cells, width, Cell::is_surely_a_symbol);
    match *numbers {
        [columns, height, ..]
            if columns == width && body[0].style == Style::Packed && is_lettered(&body[0]) =>
        {
            Some([Some(height), Some(width), None])
        }
        [order @ (2..)]
            if first.cells.len() != width && (width == order || width == order * order) =>
        {
            Some([Some(order); 3])
        }
        [order @ (2..)] if width == 3 && body[0].style == Style::Tuple => Some([Some(order); 3]),
        [count @ (2..), columns, ..]
            if is_no_row
                && columns == width
                && count == height()
                && body
                    .get(count)
                    .is_none_or(|next| next.follows_gap || next.numbers == numbers) =>
        {
            Some([0, 1, 2].map(|axis| numbers.get(axis).copied()))
        }
        _ => None,
    }
}

/// Whether the first row only decorates the others: a heading in letters above numbers, a line of
/// dashes of another length, or stray tabs.
pub(super) fn is_padding(rows: &[Row]) -> bool {
    let (first, next) = (&rows[0], rows.get(1));
    let differs = next.is_none_or(|next| next.cells.len() != first.cells.len());
    let is_heading = first
        .cells
        .iter()
        .any(|cell| matches!(cell, Cell::Letter(_)) && cell.is_surely_a_symbol())
        && is_lettered(first);
    let is_above_numbers = rows[1..].iter().take(3).any(|row| !is_lettered(row))
        && (next.is_some_and(|next| !next.follows_gap)
            || first.cells.len() > 1 && first.style == Style::Packed && !is_square_piece(rows));
    let only_digits_follow = rows[1..].iter().take(3).all(|row| {
        !row.cells
            .iter()
            .any(|cell| matches!(cell, Cell::Letter(_)) && cell.is_surely_a_symbol())
    });
    let is_dashes = first.style == Style::Packed
        && first.cells.len() > 2
        && first
            .cells
            .iter()
            .all(|&cell| Some(cell) == Cell::parse("-", None));
    (is_heading && is_above_numbers && only_digits_follow)
        || (differs && (is_blank_row(first) || is_dashes && next.is_some()))
}

fn is_square_piece(rows: &[Row]) -> bool {
    first_piece(rows).len() == rows[0].cells.len()
}

/// The square that is left of a spreadsheet's rows without their blank margins, if one is.
pub(super) fn without_blanks(piece: &[Row]) -> Option<(usize, Draft)> {
    let (height, width) = (piece.len(), piece[0].cells.len());
    let is_blank_column = |&column: &usize| piece.iter().all(|row| is_blank(&row.cells[column]));
    let right = (0..width).rev().take_while(is_blank_column).count();
    let left = (0..width - right).take_while(is_blank_column).count();
    let filled: Vec<_> = piece.iter().filter(|row| !is_blank_row(row)).collect();
    let leading = piece.iter().take_while(|row| is_blank_row(row)).count();
    let first_run = piece[leading..]
        .iter()
        .take_while(|row| !is_blank_row(row))
        .count();
    let fits = |side: usize| side > 0 && (width - left - right..=width).contains(&side);
    let (taken, rows) = match () {
        () if height == width => return None,
        () if fits(height) => (height, piece.iter().collect()),
        () if fits(filled.len()) => (height, filled),
        () if fits(first_run) && filled.len().is_multiple_of(first_run) => {
            let blanks = piece[leading + first_run..]
                .iter()
                .take_while(|row| is_blank_row(row))
                .count();
            (leading + first_run + blanks, filled[..first_run].to_vec())
        }
        () => return None,
    };
    let start = (width - right).saturating_sub(rows.len());
    Some((
        taken,
        Draft {
            note: Some(TRIMMED),
            ..join(rows.iter().copied(), start..start + rows.len())
        },
    ))
}
