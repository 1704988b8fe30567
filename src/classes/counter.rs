//! A request for the numbers of classes, and the choice of method.

use std::ops::RangeInclusive;

use rug::Integer;

use super::burnside::Burnside;
use super::fixed::{self, FixedRoute};
use super::full::FullClasses;
use super::task::{ClassRoute, ClassTask};
use super::unbounded::Unbounded;
use super::{ClassProblem, KindProblem, constructive, few_rows, with_remedy};
use crate::error::{Error, Result};
use crate::job::request::{Limits, Offer, Request, Work, choose, request_methods};
use crate::job::{Job, Resources, Run, Shard, engine};
use crate::listing::Listing;
use crate::method::{ClassKind, Equivalence, Method};
use crate::shape::{Counts, Shape, Subject};

/// A request for the number of classes of each weight.
///
/// ```
/// use plr::{ClassCounter, Equivalence, Job, Shape};
///
/// let main = ClassCounter::new(Shape::square(5), Equivalence::Paratopism).run(&Job::new())?;
/// assert_eq!(main.total(), 6_258_655);
/// let unbounded = ClassCounter::unbounded(4, Equivalence::Isotopism).run(&Job::new())?;
/// assert_eq!(unbounded.get(4).unwrap(), &52);
/// # Ok::<(), plr::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct ClassCounter {
    shape: Shape,
    kind: ClassKind,
    pub(super) is_unbounded: bool,
    pub(super) weights: RangeInclusive<u64>,
    method: Method,
}

impl ClassCounter {
    /// The methods that it takes.
    pub const METHODS: &[Method] = &[Method::Auto, Method::Burnside, Method::Constructive];

    /// Asks for every weight of `shape`, by [`Method::Auto`].
    pub fn new(shape: Shape, under: Equivalence) -> Self {
        Self::of_kind(shape, under.into())
    }

    /// The same for any kind of class. Loops have the full weight alone.
    pub fn of_kind(shape: Shape, kind: ClassKind) -> Self {
        Self {
            shape,
            kind,
            is_unbounded: false,
            weights: 0..=u64::MAX,
            method: Method::Auto,
        }
    }

    /// Asks for the weights up to `max_weight`, when all three sides are equal and at least that.
    pub fn unbounded(max_weight: u64, under: Equivalence) -> Self {
        Self {
            is_unbounded: true,
            ..Self::new(Shape::square(max_weight), under)
        }
    }

    /// Asks for these weights only, as [`Counter::weights`](crate::Counter::weights) does.
    pub fn weights(mut self, weights: RangeInclusive<u64>) -> Self {
        self.weights = weights;
        self
    }

    /// Sets the method.
    pub fn method(mut self, method: Method) -> Self {
        self.method = method;
        self
    }

    /// The terms of Burnside's lemma, in the columns `parastrophe rows columns symbols paratopisms m
    /// count`: for each conjugacy class of the group, the cycle structures of a member, its size,
    /// and the paper's Δ, the number of rectangles of weight m that each member fixes.
    ///
    /// # Errors
    /// As [`ClassCounter::run`]. Also if the sides are unbounded, or the method is constructive.
    pub fn cycle_structures(&self, job: &Job) -> Result<Listing> {
        self.list_terms(true, job)
    }

    /// As [`ClassCounter::cycle_structures`], without the rows whose count is 0. At the full weight
    /// these are the cycle structures that occur.
    ///
    /// # Errors
    /// As [`ClassCounter::cycle_structures`].
    pub fn occurring_cycle_structures(&self, job: &Job) -> Result<Listing> {
        self.list_terms(false, job)
    }

