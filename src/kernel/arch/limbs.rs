//! What a CPU back end must provide to multiply long integers, one in each lane.

/// How a back end cuts integers up, which is all that a planner needs to know of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LimbFormat {
    pub(crate) bits: u32,
    /// Whether a product of limbs comes as a low and a high limb, rather than as one word.
    pub(crate) splits_products: bool,
}

impl LimbFormat {
    pub(crate) const SPLIT_52: Self = Self {
        bits: 52,
        splits_products: true,
    };

    /// For multipliers of 32 bits. A word has room for 1024 products, which the longest columns need.
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    pub(crate) const WHOLE_27: Self = Self {
        bits: 27,
        splits_products: false,
    };
}

/// Arithmetic on a 64-bit word in each lane, where factors are limbs of [`Limbs::FORMAT`].
///
/// Vector sums wrap silently, so callers must prove that they cannot. The rules for inlining are
/// those of [`Simd`](super::Simd).
pub(crate) trait Limbs: Copy {
    const WORD_LANES: usize;
    const FORMAT: LimbFormat;
    type Words: Copy + bytemuck::Pod;

    /// A zero that starts a sum. When sums start from one and the same constant, the compiler may
    /// copy them all at every step of a loop, so a back end can hide the value from it.
    #[inline(always)]
    fn zero_words(self) -> Self::Words {
        bytemuck::Zeroable::zeroed()
    }
    fn add_words(self, a: Self::Words, b: Self::Words) -> Self::Words;
    /// The word modulo 2^bits.
    fn low_limb(self, a: Self::Words) -> Self::Words;
    /// The word divided by 2^bits.
    fn carry(self, a: Self::Words) -> Self::Words;
    /// `sum` plus the product, or plus its low limb if products are split.
    fn add_low_product(self, sum: Self::Words, a: Self::Words, b: Self::Words) -> Self::Words;
    /// `sum` plus the high limb of the product, or just `sum` if products are not split.
    fn add_high_product(self, sum: Self::Words, a: Self::Words, b: Self::Words) -> Self::Words;
}

/// A computation that runs on whichever multiplier it is given.
pub(crate) trait LimbTask {
    type Output;

    /// Implementations are `#[inline(always)]`.
    fn run<L: Limbs>(self, limbs: L) -> Self::Output;
}
