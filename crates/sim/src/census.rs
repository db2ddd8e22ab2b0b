//! Counting ones over every input, with the gates that change slowly computed seldom.

use circ2lp_circuit::{Circuit, Lit};
use circ2lp_source::{Context, Result};
use rayon::prelude::*;

use crate::Kernel;
use crate::cursor::Cursor;
use crate::enumeration::{Enumeration, MAX_INPUTS};
use crate::schedule::Schedule;

/// For each signal, on how many of the circuit's inputs it is 1. Runs on the threads of the current rayon pool, reports
/// its progress to the context, and stops with it.
///
/// # Panics
/// If the circuit has over 63 inputs.
pub fn count_ones_on_every_input(circuit: &Circuit, signals: &[Lit], context: &Context) -> Result<Vec<u64>> {
    assert!(circuit.inputs().len() <= MAX_INPUTS, "the counts must fit 64 bits");
    let kernel = Kernel::best().unless_set_in(context);
    let enumeration = Enumeration::new(circuit, signals).expect("the inputs are few enough");
    let schedule = Schedule::staged(circuit, &enumeration.inputs, signals, &enumeration.stages, context);
    context.check()?;
    let schedule = schedule.expect("only the context stops it");
    let lanes = 1 << enumeration.lane_bits();
    let progress = context.progress("simulating", 1 << enumeration.inputs.len());
    let zeros = || vec![0; signals.len()];
    let parts = (0..enumeration.block_count()).into_par_iter().try_fold(
        || (Cursor::new(&enumeration, &schedule, kernel), zeros()),
        |(mut cursor, mut counts), block| -> Result<_> {
            kernel.add_ones(&schedule, cursor.move_to(block), lanes, &mut counts);
            progress.advance(lanes)?;
            Ok((cursor, counts))
        },
    );
    let counts = parts.map(|part| Ok(part?.1)).try_reduce(zeros, |a, b| Result::Ok(sums(a, &b)))?;
    let idle_inputs = circuit.inputs().len() - enumeration.inputs.len();
    Ok(counts.into_iter().map(|count| count << idle_inputs).collect())
}

pub fn sums(mut totals: Vec<u64>, counts: &[u64]) -> Vec<u64> {
    for (total, count) in totals.iter_mut().zip(counts) {
        *total += count;
    }
    totals
}
