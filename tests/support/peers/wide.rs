//! The peers for boards up to 16×16, and boards to give them.

use std::collections::HashMap;
use std::time::Duration;

use fastrand::Rng;
use plr::Integer;

use super::{Peer, nauty_flags};

pub type Mask = [u16; 16];

/// |Aut|, rounded, and nauty's canonical form as text.
pub type NautyLabel = (f64, String);

pub struct WideLabeller(Peer);

impl WideLabeller {
    pub fn nauty() -> Self {
        Self(Peer::compile("wide_label", &nauty_flags("-lnautyL1")))
    }

    /// The time for `repeats` passes over the boards, and the label of each.
    pub fn label(
        &self,
        [rows, columns]: [usize; 2],
        masks: &[Mask],
        repeats: u64,
    ) -> (Duration, Vec<NautyLabel>) {
        let input: Vec<u64> = masks.as_flattened().iter().map(|&row| row.into()).collect();
        let (time, lines) = self.0.run([rows as u64, columns as u64, repeats], &input);
        let label = |line: &String| {
            let (order, form) = line.split_once(' ').unwrap();
            (order.parse().unwrap(), form.to_owned())
        };
        (time, lines.iter().map(label).collect())
    }
}

/// Asserts that we give nauty's |Aut|, and put the same boards together.
pub fn assert_same_wide_classes(forms: &[Mask], orders: &[u128], theirs: &[NautyLabel]) {
    assert_eq!(theirs.len(), forms.len());
    let mut forward = HashMap::new();
    let mut backward = HashMap::new();
    for ((form, &order), (their_order, their_form)) in forms.iter().zip(orders).zip(theirs) {
        let error = order as f64 / their_order - 1.0;
        assert!(error.abs() < 1e-12, "{form:x?}: {order} or {their_order}");
        assert_eq!(*forward.entry(form).or_insert(their_form), their_form);
        assert_eq!(*backward.entry(their_form).or_insert(form), form);
    }
}

pub struct RegularSade(Peer);

impl RegularSade {
    pub fn compile() -> Self {
        Self(Peer::compile(
            "regular_sade",
            &nauty_flags("-lnautyL1 -lgmp"),
        ))
    }

    /// The time, and the Latin rectangles with 1, 2, …, `rows` rows.
    pub fn count(&self, rows: u64, order: u64) -> (Duration, Vec<Integer>) {
        let (time, lines) = self.0.run([rows, order, order], &[]);
        let counts = lines.iter().map(|line| line.parse().unwrap());
        (time, counts.collect())
    }
}

/// The board whose cells are those that `holds`.
pub fn mask_where(
    [rows, columns]: [usize; 2],
    mut holds: impl FnMut(usize, usize) -> bool,
) -> Mask {
    let mut mask = [0; 16];
    for (i, row) in mask[..rows].iter_mut().enumerate() {
        *row = (0..columns).map(|j| u16::from(holds(i, j)) << j).sum();
    }
    mask
}

/// A square board with `degree` cells in each line, close to uniform: a circulant after many
/// exchanges of the two diagonals of a 2×2 block.
pub fn random_regular(side: usize, degree: usize, random: &mut Rng) -> Mask {
    let mut mask = mask_where([side, side], |i, j| (i + j) % side < degree);
    for _ in 0..20 * side * side {
        let [a, b, left, right] = [(); 4].map(|()| random.usize(..side));
        let columns = 1 << left | 1 << right;
        if mask[a] & columns == 1 << left && mask[b] & columns == 1 << right {
            mask[a] ^= columns;
            mask[b] ^= columns;
        }
    }
    mask
}

/// The board after random permutations of its rows and columns.
pub fn shuffled(sides: [usize; 2], mask: &Mask, random: &mut Rng) -> Mask {
    let [rows, columns] = sides.map(|side| {
        let mut lines: Vec<_> = (0..side).collect();
        random.shuffle(&mut lines);
        lines
    });
    mask_where(sides, |i, j| mask[rows[i]] >> columns[j] & 1 == 1)
}

/// The 16×16 biplane from the Kummer configuration, with 11520 automorphisms.
pub fn biplane() -> Mask {
    mask_where([16, 16], |i, j| (i / 4 == j / 4) != (i % 4 == j % 4))
}
