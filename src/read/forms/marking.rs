//! Marks the lines that are records. It gathers each block of lines with as many fields, and
//! [`delimited`](super::delimited) judges it.

use std::collections::VecDeque;

use super::delimited::{DELIMITERS, DelimitedBlock, plain_record};
use super::line::{Line, LineKind, fields};
use super::{own, syntax};
use crate::read::decode::Lines;
use crate::read::fault::Parsed;
use crate::read::table::LONGEST_SIDE;

/// The most text that is looked through to judge one block of lines.
pub(super) const MAX_BLOCK_BYTES: usize = 4 << 20;

/// The rows of the largest square with its title and headings, and a blank line after each.
const MAX_BLOCK_LINES: usize = 2 * (LONGEST_SIDE + 3);

/// The most text that is kept of the records just before a block.
const MAX_RECENT_BYTES: usize = 1 << 14;

/// The most lines that one field in quotes may run over.
const MAX_FIELD_LINES: usize = 8;

pub(super) struct MarkedLines<'a> {
    lines: Lines<'a>,
    /// The caller's marker of an empty cell.
    own: Option<String>,
    /// The lines that have been read ahead, and what stopped the reading.
    ahead: VecDeque<Line>,
    end: Option<Parsed<()>>,
    /// For the first of those lines, which are marked: where a comment starts in each.
    comments: VecDeque<Option<usize>>,
    /// The records just before them, one on each line, with their delimiter and number of fields.
    recent: String,
    recent_layout: Option<(u8, usize)>,
}

/// Every line is asked this, so it is written without a branch.
fn has_delimiter(text: &str) -> bool {
    let is_delimiter = |byte: u8| DELIMITERS.iter().fold(false, |is, &one| is | (one == byte));
    text.bytes()
        .fold(false, |has, byte| has | is_delimiter(byte))
}

impl<'a> MarkedLines<'a> {
    pub(super) fn new(lines: Lines<'a>, own: Option<String>) -> Self {
        Self {
            lines,
            own,
            ahead: VecDeque::new(),
            end: None,
            comments: VecDeque::new(),
            recent: String::new(),
            recent_layout: None,
        }
    }

    /// The next line. If it is a record, it comes with the start of its comment.
    pub(super) fn next(&mut self) -> Parsed<Option<(Line, Option<usize>)>> {
        if self.peek(0).is_none() {
            return self.end.clone().unwrap_or(Ok(())).map(|()| None);
        }
        if self.comments.is_empty() {
            self.mark();
        }
        let comment = self.comments.pop_front().flatten();
        Ok(self.ahead.pop_front().map(|line| (line, comment)))
    }

    fn peek(&mut self, skipped: usize) -> Option<&str> {
        while self.ahead.len() <= skipped && self.end.is_none() {
            match self.lines.next_line() {
                Ok(Some(text)) => {
                    self.ahead
                        .push_back(Line::new(self.lines.number, text, LineKind::Text))
                }
                outcome => self.end = Some(outcome.map(drop)),
            }
        }
        self.ahead.get(skipped).map(|line| line.text.as_str())
    }

    fn remember(&mut self, at: usize, layout: (u8, usize)) {
        if self.recent_layout != Some(layout) {
            self.recent.clear();
        } else if self.recent.len() > MAX_RECENT_BYTES {
            // The first record stays, since it may hold the headings.
            let end_of_first = self.recent.find('\n').map_or(0, |end| end + 1);
            self.recent.truncate(end_of_first);
        }
        self.recent_layout = Some(layout);
        self.recent.push_str(&self.ahead[at].text);
        self.recent.push('\n');
    }

