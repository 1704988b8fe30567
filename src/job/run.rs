//! A job while it runs: a thread pool does the work, and the calling thread makes the callbacks.
//!
//! Callers in Julia or Python cannot take a callback on a thread that they did not start.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use super::budget::{Budget, MAX_DAYS, show_bytes, show_seconds};
use super::{CancelToken, Job, Progress, Shard, files};
use crate::error::{Error, Result};
use crate::kernel::Kernel;

const MAX_THREADS: usize = 4096;

/// The part of the budget set aside for the buffers of each thread.
const THREAD_BYTES: u64 = 1 << 20;

const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// How long a cancelled job waits for the units in hand, so that it can save its round of work.
const PATIENCE: Duration = Duration::from_secs(3);

/// A job's settings, with the defaults filled in and checked.
#[derive(Clone)]
pub(crate) struct Resources {
    pub(crate) kernel: Kernel,
    pub(crate) threads: usize,
    pub(crate) memory: u64,
    pub(crate) work_dir: Option<PathBuf>,
}

impl Resources {
    /// What a plan may depend on. That of a shard must not depend on the files that are at hand.
    pub(crate) fn for_planning(&self, shard: Shard) -> Self {
        let mut resources = self.clone();
        if shard != Shard::WHOLE {
            resources.work_dir = None;
        }
        resources
    }

    /// Where data goes that does not fit in memory.
    pub(crate) fn scratch_dir(&self) -> PathBuf {
        self.work_dir.clone().unwrap_or_else(files::temporary_disk)
    }

    /// Fails unless the budget has `bytes` for `what`, beyond the base.
    pub(crate) fn require_memory(&self, bytes: f64, what: &str) -> Result<()> {
        // A base of a megabyte a thread has room for whatever is small.
        let needed = (bytes as u64).saturating_add(self.base_memory());
        if needed > self.memory && bytes as u64 > THREAD_BYTES / 2 {
            let needed = show_bytes(needed);
            let budget = show_bytes(self.memory);
            return Err(Error::limit(format!(
                "{what} needs about {needed} of memory, but the budget is {budget}: allow more"
            )));
        }
        Ok(())
    }

    /// Fails if `what`, which takes these CPU seconds, would last too long on the job's threads.
    pub(crate) fn require_time(&self, cpu_seconds: f64, what: &str, remedy: &str) -> Result<()> {
        let seconds = cpu_seconds / self.threads as f64;
        if seconds > super::MAX_SECONDS {
            let time = if seconds < 1e20 {
                format!("about {}", show_seconds(seconds))
            } else {
                "over 1e12 years".to_owned()
            };
            return Err(Error::limit(format!(
                "{what} would take {time}, and the limit is {MAX_DAYS} days: {remedy}"
            )));
        }
        Ok(())
    }

    /// The memory that the job needs whatever it computes.
    pub(crate) fn base_memory(&self) -> u64 {
        self.threads as u64 * THREAD_BYTES
    }
}

/// What the methods see of a running job.
pub(crate) struct Run {
    pub(crate) resources: Resources,
    pub(crate) budget: Budget,
    cancel: CancelToken,
    /// When a unit first saw that the job was cancelled.
    cancelled_at: OnceLock<Instant>,
    events: Sender<Event>,
    /// While this is above 0, new stages are not reported.
    stage_hiders: AtomicU64,
    notes_given: Mutex<Vec<String>>,
}

/// Keeps new stages out of the progress report until it is dropped.
pub(crate) struct HiddenStages<'a>(&'a Run);

impl Drop for HiddenStages<'_> {
    fn drop(&mut self) {
        self.0.stage_hiders.fetch_sub(1, Relaxed);
    }
}

enum Event {
    Stage(Arc<Meter>),
    Note(String),
}

struct Meter {
    name: String,
    first: u64,
    done: AtomicU64,
    total: u64,
}

/// A stretch of work with a known number of units.
#[derive(Clone)]
pub(crate) struct Stage<'a> {
    run: &'a Run,
    meter: Arc<Meter>,
}

impl Stage<'_> {
    /// Records finished units. This is also where work learns that it is cancelled.
    pub(crate) fn advance(&self, units: usize) -> Result<()> {
        self.meter.done.fetch_add(units as u64, Relaxed);
        self.run.check_cancelled()
    }

    /// Records that at least `done` units are finished.
    pub(crate) fn reach(&self, done: u64) {
        self.meter.done.fetch_max(done, Relaxed);
    }
}

impl Run {
    pub(crate) fn kernel(&self) -> Kernel {
        self.resources.kernel
    }

    pub(crate) fn work_dir(&self) -> Option<&Path> {
        self.resources.work_dir.as_deref()
    }

    pub(crate) fn check_cancelled(&self) -> Result<()> {
        if self.cancel.is_cancelled() {
            return Err(Error::cancelled());
        }
        Ok(())
    }

    /// Fails if the job is cancelled and the unit in hand is not worth finishing: there is nowhere
    /// to save it, or it has kept the caller waiting.
    pub(crate) fn check_patience(&self) -> Result<()> {
        self.check_cancelled().or_else(|cancelled| {
            let waited = self.cancelled_at.get_or_init(Instant::now).elapsed();
            if self.work_dir().is_some() && waited < PATIENCE {
                return Ok(());
            }
            Err(cancelled)
        })
    }

