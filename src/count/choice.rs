//! Picks the method, or explains why there is none.

use rug::Integer;

use super::{Cost, CountTask, Estimate, Problem, backtrack, rook_sum, sade, signed};
use crate::error::{Error, Result};
use crate::job::{MAX_SECONDS, Resources, Run, engine};
use crate::method::Method;
use crate::shape::Shape;
use crate::{algebra, formula};

/// The most work that a job with a work directory should risk between checkpoints.
const MOST_UNSAVED_SECONDS: f64 = 60.0;

/// The seconds to evaluate the formulas, once they are known.
const EVALUATION_SECONDS: f64 = 1e-3;
/// The seconds that the algebraic method takes on the least board.
const LEAST_ALGEBRAIC_SECONDS: f64 = 3e-5;
/// The states of the Hilbert series double this often with each cell of a layer.
const DOUBLINGS_A_CELL: f64 = 0.75;

/// A method, told apart by what it sums over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Route {
    Sade,
    /// The same on the boards of full and nearly full rectangles alone.
    FullSade,
    RookSum,
    Signed,
    /// Evaluates f_m, found by this method.
    Formula(Method),
    Algebraic,
    Backtrack,
}

impl Route {
    /// Those that may serve a request for `method`. Only boards can have a chosen third side.
    pub(super) fn candidates(method: Method, problem: Problem) -> Vec<Self> {
        let blocks = Self::Formula(Method::Rook);
        let mut routes = match method {
            Method::Rook if rook_sum::fits(problem) => return vec![Self::RookSum],
            Method::Rook => vec![Self::RookSum, blocks],
            Method::Signed => return vec![Self::Signed],
            Method::Sade => vec![Self::Sade],
            Method::Chromatic | Method::InclusionExclusion => return vec![Self::Formula(method)],
            Method::Algebraic => return vec![Self::Algebraic],
            Method::Backtrack => return vec![Self::Backtrack],
            _ => vec![Self::Signed, Self::RookSum, Self::Sade, blocks],
        };
        routes.retain(|&route| route != blocks || problem.symbols >= problem.columns);
        if routes.contains(&Self::Sade) && sade::full::fits(problem) {
            routes.retain(|&route| route != Self::Sade || sade::fits(problem));
            routes.push(Self::FullSade);
        }
        routes
    }

    pub(super) fn method(self) -> Method {
        match self {
            Self::Sade | Self::FullSade => Method::Sade,
            Self::RookSum => Method::Rook,
            Self::Signed => Method::Signed,
            Self::Formula(method) => method,
            Self::Algebraic => Method::Algebraic,
            Self::Backtrack => Method::Backtrack,
        }
    }

    pub(super) fn cost(
        self,
        problem: Problem,
        shards: u64,
        resources: &Resources,
    ) -> Result<(Cost, &'static str)> {
        Ok(match self {
            Self::Sade => (sade::cost(resources.kernel, problem)?, "Sade's method"),
            Self::FullSade => (sade::full::cost(resources, problem)?, "Sade's method"),
            Self::RookSum => (rook_sum::cost(resources, problem, shards)?, "the rook sum"),
            Self::Signed => {
                let mut cost = signed::cost(problem, resources.threads);
                cost.parallel_seconds /= shards as f64;
                (cost, "the signed sum")
            }
            Self::Backtrack => (backtrack::cost(problem)?, "backtracking"),
            Self::Formula(method) => {
                let (seconds, essential_bytes) =
                    formula::cost(method, problem.max_weight, resources.threads)?;
                let cost = Cost {
                    serial_seconds: EVALUATION_SECONDS,
                    parallel_seconds: seconds / shards as f64,
                    essential_bytes,
                    ..Cost::default()
                };
                (cost, "the formula")
            }
            Self::Algebraic => {
                algebra::require_countable(Shape::new(
                    problem.rows,
                    problem.columns,
                    problem.symbols,
                ))?;
                let cells = (problem.rows * problem.columns) as f64;
                let cost = Cost {
                    serial_seconds: LEAST_ALGEBRAIC_SECONDS * 2f64.powf(DOUBLINGS_A_CELL * cells),
                    ..Cost::default()
                };
                (cost, "the algebraic method")
            }
        })
    }

    /// The counts for the weights of the problem.
    pub(super) fn count(self, run: &Run, shape: Shape, problem: Problem) -> Result<Vec<Integer>> {
        let weights = problem.min_weight as usize..=problem.max_weight as usize;
        let select = |all: Vec<Integer>| all[weights.clone()].to_vec();
        if let Some(task) = CountTask::new(self, shape, problem) {
            return Ok(engine::run(run, &task)?.values().to_vec());
        }
        match self {
            Self::Sade => sade::count(run, problem).map(select),
            Self::FullSade => sade::full::count(run, problem),
            Self::Backtrack => backtrack::count(run, problem).map(select),
            Self::Algebraic => algebra::count(run, shape).map(select),
            Self::Formula(method) => {
                formula::counts(&formula::polynomials(run, method, weights)?, shape)
            }
            Self::RookSum | Self::Signed => {
                Err(Error::internal("a count was planned beyond its reach"))
            }
        }
    }
}

