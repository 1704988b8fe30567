//! Choices that have names, with one form of message for all of them.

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

/// Gives an enum `ALL`, `name`, `Display` and `FromStr`.
macro_rules! named_choices {
    ($choice:ident, $what:literal, { $($variant:ident => $name:literal $(| $alias:literal)?,)* }) => {
        impl $choice {
            #[doc = concat!("Every ", $what, ".")]
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// Its name on the command line.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }

        impl std::fmt::Display for $choice {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $choice {
            type Err = crate::error::Error;

            fn from_str(name: &str) -> crate::error::Result<Self> {
                $($(if name.eq_ignore_ascii_case($alias) {
                    return Ok(Self::$variant);
                })?)*
                crate::names::parse($what, name, Self::ALL, Self::name)
            }
        }
    };
}

pub(crate) use named_choices;
