//! The five tests of a witness.

use circ2lp_circuit::{Builder, Lit};
use circ2lp_source::{Context, Result};
use circ2lp_transition::System;

use crate::cycle::Cycle;
use crate::joint::Joint;
use crate::obligation::{all, breach, new_builder, new_inputs};
use crate::{Flaw, Refuter};

/// Latches with their values.
type Case = Vec<(usize, bool)>;

/// `None` if the witness proves that the system is safe.
///
/// They share the inputs and latches that have the same names. If the system's names are not distinct, or the witness
/// has none of them, they share those at the same positions.
pub fn check_witness(
    system: &System,
    witness: &System,
    refuter: &mut dyn Refuter,
    context: &Context,
) -> Result<Option<Flaw>> {
    context.check()?;
    let joint = Joint::new(system, witness)?;
    for (signal, flaw) in [(joint.wrong_start, Flaw::Reset), (joint.wrong_step, Flaw::Transition)] {
        if signal != Lit::FALSE && can_be_true(&joint.witness, signal, refuter)? {
            return Ok(Some(flaw));
        }
    }
    if fails_at_start(&joint.witness, refuter)? {
        return Ok(Some(Flaw::Base));
    }
    for case in cases(&joint) {
        context.check()?;
        if let Some(flaw) = check_step(&joint, &case, refuter)? {
            return Ok(Some(flaw));
        }
    }
    Ok(None)
}

fn can_be_true(witness: &System, signal: Lit, refuter: &mut dyn Refuter) -> Result<bool> {
    let mut builder = new_builder();
    let leaves = new_inputs(&mut builder, witness.circuit.inputs().len());
    let images = builder.append(&witness.circuit, &leaves);
    Ok(breach(builder, Vec::new(), vec![signal.through(&images)], refuter)?.is_some())
}

fn fails_at_start(witness: &System, refuter: &mut dyn Refuter) -> Result<bool> {
    let mut builder = new_builder();
    let input = new_inputs(&mut builder, witness.input_count());
    let state = witness.initial_state(Lit::constant, |_| builder.input(""));
    let leaves = [input, state].concat();
    let cycle = Cycle::new(witness, &leaves, &mut builder)?;
    let is_allowed = meets_constraints(witness, &leaves, &mut builder);
    let goals = cycle.conditions().map(|condition| !condition).collect();
    Ok(breach(builder, vec![is_allowed], goals, refuter)?.is_some())
}

/// Safety and induction are one obligation, since they have the first cycle's gates in common.
fn check_step(joint: &Joint, case: &Case, refuter: &mut dyn Refuter) -> Result<Option<Flaw>> {
    let witness = &joint.witness;
    let mut builder = new_builder();
    let mut leaves = new_inputs(&mut builder, witness.circuit.inputs().len());
    let mut next_leaves = new_inputs(&mut builder, witness.input_count());
    for &(latch, value) in case {
        leaves[witness.input_count() + latch] = Lit::constant(value);
    }
    let now = Cycle::new(witness, &leaves, &mut builder)?;
    // Nothing reads a leaf that has been replaced, so its condition is of no help.
    let mut assumed = now.on_gates;
    if assumed.contains(&Lit::FALSE) {
        return Ok(None);
    }
    assumed.extend(witness.constraints.iter().map(|constraint| constraint.through(&now.images)));
    let failure = joint.failure.through(&now.images);

    next_leaves.extend(witness.latches.iter().map(|latch| latch.next.through(&now.images)));
    let next = Cycle::new(witness, &next_leaves, &mut builder)?;
    let is_allowed = meets_constraints(witness, &next_leaves, &mut builder);
    let mut goals: Vec<Lit> = next.conditions().map(|condition| builder.and(is_allowed, !condition)).collect();
    goals.push(failure);
    let values = breach(builder, assumed, goals, refuter)?;
    Ok(values.map(|values| if failure.value(&values) { Flaw::Safety } else { Flaw::Induction }))
}

/// In a cycle where the invariant is in doubt, the constraints must be read from gates that do not rely on it.
fn meets_constraints(witness: &System, leaves: &[Lit], builder: &mut Builder) -> Lit {
    if witness.constraints.is_empty() {
        return Lit::TRUE;
    }
    let images = builder.append(&witness.circuit, leaves);
    all(builder, &witness.constraints, &images)
}

/// Cases that cover every state between them.
///
/// A witness of k-induction counts the first cycles in a row of latches that fills with ones, and what its invariant says
/// depends on that count. Any row has either some ones and then only zeros, or a 0 just before a 1.
fn cases(joint: &Joint) -> Vec<Case> {
    let mut row = Vec::new();
    let mut last = Lit::TRUE;
    for (position, latch) in joint.witness.latches.iter().enumerate() {
        if latch.next == last && !joint.is_shared[position] {
            row.push(position);
            last = joint.witness.states()[position];
        }
    }
    let filled = |ones: usize| row.iter().enumerate().map(|(place, &latch)| (latch, place < ones)).collect();
    let gaps = row.windows(2).map(|pair| vec![(pair[0], false), (pair[1], true)]);
    (0..=row.len()).map(filled).chain(gaps).collect()
}
