//! Reading what outside solvers answer. Nothing here is believed: `circ2lp-certify` verifies it.
//!
//! Internal to `circ2lp`: any release may change this API.

mod sat_model;
mod sat_output;
mod solution_file;

pub use sat_model::SatModel;
pub use sat_output::{SatOutput, SatVerdict};
pub use solution_file::SolutionFile;