    /// Hides new stages for a while, for work whose parts would each start their own.
    pub(crate) fn hide_stages(&self) -> HiddenStages<'_> {
        self.stage_hiders.fetch_add(1, Relaxed);
        HiddenStages(self)
    }

    pub(crate) fn stage(&self, name: String, total: usize) -> Stage<'_> {
        self.resumed_stage(name, 0, total as u64)
    }

    /// A stage of which an earlier run did the `first` units.
    pub(crate) fn resumed_stage(&self, name: String, first: u64, total: u64) -> Stage<'_> {
        let done = AtomicU64::new(first);
        let meter = Arc::new(Meter {
            name,
            first,
            done,
            total,
        });
        if self.stage_hiders.load(Relaxed) == 0 {
            self.send(Event::Stage(Arc::clone(&meter)));
        }
        Stage { run: self, meter }
    }

    pub(crate) fn note(&self, text: String) {
        self.send(Event::Note(text));
    }

    /// Gives a note only the first time, for a fault that a run may meet several times.
    pub(crate) fn note_once(&self, text: String) {
        let given = self.notes_given.lock();
        let mut given = given.unwrap_or_else(PoisonError::into_inner);
        if !given.contains(&text) {
            given.push(text.clone());
            self.note(text);
        }
    }

    fn send(&self, event: Event) {
        // The receiver is gone only if a callback panicked, and that panic reaches the caller.
        let _ = self.events.send(event);
    }
}

impl Job {
    pub(crate) fn resources(&self) -> Result<Resources> {
        let threads = self.thread_count();
        if threads > MAX_THREADS {
            return Err(Error::invalid(format!(
                "{threads} threads are too many: ask for at most {MAX_THREADS}"
            )));
        }
        if self.work_dir.as_deref() == Some(Path::new("")) {
            return Err(Error::invalid(
                "the work directory has an empty name: give a path, or leave it out",
            ));
        }
        let resources = Resources {
            kernel: self.kernel.map_or_else(Kernel::detect, Ok)?,
            threads,
            memory: self.memory_budget(),
            work_dir: self.work_dir.clone(),
        };
        if resources.memory < resources.base_memory() {
            return Err(Error::limit(format!(
                "a memory budget of {} is too small: allow at least {}, which is {} a thread",
                show_bytes(resources.memory),
                show_bytes(resources.base_memory()),
                show_bytes(THREAD_BYTES),
            )));
        }
        Ok(resources)
    }

    /// Runs `work` in a new thread pool.
    pub(crate) fn run<T: Send>(
        &self,
        resources: Resources,
        work: impl FnOnce(&Run) -> Result<T> + Send,
    ) -> Result<T> {
        if let Some(directory) = &resources.work_dir {
            std::fs::create_dir_all(directory)
                .map_err(|cause| Error::io("create the work directory", directory, &cause))?;
        }
        let pool = rayon::ThreadPoolBuilder::new().num_threads(resources.threads);
        let (events, receiver) = channel();
        let run = Run {
            budget: Budget::new(resources.memory - resources.base_memory()),
            resources,
            cancel: self.cancel.clone(),
            cancelled_at: OnceLock::new(),
            events,
            stage_hiders: AtomicU64::new(0),
            notes_given: Mutex::default(),
        };
        run.check_cancelled()?;

        // The threads are joined before the call returns, so a caller may then unload the library.
        let mut outcome = Err(Error::cancelled());
        let mut threads = Vec::new();
        let pool = pool.spawn_handler(|worker| {
            threads.push(std::thread::Builder::new().spawn(|| worker.run())?);
            Ok(())
        });
        let started = pool.build().map(|pool| {
            pool.in_place_scope(|scope| {
                let outcome = &mut outcome;
                scope.spawn(move |_| *outcome = work(&run));
                self.report(&receiver);
            });
        });
        for thread in threads {
            // A panic in the work has already been passed on by the scope.
            let _ = thread.join();
        }
        started.map_err(|cause| {
            Error::limit(format!("cannot start the threads: {cause}; ask for fewer"))
        })?;
        if self.cancel.is_cancelled() {
            return Err(Error::cancelled());
        }
        outcome
    }

    /// Makes the callbacks until the work ends.
    fn report(&self, events: &Receiver<Event>) {
        let show = |meter: &Option<Arc<Meter>>, started: bool| {
            if let (Some(callback), Some(meter)) = (&self.on_progress, meter) {
                callback(Progress {
                    stage: &meter.name,
                    done: if started {
                        meter.done.load(Relaxed)
                    } else {
                        meter.first
                    },
                    total: meter.total,
                });
            }
        };
        let mut current = None;
        loop {
            match events.recv_timeout(REPORT_INTERVAL) {
                Ok(Event::Stage(meter)) => {
                    show(&current.replace(meter), true);
                    show(&current, false);
                }
                Ok(Event::Note(text)) => {
                    if let Some(callback) = &self.on_note {
                        callback(&text);
                    }
                }
                Err(RecvTimeoutError::Timeout) => show(&current, true),
                Err(RecvTimeoutError::Disconnected) => return show(&current, true),
            }
        }
    }
}
