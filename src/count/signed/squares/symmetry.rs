//! The signed permutations of the positions that keep a multiset of lines, and their orbits.

use super::lines::{Layout, Line, MAX_LENGTH};
use super::ranks::{Ranks, ranks};
use crate::kernel::cells_of;

/// A symmetry, as the image of every line.
pub(super) type Symmetry = Vec<Line>;

/// Generators of the symmetries of some lines.
///
/// For each line in turn, and each place and sign that it could go to, they have one symmetry that takes
/// it there and fixes the lines before it. The rest exchange positions that no line tells apart.
pub(super) fn generators(layout: Layout, lines: &[Line]) -> Vec<Symmetry> {
    let search = SymmetrySearch {
        layout,
        lines,
        ranks: ranks(layout, lines),
    };
    let mut found = Vec::new();
    for first in (1..lines.len()).filter(|&first| search.may_go_to(0, first)) {
        found.extend(search.complete(1, &Correspondence::new(layout, first)));
    }
    let mut identity = Correspondence::new(layout, 0);
    for line in 1..lines.len() {
        let mut moves = search.moves(line, &identity);
        // The first move leaves the line as it is.
        let Some(unmoved) = moves.next() else { break };
        found.extend(moves.filter_map(|moved| search.complete(line + 1, &moved)));
        identity = unmoved;
    }
    for &(cell, _) in identity.cells() {
        let positions: Vec<usize> = cells_of(cell.into()).collect();
        for pair in positions.windows(2) {
            let mut images = std::array::from_fn(|position| position);
            images.swap(pair[0], pair[1]);
            found.push(search.tabulate(&images, 0));
        }
    }
    // Equal lines can change places while every position stays.
    found.retain(|images| (0..).zip(images).any(|(line, &image)| line != image));
    found
}

/// Gives the least item of each orbit on the numbers below `count`, and the whole orbit.
/// `image` applies the generator with a given number.
pub(super) fn for_each_orbit<E>(
    count: usize,
    generators: usize,
    image: impl Fn(usize, usize) -> usize,
    mut visit: impl FnMut(&[usize]) -> Result<(), E>,
) -> Result<(), E> {
    let mut is_seen = vec![false; count];
    let mut orbit = Vec::new();
    for least in 0..count {
        if std::mem::replace(&mut is_seen[least], true) {
            continue;
        }
        orbit.clear();
        orbit.push(least);
        let mut next = 0;
        while let Some(&item) = orbit.get(next) {
            for generator in 0..generators {
                let image = image(generator, item);
                if !std::mem::replace(&mut is_seen[image], true) {
                    orbit.push(image);
                }
            }
            next += 1;
        }
        visit(&orbit)?;
    }
    Ok(())
}

/// The start of a symmetry: the images of the first lines, and what they leave open for the positions.
///
/// Signs are taken relative to line 0, and those of images relative to its image. That settles which
/// positions are negated.
#[derive(Clone, Copy)]
struct Correspondence {
    image_of_first: usize,
    /// The set of the lines that are images so far.
    images: u16,
    /// Each set of positions must go to the one beside it.
    cells: [(u16, u16); MAX_LENGTH],
    cell_count: usize,
}

impl Correspondence {
    fn new(layout: Layout, image_of_first: usize) -> Self {
        Self {
            image_of_first,
            images: 1 << image_of_first,
            cells: [(layout.all_positions(), layout.all_positions()); MAX_LENGTH],
            cell_count: 1,
        }
    }

    fn cells(&self) -> &[(u16, u16)] {
        &self.cells[..self.cell_count]
    }

    /// The same, if the positions in `from` can go to those in `to`.
    fn split(&self, from: u16, to: u16) -> Option<Self> {
        let mut finer = *self;
        finer.cell_count = 0;
        for &(cell, image) in self.cells() {
            if (cell & from).count_ones() != (image & to).count_ones() {
                return None;
            }
            for part in [(cell & from, image & to), (cell & !from, image & !to)] {
                if part.0 != 0 {
                    finer.cells[finer.cell_count] = part;
                    finer.cell_count += 1;
                }
            }
        }
        Some(finer)
    }
}

struct SymmetrySearch<'a> {
    layout: Layout,
    lines: &'a [Line],
    ranks: Ranks,
}

impl SymmetrySearch<'_> {
    fn may_go_to(&self, line: usize, image: usize) -> bool {
        self.ranks[line] == self.ranks[image]
    }

    /// The ways to give `line` an image and a sign.
    fn moves(&self, line: usize, so_far: &Correspondence) -> impl Iterator<Item = Correspondence> {
        let so_far = *so_far;
        let is_free = move |&image: &usize| so_far.images >> image & 1 == 0;
        let images = (0..self.lines.len()).filter(is_free);
        let images = images.filter(move |&image| self.may_go_to(line, image));
        let signed = images.flat_map(|image| [(image, 0), (image, u16::MAX)]);
        signed.filter_map(move |(image, negation)| {
            let from = self.lines[line] ^ self.lines[0];
            let to = self.lines[image] ^ self.lines[so_far.image_of_first] ^ negation;
            let mut moved = so_far.split(from, to)?;
            moved.images |= 1 << image;
            Some(moved)
        })
    }

    /// A symmetry that goes on from the images of the lines before `line`.
    fn complete(&self, line: usize, so_far: &Correspondence) -> Option<Symmetry> {
        if line < self.lines.len() {
            let mut moves = self.moves(line, so_far);
            return moves.find_map(|moved| self.complete(line + 1, &moved));
        }
        let mut images = [0; MAX_LENGTH];
        for &(cell, image) in so_far.cells() {
            for (position, image) in cells_of(cell.into()).zip(cells_of(image.into())) {
                images[position] = image;
            }
        }
        Some(self.tabulate(&images, so_far.image_of_first))
    }

    /// The symmetry that moves the positions to `images`, and line 0 to the line with this number.
    fn tabulate(&self, images: &[usize; MAX_LENGTH], image_of_first: usize) -> Symmetry {
        let moved_first = cells_of(self.lines[0].into()).map(|position| 1 << images[position]);
        let negated = moved_first.sum::<u16>() ^ self.lines[image_of_first];
        let mut table = vec![negated; self.layout.line_count()];
        for (position, image) in images[..self.layout.length - 1].iter().enumerate() {
            let (without, with) = table.split_at_mut(1 << position);
            for (with, without) in with.iter_mut().zip(without) {
                *with = *without ^ 1 << image;
            }
        }
        for signs in &mut table {
            *signs = self.layout.line_of(*signs);
        }
        table
    }
}
