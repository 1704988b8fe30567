//! A 0/1 matrix of up to 16×16 cells: cell (i, j) is bit j of row i.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, Result};
use crate::kernel::board::parse_rows;
use crate::kernel::sliced::unrolled;
use crate::kernel::{Board, BoardSize, transpose};

/// The most rows, and the most columns, of a wide board.
pub(crate) const MAX_WIDE_SIDE: usize = 16;

/// The rows of a wide board. Those past its sides are empty.
pub(crate) type WideMask = [u16; MAX_WIDE_SIDE];

/// `WIDE_FACTORIAL[k]` is k!, for every possible number of lines. The last is below 2⁴⁵.
pub(super) const WIDE_FACTORIAL: [u64; MAX_WIDE_SIDE + 1] = {
    let mut factorials = [1; MAX_WIDE_SIDE + 1];
    let mut k = 1;
    while k <= MAX_WIDE_SIDE {
        factorials[k] = factorials[k - 1] * k as u64;
        k += 1;
    }
    factorials
};

/// The mask whose row i is `row(i)`. Unlike `std::array::from_fn`, this is always inlined, and so
/// gets the vector instructions of its caller.
#[inline(always)]
pub(super) fn mask_from(mut row: impl FnMut(usize) -> u16) -> WideMask {
    let mut mask = [0; MAX_WIDE_SIDE];
    unrolled!(i in wide_lines => { mask[i] = row(i); });
    mask
}

/// The Sade number in words, most significant first, so that arrays compare as the numbers do.
/// Cell (i, j) is bit 16i + j.
#[inline(always)]
pub(crate) fn sade_words(mask: &WideMask) -> [u64; 4] {
    let [a, b, c, d]: [u64; 4] = bytemuck::cast(*mask);
    [d, c, b, a]
}

/// The 8×8 block from this cell on, as in [`Board::mask`].
#[inline(always)]
fn quarter(mask: &WideMask, first_row: usize, first_column: usize) -> u64 {
    let mut rows = [0; 8];
    unrolled!(i in lines => { rows[i] = (mask[first_row + i] >> first_column) as u8; });
    u64::from_le_bytes(rows)
}

/// The first 8 rows and columns, as in [`Board::mask`].
#[inline]
pub(crate) fn narrow_mask(mask: &WideMask) -> u64 {
    quarter(mask, 0, 0)
}

/// The inverse of [`narrow_mask`].
#[inline]
pub(crate) fn widen_mask(mask: u64) -> WideMask {
    let rows = mask.to_le_bytes();
    mask_from(|i| if i < 8 { rows[i % 8].into() } else { 0 })
}

/// Reflects a mask in its diagonal, a quarter at a time.
#[inline(always)]
pub(crate) fn transpose_wide(mask: &WideMask) -> WideMask {
    let mut columns = [0; MAX_WIDE_SIDE];
    unrolled!(first_column in [0, 8] => {
        let upper = transpose(quarter(mask, 0, first_column)).to_le_bytes();
        let lower = transpose(quarter(mask, 8, first_column)).to_le_bytes();
        unrolled!(j in lines => {
            columns[first_column + j] = u16::from_le_bytes([upper[j], lower[j]]);
        });
    });
    columns
}

/// The number of cells.
pub(crate) fn wide_weight(mask: &WideMask) -> u32 {
    sade_words(mask).iter().map(|word| word.count_ones()).sum()
}

/// The sides of a wide board, each at most [`MAX_WIDE_SIDE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct WideSize {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
}

impl WideSize {
    pub(crate) fn new(rows: usize, columns: usize) -> Result<Self> {
        if rows > MAX_WIDE_SIDE || columns > MAX_WIDE_SIDE {
            return Err(Error::invalid(format!(
                "a board of {rows}x{columns} cells is too large: \
                 it may have at most {MAX_WIDE_SIDE} rows and {MAX_WIDE_SIDE} columns"
            )));
        }
        Ok(Self { rows, columns })
    }

    /// The same sides, if a [`Board`] can have them.
    pub(crate) fn narrow(self) -> Option<BoardSize> {
        let Self { rows, columns } = self;
        (rows.max(columns) <= crate::kernel::MAX_BOARD_SIDE).then_some(BoardSize { rows, columns })
    }

    pub(crate) fn is_square(self) -> bool {
        self.rows == self.columns
    }

