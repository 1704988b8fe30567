//! How large a step is: its fillings from a sample, and its boards from a formula.

use std::f64::consts::TAU;

use super::frame::{COLUMNS, Cycle, Frame, SYMBOLS, Turn};
use super::step::{Room, Step};
use crate::kernel::wide::WideMask;
use crate::numbers::lcm;

/// The rows that are followed at once.
const SAMPLE: usize = 48;

/// What follows from one board, on average.
pub(super) struct Branching {
    pub(super) nodes: f64,
    pub(super) fillings: f64,
    /// Some boards that are left.
    pub(super) samples: Vec<WideMask>,
}

/// Follows a sample of rows a column at a time, as in Knuth's estimate of the size of a tree.
pub(super) fn branching(step: &Step, boards: &[WideMask], random: &mut fastrand::Rng) -> Branching {
    let mut rooms: Vec<Room> = boards.iter().map(|board| step.open(board).0).collect();
    let mut weight = 1.0 / rooms.len() as f64;
    let mut found = Branching {
        nodes: 0.0,
        fillings: 0.0,
        samples: Vec::new(),
    };
    while !rooms.is_empty() {
        let all = rooms.len();
        random.shuffle(&mut rooms);
        rooms.truncate(SAMPLE);
        weight *= all as f64 / rooms.len() as f64;
        found.nodes += weight * rooms.len() as f64;
        for room in std::mem::take(&mut rooms) {
            if room.columns == 0 {
                found.fillings += weight;
                found.samples.push(step.board_after(&room));
            } else {
                rooms.extend(step.choices(&room));
            }
        }
    }
    // The deepest rows are the most typical.
    found.samples.reverse();
    found.samples.truncate(SAMPLE);
    found
}

pub(super) fn classes_of_mass(mass: f64) -> f64 {
    /// Classes with symmetries add this many times the square root of the leading term.
    const SYMMETRIC: f64 = 30.0;
    1.0 + mass + SYMMETRIC * mass.sqrt()
}

/// About how many boards have the same sums of lines as this one, over the number of maps.
///
/// The orbits between cycles of two given lengths are taken to be free independently. Each cycle then
/// has its right sum with the probability that the normal law gives.
pub(super) fn mass_like(frame: &Frame, step: &Step, board: &WideMask) -> f64 {
    // The cycles of each length on each side, with the variance of the free orbits that they meet.
    let mut kinds = step.cycles_left.each_ref().map(|cycles| {
        let alike = cycles.chunk_by(|a, b| a.length == b.length);
        Vec::from_iter(alike.map(|alike| (alike, 0.0)))
    });
    let mut log_boards = 0.0;
    let [columns, symbols] = &mut kinds;
    for (these, variance_of_columns) in columns {
        for (those, variance_of_symbols) in symbols.iter_mut() {
            let (orbits, density) = free_orbits(frame, step, board, these, those);
            let entropy = |share: f64| -share * share.max(f64::MIN_POSITIVE).ln();
            log_boards += orbits * (entropy(density) + entropy(1.0 - density));
            *variance_of_columns += orbits * density * (1.0 - density);
            *variance_of_symbols += orbits * density * (1.0 - density);
        }
    }
    if frame.ties_symbols_to_columns() {
        for (kind, (_, variance)) in std::mem::take(&mut kinds[1]).into_iter().enumerate() {
            kinds[0][kind].1 += variance;
        }
    }

    let log_chance = |variance: f64| -0.5 * (1.0 + TAU * variance).ln();
    // The sums of the symbols vary if there are more symbols than columns, or columns leave with their rows.
    let has_spare_symbols = frame.sides[SYMBOLS] > frame.sides[COLUMNS];
    if has_spare_symbols || frame.turn == Turn::RowsWithColumns {
        kinds[1].iter_mut().for_each(|kind| kind.1 = 0.0);
    }
    // One sum follows from the others.
    log_boards -= log_chance(kinds[1].iter().map(|kind| kind.1).sum());
    let mut maps = 1.0;
    let mut order = 1;
    for (alike, variance) in kinds.iter().flatten() {
        for number in 1..=alike.len() {
            log_boards += log_chance(variance / alike.len() as f64);
            maps *= (number * alike[0].length) as f64;
        }
        order = lcm(order, alike[0].length);
    }
    // The powers of the paratopism move no board.
    log_boards.exp() * order as f64 / maps
}

/// The orbits of pairs between some columns and some symbols that could have been taken, and the share
/// of them that is free.
fn free_orbits(
    frame: &Frame,
    step: &Step,
    board: &WideMask,
    columns: &[Cycle],
    symbols: &[Cycle],
) -> (f64, f64) {
    let mut orbits = 0.0;
    let mut free = 0.0;
    for column in columns.iter().flat_map(|cycle| cycle.lines()) {
        let symbols = symbols.iter().flat_map(|cycle| cycle.lines());
        for symbol in symbols.filter(|symbol| step.reach[column] >> symbol & 1 == 1) {
            let orbit = frame.orbit([(COLUMNS, column), (SYMBOLS, symbol)]);
            let share = 1.0 / orbit.filter(|pair| pair[0].0 == COLUMNS).count() as f64;
            orbits += share;
            free += share * f64::from(board[column] >> symbol & 1);
        }
    }
    (orbits, free / orbits.max(f64::MIN_POSITIVE))
}
