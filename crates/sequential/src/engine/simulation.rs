//! Random runs, which reach far deeper than a solver does.

use std::sync::Arc;

use bitvec::prelude::BitVec;
use circ2lp_aig::Word;
use circ2lp_source::{Context, Result};
use circ2lp_transition::Trace;

use super::{Engine, Search, Step};
use crate::reduction::Reduction;
use crate::referee::Referee;
use crate::walker::Walker;

const NAME: &str = "simulation";

/// The lengths of runs double from the first to the last, and then start again.
const SHORTEST_RUN: usize = 16;
const LONGEST_RUN: usize = 4096;

/// The most words of input that a run remembers.
const MOST_WORDS: usize = 1 << 24;

/// What these have not found, more are unlikely to.
const MOST_RUNS: usize = 2000;

pub(crate) struct RandomRuns;

impl Engine for RandomRuns {
    fn name(&self) -> &'static str {
        NAME
    }

    fn start(&self, reduction: Arc<Reduction>, _: &Context) -> Result<Box<dyn Search>> {
        let walker = Walker::new(&reduction.system, 0);
        let initial = walker.state.clone();
        Ok(Box::new(Runs { reduction, walker, initial, cycles: Vec::new(), length: SHORTEST_RUN, count: 0 }))
    }
}

struct Runs {
    reduction: Arc<Reduction>,
    walker: Walker,
    initial: Vec<u64>,
    /// The inputs of each cycle, and the lanes that it counts for.
    cycles: Vec<(Vec<u64>, u64)>,
    length: usize,
    count: usize,
}

impl Runs {
    fn restart(&mut self) {
        self.walker.restart(&self.reduction.system);
        self.initial.clone_from(&self.walker.state);
        self.cycles.clear();
        self.count += 1;
        let can_double = self.length < LONGEST_RUN && self.length * self.reduction.system.input_count() < MOST_WORDS;
        self.length = if can_double { 2 * self.length } else { SHORTEST_RUN };
    }

    fn trace(&self, lane: usize) -> Trace {
        let bits = |words: &[u64]| BitVec::from_iter(words.iter().map(|word| word.at(lane)));
        let counted = self.cycles.iter().filter(|(_, lanes)| lanes.at(lane));
        Trace { initial: bits(&self.initial), inputs: counted.map(|(inputs, _)| bits(inputs)).collect() }
    }
}

impl Search for Runs {
    fn step(&mut self, referee: &Referee<'_>) -> Result<Step> {
        let system = &self.reduction.system;
        let inputs = self.walker.random_inputs();
        let allowed = self.walker.step(system, &inputs);
        self.cycles.push((inputs, allowed));
        let failing = self.walker.values.value(system.bad) & allowed;
        if failing != 0 {
            referee.offer_trace(&self.reduction, self.trace(failing.trailing_zeros() as usize), NAME)?;
        }
        if failing != 0 || self.cycles.len() >= self.length.min(referee.standings().horizon()) {
            self.restart();
        }
        Ok(if self.count < MOST_RUNS { Step::Worked(self.walker.take_work()) } else { Step::Done })
    }
}
