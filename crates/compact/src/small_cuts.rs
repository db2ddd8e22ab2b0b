//! The narrowest cuts of recent gates, with their functions.

use circ2lp_circuit::{Gate, Node};

use crate::leaves::Leaves;
use crate::truth::Table;

/// The most cuts kept for one gate.
const CUTS_PER_GATE: usize = 8;

/// The most nodes whose cuts are remembered. An older node is its own only cut.
const REMEMBERED: usize = 1 << 14;

/// A node as a function of a few others, on all of which it depends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SmallCut<const MAX: usize> {
    pub leaves: Leaves<MAX>,
    pub truth: Table<1>,
}

impl<const MAX: usize> SmallCut<MAX> {
    fn trivial(node: Node) -> Self {
        if node == Node::CONSTANT {
            return Self { leaves: Leaves::EMPTY, truth: Table::FALSE };
        }
        Self { leaves: Leaves::from_iter([node]), truth: Table::variable(0) }
    }

    fn without_ignored_leaves(self) -> Self {
        let used = (0..self.leaves.len()).filter(|&variable| self.truth.depends_on(variable));
        if used.clone().count() == self.leaves.len() {
            return self;
        }
        Self {
            leaves: used.clone().map(|variable| self.leaves[variable]).collect(),
            truth: used.enumerate().fold(self.truth, |truth, (to, from)| truth.renamed(from, to)),
        }
    }
}

/// Finds cuts of at most `MAX` leaves, gate by gate, in bounded memory.
pub struct SmallCuts<const MAX: usize> {
    /// A ring: each slot holds the cuts of the last node that fell in it, the trivial one first.
    slots: Vec<(Node, Vec<SmallCut<MAX>>)>,
    found: Vec<SmallCut<MAX>>,
}

impl<const MAX: usize> SmallCuts<MAX> {
    pub fn new(node_count: usize) -> Self {
        let empty = (Node::CONSTANT, vec![SmallCut::trivial(Node::CONSTANT)]);
        Self { slots: vec![empty; node_count.min(REMEMBERED).next_power_of_two()], found: Vec::new() }
    }

    /// The cuts that a gate would have, narrowest first.
    pub fn find(&mut self, gate: Gate) -> &[SmallCut<MAX>] {
        let ([a, b], negated) = gate.as_and();
        let trivial = [a, b].map(|fanin| [SmallCut::trivial(fanin.node())]);
        let cuts_of = |node: Node, trivial| match &self.slots[node.index() & (self.slots.len() - 1)] {
            (owner, cuts) if *owner == node => cuts.as_slice(),
            _ => trivial,
        };
        self.found.clear();
        for left in cuts_of(a.node(), &trivial[0][..]) {
            for right in cuts_of(b.node(), &trivial[1][..]) {
                if left.leaves.least_union(&right.leaves) > MAX {
                    continue;
                }
                let Some((leaves, places)) = left.leaves.union(&right.leaves) else { continue };
                let and =
                    (left.truth.spread(places[0]) ^ a.is_negated()) & (right.truth.spread(places[1]) ^ b.is_negated());
                let cut = SmallCut { leaves, truth: and ^ negated }.without_ignored_leaves();
                if !self.found.iter().any(|known| known.leaves.is_subset(&cut.leaves)) {
                    self.found.retain(|known| !cut.leaves.is_subset(&known.leaves));
                    self.found.push(cut);
                }
            }
        }
        self.found.sort_by_key(|cut| cut.leaves.len());
        self.found.truncate(CUTS_PER_GATE);
        &self.found
    }

    /// Makes the cuts last found those of `node`, and gives them again.
    pub fn assign(&mut self, node: Node) -> &[SmallCut<MAX>] {
        let slot = node.index() & (self.slots.len() - 1);
        let (owner, cuts) = &mut self.slots[slot];
        *owner = node;
        cuts.clear();
        cuts.push(SmallCut::trivial(node));
        cuts.extend_from_slice(&self.found);
        &self.found
    }
}
