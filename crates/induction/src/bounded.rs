//! The first cycles of a system, as one circuit.

use circ2lp_circuit::Lit;
use circ2lp_source::{Context, Result};
use circ2lp_transition::System;

use crate::Refuter;
use crate::obligation::{all, breach, new_builder, new_inputs};

/// Whether no run of at most so many cycles ends in a bad state.
pub fn is_safe_for(system: &System, cycles: usize, refuter: &mut dyn Refuter, context: &Context) -> Result<bool> {
    let mut builder = new_builder();
    let unknowns = new_inputs(&mut builder, system.latches.len());
    let mut inputs = Vec::new();
    for _ in 0..cycles {
        context.check()?;
        inputs.push(new_inputs(&mut builder, system.input_count()));
    }
    let mut state = system.initial_state(Lit::constant, |latch| unknowns[latch]);
    let mut is_run = Lit::TRUE;
    let mut failures = Vec::new();
    for input in inputs {
        context.check()?;
        let images = builder.append(&system.circuit, &[input, state].concat());
        let is_allowed = all(&mut builder, &system.constraints, &images);
        is_run = builder.and(is_run, is_allowed);
        failures.push(builder.and(is_run, system.bad.through(&images)));
        state = system.latches.iter().map(|latch| latch.next.through(&images)).collect();
    }
    Ok(breach(builder, Vec::new(), failures, refuter)?.is_none())
}
