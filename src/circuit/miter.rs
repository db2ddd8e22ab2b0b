//! The miter of two circuits as a circuit, with their registers cut or unrolled.

use std::sync::Arc;

use circ2lp_design::{Design, InnerNames, Pair, Pairing};
use circ2lp_source::{self as source, Diagnostic};

use super::sides::{Sides, Trust};
use super::timing::remark_on_start;
use super::{Circuit, Watch};
use crate::{Context, Result};

impl Circuit {
    /// The miter: both circuits on the same inputs, with one output, `differ`.
    ///
    /// Ports are paired by name, and what is left by position. Registers are paired and cut, unless the circuits were
    /// read with frames. This circuit's nets keep their names, and the other's get the prefix `other.`. A program that
    /// faults differs from anything.
    ///
    /// # Errors
    /// If the ports cannot be paired, or the miter passes the size limit.
    pub fn miter(&self, other: &Self, context: &Context) -> Result<Self> {
        let (miter, mut warnings) = context.run_with_remarks(|context| -> Result<Self> {
            let sides = Sides::bounded([self, other], context)?;
            sides.remark(context);
            let miter = Miter::new(&sides, InnerNames::Kept, context)?;
            if let Some(assumption) = sides.start_assumption(&miter.registers).filter(|_| sides.cut.is_none()) {
                let consequences = sides.start_consequences(&miter.registers);
                context.remark(consequences.into_iter().fold(Diagnostic::note(assumption), Diagnostic::help));
            }
            Ok(miter.circuit)
        });
        warnings.splice(..0, self.warnings.iter().chain(&other.warnings).cloned());
        Ok(Self { warnings, ..miter? })
    }
}

/// A miter, with what it was made of.
pub(crate) struct Miter {
    pub circuit: Circuit,
    /// Without registers.
    pub designs: [Arc<Design>; 2],
    pub pairing: Pairing,
    /// The registers that were cut together, or are taken to start equal.
    pub registers: Vec<Pair>,
}

impl Miter {
    pub fn new(sides: &Sides<'_>, names: InnerNames, context: &source::Context) -> Result<Self> {
        let max_gates = sides.circuits[0].max_gates;
        let (designs, pairing, registers) = match (&sides.cut, sides.timing.frames) {
            (Some(registers), _) => {
                let cut = sides.designs().map(|design| Arc::new(design.cut()));
                (cut, sides.pairing.cut(sides.designs(), registers), registers.pairs.clone())
            }
            (None, Some(frames)) => unrolled(sides, frames, context)?,
            (None, None) => (sides.originals.clone(), sides.pairing.clone(), Vec::new()),
        };
        let design = Design::miter([&designs[0], &designs[1]], &pairing, names, max_gates)?;
        let feeds = pairing.feeds(designs.each_ref().map(|design| design.input_count()));
        let watch_other = |watch: &Watch| Watch {
            inputs: watch.inputs.iter().map(|&input| feeds[input].0).collect(),
            ..watch.clone()
        };
        let [ours, theirs] = sides.circuits.map(|circuit| &circuit.watches);
        let circuit = Circuit {
            watches: ours.iter().cloned().chain(theirs.iter().map(watch_other)).collect(),
            has_cut_registers: sides.cut.is_some(),
            frames: sides.timing.frames,
            ..Circuit::of_design(design.into(), "miter", max_gates)
        };
        Ok(Self { circuit, designs, pairing, registers })
    }
}

/// Both designs unrolled from one start, how their ports then pair, and the registers that are taken to start equal.
fn unrolled(
    sides: &Sides<'_>,
    frames: usize,
    context: &source::Context,
) -> Result<([Arc<Design>; 2], Pairing, Vec<Pair>)> {
    let (designs, max_gates) = (sides.designs(), sides.circuits[0].max_gates);
    let partners = if sides.has_unknowns() { sides.partners(Trust::Names, context)? } else { Vec::new() };
    let (product, assumed) = sides.product(&partners, InnerNames::Dropped)?;
    let start = sides.timing.start(&product, &[], max_gates, context)?;
    remark_on_start(&start, &sides.timing, context);
    let boundary = designs[0].registers.len();
    let first = designs[0].unroll(&start.of_registers(0..boundary), frames, max_gates, context)?;
    let second = designs[1].unroll(&start.of_registers(boundary..start.values().len()), frames, max_gates, context)?;
    let pairing = sides.pairing.unrolled(designs, start.circuit.inputs().len(), frames);
    Ok(([first.into(), second.into()], pairing, assumed))
}
