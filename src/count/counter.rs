//! A request for a count, and what becomes of it.

use std::ops::RangeInclusive;

use rug::Integer;

use super::choice::{self, Route};
use super::{CountTask, Problem, rook_sum, signed};
use crate::error::{Error, Result};
use crate::job::request::{self, Limits, Offer, Request, Work, choose, request_methods};
use crate::job::{Cost, Estimate, Job, Resources, Run, Shard, engine};
use crate::method::Method;
use crate::shape::{Counts, Shape};

/// A request for #PLR(r, s, n; m): the number of partial Latin rectangles of each weight m.
///
/// ```
/// use plr::{Counter, Job, Method, Shape};
///
/// let counter = Counter::new(Shape::new(3, 4, 5)).method(Method::Sade).weights(11..=12);
/// let counts = counter.run(&Job::new())?;
/// assert_eq!(counts.get(12).unwrap(), &120_960);
/// # Ok::<(), plr::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Counter {
    shape: Shape,
    weights: RangeInclusive<u64>,
    method: Method,
    third_side: Option<u64>,
}

impl Counter {
    /// The methods that it takes. With a work directory, [`Method::Auto`] avoids Sade's method for a
    /// count of over a minute, since the others save their work more often.
    pub const METHODS: &[Method] = &[
        Method::Auto,
        Method::Sade,
        Method::Rook,
        Method::Chromatic,
        Method::InclusionExclusion,
        Method::Algebraic,
        Method::Backtrack,
        Method::Signed,
    ];

    /// Asks for every weight of `shape`, by [`Method::Auto`].
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            weights: 0..=u64::MAX,
            method: Method::Auto,
            third_side: None,
        }
    }

    /// Asks for these weights only. A low upper end saves work.
    ///
    /// Weights past [`Shape::max_weight`] are left out. If that leaves none, the answer is the
    /// count 0 for the first weight asked for.
    pub fn weights(mut self, weights: RangeInclusive<u64>) -> Self {
        self.weights = weights;
        self
    }

    /// Sets the method.
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// Runs the side of this length along the third axis, and puts the other two on the board.
    ///
    /// By default that is the largest side, which is fastest. Another gives the same counts from
    /// different boards, and so checks them.
    pub fn third_side(mut self, length: u64) -> Self {
        self.third_side = Some(length);
        self
    }

    /// With only the weights that are possible.
    pub(super) fn shape_and_weights(&self) -> Option<(Shape, RangeInclusive<u64>)> {
        Some((self.shape, self.shape.possible(&self.weights).ok()?))
    }

    /// The task that would do it as a part of a larger one, unless it takes under `least_seconds`.
    /// Without a work directory, the choice is the same on every machine.
    pub(crate) fn as_part(
        &self,
        least_seconds: f64,
        resources: &Resources,
    ) -> Result<(Option<CountTask>, Cost)> {
        let Some(problem) = self.problem()? else {
            return Ok((None, Cost::default()));
        };
        // The shards of the larger task do not show which sum they hold. So below the full weight, where
        // version 1.1 had such shards, it keeps to the sum of that version unless the lean one is there.
        let has_lean_files = resources.work_dir.as_ref().is_some_and(|directory| {
            signed::lean_name(problem).is_some_and(|name| engine::has_files(directory, &name))
        });
        let mut routes = self.open_routes(problem, resources);
        if problem.min_weight < problem.max_weight && !has_lean_files {
            routes.retain(|&route| route != Route::LeanSigned);
        }
        let cheapest = |shard| {
            let offers = routes
                .iter()
                .map(|route| route.offer(problem, shard, resources));
            let offers = offers.collect();
            let offer = choose(offers, shard, Limits::Ignored, resources);
            offer.map_err(|reason| self.explain(&reason, resources))
        };
        let Offer { cost, route, .. } = cheapest(None)?;
        // No sum comes near the tables of full rectangles, which keep their own files.
        if cost.cpu_seconds() < least_seconds || route == Route::FullSade {
            return Ok((None, cost));
        }
        let sum = cheapest(Some(Shard::WHOLE))?;
        Ok((CountTask::new(sum.route, self.shape, problem), sum.cost))
    }

    /// The cost of one shard, or with shard 0 of 1 that of the whole count, even if it would be
    /// refused. The figures come from formulas alone, and the time stops at [`Duration::MAX`].
    ///
    /// # Errors
    /// If the request or the job is invalid, or the method that it names cannot take the shape.
    ///
    /// [`Duration::MAX`]: std::time::Duration::MAX
    pub fn estimate_beyond_limits(&self, shard: Shard, job: &Job) -> Result<Estimate> {
        let is_split = shard != Shard::WHOLE && self.problem()?.is_some();
        request::forecast(self, is_split.then_some(shard), Limits::Ignored, job)
    }

    /// What there is to compute: nothing, for the empty rectangle alone or an impossible weight.
    fn problem(&self) -> Result<Option<Problem>> {
        self.method.require(Self::METHODS, "count rectangles")?;
        let (first, last) = self.shape.possible(&self.weights)?.into_inner();
        let problem = Problem::new(self.shape, self.third_side, &(first..=last))?;
        Ok((first <= last && last > 0).then_some(problem))
    }

    /// A sum that an earlier version would have chosen is gone on with, if it has been begun.
    fn open_routes(&self, problem: Problem, resources: &Resources) -> Vec<Route> {
        let mut routes = Route::candidates(self.method, problem);
        if let Some(directory) = &resources.work_dir {
            if self.method == Method::Auto && engine::has_files(directory, &rook_sum::name(problem))
            {
                routes = vec![Route::RookSum];
            } else if routes.contains(&Route::LeanSigned)
                && engine::has_files(directory, &signed::name(problem))
            {
                routes.retain(|&route| route != Route::LeanSigned);
            }
        }
        routes
    }

    fn explain(&self, reason: &Error, resources: &Resources) -> Error {
        let advice = match (self.third_side, self.problem()) {
            (Some(side), _) if side < self.shape.sorted()[2] => {
                "The largest side makes the cheapest third side".to_owned()
            }
            (_, Ok(Some(problem))) => choice::what_would_work(problem, resources),
            _ => String::new(),
        };
        Error::limit(format!("cannot count {}: {reason}. {advice}", self.shape))
    }
}

