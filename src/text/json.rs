//! What the writers of JSON share. Integers of any size are strings, since many readers would round
//! them.

use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::listing::Field;

/// An object whose members keep their order. Those of a [`Value`] are sorted by name.
pub(super) struct Object<'a>(pub(super) Vec<(&'a str, Value)>);

impl Serialize for Object<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

/// A number for an index, and a string for any other field.
pub(super) fn field(kind: Field, text: &str) -> Value {
    if kind == Field::Index
        && let Ok(number) = text.parse::<u64>()
    {
        return number.into();
    }
    text.into()
}

/// The value on one line, with no newline.
pub(super) fn compact(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key is a string, and nothing else can fail")
}
