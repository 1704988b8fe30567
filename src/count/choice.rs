//! Picks the method, or explains why there is none.

use super::{Cost, Estimate, Method, Problem, backtrack, sade};
use crate::error::{Error, Result};
use crate::job::Resources;
use crate::kernel::MAX_SIDE;

/// The methods that may serve a request for `method`.
pub(super) fn candidates(method: Method) -> Vec<Method> {
    match method {
        Method::Auto => vec![Method::Sade],
        method => vec![method],
    }
}

fn cost(method: Method, problem: Problem, resources: &Resources) -> Result<(Cost, &'static str)> {
    match method {
        Method::Sade => Ok((sade::cost(resources.kernel, problem)?, "Sade's method")),
        Method::Backtrack => Ok((backtrack::cost(problem)?, "backtracking")),
        Method::Auto => Err(Error::internal("no method was chosen")),
    }
}

/// The cheapest candidate that is within the limits. A refusal gives the reason for each.
pub(super) fn choose(method: Method, problem: Problem, resources: &Resources) -> Result<Estimate> {
    let (mut possible, mut reasons) = (Vec::new(), Vec::new());
    for method in candidates(method) {
        let verdict = cost(method, problem, resources).and_then(|(cost, what)| {
            let estimate = cost.within_limits(method, what, resources)?;
            Ok((cost.effort(resources), estimate))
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
    let best = |problem| choose(Method::Auto, problem, resources).ok();
    if let Some(Estimate { method, .. }) = best(problem) {
        return format!("The method `{method}` would work");
    }
    if problem.columns > MAX_SIDE as u64 {
        let (rows, columns) = (problem.rows, problem.columns);
        let advice = format!("A shape whose two smallest sides are at most {MAX_SIDE} would work");
        return match problem.log_board_classes().floor() {
            ..11.0 => advice,
            digits => format!(
                "There are over 10^{digits} classes of {rows}x{columns} boards to visit, \
                 against 10^10 of 8x8. {advice}"
            ),
        };
    }
    let lighter = |&max_weight: &u64| Problem {
        min_weight: 0,
        max_weight,
        ..problem
    };
    let weights: Vec<u64> = (1..problem.max_weight).collect();
    let greatest = weights.partition_point(|weight| best(lighter(weight)).is_some());
    format!("Weights up to {greatest} would work")
}
