//! Labels on both sides. What stands in the corner, where they meet, chooses the list of rules.

use super::block::{BlockFacts, LabelFacts, is_counted, names_an_index, series};
use super::frame::Frame;
use crate::read::cell::Cell;
use crate::read::doubt::Support;
use crate::read::rule::rules;
use crate::read::words::Words;

/// Fewer numbers than this around a blank corner come about by chance in a partial square.
const FEWEST_TELLING_LABELS: usize = 5;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Corner {
    Missing,
    /// A blank field, or a sign such as `*` that stands nowhere else.
    Sign,
    /// The marker of the empty cells in the body.
    Hole,
    /// A word or a letter that stands nowhere else.
    Name,
    Symbol,
}

impl Corner {
    fn of(frame: &Frame, words: &Words) -> Self {
        let corner = frame.table.cells[0];
        let is_elsewhere = frame.table.cells[1..].contains(&corner);
        let is_sign = !words.spell(corner).contains(char::is_alphanumeric);
        match corner {
            _ if frame.lacks_corner => Self::Missing,
            Cell::BLANK => Self::Sign,
            Cell::Number(_) => Self::Symbol,
            _ if !is_elsewhere && is_sign => Self::Sign,
            _ if corner.is_empty() || corner.is_cross() && is_elsewhere => Self::Hole,
            _ if !is_elsewhere => Self::Name,
            _ => Self::Symbol,
        }
    }
}

/// The facts about labels on the top and on the side.
pub(super) struct BothSides<'a> {
    frame: &'a Frame,
    whole: &'a BlockFacts,
    body: &'a BlockFacts,
    words: &'a Words,
    corner: Corner,
    rows: &'a [Cell],
    columns: &'a [Cell],
    top: LabelFacts,
    side: LabelFacts,
    has_numbered_columns: bool,
    /// The labels are the symbols, as in a Cayley table.
    pub(super) are_symbols: bool,
}

