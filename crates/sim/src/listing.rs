//! The inputs on which a signal is 1.

use std::ops::ControlFlow;

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_circuit::{Circuit, Lit};
use circ2lp_source::{Context, Result};

use crate::Kernel;
use crate::block::Block;
use crate::cursor::Cursor;
use crate::enumeration::Enumeration;
use crate::schedule::Schedule;

/// Calls `visit` with each input on which `signal` is 1, in a fixed order and on this thread, until it breaks. Inputs
/// that the signal does not read stay 0.
///
/// # Panics
/// If the signal reads over 63 inputs.
pub fn for_each_one(
    circuit: &Circuit,
    signal: Lit,
    context: &Context,
    mut visit: impl FnMut(&BitSlice) -> ControlFlow<()>,
) -> Result<ControlFlow<()>> {
    let enumeration = Enumeration::new(circuit, &[signal]).expect("the inputs can be numbered");
    let schedule = Schedule::staged(circuit, &enumeration.inputs, &[signal], &enumeration.stages, context);
    context.check()?;
    let schedule = schedule.expect("only the context stops it");
    let (slot, negated) = schedule.results[0];
    let lanes: u64 = 1 << enumeration.lane_bits();
    let mask = Block::first_lanes(lanes);
    let progress = context.progress("trying every input", 1 << enumeration.inputs.len());
    let mut cursor = Cursor::new(&enumeration, &schedule, Kernel::best().unless_set_in(context));
    let mut input: BitVec = BitVec::repeat(false, circuit.inputs().len());
    for block in 0..enumeration.block_count() {
        let mut ones = mask.and(&cursor.move_to(block)[slot], negated);
        while let Some(lane) = ones.first_one() {
            ones.0[lane / 64] ^= 1 << (lane % 64);
            let pattern = block * lanes + lane as u64;
            for (bit, node) in enumeration.inputs.iter().enumerate() {
                input.set(node.index() - 1, pattern >> bit & 1 == 1);
            }
            if visit(&input).is_break() {
                return Ok(ControlFlow::Break(()));
            }
        }
        progress.advance(lanes)?;
    }
    Ok(ControlFlow::Continue(()))
}
