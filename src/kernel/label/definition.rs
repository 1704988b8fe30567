//! The canonical form, defined by plain scalar code. The vector labeller must match it bit for bit.
//!
//! Rows are coloured by degree, and the colours are refined by hashing those of neighbours. If
//! rows still tie, each choice of one to go first is tried. Once the rows are in order, sorting
//! the columns fixes the board, and the least board so reached is canonical. A hash collision
//! only adds a tie, so it costs time and never changes which boards are equivalent.
//!
//! Tied rows that are *twins* need no search, since exchanging them is an automorphism. Twins have
//! the same degree and agree outside the *private* columns, which are those with a single cell
//! or, if there are none, those that a single non-empty row misses.
//!
//! Sade numbers are stored, so every constant and step here is frozen under [`LABELLER_VERSION`].

use std::array::from_fn;
use std::cmp::Reverse;

use super::{Label, Labelling};
use crate::kernel::board::transpose;
use crate::kernel::{Board, FACTORIAL};

/// Identifies the canonical form in stored files.
pub(crate) const LABELLER_VERSION: u32 = 1;

/// Rounds of refinement at each node of the search.
pub(super) const ROUNDS: usize = 2;

/// The hash of each colour that a row can start a node with.
pub(super) const SEED: [u8; 16] = [
    0xd3, 0x2e, 0x79, 0xb5, 0x44, 0x1b, 0xe8, 0x8f, 0x62, 0xc7, 0x0d, 0x9a, 0x51, 0xfc, 0x36, 0xa0,
];
/// What [`mix`] adds for each low nibble.
pub(super) const MIX_HIGH: [u8; 16] = [
    0x70, 0xc0, 0x10, 0xa0, 0xf0, 0x40, 0x90, 0x00, 0x30, 0xe0, 0x60, 0xd0, 0x20, 0xb0, 0x80, 0x50,
];
/// What [`mix`] then flips for each high nibble.
pub(super) const MIX_LOW: [u8; 16] = [11, 4, 14, 1, 7, 13, 0, 9, 2, 15, 5, 8, 12, 3, 10, 6];

/// A permutation of the bytes, far enough from linear that sums tell multisets apart.
fn mix(byte: u8) -> u8 {
    let byte = byte.wrapping_add(MIX_HIGH[usize::from(byte & 15)]);
    byte ^ MIX_LOW[usize::from(byte >> 4)]
}

/// The sum of the hashes of the lines that `line` meets, modulo 256.
fn neighbour_sum(line: u8, hashes: [u8; 8]) -> u8 {
    let neighbours = (0..8).filter(|k| line >> k & 1 == 1);
    neighbours.fold(0, |sum, k| sum.wrapping_add(hashes[k]))
}

/// A sort key for each row: its colour, which is at most 8, and then twelve bits of hash.
fn refine(mask: u64, colours: [u8; 8]) -> [(i8, i8); 8] {
    let rows = mask.to_le_bytes();
    let columns = transpose(mask).to_le_bytes();
    let mut hashes = colours.map(|colour| SEED[usize::from(colour)]);
    let mut earlier = hashes;
    for _ in 0..ROUNDS {
        let column_hashes = columns.map(|column| mix(neighbour_sum(column, hashes)));
        earlier = hashes;
        hashes = from_fn(|i| mix(hashes[i].wrapping_add(neighbour_sum(rows[i], column_hashes))));
    }
    from_fn(|i| {
        let high = (colours[i] << 4 | earlier[i] & 15) ^ 0x80;
        (high as i8, hashes[i] as i8)
    })
}

fn private_columns(mask: u64) -> u8 {
    let used_rows = mask.to_le_bytes().iter().filter(|&&row| row != 0).count() as u32;
    let degrees = transpose(mask).to_le_bytes().map(u8::count_ones);
    let columns_where = |holds: &dyn Fn(u32) -> bool| -> u8 {
        (0..8).map(|j| u8::from(holds(degrees[j])) << j).sum()
    };
    match columns_where(&|degree| degree == 1) {
        0 => columns_where(&|degree| degree + 1 == used_rows),
        single => single,
    }
}

/// The number of ways to permute equal values among themselves. They are adjacent.
fn symmetries<T: PartialEq>(values: &[T]) -> u64 {
    let runs = values.chunk_by(|a, b| a == b);
    runs.map(|run| FACTORIAL[run.len()]).product()
}

/// The best labelling below the node with these colours, and the number of ways to reach it.
fn search(board: Board, colours: [u8; 8]) -> Labelling {
    let rows = board.mask.to_le_bytes();
    let keys = refine(board.mask, colours);
    let mut order: [usize; 8] = from_fn(|i| i);
    order.sort_by_key(|&i| keys[i]);

    let shared = !private_columns(board.mask);
    let twins = |a: usize, b: usize| keys[a] == keys[b] && (rows[a] ^ rows[b]) & shared == 0;
    let mut cells = order.chunk_by(|&a, &b| keys[a] == keys[b]);
    let Some(tied) = cells.find(|cell| cell.iter().any(|&i| !twins(cell[0], i))) else {
        return leaf(
            board,
            order,
            symmetries(&order.map(|i| keys[i])[..board.rows()]),
        );
    };

    let mut best: Option<Labelling> = None;
    for (position, &first) in tied.iter().enumerate() {
        if tied[..position].iter().any(|&tried| twins(tried, first)) {
            continue;
        }
        // A row's colour is the number of rows that must now come before it.
        let place = |i: usize| (keys[i], !twins(first, i));
        let colours = from_fn(|i| (0..8).filter(|&k| place(k) < place(i)).count() as u8);
        let found = search(board, colours);
        match &mut best {
            Some(best) if best.label.sade_number < found.label.sade_number => {}
            Some(best) if best.label.sade_number == found.label.sade_number => {
                best.label.automorphisms += found.label.automorphisms;
            }
            _ => best = Some(found),
        }
    }
    best.expect("a tie has rows")
}

/// Puts the rows in `row_order`, and the columns in descending order as binary numbers.
fn leaf(board: Board, row_order: [usize; 8], row_symmetries: u64) -> Labelling {
    let rows = board.mask.to_le_bytes();
    let columns = transpose(u64::from_le_bytes(row_order.map(|i| rows[i]))).to_le_bytes();
    let mut column_order: [usize; 8] = from_fn(|j| j);
    column_order.sort_by_key(|&j| Reverse(columns[j]));
    let columns = column_order.map(|j| columns[j]);
    Labelling {
        label: Label {
            sade_number: transpose(u64::from_le_bytes(columns)),
            automorphisms: row_symmetries * symmetries(&columns[..board.columns()]),
        },
        row_order: row_order[..board.rows()].to_vec(),
        column_order: column_order[..board.columns()].to_vec(),
    }
}

impl Board {
    /// The canonical form with the permutations that reach it.
    ///
    /// This is scalar code. [`Kernel::label`](crate::Kernel::label) is faster, without the
    /// permutations.
    pub fn labelling(self) -> Labelling {
        let rows = self.mask.to_le_bytes();
        search(self, rows.map(|row| row.count_zeros() as u8))
    }
}
