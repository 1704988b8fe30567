//! Unbiased draws from the ChaCha8 stream of one rectangle.
//!
//! The draws are made here from the raw bits, so that no update of a crate changes what a seed gives.

use chacha20::ChaCha8Rng;
use chacha20::rand_core::{Rng, SeedableRng};
use rug::Integer;
use rug::integer::Order;

pub(super) struct Dice(ChaCha8Rng);

impl Dice {
    pub(super) fn new(seed: u64, rectangle_number: u64) -> Self {
        let key: [u8; 32] = bytemuck::cast([seed, rectangle_number, 0, 0]);
        Self(ChaCha8Rng::from_seed(key))
    }

    /// A number below `bound`, which is from 1 to 2³² − 1. This is Lemire's method.
    #[inline]
    pub(super) fn below(&mut self, bound: usize) -> usize {
        let bound = bound as u32;
        loop {
            let product = u64::from(self.0.next_u32()) * u64::from(bound);
            let fraction = product as u32;
            if fraction >= bound || fraction >= bound.wrapping_neg() % bound {
                return (product >> u32::BITS) as usize;
            }
        }
    }

    /// A line of an axis of this length.
    #[inline]
    pub(super) fn line(&mut self, side: u8) -> u8 {
        self.below(side.into()) as u8
    }

    /// Three tosses of a coin.
    #[inline]
    pub(super) fn three_coins(&mut self) -> [bool; 3] {
        let bits = self.0.next_u32();
        [bits & 1 != 0, bits & 2 != 0, bits & 4 != 0]
    }

    /// A number below `bound`, which is positive.
    pub(super) fn below_u128(&mut self, bound: u128) -> u128 {
        loop {
            let bits = u128::from(self.0.next_u64()) << u64::BITS | u128::from(self.0.next_u64());
            let number = bits >> bound.leading_zeros();
            if number < bound {
                return number;
            }
        }
    }

    /// A number below `bound`, which is positive.
    pub(super) fn below_integer(&mut self, bound: &Integer) -> Integer {
        loop {
            let limbs: Vec<_> = (0..bound.significant_digits::<u64>())
                .map(|_| self.0.next_u64())
                .collect();
            let number =
                Integer::from_digits(&limbs, Order::Lsf).keep_bits(bound.significant_bits());
            if number < *bound {
                return number;
            }
        }
    }

    /// Swaps a random one of the items from `position` on into that position, and returns it.
    #[inline]
    pub(super) fn bring_forward<T: Copy>(&mut self, items: &mut [T], position: usize) -> T {
        items.swap(position, position + self.below(items.len() - position));
        items[position]
    }

    pub(super) fn permutation(&mut self, side: u8) -> Vec<u8> {
        let mut images: Vec<u8> = (0..side).collect();
        for position in 0..images.len() {
            self.bring_forward(&mut images, position);
        }
        images
    }
}
