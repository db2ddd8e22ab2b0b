//! From a slice to its blocks.

use circ2lp_circuit::Circuit;

use crate::block::{Block, Definition};
use crate::candidates::Source;
use crate::cone::Cones;
use crate::conjunction::widened;
use crate::effort::Effort;
use crate::selection::Selection;

/// Blocks for the outputs of a circuit and all that they need, each after its operands.
pub fn blocks(circuit: &Circuit, effort: Effort) -> Vec<Block> {
    let Selection { order, usage, ready } = Selection::cheapest(circuit, effort);
    let mut cones = Cones::new(circuit);
    let mut needed = vec![false; circuit.node_count()];
    circuit.outputs().lits().iter().for_each(|lit| needed[lit.node().index()] = true);
    let mut blocks = Vec::new();
    for &root in order.iter().rev() {
        if !needed[root.index()] {
            continue;
        }
        let candidate = usage.chosen(root);
        let block = match candidate.source {
            Source::Ready(position) => ready[position as usize].clone(),
            Source::Cut { .. } => widened(circuit, &usage, root).unwrap_or_else(|| {
                // Where one leaf feeds another, the cut's stored function may lean on that.
                let truth = cones.truth(root, &candidate.nodes).expect("the leaves are a cut");
                let definition = Definition::of_function(truth, &candidate.nodes);
                Block { root, leaves: candidate.nodes.to_vec(), definition }
            }),
        };
        block.definition.operands().iter().for_each(|operand| needed[operand.index()] = true);
        blocks.push(block);
    }
    blocks.reverse();
    blocks
}
