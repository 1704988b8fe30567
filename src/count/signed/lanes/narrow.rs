//! The products in 16-bit lanes, for up to twelve factors.
//!
//! ```text
//! each factor      16 bits    stepped along the walk, modulo 2¹⁶
//! six pairs        16 bits    exact in a lane whose bounds prove them below 2¹⁵
//! three fours      32 bits    below 2³⁰
//! the first eight  64 bits    below 2⁶⁰
//! all twelve                  each 32-bit limb of the eight, times the last four, is added to a word
//! ```
//!
//! With ten factors, the sixth pair is the multiplier.

use super::walk::{ROWS, START_ROW, Stretch};
use crate::kernel::arch::{MAX_LANES, Simd, SimdTask, Vectors};

pub(in crate::count::signed) const MAX_SHORT_FACTORS: usize = 12;
/// With no more factors, there is room for the multiplier.
pub(super) const MAX_FACTORS_WITH_MULTIPLIER: usize = 10;

/// Where the multiplier is, among the factors of the start row.
pub(in crate::count::signed) const MULTIPLIER: usize = MAX_FACTORS_WITH_MULTIPLIER;

/// A row of each factor, with a short for each lane.
pub(in crate::count::signed) type ShortRow<S> = [<S as Simd>::Bytes; MAX_SHORT_FACTORS];

/// A total is three signed words, in the base 2³².
const LIMBS: usize = 3;
/// A vector of shorts widens to this many vectors of words. Lane i goes to part i modulo this.
const PARTS: usize = 4;

/// The rows that `vectors` holds.
#[inline(always)]
pub(in crate::count::signed) fn short_rows<S: Simd>(vectors: &mut Vectors) -> &mut [ShortRow<S>] {
    vectors.view_mut::<S::Bytes>().as_chunks_mut().0
}

/// A total for each lane.
pub(super) struct ShortTotals {
    limbs: Vectors,
    lanes: usize,
}

impl ShortTotals {
    pub(super) fn new(lanes: usize) -> Self {
        let limbs = Vectors::zeroed(PARTS * LIMBS);
        Self { limbs, lanes }
    }

    /// The total of a lane, which starts again from 0. It is below 2⁹⁰ times the sum of the weights.
    pub(super) fn take(&mut self, lane: usize) -> i128 {
        let words_in_a_vector = self.lanes / PARTS;
        let words: &mut [i64] = self.limbs.view_mut();
        let mut total = 0;
        for limb in 0..LIMBS {
            let vector = lane % PARTS * LIMBS + limb;
            let word = std::mem::take(&mut words[vector * words_in_a_vector + lane / PARTS]);
            total += i128::from(word) << (32 * limb);
        }
        total
    }
}

/// Adds the products along a walk to the totals of the lanes in which that is proved to be exact.
/// Returns the set of the other lanes.
pub(super) struct AddShortProducts<'a, const FACTORS: usize> {
    pub(super) positions: usize,
    pub(super) rows: &'a mut Vectors,
    pub(super) stretches: &'a [Stretch<'a>],
    pub(super) totals: &'a mut ShortTotals,
}

impl<const FACTORS: usize> SimdTask for AddShortProducts<'_, FACTORS> {
    type Output = u32;

    #[inline(always)]
    fn run<S: Simd>(self, s: S) -> u32 {
        let rows = &short_rows::<S>(self.rows)[..ROWS];
        let totals: &mut [[S::Bytes; LIMBS]] = self.totals.limbs.view_mut().as_chunks_mut().0;
        let totals = &mut totals[..PARTS];
        let proof = Proof::<S>::new::<FACTORS>(s, &rows[..self.positions], &rows[START_ROW]);
        let alternate_lanes = [
            s.and(proof.exact, s.splat_word(0x0000_ffff_0000_ffff)),
            s.and(proof.exact, s.splat_word(0xffff_0000_ffff_0000)),
        ];

        let mut factors = rows[START_ROW];
        for stretch in self.stretches {
            let weight = s.splat_word(stretch.weight as u64);
            for steps in stretch.steps.chunks(proof.terms_in_a_word) {
                let mut sums = [[s.splat(0); 2]; PARTS];
                // A term is finished a line late, which halves the chains of products that wait.
                let mut waiting = [[s.splat(0); 3]; 2];
                for step in steps {
                    let row = &rows[step.row()];
                    if step.subtracts() {
                        for j in 0..FACTORS {
                            factors[j] = s.subtract_shorts(factors[j], row[j]);
                        }
                    } else {
                        for j in 0..FACTORS {
                            factors[j] = s.add_shorts(factors[j], row[j]);
                        }
                    }
                    if step.arrives() {
                        add_fours(s, waiting, &mut sums);
                        waiting = fours::<S, FACTORS>(s, &factors, alternate_lanes);
                    }
                }
                add_fours(s, waiting, &mut sums);
                for (total, [low, high]) in totals.iter_mut().zip(sums) {
                    [total[0], total[1]] = add_by_limbs(s, [total[0], total[1]], low, weight);
                    [total[1], total[2]] = add_by_limbs(s, [total[1], total[2]], high, weight);
                }
            }
        }
        proof.inexact_lanes
    }
}

