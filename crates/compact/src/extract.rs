//! From a slice to its blocks.

use circ2lp_circuit::Circuit;

use crate::block::{Block, Definition};
use crate::candidates::Source;
use crate::cone::Cones;
use crate::relations::Relations;
use crate::selection::Selection;

/// Blocks for the outputs of a circuit and all that they need, each after its operands.
pub fn blocks(circuit: &Circuit) -> Vec<Block> {
    let relations = Relations::of(circuit);
    let selection = Selection::cheapest(circuit, &relations);
    let mut cones = Cones::new(circuit);
    let mut needed = vec![false; circuit.node_count()];
    circuit.outputs().lits().iter().for_each(|lit| needed[lit.node().index()] = true);
    let mut blocks = Vec::new();
    for &root in relations.order.iter().rev() {
        if !needed[root.index()] {
            continue;
        }
        let candidate = selection.chosen(root);
        let block = match candidate.source {
            Source::Equation(position) => relations.equations[position as usize].clone(),
            Source::Cut { .. } => {
                // Where one leaf feeds another, the cut's stored function may lean on that.
                let truth = cones.truth(root, &candidate.nodes).expect("the leaves are a cut");
                Block {
                    root,
                    leaves: candidate.nodes.to_vec(),
                    definition: Definition::of_function(truth, &candidate.nodes),
                }
            }
        };
        block.definition.operands().iter().for_each(|operand| needed[operand.index()] = true);
        blocks.push(block);
    }
    blocks.reverse();
    blocks
}