fn no_method() -> Error {
    Error::limit("no method takes it")
}

/// Those of `routes` that take the problem, each with its cost and what messages call it. If all
/// refuse it, the error is that of the first.
fn costs(
    routes: &[Route],
    problem: Problem,
    shards: u64,
    resources: &Resources,
) -> Result<Vec<(Route, Cost, &'static str)>> {
    let mut costed = Vec::new();
    let mut refusals = Vec::new();
    for &route in routes {
        match route.cost(problem, shards, resources) {
            Ok((cost, what)) => costed.push((route, cost, what)),
            Err(reason) => refusals.push(reason),
        }
    }
    if costed.is_empty() {
        return Err(refusals.into_iter().next().unwrap_or_else(no_method));
    }
    Ok(costed)
}

/// The cheapest of `routes` that is within the limits, for one of `shards` parts of the problem.
/// A refusal gives the reason for the one that comes nearest.
pub(super) fn choose(
    routes: &[Route],
    problem: Problem,
    shards: u64,
    resources: &Resources,
) -> Result<(Route, Estimate)> {
    let mut costed = costs(routes, problem, shards, resources)?;
    // A work directory asks for checkpoints, and Sade's method saves only whole levels.
    let rank = |&(route, cost, _): &(Route, Cost, &str)| {
        let effort = cost.effort(resources);
        let is_risky =
            route == Route::Sade && resources.work_dir.is_some() && effort > MOST_UNSAVED_SECONDS;
        if is_risky { f64::INFINITY } else { effort }
    };
    costed.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    let mut nearest = None;
    for (route, cost, what) in costed {
        let mut verdict = cost.within_limits(route.method(), what, resources);
        if route == Route::Signed && verdict.is_ok() {
            verdict = signed::require_size(problem).and(verdict);
        }
        match verdict {
            Ok(estimate) => return Ok((route, estimate)),
            Err(excess) => nearest = nearest.or(Some(excess)),
        }
    }
    Err(nearest.unwrap_or_else(no_method))
}

/// The one of `routes` that takes the least CPU time, whatever this machine's limits.
pub(super) fn cheapest(
    routes: &[Route],
    problem: Problem,
    resources: &Resources,
) -> Result<(Route, Cost)> {
    let costed = costs(routes, problem, 1, resources)?.into_iter();
    let cheapest = costed.min_by(|a, b| a.1.cpu_seconds().total_cmp(&b.1.cpu_seconds()));
    let (route, cost, _) = cheapest.ok_or_else(no_method)?;
    Ok((route, cost))
}

/// One or two things that would work, in place of a request that was refused.
pub(super) fn what_would_work(problem: Problem, resources: &Resources) -> String {
    /// More shards than any cluster would take.
    const MOST_SHARDS: f64 = 1e5;

    let by_auto = |problem, resources| {
        choose(
            &Route::candidates(Method::Auto, problem),
            problem,
            1,
            resources,
        )
    };
    if let Ok((route, _)) = by_auto(problem, resources) {
        return format!("The method `{}` would work", route.method());
    }
    let mut ideas = Vec::new();
    let mut routes = Route::candidates(Method::Auto, problem);
    routes.retain(|route| route.has_shards());
    if let Ok((route, cost)) = cheapest(&routes, problem, resources) {
        // Shards are even only to within a small factor.
        let shards = 2.0 * cost.seconds(resources) / MAX_SECONDS;
        if shards <= 2.0 {
            ideas.push("More memory would work".to_owned());
        } else if shards <= MOST_SHARDS
            && choose(&[route], problem, shards.ceil() as u64, resources).is_ok()
        {
            ideas.push(format!("{} shards would work", shards.ceil()));
        }
    }
    let full = Problem {
        min_weight: problem.max_weight,
        ..problem
    };
    if full != problem && by_auto(full, resources).is_ok() {
        ideas.push(format!("Weight {} alone would work", full.max_weight));
    }
    if problem.max_weight > formula::MAX_WEIGHT as u64 {
        ideas.push(format!("Weights up to {} would work", formula::MAX_WEIGHT));
    } else if ideas.is_empty() {
        ideas.push("A lower weight would work".to_owned());
    }
    ideas.truncate(2);
    ideas.join(". ")
}
