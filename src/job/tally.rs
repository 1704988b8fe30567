//! Sums over independent units of work: threaded, and resumable from the work directory.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use rug::Integer;
use serde_json::{Value, json};

use super::record::RecordFormat;
use super::{CHECKPOINT_INTERVAL, Run};
use crate::error::Result;

/// The version also covers what the units and the sums of each task mean.
const FORMAT: RecordFormat = RecordFormat {
    name: "plr partial sums",
    version: 1,
    max_bytes: 1 << 28,
};

/// What one unit adds: positions among the sums, and amounts.
type Terms = Vec<(usize, Integer)>;

pub(crate) struct Tally<'a> {
    /// Names the file, and so must determine every unit and every sum.
    pub(crate) task: String,
    /// What the progress report calls the work.
    pub(crate) stage: &'a str,
    pub(crate) units: usize,
    pub(crate) sums: usize,
}

struct State {
    done: Vec<bool>,
    sums: Vec<Integer>,
}

impl Tally<'_> {
    /// Adds up `work` on each unit. Units are started in order.
    pub(crate) fn run(
        &self,
        run: &Run,
        work: impl Fn(usize) -> Result<Terms> + Sync,
    ) -> Result<Vec<Integer>> {
        let path = run
            .work_dir()
            .map(|place| place.join(format!("{}.plrp", self.task)));
        let saved = path
            .as_ref()
            .map(|path| FORMAT.resume(run, path, |json| self.parse(json)));
        let state = saved.transpose()?.flatten().unwrap_or_else(|| State {
            done: vec![false; self.units],
            sums: vec![Integer::new(); self.sums],
        });
        let pending: Vec<_> = (0..self.units).filter(|&unit| !state.done[unit]).collect();
        if pending.is_empty() {
            return Ok(state.sums);
        }
        let save = |state: &State| {
            path.iter()
                .try_for_each(|path| FORMAT.write(path, self.to_json(state)))
        };
        let finished = (self.units - pending.len()) as u64;
        let stage = run.resumed_stage(self.stage.to_owned(), finished, self.units as u64);

        let shared = Mutex::new((state, Instant::now()));
        let finish = |unit: usize| {
            let terms = work(unit)?;
            let (state, last_saved) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
            terms
                .into_iter()
                .for_each(|(position, amount)| state.sums[position] += amount);
            state.done[unit] = true;
            if last_saved.elapsed() >= CHECKPOINT_INTERVAL {
                *last_saved = Instant::now();
                save(state)?;
            }
            stage.advance(1)
        };
        let (next, failed) = (AtomicUsize::new(0), AtomicBool::new(false));
        let outcomes = rayon::broadcast(|_| {
            let mut units = std::iter::from_fn(|| pending.get(next.fetch_add(1, Relaxed)))
                .take_while(|_| !failed.load(Relaxed));
            let outcome = units.try_for_each(|&unit| finish(unit));
            outcome.inspect_err(|_| failed.store(true, Relaxed))
        });
        let (state, _) = shared.into_inner().unwrap_or_else(PoisonError::into_inner);
        save(&state)?;
        outcomes.into_iter().collect::<Result<()>>()?;
        Ok(state.sums)
    }

    fn to_json(&self, state: &State) -> Value {
        let done: String = state
            .done
            .iter()
            .map(|&done| if done { '1' } else { '0' })
            .collect();
        let sums = state.sums.iter().enumerate().filter(|(_, sum)| **sum != 0);
        let sums: Vec<_> = sums
            .map(|(position, sum)| format!("{position}:{sum}"))
            .collect();
        json!({"task": self.task, "done": done, "sums": sums.join(" ")})
    }

    fn parse(&self, json: &Value) -> Option<State> {
        let done: Vec<_> = json["done"]
            .as_str()?
            .bytes()
            .map(|flag| flag == b'1')
            .collect();
        let mut sums = vec![Integer::new(); self.sums];
        for term in json["sums"].as_str()?.split_whitespace() {
            let (position, sum) = term.split_once(':')?;
            *sums.get_mut(position.parse::<usize>().ok()?)? = sum.parse().ok()?;
        }
        (json["task"] == self.task && done.len() == self.units).then_some(State { done, sums })
    }
}
