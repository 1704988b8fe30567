//! A results file as columns of text.

use std::io::Read;
use std::path::Path;
use std::str::FromStr;

use crate::error::{Error, Result};

/// A hundred times the size of f_22.
const MAX_BYTES: u64 = 1 << 25;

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
        let header = text
            .lines()
            .find(|line| !line.trim().is_empty() && !line.starts_with('#'))
            .unwrap_or_default();
        let delimiter = [b'\t', b';']
            .into_iter()
            .find(|gap| header.as_bytes().contains(gap))
            .unwrap_or(b',');
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(delimiter)
            .comment(Some(b'#'))
            .trim(csv::Trim::All)
            .from_reader(text.as_bytes());
        let mut stored = Self {
            path,
            columns: Vec::new(),
            rows: Vec::new(),
        };
        let records = reader
            .headers()
            .cloned()
            .and_then(|header| Ok((header, reader.records().collect::<Result<Vec<_>, _>>()?)));
        let (header, records) = records.map_err(|cause| stored.refusal(&cause.to_string()))?;
        stored.columns = header.iter().map(str::to_lowercase).collect();
        let filled = records
            .into_iter()
            .filter(|record| record.iter().any(|field| !field.is_empty()));
        stored.rows = filled
            .map(|record| (record.position().map_or(0, csv::Position::line), record))
            .collect();
        if stored.rows.is_empty() {
            return Err(stored.refusal("it has no rows"));
        }
        Ok(stored)
    }

    pub(super) fn refusal(&self, reason: &str) -> Error {
        Error::invalid(format!(
            "cannot check {}: {reason}; give a file that plr wrote with --format tsv or csv",
            self.path.display()
        ))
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
            let shown: String = field.chars().take(40).collect();
            field.parse().map_err(|_| {
                self.refusal(&format!("line {line} has {shown:?} in the column `{name}`"))
            })
        };
        self.rows.iter().map(parse).collect()
    }

    /// Three columns, side by side.
    pub(super) fn triples<T: FromStr + Copy>(&self, names: [&str; 3]) -> Result<Vec<[T; 3]>> {
        let [a, b, c] = names.map(|name| self.column(name));
        let (a, b, c) = (a?, b?, c?);
        Ok((0..a.len()).map(|row| [a[row], b[row], c[row]]).collect())
    }
}
