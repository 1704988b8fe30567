//! Which lines are records of CSV, TSV or Markdown.
//!
//! One line cannot tell: `#1,b,c` may be a comment, and `1 2, 3 4` may be four cells. So this is
//! settled for a block of lines with as many fields, before any other form sees them. A field of a
//! record is one cell, whatever it holds.

use rustc_hash::FxHashMap;

use super::line::{RecordField, fields};
use super::split::{is_one_word, is_packed_row};
use super::{comments, syntax};
use crate::read::cell::{Cell, is_plain_cell};
use crate::read::rule::rules;

pub(super) const DELIMITERS: [u8; 4] = *b";,\t|";

type Record<'t> = Vec<RecordField<'t>>;

/// The delimiter and the number of fields of a line such as `1,,T3`, which has only one reading.
pub(super) fn plain_record(text: &str) -> Option<(u8, usize)> {
    let mut delimiter = None;
    let mut count = 1;
    let mut filled = 0;
    let mut previous = b',';
    for byte in text.bytes() {
        let is_at_start = matches!(previous, b',' | b';' | b'\t');
        match byte {
            b',' | b';' | b'\t' if *delimiter.get_or_insert(byte) == byte => count += 1,
            b' ' if is_at_start => continue,
            b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'.' | b'-' | b'_' => {
                filled += usize::from(is_at_start)
            }
            _ => return None,
        }
        previous = byte;
    }
    let delimiter = delimiter?;
    let is_packed = filled == 1 && is_packed_row(text.trim_matches([',', ';', '\t', ' ']), count);
    (!is_packed).then_some((delimiter, count))
}

/// Whether spaces part the fields of a line, of which one is a name that needs its quotes.
pub(super) fn is_spaced_record(text: &str) -> bool {
    let Some(record) = text.contains('"').then(|| fields(text, b' ')).flatten() else {
        return false;
    };
    let needs_quotes =
        |field: &RecordField<'_>| !field.text.is_empty() && !is_one_word(&field.text);
    let is_data = |field: &RecordField<'_>| {
        let is_row = group_size(&field.text) > 1 && !has_letters(&field.text);
        is_row || syntax::entry(&field.text).is_some()
    };
    let is_row_or_remark = |only: &RecordField<'_>| {
        group_size(&only.text) > 2
            || comments::is_remark(&only.text)
            || only.text.contains([',', ';', '/'])
    };
    record.iter().any(needs_quotes)
        && record
            .iter()
            .all(|field| field.is_quoted || !needs_quotes(field))
        && !record.iter().all(is_data)
        && !matches!(&record[..], [only] if is_row_or_remark(only))
}

/// Lines that follow one another with as many fields, and the facts about them.
pub(super) struct DelimitedBlock<'t> {
    pub(super) delimiter: u8,
    texts: Vec<&'t str>,
    records: Vec<Record<'t>>,
    /// For each text in a field: its first line and column, and whether it moves. A name moves, in
    /// that it comes back in another line and column. A piece of code or of prose does not.
    places: FxHashMap<String, ([usize; 2], bool)>,
}

/// How many numbers, letters or empty cells a text holds, or 0 if it holds anything else.
fn group_size(text: &str) -> usize {
    let mut parts = text
        .split([' ', '\t', ',', ';', '|', '[', ']'])
        .filter(|part| !part.is_empty());
    let count = parts.clone().count();
    if parts.all(is_plain_cell) { count } else { 0 }
}

fn has_letters(text: &str) -> bool {
    let is_letter =
        |part| matches!(Cell::parse(part, None), Some(cell @ Cell::Letter(_)) if !cell.is_cross());
    text.split(|c: char| !c.is_alphanumeric()).any(is_letter)
}

fn is_group(field: &RecordField<'_>) -> bool {
    !field.is_quoted && group_size(&field.text) > 1
}

/// How many more brackets a field opens than it closes.
fn open_brackets(field: &RecordField<'_>) -> isize {
    let count = |brackets| field.text.matches(brackets).count() as isize;
    if field.is_quoted {
        0
    } else {
        count(['(', '[', '{']) - count([')', ']', '}'])
    }
}

impl<'t> DelimitedBlock<'t> {
    /// The block of these lines, which have as many fields by `delimiter`.
    pub(super) fn new(texts: Vec<&'t str>, delimiter: u8) -> Self {
        let records: Vec<_> = texts
            .iter()
            .filter_map(|text| fields(text, delimiter))
            .collect();
        let mut places: FxHashMap<String, ([usize; 2], bool)> = FxHashMap::default();
        for (row, record) in records.iter().enumerate() {
            for (column, field) in record.iter().enumerate() {
                match places.get_mut(&*field.text) {
                    Some((first, moves)) => *moves |= first[0] != row && first[1] != column,
                    None => drop(places.insert(field.text.to_string(), ([row, column], false))),
                }
            }
        }
        Self {
            delimiter,
            texts,
            records,
            places,
        }
    }

