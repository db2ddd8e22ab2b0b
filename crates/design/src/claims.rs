//! A design's properties and constraints as nets, so that a question can name them.

use std::collections::BTreeMap;
use std::sync::Arc;

use circ2lp_circuit::{Builder, GateKind, Lit, TooManyGates};

use crate::{Design, Property};

/// The net that is 1 where all properties hold.
pub const ASSERTIONS: &str = "assertions";

/// The net that is 1 where all constraints hold.
pub const ASSUMPTIONS: &str = "assumptions";

impl Design {
    /// The same with those of the two nets that are `wanted`. If it is unrolled, each cycle has its own.
    pub fn with_claim_nets(&self, wanted: &[&str], is_unrolled: bool, max_gates: usize) -> Result<Self, TooManyGates> {
        let mut builder = Builder::extending(&self.circuit, max_gates);
        let kinds = [(ASSERTIONS, &self.annotations.properties), (ASSUMPTIONS, &self.annotations.constraints)];
        for (kind, claims) in kinds.into_iter().filter(|(kind, _)| wanted.contains(kind)) {
            let mut nets: BTreeMap<String, Vec<Lit>> = BTreeMap::new();
            for claim in claims {
                nets.entry(claim.net(kind, is_unrolled)).or_default().push(claim.holds);
            }
            for (name, mut lits) in nets {
                let all_hold = builder.tree(GateKind::And, &mut lits);
                builder.net(&name, all_hold);
            }
        }
        Ok(Self { circuit: Arc::new(builder.finish()?), ..self.clone() })
    }
}

impl Property {
    /// The net of this kind that it belongs to.
    pub fn net(&self, kind: &str, is_unrolled: bool) -> String {
        let cycle = self.name.rfind('@').filter(|_| is_unrolled).map_or("", |at| &self.name[at..]);
        [kind, cycle].concat()
    }
}