impl<'a> BothSides<'a> {
    pub(super) fn new(
        frame: &'a Frame,
        body: &'a BlockFacts,
        [rows, columns]: [&'a [Cell]; 2],
        has_numbered_columns: bool,
        words: &'a Words,
    ) -> Option<Self> {
        let mut top = body.label_facts(columns, words)?;
        let mut side = body.label_facts(rows, words)?;
        let are_symbols = body.is_cayley_table(rows, columns, words);
        top.stand_out |= are_symbols && body.width > 1;
        side.stand_out |= are_symbols && body.width > 1;
        Some(Self {
            frame,
            whole: &frame.whole,
            body,
            words,
            corner: Corner::of(frame, words),
            rows,
            columns,
            top,
            side,
            has_numbered_columns,
            are_symbols,
        })
    }

    pub(super) fn support(&self) -> Support {
        match self.corner {
            _ if self.may_be_title_of_bare_grid() => Support::Unlikely,
            Corner::Missing => without_corner(self),
            Corner::Sign | Corner::Hole => with_empty_corner(self),
            Corner::Name => with_named_corner(self),
            Corner::Symbol => with_symbol_in_corner(self),
        }
    }

    /// Whether a sign in the corner, or a bar, shows that it is the table of an operation.
    pub(super) fn is_operation(&self) -> bool {
        self.frame.is_barred || self.has_sign() && !self.corner_cell().is_blank()
    }

    /// Whether the first row may be prose that happens to have the right number of words, above
    /// rows that make a good rectangle by themselves.
    fn may_be_title_of_bare_grid(&self) -> bool {
        let frame = self.frame;
        let is_title = frame.is_from_title && !self.has_sign() || frame.lacks_corner;
        let are_labels = self.side.are_other_kind
            || frame.lacks_corner && self.has_numbered_columns
            || self.corner_names_an_index();
        let below = &frame.below_first_row;
        let is_good = below.is_latin && below.is_square || below.is_latin_rectangle();
        is_title && !are_labels && (self.body.width < 2 || is_good)
    }

    fn corner_cell(&self) -> Cell {
        self.frame.table.cells[0]
    }

    fn has_sign(&self) -> bool {
        self.corner == Corner::Sign
    }

    fn both_stand_out(&self) -> bool {
        self.top.stand_out && self.side.stand_out
    }

    fn has_other_kind(&self) -> bool {
        self.top.are_other_kind || self.side.are_other_kind
    }

    fn is_drawn(&self) -> bool {
        self.frame.is_barred && self.frame.is_ruled
    }

    /// Whether the body has more than one row and more than one column.
    fn is_broad(&self) -> bool {
        self.body.width.min(self.body.height) > 1
    }

    /// Whether the grid clashes as it stands, and is a good rectangle without the labels.
    fn mends_a_clash(&self) -> bool {
        !self.whole.is_latin && self.body.is_latin && self.body.fits
    }

    fn labels_are_telling(&self) -> bool {
        let is_plain =
            |labels: &[Cell]| is_counted(labels) || labels.iter().all(|label| label.is_word());
        let are_many = self.body.width + self.body.height >= FEWEST_TELLING_LABELS;
        is_plain(self.rows)
            && is_plain(self.columns)
            && (are_many || self.columns[0].is_word())
            && (self.body.fits || self.top.are_foreign && self.side.are_foreign)
    }

    /// In `V1 V2 V3` and in `plot1 plot2`, the corner is the first label of one side.
    fn corner_starts_a_series(&self) -> bool {
        let starts = |labels: &[Cell]| {
            series(&[&[self.corner_cell()], labels].concat(), self.words).is_some()
        };
        let has_row_labels = self.side.are_other_kind && self.body.height > 1;
        !self.are_symbols && (starts(self.rows) || starts(self.columns) && !has_row_labels)
    }

    fn corner_names_an_index(&self) -> bool {
        names_an_index(self.corner_cell(), self.words)
    }

    /// Whether the corner is of the kind of these labels: a letter, a word, or a word of their
    /// series.
    fn corner_goes_with(&self, labels: &[Cell]) -> bool {
        let stem = |cell| self.words.stem(cell).map(|(stem, _)| stem);
        let corner = self.corner_cell();
        !labels[0].is_number()
            && corner.is_word() == labels[0].is_word()
            && stem(corner) == stem(labels[0])
    }

    /// If the corner goes with the labels of one side and the others merely count: the body that is
    /// left when only that side has labels.
    fn rival_body(&self) -> Option<&BlockFacts> {
        let heads_columns =
            self.frame.is_from_title || self.top.are_foreign && self.corner_goes_with(self.columns);
        if self.side.only_count() && heads_columns {
            return Some(&self.frame.below_first_row_within_margin);
        }
        let heads_rows = self.side.are_foreign && self.corner_goes_with(self.rows);
        (self.top.only_count() && heads_rows).then_some(&self.frame.after_first_column)
    }

    fn one_side_is_enough(&self) -> bool {
        let is_in_series = self.words.stem(self.corner_cell()).is_some();
        self.rival_body().is_some_and(|rest| {
            rest.is_square || rest.is_latin_rectangle() || !self.body.is_latin || is_in_series
        })
    }
}

rules! {
    /// The first row is one cell short. It may also be a title, or a row that has lost a cell.
    fn without_corner(both: &BothSides<'_>) else Unlikely;

    /// A data frame prints no corner above its row labels.
    row_labels_are_of_another_kind: Certain if both.side.are_other_kind,
        "  2 1 3\nr1 1 2 3\nr2 2 3 1" => "2x3x3:123/231";
    /// Letters above numbers are no row that has lost a cell.
    short_row_is_of_another_kind: Certain
        if !both.frame.is_from_title && both.top.are_other_kind && !both.columns[0].is_number(),
        "  p q\n7 1 2\n5 2 1" => "2x2x2:12/21";
    /// A data frame counts its rows and its columns.
    short_row_and_first_column_count: Certain
        if !both.frame.is_from_title
            && both.both_stand_out()
            && (both.body.fits || both.body.height > 2),
        "  0 1\n0 . 3\n1 . 2\n2 . ." => "3x2x3:.3/.2/..";
    /// The rows of a data frame may be out of order.
    short_row_counts_the_columns_of_a_square: Certain
        if !both.frame.is_from_title
            && both.top.stand_out
            && both.body.is_square
            && both.body.fits
            && both.body.width > 2,
        "  0 1 2\n2 1 2 3\n0 2 3 1\n1 3 1 2" => "3x3x3:123/231/312";
    /// A title that lists the symbols heads a Cayley table.
    short_title_lists_the_symbols: Certain if both.frame.is_from_title && both.are_symbols,
        "  1 2 inf\n1 1 2 .\n2 2 . 1\ninf . 1 2" => "3x3x3:12./2.1/.12";
    /// No title is `V1 V2 V3`.
    short_title_is_a_series: Certain
        if both.frame.is_from_title
            && series(both.columns, both.words).is_some()
            && both.top.are_foreign
            && (both.columns.len() > 1 || both.top.are_other_kind),
        "  V1 V2\n0  1  3\n1  2  1\n2  3  2" => "3x2x3:13/21/32";
    /// Words may head the columns, if the first column counts and the rest is better without it.
    short_title_stands_above_counted_rows: Likely
        if both.frame.is_from_title
            && both.side.stand_out
            && both.columns.len() > 1
            && !both.columns.iter().any(|label| label.is_number())
            && both.body.is_latin
            && (both.body.is_tight_square() || !both.whole.is_latin && !both.whole.is_square),
        "  am pm\n0 1 2\n1 2 1" => "2x2x2:12/21";
}

rules! {
    /// The corner is blank, a sign or an empty cell. The grid may also be a partial square.
    fn with_empty_corner(both: &BothSides<'_>) else Unlikely;

    /// Labels in any order will do beside labels of another kind, or behind rules.
    unordered_labels_are_set_apart: Likely
        if !both.both_stand_out()
            && both.has_sign()
            && (both.has_other_kind() && both.is_broad() || both.is_drawn()),
        "* V1 V2\n7 1 2\n5 2 1" => "2x2x2:12/21 noted";
    /// Labels in any order will do if the grid is too crowded with them.
    unordered_labels_clash: Likely
        if !both.both_stand_out() && both.has_sign() && both.mends_a_clash() && !both.whole.fits,
        ",3,2\n5,1,2\n3,2,1" => "2x2x2:12/21";
    /// A partial square may have its first row and column full but for the corner.
    labels_are_in_no_order: Unlikely if !both.both_stand_out(),
        ",7,5\n9,1,2\n7,2,1" => "3x3x9:.75/912/721";
    /// Labels of another kind on one side vouch for those on the other.
    one_side_is_of_another_kind: Certain
        if both.has_other_kind() && both.body.width + both.body.height > 2
            || both.frame.is_from_title,
        "+ 0 1\nplot1 . .\nplot2 e .\nplot3 a b" => "3x2x3:../3./12 noted";
    /// A sign and two rows of labels head a table, even one with a slip in it.
    a_sign_heads_a_grid_that_clashes: Certain
        if !both.whole.is_latin
            && both.has_sign()
            && (both.body.is_latin || both.body.width > 1 && (both.are_symbols || both.body.fits)),
        "* 1 2\n1 1 .\n2 . 1" => "2x2x2:1./.1";
    /// The grid clashes with or without the labels.
    labels_mend_nothing: Unlikely if !both.whole.is_latin && !both.body.is_latin,
        ". 1 2 3\n1 1 2 2\n2 2 . .\n3 . . ." => "refused";
    /// Rules or bars set the labels off.
    lines_set_off_both_sides: Likely
        if both.frame.is_barred || both.frame.is_ruled && both.has_sign() && both.is_broad(),
        "|  | 1 | 2 |\n|---|---|---|\n| 0 | 2 | 1 |\n| 1 |  |  |" => "2x2x2:21/.. noted";
    /// So many labels in order around a sign are no accident.
    a_sign_heads_telling_labels: Likely
        if both.has_sign() && both.is_broad() && both.labels_are_telling(),
        ",1,2,3\n1,2,,\n2,,1,\n3,,," => "3x3x3:2../.1./... noted";
    /// A few labels in order may be an accident.
    few_labels_are_in_order: Plausible
        if both.body.width + both.body.height > 2
            && (is_counted(both.rows) || is_counted(both.columns) || !both.whole.fits),
        ". 1 2\n1 2 .\n2 . 1" => "3x3x3:.12/12./2.1 noted";
}

rules! {
    /// The corner is a word or a letter. It may also be the first label of one side alone, or the
    /// identity of a partial group table.
    fn with_named_corner(both: &BothSides<'_>) else Unlikely;

    /// Rules set off labels in any order.
    rules_set_off_unordered_labels: Likely
        if !both.both_stand_out() && both.is_drawn() && !both.whole.is_latin,
        "op | 2 1\n---+----\n7 | 1 2\n2 | 2 1" => "2x2x2:12/21";
    /// The corner is a symbol or a label of one side.
    the_corner_heads_nothing: Unlikely if !both.both_stand_out() || both.corner_starts_a_series(),
        "#REF!,2,3\n2,3,1\n3,1,2" => "refused";
    /// Both sides are of another kind than the symbols, or the corner is such as `id`.
    the_corner_heads_an_index: Certain
        if both.top.are_other_kind && both.side.are_other_kind || both.corner_names_an_index(),
        "row,V1,V2\n1,,1\n2,,\n3,1," => "3x2x3:.1/../1.";
    /// One row below the first is too little to go by.
    one_row_proves_nothing: Unlikely if both.body.height < 2,
        "day a b\n1 1 2" => "refused";
    /// Without words that stand nowhere else, the symbols fit the shape.
    foreign_words_surround_the_body: Certain
        if both.top.are_foreign
            && both.side.are_foreign
            && both.corner_cell().is_word()
            && both.body.fits
            && !both.whole.fits
            && !both.body.is_empty,
        "cow,Mon,Tue,Wed\nBess,oats,rye,\nDaisy,hay,oats,\nMolly,rye,,oats" => "3x3x3:23./12./3.2";
    /// The line that counts is the first of a good rectangle.
    one_side_leaves_a_good_rectangle: Unlikely if both.one_side_is_enough(),
        "A,B,C\n1,2,3\n2,3,1\n3,1,2" => "3x3x3:123/231/312";
    /// The line that counts clashes with the rest, or keeps it from being square.
    one_side_leaves_a_worse_rectangle: Likely
        if both.rival_body().is_some_and(|rest| !rest.is_latin || both.body.is_tight_square()),
        "Cow\tV1\tV2\n1\t2\t\n2\t1\t" => "2x2x2:2./1. noted";
    /// Either reading gives a partial rectangle.
    one_side_leaves_as_good_a_rectangle: Plausible if both.rival_body().is_some(),
        "day,Mon,Tue,Wed,Thu\n1,2,3,,\n2,,4,,\n3,,,,1" => "3x5x5:123../2.4../3...1 noted";
    /// The grid is no rectangle as it stands.
    a_name_heads_a_grid_that_clashes: Certain
        if (both.frame.is_from_title || !both.whole.is_latin)
            && (both.body.is_latin || both.are_symbols && !both.corner_goes_with(both.rows)),
        "Cow,1,2\n0,2,3\n1,1,2\n2,3,1" => "3x2x3:23/12/31";
    /// The grid clashes with or without the labels.
    a_name_mends_nothing: Unlikely if both.frame.is_from_title || !both.whole.is_latin,
        "op 1 2 3\n1 1 2 2\n2 2 . ." => "refused";
    /// A word in the corner names the labels, unless it is one more of the symbols.
    a_word_heads_a_latin_grid: Likely
        if both.frame.is_barred
            || both.corner_cell().is_word()
                && !(both.are_symbols && both.corner_goes_with(both.rows)),
        "op 1 2\n1 2 .\n2 . 1" => "2x2x2:2./.1 noted";
    /// A letter among numbers may be the sign of an operation.
    a_letter_heads_a_latin_grid: Plausible
        if !both.corner_goes_with(both.rows) && !both.corner_goes_with(both.columns),
        "o 1 2\n1 2 .\n2 . 1" => "3x3x3:123/23./3.2 noted";
}

rules! {
    /// The corner is a number, or a name that the body holds too.
    fn with_symbol_in_corner(both: &BothSides<'_>) else Unlikely;

    /// Some programs put 0 or the order in the corner.
    labels_around_a_symbol_clash: Plausible
        if both.both_stand_out() && both.mends_a_clash() && both.body.width > 1,
        "0 1 2\n1 1 2\n2 2 1" => "2x2x2:12/21";
}
