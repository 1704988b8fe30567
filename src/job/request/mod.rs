//! The one path of every request: list its routes, choose one, and then run it, run a shard of it or
//! rehearse it for an estimate.

#[cfg(test)]
mod example;

use std::path::PathBuf;

use super::engine::{self, Plan};
use super::{Cost, Estimate, Job, Resources, Run, Shard};
use crate::error::{Error, ErrorKind, Result};
use crate::method::Method;

/// A computation that has a cost, and perhaps several ways to be done.
pub(crate) trait Request: Sync {
    type Output: Send;
    /// What tells one of its routes from another.
    type Route;

    /// Its routes, each with its terms or with the reason why it cannot be taken. The outer error
    /// is for a request that makes no sense.
    fn routes(&self, run: &Run, shard: Option<Shard>) -> Result<Vec<Result<Offer<Self::Route>>>>;

    /// The whole message for a request that is refused for this reason, with a remedy.
    fn refusal(&self, run: &Run, reason: &Error) -> Error;

    /// What there is to do on a route.
    fn work(
        &self,
        run: &Run,
        route: Self::Route,
        shard: Option<Shard>,
    ) -> Result<Work<'_, Self::Output>>;

    /// Does one shard. Only a request whose shards are more than totals need say how.
    fn work_on_shard(&self, run: &Run, offer: Offer<Self::Route>, shard: Shard) -> Result<PathBuf> {
        let Work::Sums(plan) = self.work(run, offer.route, Some(shard))? else {
            return Err(Error::internal("a shard was planned without a sum"));
        };
        engine::expect_rest(run, &plan.sums(), shard, offer.cost);
        run.in_background(|| engine::run_shard(run, &*plan, shard))
    }
}

/// The work of one route.
pub(crate) enum Work<'a, T> {
    /// Sums for the engine, which gives them checkpoints, shards and samples.
    Sums(Box<dyn Plan<Output = T> + 'a>),
    /// Anything else. It must look for a cancellation as it goes.
    Direct(DirectWork<'a, T>),
}

type DirectWork<'a, T> = Box<dyn Fn(&Run) -> Result<T> + Sync + 'a>;

impl<'a, T: Send> Work<'a, T> {
    pub(crate) fn sums(plan: impl Plan<Output = T> + 'a) -> Self {
        Self::Sums(Box::new(plan))
    }

    pub(crate) fn direct(work: impl Fn(&Run) -> Result<T> + Sync + 'a) -> Self {
        Self::Direct(Box::new(work))
    }

    /// Does all of it. `cost` is that of doing so from the start.
    fn finish(&self, run: &Run, cost: Cost) -> Result<T> {
        match self {
            Self::Sums(plan) => engine::expect_rest(run, &plan.sums(), Shard::WHOLE, cost),
            Self::Direct(_) => run.expect(cost.seconds(&run.resources)),
        }
        run.in_background(|| match self {
            Self::Sums(plan) => engine::run(run, &**plan),
            Self::Direct(work) => work(run),
        })
    }
}

/// A route, with the terms on which it competes.
pub(crate) struct Offer<R> {
    pub(crate) route: R,
    pub(crate) method: Method,
    /// What a refusal calls it.
    pub(crate) name: String,
    /// The cost of what was asked for, which may be a shard.
    pub(crate) cost: Cost,
    /// The CPU seconds of the whole.
    whole_seconds: f64,
    pub(crate) has_shards: bool,
    /// Seconds that count against it, such as for a cost that is in doubt. With an infinite
    /// handicap it is a last resort.
    handicap: f64,
}

impl<R> Offer<R> {
    /// A route with no shards and no handicap.
    pub(crate) fn new(route: R, method: Method, name: &str, cost: Cost) -> Self {
        Self {
            route,
            method,
            name: name.to_owned(),
            cost,
            whole_seconds: cost.cpu_seconds(),
            has_shards: false,
            handicap: 0.0,
        }
    }

    /// The same route with shards that share its work evenly.
    pub(crate) fn divisible(self, shard: Option<Shard>) -> Self {
        Self {
            cost: self.cost.of_shard(shard.unwrap_or(Shard::WHOLE)),
            has_shards: true,
            ..self
        }
    }

    /// The same terms, for what `describe` makes of the route.
    pub(crate) fn map<S>(self, describe: impl FnOnce(R) -> S) -> Offer<S> {
        Offer {
            route: describe(self.route),
            method: self.method,
            name: self.name,
            cost: self.cost,
            whole_seconds: self.whole_seconds,
            has_shards: self.has_shards,
            handicap: self.handicap,
        }
    }

    pub(crate) fn with_handicap(self, handicap: f64) -> Self {
        Self { handicap, ..self }
    }

    pub(crate) fn estimate(&self, resources: &Resources) -> Estimate {
        self.cost.estimate(self.method, resources)
    }
}

/// Whether a choice heeds what this machine can do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Limits {
    Apply,
    Ignored,
}

