//! Writing listings.

use serde::{Serialize, Serializer};

use super::{Format, json};
use crate::error::{Error, Result};
use crate::listing::{Field, Listing};

impl Listing {
    /// The formats that [`Listing::render`] takes.
    pub const FORMATS: &[Format] = &[
        Format::Table,
        Format::Tsv,
        Format::Csv,
        Format::Json,
        Format::Latex,
    ];

    /// The listing as text that ends in a newline, just as the program prints it. JSON is a list
    /// with an object for each row.
    ///
    /// # Errors
    /// If the format is not one of [`Listing::FORMATS`].
    pub fn render(&self, format: Format) -> Result<String> {
        match format {
            Format::Table => Ok(self.aligned()),
            Format::Tsv => self.separated(b'\t'),
            Format::Csv => self.separated(b','),
            Format::Json => Ok(self.json()),
            Format::Latex => Ok(self.latex("tabular", false)),
            _ => Err(format.missing("a listing", Self::FORMATS)),
        }
    }

    /// The header, and then each row.
    fn lines(&self) -> impl Iterator<Item = Vec<&str>> {
        let rows = self
            .rows()
            .map(|row| row.iter().map(String::as_str).collect());
        [self.columns().collect()].into_iter().chain(rows)
    }

    pub(super) fn aligned(&self) -> String {
        let is_number =
            |column: usize| matches!(self.columns[column].1, Field::Index | Field::Integer);
        align(&self.lines().collect::<Vec<_>>(), is_number)
    }

    fn separated(&self, gap: u8) -> Result<String> {
        let mut writer = csv::WriterBuilder::new()
            .delimiter(gap)
            .from_writer(Vec::new());
        let written = self.lines().try_for_each(|line| writer.write_record(line));
        let text = written
            .ok()
            .and_then(|()| String::from_utf8(writer.into_inner().ok()?).ok());
        text.ok_or_else(|| Error::internal("writing separated columns failed"))
    }

    fn json(&self) -> String {
        /// Makes each object only as it is written, since a listing may have millions of rows.
        struct Rows<'a>(&'a Listing);

        impl Serialize for Rows<'_> {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_seq(self.0.rows().map(|row| self.0.json_object(row)))
            }
        }

        json::compact(&Rows(self)) + "\n"
    }

    fn json_object(&self, row: &[String]) -> json::Object<'static> {
        let fields = self.columns.iter().zip(row);
        let members = fields.map(|(&(name, kind), text)| (name, json::field(kind, text)));
        json::Object(members.collect())
    }

    /// LaTeX that breaks across pages. It needs the packages `array` and `longtable`.
    pub(super) fn long_table(&self) -> String {
        self.latex("longtable", true)
    }

    fn latex(&self, environment: &str, wraps: bool) -> String {
        let alignment = |&(name, field): &(&str, Field)| match field {
            Field::Index | Field::Integer => "r",
            Field::Formula if wraps && name == "P" => r">{\raggedright\arraybackslash}p{85mm}",
            Field::Text if wraps && name == "edges" => r">{\raggedright\arraybackslash}p{30mm}",
            Field::Formula | Field::Text => "l",
        };
        let cell = |(text, (_, field)): (&String, &(_, Field))| match field {
            Field::Text => latex_text(text),
            _ => format!("${}$", latex_formula(text)),
        };
        let alignments: String = self.columns.iter().map(alignment).collect();
        let header: Vec<_> = self.columns().map(latex_text).collect();
        let mut text = format!(
            "\\begin{{{environment}}}{{{alignments}}}\n{} \\\\ \\hline\n",
            header.join(" & ")
        );
        for row in self.rows() {
            let cells: Vec<_> = row.iter().zip(&self.columns).map(cell).collect();
            text += &format!("{} \\\\\n", cells.join(" & "));
        }
        text + &format!("\\end{{{environment}}}\n")
    }
}

/// Rows of equal length in columns, flush right where `is_number` says so.
pub(super) fn align(rows: &[Vec<impl AsRef<str>>], is_number: impl Fn(usize) -> bool) -> String {
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].as_ref().len())
            .max()
            .unwrap_or(0)
    };
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let mut text = String::new();
    for row in rows {
        for (column, field) in row.iter().map(AsRef::as_ref).enumerate() {
            let padding = " ".repeat(widths[column] - field.len());
            text.extend(if is_number(column) {
                [&padding, field, "  "]
            } else {
                [field, &padding, "  "]
            });
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}

/// Typewriter text in which no character is a command.
fn latex_text(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '~' | '%' | '`' => {
            format!("\\symbol{{{}}}", u32::from(c))
        }
        _ => c.to_string(),
    };
    format!(
        "\\texttt{{{}}}",
        text.chars().map(escape).collect::<String>()
    )
}

/// One of our own formulas, for mathematics mode.
pub(super) fn latex_formula(formula: &str) -> String {
    let plain = formula.replace("m[", "m_{").replace(']', "}");
    let mut pieces = plain.split('^');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let digits = piece.bytes().take_while(u8::is_ascii_digit).count();
        text += &format!("^{{{}}}{}", &piece[..digits], &piece[digits..]);
    }
    text.replace('*', "")
}
