//! Accounting for the memory that a job may hold.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The bytes that this process could use without pushing others out.
pub(crate) fn machine_memory() -> u64 {
    let reported = sysinfo::System::new().ok().map(|mut system| {
        system.refresh_memory();
        let container = system.cgroup_limits().map(|limits| limits.total_memory);
        system.available_memory().min(container.unwrap_or(u64::MAX))
    });
    // If the system does not say, assume a small machine.
    reported.filter(|&bytes| bytes > 0).unwrap_or(4 << 30)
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
