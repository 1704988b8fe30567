//! A key under which isomorphic monomial ideals usually meet.
//!
//! The key is the whole ideal in a new order of its variables, so equal keys prove isomorphism. It
//! is deliberately not the kernel's labeller, which this method is meant to check.

/// A square-free monomial ideal of degree 2, in weighted variables.
pub(super) struct Monomials {
    /// For each variable, those whose product with it is a generator.
    pub(super) neighbours: Vec<u128>,
    pub(super) degrees: Vec<usize>,
}

pub(super) fn ones(mut set: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(first)
    })
}

impl Monomials {
    pub(super) fn component(&self, start: usize, variables: u128) -> u128 {
        let mut reached = 1u128 << start;
        let mut expanded = 0;
        while let Some(v) = ones(reached & !expanded)
            .next()
            .filter(|_| reached != variables)
        {
            expanded |= 1 << v;
            reached |= self.neighbours[v] & variables;
        }
        reached
    }
}

/// The rounds in which each hash takes in those of its neighbours, before a tie is broken.
const ROUNDS: usize = 3;

/// Any hash would do, since a collision only keeps two isomorphic ideals apart.
fn scramble(value: u64) -> u64 {
    (value ^ value >> 29 ^ 1)
        .wrapping_mul(0x2545_f491_4f6c_dd1d)
        .rotate_left(31)
}

/// Orders the variables by hashes of their surroundings, breaking each tie at its first variable.
pub(super) fn normal_form(monomials: &Monomials, variables: u128) -> Vec<u8> {
    let edges = ones(variables).flat_map(|v| {
        ones(monomials.neighbours[v] & variables & ((1 << v) - 1)).map(move |u| (u as u8, v as u8))
    });
    let edges: Vec<_> = edges.collect();
    let mut hashes = [0; 256];
    for v in ones(variables) {
        hashes[v] = scramble(monomials.degrees[v] as u64);
    }
    let mut order: Vec<_> = ones(variables).map(|v| (0, v)).collect();
    // A collision could keep a tie alive, so the rounds are counted.
    for _ in 0..order.len() {
        for _ in 0..ROUNDS {
            let mut sums = hashes.map(|hash| hash.rotate_left(17));
            for &(u, v) in &edges {
                let u = usize::from(u);
                let v = usize::from(v);
                sums[u] = sums[u].wrapping_add(hashes[v]);
                sums[v] = sums[v].wrapping_add(hashes[u]);
            }
            for &(_, v) in &order {
                hashes[v] = scramble(sums[v]);
            }
        }
        for (hash, v) in &mut order {
            *hash = hashes[*v];
        }
        order.sort_unstable();
        let Some(tie) = order.windows(2).find(|pair| pair[0].0 == pair[1].0) else {
            break;
        };
        hashes[tie[0].1] = scramble(!tie[0].0);
    }
    let mut places = [0; 256];
    for (place, &(_, v)) in order.iter().enumerate() {
        places[v] = place;
    }
    let mut key = vec![order.len() as u8];
    key.extend(
        order
            .iter()
            .flat_map(|&(_, v)| (monomials.degrees[v] as u16).to_le_bytes()),
    );
    // The rest of the key is the lower triangle of the adjacency matrix, a bit for each pair.
    let first_edge = 8 * key.len();
    key.resize(key.len() + order.len().pow(2).div_ceil(16), 0);
    for (u, v) in edges {
        let a = places[usize::from(u)];
        let b = places[usize::from(v)];
        let bit = first_edge + a.max(b) * (a.max(b) - 1) / 2 + a.min(b);
        key[bit / 8] |= 1 << (bit % 8);
    }
    key
}
