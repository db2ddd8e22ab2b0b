//! A gate's neighbourhood, in which every node is a known function of a few leaves.

use std::cmp::Reverse;

use circ2lp_circuit::{Circuit, Node};
use smallvec::SmallVec;

use crate::{Cones, TruthTable};

/// How far a window grows. It has at most as many leaves as its truth tables have variables.
#[derive(Clone, Copy, Debug)]
pub struct WindowLimits {
    /// The most gates between the leaves and the root.
    pub volume: usize,
    /// The most gates that it grows down through.
    pub growth: usize,
    /// The most nodes in it before it stops growing sideways.
    pub nodes: usize,
    /// The most fan-outs of one node that are tried.
    pub fanouts: usize,
}

/// Grows reconvergence-driven windows in one circuit.
pub struct Windows<'a, const WORDS: usize> {
    limits: WindowLimits,
    circuit: &'a Circuit,
    ranks: &'a [u32],
    /// For each node, the gates that read it, by rank.
    fanouts: Vec<SmallVec<[Node; 4]>>,
    cones: Cones<'a, WORDS>,
    leaves: Vec<Node>,
    inside: Vec<Node>,
}

/// A view of one window.
pub struct Window<'a, const WORDS: usize> {
    /// Variable `i` is leaf `i`.
    pub leaves: &'a [Node],
    /// The root's function.
    pub root: TruthTable<WORDS>,
    /// The root, its cone down to the leaves, and other functions of the leaves of lower rank.
    pub nodes: &'a [(Node, TruthTable<WORDS>)],
}

impl<'a, const WORDS: usize> Windows<'a, WORDS> {
    /// `order` lists the gates by their `ranks`.
    pub fn new(circuit: &'a Circuit, order: &[Node], ranks: &'a [u32], limits: WindowLimits) -> Self {
        let mut fanouts = vec![SmallVec::new(); circuit.node_count()];
        for &node in order {
            for fanin in circuit.gate(node).expect("only gates are ordered").fanins {
                fanouts[fanin.node().index()].push(node);
            }
        }
        let cones = Cones::new(circuit, limits.volume);
        Self { limits, circuit, ranks, fanouts, cones, leaves: Vec::new(), inside: Vec::new() }
    }

    /// The window that grows from a cut of `root`.
    pub fn around(&mut self, root: Node, cut: &[Node]) -> Option<Window<'_, WORDS>> {
        self.cones.truth(root, cut)?;
        self.leaves.clear();
        self.leaves.extend_from_slice(cut);
        self.inside.clear();
        self.inside.extend(self.cones.known().iter().map(|entry| entry.0));
        for _ in 0..self.limits.growth {
            if !self.grow_down() {
                break;
            }
        }
        let truth = self.cones.truth(root, &self.leaves)?;
        self.grow_sideways(self.ranks[root.index()]);
        Some(Window { leaves: &self.leaves, root: truth, nodes: self.cones.known() })
    }

    /// Replaces with its fan-ins the leaf that brings the fewest new ones, if they fit.
    fn grow_down(&mut self) -> bool {
        let is_new = |node: &Node| !self.inside.contains(node);
        let choices = self.leaves.iter().enumerate().filter_map(|(place, &leaf)| {
            let new = self.circuit.gate(leaf)?.fanins.map(|fanin| Some(fanin.node()).filter(is_new));
            Some((new.iter().flatten().count(), Reverse(leaf), place, new))
        });
        let Some((added, _, place, new)) = choices.min() else { return false };
        if self.leaves.len() - 1 + added > TruthTable::<WORDS>::VARIABLES {
            return false;
        }
        self.leaves.swap_remove(place);
        self.leaves.extend(new.iter().flatten());
        self.inside.extend(new.iter().flatten());
        true
    }

    /// Adds gates below a rank whose fan-ins are in the window, nearest in rank first.
    fn grow_sideways(&mut self, rank: u32) {
        let mut next = 0;
        while let Some(&(node, _)) = self.cones.known().get(next)
            && self.cones.known().len() < self.limits.nodes
        {
            let fanouts = &self.fanouts[node.index()];
            let earlier = fanouts.partition_point(|fanout| self.ranks[fanout.index()] < rank);
            for &fanout in fanouts[..earlier].iter().rev().take(self.limits.fanouts) {
                self.cones.extend(fanout);
            }
            next += 1;
        }
    }
}
