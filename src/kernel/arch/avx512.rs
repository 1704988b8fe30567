//! The AVX-512 back end. It needs only the F, BW, DQ and VL subsets, which Skylake has.

use std::arch::x86_64::*;

use super::doubles::Doubles;
use super::vector::{Instructions, Simd, intrinsic_methods};

/// Proof that the CPU has AVX-512.
#[derive(Clone, Copy, Debug)]
pub(super) struct Avx512(());

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let present = super::avx2::Avx2::detect().is_some()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl");
        present.then_some(Self(()))
    }
}

/// `_mm512_mask_add_epi8`, which the compiler often splits into an addition and a masked move.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn masked_add(mask: __mmask64, mut a: __m512i, b: __m512i) -> __m512i {
    // SAFETY: the instruction belongs to the enabled features, and touches only these registers.
    unsafe {
        std::arch::asm!(
            "vpaddb {a}{{{mask}}}, {a}, {b}",
            a = inout(zmm_reg) a,
            b = in(zmm_reg) b,
            mask = in(kreg) mask,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    a
}

/// `_mm512_mask_add_epi16`, in assembly for the same reason as the addition of bytes.
#[inline]
#[target_feature(enable = "avx512f,avx512bw")]
fn masked_add_shorts(mask: __mmask32, mut a: __m512i, b: __m512i) -> __m512i {
    // SAFETY: as in `masked_add`.
    unsafe {
        std::arch::asm!(
            "vpaddw {a}{{{mask}}}, {a}, {b}",
            a = inout(zmm_reg) a,
            b = in(zmm_reg) b,
            mask = in(kreg) mask,
            options(pure, nomem, nostack, preserves_flags),
        );
    }
    a
}

impl Instructions for Avx512 {
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vl,avx2,fma,bmi1,bmi2,popcnt")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `detect` found every feature that `enabled` is compiled for.
        unsafe { enabled(work) }
    }
}

impl Simd for Avx512 {
    const LANES: usize = 64;
    type Bytes = __m512i;
    type Mask = __mmask64;
    type ShortMask = __mmask32;

