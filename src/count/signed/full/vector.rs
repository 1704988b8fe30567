//! The same sum with a row z in each lane.
//!
//! ```text
//! for each matrix Y:
//!     find M, and take out its common factors of 2
//!     split the groups of columns into inner and outer ones
//!     make a table of M·z for every choice of z on the inner groups
//!     for half of the choices on the outer groups, which shift the table:
//!         multiply its rows together in runs that are short enough to be exact
//!         multiply the runs together modulo each prime, and sum over the lanes
//! ```
//!
//! The entries of M mostly cancel, so two runs usually hold all n factors. Their product is summed
//! exactly, and serves every prime.

use bytemuck::Zeroable;
use rug::Integer;

use super::{FullSum, TERMS, WEIGHTS};
use crate::augmentation::Tree;
use crate::count::signed::matrices::{Growth, MAX_GROUPS, Matrix, leaves};
use crate::count::signed::rooks::Permanents;
use crate::error::Result;
use crate::job::Run;
use crate::job::engine::{Units, Worker};
use crate::kernel::arch::{MAX_PRODUCTS_IN_TOTAL, ResidueTask, Residues};
use crate::kernel::modular::Prime;

/// The greatest magnitude of a run. Two runs, or a run and a residue, then make a product that
/// [`Residues`] can take. A factor is less than n · 2³¹, so it always fits.
const MAX_RUN: f64 = (1u64 << 50) as f64 * 0.999;

/// The number of rows z that one stands for is below 2^n, and must fit a run.
pub(super) const MAX_ORDER: u64 = 50;
const COLUMNS: usize = MAX_ORDER as usize;

/// The most choices in the table.
const MAX_CHOICES: usize = 128;
const _: () = assert!(MAX_CHOICES <= MAX_PRODUCTS_IN_TOTAL);

/// The vectors that are multiplied at once, which hides the latency of a product.
const TOGETHER: usize = 4;

pub(super) fn units(sum: &FullSum) -> Box<dyn Units + '_> {
    let signed_binomials = |count: usize| {
        let next = |ways: &mut i64, chosen: i64| {
            let following = -*ways * (count as i64 - chosen) / (chosen + 1);
            Some(std::mem::replace(ways, following))
        };
        (0..=count as i64).scan(1, next).collect()
    };
    Box::new(VectorUnits {
        sum,
        tree: sum.tree(),
        signed_binomials: (0..=COLUMNS).map(signed_binomials).collect(),
    })
}

struct VectorUnits<'a> {
    sum: &'a FullSum,
    tree: Tree<Growth>,
    /// (−1)^i · C(count, i), by count and then by i.
    signed_binomials: Vec<Vec<i64>>,
}

impl Units for VectorUnits<'_> {
    fn count(&self) -> u64 {
        self.tree.units()
    }

    fn worker(&self, _: &Run) -> Result<Box<dyn Worker + '_>> {
        Ok(Box::new(VectorWorker {
            units: self,
            weights: Integer::new(),
            terms: vec![0; self.sum.primes().list().len()],
        }))
    }
}

struct VectorWorker<'a> {
    units: &'a VectorUnits<'a>,
    weights: Integer,
    /// The sum of the terms so far, modulo each prime.
    terms: Vec<u64>,
}

impl Worker for VectorWorker<'_> {
    fn work(&mut self, run: &Run, unit: u64) -> Result<()> {
        run.kernel().with_residues(AddUnit(self, run, unit))
    }

    fn drain(&mut self, totals: &mut [Integer]) -> Result<()> {
        totals[WEIGHTS] += std::mem::take(&mut self.weights);
        totals[TERMS] += self.units.sum.primes().combine(&self.terms);
        self.terms.fill(0);
        Ok(())
    }
}

