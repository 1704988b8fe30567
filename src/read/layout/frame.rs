//! The rows that would make one table if it had headings.

use rustc_hash::FxHashSet;

use super::block::{BlockFacts, is_counted};
use super::pieces::{first_piece, is_stack};
use crate::read::cell::{Cell, Marker};
use crate::read::fault::Fault;
use crate::read::options::Settings;
use crate::read::row::join;
use crate::read::row::{Row, Style};
use crate::read::table::{LONGEST_SIDE, Table};
use crate::read::words::Words;

/// The most rows or columns that are looked at: those of the largest square, and as many again for
/// labels, margins and blank rows.
const MOST_LINES: usize = 2 * (LONGEST_SIDE + 2);

pub(super) struct Frame {
    /// The table, with its first row and without its blank columns on the left.
    pub(super) table: Table,
    pub(super) left_margin: usize,
    /// The blank columns on the right, which are a margin if the first row holds labels.
    pub(super) right_margin: usize,
    /// The rows that it takes, and those of them that stand above its second row.
    pub(super) taken: usize,
    pub(super) rows_above_body: usize,
    /// Its first row was set aside as a title.
    pub(super) is_from_title: bool,
    /// Its first row was one cell short, as a data frame prints it.
    pub(super) lacks_corner: bool,
    /// Blank lines or blank rows were passed over, which only row labels can justify.
    pub(super) spans_gaps: bool,
    /// A rule stands under the first row, and not under the second.
    pub(super) is_ruled: bool,
    pub(super) is_barred: bool,
    pub(super) is_listed: bool,
    /// The rectangle that it is without headings, and those that labels on one side would leave.
    pub(super) whole: BlockFacts,
    pub(super) below_first_row: BlockFacts,
    pub(super) below_first_row_within_margin: BlockFacts,
    pub(super) after_first_column: BlockFacts,
    /// The row after it has another length, and nothing stands between.
    pub(super) ragged: Option<Fault>,
}

/// The frames that start with the first filled row, or with the title above it.
pub(super) fn all(
    title: Option<&Row>,
    rows: &[Row],
    settings: &Settings,
    words: &mut Words,
) -> Vec<Frame> {
    let start = rows.iter().take(MOST_LINES).position(|row| !row.is_blank());
    let Some(start) = start.filter(|&start| settings.allows_grids() && has_cells(&rows[start]))
    else {
        return Vec::new();
    };
    let mut frames = Vec::new();
    let filled = &rows[start..];
    if let Some(title) = title.filter(|_| filled[0].style == Style::Separated) {
        frames.extend(
            Extent::both(title, filled).map(|extent| extent.frame(start, true, settings, words)),
        );
    }
    if settings.headings == Some(true) || !is_plainly_bare(filled) {
        let extents = Extent::both(&filled[0], &filled[1..]);
        frames.extend(extents.map(|extent| extent.frame(start + 1, false, settings, words)));
    }
    frames
}

fn has_cells(row: &Row) -> bool {
    matches!(row.style, Style::Separated | Style::Listed) && row.width() <= MOST_LINES
}

/// A quick test for the grids of numbers that long files hold.
fn is_plainly_bare(rows: &[Row]) -> bool {
    let first = &rows[0];
    let width = first.width();
    let is_numeric = |row: &Row| {
        let is_plain = |cell: &Cell| cell.is_number() || cell.is_empty();
        row.width() == width
            && !row.is_barred
            && !row.follows_rule
            && row.cells.iter().all(is_plain)
    };
    let Some(square) = rows
        .get(..width)
        .filter(|square| square.iter().all(is_numeric))
    else {
        return false;
    };
    let is_hole = |cell: &Cell| matches!(cell, Cell::Empty(Marker::DOT));
    let has_holes_in_both = first.cells[1..].iter().any(is_hole)
        && square[1..].iter().any(|row| is_hole(&row.cells[0]));
    // Labels that count may make a square with a symbol too many.
    let may_have_labels = || {
        let room = width - usize::from(first.cells[0] == Cell::Number(0));
        let column = || Vec::from_iter(square.iter().map(|row| row.cells[0]));
        let mut cells = square.iter().flat_map(|row| &row.cells);
        cells.any(|cell| cell.size() > room) && (is_counted(&first.cells) || is_counted(&column()))
    };
    let is_whole_square = || {
        first.cells[0].is_number()
            && first_piece(&rows[..rows.len().min(width + 1)]).len() == width
            && join(square, 0..width).may_be_latin()
            && !may_have_labels()
    };
    has_holes_in_both || is_whole_square() || is_stack(rows)
}

/// A first row, and the rows that go with it.
struct Extent<'r> {
    first: &'r Row,
    body: Vec<&'r Row>,
    /// All the rows below the first, and how many of them it takes.
    below: &'r [Row],
    taken: usize,
    spans_gaps: bool,
}

impl<'r> Extent<'r> {
    /// The rows up to the first blank line, and those as far as their first cells could be labels.
    fn both(first: &'r Row, below: &'r [Row]) -> impl Iterator<Item = Self> {
        let fits = |next: &&Row| {
            has_cells(next)
                && first.width() > 0
                && (first.width()..=first.width() + 1).contains(&next.width())
        };
        let width = below.first().filter(fits).map(Row::width);
        let piece = width.and_then(|width| Self::to_blank_line(first, below, width));
        let labelled = width.and_then(|width| Self::to_last_label(first, below, width));
        let is_new = |labelled: &Self| {
            let size = |extent: &Self| (extent.taken, extent.body.len());
            piece
                .as_ref()
                .is_none_or(|piece| size(piece) != size(labelled))
        };
        let labelled = labelled.filter(is_new);
        labelled.into_iter().chain(piece)
    }

