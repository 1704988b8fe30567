//! `plr completions` and `plr man`: files derived from the definition of the command line.

use std::io::Write;
use std::path::PathBuf;

use clap::CommandFactory;

use crate::Cli;
use crate::failure::{Failure, LIMIT_OR_IO, Outcome};

/// Print the completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  plr completions bash")]
pub(crate) struct Completions {
    /// The shell to complete for
    shell: clap_complete::Shell,
}

impl Completions {
    pub(crate) fn run(self, out: &mut impl Write) -> Outcome {
        // The generator panics if a write fails, so it writes to memory.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "plr", &mut script);
        Ok(out.write_all(&script)?)
    }
}

/// Write the man pages into a directory
#[derive(clap::Args)]
#[command(after_help = "Example:\n  plr man man1")]
pub(crate) struct Man {
    /// Where the pages go; it is created if need be
    dir: PathBuf,
}

impl Man {
    pub(crate) fn run(self) -> Outcome {
        let written = std::fs::create_dir_all(&self.dir)
            .and_then(|()| clap_mangen::generate_to(Cli::command(), &self.dir));
        written.map_err(|cause| {
            let place = self.dir.display();
            let remedy = "check the path and its permissions";
            Failure::new(
                LIMIT_OR_IO,
                format!("cannot write to {place}: {cause}; {remedy}"),
            )
        })
    }
}