    /// Marks the first line, and any others of its block.
    fn mark(&mut self) {
        let text = &self.ahead[0].text;
        let may_be_record = has_delimiter(text);
        if may_be_record && let Some(layout) = plain_record(text) {
            self.ahead[0].delimiter = Some(layout.0);
            return self.remember(0, layout);
        }
        let is_short = |(_, width)| self.recent.lines().nth(width - 1).is_none();
        if text.trim().is_empty() && self.recent_layout.is_some_and(is_short) {
            return;
        }
        if text.starts_with('"') || may_be_record {
            self.join_lines_of_field(0);
        }
        let text = &self.ahead[0].text;
        if !has_delimiter(text) || syntax::is_nested_list(text.trim()) || own::is_in(&self.ahead[0])
        {
            self.recent_layout = None;
            return;
        }
        let extents = DELIMITERS.map(|delimiter| self.extent(delimiter));
        let mut best: Option<(DelimitedBlock<'_>, &[usize], usize, usize)> = None;
        for (delimiter, (width, places)) in DELIMITERS.into_iter().zip(&extents) {
            let goes_on = self.recent_layout == Some((delimiter, *width));
            let mut texts: Vec<_> = self.recent.lines().filter(|_| goes_on).collect();
            let earlier = texts.len();
            texts.extend(places.iter().map(|&at| self.ahead[at].text.as_str()));
            if texts.len() < 2 {
                continue;
            }
            let block = DelimitedBlock::new(texts, delimiter);
            let is_better = best
                .as_ref()
                .is_none_or(|(other, ..)| block.moving_fields() > other.moving_fields());
            if is_better && block.is_table() {
                best = Some((block, places, earlier, *width));
            }
        }
        let Some((block, places, earlier, width)) = best else {
            // The lines are not judged again, which would take time in the square of their number.
            let longest = extents.iter().filter_map(|(_, places)| places.last()).max();
            self.comments
                .resize(longest.map_or(0, |last| last + 1), None);
            self.recent_layout = None;
            return;
        };
        let delimiter = block.delimiter;
        let comment = |row| block.start_of_comment(earlier + row, self.own.as_deref());
        let comments: Vec<_> = (0..places.len()).map(comment).collect();
        for (&at, comment) in places.iter().zip(comments) {
            self.ahead[at].delimiter = Some(delimiter);
            self.comments.resize(at, None);
            self.comments.push_back(comment);
            self.remember(at, (delimiter, width));
        }
    }

    /// The number of fields in the first line, and the places of the lines of its block.
    fn extent(&mut self, delimiter: u8) -> (usize, Vec<usize>) {
        let width_of = |text: &str| {
            let has_delimiter = text.as_bytes().contains(&delimiter);
            has_delimiter
                .then(|| fields(text, delimiter))
                .flatten()
                .map_or(0, |fields| fields.len())
        };
        let width = width_of(&self.ahead[0].text);
        let mut places = Vec::new();
        if width < 2 {
            return (width, places);
        }
        let is_blank = |text: &str| text.bytes().all(|byte| byte == b' ');
        let is_double_spaced = self.peek(1).is_some_and(is_blank);
        let mut bytes = 0;
        for at in 0..MAX_BLOCK_LINES {
            if self.peek(at).is_some() {
                self.join_lines_of_field(at);
            }
            match self.peek(at).filter(|_| bytes < MAX_BLOCK_BYTES) {
                // A blank line may stand inside a table that is not yet a square.
                Some(text)
                    if is_blank(text)
                        && places.last() == Some(&(at - 1))
                        && (is_double_spaced || places.len() < width) => {}
                Some(text) if width_of(text) == width => {
                    bytes += text.len();
                    places.push(at);
                }
                _ => break,
            }
        }
        (width, places)
    }

    /// Joins the lines that a field in quotes runs over, if one starts in the line at `at`.
    fn join_lines_of_field(&mut self, at: usize) {
        let is_open = |text: &str| text.matches('"').count() % 2 == 1;
        let text = &self.ahead[at].text;
        let is_record = |text: &str| {
            b",;\t".iter().any(|&delimiter| {
                fields(text, delimiter).is_some_and(|fields| {
                    fields.len() > 1
                        && fields
                            .iter()
                            .all(|field| field.is_quoted || !field.text.contains('"'))
                })
            })
        };
        if !is_open(text) || !(is_record(&format!("{text}\"")) || text.starts_with('"')) {
            return;
        }
        let mut joined = text.clone();
        for further in 1..=MAX_FIELD_LINES {
            let Some(next) = self.peek(at + further) else {
                return;
            };
            joined = format!("{joined} {next}");
            if !is_open(&joined) {
                if is_record(&joined) {
                    self.ahead[at].text = joined;
                    self.ahead.drain(at + 1..=at + further);
                }
                return;
            }
        }
    }
}
