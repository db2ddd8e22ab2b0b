//! A gate's function of the leaves of a cut, found by simulating the gates between them.

use circ2lp_circuit::{Circuit, Node};

use crate::TruthTable;

/// Simulates cones of one circuit.
pub struct Cones<'a, const WORDS: usize> {
    circuit: &'a Circuit,
    max_volume: usize,
    /// The leaves, then the gates simulated so far.
    known: Vec<(Node, TruthTable<WORDS>)>,
    /// For each node, where it is in `known`, if it is there at all.
    places: Vec<u16>,
}

impl<'a, const WORDS: usize> Cones<'a, WORDS> {
    /// `max_volume` is the most gates between a cut and its root. It bounds a recursion, so keep it in the hundreds.
    pub fn new(circuit: &'a Circuit, max_volume: usize) -> Self {
        Self { circuit, max_volume, known: Vec::new(), places: vec![0; circuit.node_count()] }
    }

    /// The function of `root`, where variable `i` is leaf `i`. `None` if the leaves are not a cut
    /// of it, or too distant a one.
    pub fn truth(&mut self, root: Node, leaves: &[Node]) -> Option<TruthTable<WORDS>> {
        self.known.clear();
        for (variable, &leaf) in leaves.iter().enumerate() {
            self.record(leaf, TruthTable::variable(variable));
        }
        self.simulate(root, &mut { self.max_volume })
    }

    /// The leaves of the last cut and the gates simulated from them, in order.
    pub(crate) fn known(&self) -> &[(Node, TruthTable<WORDS>)] {
        &self.known
    }

    /// Simulates one more gate from the last cut, if its fan-ins are known.
    #[inline]
    pub(crate) fn extend(&mut self, node: Node) {
        self.simulate(node, &mut 1);
    }

    #[inline]
    fn simulate(&mut self, node: Node, budget: &mut usize) -> Option<TruthTable<WORDS>> {
        if let Some(&(_, truth)) =
            self.known.get(usize::from(self.places[node.index()])).filter(|entry| entry.0 == node)
        {
            return Some(truth);
        }
        *budget = budget.checked_sub(1)?;
        let Some(gate) = self.circuit.gate(node) else { return (node == Node::CONSTANT).then_some(TruthTable::FALSE) };
        let ([a, b], negated) = gate.as_and();
        let and =
            (self.simulate(a.node(), budget)? ^ a.is_negated()) & (self.simulate(b.node(), budget)? ^ b.is_negated());
        self.record(node, and ^ negated);
        Some(and ^ negated)
    }

    fn record(&mut self, node: Node, truth: TruthTable<WORDS>) {
        self.places[node.index()] = self.known.len() as u16;
        self.known.push((node, truth));
    }
}
