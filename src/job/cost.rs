//! What a method would take, and the limits past which it is refused.

use std::time::Duration;

use super::{
    MAX_DAYS, MAX_SECONDS, Resources, Shard, files, machine_memory, show_bytes, show_seconds,
};
use crate::error::{Error, Result};
use crate::kernel::Backend;
use crate::method::Method;

const SMALL_BYTES: f64 = (1 << 19) as f64;

/// The expected cost of a request. Expect the figures to hold within a factor of about three.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Estimate {
    /// The method that would run. Never [`Method::Auto`].
    pub method: Method,
    /// The wall-clock time, from the start, on the job's threads.
    pub time: Duration,
    /// The peak memory in bytes.
    pub memory: u64,
    /// The peak disk space in bytes.
    pub disk: u64,
}

impl Estimate {
    /// The estimate with another time, or the longest `Duration` if that is less.
    pub(crate) fn with_seconds(self, seconds: f64) -> Self {
        let time = Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        Self { time, ..self }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cost {
    /// CPU time that threads share, on the AVX-512 back end.
    pub(crate) parallel_seconds: f64,
    pub(crate) serial_seconds: f64,
    /// Memory that the method cannot do without, beyond the job's base.
    pub(crate) essential_bytes: f64,
    /// Memory that it takes only if the budget has room.
    pub(crate) optional_bytes: f64,
    /// The most data held at once. What exceeds the budget goes to disk.
    pub(crate) working_bytes: f64,
    /// The most data that is read in random order. From disk, that would never end.
    pub(crate) random_access_bytes: f64,
    /// What would stay in a work directory.
    pub(crate) stored_bytes: f64,
}

impl Cost {
    /// Work that threads share, and that needs this much memory.
    pub(crate) fn new(parallel_seconds: f64, essential_bytes: f64) -> Self {
        Self {
            parallel_seconds,
            essential_bytes,
            ..Self::default()
        }
    }

    /// This work and then some more.
    pub(crate) fn then(self, next: Self) -> Self {
        Self {
            parallel_seconds: self.parallel_seconds + next.parallel_seconds,
            serial_seconds: self.serial_seconds + next.serial_seconds,
            essential_bytes: self.essential_bytes.max(next.essential_bytes),
            optional_bytes: self.optional_bytes.max(next.optional_bytes),
            working_bytes: self.working_bytes.max(next.working_bytes),
            random_access_bytes: self.random_access_bytes.max(next.random_access_bytes),
            stored_bytes: self.stored_bytes + next.stored_bytes,
        }
    }

    /// The cost of one shard.
    pub(crate) fn of_shard(self, shard: Shard) -> Self {
        Self {
            parallel_seconds: self.parallel_seconds / shard.count() as f64,
            ..self
        }
    }

    pub(crate) fn cpu_seconds(self) -> f64 {
        self.serial_seconds + self.parallel_seconds
    }

    /// A measure for choosing between methods. It ignores threads and back end, so that a resumed
    /// run takes the method that it began with.
    pub(crate) fn effort(self, resources: &Resources) -> f64 {
        /// Without room for an index, every look-up is a binary search.
        const CRAMPED_SLOWDOWN: f64 = 4.0;
        let cramped = self.random_access_bytes > resources.memory as f64;
        let slowdown = if cramped { CRAMPED_SLOWDOWN } else { 1.0 };
        self.serial_seconds + self.parallel_seconds * slowdown
    }

    pub(crate) fn seconds(self, resources: &Resources) -> f64 {
        let slowdown = match resources.kernel.backend() {
            Backend::Portable | Backend::Neon => 4.0,
            Backend::Avx2 => 1.5,
            Backend::Avx512 => 1.0,
        };
        let threads_share = Self {
            serial_seconds: 0.0,
            ..self
        };
        let parallel = threads_share.effort(resources);
        self.serial_seconds + parallel * slowdown / resources.threads as f64
    }

    /// The estimate, whether or not this machine can do the work.
    pub(crate) fn estimate(self, method: Method, resources: &Resources) -> Estimate {
        let essential = self.essential_memory(resources);
        let wanted = essential.saturating_add(self.working_bytes as u64);
        let welcome = wanted.saturating_add(self.optional_bytes as u64);
        let stored = match resources.work_dir {
            Some(_) => self.stored_bytes as u64,
            None => 0,
        };
        let estimate = Estimate {
            method,
            time: Duration::ZERO,
            memory: welcome.min(resources.memory).max(essential),
            disk: wanted
                .saturating_sub(resources.memory.max(essential))
                .saturating_add(stored),
        };
        estimate.with_seconds(self.seconds(resources))
    }

    fn essential_memory(self, resources: &Resources) -> u64 {
        // A base of a megabyte a thread has room for whatever is small.
        let beyond_base = if self.essential_bytes > SMALL_BYTES {
            self.essential_bytes
        } else {
            0.0
        };
        resources.base_memory().saturating_add(beyond_base as u64)
    }

    /// The estimate, if this machine can do the work. `what` names the work in a refusal.
    pub(crate) fn within_limits(
        self,
        method: Method,
        what: &str,
        resources: &Resources,
    ) -> Result<Estimate> {
        let seconds = self.seconds(resources);
        let essential = self.essential_memory(resources);
        let wanted = essential.saturating_add(self.working_bytes as u64);
        let disk = wanted.saturating_sub(resources.memory);
        let refuse = |excess: String| {
            let time = show_seconds(seconds);
            Err(Error::limit(format!(
                "{what} would take about {time}{excess}"
            )))
        };

        if seconds > MAX_SECONDS || seconds.is_nan() {
            return refuse(format!(", and the limit is {MAX_DAYS} days"));
        }
        if essential > resources.memory {
            let needed = show_bytes(essential);
            let budget = show_bytes(resources.memory);
            return refuse(format!(
                " and needs {needed} of memory, but the budget is {budget}"
            ));
        }
        // Asking the system costs more than a small count does.
        if wanted > 64 << 20 {
            let needed = self.random_access_bytes as u64;
            let present = machine_memory();
            if needed > present {
                let needed = show_bytes(needed);
                let present = show_bytes(present);
                return refuse(format!(
                    " and {needed} of memory, but this machine has {present} available"
                ));
            }
        }
        // Stored tables are left out: they may be there already, and finished ones are never lost.
        let directory = resources.scratch_dir();
        if disk > 0
            && let Some(free) = files::free_space(&directory).filter(|&free| free < disk)
        {
            let disk = show_bytes(disk);
            let free = show_bytes(free);
            let directory = directory.display();
            return refuse(format!(
                " and {disk} of disk beyond the memory budget, but {directory} has {free} free"
            ));
        }
        if disk > 64 << 20 && files::is_in_memory(&directory) && wanted > machine_memory() {
            let disk = show_bytes(disk);
            let directory = directory.display();
            return refuse(format!(
                " and {disk} of disk beyond the memory budget, but {directory} is itself in memory"
            ));
        }
        Ok(self.estimate(method, resources))
    }
}
