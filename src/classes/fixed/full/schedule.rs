//! An order in which to fill the cycles of rows, and the boards that it leads to.

use std::hash::Hash;

use rug::Integer;
use rustc_hash::FxHashMap;

use super::frame::{COLUMNS, Cycle, Frame, ROWS, SYMBOLS};
use super::last_row::LastRow;
use super::relabel::{QUICK, THOROUGH};
use super::step::{Room, Step};
use crate::error::{Error, Result};
use crate::job::Run;
use crate::kernel::wide::{MAX_WIDE_SIDE, WideMask};
use crate::sorting;

/// Boards, each with the number of ways to reach one that is equivalent to it.
pub(super) type Level = Vec<(WideMask, u128)>;

/// Rows that are begun, each with the number of ways to reach one like it.
pub(super) type Openings = Vec<(Room, u128)>;

/// What a board takes in a table, at the table's emptiest.
pub(super) const BOARD_BYTES: f64 = 112.0;

/// Rows are begun further until there are this many, for threads and shards to share. It is frozen.
const LEAST_OPENINGS: usize = 2048;

/// A row with fewer columns left is not worth sharing out, or merging with others.
const COLUMNS_TO_SHARE: u32 = 8;
const COLUMNS_TO_MERGE: u32 = 5;

pub(super) struct Schedule {
    pub(super) frame: Frame,
    pub(super) steps: Vec<Step>,
}

/// `total + ways · more`. Orders up to 12 stay far below the limit.
fn add_product(total: u128, ways: u128, more: u128) -> Result<u128> {
    let sum = ways
        .checked_mul(more)
        .and_then(|term| total.checked_add(term));
    sum.ok_or_else(|| Error::limit("a map fixes over 2^128 rectangles: ask for smaller sides"))
}

impl Schedule {
    /// First `lead` of the longest cycles, then all the shorter ones, and then the rest. Long cycles
    /// have the most fillings, so they suit the two ends, where the boards are few.
    pub(super) fn new(frame: Frame, lead: usize) -> Self {
        // The last cycle of each length goes first, so that those left are consecutive.
        let alike = frame.cycles[ROWS].chunk_by(|a, b| a.length == b.length);
        let mut order: Vec<Cycle> = alike.flat_map(|run| run.iter().rev()).copied().collect();
        let longest = order.partition_point(|cycle| cycle.length == order[0].length);
        order[lead.min(longest)..].rotate_left(longest.saturating_sub(lead));

        let mut steps = Vec::new();
        for cycle in order {
            steps.push(Step::new(&frame, cycle, &steps));
        }
        // Under an isotopism, counting the last row is quicker whole than from many openings.
        if let Some(last) = steps.last_mut().filter(|last| last.keeps_axes) {
            last.most_openings = LEAST_OPENINGS;
        }
        let is_square = frame.sides[ROWS] == frame.sides[SYMBOLS];
        if is_square && frame.turn.keeps_rows() {
            for first in 0..steps.len() {
                steps[first].reserved = reserved(&steps[first..]);
            }
        }
        Self { frame, steps }
    }

    pub(super) fn empty_board(&self) -> WideMask {
        let symbols = u16::MAX >> (MAX_WIDE_SIDE - self.frame.sides[SYMBOLS]);
        std::array::from_fn(|column| match column < self.frame.sides[COLUMNS] {
            true => symbols,
            false => 0,
        })
    }

    /// The openings of the step numbered `cut`, in an order that never changes.
    pub(super) fn openings_at(&self, run: &Run, cut: usize) -> Result<Openings> {
        let mut level = vec![(self.empty_board(), 1)];
        for step in &self.steps[..cut] {
            level = next_level(run, step, &openings(run, step, &level)?)?;
        }
        openings(run, &self.steps[cut], &level)
    }
}

/// In a square every pair is taken. These can be taken only by cycles as long as the first of `steps`.
fn reserved(steps: &[Step]) -> (WideMask, u32) {
    let mut pairs = steps[0].allowed;
    let mut rows = 0;
    for step in steps {
        if step.cycle.length == steps[0].cycle.length {
            rows += step.cycle.length as u32;
        } else {
            pairs = std::array::from_fn(|column| pairs[column] & !step.allowed[column]);
        }
    }
    (pairs, rows)
}

