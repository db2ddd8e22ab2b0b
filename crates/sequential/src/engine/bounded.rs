//! Bounded model checking (Biere, Cimatti, Clarke and Zhu, *Symbolic model checking without BDDs*, 1999), one cycle
//! after another on one solver, so that its first trace is a shortest one.

use std::sync::Arc;

use circ2lp_circuit::Lit;
use circ2lp_sat::Status;
use circ2lp_source::{Context, Result};

use super::{Engine, Search, Step};
use crate::reduction::Reduction;
use crate::referee::Referee;
use crate::unroller::Unroller;

const NAME: &str = "bounded search";

/// A cycle's first step has so many conflicts, and each further one half as many again.
pub(super) const FIRST_CONFLICTS: u64 = 200;
const MOST_CONFLICTS: u64 = 10_000;

pub(super) fn raised(conflicts: u64) -> u64 {
    MOST_CONFLICTS.min(conflicts + conflicts / 2)
}

pub(crate) struct BoundedSearch;

impl Engine for BoundedSearch {
    fn name(&self) -> &'static str {
        NAME
    }

    fn start(&self, reduction: Arc<Reduction>, context: &Context) -> Result<Box<dyn Search>> {
        let mut unroller = Unroller::from_initial_states(&reduction.system, context)?;
        let bad = unroller.add_cycle(&reduction.system)?;
        Ok(Box::new(Deepening { reduction, unroller, bad, conflicts: FIRST_CONFLICTS }))
    }
}

struct Deepening {
    reduction: Arc<Reduction>,
    unroller: Unroller,
    /// In the last cycle.
    bad: Lit,
    conflicts: u64,
}

impl Search for Deepening {
    fn step(&mut self, referee: &Referee<'_>) -> Result<Step> {
        let is_covered = self.unroller.cycles() <= referee.standings().covered;
        let status = if is_covered { Status::Unsatisfiable } else { self.unroller.solve(self.bad, self.conflicts)? };
        match status {
            Status::Unknown => self.conflicts = raised(self.conflicts),
            Status::Satisfiable => {
                referee.offer_trace(&self.reduction, self.unroller.trace(), NAME)?;
                return Ok(Step::Done);
            }
            Status::Unsatisfiable => {
                referee.cover(self.unroller.cycles(), NAME);
                if self.unroller.is_full(&self.reduction.system) {
                    return Ok(Step::Done);
                }
                self.unroller.require(!self.bad)?;
                self.bad = self.unroller.add_cycle(&self.reduction.system)?;
                self.conflicts = FIRST_CONFLICTS;
            }
        }
        Ok(Step::Worked(self.unroller.take_work()))
    }
}
