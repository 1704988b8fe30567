//! One rectangle: its cells, its symmetries and its completions.

use plr::{Canoniser, Colouring, Comparison};
use pyo3::prelude::*;

use crate::convert::{Int, Sides, choice};
use crate::errors::exception;
use crate::job::{Job, Settings};
use crate::paratopism::Paratopism;
use crate::search::conditions;
use crate::stream::Stream;
use crate::task::{Cost, cost};

/// Up to this side, a search is over too soon for letting go of the GIL to pay.
const LONGEST_QUICK_SIDE: u64 = 8;

/// The form, the colours of its lines and of its cells, the map to it, and the order of the group.
type ColouredForm = (Rectangle, Vec<u8>, Vec<u8>, Paratopism, Int);

type Orbits = (Vec<Vec<usize>>, Vec<Vec<[usize; 3]>>);

#[pyclass(frozen, eq, hash, module = "partial_latin._native")]
#[derive(PartialEq, Hash)]
pub(crate) struct Rectangle(pub(crate) plr::Rectangle);

impl Rectangle {
    fn is_quick(&self) -> bool {
        let sides = self.0.shape().sides();
        sides.iter().all(|&side| side <= LONGEST_QUICK_SIDE)
    }
}

#[pymethods]
impl Rectangle {
    #[new]
    fn new(shape: Sides, entries: Vec<[usize; 3]>) -> PyResult<Self> {
        let rectangle = plr::Rectangle::new(shape.into(), entries);
        rectangle.map(Self).map_err(exception)
    }

    fn shape(&self) -> (u64, u64, u64) {
        self.0.shape().sides().into()
    }

    fn weight(&self) -> u64 {
        self.0.weight()
    }

    fn get(&self, row: usize, column: usize) -> Option<usize> {
        self.0.get(row, column)
    }

    fn entries(&self) -> Vec<(usize, usize, usize)> {
        self.0.entries().map(Into::into).collect()
    }

    fn as_line(&self) -> String {
        self.0.to_string()
    }

    fn as_grid(&self) -> String {
        format!("{:#}", self.0)
    }

    /// The canonical form, and the map to it.
    fn canonise(
        &self,
        py: Python<'_>,
        under: &str,
        version: Option<&str>,
        settings: Settings,
    ) -> PyResult<(Self, Paratopism)> {
        let mut request = Canoniser::new(choice(under)?);
        if let Some(version) = version {
            request = request.version(choice(version)?);
        }
        let found = if self.is_quick() {
            request.label(&self.0).map_err(exception)?
        } else {
            Job::new(settings).run(py, |job| request.run(&self.0, job))?
        };
        Ok((Self(found.form), Paratopism(found.map)))
    }

    fn coloured_form(
        &self,
        py: Python<'_>,
        under: &str,
        lines: Vec<u8>,
        entries: Vec<u8>,
        renames_entries: bool,
    ) -> PyResult<ColouredForm> {
        let under = choice(under)?;
        let mut colouring = Colouring::default();
        colouring.lines = lines;
        colouring.entries = entries;
        colouring.renames_entries = renames_entries;
        let found = py.detach(|| self.0.coloured_form(&colouring, under));
        let found = found.map_err(exception)?;
        let Colouring { lines, entries, .. } = found.colouring;
        let map = Paratopism(found.map);
        Ok((Self(found.form), lines, entries, map, Int(found.order)))
    }

    /// The order, the generators and the size of the class.
    fn group(
        &self,
        py: Python<'_>,
        under: &str,
        settings: Settings,
    ) -> PyResult<(Int, Vec<Paratopism>, Int)> {
        let under = choice(under)?;
        let group = if self.is_quick() {
            self.0.group(under).map_err(exception)?
        } else {
            Job::new(settings).run(py, |job| self.0.group_with(under, job))?
        };
        let generators = group.generators.into_iter().map(Paratopism).collect();
        Ok((Int(group.order), generators, Int(group.class_size)))
    }

    /// The orbits of its group on the lines, and on the entries.
    fn orbits(&self, py: Python<'_>, under: &str, settings: Settings) -> PyResult<Orbits> {
        let under = choice(under)?;
        Job::new(settings).run(py, |job| {
            let group = self.0.group_with(under, job)?;
            Ok((group.line_orbits(&self.0)?, group.entry_orbits(&self.0)?))
        })
    }

    fn substructures(&self, py: Python<'_>, what: &str, settings: Settings) -> PyResult<Stream> {
        let what = choice(what)?;
        let job = Job::new(settings);
        let found = job.run(py, |job| self.0.list(what, job))?;
        Ok(Stream::new(job, found))
    }

    fn convert(&self, to: &str, under: &str, names: Option<[Vec<String>; 3]>) -> PyResult<String> {
        let text = self.0.convert(choice(to)?, choice(under)?, names.as_ref());
        text.map_err(exception)
    }

    fn map_to(
        &self,
        py: Python<'_>,
        target: &Self,
        under: &str,
        settings: Settings,
    ) -> PyResult<Option<Paratopism>> {
        let request = Comparison::new(choice(under)?);
        let found = Job::new(settings).run(py, |job| request.run(&self.0, &target.0, job))?;
        Ok(found.map(|equivalent| Paratopism(equivalent.map)))
    }

    fn complete(
        &self,
        py: Python<'_>,
        texts: Vec<String>,
        settings: Settings,
    ) -> PyResult<Option<Self>> {
        let conditions = conditions(&texts)?;
        let full = Job::new(settings).run(py, |job| self.0.complete_where(&conditions, job))?;
        Ok(full.map(Self))
    }

    fn obstacle(&self, py: Python<'_>) -> Option<String> {
        py.detach(|| self.0.obstacle())
    }

    fn completions(
        &self,
        py: Python<'_>,
        texts: Vec<String>,
        settings: Settings,
    ) -> PyResult<Stream> {
        let conditions = conditions(&texts)?;
        let job = Job::new(settings);
        let completions = job.run(py, |job| self.0.completions_where(&conditions, job))?;
        Ok(Stream::new(job, completions))
    }

    fn count_completions(
        &self,
        py: Python<'_>,
        texts: Vec<String>,
        limit: Option<u64>,
        settings: Settings,
    ) -> PyResult<Int> {
        let conditions = conditions(&texts)?;
        let count = |job: &plr::Job| self.0.count_completions_where(&conditions, limit, job);
        Job::new(settings).run(py, count).map(Int)
    }

    fn estimate_completions(
        &self,
        py: Python<'_>,
        texts: Vec<String>,
        settings: Settings,
    ) -> PyResult<Cost> {
        let conditions = conditions(&texts)?;
        let estimate = |job: &plr::Job| self.0.estimate_completions_where(&conditions, job);
        Job::new(settings).run(py, estimate).map(cost)
    }
}
