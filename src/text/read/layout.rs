//! Holds rows until they can be cut into rectangles, and keeps track of headers and titles.

use std::collections::VecDeque;

use super::cut::Cutter;
use super::draft::{Draft, Item, Row, Sides, Style, Title};
use super::fields::not_a_cell;
use super::patterns::{
    HORIZON, first_piece, is_blank_row, is_lettered, is_padding, leading_header,
};
use super::{Fault, InputFormat, Parsed};

/// With this many cells in hand, the rows are too long to be entries.
const MAX_HELD_CELLS: usize = 1 << 21;

pub(super) struct Layout {
    cutter: Cutter,
    rows: Vec<Row>,
    held_cells: usize,
    after_gap: bool,
    header: Sides,
    /// The header has served a rectangle, so it is dropped if the next does not fit it.
    header_is_old: bool,
    /// Where the coordinates are, if a header says that the rows are entries.
    coordinates: Option<[usize; 3]>,
    last_width: Option<usize>,
    last_title: Option<Title>,
    first_title: Option<Title>,
    has_drafts: bool,
}

type Drafts = VecDeque<Draft>;

impl Layout {
    pub(super) fn new(given: Option<[u8; 3]>, format: InputFormat) -> Self {
        Self {
            cutter: Cutter::new(given, format),
            rows: Vec::new(),
            held_cells: 0,
            after_gap: false,
            header: [None; 3],
            header_is_old: false,
            coordinates: None,
            last_width: None,
            last_title: None,
            first_title: None,
            has_drafts: false,
        }
    }

    pub(super) fn push(&mut self, item: Item, out: &mut Drafts) -> Parsed<()> {
        let (after_gap, last_title) = (std::mem::take(&mut self.after_gap), self.last_title.take());
        match item {
            Item::Row(row) if row.cells.is_empty() => self.after_gap = true,
            Item::Row(row) if self.coordinates.is_some() && is_blank_row(&row) => {}
            Item::Row(mut row) => {
                match last_title {
                    Some(title)
                        if title.numbers.first() == Some(&row.cells.len())
                            && title.numbers.len() > 1
                            && is_lettered(&row) =>
                    {
                        self.set_header([Some(title.numbers[1]), Some(row.cells.len()), None]);
                    }
                    Some(title) if title.resembles(&row) => {
                        return Err(not_a_cell(title.line, &title.word));
                    }
                    _ => {}
                }
                row.follows_gap = after_gap;
                if let Some(columns) = self.coordinates {
                    let cells = columns
                        .iter()
                        .filter_map(|&column| row.cells.get(column).copied());
                    row = Row::new(row.line, cells.collect(), Style::Tuple);
                }
                self.held_cells += row.cells.len();
                self.rows.push(row);
                if self.rows.len() > 2 * HORIZON || self.held_cells > MAX_HELD_CELLS {
                    self.drain(HORIZON.min(self.rows.len() / 2), out)?;
                }
            }
            Item::Gap => self.after_gap = true,
            Item::Break => self.end_section(out)?,
            Item::Title(title) => {
                if !after_gap && self.rows.last().is_some_and(|row| title.resembles(row)) {
                    return Err(not_a_cell(title.line, &title.word));
                }
                self.end_section(out)?;
                self.first_title.get_or_insert_with(|| title.clone());
                self.last_title = Some(title);
            }
            Item::Sides(sides) => self.set_header(sides),
            Item::Entries(columns) => self.coordinates = Some(columns),
            Item::Whole(draft) => {
                self.end_section(out)?;
                self.has_drafts = true;
                out.push_back(draft);
            }
        }
        Ok(())
    }

    pub(super) fn finish(&mut self, out: &mut Drafts) -> Parsed<()> {
        self.end_section(out)?;
        match self.first_title.take() {
            Some(title) if !self.has_drafts => Err(not_a_cell(title.line, &title.word)),
            _ => Ok(()),
        }
    }

    /// Before an error, passes on the rectangles that a blank line has ended.
    pub(super) fn salvage(&mut self, out: &mut Drafts) {
        let ended = if self.after_gap {
            Some(self.rows.len())
        } else {
            self.rows.iter().rposition(|row| row.follows_gap)
        };
        self.rows.truncate(ended.unwrap_or(0));
        // The error that is already in hand is reported instead.
        let _ = self.drain(0, out);
    }

    fn set_header(&mut self, sides: Sides) {
        if std::mem::take(&mut self.header_is_old) {
            self.header = [None; 3];
        }
        self.header = [0, 1, 2].map(|axis| sides[axis].or(self.header[axis]));
    }

    fn end_section(&mut self, out: &mut Drafts) -> Parsed<()> {
        if !self.rows.is_empty() {
            self.drain(0, out)?;
            self.coordinates = None;
        }
        Ok(())
    }

    /// Makes drafts until at most `keep` rows are left.
    fn drain(&mut self, keep: usize, out: &mut Drafts) -> Parsed<()> {
        let (mut rows, mut start) = (std::mem::take(&mut self.rows), 0);
        while rows.len() - start > keep {
            let rest = &rows[start..];
            if let Some(sides) = leading_header(rest) {
                self.header_is_old = true;
                self.set_header(sides);
                start += 1;
            } else if self.coordinates.is_none() && is_padding(rest) {
                start += 1;
            } else if let Some(stray) = self.stray_blank_rows(rest) {
                start += stray;
            } else {
                let (taken, draft) = self.take(rest)?;
                (self.has_drafts, self.header_is_old) = (true, true);
                self.last_width = Some(draft.width);
                out.push_back(draft);
                start += taken;
            }
        }
        rows.drain(..start);
        self.held_cells = rows.iter().map(|row| row.cells.len()).sum();
        self.rows = rows;
        Ok(())
    }

    /// The rows of bare delimiters that a spreadsheet leaves, unless they make an empty square.
    fn stray_blank_rows(&self, rows: &[Row]) -> Option<usize> {
        let piece = Some(&rows[0])
            .filter(|row| self.cutter.given.is_none() && is_blank_row(row))
            .map(|_| first_piece(rows))?;
        let is_square = piece.len() == rows[0].cells.len()
            && self.last_width.is_none_or(|width| width == piece.len());
        (!is_square && piece.iter().all(is_blank_row)).then_some(piece.len())
    }

    /// The first rectangle, and the number of rows that it takes.
    fn take(&mut self, rows: &[Row]) -> Parsed<(usize, Draft)> {
        let sides = self
            .cutter
            .given
            .map_or(self.header, |sides| sides.map(|side| Some(side.into())));
        if sides.iter().flatten().any(|&side| side > 64) {
            return Err(Fault::too_many(
                rows[0].line,
                "rows, columns or symbols in the header",
            ));
        }
        let found = match (
            self.cutter
                .entries(rows, sides, self.coordinates.is_some())?,
            sides,
        ) {
            (Some(found), _) => Ok(found),
            (None, [Some(height @ 1..), Some(width @ 1..), _]) => {
                self.cutter.of_known_size(rows, height, width)
            }
            (None, _) => self.cutter.of_unknown_size(rows),
        };
        match found {
            Err(_)
                if self.cutter.given.is_none()
                    && self.header_is_old
                    && self.header != [None; 3] =>
            {
                self.header = [None; 3];
                self.take(rows)
            }
            found => found.map(|(taken, draft)| (taken, Draft { sides, ..draft })),
        }
    }
}
