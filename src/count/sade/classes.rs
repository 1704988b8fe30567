//! Lists the classes of boards in a table, by adding a shortest row to the classes with one fewer.

use crate::error::Result;
use crate::job::Run;
use crate::kernel::{BoardSize, Orientation, orientation, transpose};
use crate::table::{Records, TableSpec, sorted_distinct};

/// The Sade numbers of the table, in order.
pub(super) fn list(run: &Run, spec: TableSpec) -> Result<Records> {
    let mut classes = Records::from_words(run, 1, &[0])?;
    for rows in 1..=spec.size.rows {
        let name = format!("level {}, listing {rows}-row boards", spec.level);
        let stage = run.stage(name, classes.len());
        let extend = |parent: &[u64], out: &mut Vec<u64>| add_row(spec, rows - 1, parent[0], out);
        let size = BoardSize { rows, ..spec.size };
        let label = |boards: &mut [u64]| run.kernel().canonicalise(size, boards);
        classes = sorted_distinct(run, &stage, &classes, extend, label)?;
    }
    Ok(classes)
}

/// Appends the boards that fill row `row` of the canonical board `parent`.
fn add_row(spec: TableSpec, row: usize, parent: u64, out: &mut Vec<u64>) {
    // A canonical board has its rows in descending order of degree, and equal columns together.
    let shortest = (parent.to_le_bytes()[..row].last()).map_or(spec.level, |row| row.count_ones());
    let most_cells = shortest.min(spec.max_weight - parent.count_ones());
    let columns = transpose(parent).to_le_bytes();
    let (mut open, mut repeated) = (0u64, 0u64);
    for j in 0..spec.size.columns {
        open |= u64::from(columns[j].count_ones() < spec.level) << j;
        repeated |= u64::from(j > 0 && columns[j] == columns[j - 1]) << j;
    }
    let is_last = row + 1 == spec.size.rows;
    let mut cells = open;
    loop {
        // Equal columns fill from the left.
        if cells.count_ones() <= most_cells && cells & repeated & !(cells << 1) == 0 {
            let board = parent | cells << (8 * row);
            if !is_last || orientation(spec.size, board) != Orientation::Sideways {
                out.push(board);
            }
        }
        if cells == 0 {
            return;
        }
        cells = (cells - 1) & open;
    }
}
