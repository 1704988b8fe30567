//! The methods that can count one thing, and how far each reaches in a given time.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::Means;
use super::series::Counted;
use crate::classes::{ClassCounter, FixedCounter};
use crate::count::Counter;
use crate::error::Result;
use crate::job::Shard;
use crate::job::request::{Limits, forecast};
use crate::method::Method;
use crate::rectangle::Paratopism;
use crate::shape::{Counts, Shape};
use crate::verify::packing::{PackingCount, PlainCounts};

/// The other methods for rectangles reach only shapes on which these take a millisecond.
const RECTANGLE_METHODS: &[Method] = &[
    Method::Signed,
    Method::Rook,
    Method::Sade,
    Method::Chromatic,
];
const CLASS_METHODS: &[Method] = &[Method::Burnside, Method::Constructive];

/// Something to count on one shape.
pub(super) struct Question<'a> {
    means: &'a Means<'a>,
    counted: &'a Counted,
    shape: Shape,
}

/// Some weights that a method can count in the time.
pub(super) struct Reach {
    pub(super) method: Method,
    pub(super) weights: RangeInclusive<u64>,
    pub(super) cpu_seconds: f64,
}

/// What goes after "by".
pub(super) fn method_name(method: Method) -> &'static str {
    match method {
        Method::Signed => "the signed sum",
        Method::Rook => "rook polynomials",
        Method::Sade => "Sade's method",
        Method::Chromatic => "f_m from chromatic polynomials",
        Method::Burnside => "Burnside's lemma",
        Method::Constructive => "constructive enumeration",
        _ => "counting what the map fixes",
    }
}

impl<'a> Question<'a> {
    pub(super) fn new(means: &'a Means<'a>, counted: &'a Counted, shape: Shape) -> Self {
        Self {
            means,
            counted,
            shape,
        }
    }

    pub(super) fn rectangles(means: &'a Means<'a>, shape: Shape) -> Self {
        Self::new(means, &Counted::Rectangles, shape)
    }

    /// The method that would write these weights unless another were asked for, if any can.
    pub(super) fn default_method(&self, weights: RangeInclusive<u64>) -> Option<Method> {
        match self.counted {
            Counted::Rectangles => {
                let request = Counter::new(self.shape).weights(weights);
                let estimate = request.estimate_beyond_limits(Shard::WHOLE, self.means.job);
                Some(estimate.ok()?.method)
            }
            Counted::Classes(under) => {
                let request = ClassCounter::of_kind(self.shape, *under).weights(weights);
                Some(
                    forecast(&request, None, Limits::Apply, self.means.job)
                        .ok()?
                        .method,
                )
            }
            Counted::Fixed(_) => Some(Method::Auto),
        }
    }

    /// The library's methods for this question, but for one.
    pub(super) fn methods_except(&self, excluded: Option<Method>) -> Vec<Method> {
        let all = match self.counted {
            Counted::Rectangles => RECTANGLE_METHODS,
            Counted::Classes(_) => CLASS_METHODS,
            Counted::Fixed(_) => &[Method::Auto],
        };
        let others = all.iter().filter(|&&method| Some(method) != excluded);
        others.copied().collect()
    }

    /// These weights by this method, if that would take at most `most_seconds` of CPU time.
    pub(super) fn reach(
        &self,
        method: Method,
        weights: RangeInclusive<u64>,
        most_seconds: f64,
    ) -> Option<Reach> {
        let job = self.means.job;
        let asked = weights.clone();
        let estimate = match self.counted {
            Counted::Rectangles => {
                let request = Counter::new(self.shape).method(method);
                forecast(&request.weights(asked), None, Limits::Apply, job)
            }
            Counted::Classes(under) => {
                let request = ClassCounter::of_kind(self.shape, *under).method(method);
                forecast(&request.weights(asked), None, Limits::Apply, job)
            }
            Counted::Fixed(paratopism) => {
                let request = FixedCounter::new(Paratopism::clone(paratopism));
                forecast(&request.weights(asked), None, Limits::Apply, job)
            }
        };
        let threads = self.means.resources.threads as f64;
        let cpu_seconds = estimate.ok()?.time.as_secs_f64() * threads;
        (cpu_seconds <= most_seconds).then_some(Reach {
            method,
            weights,
            cpu_seconds,
        })
    }

