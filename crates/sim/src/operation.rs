//! Cells in the few forms that the kernel has code for.

use circ2lp_aig::{TERNARY_VARIABLES, Word, compose};
use circ2lp_circuit::{Lit, Node};

use crate::function::{Table, canonical_forms};
use crate::mapping::Cell;

/// What the steps of a run have in common. The tables are canonical.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Function(Table),
    /// The table is the carry's. The sum is the parity of the operands.
    Adder(Table),
    /// Full adders, where each carry has no use but as the next one's third operand.
    Ripple,
}

impl Kind {
    /// Each has an [`index`](Self::index) below this.
    pub const COUNT: usize = 2 * 256 + 1;

    pub fn index(self) -> usize {
        match self {
            Self::Function(table) => table.into(),
            Self::Adder(table) => 256 + usize::from(table),
            Self::Ripple => 512,
        }
    }
}

/// A step, by node.
#[derive(Clone, Copy)]
pub struct Operation {
    pub kind: Kind,
    pub operands: [Node; 3],
    /// A function's value, or an adder's carry.
    pub result: Node,
    pub sum: Option<Node>,
}

/// The operations, and for each node whether its stored value is its negation.
pub fn canonical_operations(cells: &[Cell], node_count: usize) -> (Vec<Operation>, Vec<bool>) {
    let forms = canonical_forms();
    let mut stored_negated = vec![false; node_count];
    let mut operations = Vec::with_capacity(cells.len());
    for &Cell { node, cut, sum } in cells {
        let negations = cut.leaves.map(|leaf| stored_negated[leaf.index()]);
        let inputs = [0, 1, 2].map(|at| TERNARY_VARIABLES[at].negated_if(negations[at]));
        let form = forms[usize::from(compose(cut.table, inputs))];
        stored_negated[node.index()] = form.negated;
        if let Some(sum) = sum {
            stored_negated[sum.node().index()] = sum.is_negated() ^ negations[0] ^ negations[1] ^ negations[2];
        }
        operations.push(Operation {
            kind: if sum.is_some() { Kind::Adder(form.table) } else { Kind::Function(form.table) },
            operands: form.order.map(|at| cut.leaves[at]),
            result: node,
            sum: sum.map(Lit::node),
        });
    }
    (operations, stored_negated)
}
