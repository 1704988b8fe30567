//! The isotopism classes of weight m that a rotation of the axes fixes.
//!
//! A rectangle without empty lines is three partitions of its entries, any two of which meet in
//! single entries. A rotation that moves the entries by σ makes them π, σπ and σ²π. So the answer
//! is the mean over S_m of the partitions π that σ³ preserves and that meet σπ in single entries.

use rug::Integer;

use super::partition::{Partition, UNPLACED};
use crate::error::Result;
use crate::job::{Run, Tally};
use crate::kernel::graph::members;
use crate::numbers::{CycleType, cycles, divide_exactly, factorial};

/// For each weight from 0 to `top`.
pub(super) fn count(run: &Run, top: usize) -> Result<Vec<Integer>> {
    // Cycles of length 3 allow the most partitions, so they start first.
    let mut types: Vec<_> = (0..=top).flat_map(CycleType::all).collect();
    types.sort_by_key(|sigma| std::cmp::Reverse((sigma.cycles_of_length(3), sigma.points())));
    let tally = Tally {
        task: format!("rotations-m{top}"),
        stage: "rotations",
        units: types.len(),
        sums: top + 1,
    };
    let sums = tally.run(run, |unit| {
        let forward = types[unit].permutation();
        let step = |point: u8| forward[usize::from(point)];
        let mut search = Search {
            run,
            orbits: &cycles(
                &forward
                    .iter()
                    .map(|&point| step(step(point)))
                    .collect::<Vec<_>>(),
            ),
            back: (0..forward.len() as u8)
                .map(|point| forward.iter().take_while(|&&image| image != point).count() as u8)
                .collect(),
            forward: &forward,
            found: 0,
        };
        search.extend(&mut Partition::new(), 0);
        run.check_cancelled()?;
        Ok(vec![(
            forward.len(),
            types[unit].class_size() * search.found,
        )])
    })?;
    (0..)
        .zip(sums)
        .map(|(m, sum)| divide_exactly(sum, &factorial(m), "a Burnside sum"))
        .collect()
}

struct Search<'a> {
    run: &'a Run,
    /// Those of σ³.
    orbits: &'a [Vec<u8>],
    forward: &'a [u8],
    back: Vec<u8>,
    found: u64,
}

impl Search<'_> {
    fn extend(&mut self, partition: &mut Partition, next: usize) {
        let Some(orbit) = self.orbits.get(next) else {
            self.found += 1;
            return;
        };
        if self.run.check_cancelled().is_err() {
            return;
        }
        partition.place(orbit, 1, &mut |partition| {
            let stays_together = |mate: usize, map: &[u8]| {
                let part = partition.part_of[usize::from(map[mate])];
                part != UNPLACED
                    && part == partition.part_of[usize::from(map[usize::from(orbit[0])])]
            };
            let mut mates = members(partition.mates(orbit[0]));
            if !mates
                .any(|mate| stays_together(mate, self.forward) || stays_together(mate, &self.back))
            {
                self.extend(partition, next + 1);
            }
        });
    }
}
