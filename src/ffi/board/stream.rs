//! Streams of wide boards, and the rook numbers of many boards.

use std::mem::MaybeUninit;
use std::sync::Mutex;

use super::require_apart;
use super::wide::{plr_wide_mask, plr_wide_order};
use crate::classes::BoardGenerator;
use crate::error::Result;
use crate::ffi::job::{plr_job, settings};
use crate::ffi::pointers::{array, create, extent, fill, required, room};
use crate::ffi::status::{Failure, Outcome, PLR_ERROR_SHORT_BUFFER, fence, plr_status};
use crate::job::locked;
use crate::kernel::FACTORIAL;
use crate::kernel::wide::{WideBoard, WideLabel};

/// An iterator over wide boards, each with the order of its group.
pub struct plr_boards(Mutex<Box<dyn BoardSource>>);

/// An iterator that is called once for a batch, and not for each board.
trait BoardSource: Send {
    /// Fills `masks`, and `orders` as far as that goes. Returns the number of boards.
    fn write(
        &mut self,
        masks: &mut [MaybeUninit<plr_wide_mask>],
        orders: &mut [MaybeUninit<plr_wide_order>],
    ) -> Result<usize>;
}

impl<I: Iterator<Item = Result<WideLabel>> + Send> BoardSource for I {
    fn write(
        &mut self,
        masks: &mut [MaybeUninit<plr_wide_mask>],
        orders: &mut [MaybeUninit<plr_wide_order>],
    ) -> Result<usize> {
        for (written, mask) in masks.iter_mut().enumerate() {
            let label = match self.next() {
                Some(Ok(label)) => label,
                Some(Err(error)) if written == 0 => return Err(error),
                // The next call meets the error again.
                Some(Err(_)) | None => return Ok(written),
            };
            mask.write(label.board.into());
            if let Some(order) = orders.get_mut(written) {
                order.write(label.automorphisms.into());
            }
        }
        Ok(masks.len())
    }
}

/// Starts on the canonical board of each class with `first` to `last` cells, and with sides up to 16.
/// `row_sums` and `column_sums` are NULL, or give the sum of each line, in any order. `job` is as for
/// plr_generator_new(). Release the iterator with plr_boards_free().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn plr_boards_new(
    rows: usize,
    columns: usize,
    first: u64,
    last: u64,
    row_sums: *const u8,
    column_sums: *const u8,
    job: Option<&plr_job>,
    boards: Option<&mut MaybeUninit<*mut plr_boards>>,
) -> plr_status {
    let start = || {
        WideBoard::new(rows, columns, [0; 16])?;
        let mut request = BoardGenerator::new(rows, columns).weights(first..=last);
        if !row_sums.is_null() {
            // SAFETY: the caller passes a sum for each row.
            request = request.row_sums(unsafe { array("row_sums", row_sums, rows) }?);
        }
        if !column_sums.is_null() {
            // SAFETY: the caller passes a sum for each column.
            request = request.column_sums(unsafe { array("column_sums", column_sums, columns) }?);
        }
        Ok(plr_boards(Mutex::new(Box::new(
            request.run(&settings(job)?)?,
        ))))
    };
    fence(|| create("boards", boards, start))
}

/// Starts on each way to choose `cells` cells of a board with no two on a line. Release the iterator
/// with plr_boards_free().
#[unsafe(no_mangle)]
pub extern "C" fn plr_wide_board_matchings(
    rows: usize,
    columns: usize,
    mask: plr_wide_mask,
    cells: usize,
    boards: Option<&mut MaybeUninit<*mut plr_boards>>,
) -> plr_status {
    let with_order = move |board| {
        let parts = [cells, rows - cells, columns - cells];
        Ok(WideLabel {
            board,
            automorphisms: parts
                .iter()
                .map(|&lines| u128::from(FACTORIAL[lines]))
                .product(),
        })
    };
    let start = || {
        let matchings = WideBoard::new(rows, columns, mask.rows)?.matchings(cells);
        Ok(plr_boards(Mutex::new(Box::new(matchings.map(with_order)))))
    };
    fence(|| create("boards", boards, start))
}

/// Releases an iterator that no call is using. NULL is ignored.
#[unsafe(no_mangle)]
pub extern "C" fn plr_boards_free(boards: Option<Box<plr_boards>>) {
    drop(boards);
}

/// Writes up to `capacity` more boards to `masks`, and their |Aut| to `automorphisms` unless that is
/// NULL. `count` gets their number, which is 0 only at the end. A failure loses none. The job's
/// callbacks must not use this iterator.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn plr_boards_next(
    boards: *mut plr_boards,
    masks: *mut plr_wide_mask,
    automorphisms: *mut plr_wide_order,
    capacity: usize,
    count: Option<&mut MaybeUninit<usize>>,
) -> plr_status {
    fence(|| {
        // SAFETY: the caller passes NULL or a live handle.
        let boards = required("boards", unsafe { boards.as_ref() })?;
        let count = required("count", count)?;
        if capacity == 0 {
            let message = "`masks` has room for 0 boards: it needs 1";
            return Err(Failure(PLR_ERROR_SHORT_BUFFER, message.to_owned()));
        }
        let wanted = if automorphisms.is_null() { 0 } else { capacity };
        require_apart([
            extent("masks", masks, capacity)?,
            extent("automorphisms", automorphisms, wanted)?,
            0..0,
        ])?;
        // SAFETY: the caller passes room for `capacity` items, and the arrays are apart.
        let masks = unsafe { room("masks", masks, capacity) }?;
        // SAFETY: as above.
        let orders = unsafe { room("automorphisms", automorphisms, wanted) }?;
        count.write(locked(&boards.0).write(masks, orders)?);
        Ok(())
    })
}

/// # Safety
/// `masks` has `count` items, and `out` has room for all that `numbers` gives for them.
unsafe fn give_numbers(
    [rows, columns]: [usize; 2],
    masks: *const plr_wide_mask,
    count: usize,
    numbers: fn(WideBoard) -> Vec<u64>,
    out: *mut u64,
) -> Outcome {
    let mut all = Vec::new();
    // SAFETY: the caller vouches for the masks.
    for mask in unsafe { array("masks", masks, count) }? {
        all.append(&mut numbers(WideBoard::new(rows, columns, mask.rows)?));
    }
    // SAFETY: the caller vouches for the room, and the masks are no longer read.
    unsafe { fill("numbers", out, all.len(), &all) }
}

/// Gives the rook polynomial of each of `count` wide boards. `numbers` gets min(rows, columns) + 1
/// coefficients for each, from the constant on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn plr_wide_board_rook_polynomials(
    rows: usize,
    columns: usize,
    masks: *const plr_wide_mask,
    count: usize,
    numbers: *mut u64,
) -> plr_status {
    // SAFETY: the caller passes such arrays.
    fence(|| unsafe {
        give_numbers(
            [rows, columns],
            masks,
            count,
            WideBoard::rook_polynomial,
            numbers,
        )
    })
}

/// As plr_wide_board_rook_polynomials(), for the last coefficient of each alone.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn plr_wide_board_permanents(
    rows: usize,
    columns: usize,
    masks: *const plr_wide_mask,
    count: usize,
    numbers: *mut u64,
) -> plr_status {
    let permanent = |board: WideBoard| vec![board.permanent()];
    // SAFETY: the caller passes such arrays.
    fence(|| unsafe { give_numbers([rows, columns], masks, count, permanent, numbers) })
}
