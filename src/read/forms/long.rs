//! A long table: an entry on each line, under headings such as `row,col,variety,yield`.

use std::borrow::Cow;

use super::dashes::is_dashed;
use super::fields::{Fields, LongTable};
use super::line::{Line, LineKind};
use super::split::Split;
use super::{Scanner, header, own};
use crate::read::cell::{Cell, UNCALCULATED, is_number};
use crate::read::fault::{Fault, Parsed};
use crate::read::notes;
use crate::read::options::InputFormat;
use crate::read::row::Item;
use crate::read::table::has_repeat;

type Tokens<'t> = [Cow<'t, str>];

/// How the lines under some headings are split.
struct Columns {
    delimiter: Option<u8>,
    fields: Fields,
    /// Each line starts with a label that has no heading, as a data frame prints it.
    has_index: bool,
}

pub(super) fn read(line: &Line, scanner: &mut Scanner<'_>) -> Parsed<bool> {
    let is_grid = matches!(
        scanner.settings.format,
        InputFormat::Grid | InputFormat::Line
    );
    if is_grid && scanner.settings.fields.is_none()
        || line.delimiter.is_none() && line.text.trim_start().starts_with(['[', '{'])
        || scanner.settings.fields.is_none() && !Fields::may_be_named_in(&line.text)
    {
        return Ok(false);
    }
    let Split { tokens, delimiter } = line.split();
    if tokens.len() < 3 {
        return Ok(false);
    }
    let given = scanner.settings.fields.as_ref();
    let Some(fields) = Fields::find(&tokens, given, line.number)? else {
        return Ok(false);
    };
    let below = scanner.source.peek_filled(5);
    let is_data = |next: &&Line| !is_dashed(&next.text) && next.kind != LineKind::Break;
    let below = below.iter().filter(is_data);
    let below = below.map(|next| next.split_by(delimiter));
    let below: Vec<_> = below.filter(|tokens| !is_blank(tokens)).collect();
    let is_longer = |first: &Vec<Cow<'_, str>>| {
        first.len() == tokens.len() + 1 && !first[tokens.len()].is_empty()
    };
    let mut columns = Columns {
        delimiter,
        has_index: below.first().is_some_and(is_longer),
        fields,
    };
    let is_heading = if columns.fields.are_positions {
        let told = scanner.settings.headings;
        let Some(is_heading) = columns.is_heading_by_position(&tokens, &below, told) else {
            return Ok(false);
        };
        is_heading
    } else if columns.fields.are_letters && !columns.heads_entries(&tokens, &below) {
        return Ok(false);
    } else {
        true
    };
    columns.has_index &= !columns.fields.are_positions;
    if !is_heading {
        scanner.source.put_back(vec![line.clone()]);
    }
    let mut table = LongTable::new(line.number, &tokens, columns.fields.clone());
    if is_heading && columns.starts_with_units(&below) {
        while scanner
            .source
            .next_if(|next| {
                next.is_spacing() || is_dashed(&next.text) || is_blank(&next.split_by(delimiter))
            })
            .is_some()
        {}
        scanner.source.next()?;
        table.notes.add(notes::UNITS_SKIPPED);
    }
    let table = columns.read_entries(table, scanner)?;
    let entries = table.into_entries(&scanner.words)?;
    scanner.emit(Item::Whole(Box::new(entries)));
    Ok(true)
}

fn is_blank(tokens: &Tokens<'_>) -> bool {
    tokens.iter().all(|token| token.is_empty())
}

fn is_total(token: &str) -> bool {
    let is_token = |word: &&str| word.eq_ignore_ascii_case(token);
    ["total", "totals", "sum", "mean"].iter().any(is_token)
}

impl Columns {
    fn precedes_entry(&self, scanner: &mut Scanner<'_>) -> bool {
        let is_entry =
            |next: &Line| self.coordinates(&next.split_by(self.delimiter)) == Some([true; 2]);
        scanner.source.peek(0).is_some_and(is_entry)
    }

    fn values<'a, 't>(&self, tokens: &'a Tokens<'t>) -> &'a Tokens<'t> {
        tokens
            .get(usize::from(self.has_index)..)
            .unwrap_or_default()
    }

    /// Whether the row and the column are numbers, if the line has both.
    fn coordinates(&self, tokens: &Tokens<'_>) -> Option<[bool; 2]> {
        let values = self.values(tokens);
        let row = values.get(self.fields.row).filter(|row| !row.is_empty())?;
        let column = values
            .get(self.fields.column)
            .filter(|column| !column.is_empty())?;
        Some([is_number(row), is_number(column)])
    }

    /// Whether the first line under the headings holds no number and no row or column, or has words
    /// where the entries below it have numbers.
    fn starts_with_units(&self, below: &[Vec<Cow<'_, str>>]) -> bool {
        let [first, second, ..] = below else {
            return false;
        };
        let found = self.coordinates(second);
        let has_no_number = !first.iter().any(|token| is_number(token));
        let is_in_brackets = |token: &Cow<'_, str>| {
            token.is_empty() || token == "-" || token.starts_with(['(', '['])
        };
        let values = self.values(first);
        let has_no_place = [self.fields.row, self.fields.column]
            .iter()
            .all(|&at| values.get(at).is_none_or(|token| token.is_empty()));
        let has_other_kind =
            found.is_some_and(|kinds| kinds.contains(&true)) && self.coordinates(first) != found;
        let are_units = first.iter().all(is_in_brackets) && !second.iter().all(is_in_brackets);
        found.is_some() && has_no_number && (has_no_place || has_other_kind || are_units)
    }

