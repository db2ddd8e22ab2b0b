//! Nodes by their values on fixed random inputs, which suggests which are equal.

use circ2lp_aig::{Simulation, TruthTable, Word};
use circ2lp_circuit::{Circuit, Lit};
use hashbrown::HashMap;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// A signal's value in each pattern.
pub type Signature = TruthTable<8>;

pub struct Signatures {
    simulation: Simulation<Signature>,
    /// The gates, each in the polarity that is 0 in the first pattern.
    classes: HashMap<[u64; 8], Vec<Lit>>,
}

impl Signatures {
    pub fn of(circuit: &Circuit) -> Self {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        let mut simulation = Simulation::new(circuit.node_count());
        for input in circuit.inputs().lits() {
            let mut even = || random.random::<u64>();
            // High carries need inputs that are nearly all 1, or all 0.
            let [rare, rarer] = [3, 6].map(|halvings| (0..halvings).fold(u64::MAX, |word, _| word & even()));
            let words = [even(), even(), even(), even() | even(), rare, !rare, rarer, !rarer];
            simulation.set(input.node(), TruthTable(words));
        }
        simulation.run(circuit.gate_nodes());
        let mut classes: HashMap<_, Vec<Lit>> = HashMap::new();
        for (node, _) in circuit.gate_nodes() {
            let lit = node.lit() ^ simulation.value(node.lit()).at(0);
            classes.entry(simulation.value(lit).0).or_default().push(lit);
        }
        Self { simulation, classes }
    }

    pub fn value(&self, lit: Lit) -> Signature {
        self.simulation.value(lit)
    }

    /// The gates with these values, the latest first.
    pub fn find(&self, signature: Signature) -> impl Iterator<Item = Lit> {
        let negated = signature.at(0);
        self.classes.get(&signature.negated_if(negated).0).into_iter().flatten().rev().map(move |&lit| lit ^ negated)
    }
}
