//! k-induction (Sheeran, Singh and Stålmarck, *Checking safety properties using induction and a SAT-solver*, 2000): no k
//! good cycles lead to a bad one. It does not demand distinct states, since a witness circuit cannot say that.

use std::sync::Arc;

use circ2lp_circuit::Lit;
use circ2lp_sat::Status;
use circ2lp_source::{Context, Result};

use super::bounded::{FIRST_CONFLICTS, raised};
use super::{BoundedSearch, Engine, Search, Step};
use crate::invariant::Invariant;
use crate::reduction::Reduction;
use crate::referee::Referee;
use crate::unroller::Unroller;

const NAME: &str = "k-induction";

/// The check of a witness grows with the square of the depth, and should build no more gates than this.
const MOST_CHECKED_GATES: usize = 5_000_000;
const MOST_DEPTH: usize = 64;

pub(crate) struct KInduction;

impl Engine for KInduction {
    fn name(&self) -> &'static str {
        NAME
    }

    fn start(&self, reduction: Arc<Reduction>, context: &Context) -> Result<Box<dyn Search>> {
        let base = BoundedSearch.start(reduction.clone(), context)?;
        let mut unroller = Unroller::from_any_state(&reduction.system, context)?;
        let bad = unroller.add_cycle(&reduction.system)?;
        let mut induction = Induction { reduction, base, unroller, bad, conflicts: FIRST_CONFLICTS };
        induction.deepen()?;
        Ok(Box::new(induction))
    }
}

struct Induction {
    reduction: Arc<Reduction>,
    /// It works only where no other engine has covered enough cycles.
    base: Box<dyn Search>,
    unroller: Unroller,
    /// In the last cycle. All before it are good.
    bad: Lit,
    conflicts: u64,
}

impl Induction {
    fn deepen(&mut self) -> Result<()> {
        self.unroller.require(!self.bad)?;
        self.bad = self.unroller.add_cycle(&self.reduction.system)?;
        self.conflicts = FIRST_CONFLICTS;
        Ok(())
    }
}

impl Search for Induction {
    fn step(&mut self, referee: &Referee<'_>) -> Result<Step> {
        let depth = self.unroller.cycles() - 1;
        let checked_gates = (depth * depth - 1) * referee.system.circuit.node_count();
        if depth > MOST_DEPTH || checked_gates > MOST_CHECKED_GATES {
            return Ok(Step::Done);
        }
        if referee.standings().covered < depth {
            return self.base.step(referee);
        }
        match self.unroller.solve(self.bad, self.conflicts)? {
            Status::Unknown => self.conflicts = raised(self.conflicts),
            Status::Satisfiable => self.deepen()?,
            Status::Unsatisfiable => {
                let clauses = vec![vec![!self.reduction.system.bad]];
                referee.offer_proof(&self.reduction, &Invariant { clauses, depth, ..Invariant::default() }, NAME)?;
                return Ok(Step::Done);
            }
        }
        Ok(Step::Worked(self.unroller.take_work()))
    }
}
