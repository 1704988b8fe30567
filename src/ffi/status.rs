//! Status codes, the last error, and the fence that keeps panics out of C.

use std::cell::RefCell;
use std::ffi::{CString, c_char};
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::error::{Error, ErrorKind};

/// The outcome of a call: PLR_OK, or a failure that plr_last_error() explains.
/// Later releases may add codes, so treat any other value as a failure.
pub type plr_status = i32;

/// Success.
pub const PLR_OK: plr_status = 0;
/// An argument or an input file is not what the call takes.
pub const PLR_ERROR_INVALID_INPUT: plr_status = 1;
/// The request is past a limit of size, time, memory or disk.
pub const PLR_ERROR_LIMIT: plr_status = 2;
/// The operating system failed a read or a write.
pub const PLR_ERROR_IO: plr_status = 3;
/// A stored file is truncated or altered.
pub const PLR_ERROR_DAMAGED: plr_status = 4;
/// The job was cancelled.
pub const PLR_ERROR_CANCELLED: plr_status = 5;
/// A check inside the library failed: a bug or faulty hardware. Handles remain usable.
pub const PLR_ERROR_INTERNAL: plr_status = 6;
/// A pointer that must not be NULL was NULL.
pub const PLR_ERROR_NULL: plr_status = 7;
/// A buffer is too small for the result.
pub const PLR_ERROR_SHORT_BUFFER: plr_status = 8;

pub(super) struct Failure(pub(super) plr_status, pub(super) String);

pub(super) type Outcome<T = ()> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::InvalidInput => PLR_ERROR_INVALID_INPUT,
            ErrorKind::Limit => PLR_ERROR_LIMIT,
            ErrorKind::Io => PLR_ERROR_IO,
            ErrorKind::Damaged => PLR_ERROR_DAMAGED,
            ErrorKind::Cancelled => PLR_ERROR_CANCELLED,
            ErrorKind::Internal => PLR_ERROR_INTERNAL,
        };
        Self(status, error.to_string())
    }
}

thread_local! {
    static LAST_ERROR: RefCell<Option<CString>> = const { RefCell::new(None) };
}

pub(super) fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', "\\0")).unwrap_or_default()
}

/// Runs the body of a C function.
pub(super) fn fence(body: impl FnOnce() -> Outcome) -> plr_status {
    let mut body = Some(body);
    run_fenced(&mut || body.take().map_or(Ok(()), |body| body()))
}

/// The part of [`fence`] that is compiled once, and not for each C function.
#[inline(never)]
fn run_fenced(body: &mut dyn FnMut() -> Outcome) -> plr_status {
    // The default hook prints. The C libraries have their own copy of Rust's runtime, so replacing
    // it touches nothing of the caller's.
    if !cfg!(test) {
        static SILENCED: std::sync::Once = std::sync::Once::new();
        SILENCED.call_once(|| std::panic::set_hook(Box::new(|_| {})));
    }
    let outcome = catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        Err(Error::internal(text.unwrap_or("a panic")).into())
    });
    let Err(Failure(status, message)) = outcome else {
        return PLR_OK;
    };
    // A thread that is exiting has no place for the message.
    let _ = LAST_ERROR.try_with(|last| last.replace(Some(c_string(&message))));
    status
}

/// The value that `code` stands for among `choices`. `what` is the prefix of their constants.
pub(super) fn decode<T: Copy>(what: &str, choices: &[(u32, T)], code: u32) -> Outcome<T> {
    let found = choices.iter().find(|choice| choice.0 == code);
    let message = || format!("{code} is not a {what} value of this release: pass one from plr.h");
    Ok(found.ok_or_else(|| Error::invalid(message()))?.1)
}

pub(super) fn encode<T: PartialEq>(choices: &[(u32, T)], value: &T) -> Outcome<u32> {
    let found = choices.iter().find(|choice| choice.1 == *value);
    Ok(found
        .ok_or_else(|| Error::internal("a value has no C constant"))?
        .0)
}

/// The cause and the remedy of this thread's latest failure, in UTF-8, or "" if there was none.
/// Never NULL. The text is valid until the next failure on this thread.
#[unsafe(no_mangle)]
pub extern "C" fn plr_last_error() -> *const c_char {
    let last = LAST_ERROR.try_with(|last| last.borrow().as_ref().map(|text| text.as_ptr()));
    last.ok().flatten().unwrap_or(c"".as_ptr())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::Job;

    #[test]
    fn a_panic_in_a_worker_becomes_a_status_and_a_message() {
        let job = Job::new();
        let status = fence(|| Ok(job.run(|_| panic!("planted"))?));
        assert_eq!(status, PLR_ERROR_INTERNAL);
        let message = LAST_ERROR.take().unwrap().into_string().unwrap();
        assert!(message.contains("planted"), "{message}");
    }
}
