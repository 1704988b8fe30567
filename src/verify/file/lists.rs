//! Files whose rows must be exactly those of a list.

use std::collections::BTreeMap;

use super::Audit;
use super::stored::Stored;
use crate::error::Result;
use crate::formula::{list_blocks, list_graphs};
use crate::listing::Listing;
use crate::verify::checks::{Checks, Scrutiny};

/// The columns `graph6` and `edges` depend on how the vertices are numbered.
const LABELLED_COLUMNS: usize = 2;

pub(super) fn check_blocks(audit: &mut Audit<'_>, stored: &Stored<'_>) -> Result<()> {
    let most_ones = stored.column("ones")?.into_iter().fold(0, u64::max);
    let blocks = list_blocks(most_ones, audit.means.job)?;
    compare_listing(audit, "blocks by their only method", stored, &blocks, 0)
}

pub(super) fn check_graphs(audit: &mut Audit<'_>, stored: &Stored<'_>) -> Result<()> {
    let vertices = stored.column::<u64>("v")?;
    let components = stored.column::<u64>("c")?;
    let ranks = vertices
        .into_iter()
        .zip(components)
        .map(|(v, c)| v.saturating_sub(c));
    let graphs = list_graphs(ranks.fold(0, u64::max), audit.means.job)?;
    let name = "graphs by their only method, without their edges";
    compare_listing(audit, name, stored, &graphs, LABELLED_COLUMNS)
}

/// Compares the rows without their first `ignored` columns.
fn compare_listing(
    audit: &mut Audit<'_>,
    name: &str,
    stored: &Stored<'_>,
    listing: &Listing,
    ignored: usize,
) -> Result<()> {
    let mut found = vec![Vec::new(); stored.rows.len()];
    for column in listing.columns().skip(ignored) {
        let fields = stored.column::<String>(&column.to_lowercase())?;
        for (row, field) in found.iter_mut().zip(fields) {
            row.push(field);
        }
    }
    let found = found.iter().map(|row| row.join(" "));
    let expected = listing.rows().map(|row| row[ignored..].join(" "));
    compare_rows(&mut audit.checks, name, found, expected);
    audit.tally.add(Scrutiny::DefaultMethod, stored.rows.len());
    Ok(())
}

/// Requires the same rows, in any order. A row that is missing or repeated is a mismatch.
pub(super) fn compare_rows(
    checks: &mut Checks,
    name: &str,
    found: impl IntoIterator<Item = String>,
    expected: impl IntoIterator<Item = String>,
) {
    let mut occurrences = BTreeMap::<String, (usize, usize)>::new();
    for row in found {
        occurrences.entry(row).or_default().0 += 1;
    }
    for row in expected {
        occurrences.entry(row).or_default().1 += 1;
    }
    for (row, (found, expected)) in occurrences {
        checks.require(name, found == expected, || {
            format!("`{row}` occurs {found} times, against {expected}")
        });
    }
}
