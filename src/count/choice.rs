//! Picks the method, or explains why there is none.

use super::{Cost, Estimate, Method, Problem, backtrack, rook_sum, sade};
use crate::error::{Error, Result};
use crate::job::Resources;

/// The methods that may serve a request for `method`.
pub(super) fn candidates(method: Method) -> Vec<Method> {
    match method {
        Method::Auto => vec![Method::Rook, Method::Sade],
        method => vec![method],
    }
}

fn cost(
    method: Method,
    problem: Problem,
    shards: u64,
    resources: &Resources,
) -> Result<(Cost, &'static str)> {
    match method {
        Method::Sade => Ok((sade::cost(resources.kernel, problem)?, "Sade's method")),
        Method::Rook => Ok((rook_sum::cost(resources, problem, shards)?, "the rook sum")),
        Method::Backtrack => Ok((backtrack::cost(problem)?, "backtracking")),
        Method::Auto => Err(Error::internal("no method was chosen")),
    }
}

/// The cheapest candidate that is within the limits, for one of `shards` parts of the problem.
/// A refusal gives the reason for each.
pub(super) fn choose(
    method: Method,
    problem: Problem,
    shards: u64,
    resources: &Resources,
) -> Result<Estimate> {
    let (mut possible, mut reasons) = (Vec::new(), Vec::new());
    for method in candidates(method) {
        let verdict = cost(method, problem, shards, resources).and_then(|(cost, what)| {
            let estimate = cost.within_limits(method, what, resources)?;
            // A work directory asks for checkpoints, and Sade's method saves only whole levels.
            let effort = cost.effort(resources);
            let risky = method == Method::Sade && resources.work_dir.is_some() && effort > 60.0;
            Ok((if risky { f64::INFINITY } else { effort }, estimate))
        });
        match verdict {
            Ok(option) => possible.push(option),
            Err(reason) => reasons.push(reason.to_string()),
        }
    }
    let cheapest = possible.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    let cheapest = cheapest.map(|(_, estimate)| estimate);
    cheapest.ok_or_else(|| Error::limit(reasons.join("; ")))
}

/// Advice for a request that was refused.
pub(super) fn what_would_work(problem: Problem, resources: &Resources) -> String {
    if let Ok(Estimate { method, .. }) = choose(Method::Auto, problem, 1, resources) {
        return format!("The method `{method}` would work");
    }
    if rook_sum::fits(problem) {
        return "The rook sum would work with more memory, or in shards".to_owned();
    }
    let (rows, columns, most) = (problem.rows, problem.columns, rook_sum::MAX_CELLS);
    let advice =
        format!("A shape whose two smallest sides have a product of at most {most} would work");
    match problem.log_board_classes().floor() {
        ..11.0 => advice,
        digits => format!(
            "There are over 10^{digits} classes of {rows}x{columns} boards to visit, \
             against 10^10 of 8x8. {advice}"
        ),
    }
}
