//! Turns a power of a polynomial into a list of limb products.
//!
//! Coefficients differ widely in size, and only some of the result's are wanted. Given a bound on
//! each coefficient of the base, the planner gives every intermediate coefficient just the limbs
//! that it needs, and proves that no word overflows. Bounds are doubles, rounded up by [`SLACK`].

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::Powers;
use crate::error::{Error, Result};
use crate::kernel::arch::LimbFormat;
use crate::kernel::{MAX_SIDE, RookVector};

/// Vectors of boards that go through a plan together, to hide the latency of the multiplier.
pub(super) const UNROLL: usize = 4;

/// Far more than the relative error of the few thousand roundings behind any bound.
const SLACK: f64 = 1.0 + 1e-9;

const WORD: f64 = (1u128 << 64) as f64;

/// A register holds one limb of one coefficient for each board. The first are the inputs.
pub(super) type Register = u16;
/// Holds 1 for each board, and 0 in idle lanes. The next eight hold the coefficients of t¹ to t⁸.
pub(super) const ONE: Register = 0;
const INPUTS: usize = 1 + MAX_SIDE;

/// The limb products of one place of one coefficient.
pub(super) struct Column {
    /// The products that count twice, in a square. Their terms come first.
    pub(super) doubled: u16,
    pub(super) single: u16,
    /// Whether a product can exceed a limb.
    pub(super) overflows_limb: bool,
    pub(super) target: Target,
}

#[derive(Clone, Copy)]
pub(super) enum Target {
    /// Adds the carry, stores the low limb and carries the rest. A coefficient's last carry is 0.
    Store(Register),
    /// Adds the low part of every board to this cell, and the high part to the next.
    Sum(u32),
}

/// A coefficient that is summed over the boards, and its cells, lowest place first.
pub(super) struct Output {
    pub(super) exponent: u32,
    pub(super) degree: usize,
    pub(super) cells: std::ops::Range<usize>,
}

#[derive(Default)]
pub(super) struct Plan {
    pub(super) terms: Vec<[Register; 2]>,
    pub(super) columns: Vec<Column>,
    pub(super) outputs: Vec<Output>,
    pub(super) registers: usize,
    pub(super) cells: usize,
    /// How often the plan can run before a cell could overflow. At least 1.
    pub(super) passes: usize,
}

/// A coefficient in consecutive registers, lowest limb first.
#[derive(Clone, Copy, Default)]
struct Coefficient {
    first: usize,
    limbs: usize,
    bound: f64,
}

type Polynomial = Vec<Coefficient>;

struct Planner {
    format: LimbFormat,
    /// The base of the limbs.
    radix: f64,
    max_degree: usize,
    plan: Plan,
    next_register: usize,
    /// The greatest that a word within one pass can be, and that a pass can add to a cell.
    greatest_word: f64,
    greatest_addition: f64,
}

impl Plan {
    /// Plans for bases whose coefficients are at most `bounds`.
    pub(super) fn new(
        format: LimbFormat,
        powers: Powers,
        degrees: &RangeInclusive<usize>,
        bounds: RookVector,
    ) -> Result<Self> {
        let mut planner = Planner {
            format,
            radix: (1u64 << format.bits) as f64,
            max_degree: *degrees.end(),
            plan: Self {
                registers: INPUTS,
                ..Self::default()
            },
            next_register: INPUTS,
            greatest_word: 0.0,
            greatest_addition: 1.0,
        };
        let input = |(first, bound): (usize, u32)| Coefficient {
            first,
            limbs: usize::from(bound > 0),
            bound: bound.into(),
        };
        let bounds = std::iter::once(1).chain(bounds.0);
        let mut base: Polynomial = bounds.enumerate().map(input).collect();
        let one = base[..1].to_vec();
        match powers {
            Powers::Of(exponent) => {
                let mut known = HashMap::from([(0, one), (1, base)]);
                let [a, b] = planner.halves(exponent, &mut known);
                planner.sum(&a, &b, exponent, degrees);
            }
            Powers::OfExcess => {
                base[0] = Coefficient::default();
                planner.successive_powers(&base, &one, degrees);
            }
        }
        planner.finish()
    }
}

impl Planner {
    /// The two powers whose product is this one, by repeated halving.
    fn halves(&mut self, exponent: u32, known: &mut HashMap<u32, Polynomial>) -> [Polynomial; 2] {
        [exponent / 2, exponent.div_ceil(2)].map(|half| {
            if !known.contains_key(&half) {
                let [a, b] = self.halves(half, known);
                known.insert(half, self.multiply(&a, &b));
            }
            known[&half].clone()
        })
    }

    fn successive_powers(
        &mut self,
        base: &Polynomial,
        one: &Polynomial,
        degrees: &RangeInclusive<usize>,
    ) {
        let mut power = base.clone();
        for exponent in 1..=self.max_degree as u32 {
            self.sum(&power, one, exponent, degrees);
            // Only the latest power is live, so the next takes the registers below it if it fits.
            let lowest = power.iter().find(|c| c.limbs > 0).map_or(0, |c| c.first);
            let bounds = (0..=self.max_degree).map(|m| bound(&power, base, m));
            if INPUTS + bounds.map(|bound| self.limbs(bound)).sum::<usize>() <= lowest {
                self.next_register = INPUTS;
            }
            power = self.multiply(&power, base);
        }
    }

