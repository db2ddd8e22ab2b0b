//! Merging gates that compute the same function of the same few nodes.

use circ2lp_aig::{SmallCut, SmallCuts};
use circ2lp_circuit::{Builder, Circuit, Gate, Lit};
use circ2lp_source::{Context, Result};

use crate::POLL_EVERY;

/// The most functions remembered at once.
const MAX_KNOWN: usize = 1 << 16;

/// The same function in no more gates. Nets for which `keep` is true count as alive, and
/// surviving nets keep their names.
pub fn swept(circuit: &Circuit, keep: &dyn Fn(&str) -> bool, context: &Context) -> Result<Circuit> {
    Ok(merged(&circuit.optimized(keep), context)?.without_dead_gates(keep))
}

fn merged(circuit: &Circuit, context: &Context) -> Result<Circuit> {
    let mut sweep = Sweep {
        cuts: SmallCuts::new(circuit.node_count()),
        known: Known::new((8 * circuit.node_count()).min(MAX_KNOWN).next_power_of_two()),
    };
    circuit.rebuilt(
        Builder::sharing(usize::MAX),
        |_| true,
        |builder, node, gate, _| {
            if node.index() % POLL_EVERY == 0 || node == circuit.gate_node(0) {
                context.check()?;
            }
            Ok(sweep.gate(builder, gate))
        },
    )
}

struct Sweep {
    cuts: SmallCuts<4>,
    known: Known,
}

impl Sweep {
    fn gate(&mut self, builder: &mut Builder, gate: Gate) -> Lit {
        let existing = builder.existing(gate);
        if let Some(lit) = existing.or_else(|| self.cuts.find(gate).iter().find_map(|cut| self.known.get(cut))) {
            return lit;
        }
        let lit = builder.gate(gate.kind, gate.fanins[0], gate.fanins[1]);
        for cut in self.cuts.assign(lit.node()) {
            self.known.insert(cut, lit);
        }
        lit
    }
}

/// Signals by their function, which is stored in the polarity that is 0 where all leaves are.
/// A new entry displaces whichever has the same slot.
struct Known {
    entries: Vec<(SmallCut, Lit)>,
    /// A byte of each entry's hash. These stay in cache, and turn away nearly every search.
    tags: Vec<u8>,
}

impl Known {
    fn new(slots: usize) -> Self {
        Self { entries: vec![(SmallCut::FALSE, Lit::FALSE); slots], tags: vec![0; slots] }
    }

    fn get(&self, cut: &SmallCut) -> Option<Lit> {
        if cut.width() < 2 {
            return Some(cut.leaves().next().map_or(Lit::FALSE, |leaf| leaf.lit()) ^ cut.at_zero());
        }
        let key = cut.negated_if(cut.at_zero());
        let (slot, tag) = self.slot_and_tag(&key);
        (self.tags[slot] == tag && self.entries[slot].0 == key).then(|| self.entries[slot].1 ^ cut.at_zero())
    }

    fn insert(&mut self, cut: &SmallCut, lit: Lit) {
        let key = cut.negated_if(cut.at_zero());
        let (slot, tag) = self.slot_and_tag(&key);
        self.entries[slot] = (key, lit ^ cut.at_zero());
        self.tags[slot] = tag;
    }

    /// The hash is spelt out, since what gets displaced must be the same on every machine.
    fn slot_and_tag(&self, key: &SmallCut) -> (usize, u8) {
        let mix = |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = key.leaves().fold(mix(0, key.table().0[0]), |hash, leaf| mix(hash, leaf.index() as u64));
        ((hash >> 32) as usize & (self.tags.len() - 1), (hash >> 56) as u8)
    }
}
