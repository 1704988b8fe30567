//! Parsers for the values that several subcommands take.

use std::ops::RangeInclusive;
use std::str::FromStr;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use plr::Format;

#[derive(clap::Args)]
pub(crate) struct FormatArg {
    /// How to write the counts
    #[arg(long, default_value = "table", value_parser = one_of(Format::ALL, Format::name))]
    pub(crate) format: Format,
}

/// A parser for one of the library's named choices, which also lists them in the help.
pub(crate) fn one_of<T>(
    choices: &[T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> + use<T>
where
    T: FromStr<Err = plr::Error> + Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(choices.iter().copied().map(name)).try_map(|name| name.parse::<T>())
}

pub(crate) fn whole_number(text: &str) -> Result<u64, String> {
    (text.parse()).map_err(|_| format!("expected a whole number from 0 to {}", u64::MAX))
}

/// `M` or `A:B`. An end that is left out is open.
pub(crate) fn weights(text: &str) -> Result<RangeInclusive<u64>, &'static str> {
    let end = |text: &str, open| {
        if text.is_empty() {
            Ok(open)
        } else {
            text.parse()
        }
    };
    let ends = match text.split_once(':') {
        Some((first, last)) => (end(first, 0), end(last, u64::MAX)),
        None => (text.parse(), text.parse()),
    };
    match ends {
        (Ok(first), Ok(last)) => Ok(first..=last),
        _ => Err("expected a weight such as 12, or a range such as 3:12"),
    }
}

/// Bytes. A bare K, M, G or T is a power of 1024, as it is for Slurm and `sort`.
pub(crate) fn size(text: &str) -> Result<u64, &'static str> {
    let bare_prefix = text.ends_with(|c: char| "KMGT".contains(c.to_ascii_uppercase()));
    let text = format!("{text}{}", if bare_prefix { "iB" } else { "" });
    let size = text.parse().map(|size: bytesize::ByteSize| size.as_u64());
    size.map_err(|_| "expected a size such as 512M, 8G or 1.5GiB")
}

pub(crate) fn show_size(bytes: u64) -> String {
    bytesize::ByteSize(bytes).display().iec().to_string()
}
