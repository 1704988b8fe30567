//! Splitting a line into tokens. Quotes and brackets keep a name such as `(1,2)` in one piece.

use std::borrow::Cow;

use crate::read::cell::{is_plain_cell, plain_character};
use crate::read::table::MAX_CELLS;

/// The delimiters of fields, in the order in which they are tried.
const DELIMITERS: [u8; 5] = *b"&;,|\t";

/// How far the end of a quoted field, and of a name in brackets, is looked for.
const LONGEST_QUOTED: usize = 1024;
const LONGEST_BRACKETED: usize = 100;

/// Enough to show that a line is too long for any rectangle.
pub(super) const MAX_TOKENS: usize = 2 * MAX_CELLS;

pub(super) struct Split<'t> {
    /// The tokens, without their quotes.
    pub(super) tokens: Vec<Cow<'t, str>>,
    /// What separates the tokens, so that one may be blank. With none, any run of gaps does.
    pub(super) delimiter: Option<u8>,
}

/// The tokens of a line, by the first delimiter that suits it.
pub(super) fn split(text: &str) -> Split<'_> {
    let is_present = |delimiter: &u8| text.as_bytes().contains(delimiter);
    let suits = |&delimiter: &u8| suits(delimiter, &fields(text, delimiter));
    let delimiter = DELIMITERS.into_iter().filter(is_present).find(suits);
    Split {
        tokens: split_by(text, delimiter),
        delimiter,
    }
}

/// The tokens of a line whose delimiter is known.
pub(super) fn split_by(text: &str, delimiter: Option<u8>) -> Vec<Cow<'_, str>> {
    let Some(delimiter) = delimiter else {
        return spaced_tokens(text);
    };
    let fields = fields(text, delimiter).into_iter();
    match delimiter {
        b'|' => fields.map(without_emphasis).map(unquote).collect(),
        _ => fields.map(unquote).collect(),
    }
}

/// Whether a name is read back as one token without quotes.
pub(crate) fn is_one_word(name: &str) -> bool {
    let is_special = |c: char| "#%/\"'&;$\\[]{}=<>".contains(c) || plain_character(c) != c;
    let is_sign = name
        .bytes()
        .all(|byte| byte.is_ascii_punctuation() && byte != b'(');
    let is_balanced = name.matches('(').count() == name.matches(')').count();
    let is_odd = name.contains(is_special) || !is_balanced || is_sign && !is_plain_cell(name);
    !is_odd && spaced_tokens(name) == [name]
}

/// Whether a bar stands after the first token, and nowhere else but at the ends of the line.
pub(super) fn is_barred(text: &str) -> bool {
    let Some((label, rest)) = within_bars(text).split_once('|') else {
        return false;
    };
    !rest.contains('|') && spaced_tokens(label).len() <= 1
}

fn within_bars(text: &str) -> &str {
    let inside = text.trim().strip_prefix('|');
    inside
        .and_then(|rest| rest.strip_suffix('|'))
        .unwrap_or(text)
}

fn fields(text: &str, delimiter: u8) -> Vec<&str> {
    let text = match delimiter {
        b'|' => within_bars(text),
        _ => text,
    };
    let mut fields = pieces(text, |byte| byte == delimiter);
    for field in &mut fields {
        *field = field.trim_matches([' ', '\t']);
    }
    fields
}

fn is_gap(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | b'|' | b',' | b';')
}

fn spaced_tokens(text: &str) -> Vec<Cow<'_, str>> {
    let mut pieces = pieces(text, is_gap);
    // R prints an empty string as a pair of quotes, which is a token.
    pieces.retain(|piece| !piece.is_empty() && *piece != "\"" && *piece != "'");
    let mut tokens: Vec<Cow<'_, str>> = Vec::with_capacity(pieces.len());
    for (at, piece) in pieces.iter().enumerate() {
        let token = unquote(piece);
        let is_numbered = token.starts_with(|c: char| c.is_ascii_digit());
        match tokens.last_mut() {
            // `Row 1` is one label, but in `row 1 2 3` the word is a corner.
            Some(last)
                if is_numbered && is_axis_word(last) && (at > 1 || !is_count(&pieces[at..])) =>
            {
                *last = format!("{last} {token}").into();
            }
            _ => tokens.push(token),
        }
    }
    tokens
}

/// Whether each token is a number, and one more than the one before.
fn is_count(tokens: &[&str]) -> bool {
    let numbers: Option<Vec<u16>> = tokens.iter().map(|token| token.parse().ok()).collect();
    numbers.is_some_and(|numbers| numbers.is_sorted_by(|&a, &b| b.checked_sub(a) == Some(1)))
}

fn is_axis_word(token: &str) -> bool {
    let is_token = |word: &&str| word.eq_ignore_ascii_case(token);
    ["row", "col", "column"].iter().any(is_token)
}

