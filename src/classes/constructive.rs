//! Counting classes by visiting each, section 7 of the paper.
//!
//! Time is a few microseconds a class. Isotopism classes are counted within their main classes, of
//! which there are up to six times fewer.

use rug::Integer;

use super::{Problem, augment};
use crate::error::Result;
use crate::job::{Resources, Run, Tally};
use crate::method::Equivalence;
use crate::numbers::factorial;
use crate::rectangle::checked_sides;
use crate::shape::Shape;

const SECONDS_A_CLASS: f64 = 3e-6;

/// Rectangles over the order of the group undercount the classes that have many empty lines, so
/// each weight takes the smaller shape that gives the most.
pub(super) fn cpu_seconds(problem: Problem) -> f64 {
    let (sides, action) = (problem.needed_shape().sides(), problem.action());
    let axes = if problem.under == Equivalence::Isomorphism {
        1
    } else {
        3
    };
    let mut classes = vec![0.0f64; problem.max_weight.min(4096) as usize + 1];
    for most in 1..=problem.needed_shape().sorted()[2].min(64) {
        let sides = sides.map(|side| side.min(most));
        let order: f64 = sides[..axes]
            .iter()
            .map(|&side| factorial(side as usize).to_f64())
            .product();
        for (classes, rectangles) in classes.iter_mut().zip(Shape::from(sides).rough_counts()) {
            *classes = classes.max(4.0 * rectangles / order / action.parastrophes().len() as f64);
        }
    }
    classes.iter().sum::<f64>() * SECONDS_A_CLASS
}

/// Fails unless one of `shards` parts of the walk is within the limits.
pub(super) fn require_reach(problem: Problem, shards: u64, resources: &Resources) -> Result<()> {
    checked_sides(problem.needed_shape())?;
    let remedy = "ask for smaller sides or a lower weight";
    resources.require_time(
        cpu_seconds(problem) / shards as f64,
        "visiting each class",
        remedy,
    )
}

/// The classes of each weight from 0.
pub(super) fn count(run: &Run, problem: Problem) -> Result<Vec<Integer>> {
    let splits = problem.under == Equivalence::Isotopism;
    let visited = Problem {
        under: if splits {
            Equivalence::Paratopism
        } else {
            problem.under
        },
        ..problem
    };
    let (units, parastrophes) = (
        augment::units(visited),
        visited.action().parastrophes().len() as u8,
    );
    let tally = Tally {
        task: problem.task("constructive"),
        stage: "classes",
        units: units.len(),
        sums: problem.max_weight as usize + 1,
    };
    tally.run(run, |unit| {
        // They grow by at most 6 at a time, so they cannot overflow within centuries.
        let (mut counts, mut walk) = (vec![0u64; tally.sums], augment::walk(visited));
        walk.start(&units[unit]);
        while let Some((entries, conjugates)) = walk.next_class() {
            run.check_cancelled()?;
            counts[entries.len()] += if splits {
                u64::from(parastrophes / conjugates)
            } else {
                1
            };
        }
        Ok(counts.into_iter().map(Integer::from).enumerate().collect())
    })
}
