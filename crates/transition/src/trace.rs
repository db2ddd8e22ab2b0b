//! One run of a system.

use bitvec::prelude::BitVec;

use crate::System;

/// All that decides a run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trace {
    /// By latch.
    pub initial: BitVec,
    /// The free inputs of each cycle.
    pub inputs: Vec<BitVec>,
}

impl Trace {
    /// The value of every node of the system's circuit, cycle by cycle.
    pub fn replay<'a>(&'a self, system: &'a System) -> impl Iterator<Item = Vec<bool>> + 'a {
        let mut state = self.initial.clone();
        self.inputs.iter().map(move |input| {
            let mut leaves = input.clone();
            leaves.extend_from_bitslice(&state);
            let values = system.circuit.node_values(&leaves);
            state = system.latches.iter().map(|latch| latch.next.value(&values)).collect();
            values
        })
    }

    /// The first cycle that is bad, if the trace starts in an initial state and meets the constraints that far.
    pub fn first_failure(&self, system: &System) -> Option<usize> {
        let initial = system.initial_state(|value| value, |latch| self.initial[latch]);
        if !self.initial.iter().by_vals().eq(initial) {
            return None;
        }
        self.replay(system)
            .take_while(|values| system.constraints.iter().all(|constraint| constraint.value(values)))
            .position(|values| system.bad.value(&values))
    }
}
