//! The embedded solver, `microlp`: simplex with branch and bound.

use std::time::Duration;

use circ2lp_certify::Claim;
use circ2lp_lp::{Model, Sense, to_float};
use circ2lp_source::{Context, Result};
use microlp::{ComparisonOp, Error, OptimizationDirection, Problem, SolveOutcome, Variable};

use crate::FloatSolver;

/// `microlp` knows a time limit but no way to be cancelled, so it runs in slices.
const SLICE: Duration = Duration::from_millis(100);

pub struct Simplex;

impl FloatSolver for Simplex {
    fn claim(&self, model: &Model<'_>, context: &Context) -> Result<Claim> {
        let Some((problem, variables)) = translate(model, context) else { return Ok(Claim::CutShort(None)) };
        Ok(solve_problem(problem, variables, context))
    }
}

/// What `microlp` says of these variables, within the context's limits.
pub fn solve_problem(problem: Problem, variables: Vec<Variable>, context: &Context) -> Claim {
    let own_context = context.clone();
    unless_late(move || solve(problem, &variables, &own_context), context)
}

/// `microlp` heeds no limit while it sets up, which takes seconds on a large model. So it gets a thread, and is left to
/// end by itself if it is late.
#[cfg(feature = "threads")]
fn unless_late(work: impl FnOnce() -> Claim + Send + 'static, context: &Context) -> Claim {
    use std::sync::mpsc::{RecvTimeoutError, channel};

    let (sender, receiver) = channel();
    if let Err(cause) = std::thread::Builder::new().spawn(move || _ = sender.send(work())) {
        return Claim::Failed(format!("it has no thread: {cause}"));
    }
    loop {
        let is_last_wait = context.interruption().is_some();
        match receiver.recv_timeout(if is_last_wait { 3 * SLICE } else { SLICE }) {
            Ok(claim) => return claim,
            Err(RecvTimeoutError::Timeout) if is_last_wait => return Claim::CutShort(None),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => return Claim::Failed("it crashed".to_owned()),
        }
    }
}

#[cfg(not(feature = "threads"))]
fn unless_late(work: impl FnOnce() -> Claim, _: &Context) -> Claim {
    work()
}

fn solve(problem: Problem, variables: &[Variable], context: &Context) -> Claim {
    let outcome = match run_in_slices(problem, context) {
        Ok(outcome) => outcome,
        Err(Error::Infeasible) => return Claim::Infeasible,
        Err(cause) => return Claim::Failed(cause.to_string()),
    };
    let values = outcome.solution().map(|found| variables.iter().map(|&column| found.var_value(column)).collect());
    match values {
        Some(values) if outcome.is_optimal() => Claim::Optimal(values),
        values => Claim::CutShort(values),
    }
}

fn run_in_slices(mut problem: Problem, context: &Context) -> std::result::Result<SolveOutcome, Error> {
    let within_deadline = |slice: Duration| context.time_left().map_or(slice, |left| left.min(slice));
    problem.set_time_limit(within_deadline(SLICE));
    let mut outcome = problem.solve()?;
    let mut slice = SLICE;
    let mut nodes = 0;
    while !outcome.is_optimal() && context.interruption().is_none() {
        // An interrupted node may start afresh, so one that outlasts a slice needs a longer one.
        let is_stuck = nodes > 0 && outcome.stats().nodes_solved == nodes;
        slice = if is_stuck { slice * 2 } else { SLICE };
        nodes = outcome.stats().nodes_solved;
        let mut options = outcome.last_resume_options();
        options.time_limit = Some(within_deadline(slice));
        outcome = outcome.resume_with(options)?;
    }
    Ok(outcome)
}

/// `None` if the context stops the work.
fn translate(model: &Model<'_>, context: &Context) -> Option<(Problem, Vec<Variable>)> {
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let mut gains = model.objective.gains().peekable();
    let variables = model.columns().map(|(column, fixed)| {
        let gain = gains.next_if(|&(next, _)| next == column).map_or(0.0, |(_, gain)| to_float(&gain));
        match fixed.map(f64::from) {
            Some(value) => problem.add_var(gain, (value, value)),
            None if model.integer => match model.system.upper(column) {
                1 => problem.add_binary_var(gain),
                upper => problem.add_integer_var(gain, (0, upper.try_into().unwrap_or(i32::MAX))),
            },
            None => problem.add_var(gain, (0.0, 1.0)),
        }
    });
    let variables: Vec<Variable> = variables.collect();
    let added = model.system.for_each_row_within(context, &mut |row| {
        let terms = row.terms.iter().map(|term| (variables[term.column as usize], f64::from(term.coefficient)));
        let comparison = match row.sense {
            Sense::AtMost => ComparisonOp::Le,
            Sense::AtLeast => ComparisonOp::Ge,
            Sense::Equal => ComparisonOp::Eq,
        };
        problem.add_constraint(terms.collect::<Vec<_>>(), comparison, row.rhs as f64);
    });
    added.is_ok().then_some((problem, variables))
}
