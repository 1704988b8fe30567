//! The search of [`Grid`](super::Grid) for sides up to 8, where a word holds every pair of lines
//! across an axis. It weighs all those pairs at once and allocates nothing, so a small call ends in a
//! microsecond or two. It takes the same branches in the same order, and so finds the same completion.

use fastrand::Rng;

use super::Verdict;
use crate::kernel::{MAX_BOARD_SIDE, cells_of, column_cells, transpose};
use crate::rectangle::{Entry, Rectangle};

/// The lowest bit of each byte.
const LOW_BITS: u64 = column_cells(0);

#[derive(Clone, Copy)]
pub(crate) struct SmallGrid {
    sides: [u8; 3],
    /// For each axis, the pairs of lines across it that share no entry. Byte x has line x of the next
    /// axis, and bit y has line y of the one after.
    free: [u64; 3],
    /// The same words, transposed.
    turned: [u64; 3],
    /// The lines without entries. Those of one axis are interchangeable.
    empty: [u8; 3],
}

/// A pair of lines, and the `lines` of the third `axis` to try with it. One empty line stands for all.
#[derive(Clone, Copy)]
struct Fork {
    pair: Entry,
    axis: usize,
    lines: u8,
}

impl Fork {
    #[inline(always)]
    fn entry(self, line: usize) -> Entry {
        let on_axis = |axis: usize| {
            if axis == self.axis {
                line as u8
            } else {
                self.pair[axis]
            }
        };
        [on_axis(0), on_axis(1), on_axis(2)]
    }
}

fn all_lines(side: u8) -> u8 {
    ((1u32 << side) - 1) as u8
}

#[inline(always)]
fn byte(word: u64, position: usize) -> u8 {
    (word >> (8 * position)) as u8
}

fn union_of_bytes(word: u64) -> u8 {
    word.to_le_bytes()
        .iter()
        .fold(0, |union, byte| union | byte)
}

impl SmallGrid {
    /// There is none if a side is above 8.
    pub(crate) fn new(rectangle: &Rectangle) -> Option<Self> {
        let sides = rectangle.sides;
        if sides.iter().any(|&side| usize::from(side) > MAX_BOARD_SIDE) {
            return None;
        }
        let all_pairs = |a: usize, b: usize| {
            let bytes = LOW_BITS >> (8 * (MAX_BOARD_SIDE - usize::from(sides[a])));
            bytes * u64::from(all_lines(sides[b]))
        };
        let as_word = |sets: &[u64]| sets.iter().rev().fold(0, |word, set| word << 8 | set);
        let [row_columns, row_symbols, column_symbols] = rectangle.masks().map(as_word);
        let free = [
            all_pairs(1, 2) ^ column_symbols,
            transpose(all_pairs(0, 2) ^ row_symbols),
            all_pairs(0, 1) ^ row_columns,
        ];
        let used = [transpose(row_columns), row_columns, row_symbols].map(union_of_bytes);
        Some(Self {
            sides,
            free,
            turned: free.map(transpose),
            empty: [0, 1, 2].map(|axis| all_lines(sides[axis]) ^ used[axis]),
        })
    }

    #[inline(always)]
    fn push(&mut self, entry: Entry) {
        for axis in 0..3 {
            let [x, y] = [entry[(axis + 1) % 3], entry[(axis + 2) % 3]];
            self.free[axis] ^= 1 << (8 * x + y);
            self.turned[axis] ^= 1 << (8 * y + x);
            self.empty[axis] &= !(1 << entry[axis]);
        }
    }

    /// The lines of an axis, with only the first of the empty ones.
    #[inline(always)]
    fn distinct_lines(&self, axis: usize) -> u8 {
        let empty = self.empty[axis];
        all_lines(self.sides[axis]) ^ (empty & empty.wrapping_sub(1))
    }

    /// The first pair across `AXIS` with at most one branch, or else with the fewest; and that number,
    /// where none counts as one. There is no such pair if the rectangle need not have them all.
    #[inline(always)]
    fn tightest_across<const AXIS: usize>(&self) -> Option<(u32, Fork)> {
        let [a, b] = [(AXIS + 1) % 3, (AXIS + 2) % 3];
        if self.sides[AXIS] != self.sides[2] || self.free[AXIS] == 0 {
            return None;
        }
        // Word k has binary digit k of the number of branches of each pair.
        let mut digits = [0u64; 4];
        for line in cells_of(self.distinct_lines(AXIS).into()) {
            let free_with_a = (self.turned[b] >> line & LOW_BITS) * 0xff;
            let free_with_b = u64::from(byte(self.turned[a], line)) * LOW_BITS;
            let mut carry = free_with_a & free_with_b;
            for digit in &mut digits {
                (*digit, carry) = (*digit ^ carry, *digit & carry);
            }
        }
        let mut fewest = 1;
        let mut pairs = self.free[AXIS] & !(digits[1] | digits[2] | digits[3]);
        if pairs == 0 {
            (fewest, pairs) = least(self.free[AXIS], digits);
        }
        let first = pairs.trailing_zeros() as usize;
        let [x, y] = [first / 8, first % 8];
        let mut pair = [0; 3];
        pair[a] = x as u8;
        pair[b] = y as u8;
        let lines = byte(self.turned[b], x) & byte(self.free[a], y) & self.distinct_lines(AXIS);
        let axis = AXIS;
        Some((fewest, Fork { pair, axis, lines }))
    }

    /// As [`Grid::tightest`](super::Grid::tightest).
    #[inline(always)]
    fn tightest(&self) -> Option<Fork> {
        let mut best = self.tightest_across::<2>()?;
        if best.0 > 1 {
            best = self
                .tightest_across::<1>()
                .filter(|next| next.0 < best.0)
                .unwrap_or(best);
        }
        if best.0 > 1 {
            best = self
                .tightest_across::<0>()
                .filter(|next| next.0 < best.0)
                .unwrap_or(best);
        }
        Some(best.1)
    }