    pub(super) fn is_table(&self) -> bool {
        as_table(self).is_taken()
    }

    /// How many different fields move. Of two delimiters, the true one has more.
    pub(super) fn moving_fields(&self) -> usize {
        self.places.values().filter(|&&(_, moves)| moves).count()
    }

    fn width(&self) -> usize {
        self.records[0].len()
    }

    fn moves(&self, field: &RecordField<'_>) -> bool {
        self.places[&*field.text].1
    }

    fn filled(&self) -> impl Iterator<Item = &RecordField<'t>> + Clone {
        self.records
            .iter()
            .flatten()
            .filter(|field| !field.text.is_empty())
    }

    /// The fields that are not a number, a letter or an empty cell.
    fn names(&self) -> impl Iterator<Item = &RecordField<'t>> + Clone {
        self.filled().filter(|field| !is_plain_cell(&field.text))
    }

    fn filled_columns(&self) -> usize {
        let is_filled = |&column: &usize| {
            self.records
                .iter()
                .any(|record| !record[column].text.is_empty())
        };
        (0..self.width()).filter(is_filled).count()
    }

    /// The last field may only end the line, and between bars the first may be a corner.
    fn has_blank_field(&self) -> bool {
        let is_barred = self.delimiter == b'|';
        let has_blank = |record: &Record<'_>| {
            record[usize::from(is_barred)..record.len() - usize::from(!is_barred)]
                .iter()
                .any(|field| field.text.is_empty())
        };
        self.records.iter().any(has_blank)
    }

    /// Whether the first line is plain words, and no line below is a list or holds one.
    fn is_headed(&self) -> bool {
        let are_words = self.records[0]
            .iter()
            .all(|field| field.text.starts_with(char::is_alphabetic));
        let holds_list = |record: &Record<'_>| {
            let mut from_opening = record.iter().skip_while(|field| open_brackets(field) <= 0);
            open_brackets(&record[0]) > 0 || from_opening.any(|field| open_brackets(field) < 0)
        };
        are_words
            && self.width() > 2
            && plain_record(self.texts[0]).is_some()
            && !self.records.iter().any(holds_list)
    }

    /// A bracket that a line opens in its last field, or closes in its first, is a part of a name.
    fn has_brackets_around_fields(&self) -> bool {
        let is_in_name = |record: &Record<'_>| {
            let [first, last] = [&record[0], &record[record.len() - 1]];
            open_brackets(first) < 0 && self.moves(first)
                || open_brackets(last) > 0 && self.moves(last)
        };
        self.filled().any(|field| open_brackets(field) > 0) && !self.records.iter().any(is_in_name)
    }

    fn has_groups_of_cells(&self) -> bool {
        let ends_in_group = |record: &Record<'_>| {
            record
                .iter()
                .rfind(|field| !field.text.is_empty())
                .is_some_and(is_group)
        };
        self.names().all(is_group) && self.names().next().is_some()
            || self.records[1..].iter().all(ends_in_group)
    }

    /// Whether groups such as `N P` are names. In `a b; b a` they are the rows of a square.
    fn are_groups_names(&self) -> bool {
        let mut lettered = self
            .filled()
            .filter(|field| is_group(field) && has_letters(&field.text));
        let is_square = self.delimiter == b';'
            && self
                .filled()
                .all(|field| group_size(&field.text) == self.width());
        let is_among_cells = self.delimiter == b',' && !self.filled().all(is_group)
            || self.has_blank_field() && self.filled_columns() > 1
            || self.names().any(|name| !is_group(name) && self.moves(name));
        !is_square && lettered.any(|field| is_among_cells || self.moves(field))
    }

    fn has_other_quotes(&self) -> bool {
        let is_wrapped =
            |field: &RecordField<'_>| !field.is_quoted && syntax::is_in_other_quotes(&field.text);
        self.names().next().is_some() && self.names().all(is_wrapped)
    }

    fn has_other_separator(&self) -> bool {
        let is_padded = |record: &Record<'_>| {
            record
                .last()
                .is_some_and(|field| !field.is_quoted && field.text.ends_with(','))
        };
        self.records.iter().all(is_padded)
            || ['&', '|', ';', '\t', '/'].into_iter().any(|separator| {
                let holds =
                    |field: &RecordField<'_>| !field.is_quoted && field.text.contains(separator);
                self.records.iter().all(|record| record.iter().any(holds))
            })
    }

    /// Whether only one column is filled, and that with rows or with statements.
    fn is_pasted_text(&self) -> bool {
        let is_row = |field: &RecordField<'_>| {
            group_size(&field.text) > 2
                || is_packed_row(&field.text, self.width())
                || self.delimiter == b'\t' && field.start > 0 && field.text.contains(' ')
        };
        self.filled_columns() == 1
            && (self.width() == 2 && self.records.len() != 2 || self.filled().any(is_row))
    }

    /// Where a comment starts in the line at `row` of the block, if it has one.
    pub(super) fn start_of_comment(&self, row: usize, own: Option<&str>) -> Option<usize> {
        let mut marked = self.records[row]
            .iter()
            .enumerate()
            .filter_map(|(column, field)| {
                let at = comments::start(&field.text, own)?;
                Some(Mark {
                    block: self,
                    row,
                    column,
                    field,
                    before: field.text[..at].trim_end(),
                    after: &field.text[at..],
                })
            });
        let mark = marked.find(|mark| !as_part_of_cell(mark).is_taken())?;
        Some(mark.field.start + mark.field.text.len() - mark.after.len())
            .filter(|_| !mark.field.is_quoted)
            .or(Some(0))
    }
}

