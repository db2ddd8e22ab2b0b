//! A polytope, and what is found of it.

use std::sync::Arc;

use circ2lp::{Facets, LoadOptions, Number, Vertices};
use pyo3::prelude::*;

use crate::circuit::Circuit;
use crate::error::Result;
use crate::options::{File, Given, flagged};
use crate::report::Report;
use crate::task::Task;

#[pyclass(frozen, module = "circ2lp._native")]
pub struct Polytope(circ2lp::Polytope);

#[pymethods]
impl Polytope {
    #[staticmethod]
    fn of(circuit: &Circuit, given: Given) -> Result<Self> {
        Ok(Self(circ2lp::Polytope::of(&circuit.0, &given.building()?)))
    }

    #[staticmethod]
    fn read(py: Python<'_>, task: &Task, file: File, given: Given) -> Result<Self> {
        let options = given.building()?;
        task.run(py, move |context| {
            circ2lp::Polytope::read(file.open(context)?, &LoadOptions::new(), &options, context).map(Self)
        })
    }

    #[staticmethod]
    fn of_points(columns: Vec<String>, points: Vec<Vec<String>>) -> Result<Self> {
        let mut parsed: Vec<Vec<Number>> = Vec::new();
        for point in points {
            parsed.push(point.iter().map(|value| value.parse()).collect::<std::result::Result<_, _>>()?);
        }
        Ok(Self(circ2lp::Polytope::of_points(&columns, &parsed)?))
    }

    fn vertices(&self, py: Python<'_>, task: &Task) -> Result<Listing> {
        let polytope = self.0.clone();
        task.run(py, move |context| Ok(Listing(Arc::new(Found::Vertices(polytope.vertices(context)?)))))
    }

    fn facets(&self, py: Python<'_>, task: &Task, all_columns: bool) -> Result<Listing> {
        let polytope = flagged(self.0.clone(), all_columns, circ2lp::Polytope::all_columns);
        task.run(py, move |context| Ok(Listing(Arc::new(Found::Facets(polytope.facets(context)?)))))
    }

    fn threshold(&self, py: Python<'_>, task: &Task) -> Result<Report> {
        let polytope = self.0.clone();
        task.run(py, move |context| Ok(Report::of(&polytope.threshold(context)?)))
    }

    fn slack(&self, py: Python<'_>, task: &Task, d: Option<&str>) -> Result<Report> {
        let polytope = match d {
            Some(d) => self.0.clone().weight(d.parse()?),
            None => self.0.clone(),
        };
        task.run(py, move |context| Ok(Report::of(&polytope.slack(context)?)))
    }
}

enum Found {
    Vertices(Vertices),
    Facets(Facets),
}

/// A report whose polytope can be written.
#[pyclass(frozen, module = "circ2lp._native")]
pub struct Listing(Arc<Found>);

#[pymethods]
impl Listing {
    fn report(&self, py: Python<'_>) -> Report {
        py.detach(|| match &*self.0 {
            Found::Vertices(vertices) => Report::of(vertices),
            Found::Facets(facets) => Report::of(facets),
        })
    }

    fn write(&self, task: &Task, sink: &Bound<'_, PyAny>, format: &str) -> Result<()> {
        let (found, format) = (Arc::clone(&self.0), format.parse()?);
        task.write(sink, move |out, _| match &*found {
            Found::Vertices(vertices) => vertices.write(format, out),
            Found::Facets(facets) => facets.write(format, out),
        })
    }
}
