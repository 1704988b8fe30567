//! The ways to take one colour off a properly coloured wide board, as in
//! [`matchings`](crate::kernel::matchings).
//!
//! A wide board has thousands of them, so they are listed by meeting in the middle. The matchings
//! of the lower rows are grouped by the full columns that they meet. Each matching of the upper
//! rows then joins the one group that meets the other full columns.

use super::board::mask_from;
use super::{MAX_WIDE_SIDE, WideMask, transpose_wide};
use crate::error::Result;
use crate::kernel::cells_of;
use crate::kernel::matchings::grow;

/// A matching of a board, as the column of each row in [`COLUMN_BITS`] bits. A row that is left out
/// names a column where it has no cell.
pub(crate) type Matching = u64;

pub(super) const COLUMN_BITS: u32 = 4;
pub(super) const COLUMN_MASK: u16 = (1 << COLUMN_BITS) - 1;

/// Matchings gathered before they are handed over. They and their fingerprints fit the first cache.
const BATCH: usize = 1024;

/// A group is copied this many matchings at a time, which nearly always means once.
const STRIDE: usize = 16;

/// `board` without the cells of `matching`.
pub(crate) fn remainder(board: &WideMask, matching: Matching) -> WideMask {
    mask_from(|i| {
        let column = (matching >> (COLUMN_BITS * i as u32)) as u16 & COLUMN_MASK;
        board[i] & !(1 << column)
    })
}

/// A matching of some of the rows.
#[derive(Clone, Copy, Default)]
struct PartialMatching {
    matching: Matching,
    columns: u16,
}

/// Where the lower matchings that meet one set of full columns lie.
#[derive(Clone, Copy, Default)]
struct LowerMatchings {
    start: u32,
    length: u32,
}

/// One thread's buffers.
#[derive(Default)]
pub(crate) struct WideMatchings {
    upper: Vec<PartialMatching>,
    lower: Vec<PartialMatching>,
    spare: Vec<PartialMatching>,
    /// By set of full columns. Only the used ones are not empty.
    groups: Vec<LowerMatchings>,
    used_groups: Vec<u16>,
    grouped_matchings: Vec<Matching>,
    grouped_columns: Vec<u16>,
    batch: Vec<Matching>,
}

impl WideMatchings {
    /// Hands `found`, in batches, each matching through one chosen cell that meets every line of
    /// `colours` cells. The board must have a cell, and no longer line; `colours` is at most 16.
    pub(crate) fn list(
        &mut self,
        board: &WideMask,
        colours: u32,
        mut found: impl FnMut(&[Matching]) -> Result<()>,
    ) -> Result<()> {
        let columns = transpose_wide(board);
        let mut full_columns = 0u16;
        for (j, column) in columns.iter().enumerate() {
            full_columns |= u16::from(column.count_ones() == colours) << j;
        }
        let used_columns = board.iter().fold(0, |all, row| all | row);
        let (chosen_row, chosen_column) = choose_cell(board, &columns);
        let chosen = PartialMatching {
            matching: (chosen_column as Matching) << (COLUMN_BITS * chosen_row as u32),
            columns: 1 << chosen_column,
        };

        let mut rows = [0; MAX_WIDE_SIDE];
        let mut count = 0;
        for i in (0..MAX_WIDE_SIDE).filter(|&i| i != chosen_row && board[i] != 0) {
            rows[count] = i;
            count += 1;
        }
        let (upper_rows, lower_rows) = rows[..count].split_at(count / 2);
        let half = Half {
            board,
            colours,
            taken: chosen.columns,
        };
        let uppers = half.list(upper_rows, chosen, &mut self.upper, &mut self.spare);
        let lowers = half.list(
            lower_rows,
            PartialMatching::default(),
            &mut self.lower,
            &mut self.spare,
        );
        let longest = self.group_lower(lowers, full_columns);

        grow(&mut self.batch, BATCH + longest + STRIDE);
        let mut filled = 0;
        for upper in &self.upper[..uppers] {
            let group = self.groups[usize::from(full_columns & !upper.columns)];
            let start = group.start as usize;
            let length = group.length as usize;
            if full_columns == used_columns {
                let mut done = 0;
                loop {
                    let lower = &self.grouped_matchings[start + done..][..STRIDE];
                    let joined = &mut self.batch[filled + done..][..STRIDE];
                    for k in 0..STRIDE {
                        joined[k] = upper.matching | lower[k];
                    }
                    done += STRIDE;
                    if done >= length {
                        break;
                    }
                }
                filled += length;
            } else {
                // The halves may still clash in a column that is not full.
                let lower = self.grouped_matchings[start..start + length].iter();
                for (matching, columns) in lower.zip(&self.grouped_columns[start..]) {
                    self.batch[filled] = upper.matching | matching;
                    filled += usize::from(upper.columns & columns == 0);
                }
            }
            if filled >= BATCH {
                let whole = filled - filled % BATCH;
                self.batch[..whole].chunks(BATCH).try_for_each(&mut found)?;
                self.batch.copy_within(whole..filled, 0);
                filled -= whole;
            }
        }
        found(&self.batch[..filled])
    }

