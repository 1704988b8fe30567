//! The state of a shard as a file. `docs/formats.md` describes the format.

use std::path::Path;

use rug::Integer;
use serde_json::{Value, json};

use super::Sums;
use crate::count::Problem;
use crate::error::Result;
use crate::job::record::RecordFormat;
use crate::job::{Run, Shard};
use crate::shape::Shape;

/// The version covers the layout, and also which boards each unit visits with which weights. A file
/// has at most 65 numbers of under 1300 digits.
const FORMAT: RecordFormat = RecordFormat {
    name: "plr rook sum",
    version: 1,
    max_bytes: 1 << 20,
};

/// The extension of a finished shard.
pub(super) const FINISHED: &str = "plrs";
/// The extension of a checkpoint.
pub(super) const RUNNING: &str = "plrc";

#[derive(Clone, Debug)]
pub(super) struct Checkpoint {
    /// The sides in the order in which they were given.
    pub(super) shape: Shape,
    pub(super) problem: Problem,
    pub(super) shard: Shard,
    /// The units of the shard, and how many of the first of them are in the sums.
    pub(super) units: u64,
    pub(super) done: u64,
    pub(super) sums: Sums,
}

pub(super) fn file_name(problem: Problem, shard: Shard, extension: &str) -> String {
    let Problem {
        rows,
        columns,
        symbols,
        min_weight,
        max_weight,
    } = problem;
    let (index, count) = (shard.index(), shard.count());
    format!(
        "rook-{rows}x{columns}-n{symbols}-m{min_weight}-{max_weight}-shard{index}of{count}.{extension}"
    )
}

impl Checkpoint {
    pub(super) fn write(&self, path: &Path) -> Result<()> {
        let Self {
            shape,
            problem,
            shard,
            sums,
            ..
        } = self;
        let state = json!({

            "shape": [shape.rows, shape.columns, shape.symbols],
            "third_side": problem.symbols,
            "weights": [problem.min_weight, problem.max_weight],
            "shard": [shard.index(), shard.count()],
            "units": self.units,
            "done": self.done,
            "boards": sums.boards.to_string(),
            "sums": sums.by_weight.iter().map(Integer::to_string).collect::<Vec<_>>(),
        });
        FORMAT.write(path, state)
    }

    pub(super) fn read(path: &Path) -> Result<Self> {
        FORMAT.read(path, Self::from_json)
    }

    /// The state in `path`, unless there is none that can be believed.
    pub(super) fn resume(
        run: &Run,
        path: &Path,
        problem: Problem,
        shard: Shard,
    ) -> Result<Option<Self>> {
        let is_wanted = |saved: &Self| (saved.problem, saved.shard) == (problem, shard);
        FORMAT.resume(run, path, |state| Self::from_json(state).filter(is_wanted))
    }

    fn from_json(state: &Value) -> Option<Self> {
        fn numbers<const N: usize>(list: &Value) -> Option<[u64; N]> {
            let numbers: Option<Vec<_>> = list.as_array()?.iter().map(Value::as_u64).collect();
            numbers?.try_into().ok()
        }
        let integer = |text: &Value| text.as_str()?.parse().ok();
        let [rows, columns, symbols] = numbers(&state["shape"])?;
        let shape = Shape::new(rows, columns, symbols);
        let [first, last] = numbers(&state["weights"])?;
        let [index, count] = numbers(&state["shard"])?;
        let problem =
            Problem::new(shape, Some(state["third_side"].as_u64()?), &(first..=last)).ok()?;
        let checkpoint = Self {
            shape,
            problem,
            shard: Shard::new(index, count).ok()?,
            units: state["units"].as_u64()?,
            done: state["done"].as_u64()?,
            sums: Sums {
                boards: integer(&state["boards"])?,
                by_weight: state["sums"]
                    .as_array()?
                    .iter()
                    .map(integer)
                    .collect::<Option<_>>()?,
            },
        };
        let consistent = super::fits(problem)
            && first <= last
            && u128::from(last) <= shape.max_weight()
            && checkpoint.sums.by_weight.len() as u64 == last - first + 1
            && checkpoint.done <= checkpoint.units;
        consistent.then_some(checkpoint)
    }
}
