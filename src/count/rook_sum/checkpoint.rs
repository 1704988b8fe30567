//! The state of a shard as a file. `docs/formats.md` describes the format.

use std::io::Read;
use std::path::Path;

use rug::Integer;
use serde_json::{Value, json};
use xxhash_rust::xxh3::xxh3_64;

use super::Sums;
use crate::count::Problem;
use crate::error::{Error, Result};
use crate::job::Shard;
use crate::job::files::{AtomicFile, open_regular};
use crate::shape::Shape;

const FORMAT: &str = "plr rook sum";

/// Covers the layout, and also which boards each unit visits with which weights.
const VERSION: u64 = 1;

/// Several times the longest file: 65 numbers of under 1300 digits.
const MAX_BYTES: u64 = 1 << 20;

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

fn checksum_line(state: &[u8]) -> String {
    format!("{:016x}\n", xxh3_64(state))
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
            "format": FORMAT,
            "version": VERSION,
            "shape": [shape.rows, shape.columns, shape.symbols],
            "third_side": problem.symbols,
            "weights": [problem.min_weight, problem.max_weight],
            "shard": [shard.index(), shard.count()],
            "units": self.units,
            "done": self.done,
            "boards": sums.boards.to_string(),
            "sums": sums.by_weight.iter().map(Integer::to_string).collect::<Vec<_>>(),
        });
        let state = format!("{state}\n");
        let mut file = AtomicFile::create(path)?;
        file.write(format!("{state}{}", checksum_line(state.as_bytes())).as_bytes())?;
        file.commit()
    }

    pub(super) fn read(path: &Path) -> Result<Self> {
        let mut bytes = Vec::new();
        let read = open_regular(path)?.take(MAX_BYTES).read_to_end(&mut bytes);
        read.map_err(|cause| Error::unreadable(path, &cause))?;
        let first_line = bytes
            .iter()
            .position(|&byte| byte == b'\n')
            .map_or(0, |end| end + 1);
        let (state, checksum) = bytes.split_at(first_line);
        if checksum != checksum_line(state).as_bytes() {
            return Err(Error::damaged(
                path,
                "it is cut short, altered, or not a shard at all",
            ));
        }
        let state: Value = serde_json::from_slice(state).unwrap_or_default();
        if state["format"] == FORMAT && state["version"] != VERSION {
            return Err(Error::invalid(format!(
                "{} has version {}, but this release reads version {VERSION}: \
                 use a newer release of plr, or another work directory",
                path.display(),
                state["version"]
            )));
        }
        Self::from_json(&state)
            .ok_or_else(|| Error::damaged(path, "its fields contradict each other"))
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
        let consistent = state["format"] == FORMAT
            && super::fits(problem)
            && first <= last
            && u128::from(last) <= shape.max_weight()
            && checkpoint.sums.by_weight.len() as u64 == last - first + 1
            && checkpoint.done <= checkpoint.units;
        consistent.then_some(checkpoint)
    }
}
