//! Squares that are nearly regular, and so are hard to label.

use fastrand::Rng;
use plr::{Equivalence, Integer, Rectangle, Shape};

use super::{group_table, random_map, random_square};

fn order_of(square: &Rectangle) -> usize {
    square.shape().rows as usize
}

fn square_of(order: usize, entries: impl IntoIterator<Item = [usize; 3]>) -> Rectangle {
    Rectangle::new(Shape::square(order as u64), entries).unwrap()
}

pub fn cyclic(order: usize) -> Rectangle {
    group_table(order, |a, b| (a + b) % order)
}

/// The table of the direct product of `rank` cyclic groups of one order.
pub fn power_of_cyclic(order: usize, rank: u32) -> Rectangle {
    (0..rank).fold(cyclic(1), |all, _| direct_product(&all, &cyclic(order)))
}

/// The number of automorphisms of that group, for a prime order.
pub fn general_linear(rank: u32, prime: u64) -> Integer {
    (0..rank)
        .map(|i| Integer::from(prime.pow(rank) - prime.pow(i)))
        .product()
}

fn dihedral(order: usize) -> Rectangle {
    let turns = order / 2;
    group_table(order, |a, b| {
        let turn = if a % 2 == 0 { b / 2 } else { turns - b / 2 };
        (a / 2 + turn) % turns * 2 + (a + b) % 2
    })
}

pub fn direct_product(left: &Rectangle, right: &Rectangle) -> Rectangle {
    cover(left, right, |_| 0)
}

/// Each entry of `base` becomes a copy of the table of `fibre`, with its symbols multiplied by a
/// `twist` of the entry. A twist of 0 leaves them as they are. On the table of a group, and with an
/// abelian fibre, this is a central extension.
pub fn cover(
    base: &Rectangle,
    fibre: &Rectangle,
    mut twist: impl FnMut([usize; 3]) -> usize,
) -> Rectangle {
    let fold = order_of(fibre);
    let mut entries = Vec::new();
    for [i, j, k] in base.entries() {
        let twist = twist([i, j, k]);
        for [x, y, z] in fibre.entries() {
            let z = if twist == 0 {
                z
            } else {
                fibre.get(z, twist).unwrap()
            };
            entries.push([i * fold + x, j * fold + y, k * fold + z]);
        }
    }
    square_of(order_of(base) * fold, entries)
}

pub fn random_cover(base: &Rectangle, fibre: &Rectangle, random: &mut Rng) -> Rectangle {
    cover(base, fibre, |_| random.usize(..order_of(fibre)))
}

/// An extension of Z2^`rank` by Z2. Its twist is a sum of products of three bits of a row and a column.
fn cubic_extension(rank: u32, terms: usize, random: &mut Rng) -> Rectangle {
    let monomial = |_| {
        let bits = random.choose_multiple(0..2 * rank, 3);
        bits.into_iter().map(|bit| 1 << bit).sum::<usize>()
    };
    let monomials: Vec<_> = (0..terms).map(monomial).collect();
    cover(&power_of_cyclic(2, rank), &cyclic(2), |[row, column, _]| {
        let bits = row << rank | column;
        monomials
            .iter()
            .filter(|&&monomial| bits & monomial == monomial)
            .count()
            % 2
    })
}

/// Exchanges two rows along one of their cycles, `count` times. The cycles are short ones.
pub fn switched(square: &Rectangle, count: usize, random: &mut Rng) -> Rectangle {
    let order = order_of(square);
    let row = |i| (0..order).map(|j| square.get(i, j).unwrap()).collect();
    let mut rows: Vec<Vec<_>> = (0..order).map(row).collect();
    for _ in 0..count {
        let cycle = |_| {
            let p = random.usize(..order);
            let q = (p + random.usize(1..order)) % order;
            let start = random.usize(..order);
            let next = |&j: &usize| {
                rows[q]
                    .iter()
                    .position(|&k| k == rows[p][j])
                    .filter(|&j| j != start)
            };
            (
                p,
                q,
                std::iter::successors(Some(start), next).collect::<Vec<_>>(),
            )
        };
        let shortest = (0..order)
            .map(cycle)
            .min_by_key(|(_, _, columns)| columns.len());
        let (p, q, columns) = shortest.unwrap();
        for j in columns {
            (rows[p][j], rows[q][j]) = (rows[q][j], rows[p][j]);
        }
    }
    group_table(order, |i, j| rows[i][j])
}

/// The Steiner quasigroup of the lines of the projective space on 2^`bits` − 1 points.
fn projective(bits: u32) -> Rectangle {
    group_table((1 << bits) - 1, |a, b| {
        if a == b { a } else { ((a + 1) ^ (b + 1)) - 1 }
    })
}

/// The Steiner quasigroup of Bose's system on three copies of a cyclic group of odd order.
fn bose(odd: usize) -> Rectangle {
    group_table(3 * odd, |a, b| {
        let [x, i, y, j] = [a / 3, a % 3, b / 3, b % 3];
        if x == y {
            3 * x + (6 - i - j) % 3
        } else if i == j {
            3 * ((x + y) * odd.div_ceil(2) % odd) + (i + 1) % 3
        } else if j == (i + 1) % 3 {
            3 * ((2 * y + odd - x) % odd) + i
        } else {
            3 * ((2 * x + odd - y) % odd) + j
        }
    })
}

