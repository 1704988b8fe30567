//! Boards of up to 8×8 cells, and the vector code that works on batches of them; in `wide`, the
//! same up to 16×16; and the general labeller, for anything larger.

pub(crate) mod arch;
mod board;
pub(crate) mod graph;
pub(crate) mod greatest;
mod label;
pub(crate) mod matchings;
pub(crate) mod modular;
mod power;
mod rook;
pub(crate) mod search;
mod sliced;
pub(crate) mod wide;

pub use arch::{Backend, Kernel};
pub use board::Board;
pub(crate) use board::{BoardSize, MAX_BOARD_SIDE, cells_of, column_cells, row_cells, transpose};
pub(crate) use label::{LABELLER_VERSION, Orientation, orientation};
pub use label::{Label, Labelling};
pub(crate) use power::{PowerSums, Powers};
pub(crate) use rook::{Minors, RookVector};

/// `FACTORIAL[k]` is k!, for every possible number of lines on a board.
pub(crate) const FACTORIAL: [u64; MAX_BOARD_SIDE + 1] = [1, 1, 2, 6, 24, 120, 720, 5040, 40320];
