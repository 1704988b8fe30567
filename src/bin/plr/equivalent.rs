//! `plr equivalent`.

use std::io::Write;
use std::path::PathBuf;

use plr::{Comparison, Equivalent, Format, Method, Paratopism, Reading, Rectangle};
use serde::Serialize;
use serde_json::value::RawValue;

use crate::arguments::{UnderArg, one_of};
use crate::failure::{Failure, Outcome, tell};
use crate::input::{InputArgs, NamesArg};
use crate::job::JobArgs;
use crate::json;

/// Give a map from rectangle A to rectangle B, and how many there are; exit with 1 if there is none
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    under: UnderArg,

    /// How to compare them; auto uses canonical forms
    #[arg(long, default_value = "auto", value_parser = one_of(Comparison::METHODS, Method::name))]
    method: Method,

    /// How to write the answer
    #[arg(long, default_value = "table", value_parser = one_of(&[Format::Table, Format::Json], Format::name))]
    format: Format,

    #[command(flatten)]
    spelling: NamesArg,

    #[command(flatten)]
    pair: PairArgs,

    #[command(flatten)]
    job: JobArgs,
}

#[derive(clap::Args)]
pub(crate) struct PairArgs {
    /// A file with one rectangle, - for standard input, or a rectangle such as 2x3x3:12./..1
    a: PathBuf,

    /// Another
    b: PathBuf,

    #[command(flatten)]
    input: InputArgs,
}

const EXAMPLES: &str = "\
Without --names, the map counts from 1, whatever the files do.

Example:
  plr equivalent --under paratopism 3x3x3:12./.../... 3x3x3:3../.3./...";

#[derive(Serialize)]
struct JsonAnswer {
    under: &'static str,
    equivalent: bool,
    count: String,
    from_a_to_b: Option<Box<RawValue>>,
}

impl PairArgs {
    pub(crate) fn read(&self, is_quiet: bool) -> Outcome<[Rectangle; 2]> {
        Ok(self.readings(is_quiet)?.map(|reading| reading.rectangle))
    }

    fn readings(&self, is_quiet: bool) -> Outcome<[Reading; 2]> {
        Ok([
            self.input.reading(&self.a, is_quiet)?,
            self.input.reading(&self.b, is_quiet)?,
        ])
    }
}

impl Args {
    pub(crate) fn run(self, out: &mut impl Write) -> Outcome {
        let [from, to] = self.pair.readings(self.job.is_quiet())?;
        let [a, b] = [&from.rectangle, &to.rectangle];
        let under = self.under.under;
        let found = self.job.run(None, |job| {
            Comparison::new(under).method(self.method).run(a, b, job)
        })?;
        let show = |map: &Paratopism| match (self.spelling.names, self.format) {
            (true, format) => from.spell_map(map, &to, format),
            (false, Format::Json) => Ok(map.to_json()),
            (false, _) => Ok(map.to_string()),
        };
        if a.shape() != b.shape() {
            tell(format_args!(
                "A has the shape {} and B has {}: if that is not meant, give --shape",
                a.shape(),
                b.shape()
            ));
        }
        let written = match (&found, self.format) {
            (_, Format::Json) => {
                let mut answer = JsonAnswer {
                    under: under.name(),
                    equivalent: false,
                    count: "0".to_owned(),
                    from_a_to_b: None,
                };
                if let Some(Equivalent { map, count, .. }) = &found {
                    answer.equivalent = true;
                    answer.count = count.to_string();
                    answer.from_a_to_b = Some(json::verbatim(show(map)?)?);
                }
                json::write_line(out, &answer)
            }
            (Some(Equivalent { map, count, .. }), _) => writeln!(
                out,
                "equivalent under {under}\nmaps from A to B  {count}\none from A to B   {}",
                show(map)?
            ),
            (None, _) => writeln!(out, "not equivalent under {under}"),
        };
        found.ok_or_else(Failure::negative)?;
        Ok(written?)
    }
}
