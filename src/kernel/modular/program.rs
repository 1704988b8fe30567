//! Turns a formula into a straight-line program, which works it out at one pair of points modulo
//! every prime.
//!
//! The builder keeps a bound on each value. A product stays exact while it fits, and is then shared
//! by all the primes. A value is reduced only when the next step could overflow.

use rustc_hash::FxHashMap;

use super::outputs::Outputs;
use super::{Points, Primes, symmetric};
use crate::kernel::arch::{MAX_PRODUCT, MAX_SUMMED_PRODUCT, MAX_VALUE, residue_bound};

/// More than the relative error of the roundings behind any bound.
pub(super) const SLACK: f64 = 1.0 + 1e-9;

/// Holds a value for each board of a batch. The first ones hold the inputs, and then the weights.
pub(super) type Register = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    /// The first operand plus the second.
    Sum,
    /// The product of the first two operands, plus the third if there is one.
    Exact,
    /// As `Exact`, but the product is reduced modulo the prime.
    Product,
    Reduce,
    /// Adds the product of two operands, over the batch, to this sum.
    Output(u32),
    /// Adds [`Builder::symmetric_outputs`] to the sums from this one on. The operands are w and y, and
    /// the x's are the first `count` of `registers`.
    Symmetric {
        first_sum: u32,
        count: u8,
        registers: [Register; symmetric::MAX_COUNT],
    },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Step {
    pub(super) operation: Operation,
    pub(super) prime: u32,
    pub(super) operands: [Register; 2],
    pub(super) addend: Option<Register>,
    pub(super) result: Register,
}

impl Step {
    fn reads(&mut self) -> impl Iterator<Item = &mut Register> {
        let more = match &mut self.operation {
            Operation::Symmetric { registers, .. } => &mut registers[..],
            _ => &mut [],
        };
        self.operands.iter_mut().chain(&mut self.addend).chain(more)
    }
}

/// Takes a polynomial at both points of a pair.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Evaluation {
    /// The terms of even and of odd degree: an input, and a place in [`Program::monomials`].
    pub(super) terms: [Vec<(Register, usize)>; 2],
    /// For each parity, the place of the one term whose coefficient is 1, if there is one.
    pub(super) constants: [Option<usize>; 2],
    /// Where the values at the positive and at the negative point go.
    pub(super) results: [Register; 2],
}

pub(crate) struct Program {
    pub(super) inputs: usize,
    pub(super) outputs: Outputs,
    pub(super) registers: usize,
    /// The exponents of x and y in each monomial that an evaluation needs.
    pub(super) monomials: Vec<[u32; 2]>,
    pub(super) evaluations: Vec<Evaluation>,
    pub(super) steps: Vec<Step>,
}

/// A number for each board, and a bound on its magnitude.
#[derive(Clone, Copy)]
pub(crate) struct Value {
    register: Register,
    bound: f64,
}

/// A term of a polynomial whose coefficients differ from board to board.
#[derive(Clone, Copy)]
pub(crate) struct Term {
    pub(crate) degree: usize,
    /// The input that is its coefficient. One term may have none, and then that is 1.
    pub(crate) input: Option<usize>,
    /// No board's coefficient is greater in magnitude.
    pub(crate) bound: f64,
}

pub(crate) struct Builder {
    program: Program,
    /// 0 for the positive point of the pair, and 1 for the negative.
    sign: usize,
    prime: u32,
    /// Steps by all but their results, so that none is taken twice.
    known: FxHashMap<Step, Register>,
}

impl Program {
    /// `formula` describes the outputs of one board. Their coefficients will be found up to
    /// `max_degree`. There is no program if the formula gives up.
    pub(crate) fn new(
        primes: Primes,
        points: Points,
        [inputs, outputs]: [usize; 2],
        max_degree: usize,
        formula: impl Fn(&mut Builder) -> Option<()>,
    ) -> Option<Self> {
        let prime_count = primes.list().len();
        let mut builder = Builder {
            program: Self {
                inputs,
                outputs: Outputs::new(primes, points, outputs, max_degree),
                registers: inputs + prime_count,
                monomials: Vec::new(),
                evaluations: Vec::new(),
                steps: Vec::new(),
            },
            sign: 0,
            prime: 0,
            known: FxHashMap::default(),
        };
        for sign in 0..2 {
            for prime in 0..prime_count as u32 {
                builder.sign = sign;
                builder.prime = prime;
                formula(&mut builder)?;
            }
        }
        let mut program = builder.program;
        program.reuse_registers();
        Some(program)
    }

