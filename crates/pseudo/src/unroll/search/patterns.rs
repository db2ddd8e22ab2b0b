//! Some inputs, simulated through a circuit as it grows. They answer most questions before the solver is asked.

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_aig::Simulation;
use circ2lp_circuit::{Builder, Lit, Node};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// One bit for each pattern.
type Lanes = u128;

const ALL_ZEROS: Lanes = 1 << 127;
const ALL_ONES: Lanes = 1 << 126;
const SPARSE: Lanes = 0xffff_ffff;
const DENSE: Lanes = SPARSE << 32;

pub struct PatternPool {
    /// They are the first nodes.
    inputs: Vec<Lit>,
    simulation: Simulation<Lanes>,
    /// The lane that the next pattern replaces.
    oldest: u32,
}

impl PatternPool {
    pub fn new(inputs: Vec<Lit>) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
        let mut simulation = Simulation::new(1 + inputs.len());
        for input in &inputs {
            let even = rng.random::<Lanes>();
            let rare = rng.random::<Lanes>() & rng.random::<Lanes>();
            let lanes = even & !(SPARSE | DENSE) | rare & SPARSE | !rare & DENSE;
            simulation.set(input.node(), (lanes | ALL_ONES) & !ALL_ZEROS);
        }
        Self { inputs, simulation, oldest: 0 }
    }

    /// The nodes that are up to date.
    pub fn simulated(&self) -> usize {
        self.simulation.node_count()
    }

    /// An input that makes all the signals 1, if one of the patterns does.
    pub fn find(&mut self, gates: &Builder, signals: &[Lit]) -> Option<BitVec> {
        let needed = signals.iter().map(|signal| signal.node().index() + 1).fold(self.simulated(), usize::max);
        let new = (self.simulated()..needed).map(Node::new);
        self.simulation.resize(needed);
        self.simulation.run(new.map(|node| (node, gates.gate_at(node).expect("the inputs come first"))));
        let lanes = signals.iter().fold(Lanes::MAX, |lanes, &signal| lanes & self.simulation.value(signal));
        Some(self.simulation.pattern(&self.inputs, lanes.checked_ilog2()? as usize))
    }

    pub fn add(&mut self, input: &BitSlice) {
        self.simulation.resize(1 + self.inputs.len());
        for (&signal, bit) in self.inputs.iter().zip(input) {
            let others = self.simulation.value(signal) & !(1 << self.oldest);
            self.simulation.set(signal.node(), others | Lanes::from(*bit) << self.oldest);
        }
        self.oldest = (self.oldest + 1) % ALL_ONES.ilog2();
    }
}
