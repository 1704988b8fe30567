//! Which stray lines are titles, and which are rows of names or rows with a label.
//!
//! Such a line is judged among the run of lines that have as many tokens. Names come back in other
//! rows and columns, and stand beside empty cells. The words of a title do neither.

use super::run::{LineRun, is_lone};
use super::sizes;
use crate::read::cell::Cell;
use crate::read::fault::Fault;
use crate::read::options::{InputFormat, Settings};
use crate::read::row::{Row, Style};
use crate::read::rule::rules;
use crate::read::table::{LONGEST_SIDE, Sides};
use crate::read::words::Words;

/// The places of the titles, in order.
pub(super) fn find(rows: &[Row], sides: Sides, settings: &Settings, words: &Words) -> Vec<usize> {
    let mut titles = Vec::new();
    let mut start = 0;
    for alike in rows.chunk_by(|a, b| a.width() == b.width() && a.style == b.style) {
        if alike.iter().any(|row| row.is_stray) {
            let (captions, is_told) = captions(alike, sides, words);
            titles.extend(
                (0..captions)
                    .filter(|&at| alike[at].is_stray)
                    .map(|at| start + at),
            );
            let filled = (start..)
                .zip(alike)
                .skip(captions)
                .filter(|(_, row)| row.is_stray || !row.is_blank());
            let (places, filled): (Vec<usize>, Vec<&Row>) = filled.unzip();
            let run = LineRun::new(&filled, words);
            let has_format = matches!(settings.format, InputFormat::Grid | InputFormat::Triples)
                && filled.len() > 1
                && filled.iter().all(|row| row.is_stray);
            let has_shape = sides[..2] == [Some(filled.len()), Some(alike[0].width())];
            let is_title = |&at: &usize| {
                let line = StrayLine {
                    run: &run,
                    at,
                    row: filled[at],
                    is_told: is_told || has_format || has_shape,
                    height: alike.len() - captions,
                };
                line.row.is_stray && (line.row.cells.is_empty() || !as_row(&line).is_taken())
            };
            titles.extend((0..filled.len()).filter(is_title).map(|at| places[at]));
        }
        start += alike.len();
    }
    titles
}

/// How many of the first rows are titles that a spreadsheet has padded, or blank rows between them,
/// and whether the stated sides show that all the others are rows.
fn captions(rows: &[Row], sides: Sides, words: &Words) -> (usize, bool) {
    let is_caption = |row: &Row| {
        let is_elsewhere = |word: Cell| {
            rows.iter()
                .take(LONGEST_SIDE)
                .any(|other| other.line != row.line && other.cells.contains(&word))
        };
        let is_title =
            row.cells.first().is_some_and(|cell| cell.is_word()) && !row.filled().any(is_elsewhere);
        row.is_blank() || is_title
    };
    if let [Some(height), Some(width), _] = sides
        && rows[0].width() == width
        && let Some(surplus) = rows
            .len()
            .checked_sub(height)
            .filter(|&surplus| surplus < height.max(4))
        && rows[..surplus].iter().all(is_caption)
        && (surplus == 0 || !rows[0].is_blank() && width > 1)
    {
        return (surplus, true);
    }
    let first = rows
        .iter()
        .position(|row| row.is_stray || !row.is_blank())
        .unwrap_or(0);
    let is_in_margin = starts_with_caption_in_margin(&rows[first..], words);
    (if is_in_margin { first + 1 } else { 0 }, false)
}

/// Whether the first row is one word that stands apart, and to the left of a table further in.
fn starts_with_caption_in_margin(rows: &[Row], words: &Words) -> bool {
    let first = &rows[0];
    let mut others = rows[1..].iter().filter(|row| !row.is_blank());
    let (Some(word), Some(next)) = (first.words().next(), others.clone().next()) else {
        return false;
    };
    let start = |row: &Row| row.cells.iter().position(|cell| !cell.is_blank());
    let height = others
        .clone()
        .next_back()
        .unwrap_or(next)
        .line
        .saturating_sub(first.line)
        + 1;
    first.filled().count() == 1
        && (words.text_of(word).contains(' ')
            || next.line > first.line + 1 && height != first.width() as u64)
        && others.all(|row| start(row) > start(first) && !row.cells.contains(&word))
}

/// What is wrong with the title at `at`, if it is more likely a row with a mistake.
pub(super) fn fault(rows: &[Row], at: usize, words: &Words) -> Option<Fault> {
    let title = rows.get(at)?;
    let below = rows.get(at + 1);
    if may_head(title, below) {
        return None;
    }
    let resembles = |row: &&Row| {
        !row.is_stray
            && title
                .width_as_row
                .is_some_and(|width| width == row.width() || width == row.width() + 1)
    };
    let above = rows[..at].last().filter(|_| !title.follows_gap);
    let below = below.filter(|row| !row.follows_gap && sizes::in_description(title, row).is_none());
    let is_slip = above
        .filter(resembles)
        .or(below.filter(resembles))
        .is_some();
    let own = title.fault.as_deref().cloned();
    own.or_else(|| is_slip.then(|| title.not_a_row(words)))
}

