//! The third stage: from rows to the table of each rectangle, with its labels apart.
//!
//! Rows are held until their section ends or enough are in hand. Then [`mend`] undoes what printing
//! did to them, [`remarks`] and [`titles`] pick out what belongs to no rectangle, and [`cut`] takes
//! one table after another from the rows between the titles. Once it has cut a bare square, the
//! rows that follow are first tried as another, which spares a long file all that.

mod block;
mod border;
mod corner;
mod cut;
mod entries;
mod frame;
mod grid;
mod headings;
mod mend;
mod one_line;
mod pieces;
mod remarks;
mod repeat;
mod run;
mod sizes;
mod skipped;
mod titles;
mod wrapped;

use std::collections::VecDeque;

use self::cut::Cutter;
use self::pieces::{ENTRY_HORIZON, HORIZON};
use self::repeat::BareSquare;
use super::cell::Cell;
use super::doubt::Notes;
use super::fault::{Fault, Parsed};
use super::notes;
use super::options::Settings;
use super::row::{Item, Row, Style};
use super::table::{Table, TableKind};
use super::words::Words;
use crate::sorting;

/// The most cells that are held. It is enough for several of the largest squares.
const MAX_HELD_CELLS: usize = 1 << 20;

/// What a cell counts for in a row with words, whose texts are held too.
const WEIGHT_OF_WORD: usize = 4;

type Tables = VecDeque<Table>;

pub(super) struct Layout {
    cutter: Cutter,
    rows: Vec<Row>,
    /// The weight of those rows.
    held_weight: usize,
    after_gap: bool,
    after_rule: bool,
    /// The title just above the rows in hand. It may yet turn out to be their headings.
    title: Option<Row>,
    /// Why the first title is not a row.
    first_title: Option<Fault>,
    /// Notes for the next row, and notes that wait for the table that reaches their line.
    next_notes: Notes,
    waiting_notes: Vec<(u64, &'static str)>,
    last_layout: Option<BareSquare>,
}

fn weight(row: &Row) -> usize {
    1 + row.width()
        * if row.is_stray || row.style == Style::Listed {
            WEIGHT_OF_WORD
        } else {
            1
        }
}

impl Layout {
    pub(super) fn new(settings: &Settings) -> Self {
        Self {
            cutter: Cutter::new(settings),
            rows: Vec::new(),
            held_weight: 0,
            after_gap: false,
            after_rule: false,
            title: None,
            first_title: None,
            next_notes: Notes::default(),
            waiting_notes: Vec::new(),
            last_layout: None,
        }
    }

    pub(super) fn push(&mut self, item: Item, words: &mut Words, out: &mut Tables) -> Parsed<()> {
        match item {
            Item::Row(row) if row.cells.is_empty() && !row.is_stray => self.after_gap = true,
            Item::Row(row) => self.hold(row, words, out)?,
            Item::Gap => self.after_gap = true,
            Item::Rule => self.after_rule = true,
            Item::Break => self.end_section(words, out)?,
            Item::Sides(sides) => self.cutter.set_header(sides),
            Item::Entries => self.cutter.are_entries = true,
            Item::Notes(notes) => self.next_notes.append(&notes),
            Item::Whole(mut table) => {
                let are_entries = matches!(table.kind, TableKind::Entries { .. });
                let is_order =
                    |row: &mut Row| are_entries && !row.is_stray && row.numbers.len() == 1;
                let order = self.rows.pop_if(is_order).map(|row| row.numbers[0]);
                self.end_section(words, out)?;
                if order.is_some() {
                    self.cutter.set_header([order; 3]);
                }
                if !matches!(table.kind, TableKind::Stated { .. }) {
                    table.sides = self.cutter.use_sides();
                }
                self.pass_on(*table, out);
            }
        }
        Ok(())
    }

    /// Every list of cells that it holds, whose words must not be forgotten.
    pub(super) fn held_cells(&self) -> impl Iterator<Item = &[Cell]> {
        let rows = self.rows.iter().chain(&self.title);
        rows.flat_map(|row| [&row.cells[..], &row.spelt[..]])
    }

    fn hold(&mut self, mut row: Row, words: &mut Words, out: &mut Tables) -> Parsed<()> {
        row.follows_gap = std::mem::take(&mut self.after_gap);
        row.follows_rule = std::mem::take(&mut self.after_rule);
        let notes = std::mem::take(&mut self.next_notes);
        self.waiting_notes
            .extend(notes.all().iter().map(|&note| (row.line, note)));
        let horizon = match row.tokens() {
            3 => ENTRY_HORIZON,
            _ => HORIZON,
        };
        self.held_weight += weight(&row);
        self.rows.push(row);
        self.repeat_last_layout(out);
        if self.rows.len() > 2 * horizon || self.held_weight > MAX_HELD_CELLS {
            self.drain(horizon.min(self.rows.len() / 2), words, out)?;
        }
        Ok(())
    }

