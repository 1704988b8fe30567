//! The one table of the words in a text. A cell holds only the id of its word, so cells are
//! compared as numbers. The table forgets the words that no cell holds any longer, and so stays
//! bounded.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::cell::{Cell, Marker, stem_and_number};

/// The most characters in a name. A longer word is kept only so far, and names nothing.
pub(super) const LONGEST_NAME: usize = 100;

/// The table may grow by this many words before it is worth clearing.
const SPARE_WORDS: usize = 1 << 10;

/// Enough for the names of most squares.
const RECENT_SLOTS: usize = 32;

#[derive(Clone)]
struct WordEntry {
    span: Range<usize>,
    /// What the text means: this word, or the number or the empty cell that it spells.
    meaning: Cell,
    /// The id of the same text in small letters.
    folded: u32,
}

#[derive(Default)]
pub(super) struct Words {
    /// The caller's marker of an empty cell.
    marker: Option<String>,
    /// The texts of all words, end to end.
    texts: String,
    entries: Vec<WordEntry>,
    ids: HashTable<u32>,
    free_ids: Vec<u32>,
    /// How many words the last clearing kept.
    kept: usize,
    /// The cells of some short tokens, each beside its [`packed`] text. A hit spares the search.
    recent: [Option<(u64, Cell)>; RECENT_SLOTS],
}

/// A token of up to seven bytes as one word, which differs between any two.
fn packed(token: &str) -> Option<u64> {
    let append = |word: u64, byte: u8| word << 8 | u64::from(byte);
    (token.len() < size_of::<u64>()).then(|| token.bytes().fold(1, append))
}

fn hash(text: &str) -> u64 {
    FxBuildHasher.hash_one(text.as_bytes())
}

/// A name as it is stored: trimmed, in Unicode's form NFC, and cut short if it is too long.
fn normalised(text: &str) -> Cow<'_, str> {
    let mut text = Cow::Borrowed(text.trim());
    if !text.is_ascii() && !is_nfc(&text) {
        text = text.nfc().collect();
    }
    if text.len() > LONGEST_NAME
        && let Some((end, _)) = text.char_indices().nth(LONGEST_NAME)
    {
        text = format!("{}…", &text[..end]).into();
    }
    text
}

impl Words {
    pub(super) fn new(marker: Option<String>) -> Self {
        Self {
            marker,
            ..Self::default()
        }
    }

    /// The cell for a token. A number with a spelling of its own, such as `01`, comes back as a
    /// word, which [`Words::value`] turns into the number.
    #[inline]
    pub(super) fn spelt(&mut self, token: &str) -> Cell {
        if self.marker.is_none()
            && let Some(cell) = Cell::parse_short(token)
        {
            return cell;
        }
        let Some(key) = packed(token) else {
            return self.look_up(token);
        };
        // The names of one square mostly differ in their last byte.
        let slot = (key ^ key >> 8) as usize % RECENT_SLOTS;
        match self.recent[slot] {
            Some((known, cell)) if known == key => cell,
            _ => {
                let cell = self.look_up(token);
                self.recent[slot] = Some((key, cell));
                cell
            }
        }
    }

    fn look_up(&mut self, token: &str) -> Cell {
        let id = self.id(token);
        match self.entries[id as usize].meaning {
            Cell::Number(number) if !is_plain_number(self.text(id), number) => Cell::Word(id),
            meaning => meaning,
        }
    }

    /// The number that a word spells, or else the cell itself.
    #[inline]
    pub(super) fn value(&self, cell: Cell) -> Cell {
        match cell {
            Cell::Word(id) if self.entries[id as usize].meaning.is_number() => {
                self.entries[id as usize].meaning
            }
            _ => cell,
        }
    }

    /// The cell that stands for `text` as a word, whatever else it could mean.
    pub(super) fn word(&mut self, text: &str) -> Cell {
        Cell::Word(self.id(text))
    }

    fn find(&self, text: &str) -> Option<u32> {
        // Bytes need no test for the bounds of characters.
        let bytes = |&id: &u32| &self.texts.as_bytes()[self.entries[id as usize].span.clone()];
        let found = self.ids.find(hash(text), |id| bytes(id) == text.as_bytes());
        found.copied()
    }

    fn id(&mut self, text: &str) -> u32 {
        if let Some(id) = self.find(text) {
            return id;
        }
        let name = normalised(text);
        if name != text
            && let Some(id) = self.find(&name)
        {
            return id;
        }
        let id = self.insert(&name);
        if name.contains(char::is_uppercase) {
            let small = match name.is_ascii() {
                true => name.to_ascii_lowercase(),
                false => name.to_lowercase(),
            };
            let folded = self.find(&small).unwrap_or_else(|| self.insert(&small));
            self.entries[id as usize].folded = folded;
        }
        id
    }

