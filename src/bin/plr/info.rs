//! `plr info`.

use std::io::Write;

use plr::{Job, Kernel};

use crate::arguments::show_size;
use crate::failure::Outcome;

/// Show the version, the CPU back end and the default resources
#[derive(clap::Args)]
#[command(after_help = "Example:\n  plr info")]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self, out: &mut impl Write) -> Outcome {
        let kernel = Kernel::detect()?;
        let job = Job::new();
        let available: Vec<_> = Kernel::available().map(|k| k.backend().name()).collect();
        writeln!(out, "version    {}", plr::VERSION)?;
        writeln!(out, "backend    {}", kernel.backend())?;
        writeln!(out, "available  {}", available.join(" "))?;
        writeln!(out, "threads    {}", job.thread_count())?;
        writeln!(out, "memory     {}", show_size(job.memory_budget()))?;
        Ok(())
    }
}
