//! One cell as it is written, before the conventions of the file give it a meaning.

/// The tokens that always mean an empty cell.
const MARKERS: [&str; 23] = [
    "blank", ".", "-", "_", "*", "?", "`", "·", "⋅", "•", "∅", "-1", "null", "None", "nothing",
    "missing", "NaN", "NA", "N/A", "#N/A", "fail", "Nil", "<>",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cell {
    Number(u16),
    /// An ASCII letter.
    Letter(u8),
    Empty(Marker),
}

/// A place in [`MARKERS`], or else the caller's own token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Marker(u8);

impl Marker {
    pub(super) const BLANK: Self = Self(0);
    pub(super) const DOT: Self = Self(1);
    pub(super) const MINUS_ONE: Self = Self(11);
    const OWN: Self = Self(u8::MAX);

    pub(super) fn token(self, own: Option<&str>) -> String {
        MARKERS
            .get(usize::from(self.0))
            .copied()
            .or(own)
            .unwrap_or_default()
            .to_owned()
    }
}

impl Cell {
    /// `own` is the caller's marker.
    pub(super) fn parse(token: &str, own: Option<&str>) -> Option<Self> {
        let own_number = own.and_then(|own| own.parse::<f64>().ok());
        if own == Some(token) || (own_number.is_some() && own_number == token.parse().ok()) {
            return Some(Self::Empty(Marker::OWN));
        }
        match *token.as_bytes() {
            [] => return Some(Self::Empty(Marker::BLANK)),
            [digit @ b'0'..=b'9'] => return Some(Self::Number((digit - b'0').into())),
            [letter] if letter.is_ascii_alphabetic() => return Some(Self::Letter(letter)),
            // Padded to the width of two digits.
            [a @ (b'.' | b'-' | b'_' | b'*'), b] if a == b => return Self::parse(&token[1..], own),
            _ => {}
        }
        if let Ok(number) = token.parse() {
            return Some(Self::Number(number));
        }
        if let Some(place) = MARKERS
            .iter()
            .position(|marker| marker.eq_ignore_ascii_case(token))
        {
            return (place > 0).then_some(Self::Empty(Marker(place as u8)));
        }
        // Spreadsheets and NumPy write whole numbers as 3.0, 3. or 3.000e+00.
        match token.parse::<f64>().ok()? {
            -1.0 => Some(Self::Empty(Marker::MINUS_ONE)),
            value => (f64::from(value as u16) == value).then_some(Self::Number(value as u16)),
        }
    }

    /// A word with a cell in each character.
    pub(super) fn parse_word(word: &str, own: Option<&str>) -> Option<Vec<Self>> {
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

    pub(super) fn is_empty(self) -> bool {
        matches!(self, Self::Empty(_))
    }

    /// Whether it is a symbol under every convention. 0 and x may be empty cells.
    pub(super) fn is_surely_a_symbol(self) -> bool {
        !matches!(
            self,
            Self::Empty(_) | Self::Number(0) | Self::Letter(b'x' | b'X')
        )
    }

    /// The least that it can be as a symbol counted from 1.
    pub(super) fn size(self) -> usize {
        match self {
            _ if !self.is_surely_a_symbol() => 0,
            Self::Number(number) => number.into(),
            Self::Letter(letter) => usize::from(letter.to_ascii_lowercase() - b'a') + 1,
            Self::Empty(_) => 0,
        }
    }
}

impl std::fmt::Display for Cell {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Letter(letter) => write!(f, "{}", char::from(letter)),
            Self::Empty(marker) => f.write_str(&marker.token(None)),
        }
    }
}
