//! The 52-bit multiplier of AVX-512, from Ice Lake and Zen 4 on.

use std::arch::x86_64::*;

use super::limbs::{LimbFormat, LimbTask, Limbs};
use super::vector::intrinsic_methods;

/// Proof that the CPU has AVX-512 IFMA.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ifma(());

impl Ifma {
    pub(super) fn detect() -> Option<Self> {
        let present =
            super::avx512::Avx512::detect().is_some() && is_x86_feature_detected!("avx512ifma");
        present.then_some(Self(()))
    }

    pub(super) fn multiply<T: LimbTask>(self, task: T) -> T::Output {
        #[target_feature(enable = "avx512ifma,avx512f,avx512bw,avx512dq,avx512vl,bmi2")]
        fn enabled<T: LimbTask>(limbs: Ifma, task: T) -> T::Output {
            task.run(limbs)
        }
        // SAFETY: `detect` found every feature that `enabled` is compiled for.
        unsafe { enabled(self, task) }
    }
}

#[inline]
#[target_feature(enable = "avx512f,avx512vl")]
fn opaque_zero() -> __m512i {
    let zero;
    // SAFETY: the instruction belongs to the enabled features, and touches only this register.
    unsafe {
        std::arch::asm!(
            "vpxord {0:x}, {0:x}, {0:x}",
            out(zmm_reg) zero,
            options(nomem, nostack, preserves_flags),
        );
    }
    zero
}

impl Limbs for Ifma {
    const WORD_LANES: usize = 8;
    const FORMAT: LimbFormat = LimbFormat::SPLIT_52;
    type Words = __m512i;

    intrinsic_methods! {
        fn zero_words() -> __m512i { opaque_zero() }
        fn add_words(a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi64(a, b) }
        fn low_limb(a: __m512i) -> __m512i { _mm512_and_si512(a, _mm512_set1_epi64((1 << 52) - 1)) }
        fn carry(a: __m512i) -> __m512i { _mm512_srli_epi64::<52>(a) }
        fn add_low_product(sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
            _mm512_madd52lo_epu64(sum, a, b)
        }
        fn add_high_product(sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
            _mm512_madd52hi_epu64(sum, a, b)
        }
    }
}
