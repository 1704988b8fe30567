//! Repairs that take more than one line to see.

use crate::text::read::InputFormat;
use crate::text::read::cell::Cell;
use crate::text::read::options::Settings;
use crate::text::read::row::{Row, Style};
use crate::text::read::table::{LONGEST_SIDE, has_repeat};

pub(super) fn mend(rows: &mut Vec<Row>, settings: &Settings) {
    unpack_tokens(rows, settings);
    let mut at = 0;
    while at + 2 < rows.len() {
        if is_name_of_index(rows, at + 1) {
            rows.remove(at + 1);
        }
        while join_wrapped_block(rows, at, settings.marker()) {}
        at += 1;
    }
}

/// Tokens of one length were taken for the rows of a square. They are single cells after all if a
/// neighbour shows it, as `1 2 103` does of `100 101 102`.
fn unpack_tokens(rows: &mut [Row], settings: &Settings) {
    if settings.format == InputFormat::Line {
        return;
    }
    let own = settings.marker();
    for at in 0..rows.len() {
        if !matches!(rows[at].style, Style::Words(_)) {
            continue;
        }
        let is_first = at == 0 || rows[at].follows_gap || rows[at - 1].style != rows[at].style;
        let is_told = settings.format == InputFormat::Triples && rows[at].tokens() == 3;
        let next = rows.get(at + 1).filter(|next| !next.follows_gap);
        if is_told
            || !rows[at].follows_gap && at > 0 && shows_cells(&rows[at - 1], &rows[at])
            || is_first && next.is_some_and(|next| is_permuted_by(&rows[at], next))
        {
            rows[at].unpack(own);
        }
    }
    for at in (1..rows.len()).rev() {
        if !rows[at].follows_gap && shows_cells(&rows[at], &rows[at - 1]) {
            rows[at - 1].unpack(own);
        }
    }
}

/// Whether `neighbour` is a row with a cell for each token of `row`.
fn shows_cells(neighbour: &Row, row: &Row) -> bool {
    let is_candidate = matches!(row.style, Style::Words(_))
        && neighbour.style == Style::Separated
        && neighbour.width() == row.tokens();
    if !is_candidate || neighbour.stray.is_none() {
        return is_candidate;
    }
    // A title has no word in common with the row.
    let mut unpacked = row.clone();
    unpacked.unpack(None);
    let theirs = neighbour.words.texts();
    unpacked
        .words
        .texts()
        .iter()
        .any(|word| theirs.contains(word))
}

/// Whether `row` is no rectangle by itself, and `next` has its tokens in other places.
fn is_permuted_by(row: &Row, next: &Row) -> bool {
    let Style::Words(length) = row.style else {
        return false;
    };
    let is_moved = |(token, below): (&[Cell], &[Cell])| {
        token != below && next.cells.chunks(length).any(|other| other == token)
    };
    next.style == row.style
        && row.tokens() <= LONGEST_SIDE
        && has_repeat(&row.cells, length, Cell::is_surely_a_symbol)
        && (row.cells.chunks(length).zip(next.cells.chunks(length))).all(is_moved)
}

/// Whether a row is the name of the row labels, which pandas prints below the column labels.
fn is_name_of_index(rows: &[Row], at: usize) -> bool {
    let [headings, name, first] = &rows[at - 1..at + 2] else {
        return false;
    };
    if first.style != Style::Separated || first.width() < 3 || name.cells.is_empty() {
        return false;
    }
    let is_alone = name.tokens() == 1
        && name
            .cells
            .iter()
            .all(|cell| cell.size() > 0 || cell.is_word() || cell.is_cross())
        && name.is_lettered();
    let is_padded = name.width() == first.width()
        && name.cells[0].is_word()
        && name.cells[1..].iter().all(|cell| cell.is_blank())
        && first.cells[0].is_number();
    let is_top = at == 1 || headings.follows_gap || rows[at - 2].width() != first.width();
    (is_alone || is_padded)
        && is_top
        && headings.style == Style::Separated
        && (first.width() - 1..=first.width()).contains(&headings.width())
        && !headings.cells[1..].iter().any(|cell| cell.is_empty())
        && !name.follows_gap
        && !first.follows_gap
}

/// R and pandas print a wide table in blocks, each with the same row labels under a line of column
/// labels that has no corner. Joins the second block to the one at `at`, if there are two.
fn join_wrapped_block(rows: &mut Vec<Row>, at: usize, own: Option<&str>) -> bool {
    let Some([headings, first]) = rows.get(at..at + 2) else {
        return false;
    };
    // pandas ends the first lines of a block that goes on with a backslash.
    let goes_on = |row: &Row| {
        row.cells
            .last()
            .is_some_and(|&cell| row.words.spell(cell) == "\\")
    };
    let labels = |row: &Row| row.tokens() - usize::from(!row.words.is_empty() && goes_on(row));
    if first.style != Style::Separated || first.width() < 2 || labels(headings) + 1 != labels(first)
    {
        return false;
    }
    let label = first.key(0);
    let is_in_block = |row: &&Row| row.tokens() == labels(first) || labels(row) == labels(first);
    let is_next = |row: &&Row| !row.follows_gap && is_in_block(row) && row.key(0) != label;
    let height = 1 + rows[at + 2..]
        .iter()
        .take(LONGEST_SIDE)
        .take_while(is_next)
        .count();
    let second = at + height + 1;
    let Some(block) = rows.get(second..second + height + 1) else {
        return false;
    };
    if block[1].tokens() < 2 || labels(&block[0]) + 1 != labels(&block[1]) {
        return false;
    }
    let mut block = block.to_vec();
    block.iter_mut().for_each(|row| row.unpack(own));
    let mut headings = headings.clone();
    headings.unpack(own);
    let old_labels: Vec<_> = (0..labels(&headings)).map(|at| headings.key(at)).collect();
    let has_new_labels = (0..block[0].width()).all(|at| !old_labels.contains(&block[0].key(at)));
    let has_same_label = |(row, rest): (&Row, &Row)| rest.width() > 1 && row.key(0) == rest.key(0);
    if !has_new_labels || !rows[at + 1..].iter().zip(&block[1..]).all(has_same_label) {
        return false;
    }
    rows[at] = headings;
    for (place, (row, rest)) in rows[at..].iter_mut().zip(&block).enumerate() {
        if goes_on(row) {
            row.cells.pop();
        }
        row.extend(rest, usize::from(place > 0));
        if row.stray.is_none() {
            row.numbers.clear();
        }
    }
    // Numbers with a backslash after them were taken for prose.
    if !rows[at].cells.iter().any(|cell| cell.is_word()) {
        rows[at].stray = None;
    }
    rows.drain(second..second + height + 1);
    true
}
