//! Where a run begins: in the initial state, or after some cycles of reset.

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_circuit::{Builder, Circuit, Lit};
use circ2lp_source::{Context, Diagnostic, Result};

use crate::Design;

/// Starts the name of each unknown of a reset.
const RESET: &str = "reset.";

/// For each cycle before the first, each input port's value; `None` where it is free.
pub type Prelude = Vec<Vec<Option<bool>>>;

/// The first state of some registers, as a function of what is unknown.
#[derive(Clone, Debug)]
pub struct Start {
    /// It has an input for each unknown, and an output for each register.
    pub circuit: Circuit,
    unknowns: Vec<Unknown>,
    prelude: Prelude,
}

#[derive(Clone, Copy, Debug)]
enum Unknown {
    Initial { register: usize },
    Input { cycle: usize, port: usize },
}

/// All that decides the first state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Beginning {
    /// Each register's initial value.
    pub initial: BitVec,
    /// The input ports in each cycle of the reset.
    pub inputs: Vec<BitVec>,
}

impl Start {
    /// The design's initial values. An unknown one is an input, named like the state in cycle 0.
    pub fn of(design: &Design) -> Self {
        let (mut builder, mut unknowns) = (Builder::as_written(0), Vec::new());
        let values = initial_values(design, |register| {
            unknowns.push(Unknown::Initial { register });
            builder.input(&format!("{}@0", design.state_name(register)))
        });
        for value in values {
            builder.output("", value);
        }
        Self { circuit: builder.finish().expect("it has no gate"), unknowns, prelude: Vec::new() }
    }

    /// The state after a prelude. Its unknowns are the initial values and the free inputs that it still depends on,
    /// named `reset.q@0` and `reset.d@0`, `reset.d@1` and so on.
    pub fn after(design: &Design, prelude: Prelude, max_gates: usize, context: &Context) -> Result<Self> {
        if prelude.is_empty() {
            return Ok(Self::of(design));
        }
        let (mut builder, mut unknowns) = (Builder::sharing(max_gates), Vec::new());
        let mut states = initial_values(design, |register| {
            unknowns.push(Unknown::Initial { register });
            builder.input(&format!("{RESET}{}@0", design.state_name(register)))
        });
        for (cycle, values) in prelude.iter().enumerate() {
            context.check()?;
            let mut inputs = Vec::new();
            for (port, ((name, _), value)) in design.inputs().zip(values).enumerate() {
                inputs.push(value.map(Lit::constant).unwrap_or_else(|| {
                    unknowns.push(Unknown::Input { cycle, port });
                    builder.input(&format!("{RESET}{name}@{cycle}"))
                }));
            }
            design.step(&mut builder, &inputs, &mut states);
        }
        for state in states {
            builder.output("", state);
        }
        let circuit = builder.finish().map_err(|excess| Diagnostic::error(excess.to_string()))?;
        Ok(Self { circuit, unknowns, prelude }.without_idle_unknowns())
    }

    fn without_idle_unknowns(self) -> Self {
        let cone = self.circuit.cone(self.values().iter().copied());
        let (mut builder, mut unknowns, mut inputs) = (Builder::sharing(usize::MAX), Vec::new(), Vec::new());
        for ((name, lit), &unknown) in self.circuit.inputs().iter().zip(&self.unknowns) {
            let matters = cone[lit.node().index()];
            unknowns.extend(matters.then_some(unknown));
            inputs.push(if matters { builder.input(name) } else { Lit::FALSE });
        }
        let images = builder.append(&self.circuit, &inputs);
        for value in self.values() {
            builder.output("", value.through(&images));
        }
        let circuit = builder.finish().expect("there is no limit").without_dead_gates(|_| false);
        Self { circuit, unknowns, ..self }
    }

    /// Each register's first value.
    pub fn values(&self) -> &[Lit] {
        self.circuit.outputs().lits()
    }

    /// The same unknowns for some of the registers, such as one side of a miter.
    pub fn of_registers(&self, registers: std::ops::Range<usize>) -> Self {
        let mut builder = Builder::as_written(usize::MAX);
        let unknowns: Vec<Lit> = self.circuit.inputs().names().map(|name| builder.input(name)).collect();
        let images = builder.append(&self.circuit, &unknowns);
        for value in &self.values()[registers] {
            builder.output("", value.through(&images));
        }
        Self { circuit: builder.finish().expect("there is no limit"), ..self.clone() }
    }

    /// What these values of the unknowns stand for. Whatever does not matter is 0.
    pub fn beginning(&self, design: &Design, values: &BitSlice) -> Beginning {
        let fixed = |values: &Vec<Option<bool>>| values.iter().map(|&value| value == Some(true)).collect();
        let mut inputs: Vec<BitVec> = self.prelude.iter().map(fixed).collect();
        let mut chosen = vec![false; design.registers.len()];
        for (&unknown, value) in self.unknowns.iter().zip(values.iter().by_vals()) {
            match unknown {
                Unknown::Initial { register } => chosen[register] = value,
                Unknown::Input { cycle, port } => inputs[cycle].set(port, value),
            }
        }
        let initial = initial_values(design, |register| Lit::constant(chosen[register]));
        Beginning { initial: initial.into_iter().map(|value| value == Lit::TRUE).collect(), inputs }
    }

    /// The value of each unknown in a beginning.
    pub fn unknowns_in(&self, beginning: &Beginning) -> BitVec {
        let value = |&unknown: &Unknown| match unknown {
            Unknown::Initial { register } => beginning.initial[register],
            Unknown::Input { cycle, port } => beginning.inputs[cycle][port],
        };
        self.unknowns.iter().map(value).collect()
    }

    /// The register whose initial value an unknown is, if it is one's.
    pub fn register_of(&self, unknown: usize) -> Option<usize> {
        match self.unknowns[unknown] {
            Unknown::Initial { register } => Some(register),
            Unknown::Input { .. } => None,
        }
    }
}

/// Each register's initial value. `unknown` gives it for those that have none and start like no other.
fn initial_values(design: &Design, mut unknown: impl FnMut(usize) -> Lit) -> Vec<Lit> {
    let mut values: Vec<Lit> = Vec::new();
    for (position, register) in design.registers.iter().enumerate() {
        values.push(match (register.initial, register.starts_like) {
            (Some(value), _) => Lit::constant(value),
            (None, Some((earlier, negated))) => values[earlier] ^ negated,
            (None, None) => unknown(position),
        });
    }
    values
}

impl Design {
    /// Starts each register that has no initial value at 0.
    pub fn start_unknowns_at_zero(&mut self) {
        for register in &mut self.registers {
            register.initial.get_or_insert(false);
        }
    }
}
