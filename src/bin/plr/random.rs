//! `plr random`.

use std::hash::{BuildHasher, RandomState};
use std::io::{IsTerminal, Write};

use plr::Sampler;

use crate::arguments::{ShapeArg, whole_number};
use crate::failure::{Outcome, tell};
use crate::job::JobArgs;

/// Print uniform random rectangles, one on each line
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    shape: ShapeArg,

    /// The number of filled cells [default: all of them]
    #[arg(long, value_name = "M", value_parser = whole_number)]
    weight: Option<u64>,

    /// How many to print
    #[arg(long, value_name = "K", default_value = "1", value_parser = whole_number)]
    count: u64,

    /// The same seed gives the same rectangles [default: a new one, which a note names]
    #[arg(long, value_name = "S", value_parser = whole_number)]
    seed: Option<u64>,

    #[command(flatten)]
    job: JobArgs,
}

const EXAMPLES: &str = "\
A note says when the rectangles are only approximately uniform.

Examples:
  plr random 8 --count 3 --seed 1
  plr random 4 5 6 --weight 12";

impl Args {
    pub(crate) fn run(self, out: &mut impl Write) -> Outcome {
        let seed = self.seed.unwrap_or_else(|| RandomState::new().hash_one(()));
        let mut sampler = Sampler::new(self.shape.shape()?, seed).count(self.count);
        if let Some(weight) = self.weight {
            sampler = sampler.weight(weight);
        }
        let mut notes = Vec::new();
        if self.seed.is_none() {
            notes.push(format!("--seed {seed} repeats this run"));
        }
        let is_quiet = self.job.is_quiet();
        // A bar would tear the lines on a terminal.
        let job = self.job.quiet_if(std::io::stdout().is_terminal());
        job.run(None, |job| -> Outcome {
            let samples = sampler.run(job)?;
            if !samples.is_exact() {
                notes.push(
                    "these come from a Markov chain, and are only approximately uniform".to_owned(),
                );
            }
            if !is_quiet {
                for note in notes {
                    tell(note);
                }
            }
            for rectangle in samples {
                writeln!(out, "{}", rectangle?)?;
            }
            Ok(())
        })
    }
}
