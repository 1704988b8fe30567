//! Relabels boards by maps that commute with the paratopism, with a board in each 16-bit lane.
//!
//! Lines get colours from their surroundings, ties are broken one at a time, and the cycles are sorted
//! by colour. Equivalent boards then nearly always become equal. Nothing is searched, since any such
//! map keeps the count: a class that is met under two names costs only time.
//!
//! Which boards a unit holds depends on every constant here, and so they are frozen with the shards.

use super::frame::{Cycle, Frame, Turn};
use crate::kernel::Kernel;
use crate::kernel::arch::{MAX_LANES, Simd, SimdTask};
use crate::kernel::wide::{MAX_WIDE_SIDE, WideMask};

/// The rounds of refinement before and after each tie is broken.
pub(super) const QUICK: usize = 2;
pub(super) const THOROUGH: usize = 8;

/// The columns come first among the points, and then any symbols that are not tied to them.
const POINTS: usize = 2 * MAX_WIDE_SIDE;

/// Odd multipliers that tell one use of a colour from another.
const MIXER: u16 = 0x9e6b;
const OWN: u16 = 0x2f1d;
const SUCCESSOR: u16 = 0x74a7;
const INWARD: u16 = 0xc3b9;

/// What marks a column, and a symbol, that the row in hand lacks.
const MARK_SALTS: [u16; 2] = [0x5bd1, 0xa54f];

/// The columns and the symbols that the row in hand lacks.
pub(super) type Marks = [u16; 2];

const NO_TIE: u16 = u16::MAX;

/// A short for each board of a batch.
type Shorts = [u16; MAX_LANES / 2];

pub(super) struct Relabeller {
    /// The cycles of points on each side. Those of one length are consecutive.
    sides: Vec<Vec<Cycle>>,
    /// Each column, with its cycle.
    columns: Vec<(usize, Cycle)>,
    /// Each point, with the next one in its cycle.
    points: Vec<(usize, usize)>,
    /// The columns, and the symbols.
    lines: [Vec<usize>; 2],
    /// The point of symbol 0.
    first_symbol: usize,
    /// Whether the last column is the next to be filled, and so should be the one with least room.
    sorts_by_room: bool,
}

impl Relabeller {
    pub(super) fn new(frame: &Frame, columns: &[Cycle], symbols: &[Cycle]) -> Self {
        let is_tied = frame.ties_symbols_to_columns();
        let first_symbol = if is_tied { 0 } else { MAX_WIDE_SIDE };
        let as_points = |cycle: &Cycle| Cycle {
            start: first_symbol + cycle.start,
            ..*cycle
        };
        let mut sides = vec![columns.to_vec()];
        if !is_tied {
            sides.push(symbols.iter().map(as_points).collect());
        }
        let with_cycle = |&cycle: &Cycle| cycle.lines().map(move |point| (point, cycle));
        let points = sides.iter().flatten().flat_map(with_cycle);
        let with_successor = |(point, cycle): (usize, Cycle)| (point, cycle.after(point, 1));
        Self {
            columns: sides[0].iter().flat_map(with_cycle).collect(),
            points: points.map(with_successor).collect(),
            lines: [columns, symbols]
                .map(|side| side.iter().flat_map(|cycle| cycle.lines()).collect()),
            sides,
            first_symbol,
            sorts_by_room: frame.turn == Turn::AllThree,
        }
    }

    /// Each column for side 0, or each symbol for side 1, with its point.
    #[inline(always)]
    fn points_of_side(&self, side: usize) -> impl Iterator<Item = (usize, usize)> {
        let first = side * self.first_symbol;
        (self.lines[side].iter()).map(move |&line| (line, (first + line) % POINTS))
    }

    /// The image of a board depends neither on the back end nor on the other boards.
    pub(super) fn relabel(&self, kernel: Kernel, boards: &mut [WideMask], rounds: usize) {
        self.relabel_marked(kernel, boards, &mut [], rounds);
    }

    /// The same in the middle of a row, if each board has its marks. They move with it.
    pub(super) fn relabel_marked(
        &self,
        kernel: Kernel,
        boards: &mut [WideMask],
        marks: &mut [Marks],
        rounds: usize,
    ) {
        kernel.run(Relabel {
            relabeller: self,
            boards,
            marks,
            rounds,
        });
    }
}

struct Relabel<'a> {
    relabeller: &'a Relabeller,
    boards: &'a mut [WideMask],
    marks: &'a mut [Marks],
    rounds: usize,
}

