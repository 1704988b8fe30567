//! What the reader says when it passes over a valid reading. Each text names the remedy.

use super::doubt::Doubt;

const TWO_WAYS: &str = "this could be read in two ways: give `shape` and `headings`";

pub(super) const HEADINGS: Doubt = Doubt {
    if_plausible: "the first row and column were read as part of the rectangle; \
        if either holds labels, give `headings = yes`",
    if_even: TWO_WAYS,
    if_likely: "the first row or column was read as headings; \
        if it is part of the rectangle, give `headings = no`",
};

/// The rival of headings is here a bare grid with a mistyped cell.
pub(super) const HEADINGS_THAT_CLASH: Doubt = Doubt {
    if_likely: "the first row or column was read as headings, since it clashes with the rest; \
        to confirm that, give `headings = yes`",
    ..HEADINGS
};

pub(super) const HEADINGS_ON_BOTH_SIDES: Doubt = Doubt {
    if_plausible: "only one of the first row and the first column was read as headings; \
        if both are, give `headings = yes`",
    if_even: TWO_WAYS,
    if_likely: "the first row and the first column were both read as headings; \
        if only one of them is, give `shape`",
};

pub(super) const ENTRIES: Doubt = Doubt {
    if_plausible: "the rows were read as a grid; if they are entries (row, column, symbol), \
        give `format = triples`",
    if_even: "these could be three rows or three entries: \
        give `format = grid` or `format = triples`",
    if_likely: "the rows were read as entries (row, column, symbol), since they are not Latin; \
        for a grid, give `format = grid`",
};

pub(super) const WHOLE_LINE: Doubt = Doubt {
    if_plausible: "a line was read as a row; if it is a whole rectangle, give `format = line`",
    if_even: "this could be one row or a whole square: give `format = grid` or `format = line`",
    if_likely: "a line was read as a whole rectangle; if it is a row, give `format = grid`",
};

pub(super) const JOINED: Doubt = Doubt {
    if_plausible: "a blank line was read as the end of a rectangle, though the rows also make a \
        square; to join them, give `shape`",
    if_even: TWO_WAYS,
    if_likely: "the rows on both sides of a blank line were read as one square; \
        to keep them apart, give `shape`",
};

pub(super) const TRIMMED: Doubt = Doubt {
    if_plausible: "blank rows and columns at the top and the left were read as empty cells; \
        to drop them, give `shape`",
    if_even: TWO_WAYS,
    if_likely: "blank rows or columns were dropped, which leaves a square; \
        to keep them, give `shape`",
};

pub(super) const SIDE_BY_SIDE: Doubt = Doubt {
    if_plausible: "a gap runs down the lines, but they were not cut there; \
        if rectangles stand side by side, give the `shape` of one",
    if_even: TWO_WAYS,
    if_likely: "the lines were read as rectangles side by side; \
        to keep each line whole, give the `shape` that they then have",
};

pub(super) const PADDED_WITH_DOTS: Doubt = Doubt {
    if_plausible: "the dots were read as empty cells; \
        if they only pad the columns, give the `shape` without them",
    if_even: TWO_WAYS,
    if_likely: "the dots were read as padding between the columns; \
        if they are empty cells, give `format = grid`",
};

pub(super) const ZERO_IS_EMPTY: Doubt = Doubt {
    if_plausible: "0 was read as a symbol; if it is an empty cell, give `empty = 0`",
    if_even: "0 could be a symbol or an empty cell: \
        give `empty = 0` if it is an empty cell, or `empty = .` if it is a symbol",
    if_likely: "0 was read as an empty cell; if it is a symbol, give `empty = .`",
};

/// Only the numbers or letters in use are symbols.
pub(super) const NAMED: Doubt = Doubt {
    if_plausible: "the symbols were counted up to the greatest one, though fewer are in use; \
        to set their number, give `shape`",
    if_even: TWO_WAYS,
    if_likely: "the symbols were read as names, and not counted up to the greatest one; \
        to count them, give a `shape` with room for it",
};

