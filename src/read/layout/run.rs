//! The facts about a run of lines of one width, some of which have words: whether its symbols are
//! names, and which of its rows start with a label.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::block::{is_counted, names_an_index};
use crate::read::cell::{Cell, Marker};
use crate::read::row::Row;
use crate::read::rule::rules;
use crate::read::words::Words;

/// The filled lines of one width that follow one another.
pub(super) struct LineRun<'a> {
    pub(super) rows: &'a [&'a Row],
    pub(super) words: &'a Words,
    /// The first column that is not blank, and the number of columns from it to the last such.
    pub(super) left: usize,
    pub(super) width: usize,
    /// The words that stand in two rows and in two columns, in small letters.
    shared: FxHashSet<Cell>,
    /// Some shared word has a space in it.
    pub(super) has_phrases: bool,
    /// Its symbols are names.
    pub(super) is_named: bool,
    /// For each row, whether it starts with a label.
    pub(super) is_labelled: Vec<bool>,
}

/// Whether a row is one word in the column `left`, as a spreadsheet saves a title.
pub(super) fn is_lone(row: &Row, left: usize) -> bool {
    row.cells[left].is_word() && row.cells[left + 1..].iter().all(|cell| cell.is_blank())
}

fn shared_words(rows: &[&Row], words: &Words) -> FxHashSet<Cell> {
    let mut first_places = FxHashMap::default();
    let mut shared = FxHashSet::default();
    for (at, row) in rows.iter().enumerate() {
        for (column, &cell) in row
            .cells
            .iter()
            .enumerate()
            .filter(|(_, cell)| cell.is_word())
        {
            let first = *first_places.entry(words.key(cell)).or_insert([at, column]);
            if first[0] != at && first[1] != column {
                shared.insert(words.key(cell));
            }
        }
    }
    shared
}

impl<'a> LineRun<'a> {
    pub(super) fn new(rows: &'a [&'a Row], words: &'a Words) -> Self {
        let is_filled = |cell: &Cell| !cell.is_blank();
        let starts = rows
            .iter()
            .filter_map(|row| row.cells.iter().position(is_filled));
        let ends = rows
            .iter()
            .filter_map(|row| row.cells.iter().rposition(is_filled));
        let left = starts.min().unwrap_or(0);
        let shared = shared_words(rows, words);
        let mut run = Self {
            rows,
            words,
            left,
            width: ends.max().map_or(0, |end| end + 1 - left),
            has_phrases: shared.iter().any(|&word| words.text_of(word).contains(' ')),
            shared,
            is_named: false,
            is_labelled: vec![false; rows.len()],
        };
        if run.width > 0 {
            run.is_named = rows.len() > 1 && rows[0].width() > 1 && as_names(&run).is_taken();
            run.find_labels();
        }
        run
    }

    pub(super) fn is_shared(&self, word: Cell) -> bool {
        self.shared.contains(&self.words.key(word))
    }

    pub(super) fn shared_count(&self) -> usize {
        self.shared.len()
    }

    pub(super) fn is_mostly_shared(&self, row: &Row) -> bool {
        2 * row.words().filter(|&word| self.is_shared(word)).count() > row.words().count()
    }

    fn strays(&self) -> impl Iterator<Item = &Row> + Clone {
        self.rows.iter().copied().filter(|row| row.is_stray)
    }

    /// The cells of a row after its first, up to the last column in use.
    fn rest<'r>(&self, row: &'r Row) -> &'r [Cell] {
        &row.cells[self.left + 1..self.left + self.width]
    }

    fn has_inner_word(&self, row: &Row) -> bool {
        self.rest(row).iter().any(|cell| cell.is_word())
    }

    fn has_numbered_rows(&self) -> bool {
        self.strays().any(|row| !row.cells[self.left].is_word())
    }

    fn has_counted_rows(&self) -> bool {
        let column: Vec<_> = self.rows.iter().map(|row| row.cells[self.left]).collect();
        let counts = |labels: &[Cell]| labels.len() > 1 && is_counted(labels);
        self.has_numbered_rows() && (counts(&column) || counts(&column[1..]))
    }

    /// How many rows without words hold a cell that passes a test. Labels are left out.
    fn plain_rows_with(&self, test: fn(Cell) -> bool) -> usize {
        let has_numbered_rows = self.has_numbered_rows();
        let passes = |&(at, row): &(usize, &&Row)| {
            let cells = &row.cells[self.left + usize::from(has_numbered_rows)..];
            let has_corner = has_numbered_rows || row.cells[self.left].is_empty();
            let starts_table = at == 0 || row.follows_gap || is_lone(self.rows[at - 1], self.left);
            let counts_from = |first: usize| is_counted(&row.cells[self.left + first..]);
            let is_heading = at == 0 && has_corner
                || starts_table && (counts_from(0) || has_corner && counts_from(1));
            !row.is_stray && !is_heading && cells.iter().any(|&cell| test(cell))
        };
        self.rows.iter().enumerate().filter(passes).count()
    }

    /// Whether a row has words beside an empty cell, which is not just a dash in a sentence.
    fn has_holes(&self, row: &Row) -> bool {
        let is_hole = |cell: &Cell| cell.is_empty() || *cell == Cell::Number(0);
        let inner = &row.cells[1..row.width() - 1];
        let has_one_dash = inner.contains(&Cell::Empty(Marker::DASH))
            && row.cells.iter().filter(|cell| cell.is_empty()).count() == 1;
        !is_lone(row, self.left) && row.cells.iter().any(is_hole) && !has_one_dash
    }

    fn has_labels_beside_numbers(&self) -> bool {
        let is_labelled = |row: &Row| {
            !self.has_inner_word(row) && self.rest(row).iter().any(|cell| cell.is_number())
        };
        let is_sparse = |row: &Row| self.has_inner_word(row) && self.has_holes(row);
        self.strays().any(is_labelled) && !self.has_numbered_rows() && !self.strays().any(is_sparse)
    }

    /// Whether there are several words, and all below any headings are such as `T1` and `T3`.
    fn is_one_series(&self) -> bool {
        let stem = |word| self.words.stem(word).map(|(stem, _)| stem);
        let is_series_below = |headings: usize| {
            let mut stems = self.strays().skip(headings).flat_map(Row::words).map(stem);
            let first = stems.next().flatten();
            first.is_some() && stems.clone().next().is_some() && stems.all(|other| other == first)
        };
        let has_inner_words = self.strays().all(|row| self.has_inner_word(row));
        is_series_below(0) || self.rows[0].has_fields && has_inner_words && is_series_below(1)
    }

    /// Marks the rows that start with a word, where several of them follow one another.
    fn find_labels(&mut self) {
        let starts_with_word = |row: &Row| row.cells[self.left].is_word();
        let mut start = 0;
        for rows in self
            .rows
            .chunk_by(|a, b| starts_with_word(a) == starts_with_word(b))
        {
            if starts_with_word(rows[0]) {
                let stretch = Stretch::new(self, start..start + rows.len());
                let found: Vec<_> = (0..rows.len())
                    .map(|at| as_labelled_row(&stretch, at).is_taken())
                    .collect();
                self.is_labelled[start..start + rows.len()].copy_from_slice(&found);
            }
            start += rows.len();
        }
    }
}

