//! `plr blocks` and `plr graphs`.

use std::io::Write;

use crate::arguments::{self, ListingFormat};
use crate::failure::Outcome;
use crate::job::JobArgs;

/// List the connected 0/1 matrices, with their groups and chromatic polynomials
#[derive(clap::Args)]
#[command(after_help = "Example:\n  plr blocks 5")]
pub(crate) struct Blocks {
    /// The most ones, up to 15
    #[arg(value_name = "M", allow_negative_numbers = true, value_parser = arguments::whole_number)]
    ones: u64,

    #[command(flatten)]
    output: ListingFormat,

    #[command(flatten)]
    job: JobArgs,
}

impl Blocks {
    pub(crate) fn run(self, out: &mut impl Write) -> Outcome {
        self.output.write(
            &self.job.run(None, |job| plr::list_blocks(self.ones, job))?,
            out,
        )
    }
}

/// List the graphs without isolated vertices, with their groups and their polynomials P(G)
#[derive(clap::Args)]
#[command(after_help = "Example:\n  plr graphs 3")]
pub(crate) struct Graphs {
    /// The most that the vertices may outnumber the components, up to 7
    #[arg(value_name = "K", allow_negative_numbers = true, value_parser = arguments::whole_number)]
    rank: u64,

    #[command(flatten)]
    output: ListingFormat,

    #[command(flatten)]
    job: JobArgs,
}

impl Graphs {
    pub(crate) fn run(self, out: &mut impl Write) -> Outcome {
        self.output.write(
            &self.job.run(None, |job| plr::list_graphs(self.rank, job))?,
            out,
        )
    }
}
