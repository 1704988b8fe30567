//! One line of a text, and how it is split.

use std::borrow::Cow;

use super::split::{self, Split};

#[derive(Clone)]
pub(super) struct Line {
    pub(super) number: u64,
    pub(super) text: String,
    pub(super) kind: LineKind,
    /// The line is a record: this delimiter alone parts its fields, and each field is one cell.
    pub(super) delimiter: Option<u8>,
    /// It had the prefix `#>`, with which R marks what it printed.
    pub(super) is_output: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum LineKind {
    Text,
    Blank,
    /// A border of a drawn table.
    Rule,
    /// The start or the end of a block of Markdown, or of a LaTeX table.
    Break,
    /// A row of a table that a form has put back as a record. It is never a title.
    Cells {
        is_barred: bool,
    },
}

impl Line {
    pub(super) fn new(number: u64, text: String, kind: LineKind) -> Self {
        Self {
            number,
            text,
            kind,
            delimiter: None,
            is_output: false,
        }
    }

    pub(super) fn mark(number: u64, kind: LineKind) -> Self {
        Self::new(number, String::new(), kind)
    }

    pub(super) fn record(number: u64, fields: &[impl AsRef<str>], kind: LineKind) -> Self {
        let quote = |field: &str| format!("\"{}\"", field.replace('"', "\"\""));
        let quoted: Vec<_> = fields.iter().map(|field| quote(field.as_ref())).collect();
        Self {
            delimiter: Some(b','),
            ..Self::new(number, quoted.join(","), kind)
        }
    }

    /// Whether it is only a blank line or a rule.
    pub(super) fn is_spacing(&self) -> bool {
        matches!(self.kind, LineKind::Blank | LineKind::Rule)
    }

    /// The fields of a record, or else the tokens by the first delimiter that suits the line.
    pub(super) fn split(&self) -> Split<'_> {
        if self.delimiter.is_none() {
            return split::split(&self.text);
        }
        let delimiter = self.delimiter.filter(|&delimiter| delimiter != b' ');
        Split {
            tokens: self.split_by(delimiter),
            delimiter,
        }
    }

    /// The tokens under headings whose delimiter is known. With none, gaps part them.
    pub(super) fn split_by(&self, delimiter: Option<u8>) -> Vec<Cow<'_, str>> {
        let own = self
            .delimiter
            .filter(|&own| own == delimiter.unwrap_or(b' '));
        match own.and_then(|own| fields(&self.text, own)) {
            Some(fields) => fields.into_iter().map(|field| field.text).collect(),
            None => split::split_by(&self.text, delimiter),
        }
    }
}

pub(super) struct RecordField<'t> {
    /// Its text, without quotes or the spaces around it.
    pub(super) text: Cow<'t, str>,
    pub(super) is_quoted: bool,
    /// Where it starts in the line.
    pub(super) start: usize,
}

/// The fields of a line as RFC 4180 has them, unless its quotes are out of place. Spaces may stand
/// around a field. A delimiter that is a space may be repeated, and bars are those of Markdown.
pub(super) fn fields(text: &str, delimiter: u8) -> Option<Vec<RecordField<'_>>> {
    if delimiter == b'|' {
        let is_framed = text.trim().starts_with('|') && text.trim().ends_with('|');
        let field = |text| RecordField {
            text,
            is_quoted: false,
            start: 0,
        };
        return is_framed.then(|| {
            split::split_by(text, Some(b'|'))
                .into_iter()
                .map(field)
                .collect()
        });
    }
    let text = if delimiter == b' ' {
        text.trim_end()
    } else {
        text
    };
    let is_padding = |c: char| c == ' ' || c == '\t' && delimiter != b'\t';
    let delimiters = text.bytes().filter(|&byte| byte == delimiter).count();
    let mut fields = Vec::with_capacity(split::MAX_TOKENS.min(delimiters + 1));
    let mut rest = text;
    while fields.len() < split::MAX_TOKENS {
        rest = rest.trim_start_matches(is_padding);
        let start = text.len() - rest.len();
        let is_quoted = rest.starts_with('"');
        let (field, after) = if is_quoted {
            let (field, after) = quoted_field(rest)?;
            (
                field,
                after.trim_start_matches(|c| is_padding(c) && delimiter != b' '),
            )
        } else {
            let end = rest.bytes().position(|byte| byte == delimiter);
            let (field, after) = rest.split_at(end.unwrap_or(rest.len()));
            (field.trim_end_matches(is_padding).into(), after)
        };
        fields.push(RecordField {
            text: field,
            is_quoted,
            start,
        });
        if after.is_empty() {
            break;
        }
        rest = (after.as_bytes()[0] == delimiter).then(|| &after[1..])?;
    }
    Some(fields)
}

/// The field in the quotes that start a text, and what follows them. A quote inside is doubled.
fn quoted_field(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let mut end = 1;
    loop {
        end += text[end..].find('"')? + 1;
        if !text[end..].starts_with('"') {
            break;
        }
        end += 1;
    }
    let inside = text[1..end - 1].trim();
    let field = if inside.contains('"') {
        inside.replace("\"\"", "\"").into()
    } else {
        inside.into()
    };
    Some((field, &text[end..]))
}
