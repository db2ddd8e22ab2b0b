//! One cycle of a witness, with the invariant taken apart into small conditions.
//!
//! Where the invariant says that a node equals an earlier signal, the node's readers get that signal instead (Mony,
//! Baumgartner, Paruthi and Kanzelman, *Exploiting suspected redundancy without proving it*, 2005). The two halves of a
//! miter then share their gates, and most conditions vanish. By induction over the nodes, the invariant holds exactly if
//! all conditions do, and the replacements then change no value.

use circ2lp_circuit::{Builder, Circuit, Lit, Node};
use circ2lp_source::Result;
use circ2lp_transition::System;

use crate::obligation::{finished, new_builder};

pub(crate) struct Cycle {
    /// For each node of the witness, a signal that equals it where the invariant holds.
    pub(crate) images: Vec<Lit>,
    /// The conditions that the inputs and latches equal what replaces them.
    pub(crate) on_leaves: Vec<Lit>,
    /// All the others.
    pub(crate) on_gates: Vec<Lit>,
}

impl Cycle {
    /// Adds the cycle to `builder`. `leaves` are its free inputs and its state.
    pub(crate) fn new(witness: &System, leaves: &[Lit], builder: &mut Builder) -> Result<Self> {
        // Constants go first, since they may uncover what the invariant says only under a condition.
        let mut folder = new_builder();
        let mut folded_leaves = Vec::new();
        for leaf in leaves {
            let input = folder.input("");
            folded_leaves.push(leaf.as_constant().map_or(input, Lit::constant));
        }
        let in_folded = folder.append(&witness.circuit, &folded_leaves);
        let folded = finished(folder)?;
        let invariant = !witness.bad.through(&in_folded);
        let replacements = implied_replacements(&folded, invariant);

        let mut cycle = Self { images: vec![Lit::FALSE], on_leaves: Vec::new(), on_gates: Vec::new() };
        for (index, replacement) in replacements.into_iter().enumerate().skip(1) {
            let (own, conditions) = match folded.gate(Node::new(index)) {
                None => (leaves[index - 1], &mut cycle.on_leaves),
                Some(gate) => {
                    let [a, b] = gate.fanins.map(|fanin| fanin.through(&cycle.images));
                    (builder.gate(gate.kind, a, b), &mut cycle.on_gates)
                }
            };
            let image = replacement.map_or(own, |earlier| earlier.through(&cycle.images));
            if image != own {
                conditions.push(!builder.xor(own, image));
            }
            cycle.images.push(image);
        }
        cycle.on_gates.push(invariant.through(&cycle.images));
        cycle.images = in_folded.iter().map(|signal| signal.through(&cycle.images)).collect();
        Ok(cycle)
    }

    pub(crate) fn conditions(&self) -> impl Iterator<Item = Lit> {
        self.on_leaves.iter().chain(&self.on_gates).copied()
    }
}

/// For each node, an earlier signal that equals it wherever `invariant` is 1.
fn implied_replacements(circuit: &Circuit, invariant: Lit) -> Vec<Option<Lit>> {
    let mut replacements = vec![None; circuit.node_count()];
    let mut is_seen = vec![false; circuit.node_count()];
    let mut true_signals = vec![invariant];
    while let Some(signal) = true_signals.pop() {
        if std::mem::replace(&mut is_seen[signal.node().index()], true) {
            continue;
        }
        let equality = equal_signals(circuit, signal).map(|[a, b]| (a.max(b), a.min(b)));
        let (later, earlier) = match (equality, conjuncts(circuit, signal)) {
            (Some((later, earlier)), _) if replacements[later.node().index()].is_none() => (later, earlier),
            (None, Some(both)) => {
                true_signals.extend(both);
                continue;
            }
            _ => (signal, Lit::TRUE),
        };
        replacements[later.node().index()] = Some(earlier ^ later.is_negated());
    }
    replacements
}

/// The two signals that `signal` is the AND of.
fn conjuncts(circuit: &Circuit, signal: Lit) -> Option<[Lit; 2]> {
    let (fanins, is_negated) = circuit.gate(signal.node())?.as_and();
    (is_negated == signal.is_negated()).then_some(fanins)
}

/// Two signals of different nodes that are equal exactly where `signal` is 1.
fn equal_signals(circuit: &Circuit, signal: Lit) -> Option<[Lit; 2]> {
    let (fanins, is_negated) = circuit.gate(signal.node())?.as_and();
    let [a, b] = conjuncts(circuit, !fanins[0])?;
    let opposite = conjuncts(circuit, !fanins[1])?;
    // Neither both 1 nor both 0: the AND of the fan-ins says that they differ.
    let is_xor = a.node() != b.node() && (opposite == [!a, !b] || opposite == [!b, !a]);
    is_xor.then_some([a, b ^ (is_negated == signal.is_negated())])
}
