//! Runs cases under criterion, and keeps their times so that ratios come from one run.

// Each benchmark uses a part.
#![allow(dead_code, unreachable_pub)]

use std::collections::HashMap;
use std::time::{Duration, Instant};

use criterion::{Criterion, SamplingMode};

pub struct Scoreboard {
    criterion: Criterion,
    seconds: HashMap<String, Vec<f64>>,
}

/// The time that `iterations` calls of `work` take.
pub fn timed(iterations: u64, mut work: impl FnMut()) -> Duration {
    let start = Instant::now();
    (0..iterations).for_each(|_| work());
    start.elapsed()
}

pub fn median(mut samples: Vec<f64>) -> Option<f64> {
    samples.sort_by(f64::total_cmp);
    samples.get(samples.len() / 2).copied()
}

impl Scoreboard {
    pub fn new() -> Self {
        let criterion = Criterion::default()
            .sample_size(10)
            .warm_up_time(Duration::from_millis(300))
            .measurement_time(Duration::from_secs(2));
        Self {
            criterion: criterion.configure_from_args(),
            seconds: HashMap::new(),
        }
    }

    /// Measures `case`, named `group/name`, which times the number of iterations that it is given.
    pub fn measure(&mut self, name: &str, mut case: impl FnMut(u64) -> Duration) {
        let samples = self.seconds.entry(name.to_owned()).or_default();
        let (group, name) = name.split_once('/').unwrap();
        let mut group = self.criterion.benchmark_group(group);
        group.sampling_mode(SamplingMode::Flat);
        group.bench_function(name, |bencher| {
            bencher.iter_custom(|iterations| {
                let time = case(iterations);
                samples.push(time.as_secs_f64() / iterations as f64);
                time
            });
        });
    }

    /// The median seconds of an iteration, unless the case was filtered out.
    pub fn median(&self, name: &str) -> Option<f64> {
        median(self.seconds.get(name)?.clone())
    }

    /// Prints the time of `numerator` over that of `denominator`, if both ran.
    pub fn print_ratio(&self, numerator: &str, denominator: &str, target: &str) {
        if let (Some(above), Some(below)) = (self.median(numerator), self.median(denominator)) {
            let (ratio, [above, below]) =
                (above / below, [above, below].map(Duration::from_secs_f64));
            println!("{numerator} {above:.2?} / {denominator} {below:.2?} = {ratio:.3}  {target}");
        }
    }
}
