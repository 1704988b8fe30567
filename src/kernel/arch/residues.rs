//! What a CPU back end must provide to work modulo primes just below 2⁵⁰, a number in each lane.

use super::vector::Instructions;

/// The greatest magnitude of a value. Doubles hold every integer up to it.
pub(crate) const MAX_VALUE: f64 = (1u64 << 53) as f64;

/// The greatest magnitude of a product that is reduced. The quotient by a prime is then
/// below 2⁵¹, which is as far as doubles can be rounded by adding a constant.
pub(crate) const MAX_PRODUCT: f64 = 1.9 * (1u128 << 100) as f64;

/// The greatest magnitude of a product that is added to a total.
pub(crate) const MAX_SUMMED_PRODUCT: f64 = 3.9 * (1u128 << 100) as f64;

/// The most products in one [`Residues::Total`], over all its lanes.
pub(crate) const MAX_PRODUCTS_IN_TOTAL: usize = 2048;

/// [`Residues::split_product`] gives limbs in the base 2 to this power.
pub(crate) const LIMB_BITS: u32 = 51;

/// Doubles from 2⁵² to 2⁵³ are whole, so adding this rounds anything within 2⁵¹ to an integer.
pub(super) const ROUNDER: f64 = (3u64 << 51) as f64;

/// A bound on the magnitude of [`Residues::reduce`] and [`Residues::product`], from one on what
/// they reduce. The quotient is the nearest whole number, but for rounding errors.
pub(crate) fn residue_bound(unreduced: f64) -> f64 {
    const HALF_A_PRIME: f64 = (1u64 << 49) as f64;
    HALF_A_PRIME * (1.0 + 1.0 / 64.0) + unreduced / (1u64 << 52) as f64
}

/// Exact arithmetic on signed integers, and their reduction to residues of either sign.
///
/// Callers must prove that values and products stay within the limits above. The
/// rules for inlining are those of [`Simd`](super::Simd).
pub(crate) trait Residues: Instructions {
    const VALUE_LANES: usize;
    /// A word in each lane, as [`Residues::encode`] gives it.
    type Values: Copy + bytemuck::Pod;
    type Modulus: Copy;
    /// A sum of products that have not been reduced.
    type Total: Copy;

    fn encode(value: i64) -> u64;
    fn broadcast(self, encoded: u64) -> Self::Values;
    fn sum(self, a: Self::Values, b: Self::Values) -> Self::Values;
    fn difference(self, a: Self::Values, b: Self::Values) -> Self::Values;
    /// a · b, which must be within [`MAX_VALUE`].
    fn exact_product(self, a: Self::Values, b: Self::Values) -> Self::Values;
    /// a · b + c, each of which must be within [`MAX_VALUE`].
    fn exact_product_plus(self, a: Self::Values, b: Self::Values, c: Self::Values) -> Self::Values;
    /// a over the number with this reciprocal, which must divide it. a must be within 2⁴⁹.
    fn exact_quotient(self, a: Self::Values, reciprocal: f64) -> Self::Values;
    fn magnitude(self, a: Self::Values) -> Self::Values;
    /// Whether a · b, once it is rounded to a double, is at most `limit` in every lane.
    fn product_is_at_most(self, a: Self::Values, b: Self::Values, limit: f64) -> bool;
    /// The low and the high limb of a · b, which must be within [`MAX_SUMMED_PRODUCT`]. The low one is
    /// at most half of their base in magnitude.
    fn split_product(self, a: Self::Values, b: Self::Values) -> [Self::Values; 2];

    fn modulus(self, prime: u64) -> Self::Modulus;
    fn reduce(self, a: Self::Values, modulus: Self::Modulus) -> Self::Values;
    /// A residue of a · b.
    fn product(self, a: Self::Values, b: Self::Values, modulus: Self::Modulus) -> Self::Values;

    /// A residue of a · b + c. The sum of their bounds must be within [`MAX_VALUE`].
    #[inline(always)]
    fn product_plus(
        self,
        a: Self::Values,
        b: Self::Values,
        c: Self::Values,
        modulus: Self::Modulus,
    ) -> Self::Values {
        self.sum(self.product(a, b, modulus), c)
    }

