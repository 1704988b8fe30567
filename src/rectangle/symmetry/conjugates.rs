//! The choice among the conjugates of a rectangle, and the autoparatopisms that it brings to light.

use std::cmp::Ordering;

use super::Labeller;
use crate::error::Result;
use crate::kernel::search::orbit_of;
use crate::rectangle::WideMap;
use crate::rectangle::label::Labelled;
use crate::rectangle::paratopism::{WIDE_LINES, permuted};

impl Labeller<'_> {
    /// The cells of the image of the rectangle, row by row.
    pub(super) fn image_cells(&self, map: &WideMap) -> Vec<u8> {
        let columns = usize::from(self.rectangle.sides[1]);
        let mut cells = vec![0; self.rectangle.cells().len()];
        for &entry in &self.entries {
            let [row, column, symbol] = map.apply(entry);
            cells[usize::from(row) * columns + usize::from(column)] = symbol + 1;
        }
        cells
    }

    /// The first of the `rivals` whose form is greatest, where `label` gives the map to the form of
    /// each under isotopism. The generators are one for each new parastrophe, and no isotopisms.
    pub(super) fn best_conjugate(
        &self,
        mut rivals: impl Iterator<Item = [u8; 3]>,
        mut label: impl FnMut([u8; 3]) -> Result<WideMap>,
    ) -> Result<Labelled<WIDE_LINES>> {
        let mut best = label(rivals.next().unwrap_or([0, 1, 2]))?;
        let mut best_cells = None;
        let mut labelled = vec![best.parastrophe];
        let mut generators: Vec<WideMap> = Vec::new();
        // The parastrophes of the autoparatopisms that are known.
        let mut symmetries = vec![[0, 1, 2]];
        for rival in rivals {
            let repeats = |&earlier: &[u8; 3]| {
                let mut equivalents = symmetries.iter().map(|&first| permuted(first, earlier));
                equivalents.any(|parastrophe| parastrophe == rival)
            };
            if labelled.iter().any(repeats) {
                continue;
            }
            labelled.push(rival);
            let map = label(rival)?;
            let cells = self.image_cells(&map);
            match cells.cmp(best_cells.get_or_insert_with(|| self.image_cells(&best))) {
                Ordering::Less => {}
                Ordering::Greater => {
                    best = map;
                    best_cells = Some(cells);
                }
                Ordering::Equal => {
                    generators.push(map.then(&best.inverse()));
                    symmetries = orbit_of([0, 1, 2], &generators, |generator, parastrophe| {
                        permuted(parastrophe, generator.parastrophe)
                    });
                }
            }
        }
        Ok(Labelled {
            map: best,
            generators,
            orbit_sizes: Vec::new(),
            conjugates: symmetries.len() as u8,
        })
    }
}
