//! Lists classes of boards, by adding a shortest row to the classes with one row fewer.

use crate::error::Result;
use crate::job::Run;
use crate::kernel::{BoardSize, Orientation, orientation, transpose};
use crate::table::{Records, TableSpec, sorted_distinct};

/// The Sade numbers, in order, of the boards that `spec` allows. If `oriented`, sideways boards are
/// left out. `purpose` names the stages.
pub(super) fn list(run: &Run, spec: TableSpec, oriented: bool, purpose: &str) -> Result<Records> {
    let mut classes = Records::from_words(run, 1, &[0])?;
    for rows in 1..=spec.size.rows {
        let stage = run.stage(
            format!("{purpose}, listing {rows}-row boards"),
            classes.len(),
        );
        let size = BoardSize { rows, ..spec.size };
        let extend = |parent: &[u64], out: &mut Vec<u64>| {
            add_row(spec, rows - 1, parent[0], |board| {
                if !oriented
                    || size != spec.size
                    || orientation(size, board) != Orientation::Sideways
                {
                    out.push(board);
                }
            });
        };
        let label = |boards: &mut [u64]| run.kernel().canonicalise(size, boards);
        classes = sorted_distinct(run, &stage, &classes, extend, label)?;
    }
    Ok(classes)
}

/// Gives the boards that fill row `row` of the canonical board `parent` with a shortest row.
pub(super) fn add_row(spec: TableSpec, row: usize, parent: u64, mut found: impl FnMut(u64)) {
    // A canonical board has its rows in descending order of degree, and equal columns together.
    let shortest = (parent.to_le_bytes()[..row].last()).map_or(spec.level, |row| row.count_ones());
    let most_cells = shortest.min(spec.max_weight - parent.count_ones());
    let columns = transpose(parent).to_le_bytes();
    let (mut open, mut repeated) = (0u64, 0u64);
    for j in 0..spec.size.columns {
        open |= u64::from(columns[j].count_ones() < spec.level) << j;
        repeated |= u64::from(j > 0 && columns[j] == columns[j - 1]) << j;
    }

    let mut cells = open;
    loop {
        // Equal columns fill from the left.
        if cells.count_ones() <= most_cells && cells & repeated & !(cells << 1) == 0 {
            found(parent | cells << (8 * row));
        }
        if cells == 0 {
            return;
        }
        cells = (cells - 1) & open;
    }
}
