//! The library's options, from the names and values that `circ2lp/_options.py` makes of keywords.

use std::ffi::OsString;
use std::path::PathBuf;

use circ2lp::flags::{BUILDING, Flag, OPTIMIZING, PROVING, READING, SOLVING, Takes};
use circ2lp::{Context, Error, InputFile, LoadOptions, Options, SolveOptions};
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::wording::keyword;

#[derive(FromPyObject)]
pub enum File {
    Memory(String, PyBackedBytes),
    Disk(PathBuf),
}

impl File {
    pub fn open(&self, context: &Context) -> Result<InputFile, Error> {
        match self {
            Self::Memory(name, content) => InputFile::new(name, content),
            Self::Disk(path) => InputFile::open(path, context),
        }
    }
}

/// Keywords, each with one value.
#[derive(FromPyObject)]
pub struct Given(Vec<(String, OsString)>);

impl Given {
    pub fn reading(&self) -> Result<LoadOptions, Error> {
        self.onto(LoadOptions::new(), READING)
    }

    pub fn building(&self) -> Result<Options, Error> {
        self.onto(self.onto(Options::new(), OPTIMIZING)?, BUILDING)
    }

    pub fn solving(&self, keep_refutation: bool) -> Result<SolveOptions, Error> {
        let options = self.onto(self.onto(SolveOptions::new(), SOLVING)?, PROVING)?;
        Ok(flagged(options, keep_refutation, SolveOptions::keep_refutation))
    }

    fn onto<O>(&self, mut options: O, table: &[Flag<O>]) -> Result<O, Error> {
        for flag in table {
            let name = keyword(flag.name);
            for (_, value) in self.0.iter().filter(|(given, _)| *given == name) {
                let means_default = value.is_empty() && matches!(flag.takes, Takes::Choice(_, _, Some(_)));
                if !means_default {
                    options = flag.apply(options, value)?;
                }
            }
        }
        Ok(options)
    }
}

/// The keywords that one of [`Given`]'s methods reads, each with the kind of its value.
#[pyfunction]
pub fn keywords(group: &str) -> PyResult<Vec<(String, &'static str)>> {
    fn listed<O>(tables: &[&[Flag<O>]]) -> Vec<(String, &'static str)> {
        tables.iter().copied().flatten().map(|flag| (keyword(flag.name), kind(flag.takes))).collect()
    }
    match group {
        "reading" => Ok(listed(&[READING])),
        "building" => Ok(listed(&[OPTIMIZING, BUILDING])),
        "solving" => Ok(listed(&[SOLVING, PROVING])),
        _ => Err(PyKeyError::new_err(group.to_owned())),
    }
}

fn kind(takes: Takes) -> &'static str {
    match takes {
        Takes::Nothing => "switch",
        Takes::Text(_) | Takes::Choice(..) | Takes::Objective(_) => "text",
        Takes::Count(_) => "count",
        Takes::Number(_) => "number",
        Takes::Paths(_) => "paths",
        Takes::Conditions(_) => "texts",
        Takes::Assignments(_) => "assignments",
        Takes::Definitions(_) => "definitions",
    }
}

pub fn given<O, T>(options: O, values: impl IntoIterator<Item = T>, set: impl Fn(O, T) -> O) -> O {
    values.into_iter().fold(options, set)
}

pub fn flagged<O>(options: O, is_set: bool, set: impl Fn(O) -> O) -> O {
    if is_set { set(options) } else { options }
}
