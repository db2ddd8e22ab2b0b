//! `circ2lp._native`: the library's calls, one for one. The package in `circ2lp/` gives them their
//! Python face, and `circ2lp/_native.pyi` their types.

#![cfg(feature = "extension")]

mod batch;
mod builder;
mod circuit;
mod count;
mod cycles;
mod error;
mod lp;
mod options;
mod polytope;
mod report;
mod task;
mod wording;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::Write;
    use std::path::PathBuf;

    use circ2lp::{Format, Language, Medium};
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::batch::{Inputs, Outputs};
    #[pymodule_export]
    use crate::builder::{Builder, Word};
    #[pymodule_export]
    use crate::circuit::Circuit;
    use crate::error::Result;
    #[pymodule_export]
    use crate::lp::Lp;
    #[pymodule_export]
    use crate::options::keywords;
    #[pymodule_export]
    use crate::polytope::{Listing, Polytope};
    #[pymodule_export]
    use crate::report::Report;
    #[pymodule_export]
    use crate::task::Task;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        let status = py.detach(|| circ2lp::cli::run(&arguments));
        // Only a Rust program does this by itself on leaving.
        _ = std::io::stdout().flush();
        status
    }

    #[pyfunction]
    fn examples() -> Vec<(&'static str, &'static str)> {
        circ2lp::examples().collect()
    }

    #[pyfunction]
    fn format_of(path: PathBuf) -> &'static str {
        Format::from_path(path).unwrap_or_default().name()
    }

    #[pyfunction]
    fn language_of(path: PathBuf) -> Option<&'static str> {
        Language::from_path(path).map(Language::name)
    }

    #[pyfunction]
    fn medium_of(path: PathBuf) -> Result<&'static str> {
        Ok(Medium::from_path(path)?.name())
    }
}
