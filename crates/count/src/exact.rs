//! Exact counts, and the choice of the engine for them.

use circ2lp_lp::Rational;
use circ2lp_question::Question;
use circ2lp_sim::count_ones_where;
use circ2lp_source::{Context, Diagnostic, ErrorKind, Event, Result};
use dashu_int::UBig;

use crate::Sum;
use crate::cone::{Cone, Restricted};
use crate::tally::Tally;

/// Work, in gates on a block of inputs, that is over before diagrams could help.
const BRIEF_SIMULATION: f64 = (1_u64 << 26) as f64;

/// Work beyond which the simulator is not started: a quarter of an hour or so.
pub const LONGEST_SIMULATION: f64 = (1_u64 << 41) as f64;

/// Where both may do, diagrams go first with one step for so much of the simulator's work,
const WORK_PER_EARLY_STEP: f64 = 1000.0;
/// for so many steps. Most that succeed do so early, and steps get slower as the tables outgrow the cache.
const EARLY_STEPS: f64 = 5e6;
/// A long simulation earns them more, at this rate.
const WORK_PER_LATE_STEP: f64 = 10_000.0;

/// Who counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Tries every input that the question reads.
    Simulation,
    /// Builds a binary decision diagram for each term.
    Bdd,
}

/// Exact numbers about the inputs that meet the conditions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Totals {
    /// Who found them.
    pub engine: Engine,
    /// How many inputs there are.
    pub count: UBig,
    /// Each sum, added up over them.
    pub sums: Vec<Rational>,
}

/// Counts with the given engine, or else the one that suits. The choice does not depend on the clock.
/// `None` if the diagrams pass `max_bytes`, and the simulator cannot take over.
///
/// # Errors
/// If the context stops it, or the inputs are too many for the simulator where that is the only engine.
pub fn count(
    question: &Question,
    sums: &[Sum],
    engine: Option<Engine>,
    max_bytes: usize,
    context: &Context,
) -> Result<Option<Totals>> {
    let restricted = Restricted::new(question, context)?;
    let tally = Tally::new(&restricted.scorer, sums, context)?;
    if engine == Some(Engine::Bdd) {
        return by_diagrams(&restricted, &tally, u64::MAX, max_bytes, context);
    }
    let cone = tally.cone(&restricted.scorer)?;
    let circuit = &cone.circuit;
    let work = cone.simulation_work();
    let is_in_reach = work <= LONGEST_SIMULATION;
    if engine.is_none() && cfg!(feature = "bdd") && work > BRIEF_SIMULATION {
        let max_steps = if is_in_reach { steps_before(work) } else { u64::MAX };
        let totals = by_diagrams(&restricted, &tally, max_steps, max_bytes, context)?;
        if totals.is_some() || !is_in_reach {
            return Ok(totals);
        }
    }
    let size = format!("2^{} inputs on {} gates", circuit.inputs().len(), circuit.gates().len());
    if !is_in_reach {
        let error = Diagnostic::error(format!("{size} are too many to try")).kind(ErrorKind::Limit);
        return Err(error.help("`--random N` gives an estimate").into());
    }
    context.tell(Event::Detail(&format!("trying {size}")));
    let signals = circuit.outputs().lits();
    let ones = count_ones_where(circuit, signals[0], signals, context)?;
    Ok(Some(totals(Engine::Simulation, &restricted, &tally, &cone, ones.into_iter().map(UBig::from).collect())))
}

/// The steps that diagrams get before a simulation of so much work.
fn steps_before(work: f64) -> u64 {
    let early = (work / WORK_PER_EARLY_STEP).min(EARLY_STEPS);
    early.max(work / WORK_PER_LATE_STEP) as u64
}

#[cfg(feature = "bdd")]
fn by_diagrams(
    restricted: &Restricted,
    tally: &Tally,
    max_steps: u64,
    max_bytes: usize,
    context: &Context,
) -> Result<Option<Totals>> {
    let cone = tally.conditioned_cone(&restricted.scorer)?;
    let ones = crate::bdd::count_ones(&cone.circuit, max_steps, max_bytes, context)?;
    Ok(ones.map(|ones| totals(Engine::Bdd, restricted, tally, &cone, ones)))
}

#[cfg(not(feature = "bdd"))]
fn by_diagrams(_: &Restricted, _: &Tally, _: u64, _: usize, _: &Context) -> Result<Option<Totals>> {
    Err(Diagnostic::error("this build of circ2lp has no decision diagrams").kind(ErrorKind::Solver).into())
}

/// From the ones over the inputs that the cone reads. Each of the others doubles them.
fn totals(engine: Engine, restricted: &Restricted, tally: &Tally, cone: &Cone, ones: Vec<UBig>) -> Totals {
    let idle_inputs = restricted.free_inputs() - cone.positions.len();
    let ones: Vec<UBig> = ones.into_iter().map(|ones| ones << idle_inputs).collect();
    Totals { engine, count: ones[0].clone(), sums: tally.totals(&ones) }
}
