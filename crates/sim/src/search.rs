//! Answering a question by trying every input that it depends on.

use std::cmp::Reverse;
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Circuit, Lit};
use circ2lp_source::{Context, Interruption, Progress};
use rayon::prelude::*;

use crate::Kernel;
use crate::block::{Block, LANES};
use crate::cursor::Cursor;
use crate::enumeration::{Enumeration, MAX_INPUTS};
use crate::schedule::Schedule;

/// Setting a block's inputs and judging its results costs about as much as this many gates.
const GATES_PER_VISIT: f64 = 60.0;

/// A thread takes this many gates on blocks at a time, which is about a millisecond's work.
const GATE_BLOCKS_PER_SHARE: f64 = 5e5;

/// The largest value of a word among the inputs that meet a condition.
///
/// The inputs are tried in an order that depends on the circuit and the question alone, and the witness is the first
/// in that order. With an empty word, that is the first input that meets the condition.
#[derive(Clone, Debug)]
pub struct ExhaustiveSearch<'a> {
    circuit: &'a Circuit,
    /// The condition, then the objective from its highest bit down.
    roots: Vec<Lit>,
    enumeration: Enumeration,
    kernel: Kernel,
}

/// An input that meets the condition.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    /// A bit for each of the circuit's inputs. Those that the question does not depend on are 0.
    pub input: BitVec,
    /// The objective's bits there, lowest first.
    pub value: BitVec,
}

/// How a search ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exhausted {
    /// The best input found.
    pub best: Option<Witness>,
    /// Why inputs were left untried. If this is `None`, `best` is optimal, or no input meets the condition.
    pub interruption: Option<Interruption>,
}

/// Better ones are greater.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    /// From the highest bit down.
    value: Vec<bool>,
    pattern: Reverse<u64>,
}

impl<'a> ExhaustiveSearch<'a> {
    /// The most inputs that a question may depend on.
    pub const MAX_INPUTS: usize = MAX_INPUTS;

    /// Plans the search, in a few passes over the gates. `objective` is unsigned, with its lowest bit first; negate its
    /// bits to minimise. Gives `None` if the question depends on more than [`Self::MAX_INPUTS`] inputs.
    pub fn new(circuit: &'a Circuit, condition: Lit, objective: &[Lit]) -> Option<Self> {
        let roots: Vec<Lit> = [condition].into_iter().chain(objective.iter().rev().copied()).collect();
        let enumeration = Enumeration::new(circuit, &roots)?;
        Some(Self { circuit, roots, enumeration, kernel: Kernel::best() })
    }

    /// The same on another kernel, unless the context names one.
    pub fn with_kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// How many inputs the question depends on.
    pub fn input_count(&self) -> usize {
        self.enumeration.inputs.len()
    }

    /// The gates on a block of inputs that it takes to try them all.
    pub fn work(&self) -> f64 {
        self.block_cost() * self.enumeration.block_count() as f64
    }

    /// Runs the first few slices of the search on this thread, for the caller to time. Each reports its work as it ends.
    pub fn rehearse(&self, context: &Context, mut on_slice: impl FnMut(f64)) {
        const SLICES: u64 = 4;
        let Enumeration { inputs, stages, .. } = &self.enumeration;
        let Some(schedule) = Schedule::staged(self.circuit, inputs, &self.roots, stages, context) else { return };
        let mut cursor = Cursor::new(&self.enumeration, &schedule, self.kernel.unless_set_in(context));
        let slice = self.share().div_ceil(SLICES);
        for first in (0..self.enumeration.block_count()).step_by(slice as usize).take(SLICES as usize) {
            for block in first..first + slice {
                std::hint::black_box(cursor.move_to(block));
            }
            on_slice(self.block_cost() * slice as f64);
        }
    }

    /// Searches on all the threads of the current rayon pool. Calls `on_improvement`, one call at a time, with each
    /// witness whose value is above all before it; which these are depends on timing, but the result does not.
    pub fn run(&self, context: &Context, on_improvement: &(dyn Fn(&Witness) + Sync)) -> Exhausted {
        let Enumeration { inputs, stages, .. } = &self.enumeration;
        let blocks = self.enumeration.block_count();
        let Some(schedule) = Schedule::staged(self.circuit, inputs, &self.roots, stages, context) else {
            return Exhausted { best: None, interruption: context.interruption() };
        };
        let shared = Shared {
            search: self,
            schedule,
            kernel: self.kernel.unless_set_in(context),
            context,
            progress: context.progress("trying every input", 1 << inputs.len()),
            on_improvement,
            share: self.share(),
            next_block: AtomicU64::new(0),
            end_block: AtomicU64::new(blocks),
            best: Mutex::new(None),
        };
        let workers = (blocks / shared.share).min(rayon::current_num_threads() as u64) as usize;
        let interruptions: Vec<_> = (0..workers).into_par_iter().with_max_len(1).map(|_| shared.work()).collect();
        // A share is never left half done, so all below `next_block` was tried.
        let is_complete = shared.next_block.into_inner() >= shared.end_block.into_inner();
        Exhausted {
            best: shared.best.into_inner().expect("no worker panicked").map(|best| self.witness(&best)),
            interruption: if is_complete { None } else { interruptions.into_iter().flatten().next() },
        }
    }

