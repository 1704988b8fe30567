//! A job that is soon cancelled, since a short file can ask for days of work.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use plr::{CancelToken, Job};

/// Long enough for the work that any seed asks for.
const PATIENCE: Duration = Duration::from_millis(300);

/// Well below the fuzzer's cap, so that work which ignores its budget is reported.
const MEMORY_BYTES: u64 = 128 << 20;

/// Runs `work` on a small job that is cancelled if it takes long.
pub fn briefly<T>(work: impl FnOnce(Job) -> T) -> T {
    let token = CancelToken::new();
    let job = Job::new().threads(1).memory(MEMORY_BYTES);
    let job = job.cancel_token(token.clone());
    let (running, finished) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            if finished.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                token.cancel();
            }
        });
        let outcome = work(job);
        drop(running);
        outcome
    })
}
