//! The routes of a count, their costs, and what would work in place of one that is refused.

use rug::Integer;

use super::{Problem, backtrack, one_row, rook_sum, sade, signed};
use crate::error::{Error, Result};
use crate::job::request::{Limits, Offer, choose};
use crate::job::{Cost, MAX_SECONDS, Resources, Run, Shard};
use crate::method::Method;
use crate::shape::Shape;
use crate::{algebra, formula};

/// The most work that a job with a work directory should risk between checkpoints.
const MOST_UNSAVED_SECONDS: f64 = 60.0;

/// Shards take other units than those of version 1.1 only to save this many seconds, since the two kinds
/// cannot be merged.
const LEAST_SAVING: f64 = 1.0;

/// The seconds to evaluate the formulas, once they are known.
const EVALUATION_SECONDS: f64 = 1e-3;
/// The seconds that the algebraic method takes on the least board.
const LEAST_ALGEBRAIC_SECONDS: f64 = 3e-5;
/// The states of the Hilbert series double this often with each cell of a layer.
const DOUBLINGS_A_CELL: f64 = 0.75;

/// A method, told apart by what it sums over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Route {
    Sade,
    /// The same on the boards of full and nearly full rectangles alone.
    FullSade,
    RookSum,
    /// The rook numbers of a whole board, which count the rectangles of one row.
    OneRow,
    Signed,
    /// The same with fewer terms, and so with other units, where the problem allows.
    LeanSigned,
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
            Method::Rook => vec![Self::OneRow, Self::RookSum, blocks],
            Method::Signed => vec![Self::Signed, Self::LeanSigned],
            Method::Sade => vec![Self::Sade],
            Method::Chromatic | Method::InclusionExclusion => return vec![Self::Formula(method)],
            Method::Algebraic => return vec![Self::Algebraic],
            Method::Backtrack => return vec![Self::Backtrack],
            _ => vec![
                Self::OneRow,
                Self::Signed,
                Self::LeanSigned,
                Self::RookSum,
                Self::Sade,
                blocks,
            ],
        };
        routes.retain(|&route| route != blocks || problem.symbols >= problem.columns);
        routes.retain(|&route| route != Self::OneRow || one_row::fits(problem));
        let has_lean_sum = signed::SignedSum::lean(problem).is_some();
        routes.retain(|&route| route != Self::LeanSigned || has_lean_sum);
        if routes.contains(&Self::Sade) && sade::full::fits(problem) {
            routes.retain(|&route| route != Self::Sade || sade::fits(problem));
            routes.push(Self::FullSade);
        }
        routes
    }

    /// The name by which a shard records it, if it has shards.
    pub(super) fn name_in_shards(self) -> Option<&'static str> {
        let named = Self::WITH_SHARDS.iter().find(|(route, _)| *route == self);
        named.map(|&(_, name)| name)
    }

    pub(super) const WITH_SHARDS: [(Self, &'static str); 5] = [
        (Self::Signed, "signed"),
        (Self::LeanSigned, "signed-lean"),
        (Self::RookSum, "rook"),
        (Self::Formula(Method::Rook), "blocks"),
        (Self::Formula(Method::Chromatic), "chromatic"),
    ];

    /// Its method, and what a refusal calls it.
    fn names(self) -> (Method, &'static str) {
        match self {
            Self::Sade | Self::FullSade => (Method::Sade, "Sade's method"),
            Self::RookSum => (Method::Rook, "the rook sum"),
            Self::OneRow => (Method::Rook, "writing out the counts"),
            Self::Signed | Self::LeanSigned => (Method::Signed, "the signed sum"),
            Self::Formula(method) => (method, "the formula"),
            Self::Algebraic => (Method::Algebraic, "the algebraic method"),
            Self::Backtrack => (Method::Backtrack, "backtracking"),
        }
    }

    fn cost(self, problem: Problem, shard: Shard, resources: &Resources) -> Result<Cost> {
        match self {
            Self::Sade => sade::cost(resources.kernel, problem),
            Self::FullSade => sade::full::cost(resources, problem),
            Self::RookSum => rook_sum::cost(resources, problem),
            Self::OneRow => one_row::cost(problem),
            Self::Signed => signed::cost(problem, shard, resources),
            Self::LeanSigned => signed::lean_cost(problem, resources.threads)
                .ok_or_else(|| Error::internal("a count was planned beyond its reach")),
            Self::Backtrack => backtrack::cost(problem),
            Self::Formula(method) => {
                let (seconds, bytes) =
                    formula::cost(method, problem.max_weight, resources.threads)?;
                Ok(Cost {
                    serial_seconds: EVALUATION_SECONDS,
                    ..Cost::new(seconds, bytes)
                })
            }
            Self::Algebraic => {
                let shape = Shape::new(problem.rows, problem.columns, problem.symbols);
                algebra::require_countable(shape)?;
                let cells = (problem.rows * problem.columns) as f64;
                Ok(Cost {
                    serial_seconds: LEAST_ALGEBRAIC_SECONDS * 2f64.powf(DOUBLINGS_A_CELL * cells),
                    ..Cost::default()
                })
            }
        }
    }

    pub(super) fn offer(
        self,
        problem: Problem,
        shard: Option<Shard>,
        resources: &Resources,
    ) -> Result<Offer<Self>> {
        let (method, name) = self.names();
        let cost = self.cost(problem, shard.unwrap_or(Shard::WHOLE), resources)?;
        let offer = Offer::new(self, method, name, cost);
        if self.name_in_shards().is_some() {
            let changes_units = self == Self::LeanSigned && shard.is_some();
            let handicap = if changes_units { LEAST_SAVING } else { 0.0 };
            return Ok(offer.divisible(shard).with_handicap(handicap));
        }
        // A work directory asks for checkpoints, and Sade's method saves only whole levels.
        let is_risky = self == Self::Sade
            && resources.work_dir.is_some()
            && offer.cost.effort(resources) > MOST_UNSAVED_SECONDS;
        Ok(offer.with_handicap(if is_risky { f64::INFINITY } else { 0.0 }))
    }

    /// The counts for the weights of the problem, on a route that is not a sum for the engine.
    pub(super) fn count(self, run: &Run, shape: Shape, problem: Problem) -> Result<Vec<Integer>> {
        let weights = problem.min_weight as usize..=problem.max_weight as usize;
        let select = |all: Vec<Integer>| all[weights.clone()].to_vec();
        match self {
            Self::Sade => sade::count(run, problem).map(select),
            Self::FullSade => sade::full::count(run, problem),
            Self::OneRow => one_row::count(run, problem),
            Self::Backtrack => backtrack::count(run, problem).map(select),
            Self::Algebraic => algebra::count(run, shape).map(select),
            Self::Formula(method) => {
                formula::counts(&formula::polynomials(run, method, weights)?, shape)
            }
            Self::RookSum | Self::Signed | Self::LeanSigned => {
                Err(Error::internal("a count was planned beyond its reach"))
            }
        }
    }
}