/// The best of `offers` for the whole or for a shard. A refusal gives the reason for the best one.
///
/// All the shards of a request must take one route, whatever their machines can spare. So they rank
/// the routes by CPU time alone, and never fall back on the second best.
pub(crate) fn choose<R>(
    offers: Vec<Result<Offer<R>>>,
    shard: Option<Shard>,
    limits: Limits,
    resources: &Resources,
) -> Result<Offer<R>> {
    let mut open = Vec::new();
    let mut unfit = None;
    let mut unshared = None;
    for offer in offers {
        match offer {
            Ok(offer) if shard.is_some() && !offer.has_shards => unshared = Some(offer.method),
            Ok(offer) => open.push(offer),
            Err(stop) if stop.kind() == ErrorKind::Cancelled => return Err(stop),
            Err(reason) => unfit = unfit.or(Some(Error::limit(reason.to_string()))),
        }
    }
    let is_divided = shard.is_some_and(|shard| shard.count() > 1);
    let rank = |offer: &Offer<R>| {
        let seconds = if is_divided || limits == Limits::Ignored {
            offer.whole_seconds
        } else {
            offer.cost.effort(resources)
        };
        let is_last_resort = offer.handicap.is_infinite();
        let handicap = if is_last_resort { 0.0 } else { offer.handicap };
        (is_last_resort, seconds + handicap)
    };
    let by_rank = |a: &Offer<R>, b: &Offer<R>| {
        let [a, b] = [a, b].map(rank);
        a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))
    };

    let mut nearest = None;
    while let Some(best) = (0..open.len()).min_by(|&a, &b| by_rank(&open[a], &open[b])) {
        let offer = open.remove(best);
        if offer.handicap.is_infinite() {
            // Why a better route cannot be taken says more than what a last resort would cost.
            nearest = nearest.or(unfit.take());
        }
        match limits {
            Limits::Ignored => return Ok(offer),
            Limits::Apply => match offer.cost.require_limits(&offer.name, resources) {
                Ok(()) => return Ok(offer),
                Err(excess) => nearest = nearest.or(Some(excess)),
            },
        }
        if is_divided {
            break;
        }
    }
    let no_shards = unshared.map(Method::has_no_shards);
    let reason = nearest.or(unfit).or(no_shards);
    Err(reason.unwrap_or_else(|| Error::limit("no method takes it")))
}

/// The route that `request` would take as a part of `run`.
pub(crate) fn route<R: Request>(
    request: &R,
    run: &Run,
    shard: Option<Shard>,
    limits: Limits,
) -> Result<Offer<R::Route>> {
    let offers = request.routes(run, shard)?;
    choose(offers, shard, limits, &run.resources).map_err(|reason| match reason.kind() {
        ErrorKind::Limit => request.refusal(run, &reason),
        _ => reason,
    })
}

/// The same in a run of its own, which writes nothing.
fn planned_route<R: Request>(
    request: &R,
    job: &Job,
    shard: Option<Shard>,
    limits: Limits,
) -> Result<(Offer<R::Route>, Estimate)> {
    job.run_with(job.resources()?, |run| {
        let offer = route(request, run, shard, limits)?;
        let estimate = offer.estimate(&run.resources);
        Ok((offer, estimate))
    })
}

/// Does `request` as a part of a larger job.
pub(crate) fn run_within<R: Request>(request: &R, run: &Run) -> Result<R::Output> {
    let offer = route(request, run, None, Limits::Apply)?;
    take(request, run, offer)
}

