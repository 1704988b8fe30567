//! The canonical form, the groups and the classes of one rectangle.

use rug::Integer;

use super::label::{Action, Labelled, label, with_lines};
use super::small::Small;
use super::{Map, Paratopism, Rectangle, parastrophes};
use crate::error::Result;
use crate::kernel::cells_of;
use crate::method::Equivalence;
use crate::numbers::factorial;

/// The maps of an [`Equivalence`] that take a rectangle to itself.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Group {
    /// How many there are.
    pub order: Integer,
    /// They generate the group. The trivial group has none.
    pub generators: Vec<Paratopism>,
    /// The number of rectangles of the same shape that are equivalent to this one.
    pub class_size: Integer,
}

/// The symmetries of a rectangle, as in section 6 of the paper.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inspection {
    /// The group under isomorphism, if the three sides are equal.
    pub automorphisms: Option<Group>,
    /// The group under isotopism.
    pub autotopisms: Group,
    /// The group under paratopism.
    pub autoparatopisms: Group,
    /// The number of isotopism classes in the main class.
    pub isotopism_classes: u32,
}

impl Rectangle {
    fn action(&self, under: Equivalence) -> Result<Action> {
        under.require_for(self.shape())?;
        super::checked_sides(self.shape())?;
        Ok(Action::new(under, self.shape()))
    }

    fn longest_side(&self) -> u8 {
        self.sides[0].max(self.sides[1]).max(self.sides[2])
    }

    #[inline(always)]
    fn short_cut(&self, action: Action) -> Option<(Small<'_>, Map<8>)> {
        let (Action::Paratopisms(parastrophes), ..=8) = (action, self.longest_side()) else {
            return None;
        };
        let small = Small::new(self);
        let map = small.label(parastrophes)?;
        Some((small, map))
    }

    /// The one rectangle of its class that stands for it, in this and in every later release.
    ///
    /// ```
    /// use plr::{Equivalence::Isotopism, Rectangle};
    ///
    /// let (a, b): (Rectangle, Rectangle) = ("12.\n2..\n...".parse()?, "...\n..3\n.31".parse()?);
    /// assert_eq!(a.canonical_form(Isotopism)?, b.canonical_form(Isotopism)?);
    /// # Ok::<(), plr::Error>(())
    /// ```
    ///
    /// # Errors
    /// Under isomorphism, unless the three sides are equal.
    pub fn canonical_form(&self, under: Equivalence) -> Result<Self> {
        let action = self.action(under)?;
        if let Some((small, map)) = self.short_cut(action) {
            return Ok(small.image(&map));
        }
        let entries = self.entry_list();
        Ok(with_lines!(self.longest_side(), L => {
            let map = label::<L>(&entries, action).map;
            Self::from_valid(self.sides, entries.iter().map(|&entry| map.apply(entry)))
        }))
    }

    /// A map that takes this rectangle to its canonical form.
    ///
    /// # Errors
    /// Under isomorphism, unless the three sides are equal.
    pub fn canonical_map(&self, under: Equivalence) -> Result<Paratopism> {
        let action = self.action(under)?;
        if let Some((_, map)) = self.short_cut(action) {
            return Ok(Paratopism::from_map(self.sides, &map));
        }
        let entries = self.entry_list();
        Ok(with_lines!(self.longest_side(), L => {
            Paratopism::from_map(self.sides, &label::<L>(&entries, action).map)
        }))
    }

    /// Its automorphisms, autotopisms or autoparatopisms. Empty lines and unused symbols count.
    ///
    /// # Errors
    /// Under isomorphism, unless the three sides are equal.
    pub fn group(&self, under: Equivalence) -> Result<Group> {
        Ok(self.stabiliser(self.action(under)?))
    }

    /// All of its groups.
    ///
    /// ```
    /// let cyclic = "123\n231\n312".parse::<plr::Rectangle>()?.inspect();
    /// assert_eq!(cyclic.autotopisms.order, 18);
    /// assert_eq!(cyclic.autotopisms.class_size, 12);
    /// # Ok::<(), plr::Error>(())
    /// ```
    pub fn inspect(&self) -> Inspection {
        let [autotopisms, autoparatopisms] = [Equivalence::Isotopism, Equivalence::Paratopism]
            .map(|under| self.stabiliser(Action::new(under, self.shape())));
        let classes = Integer::from(&autoparatopisms.class_size / &autotopisms.class_size);
        let is_square = parastrophes(self.shape()).len() == 6;
        Inspection {
            automorphisms: is_square.then(|| self.stabiliser(Action::Isomorphisms)),
            autotopisms,
            autoparatopisms,
            isotopism_classes: classes.to_u32_wrapping(),
        }
    }

    fn stabiliser(&self, action: Action) -> Group {
        let entries = self.entry_list();
        with_lines!(self.longest_side(), L => self.with_empty_lines(label::<L>(&entries, action), action))
    }

    fn with_empty_lines<const L: usize>(&self, labelled: Labelled<L>, action: Action) -> Group {
        let Labelled {
            mut generators,
            orbit_sizes,
            conjugates,
            used,
            ..
        } = labelled;
        let mut order = orbit_sizes
            .into_iter()
            .fold(Integer::from(conjugates), |order, size| order * size);
        let mut acting = Integer::from(action.parastrophes().len());
        let moved_together: &[&[usize]] = match action {
            Action::Isomorphisms => &[&[0, 1, 2]],
            Action::Paratopisms(_) => &[&[0], &[1], &[2]],
        };
        for axes in moved_together {
            let side = usize::from(self.sides[axes[0]]);
            let empty: Vec<_> = cells_of(!used[axes[0]])
                .take_while(|&line| line < side)
                .collect();
            acting *= factorial(side);
            order *= factorial(empty.len());
            // A transposition and a full cycle generate the symmetric group.
            for length in (2..=empty.len()).filter(|&length| length == 2 || length == empty.len()) {
                let mut map = Map::identity();
                for (position, &line) in empty[..length].iter().enumerate() {
                    axes.iter().for_each(|&axis| {
                        map.images[axis][line] = empty[(position + 1) % length] as u8
                    });
                }
                generators.push(map);
            }
        }
        Group {
            class_size: acting / &order,
            order,
            generators: generators
                .iter()
                .map(|map| Paratopism::from_map(self.sides, map))
                .collect(),
        }
    }
}
