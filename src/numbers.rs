//! Arithmetic that several methods share.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use rug::Integer;

use crate::error::{Error, Poll, Result};
use crate::sorting;

/// 2⁶⁴ over the golden ratio. Multiplying by it spreads a key evenly over the top bits of a word.
pub(crate) const FIBONACCI_HASH: u64 = 0x9e37_79b9_7f4a_7c15;

pub(crate) fn factorial(k: usize) -> Integer {
    Integer::factorial(k as u32).into()
}

pub(crate) fn binomial(n: usize, k: usize) -> Integer {
    Integer::binomial_u(n as u32, k as u32).into()
}

pub(crate) fn gcd(a: usize, b: usize) -> usize {
    if b == 0 { a } else { gcd(b, a % b) }
}

pub(crate) fn lcm(a: usize, b: usize) -> usize {
    a / gcd(a, b) * b
}

pub(crate) fn zeros(length: usize) -> Vec<Integer> {
    vec![Integer::new(); length]
}

/// A division that the mathematics makes exact. `what` names the dividend.
pub(crate) fn divide_exactly(dividend: Integer, divisor: &Integer, what: &str) -> Result<Integer> {
    match dividend.div_rem(divisor.clone()) {
        (quotient, rest) if rest == 0 => Ok(quotient),
        _ => Err(Error::internal(&format!("{what} does not divide exactly"))),
    }
}

/// log₂ of n(n − 1)…(n − k + 1), by Stirling's formula.
pub(crate) fn log_falling(n: f64, k: f64) -> f64 {
    // The difference of two far larger logarithms would lose its precision.
    if n > 1e6 * k {
        return k * n.log2();
    }
    let log_factorial = |x: f64| (x + 0.5) * (x + 1.0).log2() - x * std::f64::consts::LOG2_E;
    log_factorial(n) - log_factorial(n - k)
}

/// The product of two short power series, to the length of the first.
pub(crate) fn series_product(a: &[Integer], b: &[Integer]) -> Vec<Integer> {
    long_series_product(a, b, &|| Ok(())).unwrap_or_default()
}

/// The same for series of any length. It fails only if `poll` does.
pub(crate) fn long_series_product(
    a: &[Integer],
    b: &[Integer],
    poll: Poll<'_>,
) -> Result<Vec<Integer>> {
    let mut product = zeros(a.len());
    let used = a.iter().rposition(|a| *a != 0).map_or(0, |last| last + 1);
    for (j, b) in b.iter().enumerate().filter(|(_, b)| **b != 0) {
        for (sum, a) in product.iter_mut().skip(j).zip(&a[..used]) {
            poll()?;
            *sum += a * b;
        }
    }
    Ok(product)
}

/// A power of a power series, to the same length.
pub(crate) fn series_power(
    base: &[Integer],
    exponent: u64,
    poll: Poll<'_>,
) -> Result<Vec<Integer>> {
    let mut power = zeros(base.len());
    power[0] += 1;
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        power = long_series_product(&power, &power, poll)?;
        if exponent >> bit & 1 == 1 {
            power = long_series_product(&power, base, poll)?;
        }
    }
    Ok(power)
}

/// The value in `cell`, which `find` gives if it is not there yet. A failure leaves the cell empty.
pub(crate) fn remembered<T>(cell: &OnceLock<T>, find: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = find()?;
    Ok(cell.get_or_init(|| value))
}

/// Row k, up to `degree`, holds the coefficients of x(x − 1)…(x − k + 1), lowest first.
pub(crate) fn falling_factorials(degree: usize) -> Vec<Vec<Integer>> {
    let mut rows = vec![zeros(degree + 1)];
    rows[0][0] += 1;
    for k in 0..degree {
        let factor = [-Integer::from(k), Integer::from(1)];
        rows.push(series_product(&rows[k], &factor));
    }
    rows
}

/// Power series with non-negative coefficients as single integers, a coefficient in each slot, so
/// that one product in GMP multiplies two of them.
#[derive(Clone, Copy)]
pub(crate) struct Packing {
    slot_bits: u32,
    length: u32,
}

impl Packing {
    /// The packing of series of `length` terms, none of which will ever exceed `bound`.
    pub(crate) fn new(length: usize, bound: &Integer) -> Self {
        Self {
            slot_bits: bound.significant_bits().max(1),
            length: length as u32,
        }
    }

    pub(crate) fn pack<T: Copy>(self, terms: impl DoubleEndedIterator<Item = T>) -> Integer
    where
        Integer: std::ops::Add<T, Output = Integer>,
    {
        terms.rfold(Integer::new(), |all, term| (all << self.slot_bits) + term)
    }

    /// Drops the terms past the length. They carry only upwards, so they need no bound.
    pub(crate) fn truncate(self, series: &mut Integer) {
        series.keep_bits_mut(self.slot_bits * self.length);
    }

    pub(crate) fn term(self, series: &Integer, degree: usize) -> Integer {
        Integer::from(series >> (self.slot_bits * degree as u32)).keep_bits(self.slot_bits)
    }
}

/// The cycle lengths of a permutation, longest first.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct CycleType(Vec<u8>);

