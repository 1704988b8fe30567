//! The groups and the canonical forms of rectangles with a side above 8.
//!
//! Nearly regular squares have wide trees, and only their whole group prunes those enough. So the
//! group comes first, in `automorphisms`, and the canonical leaf is then found a level at a time.
//!
//! There are two trees. That of version 2 is here, in `partition`. It starts from the `cycles` of the
//! rectangle and ends in linear algebra on `pairs` of lines, and it gives every group. That of
//! version 1 is in `kernel::search` and `label`, and is searched only for its own form.

mod automorphisms;
mod conjugates;
mod cycles;
mod first_version;
mod incidence;
mod pairs;
mod partition;
mod second_version;

use std::cell::OnceCell;

pub(super) use cycles::AxisCycles;
use cycles::Cycles;
use incidence::Points;

use super::label::Labelled;
use super::paratopism::WIDE_LINES;
use super::{Entry, Rectangle, WideMap};
use crate::error::Result;
use crate::kernel::search::{Chain, Poll};

/// The hash of version 2: the two halves of a long product, folded. It is frozen.
#[inline(always)]
fn scramble(value: u64) -> u64 {
    let product = u128::from(value ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    (product >> u64::BITS) as u64 ^ product as u64
}

/// What the searches of one rectangle share.
pub(super) struct Labeller<'a> {
    rectangle: &'a Rectangle,
    entries: Vec<Entry>,
    /// Most partial rectangles never need them.
    cycles: OnceCell<Cycles>,
    poll: Poll<'a>,
}

impl<'a> Labeller<'a> {
    pub(super) fn new(rectangle: &'a Rectangle, poll: Poll<'a>) -> Self {
        Self {
            rectangle,
            entries: rectangle.entry_list(),
            cycles: OnceCell::new(),
            poll,
        }
    }

    /// The image of the rectangle under a map that keeps its shape.
    pub(super) fn image(&self, map: &WideMap) -> Rectangle {
        let images = self.entries.iter().map(|&entry| map.apply(entry));
        Rectangle::from_valid(self.rectangle.sides, images)
    }

    fn cycles(&self) -> Result<&Cycles> {
        if let Some(cycles) = self.cycles.get() {
            return Ok(cycles);
        }
        let cycles = Cycles::new(self.rectangle.sides, &self.entries, self.poll)?;
        Ok(self.cycles.get_or_init(|| cycles))
    }
}

/// The autotopisms or the automorphisms of a rectangle that fix its empty lines.
struct PointGroup {
    points: Points,
    chain: Chain,
}

impl PointGroup {
    /// Adds this group to what the comparison of the conjugates found.
    fn add_to(&self, labelled: &mut Labelled<WIDE_LINES>) {
        let generators = self.chain.generators().iter();
        let maps = generators.filter_map(|images| self.points.isotopism(images));
        labelled
            .generators
            .splice(..0, maps.collect::<Vec<WideMap>>());
        labelled.orbit_sizes = self.chain.orbit_sizes().map(|size| size as u8).collect();
    }
}