    fn list_terms(&self, keeps_zeros: bool, job: &Job) -> Result<Listing> {
        self.method
            .require(&Self::METHODS[..2], "list cycle structures")?;
        if self.is_unbounded {
            return Err(Error::invalid(
                "unbounded sides have no cycle structures: give a shape",
            ));
        }
        let problem = self.problem()?;
        let weights = self.first_weight()..=problem.max_weight;
        job.run(|run| {
            let resources = &run.resources;
            let plan = |route| Burnside::plan(run, problem, self.shape, route, resources);
            let plans = fixed::plans(run, self.is_full(problem), plan, Burnside::cost, |_| {
                String::new()
            });
            let offer = |burnside: Burnside| {
                let cost = burnside.cost();
                Offer::new(burnside, Method::Burnside, "Burnside's lemma", cost)
            };
            let offers = plans.into_iter().map(|plan| plan.map(offer)).collect();
            let mut burnside = choose(offers, None, Limits::Apply, resources)?.route;
            resources.require_memory(
                burnside.listing_bytes(&weights),
                "the list of cycle structures",
            )?;
            burnside.inherit(run)?;
            engine::expect_rest(run, &burnside.sums(), Shard::WHOLE, burnside.cost());
            let totals = engine::totals(run, &burnside.sums())?;
            burnside.list(run, totals, weights, keeps_zeros)
        })
    }

    /// The counts that were asked for, out of those from weight 0.
    pub(super) fn counts(&self, from_weight_0: Vec<Integer>) -> Counts {
        let subject = if self.is_unbounded {
            Subject::Unbounded(self.kind)
        } else {
            Subject::Classes(self.kind)
        };
        Counts::tail(subject, self.shape, self.first_weight(), from_weight_0)
    }

    pub(super) fn first_weight(&self) -> u64 {
        match self.kind {
            ClassKind::Loops => self.shape.rows.saturating_mul(self.shape.columns),
            _ => *self.weights.start(),
        }
    }

    pub(super) fn is_trivial(&self, problem: KindProblem) -> bool {
        problem.max_weight == 0 || self.first_weight() > problem.max_weight
    }

    /// Whether it asks for the full weight alone.
    pub(super) fn is_full(&self, problem: KindProblem) -> bool {
        !self.is_trivial(problem) && u128::from(self.first_weight()) == self.shape.max_weight()
    }

    /// The classes, if only the full weight is asked for and rows can be added to reach it.
    pub(super) fn full_classes(&self, problem: ClassProblem) -> Option<FullClasses> {
        FullClasses::new(problem, *self.weights.start())
    }

    pub(super) fn problem(&self) -> Result<KindProblem> {
        self.method.require(Self::METHODS, "count classes")?;
        if self.kind.equivalence().is_none() {
            (self.method).require(&Self::METHODS[..2], &format!("count `{}`", self.kind))?;
        }
        if self.kind.is_diagonal() {
            Equivalence::Isomorphism.require_for(self.shape)?;
        }
        if self.kind == ClassKind::Loops && !self.weights.contains(&self.first_weight()) {
            return Err(Error::invalid(format!(
                "loops are full squares: ask for weight {}, or leave the weight out",
                self.first_weight()
            )));
        }
        let mut max_weight = *self.shape.possible(&self.weights)?.end();
        if self.is_unbounded {
            if self.kind == ClassKind::Isomorphism {
                return Err(Error::invalid(
                    "unbounded counts are of isotopism and main classes: \
                     for isomorphism classes of weight m, take a square of order 3m",
                ));
            }
            max_weight = max_weight.min(self.shape.rows);
        }
        Ok(KindProblem {
            kind: self.kind,
            shape: self.shape,
            max_weight,
        })
    }

