//! The headings of a long table, which say where the row, the column and the symbol of an entry
//! are.

use rustc_hash::FxHashSet;

use crate::read::cell::{Cell, is_number};
use crate::read::doubt::{Notes, Support};
use crate::read::fault::{Fault, Parsed, quotation};
use crate::read::notes;
use crate::read::rule::rules;
use crate::read::table::{LONGEST_SIDE, MAX_CELLS, Table, TableKind, are_compatible, distinct};
use crate::read::words::Words;
use crate::sorting;

/// What people call each field, the most telling first.
const ROW_NAMES: [&str; 11] = [
    "row", "zeile", "ligne", "fila", "var1", "level0", "subject", "sequence", "x", "r", "i",
];
const COLUMN_NAMES: [&str; 12] = [
    "col", "column", "spalte", "colonne", "columna", "var2", "level1", "period", "variable", "y",
    "c", "j",
];
const SYMBOL_NAMES: [&str; 19] = [
    "symbol",
    "sym",
    "treatment",
    "trt",
    "treat",
    "tmt",
    "variety",
    "letter",
    "entry",
    "genotype",
    "gen",
    "cultivar",
    "value",
    "val",
    "freq",
    "s",
    "k",
    "v",
    "z",
];

/// How many of those are never the heading of a measurement.
const SURE_SYMBOL_NAMES: usize = 12;

/// What may follow such a name, as in `row_id` or `colpos`.
const SUFFIXES: [&str; 7] = ["id", "index", "idx", "number", "num", "no", "pos"];

/// Where the coordinates of an entry are, from 0.
#[derive(Clone)]
pub(super) struct Fields {
    pub(super) row: usize,
    pub(super) column: usize,
    /// The caller's choice. Without it, the values decide between the other fields.
    symbol: Option<usize>,
    /// The caller gave positions, so the line that they were looked for in may be no heading.
    pub(super) are_positions: bool,
    /// The row or the column is called by one letter, which proves little.
    pub(super) are_letters: bool,
    is_x_the_row: bool,
}

/// How telling a heading is as one of some names: 0 at best.
fn rank(heading: &str, names: &[&str]) -> Option<usize> {
    let mut plain = heading.to_lowercase();
    plain.retain(|c| !" _.:#".contains(c));
    let is_name = |name: &&str| {
        let rest = plain.strip_prefix(name);
        rest.is_some_and(|rest| rest.is_empty() || name.len() > 1 && SUFFIXES.contains(&rest))
    };
    names.iter().position(is_name)
}

/// The place of the most telling of some headings.
fn best(headings: &[impl AsRef<str>], names: &[&str]) -> Option<usize> {
    let ranked = headings.iter().enumerate().take(LongTable::MAX_FIELDS);
    let ranked = ranked.filter_map(|(at, heading)| Some((rank(heading.as_ref(), names)?, at)));
    ranked.min().map(|(_, at)| at)
}

fn listed(headings: &[impl AsRef<str>]) -> String {
    /// More would bury the rest of the message.
    const MOST_LISTED: usize = 12;

    let first = headings.iter().take(MOST_LISTED);
    let quoted: Vec<_> = first.map(|heading| quotation(heading.as_ref())).collect();
    quoted.join(", ")
}

impl Fields {
    /// A quick test that spares most rows of names the search: some word starts as a column's name.
    pub(super) fn may_be_named_in(text: &str) -> bool {
        let is_name = |word: &[u8], name: &str| match name.len() {
            1 => word.eq_ignore_ascii_case(name.as_bytes()),
            _ => word.len() >= 3 && word[..3].eq_ignore_ascii_case(&name.as_bytes()[..3]),
        };
        let bytes = text.as_bytes();
        let is_initial =
            |byte: u8| matches!(byte | 0x20, b'c' | b's' | b'v' | b'l' | b'p' | b'y' | b'j');
        let starts_a_name = |at: usize| {
            if at > 0 && bytes[at - 1].is_ascii_alphanumeric() {
                return false;
            }
            let mut words = bytes[at..].split(|byte| !byte.is_ascii_alphanumeric());
            let word = words.next().unwrap_or_default();
            COLUMN_NAMES.iter().any(|name| is_name(word, name))
        };
        (0..bytes.len()).any(|at| is_initial(bytes[at]) && starts_a_name(at))
    }