/// One or two things that would work, in place of a request that was refused.
pub(super) fn what_would_work(problem: Problem, resources: &Resources) -> String {
    /// More shards than any cluster would take.
    const MOST_SHARDS: f64 = 1e5;

    let by_auto = |problem, shard, limits| {
        let routes = Route::candidates(Method::Auto, problem).into_iter();
        let offers = routes.map(|route| route.offer(problem, shard, resources));
        choose(offers.collect(), shard, limits, resources)
    };
    if let Ok(offer) = by_auto(problem, None, Limits::Apply) {
        return format!("The method `{}` would work", offer.method);
    }
    let mut ideas = Vec::new();
    if let Ok(whole) = by_auto(problem, Some(Shard::WHOLE), Limits::Ignored) {
        // Shards are even only to within a small factor.
        let shards = 2.0 * whole.cost.seconds(resources) / MAX_SECONDS;
        let first = Shard::new(0, shards.ceil() as u64).ok();
        if shards <= 2.0 {
            ideas.push("More memory would work".to_owned());
        } else if shards <= MOST_SHARDS && by_auto(problem, first, Limits::Apply).is_ok() {
            ideas.push(format!("{} shards would work", shards.ceil()));
        }
    }
    let full = Problem {
        min_weight: problem.max_weight,
        ..problem
    };
    if full != problem && by_auto(full, None, Limits::Apply).is_ok() {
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
