//! The order of the gates, and a first order of the variables.
//!
//! Both come from one depth-first walk, which takes the deepest output and the deepest operand first. A new variable
//! goes just after the last one that the walk has passed, so that those of later outputs fall in among their like
//! (Fujii, Ootomo and Hori's interleaving).

use std::cmp::Reverse;

use circ2lp_circuit::{Circuit, Gate, Lit, Node};

/// A gate, or three that make an exclusive or.
#[derive(Clone, Copy, Debug)]
pub struct Operation {
    pub operands: [Lit; 2],
    /// Else it is an AND.
    pub is_xor: bool,
    pub is_negated: bool,
}

impl Operation {
    fn of(circuit: &Circuit, gate: Gate) -> Self {
        let (operands, is_negated) = gate.as_and();
        let as_nand = |lit: Lit| {
            let (fanins, is_negated) = circuit.gate(lit.node())?.as_and();
            (is_negated != lit.is_negated()).then_some(fanins)
        };
        match operands.map(as_nand) {
            [Some([a, b]), Some(other)] if other == [!a, !b] || other == [!b, !a] => {
                Self { operands: [a, b], is_xor: true, is_negated }
            }
            _ => Self { operands, is_xor: false, is_negated },
        }
    }
}

pub struct Plan {
    /// Each comes after its operands.
    pub steps: Vec<(Node, Operation)>,
    /// Each input's place in the order.
    pub levels: Vec<usize>,
    /// For each node, how often it is an operand.
    pub readers: Vec<u32>,
}

impl Plan {
    pub fn new(circuit: &Circuit) -> Self {
        let depths = circuit.levels();
        let mut roots: Vec<Node> = circuit.outputs().lits().iter().map(|lit| lit.node()).collect();
        roots.sort_by_key(|root| Reverse(depths[root.index()]));
        let mut steps = Vec::new();
        let mut readers = vec![0; circuit.node_count()];
        // The variables as a list through their nodes. The constant stands for both its ends.
        let mut next = vec![Node::CONSTANT; 1 + circuit.inputs().len()];
        // For each node that is done, the variable that was passed last by then.
        let mut last_under: Vec<Option<Node>> = vec![None; circuit.node_count()];
        for root in roots {
            let mut last = Node::CONSTANT;
            let mut pending = vec![(root, false)];
            while let Some((node, has_operands)) = pending.pop() {
                match (last_under[node.index()], circuit.gate(node)) {
                    _ if node == Node::CONSTANT => {}
                    (Some(passed), _) => last = passed,
                    (None, None) => {
                        next[node.index()] = next[last.index()];
                        next[last.index()] = node;
                        last = node;
                        last_under[node.index()] = Some(node);
                    }
                    (None, Some(gate)) if has_operands => {
                        steps.push((node, Operation::of(circuit, gate)));
                        last_under[node.index()] = Some(last);
                    }
                    (None, Some(gate)) => {
                        pending.push((node, true));
                        let mut operands = Operation::of(circuit, gate).operands.map(Lit::node);
                        operands.sort_by_key(|operand| depths[operand.index()]);
                        for operand in operands {
                            readers[operand.index()] += 1;
                            pending.push((operand, false));
                        }
                    }
                }
            }
        }
        let mut levels = vec![0; circuit.inputs().len()];
        let mut variable = Node::CONSTANT;
        for level in 0..levels.len() {
            variable = next[variable.index()];
            levels[variable.index() - 1] = level;
        }
        Self { steps, levels, readers }
    }
}