    /// The fields that these headings name, if they are those of a long table. `given` is the
    /// caller's choice.
    pub(super) fn find(
        headings: &[impl AsRef<str>],
        given: Option<&[String; 3]>,
        line: u64,
    ) -> Parsed<Option<Self>> {
        let detected = Self::detect(headings);
        let Some(given) = given else {
            return Ok(detected);
        };
        let headings = &headings[..headings.len().min(LongTable::MAX_FIELDS)];
        let place = |field: &String| match field.parse::<usize>() {
            Ok(position) => position.checked_sub(1).filter(|&at| at < headings.len()),
            Err(_) => {
                (headings.iter()).position(|heading| heading.as_ref().to_lowercase() == *field)
            }
        };
        let is_name = |field: &&String| field.parse::<usize>().is_err();
        let names_found = given.iter().filter(is_name).filter_map(place).count();
        match given.each_ref().map(place) {
            [Some(row), Some(column), Some(symbol)] => Ok(Some(Self {
                row,
                column,
                symbol: Some(symbol),
                are_positions: names_found == 0,
                are_letters: false,
                is_x_the_row: false,
            })),
            _ if names_found < 2 && detected.is_none_or(|fields| fields.are_letters) => Ok(None),
            places => {
                let missing = places.iter().position(Option::is_none).unwrap_or(0);
                let message = format!(
                    "there is no field {}: give `fields` three of {}",
                    quotation(&given[missing]),
                    listed(headings)
                );
                Err(Fault::invalid(line, message))
            }
        }
    }

    fn detect(headings: &[impl AsRef<str>]) -> Option<Self> {
        let row = best(headings, &ROW_NAMES)?;
        let column = best(headings, &COLUMN_NAMES)?;
        let is_letter =
            |at: usize| headings[at].as_ref().matches(char::is_alphanumeric).count() == 1;
        let are_letters = is_letter(row) || is_letter(column);
        // A run of the alphabet holds all such letters, and heads a grid.
        let letters = (0..headings.len()).filter(|&at| is_letter(at)).count();
        let is_weak = are_letters && (letters > 3 || best(headings, &SYMBOL_NAMES).is_none());
        (headings.len() >= 3 && !is_weak).then(|| Self {
            row,
            column,
            symbol: None,
            are_positions: false,
            are_letters,
            is_x_the_row: headings[row].as_ref().eq_ignore_ascii_case("x"),
        })
    }
}

/// The lines of a long table, field by field.
pub(super) struct LongTable {
    line: u64,
    fields: Fields,
    columns: Vec<FieldColumn>,
    lines: Vec<u64>,
    pub(super) notes: Notes,
}

#[derive(Default)]
struct FieldColumn {
    heading: String,
    /// The cells as they are spelt.
    cells: Vec<Cell>,
    words: FxHashSet<Cell>,
}

impl FieldColumn {
    /// Whether it has too many words to be symbols, as a measurement has. No more of it is kept.
    fn is_spent(&self) -> bool {
        self.words.len() > 2 * LONGEST_SIDE
    }
}

/// How well a field would do as the symbols.
struct Trial {
    at: usize,
    rank: Option<usize>,
    /// Its values are Latin, and no more than there are rows or columns.
    is_valid: bool,
    /// Some value comes twice.
    recurs: bool,
}

impl LongTable {
    /// Fields past these are ignored. The widest grid in JSON has fewer.
    pub(super) const MAX_FIELDS: usize = LONGEST_SIDE + 2;

