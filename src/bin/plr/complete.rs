//! `plr complete`.

use std::io::Write;
use std::path::PathBuf;

use crate::failure::{Failure, Outcome, tell};
use crate::input::{InputArgs, NamesArg};
use crate::job::JobArgs;

/// Fill every empty cell of each rectangle; exit with 1 if one has no completion
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A file of rectangles, - for standard input, or a rectangle such as 2x3x3:12./..1
    file: PathBuf,

    /// Print the number of completions instead, which may be 0
    #[arg(long)]
    count: bool,

    #[command(flatten)]
    spelling: NamesArg,

    #[command(flatten)]
    input: InputArgs,

    #[command(flatten)]
    job: JobArgs,
}

const EXAMPLES: &str = "\
Without --names, symbols are printed from 1, whatever the file does.

Examples:
  plr complete 4x4x4:12../..1./..../...3
  plr complete --count 4x4x4:12../..../..../....";

impl Args {
    pub(crate) fn run(self, out: &mut impl Write) -> Outcome {
        let readings = self.input.all(&self.file, self.job.is_quiet())?;
        let (mut gap, mut verdict) = ("", Ok(()));
        self.job.run(None, |job| {
            for reading in readings {
                let reading = reading?;
                let rectangle = &reading.rectangle;
                if self.count {
                    writeln!(out, "{}", rectangle.count_completions(job)?)?;
                } else if let Some(full) = rectangle.complete(job)? {
                    let grid = match self.spelling.names {
                        true => reading.spell(&full)?,
                        false => format!("{full:#}"),
                    };
                    writeln!(out, "{}{grid}", std::mem::replace(&mut gap, "\n"))?;
                } else {
                    let place = format!("{}:{}", self.file.display(), reading.line);
                    tell(format_args!(
                        "{place}: there is no completion with {} symbols",
                        rectangle.shape().symbols
                    ));
                    verdict = Err(Failure::negative());
                }
                out.flush()?;
            }
            verdict
        })
    }
}
