//! The chromatic method, section 3 of the paper.
//!
//! ```text
//! #PLR(r,s,n;m) = Σ_M Π(M; n)
//! ```
//!
//! M runs over the r×s boards of m cells, and Π is the chromatic polynomial of the graph that joins
//! cells on a line. It multiplies over blocks. Time is one such polynomial for each block.

use std::ops::RangeInclusive;

use rayon::prelude::*;
use rug::Integer;
use rustc_hash::FxHashMap;

use super::Polynomial;
use super::assembly::{BlockSizes, Cube, interpolate, plane};
use super::blocks::{Block, Units};
use super::polynomial::{monomial, signed_sum};
use crate::error::{Error, Result};
use crate::job::{Job, Run, Tally};
use crate::kernel::graph::{Graph, members};
use crate::listing::{Field, Listing};
use crate::numbers::{binomial, factorial, falling_factorials, zeros};

pub(crate) const MAX_WEIGHT: usize = 18;

/// A listing is held in memory, and this one has over a quarter of a million rows.
const MAX_LISTED: u64 = 15;

/// A chromatic polynomial in the basis of falling factorials: term k counts the partitions of the
/// vertices into k independent sets. Each is at most a Bell number, which is below 2^40.
pub(crate) type Partitions = [u64; MAX_WEIGHT + 1];

/// Those of the subgraph on `vertices`.
pub(crate) fn partitions(graph: &Graph, vertices: u32) -> Partitions {
    let around = |vertex: usize| graph.neighbours[vertex] & vertices;
    let mut branch = None;
    for vertex in members(vertices) {
        let near = around(vertex);
        let strangers = |other: usize| near & !graph.neighbours[other] & !(1 << other);
        let degree = near.count_ones() as usize;
        let Some(a) = members(near).find(|&other| strangers(other) != 0) else {
            // Its neighbours are in distinct sets, and it joins another set or starts one.
            let rest = partitions(graph, vertices & !(1 << vertex));
            return std::array::from_fn(|k| match k.checked_sub(1) {
                Some(fewer) => k.saturating_sub(degree) as u64 * rest[k] + rest[fewer],
                None => 0,
            });
        };
        let candidate = (degree, a, strangers(a).trailing_zeros() as usize);
        branch = Some(branch.map_or(candidate, |best| candidate.min(best)));
    }
    let Some((_, a, b)) = branch else {
        return std::array::from_fn(|k| u64::from(k == 0));
    };
    // The two are in different sets, or in the same one.
    let (mut joined, mut merged) = (*graph, *graph);
    joined.join(a, b);
    members(around(b)).for_each(|other| merged.join(a, other));
    let (apart, together) = (
        partitions(&joined, vertices),
        partitions(&merged, vertices & !(1 << b)),
    );
    std::array::from_fn(|k| apart[k] + together[k])
}

fn block_partitions(block: &Block) -> Partitions {
    let graph = block.rook_graph();
    partitions(&graph, graph.vertices())
}

pub(super) fn polynomials(run: &Run, weights: RangeInclusive<usize>) -> Result<Vec<Polynomial>> {
    let top = *weights.end();
    let (sizes, units, side) = (BlockSizes::new(top), Units::new(top), top + 1);
    let tally = Tally {
        task: format!("blocks-chromatic-m{top}"),
        stage: "blocks",
        units: units.count(),
        sums: sizes.0.len() * side,
    };
    let sums = tally.run(run, |unit| {
        // Under 2^24 blocks add less than 2^40 each.
        let mut by_class_size = FxHashMap::<_, Partitions>::default();
        units.visit(run, unit, |block| {
            let sums = by_class_size
                .entry((sizes.position(block), block.label.automorphisms))
                .or_default();
            sums.iter_mut()
                .zip(block_partitions(block))
                .for_each(|(sum, more)| *sum += more);
            Ok(())
        })?;
        let mut terms = Vec::new();
        for ((size, automorphisms), sums) in by_class_size {
            let matrices = sizes.matrices(size, automorphisms)?;
            terms.extend(
                (size * side..).zip(sums[..side].iter().map(|&sum| matrices.clone() * sum)),
            );
        }
        Ok(terms)
    })?;
    interpolate(run, weights.clone(), |n| {
        let falling: Vec<_> = (0..side).map(|k| binomial(n, k) * factorial(k)).collect();
        let colourings = sums
            .chunks(side)
            .map(|sums| sums.iter().zip(&falling).map(|(a, b)| a * b).sum());
        let blocks = sizes.0.iter().copied().zip(colourings);
        let boards = Cube::of_boards(top, blocks, |_| {}).with_empty_lines();
        weights
            .clone()
            .map(|m| plane(m, |r, s| boards[[m, r, s]].clone()))
            .collect()
    })
}

