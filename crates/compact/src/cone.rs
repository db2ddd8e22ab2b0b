//! A gate's function of the leaves of a cut, found by simulating the gates between them.

use circ2lp_circuit::{Circuit, Node};

use crate::truth::Truth;

/// The most gates between a cut and its root. It bounds the recursion here, and a proof's work.
pub const MAX_VOLUME: usize = 500;

/// Simulates cones of one circuit.
pub struct Cones<'a> {
    circuit: &'a Circuit,
    /// The leaves, then the gates simulated so far.
    known: Vec<(Node, Truth)>,
    /// For each node, where it is in `known`, if it is there at all.
    places: Vec<u16>,
}

impl<'a> Cones<'a> {
    pub fn new(circuit: &'a Circuit) -> Self {
        Self { circuit, known: Vec::new(), places: vec![0; circuit.node_count()] }
    }

    /// The function of `root`, where variable `i` is leaf `i`. `None` if the leaves are not a cut
    /// of it, or too distant a one.
    pub fn truth(&mut self, root: Node, leaves: &[Node]) -> Option<Truth> {
        self.known.clear();
        for (variable, &leaf) in leaves.iter().enumerate() {
            self.record(leaf, Truth::variable(variable));
        }
        self.simulate(root, &mut { MAX_VOLUME })
    }

    /// The leaves of the last cut and the gates simulated from them, in order.
    pub fn known(&self) -> &[(Node, Truth)] {
        &self.known
    }

    /// Simulates one more gate from the last cut, if its fan-ins are known.
    #[inline]
    pub fn extend(&mut self, node: Node) {
        self.simulate(node, &mut 1);
    }

    #[inline]
    fn simulate(&mut self, node: Node, budget: &mut usize) -> Option<Truth> {
        if let Some(&(_, truth)) =
            self.known.get(usize::from(self.places[node.index()])).filter(|entry| entry.0 == node)
        {
            return Some(truth);
        }
        *budget = budget.checked_sub(1)?;
        let ([a, b], negated) = self.circuit.gate(node)?.as_and();
        let and =
            (self.simulate(a.node(), budget)? ^ a.is_negated()) & (self.simulate(b.node(), budget)? ^ b.is_negated());
        self.record(node, and ^ negated);
        Some(and ^ negated)
    }

    fn record(&mut self, node: Node, truth: Truth) {
        self.places[node.index()] = self.known.len() as u16;
        self.known.push((node, truth));
    }
}
