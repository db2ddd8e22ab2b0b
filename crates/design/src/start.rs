//! Where a run begins.

use circ2lp_circuit::{Builder, Circuit, Lit};

use crate::Design;

/// The first state of some registers, as a function of what is unknown.
#[derive(Clone, Debug)]
pub struct Start {
    /// It has an input for each unknown, and an output for each register.
    pub circuit: Circuit,
}

impl Start {
    /// The design's initial values. An unknown one is an input, named like the state in cycle 0.
    pub fn of(design: &Design) -> Self {
        let mut builder = Builder::as_written(0);
        for (position, register) in design.registers.iter().enumerate() {
            let value = match register.initial {
                Some(value) => Lit::constant(value),
                None => builder.input(&format!("{}@0", design.state_name(position))),
            };
            builder.output("", value);
        }
        Self { circuit: builder.finish().expect("it has no gate") }
    }

    /// Each register's first value.
    pub fn values(&self) -> &[Lit] {
        self.circuit.outputs().lits()
    }
}
