//! The JSON that the program writes itself.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::value::RawValue;

pub(crate) fn write_line(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    writeln!(out, "{}", serde_json::to_string(value)?)
}

/// Text that is JSON already, as a value that keeps its spelling and the order of its members.
pub(crate) fn verbatim(text: String) -> io::Result<Box<RawValue>> {
    Ok(RawValue::from_string(text)?)
}
