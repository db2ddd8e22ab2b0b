//! Any of the library's reports, in the two forms that the command line prints.

use std::fmt::Display;

use circ2lp::{Diagnostic, Invariant, Refutation, Solution, Verdict};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use serde::Serialize;

use crate::cycles::Trace;
use crate::error::Result;
use crate::task::Task;
use crate::wording::worded;

#[pyclass(frozen, module = "circ2lp._native")]
pub struct Report {
    #[pyo3(get)]
    json: String,
    #[pyo3(get)]
    text: String,
    /// Each with its severity.
    #[pyo3(get)]
    remarks: Vec<(&'static str, String)>,
    /// The trace if there is one, and then its reset if it has one.
    traces: Vec<Trace>,
    refutation: Option<Refutation>,
    invariant: Option<Invariant>,
}

impl Report {
    pub fn of(report: &(impl Serialize + Display)) -> Self {
        let json = serde_json::to_string(report).expect("a report's keys are strings");
        Self {
            json,
            text: report.to_string(),
            remarks: Vec::new(),
            traces: Vec::new(),
            refutation: None,
            invariant: None,
        }
    }

    pub fn of_solution(solution: &Solution) -> Self {
        Self::of(solution).with_remarks(solution.remarks()).with_refutation(solution.refutation())
    }

    pub fn of_verdict(verdict: &Verdict) -> Self {
        Self::of(verdict).with_remarks(verdict.solution.fault())
    }

    pub fn with_trace(self, trace: Option<&circ2lp::Trace>) -> Self {
        Self { traces: trace.map(Trace::with_reset).unwrap_or_default(), ..self }
    }

    pub fn with_invariant(self, invariant: Option<Invariant>) -> Self {
        Self { invariant, ..self }
    }

    pub fn with_refutation(self, refutation: Option<&Refutation>) -> Self {
        Self { refutation: refutation.cloned(), ..self }
    }

    pub fn with_remarks<'a>(self, remarks: impl IntoIterator<Item = &'a Diagnostic>) -> Self {
        let remarks = remarks.into_iter().map(|remark| (remark.severity().name(), worded(remark))).collect();
        Self { remarks, ..self }
    }
}

#[pymethods]
impl Report {
    fn traces(&self) -> Vec<Trace> {
        self.traces.clone()
    }

    fn proof_files(&self) -> Vec<&'static str> {
        if self.invariant.is_some() {
            return vec![Invariant::MODEL, Invariant::WITNESS, Invariant::ANSWER];
        }
        if self.refutation.is_some() { vec![Refutation::CNF, Refutation::LRAT, Refutation::ANSWER] } else { Vec::new() }
    }

    fn write_proof_file(&self, task: &Task, sink: &Bound<'_, PyAny>, name: String) -> Result<()> {
        if let Some(invariant) = self.invariant.clone() {
            return task.write(sink, move |out, _| match name.as_str() {
                Invariant::MODEL => Ok(invariant.write_model(out)?),
                Invariant::WITNESS => Ok(invariant.write_witness(out)?),
                _ => Ok(invariant.write_answer(out)?),
            });
        }
        let refutation = self.refutation.clone().ok_or_else(|| PyValueError::new_err("there is no refutation"))?;
        task.write(sink, move |out, _| match name.as_str() {
            Refutation::CNF => Ok(refutation.write_cnf(out)?),
            Refutation::LRAT => Ok(refutation.write_lrat(out)?),
            _ => Ok(refutation.write_answer(out)?),
        })
    }
}
