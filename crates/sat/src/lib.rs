//! Whether a signal of a circuit can be 1.
//!
//! [`decide`] answers once, by simulation, SAT sweeping and search, and [`decide_with_proof`] also writes the
//! refutation down. [`Solver`] answers again and again about a circuit that grows. An input is simulated on the circuit
//! before `decide` gives it, and every step of a refutation goes through `circ2lp-refutation` as it is made.
//! [`sweep()`] gives a circuit back with its equal gates merged. Only [`UncheckedSolver`] is not checked.
//!
//! Work is measured in conflicts, never in time, so an answer does not depend on the machine. The context's deadline or
//! cancellation ends a call with an error for which `is_interruption` is true.
//!
//! Internal to `circ2lp`: any release may change this API.

mod backend;
mod decide;
mod glance;
mod incremental;
mod memory;
mod network;
mod proof;
mod reduce;
mod search;
mod sweep;
mod text;
mod unchecked;

pub use backend::{Status, Workload};
pub use decide::{Decision, Options, decide, decide_with_proof};
pub use incremental::Solver;
pub use reduce::sweep;
pub use text::ProofBuffer;
pub use unchecked::UncheckedSolver;

/// False without the feature `cadical`: a refutation is then the solver's word, and must not be called proved.
pub const CHECKS_REFUTATIONS: bool = cfg!(feature = "cadical");

/// The embedded solver, as messages name it.
pub const SOLVER_NAME: &str = if cfg!(feature = "cadical") { "CaDiCaL" } else { "BatSat" };
