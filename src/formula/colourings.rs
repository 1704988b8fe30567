//! The chromatic polynomial of a small graph, by addition and contraction.

use crate::kernel::graph::{Graph, members};

pub(crate) const MAX_VERTICES: usize = 18;

/// A chromatic polynomial in the basis of falling factorials: term k counts the partitions of the
/// vertices into k independent sets. Each is at most a Bell number, which is below 2^40.
pub(crate) type Partitions = [u64; MAX_VERTICES + 1];

/// The chromatic polynomial of the subgraph on `vertices`.
pub(crate) fn partitions(graph: &Graph, vertices: u32) -> Partitions {
    let around = |vertex: usize| graph.neighbours[vertex] & vertices;
    // The least degree of a vertex, and two of its neighbours that are not joined.
    let mut branch = None;
    for vertex in members(vertices) {
        let near = around(vertex);
        let strangers = |other: usize| near & !graph.neighbours[other] & !(1 << other);
        let degree = near.count_ones() as usize;
        let Some(a) = members(near).find(|&other| strangers(other) != 0) else {
            // The neighbours form a clique, so they are in distinct sets. The vertex joins one of
            // the other sets, or starts its own.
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
        // There are no vertices, and the one partition has no sets.
        return std::array::from_fn(|k| u64::from(k == 0));
    };
    // Either a and b are in different sets, as if they were joined, or they act as one vertex.
    let mut joined = *graph;
    joined.join(a, b);
    let mut merged = *graph;
    for other in members(around(b)) {
        merged.join(a, other);
    }
    let apart = partitions(&joined, vertices);
    let together = partitions(&merged, vertices & !(1 << b));
    std::array::from_fn(|k| apart[k] + together[k])
}
