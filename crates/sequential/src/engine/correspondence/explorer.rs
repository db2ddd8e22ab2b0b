//! Splitting classes by simulation, which costs far less than a call of the solver.
//!
//! A run need not be reachable. Once it has agreed with the classes for as many cycles as the induction assumes, it must
//! agree for ever with all that the induction can prove.

use std::ops::Range;
use std::sync::Arc;

use circ2lp_aig::{Simulation, Word};
use circ2lp_circuit::Lit;
use circ2lp_source::{Context, Result};
use rand::RngExt;

use super::classes::Classes;
use super::speculation::Speculation;
use crate::reduction::Reduction;
use crate::walker::Walker;

/// Runs end after so many cycles that split nothing, from the initial states and from others.
const QUIET_FIRST_CYCLES: usize = 32;
const QUIET_LATER_CYCLES: usize = 4;
const LONGEST_RUN: usize = 1000;

/// Around a model, these lanes differ from it in one bit, and these in many.
const NEAR_LANES: Range<u32> = 16..40;
const FAR_LANES: u64 = u64::MAX << 40;

pub(super) struct Explorer {
    reduction: Arc<Reduction>,
    walker: Walker,
    context: Context,
}

impl Explorer {
    pub(super) fn new(reduction: Arc<Reduction>, seed: u64, context: &Context) -> Self {
        Self { walker: Walker::new(&reduction.system, seed), reduction, context: context.clone() }
    }

    pub(super) fn take_work(&mut self) -> u64 {
        self.walker.take_work()
    }

    pub(super) fn start_at_initial_states(&mut self, classes: &mut Classes) -> Result<()> {
        self.walker.restart(&self.reduction.system);
        self.go_on(classes, QUIET_FIRST_CYCLES).map(drop)
    }

    /// Only for classes of latches alone, with which a state can simply be made to agree.
    pub(super) fn start_at_random_states(&mut self, classes: &mut Classes) -> Result<()> {
        loop {
            self.walker.restart(&self.reduction.system);
            let mut state: Vec<u64> = self.walker.state.iter().map(|_| self.walker.rng.random()).collect();
            self.follow_leaders(classes, &mut state);
            self.walker.state = state;
            if !self.go_on(classes, QUIET_LATER_CYCLES)? {
                return Ok(());
            }
        }
    }

    /// `model` gives the value of an input of the speculation, if it has one.
    pub(super) fn start_near_model(
        &mut self,
        classes: &mut Classes,
        speculation: &Speculation,
        model: impl FnMut(Lit) -> Option<bool>,
    ) -> Result<()> {
        let words = self.words_near(speculation.circuit.inputs().lits(), model);
        let read = |signals: &Vec<Lit>| Vec::from_iter(signals.iter().map(|&signal| words.value(signal)));
        let mut state = read(&speculation.first_state);
        let inputs: Vec<Vec<u64>> = speculation.inputs.iter().map(read).collect();
        let states = self.reduction.system.states().to_vec();
        loop {
            let old_leaders: Vec<Lit> = states.iter().map(|own| classes.leader(own.node())).collect();
            self.replay(classes, &state, &inputs, speculation.assumed_cycles)?;
            // What has freed one bit of a counter frees the next, once that bit may be set.
            let mut has_freed = false;
            for ((word, &own), old_leader) in state.iter_mut().zip(&states).zip(old_leaders) {
                if old_leader != own && classes.leader(own.node()) == own {
                    *word = self.walker.rng.random();
                    has_freed = true;
                }
            }
            if !has_freed || speculation.assumed_cycles == 0 {
                return Ok(());
            }
            self.follow_leaders(classes, &mut state);
        }
    }

    /// Lane 0 is the model itself.
    fn words_near(&mut self, leaves: &[Lit], mut model: impl FnMut(Lit) -> Option<bool>) -> Simulation<u64> {
        let mut words = Simulation::new(1 + leaves.len());
        let mut assigned = Vec::new();
        for &leaf in leaves {
            let value = model(leaf);
            assigned.extend(value.map(|_| leaf));
            let word = match value {
                Some(value) => u64::splat(value) ^ (self.walker.sparse(4) & FAR_LANES),
                None => self.walker.rng.random(),
            };
            words.set(leaf.node(), word);
        }
        for lane in NEAR_LANES.take(assigned.len()) {
            let leaf = assigned[self.walker.rng.random_range(0..assigned.len())];
            words.set(leaf.node(), words.value(leaf) ^ (1 << lane));
        }
        words
    }

    /// Gives each latch the value of its leader, if that is a latch or a constant.
    fn follow_leaders(&self, classes: &Classes, state: &mut [u64]) {
        let system = &self.reduction.system;
        for (latch, own) in system.states().iter().enumerate() {
            let leader = classes.leader(own.node());
            if let Some(earlier) = system.latch_of(leader) {
                state[latch] = state[earlier].negated_if(leader.is_negated());
            } else if let Some(value) = leader.as_constant() {
                state[latch] = u64::splat(value);
            }
        }
    }

    /// Only the lanes count that agree with the classes in the cycles that are assumed.
    fn replay(&mut self, classes: &mut Classes, state: &[u64], inputs: &[Vec<u64>], assumed: usize) -> Result<()> {
        self.walker.state = state.to_vec();
        let mut lanes = u64::MAX;
        for (cycle, input) in inputs.iter().enumerate() {
            let allowed = self.walker.step(&self.reduction.system, input);
            if cycle < assumed {
                lanes &= allowed & classes.agreeing(&self.walker.values);
            } else {
                classes.refine(&self.walker.values, lanes & allowed);
            }
            if lanes == 0 {
                return Ok(());
            }
        }
        // The other lanes go on from the state of one that counts.
        for word in &mut self.walker.state {
            *word = *word & lanes | u64::splat(word.at(lanes.trailing_zeros() as usize)) & !lanes;
        }
        self.go_on(classes, QUIET_LATER_CYCLES).map(drop)
    }

    /// Runs on with random inputs, and says whether a class has split.
    fn go_on(&mut self, classes: &mut Classes, most_quiet_cycles: usize) -> Result<bool> {
        let mut has_split = false;
        let mut quiet_cycles = 0;
        for _ in 0..LONGEST_RUN {
            self.context.check()?;
            let inputs = self.walker.random_inputs();
            let allowed = self.walker.step(&self.reduction.system, &inputs);
            quiet_cycles = if classes.refine(&self.walker.values, allowed) { 0 } else { quiet_cycles + 1 };
            has_split |= quiet_cycles == 0;
            if quiet_cycles == most_quiet_cycles {
                break;
            }
        }
        Ok(has_split)
    }
}
