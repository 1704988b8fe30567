//! The properties that one pass over the entries gives: weights of lines, components and parity.

use super::{PropertyValue, Query};
use crate::error::Result;
use crate::kernel::search::Orbits;
use crate::rectangle::{Entry, Rectangle};
use crate::sorting;

/// Room for the lines of any axis, so that a byte indexes it without a check.
pub(super) const LINES: usize = 256;

/// The number of entries on each line. No line has more than 255.
pub(super) struct LineWeights {
    pub(super) by_axis: [[u8; LINES]; 3],
    sides: [u8; 3],
}

impl LineWeights {
    pub(super) fn of(rectangle: &Rectangle) -> Self {
        Self::of_entries(rectangle.sides(), &rectangle.entry_list())
    }

    #[inline]
    pub(super) fn of_entries(sides: [u8; 3], entries: &[Entry]) -> Self {
        let mut by_axis = [[0; LINES]; 3];
        for entry in entries {
            for axis in 0..3 {
                by_axis[axis][usize::from(entry[axis])] += 1;
            }
        }
        Self { by_axis, sides }
    }

    /// The weights of all the lines of one axis.
    pub(super) fn on(&self, axis: usize) -> &[u8] {
        &self.by_axis[axis][..self.sides[axis].into()]
    }

    pub(super) fn in_use_on(&self, axis: usize) -> impl Iterator<Item = u8> {
        self.on(axis).iter().copied().filter(|&weight| weight > 0)
    }

    pub(super) fn in_use(&self) -> impl Iterator<Item = u8> {
        (0..3).flat_map(|axis| self.in_use_on(axis))
    }
}

pub(super) fn weight(query: Query<'_>) -> Result<PropertyValue> {
    Ok(query.rectangle.weight().into())
}

pub(super) fn least_line(query: Query<'_>) -> Result<PropertyValue> {
    let least = LineWeights::of(query.rectangle).in_use().min();
    Ok(least.map_or(0, u64::from).into())
}

pub(super) fn greatest_line(query: Query<'_>) -> Result<PropertyValue> {
    let greatest = LineWeights::of(query.rectangle).in_use().max();
    Ok(greatest.map_or(0, u64::from).into())
}

pub(super) fn weights(query: Query<'_>, axis: usize) -> Result<PropertyValue> {
    let mut weights: Vec<_> = LineWeights::of(query.rectangle).in_use_on(axis).collect();
    sorting::descending(&mut weights);
    Ok(PropertyValue::Weights(weights))
}

/// The entries of a rectangle, joined where they share a line.
pub(super) struct Components {
    entries: Vec<Entry>,
    /// Sets of rows, since the entries of a row are all in one component.
    rows: Orbits,
    count: usize,
}

impl Components {
    pub(super) fn of(rectangle: &Rectangle) -> Self {
        let entries = rectangle.entry_list();
        let mut rows = Orbits::new(rectangle.sides()[0].into());
        let mut count = entries.chunk_by(|a, b| a[0] == b[0]).count();
        // The first row to meet each column, and each symbol.
        let mut first_rows = [[None; LINES]; 2];
        for &[row, column, symbol] in &entries {
            for (first_rows, line) in first_rows.iter_mut().zip([column, symbol]) {
                let first_row = *first_rows[usize::from(line)].get_or_insert(row);
                count -= usize::from(rows.join_pair(row.into(), first_row.into()));
            }
        }
        Self {
            entries,
            rows,
            count,
        }
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// The entries of each component, lightest first.
    pub(super) fn into_lists(mut self) -> Vec<Vec<Entry>> {
        let rows = self.entries.last().map_or(0, |last| last[0] + 1);
        let mut lists = vec![Vec::new(); rows.into()];
        for entry in self.entries {
            lists[usize::from(self.rows.least(entry[0].into()))].push(entry);
        }
        lists.retain(|list| !list.is_empty());
        sorting::by_key(&mut lists, Vec::len);
        lists
    }
}

pub(super) fn count_components(query: Query<'_>) -> Result<PropertyValue> {
    Ok((Components::of(query.rectangle).count() as u64).into())
}

/// The parity of the number of transpositions that sort every row and every column of a full square.
pub(super) fn parity(query: Query<'_>) -> Result<PropertyValue> {
    let order = usize::from(query.rectangle.sides()[0]);
    let cells = query.rectangle.cells();
    let mut transpositions = 0;
    let mut images = [0; LINES];
    for line in 0..order {
        for (first, step) in [(line * order, 1), (line, order)] {
            for (place, image) in images[..order].iter_mut().enumerate() {
                *image = cells[first + place * step] - 1;
            }
            for place in 0..order {
                while usize::from(images[place]) != place {
                    let home = usize::from(images[place]);
                    images.swap(place, home);
                    transpositions += 1;
                }
            }
        }
    }
    Ok((transpositions % 2).into())
}
