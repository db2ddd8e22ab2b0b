//! Proving a pair from the few gates below it. Whatever feeds the window may take any value.

use std::cmp::Reverse;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use smallvec::SmallVec;

use super::cases::{CaseSplitter, Failure, MAX_VARIABLES};
use super::equality::{Equality, Pair};
use super::topology::Topology;
use crate::network::{Network, value_of};
use crate::proof::ProofLog;

/// In variables.
pub(super) const ALL_SIZES: &[usize] = &[16, 32, MAX_VARIABLES];
pub(super) const SMALLEST_SIZE: &[usize] = &[16];

const MAX_CASES: usize = 200;
const BOTH_SIDES: u8 = 0b11;

/// Which leaf becomes a gate of the window next: the least, and among equals the oldest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// Its operands are in the window already.
    Free,
    /// It belongs to one cone and is not known to have a twin. By level, so that the cones come down together.
    Private(Reverse<u32>),
    Reconvergent,
    OneSided,
    Shared,
}

pub(super) struct PairWindow {
    /// For each variable, which of the pair's two cones has reached it.
    sides: Vec<u8>,
    gates: Vec<usize>,
    leaves: Vec<usize>,
    /// By variable.
    values: Vec<u64>,
    rng: Xoshiro256PlusPlus,
    cases: CaseSplitter,
}

impl PairWindow {
    pub(super) fn new(variable_count: usize) -> Self {
        Self {
            sides: vec![0; variable_count],
            gates: Vec::new(),
            leaves: Vec::new(),
            values: vec![0; variable_count],
            rng: Xoshiro256PlusPlus::seed_from_u64(0),
            cases: CaseSplitter::new(variable_count),
        }
    }

    /// Tries where the two cones first meet, and then in ever larger windows.
    pub(super) fn prove(
        &mut self,
        pair: Pair,
        sizes: &[usize],
        network: &Network,
        topology: &Topology,
        proof: &ProofLog,
    ) -> Option<Equality> {
        for variable in self.gates.drain(..).chain(self.leaves.drain(..)) {
            self.sides[variable] = 0;
        }
        self.reach(pair.variable, 0b01);
        self.reach(pair.earlier.variable(), 0b10);
        for (attempt, &size) in sizes.iter().enumerate() {
            if !self.grow(size, attempt == 0, network, topology) {
                break;
            }
            if self.differs_in_simulation(pair, network) {
                continue;
            }
            self.cases.start(MAX_CASES);
            for &variable in &self.gates {
                self.cases.assume(network.gates[variable].clauses());
            }
            match pair.prove_by_cases(&mut self.cases, proof) {
                Ok(equality) => return Some(equality),
                Err(Failure::TooManyCases) => break,
                Err(Failure::Countermodel) => {}
            }
        }
        None
    }

    /// Turns leaves into gates of the window, and says whether there were any.
    fn grow(&mut self, size: usize, stops_at_meeting: bool, network: &Network, topology: &Topology) -> bool {
        let gates_before = self.gates.len();
        loop {
            let mut best = None;
            for (place, &leaf) in self.leaves.iter().enumerate() {
                let gate = &network.gates[leaf];
                let cost = gate.operands().filter(|&operand| self.sides[operand] == 0).count();
                let is_shared = self.sides[leaf] == BOTH_SIDES;
                if leaf <= network.input_count
                    || self.gates.len() + self.leaves.len() + cost > size
                    || (stops_at_meeting && is_shared && cost > 0)
                {
                    continue;
                }
                let rank = if cost == 0 {
                    Rank::Free
                } else if !is_shared && (place == 0 || !topology.is_cut_point(leaf)) {
                    Rank::Private(Reverse(topology.level(leaf)))
                } else if cost < gate.definition.operands().len() {
                    Rank::Reconvergent
                } else if !is_shared {
                    Rank::OneSided
                } else {
                    Rank::Shared
                };
                if best.is_none_or(|(best_rank, _)| rank < best_rank) {
                    best = Some((rank, place));
                }
            }
            let Some((_, place)) = best else { return self.gates.len() > gates_before };
            let variable = self.leaves.remove(place);
            self.gates.push(variable);
            for operand in network.gates[variable].operands() {
                self.reach(operand, self.sides[variable]);
            }
        }
    }

    /// Most windows that are too small are found out here, at a fraction of the cost of splitting.
    fn differs_in_simulation(&mut self, pair: Pair, network: &Network) -> bool {
        for &leaf in &self.leaves {
            self.values[leaf] = self.rng.random();
        }
        let mut order = SmallVec::<[usize; MAX_VARIABLES]>::from_slice(&self.gates);
        order.sort_unstable();
        for variable in order {
            network.gates[variable].as_mux().simulate(&mut self.values);
        }
        self.values[pair.variable] != value_of(&self.values, pair.earlier)
    }

    fn reach(&mut self, variable: usize, sides: u8) {
        if variable != 0 {
            if self.sides[variable] == 0 {
                self.leaves.push(variable);
            }
            self.sides[variable] |= sides;
        }
    }
}
