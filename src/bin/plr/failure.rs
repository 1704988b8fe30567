//! Why the program stops early, and the exit status for it.

use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;

use plr::ErrorKind;

use crate::flags::with_flags;

pub(crate) const FAILED_CHECK: u8 = 1;
pub(crate) const BAD_INPUT: u8 = 2;
pub(crate) const LIMIT_OR_IO: u8 = 3;
pub(crate) const INTERRUPTED: u8 = 130;

pub(crate) type Outcome<T = ()> = Result<T, Failure>;

pub(crate) struct Failure {
    status: u8,
    message: Option<String>,
}

impl Failure {
    pub(crate) fn new(status: u8, message: impl Display) -> Self {
        let message = Some(message.to_string());
        Self { status, message }
    }

    /// The answer is no, and has been given.
    pub(crate) fn negative() -> Self {
        Self {
            status: FAILED_CHECK,
            message: None,
        }
    }

    pub(crate) fn is_interruption(&self) -> bool {
        self.status == INTERRUPTED
    }

    pub(crate) fn report(self) -> ExitCode {
        if let Some(message) = self.message {
            tell(message);
        }
        ExitCode::from(self.status)
    }
}

/// Writes a line to standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub(crate) fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "plr: {message}");
}

impl From<plr::Error> for Failure {
    fn from(error: plr::Error) -> Self {
        let message = with_flags(&error.to_string());
        match error.kind() {
            ErrorKind::InvalidInput | ErrorKind::Damaged => Self::new(BAD_INPUT, message),
            ErrorKind::Cancelled => Self::new(INTERRUPTED, "interrupted"),
            ErrorKind::Internal => Self::new(FAILED_CHECK, message),
            _ => Self::new(LIMIT_OR_IO, message),
        }
    }
}

/// A failure to write standard output.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        if error.kind() == io::ErrorKind::BrokenPipe {
            // The reader has all that it wants.
            return Self {
                status: 0,
                message: None,
            };
        }
        let remedy = "send the output to a place with room for it";
        Self::new(LIMIT_OR_IO, format!("cannot write: {error}; {remedy}"))
    }
}
