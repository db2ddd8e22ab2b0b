//! Seeded circuits and inputs.

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Builder, Circuit, GateKind, Lit};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A generator that gives the same numbers on every machine.
pub fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

/// The lowest `width` bits of a number, lowest first.
pub fn bits(value: u64, width: usize) -> BitVec {
    (0..width).map(|bit| bit < 64 && value >> bit & 1 == 1).collect()
}

/// Every input of a width, counting up with the first bit lowest.
pub fn all_inputs(width: usize) -> impl Iterator<Item = BitVec> {
    (0..1u64 << width).map(move |value| bits(value, width))
}

/// A seeded input.
pub fn random_input(seed: u64, width: usize) -> BitVec {
    let mut rng = rng(seed);
    (0..width).map(|_| rng.random::<bool>()).collect()
}

/// A seeded circuit with inputs `x[i]`, nets `n0`, `n1`, ... and outputs `y[i]`. It has all that
/// is awkward: constant, equal and opposite fan-ins, dead gates, and outputs that are no gate.
pub fn random_circuit(seed: u64, inputs: usize, gates: usize, outputs: usize) -> Circuit {
    let mut rng = rng(seed);
    let mut builder = Builder::as_written(usize::MAX);
    let mut pool = vec![Lit::FALSE];
    pool.extend((0..inputs).map(|index| builder.input(&format!("x[{index}]"))));
    while builder.gate_count() < gates {
        let [a, b, c] = [(); 3].map(|()| pick(&mut rng, &pool));
        let room = gates - builder.gate_count() >= 3;
        let lit = match rng.random_range(0..8) {
            0 if room => builder.xor(a, b),
            1 if room => builder.mux(a, b, c),
            choice => builder.gate(if choice % 2 == 0 { GateKind::And } else { GateKind::Or }, a, b),
        };
        builder.net(&format!("n{}", pool.len() - inputs - 1), lit);
        pool.push(lit);
    }
    for index in 0..outputs {
        let lit = if index == 0 { pool[pool.len() - 1] } else { pick(&mut rng, &pool) };
        builder.output(&format!("y[{index}]"), lit);
    }
    builder.finish().expect("there is no limit")
}

/// Half of the picks are recent signals, which makes the circuit deep.
fn pick(rng: &mut Xoshiro256PlusPlus, pool: &[Lit]) -> Lit {
    let from = if rng.random() { pool.len().saturating_sub(5) } else { 0 };
    pool[rng.random_range(from..pool.len())] ^ rng.random::<bool>()
}
