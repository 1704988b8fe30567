//! The 0/1 zeros of an ideal of isotopisms, by propagation, components and memory.

use rug::Integer;
use rustc_hash::FxHashMap;

use super::ideal::{Ideal, IdealGenerator};
use crate::error::{Error, Result};
use crate::job::Run;

/// Squares of order 12. Zeros that share no structure are visited one by one, and a group of order
/// 16 has five million autotopisms.
const MAX_VARIABLES: usize = 432;

/// What remembering a component costs, besides its constraints and its variables.
const ENTRY_BYTES: u64 = 200;
const MAX_REMEMBERED_BYTES: u64 = 1 << 29;

/// Setting one of the two free variables of a clause can force the other, so in the choice of a
/// branch such a clause counts as this many longer ones.
const PAIR_PRESSURE: usize = 64;

/// Keeps the precision of a quotient of small integers.
const MERIT_SCALE: usize = 1024;

/// A variable, and the value that makes it hold.
type Literal = (usize, bool);

/// What a generator says of 0/1 values: at least one literal holds, or exactly one.
pub(super) struct Constraint {
    pub(super) literals: Vec<Literal>,
    pub(super) is_exact: bool,
}

impl Constraint {
    pub(super) fn new(generator: &IdealGenerator) -> Self {
        let (literals, is_exact) = match *generator {
            IdealGenerator::Monomial([a, b]) => (vec![(a, false), (b, false)], false),
            IdealGenerator::SumIsOne(ref terms) => {
                (terms.iter().map(|&v| (v, true)).collect(), true)
            }
            IdealGenerator::Implication([a, b], then) => {
                (vec![(a, false), (b, false), (then, true)], false)
            }
            // Two variables are equal if exactly one of the first and the other's negation holds.
            IdealGenerator::Binomial([a, b]) => (vec![(a, true), (b, false)], true),
        };
        Self { literals, is_exact }
    }
}

pub(super) fn require_solvable(variables: usize) -> Result<()> {
    if variables > MAX_VARIABLES {
        return Err(Error::limit(format!(
            "the ideal has {variables} variables, and the algebraic method solves those of up to \
             {MAX_VARIABLES}: use another method"
        )));
    }
    Ok(())
}

type Assignment = Vec<Option<bool>>;

/// The number of zeros of a part of the ideal, and the variables of that part that are 1 in one.
type ComponentZeros = (Integer, Vec<u16>);

/// The number of zeros, and the variables that are 1 in one of them, in order.
pub(super) fn solve(run: &Run, ideal: &Ideal) -> Result<(Integer, Option<Vec<u16>>)> {
    let variables = ideal.variables.len();
    require_solvable(variables)?;
    let mut solver = ZeroSolver {
        run,
        constraints: ideal.generators.iter().map(Constraint::new).collect(),
        known: FxHashMap::default(),
        bytes: 0,
    };
    let all = (0..solver.constraints.len() as u32).collect();
    let (count, mut ones) = solver.count(
        vec![None; variables],
        all,
        &(0..variables as u16).collect::<Vec<_>>(),
    )?;
    ones.sort_unstable();
    ones.dedup();
    let zero = (count > 0).then_some(ones);
    Ok((count, zero))
}

struct ZeroSolver<'a> {
    run: &'a Run,
    constraints: Vec<Constraint>,
    /// By the open constraints and the free variables of a component, which determine it.
    known: FxHashMap<(Vec<u32>, Vec<u16>), ComponentZeros>,
    bytes: u64,
}

