//! The facts about a block of cells, and about a row or a column that may be its labels. Each is
//! computed once, and the rules in [`border`](super::border) only read them.

use std::mem::discriminant;

use rustc_hash::FxHashSet;

use crate::read::cell::Cell;
use crate::read::table::{Table, distinct, has_repeat};
use crate::read::words::Words;

/// A part of a table, taken for a rectangle.
pub(super) struct BlockFacts {
    pub(super) height: usize,
    pub(super) width: usize,
    pub(super) is_square: bool,
    pub(super) is_latin: bool,
    pub(super) is_empty: bool,
    pub(super) is_full: bool,
    /// Some cell is blank or holds a marker.
    pub(super) has_marker: bool,
    /// It needs no more symbols than its longer side has cells.
    pub(super) fits: bool,
    /// Its symbols are letters from a that skip none, or none past its longer side.
    pub(super) is_alphabetical: bool,
    /// Each symbol once, in small letters, without a 0 or an x that marks empty cells.
    symbols: FxHashSet<Cell>,
}

/// How some cells stand out from a block. Each fact implies those below it.
#[derive(Clone, Copy)]
pub(super) struct LabelFacts {
    /// They are of another kind than the symbols, such as words above numbers.
    pub(super) are_other_kind: bool,
    /// They are of another kind, or at least no numbers and not in the block.
    pub(super) are_foreign: bool,
    /// They are foreign, or at least count from 0, 1 or a.
    pub(super) stand_out: bool,
}

impl LabelFacts {
    pub(super) fn only_count(self) -> bool {
        self.stand_out && !self.are_foreign
    }
}

impl BlockFacts {
    pub(super) fn of(table: &Table, words: &Words) -> Self {
        let (height, width) = (table.height(), table.width);
        let cells = distinct(table.cells.iter().copied());
        let has_marker = cells.iter().any(|cell| cell.is_empty());
        let has_numbers = cells.iter().any(|cell| cell.is_number());
        let is_zero = |cell| cell == Cell::Number(0);
        let zero_is_empty = !has_marker && has_repeat(&table.cells, width, is_zero);
        let is_symbol = |cell: Cell| {
            !(cell.is_empty() || is_zero(cell) && zero_is_empty || cell.is_cross() && has_numbers)
        };
        let in_use = cells.iter().filter(|&&cell| is_symbol(cell));
        let symbols: FxHashSet<_> = in_use.map(|&cell| words.key(cell)).collect();
        let longer = height.max(width);
        let is_early_letter = |cell: &Cell| {
            matches!(cell, Cell::Letter(_))
                && (1..=longer.max(symbols.len())).contains(&cell.size())
        };
        let is_too_great = |cell: &Cell| cell.is_number() && cell.size() > longer;
        Self {
            height,
            width,
            is_square: height == width,
            is_latin: !has_repeat(&table.cells, width, is_symbol),
            is_empty: symbols.is_empty(),
            is_full: cells.iter().all(|&cell| is_symbol(cell)),
            has_marker,
            fits: symbols.len() <= longer && !symbols.iter().any(is_too_great),
            is_alphabetical: symbols.iter().all(is_early_letter),
            symbols,
        }
    }

    /// Whether it is Latin, and has no empty cell and no symbol to spare.
    pub(super) fn is_latin_rectangle(&self) -> bool {
        self.is_latin && self.is_full && self.fits
    }

    /// Whether it is square, and has no more symbols than its order.
    pub(super) fn is_tight_square(&self) -> bool {
        self.is_square && self.fits
    }

    pub(super) fn holds(&self, cell: Cell, words: &Words) -> bool {
        self.symbols.contains(&words.key(cell))
    }

    /// Whether the rows and the columns have the same labels, and the block holds no others.
    pub(super) fn is_cayley_table(&self, rows: &[Cell], columns: &[Cell], words: &Words) -> bool {
        let keys = |labels: &[Cell]| -> FxHashSet<_> {
            labels.iter().map(|&label| words.key(label)).collect()
        };
        let names = keys(columns);
        rows.len() == columns.len() && keys(rows) == names && self.symbols.is_subset(&names)
    }

    /// The facts about `labels`, unless one of them is empty or comes twice.
    pub(super) fn label_facts(&self, labels: &[Cell], words: &Words) -> Option<LabelFacts> {
        let are_distinct = distinct(labels.iter().copied()).len() == labels.len();
        if !are_distinct || labels.iter().any(|label| label.is_empty()) {
            return None;
        }
        let are_apart = !labels.iter().any(|&label| self.holds(label, words));
        let kinds: FxHashSet<_> = self.symbols.iter().map(discriminant).collect();
        let have_own_kind = !labels
            .iter()
            .any(|label| kinds.contains(&discriminant(label)));
        let have_numbers = labels.iter().any(|label| label.is_number());
        let stem = series(labels, words);
        let stem_of = |cell: &Cell| words.stem(*cell).map(|(stem, _)| stem);
        let first_stem = labels.first().and_then(stem_of);
        let shares_stem = first_stem.is_some()
            && self
                .symbols
                .iter()
                .map(stem_of)
                .any(|other| other == first_stem);
        let are_own_series = stem.is_some() && are_apart && !shares_stem;
        let are_unlike = have_own_kind && (!have_numbers || is_counted(labels)) || are_own_series;
        let are_index_of_r = stem.is_some_and(|stem| stem.starts_with('['));
        let are_other_kind = are_index_of_r || !self.is_empty && are_unlike;
        let are_foreign = are_other_kind || are_apart && !have_numbers && !shares_stem;
        Some(LabelFacts {
            are_other_kind,
            are_foreign,
            stand_out: are_foreign || is_counted(labels),
        })
    }
}

/// Whether the labels are 0, 1, 2, … or 1, 2, 3, … or a, b, c, …
pub(super) fn is_counted(labels: &[Cell]) -> bool {
    let counts_from = |first: u16| {
        let mut numbered = labels.iter().zip(first..=u16::MAX);
        numbered.all(|(&label, number)| label == Cell::Number(number))
    };
    let is_letter = |(&label, letter): (&Cell, u8)| {
        [letter, letter.to_ascii_uppercase()]
            .map(Cell::Letter)
            .contains(&label)
    };
    let alphabet = b'a'..=b'z';
    let is_alphabet = labels.len() <= alphabet.len() && labels.iter().zip(alphabet).all(is_letter);
    counts_from(0) || counts_from(1) || is_alphabet
}

/// The stem that the labels share, if they are V1, V2, V3, … or `[1,]`, `[2,]`, …
pub(super) fn series<'w>(labels: &[Cell], words: &'w Words) -> Option<&'w str> {
    let (stem, first) = words
        .stem(*labels.first()?)
        .filter(|&(_, first)| first <= 1)?;
    let mut numbered = labels.iter().zip(first..);
    numbered
        .all(|(&label, number)| words.stem(label) == Some((stem, number)))
        .then_some(stem)
}

/// Whether a corner says that the column below it holds the labels of the rows.
pub(super) fn names_an_index(corner: Cell, words: &Words) -> bool {
    const INDEX_NAMES: &str = "row,rows,id,index,no,nr,rowname,unnamed: 0,...1";

    let text = words.text_of(words.key(corner));
    INDEX_NAMES.split(',').any(|name| name == text)
}