/// Begins the row on each board, a column at a time. A board with a large group has few classes of
/// openings, so merging them saves most of its fillings.
fn openings(run: &Run, step: &Step, level: &Level) -> Result<Openings> {
    let mut openings = Vec::with_capacity(level.len());
    for (board, ways) in level {
        let (room, rows) = step.open(board);
        openings.push((room, add_product(0, *ways, rows.into())?));
    }
    let mut merging_pays = step.merges_rooms;
    loop {
        let (limit, least_columns) = match merging_pays {
            true => (step.most_openings, COLUMNS_TO_MERGE),
            false => (LEAST_OPENINGS, COLUMNS_TO_SHARE),
        };
        let is_large = |room: &Room| room.columns.count_ones() >= least_columns;
        if openings.len() >= limit || !openings.iter().any(|(room, _)| is_large(room)) {
            return Ok(openings);
        }
        let mut longer = Openings::new();
        for (room, ways) in openings {
            match is_large(&room) {
                true => longer.extend(step.choices(&room).map(|next| (next, ways))),
                false => longer.push((room, ways)),
            }
        }
        let listed = longer.len();
        openings = longer;
        if step.merges_rooms {
            let relabel = |rooms: &mut [Room]| step.relabel_rooms(run.kernel(), rooms);
            openings = merged(run, openings.into_iter(), relabel)?;
        }
        merging_pays = 8 * openings.len() < 7 * listed;
    }
}

/// Adds up the ways of the items that `relabel` makes equal, and puts them in order.
fn merged<T: Copy + Ord + Hash>(
    run: &Run,
    mut items: impl Iterator<Item = (T, u128)>,
    relabel: impl Fn(&mut [T]),
) -> Result<Vec<(T, u128)>> {
    let mut reached = FxHashMap::<T, u128>::default();
    loop {
        run.check_patience()?;
        let (mut images, ways): (Vec<_>, Vec<_>) = items.by_ref().take(LEAST_OPENINGS).unzip();
        if images.is_empty() {
            break;
        }
        relabel(&mut images);
        for (image, ways) in images.into_iter().zip(ways) {
            let total = reached.entry(image).or_default();
            *total = add_product(*total, ways, 1)?;
        }
    }
    let mut merged = Vec::from_iter(reached);
    sorting::by(&mut merged, |a, b| a.0.cmp(&b.0));
    Ok(merged)
}

fn next_level(run: &Run, step: &Step, openings: &Openings) -> Result<Level> {
    let kernel = run.kernel();
    let shares = run.fold(openings.len(), &|positions| {
        let mut reached = FxHashMap::<WideMask, u128>::default();
        for (room, ways) in positions.map(|position| &openings[position]) {
            step.fill(room, &|| run.check_patience(), &mut |boards| {
                step.relabeller.relabel(kernel, boards, QUICK);
                for board in boards {
                    let total = reached.entry(*board).or_default();
                    *total = add_product(*total, *ways, 1)?;
                }
                Ok(())
            })?;
            let bytes = (reached.len() * run.resources.threads) as f64 * BOARD_BYTES;
            (run.resources).require_memory(bytes, "the boards of a cycle structure")?;
        }
        Ok(reached)
    })?;

    // The boards are now few, so each can have the care that merges most of its other names.
    let boards = shares.into_iter().flatten();
    merged(run, boards, |some| {
        step.relabeller.relabel(kernel, some, THOROUGH)
    })
}

/// Counts the ways to finish rectangles, and remembers them by board.
pub(super) struct Finisher<'a> {
    steps: &'a [Step],
    /// For the boards after each step.
    known: Vec<FxHashMap<WideMask, u128>>,
    last_row: LastRow<'a>,
    /// How many more boards it has room for.
    room_left: u64,
}

impl<'a> Finisher<'a> {
    pub(super) fn new(steps: &'a [Step], run: &Run) -> Self {
        let bytes = run.spare_bytes() / run.resources.threads as u64;
        Self {
            steps,
            known: vec![FxHashMap::default(); steps.len()],
            last_row: LastRow::new(&steps[steps.len() - 1]),
            room_left: bytes / BOARD_BYTES as u64,
        }
    }

    /// The rectangles that come from one opening of the first step.
    pub(super) fn finish(&mut self, run: &Run, (room, ways): &(Room, u128)) -> Result<Integer> {
        Ok(Integer::from(self.count(run, 0, room)?) * ways)
    }

    fn count(&mut self, run: &Run, depth: usize, room: &Room) -> Result<u128> {
        let steps = self.steps;
        let step = &steps[depth];
        let poll = || run.check_patience();
        let Some(next_step) = steps.get(depth + 1) else {
            return self.last_row.count(room, &poll).map(u128::from);
        };
        let mut total = 0;
        step.fill(room, &poll, &mut |boards| {
            step.relabeller.relabel(run.kernel(), boards, QUICK);
            for board in boards {
                let ways = match self.known[depth].get(board) {
                    Some(&ways) => ways,
                    None => {
                        let (room, rows) = next_step.open(board);
                        let ways = add_product(0, self.count(run, depth + 1, &room)?, rows.into())?;
                        if self.room_left > 0 {
                            self.room_left -= 1;
                            self.known[depth].insert(*board, ways);
                        }
                        ways
                    }
                };
                total = add_product(total, ways, 1)?;
            }
            Ok(())
        })?;
        Ok(total)
    }
}
