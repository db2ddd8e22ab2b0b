//! The ways to settle a system.
//!
//! An engine returns no verdict. It offers traces, invariants and covered cycles to the referee.

mod bounded;
mod correspondence;
mod induction;
mod pdr;
mod simulation;

use std::sync::Arc;

use circ2lp_source::{Context, Result};

pub(crate) use self::bounded::BoundedSearch;
pub(crate) use self::correspondence::{EQUAL_REGISTERS, EQUAL_SIGNALS, PATIENT_REGISTERS};
pub(crate) use self::induction::KInduction;
pub(crate) use self::pdr::Pdr;
pub(crate) use self::simulation::RandomRuns;
use crate::reduction::Reduction;
use crate::referee::Referee;

/// Every engine.
pub const ENGINES: &[&dyn Engine] = &[
    &RandomRuns,
    &BoundedSearch,
    &KInduction,
    &EQUAL_REGISTERS,
    &EQUAL_SIGNALS[0],
    &EQUAL_SIGNALS[1],
    &EQUAL_SIGNALS[2],
    &Pdr,
    &PATIENT_REGISTERS,
];

/// A way to look for a trace or an invariant.
pub trait Engine: Sync {
    /// As reports spell it.
    fn name(&self) -> &'static str;

    /// Sets up a search on a reduced system. It ends with an interruption when `context` says so.
    fn start(&self, reduction: Arc<Reduction>, context: &Context) -> Result<Box<dyn Search>>;
}

/// An engine at work. Several share a thread, so each goes on in short steps.
pub trait Search {
    fn step(&mut self, referee: &Referee<'_>) -> Result<Step>;
}

pub enum Step {
    /// It took the time of about so many propagations of the SAT solver.
    Worked(u64),
    /// It has no more to give.
    Done,
}
