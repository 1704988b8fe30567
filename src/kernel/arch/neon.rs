//! The NEON back end, for 64-bit ARM.

use std::arch::aarch64::*;

use bytemuck::must_cast;

use super::doubles::Doubles;
use super::limbs::{LimbFormat, Limbs};
use super::vector::{Instructions, Simd, intrinsic_methods};

/// Proof that the CPU has NEON. Every Unix target for 64-bit ARM is compiled with it, so a task
/// needs no wrapper to enable it, as one does on x86-64.
#[derive(Clone, Copy, Debug)]
pub(super) struct Neon(());

impl Neon {
    pub(super) fn detect() -> Option<Self> {
        std::arch::is_aarch64_feature_detected!("neon").then_some(Self(()))
    }
}

#[inline(always)]
fn signed(a: uint8x16_t) -> int8x16_t {
    must_cast(a)
}

#[inline(always)]
fn shorts(a: uint8x16_t) -> uint16x8_t {
    must_cast(a)
}

#[inline(always)]
fn words(a: uint8x16_t) -> uint64x2_t {
    must_cast(a)
}

#[inline(always)]
fn bytes(a: impl bytemuck::Pod) -> uint8x16_t {
    must_cast(a)
}

/// Byte i of this word has only bit i.
const BIT_OF_EACH_BYTE: u64 = 0x8040_2010_0804_0201;

impl Instructions for Neon {}

impl Simd for Neon {
    const LANES: usize = 16;
    type Bytes = uint8x16_t;
    type Mask = uint8x16_t;
    type ShortMask = uint16x8_t;

