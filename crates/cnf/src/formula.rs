//! The CNF of one question about a finished circuit.

use circ2lp_circuit::{Circuit, Lit, Node};
use circ2lp_source::{Context, Result};

use crate::{Clause, Definition, Encoder, Literal};

const NODES_PER_CHECK: usize = 1 << 16;

/// Clauses whose models are the inputs that make one signal 1, each with the values of the gates.
///
/// Input `i`, counted from 0, is variable `i + 1`, whether or not a clause reads it. The clauses are those of each
/// variable's definition in turn, and then the assertion.
#[derive(Clone, Debug)]
pub struct Cnf {
    encoder: Encoder,
    input_count: usize,
    asserted: Literal,
}

impl Cnf {
    /// The CNF of the signal's cone, unless the context stops the work. This is the one that proofs refer to.
    pub fn within(circuit: &Circuit, asserted: Lit, context: &Context) -> Result<Self> {
        Self::keeping(circuit, asserted, &[], context)
    }

    /// As [`Self::within`], with a literal for each of `kept` too: outputs, nets or the terms of an objective.
    pub fn keeping(circuit: &Circuit, asserted: Lit, kept: &[Lit], context: &Context) -> Result<Self> {
        let mut encoder = Encoder::default();
        let last = kept.iter().copied().fold(asserted, Lit::max);
        // Sharing the gates is what takes time.
        for node in (0..=last.node().index()).step_by(NODES_PER_CHECK) {
            context.check()?;
            encoder.copy_up_to(circuit, Node::new(node));
        }
        for signals in [circuit.inputs().lits(), &[asserted], kept] {
            encoder.encode(circuit, signals);
        }
        let asserted = encoder.literal(asserted).expect("it has just been encoded");
        Ok(Self { encoder, input_count: circuit.inputs().len(), asserted })
    }

    /// The literal that equals a signal. Inputs and kept signals have one; others may.
    pub fn literal(&self, signal: Lit) -> Option<Literal> {
        self.encoder.literal(signal)
    }

    /// The signal of the circuit that a variable stands for.
    pub fn signal(&self, variable: usize) -> Lit {
        self.encoder.signal(variable)
    }

    /// The literal of the last clause.
    pub fn asserted(&self) -> Literal {
        self.asserted
    }

    /// How many of the first variables are the circuit's inputs.
    pub fn input_count(&self) -> usize {
        self.input_count
    }

    /// The highest variable.
    pub fn variable_count(&self) -> usize {
        self.encoder.variable_count()
    }

    /// What each variable computes, starting with the constant as variable 0.
    pub fn definitions(&self) -> &[Definition] {
        self.encoder.definitions()
    }

    /// Takes time linear in the number.
    pub fn clause_count(&self) -> usize {
        self.clauses().count()
    }

    /// The clauses, in the order that numbers them from 1.
    pub fn clauses(&self) -> impl Iterator<Item = Clause> {
        let definitions = self.definitions().iter().enumerate().skip(1);
        definitions
            .flat_map(|(variable, definition)| definition.clauses(Literal::positive(variable)))
            .chain(Clause::new(&[self.asserted]))
    }
}
