//! The exact verification of answers. Nothing here uses a solver.
//!
//! A [`Claim`] is what a solver says, in floats. [`Instance::verify`] turns it into an exact point or refuses it,
//! and propagation proves optimality where it can. An [`Answer`] is what was verified, and names its [`Proof`].
//!
//! A [`Question`] is an integer program at the level of the circuit. Its optimum is an input that simulation confirms,
//! and a refutation of [`Formula::beats`].
//!
//! Internal to `circ2lp`: any release may change this API.

mod answer;
mod certificate;
mod claim;
mod clauses;
mod core_bound;
mod formula;
mod instance;
mod propagation;
mod question;
mod rows_as_gates;
mod sum;
mod totalizer;
mod verify;
mod vertex;

pub use answer::{Answer, Point, Proof, Status};
pub use certificate::Certificate;
pub use claim::Claim;
pub use clauses::Clauses;
pub use core_bound::CoreBound;
pub use formula::Formula;
pub use instance::Instance;
pub use propagation::{Optimum, Propagated};
pub use question::{Condition, Question};
pub use rows_as_gates::RowsAsGates;
