//! Picks the method, or explains why there is none.

use rug::Integer;

use super::{Cost, CountTask, Estimate, Problem, backtrack, rook_sum, sade, signed};
use crate::error::{Error, Result};
use crate::job::{Resources, Run, engine};
use crate::method::Method;
use crate::shape::Shape;
use crate::{algebra, formula};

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
                    serial_seconds: 1e-3,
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
                let serial_seconds =
                    3e-5 * 2f64.powf(0.75 * (problem.rows * problem.columns) as f64);
                (
                    Cost {
                        serial_seconds,
                        ..Cost::default()
                    },
                    "the algebraic method",
                )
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

/// The cheapest of `routes` that is within the limits, for one of `shards` parts of the problem.
/// A refusal gives the reason for each.
pub(super) fn choose(
    routes: Vec<Route>,
    problem: Problem,
    shards: u64,
    resources: &Resources,
) -> Result<(Route, Estimate)> {
    let (mut possible, mut reasons) = (Vec::new(), Vec::new());
    for route in routes {
        let verdict = route
            .cost(problem, shards, resources)
            .and_then(|(cost, what)| {
                let estimate = cost.within_limits(route.method(), what, resources)?;
                // A work directory asks for checkpoints, and Sade's method saves only whole levels.
                let effort = cost.effort(resources);
                let risky = route == Route::Sade && resources.work_dir.is_some() && effort > 60.0;
                Ok((
                    if risky { f64::INFINITY } else { effort },
                    (route, estimate),
                ))
            });
        match verdict {
            Ok(option) => possible.push(option),
            Err(reason) => reasons.push(reason.to_string()),
        }
    }
    let cheapest = possible.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    cheapest
        .map(|(_, plan)| plan)
        .ok_or_else(|| Error::limit(reasons.join("; ")))
}

/// The one of `routes` that takes the least CPU time, whatever this machine's limits.
pub(super) fn cheapest(
    routes: &[Route],
    problem: Problem,
    resources: &Resources,
) -> Result<(Route, Cost)> {
    let mut possible = Vec::new();
    let mut reasons = Vec::new();
    for &route in routes {
        match route.cost(problem, 1, resources) {
            Ok((cost, _)) => possible.push((route, cost)),
            Err(reason) => reasons.push(reason.to_string()),
        }
    }
    let cheapest =
        (possible.into_iter()).min_by(|a, b| a.1.cpu_seconds().total_cmp(&b.1.cpu_seconds()));
    cheapest.ok_or_else(|| Error::limit(reasons.join("; ")))
}

/// Advice for a request that was refused.
pub(super) fn what_would_work(problem: Problem, resources: &Resources) -> String {
    if let Ok((route, _)) = choose(
        Route::candidates(Method::Auto, problem),
        problem,
        1,
        resources,
    ) {
        return format!("The method `{}` would work", route.method());
    }
    if rook_sum::fits(problem) {
        return "The rook sum would work with more memory, or in shards".to_owned();
    }
    let (rows, columns, most) = (problem.rows, problem.columns, rook_sum::MAX_CELLS);
    let advice = format!(
        "A shape whose two smallest sides have a product of at most {most} would work, \
         and so would weights up to {} on any shape",
        formula::MAX_WEIGHT
    );
    match problem.log_board_classes().floor() {
        ..11.0 => advice,
        digits => format!(
            "There are over 10^{digits} classes of {rows}x{columns} boards to visit, \
             against 10^10 of 8x8. {advice}"
        ),
    }
}