impl SimdTask for Relabel<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let mut all_marks = self.marks.chunks_mut(S::LANES / 2);
        for boards in self.boards.chunks_mut(S::LANES / 2) {
            let marks = all_marks.next().unwrap_or_default();
            let mut lanes = BoardLanes::load(simd, self.relabeller, boards, marks);
            lanes.colour_by_overlaps();
            lanes.colour_by_marks();
            let mut is_open = simd.equal_shorts(simd.splat(0), simd.splat(0));
            for _ in 0..=POINTS {
                for _ in 0..self.rounds {
                    lanes.refine(is_open);
                }
                match lanes.break_a_tie() {
                    Some(was_tied) => is_open = was_tied,
                    None => break,
                }
            }
            lanes.store(boards, marks);
        }
    }
}

/// The short at one place of each list, with a list in each lane.
#[inline(always)]
fn gather<S: Simd, const N: usize>(simd: S, lists: &[[u16; N]], place: usize) -> S::Bytes {
    let mut shorts = Shorts::default();
    for (short, list) in shorts.iter_mut().zip(lists) {
        *short = list[place];
    }
    simd.load(&bytemuck::must_cast::<_, [u64; MAX_LANES / 8]>(shorts))
}

struct BoardLanes<'a, S: Simd> {
    simd: S,
    relabeller: &'a Relabeller,
    /// For each column, the symbols that it lacks.
    lacked: [S::Bytes; MAX_WIDE_SIDE],
    marks: Option<[S::Bytes; 2]>,
    colours: [S::Bytes; POINTS],
}

impl<'a, S: Simd> BoardLanes<'a, S> {
    #[inline(always)]
    fn load(simd: S, relabeller: &'a Relabeller, boards: &[WideMask], marks: &[Marks]) -> Self {
        let mut lacked = [simd.splat(0); MAX_WIDE_SIDE];
        for &(column, _) in &relabeller.columns {
            lacked[column] = gather(simd, boards, column);
        }
        let marks = match marks {
            [] => None,
            _ => Some([gather(simd, marks, 0), gather(simd, marks, 1)]),
        };
        Self {
            simd,
            relabeller,
            lacked,
            marks,
            colours: [simd.splat(0); POINTS],
        }
    }

    #[inline(always)]
    fn shorts(&self, vector: S::Bytes) -> Shorts {
        let mut words = [0u64; MAX_LANES / 8];
        self.simd.store(vector, &mut words);
        bytemuck::must_cast(words)
    }

    #[inline(always)]
    fn times(&self, a: S::Bytes, factor: u16) -> S::Bytes {
        self.simd.multiply_shorts(a, self.simd.splat_short(factor))
    }

    #[inline(always)]
    fn plus(&self, a: S::Bytes, term: usize) -> S::Bytes {
        self.simd.add_shorts(a, self.simd.splat_short(term as u16))
    }

    #[inline(always)]
    fn mix(&self, a: S::Bytes) -> S::Bytes {
        let simd = self.simd;
        let spread = self.times(simd.xor(a, simd.shift_shorts_right(a, 7)), MIXER);
        simd.xor(spread, simd.shift_shorts_right(spread, 9))
    }

    #[inline(always)]
    fn count_bits(&self, a: S::Bytes) -> S::Bytes {
        let simd = self.simd;
        let low = simd.and(a, simd.splat(0xf));
        let high = simd.and(simd.shift_shorts_right(a, 4), simd.splat(0xf));
        let of_bytes = simd.add(simd.count_nibbles(low), simd.count_nibbles(high));
        simd.shift_shorts_right(self.times(of_bytes, 0x0101), 8)
    }

    #[inline(always)]
    fn is_at_most(&self, a: S::Bytes, b: S::Bytes) -> S::ShortMask {
        self.simd.equal_shorts(self.simd.min_shorts(a, b), a)
    }

