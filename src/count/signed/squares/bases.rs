//! The multisets of even lines up to symmetry, each with the number of lists that it stands for.
//!
//! As in [`matrices`](crate::count::signed::matrices), a child is kept if its new line is greatest under
//! an invariant, and its share is divided by the number of lines that tie. So a class that is met twice
//! only shares out its weight.

use std::convert::Infallible;

use super::lines::{Layout, Line, MAX_LINES};
use super::ranks::ties_of_last_line;
use super::symmetry::{Symmetry, for_each_orbit, generators};
use crate::error::{Poll, Result};

/// Shares are this many times too large, which makes them whole: it is the product of the least common
/// multiples of the possible numbers of ties, for up to nine lines. A share is then below 2¹⁰⁹, since a
/// class has at most 9! · 12! · 2¹¹ lists.
pub(super) const SHARE_SCALE: u128 = 2 * 6 * 12 * 60 * 60 * 420 * 840 * 2520;

/// Some even lines.
#[derive(Clone, Copy)]
pub(super) struct Base {
    lines: [Line; MAX_LINES],
    count: usize,
    /// The lists of even lines that it stands for, times [`SHARE_SCALE`].
    pub(super) share: u128,
}

impl Base {
    /// The bases with this many lines.
    pub(super) fn all(layout: Layout, lines: usize, poll: Poll) -> Result<Vec<Self>> {
        // Negating positions takes any even line to the line of ones.
        let mut level = vec![Self {
            lines: [0; MAX_LINES],
            count: 1,
            share: SHARE_SCALE * layout.line_count() as u128 / 2,
        }];
        for _ in 1..lines {
            let mut next = Vec::new();
            for base in &level {
                poll()?;
                let orbits = orbits_of_lines(layout, 0, &generators(layout, base.lines()));
                next.extend(orbits.iter().filter_map(|orbit| base.child(layout, orbit)));
            }
            level = next;
        }
        Ok(level)
    }

    pub(super) fn lines(&self) -> &[Line] {
        &self.lines[..self.count]
    }

    /// The child that adds a line from this orbit of even ones, if that line is greatest.
    pub(super) fn child(&self, layout: Layout, orbit: &[Line]) -> Option<Self> {
        let mut child = *self;
        child.lines[self.count] = orbit[0];
        child.count += 1;
        let ties = ties_of_last_line(layout, child.lines())?;
        child.share = self.share / u128::from(ties) * (child.count * orbit.len()) as u128;
        Some(child)
    }
}

/// The orbits on the lines of one parity, in Gray's order of their last lines.
pub(super) struct Orbits {
    lines: Vec<Line>,
    /// Where each starts, and where the last ends.
    starts: Vec<usize>,
}

impl Orbits {
    pub(super) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn get(&self, number: usize) -> &[Line] {
        &self.lines[self.starts[number]..self.starts[number + 1]]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[Line]> {
        (0..self.count()).map(|number| self.get(number))
    }

    /// The lines of the orbits from this number on.
    pub(super) fn lines_from(&self, number: usize) -> &[Line] {
        &self.lines[self.starts[number]..]
    }
}

pub(super) fn orbits_of_lines(layout: Layout, parity: usize, symmetries: &[Symmetry]) -> Orbits {
    let mut backwards: Vec<Line> = layout.of_parity(parity).collect();
    backwards.reverse();
    let places = places_of(layout, &backwards);
    let mut lines = Vec::with_capacity(backwards.len());
    let mut starts = vec![backwards.len()];
    let Ok(()) = for_each_orbit::<Infallible>(
        backwards.len(),
        symmetries.len(),
        |number, place| places[usize::from(symmetries[number][usize::from(backwards[place])])],
        |orbit| {
            lines.extend(orbit.iter().map(|&place| backwards[place]));
            starts.push(backwards.len() - lines.len());
            Ok(())
        },
    );
    lines.reverse();
    starts.reverse();
    Orbits { lines, starts }
}

/// For each line, its place in `lines`, or else their number.
pub(super) fn places_of(layout: Layout, lines: &[Line]) -> Vec<usize> {
    let mut places = vec![lines.len(); layout.line_count()];
    for (place, &line) in lines.iter().enumerate() {
        places[usize::from(line)] = place;
    }
    places
}
