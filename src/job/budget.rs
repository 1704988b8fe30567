//! Accounting for the memory and the time that a job may take.

#[cfg(target_os = "linux")]
mod linux;

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A run that would take longer than this is taken to be a mistake.
pub(crate) const MAX_DAYS: f64 = 30.0;

/// What a machine is taken to have if its system does not say.
const SMALL_MACHINE_BYTES: u64 = 4 << 30;

/// The bytes that this process could use without pushing others out.
pub(crate) fn machine_memory() -> u64 {
    let reported = reported_memory().filter(|&bytes| bytes > 0);
    reported.unwrap_or(SMALL_MACHINE_BYTES)
}

#[cfg(target_os = "linux")]
fn reported_memory() -> Option<u64> {
    linux::usable_memory(std::path::Path::new("/"))
}

#[cfg(not(target_os = "linux"))]
fn reported_memory() -> Option<u64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory();
    Some(system.available_memory())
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
    /// Doubles hold a little more, but the formulas for a cost do not.
    const COUNTLESS_SECONDS: f64 = 3.2e107;
    if seconds > COUNTLESS_SECONDS || seconds.is_nan() {
        return "1e100 years or more".to_owned();
    }
    match units.iter().find(|(length, _)| seconds >= 2.0 * length) {
        Some((length, unit)) if seconds / length >= 1e6 => {
            format!("{:.0e} {unit}", seconds / length)
        }
        Some((length, unit)) => format!("{:.0} {unit}", seconds / length),
        None => format!("{seconds:.1} seconds"),
    }
}
