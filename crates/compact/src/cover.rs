//! The result of covering a circuit: which gates keep a column, and the rows that force them.

use circ2lp_circuit::{Circuit, Lit, Node};
use circ2lp_lp::Matrix;

/// Rows with the x-0/1 property over the inputs and some of the gates of a circuit.
///
/// Columns `0..q` are the inputs, and column `q + i` holds the value of `gates[i]`. The rows
/// whose highest column is `q + i` are block `i`, and they force that column from earlier ones.
#[derive(Clone, Debug)]
pub struct Cover {
    /// The optimised circuit. It has the ports of the original, and the nets that survive.
    pub circuit: Circuit,
    /// The value of each column past the inputs. No node comes twice, and every gate that is an
    /// output or a kept net is here.
    pub gates: Vec<Lit>,
    /// The rows, block by block. Their tags mean nothing.
    pub rows: Matrix,
    /// For each block, a cut of `circuit`: every column in the block's rows is one of these nodes
    /// or a function of them alone. The rows must force the block's column, and hold, for all
    /// values of these nodes.
    pub leaves: Vec<Box<[Node]>>,
}
