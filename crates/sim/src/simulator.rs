//! Running a compiled circuit on many inputs, on all the threads of the current rayon pool.

use bitvec::prelude::BitVec;
use circ2lp_circuit::{Circuit, Lit};
use circ2lp_source::{Context, Result};
use rayon::prelude::*;

use crate::block::{Block, LANES, WORDS};
use crate::census::sums;
use crate::schedule::Schedule;
use crate::{Kernel, Stimuli};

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
        Self::compile(circuit, circuit.outputs().lits(), Kernel::best())
    }

    /// Compiles what `outputs` need. They may be any signals, and take the place of the circuit's own outputs.
    pub fn compile(circuit: &Circuit, outputs: &[Lit], kernel: Kernel) -> Self {
        Self { schedule: Schedule::new(circuit, outputs), inputs: circuit.inputs().len(), kernel }
    }

    /// The same for the best kernel, unless the context stops the work.
    pub fn compile_within(circuit: &Circuit, outputs: &[Lit], context: &Context) -> Result<Self> {
        let schedule = Schedule::within(circuit, outputs, context);
        context.check()?;
        let schedule = schedule.expect("only the context stops it");
        Ok(Self { schedule, inputs: circuit.inputs().len(), kernel: Kernel::best() })
    }

    /// The same on another kernel, unless a call's context names one.
    pub fn with_kernel(self, kernel: Kernel) -> Self {
        Self { kernel, ..self }
    }

    /// The outputs for each input.
    pub fn evaluate(&self, inputs: &[BitVec]) -> Vec<BitVec> {
        let batches = inputs
            .par_chunks(LANES)
            .map_init(|| self.schedule.slots(), |slots, batch| self.evaluate_batch(batch, slots));
        batches.flatten_iter().collect()
    }

    fn evaluate_batch(&self, batch: &[BitVec], slots: &mut [Block]) -> Vec<BitVec> {
        let inputs = &mut slots[1..=self.inputs];
        inputs.fill(Block::default());
        for (lane, input) in batch.iter().enumerate() {
            assert_eq!(input.len(), self.inputs, "one bit per input");
            for position in input.iter_ones() {
                inputs[position].0[lane / 64] |= 1 << (lane % 64);
            }
        }
        self.kernel.run(&self.schedule, slots);
        let outputs = |lane: usize| {
            let value = |&(slot, negated): &(usize, bool)| slots[slot].lane(lane) != negated;
            self.schedule.results.iter().map(value).collect()
        };
        (0..batch.len()).map(outputs).collect()
    }

    /// A column for each output, from a column of `words` words for each input. Bit `i` of word `w` belongs to
    /// pattern `64 * w + i`. Up to 16 words cost as much as one, and stay on the calling thread.
    pub fn evaluate_columns(
        &self,
        inputs: &[impl AsRef<[u64]> + Sync],
        words: usize,
        context: &Context,
    ) -> Result<Vec<Vec<u64>>> {
        assert_eq!(inputs.len(), self.inputs, "one column per input");
        let kernel = self.kernel.unless_set_in(context);
        let mut outputs = vec![vec![0; words]; self.schedule.results.len()];
        let share = words.div_ceil(4 * rayon::current_num_threads()).max(1).next_multiple_of(WORDS);
        let mut shares: Vec<Vec<&mut [u64]>> = (0..words.div_ceil(share)).map(|_| Vec::new()).collect();
        for column in &mut outputs {
            for (pieces, piece) in shares.iter_mut().zip(column.chunks_mut(share)) {
                pieces.push(piece);
            }
        }
        shares.into_par_iter().enumerate().try_for_each(|(number, mut pieces)| -> Result<()> {
            let mut slots = self.schedule.slots();
            let (start, end) = (number * share, words.min((number + 1) * share));
            for first in (start..end).step_by(WORDS) {
                context.check()?;
                let count = WORDS.min(end - first);
                for (slot, column) in slots[1..].iter_mut().zip(inputs) {
                    slot.0[..count].copy_from_slice(&column.as_ref()[first..first + count]);
                }
                kernel.run(&self.schedule, &mut slots);
                for (piece, &(slot, negated)) in pieces.iter_mut().zip(&self.schedule.results) {
                    let values = Block::splat(true).and(&slots[slot], negated);
                    piece[first - start..][..count].copy_from_slice(&values.0[..count]);
                }
            }
            Ok(())
        })?;
        Ok(outputs)
    }

    /// For each output, on how many of the stimuli it is 1. Reports its progress to the context, and stops with it.
    pub fn try_count_ones(&self, stimuli: Stimuli, context: &Context) -> Result<Vec<u64>> {
        let total = stimuli.count(self.inputs);
        let kernel = self.kernel.unless_set_in(context);
        let progress = context.progress("simulating", total);
        let zeros = || vec![0; self.schedule.results.len()];
        let parts = (0..total.div_ceil(LANES as u64)).into_par_iter().try_fold(
            || (self.schedule.slots(), zeros()),
            |(mut slots, mut counts), number| -> Result<_> {
                let lanes = (total - number * LANES as u64).min(LANES as u64);
                self.run_block(kernel, stimuli, number, &mut slots);
                kernel.add_ones(&self.schedule, &slots, lanes, &mut counts);
                progress.advance(lanes)?;
                Ok((slots, counts))
            },
        );
        parts.map(|part| Ok(part?.1)).try_reduce(zeros, |a, b| Ok(sums(a, &b)))
    }

    /// The first of the stimuli on which an output is 1. Stops with the context.
    pub fn try_first_one(&self, stimuli: Stimuli, output: usize, context: &Context) -> Result<Option<BitVec>> {
        let total = stimuli.count(self.inputs);
        let kernel = self.kernel.unless_set_in(context);
        let (slot, negated) = self.schedule.results[output];
        let mut slots = self.schedule.slots();
        for number in 0..total.div_ceil(LANES as u64) {
            context.check()?;
            self.run_block(kernel, stimuli, number, &mut slots);
            if let Some(lane) = Block::splat(true).and(&slots[slot], negated).first_one()
                && number * (LANES as u64) + (lane as u64) < total
            {
                // The run has reused the inputs' slots.
                stimuli.fill(number, &mut slots[1..=self.inputs]);
                return Ok(Some(slots[1..=self.inputs].iter().map(|block| block.lane(lane)).collect()));
            }
        }
        Ok(None)
    }

    fn run_block(&self, kernel: Kernel, stimuli: Stimuli, number: u64, slots: &mut [Block]) {
        kernel.enable(
            #[inline(always)]
            || stimuli.fill(number, &mut slots[1..=self.inputs]),
        );
        kernel.run(&self.schedule, slots);
    }
}