/// The blocks with at most `max_ones` ones and no more rows than columns, in the columns
/// `block rows cols ones aut chromatic_polynomial coefficients_ascending`.
///
/// ```
/// let blocks = plr::list_blocks(3, &plr::Job::new())?;
/// assert_eq!(blocks.rows().last().unwrap()[..6], ["11/10", "2", "2", "3", "1", "n*(n-1)^2"]);
/// # Ok::<(), plr::Error>(())
/// ```
///
/// # Errors
/// If `max_ones` is above 15 or the list does not fit in the memory budget, or the job is cancelled.
pub fn list_blocks(max_ones: u64, job: &Job) -> Result<Listing> {
    if max_ones > MAX_LISTED {
        return Err(Error::limit(format!(
            "blocks are listed up to {MAX_LISTED} ones, not {max_ones}: ask for fewer"
        )));
    }
    let resources = job.resources()?;
    resources.require_memory(10.0 * 3.2f64.powi(max_ones as i32), "the list of blocks")?;
    let (units, falling) = (
        Units::new(max_ones as usize),
        falling_factorials(MAX_WEIGHT),
    );
    let mut rows = job.run(resources, |run| {
        let stage = run.stage("blocks".to_owned(), units.count());
        let rows_of = |unit| {
            let mut rows = Vec::new();
            units.visit(run, unit, |block| {
                rows.extend(describe(block, &falling));
                Ok(())
            })?;
            stage.advance(1).map(|()| rows)
        };
        let parts: Result<Vec<_>> = (0..units.count()).into_par_iter().map(rows_of).collect();
        Ok(parts?.into_iter().flatten().collect::<Vec<_>>())
    })?;
    rows.sort_unstable_by(|(size, row), (other_size, other)| {
        size.cmp(other_size).then(other.cmp(row))
    });
    let mut listing = Listing::new(&[
        ("block", Field::Text),
        ("rows", Field::Index),
        ("cols", Field::Index),
        ("ones", Field::Index),
        ("aut", Field::Integer),
        ("chromatic_polynomial", Field::Formula),
        ("coefficients_ascending", Field::Text),
    ]);
    listing.rows.extend(rows.into_iter().map(|(_, row)| row));
    Ok(listing)
}

/// The rows for a block and, if that is another square one, its transpose, with keys to sort by.
fn describe(block: &Block, falling: &[Vec<Integer>]) -> Vec<([usize; 2], Vec<String>)> {
    let ([short, long], [rows, columns]) = (block.sides(), block.size());
    let mut coefficients = zeros(block.cells + 1);
    for (count, falling) in block_partitions(block).into_iter().zip(falling) {
        coefficients
            .iter_mut()
            .zip(falling)
            .for_each(|(sum, term)| *sum += term * count);
    }
    let symmetric = block.equals_its_transpose();
    let row = |[row_lines, column_lines]: [u32; 2]| {
        let lines: Vec<_> = members(row_lines)
            .map(|row| block.graph.neighbours[row])
            .collect();
        let ascending: Vec<_> = coefficients.iter().map(Integer::to_string).collect();
        let fields = vec![
            greatest_matrix(&lines, &[column_lines]),
            rows.to_string(),
            columns.to_string(),
            block.cells.to_string(),
            (block.label.automorphisms >> u32::from(symmetric)).to_string(),
            factored(coefficients.clone()),
            ascending.join(","),
        ];
        ([block.cells, rows], fields)
    };
    let ways = if rows == columns && !symmetric { 2 } else { 1 };
    [[short, long], [long, short]]
        .into_iter()
        .take(ways)
        .map(row)
        .collect()
}

/// The greatest text for these rows, when columns may move within each of their `groups`.
fn greatest_matrix(rows: &[u32], groups: &[u32]) -> String {
    let split = |row: u32| {
        groups
            .iter()
            .flat_map(move |group| [("1", group & row), ("0", group & !row)])
    };
    let text = |row| {
        split(row)
            .map(|(digit, part)| digit.repeat(part.count_ones() as usize))
            .collect::<String>()
    };
    let first = rows.iter().map(|&row| text(row)).max().unwrap_or_default();
    let starts =
        (0..rows.len()).filter(|&i| text(rows[i]) == first && !rows[..i].contains(&rows[i]));
    let rest = starts.map(|i| {
        let groups: Vec<_> = split(rows[i])
            .map(|(_, part)| part)
            .filter(|&part| part != 0)
            .collect();
        greatest_matrix(&[&rows[..i], &rows[i + 1..]].concat(), &groups)
    });
    match rest.max().filter(|rest| !rest.is_empty()) {
        Some(rest) => format!("{first}/{rest}"),
        None => first,
    }
}

/// A polynomial in n with its linear factors taken out, such as `n*(n-1)*(n^2-3*n+3)`.
fn factored(mut coefficients: Vec<Integer>) -> String {
    let mut factors = Vec::new();
    for root in [0].into_iter().chain((1..coefficients.len()).rev()) {
        let mut multiplicity = 0;
        loop {
            let mut quotient = coefficients.clone();
            for k in (1..quotient.len()).rev() {
                let carry = quotient[k].clone() * root;
                quotient[k - 1] += carry;
            }
            if quotient.remove(0) != 0 {
                break;
            }
            (coefficients, multiplicity) = (quotient, multiplicity + 1);
        }
        let base = if root == 0 {
            "n".to_owned()
        } else {
            format!("(n-{root})")
        };
        match multiplicity {
            0 => {}
            1 => factors.push(base),
            _ => factors.push(format!("{base}^{multiplicity}")),
        }
    }
    if coefficients.len() > 1 {
        let terms = coefficients.iter().enumerate().rev();
        factors.push(format!(
            "({})",
            signed_sum(terms.map(|(k, c)| (c, monomial([('n', k as u32)]))))
        ));
    }
    factors.join("*")
}
