//! A wide table that R or pandas has printed in blocks. Each block has the same row labels, under
//! further column labels.

use crate::read::row::{Row, Style};
use crate::read::table::LONGEST_SIDE;
use crate::read::words::Words;

/// Joins the second block to the one that starts at `at`, and says whether there were two.
pub(super) fn join_next_block(rows: &mut Vec<Row>, at: usize, words: &mut Words) -> bool {
    let Some([headings, first]) = rows.get(at..at + 2) else {
        return false;
    };
    if headings.style == Style::Packed {
        return false;
    }
    let Some(corners) = corners(headings, first, words).filter(|_| first.style == Style::Separated)
    else {
        return false;
    };
    let label = words.key(first.cells[0]);
    let is_in_block = |row: &&Row| {
        let is_next_corner =
            corners == 1 && words.key(row.cells[0]) == words.key(headings.cells[0]);
        !row.follows_gap
            && length(row, words) == length(first, words)
            && words.key(row.cells[0]) != label
            && !is_next_corner
    };
    let further = rows[at + 2..].iter().take(LONGEST_SIDE);
    let further = further
        .take_while(|row| !row.cells.is_empty())
        .take_while(is_in_block);
    let height = 2 + further.count();
    let second = at + height..at + 2 * height;
    let Some(block) = rows.get(second.clone()) else {
        return false;
    };
    if self::corners(&block[0], &block[1], words) != Some(corners) {
        return false;
    }
    let mut block = block.to_vec();
    let mut headings = headings.clone();
    for row in block.iter_mut().chain([&mut headings]) {
        row.unpack(words);
    }
    let old_labels: Vec<_> = (0..length(&headings, words))
        .map(|at| words.key(headings.cells[at]))
        .collect();
    let is_new = |at: usize| !old_labels.contains(&words.key(block[0].cells[at]));
    let has_same_label = |(row, rest): (&Row, &Row)| {
        rest.width() > 1 && words.key(row.cells[0]) == words.key(rest.cells[0])
    };
    if !(corners..block[0].width()).all(is_new)
        || corners == 1 && words.key(block[0].cells[0]) != old_labels[0]
        || !rows[at + 1..].iter().zip(&block[1..]).all(has_same_label)
    {
        return false;
    }
    rows[at] = headings;
    for (place, (row, rest)) in rows[at..].iter_mut().zip(&block).enumerate() {
        row.keep_columns(0..length(row, words));
        row.extend(rest, if place == 0 { corners } else { 1 });
        row.numbers.clear();
        // Numbers with a backslash after them were taken for prose.
        row.is_stray &= row.has_words();
    }
    rows.drain(second);
    true
}

/// How many tokens stand before the column labels, if they could head this first row.
fn corners(headings: &Row, first: &Row, words: &Words) -> Option<usize> {
    if length(first, words) < 2 || length(first, words) > LONGEST_SIDE {
        return None;
    }
    // No label is an empty cell. Such a row starts another rectangle with the same row labels.
    if headings.has_empty_cell() {
        return None;
    }
    let has_corner = length(headings, words) == length(first, words) && headings.cells[0].is_word();
    (has_corner || length(headings, words) + 1 == length(first, words)).then_some(has_corner.into())
}

/// The tokens of a row, without the backslash by which pandas shows that it goes on.
fn length(row: &Row, words: &Words) -> usize {
    let last = row.cells.last().filter(|cell| cell.is_word());
    let goes_on = last.is_some_and(|&cell| words.text_of(cell) == "\\");
    row.tokens() - usize::from(goes_on)
}
