//! Each vector operation against its scalar meaning, on every back end that this CPU has.
//!
//! The algorithms have their own tests. These name the operation that a new back end gets wrong.

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use super::{Kernel, LIMB_BITS, MAX_LANES, ResidueTask, Residues, Simd, SimdTask};

const TRIALS: u64 = 500;

/// Room for a vector of any back end.
type VectorWords = [u64; MAX_LANES / 8];

/// Two vectors, and what scalar code says that an operation on them must give.
struct VectorCase {
    a: VectorWords,
    b: VectorWords,
}

impl VectorCase {
    /// Half the shorts of `b` equal those of `a`, so that comparisons go both ways.
    fn random(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let a: VectorWords = std::array::from_fn(|_| random.u64(..));
        let mut b = a;
        for short in cast_slice_mut::<_, u16>(&mut b) {
            if random.bool() {
                *short = random.u16(..);
            }
        }
        Self { a, b }
    }

    /// Checks each lane of `found`, where lanes have the type `T`.
    #[track_caller]
    fn check<S: Simd, T: Pod + PartialEq + std::fmt::Debug>(
        &self,
        s: S,
        found: S::Bytes,
        meaning: impl Fn(T, T) -> T,
    ) {
        let mut stored = VectorWords::default();
        s.store(found, &mut stored);
        let found: &[T] = cast_slice(&stored[..S::LANES / 8]);
        let a: &[T] = cast_slice(&self.a);
        let b: &[T] = cast_slice(&self.b);
        for (lane, &value) in found.iter().enumerate() {
            let back_end = std::any::type_name::<S>();
            assert_eq!(value, meaning(a[lane], b[lane]), "{back_end}, lane {lane}");
        }
    }

    fn check_bytes<S: Simd>(&self, s: S) {
        let a = s.load(&self.a);
        let b = s.load(&self.b);
        self.check(s, s.and(a, b), |a: u8, b| a & b);
        self.check(s, s.or(a, b), |a: u8, b| a | b);
        self.check(s, s.xor(a, b), |a: u8, b| a ^ b);
        self.check(s, s.add(a, b), u8::wrapping_add);
        self.check(s, s.min(a, b), u8::min);
        self.check(s, s.max(a, b), u8::max);

        let table: [u8; 16] = bytemuck::cast([self.b[0], self.b[1]]);
        let looked_up = s.look_up(&table, s.and(a, s.splat(15)));
        self.check(s, looked_up, |a: u8, _| table[usize::from(a & 15)]);
        let counted = s.count_nibbles(s.and(a, s.splat(15)));
        self.check(s, counted, |a: u8, _| (a & 15).count_ones() as u8);
    }

    fn check_masks<S: Simd>(&self, s: S) {
        let a = s.load(&self.a);
        let b = s.load(&self.b);
        let as_bytes = |mask| s.select(mask, s.splat(1), s.splat(0));
        let equal = s.equal(a, b);
        for bit in 0..8 {
            let both = as_bytes(s.both(equal, s.has_bit(a, bit)));
            self.check(s, both, |a: u8, b| u8::from(a == b) & (a >> bit));
        }

        // Clearing this bit keeps the first byte of a pair below 127, and makes ties common.
        const ALL_BUT_ONE_BIT: i8 = !0x40;
        let first = |x| s.and(x, s.splat(ALL_BUT_ONE_BIT as u8));
        let greater = as_bytes(s.pair_greater([first(a), b], [first(b), a]));
        self.check(s, greater, |a: i8, b| {
            i8::from((a & ALL_BUT_ONE_BIT, b) > (b & ALL_BUT_ONE_BIT, a))
        });

        let odd = s.has_bit(a, 0);
        let sum = s.add_where(odd, a, b);
        self.check(s, sum, |a: u8, b| a.wrapping_add(b * (a & 1)));
        let [left, right] = s.swap_where(odd, a, b);
        self.check(s, left, |a: u8, b| if a & 1 == 1 { b } else { a });
        self.check(s, right, |a: u8, b| if a & 1 == 1 { a } else { b });

        let mut odd_lanes = 0;
        for (lane, byte) in cast_slice::<_, u8>(&self.a)[..S::LANES].iter().enumerate() {
            odd_lanes |= u64::from(byte & 1) << lane;
        }
        assert_eq!(s.mask_bits(odd), odd_lanes);
    }