    pub(crate) fn full_row(self) -> u16 {
        ((1u32 << self.columns) - 1) as u16
    }

    /// The cells within the sides that `mask` lacks, and those outside them that it has.
    #[inline(always)]
    pub(crate) fn complement(self, mask: &WideMask) -> WideMask {
        mask_from(|i| mask[i] ^ if i < self.rows { self.full_row() } else { 0 })
    }

    /// The number of ways to permute the rows and the columns: below 2⁸⁹.
    pub(crate) fn relabellings(self) -> u128 {
        u128::from(WIDE_FACTORIAL[self.rows]) * u128::from(WIDE_FACTORIAL[self.columns])
    }

    pub(crate) fn board(self, mask: WideMask) -> Result<WideBoard> {
        let cells = self.complement(&WideMask::default());
        if let Some(i) = (0..MAX_WIDE_SIDE).find(|&i| mask[i] & !cells[i] != 0) {
            return Err(Error::invalid(format!(
                "the mask {:#x} of row {i} has a cell outside the {self} board: \
                 the cell in row i and column j, counted from 0, is bit j of item i",
                mask[i]
            )));
        }
        Ok(WideBoard { size: self, mask })
    }
}

impl From<BoardSize> for WideSize {
    fn from(BoardSize { rows, columns }: BoardSize) -> Self {
        Self { rows, columns }
    }
}

impl fmt::Display for WideSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.rows, self.columns)
    }
}

/// A 0/1 matrix of up to 16×16 cells. As text it is like a [`Board`].
///
/// ```
/// let board: plr::WideBoard = "1100000000/0110000001".parse()?;
/// assert_eq!((board.rows(), board.columns()), (2, 10));
/// assert_eq!(board.mask()[..2], [0x003, 0x206]);
/// # Ok::<(), plr::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WideBoard {
    pub(crate) size: WideSize,
    pub(crate) mask: WideMask,
}

impl WideBoard {
    /// The board with these sides and cells, given as in [`WideBoard::mask`].
    ///
    /// # Errors
    /// If a side exceeds 16, or `mask` has a cell outside the sides.
    pub fn new(rows: usize, columns: usize, mask: [u16; 16]) -> Result<Self> {
        WideSize::new(rows, columns)?.board(mask)
    }

    /// The number of rows.
    pub fn rows(self) -> usize {
        self.size.rows
    }

    /// The number of columns.
    pub fn columns(self) -> usize {
        self.size.columns
    }

    /// The cells: that in row i and column j, counted from 0, is bit j of item i.
    pub fn mask(self) -> [u16; 16] {
        self.mask
    }

    /// The number of cells that hold 1.
    pub fn weight(self) -> u32 {
        wide_weight(&self.mask)
    }

    /// The board with rows and columns exchanged.
    #[must_use]
    pub fn transposed(self) -> Self {
        let size = WideSize {
            rows: self.columns(),
            columns: self.rows(),
        };
        let mask = transpose_wide(&self.mask);
        Self { size, mask }
    }

    /// The same board, if its sides are at most 8.
    pub fn narrow(self) -> Option<Board> {
        let size = self.size.narrow()?;
        let mask = narrow_mask(&self.mask);
        Some(Board { size, mask })
    }

    /// The most cells in any one row or column.
    pub(crate) fn greatest_degree(self) -> u32 {
        let lines = self.mask.into_iter().chain(transpose_wide(&self.mask));
        lines.fold(0, |most, line| most.max(line.count_ones()))
    }
}

impl From<Board> for WideBoard {
    fn from(board: Board) -> Self {
        Self {
            size: board.size.into(),
            mask: widen_mask(board.mask),
        }
    }
}

impl fmt::Display for WideBoard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::with_capacity(self.rows() * (self.columns() + 1));
        for (i, row) in self.mask[..self.rows()].iter().enumerate() {
            if i > 0 {
                text.push('/');
            }
            text.extend((0..self.columns()).map(|j| char::from(b'0' + (row >> j & 1) as u8)));
        }
        f.pad(&text)
    }
}

/// Reads rows of `0` and `1`, separated by `/`, commas, semicolons or white space.
impl FromStr for WideBoard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (size, mask) = parse_rows(text, WideSize::new)?;
        size.board(mask)
    }
}