    /// Pushes entries while there is just one way to go on, and tells `pushed` of each. It returns
    /// the fork that then comes, or nothing if the rectangle is full.
    #[inline(always)]
    fn push_forced_entries(&mut self, mut pushed: impl FnMut(&Self, Entry, usize)) -> Option<Fork> {
        loop {
            let fork = self.tightest()?;
            if fork.lines == 0 || fork.lines & (fork.lines - 1) != 0 {
                return Some(fork);
            }
            let entry = fork.entry(fork.lines.trailing_zeros() as usize);
            pushed(self, entry, fork.axis);
            self.push(entry);
        }
    }

    /// How many lines the one of `entry` on `axis` stands for.
    #[inline(always)]
    fn copies(&self, entry: Entry, axis: usize) -> u64 {
        let is_empty = self.empty[axis] >> entry[axis] & 1 == 1;
        if is_empty {
            self.empty[axis].count_ones().into()
        } else {
            1
        }
    }

    /// The verdict of the search's first attempt, which gives up after this many `dead_ends`.
    pub(super) fn settle(self, dead_ends: u64) -> Option<Verdict> {
        let mut descent = Descent {
            entries: Vec::with_capacity(self.free[2].count_ones() as usize),
            random: Rng::with_seed(0),
            dead_ends_left: dead_ends,
        };
        if descent.completes(self) {
            return Some(Verdict::Completed(descent.entries));
        }
        (descent.dead_ends_left > 0).then_some(Verdict::Impossible)
    }

    /// The number of completions, or any number from `limit` on if there are that many. There is no
    /// answer if it takes more than this many `forks`.
    pub(crate) fn count(self, limit: u128, forks: u32) -> Option<u128> {
        let mut census = CompletionCensus {
            total: 0,
            limit,
            forks_left: forks,
        };
        census.add(self, 1);
        (census.forks_left > 0 || census.total >= limit).then_some(census.total)
    }
}

/// The least of the numbers that `digits` hold for some `pairs`, and the pairs that have it.
fn least(mut pairs: u64, digits: [u64; 4]) -> (u32, u64) {
    let mut number = 0;
    for digit in digits.into_iter().rev() {
        let with_zero = pairs & !digit;
        number = 2 * number + u32::from(with_zero == 0);
        if with_zero != 0 {
            pairs = with_zero;
        }
    }
    (number, pairs)
}

/// A search for one completion.
struct Descent {
    entries: Vec<Entry>,
    random: Rng,
    dead_ends_left: u64,
}

impl Descent {
    fn completes(&mut self, mut grid: SmallGrid) -> bool {
        let Some(fork) = grid.push_forced_entries(|_, entry, _| self.entries.push(entry)) else {
            return true;
        };
        let mut lines = [0; MAX_BOARD_SIDE];
        let mut options = 0;
        for line in cells_of(fork.lines.into()) {
            lines[options] = line;
            options += 1;
        }
        self.random.shuffle(&mut lines[..options]);
        self.dead_ends_left -= u64::from(options == 0);
        let weight = self.entries.len();
        for &line in &lines[..options] {
            let mut next = grid;
            next.push(fork.entry(line));
            self.entries.truncate(weight);
            self.entries.push(fork.entry(line));
            if self.completes(next) {
                return true;
            }
            if self.dead_ends_left == 0 {
                break;
            }
        }
        false
    }
}

/// A count of completions. No shape here has 2⁶⁷ full rectangles, so the total cannot overflow.
struct CompletionCensus {
    total: u128,
    limit: u128,
    forks_left: u32,
}

impl CompletionCensus {
    /// `grid` stands for this many `copies`, which is at most the (8!)³ isotopisms.
    fn add(&mut self, mut grid: SmallGrid, mut copies: u64) {
        let multiply = |before: &SmallGrid, entry, axis| copies *= before.copies(entry, axis);
        let Some(fork) = grid.push_forced_entries(multiply) else {
            self.total += u128::from(copies);
            return;
        };
        for line in cells_of(fork.lines.into()) {
            if self.forks_left == 0 || self.total >= self.limit {
                return;
            }
            self.forks_left -= 1;
            let entry = fork.entry(line);
            let mut next = grid;
            next.push(entry);
            self.add(next, copies * grid.copies(entry, fork.axis));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::search;
    use super::*;
    use crate::job::Job;

    #[test]
    fn the_small_search_finds_the_completion_that_the_general_one_does() {
        let random = &mut Rng::with_seed(2);
        let mut verdicts = [0; 2];
        for _ in 0..4000 {
            let symbols = random.u8(1..=8);
            let mut side = || {
                if random.bool() {
                    symbols
                } else {
                    random.u8(1..=symbols)
                }
            };
            let sides = [side(), side(), symbols];
            let mut start = Rectangle::empty(sides);
            for _ in 0..random.u8(..=sides[0] * sides[1]) {
                let _ = start.insert(sides.map(|side| random.u8(..side)));
            }
            let expected = Job::new().run(|run| search::briefly::<1>(run, &start));
            let Some(mut expected) = expected.unwrap() else {
                continue;
            };
            verdicts[usize::from(expected == Verdict::Impossible)] += 1;
            if let Verdict::Completed(entries) = &mut expected {
                entries.drain(..start.weight() as usize);
            }
            let found = SmallGrid::new(&start).unwrap().settle(u64::MAX);
            assert_eq!(found, Some(expected), "{start}");
        }
        assert!(verdicts.iter().all(|&times| times > 300), "{verdicts:?}");
    }
}
