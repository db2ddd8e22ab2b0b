//! Lowering the bound on a sum of many terms, by finding sets of them that cannot all be 1.

use circ2lp_circuit::Lit;
use circ2lp_question::Scorer;
use circ2lp_sat::{Solver, Status};
use circ2lp_source::{Context, Result};
use dashu_int::UBig;

use super::CoreBound;
use super::sat::{PROOF, Sat, offer};
use crate::{Engine, Referee};

/// To assume this many terms takes about as long as a conflict.
const TERMS_PER_CONFLICT: u64 = 100;

/// For each try to do without one term of a core.
const CONFLICTS_TO_SHRINK: u64 = 100;

/// It has a solver of its own, since a core must hold for every answer and not only for the better ones.
pub struct Cores<'a> {
    referee: &'a Referee<'a>,
    scorer: Scorer,
    solver: Solver,
    accounts: CoreBound,
    assumed: u64,
}

impl<'a> Cores<'a> {
    pub fn new(referee: &'a Referee<'a>, context: &Context) -> Result<Self> {
        let scorer = referee.scorer.clone();
        let mut solver = Solver::new(context)?;
        solver.require(scorer.gates(), scorer.condition())?;
        Ok(Self { referee, accounts: CoreBound::new(&scorer), scorer, solver, assumed: 0 })
    }

    /// Goes on for about so many conflicts.
    pub fn collect(&mut self, budget: u64) -> Result<()> {
        let end = self.work() + budget;
        while self.work() < end {
            match self.solve(&self.accounts.terms(), budget / 2)? {
                Status::Unsatisfiable if self.solver.core().is_empty() => {
                    self.referee.rule_out(UBig::ZERO, PROOF, Sat.name());
                    break;
                }
                Status::Unsatisfiable => {
                    let core = self.shrunk_core(end)?;
                    self.accounts.deduct(core);
                    self.referee.rule_out(self.accounts.bound() + 1u8, PROOF, Sat.name());
                    continue;
                }
                Status::Satisfiable => offer(self.referee, self.solver.input(self.scorer.inputs()), &UBig::ZERO)?,
                Status::Unknown => {}
            }
            // The cores that need no counting come first, since they are small and quickly found.
            if !self.accounts.count_zeros(&mut self.scorer) {
                break;
            }
        }
        Ok(())
    }

    /// The last call's core without the terms that it is easily seen not to need.
    fn shrunk_core(&mut self, end: u64) -> Result<Vec<Lit>> {
        let mut core = self.solver.core().to_vec();
        let mut needed = Vec::new();
        while needed.len() < core.len() && core.len() > 1 && self.work() < end {
            let &tried = core.iter().find(|term| !needed.contains(*term)).expect("some are not known to be needed");
            let rest: Vec<Lit> = core.iter().copied().filter(|&term| term != tried).collect();
            if self.solve(&rest, CONFLICTS_TO_SHRINK)? == Status::Unsatisfiable {
                core = self.solver.core().to_vec();
                needed.retain(|term| core.contains(term));
            } else {
                needed.push(tried);
            }
        }
        Ok(core)
    }

    fn solve(&mut self, terms: &[Lit], max_conflicts: u64) -> Result<Status> {
        // A model gives every term a value, whether or not it is assumed.
        self.assumed += self.scorer.terms().len() as u64;
        self.solver.solve(self.scorer.gates(), terms, Some(max_conflicts))
    }

    fn work(&self) -> u64 {
        self.solver.conflicts() + self.assumed / TERMS_PER_CONFLICT
    }
}
