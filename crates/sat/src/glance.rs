//! A few random inputs, tried before any clause is built. Most circuits that differ do so on many inputs.

use bitvec::prelude::BitVec;
use circ2lp_aig::Simulation;
use circ2lp_circuit::{Circuit, Lit};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Each tries 64 inputs, in about a hundredth of the time that the clauses take.
const ROUNDS: usize = 6;

/// An input that makes the signal 1, if one turns up.
pub(crate) fn find_witness(circuit: &Circuit, asserted: Lit) -> Option<BitVec> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut simulation = Simulation::<u64>::new(circuit.node_count());
    for _ in 0..ROUNDS {
        for input in circuit.inputs().lits() {
            simulation.set(input.node(), rng.random());
        }
        simulation.run(circuit.gate_nodes());
        let lanes = simulation.value(asserted);
        if lanes != 0 {
            return Some(simulation.pattern(circuit.inputs().lits(), lanes.trailing_zeros() as usize));
        }
    }
    None
}
