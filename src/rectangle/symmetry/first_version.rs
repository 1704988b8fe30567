//! The forms of version 1, for sides up to 64: the tree of `label`, pruned by the whole group.

use super::{Labeller, PointGroup};
use crate::error::Result;
use crate::kernel::search::{Images, Node, NumberedTree, Structure, WidthLimit, canonical_leaf};
use crate::rectangle::Map;
use crate::rectangle::invariants::Invariants;
use crate::rectangle::label::{
    Action, Labelled, Start, competing, conjugate_start, quasigroup_start, with_lines,
};
use crate::rectangle::paratopism::WIDE_LINES;

impl Labeller<'_> {
    /// The map to the form of version 1, and the group.
    pub(in crate::rectangle) fn first_version(
        &self,
        action: Action,
        limit: Option<WidthLimit>,
    ) -> Result<Labelled<WIDE_LINES>> {
        let search = FirstVersion {
            labeller: self,
            action,
            limit,
            group: None,
        };
        with_lines!(self.rectangle.longest_side(), L => search.run::<L>())
    }
}

struct FirstVersion<'a> {
    labeller: &'a Labeller<'a>,
    action: Action,
    limit: Option<WidthLimit>,
    /// It is not looked for if the root is discrete, which shows that it is trivial.
    group: Option<PointGroup>,
}

impl FirstVersion<'_> {
    fn run<const L: usize>(mut self) -> Result<Labelled<WIDE_LINES>> {
        let labeller = self.labeller;
        let entries = &labeller.entries;
        let (mut invariants, is_stalled) = Invariants::<L>::by_degrees(entries);
        if is_stalled {
            for (axis, cycles) in labeller.cycles()?.0.iter().enumerate() {
                invariants.add_cycles(axis, cycles);
            }
        }
        let rivals = competing(invariants.axis_keys(), self.action.parastrophes());
        let mut labelled = labeller.best_conjugate(rivals, |parastrophe| {
            let images = if self.action == Action::Isomorphisms {
                let [labels] = self.labels(quasigroup_start(entries, &invariants), [0])?;
                [labels; 3]
            } else {
                self.labels(
                    conjugate_start(entries, &invariants, parastrophe),
                    parastrophe,
                )?
            };
            Ok(Map {
                parastrophe,
                images,
            }
            .widened())
        })?;
        if let Some(group) = &self.group {
            group.add_to(&mut labelled);
        }
        Ok(labelled)
    }

    /// Those of the canonical leaf of a tree whose axes are these `axes` of the rectangle.
    fn labels<S: Structure<A, L>, const A: usize, const L: usize>(
        &mut self,
        start: Start<S, A, L>,
        axes: [u8; A],
    ) -> Result<Images<A, L>> {
        let root = Node::root(&start.structure, start.used, start.colours);
        if root.is_discrete() {
            return Ok(root.labels());
        }
        let group = match &mut self.group {
            Some(group) => group,
            unknown => unknown.insert(self.labeller.point_group(self.action)?),
        };
        let tree = NumberedTree::new(&start.structure, start.used, |(axis, line)| {
            group.points.of_line(axes[axis].into(), line)
        });
        canonical_leaf(
            &tree,
            Box::new(root),
            &group.chain,
            self.limit,
            self.labeller.poll,
        )
    }
}
