//! The full rectangles that a paratopism fixes, by Sade's method on cycles of rows.
//!
//! Filling one row fills its whole cycle. What can follow depends only on the *board*, the pairs of a
//! column and a symbol that are still free, up to the maps that commute with the paratopism. So the
//! boards are merged after each cycle, and within it while they have large groups. The time is that of
//! the fillings of all the boards, and the memory is that of the boards: about 10⁹ and 10⁵ for an
//! isotopism of order 2 on a square of order 11.
//!
//! | file | job |
//! |---|---|
//! | `conditions` | the structures that fix nothing |
//! | `frame` | the paratopism, with the rows on a chosen axis |
//! | `step` | the fillings of one cycle |
//! | `last_row` | the number of fillings of the last cycle |
//! | `relabel` | merges equivalent boards |
//! | `schedule` | the order of the cycles, and the sums over it |
//! | `census` | how many boards and fillings a step has, by a formula and a sample |
//! | `cost` | what each order would take, and where to cut it into units |

mod census;
pub(super) mod conditions;
mod cost;
mod frame;
mod last_row;
mod relabel;
mod schedule;
mod step;
#[cfg(test)]
mod tests;

use rug::Integer;

use self::cost::Forecast;
use self::frame::{Frame, Turn};
use self::schedule::{Finisher, Openings, Schedule};
use super::pass::{self, Pass};
use super::structure::{CycleStructure, FixedPart};
use crate::error::{Error, Result};
use crate::job::engine::{Outline, Units, Worker};
use crate::job::{Cost, Run};
use crate::kernel::wide::MAX_WIDE_SIDE;
use crate::numbers::{CycleType, zeros};
use crate::sorting;

/// The period that stands for all the entries that are not on fixed lines alone.
const MOVED: usize = 0;

/// A schedule this quick is not worth comparing with others.
const NEGLIGIBLE_SECONDS: f64 = 1e-3;

/// Each choice within a cut is a digit in this base.
const CUT_BASE: usize = MAX_WIDE_SIDE + 1;

/// The parts of a full rectangle that the structure fixes, unless it plainly fixes none.
pub(super) fn parts(structure: &CycleStructure) -> Option<Vec<FixedPart>> {
    if !conditions::may_fix(structure) {
        return None;
    }
    let part = |period, structure| FixedPart { period, structure };
    let CycleStructure::Isotopism(types) = structure else {
        return Some(vec![part(MOVED, structure.clone())]);
    };
    let sorted = |mut types: [CycleType; 3]| {
        sorting::by(&mut types, |a, b| (a.points(), a).cmp(&(b.points(), b)));
        CycleStructure::Isotopism(types)
    };
    let fixed = types.each_ref().map(|one| one.filter(|length| length == 1));
    let mut parts = Vec::new();
    if fixed != *types {
        parts.push(part(MOVED, sorted(types.clone())));
    }
    if fixed.iter().all(|lines| lines.points() > 0) {
        parts.push(part(1, sorted(fixed)));
    }
    Some(parts)
}

/// The ways to choose the axis of the rows. It must be a shortest one.
fn frames(structure: &CycleStructure) -> Vec<(Turn, [&CycleType; 3])> {
    let mut frames = match structure {
        CycleStructure::Isotopism([a, b, c]) => {
            Vec::from([[a, b, c], [b, a, c], [c, a, b]].map(|types| (Turn::None, types)))
        }
        CycleStructure::Transposition([lines, kept]) => vec![
            (Turn::ColumnsWithSymbols, [kept, lines, lines]),
            (Turn::RowsWithColumns, [lines, lines, kept]),
        ],
        CycleStructure::Rotation(points) => vec![(Turn::AllThree, [points; 3])],
    };
    frames.retain(|(_, types)| types.is_sorted_by_key(|one| one.points()));
    frames.dedup_by_key(|(turn, types)| (*turn, types[0]));
    frames
}

/// A frame, the lead of its [`Schedule`], and the step whose openings are the units.
#[derive(Clone, Copy, Default)]
struct Tactic {
    frame: usize,
    lead: usize,
    cut: usize,
}

/// Counts the entries of a part that lie off the fixed lines. Its one total is that count.
pub(super) struct RowFiller {
    part: [FixedPart; 1],
    tactic: Tactic,
    forecast: Forecast,
}

