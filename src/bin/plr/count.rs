//! `plr count`.

use std::io::Write;

use std::path::PathBuf;

use plr::{Counter, Estimate, Format, Method, Shard};

use crate::arguments::{self, CountsFormat, ShapeArg, WeightArg, one_of, show_size};
use crate::failure::{BAD_INPUT, Failure, Outcome};
use crate::job::JobArgs;

/// Count the partial Latin rectangles of a shape, by weight
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    shape: ShapeArg,

    #[command(flatten)]
    weight: WeightArg,

    /// How to count; auto takes the method of least estimated cost
    #[arg(long, default_value = "auto", value_parser = one_of(Counter::METHODS, Method::name))]
    method: Method,

    /// Keep this side off the board; another side checks a count [default: the largest]
    #[arg(long, value_name = "N", value_parser = arguments::whole_number)]
    third_side: Option<u64>,

    #[command(flatten)]
    output: CountsFormat,

    /// Print the method, time and memory that the count would take, and stop
    #[arg(long)]
    estimate: bool,

    /// Keep tables and checkpoints here; the same command then resumes
    #[arg(long, value_name = "DIR")]
    work_dir: Option<PathBuf>,

    /// Do only part I of K by the rook sum (0 <= I < K), for `plr merge`; needs --work-dir
    #[arg(long, value_name = "I/K")]
    shard: Option<Shard>,

    #[command(flatten)]
    job: JobArgs,
}

const EXAMPLES: &str = "\
Examples:
  plr count 6 6 8 --method sade
  plr count 5 --weight 20:25 --format tsv
  plr count 1000 1000000 1000000000 --weight 10
  plr count 8 --estimate
  plr count 6 --shard 0/2 --work-dir shards";

impl Args {
    pub(crate) fn run(self, out: &mut impl Write) -> Outcome {
        let mut counter = Counter::new(self.shape.shape()?)
            .weights(self.weight.range())
            .method(self.method);
        if let Some(length) = self.third_side {
            counter = counter.third_side(length);
        }
        let (work_dir, format) = (self.work_dir.as_deref(), self.output.format);
        if self.estimate {
            let estimate = self.job.run(work_dir, |job| match self.shard {
                Some(shard) => counter.estimate_shard(shard, job),
                None => counter.estimate(job),
            })?;
            return write_estimate(estimate, format, out);
        }
        if let Some(shard) = self.shard {
            let file = self
                .job
                .run(work_dir, |job| counter.run_shard(shard, job))?;
            self.job
                .note(format!("shard {shard} is done: {}", file.display()));
            return Ok(());
        }
        self.output
            .write(&self.job.run(work_dir, |job| counter.run(job))?, out)
    }
}

fn write_estimate(estimate: Estimate, format: Format, out: &mut impl Write) -> Outcome {
    let (method, memory, disk) = (estimate.method, estimate.memory, estimate.disk);
    let seconds = estimate.time.as_millis() as f64 / 1000.0;
    match format {
        Format::Table => {
            let time = match seconds {
                ..1.0 => "under a second".to_owned(),
                _ => format!("about {}", indicatif::HumanDuration(estimate.time)),
            };
            writeln!(out, "method  {method}\ntime    {time}")?;
            writeln!(
                out,
                "memory  {}\ndisk    {}",
                show_size(memory),
                show_size(disk)
            )?;
        }
        Format::Tsv | Format::Csv => {
            let text = format!("method,seconds,memory,disk\n{method},{seconds},{memory},{disk}");
            let gap = if format == Format::Tsv { "\t" } else { "," };
            writeln!(out, "{}", text.replace(',', gap))?;
        }
        Format::Json => {
            writeln!(
                out,
                r#"{{"method":"{method}","seconds":{seconds:?},"memory":{memory},"disk":{disk}}}"#
            )?;
        }
        _ => {
            let message = format!("an estimate has no {format} form: use table, tsv, csv or json");
            return Err(Failure::new(BAD_INPUT, message));
        }
    }
    Ok(())
}
