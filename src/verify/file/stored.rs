//! A results file as columns of text.

use std::io::Read;
use std::path::Path;
use std::str::FromStr;

use crate::error::{Error, Result};

/// A hundred times the size of f_22.
const MAX_BYTES: u64 = 1 << 25;

/// In order of precedence, since a header with tabs may have commas in its names.
const DELIMITERS: [u8; 3] = *b"\t;,";

/// A message shows this many characters of a bad field.
const SHOWN_CHARACTERS: usize = 40;

/// Whether a line is neither a comment nor a row of empty fields.
fn has_data(line: &str) -> bool {
    let is_gap = |c: char| c.is_whitespace() || DELIMITERS.map(char::from).contains(&c);
    !line.trim_start().starts_with('#') && !line.chars().all(is_gap)
}

pub(super) struct Stored<'a> {
    pub(super) path: &'a Path,
    pub(super) columns: Vec<String>,
    /// Each with its line number. There is at least one.
    pub(super) rows: Vec<(u64, csv::StringRecord)>,
}

impl<'a> Stored<'a> {
    pub(super) fn read(path: &'a Path) -> Result<Self> {
        let mut bytes = Vec::new();
        let read = std::fs::File::open(path)
            .and_then(|file| file.take(MAX_BYTES + 1).read_to_end(&mut bytes));
        if read.map_err(|cause| Error::unreadable(path, &cause))? as u64 > MAX_BYTES {
            return Err(Error::limit(format!(
                "{} is larger than the limit of 32 MiB: split it",
                path.display()
            )));
        }
        let text = encoding_rs::UTF_8.decode(&bytes).0;
        let mut stored = Self {
            path,
            columns: Vec::new(),
            rows: Vec::new(),
        };
        stored
            .parse(&text)
            .map_err(|reason| stored.refusal(&reason))?;
        Ok(stored)
    }

    fn parse(&mut self, text: &str) -> Result<(), String> {
        // The CSV reader miscounts lines around comments and CRLF, so it is given neither.
        let text = text.replace("\r\n", "\n");
        let numbered = (1u64..).zip(text.split(['\n', '\r']));
        let (numbers, lines): (Vec<_>, Vec<_>) =
            numbered.filter(|(_, line)| has_data(line)).unzip();
        let header = lines.first().copied().unwrap_or_default().as_bytes();
        let delimiter = DELIMITERS.into_iter().find(|gap| header.contains(gap));
        let data = lines.join("\n");
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(delimiter.unwrap_or(b','))
            .flexible(true)
            .trim(csv::Trim::All)
            .from_reader(data.as_bytes());
        let names = reader.headers().map_err(|cause| cause.to_string())?;
        self.columns = names.iter().map(str::to_lowercase).collect();
        for record in reader.records() {
            let record = record.map_err(|cause| cause.to_string())?;
            let lines_before = record.position().map_or(0, |start| start.line() - 1);
            let line = numbers.get(lines_before as usize).copied().unwrap_or(0);
            if record.len() != self.columns.len() {
                return Err(format!(
                    "line {line} has {} fields, but the header has {}",
                    record.len(),
                    self.columns.len()
                ));
            }
            self.rows.push((line, record));
        }
        if self.rows.is_empty() {
            return Err("it has no rows".to_owned());
        }
        Ok(())
    }

    pub(super) fn refusal(&self, reason: &str) -> Error {
        Error::invalid(format!(
            "cannot check {}: {reason}; give a TSV or CSV file that plr wrote",
            self.path.display()
        ))
    }

    /// The words of the file's name.
    pub(super) fn name_words(&self) -> Vec<String> {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        let words = name.split(|c: char| !c.is_alphabetic());
        words.map(str::to_owned).collect()
    }

    pub(super) fn has(&self, names: &[&str]) -> bool {
        names
            .iter()
            .all(|name| self.columns.iter().any(|column| column == name))
    }

    pub(super) fn column<T: FromStr>(&self, name: &str) -> Result<Vec<T>> {
        let position = self.columns.iter().position(|column| column == name);
        let parse = |(line, record): &(u64, csv::StringRecord)| {
            let field = position
                .and_then(|position| record.get(position))
                .unwrap_or_default();
            field.parse().map_err(|_| {
                let shown: String = field.chars().take(SHOWN_CHARACTERS).collect();
                self.refusal(&format!("line {line} has {shown:?} in the column `{name}`"))
            })
        };
        self.rows.iter().map(parse).collect()
    }

    /// Three columns, side by side.
    pub(super) fn triples<T: FromStr + Copy>(&self, names: [&str; 3]) -> Result<Vec<[T; 3]>> {
        let a = self.column(names[0])?;
        let b = self.column(names[1])?;
        let c = self.column(names[2])?;
        Ok((0..a.len()).map(|row| [a[row], b[row], c[row]]).collect())
    }
}