    /// Gives each result a register whose value is no longer needed, so that they fit the cache.
    fn reuse_registers(&mut self) {
        let mut last_use = vec![0; self.registers];
        for (time, step) in self.steps.iter_mut().enumerate() {
            for register in step.reads() {
                last_use[*register as usize] = time;
            }
        }
        let fixed = (self.inputs + self.outputs.primes.list().len()) as Register;
        let mut renamed: Vec<Register> = (0..self.registers as Register).collect();
        let mut used = fixed;
        for result in self.evaluations.iter_mut().flat_map(|one| &mut one.results) {
            renamed[*result as usize] = used;
            *result = used;
            used += 1;
        }
        let mut free = Vec::new();
        for (time, step) in self.steps.iter_mut().enumerate() {
            for register in step.reads() {
                let old = *register as usize;
                *register = renamed[old];
                if old >= fixed as usize && last_use[old] == time {
                    // An operand may occur twice in one step.
                    last_use[old] = usize::MAX;
                    free.push(*register);
                }
            }
            if !matches!(
                step.operation,
                Operation::Output(_) | Operation::Symmetric { .. }
            ) {
                let register = free.pop().unwrap_or(used);
                used = used.max(register + 1);
                renamed[step.result as usize] = register;
                step.result = register;
            }
        }
        self.registers = used as usize;
    }
}

impl Builder {
    /// The number of boards that each stands for.
    pub(crate) fn weight(&self) -> Value {
        Value {
            register: self.program.inputs as Register + self.prime,
            // Weights are stored as residues of either sign.
            bound: residue_bound(0.0),
        }
    }

    /// The form of this degree with these terms, unless its value could be too great to be exact.
    pub(crate) fn form(&mut self, degree: usize, terms: &[Term]) -> Option<Value> {
        let bound = self.program.outputs.points.bound(degree, terms);
        if bound > MAX_VALUE {
            return None;
        }
        let mut by_parity = [Vec::new(), Vec::new()];
        let mut constants = [None; 2];
        for term in terms {
            let monomial = self.monomial([term.degree as u32, (degree - term.degree) as u32]);
            match term.input {
                Some(input) => by_parity[term.degree % 2].push((input as Register, monomial)),
                None => constants[term.degree % 2] = Some(monomial),
            }
        }
        let evaluations = &self.program.evaluations;
        let known = evaluations
            .iter()
            .find(|known| known.terms == by_parity && known.constants == constants);
        let results = known.map(|known| known.results).unwrap_or_else(|| {
            let results = [self.new_register(), self.new_register()];
            let terms = by_parity;
            self.program.evaluations.push(Evaluation {
                terms,
                constants,
                results,
            });
            results
        });
        let register = results[self.sign];
        Some(Value { register, bound })
    }

    /// A polynomial of any degree, at integer points. Its terms ascend. There is none if a
    /// coefficient is too great to be exact.
    pub(crate) fn polynomial(&mut self, terms: &[Term]) -> Option<Value> {
        let degree = |terms: &[Term]| terms.last().map_or(0, |last| last.degree);
        if let Some(whole) = self.form(degree(terms), terms) {
            return Some(whole);
        }
        // It is low + t^shift · high.
        let (low, high) = terms.split_at(terms.len() / 2);
        let shift = high.first()?.degree;
        if shift == 0 {
            return None;
        }
        let lowered = |term: &Term| Term {
            degree: term.degree - shift,
            ..*term
        };
        let high = self.polynomial(&high.iter().map(lowered).collect::<Vec<_>>())?;
        let t = Term {
            degree: 1,
            input: None,
            bound: 1.0,
        };
        let t = self.form(1, &[t])?;
        let t_to_shift = self.power(t, shift as u64);
        let low = self.polynomial(low)?;
        Some(self.multiply_add(high, t_to_shift, low))
    }

    pub(crate) fn add(&mut self, a: Value, b: Value) -> Value {
        let [a, b] = self.reduced_until([a, b], |[a, b]| a + b <= MAX_VALUE);
        self.step(Operation::Sum, [a, b], None, a.bound + b.bound)
    }

    pub(crate) fn multiply(&mut self, a: Value, b: Value) -> Value {
        self.product(a, b, None)
    }

    /// a · b + c.
    pub(crate) fn multiply_add(&mut self, a: Value, b: Value, c: Value) -> Value {
        let room = MAX_VALUE - residue_bound(MAX_PRODUCT);
        let [c] = self.reduced_until([c], |[c]| c <= room);
        self.product(a, b, Some(c))
    }

