//! Area flow: an estimate of what each gate's column costs each of its users.

use circ2lp_aig::fanout_counts;
use circ2lp_circuit::{Circuit, Node};

use crate::candidate::Candidate;
use crate::relations::Relations;

/// In a deep circuit flows would grow until they drowned the cost of one block.
const MAX_FLOW: f32 = 50_000.0;

/// For each node, the share of its cost that each of its users is expected to pay.
pub struct Flows {
    shares: Vec<f32>,
    expected_users: Vec<f32>,
}

impl Flows {
    /// Expects a node to be used by its fan-outs, and by the equations that it is likely to serve.
    pub fn new(circuit: &Circuit, relations: &Relations) -> Self {
        let mut expected_users: Vec<f32> = fanout_counts(circuit).into_iter().map(|count| count as f32).collect();
        for node in &relations.savers {
            expected_users[node.index()] += 1.0;
        }
        Self { shares: vec![0.0; circuit.node_count()], expected_users }
    }

    #[inline]
    pub fn share(&self, node: Node) -> f32 {
        self.shares[node.index()]
    }

    /// A candidate's own cost and its shares of its operands'.
    #[inline]
    pub fn through(&self, candidate: &Candidate) -> f32 {
        f32::from(candidate.cost) + candidate.operands().map(|node| self.share(node)).sum::<f32>()
    }

    /// Sets a gate's share by its best candidate, and gives that.
    pub fn update<'a>(&mut self, node: Node, candidates: &'a [Candidate]) -> &'a Candidate {
        let flows = candidates.iter().map(|candidate| (candidate, self.through(candidate)));
        let (best, flow) = flows.min_by(|a, b| a.1.total_cmp(&b.1)).expect("a gate's fan-ins are a cut");
        let users = self.expected_users[node.index()].max(1.0);
        self.shares[node.index()] = flow.min(MAX_FLOW) / users;
        best
    }

    /// Moves the expected numbers of users towards those of an actual cover.
    pub fn learn(&mut self, users: &[u32]) {
        for (expected, &actual) in self.expected_users.iter_mut().zip(users) {
            *expected += (actual.max(1) as f32 - *expected) / 2.0;
        }
    }
}
