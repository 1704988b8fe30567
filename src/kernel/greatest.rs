//! Decides whether a board's newest row is its greatest line, under an invariant of lines.
//!
//! Keeping only such boards visits each class about once, without labelling. The invariant is a
//! line's degree and then a hash of its surroundings. It decides which shard visits a board, so it
//! is frozen with the format of shards.
//!
//! Each lane of a vector holds one byte of one board, so the boards of a family take these steps
//! together, with no branch on their cells. Hashes are bytes, and their sums wrap.
//!
//! ```text
//! for each line:  hash[line] = seed(degree[line])
//! for each of the ROUNDS:
//!     after the first, for each line:  hash[line] = mix(hash[line])
//!     for each line, all at once:  hash[line] += the hashes of the lines that share a cell with it
//! ties = 1, beaten = 0
//! for each other row, and for each column if columns compete:
//!     if (degree, hash)[line] = (degree, hash)[newest row]:  ties += 1
//!     if (degree, hash)[line] > (degree, hash)[newest row]:  beaten += 1
//! keep the board if beaten = 0
//! ```

use super::BoardSize;
use super::arch::Simd;
use super::label::{mix, seed};
use super::sliced::{self, SlicedLines, unrolled};

/// Boards that differ only in their last two rows, which are given a byte for each board.
#[derive(Clone, Copy)]
pub(crate) struct SiblingBoards<'a> {
    pub(crate) size: BoardSize,
    /// Whether columns compete with the rows.
    pub(crate) with_columns: bool,
    /// The earlier rows, which all the boards share.
    pub(crate) base: u64,
    pub(crate) previous: &'a [u64],
    pub(crate) newest: &'a [u64],
}

/// For the first `S::LANES` boards of the family: the lanes in which no line beats the newest row.
/// `ties` gets a byte for each lane, the number of lines that equal that row, itself included.
pub(crate) fn newest_is_greatest<S: Simd>(
    s: S,
    family: SiblingBoards<'_>,
    ties: &mut [u64],
) -> u64 {
    s.enable(
        #[inline(always)]
        move || compare_lines(s, family, ties),
    )
}

#[inline(always)]
fn compare_lines<S: Simd>(s: S, family: SiblingBoards<'_>, ties: &mut [u64]) -> u64 {
    let zero = s.splat(0);
    let one = s.splat(1);
    // The invariant ignores the order of the rows, so the newest can come first.
    let mut rows = [s.load(family.newest); 8];
    rows[1] = s.load(family.previous);
    unrolled!(i in [2usize, 3, 4, 5, 6, 7] => {
        rows[i] = s.splat((family.base >> (8 * (i - 2))) as u8);
    });
    let mut row_degrees = rows;
    let mut column_degrees = sliced::transpose(s, rows);
    let mut row_hashes = rows;
    let mut column_hashes = rows;
    unrolled!(i in lines => {
        row_degrees[i] = sliced::degree(s, row_degrees[i]);
        column_degrees[i] = sliced::degree(s, column_degrees[i]);
        row_hashes[i] = seed(s, row_degrees[i]);
        column_hashes[i] = seed(s, column_degrees[i]);
    });
    for round in 0..ROUNDS {
        if round > 0 {
            unrolled!(i in lines => {
                row_hashes[i] = mix(s, row_hashes[i]);
                column_hashes[i] = mix(s, column_hashes[i]);
            });
        }
        [row_hashes, column_hashes] = add_neighbours(s, rows, row_hashes, column_hashes);
    }

    let newest = [row_degrees[0], row_hashes[0]];
    let mut equal = one;
    let mut beaten = zero;
    let rival_columns = if family.with_columns {
        family.size.columns
    } else {
        0
    };
    unrolled!(i in lines => {
        let row = ([row_degrees[i], row_hashes[i]], 0 < i && i < family.size.rows);
        let column = ([column_degrees[i], column_hashes[i]], i < rival_columns);
        unrolled!((line, competes) in [row, column] => {
            if competes {
                let same = s.both(s.equal(line[0], newest[0]), s.equal(line[1], newest[1]));
                equal = s.add_where(same, equal, one);
                beaten = s.add_where(s.pair_greater(line, newest), beaten, one);
            }
        });
    });
    s.store(equal, ties);
    s.mask_bits(s.equal(beaten, zero))
}

/// Rounds of refinement. Each costs time, and leaves fewer boards that are visited twice.
const ROUNDS: usize = 2;

/// Adds to the hash of each line those of the lines that it meets.
#[inline(always)]
fn add_neighbours<S: Simd>(
    s: S,
    rows: SlicedLines<S>,
    row_hashes: SlicedLines<S>,
    column_hashes: SlicedLines<S>,
) -> [SlicedLines<S>; 2] {
    let mut row_sums = row_hashes;
    let mut column_sums = column_hashes;
    unrolled!(j in lines => {
        unrolled!(i in lines => {
            let cell = s.has_bit(rows[i], j);
            row_sums[i] = s.add_where(cell, row_sums[i], column_hashes[j]);
            column_sums[j] = s.add_where(cell, column_sums[j], row_hashes[i]);
        });
    });
    [row_sums, column_sums]
}
