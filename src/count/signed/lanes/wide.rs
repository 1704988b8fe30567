//! The products of factors of any size, exactly and with no primes.
//!
//! The factors are multiplied in runs that their bounds keep below 2⁵⁰, and the runs as numbers of
//! several limbs. Two or three runs usually hold them all.

use std::ops::Range;

use rug::{Assign, Integer};

use super::walk::{FIRST_JOINT_ROW, JOINT_ROWS, MAX_POSITIONS, ROWS, START_ROW, Stretch};
use crate::kernel::arch::{LIMB_BITS, MAX_PRODUCTS_IN_TOTAL, ResidueTask, Residues, Vectors};
use crate::kernel::cells_of;

pub(in crate::count::signed) const MAX_FACTORS: usize = 16;

/// The rows of one lane, by position and then by factor. Those of a factor that is not in use are 0.
pub(in crate::count::signed) type ExactRows = [[i32; MAX_FACTORS]; MAX_POSITIONS];

/// The greatest magnitude of a run. A limb is then at most 2⁵¹, and its product with a run is one that
/// [`Residues`] can take. A factor is at most 2³⁴, so it always fits.
const MAX_RUN: f64 = (1u64 << 50) as f64 * 0.999;

/// Adds the products along a walk to the totals of some lanes.
pub(super) struct AddWideProducts<'a> {
    pub(super) positions: usize,
    pub(super) factors: usize,
    pub(super) lanes: u32,
    /// Writes the rows of a lane, and returns its multiplier.
    pub(super) rows_of: &'a dyn Fn(usize, &mut ExactRows) -> i32,
    pub(super) stretches: &'a [Stretch<'a>],
    /// Room for [`ROWS`] times [`MAX_FACTORS`] vectors, which start as zeros.
    pub(super) table: &'a mut Vectors,
    pub(super) totals: &'a mut [Integer],
}

impl ResidueTask for AddWideProducts<'_> {
    type Output = ();

    #[inline(always)]
    fn run<R: Residues>(mut self, r: R) {
        let weights = self.stretches.iter().map(|stretch| stretch.weight.abs());
        let greatest_weight = weights.fold(1, i32::max).into();
        let lanes: Vec<usize> = cells_of(self.lanes.into()).collect();
        for lanes in lanes.chunks(R::VALUE_LANES) {
            let (bounds, multipliers) = self.tabulate::<R>(lanes);
            // The loops are many times faster if their lengths are constants.
            macro_rules! first_that_fits {
                ($(($factors:literal, $runs:literal)),*) => {
                    $(if self.factors <= $factors && runs_fit(&bounds[..$factors], greatest_weight, $runs) {
                        self.add_products::<R, $factors, $runs>(r, lanes, &multipliers);
                        continue;
                    })*
                };
            }
            first_that_fits!((12, 2), (12, 3), (16, 3), (16, 4), (16, 6));
            self.add_products::<R, MAX_FACTORS, { MAX_FACTORS + 1 }>(r, lanes, &multipliers);
        }
    }
}

/// The places of a run, among those of the factors and then of the weight.
#[inline(always)]
fn places_of_run(run: usize, factors: usize, runs: usize) -> Range<usize> {
    run * (factors + 1) / runs..(run + 1) * (factors + 1) / runs
}

fn runs_fit(bounds: &[f64], greatest_weight: f64, runs: usize) -> bool {
    let bound = |place: usize| bounds.get(place).unwrap_or(&greatest_weight);
    let bound_of_run = |run| places_of_run(run, bounds.len(), runs).map(bound).product();
    (0..runs).map(bound_of_run).all(|run: f64| run <= MAX_RUN)
}