rules! {
    /// The support for reading each field of a block as one cell.
    fn as_table(block: &DelimitedBlock<'_>) else Unlikely;

    /// Lines with as many fields as their headings are records, whatever those fields hold.
    headings_start_the_block: Certain if block.is_headed(),
        "row,col,trt\n1,1,:(\n1,2,% b\n2,1,% b\n2,2,:(" => "2x2x2:12/21";
    /// The commas inside a list or a pair part no fields.
    brackets_hold_the_delimiters: Unlikely if block.has_brackets_around_fields(),
        "* * (0,1)\n(0,1) (1,0) (0,0)\n(0,0) (0,1) (1,0)" => "3x3x3:..2/231/123";
    /// A delimiter may part the boxes of a row, or the rows of a square on one line.
    fields_are_groups_of_cells: Unlikely
        if block.has_groups_of_cells() && !block.are_groups_names(),
        "1 2, 3 4\n3 4, 1 2" => "2x4x4:1234/3412";
    /// A spreadsheet puts each entry in quotes, for the commas in it.
    fields_are_entries: Unlikely
        if block.filled().all(|field| syntax::entry(&field.text).is_some()),
        "\"(1,1,1)\",\"(1,2,2)\",\"(1,3,3)\"\n\"(2,1,2)\",\"(2,2,3)\",\"(2,3,1)\""
            => "2x3x3:123/231";
    /// Python, word processors and mathematics have quotes of their own.
    names_are_in_other_quotes: Unlikely if block.has_other_quotes(),
        "'a b','c'\n'c','a b'" => "2x2x2:12/21";
    /// Only a table moves its names from column to column.
    a_name_moves: Certain if block.names().any(|field| block.moves(field)),
        "$5,#1\n#1,$5" => "2x2x2:12/21";
    /// Bars may as well part the boxes of a row, or its label from its cells.
    bars_prove_nothing: Unlikely if block.delimiter == b'|' && !block.has_blank_field(),
        "| r1 | 1 2 | 3 |\n| r2 | 3 1 | 2 |" => "2x3x3:123/312";
    /// Another sign parts the cells of every line.
    another_separator_parts_the_cells: Unlikely if block.has_other_separator(),
        "a|1,2,3\nb|2,3,1\nc|3,1,2" => "3x3x3:123/231/312";
    /// A list or `M =` shows what a system has printed.
    a_line_is_code: Unlikely if block.texts.iter().any(|text| syntax::is_code(text)),
        "M = 1,2,3\n2,3,1\n3,1,2" => "3x3x3:123/231/312";
    /// A spreadsheet pads rows that were pasted into one column.
    one_column_holds_the_rows: Unlikely if block.is_pasted_text(),
        "123,,\n231,,\n312,," => "3x3x3:123/231/312";
    /// Prose and comments seldom have as many commas on one line as on the next.
    the_fields_line_up: Certain
        if block.width() > 2
            || block.has_blank_field()
            || block.filled().any(|field| field.is_quoted),
        "#1,,\n,b,\n,,c" => "3x3x3:1../.2./..3";
}

/// A sign of a comment, such as `#`, in a field.
struct Mark<'b> {
    block: &'b DelimitedBlock<'b>,
    row: usize,
    column: usize,
    field: &'b RecordField<'b>,
    /// The text of the field before the sign, and from the sign on.
    before: &'b str,
    after: &'b str,
}

