//! A design with its claims and its start, as the transition system that the engines and the checker take.

mod system;

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_circuit::{Builder, GateKind, Lit};
use circ2lp_design::{Beginning, Design, Start};
use circ2lp_sequential::Outcome;
use circ2lp_source::{Context, Diagnostic};
use circ2lp_transition::System;

use self::system::{Home, homes};
use super::claims::{Claims, Logic, warn_unless_possible};
use crate::circuit::{Stepped, Timing, can_be};
use crate::values::Shapes;
use crate::{Result, Values};

/// All that decides what a design does.
#[derive(Clone, Debug)]
pub(crate) struct Run {
    pub beginning: Beginning,
    /// The input ports in each cycle.
    pub inputs: Vec<BitVec>,
}

impl Run {
    /// As the input of the design unrolled from `start`, for `frames` or else for this run. Later inputs are 0.
    pub fn as_unrolled_input(&self, design: &Design, start: &Start, frames: Option<usize>) -> Values {
        let mut names: Vec<String> = start.circuit.inputs().names().map(str::to_owned).collect();
        let (mut bits, mut buses) = (start.unknowns_in(&self.beginning), Vec::new());
        for cycle in 0..frames.unwrap_or(self.inputs.len()) {
            let in_cycle = |name: &str| format!("{name}@{cycle}");
            names.extend(design.inputs().map(|(name, _)| in_cycle(name)));
            buses.extend(design.circuit.declared_buses().iter().map(|bus| bus.renamed(in_cycle)));
            bits.extend(self.inputs.get(cycle).into_iter().flatten());
        }
        bits.resize(names.len(), false);
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        Values::of_bits(&names, &bits, &Shapes { buses, arrays: Vec::new() })
    }
}

pub(crate) struct Problem {
    stepped: Stepped,
    logic: Logic,
    start: Start,
    /// Each input port's value, if it has only one.
    fixed: Vec<Option<bool>>,
    frames: Option<usize>,
    /// Where the system keeps each unknown of the start.
    homes: Vec<Home>,
    /// Registers that are likely to be equal.
    hints: Vec<[usize; 2]>,
    max_gates: usize,
}

impl Problem {
    pub fn new(claims: Claims, stepped: Stepped, timing: &Timing, context: &Context) -> Result<Self> {
        let max_gates = claims.max_gates();
        let start = timing.start(&stepped, &claims.fixed, max_gates, context)?;
        let mut fixed = vec![None; stepped.design.input_count()];
        for &(input, value) in &claims.fixed {
            fixed[input] = Some(value);
        }
        context.check()?;
        Ok(Self {
            homes: homes(&start),
            logic: claims.finish()?,
            stepped,
            start,
            fixed,
            frames: timing.frames,
            hints: Vec::new(),
            max_gates,
        })
    }

    pub fn stepped(&self) -> &Stepped {
        &self.stepped
    }

    /// Tells the engines that this is a miter, and which of its registers are likely to be equal.
    pub fn with_hints(self, hints: Vec<[usize; 2]>) -> Self {
        Self { hints, ..self }
    }

    /// The start as an LP has it, where no condition fixes an input of the reset. A verdict needs it, however late.
    pub fn unconditional_start(&self, timing: &Timing) -> Result<Start> {
        Ok(timing.start(&self.stepped, &[], self.max_gates, &Context::default())?)
    }

    pub fn register_name(&self, register: usize) -> &str {
        self.stepped.design.register_name(register)
    }

    pub fn property_names(&self) -> Vec<String> {
        self.logic.properties.iter().map(|(name, _)| name.clone()).collect()
    }

    /// Only a proof for every cycle has an invariant, so one for some frames is made on a system that counts them.
    pub fn solve(&self, wants_proof: bool, context: &Context) -> Result<(System, Outcome)> {
        let system = self.system(wants_proof)?;
        let outcome = circ2lp_sequential::prove(&system, self.frames.filter(|_| !wants_proof), context)?;
        Ok((system, outcome))
    }

    /// A trace of the system, as a run of the design.
    pub fn run_of(&self, trace: &circ2lp_transition::Trace, is_shortest: bool, context: &Context) -> Run {
        if !is_shortest {
            context.remark(Diagnostic::note("there may be a shorter trace"));
        }
        let ports = self.fixed.len();
        let value = |&home: &Home| match home {
            Home::Latch(latch) => trace.initial[latch],
            Home::Input(input) => trace.inputs[0][ports + input],
        };
        let unknowns: BitVec = self.homes.iter().map(value).collect();
        let with_fixed =
            |values: &BitVec| self.fixed.iter().zip(values).map(|(fixed, value)| fixed.unwrap_or(*value)).collect();
        Run {
            beginning: self.start.beginning(&self.stepped.design, &unknowns),
            inputs: trace.inputs.iter().map(with_fixed).collect(),
        }
    }