    pub(super) fn new(line: u64, headings: &[impl AsRef<str>], fields: Fields) -> Self {
        let column = |heading: &str| FieldColumn {
            heading: heading.to_owned(),
            ..FieldColumn::default()
        };
        let headings = headings.iter().take(Self::MAX_FIELDS);
        Self {
            line,
            fields,
            columns: headings.map(|heading| column(heading.as_ref())).collect(),
            lines: Vec::new(),
            notes: Notes::default(),
        }
    }

    pub(super) fn without_entries(line: u64) -> Option<Self> {
        let headings = ["row", "column", "symbol"];
        Some(Self::new(line, &headings, Fields::detect(&headings)?))
    }

    /// Whether a line repeats the headings, and so starts another table.
    pub(super) fn is_headed_by(&self, tokens: &[impl AsRef<str>]) -> bool {
        let is_same = |at: usize| {
            let token = tokens.get(at).map(AsRef::as_ref);
            token.is_some_and(|token| token.eq_ignore_ascii_case(&self.columns[at].heading))
        };

        !self.lines.is_empty()
            && is_same(self.fields.row)
            && is_same(self.fields.column)
            && !is_number(&self.columns[self.fields.row].heading)
    }

    pub(super) fn add(
        &mut self,
        line: u64,
        values: &[impl AsRef<str>],
        words: &mut Words,
    ) -> Parsed<()> {
        if self.lines.len() == MAX_CELLS {
            return Err(Fault::too_many(line, "rows or columns"));
        }
        self.lines.push(line);
        for (at, column) in self.columns.iter_mut().enumerate() {
            let is_coordinate = at == self.fields.row || at == self.fields.column;
            if column.is_spent() && (is_coordinate || self.fields.symbol == Some(at)) {
                return Err(Fault::too_many(line, "rows, columns or symbols"));
            }
            if !column.is_spent() {
                let value = values.get(at).map_or("", AsRef::as_ref);
                // The caller's marker is for the symbols, and may well be the name of a row.
                let cell = match words.spelt(value) {
                    Cell::Empty(_) if is_coordinate => {
                        Cell::parse(value, None).unwrap_or_else(|| words.word(value))
                    }
                    cell => cell,
                };
                if words.value(cell).is_word() {
                    column.words.insert(cell);
                }
                column.cells.push(cell);
            }
        }
        Ok(())
    }

    /// The three fields of each entry.
    pub(super) fn into_entries(mut self, words: &Words) -> Parsed<Table> {
        let mut notes = std::mem::take(&mut self.notes);
        let symbol = match self.fields.symbol {
            Some(symbol) => symbol,
            None => self.choose_symbols(words, &mut notes)?,
        };
        if self.fields.is_x_the_row && !self.lines.is_empty() {
            notes.add(notes::X_IS_ROW);
        }
        let mut table = Table::new(
            self.lines,
            Vec::new(),
            3,
            TableKind::Entries { is_headed: true },
        );
        let chosen = [self.fields.row, self.fields.column, symbol].map(|at| &self.columns[at]);
        for entry in 0..table.lines.len() {
            for column in chosen {
                table.spelt.push(column.cells[entry]);
                table.cells.push(words.value(column.cells[entry]));
            }
        }
        if table.lines.is_empty() {
            table.lines.push(self.line);
        }
        table.remedy = Some("if other fields make the entries, give `fields = ROW,COLUMN,SYMBOL`");
        table.remedy = table.remedy.filter(|_| self.columns.len() > 3);
        table.notes = notes;
        table.has_fields = true;
        Ok(table)
    }

