//! Sorted arrays of records, in memory or in mapped files, and the Sade tables stored as such.

mod header;
mod index;
#[allow(unsafe_code)]
mod mapping;
mod records;
mod sade_table;
mod sorter;

pub(crate) use header::TableSpec;
pub(crate) use index::Index;
pub(crate) use records::{RecordWriter, Records};
pub use sade_table::{SadeEntry, SadeTable};
pub(crate) use sorter::sorted_distinct;
