//! Sweeping and searching in turns, with growing budgets, so that neither can starve the other.

use circ2lp_cnf::{Clause, Literal};
use circ2lp_source::{Context, Event, Result};

use crate::backend::{Backend, Cdcl, Workload};
use crate::network::Network;
use crate::proof::ProofLog;
use crate::sweep::{Effort, Sweeper};
use crate::{Decision, Options, SOLVER_NAME, Status};

/// After a pass that has merged little, the search gets so many times the conflicts that the pass has wasted.
const SEARCH_BIAS: u64 = 8;

pub(crate) struct Search<'a> {
    network: Network,
    proof: &'a ProofLog,
    context: &'a Context,
    conflicts_left: u64,
    /// The solver of the whole question, with the size of the cone that it was given.
    solver: Option<(Backend, usize)>,
}

impl<'a> Search<'a> {
    pub(crate) fn run(
        network: Network,
        options: &Options,
        proof: &'a ProofLog,
        context: &'a Context,
    ) -> Result<Decision> {
        let conflicts_left = options.max_conflicts.unwrap_or(u64::MAX);
        let mut search = Self { network, proof, context, conflicts_left, solver: None };
        let mut decision = if options.sweeping { search.sweep()? } else { Decision::Unknown };
        while decision == Decision::Unknown {
            decision = search.solve(u64::MAX)?;
            if search.conflicts_left == 0 {
                break;
            }
        }
        Ok(decision)
    }

    /// Gives [`Decision::Unknown`] once there is nothing more to merge.
    fn sweep(&mut self) -> Result<Decision> {
        let mut sweeper = Sweeper::new(&self.network, self.context)?;
        let mut effort = Effort::FIRST;
        loop {
            if let Some(input) = sweeper.take_witness() {
                return Ok(Decision::Witness(input));
            }
            effort.max_conflicts = self.conflicts_left;
            let size_before = self.network.cone().len();
            let (tally, _) = sweeper.sweep(&mut self.network, effort, self.proof, self.context)?;
            self.conflicts_left = self.conflicts_left.saturating_sub(tally.conflicts);
            if let Some(input) = sweeper.take_witness() {
                return Ok(Decision::Witness(input));
            } else if self.network.asserted == Literal::FALSE {
                return Ok(Decision::Refuted);
            } else if tally.undecided == 0 || self.conflicts_left == 0 {
                return Ok(Decision::Unknown);
            } else if effort.conflicts_per_call == 0 {
                effort.raise();
                continue;
            }
            let has_paid = has_shrunk(size_before, self.network.cone().len());
            let budget =
                if has_paid { tally.wasted_conflicts / 2 } else { tally.wasted_conflicts.saturating_mul(SEARCH_BIAS) };
            let decision = self.solve(budget)?;
            if decision != Decision::Unknown {
                return Ok(decision);
            }
            effort.raise();
        }
    }

    fn solve(&mut self, max_conflicts: u64) -> Result<Decision> {
        let cone = self.network.cone();
        // The clauses of an earlier network still hold, and what was learnt from them outweighs a few merges.
        let (mut solver, size) = match self.solver.take().filter(|&(_, size)| !has_shrunk(size, cone.len())) {
            Some(kept) => kept,
            None => (self.new_solver(&cone)?, cone.len()),
        };
        let conflicts_before = solver.conflicts();
        let status = solver.solve(&[], Some(max_conflicts.min(self.conflicts_left)))?;
        let conflicts = solver.conflicts() - conflicts_before;
        self.conflicts_left = self.conflicts_left.saturating_sub(conflicts.max(1));
        self.context.tell(Event::Detail(&format!("{SOLVER_NAME} on {size} variables: {conflicts} conflicts")));
        match status {
            Status::Satisfiable => {
                let inputs = (1..=self.network.input_count).map(Literal::positive);
                Ok(Decision::Witness(inputs.map(|input| solver.value(input) == Some(true)).collect()))
            }
            Status::Unsatisfiable => {
                solver.conclude(&[]);
                Ok(Decision::Refuted)
            }
            Status::Unknown => {
                self.solver = Some((solver, size));
                Ok(Decision::Unknown)
            }
        }
    }

    fn new_solver(&self, cone: &[usize]) -> Result<Backend> {
        let mut solver = Backend::new(Workload::LongSearches, self.proof, self.context)?;
        self.network.load(cone, &mut solver, self.context)?;
        if let Some(clause) = Clause::new(&[self.network.asserted]) {
            solver.add(&clause, self.network.assertion);
        }
        Ok(solver)
    }
}

/// By a twentieth at least.
fn has_shrunk(size_before: usize, size: usize) -> bool {
    size < size_before - size_before / 20
}
