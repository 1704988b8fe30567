//! A whole request, as a pattern for a new one: the sum of the squares below a bound.

use rug::Integer;

use super::{Offer, Request, Work};
use crate::error::{Error, ErrorKind, Result};
use crate::job::engine::{Outline, Plan, Sum, Units, expect_rest, gather, plain_units};
use crate::job::{Cost, Job, Run, Shard};
use crate::method::Method;

#[derive(Clone, Copy)]
struct SumOfSquares(u64);

impl SumOfSquares {
    fn cpu_seconds(self) -> f64 {
        const SECONDS_A_SQUARE: f64 = 1e-7;
        self.0 as f64 * SECONDS_A_SQUARE
    }
}

impl Request for SumOfSquares {
    type Output = Integer;
    type Route = ();

    fn routes(&self, _: &Run, shard: Option<Shard>) -> Result<Vec<Result<Offer<()>>>> {
        let cost = Cost::new(self.cpu_seconds(), 0.0);
        let offer = Offer::new((), Method::Backtrack, "adding the squares", cost);
        Ok(vec![Ok(offer.divisible(shard))])
    }

    fn refusal(&self, _: &Run, reason: &Error) -> Error {
        Error::limit(format!("{reason}: ask for a lower bound"))
    }

    fn work(&self, _: &Run, (): (), _: Option<Shard>) -> Result<Work<'_, Integer>> {
        Ok(Work::sums(*self))
    }
}

impl Plan for SumOfSquares {
    type Output = Integer;

    fn name(&self) -> String {
        format!("squares-{}", self.0)
    }

    fn identity(&self) -> serde_json::Value {
        serde_json::json!({"kind": "squares", "below": self.0})
    }

    fn sums(&self) -> Vec<&dyn Sum> {
        vec![self]
    }

    fn finish(&self, _: &Run, mut totals: Vec<Vec<Integer>>) -> Result<Integer> {
        Ok(totals[0].remove(0))
    }
}

impl Sum for SumOfSquares {
    fn outline(&self) -> Outline {
        Outline {
            name: self.name(),
            stage: "squares",
            length: 1,
            cpu_seconds: self.cpu_seconds(),
            ..Outline::default()
        }
    }

    fn list(&self, _: &Run) -> Result<Box<dyn Units + '_>> {
        Ok(plain_units(self.0, 1, |_, unit, totals| {
            totals[0] += Integer::from(unit).square();
            Ok(())
        }))
    }
}

#[test]
fn a_new_request_is_run_sharded_estimated_and_refused() -> Result<()> {
    let request = SumOfSquares(1001);
    assert_eq!(super::run(&request, &Job::new())?, 333_833_500);

    let directory = tempfile::tempdir().unwrap();
    let job = Job::new().work_dir(&directory);
    for index in 0..3 {
        super::run_shard(&request, Shard::new(index, 3)?, &job)?;
    }
    let shards = gather(&[directory.path()])?;
    assert_eq!(job.run(|run| shards.finish(run, &request))?, 333_833_500);

    let estimate = super::estimate(&SumOfSquares(1 << 40), None, &job)?;
    assert!(estimate.time.as_secs() > 10);
    let refusal = super::run(&SumOfSquares(u64::MAX), &job).unwrap_err();
    assert_eq!(refusal.kind(), ErrorKind::Limit);
    Ok(())
}

#[test]
fn work_that_checkpoints_hold_is_not_announced() -> Result<()> {
    let request = SumOfSquares(1001);
    let directory = tempfile::tempdir().unwrap();
    let (sender, notes) = std::sync::mpsc::channel();
    let job = Job::new().work_dir(&directory).threads(1);
    let job = job.on_note(move |note| sender.send(note.to_owned()).unwrap());
    let announcements = || {
        let a_week = Cost::new(6e5, 0.0);
        job.run(|run| {
            expect_rest(run, &[&request], Shard::WHOLE, a_week);
            Ok(())
        })?;
        Ok::<_, Error>(notes.try_iter().count())
    };
    assert_eq!(announcements()?, 1);
    super::run(&request, &job)?;
    assert_eq!(announcements()?, 0);
    Ok(())
}
