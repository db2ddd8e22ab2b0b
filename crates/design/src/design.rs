//! The design, and its parts by role.

use std::sync::Arc;

use circ2lp_circuit::{Circuit, Lit};
use hashbrown::HashSet;

use crate::{Annotations, Register};

/// What a netlist file holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Design {
    /// The logic of one cycle, with the registers cut: their states are its last inputs, and their next states its
    /// last outputs.
    pub circuit: Arc<Circuit>,
    /// In the order of their states.
    pub registers: Vec<Register>,
    /// About the signals of `circuit`.
    pub annotations: Annotations,
    /// How many of the circuit's outputs, after the ports, are 1 where a program faults.
    pub faults: usize,
    /// How many of the circuit's last nets were named only for the cut: next states and clocks that had no name.
    pub names_for_cut: usize,
    /// The ports that the source declares as vectors, so that the order of their bits is known.
    pub vector_ports: Vec<String>,
}

impl From<Circuit> for Design {
    fn from(circuit: Circuit) -> Self {
        Self { circuit: Arc::new(circuit), ..Self::default() }
    }
}

impl Design {
    /// How many of the circuit's inputs are ports.
    pub fn input_count(&self) -> usize {
        self.circuit.inputs().len() - self.registers.len()
    }

    /// How many of the circuit's outputs are ports.
    pub fn output_count(&self) -> usize {
        self.circuit.outputs().len() - self.faults - self.registers.len()
    }

    /// The input ports, with their names.
    pub fn inputs(&self) -> impl ExactSizeIterator<Item = (&str, Lit)> + Clone {
        self.circuit.inputs().iter().take(self.input_count())
    }

    /// The output ports, with their names.
    pub fn outputs(&self) -> impl ExactSizeIterator<Item = (&str, Lit)> + Clone {
        self.circuit.outputs().iter().take(self.output_count())
    }

    /// Each register's state.
    pub fn states(&self) -> &[Lit] {
        &self.circuit.inputs().lits()[self.input_count()..]
    }

    /// Each register's next state.
    pub fn next_states(&self) -> &[Lit] {
        &self.circuit.outputs().lits()[self.output_count() + self.faults..]
    }

    /// The name of the input that a register's state is.
    pub fn state_name(&self, register: usize) -> &str {
        self.circuit.inputs().name(self.input_count() + register)
    }

    /// The name that the user knows a register by.
    pub fn register_name(&self, register: usize) -> &str {
        match &self.registers[register].asynchronous {
            Some(output) => &output.name,
            None => self.state_name(register),
        }
    }

    /// What the rest of the design sees of a register.
    pub fn register_output(&self, register: usize) -> Lit {
        match &self.registers[register].asynchronous {
            Some(output) => output.lit,
            None => self.states()[register],
        }
    }

    /// The same with its states as input ports, and its next states as output ports.
    pub fn cut(&self) -> Self {
        Self { registers: Vec::new(), ..self.clone() }
    }

    /// The named nets and the circuit's outputs, each name once, without the circuit's inputs.
    pub fn inner_nets(&self) -> impl Iterator<Item = (&str, Lit)> {
        let circuit = &self.circuit;
        let mut seen: HashSet<&str> = circuit.inputs().names().collect();
        circuit.nets().iter().chain(circuit.outputs().iter()).filter(move |(name, _)| seen.insert(name))
    }
}
