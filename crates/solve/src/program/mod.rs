//! Solvers that are other programs.

mod milp;
mod sat;

pub use milp::{CBC, GLPK, HIGHS};
pub use sat::{Reply, SatCommand};
