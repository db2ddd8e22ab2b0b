//! Circuits as rows, and the proof that the rows force the gates.
//!
//! Internal to `circ2lp`: any release may change this API.

mod circuit_lp;
mod formulation;
mod layout;
mod proof;
mod valiant;

pub use circuit_lp::CircuitLp;
pub use formulation::{Formulation, Signal};
pub use proof::{Flaw, FlawKind};
pub use valiant::{GateRow, gate_rows};
