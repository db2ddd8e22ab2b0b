//! How hard to search. A small circuit can afford more time for each gate than a large one.

/// The limits of the search. They depend on nothing but the circuit, so neither does the result.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub cuts_per_gate: usize,
    /// How often cuts are found afresh, ranked by what the last cover used.
    pub rounds: usize,
    /// Passes of area flow in each round.
    pub flow_passes: usize,
    pub resubstitutions: usize,
}

impl Effort {
    pub fn for_gates(gates: usize) -> Self {
        match gates {
            ..30_000 => Self { cuts_per_gate: 12, rounds: 2, flow_passes: 2, resubstitutions: 2 },
            30_000..150_000 => Self { cuts_per_gate: 8, rounds: 1, flow_passes: 2, resubstitutions: 1 },
            _ => Self { cuts_per_gate: 4, rounds: 1, flow_passes: 1, resubstitutions: 0 },
        }
    }
}