struct AddUnit<'a, 'b>(&'a mut VectorWorker<'b>, &'a Run, u64);

impl ResidueTask for AddUnit<'_, '_> {
    type Output = Result<()>;

    #[inline(always)]
    fn run<R: Residues>(self, arithmetic: R) -> Result<()> {
        let Self(worker, run, unit) = self;
        let units = worker.units;
        let primes = units.sum.primes().list();
        let order = units.sum.matrices.columns as usize;
        let mut permanents = Permanents::new(units.sum.matrices.rows);
        let mut minors = Minors::new(order);
        let mut glynn = Glynn::new(arithmetic, order, primes, &units.signed_binomials);
        let mut weight = Integer::new();
        for matrix in leaves(&units.tree, unit) {
            run.check_patience()?;
            permanents.compute(&matrix);
            minors.compute(&matrix, &permanents);
            glynn.compute(&matrix, &minors);

            matrix.weigh(&mut weight);
            worker.weights += &weight;
            weight <<= minors.halvings * order as u32;
            let sign = if matrix.negatives() % 2 == 0 { 1 } else { -1 };
            for ((term, &sum), prime) in worker.terms.iter_mut().zip(&glynn.sums).zip(primes) {
                let product =
                    prime.multiply(prime.of_signed(sign * sum), prime.of_integer(&weight));
                *term = prime.add(*term, product);
            }
        }
        Ok(())
    }
}

/// The matrix M, as what z adds to the factors M·z, all over 2^`halvings`.
struct Minors {
    order: usize,
    halvings: u32,
    /// The factors for a z of ones.
    at_ones: [i64; COLUMNS],
    /// For each column, what its entry −1 adds to each factor.
    changes: Vec<[i64; COLUMNS]>,
    /// No z makes a factor greater in magnitude.
    bounds: [f64; COLUMNS],
}

impl Minors {
    fn new(order: usize) -> Self {
        Self {
            order,
            halvings: 0,
            at_ones: [0; COLUMNS],
            changes: vec![[0; COLUMNS]; order],
            bounds: [0.0; COLUMNS],
        }
    }

    #[inline(always)]
    fn compute(&mut self, matrix: &Matrix, permanents: &Permanents) {
        let mut group_of = [0; COLUMNS];
        let mut column = 0;
        for group in 0..matrix.groups {
            let end = column + matrix.counts[group] as usize;
            group_of[column..end].fill(group);
            column = end;
        }
        let group_of = &group_of[..self.order];
        let mut by_group = [0; MAX_GROUPS];
        let mut magnitudes = [0; COLUMNS];
        let mut all_bits = 0;
        for (column, &group) in group_of.iter().enumerate() {
            if column == 0 || group_of[column - 1] != group {
                by_group = permanents.without_two(matrix.patterns[group]);
            }
            // M is symmetric, so this column is also the row of its own factor.
            let changes = &mut self.changes[column][..self.order];
            for (change, &other) in changes.iter_mut().zip(group_of) {
                *change = -2 * i64::from(by_group[other % MAX_GROUPS]);
            }
            changes[column] = 0;
            let mut sum = 0;
            for &change in &*changes {
                sum += change;
                magnitudes[column] += change.abs();
                all_bits |= change;
            }
            self.at_ones[column] = -sum / 2;
            all_bits |= self.at_ones[column];
        }
        self.halvings = if all_bits == 0 {
            0
        } else {
            all_bits.trailing_zeros()
        };
        for (column, magnitude) in magnitudes[..self.order].iter().enumerate() {
            self.at_ones[column] >>= self.halvings;
            self.bounds[column] = (magnitude >> (1 + self.halvings)).max(1) as f64;
            for change in &mut self.changes[column][..self.order] {
                *change >>= self.halvings;
            }
        }
    }
}

/// A group of equal columns.
#[derive(Clone, Copy)]
struct Group {
    first_column: usize,
    count: usize,
    /// If it is an outer one, its present number of entries −1.
    chosen: usize,
}

/// Glynn's sum for one matrix at a time.
struct Glynn<'a, R: Residues> {
    arithmetic: R,
    order: usize,
    primes: &'a [Prime],
    moduli: Vec<R::Modulus>,
    signed_binomials: &'a [Vec<i64>],
    /// For each choice on the first inner groups, its factors, and then the signed number of z's that it
    /// stands for.
    first_choices: Vec<[i64; COLUMNS + 1]>,
    /// The same for all inner groups, with a row for each factor and a lane for each choice.
    table: Vec<R::Values>,
    /// The vectors of each row that are in use.
    vectors: usize,
    outer: Vec<Group>,
    /// Where each run of factors ends. The first run starts from the number of z's.
    run_ends: Vec<usize>,
    runs: Vec<R::Values>,
    /// The result, for each prime.
    sums: Vec<i128>,
}

impl<'a, R: Residues> Glynn<'a, R> {
    const ROW_VECTORS: usize = MAX_CHOICES / R::VALUE_LANES;

    #[inline(always)]
    fn new(
        arithmetic: R,
        order: usize,
        primes: &'a [Prime],
        signed_binomials: &'a [Vec<i64>],
    ) -> Self {
        let mut moduli = Vec::new();
        for prime in primes {
            moduli.push(arithmetic.modulus(prime.0));
        }
        Self {
            arithmetic,
            order,
            primes,
            moduli,
            signed_binomials,
            first_choices: vec![[0; COLUMNS + 1]; MAX_CHOICES],
            table: vec![R::Values::zeroed(); (order + 1) * Self::ROW_VECTORS],
            vectors: 0,
            outer: Vec::new(),
            run_ends: Vec::new(),
            runs: vec![R::Values::zeroed(); (order + 2) * Self::ROW_VECTORS],
            sums: vec![0; primes.len()],
        }
    }

