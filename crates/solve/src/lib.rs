//! Solvers, and the exact verification of their answers.
//!
//! A solver gives a `Claim` in floats. `verify` turns that into an exact point or refuses it, and
//! `exact` proves optimality where propagation can. An [`Answer`] says what was and was not proved.
//!
//! Internal to `circ2lp`: any release may change this API.

mod answer;
mod basis;
mod certificate;
mod claim;
mod cleanup;
mod exact;
mod external;
mod instance;
mod process;
mod simplex;
mod solution_file;
mod solver;
mod verify;
mod vertex;

pub use answer::{Answer, Point, Status};
pub use basis::BasisFormat;
pub use certificate::Certificate;
pub use cleanup::{Cleanup, Leftover};
pub use exact::Proof;
pub use instance::Instance;
pub use solution_file::SolutionFile;
pub use solver::Solver;
