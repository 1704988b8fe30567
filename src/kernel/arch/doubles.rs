//! Residues in vectors of doubles, for CPUs that fuse a multiplication with an addition.
//!
//! The fused operation rounds only once, so it gives the exact error of a rounded product. A product
//! of two integers is then held exactly, as two doubles.

use super::residues::{LIMB_BITS, ROUNDER, Residues};
use super::vector::Instructions;

/// Adding this rounds anything within 2¹⁰² to a multiple of the base of the limbs.
const HIGH_ROUNDER: f64 = ROUNDER * LIMB_BASE;
const LIMB_BASE: f64 = (1u64 << LIMB_BITS) as f64;

pub(crate) trait Doubles: Instructions {
    const DOUBLE_LANES: usize;
    type Vector: Copy + bytemuck::Pod;

    fn fill(self, value: f64) -> Self::Vector;
    fn plus(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn minus(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn times(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// a · b + c.
    fn fused_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// a · b − c.
    fn fused_subtract(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// c − a · b.
    fn fused_take(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    fn absolute(self, a: Self::Vector) -> Self::Vector;
    /// Whether a ≤ b in every lane.
    fn all_at_most(self, a: Self::Vector, b: Self::Vector) -> bool;
    /// The sum of the bits as words, modulo 2⁶⁴.
    fn add_bits(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The sum of the bits of all lanes as words, modulo 2⁶⁴.
    fn sum_of_bits(self, a: Self::Vector) -> i64;
}

impl<D: Doubles> Residues for D {
    const VALUE_LANES: usize = D::DOUBLE_LANES;
    type Values = D::Vector;
    /// The prime, and its reciprocal.
    type Modulus = [D::Vector; 2];
    /// The sums of the bits of the high and the low parts, each with its rounder. While the exponent
    /// stays the same, the bits of a double count in steps of its last place.
    type Total = [D::Vector; 2];

    #[inline(always)]
    fn encode(value: i64) -> u64 {
        (value as f64).to_bits()
    }

    #[inline(always)]
    fn broadcast(self, encoded: u64) -> D::Vector {
        self.fill(f64::from_bits(encoded))
    }

    #[inline(always)]
    fn sum(self, a: D::Vector, b: D::Vector) -> D::Vector {
        self.plus(a, b)
    }

    #[inline(always)]
    fn difference(self, a: D::Vector, b: D::Vector) -> D::Vector {
        self.minus(a, b)
    }

    #[inline(always)]
    fn exact_product(self, a: D::Vector, b: D::Vector) -> D::Vector {
        self.times(a, b)
    }

    #[inline(always)]
    fn exact_product_plus(self, a: D::Vector, b: D::Vector, c: D::Vector) -> D::Vector {
        self.fused_add(a, b, c)
    }

    #[inline(always)]
    fn exact_quotient(self, a: D::Vector, reciprocal: f64) -> D::Vector {
        let rounder = self.fill(ROUNDER);
        self.minus(self.fused_add(a, self.fill(reciprocal), rounder), rounder)
    }

    #[inline(always)]
    fn magnitude(self, a: D::Vector) -> D::Vector {
        self.absolute(a)
    }

    #[inline(always)]
    fn product_is_at_most(self, a: D::Vector, b: D::Vector, limit: f64) -> bool {
        self.all_at_most(self.times(a, b), self.fill(limit))
    }

    #[inline(always)]
    fn split_product(self, a: D::Vector, b: D::Vector) -> [D::Vector; 2] {
        let rounder = self.fill(HIGH_ROUNDER);
        let high = self.minus(self.fused_add(a, b, rounder), rounder);
        let low = self.fused_subtract(a, b, high);
        [low, self.times(high, self.fill(1.0 / LIMB_BASE))]
    }

    #[inline(always)]
    fn modulus(self, prime: u64) -> [D::Vector; 2] {
        [self.fill(prime as f64), self.fill(1.0 / prime as f64)]
    }

    #[inline(always)]
    fn reduce(self, a: D::Vector, [prime, reciprocal]: [D::Vector; 2]) -> D::Vector {
        let rounder = self.fill(ROUNDER);
        let quotient = self.minus(self.fused_add(a, reciprocal, rounder), rounder);
        self.fused_take(quotient, prime, a)
    }

    #[inline(always)]
    fn product(self, a: D::Vector, b: D::Vector, modulus: [D::Vector; 2]) -> D::Vector {
        let rounded = self.times(a, b);
        let error = self.fused_subtract(a, b, rounded);
        self.plus(self.reduce(rounded, modulus), error)
    }

    /// Adding c to the error keeps it off the long chain through the quotient.
    #[inline(always)]
    fn product_plus(
        self,
        a: D::Vector,
        b: D::Vector,
        c: D::Vector,
        modulus: [D::Vector; 2],
    ) -> D::Vector {
        let rounded = self.times(a, b);
        let error = self.fused_subtract(a, b, rounded);
        self.plus(self.reduce(rounded, modulus), self.plus(error, c))
    }

    #[inline(always)]
    fn empty_total(self) -> [D::Vector; 2] {
        [self.fill(0.0); 2]
    }

    #[inline(always)]
    fn add_product(self, total: [D::Vector; 2], a: D::Vector, b: D::Vector) -> [D::Vector; 2] {
        let high = self.fused_add(a, b, self.fill(HIGH_ROUNDER));
        // Both rounders are multiples of 2⁵¹, so their sum and this difference are exact.
        let less_high = self.minus(self.fill(HIGH_ROUNDER + ROUNDER), high);
        let low = self.fused_add(a, b, less_high);
        [self.add_bits(total[0], high), self.add_bits(total[1], low)]
    }

    #[inline(always)]
    fn total_value(self, [high, low]: [D::Vector; 2], vectors: usize) -> i128 {
        let bits = [self.sum_of_bits(high), self.sum_of_bits(low)];
        value_of_bits(bits, vectors * D::DOUBLE_LANES)
    }

    #[inline(always)]
    fn lane_value(self, total: &[D::Vector; 2], vectors: usize, lane: usize) -> i128 {
        let bits: &[i64] = bytemuck::cast_slice(total);
        value_of_bits([bits[lane], bits[D::DOUBLE_LANES + lane]], vectors)
    }
}

/// The sum of this many products, from the sums of the bits of their high and their low parts.
#[inline(always)]
fn value_of_bits([high, low]: [i64; 2], products: usize) -> i128 {
    // At most 2¹¹ parts of at most 2⁵¹ fit a word, once the rounders are taken off again.
    let rounders = |rounder: f64| rounder.to_bits().wrapping_mul(products as u64) as i64;
    let high = high.wrapping_sub(rounders(HIGH_ROUNDER));
    let low = low.wrapping_sub(rounders(ROUNDER));
    (i128::from(high) << LIMB_BITS) + i128::from(low)
}
