//! The checks that fit a results file.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use rug::Integer;

use super::live::{formula_congruences, shapes_up_to};
use super::stored::Stored;
use super::{Checks, Verifier};
use crate::classes::ClassCounter;
use crate::count::{BoardFormula, Counter};
use crate::error::{ErrorKind, Result};
use crate::formula::{self, Formula, Polynomial, leading_terms, list_blocks, list_graphs};
use crate::job::Job;
use crate::listing::Listing;
use crate::method::{Equivalence, Method};
use crate::numbers::factorial;
use crate::shape::{Counts, Shape};
use crate::table::FullSpec;

const LISTED_BY_ROWS: &str = "classes of full rectangles, listed a row at a time";
const NOT_RECOMPUTED: &str = "values that would take too long to compute again";

pub(super) fn run(verifier: &Verifier, path: &Path, job: &Job) -> Result<Checks> {
    let stored = Stored::read(path)?;
    let cpu_seconds = if verifier.is_deep { 600.0 } else { 8.0 };
    let mut file = File {
        checks: Checks::default(),
        job,
        cpu_seconds,
        skipped: 0,
    };
    if stored.has(&["m", "count"]) && !stored.has(&["parastrophe"]) {
        file.counts(&stored, verifier.classes)?;
    } else if stored.has(&["r", "s", "m", "k", "coefficient"]) {
        file.board_polynomials(&stored)?;
    } else if stored.has(&["m", "coefficient"]) {
        file.polynomials(&stored)?;
    } else if stored.has(&["v", "coefficient"]) {
        let terms = stored
            .column::<u32>("v")?
            .into_iter()
            .zip(stored.triples::<u32>(["a", "b", "c"])?);
        let depth = terms.map(|(v, powers)| {
            (3 * u64::from(v)).saturating_sub(3 + powers.map(u64::from).iter().sum::<u64>())
        });
        file.listing(&stored, &leading_terms(depth.max().unwrap_or(0), job)?, 0)?;
    } else if stored.has(&["block", "ones"]) {
        file.listing(
            &stored,
            &list_blocks(stored.column("ones")?.into_iter().max().unwrap_or(0), job)?,
            0,
        )?;
    } else if stored.has(&["graph6", "v", "c"]) {
        let ranks = stored
            .column::<u64>("v")?
            .into_iter()
            .zip(stored.column("c")?)
            .map(|(v, c)| v.saturating_sub(c));
        // The first two columns depend on how the vertices are numbered.
        file.listing(&stored, &list_graphs(ranks.max().unwrap_or(0), job)?, 2)?;
    } else {
        return Err(stored.refusal(
            "its columns are not those of counts, classes, polynomials, blocks or graphs",
        ));
    }
    (0..file.skipped).for_each(|_| _ = file.checks.check(NOT_RECOMPUTED));
    Ok(file.checks)
}

struct File<'a> {
    checks: Checks,
    job: &'a Job,
    /// What one computation may take.
    cpu_seconds: f64,
    skipped: usize,
}

/// Classes, or else rectangles.
type Kind = Option<Equivalence>;

/// A weight and its count, as a file gives them.
type Claim = (u64, Integer);

