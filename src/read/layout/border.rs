//! The ways to take headings off a frame, and the rules that give each its support.

use super::block::{BlockFacts, LabelFacts, is_counted, series};
use super::corner::BothSides;
use super::frame::Frame;
use crate::read::cell::Cell;
use crate::read::doubt::Support;
use crate::read::rule::rules;
use crate::read::table::{Labels, Table};
use crate::read::words::Words;

/// Which lines hold labels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Border {
    Top,
    Side,
    Both,
}

/// One way to strip a frame, which leaves a body and gives distinct labels.
pub(super) struct Stripping<'f> {
    pub(super) frame: &'f Frame,
    pub(super) border: Border,
    pub(super) support: Support,
    /// The table without its labels.
    pub(super) table: Table,
    pub(super) body: BlockFacts,
    /// The column labels are such as `1 2 3` or `V1 V2 V3`, which no title is.
    pub(super) has_numbered_columns: bool,
}

impl<'f> Stripping<'f> {
    pub(super) fn new(frame: &'f Frame, border: Border, words: &Words) -> Option<Self> {
        let whole = &frame.table;
        let is_possible = match border {
            Border::Both => true,
            Border::Top => !frame.lacks_corner && !frame.spans_gaps,
            Border::Side => !frame.lacks_corner && !frame.is_from_title,
        };
        let top = usize::from(border != Border::Side);
        let left = usize::from(border != Border::Top);
        let right = whole.width - top * frame.right_margin;
        // A spreadsheet pads a title to the width of its square, which is then no single column.
        let is_padded_title =
            frame.is_from_title && right == 1 && whole.width > 1 && frame.whole.is_square;
        if !is_possible || is_padded_title || right <= left {
            return None;
        }
        let labels_in = |cells: &[Cell]| {
            let first_column = cells.iter().step_by(whole.width).skip(top);
            let rows: Vec<_> = first_column
                .copied()
                .filter(|_| border != Border::Top)
                .collect();
            [
                rows,
                cells[left..right]
                    .iter()
                    .copied()
                    .filter(|_| border != Border::Side)
                    .collect(),
            ]
        };
        let [rows, columns] = labels_in(&whole.cells);
        if rows.iter().chain(&columns).any(|label| label.is_empty()) {
            return None;
        }
        let mut table = whole.part(top, left..right);
        let body = BlockFacts::of(&table, words);
        let are_numbers = columns.first().is_some_and(|label| label.is_number());
        let has_numbered_columns =
            are_numbers && is_counted(&columns) || series(&columns, words).is_some();
        let [spelt_rows, spelt_columns] = labels_in(whole.as_spelt());
        let mut labels = Labels {
            line: whole.line(),
            rows: spelt_rows,
            columns: spelt_columns,
            ..Labels::default()
        };
        let support = match border {
            Border::Both => {
                let both =
                    BothSides::new(frame, &body, [&rows, &columns], has_numbered_columns, words)?;
                labels.are_symbols = both.are_symbols;
                labels.is_operation = both.is_operation();
                both.support()
            }
            Border::Top | Border::Side => {
                let is_top = border == Border::Top;
                let labels = if is_top { &columns } else { &rows };
                for_one_side(&OneSide {
                    frame,
                    whole: &frame.whole,
                    body: &body,
                    is_top,
                    labels,
                    facts: body.label_facts(labels, words)?,
                    is_set_off: if is_top {
                        frame.is_ruled
                    } else {
                        frame.is_barred
                    },
                    has_zero_apart: labels[0] == Cell::Number(0) && !body.holds(labels[0], words),
                })
            }
        };
        table.labels = Some(Box::new(labels));
        // It takes clear labels to join what blank lines part, or to drop blank rows.
        (!frame.spans_gaps || support.is_taken()).then_some(Self {
            frame,
            border,
            support,
            table,
            body,
            has_numbered_columns,
        })
    }
}

/// The facts about labels on the top alone, or on the side alone.
struct OneSide<'a> {
    frame: &'a Frame,
    whole: &'a BlockFacts,
    body: &'a BlockFacts,
    is_top: bool,
    labels: &'a [Cell],
    facts: LabelFacts,
    /// A rule or a bar stands between the labels and the body.
    is_set_off: bool,
    /// The labels start with a 0, and the body has none.
    has_zero_apart: bool,
}

