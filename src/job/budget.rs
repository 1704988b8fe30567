//! Accounting for the memory and the time that a job may take.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A run that would take longer than this is taken to be a mistake.
pub(crate) const MAX_DAYS: f64 = 30.0;

/// The bytes that this process could use without pushing others out.
pub(crate) fn machine_memory() -> u64 {
    let reported = sysinfo::System::new().ok().map(|mut system| {
        system.refresh_memory();
        let allowed = control_group_limit(&mut system).unwrap_or(u64::MAX);
        system.available_memory().min(allowed)
    });
    // If the system does not say, assume a small machine.
    reported.filter(|&bytes| bytes > 0).unwrap_or(4 << 30)
}

/// The limit that a container, a Slurm job or a systemd unit puts on this process. The last two are
/// not on the root control group, but on the process's own or one of its ancestors.
fn control_group_limit(system: &mut sysinfo::System) -> Option<u64> {
    let id = sysinfo::get_current_pid().ok()?;
    let nothing_else = sysinfo::ProcessRefreshKind::nothing().without_tasks();
    system.refresh_processes_specifics(
        sysinfo::ProcessesToUpdate::Some(&[id]),
        false,
        nothing_else,
    );
    let own = system.process(id).and_then(sysinfo::Process::cgroup_limits);
    Some(own.or_else(|| system.cgroup_limits())?.total_memory)
}

pub(crate) fn show_bytes(bytes: u64) -> String {
    bytesize::ByteSize(bytes).display().iec().to_string()
}

/// The bytes not yet leased.
pub(crate) struct Budget(Arc<AtomicU64>);

/// A part of the budget, which returns to it on drop.
pub(crate) struct Lease {
    free: Arc<AtomicU64>,
    bytes: u64,
}

impl Budget {
    pub(super) fn new(bytes: u64) -> Self {
        Self(Arc::new(AtomicU64::new(bytes)))
    }

    pub(crate) fn free(&self) -> u64 {
        self.0.load(Relaxed)
    }

    /// Takes `bytes`, if that leaves at least `spare`.
    pub(crate) fn lease(&self, bytes: u64, spare: u64) -> Option<Lease> {
        let take = |free: u64| free.checked_sub(bytes).filter(|&left| left >= spare);
        self.0.fetch_update(Relaxed, Relaxed, take).ok()?;
        let free = Arc::clone(&self.0);
        Some(Lease { free, bytes })
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        self.free.fetch_add(self.bytes, Relaxed);
    }
}

pub(crate) fn show_seconds(seconds: f64) -> String {
    let units = [
        (31_557_600.0, "years"),
        (86_400.0, "days"),
        (3600.0, "hours"),
        (60.0, "minutes"),
    ];
    match units.iter().find(|(length, _)| seconds >= 2.0 * length) {
        Some((length, unit)) if seconds / length >= 1e6 => {
            format!("{:.0e} {unit}", seconds / length)
        }
        Some((length, unit)) => format!("{:.0} {unit}", seconds / length),
        None => format!("{seconds:.1} seconds"),
    }
}
