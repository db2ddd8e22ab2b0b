//! From a slice to its blocks.

use circ2lp_aig::Cones;
use circ2lp_circuit::Circuit;
use circ2lp_source::{Context, Result};

use crate::MAX_VOLUME;
use crate::block::{Block, CubeCovers, Definition};
use crate::candidate::Source;
use crate::conjunction::widened;
use crate::effort::Effort;
use crate::selection::{Selection, Workspace};

/// Blocks for the outputs of a circuit and all that they need, each after its operands.
pub fn blocks(circuit: &Circuit, effort: Effort, workspace: &mut Workspace, context: &Context) -> Result<Vec<Block>> {
    let Selection { order, usage, ready } = Selection::cheapest(circuit, effort, workspace, context)?;
    let mut cones = Cones::new(circuit, MAX_VOLUME);
    let mut needed = vec![false; circuit.node_count()];
    for output in circuit.outputs().lits() {
        needed[output.node().index()] = true;
    }
    let mut blocks = Vec::with_capacity(order.iter().filter(|&&gate| usage.in_use(gate)).count());
    let mut covers = CubeCovers::default();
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
                let definition = Definition::of_function(truth, &candidate.nodes, &mut covers);
                Block { root, leaves: candidate.nodes[..].into(), definition }
            }),
        };
        for operand in block.definition.operands() {
            needed[operand.index()] = true;
        }
        blocks.push(block);
    }
    blocks.reverse();
    Ok(blocks)
}
