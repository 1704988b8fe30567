//! The AVX2 back end, for Haswell, Zen and later.

use std::arch::x86_64::*;

use super::doubles::Doubles;
use super::limbs::{LimbFormat, LimbTask, Limbs};
use super::vector::{Instructions, Simd, intrinsic_methods};

/// Proof that the CPU has AVX2, and the extensions that came with it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("fma")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }

    pub(super) fn multiply<T: LimbTask>(self, task: T) -> T::Output {
        #[target_feature(enable = "avx2,bmi2")]
        fn enabled<T: LimbTask>(limbs: Avx2, task: T) -> T::Output {
            task.run(limbs)
        }
        // SAFETY: `detect` found every feature that `enabled` is compiled for.
        unsafe { enabled(self, task) }
    }
}

impl Instructions for Avx2 {
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma,bmi1,bmi2,popcnt")]
        fn enabled<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `detect` found every feature that `enabled` is compiled for.
        unsafe { enabled(work) }
    }
}

impl Simd for Avx2 {
    const LANES: usize = 32;
    type Bytes = __m256i;
    type Mask = __m256i;
    type ShortMask = __m256i;

    intrinsic_methods! {
        fn splat(byte: u8) -> __m256i { _mm256_set1_epi8(byte as i8) }
        fn load(words: &[u64]) -> __m256i { _mm256_loadu_si256(words[..4].as_ptr().cast()) }
        fn store(a: __m256i, words: &mut [u64]) {
            _mm256_storeu_si256(words[..4].as_mut_ptr().cast(), a)
        }

        fn and(a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn xor(a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
        fn add(a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi8(a, b) }
        fn min(a: __m256i, b: __m256i) -> __m256i { _mm256_min_epu8(a, b) }
        fn max(a: __m256i, b: __m256i) -> __m256i { _mm256_max_epu8(a, b) }
        fn look_up(table: &[u8; 16], index: __m256i) -> __m256i {
            let table = _mm256_broadcastsi128_si256(_mm_loadu_si128(table.as_ptr().cast()));
            _mm256_shuffle_epi8(table, index)
        }

        fn splat_word(word: u64) -> __m256i { _mm256_set1_epi64x(word as i64) }
        fn shift_words_left(a: __m256i, bits: u32) -> __m256i {
            _mm256_sll_epi64(a, _mm_cvtsi32_si128(bits as i32))
        }
        fn shift_words_right(a: __m256i, bits: u32) -> __m256i {
            _mm256_srl_epi64(a, _mm_cvtsi32_si128(bits as i32))
        }

        fn equal(a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi8(a, b) }
        fn has_bit(a: __m256i, bit: usize) -> __m256i {
            let bit = _mm256_set1_epi8(1 << bit);
            _mm256_cmpeq_epi8(_mm256_and_si256(a, bit), bit)
        }
        fn pair_greater(a: [__m256i; 2], b: [__m256i; 2]) -> __m256i {
            // High bytes stay below 127, so the low bytes can carry into them: true is −1.
            let carry = _mm256_cmpgt_epi8(a[1], b[1]);
            _mm256_cmpgt_epi8(_mm256_sub_epi8(a[0], carry), b[0])
        }
        fn both(a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn select(mask: __m256i, then: __m256i, otherwise: __m256i) -> __m256i {
            _mm256_blendv_epi8(otherwise, then, mask)
        }
        fn swap_where(mask: __m256i, a: __m256i, b: __m256i) -> [__m256i; 2] {
            let difference = _mm256_and_si256(_mm256_xor_si256(a, b), mask);
            [_mm256_xor_si256(a, difference), _mm256_xor_si256(b, difference)]
        }
        fn add_where(mask: __m256i, a: __m256i, b: __m256i) -> __m256i {
            _mm256_add_epi8(a, _mm256_and_si256(b, mask))
        }
        fn mask_bits(mask: __m256i) -> u64 { u64::from(_mm256_movemask_epi8(mask) as u32) }

        fn add_shorts(a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi16(a, b) }
        fn multiply_shorts(a: __m256i, b: __m256i) -> __m256i { _mm256_mullo_epi16(a, b) }
        fn shift_shorts_right(a: __m256i, bits: u32) -> __m256i {
            _mm256_srl_epi16(a, _mm_cvtsi32_si128(bits as i32))
        }
        fn min_shorts(a: __m256i, b: __m256i) -> __m256i { _mm256_min_epu16(a, b) }
        fn max_shorts(a: __m256i, b: __m256i) -> __m256i { _mm256_max_epu16(a, b) }
        fn equal_shorts(a: __m256i, b: __m256i) -> __m256i { _mm256_cmpeq_epi16(a, b) }
        fn shorts_have(a: __m256i, bit: __m256i) -> __m256i {
            _mm256_cmpeq_epi16(_mm256_and_si256(a, bit), bit)
        }
        fn select_shorts(mask: __m256i, then: __m256i, otherwise: __m256i) -> __m256i {
            _mm256_blendv_epi8(otherwise, then, mask)
        }
        fn add_shorts_where(mask: __m256i, a: __m256i, b: __m256i) -> __m256i {
            _mm256_add_epi16(a, _mm256_and_si256(b, mask))
        }
        fn subtract_shorts(a: __m256i, b: __m256i) -> __m256i { _mm256_sub_epi16(a, b) }
        fn saturating_add_shorts(a: __m256i, b: __m256i) -> __m256i { _mm256_adds_epu16(a, b) }
        fn multiply_shorts_high(a: __m256i, b: __m256i) -> __m256i { _mm256_mulhi_epu16(a, b) }

        fn short_magnitudes(a: __m256i) -> __m256i { _mm256_abs_epi16(a) }
        fn shift_signed_shorts(a: __m256i, bits: u32) -> __m256i {
            _mm256_sra_epi16(a, _mm_cvtsi32_si128(bits as i32))
        }
        fn multiply_add_ints(sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
            _mm256_add_epi32(sum, _mm256_mullo_epi32(a, b))
        }
        fn dot_shorts(a: __m256i, b: __m256i) -> __m256i { _mm256_madd_epi16(a, b) }
        fn multiply_halves(a: __m256i, b: __m256i) -> __m256i { _mm256_mul_epi32(a, b) }
        fn sum_of_words(a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi64(a, b) }
    }
}

impl Limbs for Avx2 {
    const WORD_LANES: usize = 4;
    const FORMAT: LimbFormat = LimbFormat::WHOLE_27;
    type Words = __m256i;

    intrinsic_methods! {
        fn add_words(a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi64(a, b) }
        fn low_limb(a: __m256i) -> __m256i {
            _mm256_and_si256(a, _mm256_set1_epi64x((1 << 27) - 1))
        }
        fn carry(a: __m256i) -> __m256i { _mm256_srli_epi64::<27>(a) }
        fn add_low_product(sum: __m256i, a: __m256i, b: __m256i) -> __m256i {
            _mm256_add_epi64(sum, _mm256_mul_epu32(a, b))
        }
    }

    #[inline(always)]
    fn add_high_product(self, sum: __m256i, _: __m256i, _: __m256i) -> __m256i {
        sum
    }
}

impl Doubles for Avx2 {
    const DOUBLE_LANES: usize = 4;
    type Vector = __m256d;

    intrinsic_methods! {
        fn fill(value: f64) -> __m256d { _mm256_set1_pd(value) }
        fn plus(a: __m256d, b: __m256d) -> __m256d { _mm256_add_pd(a, b) }
        fn minus(a: __m256d, b: __m256d) -> __m256d { _mm256_sub_pd(a, b) }
        fn times(a: __m256d, b: __m256d) -> __m256d { _mm256_mul_pd(a, b) }
        fn fused_add(a: __m256d, b: __m256d, c: __m256d) -> __m256d { _mm256_fmadd_pd(a, b, c) }
        fn fused_subtract(a: __m256d, b: __m256d, c: __m256d) -> __m256d { _mm256_fmsub_pd(a, b, c) }
        fn fused_take(a: __m256d, b: __m256d, c: __m256d) -> __m256d { _mm256_fnmadd_pd(a, b, c) }
        fn absolute(a: __m256d) -> __m256d { _mm256_andnot_pd(_mm256_set1_pd(-0.0), a) }
        fn all_at_most(a: __m256d, b: __m256d) -> bool {
            _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_GT_OQ>(a, b)) == 0
        }
        fn add_bits(a: __m256d, b: __m256d) -> __m256d {
            _mm256_castsi256_pd(_mm256_add_epi64(_mm256_castpd_si256(a), _mm256_castpd_si256(b)))
        }
    }

    #[inline(always)]
    fn sum_of_bits(self, a: __m256d) -> i64 {
        let [w, x, y, z]: [i64; 4] = bytemuck::cast(a);
        w.wrapping_add(y).wrapping_add(x.wrapping_add(z))
    }
}
