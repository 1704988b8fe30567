//! Rectangles and paratopisms to test on.

pub mod hard;
pub mod puzzles;
pub mod sample;

use fastrand::Rng;
use plr::{Equivalence, Paratopism, Rectangle, Shape};

pub fn group_table(order: usize, product: impl Fn(usize, usize) -> usize) -> Rectangle {
    let entries = (0..order * order).map(|cell| {
        [
            cell / order,
            cell % order,
            product(cell / order, cell % order),
        ]
    });
    Rectangle::new(Shape::square(order as u64), entries).unwrap()
}

/// A Latin square, built a row at a time by random augmenting paths.
pub fn random_square(order: usize, random: &mut Rng) -> Rectangle {
    fn place(
        column: usize,
        free: &[Vec<usize>],
        holder: &mut [Option<usize>],
        seen: &mut [bool],
    ) -> bool {
        free[column].iter().any(|&symbol| {
            let is_new = !std::mem::replace(&mut seen[symbol], true);
            let is_free =
                is_new && holder[symbol].is_none_or(|other| place(other, free, holder, seen));
            if is_free {
                holder[symbol] = Some(column);
            }
            is_free
        })
    }
    let (mut free, mut entries) = (vec![(0..order).collect::<Vec<_>>(); order], Vec::new());
    for row in 0..order {
        let mut holder = vec![None; order];
        free.iter_mut().for_each(|symbols| random.shuffle(symbols));
        assert!((0..order).all(|column| place(
            column,
            &free,
            &mut holder,
            &mut vec![false; order]
        )));
        for (symbol, column) in holder.into_iter().flatten().enumerate() {
            free[column].retain(|&other| other != symbol);
            entries.push([row, column, symbol]);
        }
    }
    Rectangle::new(Shape::square(order as u64), entries).unwrap()
}

/// At most `weight` of its entries.
pub fn thinned(rectangle: &Rectangle, weight: usize, random: &mut Rng) -> Rectangle {
    Rectangle::new(
        rectangle.shape(),
        random.choose_multiple(rectangle.entries(), weight),
    )
    .unwrap()
}

/// Part of a Latin square, of any weight. One in three comes from a group, and so has symmetries.
pub fn random_rectangle(shape: Shape, random: &mut Rng) -> Rectangle {
    let sides = shape.sides().map(|side| side as usize);
    let order = sides.into_iter().max().unwrap();
    let square = match random.u8(..3) {
        0 if order.is_power_of_two() => group_table(order, |a, b| a ^ b),
        0 => group_table(order, |a, b| (a + b) % order),
        _ => random_square(order, random),
    };
    let corner = Rectangle::new(
        shape,
        square
            .entries()
            .filter(|entry| (0..3).all(|t| entry[t] < sides[t])),
    )
    .unwrap();
    let weight = random.usize(..=corner.weight() as usize * 5 / 4);
    let map = random_map(shape, Equivalence::Isotopism, random);
    map.apply(&thinned(&corner, weight, random)).unwrap()
}

/// The permutations of the axes that a kind of map may use on a shape.
pub fn parastrophes(shape: Shape, under: Equivalence) -> Vec<[u8; 3]> {
    let keeps = |axes: &[u8; 3]| axes.map(|axis| shape.sides()[usize::from(axis)]) == shape.sides();
    let all = permutations(3)
        .into_iter()
        .map(|axes| [axes[0], axes[1], axes[2]])
        .filter(keeps);
    all.take(if under == Equivalence::Paratopism {
        6
    } else {
        1
    })
    .collect()
}

pub fn random_map(shape: Shape, under: Equivalence, random: &mut Rng) -> Paratopism {
    let mut images = shape
        .sides()
        .map(|side| (0..side as u8).collect::<Vec<_>>());
    images.iter_mut().for_each(|images| random.shuffle(images));
    let axes = if under == Equivalence::Isomorphism {
        [0; 3]
    } else {
        [0, 1, 2]
    };
    Paratopism::new(
        axes.map(|axis| &images[axis][..]),
        random.choice(parastrophes(shape, under)).unwrap(),
    )
    .unwrap()
}

/// Every permutation of this many points, from the identity.
pub fn permutations(points: u8) -> Vec<Vec<u8>> {
    let Some(last) = points.checked_sub(1) else {
        return vec![Vec::new()];
    };
    let extend = |shorter: Vec<u8>| {
        (0..=shorter.len())
            .rev()
            .map(move |at| [&shorter[..at], &[last], &shorter[at..]].concat())
    };
    permutations(last).into_iter().flat_map(extend).collect()
}

/// A member of each conjugacy class of paratopisms, and some classes more than once.
pub fn class_representatives(shape: Shape) -> Vec<Paratopism> {
    fn by_cycle_type(start: u8, points: u8, longest: u8) -> Vec<Vec<u8>> {
        if start == points {
            return vec![Vec::new()];
        }
        let with_cycle = |length: u8| {
            let cycle: Vec<_> = (start + 1..start + length).chain([start]).collect();
            by_cycle_type(start + length, points, length)
                .into_iter()
                .map(move |rest| [&cycle[..], &rest].concat())
        };
        (1..=longest.min(points - start))
            .flat_map(with_cycle)
            .collect()
    }
    let [rows, columns, symbols] = shape
        .sides()
        .map(|side| by_cycle_type(0, side as u8, side as u8));
    let mut maps = Vec::new();
    for axes in parastrophes(shape, Equivalence::Paratopism) {
        // Along a cycle of axes, only the product of the permutations matters.
        let choices = |axis: u8, all: &[Vec<u8>]| {
            all[..if axes[usize::from(axis)] > axis {
                1
            } else {
                all.len()
            }]
                .to_vec()
        };
        for a in choices(0, &rows) {
            for b in choices(1, &columns) {
                maps.extend(
                    symbols
                        .iter()
                        .map(|c| Paratopism::new([&a, &b, c], axes).unwrap()),
                );
            }
        }
    }
    maps
}

/// The shapes with sides from 1 to `longest`, in ascending order.
pub fn shapes_up_to(longest: u64) -> impl Iterator<Item = Shape> {
    (1..=longest).flat_map(|n| (1..=n).flat_map(move |s| (1..=s).map(move |r| Shape::new(r, s, n))))
}

/// Those of the three equivalences that a shape has.
pub fn equivalences(shape: Shape) -> impl Iterator<Item = Equivalence> {
    Equivalence::ALL.iter().copied().filter(move |&under| {
        under != Equivalence::Isomorphism || shape == Shape::square(shape.rows)
    })
}
