//! The sides of a rectangle, and counts by weight.

use std::fmt;
use std::ops::RangeInclusive;

use rug::Integer;

/// The sides of PLR(r, s, n): r rows, s columns and n symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    /// r, the number of rows.
    pub rows: u64,
    /// s, the number of columns.
    pub columns: u64,
    /// n, the number of symbols.
    pub symbols: u64,
}

impl Shape {
    /// The shape with these sides. Any may be 0.
    pub const fn new(rows: u64, columns: u64, symbols: u64) -> Self {
        Self {
            rows,
            columns,
            symbols,
        }
    }

    /// The shape of partial Latin squares of this order.
    pub const fn square(order: u64) -> Self {
        Self::new(order, order, order)
    }

    /// The greatest weight of a rectangle: the product of the two smallest sides.
    pub fn max_weight(self) -> u128 {
        let [least, middle, _] = self.sorted();
        u128::from(least) * u128::from(middle)
    }

    pub(crate) fn sorted(self) -> [u64; 3] {
        let mut sides = [self.rows, self.columns, self.symbols];
        sides.sort_unstable();
        sides
    }
}

/// Writes `r.s.n`, as the paper heads its columns.
impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}.{}", self.rows, self.columns, self.symbols)
    }
}

/// Exact counts for one shape and a range of consecutive weights, which is never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counts {
    shape: Shape,
    first_weight: u64,
    values: Vec<Integer>,
}

impl Counts {
    pub(crate) fn new(shape: Shape, first_weight: u64, values: Vec<Integer>) -> Self {
        debug_assert!(!values.is_empty());
        Self {
            shape,
            first_weight,
            values,
        }
    }

    /// The shape, with its sides in the order in which they were given.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// The weights that were counted.
    pub fn weights(&self) -> RangeInclusive<u64> {
        self.first_weight..=self.first_weight + (self.values.len() as u64 - 1)
    }

    /// The count of this weight, if it is one of [`Counts::weights`].
    pub fn get(&self, weight: u64) -> Option<&Integer> {
        let position = weight.checked_sub(self.first_weight)?;
        self.values.get(usize::try_from(position).ok()?)
    }

    /// Each weight with its count, lightest first.
    pub fn iter(&self) -> impl Iterator<Item = (u64, &Integer)> {
        self.weights().zip(&self.values)
    }

    /// The sum over the weights that were counted.
    pub fn total(&self) -> Integer {
        self.values.iter().sum()
    }
}