    fn limbs(&self, bound: f64) -> usize {
        let places = std::iter::successors(Some(bound), |rest| Some(rest / self.radix));
        places.take_while(|&rest| rest >= 1.0).count()
    }

    fn multiply(&mut self, a: &Polynomial, b: &Polynomial) -> Polynomial {
        let degrees = 0..=self.max_degree.min(a.len() + b.len() - 2);
        let coefficient = |degree| {
            let bound = bound(a, b, degree);
            let (first, limbs) = (self.next_register, self.limbs(bound));
            self.next_register += limbs;
            self.plan.registers = self.plan.registers.max(self.next_register);
            let mut carry = 0.0;
            for place in 0..limbs {
                let target = Target::Store((first + place) as Register);
                let [low, high] = self.column(a, b, degree, place, target);
                self.greatest_word = self.greatest_word.max(low + carry);
                carry = high + (low + carry) / self.radix;
            }
            Coefficient {
                first,
                limbs,
                bound,
            }
        };
        degrees.map(coefficient).collect()
    }

    /// Adds these coefficients of the product, over all boards, to new cells.
    fn sum(
        &mut self,
        a: &Polynomial,
        b: &Polynomial,
        exponent: u32,
        degrees: &RangeInclusive<usize>,
    ) {
        for degree in degrees.clone() {
            let nonzero = pairs(a, b, degree).filter(|(x, y)| x.limbs > 0 && y.limbs > 0);
            let Some(places) = nonzero.map(|(x, y)| x.limbs + y.limbs - 1).max() else {
                continue;
            };
            let cells = self.plan.cells..self.plan.cells + places + 1;
            let mut from_below = 0.0;
            for place in 0..places {
                let target = Target::Sum((cells.start + place) as u32);
                let [mut low, mut high] = self.column(a, b, degree, place, target);
                if !self.format.splits_products {
                    [low, high] = [low.min(self.radix), low / self.radix];
                }
                let addition = UNROLL as f64 * (low + from_below).max(high);
                self.greatest_addition = self.greatest_addition.max(addition);
                from_below = high;
            }
            self.plan.cells = cells.end;
            self.plan.outputs.push(Output {
                exponent,
                degree,
                cells,
            });
        }
    }

    /// Emits one place of one coefficient of a product. Returns bounds on its low and high sums.
    fn column(
        &mut self,
        a: &Polynomial,
        b: &Polynomial,
        degree: usize,
        place: usize,
        target: Target,
    ) -> [f64; 2] {
        let is_square = a.len() == b.len()
            && a.iter()
                .zip(b)
                .all(|(x, y)| (x.first, x.limbs) == (y.first, y.limbs));
        let limb_bound = |c: &Coefficient, place: usize| {
            (c.bound / self.radix.powi(place as i32)).min(self.radix - 1.0)
        };
        let (start, mut singles) = (self.plan.terms.len(), Vec::new());
        let (mut low, mut high, mut overflows_limb) = (0.0, 0.0, false);
        for (x, y) in pairs(a, b, degree) {
            for p in (0..x.limbs.min(place + 1)).filter(|p| place - p < y.limbs) {
                let product = limb_bound(x, p) * limb_bound(y, place - p) * SLACK;
                if self.format.splits_products && product >= self.radix {
                    (low, high) = (low + self.radix, high + product / self.radix);
                    overflows_limb = true;
                } else {
                    low += product;
                }
                let term = [x.first + p, y.first + place - p].map(|at| at as Register);
                if !is_square || term[0] == term[1] {
                    singles.push(term);
                } else if term[0] < term[1] {
                    self.plan.terms.push(term);
                }
            }
        }
        // A degree has at most 65 pairs, of at most 20 limbs.
        self.plan.columns.push(Column {
            doubled: (self.plan.terms.len() - start) as u16,
            single: singles.len() as u16,
            overflows_limb,
            target,
        });
        self.plan.terms.append(&mut singles);
        self.greatest_word = self.greatest_word.max(low).max(high);
        [low, high]
    }

    fn finish(mut self) -> Result<Plan> {
        self.plan.passes = (WORD / (self.greatest_addition * SLACK)) as usize;
        if self.greatest_word * SLACK >= WORD
            || self.plan.passes == 0
            || self.plan.registers > usize::from(Register::MAX)
        {
            return Err(Error::internal("a power does not fit the multiplier"));
        }
        Ok(self.plan)
    }
}

/// The coefficients of `a` and `b` whose degrees add up to `degree`.
fn pairs<'a>(
    a: &'a Polynomial,
    b: &'a Polynomial,
    degree: usize,
) -> impl Iterator<Item = (&'a Coefficient, &'a Coefficient)> {
    let first = (degree + 1).saturating_sub(b.len());
    (first..a.len().min(degree + 1)).map(move |i| (&a[i], &b[degree - i]))
}

fn bound(a: &Polynomial, b: &Polynomial, degree: usize) -> f64 {
    pairs(a, b, degree)
        .map(|(x, y)| x.bound * y.bound)
        .sum::<f64>()
        * SLACK
}
