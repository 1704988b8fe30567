//! The threads of a run. They start when work first proves to be long, and are joined before the
//! call returns, so that a caller may then unload the library.
//!
//! All parallel work goes through [`Run::share`], which is compiled once. Rayon's own iterators would
//! each be compiled anew, and on the calling thread they would start a pool that nobody joins.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread::JoinHandle;

use super::Run;
use crate::error::{Error, ErrorKind, Result};
use crate::job::locked;
use crate::job::report::Event;

pub(super) struct Pool {
    /// Fields are dropped in order, and the threads end only when this one has been.
    workers: rayon_core::ThreadPool,
    _handles: Handles,
}

/// Threads that are joined when this is dropped.
struct Handles(Vec<JoinHandle<()>>);

impl Drop for Handles {
    fn drop(&mut self) {
        for thread in self.0.drain(..) {
            // A panic in the work has already been passed on by its scope.
            let _ = thread.join();
        }
    }
}

impl Pool {
    fn start(threads: usize) -> Result<Self> {
        let mut handles = Handles(Vec::new());
        let builder = rayon_core::ThreadPoolBuilder::new().num_threads(threads);
        let builder = builder.spawn_handler(|worker| {
            let thread = std::thread::Builder::new().spawn(|| worker.run())?;
            handles.0.push(thread);
            Ok(())
        });
        let workers = builder.build().map_err(|cause| {
            Error::limit(format!("cannot start the threads: {cause}; ask for fewer"))
        })?;
        Ok(Self {
            workers,
            _handles: handles,
        })
    }
}

/// Wakes the calling thread when the work ends, even by a panic.
struct Ending<'a>(&'a Run);

impl Drop for Ending<'_> {
    fn drop(&mut self) {
        self.0.reporter.send(Event::WorkEnded, true);
    }
}

/// The numbers below `count`, which threads take in order.
struct Dispenser {
    next: AtomicUsize,
    count: usize,
    is_closed: AtomicBool,
}

impl Dispenser {
    fn taken(&self) -> usize {
        self.next.load(Relaxed).min(self.count)
    }

    fn left(&self) -> usize {
        if self.is_closed.load(Relaxed) {
            return 0;
        }
        self.count - self.taken()
    }
}

/// The numbers of the items that one thread is to do. It must do each that it takes.
pub(crate) struct Tickets<'a> {
    dispenser: &'a Dispenser,
    /// The calling thread gets no more once this run is long.
    brief_run: Option<&'a Run>,
}

impl Tickets<'_> {
    /// Lets no thread take another.
    pub(crate) fn close(&self) {
        self.dispenser.is_closed.store(true, Relaxed);
    }
}

impl Iterator for Tickets<'_> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        if self.dispenser.left() == 0 || self.brief_run.is_some_and(Run::is_long) {
            return None;
        }
        let ticket = self.dispenser.next.fetch_add(1, Relaxed);
        (ticket < self.dispenser.count).then_some(ticket)
    }
}