    fn empty_total(self) -> Self::Total;
    fn add_product(self, total: Self::Total, a: Self::Values, b: Self::Values) -> Self::Total;
    /// The sum over all lanes of a total to which this many vectors of products were added.
    fn total_value(self, total: Self::Total, vectors: usize) -> i128;
    /// One lane of such a total. It may hold [`MAX_PRODUCTS_IN_TOTAL`] vectors of products.
    fn lane_value(self, total: &Self::Total, vectors: usize, lane: usize) -> i128;
}

/// A computation that runs on whichever arithmetic it is given.
pub(crate) trait ResidueTask {
    type Output;

    /// Implementations are `#[inline(always)]`.
    fn run<R: Residues>(self, arithmetic: R) -> Self::Output;
}

/// The bits dropped from a product before its quotient is estimated, so that the rest fits a word.
const DROPPED_BITS: u32 = 40;
/// The reciprocal of a prime is scaled by 2 to this power, which leaves it 62 bits.
const RECIPROCAL_BITS: u32 = 112;

/// Scalar integers, with Barrett's reduction.
impl Residues for super::portable::Portable {
    const VALUE_LANES: usize = 1;
    type Values = i64;
    /// The prime, and its scaled reciprocal.
    type Modulus = [i64; 2];
    type Total = i128;

    #[inline(always)]
    fn encode(value: i64) -> u64 {
        value as u64
    }

    #[inline(always)]
    fn broadcast(self, encoded: u64) -> i64 {
        encoded as i64
    }

    #[inline(always)]
    fn sum(self, a: i64, b: i64) -> i64 {
        a + b
    }

    #[inline(always)]
    fn difference(self, a: i64, b: i64) -> i64 {
        a - b
    }

    #[inline(always)]
    fn exact_product(self, a: i64, b: i64) -> i64 {
        a * b
    }

    #[inline(always)]
    fn exact_product_plus(self, a: i64, b: i64, c: i64) -> i64 {
        a * b + c
    }

    #[inline(always)]
    fn exact_quotient(self, a: i64, reciprocal: f64) -> i64 {
        // Beside the rounder, the bits of a double count in steps of 1.
        (a as f64 * reciprocal + ROUNDER).to_bits() as i64 - ROUNDER.to_bits() as i64
    }

    #[inline(always)]
    fn magnitude(self, a: i64) -> i64 {
        a.abs()
    }

    #[inline(always)]
    fn product_is_at_most(self, a: i64, b: i64, limit: f64) -> bool {
        a as f64 * b as f64 <= limit
    }

    #[inline(always)]
    fn split_product(self, a: i64, b: i64) -> [i64; 2] {
        const SPARE_BITS: u32 = i64::BITS - LIMB_BITS;
        let product = i128::from(a) * i128::from(b);
        let low = (product as i64) << SPARE_BITS >> SPARE_BITS;
        [low, (product >> LIMB_BITS) as i64 + i64::from(low < 0)]
    }

    #[inline(always)]
    fn modulus(self, prime: u64) -> [i64; 2] {
        let reciprocal = (1u128 << RECIPROCAL_BITS) / u128::from(prime);
        [prime as i64, reciprocal as i64]
    }

    #[inline(always)]
    fn reduce(self, a: i64, modulus: [i64; 2]) -> i64 {
        self.product(a, 1, modulus)
    }

    #[inline(always)]
    fn product(self, a: i64, b: i64, [prime, reciprocal]: [i64; 2]) -> i64 {
        const FRACTION_BITS: u32 = RECIPROCAL_BITS - DROPPED_BITS - 64;
        let product = i128::from(a) * i128::from(b);
        let top = (product >> DROPPED_BITS) as i64;
        let scaled = ((i128::from(top) * i128::from(reciprocal)) >> 64) as i64;
        let quotient = (scaled + (1 << (FRACTION_BITS - 1))) >> FRACTION_BITS;
        // The true difference is small, so its low word is all of it.
        (product as i64).wrapping_sub(quotient.wrapping_mul(prime))
    }

    #[inline(always)]
    fn empty_total(self) -> i128 {
        0
    }

    #[inline(always)]
    fn add_product(self, total: i128, a: i64, b: i64) -> i128 {
        total + i128::from(a) * i128::from(b)
    }

    #[inline(always)]
    fn total_value(self, total: i128, _: usize) -> i128 {
        total
    }

    #[inline(always)]
    fn lane_value(self, total: &i128, _: usize, _: usize) -> i128 {
        *total
    }
}
