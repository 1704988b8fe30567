//! What a method would take, and the limits past which it is refused.

use std::time::Duration;

use super::{
    MAX_DAYS, MAX_SECONDS, Resources, Shard, files, machine_memory, show_bytes, show_seconds,
};
use crate::error::{Error, Result};
use crate::kernel::Backend;
use crate::method::Method;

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
    /// The part of the shared time that follows the sums. No shard does it, and no sample sees it.
    pub(crate) finishing_seconds: f64,
    /// The part of the serial time that goes to writing the answer in decimal.
    pub(crate) printing_seconds: f64,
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

    /// The seconds to write one number of this many bits in decimal.
    pub(crate) fn seconds_to_print(bits: f64) -> f64 {
        /// The time for any number, and for each word to the power of 3/2.
        const NUMBER_SECONDS: f64 = 2e-7;
        const WORD_SECONDS: f64 = 8e-9;
        NUMBER_SECONDS + WORD_SECONDS * (bits / 64.0).powf(1.5)
    }

    /// This work and then some more.
    pub(crate) fn then(self, next: Self) -> Self {
        Self {
            parallel_seconds: self.parallel_seconds + next.parallel_seconds,
            serial_seconds: self.serial_seconds + next.serial_seconds,
            finishing_seconds: self.finishing_seconds + next.finishing_seconds,
            printing_seconds: next.printing_seconds,
            essential_bytes: self.essential_bytes.max(next.essential_bytes),
            optional_bytes: self.optional_bytes.max(next.optional_bytes),
            working_bytes: self.working_bytes.max(next.working_bytes),
            random_access_bytes: self.random_access_bytes.max(next.random_access_bytes),
            stored_bytes: self.stored_bytes + next.stored_bytes,
        }
    }

    /// The cost of one shard.
    pub(crate) fn of_shard(self, shard: Shard) -> Self {
        if shard == Shard::WHOLE {
            return self;
        }
        Self {
            parallel_seconds: (self.parallel_seconds - self.finishing_seconds)
                / shard.count() as f64,
            finishing_seconds: 0.0,
            ..self
        }
    }

    /// The cost when only this share of the sums is left to do.
    pub(super) fn with_share_of_sums(self, share: f64) -> Self {
        let in_sums = self.parallel_seconds - self.finishing_seconds;
        Self {
            parallel_seconds: self.finishing_seconds + share * in_sums,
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
        let cramped = !resources.has_memory(self.random_access_bytes as u64);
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
        let essential = resources.memory_for(self.essential_bytes);
        let wanted = essential.saturating_add(self.working_bytes as u64);
        let welcome = wanted.saturating_add(self.optional_bytes as u64);
        let stored = match resources.work_dir {
            Some(_) => self.stored_bytes as u64,
            None => 0,
        };
        let estimate = Estimate {
            method,
            time: Duration::ZERO,
            memory: resources.memory_up_to(welcome).max(essential),
            disk: wanted
                .saturating_sub(resources.memory_up_to(wanted).max(essential))
                .saturating_add(stored),
        };
        estimate.with_seconds(self.seconds(resources))
    }

    /// Fails unless this machine can do the work. `what` names the work in a refusal.
    pub(crate) fn require_limits(self, what: &str, resources: &Resources) -> Result<()> {
        let seconds = self.seconds(resources);
        let essential = resources.memory_for(self.essential_bytes);
        let wanted = essential.saturating_add(self.working_bytes as u64);
        let disk = wanted - resources.memory_up_to(wanted);
        let refuse = |excess: String| {
            let time = show_seconds(seconds);
            Err(Error::limit(format!(
                "{what} would take about {time}{excess}"
            )))
        };

        if seconds > MAX_SECONDS || seconds.is_nan() {
            return refuse(format!(", and the limit is {MAX_DAYS} days"));
        }
        if !resources.has_memory(essential) {
            let needed = show_bytes(essential);
            let budget = show_bytes(resources.memory());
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
        if disk == 0 {
            return Ok(());
        }
        // Stored tables are left out: they may be there already, and finished ones are never lost.
        let directory = resources.scratch_dir();
        if let Some(free) = files::free_space(&directory).filter(|&free| free < disk) {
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
        Ok(())
    }
}
