//! The inputs that meet a question's conditions: how many they are, the means of sums over them, and a list of them.
//!
//! A mean is linear, so all comes down to how often some signals are 1. [`count`] finds that exactly, with the simulator
//! or with binary decision diagrams, and [`estimate`] from a sample. [`list`] gives the inputs themselves.
//!
//! Internal to `circ2lp`: any release may change this API.

#[cfg(feature = "bdd")]
mod bdd;
mod cone;
mod estimate;
mod exact;
mod interval;
mod list;
mod tally;

pub use estimate::{Estimate, Estimates, estimate};
pub use exact::{Engine, Totals, count};
pub use list::{Listed, Lister, list};

/// The weight of each signal. A constant is a weight on `Lit::TRUE`.
pub type Sum = Vec<(circ2lp_circuit::Lit, circ2lp_lp::Rational)>;
