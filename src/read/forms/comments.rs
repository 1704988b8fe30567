//! Comments, and the characters that only look like those of ASCII. Neither is looked for in
//! quotes.

use crate::read::cell::{FORMULA_ERRORS, UNCALCULATED, plain_character};

/// Whether a text starts as people start a comment, with a space after its sign.
pub(super) fn is_remark(text: &str) -> bool {
    let rest = text.trim_start_matches(['#', '%', '/']);
    rest.len() < text.len() && rest.starts_with(' ')
}

/// Where a comment starts, if one does. `own` is the caller's marker of an empty cell.
pub(super) fn start(text: &str, own: Option<&str>) -> Option<usize> {
    let is_comment = |at: usize| {
        let (before, rest) = text.split_at(at);
        let is_gap = |c: char| c.is_whitespace() || ";,]\\".contains(c);
        let mut cells = FORMULA_ERRORS
            .iter()
            .chain(&["#N/A", "#undef", UNCALCULATED]);
        (before.is_empty() || before.ends_with(is_gap))
            && own != Some(&rest[..1])
            && !cells.any(|cell| rest.starts_with(cell))
            && (!rest.starts_with('/') || rest.starts_with("//"))
            && !is_escaped_in_latex(before, text)
    };
    let is_sign = |byte: u8| matches!(byte, b'#' | b'%' | b'/');
    if !text.bytes().fold(false, |has, byte| has | is_sign(byte)) {
        return None;
    }
    let mut marks = characters(text).filter(|&(_, c, is_quoted)| !is_quoted && "#%/".contains(c));
    marks.find(|&(at, ..)| is_comment(at)).map(|(at, ..)| at)
}

/// LaTeX writes `\#` and `\%` for the signs themselves, but `\\%` is a comment after a row.
fn is_escaped_in_latex(before: &str, line: &str) -> bool {
    let backslashes = before.len() - before.trim_end_matches('\\').len();
    backslashes % 2 == 1
        || line[before.len()..].starts_with('#') && before.contains('&') && line.contains("\\\\")
}

/// The text with each look-alike made plain, unless it is in quotes.
pub(super) fn with_plain_characters(text: &str) -> String {
    let plain = |(_, c, is_quoted)| if is_quoted { c } else { plain_character(c) };
    characters(text).map(plain).collect()
}

/// Each character with its place, and whether it is in a string as JSON writes one.
fn characters(text: &str) -> impl Iterator<Item = (usize, char, bool)> {
    let mut end_of_string = 0;
    let mut has_closing_quotes = true;
    text.char_indices().map(move |(at, c)| {
        if c == '"'
            && at >= end_of_string
            && has_closing_quotes
            && !text[..at].ends_with(char::is_alphanumeric)
        {
            let length = string_length(&text[at..]);
            has_closing_quotes = length.is_some();
            end_of_string = at + length.unwrap_or(0);
        }
        (at, c, at < end_of_string)
    })
}

/// The length of the string that starts a text, with its quotes. A backslash escapes a quote.
pub(super) fn string_length(text: &str) -> Option<usize> {
    let quote = char::from(text.as_bytes()[0]);
    let mut is_escaped = false;
    let end = text[1..].find(|c: char| {
        let is_end = c == quote && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        is_end
    });
    end.map(|end| end + 2)
}
