//! The ways to take one colour off a properly coloured board.
//!
//! In a proper colouring of the cells with k colours, the colour of any chosen cell fills a
//! matching through that cell, and meets every line of k cells.

use super::{MAX_BOARD_SIDE, board::transpose, cells_of, column_cells, row_cells};

/// Lists matchings a row at a time, without a branch that depends on any one of them.
#[derive(Default)]
pub(crate) struct Matchings {
    current: Vec<u64>,
    next: Vec<u64>,
}

impl Matchings {
    /// The board without M, for each matching M through one chosen cell that meets every line of
    /// `colours` cells. The board must have a cell, and no longer line.
    ///
    /// There are at most 130922, the number of matchings of the full 7×7 board.
    pub(crate) fn remainders(&mut self, board: u64, colours: u32) -> &[u64] {
        let row_degrees = board.to_le_bytes().map(u8::count_ones);
        let column_degrees = transpose(board).to_le_bytes().map(u8::count_ones);
        // The cell in the longest lines leaves the fewest others to choose from.
        let chosen = cells_of(board)
            .max_by_key(|cell| row_degrees[cell / 8] + column_degrees[cell % 8])
            .expect("the board has a cell");
        let chosen_row = chosen / 8;
        let chosen_column = chosen % 8;
        let mut open = board & !row_cells(chosen_row) & !column_cells(chosen_column);

        // A partial matching is a mask whose chosen row, otherwise idle, lists the columns met.
        let met = |column: usize| 1u64 << (8 * chosen_row + column);
        let mut unchecked = (0..MAX_BOARD_SIDE)
            .filter(|&j| j != chosen_column && column_degrees[j] == colours)
            .fold(0, |columns, j| columns | met(j));
        let mut count = 1;
        grow(&mut self.current, count);
        self.current[0] = 0;

        // Rows that must be met come first, since they multiply the list the least.
        let rows = |full| (0..MAX_BOARD_SIDE).filter(move |&i| (row_degrees[i] == colours) == full);
        for row in rows(true).chain(rows(false)).filter(|&i| i != chosen_row) {
            let cells = open & row_cells(row);
            open ^= cells;
            let reachable = columns_of(open) << (8 * chosen_row);
            let due = unchecked & !reachable;
            unchecked ^= due;

            grow(&mut self.next, count * (cells.count_ones() as usize + 1));
            let partial = &self.current[..count];
            count = 0;
            if row_degrees[row] < colours {
                count += extend(partial, 0, due, &mut self.next);
            }
            for cell in cells_of(cells) {
                let added = 1 << cell | met(cell % 8);
                count += extend(partial, added, due, &mut self.next[count..]);
            }
            std::mem::swap(&mut self.current, &mut self.next);
        }

        let remainders = &mut self.current[..count];
        for matching in remainders.iter_mut() {
            *matching = board ^ 1 << chosen ^ (*matching & !row_cells(chosen_row));
        }
        remainders
    }
}

/// The columns that hold a cell, as the low byte.
fn columns_of(mask: u64) -> u64 {
    let mask = mask | mask >> 32;
    let mask = mask | mask >> 16;
    (mask | mask >> 8) & 0xff
}

/// Makes a buffer at least this long.
pub(super) fn grow<T: Clone + Default>(buffer: &mut Vec<T>, length: usize) {
    if buffer.len() < length {
        buffer.resize(length, T::default());
    }
}

/// Adds the bits `added` to each partial matching that lacks them all and then has the bits `due`.
fn extend(partial: &[u64], added: u64, due: u64, out: &mut [u64]) -> usize {
    let tested = added | due;
    let expected = due & !added;
    let mut count = 0;
    for &matching in partial {
        out[count] = matching | added;
        count += usize::from(matching & tested == expected);
    }
    count
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::Board;
    use crate::kernel::wide::WideBoard;

    fn greatest_degree(mask: u64) -> u32 {
        WideBoard::from(Board::new(8, 8, mask).unwrap()).greatest_degree()
    }

    /// Proper colourings of the cells, by trying every colour on each.
    fn colourings(board: u64, classes: &mut [u64]) -> u64 {
        let Some(cell) = cells_of(board).next() else {
            return 1;
        };
        let lines = row_cells(cell / 8) | column_cells(cell % 8);
        let mut total = 0;
        for colour in 0..classes.len() {
            if classes[colour] & lines == 0 {
                classes[colour] ^= 1 << cell;
                total += colourings(board ^ 1 << cell, classes);
                classes[colour] ^= 1 << cell;
            }
        }
        total
    }

    #[test]
    fn remainders_account_for_every_colouring() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut matchings = Matchings::default();
        for _ in 0..500 {
            let mask = (0..random.usize(1..12)).fold(0, |mask, _| mask | 1 << random.u32(..64));
            let degree = greatest_degree(mask);
            let colours = degree + random.u32(..2);
            let mut classes = vec![0; colours as usize];
            let mut total = 0;
            for &rest in matchings.remainders(mask, colours) {
                assert!(greatest_degree(rest) < colours);
                total += u64::from(colours) * colourings(rest, &mut classes[1..]);
            }
            assert_eq!(total, colourings(mask, &mut classes), "{mask:#x}");
        }
    }
}
