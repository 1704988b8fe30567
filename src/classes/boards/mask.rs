//! The two forms of a board. One word is a quarter of the size, and needs no conversion to be labelled.

use std::fmt::Debug;
use std::hash::Hash;

use crate::kernel::wide::{WideMask, transpose_wide, widen_mask};
use crate::kernel::{BoardSize, Kernel, column_cells, transpose};

pub(super) trait Mask: Copy + Default + Debug + Eq + Hash + Send + Sync {
    /// Holds its |Aut|.
    type Order: Copy + Default + Debug + Send + Sync + From<u64> + Into<u128>;

    fn row(&self, row: usize) -> u16;
    fn with_row(self, row: usize, cells: u16) -> Self;
    /// The number of its cells in a set of columns.
    fn cells_in_columns(&self, columns: u16) -> u32;
    fn transposed(&self) -> Self;
    fn wide(self) -> WideMask;
    fn label(
        kernel: Kernel,
        size: BoardSize,
        boards: &[Self],
        forms: &mut [Self],
        orders: Option<&mut [Self::Order]>,
    );
}

impl Mask for u64 {
    type Order = u64;

    #[inline(always)]
    fn row(&self, row: usize) -> u16 {
        (self >> (8 * row)) as u16 & 0xff
    }

    #[inline(always)]
    fn with_row(self, row: usize, cells: u16) -> Self {
        self & !(0xff << (8 * row)) | Self::from(cells) << (8 * row)
    }

    #[inline(always)]
    fn cells_in_columns(&self, columns: u16) -> u32 {
        (self & (column_cells(0) * Self::from(columns))).count_ones()
    }

    #[inline(always)]
    fn transposed(&self) -> Self {
        transpose(*self)
    }

    #[inline(always)]
    fn wide(self) -> WideMask {
        widen_mask(self)
    }

    fn label(
        kernel: Kernel,
        size: BoardSize,
        boards: &[Self],
        forms: &mut [Self],
        orders: Option<&mut [u64]>,
    ) {
        kernel.label_masks(size, boards, forms, orders);
    }
}

impl Mask for WideMask {
    type Order = u128;

    #[inline(always)]
    fn row(&self, row: usize) -> u16 {
        self[row]
    }

    #[inline(always)]
    fn with_row(mut self, row: usize, cells: u16) -> Self {
        self[row] = cells;
        self
    }

    #[inline(always)]
    fn cells_in_columns(&self, columns: u16) -> u32 {
        let mut cells = 0;
        for four_rows in bytemuck::must_cast::<_, [u64; 4]>(*self) {
            cells += (four_rows & (0x0001_0001_0001_0001 * u64::from(columns))).count_ones();
        }
        cells
    }

    #[inline(always)]
    fn transposed(&self) -> Self {
        transpose_wide(self)
    }

    #[inline(always)]
    fn wide(self) -> WideMask {
        self
    }

    fn label(
        kernel: Kernel,
        size: BoardSize,
        boards: &[Self],
        forms: &mut [Self],
        orders: Option<&mut [u128]>,
    ) {
        kernel.label_wide_masks(size, boards, forms, orders);
    }
}
