//! One plain line: a row, several rows, or a title.

use super::cell::{Cell, Marker};
use super::draft::{Item, MAX_CELLS, Row, Style, Title};
use super::{Fault, Parsed};

pub(super) fn not_a_cell(line: u64, word: &str) -> Fault {
    let word: String = word.chars().take(40).collect();
    Fault::invalid(
        line,
        format!(
            "{word:?} is not a symbol or an empty cell: correct it, or if it marks an empty cell give \
         --empty, or start the line with # to make it a comment"
        ),
    )
}

pub(super) fn ragged(line: u64, found: usize, expected: usize) -> Fault {
    Fault::invalid(
        line,
        format!(
            "a row has {found} cells, but the rows before it have {expected}: \
         give every row the same length, with . for an empty cell"
        ),
    )
}

/// `own` is the caller's marker of an empty cell.
pub(super) fn read(text: &str, line: u64, own: Option<&str>) -> Parsed<Item> {
    if let Some(rows) = several_rows(text, line, own)? {
        return Ok(Item::Row(rows));
    }
    let (tokens, is_delimited) = split(text);
    if tokens.len() > MAX_CELLS + 2 {
        return Err(Fault::too_many(line, "columns"));
    }
    let is_digits =
        |token: &&&str| token.len() < 8 && token.bytes().all(|byte| byte.is_ascii_digit());
    let numbers: Vec<usize> = tokens
        .iter()
        .take(3)
        .take_while(is_digits)
        .map_while(|token| token.parse().ok())
        .collect();
    let separate = || {
        tokens
            .iter()
            .map(|token| Cell::parse(token, own))
            .collect::<Option<Vec<_>>>()
    };
    let found = match is_delimited {
        true => None,
        false => words(&tokens, own),
    };
    // The rows of a square as words, one of them mistyped, would also pass for large numbers.
    let is_word = |token: &&str| matches!(Cell::parse(token, own), Some(Cell::Number(100..)));
    if !is_delimited
        && (tokens.first()).is_some_and(|first| first.len() == tokens.len() && is_word(first))
        && let Some(odd) = tokens.iter().find(|token| token.len() != tokens.len())
        && odd.bytes().all(|byte| byte.is_ascii_digit())
    {
        return Err(ragged(line, odd.len(), tokens.len()));
    }
    if let Some((cells, style)) = found.or_else(|| Some((separate()?, Style::Separated))) {
        if cells.len() > MAX_CELLS + 2 {
            return Err(Fault::too_many(line, "columns"));
        }
        let numbers = if numbers.len() == tokens.len() {
            numbers
        } else {
            Vec::new()
        };
        return Ok(Item::Row(Row {
            numbers,
            ..Row::new(line, cells, style)
        }));
    }

    let filled = tokens.iter().filter(|token| !token.is_empty());
    let strange: Vec<_> = filled
        .clone()
        .filter(|token| Cell::parse(token, own).is_none())
        .collect();
    let word = strange.first().map_or(text, |word| word);
    let width_as_row = match tokens[..] {
        [token] => {
            let plain = token
                .chars()
                .filter(|&c| c.is_ascii_digit() || c.is_ascii_lowercase() || c == '.');
            (plain.count() + 1 == token.chars().count() && !is_capitalised(token))
                .then(|| token.chars().count())
        }
        _ => (strange.len() == 1 && filled.clone().count() > 1 && tokens.len() > 2)
            .then_some(tokens.len()),
    };
    let has_prose = text
        .as_bytes()
        .windows(3)
        .any(|three| three.iter().all(u8::is_ascii_alphabetic))
        || text.chars().any(|c| !c.is_ascii() && c.is_alphabetic());
    let looks_like_data = strange.len() < filled.count()
        || tokens
            .iter()
            .all(|token| Cell::parse_word(token, own).is_some());
    if !has_prose && looks_like_data {
        return Err(
            match tokens.iter().find(|token| token.len() != tokens[0].len()) {
                Some(odd) if !is_delimited && strange.len() == tokens.len() => {
                    ragged(line, odd.len(), tokens[0].len())
                }
                _ => not_a_cell(line, word),
            },
        );
    }
    Ok(Item::Title(Title {
        line,
        word: word.to_owned(),
        width_as_row,
        numbers,
    }))
}

/// A line whose fields at `coordinates` are cells. Its other fields may hold anything.
pub(super) fn entry(
    text: &str,
    coordinates: [usize; 3],
    line: u64,
    own: Option<&str>,
) -> Option<Row> {
    let (tokens, _) = split(text);
    let mut cells = vec![Cell::Empty(Marker::BLANK); coordinates.iter().max()? + 1];
    for at in coordinates {
        cells[at] = Cell::parse(tokens.get(at)?, own)?;
    }
    Some(Row::new(line, cells, Style::Separated))
}