/// Whether a delimiter marks the cells, and does not just group or indent them.
fn suits(delimiter: u8, fields: &[&str]) -> bool {
    if fields.len() == 1 && delimiter != b'|' {
        return false;
    }
    let mut filled = fields.iter().filter(|field| !field.is_empty());
    if let (Some(only), None) = (filled.next(), filled.next()) {
        let is_indented = delimiter == b'\t' && fields.last() == Some(only) && only.contains(' ');
        if is_indented || is_packed_row(unquote(only).as_ref(), fields.len()) {
            return false;
        }
    }
    let holds_several_cells = |field: &&str| {
        if !field.bytes().any(is_gap) {
            return false;
        }
        let parts = pieces(field, is_gap);
        let is_cell = |part: &&str| is_plain_cell(&unquote(part));
        // A name may hold spaces and commas.
        let may_be_name = !field.contains(['\t', '|']) && (delimiter != b'|' || fields.len() > 2);
        parts.len() > 1 && (!may_be_name || parts.iter().all(is_cell))
    };
    delimiter == b'&' || !fields.iter().any(holds_several_cells)
}

/// Whether the one value in a row of `width` fields is a row of digits, and not a number.
pub(super) fn is_packed_row(field: &str, width: usize) -> bool {
    let is_digits = field.bytes().all(|b| b == b'.' || b.is_ascii_digit());
    let is_number = is_decimal(field) || field.parse().is_ok_and(|n: usize| n <= width);
    field.len() > 2 && is_digits && !is_number
}

/// Such as 3.0 or 3.000e+00.
pub(super) fn is_decimal(token: &str) -> bool {
    let (whole, rest) = token.split_once('.').unwrap_or_default();
    let is_plain = (whole.len() <= 2 && whole.parse::<i8>().is_ok()
        || rest.len() == 1 && whole.parse::<u8>().is_ok())
        && !rest.is_empty()
        && rest.bytes().all(|byte| byte == b'0');
    is_plain || (token.contains("e+") && token.parse::<f64>().is_ok())
}

/// The text between the separators that stand outside quotes and brackets.
fn pieces(text: &str, is_separator: impl Fn(u8) -> bool) -> Vec<&str> {
    /// Room for a row of most squares, so that the list seldom grows.
    const USUAL_PIECES: usize = 16;

    let mut pieces = Vec::with_capacity(USUAL_PIECES);
    let mut start = 0;
    let mut at = 0;
    let mut is_at_start = true;
    while let Some(&byte) = text.as_bytes().get(at) {
        if is_separator(byte) {
            // Runs of spaces make empty pieces, which must not use up the limit.
            if at > start || byte != b' ' {
                pieces.push(&text[start..at]);
            }
            at += 1;
            start = at;
            is_at_start = true;
            if pieces.len() == MAX_TOKENS {
                return pieces;
            }
            continue;
        }
        let kept_together = match byte {
            b'"' | b'\'' if is_at_start => quoted_length(&text[at..]),
            b'"' if text[..at].ends_with(' ') => quoted_length(&text[at..]),
            b'(' | b'[' | b'{' => bracketed_length(&text[at..]),
            _ => None,
        };
        is_at_start &= byte == b' ';
        at += kept_together.unwrap_or(1);
    }
    pieces.push(&text[start..]);
    pieces
}

/// The length of the quoted token that starts the text, unless it is a whole row in quotes.
fn quoted_length(text: &str) -> Option<usize> {
    let bytes = &text.as_bytes()[..text.len().min(LONGEST_QUOTED)];
    let quote = bytes[0];
    let mut end = 1;
    loop {
        end += bytes.get(end..)?.iter().position(|&byte| byte == quote)? + 1;
        match bytes.get(end) {
            // CSV doubles a quote inside quotes.
            Some(b'"') if quote == b'"' => end += 1,
            Some(next) if next.is_ascii_alphanumeric() => return None,
            _ => break,
        }
    }
    let parts = text[1..end - 1].split([' ', ',', ';', '\t']);
    let mut parts = parts.filter(|part| !part.is_empty());
    let is_row = parts.clone().count() > 2 && parts.all(is_plain_cell);
    (!is_row).then_some(end)
}

fn bracketed_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let end = text.bytes().take(LONGEST_BRACKETED).position(|byte| {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            _ => {}
        }
        depth == 0
    });
    end.map(|end| end + 1)
}

/// A cell of Markdown without the stars that make it bold.
fn without_emphasis(field: &str) -> &str {
    let inside = field
        .strip_prefix("**")
        .and_then(|rest| rest.strip_suffix("**"));
    inside.unwrap_or(field)
}

/// A token without the quotes of CSV, the braces of a MATLAB cell, or the dollars of mathematics.
fn unquote(token: &str) -> Cow<'_, str> {
    const WRAPPERS: [(&str, &str); 4] = [("'", "'"), ("{'", "'}"), ("{[", "]}"), ("$", "$")];
    if !token.starts_with(['"', '\'', '{', '$']) {
        return token.trim_end_matches('"').into();
    }
    if let Some(inside) = token.strip_prefix('"') {
        let inside = inside.strip_suffix('"').unwrap_or(inside).trim();
        return if inside.contains("\"\"") {
            inside.replace("\"\"", "\"").into()
        } else {
            inside.into()
        };
    }
    let unwrap = |(open, close)| token.strip_prefix(open)?.strip_suffix(close);
    // A spreadsheet marks a number as text with one quote before it.
    let marked = token.strip_prefix('\'');
    let inside = WRAPPERS.into_iter().find_map(unwrap).or(marked);
    inside.unwrap_or(token).trim().into()
}