    /// Each route that the method allows, with its handicap.
    fn candidates(
        &self,
        run: &Run,
        problem: KindProblem,
        resources: &Resources,
    ) -> Vec<(Result<ClassRoute>, f64)> {
        /// The cost of visiting each class is the less certain, so it must be less by these seconds.
        const DOUBT_SECONDS: f64 = 1.0;

        if self.is_trivial(problem) {
            return vec![(Ok(ClassRoute::Nothing), 0.0)];
        }
        let by_burnside = || {
            let routes = self.by_burnside(run, problem, resources);
            Vec::from_iter(routes.into_iter().map(|route| (route, 0.0)))
        };
        let equivalent = problem.under_an_equivalence();
        let Some(problem) = equivalent.filter(|_| self.method != Method::Burnside) else {
            return by_burnside();
        };
        let by_rows = self.full_classes(problem).map(ClassRoute::FullRows);
        let by_entries = ClassRoute::constructive(problem);
        if self.method == Method::Constructive {
            return vec![(by_rows.map_or(by_entries, Ok), 0.0)];
        }
        if let Some((route, directory)) = by_rows.as_ref().zip(run.work_dir())
            && engine::has_files(directory, &route.name(self, problem.of_its_kind()))
        {
            return Vec::from_iter(by_rows.map(|begun| (Ok(begun), 0.0)));
        }
        let burnside = by_burnside();
        let handicap = match &burnside[0].0 {
            _ if by_rows.is_some() => f64::INFINITY,
            Ok(ClassRoute::CycleStructures(_)) => DOUBT_SECONDS,
            Err(_) if constructive::is_ever_possible(problem) => 0.0,
            _ => f64::INFINITY,
        };
        let mut candidates = Vec::from_iter(by_rows.map(|route| (Ok(route), 0.0)));
        candidates.extend(burnside);
        candidates.push((by_entries, handicap));
        candidates
    }

    /// The forms of Burnside's lemma that suit the shape.
    fn by_burnside(
        &self,
        run: &Run,
        problem: KindProblem,
        resources: &Resources,
    ) -> Vec<Result<ClassRoute>> {
        if let Some(problem) = problem.under_an_equivalence() {
            if few_rows::applies(problem) {
                return vec![Ok(ClassRoute::FewRows(problem))];
            }
            let sides_are_ample = problem.shape.sorted()[0] >= problem.max_weight;
            if problem.under != Equivalence::Isomorphism && sides_are_ample {
                return vec![Unbounded::new(problem).map(ClassRoute::Unbounded)];
            }
        }
        let plan = |route: FixedRoute| {
            let burnside = Burnside::plan(run, problem, problem.needed_shape(), route, resources)?;
            Ok(ClassRoute::CycleStructures(Box::new(burnside)))
        };
        let cost = |route: &ClassRoute| route.cost(1);
        fixed::plans(run, self.is_full(problem), plan, cost, |route| {
            route.name(self, problem)
        })
    }
}

request_methods!(ClassCounter => Counts);

impl Request for ClassCounter {
    type Output = Counts;
    type Route = ClassRoute;

    fn routes(&self, run: &Run, shard: Option<Shard>) -> Result<Vec<Result<Offer<ClassRoute>>>> {
        let problem = self.problem()?;
        let resources = run.resources.for_planning(shard);
        let offer = |(route, handicap): (Result<ClassRoute>, f64)| {
            let route = route?;
            let method = route.method();
            let name = match method {
                Method::Constructive => "visiting each class",
                _ => "Burnside's lemma",
            };
            let cost = route.cost(resources.threads);
            let offer = Offer::new(route, method, name, cost);
            Ok(offer.divisible(shard).with_handicap(handicap))
        };
        let candidates = self.candidates(run, problem, &resources);
        Ok(candidates.into_iter().map(offer).collect())
    }

    fn refusal(&self, _: &Run, reason: &Error) -> Error {
        let sides = if self.is_unbounded {
            "unbounded sides".to_owned()
        } else {
            self.shape.to_string()
        };
        with_remedy(reason).at(&format!("cannot count the classes of {sides}"))
    }

    fn work(
        &self,
        run: &Run,
        mut route: ClassRoute,
        shard: Option<Shard>,
    ) -> Result<Work<'_, Counts>> {
        if let (ClassRoute::CycleStructures(burnside), None) = (&mut route, shard) {
            burnside.inherit(run)?;
        }
        Ok(Work::sums(ClassTask {
            request: self,
            problem: self.problem()?,
            route,
        }))
    }
}