impl RowFiller {
    /// With `avoids_best_axis`, it takes the second best if there is one, as a check on the best.
    pub(super) fn new(part: FixedPart, avoids_best_axis: bool) -> Result<Self> {
        if part
            .sides()
            .iter()
            .any(|&side| usize::from(side) > MAX_WIDE_SIDE)
        {
            return Err(Error::limit(format!(
                "full rectangles are built on sides up to {MAX_WIDE_SIDE}: ask for smaller sides"
            )));
        }
        let mut options = Vec::new();
        for (frame, (turn, types)) in frames(&part.structure).into_iter().enumerate() {
            let longest = types[0]
                .multiplicities()
                .next()
                .map_or(0, |(_, cycles)| cycles);
            let has_shorter = longest < types[0].lengths().count();
            for lead in 0..=if has_shorter { longest } else { 0 } {
                let forecast = Forecast::new(&Schedule::new(Frame::new(turn, types), lead));
                let cut = forecast.cut;
                let total = forecast.cost(1).cpu_seconds();
                options.push((total, Tactic { frame, lead, cut }, forecast));
                if total < NEGLIGIBLE_SECONDS {
                    break;
                }
            }
        }
        // If the map fixes some rectangle, a forecast that ends too soon has only lost its sample.
        let has_witness = options.iter().any(|option| option.2.has_witness);
        let is_false = |forecast: &Forecast| has_witness && forecast.ends_too_soon;
        sorting::by(&mut options, |a, b| {
            (is_false(&a.2).cmp(&is_false(&b.2))).then(a.0.total_cmp(&b.0))
        });
        let is_wanted = |tactic: Tactic| !avoids_best_axis || tactic.frame != options[0].1.frame;
        let chosen = options.iter().position(|option| is_wanted(option.1));
        let (_, tactic, forecast) = options.swap_remove(chosen.unwrap_or(0));
        if is_false(&forecast) {
            return Err(Error::limit(
                "the time along another axis cannot be foreseen",
            ));
        }
        Ok(Self {
            part: [part],
            tactic,
            forecast,
        })
    }

    /// Whether the rows of a full rectangle with this structure can lie along two different axes.
    pub(super) fn has_another_axis(structure: &CycleStructure) -> bool {
        let parts = parts(structure).unwrap_or_default();
        let has_two = |part: &FixedPart| part.period == MOVED && frames(&part.structure).len() > 1;
        parts.iter().any(has_two)
    }

    fn units_by(&self, run: &Run, tactic: Tactic) -> Result<FillerUnits> {
        let frames = frames(&self.part[0].structure);
        let schedule = (frames.get(tactic.frame))
            .map(|&(turn, types)| Schedule::new(Frame::new(turn, types), tactic.lead))
            .filter(|schedule| tactic.cut < schedule.steps.len())
            .ok_or_else(|| Error::internal("a cycle structure has no such cut"))?;
        Ok(FillerUnits {
            openings: schedule.openings_at(run, tactic.cut)?,
            schedule,
            cut: tactic.cut,
        })
    }
}

impl Pass for RowFiller {
    fn parts(&self) -> &[FixedPart] {
        &self.part
    }

    fn cost(&self, threads: usize) -> Cost {
        self.forecast.cost(threads)
    }

    fn cut(&self) -> u32 {
        let Tactic { frame, lead, cut } = self.tactic;
        // The first digit says whether its openings are merged, since that makes other units.
        let (turn, _) = frames(&self.part[0].structure)[frame];
        let digits = [usize::from(turn.keeps_rows()), frame, lead, cut];
        (digits.into_iter()).fold(0, |number, digit| number * CUT_BASE + digit) as u32
    }

    /// The first units count the ways to finish most boards, and the others only look them up.
    fn can_be_sampled(&self) -> bool {
        self.forecast.ends_at_the_cut()
    }

    fn outline(&self) -> Outline {
        Outline {
            name: pass::name(&self.part, self.part[0].full_weight()),
            stage: pass::STAGE,
            length: 1,
            cpu_seconds: self.cost(1).cpu_seconds(),
            version1_name: None,
        }
    }

    fn units(&self, run: &Run, cut: Option<u32>) -> Result<Box<dyn Units + '_>> {
        let number = cut.unwrap_or_else(|| self.cut()) as usize;
        let tactic = Tactic {
            frame: number / CUT_BASE / CUT_BASE % CUT_BASE,
            lead: number / CUT_BASE % CUT_BASE,
            cut: number % CUT_BASE,
        };
        Ok(Box::new(self.units_by(run, tactic)?))
    }

    fn polynomials(&self, totals: &[Integer]) -> Result<Vec<Vec<Integer>>> {
        let part = &self.part[0];
        let parts = parts(&part.structure).unwrap_or_default();
        let fixed = parts.iter().find(|other| other.is_plain());
        let mut counts = zeros(part.full_weight() - fixed.map_or(0, FixedPart::full_weight));
        counts.push(totals[0].clone());
        Ok(vec![counts])
    }
}

struct FillerUnits {
    schedule: Schedule,
    cut: usize,
    openings: Openings,
}

impl Units for FillerUnits {
    fn count(&self) -> u64 {
        self.openings.len() as u64
    }

    fn worker(&self, run: &Run) -> Result<Box<dyn Worker + '_>> {
        Ok(Box::new(FillerWorker {
            openings: &self.openings,
            finisher: Finisher::new(&self.schedule.steps[self.cut..], run),
            total: Integer::new(),
        }))
    }
}

struct FillerWorker<'a> {
    openings: &'a Openings,
    finisher: Finisher<'a>,
    total: Integer,
}

impl Worker for FillerWorker<'_> {
    fn work(&mut self, run: &Run, unit: u64) -> Result<()> {
        self.total += self.finisher.finish(run, &self.openings[unit as usize])?;
        Ok(())
    }

    fn drain(&mut self, _: &Run, totals: &mut [Integer]) -> Result<()> {
        totals[0] += std::mem::take(&mut self.total);
        Ok(())
    }
}
