//! Nested lists: JSON, MiniZinc, and what Sage, GAP, Julia, NumPy and Mathematica print.
//!
//! An innermost list is a row, and a list of rows ends a rectangle. Nothing is kept but the open
//! brackets, so a list of rectangles may be of any length.

use std::collections::VecDeque;

use super::cell::Cell;
use super::draft::{Item, MAX_CELLS, Row, Style};
use super::fields::not_a_cell;
use super::{Fault, Parsed};
use crate::error::ErrorKind;

const MAX_DEPTH: usize = 16;

/// The keys of an object under which a flat list is a rectangle, and not some other data.
const GRID_KEYS: [&str; 7] = [
    "grid",
    "cells",
    "square",
    "rectangle",
    "rows",
    "data",
    "matrix",
];

#[derive(Default)]
struct Frame {
    line: u64,
    close: char,
    /// A call such as `array(…)`, or an object. Its own words are not cells.
    is_wrapper: bool,
    key: String,
    cells: Vec<Cell>,
    has_rows: bool,
    has_lists: bool,
}

#[derive(Default)]
pub(super) struct Brackets {
    open: Vec<Frame>,
}

/// Where the data starts, if this line opens a list of cells.
pub(super) fn start_of_data(text: &str) -> Option<&str> {
    let at = text.find(['[', '{', '('])?;
    let before = text[..at].trim_end_matches(|c: char| c.is_alphanumeric() || c == '_' || c == '.');
    let is_call = before.len() < at;
    if !(before.trim().is_empty() || before.trim_end().ends_with(['=', ':', '>'])) {
        return None;
    }
    let inside = text[at..].trim_start_matches(['[', '{', '(', '|', ' ', '\t']);
    let first = inside
        .split([',', ';', ' ', '\t', ']', '}', ')', '|'])
        .next()?;
    let is_data = match is_call {
        true => inside.is_empty() || text[at + 1..].contains(['[', '{', '(']),
        false => first.starts_with(['"', '\'']) || Cell::parse(first, None).is_some(),
    };
    is_data.then_some(&text[before.len()..])
}

impl Brackets {
    /// The line of the outermost open bracket.
    pub(super) fn opened_on(&self) -> Option<u64> {
        self.open.first().map(|frame| frame.line)
    }

    pub(super) fn read(
        &mut self,
        text: &str,
        line: u64,
        own: Option<&str>,
        out: &mut VecDeque<Item>,
    ) -> Parsed<()> {
        let (mut rest, mut previous) = (text.trim_end(), ',');
        while let Some(next) = rest.chars().next() {
            let mut length = next.len_utf8();
            match next {
                '[' | '{' | '(' => self.open(next, false, line, out)?,
                ']' | '}' | ')' => self.close(next, line, out)?,
                ';' if self.open.last().is_some_and(|frame| frame.close == ')') => {}
                ';' | '|' => self.end_row(line, out),
                // GAP leaves a hole for an empty cell.
                ',' if matches!(previous, ',' | '[')
                    && self.in_list()
                    && rest.len() < text.trim().len() =>
                {
                    self.word("", false, line, own, out)?
                }
                ',' | ' ' | '\t' | ':' | '=' => {}
                _ => {
                    let is_quoted = next == '"' || next == '\'';
                    let word;
                    (word, length) = if is_quoted {
                        quoted(rest, next)
                    } else {
                        bare(rest)
                    };
                    let after = rest[length..].chars().next();
                    if !is_quoted
                        && next.is_alphabetic()
                        && let Some(bracket @ ('(' | '[')) = after
                    {
                        self.open(bracket, true, line, out)?;
                        length += 1;
                    } else if rest[length..].trim_start().starts_with([':', '='])
                        && let Some(frame) = self.open.last_mut()
                    {
                        (frame.is_wrapper, frame.key) = (
                            true,
                            word.chars().take(20).collect::<String>().to_lowercase(),
                        );
                    } else {
                        self.word(word, is_quoted, line, own, out)?;
                    }
                }
            }
            if !next.is_whitespace() {
                previous = next;
            }
            rest = &rest[length..];
        }
        // In a matrix literal, a new line is a new row.
        if previous != ',' && self.open.iter().filter(|frame| !frame.is_wrapper).count() == 1 {
            self.end_row(line, out);
        }
        Ok(())
    }

    fn in_list(&self) -> bool {
        self.open
            .last()
            .is_some_and(|frame| !frame.is_wrapper && !frame.has_lists && !frame.has_rows)
    }

    fn open(
        &mut self,
        bracket: char,
        is_wrapper: bool,
        line: u64,
        out: &mut VecDeque<Item>,
    ) -> Parsed<()> {
        if self.open.len() == MAX_DEPTH {
            let message =
                format!("brackets nest deeper than the limit of {MAX_DEPTH}: give a list of rows");
            return Err(Fault {
                line,
                kind: ErrorKind::Limit,
                message,
            });
        }
        if let Some(parent) = self.open.last_mut() {
            if !parent.cells.is_empty() {
                return Err(mixed(line));
            }
            if !std::mem::replace(&mut parent.has_lists, true) && !parent.is_wrapper {
                self.break_unless_in_object(out);
            }
        }
        let close = match bracket {
            '[' => ']',
            '{' => '}',
            _ => ')',
        };
        self.open.push(Frame {
            line,
            close,
            is_wrapper,
            ..Frame::default()
        });
        Ok(())
    }

