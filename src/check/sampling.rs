//! Trying inputs: propagation through the rows must end at the values of the source.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_lp::{Halt, Matrix, ModelFile, Propagator, System};
use circ2lp_sim::{Kernel, Simulator};
use circ2lp_source::{Context, Diagnostic, Interruption};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use rayon::prelude::*;

use super::{Check, CheckOptions, Failure};
use crate::{Lp, Result};

/// Inputs simulated together.
const BATCH: u64 = 1 << 12;

/// Terms to visit over all inputs, if that tries every input: a few seconds.
const EXHAUSTIVE_WORK: u64 = 1 << 28;

/// The same for random inputs, which only back up the proof.
const RANDOM_WORK: u64 = 1 << 25;

const FEWEST_RANDOM: u64 = 16;
const MOST_RANDOM: u64 = 1024;

/// More inputs than this cannot all be tried in a day.
const WIDEST_EXHAUSTIVE: usize = 32;

/// Odd, so multiplying by it permutes the numbers of any width.
const SHUFFLE: u64 = 0x9e37_79b9_7f4a_7c15;

pub(super) struct Inputs {
    pub count: u64,
    pub exhaustive: bool,
    /// Whether time may run out, so that any first few should be a fair sample.
    is_shuffled: bool,
    width: usize,
    seed: u64,
}

impl CheckOptions {
    /// The inputs for a circuit of this `width`, each of which costs `work`.
    pub(super) fn plan(&self, width: usize, work: usize, is_shuffled: bool) -> Result<Inputs> {
        if self.exhaustive && width > WIDEST_EXHAUSTIVE {
            let message = format!("--exhaustive takes at most {WIDEST_EXHAUSTIVE} inputs, and the circuit has {width}");
            return Err(Diagnostic::error(message).help("leave it out: the proof covers all inputs").into());
        }
        let work = work.max(1) as u64;
        let all = 1_u64.checked_shl(width as u32).filter(|_| width < 64).unwrap_or(u64::MAX);
        let exhaustive =
            self.exhaustive || self.random.is_none() && all <= (EXHAUSTIVE_WORK / work).max(4 * FEWEST_RANDOM);
        let random = self.random.unwrap_or((RANDOM_WORK / work).clamp(FEWEST_RANDOM, MOST_RANDOM));
        Ok(Inputs { count: if exhaustive { all } else { random }, exhaustive, is_shuffled, width, seed: self.seed })
    }
}

impl Inputs {
    /// One of them. The random ones vary in density, so that long ANDs and ORs are decided too.
    pub fn get(&self, number: u64) -> BitVec {
        if self.exhaustive {
            let number = if self.is_shuffled { number.wrapping_mul(SHUFFLE) } else { number };
            return (0..self.width).map(|bit| number >> bit & 1 == 1).collect();
        }
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.seed.rotate_left(32) ^ number);
        let density = [0.5, 0.1, 0.5, 0.9][number as usize % 4];
        (0..self.width).map(|_| rng.random_bool(density)).collect()
    }
}

impl Lp {
    /// Takes at most half of the time that is left, so that the proofs get the rest.
    pub(super) fn try_inputs(
        &self,
        file: &ModelFile,
        rows: &Matrix,
        options: &CheckOptions,
        context: &Context,
    ) -> Result<Check> {
        let share = context.clone().with_time_limit(context.time_left().map_or(Duration::MAX, |left| left / 2));
        let work = rows.nonzeros() + rows.column_count();
        let inputs = options.plan(self.input_count, work, context.time_left().is_some())?;
        let source = &self.source;
        let propagator = Propagator::within(rows, context)?;
        let simulator = if source.is_program() {
            None
        } else {
            let dag = source.dag(context)?;
            let simulator = Simulator::compile_within(&dag, dag.outputs().lits(), context)?;
            Some(simulator.with_kernel(Kernel::best().unless_set_in(context)))
        };
        let progress = share.progress("checking", inputs.count);
        let tried = AtomicU64::new(0);
        let is_over = || share.interruption().is_some();
        for start in (0..inputs.count).step_by(BATCH as usize) {
            let batch: Vec<BitVec> =
                (start..inputs.count.min(start + BATCH)).map(|number| inputs.get(number)).collect();
            let outputs = simulator.as_ref().map(|simulator| simulator.evaluate(&batch));
            let failed = batch.par_iter().enumerate().find_map_first(|(index, input)| {
                if (progress.advance(1).is_err() || is_over()) && start + index as u64 > 0 {
                    return None;
                }
                let cause = match propagator.propagate_within((0..).zip(input.iter().by_vals()), context) {
                    Err(Halt::Interrupted) => return None,
                    Err(Halt::Conflict(row)) => Some(self.cutting_row(file, rows, row, input)),
                    Ok(forced) => match forced.point() {
                        Err(open) => Some(format!("no row forces `{}`", file.column_name(open))),
                        Ok(point) => match &outputs {
                            Some(outputs) => self.disagreement(&point, &outputs[index]),
                            None => self.disagreement(&point, &source.evaluate(input)),
                        },
                    },
                };
                tried.fetch_add(1, Ordering::Relaxed);
                let diagnostic = match cause {
                    Some(cause) => crate::Diagnostic(
                        Diagnostic::error(cause).help(format!("the input is {}", source.spell_input(input))),
                    ),
                    None => source.fault(input)?,
                };
                Some((index, Failure { diagnostic, input: Some(input.iter().by_vals().collect()), gate: None }))
            });
            if let Some((index, failure)) = failed {
                return Ok(Check { inputs_checked: start + index as u64, failure: Some(failure), ..Check::default() });
            }
            if is_over() {
                break;
            }
        }
        if let Some(cancelled @ Interruption::Cancelled) = context.interruption() {
            return Err(circ2lp_source::Error::from(cancelled).into());
        }
        let tried = tried.into_inner();
        if tried < inputs.count {
            if tried == 0 {
                context.check()?;
            }
            context.remark(Diagnostic::note(format!("the time limit allows {tried} of the {} inputs", inputs.count)));
        }
        Ok(Check { inputs_checked: tried, exhaustive: inputs.exhaustive && tried == inputs.count, ..Check::default() })
    }

    /// Blames the row that is wrong, which need not be the one where propagation met its `conflict`.
    fn cutting_row(&self, file: &ModelFile, rows: &Matrix, conflict: usize, input: &BitSlice) -> String {
        let expected = self.formulation().point(input);
        let violated =
            rows.rows().find(|row| !row.holds_at(|column| expected.get(column as usize).is_none_or(|bit| *bit)));
        let name = file.row_name(violated.unwrap_or(rows.row(conflict)).tag);
        format!("the row `{name}` cuts off the circuit's values")
    }
}
