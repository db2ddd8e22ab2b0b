//! Sets of signals that may be equal. They only ever split.

use circ2lp_aig::{Simulation, Word};
use circ2lp_circuit::{Lit, Node};
use foldhash::HashMap;

pub(super) struct Classes {
    /// For each node, the earliest signal that it may equal: itself, if there is no other.
    leaders: Vec<Lit>,
    /// The nodes that have an earlier leader, in order.
    members: Vec<Node>,
    /// Until a first pattern says which signals are negations, all are taken to be 0.
    pub(super) has_phases: bool,
    /// By node: its leader has changed since the flag was cleared.
    pub(super) has_moved: Vec<bool>,
    splinters: HashMap<(Node, u64), Lit>,
}

impl Classes {
    /// One class of the constant and these nodes.
    pub(super) fn new(node_count: usize, members: Vec<Node>) -> Self {
        let mut leaders: Vec<Lit> = (0..node_count).map(|index| Node::new(index).lit()).collect();
        for member in &members {
            leaders[member.index()] = Lit::FALSE;
        }
        Self { leaders, members, has_phases: false, has_moved: vec![false; node_count], splinters: HashMap::default() }
    }

    pub(super) fn leader(&self, node: Node) -> Lit {
        self.leaders[node.index()]
    }

    pub(super) fn members(&self) -> &[Node] {
        &self.members
    }

    pub(super) fn equalities(&self) -> Vec<[Lit; 2]> {
        self.members.iter().map(|&member| [member.lit(), self.leader(member)]).collect()
    }

    /// The lanes in which every member equals its leader.
    pub(super) fn agreeing(&self, values: &Simulation<u64>) -> u64 {
        let differences = self.members.iter().map(|&each| values.value(each.lit()) ^ values.value(self.leader(each)));
        !differences.fold(0, |lanes, difference| lanes | difference)
    }

    /// Parts the signals that differ in one of these lanes, and says whether anything has changed.
    pub(super) fn refine(&mut self, values: &Simulation<u64>, lanes: u64) -> bool {
        if lanes == 0 {
            return false;
        }
        let is_first = !std::mem::replace(&mut self.has_phases, true);
        if is_first {
            for member in &self.members {
                self.leaders[member.index()] =
                    Lit::constant(values.value(member.lit()).at(lanes.trailing_zeros() as usize));
            }
        }
        self.splinters.clear();
        self.members.retain(|&member| {
            let leader = &mut self.leaders[member.index()];
            let difference = (values.value(member.lit()) ^ values.value(*leader)) & lanes;
            if difference == 0 {
                return true;
            }
            let in_phase = member.lit() ^ leader.is_negated();
            *leader = *self.splinters.entry((leader.node(), difference)).or_insert(in_phase) ^ leader.is_negated();
            self.has_moved[member.index()] = true;
            leader.node() != member
        });
        is_first || !self.splinters.is_empty()
    }

    /// Gives up on a member.
    pub(super) fn isolate(&mut self, member: Node) {
        self.leaders[member.index()] = member.lit();
        self.has_moved[member.index()] = true;
        self.members.retain(|&other| other != member);
    }
}
