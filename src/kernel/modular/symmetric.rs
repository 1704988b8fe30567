//! The outputs w · e_k(x_1, …, x_s) · y^(s−k) for every k, in one step.
//!
//! Signed sums on broad boards spend nearly all their time here. As separate steps, each product would
//! be stored and loaded again. With s known to the compiler, they stay in the CPU's registers.

use std::cell::Cell;

use crate::kernel::arch::{MAX_PRODUCT, MAX_SUMMED_PRODUCT, MAX_VALUE, Residues, residue_bound};

/// The numbers s for which there is such a step.
pub(crate) const COUNTS: std::ops::RangeInclusive<usize> = 7..=MAX_COUNT;
pub(crate) const MAX_COUNT: usize = 9;

/// The vectors that are worked on at once, so that the CPU has enough independent products.
const TOGETHER: usize = 2;

/// Whether nothing overflows, given bounds on the x's and y, and on w.
pub(crate) fn is_safe(count: usize, factor: f64, weight: f64) -> bool {
    // Every e_k is a sum of fewer than s residues, or of s factors.
    let elementary = MAX_VALUE * 0.7;
    let residue = residue_bound(elementary * factor);
    let power = weight.max(residue_bound(residue * factor));
    elementary * factor <= MAX_PRODUCT
        && ((count - 1) as f64 * residue).max(count as f64 * factor) <= elementary
        && weight <= residue
        && elementary * power <= MAX_SUMMED_PRODUCT
}

pub(crate) struct Operands<'a, R: Residues> {
    pub(crate) x: [&'a [Cell<R::Values>]; MAX_COUNT],
    pub(crate) y: &'a [Cell<R::Values>],
    pub(crate) weights: &'a [Cell<R::Values>],
}

/// Adds the output for each k to `sums[k]`. The operands have an even number of vectors.
pub(crate) fn add_outputs<R: Residues, const S: usize>(
    r: R,
    operands: &Operands<'_, R>,
    modulus: R::Modulus,
    sums: &mut [i128],
) {
    r.enable(
        #[inline(always)]
        || add_unrolled::<R, S>(r, operands, modulus, sums),
    );
}

#[inline(always)]
fn add_unrolled<R: Residues, const S: usize>(
    r: R,
    operands: &Operands<'_, R>,
    modulus: R::Modulus,
    sums: &mut [i128],
) {
    /// Unrolls a loop, so that the compiler knows each index.
    macro_rules! for_each {
        ($k:ident in [$($value:literal),*] => $body:block) => {$({
            let $k: usize = $value;
            $body
        })*};
    }
    let vectors = operands.y.len();
    let mut totals = [r.empty_total(); MAX_COUNT + 1];
    for first in (0..vectors).step_by(TOGETHER) {
        let load =
            |register: &[Cell<R::Values>]| [register[first].get(), register[first + 1].get()];
        // e[k] is e_(k+1) of the x's so far.
        let mut e = [load(operands.x[0]); MAX_COUNT];
        // powers[j] is w · y^j. Each waits for the one before, so they are spread among the other work.
        let mut powers = [load(operands.weights); MAX_COUNT];
        let y = load(operands.y);
        for_each!(j in [1, 2, 3, 4, 5, 6, 7, 8] => {
            if j < S {
                let x = load(operands.x[j]);
                for_each!(v in [0, 1] => { powers[j][v] = r.product(powers[j - 1][v], y[v], modulus); });
                for_each!(k in [8, 7, 6, 5, 4, 3, 2, 1] => {
                    for_each!(v in [0, 1] => {
                        if k == j {
                            e[k][v] = r.product(e[k - 1][v], x[v], modulus);
                        } else if k < j {
                            e[k][v] = r.product_plus(e[k - 1][v], x[v], e[k][v], modulus);
                        }
                    });
                });
                for_each!(v in [0, 1] => { e[0][v] = r.sum(e[0][v], x[v]); });
            }
        });
        for_each!(v in [0, 1] => {
            for_each!(k in [1, 2, 3, 4, 5, 6, 7, 8, 9] => {
                if k <= S {
                    totals[k] = r.add_product(totals[k], powers[S - k][v], e[k - 1][v]);
                }
            });
            totals[0] = r.add_product(totals[0], powers[S - 1][v], y[v]);
        });
    }
    for (sum, &total) in sums.iter_mut().zip(&totals[..=S]) {
        *sum += r.total_value(total, vectors);
    }
}