    /// Letters such as `x y z` may as well be symbols, or head the columns of a grid.
    fn heads_entries(&self, headings: &Tokens<'_>, below: &[Vec<Cow<'_, str>>]) -> bool {
        let is_as_wide = |row: &&Vec<Cow<'_, str>>| self.values(row).len() == headings.len();
        let rows: Vec<_> = below.iter().take_while(is_as_wide).collect();
        let are_numbers = |row: &&Vec<Cow<'_, str>>| self.coordinates(row) == Some([true; 2]);
        if rows.is_empty() || !rows.iter().all(are_numbers) {
            return false;
        }
        let tokens = rows.iter().flat_map(|row| self.values(row));
        let cells: Option<Vec<_>> = tokens.map(|token| Cell::parse(token, None)).collect();
        let is_latin = |cells: Vec<Cell>| !has_repeat(&cells, headings.len(), |_| true);
        let has_only_letters = headings.iter().all(|heading| heading.len() <= 1);
        !(has_only_letters && rows.len() == headings.len() && cells.is_some_and(is_latin))
    }

    /// For fields that are given by position: whether the line is headings or the first entry. A
    /// title is neither.
    fn is_heading_by_position(
        &self,
        tokens: &Tokens<'_>,
        below: &[Vec<Cow<'_, str>>],
        told: Option<bool>,
    ) -> Option<bool> {
        let pick = |tokens: &Tokens<'_>| {
            let field = |at: usize| tokens.get(at).filter(|token| !token.is_empty());
            Some([field(self.fields.row)?, field(self.fields.column)?].map(|t| t.to_string()))
        };
        let first = pick(tokens)?;
        if first.iter().all(|token| is_number(token)) && !self.has_index {
            return Some(told == Some(true));
        }
        let next = below.first()?;
        if self.values(next).len() != tokens.len() {
            return None;
        }
        // The label of a row or a column comes back on the lines below, and a heading does not.
        let comes_back = |row: &Vec<Cow<'_, str>>| {
            pick(row).is_some_and(|other| other[0] == first[0] || other[1] == first[1])
        };
        Some(told.unwrap_or(self.has_index || !below.iter().any(comes_back)))
    }

    fn read_entries(&self, mut table: LongTable, scanner: &mut Scanner<'_>) -> Parsed<LongTable> {
        // The kind of the first entry's coordinates, which the others must share.
        let mut kinds = None;
        while let Some(line) = scanner.source.next()? {
            let tokens = line.split_by(self.delimiter);
            if line.kind != LineKind::Break
                && (line.is_spacing() || is_dashed(&line.text) || is_blank(&tokens))
            {
                continue;
            }
            let is_other_form = line.kind == LineKind::Break
                || own::is_in(&line)
                || header::sides(&line).is_some()
                || table.is_headed_by(&tokens);
            let found = self.coordinates(&tokens).filter(|_| !is_other_form);
            let is_uncalculated = |&at: &usize| {
                self.values(&tokens)
                    .get(at)
                    .is_some_and(|token| token == UNCALCULATED)
            };
            if [self.fields.row, self.fields.column]
                .iter()
                .any(is_uncalculated)
            {
                return Err(Fault::not_a_cell(line.number, UNCALCULATED));
            }
            if found.is_some() && is_total(&tokens[0]) && !self.precedes_entry(scanner) {
                table.notes.add(notes::TOTALS_SKIPPED);
                break;
            }
            let is_whole = self.delimiter.is_some() || self.values(&tokens).len() >= 3;
            if is_whole && found.is_some() && found == *kinds.get_or_insert(found) {
                table.add(line.number, self.values(&tokens), &mut scanner.words)?;
                continue;
            }
            let heads_next = |next: &Line| table.is_headed_by(&next.split_by(self.delimiter));
            let first = self.values(&tokens).first();
            let is_title = first.is_none_or(|first| !is_number(first))
                && scanner.source.peek_filled(1).iter().any(heads_next);
            if !is_other_form && !is_title && self.is_broken_entry(&tokens, found, scanner) {
                return Err(Fault::not_an_entry(line.number));
            }
            drop(tokens);
            scanner.source.put_back(vec![line]);
            break;
        }
        Ok(table)
    }

    /// Whether a line that is no entry is a mistake, and not a footnote: it has a number for its
    /// row or its column, or the entries go on below it.
    fn is_broken_entry(
        &self,
        tokens: &Tokens<'_>,
        found: Option<[bool; 2]>,
        scanner: &mut Scanner<'_>,
    ) -> bool {
        let values = self.values(tokens);
        let has_number = |at: &usize| values.get(*at).is_some_and(|token| is_number(token));
        let is_prose = self.delimiter.is_none() && found.is_some() && !has_number(&0);
        !is_prose && [self.fields.row, self.fields.column].iter().any(has_number)
            || self.precedes_entry(scanner)
    }
}
