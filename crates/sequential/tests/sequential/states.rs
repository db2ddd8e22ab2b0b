//! The reference: breadth-first search of all states.

use std::collections::HashSet;

use bitvec::prelude::BitVec;
use circ2lp_testkit::all_inputs;
use circ2lp_transition::{Initial, System};

/// The first cycle in which a run can be bad.
pub fn first_failure(system: &System) -> Option<usize> {
    let is_initial = |state: &BitVec| {
        system.latches.iter().enumerate().all(|(position, latch)| match latch.initial {
            Initial::Constant(value) => state[position] == value,
            Initial::Free => true,
            Initial::SameAs(earlier) => state[position] == state[earlier],
        })
    };
    let mut frontier: Vec<BitVec> = all_inputs(system.latches.len()).filter(is_initial).collect();
    let mut seen: HashSet<BitVec> = frontier.iter().cloned().collect();
    let mut cycle = 0;
    while !frontier.is_empty() {
        for state in std::mem::take(&mut frontier) {
            for mut leaves in all_inputs(system.input_count()) {
                leaves.extend_from_bitslice(&state);
                let values = system.circuit.node_values(&leaves);
                if !system.constraints.iter().all(|constraint| constraint.value(&values)) {
                    continue;
                } else if system.bad.value(&values) {
                    return Some(cycle);
                }
                let next: BitVec = system.latches.iter().map(|latch| latch.next.value(&values)).collect();
                if seen.insert(next.clone()) {
                    frontier.push(next);
                }
            }
        }
        cycle += 1;
    }
    None
}
