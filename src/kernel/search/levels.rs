//! The canonical leaf of a tree whose group is known, found a level at a time.
//!
//! A search in depth explores whole subtrees that a later sibling then beats. This one keeps the
//! nodes of a level that have its greatest trace, one from each orbit, and only then goes on. So it
//! visits little more than any search of the tree must.

use std::cmp::Ordering;

use fastrand::Rng;

use super::chain::{Chain, Point};
use super::stabiliser::Stabiliser;
use crate::error::{Error, Result};

/// A level with more nodes than this is searched in batches, which bounds the memory.
const BATCH: usize = 1024;

/// Returns an error when the search is to stop.
pub(crate) type Poll<'a> = &'a dyn Fn() -> Result<()>;

/// A tree of partitions. Nothing in it may depend on how the points are numbered.
pub(crate) trait Tree {
    type Node;
    /// Nodes with equal traces are both leaves, or neither is.
    type Trace: Ord;
    type Form: Ord;
    type Labels;

    /// The points that give the children of a node, in ascending order. A leaf has none.
    fn target_cell(&self, node: &Self::Node) -> Vec<Point>;

    fn child(&self, node: &Self::Node, point: Point) -> Self::Node;

    fn trace(&self, node: &Self::Node) -> Self::Trace;

    fn leaf(&self, node: &Self::Node) -> (Self::Form, Self::Labels);
}

/// When to give up on a tree that is too wide.
#[derive(Clone, Copy)]
pub(crate) struct WidthLimit {
    /// The most nodes that a level may have, as far as its batches show.
    pub(crate) nodes: f64,
    pub(crate) refusal: fn() -> Error,
}

/// The labels of the earliest leaf that has the greatest sequence of traces, and then the greatest
/// form. The elements of `group` must be symmetries of the tree.
pub(crate) fn canonical_leaf<T: Tree>(
    tree: &T,
    root: T::Node,
    group: &Chain,
    limit: Option<WidthLimit>,
    poll: Poll<'_>,
) -> Result<T::Labels> {
    let mut search = LevelSearch {
        tree,
        limit,
        poll,
        random: Rng::with_seed(0),
        traces: Vec::new(),
        best: None,
    };
    search.explore(vec![(root, Stabiliser::whole(group))], 0, 1.0)?;
    let best = search.best.map(|(_, labels)| labels);
    best.ok_or_else(|| Error::internal("a search tree has no leaf"))
}

struct LevelSearch<'a, T: Tree> {
    tree: &'a T,
    limit: Option<WidthLimit>,
    poll: Poll<'a>,
    random: Rng,
    /// The greatest so far among the children of each level.
    traces: Vec<T::Trace>,
    best: Option<(T::Form, T::Labels)>,
}

impl<T: Tree> LevelSearch<'_, T> {
    /// Searches below a batch of nodes that tie, and that make up about `share` of their level.
    fn explore(
        &mut self,
        batch: Vec<(T::Node, Stabiliser<'_>)>,
        depth: usize,
        share: f64,
    ) -> Result<()> {
        let share_of_a_node = share / batch.len() as f64;
        if let Some(limit) = self.limit
            && share_of_a_node * limit.nodes < 1.0
        {
            return Err((limit.refusal)());
        }
        let mut children = Vec::new();
        let mut children_share = 0.0;
        for (node, mut stabiliser) in batch {
            (self.poll)()?;
            let cell = self.tree.target_cell(&node);
            if cell.is_empty() {
                self.reach_leaf(&node);
                continue;
            }
            for orbit in stabiliser.orbits(&cell, &mut self.random) {
                (self.poll)()?;
                let child = self.tree.child(&node, orbit.point);
                let order = self.record(depth, self.tree.trace(&child));
                if order.is_gt() {
                    children.clear();
                }
                if order.is_ge() {
                    children.push((child, stabiliser.fixing(orbit)));
                }
            }
            children_share += share_of_a_node;
            if children.len() >= BATCH {
                self.explore(std::mem::take(&mut children), depth + 1, children_share)?;
                children_share = 0.0;
            }
        }
        if !children.is_empty() {
            self.explore(children, depth + 1, children_share)?;
        }
        Ok(())
    }

    /// Compares a trace with the best of its level. A greater one voids all that lay below.
    fn record(&mut self, depth: usize, trace: T::Trace) -> Ordering {
        let best = self.traces.get(depth);
        let order = best.map_or(Ordering::Greater, |best| trace.cmp(best));
        if order.is_gt() {
            self.traces.truncate(depth);
            self.traces.push(trace);
            self.best = None;
        }
        order
    }

    fn reach_leaf(&mut self, node: &T::Node) {
        let (form, labels) = self.tree.leaf(node);
        if self.best.as_ref().is_none_or(|(best, _)| form > *best) {
            self.best = Some((form, labels));
        }
    }
}
