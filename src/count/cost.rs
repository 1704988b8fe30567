//! What a method would take, and the limits past which it is refused.

use std::time::Duration;

use crate::error::{Error, Result};
use crate::job::{MAX_DAYS, Resources, files, machine_memory, show_bytes, show_seconds};
use crate::kernel::Backend;
use crate::method::Method;

/// The expected cost of a count. Expect the figures to hold within a factor of about three.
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

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cost {
    /// CPU time that threads share, on the AVX-512 back end.
    pub(super) parallel_seconds: f64,
    pub(super) serial_seconds: f64,
    /// Memory that the method cannot do without, beyond the job's base.
    pub(super) essential_bytes: f64,
    /// Memory that it takes only if the budget has room.
    pub(super) optional_bytes: f64,
    /// The most data held at once. What exceeds the budget goes to disk.
    pub(super) working_bytes: f64,
    /// The most data that is read in random order. From disk, that would never end.
    pub(super) random_access_bytes: f64,
    /// What would stay in a work directory.
    pub(super) stored_bytes: f64,
}

impl Cost {
    /// A measure for choosing between methods. It ignores threads and back end, so that a resumed
    /// run takes the method that it began with.
    pub(super) fn effort(self, resources: &Resources) -> f64 {
        // Without room for an index, every look-up is a binary search.
        let cramped = self.random_access_bytes > resources.memory as f64;
        self.serial_seconds + self.parallel_seconds * if cramped { 4.0 } else { 1.0 }
    }

    fn seconds(self, resources: &Resources) -> f64 {
        let slowdown = match resources.kernel.backend() {
            Backend::Portable => 4.0,
            Backend::Avx2 => 1.5,
            Backend::Avx512 => 1.0,
        };
        let parallel = self.effort(resources) - self.serial_seconds;
        self.serial_seconds + parallel * slowdown / resources.threads as f64
    }

    /// The estimate, if this machine can do the work. `what` names the work in a refusal.
    pub(super) fn within_limits(
        self,
        method: Method,
        what: &str,
        resources: &Resources,
    ) -> Result<Estimate> {
        let seconds = self.seconds(resources);
        let essential = resources.base_memory() + self.essential_bytes as u64;
        let wanted = essential.saturating_add(self.working_bytes as u64);
        let disk = wanted.saturating_sub(resources.memory);
        let memory = wanted
            .saturating_add(self.optional_bytes as u64)
            .min(resources.memory);
        let refuse = |excess: String| {
            let time = show_seconds(seconds);
            Err(Error::limit(format!(
                "{what} would take about {time}{excess}"
            )))
        };

        if essential > resources.memory {
            let (needed, budget) = (show_bytes(essential), show_bytes(resources.memory));
            return refuse(format!(
                " and needs {needed} of memory, but the budget is {budget}"
            ));
        }
        // Asking the system costs more than a small count does.
        if wanted > 64 << 20 {
            let (needed, present) = (self.random_access_bytes as u64, machine_memory());
            if needed > present {
                let (needed, present) = (show_bytes(needed), show_bytes(present));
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
            let (disk, free, directory) = (show_bytes(disk), show_bytes(free), directory.display());
            return refuse(format!(
                " and {disk} of disk beyond the memory budget, but {directory} has {free} free"
            ));
        }
        if seconds > MAX_DAYS * 86_400.0 {
            return refuse(format!(", and the limit is {MAX_DAYS} days"));
        }
        let stored = resources
            .work_dir
            .as_ref()
            .map_or(0.0, |_| self.stored_bytes);
        Ok(Estimate {
            method,
            time: Duration::from_secs_f64(seconds),
            memory,
            disk: disk.saturating_add(stored as u64),
        })
    }
}