    /// Passes on the first rows for as long as they make squares of the last layout.
    fn repeat_last_layout(&mut self, out: &mut Tables) {
        let mut start = 0;
        while let Some(layout) = self.last_layout
            && let [taken, needed] = layout.rows()
            && let Some(rows) = self.rows.get(start..start + needed)
        {
            match layout.cut(rows) {
                Some(mut table) => {
                    table.sides = self.cutter.use_sides();
                    self.pass_on(table, out);
                    start += taken;
                }
                None => self.last_layout = None,
            }
        }
        self.release(start);
    }

    fn release(&mut self, count: usize) {
        self.rows.drain(..count);
        if count > 0 {
            self.held_weight = self.rows.iter().map(weight).sum();
        }
    }

    /// Keeps a note for whichever table comes next. It waits only once, since none may ever come.
    fn note_next_table(&mut self, note: &'static str) {
        let mut due = self
            .waiting_notes
            .iter()
            .take_while(|&&(line, _)| line == 0);
        if !due.any(|&(_, other)| other == note) {
            self.waiting_notes.insert(0, (0, note));
        }
    }

    fn pass_on(&mut self, mut table: Table, out: &mut Tables) {
        let last_line = table.line_of(table.lines.len());
        let due = self
            .waiting_notes
            .partition_point(|&(line, _)| line <= last_line);
        for (_, note) in self.waiting_notes.drain(..due) {
            table.notes.add(note);
        }
        out.push_back(table);
    }

    pub(super) fn end_section(&mut self, words: &mut Words, out: &mut Tables) -> Parsed<()> {
        if !self.rows.is_empty() {
            self.drain(0, words, out)?;
            self.cutter.are_entries = false;
            self.title = None;
        }
        self.last_layout = None;
        Ok(())
    }

    pub(super) fn take_first_title(&mut self) -> Option<Fault> {
        self.first_title.take()
    }

    /// Before an error, passes on the rectangles that a blank line or a title has ended.
    pub(super) fn salvage(&mut self, words: &mut Words, out: &mut Tables) {
        if !self.after_gap {
            let ended = self
                .rows
                .iter()
                .rposition(|row| row.follows_gap || row.is_stray);
            self.rows.truncate(ended.unwrap_or(0));
        }
        // The error that is already in hand is reported instead.
        let _ = self.drain(0, words, out);
    }

    /// Makes tables until at most `keep` rows are left.
    fn drain(&mut self, keep: usize, words: &mut Words, out: &mut Tables) -> Parsed<()> {
        let mut rows = std::mem::take(&mut self.rows);
        let (settings, sides) = (&self.cutter.settings, self.cutter.fresh_sides());
        mend::mend(&mut rows, settings, words);
        self.waiting_notes
            .extend(remarks::take_out(&mut rows, sides, settings, words));
        sorting::by_key(&mut self.waiting_notes, |&(line, _)| line);
        let mut titles = titles::find(&rows, sides, settings, words).into_iter();
        let mut start = 0;
        while rows.len() - start > keep {
            let next_title = titles.next().unwrap_or(rows.len());
            let fault = titles::fault(&rows, next_title, words);
            let end = match fault {
                // The rows just above a mistake are a part of its table.
                Some(_) => (start..=next_title).rfind(|&at| rows[at].follows_gap),
                None => Some(next_title),
            };
            let end = end.unwrap_or(start);
            while start < end && rows.len() - start > keep {
                start += self.cut(&rows[start..end], rows.get(next_title), words, out)?;
            }
            if rows.len() - start <= keep {
                break;
            }
            if let Some(fault) = fault {
                return Err(fault);
            }
            self.meet_title(&rows[start], rows.get(start + 1), words);
            start += 1;
        }
        self.rows = rows;
        self.release(start);
        Ok(())
    }

    /// Passes on the table that starts the rows, or skips what stands before it. Returns how many
    /// rows that took.
    fn cut(
        &mut self,
        rows: &[Row],
        next_title: Option<&Row>,
        words: &mut Words,
        out: &mut Tables,
    ) -> Parsed<usize> {
        let (taken, table) = self.cutter.cut(self.title.as_ref(), rows, words)?;
        self.last_layout = None;
        let Some(mut table) = table else {
            return Ok(taken);
        };
        let title = self.title.take();
        let is_placeholder =
            matches!(table.cells[..], [Cell::Empty(_)]) && table.sides[0].is_none();
        if is_placeholder && title.is_some() {
            self.note_next_table(notes::PLACEHOLDER_SKIPPED);
            return Ok(taken);
        }
        skipped::note_titles(
            &mut table,
            title.as_ref(),
            next_title.filter(|_| taken == rows.len()),
            words,
        );
        self.last_layout = BareSquare::of(&table, &rows[..taken]);
        self.pass_on(table, out);
        Ok(taken)
    }

    fn meet_title(&mut self, title: &Row, next: Option<&Row>, words: &Words) {
        if let Some(sides) = next.and_then(|next| sizes::in_description(title, next)) {
            self.cutter.set_header(sides);
        }
        let above = self.title.as_ref();
        if above.is_some_and(|above| skipped::may_be_rows(above, title)) {
            self.note_next_table(notes::RECORDS_SKIPPED);
        }
        self.first_title
            .get_or_insert_with(|| title.not_a_row(words));
        self.title = Some(title.clone());
        self.last_layout = None;
    }
}
