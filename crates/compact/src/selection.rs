//! Choosing one candidate for each gate so that the blocks in use cost little in all.
//!
//! This is area recovery from LUT mapping: first by area flow, then by exact area.

use circ2lp_circuit::{Circuit, Node};

use crate::candidates::{Candidate, Candidates};
use crate::relations::Relations;

/// How many levels of blocks exact area looks below a gate, which keeps its time linear.
const EXACT_DEPTH: u32 = 6;

/// For each node, the share of its cost that each of its users is expected to pay.
pub struct Flows {
    shares: Vec<f64>,
    expected_users: Vec<f64>,
    damp: f64,
}

impl Flows {
    fn new(circuit: &Circuit, relations: &Relations) -> Self {
        let mut expected_users = vec![0.0; circuit.node_count()];
        let fanins = circuit.gates().iter().flat_map(|gate| &gate.fanins);
        fanins.chain(circuit.outputs().lits()).for_each(|lit| expected_users[lit.node().index()] += 1.0);
        let bonus = 1.0;
        for block in &relations.equations {
            expected_users[block.definition.operands().last().unwrap().index()] += bonus;
        }
        Self { shares: vec![0.0; circuit.node_count()], expected_users, damp: 1.0 }
    }

    #[inline]
    pub fn sum(&self, nodes: impl Iterator<Item = Node>) -> f64 {
        nodes.map(|node| self.shares[node.index()]).sum()
    }

    /// A candidate's own cost and its shares of its operands'.
    #[inline]
    pub fn through(&self, candidate: &Candidate) -> f64 {
        f64::from(candidate.cost) + self.sum(candidate.operands())
    }

    /// Sets a gate's share by its best candidate, and gives the position of that.
    pub fn update(&mut self, node: Node, candidates: &[Candidate]) -> usize {
        let flows = candidates.iter().map(|candidate| self.through(candidate)).enumerate();
        let (best, flow) = flows.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a gate's fan-ins are a cut");
        let users = self.expected_users[node.index()].max(1.0);
        self.shares[node.index()] = flow / (1.0 + (users - 1.0) * self.damp);
        best
    }
}

/// A candidate for every gate.
pub struct Selection {
    candidates: Candidates,
    chosen: Vec<u8>,
    /// For each node, the outputs and the blocks in use that read it.
    users: Vec<u32>,
    /// For each node, whether its block is counted in `users`. Always so for an input.
    in_use: Vec<bool>,
}

impl Selection {
    pub fn cheapest(circuit: &Circuit, relations: &Relations) -> Self {
        let mut flows = Flows::new(circuit, relations);
        let nodes = circuit.node_count();
        let mut selection = Self {
            candidates: Candidates::find(circuit, relations, &mut flows),
            chosen: vec![0; nodes],
            users: vec![0; nodes],
            in_use: vec![true; nodes],
        };
        let blend = 0.5;
        for outer in 0..2 {
            if outer > 0 {
                selection.candidates = Candidates::find(circuit, relations, &mut flows);
            }
            for _ in 0..3 {
                for &node in &relations.order {
                    selection.chosen[node.index()] = flows.update(node, selection.candidates.of(node)) as u8;
                }
                selection.recount(circuit, &relations.order);
                for (expected, &users) in flows.expected_users.iter_mut().zip(&selection.users) {
                    *expected += blend * (f64::from(users.max(1)) - *expected);
                }
            }
            for _ in 0..2 {
                let mut trail = Vec::new();
                relations.order.iter().for_each(|&node| selection.choose_exactly(node, &mut trail));
                selection.recount(circuit, &relations.order);
            }
        }
        selection
    }

    #[inline]
    pub fn chosen(&self, node: Node) -> &Candidate {
        &self.candidates.of(node)[usize::from(self.chosen[node.index()])]
    }

    fn recount(&mut self, circuit: &Circuit, order: &[Node]) {
        self.users.fill(0);
        circuit.outputs().lits().iter().for_each(|lit| self.users[lit.node().index()] += 1);
        for &node in order.iter().rev() {
            self.in_use[node.index()] = self.users[node.index()] > 0;
            if self.in_use[node.index()] {
                { *self.chosen(node) }.operands().for_each(|operand| self.users[operand.index()] += 1);
            }
        }
    }

    /// Takes the candidate that adds the least to the blocks that others use anyway.
    fn choose_exactly(&mut self, node: Node, trail: &mut Vec<Node>) {
        let in_use = self.in_use[node.index()];
        if in_use {
            self.release(node, EXACT_DEPTH);
        }
        let mut least = MAX_ADDED;
        let current = usize::from(self.chosen[node.index()]);
        let others = (0..self.candidates.of(node).len()).filter(|&position| position != current);
        for position in [current].into_iter().chain(others) {
            let added = self.added_cost(self.candidates.of(node)[position], least, trail);
            trail.drain(..).for_each(|tried| self.in_use[tried.index()] = false);
            if added < least || (added == least && added < MAX_ADDED) {
                (least, self.chosen[node.index()]) = (added, position as u8);
            }
        }
        if in_use {
            self.acquire(node);
        }
    }

    /// The cost of a candidate and of the unused blocks that it needs, which it marks as in use and
    /// lists in `trail`. Stops, with any greater cost, once it is past `limit`.
    fn added_cost(&mut self, candidate: Candidate, limit: u32, trail: &mut Vec<Node>) -> u32 {
        let (mut block, mut added) = (candidate, 0);
        for next in 0.. {
            added += u32::from(block.cost);
            if added > limit {
                break;
            }
            trail
                .extend(block.operands().filter(|operand| !std::mem::replace(&mut self.in_use[operand.index()], true)));
            let Some(&node) = trail.get(next) else { break };
            block = *self.chosen(node);
        }
        added
    }

    fn release(&mut self, node: Node, depth: u32) {
        self.in_use[node.index()] = false;
        for operand in { *self.chosen(node) }.operands() {
            self.users[operand.index()] -= 1;
            if self.users[operand.index()] == 0 && depth > 0 && !self.candidates.of(operand).is_empty() {
                self.release(operand, depth - 1);
            }
        }
    }

    /// Recurses no deeper than [`MAX_ADDED`] or an earlier release allows.
    fn acquire(&mut self, node: Node) {
        self.in_use[node.index()] = true;
        for operand in { *self.chosen(node) }.operands() {
            self.users[operand.index()] += 1;
            if !self.in_use[operand.index()] {
                self.acquire(operand);
            }
        }
    }
}

/// Exact area does not tell costs above this apart.
const MAX_ADDED: u32 = 4000;
