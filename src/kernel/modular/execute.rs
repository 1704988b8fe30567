//! Runs a program on a batch of boards, with one in each lane.
//!
//! ```text
//! copy each input of the boards, and their weights, into a register
//! for each pair of points:
//!     evaluate each polynomial at both
//!     for each step:
//!         for each vector of boards: do the step
//! ```
//!
//! A step is one short loop over independent vectors, so the CPU overlaps them, and choosing the step
//! costs little beside it.

use std::cell::Cell;

use super::program::{Evaluation, Operation, Program, Register, Step};
use crate::kernel::arch::{MAX_PRODUCTS_IN_TOTAL, ResidueTask, Residues};

/// The most boards in a batch. The registers that are in use then fit the first-level cache.
pub(super) const BATCH: usize = 128;
const _: () = assert!(BATCH <= MAX_PRODUCTS_IN_TOTAL);

/// The vectors that an evaluation works on at once.
const TOGETHER: usize = 4;

/// The words of a cache line, which holds whole vectors of any back end.
const LINE_WORDS: usize = 8;

/// The words from one register to the next. The odd line spreads them over the cache's sets.
const STRIDE: usize = BATCH + LINE_WORDS;

/// Room for the registers of a program.
pub(super) fn register_words(program: &Program) -> usize {
    program.registers * STRIDE + LINE_WORDS
}

pub(super) struct Execute<'a, Input> {
    pub(super) program: &'a Program,
    /// The inputs of each board in turn.
    pub(super) inputs: &'a [Input],
    /// The residues of each board's weight in turn.
    pub(super) weights: &'a [i64],
    pub(super) words: &'a mut [u64],
    /// The sums of each pair of points in turn. Each gains less than 2¹⁰⁸.
    pub(super) sums: &'a mut [i128],
}

impl<Input: Copy + Into<i64>> ResidueTask for Execute<'_, Input> {
    type Output = ();

    #[inline(always)]
    fn run<R: Residues>(self, arithmetic: R) {
        let program = self.program;
        let primes = program.primes.list();
        let boards = self.weights.len() / primes.len();
        let padded = boards.next_multiple_of(TOGETHER * R::VALUE_LANES);
        let aligned = self.words.as_ptr().align_offset(8 * LINE_WORDS);
        let words = &mut self.words[aligned..][..program.registers * STRIDE];

        let (inputs, weights) = words.split_at_mut(program.inputs * STRIDE);
        fill::<R, _>(inputs, self.inputs, program.inputs, padded);
        fill::<R, _>(weights, self.weights, primes.len(), padded);

        let registers = Registers::<R> {
            all: Cell::from_mut(bytemuck::cast_slice_mut(words)).as_slice_of_cells(),
            vectors: boards.div_ceil(R::VALUE_LANES),
        };
        let mut moduli = Vec::with_capacity(primes.len());
        for prime in primes {
            moduli.push(arithmetic.modulus(prime.0));
        }
        let mut monomials = vec![0; program.monomials.len()];
        let sums_by_pair = self.sums.chunks_mut(program.sums_of_a_pair());
        for (&[x, y], sums) in program.points.pairs.iter().zip(sums_by_pair) {
            for (value, &[i, j]) in monomials.iter_mut().zip(&program.monomials) {
                *value = R::encode((x.pow(i) * y.pow(j)) as i64);
            }
            for evaluation in &program.evaluations {
                registers.evaluate(arithmetic, evaluation, &monomials);
            }
            for step in &program.steps {
                registers.take_step(arithmetic, step, moduli[step.prime as usize], sums);
            }
        }
    }
}

/// Puts field i of each of `records` into register i. Idle lanes get 0, and so the weight 0.
#[inline(always)]
fn fill<R: Residues, Field: Copy + Into<i64>>(
    registers: &mut [u64],
    records: &[Field],
    fields: usize,
    lanes: usize,
) {
    for (field, register) in registers.chunks_mut(STRIDE).take(fields).enumerate() {
        let (used, idle) = register[..lanes].split_at_mut(records.len() / fields);
        for (word, record) in used.iter_mut().zip(records.chunks_exact(fields)) {
            *word = R::encode(record[field].into());
        }
        idle.fill(R::encode(0));
    }
}