/// Whether a title could be the column labels of the table below it.
fn may_head(title: &Row, below: Option<&Row>) -> bool {
    let fits = |below: &Row| {
        below.style == Style::Separated
            && (title.width()..=title.width() + 1).contains(&below.width())
    };
    let mut labels = title.filled().skip(1);
    let lists_symbols =
        |below: &Row| below.width() > title.width() && title.cells.contains(&below.cells[0]);
    let is_cayley_heading = title.is_lettered() && below.is_some_and(lists_symbols);
    title.width() > 1 && below.is_some_and(fits) && (is_cayley_heading || labels.all(Cell::is_word))
}

/// A line with words in it, among the others of its run.
struct StrayLine<'a> {
    run: &'a LineRun<'a>,
    at: usize,
    row: &'a Row,
    /// The stated sides or the caller's format leave no doubt that it is a row.
    is_told: bool,
    /// The lines in the run, with its blank rows.
    height: usize,
}

impl StrayLine<'_> {
    /// The lines of the run that touch this one.
    fn above(&self) -> Option<&Row> {
        self.run.rows[..self.at]
            .last()
            .copied()
            .filter(|_| !self.row.follows_gap)
    }

    fn below(&self) -> Option<&Row> {
        self.run
            .rows
            .get(self.at + 1)
            .copied()
            .filter(|next| !next.follows_gap)
    }

    fn is_lone(&self) -> bool {
        is_lone(self.row, self.run.left)
    }

    fn may_top_names(&self) -> bool {
        self.at == 0 && self.run.is_named && self.run.shared_count() > 0 && self.is_lone()
    }

    fn first_word(&self) -> Cell {
        self.run.words.key(self.row.cells[self.run.left])
    }

    fn shares_a_word(&self) -> bool {
        self.row.words().any(|word| self.run.is_shared(word))
    }

    fn is_slip(&self) -> bool {
        let is_nearly_plain = |row: &Row| {
            !row.is_stray || !row.has_words() || row.width() > 1 && row.width_as_row.is_some()
        };
        let cells = &self.row.cells[self.run.left..];
        let is_key_and_value =
            cells[0].is_word() && cells.iter().skip(2).all(|cell| cell.is_blank());
        is_nearly_plain(self.row)
            && !is_key_and_value
            && self
                .above()
                .into_iter()
                .chain(self.below())
                .any(is_nearly_plain)
    }

    fn has_short_names(&self) -> bool {
        let letters = |word| {
            self.run
                .words
                .text_of(word)
                .matches(char::is_alphabetic)
                .count()
        };
        self.row.words().all(|word| letters(word) <= 2)
    }

    fn is_prose_apart(&self) -> bool {
        let is_apart = self.above().is_none() && self.below().is_none_or(|next| next.has_fields);
        let is_prose =
            !self.row.has_fields && !self.row.has_empty_cell() && !self.has_short_names();
        is_apart && is_prose && !self.shares_a_word()
    }

    fn is_inside(&self) -> bool {
        self.above().is_some()
            && self.below().is_some()
            && self.row.width() > 2
            && self.run.rows.len() <= self.run.width + 1
    }

    /// Whether the records of the run make a square, in which only names and blank fields stand.
    fn is_in_square_of_records(&self) -> bool {
        let has_only_names = |row: &&Row| !row.filled().any(Cell::is_number);
        let has_names_across = self.run.rows.iter().any(|row| !is_lone(row, 0));
        let is_sparse = self.run.rows.len() < self.height;
        self.row.has_fields
            && self.height == self.row.width()
            && is_sparse
            && (has_names_across || !self.is_phrase())
            && self.run.rows.iter().all(has_only_names)
    }

    /// The other lines of the run that are near enough to be in one table with this.
    fn others(&self) -> impl Iterator<Item = &Row> {
        let near = self
            .run
            .rows
            .iter()
            .take(self.at + LONGEST_SIDE)
            .skip(self.at.saturating_sub(LONGEST_SIDE));
        near.copied()
            .filter(|&other| !std::ptr::eq(other, self.row))
    }

    fn is_phrase(&self) -> bool {
        self.run.words.text_of(self.first_word()).contains(' ') && !self.run.has_phrases
    }

    fn has_stem_of_another_word(&self) -> bool {
        let stem = |word| self.run.words.stem(word).map(|(stem, _)| stem);
        let own = stem(self.first_word());
        let rows = self.others().filter(|other| !is_lone(other, self.run.left));
        own.is_some() && rows.flat_map(Row::words).any(|word| stem(word) == own)
    }

    /// Whether the rows below are enough for a square, have numbers for labels, or are all full.
    fn is_above_a_whole_table(&self) -> bool {
        let is_at_top = self.at < LONGEST_SIDE
            && self.run.rows[..self.at]
                .iter()
                .all(|row| is_lone(row, self.run.left));
        if !is_at_top || self.run.width == 1 {
            return false;
        }
        let below = &self.run.rows[self.at + 1..];
        let is_labelled = |row: &&Row| {
            let first = row.cells[self.run.left];
            first.is_word() && !self.run.is_shared(first)
        };
        // One word alone above labels is more likely another label.
        let has_space = self.run.words.text_of(self.first_word()).contains(' ');
        let labels = usize::from(has_space && below.len() > 2 && below.iter().all(is_labelled));
        let is_full = |row: &&Row| !row.has_empty_cell();
        below.len() + labels >= self.run.width
            || below
                .first()
                .is_some_and(|row| row.filled().any(Cell::is_number))
            || below.len() > 1 && below.iter().all(is_full)
    }

    fn is_footnote(&self) -> bool {
        let run = self.run;
        if self.shares_a_word() || self.row.has_empty_cell() || self.at < 2 {
            return false;
        }
        let is_last = self.below().is_none();
        let previous = run.rows[self.at - 1];
        let follows_names = !previous.has_empty_cell()
            && run.is_mostly_shared(previous)
            && run.shared_count() == run.width;
        let stands_apart = self.row.follows_gap && is_last && run.shared_count() > 0;
        stands_apart || follows_names && (is_last || self.at >= run.width)
    }
}

