//! Hands units to the threads in order, so that the finished ones are always the first ones.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use super::accumulator::Accumulator;
use super::units::Units;
use super::{Sums, cost};
use crate::count::Problem;
use crate::error::Result;
use crate::job::{Lease, Run, Stage};
use crate::kernel::RookVector;

/// A thread's room for buckets. The least fits in its base memory, and more gains nothing.
pub(super) const BUCKET_BYTES: std::ops::Range<u64> = 256 << 10..16 << 20;

pub(super) struct Workers {
    problem: Problem,
    accumulators: Vec<Mutex<Accumulator>>,
    _memory: Option<Lease>,
}

impl Workers {
    pub(super) fn new(run: &Run, problem: Problem) -> Result<Self> {
        let threads = run.resources.threads as u64;
        let plans = cost::plan_bytes(run.kernel(), problem)?;
        let share = (run.budget.free() / threads).saturating_sub(plans);
        // A checkpoint waits for the buckets to be emptied, so they hold half a second's work at most.
        let (_, seconds_each) = cost::workload(run.kernel(), problem)?;
        let share = share.min((0.5 / seconds_each) as u64 * size_of::<RookVector>() as u64);
        let buckets = share.clamp(BUCKET_BYTES.start, BUCKET_BYTES.end);
        let accumulator = |_| Accumulator::new(run.kernel(), problem, buckets as usize).into();
        Ok(Self {
            problem,
            accumulators: (0..threads).map(accumulator).collect(),
            _memory: run.budget.lease(threads * (plans + buckets), 0),
        })
    }

    /// Sums the units from `first` on, until there are no more, the job is cancelled, or `stop`
    /// says so of the next unit's number. Returns the number of the first unit left, and the sums.
    pub(super) fn sum(
        &self,
        run: &Run,
        stage: &Stage<'_>,
        units: &Units,
        first: u64,
        stop: impl Fn(u64) -> bool + Sync,
    ) -> Result<(u64, Sums)> {
        let next = AtomicU64::new(first);
        let parts = rayon::broadcast(|thread| {
            let own = self.accumulators[thread.index()].lock();
            let mut accumulator = own.unwrap_or_else(PoisonError::into_inner);
            loop {
                // A unit that is taken is finished, whatever happens meanwhile.
                let number = next.fetch_add(1, Relaxed);
                if number >= units.count() {
                    break;
                }
                units.visit(run.kernel(), number, &mut accumulator)?;
                if stage.advance(1).is_err() || stop(next.load(Relaxed)) {
                    break;
                }
            }
            accumulator.take()
        });
        let mut sums = Sums::zero(self.problem);
        for part in parts {
            sums.add(&part?);
        }
        Ok((next.into_inner().min(units.count()), sums))
    }
}