    /// The positions of the properties that fail in a cycle with these inputs and states.
    pub fn failing(&self, inputs: &BitSlice, states: &BitSlice) -> Vec<usize> {
        let values = self.logic.dag.node_values(&inputs.iter().chain(states).collect::<BitVec>());
        (0..self.logic.properties.len()).filter(|&property| !self.logic.properties[property].1.value(&values)).collect()
    }

    /// The registers with unknown initial values that the failure depends on, if other values would avoid it.
    pub fn unknowns_that_matter(&self, run: &Run, context: &Context) -> Result<Vec<String>> {
        match self.find_unknowns_that_matter(run, context) {
            Err(error) if error.is_interruption() => {
                context.remark(Diagnostic::note("it was left open whether the trace rests on unknown initial values"));
                Ok(Vec::new())
            }
            found => found,
        }
    }

    fn find_unknowns_that_matter(&self, run: &Run, context: &Context) -> Result<Vec<String>> {
        let registers: Vec<Option<usize>> =
            (0..self.homes.len()).map(|unknown| self.start.register_of(unknown)).collect();
        if registers.iter().all(Option::is_none) {
            return Ok(Vec::new());
        }
        let mut builder = Builder::sharing(usize::MAX);
        let symbolic = |(register, value): (&Option<usize>, bool)| match register {
            Some(_) => builder.input(""),
            None => Lit::constant(value),
        };
        let unknowns: Vec<Lit> = registers.iter().zip(self.start.unknowns_in(&run.beginning)).map(symbolic).collect();
        let images = builder.append(&self.start.circuit, &unknowns);
        let mut states: Vec<Lit> = self.start.values().iter().map(|value| value.through(&images)).collect();
        let mut all_hold = Vec::new();
        for values in &run.inputs {
            context.check()?;
            let inputs: Vec<Lit> = values.iter().by_vals().map(Lit::constant).chain(states).collect();
            let images = builder.append(&self.logic.dag, &inputs);
            states = self.logic.next_states.iter().map(|next| next.through(&images)).collect();
            all_hold.extend(self.logic.properties.iter().map(|(_, holds)| holds.through(&images)));
        }
        let avoided = builder.tree(GateKind::And, &mut all_hold);
        let circuit = builder.finish()?;
        if !can_be(&circuit, avoided, context)? {
            return Ok(Vec::new());
        }
        let cone = circuit.cone([avoided]);
        let read = registers.iter().zip(&unknowns).filter(|(_, lit)| cone[lit.node().index()]);
        Ok(read.filter_map(|(register, _)| Some(self.register_name((*register)?).to_owned())).collect())
    }

    /// Warns if the constraints cannot hold even in the first cycle.
    pub fn warn_if_vacuous(&self, context: &Context) -> Result<()> {
        if self.logic.constraints.is_empty() {
            return Ok(());
        }
        let mut builder = Builder::sharing(usize::MAX);
        let mut inputs: Vec<Lit> = self.fixed.iter().map(|_| builder.input("")).collect();
        let unknowns: Vec<Lit> = self.homes.iter().map(|_| builder.input("")).collect();
        let images = builder.append(&self.start.circuit, &unknowns);
        inputs.extend(self.start.values().iter().map(|value| value.through(&images)));
        let images = builder.append(&self.logic.dag, &inputs);
        let mut constraints: Vec<Lit> = self.logic.constraints.iter().map(|holds| holds.through(&images)).collect();
        let all_hold = builder.tree(GateKind::And, &mut constraints);
        warn_unless_possible(&builder.finish()?, all_hold, context)
    }

    /// For each input port, whether a claim can ever depend on it.
    pub fn inputs_that_matter(&self) -> BitVec {
        let (dag, ports) = (&self.logic.dag, self.fixed.len());
        let mut is_reached: BitVec = BitVec::repeat(false, dag.node_count());
        let mut waiting: Vec<Lit> = self.logic.properties.iter().map(|&(_, holds)| holds).collect();
        waiting.extend(&self.logic.constraints);
        while let Some(lit) = waiting.pop() {
            let node = lit.node();
            if is_reached.replace(node.index(), true) {
                continue;
            }
            match (dag.gate(node), node.index().checked_sub(1 + ports)) {
                (Some(gate), _) => waiting.extend(gate.fanins),
                (None, Some(register)) => waiting.push(self.logic.next_states[register]),
                (None, None) => {}
            }
        }
        is_reached[1..][..ports].to_bitvec()
    }
}
