//! A run of one circuit or of two, cycle by cycle.

use std::io::{self, Write};
use std::sync::Arc;

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_circuit::Lit;
use circ2lp_design::{Clocking, Design, OTHER, Trigger};
use hashbrown::HashMap;
use indexmap::IndexMap;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::Run;
use crate::circuit::Stepped;
use crate::question::named_lits;
use crate::values::{Shapes, digits};
use crate::{Circuit, Context, Error, Number, Result, Values};

/// What some signals are to their circuit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Inputs,
    Outputs,
    Registers,
}

impl Role {
    pub const ALL: [Self; 3] = [Self::Inputs, Self::Outputs, Self::Registers];
}

/// The inputs, outputs and registers in each cycle of a run. It prints as a table, and serialises as a list of cycles.
#[derive(Clone, Debug)]
pub struct Trace {
    /// One for each circuit.
    pub(super) sides: Vec<Side>,
    /// How many of each side's first rows are a reset, which comes before cycle 0.
    pub(super) reset_cycles: usize,
    /// The position of the property that fails.
    property: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Side {
    pub name: String,
    /// By role.
    pub names: [Vec<String>; 3],
    pub shapes: Shapes,
    /// For each cycle, the values by role.
    pub rows: Vec<[BitVec; 3]>,
    initial: BitVec,
    last_states: BitVec,
    /// The input that is the one clock, and whether its edge rises. A cycle does not show it.
    pub clock: Option<(usize, bool)>,
    /// For each input, whether it bears on the verdict.
    matters: BitVec,
}

/// One cycle of one circuit's run.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cycle {
    /// The input ports.
    pub inputs: Values,
    /// The output ports.
    pub outputs: Values,
    /// What the circuit sees of its registers.
    pub registers: Values,
}

impl Side {
    fn new(stepped: &Stepped) -> Self {
        let design = &stepped.design;
        let registers = (0..stepped.own_registers).map(|register| design.register_name(register).to_owned());
        Self {
            name: design.circuit.name().to_owned(),
            names: [
                design.inputs().map(|(name, _)| name.to_owned()).collect(),
                design.outputs().map(|(name, _)| name.to_owned()).collect(),
                registers.collect(),
            ],
            shapes: Shapes { buses: design.circuit.declared_buses().to_vec(), arrays: Vec::new() },
            rows: Vec::new(),
            initial: BitVec::new(),
            last_states: BitVec::new(),
            clock: None,
            matters: BitVec::repeat(true, design.input_count()),
        }
    }

    fn replaying(stepped: &Stepped, run: &Run) -> Self {
        let design = &stepped.design;
        let mut side =
            Self { initial: run.beginning.initial[..stepped.own_registers].to_bitvec(), ..Self::new(stepped) };
        let mut states = run.beginning.initial.clone();
        for inputs in run.beginning.inputs.iter().chain(&run.inputs) {
            let values = design.circuit.node_values(&inputs.iter().chain(&states).collect::<BitVec>());
            let outputs = design.outputs().map(|(_, lit)| lit.value(&values));
            let registers = (0..stepped.own_registers).map(|register| design.register_output(register).value(&values));
            side.rows.push([inputs.clone(), outputs.collect(), registers.collect()]);
            let next_states = design.next_states().iter().map(|next| next.value(&values)).collect();
            side.last_states = std::mem::replace(&mut states, next_states);
        }
        side
    }

    /// Reads each signal `n` in cycle `i` from the net `n@i` of the unrolled design.
    fn reading(stepped: &Stepped, unrolled: &Design, input: &BitSlice, cycles: usize) -> Self {
        let mut side = Self::new(stepped);
        let values = unrolled.circuit.node_values(input);
        let nets: HashMap<&str, Lit> = named_lits(&unrolled.circuit).collect();
        let value =
            |name: &str, cycle: usize| nets.get(&*format!("{name}@{cycle}")).is_some_and(|lit| lit.value(&values));
        for cycle in 0..cycles {
            side.rows.push(side.names.each_ref().map(|names| names.iter().map(|name| value(name, cycle)).collect()));
        }
        side.initial = (0..stepped.own_registers).map(|each| value(stepped.design.state_name(each), 0)).collect();
        side
    }

    pub fn values(&self, row: usize, role: Role) -> Values {
        let names: Vec<&str> = self.names[role as usize].iter().map(String::as_str).collect();
        Values::of_bits(&names, &self.rows[row][role as usize], &self.shapes)
    }

    fn cycle(&self, row: usize) -> Cycle {
        let [inputs, outputs, registers] = Role::ALL.map(|role| self.values(row, role));
        Cycle { inputs, outputs, registers }
    }
}

impl Trace {
    /// Replays a run on each design.
    pub(crate) fn of_runs(runs: &[(&Stepped, &Run)]) -> Self {
        let sides = runs.iter().map(|(stepped, run)| Side::replaying(stepped, run)).collect();
        Self { sides, reset_cycles: runs[0].1.beginning.inputs.len(), property: 0 }
    }

    /// From each design, the same unrolled, and an input of that.
    pub(crate) fn of_unrolled(runs: &[(&Stepped, &Design, &BitSlice)], cycles: usize) -> Self {
        let sides = runs.iter().map(|&(stepped, unrolled, input)| Side::reading(stepped, unrolled, input, cycles));
        Self { sides: sides.collect(), reset_cycles: 0, property: 0 }
    }

