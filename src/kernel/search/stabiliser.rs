//! The elements of a known group that fix the path to a node, and their orbits on its children.
//!
//! Few generators of a group happen to fix a given path, and changing the base of a chain at each
//! node would cost more than the node. So this takes a random element of the whole group, and moves
//! each point of the path back in turn, which leaves a random element of the stabiliser. Bad luck
//! can only split an orbit, which costs time and changes no result.

use std::cell::OnceCell;
use std::rc::Rc;

use fastrand::Rng;

use super::chain::{Chain, Orbits, Permutation, Point, Transversal, follow_with};

/// Orbits count as complete once this many random elements in a row have joined none. While an
/// orbit is incomplete, at least half of all elements would extend it.
const FUTILE_DRAWS: usize = 8;

#[derive(Clone)]
pub(crate) struct Stabiliser<'a> {
    chain: &'a Chain,
    /// The end of the path, unless the whole group fixes that.
    last_fixed: Option<Rc<FixedPoint>>,
    /// The elements that are known so far. They need not generate it.
    elements: Vec<Permutation>,
    /// An upper bound on the logarithm of its order, to base 2.
    bits: f64,
}

struct FixedPoint {
    earlier: Option<Rc<FixedPoint>>,
    point: Point,
    /// They fix the earlier points.
    elements: Vec<Permutation>,
    transversal: OnceCell<Transversal>,
}

impl FixedPoint {
    /// Makes `images` fix the path up to this point. It fails if it meets an incomplete orbit.
    fn move_back(&self, images: &mut [Point]) -> Option<()> {
        if let Some(earlier) = &self.earlier {
            earlier.move_back(images)?;
        }
        let image = images[usize::from(self.point)];
        if image == self.point {
            return Some(());
        }
        let transversal = self
            .transversal
            .get_or_init(|| Transversal::new(images.len(), self.point, &self.elements));
        follow_with(images, transversal.way_back_from(image)?);
        Some(())
    }
}

/// The least point of an orbit, and its size.
#[derive(Clone, Copy)]
pub(crate) struct Orbit {
    pub(crate) point: Point,
    pub(crate) size: usize,
}

impl<'a> Stabiliser<'a> {
    /// That of the empty path.
    pub(crate) fn whole(chain: &'a Chain) -> Self {
        Self {
            chain,
            last_fixed: None,
            elements: chain.generators().to_vec(),
            bits: chain.orbit_sizes().map(|size| (size as f64).log2()).sum(),
        }
    }

    /// Any other group has at least 1 bit, so rounding cannot matter.
    fn is_trivial(&self) -> bool {
        self.bits < 0.5
    }

    /// Its orbits on `cell`, in the order of the cell. It must map the cell to itself.
    pub(crate) fn orbits(&mut self, cell: &[Point], random: &mut Rng) -> Vec<Orbit> {
        if self.is_trivial() {
            return cell.iter().map(|&point| Orbit { point, size: 1 }).collect();
        }
        let mut orbits = Orbits::new(self.chain.points());
        let mut count = cell.len();
        // The latest elements tend to move the most points.
        for images in self.elements.iter().rev() {
            if count > 1 {
                count -= orbits.join(cell.iter().copied(), images);
            }
        }
        // The generators of the whole group already give its orbits.
        let mut futile = 0;
        while count > 1
            && futile < FUTILE_DRAWS
            && let Some(last_fixed) = &self.last_fixed
        {
            futile += 1;
            let mut images = self.chain.random_element(random);
            if last_fixed.move_back(&mut images).is_none() {
                continue;
            }
            let joined = orbits.join(cell.iter().copied(), &images);
            if joined > 0 {
                count -= joined;
                futile = 0;
                self.elements.push(images.into());
            }
        }
        let mut found = Vec::with_capacity(count);
        for &point in cell {
            if orbits.least(point) == point {
                let size = orbits.size(point);
                found.push(Orbit { point, size });
            }
        }
        found
    }

    /// The subgroup that also fixes the point of an orbit of its known elements.
    pub(crate) fn fixing(&self, Orbit { point, size }: Orbit) -> Self {
        // An orbit that chance has left incomplete may seem to be one point, so this asks for proof.
        if self.is_trivial() || (size == 1 && self.last_fixed.is_none()) {
            return self.clone();
        }
        let fixes = |images: &&Permutation| images[usize::from(point)] == point;
        Self {
            chain: self.chain,
            last_fixed: Some(Rc::new(FixedPoint {
                earlier: self.last_fixed.clone(),
                point,
                elements: self.elements.clone(),
                transversal: OnceCell::new(),
            })),
            elements: self.elements.iter().filter(fixes).cloned().collect(),
            bits: self.bits - (size as f64).log2(),
        }
    }
}