    fn trials(&self, words: &Words) -> Vec<Trial> {
        let values = |column: &FieldColumn| -> Vec<Cell> {
            column.cells.iter().map(|&cell| words.value(cell)).collect()
        };
        let rows = &values(&self.columns[self.fields.row]);
        let columns = &values(&self.columns[self.fields.column]);
        let extent = |cells: &[Cell]| {
            let greatest = cells.iter().map(|cell| cell.size()).max().unwrap_or(0);
            let from_zero = cells.contains(&Cell::Number(0));
            distinct(cells.iter().copied())
                .len()
                .max(greatest + usize::from(from_zero))
        };
        let side = extent(rows).max(extent(columns));
        let trial = |(at, column): (usize, &FieldColumn)| {
            let cells = values(column);
            let entries = (0..rows.len()).map(|at| [rows[at], columns[at], cells[at]]);
            let entries: Vec<_> = entries.filter(|entry| !entry[2].is_empty()).collect();
            let values = distinct(entries.iter().map(|entry| entry[2])).len();
            // A 0 that comes back may mark the empty cells.
            let zeros = cells
                .iter()
                .filter(|&&cell| cell == Cell::Number(0))
                .count();
            let zeros_apart = entries.iter().filter(|entry| entry[2] != Cell::Number(0));
            Trial {
                at,
                rank: rank(&column.heading, &SYMBOL_NAMES),
                is_valid: are_compatible(zeros_apart.copied())
                    && values <= side + usize::from(zeros > 1),
                recurs: values < entries.len() && values > 1,
            }
        };
        let is_other = |&(at, column): &(usize, &FieldColumn)| {
            at != self.fields.row && at != self.fields.column && !column.is_spent()
        };
        self.columns
            .iter()
            .enumerate()
            .filter(is_other)
            .map(trial)
            .collect()
    }

    /// The field whose heading and values best suit symbols.
    fn choose_symbols(&self, words: &Words, notes: &mut Notes) -> Parsed<usize> {
        let mut trials = self.trials(words);
        let is_only = trials.len() == 1;
        let support = |trial: &Trial| as_symbols(trial, is_only);
        sorting::by_key(&mut trials, |trial| {
            (std::cmp::Reverse(support(trial)), trial.rank)
        });
        let Some(best) = trials
            .first()
            .filter(|best| support(best) > Support::Unlikely)
        else {
            let headings: Vec<_> = self.columns.iter().map(|column| &column.heading).collect();
            let message = format!(
                "no field holds the symbols of a Latin rectangle: give `fields` three of {}",
                listed(&headings)
            );
            return Err(Fault::invalid(self.line, message));
        };
        // Only a heading can tell two valid fields apart.
        let is_as_good = |other: &Trial| support(other) == support(best) && best.rank.is_none();
        let is_rival = |other: &Trial| other.is_valid && (other.recurs || is_as_good(other));
        if !self.lines.is_empty() && trials[1..].iter().any(is_rival) {
            let rival = if is_as_good(&trials[1]) {
                Support::Even
            } else {
                Support::Plausible
            };
            notes.settle(&notes::OTHER_FIELD, rival, self.line)?;
        }
        Ok(best.at)
    }
}

rules! {
    /// The support for taking the symbols from a field, which may be the only one that is left.
    fn as_symbols(trial: &Trial, is_only: bool) else Unlikely;

    /// A `value` may well be a measurement, but a `treatment` is not.
    the_heading_names_symbols: Certain
        if trial.rank.is_some_and(|rank| trial.is_valid || rank < SURE_SYMBOL_NAMES),
        "row,col,trt,greek\n1,1,a,b\n1,2,b,a\n2,1,b,a\n2,2,a,b" => "2x2x2:12/21 noted";
    /// Measurements are Latin too, but they do not come back.
    the_values_are_latin_and_recur: Likely if trial.is_valid && trial.recurs,
        "row,col,diet,milk\n1,1,hay,7\n2,2,hay,8\n3,3,rye,9" => "3x3x3:1../.1./..2";
    /// The field will do if no other is better.
    nothing_rules_the_field_out: Plausible if trial.rank.is_some() || is_only || trial.is_valid,
        "row,col,a\n1,1,x\n2,2,y" => "2x2x2:1./.2 noted";
}
