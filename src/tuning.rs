//! The measured times in the formulas for costs, by method. Each is in CPU seconds, unless it is a rate.
//!
//! They choose routes and cut sums into units, so a change can alter what a shard holds.

/// Constructive enumeration of classes, an entry at a time.
pub(crate) mod constructive {
    /// The time for a class with sides up to 8. It grows with the square of the longest side.
    pub(crate) const SECONDS_A_CLASS: f64 = 3e-6;
    /// The time for a class of two rows, over the product of its rounded sides. Such a rectangle
    /// falls into many like parts, and its large group makes it slow to label.
    pub(crate) const TWO_ROW_SECONDS: f64 = 0.2e-6;
}

/// Constructive enumeration of full rectangles, a row at a time.
pub(crate) mod full_classes {
    /// The time for each isotopism class.
    pub(crate) const SECONDS_A_CLASS: f64 = 5e-6;
    /// The time for a class of squares. Each row before the last adds dead ends, so they have the most.
    pub(crate) const SECONDS_A_SQUARE: f64 = 25e-6;
    /// The seconds for each isomorphism class, or for each class of one or two rows.
    pub(crate) const SECONDS_A_LEAF: f64 = 0.3e-6;
}

/// The classes of one or two rows.
pub(crate) mod few_rows {
    /// The time for each of the K³ steps of the recurrence, and for each word of its numbers.
    pub(crate) const STEP_SECONDS: f64 = 1e-8;
    pub(crate) const WORD_SECONDS: f64 = 2e-9;
}

/// The rectangles that a paratopism fixes.
pub(crate) mod fixed {
    /// The time for a state of fixed points, which is relabelled, and for any other.
    pub(crate) const FIXED_STATE_SECONDS: f64 = 1.2e-5;
    pub(crate) const STATE_SECONDS: f64 = 3e-6;
    /// In the sieve, the time to find a placement, and to test one against a board.
    pub(crate) const PLACEMENT_SECONDS: f64 = 2e-8;
    pub(crate) const TEST_SECONDS: f64 = 1e-11;
    /// The time to reach and label a board of up to 8 lines a side.
    pub(crate) const BOARD_SECONDS: f64 = 1.5e-6;
    /// The time for one product at one point.
    pub(crate) const PRODUCT_SECONDS: f64 = 2e-10;
}

/// The full rectangles that a paratopism fixes.
pub(crate) mod full_fixed {
    /// The time to begin a row on a board, and to put one orbit of entries in it.
    pub(crate) const BOARD_SECONDS: f64 = 7e-7;
    pub(crate) const NODE_SECONDS: f64 = 5e-9;
    /// The time to relabel and find the board that a filling leaves.
    pub(crate) const FILLING_SECONDS: f64 = 9e-8;
    /// What that takes besides among many more than this number of boards.
    pub(crate) const CACHE_MISS_SECONDS: f64 = 1.5e-7;
    pub(crate) const CACHED_BOARDS: f64 = 1e6;
    /// The time to list, relabel and sort an opening, and those that lead to it.
    pub(crate) const OPENING_SECONDS: f64 = 3e-6;
}

/// The classes with unbounded sides.
pub(crate) mod unbounded {
    /// The sum over the blocks of up to m cells takes 4^m steps of this time.
    pub(crate) const STEP_SECONDS: f64 = 3e-8;
}

/// Backtracking.
pub(crate) mod backtrack {
    /// The time to visit one rectangle.
    pub(crate) const RECTANGLE_SECONDS: f64 = 1e-8;
}

/// The rook sum.
pub(crate) mod rook_sum {
    /// The seconds to reach a board and find its rook polynomial, in the broad walk.
    pub(crate) const BROAD_SECONDS: f64 = 23e-9;
    /// The seconds for a sparse board, which has few last rows to share the work on its first ones.
    pub(crate) const SPARSE_SECONDS: f64 = 600e-9;
    /// The seconds to reach a board and find its rook polynomial, in the thin walk.
    pub(crate) const THIN_SECONDS: f64 = 60e-9;
    /// The seconds for one product of limbs.
    pub(crate) const PRODUCT_SECONDS: f64 = 0.052e-9;
}

