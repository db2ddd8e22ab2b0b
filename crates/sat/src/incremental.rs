//! Many questions about one circuit, which may grow between them.

use bitvec::prelude::BitVec;
use circ2lp_circuit::Lit;
use circ2lp_cnf::{Encoder, Gates, Literal};
use circ2lp_refutation::{Checker, Meaning};
use circ2lp_source::{Context, Result};

use crate::Status;
use crate::backend::{Backend, Cdcl, Workload};
use crate::memory::{self, FEW_VARIABLES};
use crate::proof::{ProofLog, unsound};

/// An incremental solver, which keeps what it has learnt. Every call must be given the same `Circuit`, or the same
/// `Builder`, to which gates and inputs may be added. Only the cones of the signals that are named become clauses.
///
/// Its refutations are checked, back to the gates, as those of [`crate::decide`] are. They cannot be written.
/// It stays on the thread that made it. After an error it must not be used again.
pub struct Solver {
    backend: Backend,
    encoder: Encoder,
    meaning: Meaning,
    proof: ProofLog,
    context: Context,
    /// By variable.
    model: Vec<Option<bool>>,
    core: Vec<Lit>,
}

impl Solver {
    /// A solver with no constraints, which stops when `context` says so.
    pub fn new(context: &Context) -> Result<Self> {
        let proof = ProofLog::new(Checker::default(), None);
        Ok(Self {
            backend: Backend::new(Workload::LongSearches, &proof, context)?,
            encoder: Encoder::default(),
            meaning: Meaning::default(),
            proof,
            context: context.clone(),
            model: Vec::new(),
            core: Vec::new(),
        })
    }

    /// From now on, the signal must be 1.
    pub fn require(&mut self, gates: &impl Gates, signal: Lit) -> Result<()> {
        self.require_any(gates, &[signal])
    }

    /// From now on, one of the signals must be 1.
    pub fn require_any(&mut self, gates: &impl Gates, signals: &[Lit]) -> Result<()> {
        let clause = self.literals(gates, signals)?;
        let dimacs: Vec<i32> = clause.iter().map(|literal| literal.dimacs()).collect();
        self.backend.add(&clause, self.proof.add_premise(&dimacs)?);
        Ok(())
    }

    /// Makes the search try 1 first for each signal, until its negation is preferred. Only CaDiCaL heeds this for gates.
    pub fn prefer(&mut self, gates: &impl Gates, signals: &[Lit]) -> Result<()> {
        for literal in self.literals(gates, signals)? {
            self.backend.prefer(literal);
        }
        Ok(())
    }

    /// Looks for an input that meets the constraints and makes each assumption 1, for so many more conflicts at most.
    pub fn solve(&mut self, gates: &impl Gates, assumptions: &[Lit], max_conflicts: Option<u64>) -> Result<Status> {
        self.context.check()?;
        self.model.clear();
        self.core.clear();
        let literals = self.literals(gates, assumptions)?;
        let status = self.backend.solve(&literals, max_conflicts)?;
        if status == Status::Satisfiable {
            let variables = 0..=self.encoder.variable_count();
            self.model.extend(variables.map(|variable| self.backend.value(Literal::positive(variable))));
        } else if status == Status::Unsatisfiable {
            let mut clause = Vec::new();
            for (&signal, literal) in assumptions.iter().zip(literals) {
                if self.backend.failed(literal) {
                    self.core.push(signal);
                    clause.push(!literal);
                }
            }
            self.proof.delete(self.backend.conclude(&clause));
            self.proof.check()?;
        }
        Ok(status)
    }

    /// A signal's value in the last call's model. `None` if the solver has no variable for it or no need of its value.
    pub fn value(&self, signal: Lit) -> Option<bool> {
        let literal = self.encoder.literal(signal)?;
        Some((*self.model.get(literal.variable())?)? != literal.is_negated())
    }

    /// The values of the circuit's inputs in the last call's model, with 0 for those that do not matter.
    pub fn input(&self, inputs: &[Lit]) -> BitVec {
        inputs.iter().map(|&input| self.value(input).unwrap_or(false)).collect()
    }

    /// After [`Status::Unsatisfiable`]: assumptions, in the order given, that cannot all be 1. It need not be minimal.
    pub fn core(&self) -> &[Lit] {
        &self.core
    }

    /// In all calls so far.
    pub fn conflicts(&self) -> u64 {
        self.backend.conflicts()
    }

    /// In all calls so far. Unlike conflicts, they take about the same time on any circuit.
    pub fn propagations(&self) -> u64 {
        self.backend.propagations()
    }

    /// The literals of signals, whose cones the solver and the checker then have.
    fn literals(&mut self, gates: &impl Gates, signals: &[Lit]) -> Result<Vec<Literal>> {
        let known = self.encoder.variable_count();
        self.encoder.encode(gates, signals);
        for variable in known + 1..=self.encoder.variable_count() {
            if variable % FEW_VARIABLES == 0 {
                self.context.check()?;
                memory::check(variable, 0)?;
            }
            self.define(gates, variable)?;
        }
        let mut literals = Vec::with_capacity(signals.len());
        for &signal in signals {
            let literal = self.encoder.literal(signal).expect("it has just been encoded");
            if !self.meaning.stands_for(|node| gates.gate_at(node), literal.dimacs(), signal) {
                return Err(unsound("a signal has the wrong variable"));
            }
            literals.push(literal);
        }
        self.proof.declare_variables(self.encoder.variable_count());
        Ok(literals)
    }

    fn define(&mut self, gates: &impl Gates, variable: usize) -> Result<()> {
        self.meaning.declare(|node| gates.gate_at(node), self.encoder.signal(variable));
        self.proof.declare_variables(variable);
        for clause in self.encoder.definitions()[variable].clauses(Literal::positive(variable)) {
            let dimacs: smallvec::SmallVec<[i32; 3]> = clause.iter().map(|literal| literal.dimacs()).collect();
            if !self.meaning.always_holds(&dimacs) {
                return Err(unsound("a clause does not follow from the circuit"));
            }
            self.backend.add(&clause, self.proof.add_premise(&dimacs)?);
        }
        Ok(())
    }
}