request_methods!(Counter => Counts);

impl Request for Counter {
    type Output = Counts;
    /// There is none if the count is 0 or 1 at sight.
    type Route = Option<Route>;

    fn routes(&self, run: &Run, shard: Option<Shard>) -> Result<Vec<Result<Offer<Self::Route>>>> {
        use Method::{Auto, Chromatic, Rook, Signed};
        if shard.is_some() && ![Auto, Signed, Rook, Chromatic].contains(&self.method) {
            return Err(self.method.has_no_shards());
        }
        if let Some(problem) = self.problem()? {
            let routes = self.open_routes(problem, &run.resources).into_iter();
            let offer = |route: Route| Ok(route.offer(problem, shard, &run.resources)?.map(Some));
            return Ok(routes.map(offer).collect());
        }
        if shard.is_some() {
            return Err(Error::invalid(
                "this count is 0 or 1 and takes no work: run it without shards",
            ));
        }
        let method = if self.method == Auto {
            Rook
        } else {
            self.method
        };
        Ok(vec![Ok(Offer::new(None, method, "", Cost::default()))])
    }

    fn refusal(&self, run: &Run, reason: &Error) -> Error {
        self.explain(reason, &run.resources)
    }

    fn work(&self, _: &Run, route: Option<Route>, _: Option<Shard>) -> Result<Work<'_, Counts>> {
        let chosen = route.zip(self.problem()?);
        let task = chosen.and_then(|(route, problem)| CountTask::new(route, self.shape, problem));
        if let Some(task) = task {
            return Ok(Work::sums(task));
        }
        let first = *self.weights.start();
        Ok(Work::direct(move |run| {
            let values = match chosen {
                Some((route, problem)) => route.count(run, self.shape, problem)?,
                None => vec![Integer::from(first == 0)],
            };
            Ok(Counts::new(self.shape, first, values))
        }))
    }
}
