//! One way to give a gate a column.

use circ2lp_aig::{Leaves, set_bits};
use circ2lp_circuit::Node;

use crate::Truth;
use crate::block::Block;
use crate::functions::FunctionId;

/// The most nodes in a candidate.
pub const MAX_NODES: usize = Truth::VARIABLES;

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    /// The leaves of the cut, or the operands of the ready block.
    pub nodes: Leaves<MAX_NODES>,
    /// The places in `nodes` of those that appear in the rows, and so need a column.
    pub used: u8,
    pub cost: u16,
    pub source: Source,
}

#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// The cubes of a cut's function. `volume` is at least the number of gates in its cone.
    Cut { function: FunctionId, volume: u16 },
    /// A position among the ready blocks.
    Ready(u32),
}

impl Candidate {
    /// Stands for a block of at most [`MAX_NODES`] operands.
    pub fn ready(block: &Block, position: usize) -> Self {
        let nodes: Leaves<MAX_NODES> = block.definition.operands().into_iter().collect();
        let used = ((1u32 << nodes.len()) - 1) as u8;
        Self { nodes, used, cost: block.cost() as u16, source: Source::Ready(position as u32) }
    }

    #[inline]
    pub fn operands(&self) -> impl Iterator<Item = Node> + Clone {
        set_bits(self.used.into()).map(|place| self.nodes.at(place))
    }
}
