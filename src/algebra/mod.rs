//! The algebraic geometry method, section 5 of the paper.
//!
//! Each ideal is radical and has finitely many zeros, so the dimension of its quotient ring counts
//! them. The solvers see only the generators, and share no counting code with the other methods.

mod cnf;
mod export;
mod hilbert;
mod ideal;
mod normal_form;
mod zeros;

pub use export::Export;
pub use ideal::Ideal;
use rug::Integer;

use crate::error::{Error, Result};
use crate::job::{Job, Run};
use crate::rectangle::{Paratopism, Rectangle};
use crate::shape::Shape;

impl Ideal {
    /// The dimension of the quotient ring, which is the number of zeros.
    ///
    /// # Errors
    /// [`Limit`](crate::ErrorKind::Limit), at once, if the ideal is too large: for rectangles, over
    /// 128 variables once equal ones are identified, and for isotopisms over 432. Otherwise if the
    /// job is invalid or is cancelled.
    pub fn dimension(&self, job: &Job) -> Result<Integer> {
        job.run(|run| match &self.weights {
            Some(weights) => {
                let by_weight = (0..).zip(hilbert::series(run, self)?);
                Ok(by_weight
                    .filter(|(m, _)| weights.contains(m))
                    .map(|(_, count)| count)
                    .sum())
            }
            None => Ok(zeros::solve(run, self)?.0),
        })
    }
}

/// Fails unless [`count`] can take this shape.
pub(crate) fn require_countable(shape: Shape) -> Result<()> {
    let variables = shape
        .sides()
        .map(Integer::from)
        .into_iter()
        .product::<Integer>();
    if variables > hilbert::MAX_VARIABLES {
        return Err(Error::limit(format!(
            "the ideal has {variables} variables, and the algebraic method solves those of up to {}",
            hilbert::MAX_VARIABLES
        )));
    }
    Ok(())
}

/// The rectangles of each weight from 0.
pub(crate) fn count(run: &Run, shape: Shape) -> Result<Vec<Integer>> {
    // Many small layers have the fewest states between them.
    let [least, middle, greatest] = shape.sorted();
    hilbert::series(run, &Ideal::count(Shape::new(greatest, middle, least))?)
}

/// The rectangles of each weight from 0 that `paratopism` fixes. The list may stop at the last one.
pub(crate) fn count_fixed(run: &Run, paratopism: &Paratopism) -> Result<Vec<Integer>> {
    hilbert::series(run, &Ideal::fixed(paratopism)?)
}

/// The number of isotopisms from `from` to `to`, or of isomorphisms, and one of them.
pub(crate) fn isotopisms(
    run: &Run,
    [from, to]: [&Rectangle; 2],
    only_isomorphisms: bool,
) -> Result<(Integer, Option<Paratopism>)> {
    zeros::require_solvable(
        from.shape()
            .sides()
            .iter()
            .map(|&side| (side * side) as usize)
            .sum(),
    )?;
    let mut ideal = Ideal::isotopisms(from, to)?;
    if only_isomorphisms {
        ideal.identify_the_axes();
    }
    let (count, zero) = zeros::solve(run, &ideal)?;
    let Some(zero) = zero else {
        return Ok((count, None));
    };
    let mut images = [const { Vec::new() }; 3];
    for variable in zero
        .iter()
        .map(|&position| &ideal.variables[usize::from(position)])
    {
        images[variable.family].push(variable.indices[1] as u8);
    }
    Ok((
        count,
        Some(Paratopism::new(
            images.each_ref().map(Vec::as_slice),
            [0, 1, 2],
        )?),
    ))
}
