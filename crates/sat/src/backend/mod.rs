//! The CDCL solver behind one interface. A build has one `Backend`.

#[cfg(not(feature = "cadical"))]
mod batsat;
#[cfg(feature = "cadical")]
mod cadical;
#[cfg(feature = "cadical")]
mod tracer;

use circ2lp_cnf::Literal;
use circ2lp_refutation::ClauseId;
use circ2lp_source::{Context, Result};

use crate::proof::ProofLog;

#[cfg(not(feature = "cadical"))]
pub(crate) type Backend = batsat::BatSat;
#[cfg(feature = "cadical")]
pub(crate) type Backend = cadical::Cadical;

/// How a search ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Some input meets the constraints and the assumptions.
    Satisfiable,
    /// None does; see [`crate::CHECKS_REFUTATIONS`].
    Unsatisfiable,
    /// The budget of conflicts is spent.
    Unknown,
}

/// What a solver is tuned for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workload {
    /// Calls of thousands of conflicts, which repay simplifying the clauses.
    LongSearches,
    /// Calls of a few conflicts.
    ManyShortCalls,
}

/// A solver over some of a proof's clauses. It numbers the variables that it meets afresh, so a solver for a small part
/// of a large circuit is small.
pub(crate) trait Cdcl: Sized {
    fn new(workload: Workload, proof: &ProofLog, context: &Context) -> Result<Self>;

    /// A solver whose steps go into no proof. It ignores the numbers of clauses, and cannot [`Self::conclude`].
    fn without_proof(workload: Workload, context: &Context) -> Result<Self>;

    /// Adds a clause for the next call only, to a solver with no proof.
    fn add_once(&mut self, clause: &[Literal]);

    /// Adds a clause that the proof holds under `id`, and keeps for as long as this solver is used.
    fn add(&mut self, clause: &[Literal], id: ClauseId);

    /// Asks that decisions on this variable make the literal true.
    fn prefer(&mut self, literal: Literal);

    fn solve(&mut self, assumptions: &[Literal], max_conflicts: Option<u64>) -> Result<Status>;

    /// Straight after [`Status::Satisfiable`]; `None` for a variable that the solver has not met.
    fn value(&mut self, literal: Literal) -> Option<bool>;

    /// Straight after [`Status::Unsatisfiable`]: whether the refutation needs this assumption.
    fn failed(&mut self, assumption: Literal) -> bool;

    /// Straight after [`Status::Unsatisfiable`]: derives a clause, the caller's to keep, that negates at least the
    /// failed assumptions.
    fn conclude(&mut self, clause: &[Literal]) -> ClauseId;

    /// In all calls so far.
    fn conflicts(&self) -> u64;

    /// In all calls so far. Unlike conflicts, they take about the same time on any circuit.
    fn propagations(&self) -> u64;
}