    /// The cheapest of `methods` for all these weights, if any is quick enough.
    pub(super) fn cheapest(
        &self,
        methods: &[Method],
        weights: RangeInclusive<u64>,
        most_seconds: f64,
    ) -> Option<Reach> {
        let reach = |&method| self.reach(method, weights.clone(), most_seconds);
        let reaches = methods.iter().filter_map(reach);
        reaches.min_by(|a, b| a.cpu_seconds.total_cmp(&b.cpu_seconds))
    }

    /// As many of the ascending `weights` as there is time for, from the lightest up.
    pub(super) fn lightest(
        &self,
        method: Method,
        weights: &[u64],
        most_seconds: f64,
    ) -> Option<Reach> {
        let up_to = |&last: &u64| self.reach(method, weights[0]..=last, most_seconds);
        up_to(weights.last()?).or_else(|| {
            let reached = weights.partition_point(|last| up_to(last).is_some());
            up_to(weights[..reached].last()?)
        })
    }

    /// The most weights within reach, from the heaviest down. Some methods start from the full rectangles.
    pub(super) fn heaviest(
        &self,
        method: Method,
        weights: &[u64],
        most_seconds: f64,
    ) -> Option<Reach> {
        let last = *weights.last()?;
        let down_to = |&first: &u64| self.reach(method, first..=last, most_seconds);
        weights.iter().rev().map_while(down_to).last()
    }

    pub(super) fn run(&self, reach: &Reach) -> Result<Counts> {
        let job = self.means.job;
        let weights = reach.weights.clone();
        match self.counted {
            Counted::Rectangles => {
                let request = Counter::new(self.shape).method(reach.method);
                request.weights(weights).run(job)
            }
            Counted::Classes(under) => {
                let request = ClassCounter::of_kind(self.shape, *under).method(reach.method);
                request.weights(weights).run(job)
            }
            Counted::Fixed(paratopism) => {
                let request = FixedCounter::new(Paratopism::clone(paratopism));
                request.weights(weights).run(job)
            }
        }
    }

    /// A fixed count at the full weight with its rows along another axis, if there is one, and time.
    pub(super) fn along_another_axis(&self, weight: u64) -> Result<Option<Counts>> {
        let Counted::Fixed(paratopism) = self.counted else {
            return Ok(None);
        };
        let request = FixedCounter::new(Paratopism::clone(paratopism)).weights(weight..=weight);
        let is_in_reach = |request: &FixedCounter| {
            let estimate = forecast(request, None, Limits::Apply, self.means.job);
            let threads = self.means.resources.threads as f64;
            estimate.is_ok_and(|found| found.time.as_secs_f64() * threads <= self.means.cpu_seconds)
        };
        let request = request.along_another_axis().filter(is_in_reach);
        request
            .map(|request| request.run(self.means.job))
            .transpose()
    }

    /// The classes or the fixed counts up to weight `last` by packing orbits, if there is time.
    pub(super) fn by_packing(&self, last: u64) -> Result<Option<Counts>> {
        let packing = match self.counted {
            Counted::Rectangles => None,
            Counted::Classes(kind) => kind
                .equivalence()
                .and_then(|under| PackingCount::of_classes(self.shape, under, last)),
            Counted::Fixed(paratopism) => PackingCount::of_fixed(paratopism, last),
        };
        let Some(packing) = packing else {
            return Ok(None);
        };
        let Some(plain) = self.plain_counts(&packing, last)? else {
            return Ok(None);
        };
        let counts = packing.run(&plain, self.means.cpu_seconds, self.means.job)?;
        Ok(counts.map(|counts| Counts::new(self.shape, 0, counts)))
    }

    /// The counts that a packing needs, none by its default method, if there is time for each.
    fn plain_counts(&self, packing: &PackingCount, last: u64) -> Result<Option<PlainCounts>> {
        let mut plans = BTreeMap::new();
        for sides in packing.plain_shapes() {
            if plans.contains_key(&sides) {
                continue;
            }
            let question = Self::rectangles(self.means, sides.into());
            let methods = question.methods_except(question.default_method(0..=last));
            let Some(reach) = question.cheapest(&methods, 0..=last, self.means.cpu_seconds) else {
                return Ok(None);
            };
            plans.insert(sides, (question, reach));
        }
        let mut plain = PlainCounts::new();
        for (sides, (question, reach)) in plans {
            plain.insert(sides, question.run(&reach)?);
        }
        Ok(Some(plain))
    }
}
