//! The exact number of boards of a level, without listing them.
//!
//! Look-ups by fingerprint are right only if no class is missing. So the sizes of a level's classes
//! must add up to this number before the level is used or saved.

use std::collections::HashMap;

use rug::Integer;

use super::FullSpec;
use crate::kernel::wide::MAX_WIDE_SIDE;

/// The number of columns of each degree.
type Degrees = [u32; MAX_WIDE_SIDE + 1];

/// Adds a row at a time. What can follow depends only on how many columns have each degree.
pub(crate) fn count_boards(spec: FullSpec) -> Integer {
    let mut empty = Degrees::default();
    empty[0] = spec.size.columns as u32;
    let mut boards = HashMap::from([(empty, Integer::from(1))]);
    for later_rows in (0..spec.size.rows as u32).rev() {
        let mut longer: HashMap<Degrees, Integer> = HashMap::new();
        for (degrees, count) in boards {
            add_row(degrees, spec.level, spec.level, 1, &mut |degrees, ways| {
                if can_finish(spec, &degrees, later_rows) {
                    *longer.entry(degrees).or_default() += &count * ways;
                }
            });
        }
        boards = longer;
    }
    boards.into_values().sum()
}

/// Puts up to `cells` cells in the columns of degree below `limit`, the fullest first so that none
/// gets two. Gives each outcome with the number of rows that lead to it, at most 2¹⁶.
fn add_row(
    mut degrees: Degrees,
    limit: u32,
    cells: u32,
    mut ways: u32,
    found: &mut impl FnMut(Degrees, u32),
) {
    if limit == 0 || cells == 0 {
        return found(degrees, ways);
    }
    let degree = limit as usize - 1;
    add_row(degrees, limit - 1, cells, ways, found);
    for taken in 1..=cells.min(degrees[degree]) {
        ways = ways * degrees[degree] / taken;
        degrees[degree] -= 1;
        degrees[degree + 1] += 1;
        add_row(degrees, limit - 1, cells - taken, ways, found);
    }
}

/// Whether both the later rows and the columns have room to reach the least weight.
fn can_finish(spec: FullSpec, degrees: &Degrees, later_rows: u32) -> bool {
    let mut by_rows = later_rows * spec.level;
    let mut by_columns = 0;
    for (degree, &columns) in (0..=spec.level).zip(degrees) {
        by_rows += columns * degree;
        by_columns += columns * spec.level.min(degree + later_rows);
    }
    by_rows.min(by_columns) >= spec.min_weight()
}