    /// A rectangle that is the value of a key stays open, since later keys may give its sides.
    fn break_unless_in_object(&mut self, out: &mut VecDeque<Item>) {
        let lists = self
            .open
            .iter()
            .rev()
            .take_while(|frame| !frame.is_wrapper)
            .count();
        let object = self
            .open
            .iter()
            .rev()
            .nth(lists)
            .filter(|frame| frame.close == '}');
        if lists > 1 || object.is_none() {
            out.push_back(Item::Break);
        }
        if object.is_some_and(|frame| frame.key == "entries" || frame.key == "triples") {
            out.push_back(Item::Entries([0, 1, 2]));
        }
    }

    fn close(&mut self, bracket: char, line: u64, out: &mut VecDeque<Item>) -> Parsed<()> {
        if self.open.last().is_none_or(|frame| frame.close != bracket) {
            return Err(Fault::invalid(
                line,
                format!("this {bracket} closes nothing: balance the brackets"),
            ));
        }
        if self.open.last().is_some_and(|frame| frame.has_rows) {
            self.end_row(line, out);
        }
        if self
            .open
            .last()
            .is_some_and(|frame| frame.has_rows || frame.has_lists)
        {
            self.break_unless_in_object_at_end(out);
        }
        let frame = self.open.pop().unwrap_or_default();
        if frame.is_wrapper || frame.cells.is_empty() {
            return Ok(());
        }
        match self.open.last().filter(|parent| parent.is_wrapper) {
            Some(parent) if parent.key == "shape" => {
                let side = |axis: usize| frame.cells.get(axis).map(|cell| cell.size());
                out.push_back(Item::Sides([0, 1, 2].map(side)));
            }
            Some(parent) if !parent.key.is_empty() && !GRID_KEYS.contains(&parent.key.as_str()) => {
            }
            _ => {
                let style = if bracket == ')' {
                    Style::Tuple
                } else {
                    Style::Listed
                };
                out.push_back(Item::Row(Row::new(frame.line, frame.cells, style)));
            }
        }
        Ok(())
    }

    fn break_unless_in_object_at_end(&self, out: &mut VecDeque<Item>) {
        if !matches!(&self.open[..], [.., parent, list] if parent.is_wrapper && parent.close == '}' && !list.is_wrapper)
        {
            out.push_back(Item::Break);
        }
    }

    fn end_row(&mut self, line: u64, out: &mut VecDeque<Item>) {
        if let Some(frame) = self
            .open
            .last_mut()
            .filter(|frame| !frame.is_wrapper && !frame.cells.is_empty())
        {
            frame.has_rows = true;
            out.push_back(Item::Row(Row::new(
                line,
                std::mem::take(&mut frame.cells),
                Style::Listed,
            )));
        }
    }

    fn word(
        &mut self,
        word: &str,
        is_quoted: bool,
        line: u64,
        own: Option<&str>,
        out: &mut VecDeque<Item>,
    ) -> Parsed<()> {
        let is_other_data = matches!(&self.open[..], [.., parent, _] if !parent.key.is_empty() && parent.key != "shape" && !GRID_KEYS.contains(&parent.key.as_str()));
        let Some(frame) = self.open.last_mut() else {
            // A number after the last bracket would be lost.
            return if word.starts_with(|c: char| c.is_ascii_digit()) {
                Err(mixed(line))
            } else {
                Ok(())
            };
        };
        if frame.is_wrapper {
            let side = word.parse().ok().filter(|_| frame.close == '}');
            out.extend(side.and(match frame.key.as_str() {
                "order" => Some(Item::Sides([side; 3])),
                "rows" | "r" => Some(Item::Sides([side, None, None])),
                "columns" | "cols" | "s" => Some(Item::Sides([None, side, None])),
                "symbols" | "n" => Some(Item::Sides([None, None, side])),
                _ => None,
            }));
            return Ok(());
        }
        if frame.has_lists {
            return Err(mixed(line));
        }
        let is_row =
            is_quoted && word.len() > 2 && !Cell::parse(word, own).is_some_and(Cell::is_empty);
        match Cell::parse(word, own).filter(|_| !is_row) {
            _ if is_other_data && is_quoted => {}
            Some(_) if frame.cells.len() == MAX_CELLS => {
                return Err(Fault::too_many(line, "columns"));
            }
            Some(cell) => frame.cells.push(cell),
            None => {
                let cells = Cell::parse_word(word, own)
                    .filter(|cells| is_quoted && cells.len() <= MAX_CELLS);
                out.push_back(Item::Row(Row::new(
                    line,
                    cells.ok_or_else(|| not_a_cell(line, word))?,
                    Style::Packed,
                )));
                frame.has_rows = true;
            }
        }
        Ok(())
    }
}

fn mixed(line: u64) -> Fault {
    Fault::invalid(
        line,
        "cells and lists are mixed: put each row in its own brackets",
    )
}

/// The text inside the quotes, and the length with them.
fn quoted(text: &str, quote: char) -> (&str, usize) {
    let mut is_escaped = false;
    let end =
        text[1..].find(|c: char| !std::mem::replace(&mut is_escaped, c == '\\') && c == quote);
    end.map_or((&text[1..], text.len()), |end| (&text[1..=end], end + 2))
}

fn bare(text: &str) -> (&str, usize) {
    let end = text
        .find([
            ',', ';', '|', ':', '=', ' ', '\t', '[', ']', '{', '}', '(', ')',
        ])
        .unwrap_or(text.len());
    (&text[..end], end)
}
