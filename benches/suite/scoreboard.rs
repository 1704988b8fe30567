//! Runs cases under criterion, and keeps their times so that ratios come from one run.

use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};

pub(crate) struct Scoreboard {
    criterion: Criterion,
    ratios: Vec<String>,
    runs: Vec<String>,
}

/// The time that `iterations` calls of `work` take.
pub(crate) fn timed(iterations: u64, mut work: impl FnMut()) -> Duration {
    let start = Instant::now();
    (0..iterations).for_each(|_| work());
    start.elapsed()
}

pub(crate) fn median(samples: impl IntoIterator<Item = f64>) -> f64 {
    let mut samples: Vec<_> = samples.into_iter().collect();
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// The median seconds of a case that is too slow for criterion's ten samples.
pub(crate) fn median_of_three(mut case: impl FnMut() -> Duration) -> f64 {
    median((0..3).map(|_| case().as_secs_f64()))
}

/// With three significant digits.
pub(crate) fn rounded(value: f64) -> String {
    format!(
        "{value:.*}",
        (2 - value.log10().floor() as i32).max(0) as usize
    )
}

pub(crate) fn show_time(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (length, unit) = units
        .into_iter()
        .find(|unit| seconds >= unit.0)
        .unwrap_or((1e-9, "ns"));
    format!("{} {unit}", rounded(seconds / length))
}

impl Scoreboard {
    pub(crate) fn new() -> Self {
        let criterion = Criterion::default()
            .sample_size(10)
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_secs(1));
        Self {
            criterion,
            ratios: Vec::new(),
            runs: Vec::new(),
        }
    }

    /// The median seconds of an iteration of `case`, named `group/name`, which times the number of
    /// iterations that it is given.
    pub(crate) fn measure(&mut self, name: &str, mut case: impl FnMut(u64) -> Duration) -> f64 {
        let (mut samples, (group, name)) = (Vec::new(), name.split_once('/').unwrap());
        let mut group = self.criterion.benchmark_group(group);
        group.sampling_mode(SamplingMode::Flat);
        group.bench_function(name, |bencher| {
            bencher.iter_custom(|iterations| {
                let time = case(iterations);
                samples.push(time.as_secs_f64() / iterations as f64);
                time
            });
        });
        median(samples)
    }

    /// Records how many times faster we are than a peer.
    pub(crate) fn compare(
        &mut self,
        task: &str,
        ours: f64,
        (peer, theirs): (&str, f64),
        goal: &str,
    ) {
        let (ratio, [ours, theirs]) = (rounded(theirs / ours), [ours, theirs].map(show_time));
        self.ratios.push(format!(
            "| {task} | {ours} | {peer} | {theirs} | {ratio} | {goal} |"
        ));
    }

    /// Records a figure that has no peer.
    pub(crate) fn record(&mut self, task: &str, seconds: f64, memory: &str, goal: &str) {
        self.runs.push(format!(
            "| {task} | {} | {memory} | {goal} |",
            show_time(seconds)
        ));
    }

    pub(crate) fn print(&self) {
        if !self.ratios.is_empty() {
            println!(
                "\n| Task | `plr` | Against | Its time | Ratio | Goal |\n|---|--:|---|--:|--:|--:|"
            );
            println!("{}", self.ratios.join("\n"));
        }
        if !self.runs.is_empty() {
            println!("\n| Task | Time | Peak memory | Goal |\n|---|--:|--:|--:|");
            println!("{}", self.runs.join("\n"));
        }
    }
}
