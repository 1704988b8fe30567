//! `plr generate`.

use std::io::{IsTerminal, Write};

use plr::{Generator, Shard};

use crate::arguments::{ShapeArg, UnderArg, WeightArg};
use crate::failure::Outcome;
use crate::job::JobArgs;

/// Print the canonical form of each class, one on each line
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    shape: ShapeArg,

    #[command(flatten)]
    weight: WeightArg,

    #[command(flatten)]
    under: UnderArg,

    /// Print only part I of K (0 <= I < K)
    #[arg(long, value_name = "I/K")]
    shard: Option<Shard>,

    #[command(flatten)]
    job: JobArgs,
}

const EXAMPLES: &str = "\
Examples:
  plr generate 4 --weight 3 --under paratopism
  plr generate 3 4 5 --weight 12 --under isotopism --shard 0/2";

impl Args {
    pub(crate) fn run(self, out: &mut impl Write) -> Outcome {
        let mut generator =
            Generator::new(self.shape.shape()?, self.under.under).weights(self.weight.range());
        if let Some(shard) = self.shard {
            generator = generator.shard(shard);
        }
        // A bar would tear the lines on a terminal.
        let job = self.job.quiet_if(std::io::stdout().is_terminal());
        job.run(None, |job| -> Outcome {
            for rectangle in generator.run(job)? {
                writeln!(out, "{}", rectangle?)?;
            }
            Ok(())
        })
    }
}