    #[inline(always)]
    fn compute(&mut self, matrix: &Matrix, minors: &Minors) {
        self.tabulate(matrix, minors);
        self.plan_runs(matrix, minors);
        self.sums.fill(0);

        // The choice i and the one as far from the end are z and −z, which give the same term.
        let choices: usize = self.outer.iter().map(|group| group.count + 1).product();
        let mut shifts = [0; COLUMNS];
        for choice in 0..choices.div_ceil(2) {
            let mut ways = if 2 * choice + 1 == choices { 1 } else { 2 };
            for group in &self.outer {
                ways *= self.signed_binomials[group.count][group.chosen];
            }
            self.multiply_runs(&shifts, ways);
            self.add_products();
            self.next_outer_choice(minors, &mut shifts);
        }
    }

    /// Chooses the inner groups, and makes their table.
    #[inline(always)]
    fn tabulate(&mut self, matrix: &Matrix, minors: &Minors) {
        self.outer.clear();
        let mut first_column = 0;
        for &count in &matrix.counts[..matrix.groups] {
            let count = count as usize;
            let chosen = 0;
            self.outer.push(Group {
                first_column,
                count,
                chosen,
            });
            first_column += count;
        }
        // Single columns come last, so they are taken first, and make the table whole vectors.
        self.outer
            .sort_unstable_by_key(|group| std::cmp::Reverse(group.count));

        let mut choices = self.tabulate_first_choices(minors);
        while let Some(group) = self.take_inner_group(choices) {
            self.extend_table(group, choices / R::VALUE_LANES, minors);
            choices *= group.count + 1;
        }

        // An idle vector repeats the first, and stands for no z.
        let vectors = choices.div_ceil(R::VALUE_LANES);
        self.vectors = vectors.next_multiple_of(TOGETHER);
        for idle in vectors..self.vectors {
            for factor in 0..self.order {
                let row = factor * Self::ROW_VECTORS;
                self.table[row + idle] = self.table[row];
            }
            let no_ways = self.arithmetic.broadcast(R::encode(0));
            self.table[self.order * Self::ROW_VECTORS + idle] = no_ways;
        }
    }

    /// The next group that a table of this many choices has room for. The last outer group stays, since
    /// it is needed to tell z from −z.
    #[inline(always)]
    fn take_inner_group(&mut self, choices: usize) -> Option<Group> {
        let is_spare = self.outer.len() > 1;
        (self.outer).pop_if(|group| is_spare && choices * (group.count + 1) <= MAX_CHOICES)
    }

    /// Takes inner groups until their choices make whole vectors, and starts the table with them.
    /// Returns their number.
    #[inline(always)]
    fn tabulate_first_choices(&mut self, minors: &Minors) -> usize {
        let order = self.order;
        self.first_choices[0][..order].copy_from_slice(&minors.at_ones[..order]);
        self.first_choices[0][order] = 1;
        let mut choices = 1usize;
        while !choices.is_multiple_of(R::VALUE_LANES)
            && let Some(group) = self.take_inner_group(choices)
        {
            for chosen in 1..group.count + 1 {
                let changes = &minors.changes[group.first_column + chosen - 1][..order];
                let ways = self.signed_binomials[group.count][chosen];
                let (before, after) = self.first_choices.split_at_mut(chosen * choices);
                for other in 0..choices {
                    let fewer = &before[(chosen - 1) * choices + other][..order];
                    let values = &mut after[other][..order];
                    for factor in 0..order {
                        values[factor] = fewer[factor] + changes[factor];
                    }
                    after[other][order] = before[other][order] * ways;
                }
            }
            choices *= group.count + 1;
        }

        // An idle lane repeats the first choice, and stands for no z.
        let lanes = choices.next_multiple_of(R::VALUE_LANES);
        for idle in choices..lanes {
            self.first_choices[idle] = self.first_choices[0];
            self.first_choices[idle][order] = 0;
        }
        let words: &mut [u64] = bytemuck::cast_slice_mut(&mut self.table);
        let (rows, _) = words.as_chunks_mut::<MAX_CHOICES>();
        for (lane, values) in self.first_choices[..lanes].iter().enumerate() {
            for (row, &value) in rows.iter_mut().zip(values) {
                row[lane] = R::encode(value);
            }
        }
        choices
    }

