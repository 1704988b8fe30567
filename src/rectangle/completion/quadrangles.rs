//! Guesses the entries of a square that is isotopic to the table of a group, or nearly so.
//!
//! In such a square, two quadrangles of cells that agree in three corners agree in the fourth. So each
//! quadrangle with an empty corner, and each filled one like it, casts a vote for that corner. In other
//! squares the votes scatter, and nothing is guessed.

use fastrand::Rng;

use super::cover::Cover;
use super::thirds::Thirds;
use crate::rectangle::Entry;

/// The votes that a cell asks for, and the quadrangles that it tries in all.
const VOTES: usize = 8;
const TRIALS: usize = 2000;

/// If fewer than half of this many first cells have a majority, the square is not like a group's.
const TEST_CELLS: usize = 12;

/// The symbol that a random quadrangle gives to a cell, if its seven other cells are filled.
fn vote(thirds: &Thirds, [row, column, _]: Entry, random: &mut Rng) -> Option<u8> {
    let symbol = |row, column| thirds.across(2, [row, column, 0]);
    let column_with = |symbol, row| thirds.across(1, [row, 0, symbol]);
    let row_with = |column, symbol| thirds.across(0, [0, column, symbol]);

    let [far_row, far_column, twin_far_row] = [0; 3].map(|_| random.usize(..thirds.side) as u8);
    let twin_far_column = column_with(symbol(far_row, far_column)?, twin_far_row)?;
    let twin_row = row_with(twin_far_column, symbol(row, far_column)?)?;
    let twin_column = column_with(symbol(far_row, column)?, twin_far_row)?;
    symbol(twin_row, twin_column)
}

/// The choices that have a majority of the votes for their cells, the clearest first. `side` is the
/// longest side.
pub(super) fn likely_choices(cover: &Cover, side: usize) -> Vec<u32> {
    let thirds = Thirds::new(side, &cover.settled);
    let mut random = Rng::with_seed(0);
    let mut by_votes = [const { Vec::new() }; VOTES + 1];
    let mut found = 0;
    for (number, cell) in cover.cells().enumerate() {
        if number == TEST_CELLS && 2 * found < TEST_CELLS {
            return Vec::new();
        }
        let entry = |choice: u32| cover.choices[choice as usize];
        let trials = (0..TRIALS).filter_map(|_| vote(&thirds, entry(cell.choices[0]), &mut random));
        let votes: Vec<u8> = trials.take(VOTES).collect();
        for &choice in &cell.choices {
            let is_for = |&&symbol: &&u8| symbol == entry(choice)[2];
            let own = votes.iter().filter(is_for).count();
            if own > 1 && 2 * own > votes.len() {
                by_votes[VOTES - own].push(choice);
                found += 1;
            }
        }
    }
    by_votes.concat()
}
