//! The number of fillings of the last row, whose boards are not needed. It is at most 16!.

use rustc_hash::FxHashMap;

use super::frame::Cycle;
use super::step::{COLUMNS_FOR_A_POLL, Room, Step};
use crate::error::{Poll, Result};

/// With fewer columns left than this, counting again is quicker than remembering.
const COLUMNS_TO_REMEMBER: u32 = 4;

/// These take some milliseconds at most with all the uses of a cycle.
const USES_FOR_A_POLL: usize = 512;

/// Sets of symbols, each with the number of ways to use just those.
type Uses = Vec<(u16, u64)>;

/// One thread's tables.
pub(super) struct LastRow<'a> {
    step: &'a Step,
    /// By the columns and the symbols that the row lacks.
    known: FxHashMap<(u16, u16), u64>,
    tally: UseTally,
}

/// Adds up the ways by the set of symbols.
#[derive(Default)]
struct UseTally {
    ways: Vec<u64>,
    /// The first `found` are the sets that have any. There is always room for one more.
    sets: Vec<u16>,
    found: usize,
}

impl UseTally {
    /// Empties it, and makes room for the subsets of `symbols`.
    fn reset(&mut self, symbols: u16) {
        self.take();
        let sets = self.ways.len().max(usize::from(symbols) + 1);
        self.ways.resize(sets, 0);
        self.sets.resize(sets + 1, 0);
    }

    /// Adds each use of `left` with each of `right` that it does not meet.
    #[inline(always)]
    fn add_products(&mut self, left: &[(u16, u64)], right: &[(u16, u64)]) {
        let (totals, sets) = (&mut self.ways[..], &mut self.sets[..]);
        let mut found = self.found;
        for &(set, ways) in left {
            // Half of the pairs meet, so a branch would be mispredicted.
            for &(other, other_ways) in right {
                let are_apart = set & other == 0;
                let total = &mut totals[usize::from(set | other)];
                sets[found] = set | other;
                found += usize::from(are_apart & (*total == 0));
                *total += ways * u64::from(are_apart) * other_ways;
            }
        }
        self.found = found;
    }

    #[inline(always)]
    fn add(&mut self, set: u16, ways: u64) {
        self.add_products(&[(set, ways)], &[(0, 1)]);
    }

    fn take(&mut self) -> Uses {
        let found = std::mem::take(&mut self.found);
        let with_ways = |&set: &u16| (set, std::mem::take(&mut self.ways[usize::from(set)]));
        self.sets[..found].iter().map(with_ways).collect()
    }
}

impl<'a> LastRow<'a> {
    pub(super) fn new(step: &'a Step) -> Self {
        Self {
            step,
            known: FxHashMap::default(),
            tally: UseTally::default(),
        }
    }

    pub(super) fn count(&mut self, room: &Room, poll: Poll<'_>) -> Result<u64> {
        if room.columns == 0 {
            return Ok(1);
        }
        if self.step.keeps_axes {
            return self.count_by_cycles(room, poll);
        }
        self.known.clear();
        self.count_by_columns(&room.untouched(), poll)
    }

    /// While the columns that are left are as they were, only the sets that the row lacks matter.
    fn count_by_columns(&mut self, room: &Room, poll: Poll<'_>) -> Result<u64> {
        let columns_left = room.columns.count_ones();
        let key = (room.columns, room.symbols);
        let is_kept = columns_left >= COLUMNS_TO_REMEMBER && room.touched & room.columns == 0;
        if is_kept && let Some(&count) = self.known.get(&key) {
            return Ok(count);
        }
        if columns_left >= COLUMNS_FOR_A_POLL {
            poll()?;
        }
        let mut count = 0;
        for next in self.step.choices(room) {
            count += match next.columns {
                0 => 1,
                _ => self.count_by_columns(&next, poll)?,
            };
        }
        if is_kept {
            self.known.insert(key, count);
        }
        Ok(count)
    }

    /// Under an isotopism, the cycles of columns share nothing but the symbols of the row. If the row uses
    /// them all, two halves of the cycles meet in the middle.
    fn count_by_cycles(&mut self, room: &Room, poll: Poll<'_>) -> Result<u64> {
        self.tally.reset(room.symbols);
        let cycles = &self.step.cycles_left[0];
        let columns = room.columns.count_ones();
        if columns < room.symbols.count_ones() {
            let uses = self.uses_of(cycles, room, poll)?;
            return Ok(uses.iter().map(|&(_, ways)| ways).sum());
        }
        let is_early = |cycle: &Cycle| 2 * (room.columns >> cycle.start).count_ones() > columns;
        let (early, late) = cycles.split_at(cycles.partition_point(is_early));
        let early_uses = self.uses_of(early, room, poll)?;
        for (set, ways) in self.uses_of(late, room, poll)? {
            self.tally.add(room.symbols ^ set, ways);
        }
        let whole_rows = |&(set, ways): &(u16, u64)| ways * self.tally.ways[usize::from(set)];
        Ok(early_uses.iter().map(whole_rows).sum())
    }

    /// The fillings of the row in some cycles of columns.
    fn uses_of(&mut self, cycles: &[Cycle], room: &Room, poll: Poll<'_>) -> Result<Uses> {
        let mut uses = vec![(0, 1)];
        for cycle in cycles {
            let mut own = *room;
            own.columns &= cycle.set();
            self.tally_fillings(&own, room.symbols, poll)?;
            let own_uses = self.tally.take();
            for some in uses.chunks(USES_FOR_A_POLL) {
                if some.len() == USES_FOR_A_POLL {
                    poll()?;
                }
                self.tally.add_products(some, &own_uses);
            }
            uses = self.tally.take();
        }
        Ok(uses)
    }

    /// Tallies what each filling of `room` uses of `symbols`.
    fn tally_fillings(&mut self, room: &Room, symbols: u16, poll: Poll<'_>) -> Result<()> {
        /// A long cycle of columns may have many more symbols to choose from.
        const COLUMNS_IN_A_LONG_CYCLE: u32 = 5;

        match room.columns.count_ones() {
            0 => self.tally.add(symbols ^ room.symbols, 1),
            left => {
                if left >= COLUMNS_IN_A_LONG_CYCLE {
                    poll()?;
                }
                for next in self.step.choices(room) {
                    self.tally_fillings(&next, symbols, poll)?;
                }
            }
        }
        Ok(())
    }
}
