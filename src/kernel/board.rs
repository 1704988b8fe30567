//! A 0/1 matrix in one word: cell (i, j) is bit 8i + j.

use std::fmt;
use std::str::FromStr;

use super::FACTORIAL;
use super::wide::{WideBoard, WideMask, narrow_mask};
use crate::error::{Error, Result};

/// The most rows, and the most columns, that fit in a mask.
pub(crate) const MAX_BOARD_SIDE: usize = 8;

/// The cells of row `i`.
pub(crate) const fn row_cells(i: usize) -> u64 {
    0xff << (8 * i)
}

/// The cells of column `j`.
pub(crate) const fn column_cells(j: usize) -> u64 {
    0x0101_0101_0101_0101 << j
}

/// The positions of the set bits of `mask`, lowest first.
pub(crate) fn cells_of(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let cell = (mask != 0).then_some(mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(cell)
    })
}

/// Reflects a mask in its diagonal, by exchanging blocks of side 1, 2 and 4.
#[inline]
pub(crate) const fn transpose(mask: u64) -> u64 {
    #[inline]
    const fn exchange(mask: u64, upper_right: u64, distance: u32) -> u64 {
        let differing = (mask ^ (mask >> distance)) & upper_right;
        mask ^ differing ^ (differing << distance)
    }
    let mask = exchange(mask, 0x00aa_00aa_00aa_00aa, 7);
    let mask = exchange(mask, 0x0000_cccc_0000_cccc, 14);
    exchange(mask, 0x0000_0000_f0f0_f0f0, 28)
}

/// The sides of a board, each at most [`MAX_BOARD_SIDE`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BoardSize {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
}

impl BoardSize {
    pub(crate) fn new(rows: usize, columns: usize) -> Result<Self> {
        if rows > MAX_BOARD_SIDE || columns > MAX_BOARD_SIDE {
            return Err(Error::invalid(format!(
                "a board of {rows}x{columns} cells is too large: \
                 it may have at most {MAX_BOARD_SIDE} rows and {MAX_BOARD_SIDE} columns"
            )));
        }
        Ok(Self { rows, columns })
    }

    /// The mask of the full board.
    pub(crate) fn cells(self) -> u64 {
        let row = (1 << self.columns) - 1;
        (0..self.rows).fold(0, |cells, i| cells | row << (8 * i))
    }

    pub(crate) fn is_square(self) -> bool {
        self.rows == self.columns
    }

    /// The number of ways to permute the rows and the columns: below 2³¹.
    pub(crate) fn relabellings(self) -> u64 {
        FACTORIAL[self.rows] * FACTORIAL[self.columns]
    }

    pub(crate) fn board(self, mask: u64) -> Result<Board> {
        if mask & !self.cells() != 0 {
            return Err(Error::invalid(format!(
                "the mask {mask:#x} has a cell outside the {self} board: \
                 the cell in row i and column j, counted from 0, is bit 8i + j"
            )));
        }
        Ok(Board { size: self, mask })
    }
}

impl fmt::Display for BoardSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.rows, self.columns)
    }
}

/// A 0/1 matrix of up to 8×8 cells, or equally a bipartite graph on its rows and columns.
///
/// The cell in row i and column j, counted from 0, is bit 8i + j of the mask. As text, a board is
/// its rows of `0` and `1` joined by `/`.
///
/// ```
/// let board: plr::Board = "110/011".parse()?;
/// assert_eq!((board.rows(), board.columns(), board.mask()), (2, 3, 0x0603));
/// assert_eq!(board.rook_polynomial(), [1, 4, 3]);
/// # Ok::<(), plr::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Board {
    pub(crate) size: BoardSize,
    pub(crate) mask: u64,
}

impl Board {
    /// The board with these sides and cells.
    ///
    /// # Errors
    /// If a side exceeds 8, or `mask` has a cell outside the sides.
    pub fn new(rows: usize, columns: usize, mask: u64) -> Result<Self> {
        BoardSize::new(rows, columns)?.board(mask)
    }

    /// The number of rows.
    pub fn rows(self) -> usize {
        self.size.rows
    }

    /// The number of columns.
    pub fn columns(self) -> usize {
        self.size.columns
    }

    /// The cells, a byte for each row.
    pub fn mask(self) -> u64 {
        self.mask
    }

    /// The number of cells that hold 1.
    pub fn weight(self) -> u32 {
        self.mask.count_ones()
    }

    /// The board with rows and columns exchanged.
    #[must_use]
    pub fn transposed(self) -> Self {
        let size = BoardSize {
            rows: self.columns(),
            columns: self.rows(),
        };
        let mask = transpose(self.mask);
        Self { size, mask }
    }
}

impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        WideBoard::from(*self).fmt(f)
    }
}

/// Reads rows of `0` and `1`, separated by `/`, commas, semicolons or white space.
impl FromStr for Board {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (size, rows) = parse_rows(text, BoardSize::new)?;
        size.board(narrow_mask(&rows))
    }
}

/// Reads the text of a board. `check_sides` must refuse sides that a [`WideMask`] cannot hold.
pub(super) fn parse_rows<Size>(
    text: &str,
    check_sides: impl Fn(usize, usize) -> Result<Size>,
) -> Result<(Size, WideMask)> {
    let refuse = |cause: String| {
        Error::invalid(format!(
            "{cause}: write a board as equally long rows of 0 and 1, such as 110/011"
        ))
    };
    let is_separator = |c: char| c.is_whitespace() || "/,;".contains(c);
    let rows = || text.split(is_separator).filter(|row| !row.is_empty());
    if let Some(stray) = rows().flat_map(str::chars).find(|c| !"01".contains(*c)) {
        return Err(refuse(format!("the board holds {stray:?}")));
    }
    let columns = rows().next().map_or(0, str::len);
    let size = check_sides(rows().count(), columns)?;
    let mut mask = WideMask::default();
    for (i, row) in rows().enumerate() {
        if row.len() != columns {
            return Err(refuse(format!(
                "row {} has length {} but row 1 has length {columns}",
                i + 1,
                row.len()
            )));
        }
        for (j, digit) in row.bytes().enumerate() {
            mask[i] |= u16::from(digit - b'0') << j;
        }
    }
    Ok((size, mask))
}
