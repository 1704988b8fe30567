//! The stems of one unit of work, with their tails and their weights.
//!
//! With k odd lines and L in all, a base has the L − k even ones.
//!
//! | k | a stem is | y and z are | a vector holds |
//! |---|---|---|---|
//! | 0 to 2 | L − 2 even lines | even or odd | different bases |
//! | 3 | a base and an odd line | odd, and no later | different bases, with the same odd line |
//! | 4 and 5 | a base and k − 2 odd lines | odd, and in no later orbit | one base, with the same earliest orbit |
//!
//! Bases with few lines have large groups, so a vector with one base merges the stems that a symmetry
//! makes alike. If c lines of a stem and t of its tail lie in the orbit where they meet, the matrix has
//! C(c + t, t) such tails, which share its weight.
//!
//! Which stems a unit holds is frozen with the format of shards.

use std::ops::Range;

use rug::Integer;

use super::bases::{Base, Orbits, SHARE_SCALE, orbits_of_lines, places_of};
use super::lines::Layout;
use super::symmetry::{for_each_orbit, generators};
use super::tails::{TailSums, TailWeights, Tails};
use crate::count::signed::lanes::Walk;
use crate::error::{Poll, Result};
use crate::kernel::Kernel;

/// Weights are this many times too large, which makes them whole for every c up to 3.
const TIE_SCALE: i64 = 60;

/// The totals are this many times too large.
pub(super) const SCALE: u128 = SHARE_SCALE * TIE_SCALE as u128;

/// With at least this many odd lines, a base fills vectors by itself, and is shared among slices.
const MANY_ODD_LINES: usize = 4;

/// One of the parts into which the work below a base is dealt.
#[derive(Clone, Copy)]
pub(super) struct Slice {
    pub(super) number: usize,
    pub(super) count: usize,
}

impl Slice {
    const WHOLE: Self = Self {
        number: 0,
        count: 1,
    };

    fn has(self, item: usize) -> bool {
        item % self.count == self.number
    }

    /// The part that it has of the work below the base with this number. Turning it evens out the parts.
    pub(super) fn turned(self, base: usize) -> Self {
        let number = (self.number + base) % self.count;
        Self { number, ..self }
    }
}

/// One thread's sums.
pub(super) struct StemSums {
    layout: Layout,
    sums: TailSums,
    /// The bases that wait for others to fill a vector: those for up to two odd lines, and for three.
    waiting: [Vec<Base>; 2],
    /// The sums of the weights and of the terms so far.
    matrices: Integer,
    terms: Integer,
}

impl StemSums {
    pub(super) fn new(kernel: Kernel, layout: Layout) -> Self {
        Self {
            layout,
            sums: TailSums::new(kernel, layout),
            waiting: Default::default(),
            matrices: Integer::new(),
            terms: Integer::new(),
        }
    }

    /// Adds a slice of the matrices whose even lines are `base` or one of its descendants. A base with
    /// few odd lines has only one slice.
    pub(super) fn add(&mut self, base: &Base, slice: Slice, poll: Poll) -> Result<()> {
        let layout = self.layout;
        let odd_lines = layout.lines - base.lines().len();
        if odd_lines < MANY_ODD_LINES {
            self.wait(base, odd_lines, poll)?;
        }
        if odd_lines == 2 {
            return Ok(());
        }
        let symmetries = generators(layout, base.lines());
        if odd_lines >= MANY_ODD_LINES {
            let orbits = orbits_of_lines(layout, 1, &symmetries);
            for number in (0..orbits.count()).filter(|&number| slice.has(number)) {
                self.add_orbit(base, symmetries.is_empty(), &orbits, number, poll)?;
            }
            self.settle(|_| base.share);
        }
        for (number, orbit) in orbits_of_lines(layout, 0, &symmetries).iter().enumerate() {
            let own_slice = match odd_lines > MANY_ODD_LINES {
                true => slice.turned(number),
                false if slice.has(number) => Slice::WHOLE,
                false => continue,
            };
            if let Some(child) = base.child(layout, orbit) {
                self.add(&child, own_slice, poll)?;
            }
        }
        Ok(())
    }

    /// The sums of the weights and of the terms since the last call.
    pub(super) fn take(&mut self, poll: Poll) -> Result<[Integer; 2]> {
        self.add_waiting(2, poll)?;
        self.add_waiting(3, poll)?;
        Ok([&mut self.matrices, &mut self.terms].map(std::mem::take))
    }

    fn wait(&mut self, base: &Base, odd_lines: usize, poll: Poll) -> Result<()> {
        let waiting = &mut self.waiting[odd_lines - 2];
        waiting.push(*base);
        if waiting.len() == self.sums.lanes() {
            self.add_waiting(odd_lines, poll)?;
        }
        Ok(())
    }

