//! Seeded families of partial squares that are hard to complete, and their plain encoding as clauses.

use std::collections::BTreeMap;
use std::fmt::Write;

use fastrand::Rng;
use plr::{Equivalence, Job, Rectangle, Sampler, Shape};

use super::hard::{cyclic, switched};
use super::{random_map, thinned};

pub fn uniform_square(order: usize, random: &mut Rng) -> Rectangle {
    let sampler = Sampler::new(Shape::square(order as u64), random.u64(..));
    sampler.run(&Job::new()).unwrap().next().unwrap().unwrap()
}

/// The holes at which a punched square is hardest, as Achlioptas, Gomes, Kautz and Selman found.
fn threshold(order: usize) -> usize {
    (1.6 * (order as f64).powf(1.55)) as usize
}

pub fn punched(order: usize, random: &mut Rng) -> Rectangle {
    thinned(
        &uniform_square(order, random),
        order * order - threshold(order),
        random,
    )
}

/// As many holes in each row and each column.
pub fn balanced(order: usize, random: &mut Rng) -> Rectangle {
    let square = uniform_square(order, random);
    let pattern = uniform_square(order, random);
    let holes_a_line = threshold(order).div_ceil(order);
    let is_kept = |&[row, column, _]: &[usize; 3]| pattern.get(row, column) >= Some(holes_a_line);
    Rectangle::new(square.shape(), square.entries().filter(is_kept)).unwrap()
}

/// The order must be even, so that the cyclic square has an intercalate to switch.
pub fn punched_switched(order: usize, random: &mut Rng) -> Rectangle {
    let square = switched(&cyclic(order), 1, random);
    thinned(&square, order * order - threshold(order), random)
}

/// An isotopic copy, in which the order of the lines says nothing of a completion.
pub fn relabelled(square: &Rectangle, random: &mut Rng) -> Rectangle {
    let map = random_map(square.shape(), Equivalence::Isotopism, random);
    map.apply(square).unwrap()
}

pub fn punched_cyclic(order: usize, random: &mut Rng) -> Rectangle {
    thinned(&cyclic(order), order * order - threshold(order), random)
}

/// Random entries in this share of the cells, with no square behind them.
pub fn scattered(order: usize, share: f64, random: &mut Rng) -> Rectangle {
    let mut pairs = std::collections::HashSet::new();
    let mut entries = Vec::new();
    while (entries.len() as f64) < share * (order * order) as f64 {
        let entry = [(); 3].map(|()| random.usize(..order));
        if pairs_of(entry).iter().all(|pair| !pairs.contains(pair)) {
            pairs.extend(pairs_of(entry));
            entries.push(entry);
        }
    }
    Rectangle::new(Shape::square(order as u64), entries).unwrap()
}

/// A Latin square of order `block`, less some holes, in the corner of a larger one. Without holes it
/// completes exactly if it is at most half as large.
pub fn with_block(order: usize, block: usize, holes: usize, random: &mut Rng) -> Rectangle {
    let corner = thinned(
        &uniform_square(block, random),
        block * block - holes,
        random,
    );
    Rectangle::new(Shape::square(order as u64), corner.entries()).unwrap()
}

fn pairs_of([row, column, symbol]: [usize; 3]) -> [[usize; 3]; 3] {
    [[0, column, symbol], [1, row, symbol], [2, row, column]]
}

/// DIMACS for a square: a variable for each possible entry, and exactly one on each free pair of lines.
pub fn plain_clauses(square: &Rectangle) -> String {
    let order = square.shape().rows as usize;
    let triples = (0..order.pow(3)).map(|i| [i / order / order, i / order % order, i % order]);
    let mut free: BTreeMap<_, Vec<usize>> = triples
        .clone()
        .flat_map(pairs_of)
        .map(|pair| (pair, Vec::new()))
        .collect();
    for pair in square.entries().flat_map(pairs_of) {
        free.remove(&pair);
    }
    let mut variables = 0;
    for pairs in triples.map(pairs_of) {
        if pairs.iter().all(|pair| free.contains_key(pair)) {
            variables += 1;
            for pair in pairs {
                free.get_mut(&pair).unwrap().push(variables);
            }
        }
    }
    let mut clauses = String::new();
    for rivals in free.values() {
        for (position, one) in rivals.iter().enumerate() {
            for other in &rivals[..position] {
                writeln!(clauses, "-{one} -{other} 0").unwrap();
            }
        }
        for variable in rivals {
            write!(clauses, "{variable} ").unwrap();
        }
        clauses += "0\n";
    }
    format!("p cnf {variables} {}\n{clauses}", clauses.lines().count())
}

/// The first row and the first column in order.
pub fn reduced(order: usize) -> Rectangle {
    let table = cyclic(order);
    let border = table
        .entries()
        .filter(|&[row, column, _]| row == 0 || column == 0);
    Rectangle::new(table.shape(), border).unwrap()
}

/// The first rows of a square, with the others left empty.
pub fn first_rows(square: &Rectangle, rows: usize) -> Rectangle {
    Rectangle::new(
        square.shape(),
        square.entries().filter(|entry| entry[0] < rows),
    )
    .unwrap()
}
