//! Full and nearly full squares of order n, from the levels of regular boards.
//!
//! Choose j rows, and let T_j(e) count the squares with e empty cells, all in those rows. The other
//! rows are full, so their board is regular, and it leaves a j-regular board C for the chosen rows:
//!
//! ```text
//! T_j(e) = Σ_C m(complement of C) · Σ_D N_j(C ∖ D)
//! ```
//!
//! where D runs over the sets of e cells of C. Any j gives the full squares, and j = ⌊n/2⌋ needs
//! the fewest levels. With at most d empty cells, at most d rows have any, and sieving on those rows
//! gives
//!
//! ```text
//! #PLR(n,n,n; n² − e) = Σ_{j ≤ d} C(n,j) Σ_{i ≤ j} (−1)^(j−i) C(j,i) T_i(e)
//! ```
//!
//! So only the levels up to d need boards that are not regular, and those are the small levels.

use rug::Integer;

use super::lookup::IndexedLevel;
use super::{FullLevel, levels};
use crate::error::Result;
use crate::job::Run;
use crate::kernel::wide::{MAX_WIDE_SIDE, WideMask};
use crate::numbers::{binomial, zeros};
use crate::table::FullSpec;

/// Boards gathered before they are looked up.
const BATCH: usize = 1024;

/// Whether the rectangles of a level are squares with few enough empty cells to gain by this.
pub(super) fn applies(spec: FullSpec) -> bool {
    spec.level as usize == spec.size.columns && spec.empty_cells < spec.level
}

/// The tables behind the squares of a level.
pub(super) struct Needs {
    /// The last level of regular boards.
    pub(super) regular: FullSpec,
    /// The last level of the other boards. It is 0 if the squares are full.
    pub(super) holed: FullSpec,
}

impl Needs {
    pub(super) fn new(spec: FullSpec) -> Self {
        let level = match spec.empty_cells {
            0 => spec.level.div_ceil(2),
            _ => spec.level - 1,
        };
        Self {
            regular: FullSpec {
                size: spec.size,
                level,
                empty_cells: 0,
            },
            holed: spec.at_level(spec.empty_cells),
        }
    }
}

/// The squares by their number of empty cells.
pub(super) fn count(run: &Run, spec: FullSpec) -> Result<Vec<Integer>> {
    let needs = Needs::new(spec);
    let n = spec.level;
    let d = spec.empty_cells;
    let chosen = if d == 0 { n / 2..=n / 2 } else { 1..=d };
    let is_needed = |level| chosen.contains(&level) || chosen.contains(&(n - level));
    let regular = levels(run, needs.regular, is_needed)?;
    if d == 0 {
        return join(run, &regular[&(n / 2)], &regular[&n.div_ceil(2)], None);
    }

    let holed = levels(run, needs.holed, |level| level > 0)?;
    let mut confined = vec![zeros(1)];
    for j in chosen {
        let holed = Some(&holed[&j]);
        confined.push(join(run, &regular[&j], &regular[&(n - j)], holed)?);
    }
    // With no rows chosen, the squares are full.
    confined[0][0] = confined[1][0].clone();
    let mut counts = zeros(d as usize + 1);
    for j in 0..=d as usize {
        for (i, terms) in confined[..=j].iter().enumerate() {
            let sign = if (j - i) % 2 == 0 { 1 } else { -1 };
            let factor: Integer = binomial(n as usize, j) * binomial(j, i) * sign;
            for (count, term) in counts.iter_mut().zip(terms) {
                *count += &factor * term;
            }
        }
    }
    Ok(counts)
}

/// T_j(e) for each e that `holed` reaches, from the regular levels j and n − j.
fn join(
    run: &Run,
    chosen: &FullLevel,
    others: &FullLevel,
    holed: Option<&FullLevel>,
) -> Result<Vec<Integer>> {
    let most_empty = holed.map_or(0, |level| level.spec.empty_cells as usize);
    let holed = holed.map(|level| IndexedLevel::new(run, level));
    let holed = holed.transpose()?;
    chosen.sum_over_classes(run, "joining", most_empty + 1, |classes, totals| {
        let size = chosen.spec.size;
        let complements: Vec<_> = classes.iter().map(|c| size.complement(&c.board)).collect();
        let rests = others.values(run.kernel(), &complements)?;
        for (class, rest) in classes.iter().zip(rests) {
            let factor = rest * class.boards;
            totals[0] += &factor * &class.rectangles;
            let Some(holed) = &holed else {
                continue;
            };
            for (empty, total) in totals.iter_mut().enumerate().skip(1) {
                *total += &factor * sum_of_subboards(run, holed, &class.board, empty)?;
            }
        }
        Ok(())
    })
}

/// Σ N_j(C ∖ D) over the sets D of `empty` cells of the board C.
fn sum_of_subboards(
    run: &Run,
    holed: &IndexedLevel<'_>,
    board: &WideMask,
    empty: usize,
) -> Result<Integer> {
    let mut sums = holed.sums(1);
    let mut batch = Vec::new();
    let cells: Vec<_> = (0..MAX_WIDE_SIDE * MAX_WIDE_SIDE)
        .map(|cell| (cell / MAX_WIDE_SIDE, 1 << (cell % MAX_WIDE_SIDE)))
        .filter(|&(row, bit)| board[row] & bit != 0)
        .collect();
    remove_cells(*board, &cells, empty, &mut |subboard| {
        batch.push(subboard);
        if batch.len() == BATCH {
            sums.add_boards(0, &batch)?;
            batch.clear();
        }
        run.check_cancelled()
    })?;
    sums.add_boards(0, &batch)?;
    Ok(sums.finish()?.remove(0))
}

/// Gives `board` without each `count` of `cells`, each of which is a row and a bit.
fn remove_cells(
    board: WideMask,
    cells: &[(usize, u16)],
    count: usize,
    found: &mut impl FnMut(WideMask) -> Result<()>,
) -> Result<()> {
    if count == 0 {
        return found(board);
    }
    for (position, &(row, bit)) in cells.iter().enumerate() {
        let mut smaller = board;
        smaller[row] ^= bit;
        remove_cells(smaller, &cells[position + 1..], count - 1, found)?;
    }
    Ok(())
}
