//! `plr merge`.

use std::io::Write;
use std::path::PathBuf;

use crate::arguments::CountsFormat;
use crate::failure::Outcome;

/// Add up the shards of a count
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub(crate) struct Args {
    /// Work directories of the shards, or their .plrs files
    #[arg(required = true, value_name = "DIR")]
    paths: Vec<PathBuf>,

    #[command(flatten)]
    output: CountsFormat,
}

const EXAMPLE: &str = "\
Example:
  plr count 6 --shard 0/2 --work-dir shards
  plr count 6 --shard 1/2 --work-dir shards
  plr merge shards";

impl Args {
    pub(crate) fn run(self, out: &mut impl Write) -> Outcome {
        self.output.write(&plr::merge_shards(&self.paths)?, out)
    }
}
