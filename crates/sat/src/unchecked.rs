//! Very many questions with no proof, for a search whose result is verified afterwards.

use circ2lp_circuit::Lit;
use circ2lp_cnf::{Encoder, Literal};
use circ2lp_source::{Context, Result};

use crate::backend::{Backend, Cdcl};
use crate::memory::{self, FEW_VARIABLES};
use crate::{Status, Workload};

/// What a call and a clause cost, in propagations.
const CALL_WORK: u64 = 100;
const CLAUSE_WORK: u64 = 3;

/// An incremental solver whose refutations are only its word.
///
/// Every call must be given the same [`Encoder`], which may grow, and which has encoded the signals that are named.
/// Several solvers can share it. Each holds only the cones of the signals that it has been given.
pub struct UncheckedSolver {
    backend: Backend,
    /// By variable.
    is_loaded: Vec<bool>,
    loaded_count: usize,
    /// All work but propagations.
    overhead: u64,
    reported_work: u64,
    context: Context,
}

impl UncheckedSolver {
    /// A solver with no constraints, which stops when `context` says so.
    pub fn new(workload: Workload, context: &Context) -> Result<Self> {
        let backend = Backend::without_proof(workload, context)?;
        let context = context.clone();
        Ok(Self { backend, is_loaded: Vec::new(), loaded_count: 0, overhead: 0, reported_work: 0, context })
    }

    /// From now on, one of the signals must be 1.
    pub fn require_any(&mut self, encoder: &Encoder, signals: &[Lit]) -> Result<()> {
        let clause = self.load(encoder, signals)?;
        self.add(&clause);
        Ok(())
    }

    /// Looks for an input that makes each assumption 1, and one of `any` unless that is empty.
    pub fn solve(&mut self, encoder: &Encoder, assumptions: &[Lit], any: &[Lit], max_conflicts: u64) -> Result<Status> {
        self.context.check()?;
        let assumptions = self.load(encoder, assumptions)?;
        if !any.is_empty() {
            let clause = self.load(encoder, any)?;
            self.backend.add_once(&clause);
        }
        self.overhead += CALL_WORK;
        self.backend.solve(&assumptions, Some(max_conflicts))
    }

    /// Straight after [`Status::Satisfiable`]: a signal's value. `None` if it is in no cone that the solver holds.
    pub fn value(&mut self, encoder: &Encoder, signal: Lit) -> Option<bool> {
        self.backend.value(encoder.literal(signal)?)
    }

    /// Straight after [`Status::Unsatisfiable`]: whether the refutation needs this assumption.
    pub fn needs(&mut self, encoder: &Encoder, assumption: Lit) -> bool {
        self.backend.failed(literal(encoder, assumption))
    }

    /// The variables that it holds.
    pub fn size(&self) -> usize {
        self.loaded_count
    }

    /// The work since this was last asked, in propagations, which take about the same time on any circuit.
    pub fn take_work(&mut self) -> u64 {
        let total = self.backend.propagations() + self.overhead;
        total - std::mem::replace(&mut self.reported_work, total)
    }

    fn add(&mut self, clause: &[Literal]) {
        self.overhead += CLAUSE_WORK;
        self.backend.add(clause, 0);
    }

    fn load(&mut self, encoder: &Encoder, signals: &[Lit]) -> Result<Vec<Literal>> {
        let literals: Vec<Literal> = signals.iter().map(|&signal| literal(encoder, signal)).collect();
        let definitions = encoder.definitions();
        self.is_loaded.resize(definitions.len(), false);
        let mut cone = Vec::new();
        let mut stack: Vec<Literal> =
            literals.iter().copied().filter(|each| !self.is_loaded[each.variable()]).collect();
        while let Some(variable) = stack.pop().map(Literal::variable) {
            if !std::mem::replace(&mut self.is_loaded[variable], true) {
                cone.push(variable);
                stack.extend(definitions[variable].operands());
            }
        }
        cone.sort_unstable();
        for variable in cone {
            self.loaded_count += 1;
            if self.loaded_count.is_multiple_of(8 * FEW_VARIABLES) {
                self.context.check()?;
                memory::check(self.loaded_count, 0)?;
            }
            for clause in definitions[variable].clauses(Literal::positive(variable)) {
                self.add(&clause);
            }
        }
        Ok(literals)
    }
}

fn literal(encoder: &Encoder, signal: Lit) -> Literal {
    encoder.literal(signal).expect("the caller has encoded it")
}
