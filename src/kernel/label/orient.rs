//! Chooses between a square board and its transpose, without labelling either.
//!
//! Rows and columns are each scored by a hash of their degrees. Tables hold only the boards whose
//! rows score at least as much as their columns, so the scores are frozen with the labeller.

use std::cmp::Ordering;

use crate::kernel::arch::{MAX_LANES, Simd, SimdTask};
use crate::kernel::board::transpose;
use crate::kernel::sliced::{self, SlicedLines, unrolled};
use crate::kernel::{BoardSize, Kernel};

/// The score of a line of each degree. Scores add modulo 256.
const SCORE: [u8; 16] = [0, 1, 11, 47, 167, 98, 219, 30, 141, 0, 0, 0, 0, 0, 0, 0];

/// Which of a square board and its transpose a table holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Orientation {
    /// This board, which stands for its transpose too.
    Upright,
    /// This board, for itself alone: the scores are equal, or the board is not square.
    Alone,
    /// The transpose of this board, which stands for this board too.
    Sideways,
}

#[inline]
pub(crate) fn orientation(size: BoardSize, mask: u64) -> Orientation {
    if !size.is_square() {
        return Orientation::Alone;
    }
    let score = |mask: u64| {
        let scores = mask
            .to_le_bytes()
            .map(|line| SCORE[line.count_ones() as usize]);
        scores.into_iter().fold(0, u8::wrapping_add)
    };
    match score(mask).cmp(&score(transpose(mask))) {
        Ordering::Greater => Orientation::Upright,
        Ordering::Equal => Orientation::Alone,
        Ordering::Less => Orientation::Sideways,
    }
}

impl Kernel {
    /// Transposes those of the boards that are sideways.
    pub(crate) fn orient(self, size: BoardSize, boards: &mut [u64]) {
        if size.is_square() {
            self.run(Orient(boards));
        }
    }
}

struct Orient<'a>(&'a mut [u64]);

impl SimdTask for Orient<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, s: S) {
        let (whole, rest) = self.0.split_at_mut(self.0.len() / S::LANES * S::LANES);
        let mut padded = [0; MAX_LANES];
        padded[..rest.len()].copy_from_slice(rest);
        for boards in whole.chunks_exact_mut(S::LANES).chain([&mut padded[..]]) {
            orient(s, boards);
        }
        rest.copy_from_slice(&padded[..rest.len()]);
    }
}

#[inline(always)]
fn orient<S: Simd>(s: S, boards: &mut [u64]) {
    let mut rows = sliced::load(s, boards);
    let columns = sliced::transpose(s, rows);
    let row_score = score(s, rows);
    let keep = s.equal(row_score, s.max(row_score, score(s, columns)));
    unrolled!(i in lines => { rows[i] = s.select(keep, rows[i], columns[i]); });
    sliced::store(s, rows, boards);
}

#[inline(always)]
fn score<S: Simd>(s: S, lines: SlicedLines<S>) -> S::Bytes {
    let mut sum = s.splat(0);
    unrolled!(i in lines => { sum = s.add(sum, s.look_up(&SCORE, sliced::degree(s, lines[i]))); });
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_back_end_turns_exactly_the_sideways_boards() {
        let mut random = fastrand::Rng::with_seed(2);
        let boards: Vec<u64> = (0..5003).map(|_| random.u64(..)).collect();
        let size = BoardSize::narrow(8, 8).unwrap();
        let turn = |&board: &u64| match orientation(size, board) {
            Orientation::Sideways => transpose(board),
            _ => board,
        };
        let expected: Vec<u64> = boards.iter().map(turn).collect();
        assert_ne!(expected, boards);
        for kernel in Kernel::available() {
            let mut turned = boards.clone();
            kernel.orient(size, &mut turned);
            assert_eq!(turned, expected, "{}", kernel.backend());
        }
    }
}