    fn check_shorts<S: Simd>(&self, s: S) {
        let a = s.load(&self.a);
        let b = s.load(&self.b);
        self.check(s, s.add_shorts(a, b), u16::wrapping_add);
        self.check(s, s.multiply_shorts(a, b), u16::wrapping_mul);
        self.check(s, s.min_shorts(a, b), u16::min);
        self.check(s, s.max_shorts(a, b), u16::max);

        let equal = s.select_shorts(s.equal_shorts(a, b), s.splat_short(1), s.splat(0));
        self.check(s, equal, |a: u16, b| u16::from(a == b));
        for bit in 0..16 {
            self.check(s, s.shift_shorts_right(a, bit), |a: u16, _| a >> bit);
            let sum = s.add_shorts_where(s.shorts_have(a, s.splat_short(1 << bit)), a, b);
            self.check(s, sum, |a: u16, b| a.wrapping_add(b * (a >> bit & 1)));
        }
    }

    fn check_signed<S: Simd>(&self, s: S) {
        let a = s.load(&self.a);
        let b = s.load(&self.b);
        self.check(s, s.subtract_shorts(a, b), u16::wrapping_sub);
        self.check(s, s.saturating_add_shorts(a, b), u16::saturating_add);
        self.check(s, s.multiply_shorts_high(a, b), |a: u16, b| {
            ((u32::from(a) * u32::from(b)) >> 16) as u16
        });
        self.check(s, s.short_magnitudes(a), |a: i16, _| a.wrapping_abs());
        self.check(s, s.shift_signed_shorts(a, 3), |a: i16, _| a >> 3);
        self.check(s, s.multiply_add_ints(b, a, b), |a: i32, b| {
            b.wrapping_add(a.wrapping_mul(b))
        });
        self.check(s, s.dot_shorts(a, b), |a: i32, b| {
            let low = i32::from(a as i16) * i32::from(b as i16);
            low.wrapping_add((a >> 16) * (b >> 16))
        });
        self.check(s, s.multiply_halves(a, b), |a: i64, b| {
            i64::from(a as i32) * i64::from(b as i32)
        });
        self.check(s, s.sum_of_words(a, b), u64::wrapping_add);
    }

    fn check_words<S: Simd>(&self, s: S) {
        let a = s.load(&self.a);
        self.check(s, s.splat_word(self.b[0]), |_: u64, _| self.b[0]);
        for bits in 0..64 {
            self.check(s, s.shift_words_left(a, bits), |a: u64, _| a << bits);
            self.check(s, s.shift_words_right(a, bits), |a: u64, _| a >> bits);
        }
    }
}

impl SimdTask for VectorCase {
    type Output = ();

    fn run<S: Simd>(self, s: S) {
        self.check_bytes(s);
        self.check_masks(s);
        self.check_shorts(s);
        self.check_signed(s);
        self.check_words(s);
    }
}

#[test]
fn every_vector_operation_has_its_scalar_meaning() {
    for kernel in Kernel::available() {
        for seed in 0..TRIALS {
            kernel.run(VectorCase::random(seed));
        }
    }
}

/// Checks the exact operations on residues against long integers, at the edges of their ranges too.
struct ExactOperations(u64);

impl ResidueTask for ExactOperations {
    type Output = ();

    fn run<R: Residues>(self, r: R) {
        let mut random = fastrand::Rng::with_seed(self.0);
        let mut below = |bits: u32| {
            let most = (1i64 << bits) - 1;
            [most, -most, random.i64(-most..=most)][random.usize(..3)]
        };
        let vector = |value: i64| r.broadcast(R::encode(value));
        let value = |vector: R::Values| {
            let total = r.add_product(r.empty_total(), vector, r.broadcast(R::encode(1)));
            r.total_value(total, 1) / R::VALUE_LANES as i128
        };

        let [a, b] = [below(52), below(49)];
        assert_eq!(value(r.magnitude(vector(a))), i128::from(a.abs()));
        let [low, high] = r.split_product(vector(a), vector(b)).map(value);
        assert_eq!(low + (high << LIMB_BITS), i128::from(a) * i128::from(b));
        assert!(low.abs() <= 1 << (LIMB_BITS - 1));

        let quotient = below(43);
        let divisor = 1 + below(6).abs();
        let found = r.exact_quotient(vector(quotient * divisor), 1.0 / divisor as f64);
        assert_eq!(value(found), i128::from(quotient));

        let [a, b] = [below(26).abs(), below(26).abs()];
        assert!(r.product_is_at_most(vector(a), vector(b), (a * b) as f64));
        assert!(!r.product_is_at_most(vector(a), vector(b), (a * b - 1) as f64));
    }
}

#[test]
fn the_exact_operations_on_residues_are_exact() {
    for kernel in Kernel::available() {
        for seed in 0..TRIALS {
            kernel.with_residues(ExactOperations(seed));
        }
    }
}
