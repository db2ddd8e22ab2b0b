//! The few most promising blocks for each gate.

use std::ops::Range;

use circ2lp_circuit::{Circuit, Node};

use crate::block::Block;
use crate::cut_search::CutSearch;
use crate::flows::Flows;
use crate::functions::FunctionId;
use crate::leaves::Leaves;
use crate::relations::Relations;
use crate::truth::{Truth, set_bits};

/// The most nodes in a candidate.
pub const MAX_NODES: usize = Truth::VARIABLES;

/// One way to give a gate a column.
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
        set_bits(self.used.into()).map(|place| self.nodes[place])
    }
}

/// The candidates of every gate of a circuit.
#[derive(Default)]
pub struct Candidates {
    all: Vec<Candidate>,
    ranges: Vec<Range<u32>>,
}

impl Candidates {
    /// Finds the best cuts by `flows`, which it updates gate by gate, and adds the equations.
    pub fn find(&mut self, circuit: &Circuit, relations: &Relations, search: &mut CutSearch, flows: &mut Flows) {
        self.all.clear();
        self.ranges.resize(circuit.node_count(), 0..0);
        let mut equations = relations.equations.iter().enumerate().peekable();
        for &node in &relations.order {
            let start = self.all.len();
            let gate = circuit.gate(node).expect("only gates are ordered");
            let cuts = search.best_cuts(gate, self, flows);
            self.all.extend(cuts);
            while let Some((position, block)) = equations.next_if(|equation| equation.1.root == node) {
                self.all.push(Candidate::ready(block, position));
            }
            self.ranges[node.index()] = start as u32..self.all.len() as u32;
            flows.update(node, self.of(node));
        }
    }

    /// Empty for an input.
    #[inline]
    pub fn of(&self, node: Node) -> &[Candidate] {
        let Range { start, end } = self.ranges[node.index()];
        &self.all[start as usize..end as usize]
    }
}