    /// The boards are regular, so the first colours come from pairs of columns.
    #[inline(always)]
    fn colour_by_overlaps(&mut self) {
        /// An overlap is at most 16, so this keeps other facts apart from it.
        const APART: usize = 32;

        let simd = self.simd;
        let relabeller = self.relabeller;
        for (earlier, &(column, cycle)) in relabeller.columns.iter().enumerate() {
            for &(other, others_cycle) in &relabeller.columns[..earlier] {
                let overlap = self.count_bits(simd.and(self.lacked[column], self.lacked[other]));
                let kinship = match cycle == others_cycle {
                    true => (column - other).min(cycle.length + other - column),
                    false => MAX_WIDE_SIDE + cycle.length + others_cycle.length,
                };
                let hash = self.mix(self.mix(self.plus(overlap, APART * kinship)));
                self.colours[column] = simd.add_shorts(self.colours[column], hash);
                self.colours[other] = simd.add_shorts(self.colours[other], hash);
            }
            if relabeller.first_symbol == 0 {
                for steps in 0..cycle.length {
                    let own_symbol = simd.splat_short(1 << cycle.after(column, steps));
                    let lacks = simd.shorts_have(self.lacked[column], own_symbol);
                    let salt = self.mix(simd.splat_short(INWARD + steps as u16));
                    self.colours[column] = simd.add_shorts_where(lacks, self.colours[column], salt);
                }
            }
        }
        for cycle in relabeller.sides.iter().flatten() {
            for point in cycle.lines() {
                self.colours[point] = self.plus(self.colours[point], cycle.length);
            }
        }
    }

    #[inline(always)]
    fn colour_by_marks(&mut self) {
        let simd = self.simd;
        for (side, marks) in self.marks.into_iter().flatten().enumerate() {
            let salt = simd.splat_short(MARK_SALTS[side]);
            for (line, point) in self.relabeller.points_of_side(side) {
                let is_marked = simd.shorts_have(marks, simd.splat_short(1 << line));
                self.colours[point] = simd.add_shorts_where(is_marked, self.colours[point], salt);
            }
        }
    }

    /// In the lanes that are open, each point takes in its successor and its neighbours.
    #[inline(always)]
    fn refine(&mut self, is_open: S::ShortMask) {
        let simd = self.simd;
        let relabeller = self.relabeller;
        let mut hashes = [simd.splat(0); POINTS];
        for &(point, _) in &relabeller.points {
            hashes[point] = self.mix(self.colours[point]);
        }
        let mut sums = [simd.splat(0); POINTS];
        for &(column, _) in &relabeller.columns {
            let inward = self.times(hashes[column], INWARD);
            let mut outward = simd.splat(0);
            for (symbol, point) in relabeller.points_of_side(1) {
                let lacks = simd.shorts_have(self.lacked[column], simd.splat_short(1 << symbol));
                outward = simd.add_shorts_where(lacks, outward, hashes[point]);
                sums[point] = simd.add_shorts_where(lacks, sums[point], inward);
            }
            sums[column] = simd.add_shorts(sums[column], outward);
        }
        for &(point, successor) in &relabeller.points {
            let own = self.times(self.colours[point], OWN);
            let near = simd.add_shorts(sums[point], self.times(hashes[successor], SUCCESSOR));
            let colour = simd.add_shorts(own, near);
            self.colours[point] = simd.select_shorts(is_open, colour, self.colours[point]);
        }
    }

    /// Changes the first point of the least colour that two columns or two symbols share. Returns the
    /// lanes that had one, if any did.
    #[inline(always)]
    fn break_a_tie(&mut self) -> Option<S::ShortMask> {
        let simd = self.simd;
        let (columns, symbols) = (self.relabeller.points).split_at(self.relabeller.columns.len());
        let no_tie = simd.splat_short(NO_TIE);
        let mut least = no_tie;
        for side in [columns, symbols] {
            for (earlier, &(point, _)) in side.iter().enumerate() {
                let colour = self.colours[point];
                let mut shared = no_tie;
                for &(other, _) in &side[..earlier] {
                    let is_shared = simd.equal_shorts(colour, self.colours[other % POINTS]);
                    shared = simd.select_shorts(is_shared, colour, shared);
                }
                least = simd.min_shorts(least, shared);
            }
        }
        if simd.mask_bits(simd.equal(least, no_tie)).count_ones() as usize == S::LANES {
            return None;
        }
        let was_tied = self.is_at_most(least, simd.splat_short(NO_TIE - 1));
        let mut change = simd.select_shorts(was_tied, simd.splat_short(MIXER), simd.splat(0));
        for &(point, _) in &self.relabeller.points {
            let is_least = simd.equal_shorts(self.colours[point], least);
            self.colours[point] = simd.add_shorts_where(is_least, self.colours[point], change);
            change = simd.select_shorts(is_least, simd.splat(0), change);
        }
        Some(was_tied)
    }

