//! Choosing a block for each gate so that those in use cost little in all.
//!
//! This is area recovery from LUT mapping: by area flow, by exact area, then by resubstitution.

use circ2lp_circuit::{Circuit, Node};

use crate::block::Block;
use crate::candidates::Candidates;
use crate::cut_search::CutSearch;
use crate::effort::Effort;
use crate::flows::Flows;
use crate::recovery::recover_area;
use crate::relations::Relations;
use crate::resubstitution::Resubstitution;
use crate::usage::Usage;

pub struct Selection {
    /// The gates, each after the operands of its block.
    pub order: Vec<Node>,
    pub usage: Usage,
    /// The blocks that [`crate::candidates::Source::Ready`] counts.
    pub ready: Vec<Block>,
}

impl Selection {
    pub fn cheapest(circuit: &Circuit, effort: Effort) -> Self {
        let relations = Relations::of(circuit);
        let mut flows = Flows::new(circuit, &relations);
        let mut search = CutSearch::new(effort.cuts_per_gate);
        let (mut candidates, mut usage) = (Candidates::default(), Usage::new(circuit));
        for _ in 0..effort.rounds {
            candidates.find(circuit, &relations, &mut search, &mut flows);
            for _ in 0..effort.flow_passes {
                relations.order.iter().for_each(|&gate| usage.choose(gate, flows.update(gate, candidates.of(gate))));
                usage.recount(circuit, &relations.order);
                flows.learn(usage.users());
            }
        }
        let Relations { order, equations: mut ready, ranks, .. } = relations;
        recover_area(circuit, &order, &candidates, &mut usage);
        for _ in 0..effort.resubstitutions {
            let mut resubstitution = Resubstitution::new(circuit, &order, &ranks);
            order.iter().for_each(|&gate| resubstitution.improve(gate, &mut usage, &mut ready));
            usage.recount(circuit, &order);
            recover_area(circuit, &order, &candidates, &mut usage);
        }
        Self { order, usage, ready }
    }
}
