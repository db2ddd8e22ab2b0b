//! Cuts of up to three leaves, packed tightly enough to keep those of every gate.

use circ2lp_circuit::{Circuit, Lit, Node};

use crate::{SmallCut, SmallCuts};

/// A node as a function of at most three others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TernaryCut {
    /// In order, filled up with the constant.
    pub leaves: [Node; 3],
    /// The truth table, where variable `i` is leaf `i`.
    pub table: u8,
}

impl TernaryCut {
    /// From a cut of at most three leaves.
    #[inline]
    pub fn new(cut: &SmallCut) -> Self {
        let mut leaves = [Node::CONSTANT; 3];
        for (place, leaf) in cut.leaves().enumerate() {
            leaves[place] = leaf;
        }
        Self { leaves, table: cut.truth as u8 }
    }

    /// The number of leaves.
    #[inline]
    pub fn width(&self) -> usize {
        self.leaves.iter().filter(|&&leaf| leaf != Node::CONSTANT).count()
    }
}

/// The cuts of a whole circuit.
pub struct TernaryCuts {
    all: Vec<TernaryCut>,
    /// Where each node's cuts start in `all`, and where the last one's end.
    starts: Vec<usize>,
}

impl TernaryCuts {
    /// For the gates that `roots` depend on. `None` once `must_stop`, which is asked now and then, says so.
    pub fn new(
        circuit: &Circuit,
        roots: impl IntoIterator<Item = Lit>,
        cuts_per_gate: usize,
        must_stop: impl Fn() -> bool,
    ) -> Option<Self> {
        let cone = circuit.cone(roots);
        let mut enumeration = SmallCuts::<3>::new(circuit.node_count());
        let mut cuts = Self { all: Vec::new(), starts: vec![0; circuit.inputs().len() + 2] };
        for (node, gate) in circuit.gate_nodes() {
            if node.index().is_multiple_of(1 << 14) && must_stop() {
                return None;
            }
            if cone[node.index()] {
                enumeration.find(gate);
                cuts.all.extend(enumeration.assign(node).iter().take(cuts_per_gate).map(TernaryCut::new));
            }
            cuts.starts.push(cuts.all.len());
        }
        Some(cuts)
    }

    /// A gate's cuts, the narrowest first. An input has none.
    #[inline]
    pub fn of(&self, node: Node) -> &[TernaryCut] {
        &self.all[self.starts[node.index()]..self.starts[node.index() + 1]]
    }
}
