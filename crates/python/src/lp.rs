//! An LP: its files, its arrays and its answers.

use std::io::BufReader;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use circ2lp::{CheckOptions, Context, Error, InputFile, Net, Refutation, SolveOptions};
use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::circuit::Circuit;
use crate::error::Result;
use crate::options::{File, Given, flagged, given};
use crate::report::Report;
use crate::task::Task;
use crate::wording::worded;

#[pyclass(frozen, module = "circ2lp._native")]
pub struct Lp(pub Arc<circ2lp::Lp>);

fn open(file: Option<File>, context: &Context) -> std::result::Result<Option<InputFile>, Error> {
    file.map(|file| file.open(context)).transpose()
}

#[pymethods]
impl Lp {
    fn circuit(&self) -> Circuit {
        Circuit(self.0.circuit().clone())
    }

    fn rows(&self, py: Python<'_>) -> u64 {
        py.detach(|| self.0.rows())
    }

    fn columns(&self) -> u64 {
        self.0.columns()
    }

    fn row_names(&self, py: Python<'_>) -> Vec<String> {
        py.detach(|| self.0.row_names())
    }

    fn column_names(&self, py: Python<'_>) -> Vec<String> {
        py.detach(|| self.0.column_names())
    }

    /// Each net's name, its column, and whether it is negated. With no column it is 0 or its negation.
    fn nets(&self) -> Vec<(&str, (Option<usize>, bool))> {
        let signal = |net| match net {
            Net::Column(column) => (Some(column), false),
            Net::Negated(column) => (Some(column), true),
            Net::Constant(value) => (None, value),
        };
        self.0.nets().map(|(name, net)| (name, signal(net))).collect()
    }

    /// What a reader of this format should know.
    fn cautions(&self, py: Python<'_>, format: &str) -> Result<Vec<String>> {
        if !format.parse::<circ2lp::Format>()?.is_for_floats() {
            return Ok(Vec::new());
        }
        Ok(py.detach(|| self.0.cautions().iter().map(worded).collect()))
    }

    /// log2 k over all inputs.
    fn sensitivity_bits(&self, py: Python<'_>, task: &Task) -> Result<Option<f64>> {
        let lp = self.0.clone();
        task.run(py, move |context| Ok(lp.stats(context)?.sensitivity_bits))
    }

    /// The arrays take over the library's vectors without a copy.
    fn matrix<'py>(&self, py: Python<'py>, task: &Task) -> Result<Bound<'py, PyDict>> {
        let lp = self.0.clone();
        let (matrix, fields) = (task.run(py, move |context| lp.matrix(context))?, PyDict::new(py));
        fields.set_item("row_starts", matrix.row_starts.into_pyarray(py))?;
        fields.set_item("columns", matrix.columns.into_pyarray(py))?;
        for (name, floats) in [
            ("coefficients", matrix.coefficients),
            ("row_lower", matrix.row_lower),
            ("row_upper", matrix.row_upper),
            ("column_lower", matrix.column_lower),
            ("column_upper", matrix.column_upper),
            ("objective", matrix.objective),
        ] {
            fields.set_item(name, floats.into_pyarray(py))?;
        }
        fields.set_item("maximize", matrix.maximize)?;
        fields.set_item("integer", matrix.integer)?;
        Ok(fields)
    }

    fn write(&self, task: &Task, sink: &Bound<'_, PyAny>, format: &str) -> Result<()> {
        let (lp, format) = (self.0.clone(), format.parse()?);
        task.write(sink, move |out, context| lp.write_with(format, out, context).map(drop))
    }

    fn write_map(&self, task: &Task, sink: &Bound<'_, PyAny>, format: &str) -> Result<()> {
        let (lp, format) = (self.0.clone(), format.parse()?);
        task.write(sink, move |out, _| lp.write_map_for(format, out))
    }

    fn write_certificate(&self, task: &Task, sink: &Bound<'_, PyAny>) -> Result<()> {
        let lp = self.0.clone();
        task.write(sink, move |out, _| lp.write_certificate(out))
    }

    fn solve(&self, py: Python<'_>, task: &Task, given: Given, keep_proof: bool, duals: bool) -> Result<Report> {
        let (lp, options) = (self.0.clone(), flagged(given.solving(keep_proof)?, duals, SolveOptions::duals));
        task.run(py, move |context| Ok(Report::of_solution(&lp.solve_with(&options, context)?)))
    }

    /// How the list ended, and its answers.
    fn solve_all(
        &self,
        py: Python<'_>,
        task: &Task,
        given: Given,
        keep_proof: bool,
        limit: Option<u64>,
    ) -> Result<(Report, Vec<Report>)> {
        let (lp, options) = (self.0.clone(), given.solving(keep_proof)?);
        task.run(py, move |context| {
            let mut answers = Vec::new();
            let listing = lp.solve_all(&options, limit, context, |answer| {
                answers.push(Report::of(&answer));
                ControlFlow::Continue(())
            })?;
            let ending = Report::of(&listing).with_remarks(&listing.remarks);
            Ok((ending.with_refutation(listing.first.refutation()), answers))
        })
    }

    fn check(
        &self,
        py: Python<'_>,
        task: &Task,
        model: Option<File>,
        random: Option<u64>,
        exhaustive: bool,
        seed: u64,
    ) -> Result<Report> {
        let options = given(CheckOptions::new().seed(seed), random, CheckOptions::random);
        let (lp, options) = (self.0.clone(), flagged(options, exhaustive, CheckOptions::exhaustive));
        task.run(py, move |context| {
            Ok(Report::of(&lp.check(given(options, open(model, context)?, CheckOptions::model), context)?))
        })
    }

    fn check_values(&self, py: Python<'_>, task: &Task, values: PyReadonlyArray1<'_, f64>) -> Result<Report> {
        let (lp, values) = (self.0.clone(), values.as_array().to_vec());
        task.run(py, move |context| Ok(Report::of_verdict(&lp.check_values(&values, context)?)))
    }

    fn check_solution(&self, py: Python<'_>, task: &Task, file: File, model: Option<File>) -> Result<Report> {
        let lp = self.0.clone();
        task.run(py, move |context| {
            Ok(Report::of_verdict(&lp.check_solution(file.open(context)?, open(model, context)?, context)?))
        })
    }

    fn check_certificate(&self, py: Python<'_>, task: &Task, file: File, model: Option<File>) -> Result<Report> {
        let lp = self.0.clone();
        task.run(py, move |context| {
            Ok(Report::of_verdict(&lp.check_certificate(file.open(context)?, open(model, context)?, context)?))
        })
    }

    fn check_proof(&self, py: Python<'_>, task: &Task, folder: PathBuf) -> Result<Report> {
        let lp = self.0.clone();
        task.run(py, move |context| {
            let open = |name: &str| InputFile::open(folder.join(name), context);
            let (answer, cnf, path) =
                (open(Refutation::ANSWER)?, open(Refutation::CNF)?, folder.join(Refutation::LRAT));
            let unreadable = |cause| std::io::Error::other(format!("cannot read {}: {cause}", path.display()));
            let lrat = BufReader::new(std::fs::File::open(&path).map_err(unreadable)?);
            Ok(Report::of_verdict(&lp.check_proof(answer, cnf, lrat, context)?))
        })
    }
}
