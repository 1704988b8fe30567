//! The public items of the reader.

pub use crate::text::{InputFormat, ReadOptions, Reader, Reading};
