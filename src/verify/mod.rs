//! Cross-checks between methods, as in section 8 of the paper. Every value is computed afresh.

mod file;
mod live;
mod stored;

use std::fmt::Display;
use std::path::Path;

use rug::Integer;

use crate::error::Result;
use crate::job::Job;
use crate::listing::{Field, Listing};
use crate::method::Equivalence;
use crate::shape::Counts;

/// A request for cross-checks.
///
/// ```
/// # let directory = tempfile::tempdir().unwrap();
/// # let path = directory.path().join("counts.tsv");
/// std::fs::write(&path, "r\ts\tn\tm\tcount\n3\t3\t3\t9\t13\n").unwrap();
/// let checks = plr::Verifier::new().run_on_file(&path, &plr::Job::new())?;
/// assert!(!checks.passed());
/// # Ok::<(), plr::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Verifier {
    is_deep: bool,
    classes: Option<Equivalence>,
}

impl Verifier {
    /// Asks for the checks that take seconds.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks for those that take minutes too.
    pub fn deep(mut self, is_deep: bool) -> Self {
        self.is_deep = is_deep;
        self
    }

    /// Says that a file counts these classes. By default its `kind` column, its name or its lightest
    /// weights show what it counts.
    pub fn classes(mut self, under: Equivalence) -> Self {
        self.classes = Some(under);
        self
    }

    /// Checks method against method, counts against f_m, Burnside's lemma against constructive
    /// enumeration, the congruences, symmetry in the sides, and each back end of this CPU.
    ///
    /// # Errors
    /// If a computation fails. A mismatch is no error: see [`Checks::passed`].
    pub fn run(&self, job: &Job) -> Result<Checks> {
        live::run(self.is_deep, &job.settled())
    }

    /// Applies the checks that fit to a TSV or CSV file that `plr` wrote. The last check counts the
    /// values that it could not compute again in the time.
    ///
    /// # Errors
    /// If the file cannot be read or is not such a file, or a computation fails.
    pub fn run_on_file(&self, path: impl AsRef<Path>, job: &Job) -> Result<Checks> {
        file::run(self, path.as_ref(), &job.settled())
    }
}

/// What was compared, and what differed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Checks {
    checks: Vec<Check>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Check {
    name: String,
    values: u64,
    /// `None` for values that were not compared.
    mismatches: Option<Vec<String>>,
}

impl Checks {
    /// Whether nothing differed.
    pub fn passed(&self) -> bool {
        self.mismatches().next().is_none()
    }

    /// A sentence for each value that differed.
    pub fn mismatches(&self) -> impl Iterator<Item = &str> {
        self.checks
            .iter()
            .flat_map(|check| check.mismatches.iter().flatten())
            .map(String::as_str)
    }

    /// The checks, in the columns `result values check`. A result is `ok`, `FAILED` or `skipped`.
    pub fn listing(&self) -> Listing {
        let mut listing = Listing::new(&[
            ("result", Field::Text),
            ("values", Field::Index),
            ("check", Field::Text),
        ]);
        for Check {
            name,
            values,
            mismatches,
        } in &self.checks
        {
            let result = mismatches.as_ref().map_or("skipped", |found| {
                if found.is_empty() { "ok" } else { "FAILED" }
            });
            listing.push(&[&result, values, name]);
        }
        listing
    }

    fn check(&mut self, name: &str) -> &mut Check {
        let known = self.checks.iter().position(|check| check.name == name);
        let position = known.unwrap_or(self.checks.len());
        self.checks.extend(known.is_none().then(|| Check {
            name: name.to_owned(),
            values: 0,
            mismatches: None,
        }));
        self.checks[position].values += 1;
        &mut self.checks[position]
    }

    /// Adds a value to the check called `name`. `fault` says what is wrong unless it `holds`.
    fn require(&mut self, name: &str, holds: bool, fault: impl FnOnce() -> String) {
        let mismatches = self.check(name).mismatches.get_or_insert_default();
        mismatches.extend((!holds).then(|| format!("{name}: {}", fault())));
    }

    fn compare<T: PartialEq + Display>(
        &mut self,
        name: &str,
        place: impl Display,
        found: &T,
        expected: &T,
    ) {
        self.require(name, found == expected, || {
            format!("{place} has {found}, against {expected}")
        });
    }

    fn compare_counts(&mut self, name: &str, found: &Counts, expected: &Counts) {
        for (m, count) in found.iter() {
            let place = format_args!("weight {m} of {}", found.shape());
            self.compare(
                name,
                place,
                count,
                expected.get(m).unwrap_or(&Integer::ZERO),
            );
        }
    }

    /// The paper's last theorem: shortening a side by d keeps the count modulo d.
    fn congruent(&mut self, place: impl Display, count: &Integer, shortened: &Integer, by: u64) {
        let holds = count.is_congruent(shortened, &by.into());
        self.require("the congruences", holds, || {
            format!("{place} has {count}, which is not {shortened} modulo {by}")
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shape::Shape;

    #[test]
    fn a_planted_count_fails_its_check_alone() {
        let counts = |last: u32| Counts::new(Shape::square(1), 0, vec![1.into(), last.into()]);
        let mut checks = Checks::default();
        checks.compare_counts("sound", &counts(1), &counts(1));
        assert!(checks.passed());
        checks.compare_counts("planted", &counts(2), &counts(1));
        assert!(
            checks
                .mismatches()
                .eq(["planted: weight 1 of 1.1.1 has 2, against 1"])
        );
        assert!(
            checks
                .listing()
                .rows()
                .eq([["ok", "2", "sound"], ["FAILED", "2", "planted"]])
        );
    }
}
