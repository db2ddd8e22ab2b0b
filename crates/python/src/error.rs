//! The library's errors as the package's exceptions.

use pyo3::prelude::*;

use crate::wording::worded;

/// An exception, which `?` makes from either side's error.
pub enum Error {
    Library(circ2lp::Error),
    Python(PyErr),
}

pub type Result<T> = std::result::Result<T, Error>;

impl From<circ2lp::Error> for Error {
    fn from(error: circ2lp::Error) -> Self {
        Self::Library(error)
    }
}

impl From<PyErr> for Error {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        match error {
            Error::Python(error) => error,
            Error::Library(error) => {
                Python::attach(|py| exception(py, &error).map_or_else(|failure| failure, Self::from_value))
            }
        }
    }
}

fn exception<'py>(py: Python<'py>, error: &circ2lp::Error) -> PyResult<Bound<'py, PyAny>> {
    let place = error.place().map(|place| (place.path, place.line, place.column));
    let texts: Vec<String> = error.diagnostics().iter().map(worded).collect();
    py.import("circ2lp._errors")?.call_method1("of_kind", (error.kind().name(), texts.join("\n"), place))
}