impl Run {
    /// Shares the items below `count` among the threads. Each calls `work` with its tickets, and so
    /// may keep a state between items. Returns how many were taken: all, unless they were closed.
    pub(crate) fn share(
        &self,
        count: usize,
        work: &(dyn Fn(&mut Tickets<'_>) -> Result<()> + Sync),
    ) -> Result<usize> {
        let dispenser = &Dispenser {
            next: AtomicUsize::new(0),
            count,
            is_closed: AtomicBool::new(false),
        };
        if count > 0 && !self.is_long() {
            work(&mut Tickets {
                dispenser,
                brief_run: Some(self),
            })?;
        }
        if dispenser.left() == 0 {
            return Ok(dispenser.taken());
        }

        let failure: Mutex<Option<Error>> = Mutex::default();
        let lane = || {
            let tickets = &mut Tickets {
                dispenser,
                brief_run: None,
            };
            // Another thread may have done it all before this one came.
            if dispenser.left() > 0
                && let Err(error) = work(tickets)
            {
                tickets.close();
                let mut kept = locked(&failure);
                if (kept.as_ref()).is_none_or(|kept| kept.kind() == ErrorKind::Cancelled) {
                    *kept = Some(error);
                }
            }
        };
        let lanes = dispenser.left().min(self.resources.threads);
        self.hand_over(&mut || {
            rayon_core::scope(|scope| {
                for _ in 1..lanes {
                    scope.spawn(|_| lane());
                }
                lane();
            });
        })?;
        let failure = locked(&failure).take();
        failure.map_or(Ok(dispenser.taken()), Err)
    }

    /// Does each item below `count`, on any thread.
    pub(crate) fn for_each(
        &self,
        count: usize,
        work: &(dyn Fn(usize) -> Result<()> + Sync),
    ) -> Result<()> {
        let shared = self.share(count, &|tickets| tickets.try_for_each(work));
        shared.map(drop)
    }

    /// As [`Run::share`], where each thread returns what it has gathered, in no particular order.
    pub(crate) fn fold<T: Send>(
        &self,
        count: usize,
        work: &(dyn Fn(&mut Tickets<'_>) -> Result<T> + Sync),
    ) -> Result<Vec<T>> {
        let gathered = Mutex::new(Vec::new());
        self.share(count, &|tickets| {
            let own = work(tickets)?;
            locked(&gathered).push(own);
            Ok(())
        })?;
        Ok(std::mem::take(&mut locked(&gathered)))
    }

    /// What `work` gives for each item below `count`, in order.
    pub(crate) fn map<T: Send>(
        &self,
        count: usize,
        work: &(dyn Fn(usize) -> Result<T> + Sync),
    ) -> Result<Vec<T>> {
        let slots: Vec<Mutex<Option<T>>> = (0..count).map(|_| Mutex::default()).collect();
        self.for_each(count, &|item| {
            let found = work(item)?;
            *locked(&slots[item]) = Some(found);
            Ok(())
        })?;
        Ok(slots
            .iter()
            .filter_map(|slot| locked(slot).take())
            .collect())
    }

    /// Does `work` on a thread of the pool if the run is long. The callbacks then come on time
    /// whatever it does, and its looks for a cancellation cost next to nothing.
    pub(crate) fn in_background<T: Send>(&self, work: impl Fn() -> Result<T> + Sync) -> Result<T> {
        let found = self.map(1, &|_| work())?.pop();
        found.ok_or_else(|| Error::internal("some work was skipped"))
    }

    /// Has the pool do `work`, while the calling thread keeps watch.
    fn hand_over(&self, work: &mut (dyn FnMut() + Send)) -> Result<()> {
        if self.is_handed_over.load(Relaxed) {
            work();
            return Ok(());
        }
        let pool = match self.pool.get() {
            Some(pool) => pool,
            None => {
                self.resources.require_base_memory()?;
                let pool = Pool::start(self.resources.threads)?;
                self.pool.get_or_init(|| pool)
            }
        };
        self.expect_long();
        self.is_handed_over.store(true, Relaxed);
        self.review_attention();
        pool.workers.in_place_scope(|scope| {
            scope.spawn(|_| {
                let _ending = Ending(self);
                work();
            });
            while !self.keep_watch() {
                self.reporter.wait();
            }
        });
        self.is_handed_over.store(false, Relaxed);
        self.review_attention();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::Job;

    #[test]
    fn long_work_is_shared_and_each_item_is_done_once() {
        let caller = std::thread::current().id();
        let nested = |run: &Run| {
            run.expect_long();
            run.map(40, &|outer| {
                assert_ne!(std::thread::current().id(), caller);
                let inner = run.map(outer, &|inner| Ok(inner))?;
                Ok(inner.into_iter().sum::<usize>())
            })
        };
        let sums = Job::new().threads(3).run(nested).unwrap();
        assert!(
            sums.into_iter()
                .eq((0..40).map(|n: usize| (0..n).sum::<usize>()))
        );
    }

    #[test]
    fn work_that_proves_long_moves_to_the_pool() {
        let caller = std::thread::current().id();
        let slow = |run: &Run| {
            run.map(3, &|_| {
                while !run.is_long() {}
                Ok(std::thread::current().id() == caller)
            })
        };
        let on_caller = Job::new().threads(2).run(slow).unwrap();
        assert_eq!(on_caller[1..], [false, false]);
    }

    #[test]
    fn a_real_failure_outranks_a_cancellation() {
        let both_started = std::sync::Barrier::new(2);
        let failing = |run: &Run| {
            run.expect_long();
            run.for_each(2, &|item| {
                both_started.wait();
                Err([Error::cancelled, || Error::limit("planted")][item]())
            })
        };
        let failure = Job::new().threads(2).run(failing).unwrap_err();
        assert_eq!(failure.kind(), ErrorKind::Limit);
    }

    #[test]
    fn a_deadline_stops_work_on_any_thread_and_then_is_lifted() {
        let endless = |run: &Run| {
            let spin = |_| loop {
                run.check_cancelled()?;
            };
            assert!(!run.for_at_most(0.0, &mut || spin(0))?);
            run.expect_long();
            assert!(!run.for_at_most(0.01, &mut || run.for_each(2, &spin))?);
            run.check_cancelled()
        };
        Job::new().threads(2).run(endless).unwrap();
    }
}
