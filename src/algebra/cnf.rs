//! Constraints as DIMACS clauses, with exactly one model for each solution.
//!
//! A literal is the number of a variable, from 1, or minus that number for its negation. Each added
//! variable is equivalent to a function of the earlier ones, so it leaves the number of models alone.

use std::ops::RangeInclusive;

use fixedbitset::FixedBitSet;

use super::zeros::Constraint;

/// No rectangle whose ideal is within the limit of 16³ variables has more entries.
const MAX_WEIGHT: usize = 16 * 16;

pub(super) struct Cnf {
    /// For each variable, whether a clause has it.
    mentioned: FixedBitSet,
    clauses: u64,
    text: String,
}

impl Cnf {
    pub(super) fn new(variables: usize) -> Self {
        Self {
            mentioned: FixedBitSet::with_capacity(variables),
            clauses: 0,
            text: String::new(),
        }
    }

    fn new_variable(&mut self) -> i64 {
        self.mentioned.grow(self.mentioned.len() + 1);
        self.mentioned.len() as i64
    }

    /// Adds a clause with each of its literals once, unless it is always true.
    fn add(&mut self, literals: &[i64]) {
        if literals.iter().any(|literal| literals.contains(&-literal)) {
            return;
        }
        for (position, literal) in literals.iter().enumerate() {
            if !literals[..position].contains(literal) {
                self.mentioned.insert(literal.unsigned_abs() as usize - 1);
                self.text += &format!("{literal} ");
            }
        }
        self.text += "0\n";
        self.clauses += 1;
    }

    pub(super) fn require(&mut self, constraint: &Constraint) {
        let literal = |&(variable, value): &(usize, bool)| {
            let number = variable as i64 + 1;
            if value { number } else { -number }
        };
        let literals: Vec<_> = constraint.literals.iter().map(literal).collect();
        self.add(&literals);
        if constraint.is_exact {
            for (position, a) in literals.iter().enumerate() {
                for b in &literals[..position] {
                    self.add(&[-a, -b]);
                }
            }
        }
    }

    /// Limits how many of the variables so far are true, by a running count in unary.
    pub(super) fn limit_the_ones(&mut self, limits: RangeInclusive<usize>) {
        let inputs = self.mentioned.len() as i64;
        let truth = self.new_variable();
        self.add(&[truth]);
        let first = (*limits.start()).min(MAX_WEIGHT + 1);
        let past = (*limits.end()).min(MAX_WEIGHT) + 1;
        // Literal k says that at least k of the inputs so far are true.
        let mut at_least = vec![-truth; past + 1];
        at_least[0] = truth;
        for input in 1..=inputs {
            for k in (1..=past).rev() {
                let already = at_least[k];
                let one_short = at_least[k - 1];
                // These clauses say that now = already or (one_short and input).
                let now = self.new_variable();
                self.add(&[-already, now]);
                self.add(&[-one_short, -input, now]);
                self.add(&[-now, already, one_short]);
                self.add(&[-now, already, input]);
                at_least[k] = now;
            }
        }
        self.add(&[at_least[first]]);
        self.add(&[-at_least[past]]);
    }

    /// The header and the clauses.
    pub(super) fn finish(mut self) -> String {
        // Some solvers do not count a variable that no clause has, so it gets an equal twin.
        let unmentioned: Vec<_> = self.mentioned.zeroes().collect();
        for position in unmentioned {
            let variable = position as i64 + 1;
            let twin = self.new_variable();
            self.add(&[-variable, twin]);
            self.add(&[variable, -twin]);
        }
        format!(
            "p cnf {} {}\n{}",
            self.mentioned.len(),
            self.clauses,
            self.text
        )
    }
}
