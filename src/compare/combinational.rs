//! Comparing two circuits by one question about their miter.

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_certify::{self as certify, Point};
use circ2lp_design::{DIFFER, Design, InnerNames};
use circ2lp_question::Question;
use circ2lp_solve::{Solved, solve_integer};
use circ2lp_source::{self as source, Diagnostic, ErrorKind};

use super::{CompareOptions, Comparison, Equivalence};
use crate::circuit::{Miter, Sides};
use crate::question::Texts;
use crate::sequential::{Claims, Conditions, Trace};
use crate::values::Shapes;
use crate::{Circuit, Error, Lp, Result, Solution, Values};

pub(super) fn compare(sides: &Sides<'_>, options: &CompareOptions, context: &source::Context) -> Result<Comparison> {
    sides.remark(context);
    let is_plain = options.conditions.is_empty() && !options.solving.needs_rows();
    let miter = Miter::new(sides, if is_plain { InnerNames::Dropped } else { InnerNames::Kept }, context)?;
    let texts = options.conditions.texts("--require", context)?;
    let mut assumptions = Conditions::in_words(&texts);
    if sides.timing.frames.is_some() {
        assumptions.extend(sides.assumptions(&miter.registers)?);
    }
    let mut comparison = Comparison::of(sides, &miter.registers, assumptions);

    let Solved { answer, refutation } = if is_plain {
        let dag = miter.circuit.dag(context)?;
        let question = Question::whether(dag.clone(), dag.outputs().lits()[0]);
        solve_integer(&question, None, &options.solving.settings, context)?
    } else {
        let lp = Lp::asking(&miter.circuit, Texts { must_be_one: Some(DIFFER), ..texts.clone() }, context)?;
        if lp.source.single.is_some() {
            return Err(
                Diagnostic::error("a condition of a comparison cannot speak of switching between two inputs").into()
            );
        }
        solve_integer(&lp.question(context)?, Some(&lp.view()), &options.solving.settings, context)?
    };
    let mut solution = Solution::of(&answer);
    comparison.solver = answer.solver.map(str::to_owned);
    match (answer.status, &answer.solution) {
        (certify::Status::TimeLimit, _) => {}
        (certify::Status::Infeasible, _) => {
            comparison.status = Equivalence::Equal;
            comparison.proof = solution.proof();
            if !texts.is_empty() {
                Claims::warn_if_never_met(&miter.circuit, texts, context)?;
            }
        }
        (_, Some((Point::Integral(point), _))) => {
            let names = miter.circuit.inputs();
            let input = &point[..names.len()];
            describe_difference(sides, &miter, input, &mut comparison)?;
            let differ = Values::new(&[DIFFER], vec![1.into()], &Shapes::default());
            solution.ports = Some([Values::of_bits(&names, input, &miter.circuit.shapes()), differ]);
        }
        _ => return Err(unverified(answer.cause.as_deref().unwrap_or_default())),
    }
    solution.keep(refutation, &options.solving, true);
    comparison.refutation = solution.refutation;
    Ok(comparison)
}

/// Runs both circuits on an input of their miter that is said to tell them apart.
fn describe_difference(sides: &Sides<'_>, miter: &Miter, input: &BitSlice, comparison: &mut Comparison) -> Result<()> {
    let counts = miter.designs.each_ref().map(|design| design.input_count());
    let for_second: BitVec =
        miter.pairing.feeds(counts).into_iter().map(|(feed, negated)| input[feed] ^ negated).collect();
    let inputs = [&input[..counts[0]], &for_second];
    // A program is interpreted, which does not rest on its gates.
    let circuits = [0, 1].map(|side| match sides.circuits[side] {
        program if program.holds_program() => program.clone(),
        _ => Circuit::of_design(miter.designs[side].clone(), "", usize::MAX),
    });
    let outputs = [0, 1].map(|side| circuits[side].evaluate(inputs[side]));
    let (names, shapes) = (circuits[0].outputs(), circuits[0].shapes());
    comparison.add_differences(&names, &shapes, &miter.pairing.outputs.pairs, [&outputs[0], &outputs[1]]);
    comparison.fault = circuits[0].fault(inputs[0]).or_else(|| circuits[1].fault(inputs[1]));
    if comparison.outputs.is_empty() && comparison.fault.is_none() {
        return Err(unverified("the circuits agree on its input"));
    }
    let values = |side: usize| Some(Values::of_bits(&circuits[side].inputs(), inputs[side], &circuits[side].shapes()));
    comparison.status = Equivalence::Different;
    comparison.inputs = values(0);
    comparison.other_inputs = values(1);

    if let Some(frames) = sides.timing.frames {
        let differs = |pair: &&circ2lp_design::Pair| outputs[0][pair.first] != outputs[1][pair.second];
        let per_cycle = Design::output_count(sides.designs()[0]);
        let cycle = miter.pairing.outputs.pairs.iter().filter(differs).map(|pair| pair.first / per_cycle).min();
        let runs = [0, 1].map(|side| (&sides.stepped[side], &*miter.designs[side], inputs[side]));
        let trace = Trace::of_unrolled(&runs, cycle.map_or(frames, |cycle| cycle + 1));
        comparison.trace = Some(trace.clocked_like(&sides.originals, sides.has_edges()));
        comparison.cycle = cycle;
    }
    Ok(())
}

pub(super) fn unverified(cause: &str) -> Error {
    Diagnostic::error(format!("the answer is unverified: {cause}")).kind(ErrorKind::Solver).into()
}
