//! One cell as it is written, before the conventions of the file give it a meaning.

/// The tokens that mean an empty cell, in either letter case. The first names a blank field.
const MARKERS: [&str; 28] = [
    "blank",
    ".",
    "-",
    "_",
    "*",
    "?",
    "`",
    "·",
    "⋅",
    "•",
    "∅",
    "-1",
    "null",
    "None",
    "nothing",
    "missing",
    "NaN",
    "NA",
    "N/A",
    "#N/A",
    "fail",
    "Nil",
    "<>",
    "<NA>",
    "<missing>",
    "#undef",
    "undefined",
    "[]",
];

/// What a spreadsheet shows for a formula that failed. They start like a comment.
pub(super) const FORMULA_ERRORS: [&str; 6] =
    ["#DIV/0", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!"];

/// What stands in a sheet for a formula whose result is not stored.
pub(super) const UNCALCULATED: &str = "#UNCALCULATED!";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Cell {
    Number(u16),
    /// An ASCII letter.
    Letter(u8),
    /// Any other text, by its id in the [`Words`](super::words::Words).
    Word(u32),
    Empty(Marker),
}

/// A place in [`MARKERS`], or else the caller's own token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Marker(u8);

impl Marker {
    pub(super) const BLANK: Self = Self(0);
    pub(super) const DOT: Self = Self(1);
    pub(super) const DASH: Self = Self(2);
    pub(super) const MINUS_ONE: Self = Self(11);
    pub(super) const OWN: Self = Self(u8::MAX);

    /// `own` is the caller's marker.
    pub(super) fn token(self, own: Option<&str>) -> &str {
        let known = MARKERS.get(usize::from(self.0)).copied();
        known.or(own).unwrap_or_default()
    }

    /// Whether it could as well be the name of a symbol, such as a treatment.
    pub(super) fn could_be_a_name(self) -> bool {
        ["-1", "None", "nothing", "Nil", "NA"].contains(&self.token(None))
    }
}

impl Cell {
    pub(super) const BLANK: Self = Self::Empty(Marker::BLANK);

    /// The commonest cells, which need no search. The caller has no marker of their own.
    #[inline]
    pub(super) fn parse_short(token: &str) -> Option<Self> {
        let value = |digit: u8| u16::from(digit - b'0');
        match *token.as_bytes() {
            [] => Some(Self::BLANK),
            [b'.'] => Some(Self::Empty(Marker::DOT)),
            [digit @ b'0'..=b'9'] => Some(Self::Number(value(digit))),
            [tens @ b'1'..=b'9', ones @ b'0'..=b'9'] => {
                Some(Self::Number(10 * value(tens) + value(ones)))
            }
            [letter] if letter.is_ascii_alphabetic() => Some(Self::Letter(letter)),
            _ => None,
        }
    }

    /// A number, a letter or an empty cell. `own` is the caller's marker.
    pub(super) fn parse(token: &str, own: Option<&str>) -> Option<Self> {
        if let Some(own) = own {
            let is_same_number = own.parse::<f64>().is_ok_and(|own| Ok(own) == token.parse());
            if own == token || is_same_number {
                return Some(Self::Empty(Marker::OWN));
            }
        }
        if let Some(cell) = Self::parse_short(token) {
            return Some(cell);
        }
        match *token.as_bytes() {
            // Padded to the width of two digits.
            [a @ (b'.' | b'-' | b'_' | b'*'), b] if a == b => return Self::parse(&token[1..], own),
            // Julia prints unsigned numbers in hexadecimal, with two digits or more.
            [b'0', b'x', _, _, ..] => {
                if let Ok(number) = u16::from_str_radix(&token[2..], 16) {
                    return Some(Self::Number(number));
                }
            }
            _ => {}
        }
        if let Ok(number) = token.parse() {
            return Some(Self::Number(number));
        }
        let is_token = |marker: &&str| marker.eq_ignore_ascii_case(token);
        if let Some(place) = MARKERS.iter().position(is_token) {
            return (place > 0).then_some(Self::Empty(Marker(place as u8)));
        }
        if token.starts_with(char::is_alphabetic) {
            return None;
        }
        // Spreadsheets and NumPy write whole numbers as 3.0, 3. or 3.000e+00.
        match token.parse::<f64>().ok()? {
            -1.0 => Some(Self::Empty(Marker::MINUS_ONE)),
            value => (f64::from(value as u16) == value).then_some(Self::Number(value as u16)),
        }
    }

    /// The same, but a token such as `１` or `−1` counts as the ASCII that it looks like.
    pub(super) fn parse_look_alike(token: &str, own: Option<&str>) -> Option<Self> {
        let cell = Self::parse(token, own);
        if cell.is_some() || token.is_ascii() {
            return cell;
        }
        Self::parse(&token.chars().map(plain_character).collect::<String>(), own)
    }

    /// A word with a cell in each character.
    pub(super) fn parse_packed(word: &str, own: Option<&str>) -> Option<Vec<Self>> {
        let mut cells = Vec::with_capacity(word.len());
        for (start, character) in word.char_indices() {
            cells.push(match (character, own) {
                ('0'..='9', None) => Self::Number(character as u16 - u16::from(b'0')),
                ('.', None) => Self::Empty(Marker::DOT),
                _ => Self::parse(&word[start..start + character.len_utf8()], own)?,
            });
        }
        Some(cells)
    }

    /// A small number that mostly differs between the symbols of one table.
    pub(super) fn slot(self) -> usize {
        match self {
            Self::Number(number) => number.into(),
            Self::Letter(letter) => letter.into(),
            Self::Word(id) => id as usize,
            Self::Empty(_) => 0,
        }
    }

    pub(super) fn is_empty(self) -> bool {
        matches!(self, Self::Empty(_))
    }

    pub(super) fn is_blank(self) -> bool {
        self == Self::BLANK
    }

    pub(super) fn is_number(self) -> bool {
        matches!(self, Self::Number(_))
    }

    pub(super) fn is_word(self) -> bool {
        matches!(self, Self::Word(_))
    }

    /// Whether it is the x that marks an empty cell among numbers.
    pub(super) fn is_cross(self) -> bool {
        matches!(self, Self::Letter(b'x' | b'X'))
    }

    /// Whether it is a symbol under every convention. 0 and x may be empty cells.
    pub(super) fn is_surely_a_symbol(self) -> bool {
        !(self.is_empty() || self == Self::Number(0) || self.is_cross())
    }

    /// The least that it can be as a symbol counted from 1.
    pub(super) fn size(self) -> usize {
        match self {
            Self::Number(number) => number.into(),
            Self::Letter(letter) if !self.is_cross() => {
                usize::from(letter.to_ascii_lowercase() - b'a') + 1
            }
            _ => 0,
        }
    }
}

/// The ASCII character that a look-alike stands for, outside a name.
pub(super) fn plain_character(character: char) -> char {
    match character {
        '\u{2212}' | '\u{2010}'..='\u{2014}' => '-',
        '“' | '”' => '"',
        '‘' | '’' => '\'',
        '│' | '┃' | '║' | '┆' | '┊' | '╎' => '|',
        '\u{2500}'..='\u{257f}' => '=',
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(character) - 0xfee0) as u8),
        _ => character,
    }
}

/// Whether a token is a number, a letter or an empty cell.
pub(super) fn is_plain_cell(token: &str) -> bool {
    Cell::parse(token, None).is_some()
}

pub(super) fn is_number(token: &str) -> bool {
    Cell::parse_look_alike(token, None).is_some_and(Cell::is_number)
}

/// A text such as `T12` or `Plot 3` as its stem and the number at its end.
pub(super) fn stem_and_number(text: &str) -> Option<(&str, usize)> {
    let stem = text.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem, text[stem.len()..].parse().ok()?))
}