impl ZeroSolver<'_> {
    fn free<'a>(
        &'a self,
        constraint: u32,
        values: &'a Assignment,
    ) -> impl Iterator<Item = Literal> + Clone {
        let literals = self.constraints[constraint as usize]
            .literals
            .iter()
            .copied();
        literals.filter(|&(v, _)| values[v].is_none())
    }

    /// Sets the forced values and drops the constraints that are met. False on a contradiction.
    fn propagate(&self, values: &mut Assignment, open: &mut Vec<u32>) -> bool {
        let mut changed = true;
        let mut possible = true;
        while std::mem::take(&mut changed) && possible {
            open.retain(|&constraint| {
                let Constraint { literals, is_exact } = &self.constraints[constraint as usize];
                let holding = literals
                    .iter()
                    .filter(|&&(v, value)| values[v] == Some(value))
                    .count();
                let free = self.free(constraint, values).count();
                possible &= holding + free > 0 && !(*is_exact && holding > 1);
                if (holding == 0 && free == 1) || (holding == 1 && *is_exact) {
                    for &(v, value) in literals {
                        values[v].get_or_insert(value == (holding == 0));
                    }
                    changed |= free > 0;
                }
                holding == 0 && free > 1
            });
        }
        possible
    }

    /// The ways to set the free ones of `variables`, which no constraint outside `open` restricts.
    fn count(
        &mut self,
        mut values: Assignment,
        mut open: Vec<u32>,
        variables: &[u16],
    ) -> Result<ComponentZeros> {
        self.run.check_cancelled()?;
        if !self.propagate(&mut values, &mut open) {
            return Ok(ComponentZeros::default());
        }
        let mut parent: Vec<_> = (0..values.len()).collect();
        let root = |parent: &mut Vec<usize>, mut v: usize| {
            while parent[v] != v {
                (parent[v], v) = (parent[parent[v]], parent[v]);
            }
            v
        };
        let first_free = |constraint| self.free(constraint, &values).next().map_or(0, |(v, _)| v);
        for &constraint in &open {
            for (v, _) in self.free(constraint, &values).skip(1) {
                let a = root(&mut parent, v);
                let b = root(&mut parent, first_free(constraint));
                parent[a] = b;
            }
        }
        let mut components = std::collections::BTreeMap::<_, (Vec<u32>, Vec<u16>)>::new();
        for &constraint in &open {
            components
                .entry(root(&mut parent, first_free(constraint)))
                .or_default()
                .0
                .push(constraint);
        }
        for &v in variables
            .iter()
            .filter(|&&v| values[usize::from(v)].is_none())
        {
            components
                .entry(root(&mut parent, v.into()))
                .or_default()
                .1
                .push(v);
        }
        let ones = variables
            .iter()
            .copied()
            .filter(|&v| values[usize::from(v)] == Some(true));
        let mut total = Integer::from(1);
        let mut ones = ones.collect::<Vec<_>>();
        for component in components.into_values() {
            let (count, more) = self.count_component(&values, component)?;
            if count == 0 {
                return Ok(ComponentZeros::default());
            }
            total *= count;
            ones.extend(more);
        }
        Ok((total, ones))
    }

    fn count_component(
        &mut self,
        values: &Assignment,
        component: (Vec<u32>, Vec<u16>),
    ) -> Result<ComponentZeros> {
        if let Some(known) = self.known.get(&component) {
            return Ok(known.clone());
        }
        let (open, variables) = &component;
        let mut solved = ComponentZeros::default();
        for (v, value) in self.branches(values, open, variables[0].into()) {
            let mut values = values.clone();
            values[v] = Some(value);
            let (count, ones) = self.count(values, open.clone(), variables)?;
            if solved.0 == 0 {
                solved.1 = ones;
            }
            solved.0 += count;
        }
        // Forgetting costs time and nothing else.
        self.bytes += 4 * (open.len() + variables.len()) as u64 + ENTRY_BYTES;
        if self.bytes > MAX_REMEMBERED_BYTES || !self.run.has_free(self.bytes) {
            self.known.clear();
            self.bytes = 0;
        }
        self.known.insert(component, solved.clone());
        Ok(solved)
    }

    /// Literals of which exactly one holds: those of the sum that would force the most.
    fn branches(&self, values: &Assignment, open: &[u32], fallback: usize) -> Vec<Literal> {
        let (sums, clauses): (Vec<u32>, Vec<u32>) = open
            .iter()
            .partition(|&&c| self.constraints[c as usize].is_exact);
        let mut pressure = vec![1; values.len()];
        for clause in clauses {
            let free = self.free(clause, values);
            let weight = if free.clone().count() == 2 {
                PAIR_PRESSURE
            } else {
                1
            };
            for (v, _) in free {
                pressure[v] += weight;
            }
        }
        let merit = |&sum: &u32| {
            let free = self.free(sum, values);
            let least = free.clone().map(|(v, _)| pressure[v]).min().unwrap_or(0);
            (least * MERIT_SCALE / free.count(), std::cmp::Reverse(sum))
        };
        match sums.into_iter().max_by_key(merit) {
            Some(sum) => self.free(sum, values).collect(),
            None => vec![(fallback, false), (fallback, true)],
        }
    }
}
