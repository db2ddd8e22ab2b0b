//! A system's cycles as one circuit that grows, with a solver on it.

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Builder, Lit};
use circ2lp_cnf::Encoder;
use circ2lp_sat::{Status, UncheckedSolver, Workload};
use circ2lp_source::{Context, Result};
use circ2lp_transition::{System, Trace};

/// So many nodes take about 2 GB in the solver.
const MOST_NODES: usize = 4_000_000;

/// In long searches the solver also simplifies its clauses, which it does not count as propagations.
const INPROCESSING_FACTOR: u64 = 3;

/// Its runs meet the constraints in every cycle that it has.
pub(crate) struct Unroller {
    builder: Builder,
    encoder: Encoder,
    solver: UncheckedSolver,
    first_state: Vec<Lit>,
    /// The state after the last cycle.
    state: Vec<Lit>,
    /// By cycle.
    inputs: Vec<Vec<Lit>>,
    work: u64,
}

impl Unroller {
    pub(crate) fn from_initial_states(system: &System, context: &Context) -> Result<Self> {
        let mut builder = Builder::sharing(usize::MAX);
        let state = system.initial_state(Lit::constant, |_| builder.input(""));
        Self::new(builder, state, context)
    }

    pub(crate) fn from_any_state(system: &System, context: &Context) -> Result<Self> {
        let mut builder = Builder::sharing(usize::MAX);
        let state = system.latches.iter().map(|_| builder.input("")).collect();
        Self::new(builder, state, context)
    }

    fn new(builder: Builder, state: Vec<Lit>, context: &Context) -> Result<Self> {
        let solver = UncheckedSolver::new(Workload::LongSearches, context)?;
        let first_state = state.clone();
        Ok(Self { builder, encoder: Encoder::default(), solver, first_state, state, inputs: Vec::new(), work: 0 })
    }

    pub(crate) fn cycles(&self) -> usize {
        self.inputs.len()
    }

    pub(crate) fn is_full(&self, system: &System) -> bool {
        self.builder.gate_count() + self.cycles() * (1 + system.input_count()) > MOST_NODES
    }

    /// Gives the new cycle's bad signal.
    pub(crate) fn add_cycle(&mut self, system: &System) -> Result<Lit> {
        let input: Vec<Lit> = system.inputs().iter().map(|_| self.builder.input("")).collect();
        let images = self.builder.append(&system.circuit, &[&input[..], &self.state].concat());
        self.inputs.push(input);
        self.state = system.latches.iter().map(|latch| latch.next.through(&images)).collect();
        self.work += images.len() as u64;
        for constraint in &system.constraints {
            self.require(constraint.through(&images))?;
        }
        Ok(system.bad.through(&images))
    }

    pub(crate) fn require(&mut self, signal: Lit) -> Result<()> {
        self.encoder.encode(&self.builder, &[signal]);
        self.solver.require_any(&self.encoder, &[signal])
    }

    /// Looks for a run that makes the signal 1.
    pub(crate) fn solve(&mut self, signal: Lit, max_conflicts: u64) -> Result<Status> {
        if signal == Lit::FALSE {
            return Ok(Status::Unsatisfiable);
        }
        self.encoder.encode(&self.builder, &[signal]);
        self.solver.solve(&self.encoder, &[signal], &[], max_conflicts)
    }

    /// Straight after [`Status::Satisfiable`].
    pub(crate) fn trace(&mut self) -> Trace {
        let mut value = |signal: &Lit| signal.as_constant().or_else(|| self.solver.value(&self.encoder, *signal));
        let mut values = |signals: &Vec<Lit>| BitVec::from_iter(signals.iter().map(|each| value(each) == Some(true)));
        Trace { initial: values(&self.first_state), inputs: self.inputs.iter().map(values).collect() }
    }

    pub(crate) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work) + INPROCESSING_FACTOR * self.solver.take_work()
    }
}
