//! Questions about every cycle: whether a property always holds, with a trace or an invariant for an answer.

mod claims;
mod invariant;
mod problem;
mod prove;
mod trace;
mod vcd;

pub(crate) use self::claims::{Claims, Conditions};
pub(crate) use self::invariant::Subject;
pub use self::invariant::{Invariant, InvariantCheck};
pub(crate) use self::problem::{Problem, Run};
pub use self::prove::{ProveOptions, Safety, Validity};
pub(crate) use self::trace::Role;
pub use self::trace::{Cycle, Trace};