impl File<'_> {
    /// The true counts from weight 0, as far towards `last` as `cpu_seconds` allow.
    fn recount(&self, kind: Kind, shape: Shape, last: u64, cpu_seconds: f64) -> Result<Counts> {
        let resources = self.job.resources()?;
        let last = shape.max_weight().min(last.into()) as u64;
        let rectangles = |last| Counter::new(shape).weights(0..=last);
        let classes = |under, last| ClassCounter::new(shape, under).weights(0..=last);
        let is_quick = |&last: &u64| {
            let seconds = kind.map_or_else(
                || rectangles(last).cpu_seconds(&resources),
                |under| classes(under, last).cpu_seconds(&resources),
            );
            seconds.is_ok_and(|seconds| seconds <= cpu_seconds)
        };
        let last = Some(last)
            .filter(is_quick)
            .or_else(|| (1..last).take_while(is_quick).last())
            .unwrap_or(0);
        kind.map_or_else(
            || rectangles(last).run(self.job),
            |under| classes(under, last).run(self.job),
        )
    }

    /// The true counts of the heaviest of the `claimed` weights, as far down as the time allows,
    /// by the methods that start from the full weight.
    fn recount_top(&self, kind: Kind, shape: Shape, claimed: &[u64]) -> Result<Option<Counts>> {
        let resources = self.job.resources()?;
        let is_quick = |seconds: Result<f64>| seconds.is_ok_and(|time| time <= self.cpu_seconds);
        let Ok(full) = u64::try_from(shape.max_weight()) else {
            return Ok(None);
        };
        if let Some(under) = kind {
            let by_rows = ClassCounter::new(shape, under).method(Method::Constructive);
            let by_rows = by_rows.weights(full..=full);
            let is_wanted = claimed.contains(&full) && is_quick(by_rows.cpu_seconds(&resources));
            return is_wanted.then(|| by_rows.run(self.job)).transpose();
        }
        let near_top = full.saturating_sub(FullSpec::MAX_EMPTY_CELLS.into())..=full;
        let firsts = near_top.filter(|first| claimed.contains(first));
        let mut requests = firsts.map(|first| Counter::new(shape).weights(first..=full));
        let widest = requests.find(|request| is_quick(request.cpu_seconds(&resources)));
        widest.map(|request| request.run(self.job)).transpose()
    }

    fn counts(&mut self, stored: &Stored<'_>, given: Kind) -> Result<()> {
        let weights = stored.column::<u64>("m")?;
        let unbounded = [weights.iter().copied().max().unwrap_or(0).max(1); 3];
        let is_bounded = stored.has(&["r", "s", "n"]);
        let sides = if is_bounded {
            stored.triples(["r", "s", "n"])?
        } else {
            vec![unbounded; weights.len()]
        };
        let name = stored
            .path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        let mut words = name.split(|c: char| !c.is_alphabetic());
        let named = given.or_else(|| words.find_map(|word| word.parse().ok()));
        let kinds: Vec<Kind> = match stored.has(&["kind"]) {
            true => stored.column("kind")?.into_iter().map(Some).collect(),
            false => vec![named; weights.len()],
        };
        let mut columns = BTreeMap::<_, (Kind, Vec<Claim>)>::new();
        for ((kind, sides), claim) in kinds
            .into_iter()
            .zip(sides)
            .zip(weights.into_iter().zip(stored.column("count")?))
        {
            columns
                .entry((kind.map(Equivalence::name), sides))
                .or_insert((kind, Vec::new()))
                .1
                .push(claim);
        }
        for ((_, sides), (kind, claims)) in columns {
            let shape = Shape::from(sides);
            let kind = if kind.is_some() {
                kind
            } else {
                self.likeliest_kind(shape, &claims, is_bounded)?
            };
            self.column(kind, shape, &claims)?;
        }
        Ok(())
    }

    /// The kind that agrees with the most of the claims that are quick to check.
    fn likeliest_kind(&self, shape: Shape, claims: &[Claim], is_bounded: bool) -> Result<Kind> {
        let (mut best, mut most) = (None, None);
        let classes = Equivalence::ALL.iter().filter(|under| {
            under.require_for(shape).is_ok() && (is_bounded || **under != Equivalence::Isomorphism)
        });
        let lightest = claims.iter().map(|claim| claim.0).min().unwrap_or(0);
        for kind in is_bounded
            .then_some(None)
            .into_iter()
            .chain(classes.copied().map(Some))
        {
            let counts = self.recount(kind, shape, lightest.saturating_add(4), 1.0)?;
            let comparable = claims
                .iter()
                .filter_map(|(m, count)| Some(counts.get(*m)? == count));
            let agreements = comparable.clone().filter(|&agrees| agrees).count();
            if Some(agreements) > most {
                (best, most) = (kind, Some(agreements));
            }
            if agreements == comparable.count() {
                break;
            }
        }
        Ok(best)
    }

    fn column(&mut self, kind: Kind, shape: Shape, claims: &[Claim]) -> Result<()> {
        let last = claims.iter().map(|claim| claim.0).max().unwrap_or(0);
        let fresh = self.recount(kind, shape, last, self.cpu_seconds)?;
        let what = kind.map_or("rectangles".to_owned(), |under| {
            format!("{} classes", under.class_name())
        });
        // The full classes are listed even if the lemma has counted them, as a second method.
        let weights = claims.iter().map(|claim| claim.0);
        let unsettled = weights.filter(|&m| kind.is_some() || fresh.get(m).is_none());
        let top = self.recount_top(kind, shape, &unsettled.collect::<Vec<_>>())?;
        let again = format!("{what}, counted again");
        let mut open = Vec::new();
        for claim @ (m, count) in claims {
            let place = format!("weight {m} of {shape}");
            let beyond = (u128::from(*m) > shape.max_weight()).then_some(const { &Integer::ZERO });
            let from_below = fresh.get(*m).or(beyond);
            let from_top = top.as_ref().and_then(|top| top.get(*m));
            if let Some(expected) = from_below {
                self.checks.compare(&again, &place, count, expected);
            }
            if let Some(expected) = from_top {
                let name = if kind.is_some() {
                    LISTED_BY_ROWS
                } else {
                    &again
                };
                self.checks.compare(name, &place, count, expected);
            }
            if from_below.or(from_top).is_none() {
                open.push(claim);
            }
        }
        self.skipped += open.len();
        match kind {
            _ if open.is_empty() => Ok(()),
            None => self.divisibility(shape, &open, last),
            Some(under) => self.orbit_bounds(under, shape, &open, last),
        }
    }

    fn divisibility(&mut self, shape: Shape, claims: &[&Claim], last: u64) -> Result<()> {
        let triples: Integer = shape.sides().map(Integer::from).into_iter().product();
        for (m, count) in claims {
            let holds = *count > 0 && Integer::from(count * m).is_divisible(&triples);
            self.checks
                .require("each triple is an entry equally often", holds, || {
                    format!("weight {m} of {shape} has {count}")
                });
        }
        for (axis, k) in
            (0..3).flat_map(|axis| (0..shape.sides()[axis].min(5)).map(move |k| (axis, k)))
        {
            let mut sides = shape.sides();
            let by = std::mem::replace(&mut sides[axis], k) - k;
            let shorter = self.recount(None, sides.into(), last, self.cpu_seconds / 8.0)?;
            for (m, count) in claims {
                let beyond = (u128::from(*m) > shorter.shape().max_weight())
                    .then_some(const { &Integer::ZERO });
                if let Some(shortened) = shorter.get(*m).or(beyond) {
                    self.checks.congruent(
                        format_args!("weight {m} of {shape}"),
                        count,
                        shortened,
                        by,
                    );
                }
            }
        }
        Ok(())
    }

    /// A class holds at least one rectangle, and at most as many as the group has elements.
    fn orbit_bounds(
        &mut self,
        under: Equivalence,
        shape: Shape,
        claims: &[&Claim],
        last: u64,
    ) -> Result<()> {
        if shape.sorted()[2] > 64 {
            return Ok(());
        }
        let (rectangles, order) = (
            self.recount(None, shape, last, self.cpu_seconds)?,
            crate::classes::group_order(under, shape),
        );
        for ((m, count), all) in claims
            .iter()
            .filter_map(|claim| Some((claim, rectangles.get(claim.0)?)))
        {
            let holds = count <= all && *all <= Integer::from(count * &order);
            self.checks
                .require("classes against the bounds from #PLR", holds, || {
                    format!("weight {m} of {shape} has {count} classes of {all} rectangles")
                });
        }
        Ok(())
    }

    fn polynomials(&mut self, stored: &Stored<'_>) -> Result<()> {
        let mut by_weight = BTreeMap::<u8, Vec<_>>::new();
        let terms = stored
            .triples::<u32>(["a", "b", "c"])?
            .into_iter()
            .zip(stored.column::<Integer>("coefficient")?);
        for (m, term @ ([a, b, c], _)) in stored.column::<u8>("m")?.into_iter().zip(terms) {
            if usize::from(m) > 2 * formula::MAX_WEIGHT || !(u32::from(m) >= a && a >= b && b >= c)
            {
                return Err(stored.refusal(&format!("f_{m} can have no term m[{a},{b},{c}]")));
            }
            by_weight.entry(m).or_default().push(term);
        }
        let counts: Vec<_> = shapes_up_to(6)
            .map(|shape| Counter::new(shape).run(self.job))
            .collect::<Result<_>>()?;
        for (m, terms) in by_weight {
            let f = Polynomial::collect(terms).of_weight(m.into());
            for counts in &counts {
                let expected = factorial(m.into()) * counts.get(m.into()).unwrap_or(&Integer::ZERO);
                let value = f.evaluate(&counts.shape().sides().map(Integer::from))?;
                self.checks.compare(
                    "f_m against the counts",
                    format_args!("f_{m} at {}", counts.shape()),
                    &value,
                    &expected,
                );
            }
            formula_congruences(&mut self.checks, &f);
            match formula::cost(Method::Rook, m.into(), 1) {
                Ok((seconds, _)) if seconds <= self.cpu_seconds => {
                    let same = Formula::new(m.into()).run(self.job)? == f;
                    self.checks
                        .require("f_m, computed again", same, || format!("f_{m} differs"));
                }
                Err(error) if error.kind() != ErrorKind::Limit => return Err(error),
                _ => self.skipped += f.terms().len(),
            }
        }
        Ok(())
    }

    /// The file must hold one board, and each weight between its least and its greatest.
    fn board_polynomials(&mut self, stored: &Stored<'_>) -> Result<()> {
        let places = stored.triples::<u64>(["r", "s", "m"])?;
        let weights = places.iter().map(|&[_, _, m]| m);
        let (Some(&[rows, columns, _]), Some(first), Some(last)) =
            (places.first(), weights.clone().min(), weights.max())
        else {
            return Err(stored.refusal("it has no rows"));
        };
        let fresh = BoardFormula::new(rows, columns).weights(first..=last);
        self.listing(stored, &fresh.run(self.job)?.listing(), 0)
    }

    /// Compares the rows, in any order and without their first `ignored` columns.
    fn listing(&mut self, stored: &Stored<'_>, fresh: &Listing, ignored: usize) -> Result<()> {
        let columns = fresh
            .columns()
            .skip(ignored)
            .map(|name| stored.column::<String>(&name.to_lowercase()));
        let columns: Vec<_> = columns.collect::<Result<_>>()?;
        let found: Vec<_> = (0..stored.rows.len())
            .map(|row| {
                columns
                    .iter()
                    .map(|column| &column[row][..])
                    .collect::<Vec<_>>()
                    .join(" ")
            })
            .collect();
        let expected: Vec<_> = fresh.rows().map(|row| row[ignored..].join(" ")).collect();
        let tally = |rows: &[String]| {
            rows.iter()
                .fold(BTreeMap::<_, usize>::new(), |mut all, row| {
                    *all.entry(row.clone()).or_default() += 1;
                    all
                })
        };
        let (found, expected) = (tally(&found), tally(&expected));
        for row in found.keys().chain(expected.keys()).collect::<BTreeSet<_>>() {
            let [found, expected] =
                [&found, &expected].map(|rows| rows.get(row).copied().unwrap_or(0));
            self.checks
                .require("rows, computed again", found == expected, || {
                    format!("`{row}` occurs {found} times, against {expected}")
                });
        }
        Ok(())
    }
}
