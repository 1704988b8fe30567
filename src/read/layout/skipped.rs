//! Nothing is dropped in silence: the notes for a title that could be a row of the table it touches,
//! and for a row that could be a title or its padding.

use super::block::series;
use crate::read::cell::Cell;
use crate::read::doubt::Support;
use crate::read::notes;
use crate::read::row::Row;
use crate::read::rule::rules;
use crate::read::table::{Table, TableKind};
use crate::read::words::Words;

/// Adds a note for each title, above or below a grid, that could be one of its rows.
pub(super) fn note_titles(
    table: &mut Table,
    above: Option<&Row>,
    below: Option<&Row>,
    words: &Words,
) {
    if table.kind != TableKind::Grid || table.sides[0].is_some() {
        return;
    }
    if may_start_with_padding(table, above.is_some(), words) {
        table.notes.add(notes::BLANK_ROW_KEPT);
    }
    let gave_labels = above.is_some_and(|title| title.line >= table.line());
    let lacks_one_row = table.height() + 1 == table.width;
    if gave_labels && lacks_one_row && table.cells.iter().all(|cell| cell.is_empty()) {
        table.notes.add(notes::EMPTY_UNDER_HEADINGS);
    }
    // A title that gave the labels of the columns was not skipped.
    let above = above.filter(|_| !gave_labels);
    for (title, note) in [
        (above, notes::LINE_ABOVE_SKIPPED),
        (below, notes::LINE_BELOW_SKIPPED),
    ] {
        let Some(title) = title.filter(|title| !title.cells.is_empty()) else {
            continue;
        };
        let is_symbol = |cell: Cell| {
            table
                .cells
                .iter()
                .any(|&other| words.key(other) == words.key(cell))
        };
        let skipped = SkippedLine {
            title,
            table,
            touches: title.line + 1 >= table.line()
                && title.line <= table.line_of(table.lines.len()) + 1,
            is_one_word: title.filled().count() == 1
                && title.words().all(|word| !words.text_of(word).contains(' ')),
            symbols: title
                .words()
                .take(table.width + 1)
                .filter(|&word| is_symbol(word))
                .count(),
        };
        if as_lost_row(&skipped) > Support::Unlikely {
            let is_lone = title.filled().count() == 1
                && title.width() == table.width
                && title.line < table.line();
            table.notes.add(if is_lone {
                notes::LONE_WORD_SKIPPED
            } else {
                note
            });
        }
    }
}

/// Whether two titles in turn could be rows of a sparse rectangle. A title starts its record.
pub(super) fn may_be_rows(above: &Row, title: &Row) -> bool {
    let is_indented = above.cells.first().is_some_and(|cell| cell.is_blank());
    is_indented && !title.follows_gap && title.width() == above.width()
}

/// Whether the first row is blank fields, and may set off the title above it or be a title itself.
fn may_start_with_padding(table: &Table, follows_title: bool, words: &Words) -> bool {
    let (first_row, rest) = table.cells.split_at(table.width);
    let labels = table.labels.as_deref();
    if !first_row.iter().all(|cell| cell.is_blank())
        || labels.is_some_and(|labels| !labels.columns.is_empty())
    {
        return false;
    }
    let row_labels = labels.map_or(&[][..], |labels| &labels.rows);
    let is_spare = table.height() == table.width + 1 || !rest.contains(&Cell::BLANK);
    match row_labels.first() {
        Some(label) => label.is_word() && is_spare && series(row_labels, words).is_none(),
        None => follows_title,
    }
}

struct SkippedLine<'a> {
    title: &'a Row,
    table: &'a Table,
    /// No blank line stands between them.
    touches: bool,
    is_one_word: bool,
    /// How many of its words are symbols of the table.
    symbols: usize,
}

impl SkippedLine<'_> {
    /// Whether it is as wide as a table that is no square, and whose symbols are not numbers.
    fn fits_names(&self) -> bool {
        let table = self.table;
        let has_row_labels = table
            .labels
            .as_ref()
            .is_some_and(|labels| !labels.rows.is_empty());
        let has_names = table.has_words()
            || table.height() < table.width && !table.cells.iter().any(|cell| cell.is_number());
        let has_names = has_names || has_row_labels && self.is_one_word || self.is_below();
        let is_alike = self.title.has_fields || !table.has_fields;
        self.title.width() == table.width + usize::from(has_row_labels)
            && table.width != table.height()
            && has_names
            && is_alike
    }

    /// Whether it starts with a cell for each column, or is as wide as the table and starts as a
    /// row.
    fn starts_as_a_row(&self) -> bool {
        let width = self.table.width;
        let plain = self
            .title
            .cells
            .iter()
            .take_while(|cell| !cell.is_word())
            .count();
        let is_whole = plain >= width || plain > 0 && self.title.width() == width;
        is_whole && width > 1 && self.table.height() != width
    }

    fn is_below(&self) -> bool {
        self.title.line > self.table.line()
    }

    /// Whether it is as wide as the table, which is empty or ends in an empty row above it.
    fn is_beside_empty_rows(&self) -> bool {
        let table = self.table;
        let first = if self.is_below() {
            table.cells.len() - table.width
        } else {
            0
        };
        let are_empty = table.cells[first..].iter().all(|cell| cell.is_empty());
        let may_be_row =
            self.is_below() || self.title.has_empty_cell() || table.height() != table.width;
        are_empty && may_be_row && self.title.width() == table.width
    }
}

rules! {
    /// The support for the thought that a skipped line was a row.
    fn as_lost_row(line: &SkippedLine<'_>) else Unlikely;

    /// A line of symbols is a row that has lost or gained a cell.
    its_words_are_symbols: Plausible
        if line.touches && 2 * line.symbols > line.title.words().count(),
        "hay oats rye\noats rye hay\nrye hay" => "2x3x3:123/231 noted";
    /// Any words may be names, and the table may lack a row.
    it_is_as_wide_as_the_table: Plausible
        if line.fits_names() && (line.touches || line.is_one_word && !line.is_below()),
        "Plan,\nA,B\nT3,T1\nT2,T3\nT1,T2" => "3x2x3:31/23/12 noted";
    /// A remark may follow the cells of a row.
    it_starts_as_a_row: Plausible if line.touches && line.starts_as_a_row(),
        "1 2 3 4 sown late\n2 3 4 1" => "1x4x4:2341 noted";
    /// Empty rows cannot show that their symbols are not names.
    it_stands_beside_empty_rows: Plausible if line.touches && line.is_beside_empty_rows(),
        "hay,\nrye,\n,\n,\noats," => "2x2x2:../.. noted";
}