    intrinsic_methods! {
        fn splat(byte: u8) -> uint8x16_t { vdupq_n_u8(byte) }
        fn load(source: &[u64]) -> uint8x16_t { bytes(vld1q_u64(source[..2].as_ptr())) }
        fn store(a: uint8x16_t, target: &mut [u64]) {
            vst1q_u64(target[..2].as_mut_ptr(), words(a))
        }

        fn and(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vandq_u8(a, b) }
        fn or(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vorrq_u8(a, b) }
        fn xor(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { veorq_u8(a, b) }
        fn add(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vaddq_u8(a, b) }
        fn min(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vminq_u8(a, b) }
        fn max(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vmaxq_u8(a, b) }
        fn look_up(table: &[u8; 16], index: uint8x16_t) -> uint8x16_t {
            vqtbl1q_u8(vld1q_u8(table.as_ptr()), index)
        }

        fn splat_word(word: u64) -> uint8x16_t { bytes(vdupq_n_u64(word)) }
        fn shift_words_left(a: uint8x16_t, bits: u32) -> uint8x16_t {
            bytes(vshlq_u64(words(a), vdupq_n_s64(i64::from(bits))))
        }
        fn shift_words_right(a: uint8x16_t, bits: u32) -> uint8x16_t {
            // NEON shifts right by shifting left a negative distance.
            bytes(vshlq_u64(words(a), vdupq_n_s64(-i64::from(bits))))
        }

        fn equal(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vceqq_u8(a, b) }
        fn has_bit(a: uint8x16_t, bit: usize) -> uint8x16_t { vtstq_u8(a, vdupq_n_u8(1 << bit)) }
        fn pair_greater(a: [uint8x16_t; 2], b: [uint8x16_t; 2]) -> uint8x16_t {
            // High bytes stay below 127, so the low bytes can carry into them: true is −1.
            let carry = vcgtq_s8(signed(a[1]), signed(b[1]));
            vcgtq_s8(signed(vsubq_u8(a[0], carry)), signed(b[0]))
        }
        fn both(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t { vandq_u8(a, b) }
        fn select(mask: uint8x16_t, then: uint8x16_t, otherwise: uint8x16_t) -> uint8x16_t {
            vbslq_u8(mask, then, otherwise)
        }
        fn add_where(mask: uint8x16_t, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            vaddq_u8(a, vandq_u8(b, mask))
        }
        fn mask_bits(mask: uint8x16_t) -> u64 {
            // No instruction gathers a bit from each lane, so each half adds up its lanes' bits.
            let bits = vandq_u8(mask, bytes(vdupq_n_u64(BIT_OF_EACH_BYTE)));
            let low = vaddv_u8(vget_low_u8(bits));
            let high = vaddv_u8(vget_high_u8(bits));
            u64::from(u16::from_le_bytes([low, high]))
        }

        fn add_shorts(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            bytes(vaddq_u16(shorts(a), shorts(b)))
        }
        fn multiply_shorts(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            bytes(vmulq_u16(shorts(a), shorts(b)))
        }
        fn shift_shorts_right(a: uint8x16_t, bits: u32) -> uint8x16_t {
            bytes(vshlq_u16(shorts(a), vdupq_n_s16(-(bits as i16))))
        }
        fn min_shorts(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            bytes(vminq_u16(shorts(a), shorts(b)))
        }
        fn max_shorts(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            bytes(vmaxq_u16(shorts(a), shorts(b)))
        }
        fn equal_shorts(a: uint8x16_t, b: uint8x16_t) -> uint16x8_t {
            vceqq_u16(shorts(a), shorts(b))
        }
        fn shorts_have(a: uint8x16_t, bit: uint8x16_t) -> uint16x8_t {
            vtstq_u16(shorts(a), shorts(bit))
        }
        fn select_shorts(mask: uint16x8_t, then: uint8x16_t, otherwise: uint8x16_t) -> uint8x16_t {
            bytes(vbslq_u16(mask, shorts(then), shorts(otherwise)))
        }
        fn add_shorts_where(mask: uint16x8_t, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            bytes(vaddq_u16(shorts(a), vandq_u16(shorts(b), mask)))
        }
        fn subtract_shorts(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            bytes(vsubq_u16(shorts(a), shorts(b)))
        }
        fn saturating_add_shorts(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            bytes(vqaddq_u16(shorts(a), shorts(b)))
        }
        fn multiply_shorts_high(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            let low = vmull_u16(vget_low_u16(shorts(a)), vget_low_u16(shorts(b)));
            let high = vmull_high_u16(shorts(a), shorts(b));
            bytes(vuzp2q_u16(must_cast(low), must_cast(high)))
        }

        fn short_magnitudes(a: uint8x16_t) -> uint8x16_t { bytes(vabsq_s16(must_cast(a))) }
        fn shift_signed_shorts(a: uint8x16_t, bits: u32) -> uint8x16_t {
            bytes(vshlq_s16(must_cast(a), vdupq_n_s16(-(bits as i16))))
        }
        fn multiply_add_ints(sum: uint8x16_t, a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            bytes(vmlaq_u32(must_cast(sum), must_cast(a), must_cast(b)))
        }
        fn dot_shorts(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            let (a, b): (int16x8_t, int16x8_t) = (must_cast(a), must_cast(b));
            bytes(vpaddq_s32(vmull_s16(vget_low_s16(a), vget_low_s16(b)), vmull_high_s16(a, b)))
        }
        fn multiply_halves(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            bytes(vmull_s32(vmovn_s64(must_cast(a)), vmovn_s64(must_cast(b))))
        }
        fn sum_of_words(a: uint8x16_t, b: uint8x16_t) -> uint8x16_t {
            bytes(vaddq_u64(words(a), words(b)))
        }
    }
}

/// The widest factors that NEON multiplies have 32 bits, as in AVX2.
impl Limbs for Neon {
    const WORD_LANES: usize = 2;
    const FORMAT: LimbFormat = LimbFormat::WHOLE_27;
    type Words = uint64x2_t;

    intrinsic_methods! {
        fn add_words(a: uint64x2_t, b: uint64x2_t) -> uint64x2_t { vaddq_u64(a, b) }
        fn low_limb(a: uint64x2_t) -> uint64x2_t { vandq_u64(a, vdupq_n_u64((1 << 27) - 1)) }
        fn carry(a: uint64x2_t) -> uint64x2_t { vshrq_n_u64::<27>(a) }
        fn add_low_product(sum: uint64x2_t, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
            vmlal_u32(sum, vmovn_u64(a), vmovn_u64(b))
        }
    }

    #[inline(always)]
    fn add_high_product(self, sum: uint64x2_t, _: uint64x2_t, _: uint64x2_t) -> uint64x2_t {
        sum
    }
}

impl Doubles for Neon {
    const DOUBLE_LANES: usize = 2;
    type Vector = float64x2_t;

    intrinsic_methods! {
        fn fill(value: f64) -> float64x2_t { vdupq_n_f64(value) }
        fn plus(a: float64x2_t, b: float64x2_t) -> float64x2_t { vaddq_f64(a, b) }
        fn minus(a: float64x2_t, b: float64x2_t) -> float64x2_t { vsubq_f64(a, b) }
        fn times(a: float64x2_t, b: float64x2_t) -> float64x2_t { vmulq_f64(a, b) }
        fn fused_add(a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t {
            vfmaq_f64(c, a, b)
        }
        fn fused_subtract(a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t {
            vfmaq_f64(vnegq_f64(c), a, b)
        }
        fn fused_take(a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t {
            vfmsq_f64(c, a, b)
        }
        fn absolute(a: float64x2_t) -> float64x2_t { vabsq_f64(a) }
        fn all_at_most(a: float64x2_t, b: float64x2_t) -> bool {
            vmaxvq_u32(vreinterpretq_u32_u64(vcgtq_f64(a, b))) == 0
        }
        fn add_bits(a: float64x2_t, b: float64x2_t) -> float64x2_t {
            vreinterpretq_f64_u64(vaddq_u64(vreinterpretq_u64_f64(a), vreinterpretq_u64_f64(b)))
        }
        fn sum_of_bits(a: float64x2_t) -> i64 { vaddvq_s64(vreinterpretq_s64_f64(a)) }
    }
}
