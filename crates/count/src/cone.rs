//! The part of a question that some signals read, as a circuit of its own.

use circ2lp_circuit::{Builder, Circuit, Lit};
use circ2lp_question::{Question, Rule, Scorer};
use circ2lp_sim::ExhaustiveSearch;
use circ2lp_source::{Context, Result};

/// Counting a signal's ones in a block costs about as much as this many gates.
const GATES_PER_OUTPUT: f64 = 8.0;

/// The inputs in a block of the simulator.
const BLOCK: f64 = 1024.0;

/// A question's gates, with constants for the inputs that its conditions set.
pub struct Restricted {
    pub scorer: Scorer,
    /// For each input, the value that it must have.
    pub fixed: Vec<Option<bool>>,
}

impl Restricted {
    pub fn new(question: &Question, context: &Context) -> Result<Self> {
        let mut fixed = vec![None; question.circuit.inputs().len()];
        for condition in &question.conditions {
            let Rule::All(lits) = &condition.rule else { continue };
            for lit in lits.iter().filter(|lit| lit.as_constant().is_none()) {
                // If two values clash, the condition that loses becomes the constant 0.
                if let Some(value) = fixed.get_mut(lit.node().index() - 1) {
                    *value = Some(!lit.is_negated());
                }
            }
        }
        let known = fixed.iter().enumerate().filter_map(|(position, value)| Some((position, (*value)?)));
        Ok(Self { scorer: Scorer::with_fixed(question, &known.collect::<Vec<_>>(), context)?, fixed })
    }

    pub fn free_inputs(&self) -> usize {
        self.fixed.iter().filter(|value| value.is_none()).count()
    }
}

pub struct Cone {
    /// Its outputs are the signals, and every input and gate leads to one.
    pub circuit: Circuit,
    /// Where its inputs stand among the question's.
    pub positions: Vec<usize>,
}

impl Cone {
    pub fn new(scorer: &Scorer, signals: impl Iterator<Item = Lit> + Clone) -> Result<Self> {
        let whole = scorer.circuit()?;
        let is_read = whole.cone(signals.clone());
        let mut builder = Builder::as_written(usize::MAX);
        let mut images = vec![Lit::FALSE; whole.node_count()];
        let positions: Vec<usize> = (0..whole.inputs().len()).filter(|position| is_read[1 + position]).collect();
        for position in &positions {
            images[1 + position] = builder.input("");
        }
        for (node, gate) in whole.gate_nodes().filter(|(node, _)| is_read[node.index()]) {
            let [a, b] = gate.fanins.map(|fanin| fanin.through(&images));
            images[node.index()] = builder.gate(gate.kind, a, b);
        }
        for signal in signals {
            builder.output("", signal.through(&images));
        }
        Ok(Self { circuit: builder.finish().expect("it is no larger than the whole"), positions })
    }

    /// The gates on a block of inputs that it takes to try them all. Infinite if they cannot even be numbered.
    pub fn simulation_work(&self) -> f64 {
        let outputs = self.circuit.outputs().lits();
        let Some(search) = ExhaustiveSearch::new(&self.circuit, Lit::TRUE, outputs) else { return f64::INFINITY };
        let blocks = (search.input_count() as f64).exp2() / BLOCK;
        search.work() + blocks * GATES_PER_OUTPUT * outputs.len() as f64
    }
}
