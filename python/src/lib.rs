//! `partial_latin._native`, the private half of the Python package.
//!
//! It only converts values and calls the library. The public names, their docstrings and the checks
//! of their arguments are in `../partial_latin`, and `_native.pyi` there has the types of this half.

mod boards;
mod convert;
mod errors;
mod job;
mod paratopism;
mod polynomial;
mod property;
mod reader;
mod rectangle;
mod search;
mod stream;
mod table;
mod task;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        boards::{Boards, label_masks, label_wide_masks, rook_polynomials},
        errors::{DamagedFileError, LimitError},
        paratopism::Paratopism,
        polynomial::Polynomial,
        property::{measure, properties, repeated_pair, select},
        reader::Reader,
        rectangle::Rectangle,
        search::{Search, canonical_forms, find_fixed},
        stream::{Stream, sample},
        table::SadeTable,
        task::{Task, cycle_structures, merge},
    };

    #[pymodule_export]
    const VERSION: &str = plr::VERSION;
}
