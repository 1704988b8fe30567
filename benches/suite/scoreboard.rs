//! Runs cases under criterion, keeps their times so that ratios come from one run, and names the
//! cases that have slowed down.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};
use serde_json::Value;

/// A case of criterion's has slowed down if the whole confidence interval of its change is above this.
const NOISE: f64 = 0.05;

/// The same for a row of the tables, which has no interval.
const NOISE_OF_A_ROW: f64 = 0.3;

pub(crate) struct Scoreboard {
    criterion: Criterion,
    directory: PathBuf,
    /// The name of a baseline that is not to be replaced.
    label: Option<String>,
    ratios: Vec<String>,
    runs: Vec<String>,
    /// Our seconds for each row, in this run and in the baseline.
    seconds: BTreeMap<String, f64>,
    earlier_seconds: BTreeMap<String, f64>,
    slowdowns: Vec<String>,
}

fn read_json(path: &Path) -> Option<Value> {
    serde_json::from_slice(&std::fs::read(path).ok()?).ok()
}

fn file_of_rows(directory: &Path, label: Option<&str>) -> PathBuf {
    directory.join(format!("rows-{}.json", label.unwrap_or("base")))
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
        let directory = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("criterion");
        let label = std::env::var("PLR_BENCH_LABEL").ok();
        let earlier = read_json(&file_of_rows(&directory, label.as_deref()));
        let criterion = Criterion::default()
            .output_directory(&directory)
            .noise_threshold(NOISE)
            .sample_size(10)
            .warm_up_time(Duration::from_millis(200))
            .measurement_time(Duration::from_secs(1));
        let criterion = match label.clone() {
            Some(label) if earlier.is_some() => criterion.retain_baseline(label, false),
            Some(label) => criterion.save_baseline(label),
            None => criterion,
        };
        Self {
            criterion,
            directory,
            label,
            ratios: Vec::new(),
            runs: Vec::new(),
            seconds: BTreeMap::new(),
            earlier_seconds: earlier
                .map(|rows| serde_json::from_value(rows).unwrap())
                .unwrap_or_default(),
            slowdowns: Vec::new(),
        }
    }

    /// Criterion's median seconds for an iteration of `case`, named `group/name`, which times the
    /// number of iterations that it is given.
    pub(crate) fn measure(
        &mut self,
        full_name: &str,
        mut case: impl FnMut(u64) -> Duration,
    ) -> f64 {
        let (group_name, name) = full_name.split_once('/').unwrap();
        let place = self.directory.join(full_name);
        // Criterion writes this only if it has a baseline, so an old one would mislead.
        let change_file = place.join("change/estimates.json");
        let _ = std::fs::remove_file(&change_file);
        let mut group = self.criterion.benchmark_group(group_name);
        group.sampling_mode(SamplingMode::Flat);
        group.bench_function(name, |bencher| bencher.iter_custom(&mut case));
        group.finish();

        if let Some(change) = read_json(&change_file) {
            let least = change["median"]["confidence_interval"]["lower_bound"]
                .as_f64()
                .unwrap();
            if least > NOISE {
                self.slowdowns
                    .push(format!("{full_name}: by at least {:.0}%", 100.0 * least));
            }
        }
        let estimates = read_json(&place.join("new/estimates.json")).unwrap();
        estimates["median"]["point_estimate"].as_f64().unwrap() * 1e-9
    }

    fn keep(&mut self, task: &str, seconds: f64) {
        if let Some(earlier) = self.earlier_seconds.get(task)
            && seconds > earlier * (1.0 + NOISE_OF_A_ROW)
        {
            self.slowdowns.push(format!(
                "{task}: from {} to {}",
                show_time(*earlier),
                show_time(seconds)
            ));
        }
        self.seconds.insert(task.to_owned(), seconds);
    }

    /// Records how many times faster we are than a peer.
    pub(crate) fn compare(
        &mut self,
        task: &str,
        ours: f64,
        (peer, theirs): (&str, f64),
        goal: &str,
    ) {
        self.keep(task, ours);
        let ratio = rounded(theirs / ours);
        let [ours, theirs] = [ours, theirs].map(show_time);
        self.ratios.push(format!(
            "| {task} | {ours} | {peer} | {theirs} | {ratio} | {goal} |"
        ));
    }

    /// Records a figure that has no peer.
    pub(crate) fn record(&mut self, task: &str, seconds: f64, memory: &str, goal: &str) {
        self.keep(task, seconds);
        self.runs.push(format!(
            "| {task} | {} | {memory} | {goal} |",
            show_time(seconds)
        ));
    }

    /// Prints the tables and the slowdowns, and stores the rows as a baseline.
    pub(crate) fn finish(mut self) {
        if !self.ratios.is_empty() {
            println!(
                "\n| Task | `plr` | Against | Its time | Ratio | Target |\n|---|--:|---|--:|--:|--:|"
            );
            println!("{}", self.ratios.join("\n"));
        }
        if !self.runs.is_empty() {
            println!("\n| Task | Time | Peak memory | Target |\n|---|--:|--:|--:|");
            println!("{}", self.runs.join("\n"));
        }
        if !self.slowdowns.is_empty() {
            println!("\nSlower than the baseline:\n{}", self.slowdowns.join("\n"));
        }
        if self.label.is_none() || self.earlier_seconds.is_empty() {
            self.earlier_seconds.append(&mut self.seconds);
            std::fs::create_dir_all(&self.directory).unwrap();
            let file = file_of_rows(&self.directory, self.label.as_deref());
            std::fs::write(file, serde_json::to_string(&self.earlier_seconds).unwrap()).unwrap();
        }
    }
}
