//! Lists the classes of a table of full rectangles, by canonical augmentation of a row at a time.
//!
//! The parent of a class is its canonical board without the first of its leading rows. So a
//! candidate whose new row does not lead is dropped after a hash, and few reach the labeller.
//! Subtrees are independent, and those below one depth are the units of work of a level. Shards
//! count those units, so their order and contents are frozen.

use std::ops::RangeInclusive;

use crate::error::Result;
use crate::kernel::wide::{WideMask, WideSize, sade_words, transpose_wide, wide_weight};
use crate::kernel::{Kernel, Orientation};
use crate::table::FullSpec;

/// Candidates gathered before they are sifted, so that the lanes are full.
const BATCH: usize = 2048;

#[derive(Clone, Copy)]
pub(super) struct Lister {
    pub(super) kernel: Kernel,
    pub(super) spec: FullSpec,
}

/// The classes of boards with `rows` rows that may grow into those of the table.
pub(super) struct Frontier {
    pub(super) rows: usize,
    /// Canonical, in order of Sade number.
    pub(super) boards: Vec<WideMask>,
}

impl Lister {
    /// The first depth of the tree with at least `wanted` classes, or else the last but one.
    pub(super) fn frontier(
        self,
        wanted: usize,
        check_cancelled: impl Fn() -> Result<()>,
    ) -> Result<Frontier> {
        let mut rows = 0;
        let mut boards = vec![WideMask::default()];
        while boards.len() < wanted && rows + 1 < self.spec.size.rows {
            let mut children = Vec::new();
            self.grow(rows, &boards, &mut |some| {
                children.extend_from_slice(some);
                check_cancelled()
            })?;
            boards = children;
            rows += 1;
        }
        boards.sort_unstable_by_key(sade_words);
        Ok(Frontier { rows, boards })
    }

    /// Hands `visit`, in batches, the table's boards that descend from `parents` of `rows` rows.
    pub(super) fn walk(
        self,
        rows: usize,
        parents: &[WideMask],
        visit: &mut dyn FnMut(&[WideMask]) -> Result<()>,
    ) -> Result<()> {
        if rows < self.spec.size.rows {
            return self.grow(rows, parents, &mut |children| {
                self.walk(rows + 1, children, visit)
            });
        }
        let mut held = Vec::new();
        let orientations = self.spec.orientations(self.kernel, parents);
        for (&board, orientation) in parents.iter().zip(orientations) {
            if orientation != Orientation::Sideways {
                held.push(board);
            }
        }
        visit(&held)
    }

    /// Hands `found`, in batches, the canonical children of `parents` of `rows` rows.
    fn grow(
        self,
        rows: usize,
        parents: &[WideMask],
        found: &mut dyn FnMut(&[WideMask]) -> Result<()>,
    ) -> Result<()> {
        let mut candidates = Vec::new();
        let mut origins = Vec::new();
        for (origin, parent) in parents.iter().enumerate() {
            self.for_each_next_row(rows, parent, |row| {
                candidates.push(*parent);
                candidates[origins.len()][rows] = row;
                origins.push(origin);
            });
            if candidates.len() >= BATCH || origin + 1 == parents.len() {
                found(&self.sift(rows, parents, &candidates, &origins))?;
                candidates.clear();
                origins.clear();
            }
        }
        Ok(())
    }

