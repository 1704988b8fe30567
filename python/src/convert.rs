//! Plain values on their way between Python and the library.

use std::str::FromStr;
use std::sync::{Mutex, MutexGuard};

use plr::Integer;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyInt;

use crate::errors::exception;

/// The numbers of rows, columns and symbols.
pub(crate) type Sides = [u64; 3];

/// The first weight and the last.
pub(crate) type Weights = (u64, u64);

/// An integer of any size. It crosses in hexadecimal, since Python refuses long decimal numbers.
pub(crate) struct Int(pub(crate) Integer);

impl Int {
    pub(crate) fn from_python(number: &Bound<'_, PyInt>) -> PyResult<Self> {
        let digits: String = number.call_method1("__format__", ("x",))?.extract()?;
        let parsed = Integer::from_str_radix(&digits, 16);
        parsed
            .map(Self)
            .map_err(|cause| PyValueError::new_err(cause.to_string()))
    }

    pub(crate) fn list(numbers: &[Integer]) -> Vec<Self> {
        numbers.iter().cloned().map(Self).collect()
    }
}

impl<'py> IntoPyObject<'py> for Int {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        if let Some(small) = self.0.to_i64() {
            return Ok(PyInt::new(py, small).into_any());
        }
        let digits = self.0.to_string_radix(16);
        py.get_type::<PyInt>().call1((digits, 16))
    }
}

/// The method, equivalence or other choice that has this name.
pub(crate) fn choice<T: FromStr<Err = plr::Error>>(name: &str) -> PyResult<T> {
    name.parse().map_err(exception)
}

/// Takes an iterator for one step. Waiting for it could deadlock, as its holder may need the GIL.
pub(crate) fn borrow_iterator<T>(iterator: &Mutex<T>) -> PyResult<MutexGuard<'_, T>> {
    iterator.try_lock().map_err(|_| {
        PyValueError::new_err(
            "this iterator is already running: read it from one thread at a time, \
             and not from its own progress callback",
        )
    })
}
