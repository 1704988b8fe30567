//! The same sum at points modulo primes, with a matrix in each lane.
//!
//! The matrices with the same number a of entries −1 are summed together, and K(N,a,d) is applied to
//! the coefficients of their sum.

use rug::Integer;

use super::PartialSum;
use crate::augmentation::Tree;
use crate::count::Problem;
use crate::count::signed::matrices::{Growth, MAX_ROWS, Matrix, leaves};
use crate::count::signed::rooks::{Offspring, Permanents};
use crate::error::{Error, Result};
use crate::job::Run;
use crate::job::engine::{Units, Worker};
use crate::kernel::arch::{MAX_VALUE, Simd, Task};
use crate::kernel::modular::{Builder, Points, Program, ProgramSums, ResidueTotals, Term};

/// Beyond this many points, interpolating costs more than the plain version does.
const MAX_POINTS: u64 = 4096;

fn points(problem: Problem) -> Points {
    Points::fractions(((problem.rows - 1) * problem.symbols) as usize)
}

/// The terms of the rook polynomial of a matrix with this many columns, whose coefficients are the
/// inputs from `first_input` on. None is greater than on a board of ones.
fn terms(rows: usize, columns: u64, first_input: usize) -> Vec<Term> {
    let mut bound = 1.0;
    let term = |degree: usize| {
        let term = Term {
            degree,
            input: degree.checked_sub(1).map(|offset| first_input + offset),
            bound,
        };
        bound *= (rows - degree) as f64 * columns.saturating_sub(degree as u64) as f64;
        bound /= (degree + 1) as f64;
        term
    };
    (0..=rows).map(term).collect()
}

/// Whether every rook polynomial is exact at every point that the problem needs.
pub(super) fn can_evaluate(problem: Problem) -> bool {
    let rows = problem.rows - 1;
    if rows > MAX_ROWS as u64 {
        // No such sum will run, but its estimate should be for the faster version.
        return true;
    }
    rows.saturating_mul(problem.symbols) < MAX_POINTS
        && points(problem).bound(rows as usize, &terms(rows as usize, problem.columns, 0))
            <= MAX_VALUE
}

/// Makes weight · e_k(R_1, …, R_s) · R^(n−k) the output for each k.
fn term(sum: &PartialSum, builder: &mut Builder) -> Option<()> {
    let rows = sum.matrices.rows;
    let columns = sum.problem.columns;
    let last_row = sum.sizes.last_row as usize;
    let rooks = builder.form(rows, &terms(rows, columns, 0))?;

    let mut without = Vec::new();
    for column in 1..=columns as usize {
        without.push(builder.form(rows, &terms(rows, columns - 1, column * rows))?);
    }
    let mut weight = builder.weight();
    if let spare @ 1.. = sum.problem.symbols - last_row as u64 {
        let power = builder.power(rooks, spare);
        weight = builder.multiply(weight, power);
    }
    builder.symmetric_outputs(weight, &without, rooks, last_row);
    Some(())
}

pub(super) fn units(sum: &PartialSum) -> Result<Box<dyn Units + '_>> {
    let inputs = (sum.problem.columns as usize + 1) * sum.matrices.rows;
    let program = Program::new(
        sum.primes().clone(),
        points(sum.problem),
        [inputs, sum.sizes.last_row as usize + 1],
        sum.sizes.degree as usize,
        |builder| term(sum, builder),
    );
    Ok(Box::new(VectorUnits {
        sum,
        tree: sum.tree(),
        program: program
            .ok_or_else(|| Error::internal("a rook polynomial is too great to be exact"))?,
    }))
}

struct VectorUnits<'a> {
    sum: &'a PartialSum,
    tree: Tree<Growth>,
    program: Program,
}

