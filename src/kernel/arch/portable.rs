//! The portable back end: 128-bit vectors, which `wide` maps to SSE2, NEON or scalar code.

use bytemuck::cast;
use wide::{i8x16, i16x8, i32x4, u8x16, u16x8, u64x2};

use super::limbs::{LimbFormat, Limbs};
use super::vector::{Instructions, Simd};

#[derive(Clone, Copy, Debug)]
pub(super) struct Portable;

macro_rules! inlined_methods {
    ($(fn $name:ident($($argument:ident: $type:ty),*) $(-> $output:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) $(-> $output)? $body
    )*};
}

#[inline(always)]
fn shorts(a: u8x16) -> u16x8 {
    cast(a)
}

impl Instructions for Portable {}

impl Simd for Portable {
    const LANES: usize = 16;
    type Bytes = u8x16;
    type Mask = u8x16;
    type ShortMask = u8x16;

    inlined_methods! {
        fn splat(byte: u8) -> u8x16 { u8x16::splat(byte) }
        fn load(words: &[u64]) -> u8x16 { cast([words[0], words[1]]) }
        fn store(a: u8x16, words: &mut [u64]) {
            words[..2].copy_from_slice(&cast::<_, [u64; 2]>(a));
        }

        fn and(a: u8x16, b: u8x16) -> u8x16 { a & b }
        fn or(a: u8x16, b: u8x16) -> u8x16 { a | b }
        fn xor(a: u8x16, b: u8x16) -> u8x16 { a ^ b }
        fn add(a: u8x16, b: u8x16) -> u8x16 { a + b }
        fn min(a: u8x16, b: u8x16) -> u8x16 { a.min(b) }
        fn max(a: u8x16, b: u8x16) -> u8x16 { a.max(b) }
        fn look_up(table: &[u8; 16], index: u8x16) -> u8x16 {
            if cfg!(all(target_arch = "x86_64", not(target_feature = "ssse3"))) {
                // SSE2 has no byte shuffle. A sum of steps at least stays in vector registers.
                let index: i8x16 = cast(index);
                let mut value = u8x16::splat(table[0]);
                for i in 1..16 {
                    let reached: u8x16 = cast(index.simd_gt(i8x16::splat(i as i8 - 1)));
                    value ^= reached & u8x16::splat(table[i] ^ table[i - 1]);
                }
                value
            } else {
                u8x16::from_array(*table).shuffle(index)
            }
        }
        // SSE2's look-up would be eight times as long, to run and to compile.
        fn count_nibbles(nibbles: u8x16) -> u8x16 {
            let odd_bits: u8x16 = cast(shorts(nibbles) >> 1);
            let pairs = nibbles - (odd_bits & u8x16::splat(5));
            let high_pair: u8x16 = cast(shorts(pairs) >> 2);
            (pairs & u8x16::splat(3)) + (high_pair & u8x16::splat(3))
        }

        fn splat_word(word: u64) -> u8x16 { cast([word; 2]) }
        fn shift_words_left(a: u8x16, bits: u32) -> u8x16 { cast(cast::<_, u64x2>(a) << bits) }
        fn shift_words_right(a: u8x16, bits: u32) -> u8x16 { cast(cast::<_, u64x2>(a) >> bits) }

        fn equal(a: u8x16, b: u8x16) -> u8x16 { a.simd_eq(b) }
        fn has_bit(a: u8x16, bit: usize) -> u8x16 {
            let bit = u8x16::splat(1 << bit);
            (a & bit).simd_eq(bit)
        }
        fn pair_greater(a: [u8x16; 2], b: [u8x16; 2]) -> u8x16 {
            let (a, b): ([i8x16; 2], [i8x16; 2]) = (cast(a), cast(b));
            // High bytes stay below 127, so the low bytes can carry into them: true is −1.
            cast((a[0] - a[1].simd_gt(b[1])).simd_gt(b[0]))
        }
        fn both(a: u8x16, b: u8x16) -> u8x16 { a & b }
        fn select(mask: u8x16, then: u8x16, otherwise: u8x16) -> u8x16 {
            otherwise ^ ((then ^ otherwise) & mask)
        }
        fn add_where(mask: u8x16, a: u8x16, b: u8x16) -> u8x16 { a + (b & mask) }
        fn mask_bits(mask: u8x16) -> u64 { u64::from(mask.to_bitmask()) }

        fn add_shorts(a: u8x16, b: u8x16) -> u8x16 { cast(shorts(a) + shorts(b)) }
        fn multiply_shorts(a: u8x16, b: u8x16) -> u8x16 { cast(shorts(a) * shorts(b)) }
        fn shift_shorts_right(a: u8x16, bits: u32) -> u8x16 { cast(shorts(a) >> bits) }
        fn min_shorts(a: u8x16, b: u8x16) -> u8x16 { cast(shorts(a).min(shorts(b))) }
        fn max_shorts(a: u8x16, b: u8x16) -> u8x16 { cast(shorts(a).max(shorts(b))) }
        fn equal_shorts(a: u8x16, b: u8x16) -> u8x16 { cast(shorts(a).simd_eq(shorts(b))) }
        fn shorts_have(a: u8x16, bit: u8x16) -> u8x16 { cast(shorts(a & bit).simd_eq(shorts(bit))) }
        fn select_shorts(mask: u8x16, then: u8x16, otherwise: u8x16) -> u8x16 {
            otherwise ^ ((then ^ otherwise) & mask)
        }
        fn add_shorts_where(mask: u8x16, a: u8x16, b: u8x16) -> u8x16 {
            cast(shorts(a) + shorts(b & mask))
        }
        fn subtract_shorts(a: u8x16, b: u8x16) -> u8x16 { cast(shorts(a) - shorts(b)) }
        fn saturating_add_shorts(a: u8x16, b: u8x16) -> u8x16 { cast(shorts(a).saturating_add(shorts(b))) }
        fn multiply_shorts_high(a: u8x16, b: u8x16) -> u8x16 { cast(shorts(a).mul_keep_high(shorts(b))) }

        fn short_magnitudes(a: u8x16) -> u8x16 { cast(cast::<_, i16x8>(a).unsigned_abs()) }
        fn shift_signed_shorts(a: u8x16, bits: u32) -> u8x16 { cast(cast::<_, i16x8>(a) >> bits) }
        fn multiply_add_ints(sum: u8x16, a: u8x16, b: u8x16) -> u8x16 {
            let [sum, a, b]: [i32x4; 3] = cast([sum, a, b]);
            cast(sum + a * b)
        }
        fn dot_shorts(a: u8x16, b: u8x16) -> u8x16 { cast(cast::<_, i16x8>(a).dot(cast(b))) }
        fn multiply_halves(a: u8x16, b: u8x16) -> u8x16 {
            let (a, b): ([i32; 4], [i32; 4]) = (cast(a), cast(b));
            cast([i64::from(a[0]) * i64::from(b[0]), i64::from(a[2]) * i64::from(b[2])])
        }
        fn sum_of_words(a: u8x16, b: u8x16) -> u8x16 { cast(cast::<_, u64x2>(a) + cast::<_, u64x2>(b)) }
    }
}

/// One lane of scalar arithmetic, since few vector units multiply wide enough to beat it.
impl Limbs for Portable {
    const WORD_LANES: usize = 1;
    const FORMAT: LimbFormat = LimbFormat::SPLIT_52;
    type Words = u64;

    inlined_methods! {
        fn add_words(a: u64, b: u64) -> u64 { a + b }
        fn low_limb(a: u64) -> u64 { a & ((1 << 52) - 1) }
        fn carry(a: u64) -> u64 { a >> 52 }
        fn add_low_product(sum: u64, a: u64, b: u64) -> u64 {
            sum + ((u128::from(a) * u128::from(b)) as u64 & ((1 << 52) - 1))
        }
        fn add_high_product(sum: u64, a: u64, b: u64) -> u64 {
            sum + ((u128::from(a) * u128::from(b)) >> 52) as u64
        }
    }
}