    /// The new number of each point, and 2 to that power. Each cycle starts at its least colour, and
    /// the cycles of one length go in the order of those.
    #[inline(always)]
    fn new_places(&self) -> [[S::Bytes; 2]; POINTS] {
        let simd = self.simd;
        let mut places = [[simd.splat(0); 2]; POINTS];
        for cycles in &self.relabeller.sides {
            for alike in cycles.chunk_by(|a, b| a.length == b.length) {
                let length = alike[0].length;
                let mut keys = [simd.splat(0); MAX_WIDE_SIDE];
                let mut firsts = [simd.splat(0); MAX_WIDE_SIDE];
                for (number, &cycle) in alike.iter().enumerate() {
                    [keys[number], firsts[number]] = self.key_and_first(cycle);
                }
                let mut ranks = [simd.splat(0); MAX_WIDE_SIDE];
                let one = simd.splat_short(1);
                for later in 0..alike.len() {
                    for earlier in 0..later {
                        let is_in_order = self.is_at_most(keys[earlier], keys[later]);
                        let passed = simd.select_shorts(is_in_order, simd.splat(0), one);
                        ranks[earlier] = simd.add_shorts(ranks[earlier], passed);
                        ranks[later] = simd.add_shorts_where(is_in_order, ranks[later], one);
                    }
                }
                for (number, cycle) in alike.iter().enumerate() {
                    let start = self.times(ranks[number], length as u16);
                    let start = self.plus(start, alike[0].start % MAX_WIDE_SIDE);
                    let back = self.times(firsts[number], u16::MAX);
                    for (offset, point) in cycle.lines().enumerate() {
                        // The difference is negative in just one of these two, and is then the greater.
                        let turned = self.plus(back, offset);
                        let turned = simd.min_shorts(turned, self.plus(turned, length));
                        let place = simd.add_shorts(start, turned);
                        places[point] = [place, self.power_of_two(place)];
                    }
                }
            }
        }
        places
    }

    /// What a cycle is sorted by, and the offset of its least colour.
    #[inline(always)]
    fn key_and_first(&self, cycle: Cycle) -> [S::Bytes; 2] {
        let simd = self.simd;
        let mut least = simd.splat_short(u16::MAX);
        let mut first = simd.splat(0);
        for (offset, point) in cycle.lines().enumerate() {
            let is_least = self.is_at_most(self.colours[point], least);
            first = simd.select_shorts(is_least, simd.splat_short(offset as u16), first);
            least = simd.min_shorts(least, self.colours[point]);
        }
        let precedence = match self.marks {
            // Finishing a cycle of columns before the next is begun leaves fewer kinds of row.
            Some([columns, _]) => simd.and(columns, simd.splat_short(cycle.set())),
            None if self.relabeller.sorts_by_room => {
                simd.xor(self.lacked[cycle.start], simd.splat(u8::MAX))
            }
            None => return [least, first],
        };
        let high_bits = self.times(self.count_bits(precedence), 1 << 11);
        let key = simd.add_shorts(high_bits, simd.shift_shorts_right(least, 5));
        [key, first]
    }

    /// For exponents below 16.
    #[inline(always)]
    fn power_of_two(&self, exponent: S::Bytes) -> S::Bytes {
        const LOW_BYTES: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];
        let simd = self.simd;
        let in_both_bytes = self.times(exponent, 0x0101);
        simd.look_up(
            &LOW_BYTES,
            simd.xor(in_both_bytes, simd.splat_short(0x0800)),
        )
    }

    /// The new numbers of a set of columns for side 0, or of symbols for side 1.
    #[inline(always)]
    fn image(&self, set: S::Bytes, side: usize, places: &[[S::Bytes; 2]; POINTS]) -> S::Bytes {
        let simd = self.simd;
        let mut image = simd.splat(0);
        for (line, point) in self.relabeller.points_of_side(side) {
            let [_, bit] = places[point];
            let is_member = simd.shorts_have(set, simd.splat_short(1 << line));
            image = simd.add_shorts_where(is_member, image, bit);
        }
        image
    }

    #[inline(always)]
    fn store(&self, boards: &mut [WideMask], marks: &mut [Marks]) {
        let places = self.new_places();
        for (side, set) in self.marks.into_iter().flatten().enumerate() {
            let images = self.shorts(self.image(set, side, &places));
            for (marks, image) in marks.iter_mut().zip(images) {
                marks[side] = image;
            }
        }
        for &(column, _) in &self.relabeller.columns {
            let lacked = self.image(self.lacked[column], 1, &places);
            let moves = self.shorts(places[column][0]).into_iter();
            for (board, (place, lacked)) in boards.iter_mut().zip(moves.zip(self.shorts(lacked))) {
                board[usize::from(place) % MAX_WIDE_SIDE] = lacked;
            }
        }
    }
}
