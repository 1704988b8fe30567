//! Plans and computes the distinct parts of some structures.

use std::collections::{BTreeMap, BTreeSet};

use rug::Integer;

use super::rotation::Packer;
use super::sieve::Sieve;
use super::structure::{Part, Structure};
use crate::count::Counter;
use crate::error::Result;
use crate::job::{Resources, Run, Tally};
use crate::numbers::{series_product, zeros};
use crate::shape::Shape;

pub(in crate::classes) struct Parts {
    max_weight: usize,
    /// Entries on fixed lines alone are a plain rectangle, which the counting methods take.
    plain: Vec<(Part, Counter)>,
    /// The others, largest first. They are the units of a checkpoint.
    orbits: Vec<Part>,
    pub(in crate::classes) cpu_seconds: f64,
}

/// The weight polynomial of each part.
pub(in crate::classes) struct Solved {
    max_weight: usize,
    polynomials: BTreeMap<Part, Vec<Integer>>,
}

impl Parts {
    /// Fails if one is out of reach.
    pub(in crate::classes) fn plan<'a>(
        structures: impl IntoIterator<Item = &'a Structure>,
        max_weight: usize,
        resources: &Resources,
    ) -> Result<Self> {
        let (mut seen, mut plain, mut orbits, mut cpu_seconds) =
            (BTreeSet::new(), Vec::new(), Vec::new(), 0.0);
        for part in structures
            .into_iter()
            .flat_map(|structure| structure.parts(max_weight))
        {
            if !seen.insert(part.clone()) {
                continue;
            }
            if part.class == 1 && matches!(part.structure, Structure::Isotopism(_)) {
                let counter = Counter::new(Shape::from(part.sides().map(u64::from)))
                    .weights(0..=max_weight as u64);
                cpu_seconds += counter.cpu_seconds(resources)?;
                plain.push((part, counter));
                continue;
            }
            let (seconds, bytes) = match part.structure {
                Structure::Rotation(_) => Packer::new(&part, max_weight)?.cost(),
                _ => Sieve::new(&part, max_weight)?.cost(),
            };
            // One part runs on one thread.
            let remedy = "ask for smaller sides or a lower weight";
            resources.require_time(
                seconds * resources.threads as f64,
                "one cycle structure",
                remedy,
            )?;
            resources.require_memory(
                bytes * resources.threads.min(4) as f64,
                "one cycle structure",
            )?;
            cpu_seconds += seconds;
            orbits.push(part);
        }
        orbits.sort_by_cached_key(|part| {
            let [rows, columns, _] = part.sides().map(usize::from);
            (std::cmp::Reverse(rows * columns / part.class), part.clone())
        });
        Ok(Self {
            max_weight,
            plain,
            orbits,
            cpu_seconds,
        })
    }

    pub(in crate::classes) fn solve(&self, run: &Run, task: String) -> Result<Solved> {
        let (max_weight, length) = (self.max_weight, self.max_weight + 1);
        let tally = Tally {
            task,
            stage: "cycle structures",
            units: self.orbits.len(),
            sums: self.orbits.len() * length,
        };
        let sums = tally.run(run, |unit| {
            let part = &self.orbits[unit];
            let counts = match part.structure {
                Structure::Rotation(_) => Packer::new(part, max_weight)?.count(run)?,
                _ => Sieve::new(part, max_weight)?.count(run)?,
            };
            Ok((unit * length..).zip(counts).collect())
        })?;
        let mut polynomials: BTreeMap<_, _> = self
            .orbits
            .iter()
            .cloned()
            .zip(sums.chunks(length).map(<[_]>::to_vec))
            .collect();
        for (part, counter) in &self.plain {
            polynomials.insert(part.clone(), counter.run_within(run)?.values().to_vec());
        }
        Ok(Solved {
            max_weight,
            polynomials,
        })
    }
}

impl Solved {
    /// Δ for the structure that has these parts, for each weight from 0.
    pub(in crate::classes) fn product(&self, parts: &[Part]) -> Vec<Integer> {
        let mut one = zeros(self.max_weight + 1);
        one[0] += 1;
        parts.iter().fold(one, |product, part| {
            series_product(&product, &self.polynomials[part])
        })
    }
}
