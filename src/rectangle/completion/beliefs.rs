//! Belief propagation: which entries a completion is most likely to have.
//!
//! It only orders a search, and so cannot change whether a completion is found. On squares with
//! about two fifths of their cells empty, a search without it takes hours.

use super::grid::Grid;
use crate::rectangle::Entry;

/// With more possible entries than this, a guess is seldom wrong and a round is slow.
const MAX_CANDIDATES: usize = 12_000;

const ROUNDS: usize = 12;

/// The possible symbols of the cell that is most nearly decided, likeliest first.
pub(super) fn likeliest_cell<const W: usize>(
    grid: &Grid<W>,
    random: &mut fastrand::Rng,
) -> Option<Vec<Entry>> {
    let candidates = grid
        .pairs(2)
        .flat_map(|cell| cell.lines.members().map(move |symbol| cell.entry(symbol)));
    let candidates: Vec<_> = candidates.take(MAX_CANDIDATES + 1).collect();
    if candidates.len() > MAX_CANDIDATES {
        return None;
    }
    let side = usize::from(grid.sides[2]);
    let pair = |entry: &Entry, axis: usize| {
        usize::from(entry[(axis + 1) % 3]) * side + usize::from(entry[(axis + 2) % 3])
    };
    // The odds that each of its three pairs gives to an entry. The noise varies the restarts.
    let mut odds: Vec<_> = candidates
        .iter()
        .map(|_| [(); 3].map(|()| 0.5 + random.f64()))
        .collect();
    let mut totals = vec![0.0; side * side];
    for axis in (0..3).cycle().take(3 * ROUNDS) {
        let from_others = |odds: &[f64; 3]| odds[(axis + 1) % 3] * odds[(axis + 2) % 3];
        totals.fill(if grid.is_required(axis) { 0.0 } else { 1.0 });
        for (entry, odds) in candidates.iter().zip(&odds) {
            totals[pair(entry, axis)] += from_others(odds);
        }
        for (entry, odds) in candidates.iter().zip(&mut odds) {
            odds[axis] = 1.0 / (totals[pair(entry, axis)] - from_others(odds)).clamp(1e-6, 1e6);
        }
    }
    let mut rated: Vec<_> = odds
        .iter()
        .map(|odds| odds.iter().product::<f64>())
        .zip(candidates)
        .collect();
    let (_, best) = *rated.iter().max_by(|a, b| a.0.total_cmp(&b.0))?;
    rated.retain(|(_, entry)| entry[..2] == best[..2]);
    rated.sort_by(|a, b| b.0.total_cmp(&a.0));
    Some(rated.into_iter().map(|(_, entry)| entry).collect())
}
