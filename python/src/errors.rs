//! The library's errors as Python exceptions.

use plr::ErrorKind;
use pyo3::create_exception;
use pyo3::exceptions::{PyException, PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

create_exception!(
    partial_latin,
    LimitError,
    PyException,
    "The request is past a limit of size, time, memory or disk."
);
create_exception!(
    partial_latin,
    DamagedFileError,
    PyOSError,
    "A stored table or checkpoint is truncated or altered."
);

/// Messages name a setting as Rust does, where a caller in Python needs the keyword.
const KEYWORDS: &[(&str, &str)] = &[
    ("`empty = .`", "empty='.'"),
    ("`empty = 0`", "empty='0'"),
    ("`empty`", "empty="),
    (
        "`fields = ROW,COLUMN,SYMBOL`",
        "fields=(row, column, symbol)",
    ),
    ("`fields`", "fields="),
    ("`headings = no`", "headings=False"),
    ("`headings = yes`", "headings=True"),
    ("`headings`", "headings="),
    ("`format = grid`", "input_format='grid'"),
    ("`format = line`", "input_format='line'"),
    ("`format = triples`", "input_format='triples'"),
    ("`shape`", "shape=(rows, columns, symbols)"),
    ("`version = 2`", "version=2"),
];

/// The message, with keywords in place of settings.
pub(crate) fn with_keywords(message: &str) -> String {
    let mut message = message.to_owned();
    for (setting, keyword) in KEYWORDS {
        message = message.replace(setting, keyword);
    }
    message
}

/// The exception that stands for `error`.
pub(crate) fn exception(error: plr::Error) -> PyErr {
    let message = with_keywords(&error.to_string());
    match error.kind() {
        ErrorKind::InvalidInput => PyValueError::new_err(message),
        ErrorKind::Limit => LimitError::new_err(message),
        ErrorKind::Io => PyOSError::new_err(message),
        ErrorKind::Damaged => DamagedFileError::new_err(message),
        _ => PyRuntimeError::new_err(message),
    }
}
