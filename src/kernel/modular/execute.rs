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
use super::symmetric;
use crate::error::{Poll, Result};
use crate::kernel::arch::{MAX_PRODUCTS_IN_TOTAL, ResidueTask, Residues};

/// The most boards in a batch. The registers that are in use then fit the first-level cache.
pub(super) const BATCH: usize = 128;
const _: () = assert!(BATCH <= MAX_PRODUCTS_IN_TOTAL);

/// The vectors that a step works on at once. Their operations alternate, which hides their latency.
const TOGETHER: usize = 4;

/// The words of a cache line, which holds whole vectors of any back end.
pub(crate) const LINE_WORDS: usize = 8;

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
    /// The sums of each pair of points in turn. Each gains less than 2¹⁰⁹.
    pub(super) sums: &'a mut [i128],
    /// On a wide board, one batch takes seconds.
    pub(super) poll: Poll<'a>,
}

impl<Input: Copy + Into<i64>> ResidueTask for Execute<'_, Input> {
    type Output = Result<()>;

    #[inline(always)]
    fn run<R: Residues>(self, arithmetic: R) -> Result<()> {
        let program = self.program;
        let primes = program.outputs.primes.list();
        let boards = self.weights.len() / primes.len();
        let padded = boards.next_multiple_of(TOGETHER * R::VALUE_LANES);
        let aligned = self.words.as_ptr().align_offset(8 * LINE_WORDS);
        let words = &mut self.words[aligned..][..program.registers * STRIDE];

        let (inputs, weights) = words.split_at_mut(program.inputs * STRIDE);
        fill::<R, _>(inputs, self.inputs, program.inputs, padded);
        fill::<R, _>(weights, self.weights, primes.len(), padded);

        let registers = Registers::<R> {
            all: Cell::from_mut(bytemuck::cast_slice_mut(words)).as_slice_of_cells(),
            groups: padded / (TOGETHER * R::VALUE_LANES),
        };
        registers.run(arithmetic, program, self.sums, self.poll)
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

/// Vectors that are worked on together. They are cells, since a step may overwrite its own operand.
type ResidueGroup<R> = [Cell<<R as Residues>::Values>; TOGETHER];

struct Registers<'a, R: Residues> {
    all: &'a [Cell<R::Values>],
    /// How many groups of each register are in use.
    groups: usize,
}

#[inline(always)]
fn load<R: Residues>(group: &ResidueGroup<R>) -> [R::Values; TOGETHER] {
    [
        group[0].get(),
        group[1].get(),
        group[2].get(),
        group[3].get(),
    ]
}

#[inline(always)]
fn store<R: Residues>(group: &ResidueGroup<R>, values: [R::Values; TOGETHER]) {
    for (cell, value) in group.iter().zip(values) {
        cell.set(value);
    }
}

/// An array of `value` for each vector of a group.
macro_rules! for_each_vector {
    ($v:ident => $value:expr) => {
        [
            {
                let $v = 0;
                $value
            },
            {
                let $v = 1;
                $value
            },
            {
                let $v = 2;
                $value
            },
            {
                let $v = 3;
                $value
            },
        ]
    };
}