impl CycleType {
    /// Each length is at most 255.
    pub(crate) fn new(lengths: impl IntoIterator<Item = usize>) -> Self {
        let mut lengths: Vec<_> = lengths.into_iter().map(|length| length as u8).collect();
        sorting::descending(&mut lengths);
        Self(lengths)
    }

    /// Every cycle type on this many points, from the identity's.
    pub(crate) fn all(points: usize) -> Vec<Self> {
        fn extend(start: &mut Vec<u8>, left: u8, all: &mut Vec<CycleType>) {
            if left == 0 {
                all.push(CycleType(start.clone()));
            }
            for length in 1..=start.last().map_or(left, |&last| last.min(left)) {
                start.push(length);
                extend(start, left - length, all);
                start.pop();
            }
        }
        let mut all = Vec::new();
        extend(&mut Vec::new(), points as u8, &mut all);
        all
    }

    /// The length of [`CycleType::all`], without listing them.
    pub(crate) fn count(points: usize) -> f64 {
        let mut counts = vec![1.0; points + 1];
        for length in 2..=points {
            for sum in length..=points {
                counts[sum] += counts[sum - length];
            }
        }
        counts[points]
    }

    pub(crate) fn of(permutation: &[u8]) -> Self {
        Self::new(cycles(permutation).iter().map(Vec::len))
    }

    /// The inverse of `Display`, for 1 to 255 points.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let mut lengths = Vec::new();
        for factor in text.split_whitespace() {
            let (length, cycles) = factor.split_once('^').unwrap_or((factor, "1"));
            let length = usize::from(length.parse::<std::num::NonZeroU8>().ok()?.get());
            lengths.extend(std::iter::repeat_n(
                length,
                cycles.parse::<u8>().ok()?.into(),
            ));
        }
        let cycle_type = Self::new(lengths);
        (1..=255)
            .contains(&cycle_type.points())
            .then_some(cycle_type)
    }

    pub(crate) fn lengths(&self) -> impl Iterator<Item = usize> + Clone {
        self.0.iter().map(|&length| length.into())
    }

    pub(crate) fn points(&self) -> usize {
        self.lengths().sum()
    }

    /// Each length that occurs, longest first, with its number of cycles.
    pub(crate) fn multiplicities(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        let runs = self.0.chunk_by(|a, b| a == b);
        runs.map(|run| (run[0].into(), run.len()))
    }

    pub(crate) fn cycles_of_length(&self, length: usize) -> usize {
        self.lengths().filter(|&other| other == length).count()
    }

    /// The number of permutations of this type.
    pub(crate) fn class_size(&self) -> Integer {
        let mut size = factorial(self.points());
        for (length, cycles) in self.multiplicities() {
            for k in 1..=cycles {
                size /= k * length;
            }
        }
        size
    }

    /// The type of the k-th power.
    pub(crate) fn power(&self, k: usize) -> Self {
        let pieces = |length| std::iter::repeat_n(length / gcd(length, k), gcd(length, k));
        Self::new(self.lengths().flat_map(pieces))
    }

    pub(crate) fn filter(&self, keep: impl Fn(usize) -> bool) -> Self {
        Self::new(self.lengths().filter(|&length| keep(length)))
    }

    /// The permutation of this type whose cycles are runs of consecutive points.
    pub(crate) fn permutation(&self) -> Vec<u8> {
        let mut images = Vec::new();
        for &length in &self.0 {
            let first = images.len() as u8;
            images.extend((first + 1..first + length).chain([first]));
        }
        images
    }
}

/// As the paper writes a cycle structure, such as `3 2^2 1`.
impl std::fmt::Display for CycleType {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let factor = |(length, cycles): (usize, usize)| match cycles {
            1 => length.to_string(),
            _ => format!("{length}^{cycles}"),
        };
        let factors: Vec<_> = self.multiplicities().map(factor).collect();
        f.write_str(&factors.join(" "))
    }
}

/// The cycles of a permutation of at most 64 points, each from its least point.
pub(crate) fn cycles(permutation: &[u8]) -> Vec<Vec<u8>> {
    orbits(0..permutation.len() as u8, |point| {
        permutation[usize::from(point)]
    })
}

/// The orbits of a bijection that meet `items`, each from the first of its items to come.
pub(crate) fn orbits<T: Copy + Ord>(
    items: impl IntoIterator<Item = T>,
    image: impl Fn(T) -> T,
) -> Vec<Vec<T>> {
    let mut seen = BTreeSet::new();
    let mut orbits = Vec::new();
    for item in items {
        let walk = std::iter::successors(Some(item), |&item| Some(image(item)));
        let orbit: Vec<_> = walk.take_while(|&item| seen.insert(item)).collect();
        if !orbit.is_empty() {
            orbits.push(orbit);
        }
    }
    orbits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cycle_types_partition_the_symmetric_group() {
        for points in 0..12 {
            let all = CycleType::all(points);
            assert_eq!(all.len() as f64, CycleType::count(points));
            let permutations: Integer = all.iter().map(CycleType::class_size).sum();
            assert_eq!(permutations, factorial(points));
            for cycle_type in all {
                let images = cycle_type.permutation();
                let squared: Vec<_> = images.iter().map(|&i| images[usize::from(i)]).collect();
                assert_eq!(CycleType::of(&images), cycle_type);
                assert_eq!(CycleType::of(&squared), cycle_type.power(2));
            }
        }
    }
}
