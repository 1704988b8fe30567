//! Looks up, for each of many boards, the classes of some boards next to it.
//!
//! Neighbours of several boards are pooled, so that the labeller's lanes are full and the
//! look-ups can be prefetched.

use crate::error::Result;
use crate::kernel::{BoardSize, Kernel};
use crate::table::{Index, Records};

/// Neighbours gathered before they are looked up. The records then still fit in the cache.
const BATCH: usize = 2048;

/// The records of some classes of boards, ready to be searched.
#[derive(Clone, Copy)]
pub(super) struct Catalogue<'a> {
    pub(super) kernel: Kernel,
    pub(super) size: BoardSize,
    pub(super) records: &'a Records,
    pub(super) index: &'a Index,
}

/// One thread's buffers.
#[derive(Default)]
pub(super) struct Neighbours {
    boards: Vec<u64>,
    keys: Vec<u64>,
    offsets: Vec<usize>,
    ends: Vec<usize>,
}

impl Neighbours {
    /// For each of `count` boards in turn, `list` appends its neighbours, and later `found` gets
    /// the offsets of their records in the catalogue's words.
    #[inline]
    pub(super) fn look_up(
        &mut self,
        catalogue: Catalogue<'_>,
        count: usize,
        mut list: impl FnMut(usize, &mut Vec<u64>),
        mut found: impl FnMut(usize, &[usize]) -> Result<()>,
    ) -> Result<()> {
        let Catalogue { kernel, size, .. } = catalogue;
        let mut next = 0;
        while next < count {
            let first = next;
            self.boards.clear();
            self.ends.clear();
            while next < count && self.boards.len() < BATCH {
                list(next, &mut self.boards);
                self.ends.push(self.boards.len());
                next += 1;
            }
            kernel.orient(size, &mut self.boards);
            self.keys.resize(self.boards.len(), 0);
            kernel.label_masks(size, &self.boards, &mut self.keys, None);
            (catalogue.index).locate(catalogue.records, &self.keys, &mut self.offsets)?;
            let mut start = 0;
            for (board, &end) in (first..).zip(&self.ends) {
                found(board, &self.offsets[start..end])?;
                start = end;
            }
        }
        Ok(())
    }
}