/// Does the whole of `request` by the route of `offer`.
fn take<R: Request>(request: &R, run: &Run, offer: Offer<R::Route>) -> Result<R::Output> {
    let work = request.work(run, offer.route, None)?;
    work.finish(run, offer.cost)
}

pub(crate) fn run<R: Request>(request: &R, job: &Job) -> Result<R::Output> {
    let (offer, _) = planned_route(request, job, None, Limits::Apply)?;
    job.run(|run| take(request, run, offer))
}

pub(crate) fn run_shard<R: Request>(request: &R, shard: Shard, job: &Job) -> Result<PathBuf> {
    let (offer, _) = planned_route(request, job, Some(shard), Limits::Apply)?;
    engine::shard_directory(&job.resources()?)?;
    job.run(|run| request.work_on_shard(run, offer, shard))
}

/// The cost by formula alone.
pub(crate) fn forecast<R: Request>(
    request: &R,
    shard: Option<Shard>,
    limits: Limits,
    job: &Job,
) -> Result<Estimate> {
    Ok(planned_route(request, job, shard, limits)?.1)
}

/// The cost, with the time from a rehearsal of the work. Nothing is written to the work directory.
pub(crate) fn estimate<R: Request>(
    request: &R,
    shard: Option<Shard>,
    job: &Job,
) -> Result<Estimate> {
    let (offer, by_formula) = planned_route(request, job, shard, Limits::Apply)?;
    let resources = job.resources()?;
    let may_have_tables = resources.work_dir.is_some() && offer.method == Method::Sade;
    let cost = offer.cost;
    let seconds = job.run_with(resources.without_work_dir(), |run| {
        let seconds = cost.seconds(&run.resources);
        if seconds > engine::BRIEF_REHEARSAL_SECONDS {
            run.expect_long();
        }
        match request.work(run, offer.route, shard)? {
            Work::Sums(plan) => engine::rehearse(run, &*plan, shard, cost),
            // The formula knows which tables the directory has, and a rehearsal would lack them.
            Work::Direct(_) if may_have_tables || shard.is_some() => Ok(seconds),
            Work::Direct(work) => engine::rehearse_whole(run, cost, &|| work(run).map(drop)),
        }
    })?;
    Ok(by_formula.with_seconds(seconds))
}

/// Gives a public request its four methods.
macro_rules! request_methods {
    ($request:ty => $output:ty) => {
        impl $request {
            /// Computes it, from the checkpoints in the job's work directory if there are any.
            ///
            /// # Errors
            /// [`Limit`](crate::ErrorKind::Limit), at once, if the request is out of reach on this
            /// machine. Otherwise if the request or the job is invalid, a file cannot be written, or
            /// the job is cancelled.
            pub fn run(&self, job: &$crate::job::Job) -> $crate::error::Result<$output> {
                $crate::job::request::run(self, job)
            }

            /// Does one part, and returns the file in the job's work directory that holds it.
            /// [`merge`](crate::merge) adds the parts up.
            ///
            /// # Errors
            /// As [`Self::run`]. Also if the job has no work directory, or the request has no shards.
            pub fn run_shard(
                &self,
                shard: $crate::job::Shard,
                job: &$crate::job::Job,
            ) -> $crate::error::Result<std::path::PathBuf> {
                $crate::job::request::run_shard(self, shard, job)
            }

            /// The method, time and space that [`Self::run`] would take, from a rehearsal of a few
            /// seconds at most. Nothing is written to the work directory.
            ///
            /// # Errors
            /// Those with which [`Self::run`] would refuse the request.
            pub fn estimate(
                &self,
                job: &$crate::job::Job,
            ) -> $crate::error::Result<$crate::job::Estimate> {
                $crate::job::request::estimate(self, None, job)
            }

            /// As [`Self::estimate`], for [`Self::run_shard`].
            ///
            /// # Errors
            /// Those with which [`Self::run_shard`] would refuse the request, except that no work
            /// directory is needed.
            pub fn estimate_shard(
                &self,
                shard: $crate::job::Shard,
                job: &$crate::job::Job,
            ) -> $crate::error::Result<$crate::job::Estimate> {
                $crate::job::request::estimate(self, Some(shard), job)
            }
        }
    };
}
pub(crate) use request_methods;
