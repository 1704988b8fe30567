//! Rook polynomials: R_A(t) = Σ_k r_k t^k, where r_k counts the sets of k cells of the board A
//! with no two in a line.

use super::{Board, MAX_SIDE, cells_of};

impl Board {
    /// The coefficients r₀, r₁, … of the rook polynomial, one more than the shorter side.
    ///
    /// r_k is the number of ways to put k rooks on the cells of the board so that no two share a
    /// row or a column.
    pub fn rook_polynomial(self) -> Vec<u64> {
        // placements[S]: the placements on the rows so far that use exactly the columns S; ≤ 8!.
        let mut placements = [0u64; 1 << MAX_SIDE];
        placements[0] = 1;
        let subsets = 1usize << self.columns();
        for &row in &self.mask.to_le_bytes()[..self.rows()] {
            for used in (1..subsets).rev() {
                for column in cells_of(used as u64 & u64::from(row)) {
                    placements[used] += placements[used ^ 1 << column];
                }
            }
        }
        let mut coefficients = vec![0; self.columns() + 1];
        for (used, count) in placements[..subsets].iter().enumerate() {
            coefficients[used.count_ones() as usize] += count;
        }
        coefficients.truncate(self.rows() + 1);
        coefficients
    }
}
