//! Every input that meets the conditions, or every best one.

use std::ops::ControlFlow;

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_circuit::Circuit;
use circ2lp_lp::Rational;
use circ2lp_question::Question;
use circ2lp_sat::{Solver, Status};
use circ2lp_sim::for_each_one;
use circ2lp_source::{Context, Result};

use crate::cone::{Cone, Restricted};
use crate::exact::LONGEST_SIMULATION;

/// Work, in gates on a block of inputs, up to which the simulator is preferred: a second or two.
const SHORT_SIMULATION: f64 = (1_u64 << 32) as f64;

/// Once the limit is reached, the search for one more answer gets so many conflicts.
const CONFLICTS_PAST_LIMIT: u64 = 10_000;

/// Who finds the inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lister {
    /// Tries every input that the question reads.
    Simulation,
    /// Rules out each answer with a clause, until the clauses are refuted.
    Sat,
}

/// How a list ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Listed {
    /// Who made it.
    pub lister: Lister,
    /// Whether no other input is left.
    pub is_complete: bool,
}

/// Calls `visit` once with each input that meets the conditions and whose objective is `optimum` or better, until it
/// breaks or has had `limit` of them. `preferred` is heeded unless it is out of reach.
///
/// # Errors
/// If the context stops it.
pub fn list(
    question: &Question,
    optimum: &Rational,
    preferred: Option<Lister>,
    limit: u64,
    context: &Context,
    visit: &mut dyn FnMut(&BitSlice) -> ControlFlow<()>,
) -> Result<Listed> {
    let Restricted { mut scorer, fixed } = Restricted::new(question, context)?;
    let is_answer = scorer.reaches(&scorer.score_of(optimum), context)?;
    let cone = Cone::new(&scorer, [is_answer].into_iter())?;
    let is_idle = |position: &usize| fixed[*position].is_none() && cone.positions.binary_search(position).is_err();
    let mut answers = Answers {
        input: fixed.iter().map(|value| value.unwrap_or(false)).collect(),
        read: &cone.positions,
        idle: (0..fixed.len()).filter(is_idle).collect(),
        room: limit,
        context,
        visit,
    };
    let most_work = match preferred {
        Some(Lister::Simulation) => LONGEST_SIMULATION,
        Some(Lister::Sat) => 0.0,
        None => SHORT_SIMULATION,
    };
    let circuit = &cone.circuit;
    let (lister, flow) = if cone.simulation_work() <= most_work {
        let signal = circuit.outputs().lits()[0];
        (Lister::Simulation, for_each_one(circuit, signal, context, |values| answers.extend(values))?)
    } else {
        (Lister::Sat, by_search(circuit, &mut answers, context)?)
    };
    if flow.is_break() {
        context.check()?;
    }
    Ok(Listed { lister, is_complete: flow.is_continue() })
}

fn by_search(circuit: &Circuit, answers: &mut Answers<'_>, context: &Context) -> Result<ControlFlow<()>> {
    let inputs = circuit.inputs().lits();
    let mut solver = Solver::new(context)?;
    solver.require(circuit, circuit.outputs().lits()[0])?;
    loop {
        match solver.solve(circuit, &[], (answers.room == 0).then_some(CONFLICTS_PAST_LIMIT))? {
            Status::Satisfiable => {}
            Status::Unsatisfiable => return Ok(ControlFlow::Continue(())),
            _ => return Ok(ControlFlow::Break(())),
        }
        let values = solver.input(inputs);
        let flow = answers.extend(&values);
        if flow.is_break() || inputs.is_empty() {
            return Ok(flow);
        }
        let differences: Vec<_> = inputs.iter().zip(&values).map(|(&input, value)| input ^ *value).collect();
        solver.require_any(circuit, &differences)?;
    }
}

/// Makes whole inputs from the values of those that the question reads.
struct Answers<'a> {
    input: BitVec,
    read: &'a [usize],
    /// The inputs that are neither read nor set. They are 0 between calls.
    idle: Vec<usize>,
    /// How many more are wanted.
    room: u64,
    context: &'a Context,
    visit: &'a mut dyn FnMut(&BitSlice) -> ControlFlow<()>,
}

impl Answers<'_> {
    /// Visits these values with every value of the idle inputs. Breaks if one is left out.
    fn extend(&mut self, values: &BitSlice) -> ControlFlow<()> {
        for (&position, value) in self.read.iter().zip(values) {
            self.input.set(position, *value);
        }
        while self.room > 0 && self.context.interruption().is_none() {
            self.room -= 1;
            (self.visit)(&self.input)?;
            if !self.advance_idle() {
                return ControlFlow::Continue(());
            }
        }
        ControlFlow::Break(())
    }

    /// Counts up by one. False if that comes round to 0.
    fn advance_idle(&mut self) -> bool {
        for &position in &self.idle {
            let is_set = !self.input[position];
            self.input.set(position, is_set);
            if is_set {
                return true;
            }
        }
        false
    }
}
