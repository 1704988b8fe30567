//! Reading the name of a choice, with one form of message for all of them.

use crate::error::{Error, Result};

/// The one of `choices` called `name`. `what` says what is being chosen.
pub(crate) fn parse<T: Copy>(
    what: &str,
    name: &str,
    choices: &[T],
    name_of: fn(T) -> &'static str,
) -> Result<T> {
    let mut choices = choices.iter().copied();
    let names: Vec<_> = choices.clone().map(name_of).collect();
    choices
        .find(|&choice| name_of(choice).eq_ignore_ascii_case(name))
        .ok_or_else(|| {
            let names = names.join(", ");
            Error::invalid(format!("there is no {what} {name:?}: choose from {names}"))
        })
}
