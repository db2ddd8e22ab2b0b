//! Running a compiled circuit on many inputs, on all the threads of the current rayon pool.

use bitvec::prelude::BitVec;
use circ2lp_circuit::Circuit;
use rayon::prelude::*;

use crate::kernel::{Block, LANES};
use crate::schedule::Schedule;
use crate::{Kernel, Patterns};

/// A circuit compiled for simulation.
#[derive(Clone, Debug)]
pub struct Simulator {
    schedule: Schedule,
    inputs: usize,
    kernel: Kernel,
}

impl Simulator {
    /// Compiles what the outputs need, for the best kernel.
    pub fn new(circuit: &Circuit) -> Self {
        let schedule = Schedule::new(circuit, circuit.outputs().lits());
        Self { schedule, inputs: circuit.inputs().len(), kernel: Kernel::best() }
    }

    /// The same on another kernel.
    pub fn with_kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// The outputs for each input.
    pub fn evaluate(&self, inputs: &[BitVec]) -> Vec<BitVec> {
        let batches =
            inputs.par_chunks(LANES).map_init(|| self.slots(), |slots, batch| self.evaluate_batch(batch, slots));
        batches.flatten_iter().collect()
    }

    fn evaluate_batch(&self, batch: &[BitVec], slots: &mut [Block]) -> Vec<BitVec> {
        let inputs = &mut slots[1..=self.inputs];
        inputs.fill(Block::default());
        for (lane, input) in batch.iter().enumerate() {
            assert_eq!(input.len(), self.inputs, "one bit per input");
            input.iter_ones().for_each(|position| inputs[position].0[lane / 64] |= 1 << (lane % 64));
        }
        self.kernel.run(&self.schedule, slots);
        let outputs = |lane: usize| {
            let value =
                |&(slot, negated): &(usize, bool)| (slots[slot].0[lane / 64] >> (lane % 64) & 1 == 1) != negated;
            self.schedule.results.iter().map(value).collect()
        };
        (0..batch.len()).map(outputs).collect()
    }

    /// For each output, on how many of the patterns it is 1. Calls `advance` with each number done.
    pub fn count_ones(&self, patterns: Patterns, advance: &(dyn Fn(u64) + Sync)) -> Vec<u64> {
        let total = patterns.count(self.inputs);
        let zeros = || vec![0; self.schedule.results.len()];
        let parts = (0..total.div_ceil(LANES as u64)).into_par_iter().fold(
            || (self.slots(), zeros()),
            |(mut slots, mut counts), number| {
                let lanes = (total - number * LANES as u64).min(LANES as u64);
                self.run_block(patterns, number, &mut slots);
                self.kernel.enable(
                    #[inline(always)]
                    || self.add_ones(&slots, lanes, &mut counts),
                );
                advance(lanes);
                (slots, counts)
            },
        );
        parts.map(|(_, counts)| counts).reduce(zeros, |a, b| a.iter().zip(b).map(|(a, b)| a + b).collect())
    }

    /// The first of the patterns on which an output is 1.
    pub fn first_one(&self, patterns: Patterns, output: usize) -> Option<BitVec> {
        let total = patterns.count(self.inputs);
        let (slot, negated) = self.schedule.results[output];
        let mut slots = self.slots();
        (0..total.div_ceil(LANES as u64)).find_map(|number| {
            let bit = |block: &Block, lane: usize| block.0[lane / 64] >> (lane % 64) & 1 == 1;
            self.run_block(patterns, number, &mut slots);
            let lanes = (total - number * LANES as u64).min(LANES as u64) as usize;
            let lane = (0..lanes).find(|&lane| bit(&slots[slot], lane) != negated)?;
            // The run has reused the inputs' slots.
            patterns.fill(number, &mut slots[1..=self.inputs]);
            Some(slots[1..=self.inputs].iter().map(|block| bit(block, lane)).collect())
        })
    }

    fn run_block(&self, patterns: Patterns, number: u64, slots: &mut [Block]) {
        self.kernel.enable(
            #[inline(always)]
            || patterns.fill(number, &mut slots[1..=self.inputs]),
        );
        self.kernel.run(&self.schedule, slots);
    }

    #[inline(always)]
    fn add_ones(&self, slots: &[Block], lanes: u64, counts: &mut [u64]) {
        let masks =
            Block(std::array::from_fn(|word| !u64::MAX.unbounded_shl(lanes.saturating_sub(64 * word as u64) as u32)));
        for (count, &(slot, negated)) in counts.iter_mut().zip(&self.schedule.results) {
            let ones: u64 =
                slots[slot].0.iter().zip(masks.0).map(|(word, mask)| u64::from((word & mask).count_ones())).sum();
            *count += if negated { lanes - ones } else { ones };
        }
    }

    fn slots(&self) -> Vec<Block> {
        vec![Block::default(); self.schedule.slot_count]
    }
}