    intrinsic_methods! {
        fn splat(byte: u8) -> __m512i { _mm512_set1_epi8(byte as i8) }
        fn load(words: &[u64]) -> __m512i { _mm512_loadu_si512(words[..8].as_ptr().cast()) }
        fn store(a: __m512i, words: &mut [u64]) {
            _mm512_storeu_si512(words[..8].as_mut_ptr().cast(), a)
        }

        fn and(a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or(a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn xor(a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        fn add(a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi8(a, b) }
        fn min(a: __m512i, b: __m512i) -> __m512i { _mm512_min_epu8(a, b) }
        fn max(a: __m512i, b: __m512i) -> __m512i { _mm512_max_epu8(a, b) }
        fn look_up(table: &[u8; 16], index: __m512i) -> __m512i {
            let table = _mm512_broadcast_i32x4(_mm_loadu_si128(table.as_ptr().cast()));
            _mm512_shuffle_epi8(table, index)
        }

        fn splat_word(word: u64) -> __m512i { _mm512_set1_epi64(word as i64) }
        fn shift_words_left(a: __m512i, bits: u32) -> __m512i {
            _mm512_sll_epi64(a, _mm_cvtsi32_si128(bits as i32))
        }
        fn shift_words_right(a: __m512i, bits: u32) -> __m512i {
            _mm512_srl_epi64(a, _mm_cvtsi32_si128(bits as i32))
        }

        fn equal(a: __m512i, b: __m512i) -> __mmask64 { _mm512_cmpeq_epi8_mask(a, b) }
        fn has_bit(a: __m512i, bit: usize) -> __mmask64 {
            _mm512_test_epi8_mask(a, _mm512_set1_epi8(1 << bit))
        }
        fn pair_greater(a: [__m512i; 2], b: [__m512i; 2]) -> __mmask64 {
            // High bytes stay below 127, so the low bytes can carry into them.
            let carry = _mm512_cmpgt_epi8_mask(a[1], b[1]);
            let high = _mm512_mask_add_epi8(a[0], carry, a[0], _mm512_set1_epi8(1));
            _mm512_cmpgt_epi8_mask(high, b[0])
        }
        fn select(mask: __mmask64, then: __m512i, otherwise: __m512i) -> __m512i {
            _mm512_mask_blend_epi8(mask, otherwise, then)
        }
        fn add_where(mask: __mmask64, a: __m512i, b: __m512i) -> __m512i {
            masked_add(mask, a, b)
        }

        fn add_shorts(a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi16(a, b) }
        fn multiply_shorts(a: __m512i, b: __m512i) -> __m512i { _mm512_mullo_epi16(a, b) }
        fn shift_shorts_right(a: __m512i, bits: u32) -> __m512i {
            _mm512_srl_epi16(a, _mm_cvtsi32_si128(bits as i32))
        }
        fn min_shorts(a: __m512i, b: __m512i) -> __m512i { _mm512_min_epu16(a, b) }
        fn max_shorts(a: __m512i, b: __m512i) -> __m512i { _mm512_max_epu16(a, b) }
        fn equal_shorts(a: __m512i, b: __m512i) -> __mmask32 { _mm512_cmpeq_epi16_mask(a, b) }
        fn shorts_have(a: __m512i, bit: __m512i) -> __mmask32 { _mm512_test_epi16_mask(a, bit) }
        fn select_shorts(mask: __mmask32, then: __m512i, otherwise: __m512i) -> __m512i {
            _mm512_mask_blend_epi16(mask, otherwise, then)
        }
        fn add_shorts_where(mask: __mmask32, a: __m512i, b: __m512i) -> __m512i {
            masked_add_shorts(mask, a, b)
        }
        fn subtract_shorts(a: __m512i, b: __m512i) -> __m512i { _mm512_sub_epi16(a, b) }
        fn saturating_add_shorts(a: __m512i, b: __m512i) -> __m512i { _mm512_adds_epu16(a, b) }
        fn multiply_shorts_high(a: __m512i, b: __m512i) -> __m512i { _mm512_mulhi_epu16(a, b) }

        fn short_magnitudes(a: __m512i) -> __m512i { _mm512_abs_epi16(a) }
        fn shift_signed_shorts(a: __m512i, bits: u32) -> __m512i {
            _mm512_sra_epi16(a, _mm_cvtsi32_si128(bits as i32))
        }
        fn multiply_add_ints(sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
            _mm512_add_epi32(sum, _mm512_mullo_epi32(a, b))
        }
        fn dot_shorts(a: __m512i, b: __m512i) -> __m512i { _mm512_madd_epi16(a, b) }
        fn multiply_halves(a: __m512i, b: __m512i) -> __m512i { _mm512_mul_epi32(a, b) }
        fn sum_of_words(a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi64(a, b) }
    }

    #[inline(always)]
    fn both(self, a: __mmask64, b: __mmask64) -> __mmask64 {
        a & b
    }

    #[inline(always)]
    fn mask_bits(self, mask: __mmask64) -> u64 {
        mask
    }
}

impl Doubles for Avx512 {
    const DOUBLE_LANES: usize = 8;
    type Vector = __m512d;

    intrinsic_methods! {
        fn fill(value: f64) -> __m512d { _mm512_set1_pd(value) }
        fn plus(a: __m512d, b: __m512d) -> __m512d { _mm512_add_pd(a, b) }
        fn minus(a: __m512d, b: __m512d) -> __m512d { _mm512_sub_pd(a, b) }
        fn times(a: __m512d, b: __m512d) -> __m512d { _mm512_mul_pd(a, b) }
        fn fused_add(a: __m512d, b: __m512d, c: __m512d) -> __m512d { _mm512_fmadd_pd(a, b, c) }
        fn fused_subtract(a: __m512d, b: __m512d, c: __m512d) -> __m512d { _mm512_fmsub_pd(a, b, c) }
        fn fused_take(a: __m512d, b: __m512d, c: __m512d) -> __m512d { _mm512_fnmadd_pd(a, b, c) }
        fn absolute(a: __m512d) -> __m512d { _mm512_abs_pd(a) }
        fn all_at_most(a: __m512d, b: __m512d) -> bool { _mm512_cmp_pd_mask::<_CMP_GT_OQ>(a, b) == 0 }
        fn add_bits(a: __m512d, b: __m512d) -> __m512d {
            _mm512_castsi512_pd(_mm512_add_epi64(_mm512_castpd_si512(a), _mm512_castpd_si512(b)))
        }
        fn sum_of_bits(a: __m512d) -> i64 { _mm512_reduce_add_epi64(_mm512_castpd_si512(a)) }
    }
}
