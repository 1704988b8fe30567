//! `plr verify`.

use std::io::Write;
use std::path::PathBuf;

use plr::{Equivalence, Verifier};

use crate::arguments::{self, ListingFormat};
use crate::failure::{FAILED_CHECK, Failure, Outcome};
use crate::job::JobArgs;

/// More would only bury the first.
const MISMATCHES_SHOWN: usize = 10;

/// Check the methods against each other, or check a results file; exit with 1 on a mismatch
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Counts, classes, polynomials, blocks or graphs, as TSV or CSV; - for standard input
    file: Option<PathBuf>,

    /// Take minutes instead of seconds, and check more
    #[arg(long)]
    deep: bool,

    /// The file counts these classes [default: as its name or its lightest weights show]
    #[arg(long, value_name = "KIND", requires = "file", value_parser = arguments::equivalence(Equivalence::class_name))]
    classes: Option<Equivalence>,

    #[command(flatten)]
    output: ListingFormat,

    #[command(flatten)]
    job: JobArgs,
}

const EXAMPLES: &str = "\
Examples:
  plr verify
  plr count 5 5 9 --format tsv | plr verify -";

impl Args {
    pub(crate) fn run(self, out: &mut impl Write) -> Outcome {
        let verifier = self
            .classes
            .into_iter()
            .fold(Verifier::new().deep(self.deep), Verifier::classes);
        let checks = self.job.run(None, |job| match &self.file {
            Some(path) if path.as_os_str() == "-" => verifier.run_on_file("/dev/stdin", job),
            Some(path) => verifier.run_on_file(path, job),
            None => verifier.run(job),
        })?;
        // A closed pipe must not turn a failed check into success.
        let written = self.output.write(&checks.listing(), out);
        if checks.passed() {
            return written;
        }
        let mut lines: Vec<_> = checks
            .mismatches()
            .take(MISMATCHES_SHOWN)
            .map(str::to_owned)
            .collect();
        let more = checks.mismatches().count() - lines.len();
        lines.extend((more > 0).then(|| format!("and {more} more")));
        Err(Failure::new(FAILED_CHECK, lines.join("\nplr: ")))
    }
}
