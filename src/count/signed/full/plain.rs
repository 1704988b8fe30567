//! The sum as its formula reads, in long integers. It also serves for the longest rectangles.

use rug::Integer;
use rug::ops::Pow;

use super::{FullSum, TERMS, TOTALS, WEIGHTS};
use crate::count::signed::matrices::{MAX_GROUPS, Matrix, leaves};
use crate::count::signed::rooks::Permanents;
use crate::error::Result;
use crate::job::Run;
use crate::job::engine::{Units, plain_units};
use crate::numbers::binomial;

pub(super) fn units(sum: &FullSum) -> Box<dyn Units + '_> {
    let tree = sum.tree();
    plain_units(tree.units(), TOTALS, move |run, unit, totals| {
        let mut permanents = Permanents::new(sum.matrices.rows);
        let mut weight = Integer::new();
        for matrix in leaves(&tree, unit) {
            permanents.compute(&matrix);
            let patterns = matrix.patterns[..matrix.groups].iter();
            let minors: Vec<_> = patterns.map(|&one| permanents.without_two(one)).collect();
            matrix.weigh(&mut weight);
            totals[WEIGHTS] += &weight;
            let sign = if matrix.negatives() % 2 == 0 { 1 } else { -1 };
            totals[TERMS] += glynn(run, &matrix, &minors, &mut Vec::new())? * &weight * sign;
        }
        Ok(())
    })
}

/// The terms of Glynn's formula whose z has `negatives` entries −1 in the first groups of columns.
/// `minors` is M, by groups.
fn glynn(
    run: &Run,
    matrix: &Matrix,
    minors: &[[i32; MAX_GROUPS]],
    negatives: &mut Vec<u32>,
) -> Result<Integer> {
    run.check_patience()?;
    let counts = &matrix.counts[..matrix.groups];
    let Some(&count) = counts.get(negatives.len()) else {
        return Ok(product_of_rows(counts, minors, negatives));
    };
    let mut sum = Integer::new();
    for chosen in 0..=count {
        negatives.push(chosen);
        let terms =
            glynn(run, matrix, minors, negatives)? * binomial(count as usize, chosen as usize);
        negatives.pop();
        sum += if chosen % 2 == 0 { terms } else { -terms };
    }
    Ok(sum)
}

/// Π_j Σ_l M_jl z_l.
fn product_of_rows(counts: &[u32], minors: &[[i32; MAX_GROUPS]], negatives: &[u32]) -> Integer {
    let mut product = Integer::from(1);
    for (group, row) in minors.iter().enumerate() {
        let mut with_diagonal = 0;
        for ((&count, &chosen), &minor) in counts.iter().zip(negatives).zip(row) {
            with_diagonal += i128::from(minor) * (i128::from(count) - 2 * i128::from(chosen));
        }
        let diagonal = i128::from(row[group]);
        product *= Integer::from(with_diagonal + diagonal).pow(negatives[group]);
        product *= Integer::from(with_diagonal - diagonal).pow(counts[group] - negatives[group]);
    }
    product
}