    fn to_blank_line(first: &'r Row, below: &'r [Row], width: usize) -> Option<Self> {
        let piece = first_piece(&below[..below.len().min(MOST_LINES)]);
        let goes_on = |row: &&Row| row.width() == width && !starts_another(first, row);
        let body: Vec<_> = piece.iter().take_while(goes_on).collect();
        // Labels may stand apart from their table, but so may a rectangle of one row.
        let is_apart = below[0].follows_gap && !below[0].follows_rule;
        let is_joined = !is_apart || body.len() == width || first.is_stray || first.width() < width;
        (is_joined && !body.is_empty()).then_some(Self {
            first,
            below,
            taken: body.len(),
            body,
            spans_gaps: false,
        })
    }

    fn to_last_label(first: &'r Row, below: &'r [Row], width: usize) -> Option<Self> {
        let near = &below[..below.len().min(MOST_LINES)];
        let second = near.iter().find(|row| !row.is_blank())?;
        let left = second.cells.iter().position(|cell| !cell.is_blank())?;
        let mut labels = FxHashSet::default();
        let mut body = Vec::new();
        let mut taken = 0;
        for row in near.iter().take_while(|row| row.width() == width) {
            if !row.is_blank() {
                let label = row.cells[left];
                let is_hole = row.cells[left].is_empty()
                    && !matches!(
                        row.cells[left],
                        Cell::Empty(Marker::OWN | Marker::MINUS_ONE)
                    );
                if is_hole || !labels.insert(label) || starts_another(first, row) {
                    break;
                }
                body.push(row);
            }
            taken += 1;
        }
        let is_new_table = |next: &Row| next.follows_gap || starts_another(first, next);
        let is_whole = !body.is_empty()
            && (below.get(taken).is_none_or(is_new_table) || below[taken - 1].is_blank());
        is_whole.then_some(Self {
            first,
            body,
            below,
            taken,
            spans_gaps: true,
        })
    }

    /// `above` rows stand before the second row.
    fn frame(
        self,
        above: usize,
        is_from_title: bool,
        settings: &Settings,
        words: &mut Words,
    ) -> Frame {
        let width = self.body[0].width();
        let lacks_corner = self.first.width() < width;
        let corner = vec![Cell::BLANK; usize::from(lacks_corner)];
        let mut first = Row::new(self.first.line, corner, self.first.style);
        first.extend(self.first, 0);
        let rows = || std::iter::once(&first).chain(self.body.iter().copied());
        let is_blank = |&column: &usize| rows().all(|row| row.cells[column].is_blank());
        let left_margin = (0..width - 1).take_while(is_blank).count();
        let right_margin = (left_margin + 1..width).rev().take_while(is_blank).count();
        let mut table = join(rows(), left_margin..width);
        table.name_minus_one_among_negatives(words);
        let facts = |table: &Table, top, columns, words: &Words| {
            BlockFacts::of(&table.part(top, columns), words)
        };
        let mut whole = facts(&table, usize::from(is_from_title), 0..table.width, words);
        whole.is_latin &= is_from_title || !lacks_corner;
        restore_labels(&mut table, settings, words);
        let next = self.below.get(self.taken).filter(|next| {
            !next.follows_gap
                && next.width() != width
                && next.tokens() > 1
                && !starts_another(self.first, next)
        });
        Frame {
            whole,
            below_first_row: facts(&table, 1, 0..table.width, words),
            below_first_row_within_margin: facts(&table, 1, 0..table.width - right_margin, words),
            after_first_column: facts(&table, 0, 1.min(table.width - 1)..table.width, words),
            table,
            left_margin,
            right_margin,
            taken: above + self.taken,
            rows_above_body: if is_from_title { 0 } else { above },
            is_from_title,
            lacks_corner,
            spans_gaps: self.spans_gaps,
            is_ruled: self.body[0].follows_rule
                && self.body.get(1).is_none_or(|row| !row.follows_rule),
            is_barred: self.body.iter().all(|row| row.is_barred),
            is_listed: first.style == Style::Listed,
            ragged: next.map(|next| Fault::ragged(next.line, next.width(), width)),
        }
    }
}

/// Whether `row` is the first of another table with the same headings as `first`. A row of symbols
/// can repeat its labels, so it takes a corner or a word to tell.
fn starts_another(first: &Row, row: &Row) -> bool {
    let has_corner = first.cells[0].is_empty()
        || first.cells[0].is_word() && first.cells.iter().skip(1).all(|cell| !cell.is_word());
    has_corner && row.cells == first.cells
}

/// Labels may be spelt like empty cells: the first of `0 1 2` where 0 is the caller's marker, and
/// the -1 of a Cayley table.
fn restore_labels(table: &mut Table, settings: &Settings, words: &mut Words) {
    if settings.marker() == Some("0") {
        for step in [1, table.width] {
            let is_zero = |&at: &usize| {
                table.cells.get(at) == Some(&Cell::Empty(Marker::OWN))
                    && table.cells.get(at + step) == Some(&Cell::Number(1))
            };
            if let Some(at) = [step, 0].into_iter().find(is_zero) {
                table.cells[at] = Cell::Number(0);
                table.spelt.clear();
            }
        }
    }
    let minus_one = Cell::Empty(Marker::MINUS_ONE);
    let corner = table.cells[0];
    let is_a_label = table.cells[..table.width].contains(&minus_one)
        && table
            .cells
            .iter()
            .step_by(table.width)
            .any(|&cell| cell == minus_one);
    if is_a_label && corner != minus_one && !corner.is_number() {
        table.make_name_of(Marker::MINUS_ONE, words);
    }
}

impl Frame {
    pub(super) fn has_margins(&self) -> bool {
        self.left_margin + self.right_margin > 0
    }
}