    /// The distinct classes among the candidates whose canonical parent is the one they grew from.
    fn sift(
        self,
        new_row: usize,
        parents: &[WideMask],
        candidates: &[WideMask],
        origins: &[usize],
    ) -> Vec<WideMask> {
        let kernel = self.kernel;
        let with_rows = |rows| WideSize {
            rows,
            ..self.spec.size
        };
        let size = with_rows(new_row + 1);
        let mut leaders = Vec::new();
        kernel.leading_rows(size, candidates, &mut leaders);
        let mut hopeful = Vec::new();
        let mut children = Vec::new();
        for (i, &leading) in leaders.iter().enumerate() {
            if leading >> new_row == 1 {
                hopeful.push(candidates[i]);
                children.push(Child {
                    origin: origins[i],
                    number: [0; 4],
                    has_rivals: leading.count_ones() > 1,
                });
            }
        }
        for (child, form) in children.iter_mut().zip(kernel.wide_forms(size, &hopeful)) {
            child.number = sade_words(&form);
        }
        for siblings in children.chunk_by_mut(|a, b| a.origin == b.origin) {
            siblings.sort_unstable_by_key(|child| child.number);
        }
        children.dedup();

        // Where several rows lead, the canonical form chooses among them.
        let (contested, sure): (Vec<_>, Vec<_>) = children.iter().partition(|c| c.has_rivals);
        let mut reduced: Vec<_> = contested.iter().map(|child| child.board()).collect();
        kernel.leading_rows(size, &reduced, &mut leaders);
        for (board, leading) in reduced.iter_mut().zip(leaders) {
            board[leading.trailing_zeros() as usize] = board[new_row];
            board[new_row] = 0;
        }
        let true_parents = kernel.wide_forms(with_rows(new_row), &reduced);
        let mut accepted: Vec<_> = sure.into_iter().map(Child::board).collect();
        for (child, true_parent) in contested.into_iter().zip(true_parents) {
            if true_parent == parents[child.origin] {
                accepted.push(child.board());
            }
        }
        accepted
    }

    /// Gives each next row after which the rows still to come can reach the table's least weight,
    /// as far as the room in the rows and in the columns shows.
    fn for_each_next_row(self, rows: usize, parent: &WideMask, mut found: impl FnMut(u16)) {
        let FullSpec { size, level, .. } = self.spec;
        let later_rows = (size.rows - rows - 1) as u32;
        // An urgent column loses a cell for good if the next row misses it.
        let mut urgent = 0u16;
        let mut optional = 0u16;
        let mut reachable = 0;
        for (j, column) in transpose_wide(parent)[..size.columns].iter().enumerate() {
            let degree = column.count_ones();
            reachable += level.min(degree + 1 + later_rows);
            if degree + later_rows < level {
                urgent |= 1 << j;
            } else if degree < level {
                optional |= 1 << j;
            }
        }
        let min_weight = self.spec.min_weight();
        let Some(misses) = reachable.checked_sub(min_weight) else {
            return;
        };
        let fewest = min_weight.saturating_sub(wide_weight(parent) + later_rows * level);
        let urgent_cells = urgent.count_ones().saturating_sub(misses)..=level;
        for_each_subset(urgent, 0, urgent_cells, &mut |part| {
            let cells = part.count_ones();
            let more = fewest.saturating_sub(cells)..=level - cells;
            for_each_subset(optional, part, more, &mut found);
        });
    }
}

#[derive(PartialEq)]
struct Child {
    /// The position of the parent that it grew from.
    origin: usize,
    number: [u64; 4],
    /// Whether other rows lead beside the new one.
    has_rivals: bool,
}

impl Child {
    fn board(&self) -> WideMask {
        let [d, c, b, a] = self.number;
        bytemuck::cast([a, b, c, d])
    }
}

/// Gives `chosen` joined to each subset of `pool` whose size is in `sizes`.
fn for_each_subset(
    mut pool: u16,
    chosen: u16,
    sizes: RangeInclusive<u32>,
    found: &mut impl FnMut(u16),
) {
    let (fewest, most) = sizes.into_inner();
    if fewest == 0 {
        found(chosen);
    }
    if most == 0 {
        return;
    }
    let fewer = fewest.saturating_sub(1);
    for _ in fewer..pool.count_ones() {
        let first = pool & pool.wrapping_neg();
        pool ^= first;
        if most == 1 {
            found(chosen | first);
        } else {
            for_each_subset(pool, chosen | first, fewer..=most - 1, found);
        }
    }
}
