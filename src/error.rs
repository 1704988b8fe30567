//! The one error type of the library.

use std::io;
use std::path::Path;

/// The result of any fallible call in this crate.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Returns an error when some work is to stop. It lets code that knows nothing of jobs be stopped.
pub(crate) type Poll<'a> = &'a dyn Fn() -> Result<()>;

/// The class of an [`Error`], for callers that react to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument or an input file is not what the call takes.
    InvalidInput,
    /// The request is past a limit of size, time, memory or disk.
    Limit,
    /// The operating system failed a read or a write.
    Io,
    /// A stored file is truncated or altered.
    Damaged,
    /// The job was cancelled.
    Cancelled,
    /// A run-time check of the arithmetic failed: a bug or faulty hardware.
    Internal,
}

/// A failure, whose message names the cause and the remedy.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    /// What the operating system said, if it was the cause.
    io_cause: Option<io::ErrorKind>,
}

impl std::fmt::Display for Error {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

impl Error {
    /// The class of this error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The same error, with `place` before its message.
    #[must_use]
    pub fn at(self, place: &str) -> Self {
        Self::new(self.kind, format!("{place}: {self}"))
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let message = message.into();
        Self {
            kind,
            message,
            io_cause: None,
        }
    }

    pub(crate) fn io_cause(&self) -> Option<io::ErrorKind> {
        self.io_cause
    }

    pub(crate) fn invalid(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidInput, message)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Limit, message)
    }

    pub(crate) fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "the job was cancelled")
    }

    pub(crate) fn internal(failed_check: &str) -> Self {
        let message = format!(
            "internal check failed: {failed_check}; no result is given, \
             please report this with the request that caused it"
        );
        Self::new(ErrorKind::Internal, message)
    }

    pub(crate) fn damaged(path: &Path, reason: &str) -> Self {
        let message = format!(
            "{} is damaged: {reason}; run the command that wrote it again to rebuild it",
            path.display()
        );
        Self::new(ErrorKind::Damaged, message)
    }

    /// `action` completes "cannot … `path`".
    pub(crate) fn io(action: &str, path: &Path, cause: &io::Error) -> Self {
        use io::ErrorKind::*;
        let remedy = match cause.kind() {
            StorageFull | QuotaExceeded | FileTooLarge => {
                "free some space there or choose another work directory, then run the same \
                 command again: finished work is kept"
            }
            _ => "check the path and its permissions",
        };
        let message = format!("cannot {action} {}: {cause}; {remedy}", path.display());
        Self {
            io_cause: Some(cause.kind()),
            ..Self::new(ErrorKind::Io, message)
        }
    }

    /// As [`Error::io`], for a file that the caller named: a wrong name is bad input.
    pub(crate) fn unreadable(path: &Path, cause: &io::Error) -> Self {
        use io::ErrorKind::*;
        let mut error = Self::io("read", path, cause);
        if matches!(
            cause.kind(),
            NotFound | IsADirectory | NotADirectory | InvalidData
        ) {
            error.kind = ErrorKind::InvalidInput;
        }
        error
    }
}