impl Mark<'_> {
    fn other_fields(&self) -> impl Iterator<Item = &RecordField<'_>> {
        let record = &self.block.records[self.row];
        record[..self.column]
            .iter()
            .chain(&record[self.column + 1..])
    }

    /// The lines of the block that do not start with the same sign.
    fn unmarked(&self) -> impl Iterator<Item = &Record<'_>> {
        let records = self.block.records.iter();
        records.filter(|record| !record[0].text.starts_with(&self.after[..1]))
    }

    /// Whether its field comes back in its column, and is no symbol in use with a comment.
    fn recurs(&self) -> bool {
        let is_known = !has_letters(self.before) || self.block.places.contains_key(self.before);
        if !self.before.is_empty() && is_plain_cell(self.before) && is_known {
            return false;
        }
        let column = self
            .block
            .records
            .iter()
            .map(|record| &record[self.column].text);
        column.filter(|&text| *text == self.field.text).count() > 1
    }

    fn follows_a_cell(&self) -> bool {
        let is_cell = group_size(self.before) > 0 || self.block.places.contains_key(self.before);
        is_cell
            && self.after.len() > 1
            && !self.after[1..].starts_with(|c: char| c.is_ascii_digit())
    }

    /// Whether the lines start with `#1`, `#2` and so on, under headings or beside a square.
    fn numbers_the_rows(&self) -> bool {
        let records = &self.block.records;
        let headings = usize::from(
            !records[0][0].text.starts_with(&self.after[..1]) || records[0][0].text.len() == 1,
        );
        let mut rows = records[headings..].iter().zip(1..);
        let are_numbered =
            rows.all(|(record, number)| record[0].text == format!("{}{number}", &self.after[..1]));
        are_numbered
            && (headings == 1 && records.len() > 2 || records.len() + 1 == self.block.width())
    }

    fn is_wanted_among_names(&self) -> bool {
        let mut fields = self.unmarked().flatten();
        let has_names = fields.any(|field| {
            field.text.contains(char::is_alphabetic) && group_size(&field.text) != 1
                || has_letters(&field.text)
        });
        let is_known = |field: &RecordField<'_>| field.text.is_empty() || self.block.moves(field);
        let is_alone = self.unmarked().flatten().all(|field| field.text.is_empty());
        let is_square = self.block.records.len() == self.block.width();
        self.unmarked().count() != self.block.width()
            && (has_names && (is_square || self.other_fields().any(is_known))
                || is_alone && is_square && self.unmarked().count() > 0)
    }
}

rules! {
    /// The support for reading the sign of a comment as a part of its cell.
    fn as_part_of_cell(mark: &Mark<'_>) else Unlikely;

    /// A comment does not come back in another column.
    the_marked_name_moves: Certain if mark.block.moves(mark.field),
        "# 1,hay\nhay,# 1" => "2x2x2:12/21";
    /// A spreadsheet puts a comment in quotes, and pads it with blank fields.
    a_remark_stands_alone: Unlikely
        if mark.field.start == 0
            && mark.before.is_empty()
            && comments::is_remark(mark.after)
            && mark.other_fields().all(|field| field.text.is_empty()),
        "\"# hay, oats\",,\nhay,oats,\n,hay,oats" => "2x3x3:12./.12 noted";
    /// Quotes and bars show where a cell ends.
    the_field_is_enclosed: Certain if mark.field.is_quoted || mark.block.delimiter == b'|',
        "\"# 1\",hay,\n,,oats\n,," => "3x3x3:12./..3/...";
    /// In `Plot #3` the sign follows no cell.
    the_sign_is_inside_a_name: Certain if !mark.before.is_empty() && !mark.follows_a_cell(),
        "Plot #3,hay,\n,,oats\n,," => "3x3x3:31./..2/...";
    /// The symbols of a long table come back in one column.
    the_marked_field_recurs: Certain if mark.column > 0 && mark.recurs(),
        "row,col,trt\n1,1,% N\n1,2,K\n2,1,K\n2,2,% N" => "2x2x2:12/21";
    /// A comment follows a cell, or has a space after its sign.
    a_remark_follows_the_sign: Unlikely
        if !mark.before.is_empty() || comments::is_remark(mark.after),
        "1,2,3 #first\n2,3,1\n3,1,2" => "3x3x3:123/231/312";
    /// A comment on a row does not start right after a delimiter.
    the_sign_starts_a_later_field: Certain if mark.column > 0,
        "hay,#2,\n,,oats\n,," => "3x3x3:21./..3/...";
    /// Rows may be labelled `#1`, `#2` and so on.
    the_sign_numbers_the_rows: Certain if mark.numbers_the_rows(),
        "#1,1,2,3\n#2,2,3,1\n#3,3,1,2" => "3x3x3:123/231/312";
    /// The other lines are rows of names, and make no square without this one.
    the_table_needs_the_row: Certain if mark.is_wanted_among_names(),
        "#1,,\n,b,\n,,c" => "3x3x3:1../.2./..3";
}
