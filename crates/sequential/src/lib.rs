//! Whether a transition system can reach a bad state.
//!
//! [`prove`] gives the engines their turns. None of them is trusted: a trace is replayed on the caller's system, and
//! an invariant becomes a witness circuit that `circ2lp-induction` verifies against it.
//!
//! Work is measured in propagations, never in time, so on one thread an answer does not depend on the machine.
//!
//! Internal to `circ2lp`: any release may change this API.

mod engine;
mod invariant;
mod outcome;
mod reduction;
mod referee;
mod refuter;
mod schedule;
mod standings;
mod turns;
mod unroller;
mod walker;

use circ2lp_source::{Context, Result};
use circ2lp_transition::System;

pub use circ2lp_induction::Flaw;
pub use engine::{ENGINES, Engine};
pub use outcome::{Outcome, Verdict};

use referee::Referee;
use refuter::SatRefuter;
use turns::{Turns, Until};

/// Decides whether the system is safe, in every cycle or in the first `max_cycles`.
///
/// # Errors
///
/// If the work is cancelled, runs out of memory, or has a result that fails its check. At the deadline the verdict is
/// [`Verdict::Open`].
pub fn prove(system: &System, max_cycles: Option<usize>, context: &Context) -> Result<Outcome> {
    let referee = Referee::new(system, max_cycles, context);
    let ending = schedule::run(&referee);
    referee.outcome(ending)
}

/// The same with only these engines, one after another.
pub fn prove_by(
    engines: &[&'static dyn Engine],
    system: &System,
    max_cycles: Option<usize>,
    context: &Context,
) -> Result<Outcome> {
    let referee = Referee::new(system, max_cycles, context);
    let take_turn = |&engine| Turns::new(&referee, &referee.context).take(&[(engine, 1)], Until::Settled);
    let ending = engines.iter().try_for_each(take_turn);
    referee.outcome(ending)
}

/// Verifies a witness circuit, with no engine. `None` if it proves that the system is safe.
///
/// # Errors
///
/// If the context stops the work.
pub fn check_witness(system: &System, witness: &System, context: &Context) -> Result<Option<Flaw>> {
    circ2lp_induction::check_witness(system, witness, &mut SatRefuter::new(context), context)
}