impl Units for VectorUnits<'_> {
    fn count(&self) -> u64 {
        self.tree.units()
    }

    fn worker(&self, run: &Run) -> Result<Box<dyn Worker + '_>> {
        let matrices = self.sum.matrices;
        let rooks = if self.sum.leaves_are_parents() {
            Rooks::FromParent(Offspring::new(matrices))
        } else {
            Rooks::Alone(Permanents::new(matrices.rows), Integer::new())
        };
        Ok(Box::new(VectorWorker {
            units: self,
            rooks,
            children: Vec::new(),
            inputs: vec![0; Offspring::length(matrices)],
            sums: ProgramSums::new(&self.program, run.kernel()),
        }))
    }
}

enum Rooks {
    FromParent(Offspring),
    /// With room for a weight, which may be long.
    Alone(Permanents, Integer),
}

struct VectorWorker<'a> {
    units: &'a VectorUnits<'a>,
    rooks: Rooks,
    children: Vec<Matrix>,
    inputs: Vec<i32>,
    sums: ProgramSums<'a, i32>,
}

/// k!, for as many columns as [`Offspring`] takes.
const FACTORIALS: [u32; Offspring::MAX_COLUMNS as usize + 1] = {
    let mut factorials = [1; _];
    let mut k = 1;
    while k < factorials.len() {
        factorials[k] = factorials[k - 1] * k as u32;
        k += 1;
    }
    factorials
};

/// Adds the terms of one leaf of the tree.
struct AddLeaf<'a, 'b>(&'a mut VectorWorker<'b>, &'a Matrix);

impl Task for AddLeaf<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let Self(worker, leaf) = self;
        let matrices = worker.units.sum.matrices;
        match &mut worker.rooks {
            Rooks::FromParent(offspring) => {
                worker.units.sum.complete(leaf, &mut worker.children);
                if !worker.children.is_empty() {
                    offspring.adopt(leaf);
                }
                for child in &worker.children {
                    offspring.of_child(child, &mut worker.inputs);
                    let mut repeats = 1;
                    for &count in &child.counts[..child.groups] {
                        repeats *= FACTORIALS[count as usize];
                    }
                    let orders = FACTORIALS[matrices.columns as usize] / repeats;
                    let weight = u128::from(child.share) * u128::from(orders);
                    let class = child.negatives() as usize;
                    (worker.sums).add(class, &worker.inputs, |prime| prime.of_wide(weight));
                }
            }
            Rooks::Alone(permanents, weight) => {
                permanents.compute(leaf);
                let polynomials = permanents.polynomials();
                let copies = std::iter::once(1).chain(leaf.counts[..leaf.groups].iter().copied());
                worker.inputs.clear();
                for (polynomial, copies) in polynomials.iter().zip(copies) {
                    for _ in 0..copies {
                        worker
                            .inputs
                            .extend_from_slice(&polynomial[1..=matrices.rows]);
                    }
                }
                leaf.weigh(weight);
                let class = leaf.negatives() as usize;
                (worker.sums).add(class, &worker.inputs, |prime| prime.of_integer(weight));
            }
        }
    }
}

impl Worker for VectorWorker<'_> {
    fn work(&mut self, run: &Run, unit: u64) -> Result<()> {
        for leaf in leaves(&self.units.tree, unit) {
            run.check_patience()?;
            run.kernel().run(AddLeaf(self, &leaf));
        }
        Ok(())
    }

    fn drain(&mut self, totals: &mut [Integer]) -> Result<()> {
        let sum = self.units.sum;
        let primes = sum.primes();
        let mut sums = ResidueTotals::new(primes, totals.len());
        self.sums.drain(|negatives, products| {
            for (d, factor) in sum.krawtchouk(negatives as u64).iter().enumerate() {
                let factor = primes.residues(factor);
                for k in 0..=sum.sizes.last_row as usize {
                    sums.add_product(sum.sizes.position(k, d), products.get(k, d), &factor);
                }
            }
        });
        sums.add_to(totals);
        Ok(())
    }
}
