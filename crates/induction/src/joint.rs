//! A system and its witness in one circuit, where they share inputs, latches and equal gates.

use circ2lp_circuit::{Builder, Lit};
use circ2lp_source::Result;
use circ2lp_transition::{Initial, Latch, System};
use foldhash::HashMap;

use crate::obligation::{all, finished, new_builder, new_inputs};

/// The witness, with more gates, and with a free input for each input or latch that only the system has.
pub(crate) struct Joint {
    pub(crate) witness: System,
    /// By latch of the witness.
    pub(crate) is_shared: Vec<bool>,
    /// The system is in an initial state and meets its constraints, and a shared latch is not as the witness starts it.
    pub(crate) wrong_start: Lit,
    /// The system meets its constraints, and the witness does not, or gives a shared latch another next state.
    pub(crate) wrong_step: Lit,
    /// The system meets its constraints and is bad.
    pub(crate) failure: Lit,
}

impl Joint {
    pub(crate) fn new(system: &System, witness: &System) -> Result<Self> {
        let partners = partners(system, witness);
        let mut builder = new_builder();
        let mut leaves = new_inputs(&mut builder, system.circuit.inputs().len());
        let witness_leaves = new_inputs(&mut builder, witness.circuit.inputs().len());
        for (leaf, partner) in leaves.iter_mut().zip(&partners) {
            *leaf = partner.map_or(*leaf, |partner| witness_leaves[partner]);
        }
        let in_witness = builder.append(&witness.circuit, &witness_leaves);
        let in_system = builder.append(&system.circuit, &leaves);

        let is_allowed = all(&mut builder, &system.constraints, &in_system);
        let mut starts_rightly = Lit::TRUE;
        let mut steps_rightly = all(&mut builder, &witness.constraints, &in_witness);
        let mut is_initial = is_allowed;
        let mut is_shared = vec![false; witness.latches.len()];
        for (latch, partner) in partners[system.input_count()..].iter().enumerate() {
            let starts = is_at_start(&mut builder, system, latch, &in_system);
            is_initial = builder.and(is_initial, starts);
            let Some(partner) = partner.map(|leaf| leaf - witness.input_count()) else { continue };
            is_shared[partner] = true;
            let partner_starts = is_at_start(&mut builder, witness, partner, &in_witness);
            if partner_starts != starts {
                starts_rightly = builder.and(starts_rightly, partner_starts);
            }
            let next = system.latches[latch].next.through(&in_system);
            let differ = builder.xor(next, witness.latches[partner].next.through(&in_witness));
            steps_rightly = builder.and(steps_rightly, !differ);
        }
        let wrong_start = builder.and(is_initial, !starts_rightly);
        let wrong_step = builder.and(is_allowed, !steps_rightly);
        let failure = builder.and(is_allowed, system.bad.through(&in_system));

        let moved = |latch: &Latch| Latch { next: latch.next.through(&in_witness), ..*latch };
        let witness = System {
            circuit: finished(builder)?,
            latches: witness.latches.iter().map(moved).collect(),
            constraints: witness.constraints.iter().map(|constraint| constraint.through(&in_witness)).collect(),
            bad: witness.bad.through(&in_witness),
            hints: Vec::new(),
        };
        Ok(Self { witness, is_shared, wrong_start, wrong_step, failure })
    }
}

fn is_at_start(builder: &mut Builder, system: &System, latch: usize, images: &[Lit]) -> Lit {
    let state = |latch: usize| system.states()[latch].through(images);
    match system.latches[latch].initial {
        Initial::Constant(value) => state(latch) ^ !value,
        Initial::Free => Lit::TRUE,
        Initial::SameAs(earlier) => !builder.xor(state(latch), state(earlier)),
    }
}

/// For each input of the system's circuit, the one of the witness's that stands for it. Any pairing is sound that keeps
/// latches apart from free inputs and uses nothing twice.
fn partners(system: &System, witness: &System) -> Vec<Option<usize>> {
    let (named, named_in_witness) = (by_name(system), by_name(witness));
    let leaf_count = system.circuit.inputs().len();
    if named.len() == leaf_count && named.keys().any(|key| named_in_witness.contains_key(key)) {
        let mut partners = vec![None; leaf_count];
        for (key, leaf) in named {
            partners[leaf] = named_in_witness.get(&key).copied();
        }
        return partners;
    }
    let inputs = (0..system.input_count()).map(|input| (input < witness.input_count()).then_some(input));
    let partner = |latch| (latch < witness.latches.len()).then_some(witness.input_count() + latch);
    inputs.chain((0..system.latches.len()).map(partner)).collect()
}

/// The inputs of the circuit, by whether they are latches and by their names.
fn by_name(system: &System) -> HashMap<(bool, &str), usize> {
    let named = system.circuit.inputs().names().enumerate().filter(|(_, name)| !name.is_empty());
    named.map(|(leaf, name)| ((leaf >= system.input_count(), name), leaf)).collect()
}