impl<R: Residues> Registers<'_, R> {
    /// The steps do not depend on the type of the inputs, so they are compiled apart from those.
    fn run(self, r: R, program: &Program, sums: &mut [i128], poll: Poll<'_>) -> Result<()> {
        r.enable(
            #[inline(always)]
            move || self.run_at_each_pair(r, program, sums, poll),
        )
    }

    #[inline(always)]
    fn run_at_each_pair(
        self,
        r: R,
        program: &Program,
        sums: &mut [i128],
        poll: Poll<'_>,
    ) -> Result<()> {
        let primes = program.outputs.primes.list();
        let mut moduli = Vec::with_capacity(primes.len());
        for prime in primes {
            moduli.push(r.modulus(prime.0));
        }
        let mut monomials = vec![0; program.monomials.len()];
        let sums_by_pair = sums.chunks_mut(program.outputs.sums_of_a_pair());
        for (&[x, y], sums) in program.outputs.points.pairs.iter().zip(sums_by_pair) {
            poll()?;
            for (value, &[i, j]) in monomials.iter_mut().zip(&program.monomials) {
                *value = R::encode((x.pow(i) * y.pow(j)) as i64);
            }
            for evaluation in &program.evaluations {
                self.evaluate(r, evaluation, &monomials);
            }
            for step in &program.steps {
                self.take_step(r, step, moduli[step.prime as usize], sums);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn get(&self, register: Register) -> &[ResidueGroup<R>] {
        let first = register as usize * (STRIDE / R::VALUE_LANES);
        let (groups, _) = self.all[first..first + BATCH / R::VALUE_LANES].as_chunks();
        &groups[..self.groups]
    }

    #[inline(always)]
    fn evaluate(&self, r: R, evaluation: &Evaluation, monomials: &[u64]) {
        let positive = self.get(evaluation.results[0]);
        let negative = self.get(evaluation.results[1]);
        let constant =
            |parity: usize| evaluation.constants[parity].map_or(R::encode(0), |at| monomials[at]);
        let constants = [constant(0), constant(1)];
        for group in 0..self.groups {
            let even = self.sum_of_terms(r, constants[0], &evaluation.terms[0], monomials, group);
            let odd = self.sum_of_terms(r, constants[1], &evaluation.terms[1], monomials, group);
            store::<R>(
                &positive[group],
                for_each_vector!(v => r.sum(even[v], odd[v])),
            );
            store::<R>(
                &negative[group],
                for_each_vector!(v => r.difference(even[v], odd[v])),
            );
        }
    }

    #[inline(always)]
    fn sum_of_terms(
        &self,
        r: R,
        constant: u64,
        terms: &[(Register, usize)],
        monomials: &[u64],
        group: usize,
    ) -> [R::Values; TOGETHER] {
        let mut sums = [r.broadcast(constant); TOGETHER];
        for &(input, monomial) in terms {
            let monomial = r.broadcast(monomials[monomial]);
            let coefficients = load::<R>(&self.get(input)[group]);
            sums = for_each_vector!(v => r.exact_product_plus(coefficients[v], monomial, sums[v]));
        }
        sums
    }

    #[inline(always)]
    fn take_step(&self, r: R, step: &Step, modulus: R::Modulus, sums: &mut [i128]) {
        let first = self.get(step.operands[0]);
        let second = self.get(step.operands[1]);
        if let Operation::Output(position) = step.operation {
            let mut total = r.empty_total();
            for (a, b) in first.iter().zip(second) {
                for (a, b) in a.iter().zip(b) {
                    total = r.add_product(total, a.get(), b.get());
                }
            }
            sums[position as usize] += r.total_value(total, self.groups * TOGETHER);
            return;
        }
        macro_rules! for_each_group {
            (|$a:ident, $b:ident, $c:ident| $values:expr) => {{
                let result = self.get(step.result);
                let third = self.get(step.addend.unwrap_or(step.result));
                for group in 0..self.groups {
                    let $a = load::<R>(&first[group]);
                    let $b = load::<R>(&second[group]);
                    let $c = load::<R>(&third[group]);
                    store::<R>(&result[group], $values);
                }
            }};
        }
        match (step.operation, step.addend.is_some()) {
            (Operation::Product, true) => for_each_group!(|a, b, c| {
                for_each_vector!(v => r.product_plus(a[v], b[v], c[v], modulus))
            }),
            (Operation::Product, false) => {
                for_each_group!(|a, b, _c| for_each_vector!(v => r.product(a[v], b[v], modulus)));
            }
            (Operation::Exact, true) => {
                for_each_group!(
                    |a, b, c| for_each_vector!(v => r.exact_product_plus(a[v], b[v], c[v]))
                );
            }
            (Operation::Exact, false) => {
                for_each_group!(|a, b, _c| for_each_vector!(v => r.exact_product(a[v], b[v])));
            }
            (Operation::Sum, _) => {
                for_each_group!(|a, b, _c| for_each_vector!(v => r.sum(a[v], b[v])))
            }
            (Operation::Reduce, _) => {
                for_each_group!(|a, _b, _c| for_each_vector!(v => r.reduce(a[v], modulus)));
            }
            (
                Operation::Symmetric {
                    first_sum,
                    count,
                    registers,
                },
                _,
            ) => {
                let operands = symmetric::Operands::<R> {
                    x: registers.map(|register| self.get(register).as_flattened()),
                    y: second.as_flattened(),
                    weights: first.as_flattened(),
                };
                let sums = &mut sums[first_sum as usize..];
                match count {
                    7 => symmetric::add_outputs::<R, 7>(r, &operands, modulus, sums),
                    8 => symmetric::add_outputs::<R, 8>(r, &operands, modulus, sums),
                    _ => symmetric::add_outputs::<R, 9>(r, &operands, modulus, sums),
                }
            }
            (Operation::Output(_), _) => {}
        }
    }
}