    /// The base to an exponent of at least 1.
    pub(crate) fn power(&mut self, base: Value, exponent: u64) -> Value {
        if exponent == 1 {
            return base;
        }
        let lower = self.power(base, exponent / 2);
        let square = self.multiply(lower, lower);
        match exponent % 2 {
            0 => square,
            _ => self.multiply(square, base),
        }
    }

    /// Makes a · b the output with this number.
    pub(crate) fn output(&mut self, output: usize, a: Value, b: Value) {
        let factors = self.reduced_until([a, b], |[a, b]| a * b <= MAX_SUMMED_PRODUCT);
        let position = self
            .program
            .outputs
            .position(self.sign, self.prime as usize, output);
        self.step(Operation::Output(position as u32), factors, None, 0.0);
    }

    /// Makes w · e_k(x_1, …, x_s) · y^(last−k) the output k, for each k up to `last`, where e_k is the
    /// elementary symmetric polynomial and 1 ≤ `last` ≤ s.
    pub(crate) fn symmetric_outputs(&mut self, w: Value, x: &[Value], y: Value, last: usize) {
        let factor = x.iter().map(|x| x.bound).fold(y.bound, f64::max);
        if last == x.len()
            && symmetric::COUNTS.contains(&last)
            && symmetric::is_safe(last, factor, w.bound)
        {
            let operation = Operation::Symmetric {
                first_sum: self
                    .program
                    .outputs
                    .position(self.sign, self.prime as usize, 0) as u32,
                count: last as u8,
                registers: std::array::from_fn(|j| x[j % last].register),
            };
            self.step(operation, [w, y], None, 0.0);
            return;
        }
        // e[k] is e_(k+1) of the x's so far.
        let mut e = vec![x[0]];
        for &x in &x[1..] {
            let known = e.len();
            if known < last {
                e.push(self.multiply(e[known - 1], x));
            }
            for k in (1..known).rev() {
                e[k] = self.multiply_add(e[k - 1], x, e[k]);
            }
            e[0] = self.add(e[0], x);
        }
        let mut power = w;
        for k in (1..=last).rev() {
            self.output(k, power, e[k - 1]);
            if k > 1 {
                power = self.multiply(power, y);
            }
        }
        self.output(0, power, y);
    }

    fn product(&mut self, a: Value, b: Value, addend: Option<Value>) -> Value {
        let extra = addend.map_or(0.0, |addend| addend.bound);
        let exact = a.bound * b.bound + extra;
        if exact * SLACK <= MAX_VALUE {
            return self.step(Operation::Exact, [a, b], addend, exact);
        }
        let [a, b] = self.reduced_until([a, b], |[a, b]| a * b <= MAX_PRODUCT);
        let bound = residue_bound(a.bound * b.bound) + extra;
        self.step(Operation::Product, [a, b], addend, bound)
    }

    /// Reduces the greatest of some values until their bounds `fit`, as those of residues do.
    fn reduced_until<const N: usize>(
        &mut self,
        mut values: [Value; N],
        fit: impl Fn([f64; N]) -> bool,
    ) -> [Value; N] {
        while !fit(values.map(|value| value.bound * SLACK)) {
            let greatest = values.iter_mut().max_by(|a, b| a.bound.total_cmp(&b.bound));
            let Some(value) = greatest else { break };
            let bound = residue_bound(value.bound);
            *value = self.step(Operation::Reduce, [*value; 2], None, bound);
        }
        values
    }

    fn step(
        &mut self,
        operation: Operation,
        operands: [Value; 2],
        addend: Option<Value>,
        bound: f64,
    ) -> Value {
        let is_exact = matches!(operation, Operation::Sum | Operation::Exact);
        let step = Step {
            operation,
            prime: if is_exact { 0 } else { self.prime },
            operands: operands.map(|operand| operand.register),
            addend: addend.map(|addend| addend.register),
            result: 0,
        };
        let register = self.known.get(&step).copied().unwrap_or_else(|| {
            let result = self.new_register();
            self.known.insert(step, result);
            self.program.steps.push(Step { result, ..step });
            result
        });
        Value { register, bound }
    }

    fn new_register(&mut self) -> Register {
        self.program.registers += 1;
        self.program.registers as Register - 1
    }

    fn monomial(&mut self, exponents: [u32; 2]) -> usize {
        let monomials = &mut self.program.monomials;
        let known = monomials.iter().position(|&known| known == exponents);
        known.unwrap_or_else(|| {
            monomials.push(exponents);
            monomials.len() - 1
        })
    }
}
