//! The result of covering a circuit: which gates keep a column, and the rows that force them.

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Circuit, Lit, Node};
use circ2lp_lp::{Column, Matrix, RowBuilder, Sense};
use rayon::prelude::*;

use crate::block::Block;
use crate::effort::Effort;
use crate::extract::blocks;
use crate::slice::Slicer;
use crate::sweep::swept;

/// The most slices that are covered before their blocks become rows.
const PARALLEL_SLICES: usize = 16;

/// Rows with the x-0/1 property over the inputs and some of the gates of a circuit.
///
/// Columns `0..q` are the inputs, and column `q + i` holds the value of `gates[i]`. The rows
/// whose highest column is `q + i` are block `i`, and they force that column from earlier ones.
#[derive(Clone, Debug)]
pub struct Cover {
    /// The optimised circuit. It has the ports of the original, and the nets that survive.
    pub circuit: Circuit,
    /// The value of each column past the inputs. No node comes twice, and every gate that is an
    /// output or a kept net is here, in the polarity of the first such. The order need not be
    /// that of the circuit.
    pub gates: Vec<Lit>,
    /// The rows, block by block. Their tags mean nothing. In each, the block's own column comes
    /// first, with a positive coefficient.
    pub rows: Matrix,
    /// For each block, a cut of `circuit`: every column in the block's rows is one of these nodes
    /// or a function of them alone. The rows must force the block's column, and hold, for all
    /// values of these nodes. There are at most 8, unless the gates form one wide AND or OR of them.
    pub leaves: Vec<Box<[Node]>>,
}

/// Optimises a circuit and covers it with few rows. Nets for which `keep` is true keep a column.
pub fn cover(circuit: &Circuit, keep: &dyn Fn(&str) -> bool) -> Cover {
    let circuit = swept(circuit, keep);
    let kept = circuit.nets().iter().filter(|&(name, _)| keep(name)).map(|(_, lit)| lit);
    let roots: Vec<Lit> = circuit.outputs().lits().iter().copied().chain(kept).collect();
    let slicer = Slicer::new(&circuit, roots.iter().copied());
    let effort = Effort::for_gates(circuit.gates().len());
    let mut columns = Columns::new(&circuit, &roots);
    for ranges in slicer.ranges().chunks(PARALLEL_SLICES) {
        let slices = ranges.par_iter().map(|range| slicer.slice(range.clone()));
        for (blocks, origins) in slices.map(|slice| (blocks(&slice.circuit, effort), slice.origins)).collect::<Vec<_>>()
        {
            blocks.iter().for_each(|block| columns.push(block, &origins));
        }
    }
    let Columns { gates, rows, leaves, .. } = columns;
    Cover { circuit, gates, rows, leaves }
}

/// A cover under construction.
struct Columns {
    gates: Vec<Lit>,
    rows: Matrix,
    leaves: Vec<Box<[Node]>>,
    /// For each node that has a column, which.
    of_node: Vec<Column>,
    /// For each node, whether its column would hold its negation.
    negated: BitVec,
    row: RowBuilder,
}

impl Columns {
    /// A gate's polarity is that of the first root that it is, or else of its first net.
    fn new(circuit: &Circuit, roots: &[Lit]) -> Self {
        let mut negated = BitVec::repeat(false, circuit.node_count());
        for lit in roots.iter().chain(circuit.nets().lits()).rev().filter(|lit| circuit.gate(lit.node()).is_some()) {
            negated.set(lit.node().index(), lit.is_negated());
        }
        let of_node = (0..circuit.node_count()).map(|index| index.saturating_sub(1) as Column).collect();
        Self {
            gates: Vec::new(),
            rows: Matrix::new(circuit.inputs().len()),
            leaves: Vec::new(),
            of_node,
            negated,
            row: RowBuilder::default(),
        }
    }

    /// Adds a block of a slice whose nodes are `origins`.
    fn push(&mut self, block: &Block, origins: &[Node]) {
        let root = origins[block.root.index()];
        self.of_node[root.index()] = self.rows.column_count() as Column;
        self.gates.push(root.lit() ^ self.negated[root.index()]);
        self.leaves.push(block.leaves.iter().map(|leaf| origins[leaf.index()]).collect());
        let row = &mut self.row;
        block.for_each_row(|left, sense, right| {
            let flipped = left[0].1.is_negated() != self.negated[root.index()];
            let sign = if flipped { -1 } else { 1 };
            row.start();
            for &(coefficient, lit) in left {
                let node = origins[lit.node().index()].index();
                row.add_literal(sign * coefficient, self.of_node[node], lit.is_negated() != self.negated[node]);
            }
            let sense = if flipped && sense == Sense::AtLeast { Sense::AtMost } else { sense };
            self.rows.push(row.finish(0, sense, (sign * right).into()));
        });
    }
}
