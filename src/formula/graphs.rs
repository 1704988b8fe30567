//! The graphs without isolated vertices, with their groups and their polynomials P(G).
//!
//! The paper's P(G) sums (−2)^(black edges) over the 4-colourings of the edges. The four colours of
//! an edge add up to 1 when its ends are entries that agree in at least two coordinates, and to 0
//! otherwise. So rsn·P(G) counts the maps to entries that make every edge such a clash.

use std::collections::BTreeMap;

use rug::Integer;

use super::Polynomial;
use super::assembly::Cube;
use crate::error::Result;
use crate::job::Run;
use crate::kernel::graph::{Graph, members};
use crate::numbers::falling_factorials;
use crate::sorting;

/// The most vertices in one component. One more would take a hundred times as long.
pub(super) const MAX_CONNECTED: usize = 8;

#[derive(Clone)]
pub(super) struct Clashes {
    pub(super) graph: Graph,
    pub(super) components: usize,
    pub(super) automorphisms: u128,
    pub(super) polynomial: Polynomial,
}

fn canonical(graph: &Graph) -> Graph {
    graph.relabelled(&graph.label().labels)
}

/// The graphs with 1 ≤ v − c ≤ `max_rank` and at most `max_vertices` vertices.
pub(super) fn graphs(run: &Run, max_rank: usize, max_vertices: usize) -> Result<Vec<Clashes>> {
    let connected: Vec<_> = connected(run, max_vertices.min(max_rank + 1))?
        .into_iter()
        .collect();
    let mut all = Vec::new();
    // Each graph, with the position of the last of its components.
    let mut pending = vec![(Graph::default(), 0, Polynomial::volume_power(0), 0)];
    while let Some((graph, components, polynomial, last)) = pending.pop() {
        let room = (max_vertices - graph.order).min(max_rank + components + 1 - graph.order);
        let fitting = connected
            .iter()
            .enumerate()
            .skip(last)
            .take_while(|(_, part)| part.0.order <= room);
        for (position, (part, factor)) in fitting {
            let mut union = graph;
            for (a, b) in part.edges() {
                union.join(graph.order + a, graph.order + b);
            }
            let product = match components {
                0 => factor.clone(),
                _ => polynomial.times(factor).times(&Polynomial::volume_power(1)),
            };
            pending.push((union, components + 1, product, position));
        }
        let automorphisms = graph.label().automorphisms;
        if components > 0 {
            all.push(Clashes {
                graph,
                components,
                automorphisms,
                polynomial,
            });
        }
    }
    Ok(all)
}

/// The connected graphs of 2 to `max_vertices` vertices, smallest first, each with its P(G).
fn connected(run: &Run, max_vertices: usize) -> Result<BTreeMap<Graph, Polynomial>> {
    let mut known = BTreeMap::new();
    let mut level = vec![Graph {
        order: 1,
        ..Graph::default()
    }];
    for order in 2..=max_vertices {
        let extensions = |position: usize| {
            let graph = level[position];
            let each = (1..=graph.vertices()).map(|near| {
                let mut larger = graph;
                for vertex in members(near) {
                    larger.join(vertex, order - 1);
                }
                canonical(&larger)
            });
            run.check_cancelled()?;
            Ok(each.collect::<Vec<_>>())
        };
        level = run.map(level.len(), &extensions)?.concat();
        sorting::by(&mut level, Ord::cmp);
        level.dedup();
        let stage = run.stage(format!("graphs on {order} vertices"), level.len());
        let solve = |position: usize| {
            let graph = &level[position];
            stage.advance(1)?;
            Ok((
                *graph,
                split_at_a_vertex(graph, &known).map_or_else(|| count_clashes(graph), Ok)?,
            ))
        };
        let solved = run.map(level.len(), &solve)?;
        known.extend(solved);
    }
    Ok(known)
}

/// P(G) = P(G₁)·P(G₂), if G₁ and G₂ meet in one vertex.
fn split_at_a_vertex(graph: &Graph, known: &BTreeMap<Graph, Polynomial>) -> Option<Polynomial> {
    (0..graph.order).find_map(|cut| {
        let rest = graph.vertices() & !(1 << cut);
        let part = graph.reach(1 << rest.trailing_zeros(), rest);
        let polynomial = |side: u32| known.get(&canonical(&graph.induced(side | 1 << cut)));
        Some(polynomial(part)?.times(polynomial(rest & !part)?))
    })
}

/// P(G) for a connected graph, from the patterns of equal rows, columns and symbols.
fn count_clashes(graph: &Graph) -> Result<Polynomial> {
    let mut order = Vec::new();
    let mut placed = 0u32;
    while let Some(next) = members(graph.vertices() & !placed).max_by_key(|&vertex| {
        (
            (graph.neighbours[vertex] & placed).count_ones(),
            graph.degree(vertex),
        )
    }) {
        order.push((next, graph.neighbours[next] & placed));
        placed |= 1 << next;
    }
    let mut patterns = Patterns::default();
    patterns.place(&order[1..], [1; 3]);

    // A pattern with k rows has r(r − 1)…(r − k + 1) choices of them, and P leaves out one r.
    let falling = falling_factorials(graph.order);
    let side = graph.order;
    let expand = |degree: usize| {
        (0..side)
            .map(|k| falling[k + 1][degree + 1].clone())
            .collect()
    };
    let counts = Cube::new(side, |[a, b, c]| patterns.counts[a][b][c].into());
    counts.polynomial(
        &(0..side).map(expand).collect::<Vec<_>>(),
        &Integer::from(1),
    )
}

/// Maps to entries, with the lines of each axis numbered in order of first use.
#[derive(Default)]
struct Patterns {
    entries: [[u8; 3]; MAX_CONNECTED],
    /// The indices are the numbers of rows, columns and symbols, less one each.
    counts: [[[u64; MAX_CONNECTED]; MAX_CONNECTED]; MAX_CONNECTED],
}

impl Patterns {
    /// `rest` lists vertices with their earlier neighbours, and `used` counts the lines so far.
    fn place(&mut self, rest: &[(usize, u32)], used: [u8; 3]) {
        let Some((&(vertex, earlier), rest)) = rest.split_first() else {
            let [a, b, c] = used.map(|lines| usize::from(lines) - 1);
            self.counts[a][b][c] += 1;
            return;
        };
        let anchor = self.entries[earlier.trailing_zeros() as usize];
        for axis in 0..3 {
            // The anchor itself comes up on the first axis only.
            for line in (0..=used[axis]).filter(|&line| axis == 0 || line != anchor[axis]) {
                let mut entry = anchor;
                let mut used = used;
                entry[axis] = line;
                used[axis] = used[axis].max(line + 1);
                let clashes = |other: usize| {
                    (0..3)
                        .filter(|&t| entry[t] == self.entries[other][t])
                        .count()
                        >= 2
                };
                if members(earlier).all(clashes) {
                    self.entries[vertex] = entry;
                    self.place(rest, used);
                }
            }
        }
    }
}