    /// Adds the choices on one more group to a table of whole vectors.
    #[inline(always)]
    fn extend_table(&mut self, group: Group, vectors: usize, minors: &Minors) {
        let r = self.arithmetic;
        let (factors, ways) = self.table.split_at_mut(self.order * Self::ROW_VECTORS);
        for chosen in 1..group.count + 1 {
            let new = chosen * vectors..(chosen + 1) * vectors;
            let changes = &minors.changes[group.first_column + chosen - 1];
            for (row, &change) in factors.chunks_exact_mut(Self::ROW_VECTORS).zip(changes) {
                let change = r.broadcast(R::encode(change));
                for vector in new.clone() {
                    row[vector] = r.sum(row[vector - vectors], change);
                }
            }
            let binomial = r.broadcast(R::encode(self.signed_binomials[group.count][chosen]));
            for (old, vector) in new.enumerate() {
                ways[vector] = r.exact_product(ways[old], binomial);
            }
        }
    }

    #[inline(always)]
    fn plan_runs(&mut self, matrix: &Matrix, minors: &Minors) {
        let mut bound = 2.0;
        for &count in &matrix.counts[..matrix.groups] {
            bound *= self.signed_binomials[count as usize][count as usize / 2].abs() as f64;
        }
        self.run_ends.clear();
        for (factor, &most) in minors.bounds[..self.order].iter().enumerate() {
            // The last factor starts a run if need be, since there must be two.
            if bound * most > MAX_RUN || (factor + 1 == self.order && self.run_ends.is_empty()) {
                self.run_ends.push(factor);
                bound = 1.0;
            }
            bound *= most;
        }
        self.run_ends.push(self.order);
    }

    #[inline(always)]
    fn multiply_runs(&mut self, shifts: &[i64; COLUMNS], ways: i64) {
        let r = self.arithmetic;
        let mut encoded_shifts = [0; COLUMNS];
        for (encoded, &shift) in encoded_shifts.iter_mut().zip(&shifts[..self.order]) {
            *encoded = R::encode(shift);
        }
        for first in (0..self.vectors).step_by(TOGETHER) {
            let row = |row: usize| &self.table[row * Self::ROW_VECTORS + first..][..TOGETHER];
            let mut products = [r.broadcast(R::encode(ways)); TOGETHER];
            for (product, &inner_ways) in products.iter_mut().zip(row(self.order)) {
                *product = r.exact_product(*product, inner_ways);
            }
            let mut start = 0;
            for (run, &end) in self.run_ends.iter().enumerate() {
                for (factor, &shift) in (start..).zip(&encoded_shifts[start..end]) {
                    for (product, &value) in products.iter_mut().zip(row(factor)) {
                        *product = r.exact_product(*product, r.sum(value, r.broadcast(shift)));
                    }
                }
                self.runs[run * Self::ROW_VECTORS + first..][..TOGETHER].copy_from_slice(&products);
                products = [r.broadcast(R::encode(1)); TOGETHER];
                start = end;
            }
        }
    }

    #[inline(always)]
    fn add_products(&mut self) {
        /// A total is below 2¹⁰⁸, so a sum that is reduced above this cannot overflow.
        const LARGE: u128 = 1 << 126;
        let r = self.arithmetic;
        let last = self.run_ends.len() - 1;
        let mut value = 0;
        for (number, prime) in self.primes.iter().enumerate() {
            if number == 0 || last > 1 {
                let mut total = r.empty_total();
                for first in (0..self.vectors).step_by(TOGETHER) {
                    let run =
                        |run: usize| &self.runs[run * Self::ROW_VECTORS + first..][..TOGETHER];
                    let mut products = [R::Values::zeroed(); TOGETHER];
                    products.copy_from_slice(run(0));
                    for middle in 1..last {
                        for (product, &more) in products.iter_mut().zip(run(middle)) {
                            *product = r.product(*product, more, self.moduli[number]);
                        }
                    }
                    for (&product, &more) in products.iter().zip(run(last)) {
                        total = r.add_product(total, product, more);
                    }
                }
                value = r.total_value(total, self.vectors);
            }
            let sum = &mut self.sums[number];
            *sum += value;
            if sum.unsigned_abs() > LARGE {
                *sum = prime.of_signed(*sum).into();
            }
        }
    }

    /// Counts on, with a digit for each outer group.
    #[inline(always)]
    fn next_outer_choice(&mut self, minors: &Minors, shifts: &mut [i64; COLUMNS]) {
        let shifts = &mut shifts[..self.order];
        for group in &mut self.outer {
            let changes = &minors.changes[group.first_column..][..group.count];
            if let Some(changes) = changes.get(group.chosen) {
                shifts
                    .iter_mut()
                    .zip(changes)
                    .for_each(|(shift, change)| *shift += change);
                group.chosen += 1;
                return;
            }
            for changes in changes {
                shifts
                    .iter_mut()
                    .zip(changes)
                    .for_each(|(shift, change)| *shift -= change);
            }
            group.chosen = 0;
        }
    }
}
