//! Splitting an exhaustive search into cases, where some conditions read few inputs and rule out most of their values.
//!
//! The low six bits of a product depend on twelve inputs, and an odd product leaves 32 of their 4,096 values.

use circ2lp_aig::{Simulation, Word, supports, variable_word};
use circ2lp_circuit::{Builder, Circuit, Lit};
use circ2lp_source::Context;

/// More inputs than this would take long to try one by one.
const MOST_CASE_INPUTS: u32 = 20;

/// Each case is compiled anew, which pays only if this many inputs stay free.
const FEWEST_FREE_INPUTS: u32 = 20;

/// A split must leave at most one value in this many.
const LEAST_GAIN: usize = 4;

/// The values of some inputs that the conditions on them alone allow.
#[derive(Clone, Debug)]
pub struct Cases {
    inputs: Vec<Lit>,
    /// Bit `i` is the value of `inputs[i]`.
    values: Vec<u64>,
}

impl Cases {
    /// `None` if no split is worth it, or the context stops the work. `roots` are all that the search reads, and
    /// `conditions` must all be 1.
    pub fn find(circuit: &Circuit, roots: &[Lit], conditions: &[Lit], context: &Context) -> Option<Self> {
        let cone = circuit.cone(roots.iter().copied());
        let read: Vec<Lit> = circuit.inputs().lits().iter().copied().filter(|lit| cone[lit.node().index()]).collect();
        if read.len() > 64 {
            return None;
        }
        let room = (read.len() as u32).checked_sub(FEWEST_FREE_INPUTS)?.min(MOST_CASE_INPUTS);
        let supports = supports(circuit, read.iter().map(|input| input.node()));
        let support = |lit: &Lit| supports[lit.node().index()];
        let mut chosen = 0;
        let widened = |chosen: u64| conditions.iter().map(support).map(move |support| support | chosen);
        while let Some(wider) = widened(chosen).filter(|&wider| wider != chosen).min_by_key(|wider| wider.count_ones())
            && wider.count_ones() <= room
        {
            chosen = wider;
        }
        let inputs: Vec<Lit> = read.into_iter().filter(|input| support(input) & chosen != 0).collect();
        let decided: Vec<Lit> = conditions.iter().copied().filter(|lit| support(lit) & !chosen == 0).collect();
        let values = allowed_values(circuit, &inputs, &decided, context)?;
        (values.len() * LEAST_GAIN <= 1 << inputs.len()).then_some(Self { inputs, values })
    }

    pub fn count(&self) -> usize {
        self.values.len()
    }

    /// The position and the value of each input that a case fixes.
    pub fn fixed(&self, case: usize) -> impl Iterator<Item = (usize, bool)> {
        let value = self.values[case];
        self.inputs.iter().enumerate().map(move |(bit, input)| (input.node().index() - 1, value >> bit & 1 == 1))
    }

    /// The circuit with a case's constants folded in, and the images of `roots` there.
    pub fn restrict(&self, case: usize, circuit: &Circuit, roots: &[Lit]) -> (Circuit, Vec<Lit>) {
        let mut builder = Builder::sharing(usize::MAX);
        let mut feeds: Vec<Lit> = circuit.inputs().lits().iter().map(|_| builder.input("")).collect();
        for (position, value) in self.fixed(case) {
            feeds[position] = Lit::constant(value);
        }
        let images = builder.append(circuit, &feeds);
        (builder.finish().expect("it has no more gates"), roots.iter().map(|root| root.through(&images)).collect())
    }
}

/// Tries the values of `inputs`, 64 at a time, on conditions that read no others.
fn allowed_values(circuit: &Circuit, inputs: &[Lit], conditions: &[Lit], context: &Context) -> Option<Vec<u64>> {
    let cone = circuit.cone(conditions.iter().copied());
    let gates: Vec<_> = circuit.gate_nodes().filter(|(node, _)| cone[node.index()]).collect();
    let mut simulation = Simulation::new(circuit.node_count());
    let mut allowed = Vec::new();
    let count = 1u64 << inputs.len();
    for first in (0..count).step_by(64) {
        if context.interruption().is_some() {
            return None;
        }
        for (bit, input) in inputs.iter().enumerate() {
            simulation.set(input.node(), variable_word(bit, first / 64));
        }
        simulation.run(gates.iter().copied());
        let holds = conditions.iter().fold(u64::MAX, |holds, &lit| holds & simulation.value(lit));
        allowed.extend((first..count.min(first + 64)).filter(|value| holds.at((value % 64) as usize)));
    }
    Some(allowed)
}
