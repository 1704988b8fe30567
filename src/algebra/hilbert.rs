//! The Hilbert series of an ideal of rectangles, which counts every weight at once.
//!
//! Identifying variables along the binomials leaves square-free monomials of degree 2: the edges of
//! a graph. The standard monomials are its independent sets, and a variable that stands for k
//! others has degree k. For a clique C,
//!
//! ```text
//! H(G) = H(G − C) + Σ_{v ∈ C} t^deg(v) · H(G − v − its neighbours)
//! ```
//!
//! and H multiplies over components. Cliques are taken in the order of the variables, and after
//! each first index the graph that is left is remembered up to isomorphism.

use std::rc::Rc;

use rug::Integer;
use rustc_hash::FxHashMap;

use super::ideal::{Ideal, IdealGenerator};
use super::normal_form::{Monomials, normal_form, ones};
use crate::error::{Error, Result};
use crate::job::Run;

pub(super) const MAX_VARIABLES: usize = 128;

/// A graph with no more variables is solved sooner than its normal form is found.
const MOST_WITHOUT_FORM: u32 = 12;

/// What remembering a series costs, besides its coefficients and its form.
const ENTRY_BYTES: u64 = 160;
const MAX_REMEMBERED_BYTES: u64 = 1 << 30;

/// The empty set has a degree of its own, so each coefficient is below 2^128.
type HilbertSeries = Rc<[u128]>;

pub(super) fn series(run: &Run, ideal: &Ideal) -> Result<Vec<Integer>> {
    let (monomials, layers) = identify_variables(ideal)?;
    let all = (0..monomials.degrees.len()).fold(0, |all, v| all | 1 << v);
    let mut solver = SeriesSolver {
        run,
        monomials,
        layers,
        by_variables: FxHashMap::default(),
        by_form: FxHashMap::default(),
        bytes: 0,
    };
    Ok(solver
        .solve(all, 0)?
        .iter()
        .map(|&count| count.into())
        .collect())
}

/// The monomial ideal in one variable for each class, and the first index of each such variable.
fn identify_variables(ideal: &Ideal) -> Result<(Monomials, Vec<usize>)> {
    // Each class is named by its least variable.
    let mut class: Vec<_> = (0..ideal.variables.len()).collect();
    for generator in &ideal.generators {
        if let IdealGenerator::Binomial(pair) = generator {
            let [a, b] = pair.map(|v| class[v]);
            for least in class.iter_mut().filter(|least| **least == a.max(b)) {
                *least = a.min(b);
            }
        }
    }
    let mut edges = Vec::new();
    for generator in &ideal.generators {
        if let IdealGenerator::Monomial(pair) = generator {
            edges.push(pair.map(|v| class[v]));
        }
    }
    let mut survives: Vec<_> = (0..class.len()).map(|v| class[v] == v).collect();
    for &[a, b] in &edges {
        // An ideal that holds x² and x² − x also holds x.
        if a == b {
            survives[a] = false;
        }
    }
    let survivors: Vec<_> = (0..class.len()).filter(|&v| survives[v]).collect();
    if survivors.len() > MAX_VARIABLES {
        return Err(Error::limit(format!(
            "the ideal has {} distinct variables, and the algebraic method solves those of up to \
             {MAX_VARIABLES}: use another method, or export the ideal",
            survivors.len()
        )));
    }
    let mut neighbours = vec![0u128; survivors.len()];
    for edge in edges {
        if let [Ok(a), Ok(b)] = edge.map(|v| survivors.binary_search(&v)) {
            neighbours[a] |= 1 << b;
            neighbours[b] |= 1 << a;
        }
    }
    let degrees = survivors
        .iter()
        .map(|&v| class.iter().filter(|&&least| least == v).count())
        .collect();
    let layers = survivors
        .iter()
        .map(|&v| ideal.variables[v].indices[0])
        .collect();
    Ok((
        Monomials {
            neighbours,
            degrees,
        },
        layers,
    ))
}

struct SeriesSolver<'a> {
    run: &'a Run,
    monomials: Monomials,
    layers: Vec<usize>,
    by_variables: FxHashMap<u128, HilbertSeries>,
    by_form: FxHashMap<Vec<u8>, HilbertSeries>,
    /// What the two tables hold.
    bytes: u64,
}

impl SeriesSolver<'_> {
    /// `layer` is the first index of the last pivot.
    fn solve(&mut self, variables: u128, layer: usize) -> Result<HilbertSeries> {
        if variables == 0 {
            return Ok(Rc::new([1]));
        }
        let first = variables.trailing_zeros() as usize;
        let component = self.monomials.component(first, variables);
        if component != variables {
            let a = self.solve(component, layer)?;
            let b = self.solve(variables & !component, layer)?;
            let mut product = Vec::new();
            for (degree, &count) in a.iter().enumerate() {
                add_multiple(&mut product, &b, degree, count);
            }
            return Ok(product.into());
        }
        if let Some(known) = self.by_variables.get(&variables) {
            return Ok(Rc::clone(known));
        }
        self.run.check_cancelled()?;
        let starts_a_layer =
            self.layers[first] != layer && variables.count_ones() > MOST_WITHOUT_FORM;
        let form = starts_a_layer.then(|| normal_form(&self.monomials, variables));
        let series = match form.as_ref().and_then(|form| self.by_form.get(form)) {
            Some(known) => return Ok(Rc::clone(known)),
            None => self.pivot(variables)?,
        };
        let form_bytes = form.as_ref().map_or(0, Vec::len);
        self.bytes += (size_of_val(&*series) + form_bytes) as u64 + ENTRY_BYTES;
        // Forgetting costs time and nothing else.
        if self.bytes > MAX_REMEMBERED_BYTES || !self.run.has_free(self.bytes) {
            self.by_variables.clear();
            self.by_form.clear();
            self.bytes = 0;
        }
        self.by_variables.insert(variables, Rc::clone(&series));
        if let Some(form) = form {
            self.by_form.insert(form, Rc::clone(&series));
        }
        Ok(series)
    }

    /// H(G − C) + Σ_{v ∈ C} t^deg(v) · H(G − v − its neighbours), for a clique C in the first layer.
    fn pivot(&mut self, variables: u128) -> Result<HilbertSeries> {
        let layer = self.layers[variables.trailing_zeros() as usize];
        let mut clique = 0;
        let mut candidates = variables;
        while let Some(v) = ones(candidates).next().filter(|&v| self.layers[v] == layer) {
            clique |= 1 << v;
            candidates &= self.monomials.neighbours[v];
        }
        let mut sum = self.solve(variables & !clique, layer)?.to_vec();
        for v in ones(clique) {
            let quotient =
                self.solve(variables & !clique & !self.monomials.neighbours[v], layer)?;
            add_multiple(&mut sum, &quotient, self.monomials.degrees[v], 1);
        }
        Ok(sum.into())
    }
}

/// Adds `factor` · t^`degree` · `series`.
fn add_multiple(sum: &mut Vec<u128>, series: &[u128], degree: usize, factor: u128) {
    sum.resize(sum.len().max(degree + series.len()), 0);
    for (sum, term) in sum[degree..].iter_mut().zip(series) {
        *sum += factor * term;
    }
}