rules! {
    /// The support for reading a stray line as a row, and not as a title.
    fn as_row(line: &StrayLine<'_>) else Certain;

    /// A header or the caller gives the run its size.
    the_shape_needs_the_line: Certain if line.is_told,
        "shape 2x2x4\nhay oats\nrye corn" => "2x2x4:23/41";
    /// R labels its first row `[1,]`, even if it has no other.
    r_labels_the_row: Certain if line.run.words.text_of(line.row.cells[0]) == "[1,]",
        "     [,1] [,2] [,3]\n[1,]    3    1    2" => "1x3x3:312";
    /// Several rows in turn start with a word.
    the_word_is_a_label: Certain if line.run.is_labelled[line.at] && !line.may_top_names(),
        "Bess,,2,\nDaisy,,1,\nMolly,,," => "3x3x3:.2./.1./...";
    /// Prose that stands apart, or above CSV, may have as many words as a row has cells.
    prose_stands_apart: Unlikely if line.is_prose_apart(),
        "Trial of 1935\n\nT1 T2 T3\nT2 T3 T1\nT3 T1 T2" => "3x3x3:123/231/312";
    /// A row with one wrong cell is kept, so that the cell is refused or noted.
    one_cell_is_a_slip: Certain if line.is_slip(),
        "id,1,2\n1,1,2\n2,2,1" => "2x2x2:12/21";
    /// Short names beside empty cells make a row, if the run needs it to be square.
    short_names_complete_a_square: Certain
        if line.run.rows.len() == line.row.width()
            && line.row.has_empty_cell()
            && line.has_short_names(),
        "ab,,\n,b,\n,,c" => "3x3x3:1../.2./..3";
    /// To drop a row from the middle of a table would change the rectangle.
    the_line_is_inside_a_table: Certain if line.is_inside() && line.shares_a_word(),
        "1 2 3 4\n2 1 4 3\nhay oats 1 2\noats hay 2 1\n3 4 . ." => "refused";
    /// The blank rows of a spreadsheet make a square with the line.
    blank_rows_complete_a_square: Certain if !line.run.is_named && line.is_in_square_of_records(),
        "hay,,\n,,\n,," => "3x3x3:1../.../...";
    /// The symbols of the run are numbers or letters.
    the_run_has_no_names: Unlikely if !line.run.is_named,
        "First try\n1 2\n2 1\nAll done" => "2x2x2:12/21";
    /// A footnote may have as many words as a row has cells, but none of them is a symbol.
    the_line_is_a_footnote: Unlikely if !line.is_lone() && line.is_footnote(),
        "T2\tT3\tT1\nT3\tNA\tT2\nT1\tT2\tT3\nThat is all" => "3x3x3:231/3.2/123";
    /// Only a word alone in the first column can be a title that a spreadsheet has padded.
    the_line_holds_names: Certain if !line.is_lone() || line.run.is_shared(line.first_word()),
        "\"# 1\",hay,\n,,oats\n,," => "3x3x3:12./..3/...";
    /// `T3` is a name among `T1` and `T2`.
    a_lone_word_is_in_a_series: Certain if line.has_stem_of_another_word(),
        "T3,,\n,T1,\nT2,,T1\n,T2," => "4x3x4:3../.1./2.1/.2.";
    /// A title has several words, or stands above each table.
    a_lone_phrase_is_a_title: Unlikely
        if line.is_phrase() || line.others().any(|other| other.cells == line.row.cells),
        "Square 1,,\n,,\nhay,oats,\n,," => "3x3x3:.../12./... noted";
    /// The rows below the word make a table without it.
    a_lone_word_tops_a_table: Unlikely if line.is_above_a_whole_table(),
        "Plan,\nA,B\nT3,T1\nT2,T3\nT1,T2" => "3x2x3:31/23/12 noted";
}