/// They are cells, since a step may overwrite one of its own operands.
struct Registers<'a, R: Residues> {
    all: &'a [Cell<R::Values>],
    /// Those in use in each register.
    vectors: usize,
}

impl<R: Residues> Registers<'_, R> {
    #[inline(always)]
    fn part(&self, register: Register, first: usize, vectors: usize) -> &[Cell<R::Values>] {
        &self.all[register as usize * (STRIDE / R::VALUE_LANES) + first..][..vectors]
    }

    #[inline(always)]
    fn get(&self, register: Register) -> &[Cell<R::Values>] {
        self.part(register, 0, self.vectors)
    }

    #[inline(always)]
    fn evaluate(&self, r: R, evaluation: &Evaluation, monomials: &[u64]) {
        for first in (0..self.vectors).step_by(TOGETHER) {
            let even = self.sum_of_terms(r, &evaluation.terms[0], monomials, first);
            let odd = self.sum_of_terms(r, &evaluation.terms[1], monomials, first);
            let positive = self.part(evaluation.results[0], first, TOGETHER);
            let negative = self.part(evaluation.results[1], first, TOGETHER);
            for v in 0..TOGETHER {
                positive[v].set(r.sum(even[v], odd[v]));
                negative[v].set(r.difference(even[v], odd[v]));
            }
        }
    }

    #[inline(always)]
    fn sum_of_terms(
        &self,
        r: R,
        terms: &[(Option<Register>, usize)],
        monomials: &[u64],
        first: usize,
    ) -> [R::Values; TOGETHER] {
        let mut sums = [r.broadcast(R::encode(0)); TOGETHER];
        for &(input, monomial) in terms {
            let monomial = r.broadcast(monomials[monomial]);
            let Some(input) = input else {
                for sum in &mut sums {
                    *sum = r.sum(*sum, monomial);
                }
                continue;
            };
            for (sum, coefficient) in sums.iter_mut().zip(self.part(input, first, TOGETHER)) {
                *sum = r.exact_product_plus(coefficient.get(), monomial, *sum);
            }
        }
        sums
    }

    #[inline(always)]
    fn take_step(&self, r: R, step: &Step, modulus: R::Modulus, sums: &mut [i128]) {
        let a = self.get(step.operands[0]);
        let b = self.get(step.operands[1]);
        if let Operation::Output(position) = step.operation {
            let mut total = r.empty_total();
            for v in 0..self.vectors {
                total = r.add_product(total, a[v].get(), b[v].get());
            }
            sums[position as usize] += r.total_value(total, self.vectors);
            return;
        }
        let result = self.get(step.result);
        macro_rules! for_each_vector {
            ($v:ident => $value:expr) => {
                for $v in 0..self.vectors {
                    result[$v].set($value);
                }
            };
        }
        match (step.operation, step.addend) {
            (Operation::Product, Some(addend)) => {
                let c = self.get(addend);
                for_each_vector!(v => r.sum(r.product(a[v].get(), b[v].get(), modulus), c[v].get()));
            }
            (Operation::Product, None) => {
                for_each_vector!(v => r.product(a[v].get(), b[v].get(), modulus));
            }
            (Operation::Exact, Some(addend)) => {
                let c = self.get(addend);
                for_each_vector!(v => r.exact_product_plus(a[v].get(), b[v].get(), c[v].get()));
            }
            (Operation::Exact, None) => {
                for_each_vector!(v => r.exact_product(a[v].get(), b[v].get()))
            }
            (Operation::Sum, _) => for_each_vector!(v => r.sum(a[v].get(), b[v].get())),
            (Operation::Reduce, _) => for_each_vector!(v => r.reduce(a[v].get(), modulus)),
            (Operation::Output(_), _) => {}
        }
    }
}
