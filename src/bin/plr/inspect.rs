//! `plr inspect`.

use std::io::Write;

use plr::{Format, Reading};

use crate::arguments::one_of;
use crate::failure::Outcome;
use crate::input::{FilesArg, InputArgs};
use crate::job::JobArgs;

/// Show the weight, the groups and the class sizes of each rectangle, and how it was read
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    files: FilesArg,

    /// How to write the reports; json has an object on each line
    #[arg(long, default_value = "table", value_parser = one_of(Reading::FORMATS, Format::name))]
    format: Format,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    job: JobArgs,
}

const EXAMPLES: &str = "\
The generators are autoparatopisms. They count from 1, whatever the file does.

Examples:
  plr inspect 3x3x3:12./2../...
  plr generate 4 --weight 16 | plr inspect - --format json";

impl Args {
    pub(crate) fn run(self, out: &mut impl Write) -> Outcome {
        let report = |reading: &Reading, is_first| reading.report(self.format, is_first);
        self.input
            .stream(&self.files.files, &self.job, report, |text| {
                Ok(out.write_all(text.as_bytes())?)
            })
    }
}
