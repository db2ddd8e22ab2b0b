//! Merging gates that compute the same function of the same few nodes.

use circ2lp_circuit::{Builder, Circuit, Gate, Lit};

use crate::small_cuts::{SmallCut, SmallCuts};

const MAX_LEAVES: usize = 4;

/// The most functions remembered at once.
const MAX_KNOWN: usize = 1 << 16;

/// The same function in no more gates. Nets for which `keep` is true count as alive, and
/// surviving nets keep their names.
pub fn swept(circuit: &Circuit, keep: &dyn Fn(&str) -> bool) -> Circuit {
    merged(&circuit.optimized(keep)).optimized(keep)
}

fn merged(circuit: &Circuit) -> Circuit {
    let mut sweep = Sweep {
        builder: Builder::sharing(usize::MAX),
        cuts: SmallCuts::new(circuit.node_count()),
        known: Known(vec![None; (8 * circuit.node_count()).min(MAX_KNOWN).next_power_of_two()]),
    };
    sweep.builder.set_name(circuit.name());
    let mut images = vec![Lit::FALSE];
    images.extend(circuit.inputs().names().map(|name| sweep.builder.input(name)));
    for gate in circuit.gates() {
        images.push(sweep.gate(Gate { fanins: gate.fanins.map(|fanin| fanin.through(&images)), ..*gate }));
    }
    let mut builder = sweep.builder;
    circuit.nets().iter().for_each(|(name, lit)| builder.net(name, lit.through(&images)));
    circuit.outputs().iter().for_each(|(name, lit)| builder.output(name, lit.through(&images)));
    builder.finish().expect("a circuit does not grow by merging gates")
}

struct Sweep {
    builder: Builder,
    cuts: SmallCuts<MAX_LEAVES>,
    known: Known,
}

impl Sweep {
    fn gate(&mut self, gate: Gate) -> Lit {
        let existing = self.builder.existing(gate);
        if let Some(lit) = existing.or_else(|| self.cuts.find(gate).iter().find_map(|cut| self.known.get(cut))) {
            return lit;
        }
        let lit = self.builder.gate(gate.kind, gate.fanins[0], gate.fanins[1]);
        self.cuts.assign(lit.node()).iter().for_each(|cut| self.known.insert(cut, lit));
        lit
    }
}

/// Signals by their function, which is stored in the polarity that is 0 where all leaves are.
/// A new entry displaces whichever has the same slot.
struct Known(Vec<Option<(SmallCut<MAX_LEAVES>, Lit)>>);

impl Known {
    fn get(&self, cut: &SmallCut<MAX_LEAVES>) -> Option<Lit> {
        let lit = match *cut.leaves {
            [] => Lit::FALSE,
            [leaf] => leaf.lit(),
            _ => {
                let (slot, key) = self.slot_and_key(cut);
                self.0[slot].filter(|entry| entry.0 == key)?.1
            }
        };
        Some(lit ^ cut.truth.at(0))
    }

    fn insert(&mut self, cut: &SmallCut<MAX_LEAVES>, lit: Lit) {
        let (slot, key) = self.slot_and_key(cut);
        self.0[slot] = Some((key, lit ^ cut.truth.at(0)));
    }

    /// The hash is spelt out, since what gets displaced must be the same on every machine.
    fn slot_and_key(&self, cut: &SmallCut<MAX_LEAVES>) -> (usize, SmallCut<MAX_LEAVES>) {
        let key = SmallCut { truth: cut.truth ^ cut.truth.at(0), ..*cut };
        let mix = |hash: u64, word: u64| (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let hash = key.leaves.iter().fold(mix(0, key.truth.0[0]), |hash, leaf| mix(hash, leaf.index() as u64));
        ((hash >> 32) as usize & (self.0.len() - 1), key)
    }
}
