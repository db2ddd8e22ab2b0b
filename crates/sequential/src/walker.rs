//! Sixty-four runs of a system at once.

use circ2lp_aig::{Simulation, Word};
use circ2lp_transition::System;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// So many gates are simulated in the time of a propagation.
const GATES_PER_WORK: usize = 16;

/// In these lanes every input is random. In the others some are calm.
const RESTLESS_LANES: u64 = 0xFF;

pub(crate) struct Walker {
    /// Of the last cycle.
    pub(crate) values: Simulation<u64>,
    /// By latch.
    pub(crate) state: Vec<u64>,
    pub(crate) rng: Xoshiro256PlusPlus,
    habits: Vec<Habit>,
    work: u64,
}

/// How an input behaves. A design gets nowhere while its reset is on in every other cycle, so in some lanes an input
/// seldom leaves one value.
#[derive(Clone, Copy)]
struct Habit {
    usual: u64,
    is_calm: u64,
    /// A constraint demands the usual value.
    is_forced: bool,
}

impl Walker {
    pub(crate) fn new(system: &System, seed: u64) -> Self {
        let values = Simulation::new(system.circuit.node_count());
        let rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut walker = Self { values, state: Vec::new(), rng, habits: Vec::new(), work: 0 };
        walker.restart(system);
        walker
    }

    /// Goes to random initial states, and takes new habits.
    pub(crate) fn restart(&mut self, system: &System) {
        let rng = &mut self.rng;
        self.state = system.initial_state(u64::splat, |_| rng.random());
        let new_habit = |_| {
            let is_calm = (rng.random::<u64>() | rng.random::<u64>()) & !RESTLESS_LANES;
            Habit { usual: rng.random(), is_calm, is_forced: false }
        };
        self.habits = system.inputs().iter().map(new_habit).collect();
        for constraint in &system.constraints {
            if let Ok(input) = system.inputs().binary_search(&constraint.node().lit()) {
                self.habits[input] = Habit { usual: u64::splat(!constraint.is_negated()), is_calm: 0, is_forced: true };
            }
        }
    }

    /// A word in which each bit is 1 with a chance of 1 in 2 to this power.
    pub(crate) fn sparse(&mut self, rarity: u32) -> u64 {
        (0..rarity).fold(u64::MAX, |word, _| word & self.rng.random::<u64>())
    }

    pub(crate) fn random_inputs(&mut self) -> Vec<u64> {
        let mut inputs = Vec::with_capacity(self.habits.len());
        for position in 0..self.habits.len() {
            let Habit { usual, is_calm, is_forced } = self.habits[position];
            let exceptions = if is_forced { 0 } else { self.sparse(1) & (!is_calm | self.sparse(5)) };
            inputs.push(usual ^ exceptions);
        }
        inputs
    }

    /// Simulates a cycle, and gives the lanes that meet the constraints. The others keep their states.
    pub(crate) fn step(&mut self, system: &System, inputs: &[u64]) -> u64 {
        for (leaf, &word) in system.circuit.inputs().lits().iter().zip(inputs.iter().chain(&self.state)) {
            self.values.set(leaf.node(), word);
        }
        self.values.run(system.circuit.gate_nodes());
        let allowed = system.constraints.iter().fold(u64::MAX, |lanes, &each| lanes & self.values.value(each));
        for (word, latch) in self.state.iter_mut().zip(&system.latches) {
            *word = self.values.value(latch.next) & allowed | *word & !allowed;
        }
        self.work += 1 + (system.circuit.node_count() / GATES_PER_WORK) as u64;
        allowed
    }

    pub(crate) fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }
}