/// x ∗ y is x + a(y − x) if y − x is a square modulo a prime, and otherwise x + b(y − x).
fn quadratic(prime: usize, random: &mut Rng) -> Rectangle {
    let is_square = |value: usize| (1..prime).any(|root| root * root % prime == value % prime);
    loop {
        let [a, b] = [(); 2].map(|()| random.usize(2..prime));
        if a != b && is_square(a * b) && is_square((a - 1) * (b - 1)) {
            return group_table(prime, |x, y| {
                let step = y + prime - x;
                (x + step * if is_square(step) { a } else { b }) % prime
            });
        }
    }
}

/// Copies of a block down the diagonal, with no symbol in common.
pub fn union(block: &Rectangle, copies: usize) -> Rectangle {
    direct_product(&square_of(copies, (0..copies).map(|i| [i; 3])), block)
}

/// A random partial square with `degree` entries on every line.
pub fn sparse(order: usize, degree: usize, random: &mut Rng) -> Rectangle {
    let mut layers: Vec<[Vec<usize>; 2]> = Vec::new();
    while layers.len() < degree {
        let [columns, symbols] = [0, 1].map(|axis| {
            let mut lines: Vec<_> = (0..order).collect();
            random.shuffle(&mut lines);
            while layers
                .iter()
                .any(|layer| (0..order).any(|i| layer[axis][i] == lines[i]))
            {
                random.shuffle(&mut lines);
            }
            lines
        });
        let repeats = |[old_columns, old_symbols]: &[Vec<usize>; 2]| {
            let mut old = old_columns.iter().zip(old_symbols);
            old.any(|pair| columns.iter().zip(&symbols).any(|new| new == pair))
        };
        if !layers.iter().any(repeats) {
            layers.push([columns, symbols]);
        }
    }
    let entries = layers
        .iter()
        .flat_map(|[columns, symbols]| (0..order).map(|row| [row, columns[row], symbols[row]]));
    square_of(order, entries)
}

/// One square of each kind, with its name, under random labels. The orders are 2^`bits` or a little
/// less, for `bits` from 4 to 7. One permutation serves all axes, which keeps the automorphisms.
pub fn hard_squares(bits: u32, random: &mut Rng) -> Vec<(&'static str, Rectangle)> {
    let order = 1 << bits;
    let prime = [13, 31, 61, 127][bits as usize - 4];
    let binary = |rank| power_of_cyclic(2, rank);
    let mixed = direct_product(&cyclic(4), &binary(bits - 2));
    let squares = [
        ("Z2^k", binary(bits)),
        ("cyclic", cyclic(prime)),
        ("Z2^k, 1 switch", switched(&binary(bits), 1, random)),
        ("Z2^k, 2 switches", switched(&binary(bits), 2, random)),
        ("Z2^k, 3 switches", switched(&binary(bits), 3, random)),
        ("Z4 x Z2^k, 2 switches", switched(&mixed, 2, random)),
        ("cyclic, 1 switch", switched(&cyclic(order), 1, random)),
        (
            "dihedral, 3 switches",
            switched(&dihedral(order), 3, random),
        ),
        (
            "extension by Z2, random twist",
            random_cover(&binary(bits - 1), &cyclic(2), random),
        ),
        (
            "extension by Z3, random twist",
            random_cover(&cyclic(order / 3), &cyclic(3), random),
        ),
        (
            "extension by Z2^2, random twist",
            random_cover(&binary(bits - 2), &binary(2), random),
        ),
        (
            "extension by Z2, 2 cubic terms",
            cubic_extension(bits - 1, 2, random),
        ),
        (
            "extension by Z2, 6 cubic terms",
            cubic_extension(bits - 1, 6, random),
        ),
        (
            "extension by Z2, 40 cubic terms",
            cubic_extension(bits - 1, 40, random),
        ),
        ("Steiner, projective", projective(bits)),
        ("Steiner, Bose", bose((order / 3 - 1) | 1)),
        (
            "Steiner 7 x Z2^k",
            direct_product(&projective(3), &binary(bits - 3)),
        ),
        (
            "random 8 x Z2^k",
            direct_product(&random_square(8, random), &binary(bits - 3)),
        ),
        (
            "random 5 x cyclic",
            direct_product(&random_square(5, random), &cyclic(order / 5)),
        ),
        ("quadratic", quadratic(prime, random)),
        ("blocks Z2^2", union(&binary(2), order / 4)),
        (
            "blocks of order 8, switched",
            union(&switched(&binary(3), 1, random), order / 8),
        ),
        (
            "blocks, quadratic 13",
            union(&quadratic(13, random), order / 13),
        ),
        (
            "2-fold cover, degree 3",
            random_cover(&sparse(order / 2, 3, random), &cyclic(2), random),
        ),
        (
            "2-fold cover, degree 4",
            random_cover(&sparse(order / 2, 4, random), &cyclic(2), random),
        ),
    ];
    let relabelled = |(name, square): (_, Rectangle)| {
        let map = random_map(square.shape(), Equivalence::Isomorphism, random);
        (name, map.apply(&square).unwrap())
    };
    squares.map(relabelled).into()
}
