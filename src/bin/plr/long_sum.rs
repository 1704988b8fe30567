//! What the subcommands that are long sums have in common: estimates, shards and checkpoints.

use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

use plr::{
    BoardFormula, BoardPolynomials, ClassCounter, Counter, Counts, Estimate, FixedCounter, Format,
    Formula, Job, Polynomial, Shard,
};
use serde::Serialize;
use serde_json::value::RawValue;

use crate::arguments::show_size;
use crate::failure::{BAD_INPUT, Failure, Outcome, tell};
use crate::job::ResumableJobArgs;
use crate::json;

/// A request of the library that can be estimated and split.
pub(crate) trait LongSum {
    type Output;

    fn whole(&self, job: &Job) -> plr::Result<Self::Output>;
    fn shard(&self, shard: Shard, job: &Job) -> plr::Result<PathBuf>;
    fn cost(&self, shard: Option<Shard>, job: &Job) -> plr::Result<Estimate>;
}

macro_rules! long_sums {
    ($($request:ty => $output:ty),*) => {$(
        impl LongSum for $request {
            type Output = $output;

            fn whole(&self, job: &Job) -> plr::Result<$output> {
                self.run(job)
            }

            fn shard(&self, shard: Shard, job: &Job) -> plr::Result<PathBuf> {
                self.run_shard(shard, job)
            }

            fn cost(&self, shard: Option<Shard>, job: &Job) -> plr::Result<Estimate> {
                match shard {
                    Some(shard) => self.estimate_shard(shard, job),
                    None => self.estimate(job),
                }
            }
        }
    )*};
}

long_sums!(Counter => Counts, ClassCounter => Counts, FixedCounter => Counts, Formula => Polynomial, BoardFormula => BoardPolynomials);

#[derive(clap::Args)]
pub(crate) struct LongSumArgs {
    /// Print the method, time and memory that it would take, and stop
    #[arg(long)]
    pub(crate) estimate: bool,

    /// Do only part I of K (0 <= I < K), for `plr merge`; needs --work-dir
    #[arg(long, value_name = "I/K")]
    shard: Option<Shard>,

    #[command(flatten)]
    pub(crate) job: ResumableJobArgs,
}

impl LongSumArgs {
    /// The result, unless only an estimate or a shard was asked for. An estimate goes to `out`.
    pub(crate) fn run<R: LongSum>(
        &self,
        request: &R,
        format: Format,
        out: &mut impl Write,
    ) -> Outcome<Option<R::Output>> {
        if self.estimate {
            let estimate = self.job.run(|job| request.cost(self.shard, job))?;
            write_estimate(estimate, format, out)?;
            return Ok(None);
        }
        let Some(shard) = self.shard else {
            return self.job.run(|job| request.whole(job)).map(Some);
        };
        let file = self.job.run(|job| request.shard(shard, job))?;
        self.job
            .note(format!("shard {shard} is done: {}", file.display()));
        Ok(None)
    }

    /// Writes what a count would cost even if it is refused, with the reason on standard error.
    pub(crate) fn print_any_estimate(
        &self,
        counter: &Counter,
        format: Format,
        out: &mut impl Write,
    ) -> Outcome {
        let estimate = self.job.run(|job| {
            counter.cost(self.shard, job).or_else(|refusal| {
                let shard = self.shard.map_or_else(|| Shard::new(0, 1), Ok)?;
                match counter.estimate_beyond_limits(shard, job) {
                    Ok(estimate) if refusal.kind() == plr::ErrorKind::Limit => {
                        tell(format!("it would be refused: {refusal}"));
                        Ok(estimate)
                    }
                    _ => Err(refusal),
                }
            })
        })?;
        write_estimate(estimate, format, out)
    }

    /// As [`LongSumArgs::run`], for a request whose result is counts, which go to `out`.
    pub(crate) fn print_counts(
        &self,
        request: &impl LongSum<Output = Counts>,
        format: Format,
        out: &mut impl Write,
    ) -> Outcome {
        if let Some(counts) = self.run(request, format, out)? {
            out.write_all(counts.render(format)?.as_bytes())?;
        }
        Ok(())
    }
}

#[derive(Serialize)]
struct JsonEstimate {
    method: &'static str,
    seconds: Box<RawValue>,
    memory: u64,
    disk: u64,
}

pub(crate) fn write_estimate(estimate: Estimate, format: Format, out: &mut impl Write) -> Outcome {
    let method = estimate.method;
    let memory = estimate.memory;
    let disk = estimate.disk;
    let seconds = estimate.time.as_millis() as f64 / 1000.0;
    match format {
        Format::Table => {
            const YEAR_SECONDS: f64 = 31_557_600.0;
            let years = seconds / YEAR_SECONDS;
            let time = match seconds {
                ..1.0 => "under a second".to_owned(),
                _ if estimate.time == Duration::MAX => "over 5e11 years".to_owned(),
                _ if years >= 1e4 => format!("about {years:.0e} years"),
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
            // Rust spells a large number as 1e19, where serde_json would spell it as 1e+19.
            let seconds = json::verbatim(format!("{seconds:?}"))?;
            let method = method.name();
            json::write_line(
                out,
                &JsonEstimate {
                    method,
                    seconds,
                    memory,
                    disk,
                },
            )?;
        }
        _ => {
            let message = format!("an estimate has no {format} form: use table, tsv, csv or json");
            return Err(Failure::new(BAD_INPUT, message));
        }
    }
    Ok(())
}