pub(super) const OTHER_FIELD: Doubt = Doubt {
    if_plausible: "the symbols were taken from the likeliest field, though another would also do; \
        to choose it, give `fields = ROW,COLUMN,SYMBOL`",
    if_even: "more than one field could hold the symbols: give `fields = ROW,COLUMN,SYMBOL`",
    if_likely: "",
};

pub(super) const GAPS_ARE_EMPTY: Doubt = Doubt {
    if_plausible: "gaps between the columns were ignored; if they are empty cells, give `shape`",
    if_even: TWO_WAYS,
    if_likely: "gaps between the columns were read as empty cells; to confirm that, give `shape`",
};

pub(super) const LONE_WORD_SKIPPED: &str =
    "a word alone in the row above was read as a title; if it is a symbol, give `shape`";

pub(super) const LINE_ABOVE_SKIPPED: &str = "the line just above the rectangle was skipped as a \
    title, though it is like a row; if it is one, give it a cell for each column, and give `shape`";

pub(super) const LINE_BELOW_SKIPPED: &str = "the line just below the rectangle was skipped as a \
    remark, though it is like a row; if it is one, give it a cell for each column, and give `shape`";

pub(super) const RECORDS_SKIPPED: &str = "some earlier lines with blank cells were skipped as \
    titles; if they are rows, put a line such as \"shape 3x4x4\" above each rectangle";

pub(super) const BLANK_ROW_KEPT: &str = "the first row has only blank cells, and was kept; \
    if it is a title or only sets one off, delete it";

pub(super) const EMPTY_UNDER_HEADINGS: &str = "the words above empty rows were read as headings; \
    if they are the first row, give `shape`";

pub(super) const COMMENT_SKIPPED: &str = "a comment that touches the rectangle has as many cells \
    as a row; if it is a row, put its first cell in double quotes";

pub(super) const PLACEHOLDER_SKIPPED: &str = "a sign for an empty cell, alone under a title, was \
    skipped; if it is a rectangle of one cell, put the line \"shape 1x1x1\" above it";

pub(super) const LAST_COLUMN_SKIPPED: &str = "the last column was left out, as remarks or labels; \
    if it holds symbols, give the `shape` with it";

pub(super) const UNITS_SKIPPED: &str = "the line under the headings was skipped as a row of \
    units; if it is an entry or a row, write its cells as the others are written";

pub(super) const TOTALS_SKIPPED: &str =
    "the last line was skipped as a row of totals; if it is an entry, move it further up";

#[cfg(feature = "workbooks")]
pub(super) const HIDDEN_SHEET_SKIPPED: &str =
    "a hidden sheet was left out; to read it, show it in a spreadsheet and save the workbook";

#[cfg(feature = "workbooks")]
pub(super) const FORMULAS_ARE_ZERO: &str = "every formula has the stored result 0, so they may \
    never have been calculated; if so, recalculate the workbook in a spreadsheet and save it";

pub(super) const SYMBOLS_FROM_ONE: &str = "the symbols were counted from 1, though the rows and \
    columns count from 0; if 0 is a symbol too, give `empty = .`";

pub(super) const ENTRIES_FROM_ONE: &str =
    "the entries were counted from 1; if they count from 0, give `empty = .`";

pub(super) const MANY_NAMES: &str = "more names are in use than the longer side has cells, so one \
    may be misspelt; to confirm their number, give `shape`";

pub(super) const CASE_IGNORED: &str = "capitals were read as their small letters; \
    to tell them apart, give a `shape` with room for both";

pub(super) const WORD_IS_EMPTY: &str =
    "a word such as None was read as an empty cell; if it names a symbol, give `empty = .`";

pub(super) const WORD_IS_NAME: &str = "a word among numbers was read as the name of a symbol; \
    if it marks an empty cell, give it to `empty`";

pub(super) const SIGN_IS_NAME: &str = "a sign was read as the name of a symbol; \
    if it marks an empty cell, give it to `empty`";

pub(super) const X_IS_ROW: &str = "x was read as the row and y as the column; \
    to exchange them, give `fields = ROW,COLUMN,SYMBOL`";

pub(super) const KEYS_ARE_COLUMNS: &str = "the outer keys were read as columns, as pandas writes \
    them by default; if they are rows, write the table as a list of rows";
