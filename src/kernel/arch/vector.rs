//! What a CPU back end must provide. Vector algorithms are written once, over this trait.

/// The most byte lanes of any back end.
pub(crate) const MAX_LANES: usize = 64;

/// The instructions that a back end adds to those of every CPU.
pub(crate) trait Instructions: Copy {
    /// Runs `work` in a function that may use them. `work` must be `#[inline(always)]`.
    ///
    /// A large step that several tasks take should run like this too, inside a function that is
    /// not always inlined. It is then compiled once for each back end.
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
}

/// Vector operations. Holding a value proves that the CPU has them, so they are safe to call.
///
/// Code over this trait gets the instructions of its back end only by being inlined into
/// [`Instructions::enable`]: mark it `#[inline(always)]` and keep it out of closures.
pub(crate) trait Simd: Instructions {
    /// The number of byte lanes, a multiple of 8.
    const LANES: usize;
    /// A byte in each lane. Eight adjacent lanes also form a little-endian word.
    type Bytes: bytemuck::Pod;
    /// A truth value in each lane.
    type Mask: Copy;
    /// A truth value for each *short*: two adjacent lanes, read as an unsigned 16-bit number.
    type ShortMask: Copy;

    fn splat(self, byte: u8) -> Self::Bytes;
    /// Reads the first `LANES / 8` words.
    fn load(self, words: &[u64]) -> Self::Bytes;
    /// Writes the first `LANES / 8` words.
    fn store(self, a: Self::Bytes, words: &mut [u64]);

    fn and(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn or(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn xor(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// The sum modulo 256.
    fn add(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn min(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn max(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// `table[index]`, for indices below 16.
    fn look_up(self, table: &[u8; 16], index: Self::Bytes) -> Self::Bytes;

    fn splat_word(self, word: u64) -> Self::Bytes;
    fn shift_words_left(self, a: Self::Bytes, bits: u32) -> Self::Bytes;
    fn shift_words_right(self, a: Self::Bytes, bits: u32) -> Self::Bytes;

    fn equal(self, a: Self::Bytes, b: Self::Bytes) -> Self::Mask;
    fn has_bit(self, a: Self::Bytes, bit: usize) -> Self::Mask;
    /// Whether the pair of signed bytes `a` follows `b` in dictionary order. `a[0]` is below 127.
    fn pair_greater(self, a: [Self::Bytes; 2], b: [Self::Bytes; 2]) -> Self::Mask;
    fn both(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn select(self, mask: Self::Mask, then: Self::Bytes, otherwise: Self::Bytes) -> Self::Bytes;
    /// `a + b` modulo 256 where the mask holds, and `a` elsewhere.
    fn add_where(self, mask: Self::Mask, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// Bit i is the truth value of lane i.
    fn mask_bits(self, mask: Self::Mask) -> u64;

    /// The sums modulo 2¹⁶.
    fn add_shorts(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// The products modulo 2¹⁶.
    fn multiply_shorts(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn shift_shorts_right(self, a: Self::Bytes, bits: u32) -> Self::Bytes;
    fn min_shorts(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn max_shorts(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn equal_shorts(self, a: Self::Bytes, b: Self::Bytes) -> Self::ShortMask;
    /// Whether each short of `a` has the one bit that is set in that of `bit`.
    fn shorts_have(self, a: Self::Bytes, bit: Self::Bytes) -> Self::ShortMask;
    fn select_shorts(
        self,
        mask: Self::ShortMask,
        then: Self::Bytes,
        otherwise: Self::Bytes,
    ) -> Self::Bytes;
    /// `a + b` modulo 2¹⁶ where the mask holds, and `a` elsewhere.
    fn add_shorts_where(self, mask: Self::ShortMask, a: Self::Bytes, b: Self::Bytes)
    -> Self::Bytes;
    /// The differences modulo 2¹⁶.
    fn subtract_shorts(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// The sums, or 2¹⁶ − 1 where that is less.
    fn saturating_add_shorts(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// The products over 2¹⁶, rounded down.
    fn multiply_shorts_high(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;

    /// The magnitudes of signed shorts.
    fn short_magnitudes(self, a: Self::Bytes) -> Self::Bytes;
    /// Signed shorts over 2^`bits`, rounded down.
    fn shift_signed_shorts(self, a: Self::Bytes, bits: u32) -> Self::Bytes;
    /// In each 32 bits, `sum + a · b` modulo 2³².
    fn multiply_add_ints(self, sum: Self::Bytes, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// In each 32 bits, the sum of the two products of signed shorts, modulo 2³².
    fn dot_shorts(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// In each word, the product of its low 32 bits in `a` and in `b`, which are signed.
    fn multiply_halves(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// The sums of words, modulo 2⁶⁴.
    fn sum_of_words(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;

    /// The number of bits in each byte, for bytes below 16.
    #[inline(always)]
    fn count_nibbles(self, nibbles: Self::Bytes) -> Self::Bytes {
        self.look_up(&[0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4], nibbles)
    }

    #[inline(always)]
    fn splat_short(self, short: u16) -> Self::Bytes {
        self.splat_word(u64::from(short) * 0x0001_0001_0001_0001)
    }

    /// Exchanges `a` and `b` where the mask holds.
    #[inline(always)]
    fn swap_where(self, mask: Self::Mask, a: Self::Bytes, b: Self::Bytes) -> [Self::Bytes; 2] {
        [self.select(mask, b, a), self.select(mask, a, b)]
    }
}

/// Room for some vectors of any one back end, so that they can be kept between its tasks.
#[derive(Clone)]
pub(crate) struct Vectors(Vec<wide::u64x8>);

const _: () = assert!(align_of::<wide::u64x8>() == MAX_LANES);

impl Vectors {
    pub(crate) fn zeroed(count: usize) -> Self {
        Self(vec![wide::u64x8::default(); count])
    }

    /// Their contents, as vectors or as the numbers in their lanes.
    #[inline(always)]
    pub(crate) fn view<T: bytemuck::Pod>(&self) -> &[T] {
        bytemuck::cast_slice(&self.0)
    }

    #[inline(always)]
    pub(crate) fn view_mut<T: bytemuck::Pod>(&mut self) -> &mut [T] {
        bytemuck::cast_slice_mut(&mut self.0)
    }
}

/// A computation that runs on whichever back end it is given.
pub(crate) trait SimdTask {
    type Output;

    /// Implementations are `#[inline(always)]`: see [`Simd`].
    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// Defines methods of [`Simd`] whose bodies are intrinsics that the implementing type vouches for.
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
macro_rules! intrinsic_methods {
    ($(fn $name:ident($($argument:ident: $type:ty),*) $(-> $output:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),*) $(-> $output)? {
            // SAFETY: `self` exists only on a CPU with these instructions. Bodies take pointers
            // only from arrays and slices cut to the width of the access.
            unsafe { $body }
        }
    )*};
}
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
pub(super) use intrinsic_methods;