/// The signed sums for full rectangles, with a matrix in each lane.
pub(crate) mod signed_lanes {
    /// The time for the squares of each order from 5 to 12.
    pub(crate) const SECONDS_BY_ORDER: [f64; 8] = [2e-4, 2e-4, 4e-4, 5e-3, 0.08, 8.0, 8e3, 7e7];
    /// For other rectangles, the time to list a matrix, and for each of its minors.
    pub(crate) const MATRIX_SECONDS: f64 = 2e-7;
    pub(crate) const MINOR_SECONDS: f64 = 1e-9;
    /// The time for a term in shorts, and for one with too many factors for that.
    pub(crate) const SHORT_TERM_SECONDS: f64 = 4e-10;
    pub(crate) const WIDE_TERM_SECONDS: f64 = 2.4e-9;
    /// The time and the bytes of the walks of a thread, for each row of signs.
    pub(crate) const SET_UP_SECONDS: f64 = 2e-6;
    pub(crate) const BYTES_FOR_A_ROW: f64 = 200.0;
    pub(crate) const BYTES_FOR_A_THREAD: f64 = 2e6;
}

/// Sade's method on all boards.
pub(crate) mod sade {
    /// The time to list, label and find one neighbour.
    pub(crate) const LOOK_UP_SECONDS: f64 = 40e-9;
    /// The time to add or multiply one digit.
    pub(crate) const DIGIT_SECONDS: f64 = 2e-9;
}

/// Sade's method near the full weight.
pub(crate) mod full_sade {
    /// The seconds to list, hash and find one neighbour, in an index that fits the cache.
    pub(crate) const SECONDS_A_LOOK_UP: f64 = 12e-9;
    /// The seconds to list, sort and check one class.
    pub(crate) const SECONDS_A_CLASS: f64 = 6e-6;
    /// The seconds for a regular class, whose listing has the most dead ends.
    pub(crate) const SECONDS_A_REGULAR_CLASS: f64 = 25e-6;
    /// The seconds to read and check a stored class, and to set up a level.
    pub(crate) const SECONDS_A_STORED_CLASS: f64 = 0.5e-6;
    pub(crate) const SECONDS_A_LEVEL: f64 = 2e-3;
}

/// Transversals and mates.
pub(crate) mod properties {
    /// The time for a node of the walk to transversals, and for each entry that is left at it.
    pub(crate) const SECONDS_A_FORK: f64 = 1e-7;
    pub(crate) const SECONDS_A_WALKED_ENTRY: f64 = 5e-9;
    /// The time for one way to take half of the rows, when meeting in the middle.
    pub(crate) const SECONDS_A_WAY: f64 = 1e-9;
    /// The time for a node of the search that splits a square into transversals.
    pub(crate) const SECONDS_A_COVER_NODE: f64 = 1e-7;
}

/// Packing orbits, which checks counts of classes.
pub(crate) mod verify {
    /// A probe is one symmetry tried on one state. This rate includes the work on the tables.
    pub(crate) const PROBES_A_SECOND: f64 = 3e7;
}

/// Searches with conditions, maps or a test.
pub(crate) mod search {
    /// The time for one cell of a full rectangle that grows as a normal form.
    pub(crate) const SECONDS_A_CELL: f64 = 1e-7;
    /// In the search by rows, the time for a node, and for a nearly full class.
    pub(crate) const SECONDS_A_ROW_NODE: f64 = 1e-6;
    pub(crate) const SECONDS_A_ROW_CLASS: f64 = 1e-4;
    /// The time for a node of the search for completions, for each cell of the shape.
    pub(crate) const SECONDS_A_COMPLETED_CELL: f64 = 2e-8;
    /// The time to list a class of boards.
    pub(crate) const SECONDS_A_BOARD: f64 = 2e-7;
}