    fn share(&self) -> u64 {
        ((GATE_BLOCKS_PER_SHARE / self.block_cost()) as u64).next_power_of_two().min(self.enumeration.block_count())
    }

    fn block_cost(&self) -> f64 {
        self.enumeration.gates_per_block + GATES_PER_VISIT
    }

    fn witness(&self, candidate: &Candidate) -> Witness {
        let mut input = BitVec::repeat(false, self.circuit.inputs().len());
        for (bit, node) in self.enumeration.inputs.iter().enumerate() {
            input.set(node.index() - 1, candidate.pattern.0 >> bit & 1 == 1);
        }
        Witness { input, value: candidate.value.iter().rev().collect() }
    }

    /// Whether the word has no higher value at all.
    fn is_ceiling(&self, value: &[bool]) -> bool {
        value.iter().zip(&self.roots[1..]).all(|(&bit, &lit)| bit || lit == Lit::FALSE)
    }
}

/// What the workers of one search have in common.
struct Shared<'a> {
    search: &'a ExhaustiveSearch<'a>,
    schedule: Schedule,
    kernel: Kernel,
    context: &'a Context,
    progress: Progress,
    on_improvement: &'a (dyn Fn(&Witness) + Sync),
    /// The blocks that a worker takes at a time. It divides their number.
    share: u64,
    next_block: AtomicU64,
    /// No block from here on can hold the answer.
    end_block: AtomicU64,
    best: Mutex<Option<Candidate>>,
}

impl Shared<'_> {
    /// Takes shares in rising order until none is left or the context stops it.
    fn work(&self) -> Option<Interruption> {
        let enumeration = &self.search.enumeration;
        let mut cursor = Cursor::new(enumeration, &self.schedule, self.kernel);
        loop {
            if let Some(interruption) = self.context.interruption() {
                return Some(interruption);
            }
            // Read before the share is taken, this comes from an earlier block, and so wins a tie.
            let mut to_beat = self.best.lock().expect("no worker panicked").as_ref().map(|best| best.value.clone());
            let first = self.next_block.fetch_add(self.share, Relaxed);
            if first >= self.end_block.load(Relaxed) {
                return None;
            }
            for block in first..first + self.share {
                let slots = cursor.move_to(block);
                let improves = self.kernel.enable(
                    #[inline(always)]
                    || self.beats(slots, to_beat.as_deref()),
                );
                if improves {
                    let candidate = self.best_in(block, slots);
                    self.offer(&candidate);
                    if self.search.is_ceiling(&candidate.value) {
                        self.end_block.fetch_min(block, Relaxed);
                        return None;
                    }
                    to_beat = Some(candidate.value);
                }
            }
            // The next round asks the context why it stopped.
            _ = self.progress.advance(self.share << enumeration.lane_bits());
        }
    }

    /// Whether a lane meets the condition, with a value above `to_beat`.
    #[inline(always)]
    fn beats(&self, slots: &[Block], to_beat: Option<&[bool]>) -> bool {
        let mut tied = self.feasible(slots);
        let Some(to_beat) = to_beat else { return tied.any() };
        for (&(slot, negated), &bit) in self.schedule.results[1..].iter().zip(to_beat) {
            let ones = tied.and(&slots[slot], negated);
            if ones.any() != bit {
                return !bit;
            }
            if bit {
                tied = ones;
            }
        }
        false
    }

    #[inline(always)]
    fn feasible(&self, slots: &[Block]) -> Block {
        let (slot, negated) = self.schedule.results[0];
        Block::splat(true).and(&slots[slot], negated)
    }

    fn best_in(&self, block: u64, slots: &[Block]) -> Candidate {
        let mut tied = self.feasible(slots);
        let mut value = Vec::new();
        for &(slot, negated) in &self.schedule.results[1..] {
            let ones = tied.and(&slots[slot], negated);
            value.push(ones.any());
            if ones.any() {
                tied = ones;
            }
        }
        let lane = tied.first_one().expect("a lane meets the condition");
        Candidate { value, pattern: Reverse(block * LANES as u64 + lane as u64) }
    }

    fn offer(&self, candidate: &Candidate) {
        let mut best = self.best.lock().expect("no worker panicked");
        if best.as_ref().is_none_or(|best| candidate.value > best.value) {
            (self.on_improvement)(&self.search.witness(candidate));
        }
        if best.as_ref().is_none_or(|best| candidate > best) {
            *best = Some(candidate.clone());
        }
    }
}
