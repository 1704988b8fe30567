//! A count by a method that is a long sum, as a task for the engine.

use rug::Integer;
use serde::{Deserialize, Serialize};

use super::choice::Route;
use super::rook_sum::{self, Breakdown, RookSum};
use super::signed::SignedSum;
use super::{Counter, Problem};
use crate::error::Result;
use crate::formula::{self, FormulaTask};
use crate::job::Run;
use crate::job::engine::{Gathered, Plan, Sum};
use crate::shape::{Counts, Shape};

#[derive(Clone, Serialize, Deserialize)]
#[serde(tag = "kind", rename = "count")]
pub(crate) struct CountIdentity {
    method: String,
    /// The sides, in the order in which they were given.
    shape: [u64; 3],
    third_side: u64,
    weights: [u64; 2],
}

enum Summed {
    Signed(SignedSum),
    Boards(RookSum),
    Blocks(FormulaTask),
}

pub(crate) struct CountTask {
    identity: CountIdentity,
    summed: Summed,
}

impl CountTask {
    /// There is none if the route is not a long sum, or cannot reach the problem.
    pub(super) fn new(route: Route, shape: Shape, problem: Problem) -> Option<Self> {
        let method = route.name_in_shards()?;
        let summed = match route {
            Route::Formula(method) => {
                let weights = problem.min_weight..=problem.max_weight;
                Summed::Blocks(FormulaTask::new(method, weights)?)
            }
            Route::Signed => Summed::Signed(SignedSum::new(problem)?),
            Route::LeanSigned => Summed::Signed(SignedSum::lean(problem)?),
            _ => Summed::Boards(
                rook_sum::fits(problem).then(|| RookSum::new(problem, Breakdown::ByWeight))?,
            ),
        };
        let identity = CountIdentity {
            method: method.to_owned(),
            shape: shape.sides(),
            third_side: problem.symbols,
            weights: [problem.min_weight, problem.max_weight],
        };
        Some(Self { identity, summed })
    }

    /// There is none if the identity is not that of any task.
    pub(crate) fn rebuild(identity: &CountIdentity) -> Option<Self> {
        let (route, _) = Route::WITH_SHARDS
            .iter()
            .find(|(_, name)| *name == identity.method)?;
        let shape = Shape::from(identity.shape);
        let [first, last] = identity.weights;
        if first > last || last == 0 || u128::from(last) > shape.max_weight() {
            return None;
        }
        let problem = Problem::new(shape, Some(identity.third_side), &(first..=last)).ok()?;
        Self::new(*route, shape, problem)
    }

    pub(crate) fn request(&self) -> &CountIdentity {
        &self.identity
    }

    /// Whether it gives what `counter` asks for.
    pub(crate) fn answers(&self, counter: &Counter) -> bool {
        let [first, last] = self.identity.weights;
        counter.shape_and_weights() == Some((self.shape(), first..=last))
    }

    fn shape(&self) -> Shape {
        self.identity.shape.into()
    }

    /// Its one sum.
    pub(crate) fn sum(&self) -> &dyn Sum {
        match &self.summed {
            Summed::Signed(sum) => sum.sum(),
            Summed::Boards(sum) => sum,
            Summed::Blocks(formula) => formula.sum(),
        }
    }
}

impl Plan for CountTask {
    type Output = Counts;

    fn name(&self) -> String {
        let sum = self.sum().outline().name;
        let sides = Shape::from(self.shape().sorted());
        // These sums serve several shapes, whose shards must not take each other's place.
        let is_shared = match &self.summed {
            Summed::Blocks(_) => true,
            Summed::Signed(SignedSum::Squares(_)) => sides.rows != sides.symbols,
            Summed::Signed(_) | Summed::Boards(_) => false,
        };
        if !is_shared {
            return sum;
        }
        format!("count-{sides}-from-m{}-{sum}", self.identity.weights[0])
    }

    fn identity(&self) -> serde_json::Value {
        serde_json::json!(self.identity)
    }

    fn sums(&self) -> Vec<&dyn Sum> {
        vec![self.sum()]
    }

    fn finish(&self, run: &Run, mut totals: Vec<Vec<Integer>>) -> Result<Counts> {
        let values = match &self.summed {
            Summed::Signed(sum) => sum.counts(run, &totals[0])?,
            Summed::Boards(sum) => sum.counts(totals.swap_remove(0))?,
            Summed::Blocks(task) => {
                formula::counts(&task.polynomials(run, &totals[0])?, self.shape())?
            }
        };
        Ok(Counts::new(self.shape(), self.identity.weights[0], values))
    }
}

pub(crate) fn merge(run: &Run, shards: &Gathered) -> Result<Counts> {
    let task = CountTask::rebuild(&shards.identity()?);
    shards.finish(run, &task.ok_or_else(|| shards.contradiction())?)
}