    /// Sorts the lower matchings into groups by counting. Returns the length of the longest.
    fn group_lower(&mut self, count: usize, full_columns: u16) -> usize {
        for &key in &self.used_groups {
            self.groups[usize::from(key)] = LowerMatchings::default();
        }
        let lower = &self.lower[..count];
        grow(&mut self.groups, usize::from(full_columns) + 1);
        self.used_groups.resize(count + 1, 0);
        let mut used = 0;
        for partial in lower {
            let key = partial.columns & full_columns;
            let group = &mut self.groups[usize::from(key)];
            self.used_groups[used] = key;
            used += usize::from(group.length == 0);
            group.length += 1;
        }
        self.used_groups.truncate(used);

        // Each group is filled from its end, which leaves `start` at its start.
        let mut end = 0;
        let mut longest = 0;
        for &key in &self.used_groups {
            let group = &mut self.groups[usize::from(key)];
            end += group.length;
            group.start = end;
            longest = longest.max(group.length);
        }
        grow(&mut self.grouped_matchings, count + STRIDE);
        grow(&mut self.grouped_columns, count);
        for partial in lower {
            let group = &mut self.groups[usize::from(partial.columns & full_columns)];
            group.start -= 1;
            self.grouped_matchings[group.start as usize] = partial.matching;
            self.grouped_columns[group.start as usize] = partial.columns;
        }
        longest as usize
    }
}

/// The cell that should lie on the fewest matchings: one in the longest lines and, among those, in
/// the most squares of four cells, whose other corners compete with it.
fn choose_cell(rows: &WideMask, columns: &WideMask) -> (usize, usize) {
    let mut best = None;
    for (i, &row) in rows.iter().enumerate().filter(|&(_, &row)| row != 0) {
        let overlaps = mask_from(|k| (row & rows[k]).count_ones() as u16);
        for j in cells_of(row.into()) {
            let squares: u16 = cells_of(columns[j].into()).map(|k| overlaps[k]).sum();
            let degrees = overlaps[i] + columns[j].count_ones() as u16;
            best = best.max(Some((degrees, squares, i, j)));
        }
    }
    let (.., row, column) = best.expect("the board has a cell");
    (row, column)
}

struct Half<'a> {
    board: &'a WideMask,
    colours: u32,
    /// The column of the chosen cell.
    taken: u16,
}

impl Half<'_> {
    /// Extends `start` over `rows` in every way, at the head of `out`. Returns their number, which
    /// is below 2³²: there are at most 8 rows with 16 choices, the later ones with fewer.
    fn list(
        &self,
        rows: &[usize],
        start: PartialMatching,
        out: &mut Vec<PartialMatching>,
        spare: &mut Vec<PartialMatching>,
    ) -> usize {
        grow(out, 1);
        out[0] = start;
        let mut count = 1;
        for &i in rows {
            let row = self.board[i];
            let degree = row.count_ones();
            grow(spare, count * (degree as usize + 1));
            let earlier = &out[..count];
            let shift = COLUMN_BITS * i as u32;
            count = 0;
            if degree < self.colours {
                let gap = Matching::from(row.trailing_ones());
                count += extend(earlier, gap << shift, 0, spare);
            }
            for j in cells_of((row & !self.taken).into()) {
                count += extend(
                    earlier,
                    (j as Matching) << shift,
                    1 << j,
                    &mut spare[count..],
                );
            }
            std::mem::swap(out, spare);
        }
        count
    }
}

/// Adds `choice` to each partial matching that lacks `column`, without a branch.
fn extend(
    earlier: &[PartialMatching],
    choice: Matching,
    column: u16,
    out: &mut [PartialMatching],
) -> usize {
    let mut count = 0;
    for partial in earlier {
        out[count] = PartialMatching {
            matching: partial.matching | choice,
            columns: partial.columns | column,
        };
        count += usize::from(partial.columns & column == 0);
    }
    count
}
