//! Invariants of the lines of a matrix under permuting and negating both lines and positions.
//!
//! They decide which unit of work lists a base, so they are frozen with the format of shards.

use super::lines::{Layout, Line, MAX_LINES};
use crate::kernel::search::mix;

/// More rounds seldom tell more lines apart.
const ROUNDS: usize = 2;

/// A hash of each line.
pub(super) type Ranks = [u32; MAX_LINES];

/// How nearly parallel each line is to the others.
fn first_ranks(layout: Layout, lines: &[Line]) -> Ranks {
    let mut ranks = Ranks::default();
    for (a, line) in lines.iter().enumerate() {
        for (b, other) in lines[..a].iter().enumerate() {
            let closeness = layout.sum(line ^ other).unsigned_abs().pow(4);
            ranks[a] += closeness;
            ranks[b] += closeness;
        }
    }
    ranks
}

/// Tells lines apart by the sets of three and four that they are in. No negation changes the product
/// of the inner products of three lines, or the magnitude of the sum of the product of four.
fn refine(layout: Layout, lines: &[Line], ranks: &Ranks) -> Ranks {
    let own = ranks.map(mix);
    let mut finer = own;
    let mut add = |set: &[usize], value: i32| {
        let members = (set.iter()).fold(0u32, |sum, &line| sum.wrapping_add(own[line]));
        let hash = mix(mix(members ^ value as u32));
        for &line in set {
            finer[line] = finer[line].wrapping_add(hash);
        }
    };
    let inner = |a: usize, b: usize| layout.sum(lines[a] ^ lines[b]);
    for a in 0..lines.len() {
        for b in 0..a {
            add(&[a, b], inner(a, b).abs());
            for c in 0..b {
                add(&[a, b, c], inner(a, b) * inner(b, c) * inner(a, c));
                for d in 0..c {
                    let product = lines[a] ^ lines[b] ^ lines[c] ^ lines[d];
                    add(&[a, b, c, d], layout.sum(product).abs());
                }
            }
        }
    }
    finer
}

/// Ranks that every symmetry keeps.
pub(super) fn ranks(layout: Layout, lines: &[Line]) -> Ranks {
    refine(layout, lines, &first_ranks(layout, lines))
}

/// The number of the greatest lines, if the last is one of them. Each round decides between the lines
/// that the one before left tied.
pub(super) fn ties_of_last_line(layout: Layout, lines: &[Line]) -> Option<u32> {
    let last = lines.len() - 1;
    let mut ranks = first_ranks(layout, lines);
    let mut rivals = (1u32 << last) - 1;
    for round in 0..=ROUNDS {
        if round > 0 {
            ranks = refine(layout, lines, &ranks);
        }
        for line in 0..last {
            if rivals >> line & 1 == 1 && ranks[line] > ranks[last] {
                return None;
            }
            rivals &= !(u32::from(ranks[line] < ranks[last]) << line);
        }
        if rivals == 0 {
            break;
        }
    }
    Some(1 + rivals.count_ones())
}