impl OneSide<'_> {
    /// Rows of three that start 1, 2, 3 or 0, 1, 2 are more often entries.
    fn may_be_entries(&self) -> bool {
        let leaves_square = self.body.is_square && (self.body.is_full || self.is_top);
        self.whole.width == 3 && !self.whole.has_marker && !leaves_square
    }

    /// Whether the labels would do as symbols too, and taking them off gains no square.
    fn may_be_symbols(&self) -> bool {
        self.whole.fits && (self.whole.is_square || !self.body.is_square)
    }

    /// Whether the grid with its labels is less like a reduced square than people write them.
    fn is_odd_if_bare(&self) -> bool {
        !self.whole.is_tight_square() && !self.body.is_empty
    }
}

rules! {
    /// The support for labels on one side.
    fn for_one_side(side: &OneSide<'_>) else Unlikely;

    /// A title with a word for each column names the columns.
    a_title_names_the_columns: Certain if side.frame.is_from_title,
        "am pm\n1 2\n2 1" => "2x2x2:12/21";
    /// One label cannot be told from a cell.
    one_label_proves_nothing: Unlikely if side.labels.len() < 2,
        ",,hay\n,,oats\n,," => "3x3x3:..1/..2/...";
    /// A full Latin rectangle needs every row and column that it has.
    the_grid_is_full_as_it_stands: Unlikely if side.whole.is_latin_rectangle(),
        "1 2 3 4\n3 4 1 2" => "2x4x4:1234/3412";
    /// Words above numbers, or numbers beside words, are labels.
    labels_are_of_another_kind: Certain if side.facts.are_other_kind,
        "1 hay oats\n2 oats hay" => "2x2x2:12/21";
    /// The labels are all that an empty square has.
    labels_head_an_empty_square: Likely
        if side.facts.are_foreign && side.body.is_empty && side.body.is_square,
        "a b\n. .\n. ." => "2x2x2:../.. noted";
    /// Words that stand nowhere else may still be symbols, if there is room for them.
    foreign_words_fit_among_the_symbols: Plausible
        if side.facts.are_foreign
            && side.may_be_symbols()
            && side.is_odd_if_bare()
            && side.labels[0].is_word(),
        "hay oats\nrye .\n. .\nlime ." => "4x2x4:13/4./../2. noted";
    /// A sparse square may use each of its symbols once.
    foreign_labels_fit_among_the_symbols: Unlikely
        if side.facts.are_foreign && (side.may_be_symbols() || !side.body.fits),
        ",,\n,low dose,\n,control," => "3x3x3:.../.2./.1.";
    /// Letters that go on through the alphabet may be more symbols.
    foreign_letters_go_on_from_the_symbols: Plausible
        if side.facts.are_foreign && side.whole.is_alphabetical,
        "a b c\nd e f" => "2x3x6:123/456 noted";
    /// Without the labels, the symbols fit the shape.
    foreign_labels_are_too_many: Likely if side.facts.are_foreign,
        "A B C\n. . e\n. e .\n. . ." => "3x3x3:..1/.1./... noted";
    /// Any full row has distinct cells, and nobody puts labels inside a list.
    nothing_marks_the_labels: Unlikely if !side.facts.stand_out || side.frame.is_listed,
        "2 1 3\n2 . ." => "refused";
    /// Markdown wants a rule under the first row, even of a bare square.
    a_rule_may_be_only_form: Plausible
        if side.is_set_off && side.whole.is_latin && (side.whole.is_square || !side.body.fits),
        "1 2 3\n--+--\n2 . .\n. 1 2" => "3x3x3:123/2../.12 noted";
    /// Labels that count are set off by a rule or a bar.
    a_rule_sets_off_counting_labels: Likely if side.is_set_off && side.body.is_latin,
        "1 2 3\n-----\n2 3 .\n. 1 2\n1 . 3" => "3x3x3:23./.12/1.3";
    /// Taking the labels off must leave a good rectangle.
    the_body_is_no_better: Unlikely
        if !side.body.is_latin || !side.body.fits || side.may_be_entries(),
        "1 2 3\n2 3 1\n4 5 6\n5 . ." => "4x3x6:123/231/456/5..";
    /// A rectangle may well have its first row in order.
    counting_labels_are_latin_too: Plausible
        if side.whole.is_latin
            && side.is_odd_if_bare()
            && !(side.is_top && side.frame.has_margins()),
        "1 2 3\n2 . .\n. 3 .\n. . 1" => "4x3x4:123/2../.3./..1 noted";
    /// A square with one clash is a mistyped square, unless its 0 stands in the labels alone.
    counting_labels_clash: Plausible
        if !side.whole.is_latin && (!side.whole.is_square || side.has_zero_apart),
        "1,2\n2,3\n1,2\n3,1" => "3x2x3:23/12/31 noted";
}
