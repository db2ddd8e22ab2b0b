//! Questions about every cycle: whether a property always holds, with a trace or an invariant for an answer.

mod answer;
mod assumptions;
mod claims;
mod invariant;
mod problem;
mod prove;
mod trace;
mod vcd;

pub(crate) use self::answer::Subject;
pub(crate) use self::assumptions::assumption_on_x;
pub(crate) use self::claims::{Claims, Conditions};
pub use self::invariant::{Invariant, InvariantCheck};
pub(crate) use self::problem::{Problem, Run};
pub use self::prove::{ProveOptions, Safety, Validity};
pub(crate) use self::trace::Role;
pub use self::trace::{Cycle, Trace};