rules! {
    /// The support for reading the words of a run as the names of its symbols.
    fn as_names(run: &LineRun<'_>) else Unlikely;

    /// Names come back in other rows and columns.
    words_come_back: Certain
        if run.strays().any(|row| run.is_mostly_shared(row))
            && run.plain_rows_with(|cell| matches!(cell, Cell::Number(2..))) < 2,
        "hay oats\noats hay" => "2x2x2:12/21";
    /// Words in the first column alone, beside numbers, are labels.
    words_only_label_numbers: Unlikely if run.has_labels_beside_numbers(),
        "Trial of 1935\nAnn . 2\nBob 2 ." => "2x2x2:.2/2.";
    /// Rows of numbers or letters show that the symbols are such.
    other_rows_hold_plain_symbols: Unlikely if run.plain_rows_with(Cell::is_surely_a_symbol) > 0,
        "Trial - - one\n\n1 2 3 4\n2 1 4 3" => "2x4x4:1234/2143";
    /// No title starts with the next number of the rows.
    words_are_in_counted_rows: Certain if run.has_counted_rows(),
        "+ 1 2\n0 . .\n1 hay oats" => "2x2x2:../12";
    /// No title is made of `T1` and `T3`.
    words_are_one_series: Certain if run.is_one_series(),
        "T1 T2\nT3 T1" => "2x2x3:12/31 noted";
    /// No title has an empty cell in it.
    words_stand_beside_empty_cells: Certain if run.strays().any(|row| run.has_holes(row)),
        "hay .\n. ." => "2x2x2:1./..";
}

/// Rows of a run that follow one another, and all start with a word.
struct Stretch<'a> {
    run: &'a LineRun<'a>,
    rows: &'a [&'a Row],
    /// The same rows, and those of the run below them.
    onwards: &'a [&'a Row],
    /// The row above has a corner and a label for each column.
    has_heading: bool,
    is_table: bool,
    /// Some rows have cells, and each of those has a label of one word.
    has_short_labels: bool,
    /// How many of the first rows hold only their word.
    lone_rows: Option<usize>,
}