    /// Notes each side's clock, unless its edges are modelled and so in the trace.
    pub(crate) fn clocked_like(mut self, designs: &[Arc<Design>], has_edges: bool) -> Self {
        for (side, design) in self.sides.iter_mut().zip(designs) {
            if let (Clocking::OneEdge { name, trigger }, false) = (design.clocking(), has_edges) {
                let input = design.inputs().position(|(input, _)| input == name);
                let is_idle = |&input: &usize| !design.inputs_that_logic_reads()[input];
                side.clock = input.filter(is_idle).map(|input| (input, trigger == Trigger::RisingEdge));
            }
        }
        self
    }

    pub(super) fn failing(mut self, property: usize, inputs_that_matter: BitVec) -> Self {
        self.property = property;
        self.sides[0].matters = inputs_that_matter;
        self
    }

    pub(crate) fn output_bits(&self, side: usize, cycle: usize) -> &BitSlice {
        &self.sides[side].rows[self.reset_cycles + cycle][Role::Outputs as usize]
    }

    pub(super) fn last_states(&self) -> &BitSlice {
        &self.sides[0].last_states
    }

    /// The number of cycles, without those of a reset.
    pub fn len(&self) -> usize {
        self.sides[0].rows.len() - self.reset_cycles
    }

    /// Whether it has no cycle.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// One cycle, counted from 0. In a comparison it is the first circuit's.
    pub fn cycle(&self, cycle: usize) -> Option<Cycle> {
        (cycle < self.len()).then(|| self.sides[0].cycle(self.reset_cycles + cycle))
    }

    /// The same for the second circuit of a comparison.
    pub fn other_cycle(&self, cycle: usize) -> Option<Cycle> {
        self.sides.get(1).filter(|_| cycle < self.len()).map(|side| side.cycle(self.reset_cycles + cycle))
    }

    /// The cycles of reset that come before it.
    pub fn reset(&self) -> Self {
        let first_rows = |side: &Side| Side { rows: side.rows[..self.reset_cycles].to_vec(), ..side.clone() };
        Self { sides: self.sides.iter().map(first_rows).collect(), reset_cycles: 0, property: self.property }
    }

    /// Writes it as an AIGER witness: the initial state, and the inputs of each cycle, a reset's too. In a comparison
    /// those are the first circuit's.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_witness(&self, mut out: impl Write) -> io::Result<()> {
        let side = &self.sides[0];
        writeln!(out, "1\nb{}\n{}", self.property, digits(&side.initial))?;
        for row in &side.rows {
            writeln!(out, "{}", digits(&row[Role::Inputs as usize]))?;
        }
        writeln!(out, ".")
    }

    /// Each bus with its role and its value in every row, a reset's first. The second circuit's names start with
    /// `other.`. An input that is the clock, or does not bear on the verdict, is left out.
    pub(crate) fn columns(&self) -> Vec<(Role, String, Vec<Number>)> {
        let mut columns = Vec::new();
        for role in Role::ALL {
            for (side, prefix) in self.sides.iter().zip(["", OTHER]) {
                let names: Vec<&str> = side.names[role as usize].iter().map(String::as_str).collect();
                let is_shown = |&(_, input): &(usize, usize)| {
                    side.matters[input] && side.clock.is_none_or(|(clock, _)| clock != input)
                };
                for bus in circ2lp_circuit::buses(names.into_iter(), &side.shapes.buses) {
                    if role == Role::Inputs && !bus.bits.iter().any(is_shown) {
                        continue;
                    }
                    let value =
                        |row: &[BitVec; 3]| Number::of(crate::values::bus_value(&bus, |bit| row[role as usize][bit]));
                    columns.push((role, [prefix, &bus.name].concat(), side.rows.iter().map(value).collect()));
                }
            }
        }
        columns
    }

    pub(crate) fn reset_cycles(&self) -> usize {
        self.reset_cycles
    }
}

impl Serialize for Trace {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq((0..self.len()).map(|cycle| Row { trace: self, cycle }))
    }
}

struct Row<'a> {
    trace: &'a Trace,
    cycle: usize,
}

impl Serialize for Row<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("cycle", &self.cycle)?;
        for (side, prefix) in self.trace.sides.iter().zip(["", "other_"]) {
            let mut buses = IndexMap::new();
            for (role, key) in Role::ALL.into_iter().zip(["inputs", "outputs", "registers"]) {
                let values = side.values(self.trace.reset_cycles + self.cycle, role);
                buses.extend(values.buses().iter().cloned());
                fields.serialize_entry(&[prefix, key].concat(), &values)?;
            }
            fields.serialize_entry(&[prefix, "buses"].concat(), &buses)?;
        }
        fields.end()
    }
}

impl Circuit {
    /// The run on one input, cycle by cycle if the circuit was read with frames, else as one cycle.
    ///
    /// # Errors
    /// If the number of inputs is wrong.
    pub fn trace(&self, input: &[bool], context: &Context) -> Result<Trace> {
        context.run(|context| {
            let (design, input): (_, BitVec) = (self.design(context)?, input.iter().collect());
            let expected = design.circuit.inputs().len();
            if input.len() != expected {
                return Err(Error::saying(format!("expected {expected} inputs, but found {}", input.len())));
            }
            let Some((clocked, frames)) = self.clocked.as_ref().zip(self.frames) else {
                let cut = Stepped { design: Arc::new(design.cut()), own_registers: 0, clock_inputs: None };
                return Ok(Trace::of_runs(&[(&cut, &Run { beginning: Default::default(), inputs: vec![input] })]));
            };
            let trace = Trace::of_unrolled(&[(&clocked.stepped(self.max_gates, context)?, &design, &input)], frames);
            Ok(trace.clocked_like(std::slice::from_ref(&clocked.design), clocked.timing.wants_edges))
        })
    }
}