    fn add_waiting(&mut self, odd_lines: usize, poll: Poll) -> Result<()> {
        let layout = self.layout;
        let bases = std::mem::take(&mut self.waiting[odd_lines - 2]);
        if bases.is_empty() {
            return Ok(());
        }
        if odd_lines == 2 {
            poll()?;
            let weights = [2, 1, 0].map(|odd| TIE_SCALE * signed_places(layout, odd));
            for base in &bases {
                self.sums.push(base.lines(), &[], weights);
            }
            self.sums.add(&Tails {
                free: Walk::through(layout.of_parity(1)),
                tied: Walk::through(layout.of_parity(0)),
            });
        } else {
            let weights = tail_weights(layout, odd_lines, 1, 1);
            let mut free = Walk::default();
            for line in layout.of_parity(1) {
                poll()?;
                for base in &bases {
                    self.sums.push(base.lines(), &[line], weights);
                }
                let tied = Walk::through([line]);
                let tails = Tails { free, tied };
                self.sums.add(&tails);
                free = tails.free;
                free.go_to(line);
            }
        }
        self.settle(|lane| bases.get(lane).map_or(0, |base| base.share));
        Ok(())
    }

    /// Adds the stems of a base whose earliest odd line is in the orbit with this number.
    fn add_orbit(
        &mut self,
        base: &Base,
        is_rigid: bool,
        orbits: &Orbits,
        number: usize,
        poll: Poll,
    ) -> Result<()> {
        let layout = self.layout;
        let odd_lines = layout.lines - base.lines().len();
        let orbit = orbits.get(number);
        // The orbit comes first among these.
        let later = orbits.lines_from(number);
        let places = places_of(layout, later);
        let tails = tails_before(layout, &places, later.len(), orbit.len());

        let shared = [base.lines(), &orbit[..1]].concat();
        let symmetries = match is_rigid {
            true => Vec::new(),
            false => generators(layout, &shared),
        };
        // The other odd lines of a stem are one or two digits, in the base of the number of later lines.
        let others = odd_lines - 3;
        let radix = later.len();
        let digits = |item: usize| [item % radix, item / radix];
        let image = |generator: usize, item: usize| {
            let [low, high] = digits(item);
            let Some(symmetry) = symmetries.get(generator) else {
                return high + low * radix;
            };
            let moved = |place: usize| places[usize::from(symmetry[usize::from(later[place])])];
            moved(low) + (others - 1) * moved(high) * radix
        };
        let exchanges = others - 1;
        let items = radix.pow(others as u32);
        for_each_orbit(items, symmetries.len() + exchanges, image, |alike| {
            let [low, high] = digits(alike[0]);
            let chosen = &[high, low][2 - others..];
            let in_orbit = 1 + chosen.iter().filter(|&&place| place < orbit.len()).count();
            let lists = orbit.len() * alike.len();
            let weights = tail_weights(layout, odd_lines, in_orbit, lists);
            (self.sums).push(&shared, &[later[high], later[low]][2 - others..], weights);
            if self.sums.waiting() == self.sums.lanes() {
                poll()?;
                self.sums.add(&tails);
            }
            Ok(())
        })?;
        self.sums.add(&tails);
        poll()
    }

    /// Moves the tallies of the lanes to the totals, each times the share of its base.
    fn settle(&mut self, share_of: impl Fn(usize) -> u128) {
        for lane in 0..self.sums.lanes() {
            let share = Integer::from(share_of(lane));
            self.matrices += &self.sums.matrices[lane].take() * &share;
            self.terms += &self.sums.terms[lane].take() * &share;
        }
    }
}

/// The odd lines with no place among the `later` ones are free, and those in the first places are tied.
fn tails_before(layout: Layout, places: &[usize], later: usize, tied: usize) -> Tails {
    let lines_at = |wanted: Range<usize>| {
        let lines = layout.of_parity(1);
        Walk::through(lines.filter(|&line| wanted.contains(&places[usize::from(line)])))
    };
    Tails {
        free: lines_at(later..usize::MAX),
        tied: lines_at(0..tied),
    }
}

/// The ways to place the odd lines among all, times the product of all the entries.
fn signed_places(layout: Layout, odd_lines: usize) -> i64 {
    let more =
        |ways: i64, placed: usize| -ways * (layout.lines - placed) as i64 / (placed + 1) as i64;
    (0..odd_lines).fold(1, more)
}

/// The weights of a stem with this many lines in its earliest orbit. It stands for `lists` lists of odd
/// lines that start in that orbit, which are at most 2³⁰.
fn tail_weights(layout: Layout, odd_lines: usize, in_orbit: usize, lists: usize) -> TailWeights {
    let k = odd_lines as i64;
    let c = in_orbit as i64;
    // Any two lines may be the tail, and any of the others may come first.
    let choices = k * (k - 1) / 2 * (k - 2);
    let whole = signed_places(layout, odd_lines) * choices * lists as i64 * TIE_SCALE / c;
    // The middle weight is also for the tails with y and z exchanged.
    [whole, 2 * whole / (c + 1), 2 * whole / ((c + 1) * (c + 2))]
}
