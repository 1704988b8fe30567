//! The units of work: the classes of a part of the board, in an order that never changes.

use super::accumulator::Accumulator;
use super::broad::{self, Broad};
use super::thin::Thin;
use crate::count::{Problem, classes};
use crate::error::Result;
use crate::job::{Run, Shard};
use crate::kernel::{BoardSize, Kernel, MAX_SIDE, transpose};
use crate::table::{RecordWriter, Records, TableSpec};

pub(super) fn is_broad(problem: Problem) -> bool {
    problem.rows >= 3 && problem.columns <= MAX_SIDE as u64
}

/// How many times too large the weights of this problem's boards are.
pub(super) fn scale(problem: Problem) -> u64 {
    if is_broad(problem) { broad::SCALE } else { 1 }
}

/// The sides of a unit. They are as long as they can be while every shard can still list all the
/// units in a fraction of a second: there are at most 2,141,733.
pub(super) fn unit_size(problem: Problem) -> BoardSize {
    let (short, long) = (problem.rows as usize, problem.columns as usize);
    let (rows, columns) = match short {
        _ if is_broad(problem) => (short - 3, long),
        ..=5 => (long.min(MAX_SIDE), short),
        _ => (6, short),
    };
    BoardSize { rows, columns }
}

enum Walk {
    Broad(Box<Broad>),
    Thin(Thin),
}

/// Units of one stratum have about as many boards below them.
fn stratum(size: BoardSize, unit: u64) -> usize {
    let rows = unit.to_le_bytes();
    let [longest, shortest] =
        [0, size.rows.saturating_sub(1)].map(|i| rows[i].count_ones() as usize);
    let columns = transpose(unit).to_le_bytes();
    let repeated = columns[..size.columns]
        .windows(2)
        .filter(|pair| pair[0] == pair[1]);
    ((longest * 9 + shortest) * 8 + repeated.count()) * 41 + unit.count_ones().min(40) as usize
}

const STRATA: usize = 9 * 9 * 8 * 41;

/// The classes that fall to `shard` when they are dealt out like cards, stratum by stratum.
fn deal(run: &Run, size: BoardSize, classes: &Records, shard: Shard) -> Result<Records> {
    let mut ranks = vec![0u64; STRATA + 1];
    for &class in classes.words() {
        ranks[stratum(size, class) + 1] += 1;
    }
    for stratum in 1..STRATA {
        ranks[stratum] += ranks[stratum - 1];
    }
    let mut hand = RecordWriter::new(run, classes.len().div_ceil(shard.count() as usize), 1)?;
    for &class in classes.words() {
        let rank = &mut ranks[stratum(size, class)];
        if *rank % shard.count() == shard.index() {
            hand.push(&[class])?;
        }
        *rank += 1;
    }
    hand.finish()
}

/// The units of one shard.
pub(super) struct Units {
    classes: Records,
    stride: u64,
    walk: Walk,
}

impl Units {
    pub(super) fn list(run: &Run, problem: Problem, shard: Shard) -> Result<Self> {
        let (size, max_weight) = (unit_size(problem), problem.max_weight as u32);
        let spec = TableSpec::new(size, MAX_SIDE as u32, max_weight);
        let classes = deal(
            run,
            size,
            &classes::list(run, spec, false, "rook sum")?,
            shard,
        )?;
        // Neighbours in a sorted list cost much the same. Steps of the golden ratio make every
        // stretch of the work a fair sample of it, for progress and for estimates.
        let count = classes.len() as u64;
        let coprime = |&step: &u64| rug::Integer::from(step).gcd(&count.into()) == 1;
        let stride = (count * 40_503 / 65_536..count).find(coprime).unwrap_or(1);
        let walk = if is_broad(problem) {
            let rows = problem.rows as usize;
            Walk::Broad(Box::new(Broad::new(BoardSize { rows, ..size }, max_weight)))
        } else {
            Walk::Thin(Thin::new(size, problem.columns as usize, max_weight))
        };
        Ok(Self {
            classes,
            stride,
            walk,
        })
    }

    pub(super) fn count(&self) -> u64 {
        self.classes.len() as u64
    }

    /// Adds the boards below the shard's unit `number`.
    pub(super) fn visit(&self, kernel: Kernel, number: u64, sink: &mut Accumulator) -> Result<()> {
        let position = number * self.stride % self.count();
        let unit = self.classes.get(position as usize)[0];
        match &self.walk {
            Walk::Broad(broad) => broad.visit(kernel, unit, sink),
            Walk::Thin(thin) => thin.visit(kernel, unit, sink),
        }
    }
}
