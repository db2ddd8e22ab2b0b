//! BatSat, which is pure Rust. It gives no hints, so nothing that it derives is checked.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, Var, lbool};
use circ2lp_cnf::Literal;
use circ2lp_refutation::{Checker, ClauseId};
use circ2lp_source::{Context, Result};
use foldhash::HashMap;

use super::{Cdcl, Status, Workload};
use crate::proof::ProofLog;

pub(crate) struct BatSat {
    solver: Solver<Limits>,
    variables: HashMap<usize, Var>,
    proof: ProofLog,
    /// What switches on the clause of the next call, and that of the last.
    next_switch: Option<Lit>,
    last_switch: Option<Lit>,
}

struct Limits {
    context: Context,
    conflicts_left: u64,
}

impl Callbacks for Limits {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            self.conflicts_left = self.conflicts_left.saturating_sub(1);
        }
    }

    fn stop(&self) -> bool {
        self.conflicts_left == 0 || self.context.interruption().is_some()
    }
}

impl BatSat {
    fn import(&mut self, literal: Literal) -> Lit {
        let variable = self.variables.entry(literal.variable()).or_insert_with(|| self.solver.new_var_default());
        Lit::new(*variable, !literal.is_negated())
    }
}

impl Cdcl for BatSat {
    fn new(_: Workload, proof: &ProofLog, context: &Context) -> Result<Self> {
        let solver = Solver::new(SolverOpts::default(), Limits { context: context.clone(), conflicts_left: 0 });
        Ok(Self { solver, variables: HashMap::default(), proof: proof.clone(), next_switch: None, last_switch: None })
    }

    fn without_proof(workload: Workload, context: &Context) -> Result<Self> {
        Self::new(workload, &ProofLog::new(Checker::default(), None), context)
    }

    fn add_once(&mut self, clause: &[Literal]) {
        let switch = Lit::new(self.solver.new_var_default(), true);
        let mut clause = clause.iter().map(|&literal| self.import(literal)).chain([!switch]).collect();
        self.solver.add_clause_reuse(&mut clause);
        self.next_switch = Some(switch);
    }

    fn add(&mut self, clause: &[Literal], _: ClauseId) {
        let mut clause = clause.iter().map(|&literal| self.import(literal)).collect();
        self.solver.add_clause_reuse(&mut clause);
    }

    /// BatSat takes a phase only with a new variable.
    fn prefer(&mut self, literal: Literal) {
        let phase = lbool::new(!literal.is_negated());
        self.variables.entry(literal.variable()).or_insert_with(|| self.solver.new_var(phase, true));
    }

    fn solve(&mut self, assumptions: &[Literal], max_conflicts: Option<u64>) -> Result<Status> {
        if let Some(spent) = std::mem::replace(&mut self.last_switch, self.next_switch.take()) {
            self.solver.add_clause_reuse(&mut vec![!spent]);
        }
        let mut assumptions: Vec<Lit> = assumptions.iter().map(|&literal| self.import(literal)).collect();
        assumptions.extend(self.last_switch);
        self.solver.cb_mut().conflicts_left = max_conflicts.unwrap_or(u64::MAX).max(1);
        let answer = self.solver.solve_limited(&assumptions);
        if answer == lbool::UNDEF {
            self.solver.cb().context.check()?;
            return Ok(Status::Unknown);
        }
        Ok(if answer == lbool::TRUE { Status::Satisfiable } else { Status::Unsatisfiable })
    }

    fn value(&mut self, literal: Literal) -> Option<bool> {
        let &variable = self.variables.get(&literal.variable())?;
        Some((self.solver.value_var(variable) == lbool::TRUE) != literal.is_negated())
    }

    fn failed(&mut self, assumption: Literal) -> bool {
        let negation = self.import(!assumption);
        self.solver.unsat_core().contains(&negation)
    }

    fn conclude(&mut self, clause: &[Literal]) -> ClauseId {
        self.proof.derive(clause.iter().copied(), &[])
    }

    fn conflicts(&self) -> u64 {
        self.solver.num_conflicts()
    }

    fn propagations(&self) -> u64 {
        self.solver.num_propagations()
    }
}
