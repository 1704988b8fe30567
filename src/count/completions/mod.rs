//! The number of completions of a rectangle, by the cheapest of three routes.
//!
//! [`backtrack`] suits a small count on any shape. [`share`] sees that the entries only normalise a
//! full rectangle, and divides the number of those. [`lines`] fills a line at a time until the rest
//! are empty, and then takes the number of ways to finish from Sade's tables, in [`tail`].

mod backtrack;
mod fillings;
mod lines;
mod share;
mod tail;

use rug::Integer;

use self::lines::Lines;
use self::share::Share;
use crate::error::{Error, Result};
use crate::job::{Cost, Estimate, Job, Run};
use crate::method::Method;
use crate::rectangle::Rectangle;

/// A count of fewer CPU seconds than this is over before another route could be weighed.
const TRIFLING_SECONDS: f64 = 2e-3;

/// Before a count of more CPU seconds than this, a short search tries to show that it is 0.
const LONG_SECONDS: f64 = 0.5;
const NANOSECONDS_TO_REFUTE: u64 = 100_000_000;

enum CompletionRoute {
    /// There is no completion.
    Zero,
    Backtrack,
    Share(Share),
    Lines(Lines),
}

impl Rectangle {
    /// The number of rectangles of the same shape that have these entries and no empty cell. Tables
    /// that it needs are kept in the job's work directory, if there is one.
    ///
    /// ```
    /// let first_row: plr::Rectangle = "5x5x5:12345/...../...../...../.....".parse()?;
    /// assert_eq!(first_row.count_completions(&plr::Job::new())?, 1344);
    /// # Ok::<(), plr::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Limit`](crate::ErrorKind::Limit), within about a second, if a sample shows that the count is
    /// out of reach on this machine. Otherwise if the job is invalid or is cancelled.
    pub fn count_completions(&self, job: &Job) -> Result<Integer> {
        job.run(job.resources()?, |run| match plan(run, self)?.0 {
            CompletionRoute::Zero => Ok(Integer::new()),
            CompletionRoute::Backtrack => backtrack::count(run, self),
            CompletionRoute::Share(share) => share.count(run),
            CompletionRoute::Lines(lines) => lines.count(run),
        })
    }

    /// The method, time and space that [`Rectangle::count_completions`] would take. The time of
    /// [`Method::Backtrack`] comes from random paths, and can be far too low.
    ///
    /// # Errors
    /// Those with which that would refuse the request.
    pub fn estimate_completions(&self, job: &Job) -> Result<Estimate> {
        job.run(job.resources()?, |run| Ok(plan(run, self)?.1))
    }
}

fn plan(run: &Run, rectangle: &Rectangle) -> Result<(CompletionRoute, Estimate)> {
    let resources = &run.resources;
    // Callers in Python and Julia hear of Ctrl-C only while some stage is being reported.
    run.stage("choosing a method".to_owned(), 1);
    let zero = (
        CompletionRoute::Zero,
        Cost::default().estimate(Method::Backtrack, resources),
    );
    if rectangle.has_plain_obstacle() {
        return Ok(zero);
    }
    let mut routes = vec![(
        CompletionRoute::Backtrack,
        Method::Backtrack,
        backtrack::cost(run, rectangle)?,
    )];
    let least_seconds = |routes: &[(CompletionRoute, Method, Cost)]| {
        let seconds = routes.iter().map(|(_, _, cost)| cost.cpu_seconds());
        seconds.fold(f64::INFINITY, f64::min)
    };
    if least_seconds(&routes) > TRIFLING_SECONDS
        && let Some(share) = Share::new(rectangle)
        && let Some((method, cost)) = share.cost(resources)
    {
        routes.push((CompletionRoute::Share(share), method, cost));
    }
    let is_a_share = routes
        .iter()
        .any(|(route, ..)| matches!(route, CompletionRoute::Share(_)));
    if least_seconds(&routes) > LONG_SECONDS
        && !is_a_share
        && rectangle.is_soon_refuted(run, NANOSECONDS_TO_REFUTE)?
    {
        return Ok(zero);
    }
    if least_seconds(&routes) > TRIFLING_SECONDS
        && let Some(lines) = Lines::plan(run, rectangle, least_seconds(&routes))?
    {
        let cost = lines.cost();
        routes.push((CompletionRoute::Lines(lines), Method::Sade, cost));
    }

    routes.sort_by(|a, b| a.2.cpu_seconds().total_cmp(&b.2.cpu_seconds()));
    let mut refusals = Vec::new();
    for (route, method, cost) in routes {
        match cost.within_limits(method, "counting the completions", resources) {
            Ok(estimate) => return Ok((route, estimate)),
            Err(refusal) => refusals.push(refusal),
        }
    }
    let remedy = "fill more cells, or ask for one completion";
    Err(Error::limit(format!("{}: {remedy}", refusals[0])))
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    /// Random entries, which crowd into the first lines so that others stay empty or hold just one.
    fn random_start(sides: [u8; 3], random: &mut Rng) -> Rectangle {
        let mut rectangle = Rectangle::empty(sides);
        let reach = sides.map(|side| random.u8(1..=side));
        for _ in 0..random.u8(..sides[0] * sides[1]) {
            let _ = rectangle.insert(reach.map(|lines| random.u8(..lines)));
        }
        for _ in 0..random.u8(..sides[0] + 2) {
            let _ = rectangle.insert([random.u8(..sides[0]), 0, random.u8(..sides[2])]);
        }
        rectangle
    }

    #[test]
    fn every_route_agrees_with_backtracking() {
        let random = &mut Rng::with_seed(1);
        let job = Job::new();
        let mut shares = 0;
        let shapes = [
            [1, 1, 1],
            [2, 2, 2],
            [4, 4, 4],
            [5, 5, 5],
            [6, 6, 6],
            [3, 5, 5],
            [5, 3, 5],
            [3, 4, 6],
            [2, 9, 9],
            [4, 6, 6],
        ];
        let compare = |run: &Run| {
            for sides in shapes {
                for _ in 0..40 {
                    let start = random_start(sides, random);
                    let expected = backtrack::count(run, &start)?;
                    if let Some(share) = Share::new(&start) {
                        assert_eq!(share.count(run)?, expected, "{start}");
                        shares += 1;
                    }
                    for mut lines in Lines::along_each_axis(run, &start) {
                        assert_eq!(lines.count(run)?, expected, "{start}");
                        if lines.fill_one_row_and_merge(run, usize::MAX)? {
                            assert_eq!(lines.count(run)?, expected, "{start}, merged");
                        }
                    }
                }
            }
            Ok(())
        };
        job.run(job.resources().unwrap(), compare).unwrap();
        assert!(shares > 50);
    }
}
