//! `plr reproduce`.

use std::io::Write;
use std::path::PathBuf;

use plr::{PaperTable, Reproduction};

use crate::arguments::one_of;
use crate::failure::Outcome;
use crate::job::ResumableJobArgs;

/// Compute the tables of the paper by Falcón and Stones
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Write a TSV file for each table, and tables.tex, here [default: print the tables]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// Only these, separated by commas
    #[arg(long, value_delimiter = ',', value_parser = one_of(PaperTable::ALL, PaperTable::name))]
    tables: Option<Vec<PaperTable>>,

    #[command(flatten)]
    job: ResumableJobArgs,
}

const EXAMPLES: &str = "\
Examples:
  plr reproduce --tables counts-8
  plr reproduce --tables blocks,graphs,isomorphism --out tables";

impl Args {
    pub(crate) fn run(self, out: &mut impl Write) -> Outcome {
        let tables = self.tables.as_deref().unwrap_or(PaperTable::ALL);
        let reproduction = self.job.run(|job| Reproduction::compute(tables, job))?;
        let Some(directory) = self.out else {
            return Ok(write!(out, "{reproduction}")?);
        };
        for path in reproduction.write_to(directory)? {
            writeln!(out, "{}", path.display())?;
        }
        Ok(())
    }
}