/// The fields, and whether a delimiter marks them so that one may be blank.
pub(super) fn split(text: &str) -> (Vec<&str>, bool) {
    let trim = |field| str::trim_matches(field, [' ', '\t', '"', '\'']);
    for delimiter in ['&', ';', ',', '|', '\t']
        .into_iter()
        .filter(|&delimiter| text.contains(delimiter))
    {
        let inside = match delimiter {
            '|' => text
                .trim()
                .strip_prefix('|')
                .and_then(|rest| rest.strip_suffix('|'))
                .unwrap_or(text),
            _ => text,
        };
        let fields: Vec<_> = inside
            .split(delimiter)
            .take(2 * MAX_CELLS)
            .map(trim)
            .collect();
        // Bars and tabs may also just group the cells or indent them.
        let is_lone_word = fields.iter().filter(|field| !field.is_empty()).count() == 1
            && fields.iter().any(|field| {
                field.len() > 2
                    && field.bytes().all(|b| b == b'.' || b.is_ascii_digit())
                    && !is_decimal(field)
            });
        if !is_lone_word
            && (delimiter == '&' || !fields.iter().any(|field| field.contains([' ', '\t', ','])))
        {
            return (fields, true);
        }
    }
    let tokens = text
        .split([' ', '\t', '|', ',', ';'])
        .map(trim)
        .filter(|token| !token.is_empty());
    (tokens.take(2 * MAX_CELLS).collect(), false)
}

/// Rows joined by `/`, or by `;` with spaces or commas inside them.
fn several_rows(text: &str, line: u64, own: Option<&str>) -> Parsed<Option<Row>> {
    let has_inner_gaps = |joint| {
        text.split(joint)
            .any(|part: &str| part.trim().contains([' ', ',']))
    };
    let joint = match () {
        () if text.contains('/') && own != Some("/") && !text.to_lowercase().contains("n/a") => '/',
        () if text.contains(';') && has_inner_gaps(';') => ';',
        () => return Ok(None),
    };
    let mut rows = Vec::new();
    for part in text
        .trim_end()
        .trim_end_matches(joint)
        .split(joint)
        .take(MAX_CELLS)
    {
        let (tokens, _) = split(part.trim());
        let cells = match tokens[..] {
            [word] if !has_inner_gaps(joint) => {
                Cell::parse_word(word, own).filter(|_| !word.chars().any(char::is_uppercase))
            }
            _ => tokens.iter().map(|token| Cell::parse(token, own)).collect(),
        };
        match cells {
            Some(cells) if !cells.is_empty() => rows.push(cells),
            _ => return Ok(None),
        }
        if rows.len() > 64 || rows[0].len() > 64 {
            return Err(Fault::too_many(line, "rows or columns"));
        }
    }
    let width = rows[0].len();
    match rows.iter().find(|row| row.len() != width) {
        // Such as a date.
        Some(_) if joint == '/' && rows.len() == 3 && rows.iter().any(|row| row.len() == 4) => {
            Ok(None)
        }
        Some(odd) => Err(ragged(line, odd.len(), width)),
        None => Ok(Some(Row::new(
            line,
            rows.concat(),
            if rows.len() > 1 {
                Style::Words(width)
            } else {
                Style::Separated
            },
        ))),
    }
}

/// Such as 3.0 or 3.000e+00.
fn is_decimal(token: &str) -> bool {
    let (whole, rest) = token.split_once('.').unwrap_or_default();
    let is_plain = whole.len() <= 2
        && whole.parse::<i8>().is_ok()
        && !rest.is_empty()
        && rest.bytes().all(|byte| byte == b'0');
    is_plain || (token.contains("e+") && token.parse::<f64>().is_ok())
}

/// Capitals come only after all 26 small letters, so a short word with one is prose.
fn is_capitalised(word: &str) -> bool {
    word.len() < 27 && word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase)
}

/// Tokens with a cell in each character: one row, or several of one length.
fn words(tokens: &[&str], own: Option<&str>) -> Option<(Vec<Cell>, Style)> {
    let length = tokens.first()?.chars().count();
    let is_named = |token: &&str| {
        token.len() > 1
            && token.contains(|c: char| c.is_alphabetic() || c == '1')
            && Cell::parse(token, own).is_some_and(Cell::is_empty)
    };
    if tokens
        .iter()
        .any(|token| token.chars().count() != length || is_capitalised(token))
        || tokens.iter().any(is_named)
    {
        return None;
    }
    let has_digits = |token: &&str| token.contains(|c: char| c.is_ascii_digit());
    if tokens.iter().any(has_digits)
        && tokens.iter().any(|token| {
            !has_digits(token) && token.contains(|c: char| c.is_alphabetic() && c != 'x')
        })
    {
        return None;
    }
    let style = match (tokens, length) {
        ([_], _) => Style::Packed,
        (_, 1) => return None,
        (["12", "21"] | ["21", "12"] | ["01", "10"] | ["10", "01"], _) => Style::Words(2),
        ([_, _], 2) if tokens.iter().any(|token| token.matches('.').count() == 1) => {
            Style::Words(2)
        }
        (_, 2) if tokens.iter().all(|token| Cell::parse(token, own).is_some()) => return None,
        _ if tokens.iter().all(|token| is_decimal(token)) => return None,
        _ => Style::Words(length),
    };
    let mut cells = Cell::parse_word(tokens[0], own)?;
    for token in &tokens[1..] {
        cells.extend(Cell::parse_word(token, own)?);
    }
    Some((cells, style))
}