impl AddWideProducts<'_> {
    /// Puts the rows of `lanes` in the table. Returns a bound on each factor, and the multipliers.
    #[inline(always)]
    fn tabulate<R: Residues>(&mut self, lanes: &[usize]) -> ([f64; MAX_FACTORS], Vec<i32>) {
        let words: &mut [u64] = self.table.view_mut();
        let words = &mut words[..ROWS * MAX_FACTORS * R::VALUE_LANES];
        let mut bounds = [1; MAX_FACTORS];
        let mut multipliers = Vec::with_capacity(lanes.len());
        let mut rows = ExactRows::default();
        // Idle slots keep old rows. They are never read, and doubles do not trap.
        for (slot, &lane) in lanes.iter().enumerate() {
            let mut set = |row: usize, values: [i64; MAX_FACTORS]| {
                for (j, &value) in values.iter().enumerate() {
                    words[(row * MAX_FACTORS + j) * R::VALUE_LANES + slot] = R::encode(value);
                }
            };
            let mut sums = [0; MAX_FACTORS];
            multipliers.push((self.rows_of)(lane, &mut rows));
            let mut magnitudes = [0; MAX_FACTORS];
            for (position, row) in rows[..self.positions].iter().enumerate() {
                let row = row.map(i64::from);
                set(position, row);
                for j in 0..MAX_FACTORS {
                    sums[j] += row[j];
                    magnitudes[j] += row[j].abs();
                }
            }
            for (row, (other, sign)) in (FIRST_JOINT_ROW..).zip(JOINT_ROWS) {
                let joint = |j| i64::from(rows[0][j]) + i64::from(sign) * i64::from(rows[other][j]);
                set(row, std::array::from_fn(joint));
            }
            let mut start = sums.map(|sum| sum / 2);
            start[self.factors..].fill(1);
            set(START_ROW, start);
            for (bound, magnitude) in bounds.iter_mut().zip(magnitudes) {
                *bound = (magnitude / 2).max(*bound);
            }
        }
        (bounds.map(|bound| bound as f64), multipliers)
    }

    #[inline(always)]
    fn add_products<R: Residues, const FACTORS: usize, const RUNS: usize>(
        &mut self,
        r: R,
        lanes: &[usize],
        multipliers: &[i32],
    ) {
        let rows: &[[R::Values; MAX_FACTORS]] = self.table.view().as_chunks().0;
        let rows = &rows[..ROWS];
        let mut factors = rows[START_ROW];
        // Every run but the last adds a limb.
        let mut sums = [r.empty_total(); RUNS];
        let mut terms = 0;
        let mut settle = |sums: [R::Total; RUNS], terms: usize| {
            settle_lanes(r, &sums[..RUNS - 1], terms, lanes, multipliers, self.totals);
        };
        for stretch in self.stretches {
            let weight = r.broadcast(R::encode(stretch.weight.into()));
            for steps in stretch.steps.chunks(MAX_PRODUCTS_IN_TOTAL) {
                if terms + steps.len() > MAX_PRODUCTS_IN_TOTAL {
                    settle(sums, terms);
                    sums = [r.empty_total(); RUNS];
                    terms = 0;
                }
                for step in steps {
                    let row = &rows[step.row()];
                    if step.subtracts() {
                        for j in 0..FACTORS {
                            factors[j] = r.difference(factors[j], row[j]);
                        }
                    } else {
                        for j in 0..FACTORS {
                            factors[j] = r.sum(factors[j], row[j]);
                        }
                    }
                    if step.arrives() {
                        add_product::<R, FACTORS, RUNS>(r, &factors, weight, &mut sums);
                        terms += 1;
                    }
                }
            }
        }
        settle(sums, terms);
    }
}

#[inline(always)]
fn add_product<R: Residues, const FACTORS: usize, const RUNS: usize>(
    r: R,
    factors: &[R::Values; MAX_FACTORS],
    weight: R::Values,
    sums: &mut [R::Total; RUNS],
) {
    let mut limbs = [weight; RUNS];
    for (run, product) in limbs.iter_mut().enumerate() {
        let mut places = places_of_run(run, FACTORS, RUNS);
        if run + 1 < RUNS {
            *product = factors[places.start];
            places.start += 1;
        }
        for &factor in &factors[places.start..places.end.min(FACTORS)] {
            *product = r.exact_product(*product, factor);
        }
    }
    // Each run in turn multiplies the limbs before it, and gives up its place to the new top limb.
    for top in 1..RUNS - 1 {
        let run = limbs[top];
        let mut carry;
        [limbs[0], carry] = r.split_product(limbs[0], run);
        for limb in &mut limbs[1..top] {
            let [low, high] = r.split_product(*limb, run);
            *limb = r.sum(low, carry);
            carry = high;
        }
        limbs[top] = carry;
    }
    for limb in 0..RUNS - 1 {
        sums[limb] = r.add_product(sums[limb], limbs[limb], limbs[RUNS - 1]);
    }
}

/// Adds to the total of each lane its sums by limbs, which hold this many terms.
#[inline(never)]
fn settle_lanes<R: Residues>(
    r: R,
    sums: &[R::Total],
    terms: usize,
    lanes: &[usize],
    multipliers: &[i32],
    totals: &mut [Integer],
) {
    let mut value = Integer::new();
    for (slot, (&lane, &multiplier)) in lanes.iter().zip(multipliers).enumerate() {
        value.assign(0);
        for sum in sums.iter().rev() {
            value <<= LIMB_BITS;
            value += r.lane_value(sum, terms, slot);
        }
        totals[lane] += &value * multiplier;
    }
}
