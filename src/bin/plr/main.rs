//! The `plr` program. Each subcommand has a file; the mathematics is in the library.

mod arguments;
mod count;
mod failure;
mod generated;
mod info;
mod job;
mod merge;
mod table;

use std::io::{BufWriter, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use failure::Failure;

/// Exact enumeration of partial Latin rectangles
#[derive(Parser)]
#[command(name = "plr", version, after_help = AFTER_HELP, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Example:
  plr count 6 6 8

Exit status: 0 done, 1 a failed check, 2 bad usage or input, 3 a limit or an I/O failure,
130 interrupted. PLR_BACKEND=portable|avx2|avx512 forces a CPU back end.";

#[derive(Subcommand)]
enum Command {
    Count(count::Args),
    Merge(merge::Args),
    Table(table::Args),
    Info(info::Args),
    Completions(generated::Completions),
    Man(generated::Man),
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    let mut out = BufWriter::new(std::io::stdout().lock());
    let outcome = match command {
        Command::Count(args) => args.run(&mut out),
        Command::Merge(args) => args.run(&mut out),
        Command::Table(args) => args.run(&mut out),
        Command::Info(args) => args.run(&mut out),
        Command::Completions(args) => args.run(&mut out),
        Command::Man(args) => args.run(),
    };
    let flushed = out.flush().map_err(Failure::from);
    (outcome.and(flushed)).map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}
