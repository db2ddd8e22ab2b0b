//! The carries of a parallel-prefix adder, which are far from their sums. Simulation suggests each, and SAT proves it.

use std::collections::VecDeque;

use circ2lp_circuit::{Builder, Circuit, Lit, Node};
use circ2lp_sat::{Decision, Options, decide};
use circ2lp_source::{Context, Result};
use circ2lp_words::{Bounded, Integer};
use dashu_int::IBig;
use hashbrown::{HashMap, HashSet};

use super::cuts::{Cut, Cuts};
use super::signatures::Signature;
use super::{Identity, Reason, Words};
use crate::Form;

/// The gates nearest to an identity in which it is tried, in turn.
const WINDOWS: [usize; 3] = [48, 300, 2000];

const MOST_CONFLICTS: u64 = 3000;

/// Of the gates that look like one carry.
const MOST_CANDIDATES: usize = 2;

/// The search ends when its failures outnumber its successes by so many.
const MOST_FAILURES: isize = 40;

impl Words {
    pub(super) fn learn_distant_carries(&mut self, cuts: &Cuts, context: &Context) -> Result<()> {
        let parities = |node: Node| cuts.at(node).iter().filter_map(move |cut| Some((node.lit() ^ cut.parity()?, cut)));
        let sums: Vec<(Lit, &Cut)> = self.circuit.gate_nodes().flat_map(|(node, _)| parities(node)).collect();
        // A carry goes on into a sum, or out of the circuit.
        let outputs = self.circuit.outputs().lits().iter().map(|lit| lit.node());
        let addends: HashSet<Node> = sums.iter().flat_map(|(_, cut)| cut.leaves()).copied().chain(outputs).collect();
        let mut failures = 0;
        // A last adder is where such carries are.
        for &(sum, cut) in sums.iter().rev() {
            for zero in self.suggested_adders(sum, cut, &addends) {
                if failures >= MOST_FAILURES {
                    return Ok(());
                }
                if self.identities.news_in(zero.clone()).is_none() {
                    continue;
                }
                if holds_nearby(&self.circuit, &zero, context)? {
                    self.identities.learn(Identity { zero, reason: Reason::Search });
                    failures -= 1;
                } else {
                    failures += 1;
                }
            }
        }
        Ok(())
    }

    /// The equations of the adders that simulation cannot refute, whose sum is the parity of the cut.
    fn suggested_adders(&self, parity: Lit, cut: &Cut, addends: &HashSet<Node>) -> Vec<Form> {
        let mut suggested = Vec::new();
        for flips in [[false, false], [false, true], [true, false], [true, true]] {
            // The third leaf of a half adder is the constant.
            let added = [cut.padded[0].lit() ^ flips[0], cut.padded[1].lit() ^ flips[1], cut.padded[2].lit()];
            let [x, y, z] = added.map(|lit| self.signatures.value(lit));
            let majority = x & y | z & (x | y);
            if [Signature::FALSE, x, y, z].iter().any(|&trivial| majority == trivial || majority == !trivial) {
                continue;
            }
            let carries = self.signatures.find(majority).take(16).filter(|carry| addends.contains(&carry.node()));
            for carry in carries.take(MOST_CANDIDATES) {
                let results = [(parity ^ (flips[0] != flips[1]), IBig::NEG_ONE), (carry, IBig::from(-2))];
                suggested.push(Form::weighted(added.map(|lit| (lit, IBig::ONE)).into_iter().chain(results)));
            }
        }
        suggested
    }
}

/// Whether a small sum is proved to be 0 from the gates near it.
pub fn holds_nearby(circuit: &Circuit, zero: &Form, context: &Context) -> Result<bool> {
    for size in WINDOWS {
        let mut inside = HashSet::new();
        let mut queue: VecDeque<Node> = zero.terms.keys().copied().collect();
        while let Some(node) = queue.pop_front().filter(|_| inside.len() < size) {
            if let Some(gate) = circuit.gate(node).filter(|_| inside.insert(node)) {
                queue.extend(gate.fanins.map(Lit::node));
            }
        }
        let mut gates: Vec<Node> = inside.into_iter().collect();
        gates.sort_unstable();
        let fanins = gates.iter().flat_map(|&node| circuit.gate(node)).flat_map(|gate| gate.fanins.map(Lit::node));
        let mut leaves: Vec<Node> = fanins.chain(zero.terms.keys().copied()).collect();
        leaves.retain(|leaf| gates.binary_search(leaf).is_err());
        leaves.sort_unstable();
        leaves.dedup();

        let (mut builder, images) = with_cone(circuit, &leaves, &gates, |_| None);
        let mut total = Integer::constant(zero.constant.clone());
        for (node, weight) in &zero.terms {
            let term = Integer::from(images[node]).multiply(&mut builder, &Integer::constant(weight.clone()));
            total = total.add(&mut builder, &term);
        }
        let fails = !total.equal(&mut builder, &Integer::constant(0));
        let window = builder.finish().expect("there is no limit");
        let options = Options { sweeping: false, max_conflicts: Some(MOST_CONFLICTS) };
        match decide(&window, fails, &options, &context.clone().silenced())? {
            Decision::Refuted => return Ok(true),
            Decision::Witness(_) if gates.len() == size => {}
            _ => break,
        }
    }
    Ok(false)
}

/// A copy of some gates, in rising order, with an input for each leaf; and the image of each node.
/// A node that has a `known` value is read as that.
pub fn with_cone(
    circuit: &Circuit,
    leaves: &[Node],
    gates: &[Node],
    known: impl Fn(Node) -> Option<bool>,
) -> (Builder, HashMap<Node, Lit>) {
    let mut builder = Builder::sharing(usize::MAX);
    let mut images: HashMap<Node, Lit> =
        leaves.iter().map(|&leaf| (leaf, builder.input(&leaf.index().to_string()))).collect();
    for &node in gates {
        let gate = circuit.gate(node).expect("it is a gate");
        let image = |lit: Lit| known(lit.node()).map_or_else(|| images[&lit.node()], Lit::constant) ^ lit.is_negated();
        let [a, b] = gate.fanins.map(image);
        images.insert(node, builder.gate(gate.kind, a, b));
    }
    (builder, images)
}