impl<'a> Stretch<'a> {
    fn new(run: &'a LineRun<'a>, places: Range<usize>) -> Self {
        let above = run.rows[..places.start].last().copied();
        let onwards = &run.rows[places.start..];
        let rows = &run.rows[places];
        let is_heading = |row: &Row| {
            !run.rest(row).iter().any(|cell| cell.is_empty())
                && !row.cells[run.left].is_surely_a_symbol()
        };
        let has_heading = above.is_some_and(is_heading);
        // A key and its value fill two cells. A row of a table fills more, or the last.
        let is_surely_row = |row: &&Row| {
            !run.has_inner_word(row) && run.rest(row).iter().skip(1).any(|cell| !cell.is_blank())
        };
        let mut filled = rows.iter().filter(|row| !is_lone(row, run.left)).peekable();
        let is_short = |row: &&Row| !run.words.text_of(row.cells[run.left]).contains(' ');
        Self {
            run,
            rows,
            onwards,
            has_short_labels: filled.peek().is_some() && filled.all(is_short),
            has_heading,
            is_table: run.width > 2
                && rows.len() > 1
                && (has_heading || rows.iter().any(is_surely_row)),
            lone_rows: rows.iter().position(|row| !is_lone(row, run.left)),
        }
    }

    fn label(&self, at: usize) -> &str {
        self.run.words.text_of(self.rows[at].cells[self.run.left])
    }

    /// Whether a neighbour's label has the same stem.
    fn is_in_series(&self, at: usize) -> bool {
        let stem = |row: &&Row| {
            self.run
                .words
                .stem(row.cells[self.run.left])
                .map(|(stem, _)| stem)
        };
        let own = stem(&self.rows[at]);
        let mut neighbours = self.rows[..at]
            .last()
            .into_iter()
            .chain(self.rows.get(at + 1));
        own.is_some() && neighbours.any(|other| stem(other) == own)
    }

    /// Whether the next row numbers the columns, or names them after a blank line.
    fn tops_headings(&self, at: usize) -> bool {
        let run = self.run;
        let follows_gap = self.rows[at].follows_gap;
        // Before a blank line, it is rather the last row of the table above.
        let goes_with = |next: &&&Row| follows_gap || !next.follows_gap;
        let Some(next) = self.onwards.get(at + 1).filter(goes_with) else {
            return false;
        };
        let corner = next.cells[run.left];
        let numbers_columns = match corner {
            Cell::Word(_) if !names_an_index(corner, run.words) => false,
            Cell::Number(_) => is_counted(&next.cells[run.left..]),
            _ => run.width > 2 && is_counted(run.rest(next)),
        };
        numbers_columns || follows_gap && run.has_inner_word(next)
    }

    fn is_caption(&self, at: usize) -> bool {
        let width = self.run.width;
        let is_phrase = self.label(at).contains(' ');
        let is_at_top = self.lone_rows.is_some_and(|count| at < count) && !self.has_heading;

        let below = self.rows[at + 1..].iter().take(width);
        let tops_square = self.rows[at].follows_gap
            && below.take_while(|row| !row.follows_gap).count() + 1 == width;
        let tops_headings = self.tops_headings(at);
        let is_spare = is_phrase && (self.rows.len() >= width || self.has_short_labels)
            || is_at_top && self.rows.len() - at >= width;
        let left = self.run.left;
        let labels_cells =
            |row: &&Row| row.cells[left] == self.rows[at].cells[left] && !is_lone(row, left);
        let mut near = self.rows[at.saturating_sub(2 * width)..]
            .iter()
            .take(4 * width);
        is_lone(self.rows[at], left)
            && (is_spare || (tops_square || tops_headings) && !near.any(labels_cells))
    }
}

rules! {
    /// The support for reading the word that starts a row as its label.
    fn as_labelled_row(stretch: &Stretch<'_>, at: usize) else Unlikely;

    /// A sentence has more words than its first.
    more_words_follow: Unlikely if stretch.run.has_inner_word(stretch.rows[at]),
        "Bess 1 2\nDaisy 2 1\nThat is all" => "2x2x2:12/21";
    /// `r1` and `r2` are labels, unless each has one value, as a key does.
    labels_are_in_a_series: Certain
        if stretch.is_in_series(at)
            && (stretch.rows[at].width() > 2 || stretch.label(at).starts_with('[')),
        "plot1,,\nplot2,,1\nplot3,,2" => "3x2x3:../.1/.2";
    /// Other words are labels in a table, unless they stand alone above it.
    labels_start_the_rows_of_a_table: Certain if stretch.is_table && !stretch.is_caption(at),
        "Bess,,2,\nDaisy,,1,\nMolly,,," => "3x3x3:.2./.1./...";
}