    fn insert(&mut self, text: &str) -> u32 {
        // The limits on a line and on the cells in hand keep the ids far below 2^32.
        let id = self.free_ids.pop().unwrap_or(self.entries.len() as u32);
        let meaning = Cell::parse_look_alike(text, self.marker.as_deref());
        let entry = WordEntry {
            span: self.texts.len()..self.texts.len() + text.len(),
            meaning: meaning.unwrap_or(Cell::Word(id)),
            folded: id,
        };
        self.texts.push_str(text);
        match self.entries.get_mut(id as usize) {
            Some(free) => *free = entry,
            None => self.entries.push(entry),
        }
        let rehash = |&id: &u32| hash(&self.texts[self.entries[id as usize].span.clone()]);
        self.ids.insert_unique(hash(text), id, rehash);
        id
    }

    fn text(&self, id: u32) -> &str {
        &self.texts[self.entries[id as usize].span.clone()]
    }

    pub(super) fn spell(&self, cell: Cell) -> Cow<'_, str> {
        match cell {
            Cell::Number(number) => number.to_string().into(),
            Cell::Letter(letter) => char::from(letter).to_string().into(),
            Cell::Word(id) => self.text(id).into(),
            Cell::Empty(Marker::BLANK) => "".into(),
            Cell::Empty(Marker::OWN) => ".".into(),
            Cell::Empty(marker) => marker.token(None).into(),
        }
    }

    /// The text of a word. Any other cell has none.
    pub(super) fn text_of(&self, cell: Cell) -> &str {
        match cell {
            Cell::Word(id) => self.text(id),
            _ => "",
        }
    }

    /// The cell in small letters, by which names are compared.
    pub(super) fn key(&self, cell: Cell) -> Cell {
        match self.value(cell) {
            Cell::Letter(letter) => Cell::Letter(letter.to_ascii_lowercase()),
            Cell::Word(id) => Cell::Word(self.entries[id as usize].folded),
            other => other,
        }
    }

    /// The stem, in small letters, and the number of a word such as `V1`, `r3:` or `[3,]`. A pair
    /// such as `(0,1)` has none.
    pub(super) fn stem(&self, cell: Cell) -> Option<(&str, usize)> {
        let text = self.text_of(self.key(cell));
        let (stem, number) = stem_and_number(text.trim_end_matches([':', ',', ']', ')']))?;
        (!stem.contains('(')).then_some((stem, number))
    }

    pub(super) fn bytes(&self) -> usize {
        self.texts.len() + self.ids.len() * size_of::<WordEntry>()
    }

    pub(super) fn is_worth_clearing(&self) -> bool {
        self.ids.len() > 2 * self.kept + SPARE_WORDS
    }

    /// Forgets every word but those of the `held` cells, whose ids stay the same.
    pub(super) fn keep_only(&mut self, held: &mut dyn Iterator<Item = &[Cell]>) {
        let mut is_held = vec![false; self.entries.len()];
        for &cell in held.flatten() {
            if let Cell::Word(id) = cell {
                is_held[id as usize] = true;
                is_held[self.entries[id as usize].folded as usize] = true;
            }
        }
        let old_texts = std::mem::take(&mut self.texts);
        self.ids.retain(|&mut id| {
            if is_held[id as usize] {
                let span = &mut self.entries[id as usize].span;
                let start = self.texts.len();
                self.texts.push_str(&old_texts[span.clone()]);
                *span = start..self.texts.len();
            } else {
                self.free_ids.push(id);
            }
            is_held[id as usize]
        });
        self.kept = self.ids.len();
        self.recent.fill(None);
    }
}

fn is_plain_number(text: &str, number: u16) -> bool {
    let digits = number.checked_ilog10().map_or(1, |log| log + 1);
    text.len() == digits as usize && text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clearing_keeps_the_held_words_and_bounds_the_table() {
        let mut words = Words::new(None);
        let held = [words.spelt("Kalk")];
        for number in 0..20 * SPARE_WORDS {
            // A name comes back after its id may have gone to another.
            for name in [format!("T{number}"), "Gips".to_owned()] {
                let cell = words.spelt(&name);
                assert_eq!(words.text_of(cell), name);
            }
            if words.is_worth_clearing() {
                words.keep_only(&mut std::iter::once(&held[..]));
            }
        }
        assert!(words.entries.len() < 2 * SPARE_WORDS);
        assert_eq!(words.spelt("Kalk"), held[0]);
        assert_eq!(words.text_of(words.key(held[0])), "kalk");
    }
}
