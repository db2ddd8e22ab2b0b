//! The transition system.

use circ2lp_circuit::{Circuit, Lit};

/// A circuit with latches on one clock. It is safe if no run meets the constraints in every cycle and ends with `bad`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct System {
    /// Its inputs are the free inputs, and then the state of each latch. Its outputs are not read.
    pub circuit: Circuit,
    /// In the order of their states.
    pub latches: Vec<Latch>,
    /// Each is 1 in every cycle of a run, the last included.
    pub constraints: Vec<Lit>,
    /// It should never be 1.
    pub bad: Lit,
    /// Pairs of latches that are likely to be equal. No answer rests on them.
    pub hints: Vec<[usize; 2]>,
}

/// One bit of state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Latch {
    /// Its state in the next cycle.
    pub next: Lit,
    /// Its state in cycle 0.
    pub initial: Initial,
}

/// How a latch starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Initial {
    /// With this value.
    Constant(bool),
    /// With either value.
    Free,
    /// As this latch does, which must be an earlier one.
    SameAs(usize),
}

/// What a latch's initial value comes down to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// This value.
    Constant(bool),
    /// That of this latch, which is [`Initial::Free`]. It may be the latch itself.
    Unknown(usize),
}

impl System {
    /// How many free inputs there are.
    pub fn input_count(&self) -> usize {
        self.circuit.inputs().len() - self.latches.len()
    }

    /// The free inputs.
    pub fn inputs(&self) -> &[Lit] {
        &self.circuit.inputs().lits()[..self.input_count()]
    }

    /// The state of each latch.
    pub fn states(&self) -> &[Lit] {
        &self.circuit.inputs().lits()[self.input_count()..]
    }

    /// The latch whose state a signal is, or negates.
    pub fn latch_of(&self, signal: Lit) -> Option<usize> {
        signal.node().index().checked_sub(1 + self.input_count()).filter(|&latch| latch < self.latches.len())
    }

    /// For each latch.
    pub fn starts(&self) -> Vec<Start> {
        let mut starts = Vec::with_capacity(self.latches.len());
        for (position, latch) in self.latches.iter().enumerate() {
            starts.push(match latch.initial {
                Initial::Constant(value) => Start::Constant(value),
                Initial::Free => Start::Unknown(position),
                Initial::SameAs(earlier) => starts[earlier],
            });
        }
        starts
    }

    /// The initial state, given the constants and a way to make a value for each [`Initial::Free`] latch.
    pub fn initial_state<T: Copy>(&self, constant: impl Fn(bool) -> T, mut free: impl FnMut(usize) -> T) -> Vec<T> {
        let mut state = Vec::with_capacity(self.latches.len());
        for (position, latch) in self.latches.iter().enumerate() {
            state.push(match latch.initial {
                Initial::Constant(value) => constant(value),
                Initial::Free => free(position),
                Initial::SameAs(earlier) => state[earlier],
            });
        }
        state
    }
}
