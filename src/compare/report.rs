//! The verdict on two circuits.

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_design::Pair;
use circ2lp_source::listed;
use indexmap::IndexMap;
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::Pairing;
use crate::circuit::Sides;
use crate::sequential::assumption_on_x;
use crate::spelling::spellings;
use crate::values::Shapes;
use crate::{Diagnostic, Invariant, Number, Proof, Refutation, Trace, Values};

/// How a comparison ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Equivalence {
    /// The outputs agree on every input, and in every cycle that counts.
    Equal,
    /// On some input they do not, or a program faults.
    Different,
    /// Time ran out, or the task was cancelled.
    TimeLimit,
}

spellings!(Equivalence, "status", { Equal => "equal", Different => "different", TimeLimit => "time-limit" });

/// An output bus, or an output that belongs to none, on which two circuits disagree.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// As the first circuit names it.
    pub name: String,
    /// Its value in the first circuit.
    pub first: Number,
    /// Its value in the second.
    pub second: Number,
}

/// The result of [`Circuit::compare`](crate::Circuit::compare). It serialises as the JSON of `circ2lp equiv`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// How it ended.
    pub status: Equivalence,
    /// What shows that they are equal. Without one, that rests on the solver's word.
    pub proof: Option<Proof>,
    /// The solver or engine that answered.
    pub solver: Option<String>,
    /// An input of the first circuit on which they differ, which both have been simulated on. With registers it is that
    /// of the circuit unrolled up to [`Self::cycle`], or for its frames.
    pub inputs: Option<Values>,
    /// The same input as the second circuit takes it.
    pub other_inputs: Option<Values>,
    /// The outputs that differ there, as the first circuit names them.
    pub outputs: Vec<String>,
    /// The same by bus, with the values.
    pub differences: Vec<Difference>,
    /// Where a program faults on that input, if one does.
    pub fault: Option<Diagnostic>,
    /// If one was asked for and finished in time. It is that of the miter with `differ=1`.
    pub refutation: Option<Refutation>,
    /// What stands in a refutation's place for circuits with registers.
    pub invariant: Option<Invariant>,
    /// Which ports and registers stand for each other.
    pub pairing: Pairing,
    /// What the verdict takes for granted, in words.
    pub assumptions: Vec<String>,
    /// Whether the registers were cut, so that neither the initial state nor the clocks count.
    pub is_cut: bool,
    /// How many cycles count, if not all do.
    pub cycles: Option<usize>,
    /// The cycle in which the trace shows the difference, counted from 0.
    pub cycle: Option<usize>,
    /// The run from the initial state to the difference.
    pub trace: Option<Trace>,
    /// The registers with unknown initial values, if other values would hide the difference in this trace.
    pub rests_on: Vec<String>,
    /// Where time ran out: so many first cycles show no difference.
    pub cycles_checked: Option<usize>,
    /// Where time ran out: the registers that were not found equal to any other signal.
    pub unmatched_registers: Vec<String>,
}

impl Comparison {
    /// What to report if time ran out before the circuits were read.
    pub fn out_of_time() -> Self {
        Self {
            status: Equivalence::TimeLimit,
            proof: None,
            solver: None,
            inputs: None,
            other_inputs: None,
            outputs: Vec::new(),
            differences: Vec::new(),
            fault: None,
            refutation: None,
            invariant: None,
            pairing: Pairing::default(),
            assumptions: Vec::new(),
            is_cut: false,
            cycles: None,
            cycle: None,
            trace: None,
            rests_on: Vec::new(),
            cycles_checked: None,
            unmatched_registers: Vec::new(),
        }
    }

    /// With no verdict yet, but with all that the question settles.
    pub(crate) fn of(sides: &Sides<'_>, registers: &[Pair], mut assumptions: Vec<String>) -> Self {
        if sides.cut.is_none() {
            assumptions.extend(sides.start_consequences(registers));
        }
        let designs = sides.designs();
        let lone_outputs: Vec<&str> = (0..2)
            .flat_map(|side| sides.pairing.outputs.alone[side].iter().map(move |&output| (side, output)))
            .map(|(side, output)| designs[side].circuit.outputs().name(output))
            .collect();
        assumptions.extend(assumption_on_x(&sides.originals));
        if !lone_outputs.is_empty() {
            assumptions.push(format!("outputs without a partner do not matter: {}", listed(lone_outputs)));
        }
        Self {
            pairing: Pairing::of(sides, registers),
            assumptions,
            is_cut: sides.cut.is_some(),
            cycles: sides.timing.frames,
            ..Self::out_of_time()
        }
    }

    /// Whether the status rests on a proof or on a simulated input.
    pub fn is_proved(&self) -> bool {
        self.status == Equivalence::Different || self.proof.is_some()
    }

    /// Notes where the outputs of both circuits disagree. `names` and `shapes` are the first's.
    pub(super) fn add_differences(&mut self, names: &[&str], shapes: &Shapes, pairs: &[Pair], outputs: [&BitSlice; 2]) {
        let ours = &outputs[0][..names.len()];
        let mut theirs: BitVec = ours.to_bitvec();
        for pair in pairs {
            let value = outputs[1][pair.second] ^ pair.negated;
            if value != ours[pair.first] {
                theirs.set(pair.first, value);
                self.outputs.push(names[pair.first].to_owned());
            }
        }
        let [first, second] = [ours, &theirs].map(|outputs| Values::of_bits(names, outputs, shapes));
        for ((name, first), (_, second)) in first.buses().iter().zip(second.buses()) {
            if first != second {
                self.differences.push(Difference { name: name.clone(), first: first.clone(), second: second.clone() });
            }
        }
    }
}

impl Serialize for Comparison {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let inputs = self.inputs.as_ref();
        let buses = |values: &Values| values.buses().iter().cloned().collect::<IndexMap<_, _>>();
        let mut fields = serializer.serialize_map(None)?;
        fields.serialize_entry("status", &self.status)?;
        fields.serialize_entry("proved", &self.is_proved())?;
        fields.serialize_entry("proof", &self.proof)?;
        fields.serialize_entry("solver", &self.solver)?;
        fields.serialize_entry("inputs", &inputs)?;
        fields.serialize_entry("buses", &inputs.map(buses))?;
        fields.serialize_entry("outputs", &inputs.map(|_| &self.outputs))?;
        fields.serialize_entry("differences", &inputs.map(|_| &self.differences))?;
        fields.serialize_entry("cause", &self.fault.as_ref().map(Diagnostic::message))?;
        fields.serialize_entry("other_inputs", &self.other_inputs)?;
        fields.serialize_entry("other_buses", &self.other_inputs.as_ref().map(buses))?;
        fields.serialize_entry("assumptions", &self.assumptions)?;
        fields.serialize_entry("cut", &self.is_cut)?;
        fields.serialize_entry("cycles", &self.cycles)?;
        fields.serialize_entry("cycle", &self.cycle)?;
        fields.serialize_entry("trace", &self.trace)?;
        fields.serialize_entry("reset_trace", &self.trace.as_ref().map(Trace::reset))?;
        fields.serialize_entry("rests_on", &self.rests_on)?;
        fields.serialize_entry("cycles_checked", &self.cycles_checked)?;
        fields.serialize_entry("unmatched_registers", &self.unmatched_registers)?;
        fields.serialize_entry("pairing", &self.pairing)?;
        fields.end()
    }
}
