//! The rows z that can end the matrices Y of one kind, as a walk.

use std::ops::Range;

use crate::count::signed::lanes::{Stretch, Walk};
use crate::sorting;

/// A row, which has its entries −1 first in each group of equal columns.
#[derive(Clone, Copy)]
struct Row {
    negatives: u16,
    /// The rows that it stands for, times the product of its entries.
    weight: i32,
}

/// Rows that follow each other in a walk, and have one weight.
struct Section {
    steps: Range<usize>,
    rows: usize,
    weight: i32,
    /// Whether they have the most entries −1 that are allowed, and so tie with some rows of Y.
    is_tied: bool,
}

pub(super) struct LastRows {
    walk: Walk,
    sections: Vec<Section>,
}

impl LastRows {
    /// The rows with at most `degree` entries −1, for groups of these sizes.
    pub(super) fn new(groups: &[u32], degree: u32) -> Self {
        let mut rows = vec![Row {
            negatives: 0,
            weight: 1,
        }];
        let mut columns = 0;
        for &count in groups {
            let mut fewer = std::mem::take(&mut rows);
            let mut ways = 1;
            for chosen in 0..=count {
                let allowed =
                    (fewer.iter()).filter(|row| row.negatives.count_ones() + chosen <= degree);
                rows.extend(allowed.map(|row| Row {
                    negatives: row.negatives | (((1u32 << chosen) - 1) << columns) as u16,
                    weight: row.weight * ways,
                }));
                ways = -ways * (count - chosen) as i32 / (chosen + 1) as i32;
                // Turning round, as in Gray's code, keeps neighbours close.
                fewer.reverse();
            }
            columns += count;
        }

        let kind = |row: &Row| {
            let own_degree = row.negatives.count_ones();
            // The negative of a balanced row is listed too. Any other row stands for its own.
            let signs = if 2 * own_degree == columns { 1 } else { 2 };
            (signs * row.weight, own_degree == degree)
        };
        sorting::by_key(&mut rows, kind);
        let mut walk = Walk::default();
        let mut sections = Vec::new();
        for alike in rows.chunk_by(|a, b| kind(a) == kind(b)) {
            let start = walk.steps().len();
            alike.iter().for_each(|row| walk.go_to(row.negatives));
            let (weight, is_tied) = kind(&alike[0]);
            sections.push(Section {
                steps: start..walk.steps().len(),
                rows: alike.len(),
                weight,
                is_tied,
            });
        }
        Self { walk, sections }
    }

    /// The walk, with the weight of each row that does not tie times `untied`. Also the sum of the
    /// magnitudes of the weights of all its rows, which is at most 2¹⁶ times `untied`.
    pub(super) fn stretches(&self, untied: i32) -> (Vec<Stretch<'_>>, i64) {
        let mut stretches = Vec::with_capacity(self.sections.len());
        let mut rows = 0;
        for section in &self.sections {
            let steps = &self.walk.steps()[section.steps.clone()];
            let weight = section.weight * if section.is_tied { 1 } else { untied };
            rows += i64::from(weight.abs()) * section.rows as i64;
            stretches.push(Stretch { steps, weight });
        }
        (stretches, rows)
    }
}