/// `sums` plus the low and the high limb of `word`, each times the low 32 bits of `factor`.
#[inline(always)]
fn add_by_limbs<S: Simd>(
    s: S,
    sums: [S::Bytes; 2],
    word: S::Bytes,
    factor: S::Bytes,
) -> [S::Bytes; 2] {
    // The low limb is signed, so the high one is rounded to the nearest.
    let high = s.shift_words_right(s.sum_of_words(word, s.splat_word(1 << 31)), 32);
    [
        s.sum_of_words(sums[0], s.multiply_halves(word, factor)),
        s.sum_of_words(sums[1], s.multiply_halves(high, factor)),
    ]
}

/// The three products of four factors, for the even lanes and for the odd ones.
#[inline(always)]
fn fours<S: Simd, const FACTORS: usize>(
    s: S,
    factors: &ShortRow<S>,
    alternate_lanes: [S::Bytes; 2],
) -> [[S::Bytes; 3]; 2] {
    let mut pairs = [factors[MULTIPLIER]; MAX_SHORT_FACTORS / 2];
    for pair in 0..FACTORS / 2 {
        pairs[pair] = s.multiply_shorts(factors[2 * pair], factors[2 * pair + 1]);
    }
    let mut fours = [[s.splat(0); 3]; 2];
    for (fours, lanes) in fours.iter_mut().zip(alternate_lanes) {
        for four in 0..3 {
            // With every other lane cleared, a dot product is a single product.
            fours[four] = s.dot_shorts(pairs[2 * four], s.and(pairs[2 * four + 1], lanes));
        }
    }
    fours
}

#[inline(always)]
fn add_fours<S: Simd>(s: S, fours: [[S::Bytes; 3]; 2], sums: &mut [[S::Bytes; 2]; PARTS]) {
    for (parity, mut fours) in fours.into_iter().enumerate() {
        for part in [parity, parity + 2] {
            let eight = s.multiply_halves(fours[0], fours[1]);
            sums[part] = add_by_limbs(s, sums[part], eight, fours[2]);
            for four in &mut fours {
                *four = s.shift_words_right(*four, 32);
            }
        }
    }
}

/// What the rows prove about the products at every line.
struct Proof<S: Simd> {
    /// All ones in the lanes whose pairs are below 2¹⁵ in magnitude, and 0 in the others.
    exact: S::Bytes,
    inexact_lanes: u32,
    /// This many products of a limb and a last four can be added up in a word. It is at least 3.
    terms_in_a_word: usize,
}

impl<S: Simd> Proof<S> {
    #[inline(always)]
    fn new<const FACTORS: usize>(s: S, rows: &[ShortRow<S>], start: &ShortRow<S>) -> Self {
        /// Raising a bound to this does no harm. It covers a factor that is always 1, and makes a pair
        /// fail if the other bound, or one of its rows, has been cut off at the end of its range.
        const LEAST_BOUND: u16 = 8;
        let zero = s.splat(0);

        // A factor is half of a signed sum of its rows, so these are twice the true bounds.
        let mut bounds = [zero; FACTORS];
        for row in rows {
            for j in 0..FACTORS {
                bounds[j] = s.saturating_add_shorts(bounds[j], s.short_magnitudes(row[j]));
            }
        }
        for bound in &mut bounds {
            *bound = s.max_shorts(*bound, s.splat_short(LEAST_BOUND));
        }
        let mut high_bits = zero;
        for pair in 0..FACTORS / 2 {
            let high = s.multiply_shorts_high(bounds[2 * pair], bounds[2 * pair + 1]);
            high_bits = s.or(high_bits, high);
        }
        let is_exact = s.equal_shorts(s.shift_shorts_right(high_bits, 1), zero);
        let exact = s.select_shorts(is_exact, s.splat(u8::MAX), zero);

        let mut greatest = zero;
        for &bound in &bounds[8..] {
            greatest = s.max_shorts(greatest, s.shift_shorts_right(bound, 1));
        }
        if FACTORS == MAX_FACTORS_WITH_MULTIPLIER {
            greatest = s.max_shorts(greatest, s.short_magnitudes(start[MULTIPLIER]));
        }
        let greatest = [s.and(greatest, exact)];
        let greatest: &[u16] = bytemuck::cast_slice(&greatest);
        let greatest = u64::from(greatest.iter().fold(1, |a, &b| a.max(b)));
        let last_four = greatest.pow(FACTORS as u32 / 2 - 2).min(1 << 30) as u32;

        const _: () = assert!(MAX_LANES / 2 <= u32::BITS as usize);
        let mut inexact_lanes = 0;
        if s.mask_bits(s.equal(exact, zero)) != 0 {
            for (lane, &short) in bytemuck::cast_slice::<_, u16>(&[exact]).iter().enumerate() {
                inexact_lanes |= u32::from(short == 0) << lane;
            }
        }
        Self {
            exact,
            inexact_lanes,
            // A limb is at most 2³¹, and a sum must leave room for 2³¹ more.
            terms_in_a_word: ((u32::MAX - 1) / last_four) as usize,
        }
    }
}
