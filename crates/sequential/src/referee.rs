//! Takes what the engines find, verifies it, and stops them once the question is settled.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use circ2lp_induction::is_safe_for;
use circ2lp_source::{Cancel, Context, Diagnostic, Error, ErrorKind, Event, Result, counted};
use circ2lp_transition::{System, Trace};

use crate::invariant::Invariant;
use crate::reduction::Reduction;
use crate::refuter::SatRefuter;
use crate::standings::Standings;
use crate::{Outcome, Verdict, check_witness};

/// What the engines of one search share.
pub struct Referee<'a> {
    pub(crate) system: &'a System,
    /// It is cancelled once the question is settled.
    pub(crate) context: Context,
    callers_context: &'a Context,
    settled: Cancel,
    standings: Mutex<Standings>,
    reduction: Mutex<Arc<Reduction>>,
}

impl<'a> Referee<'a> {
    pub(crate) fn new(system: &'a System, max_cycles: Option<usize>, context: &'a Context) -> Self {
        let settled = Cancel::default();
        let referee = Self {
            system,
            context: context.clone().with_cancel(settled.clone()),
            callers_context: context,
            settled,
            standings: Mutex::new(Standings { max_cycles, ..Standings::default() }),
            reduction: Mutex::new(Arc::new(Reduction::new(system))),
        };
        referee.tell_size("in the cone of influence");
        referee.stop_if_settled();
        referee
    }

    pub(crate) fn standings(&self) -> MutexGuard<'_, Standings> {
        self.standings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The smallest form of the system so far.
    pub(crate) fn reduction(&self) -> Arc<Reduction> {
        self.reduction.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) fn tell(&self, detail: &str) {
        self.context.tell(Event::Detail(detail));
    }

    /// No run fails within so many cycles.
    pub(crate) fn cover(&self, cycles: usize, engine: &'static str) {
        self.standings().cover(cycles, engine);
        self.stop_if_settled();
    }

    /// A failing run of a reduced system.
    pub(crate) fn offer_trace(&self, reduction: &Reduction, trace: Trace, engine: &'static str) -> Result<()> {
        let mut trace = reduction.original_trace(self.system, trace);
        let Some(cycle) = trace.first_failure(self.system) else {
            return Err(unsound(&format!("the trace from {engine} does not fail")));
        };
        trace.inputs.truncate(cycle + 1);
        if self.standings().offer(trace, engine) {
            self.tell(&format!("{engine}: a run fails in cycle {cycle}"));
        }
        self.stop_if_settled();
        Ok(())
    }

    /// An invariant of a reduced system, by which it can be reduced further.
    pub(crate) fn offer_equalities(&self, reduction: &Reduction, invariant: &Invariant, engine: &'static str) {
        let merged = reduction.merged(invariant);
        // Another engine may have done better meanwhile.
        if merged.size() <= self.reduction().size() {
            *self.reduction.lock().unwrap_or_else(PoisonError::into_inner) = Arc::new(merged);
        }
        self.tell_size(&format!("after {engine}"));
    }

    /// An invariant of a reduced system that rules out its bad states.
    pub(crate) fn offer_proof(&self, reduction: &Reduction, invariant: &Invariant, engine: &'static str) -> Result<()> {
        let invariant = reduction.original_invariant(invariant);
        self.tell(&format!("{engine}: checking an invariant of {invariant}"));
        let witness = invariant.witness(self.system, &self.context)?;
        if let Some(flaw) = check_witness(self.system, &witness, &self.context)? {
            return Err(unsound(&format!("the witness from {engine} is refused, for {flaw}")));
        }
        self.standings().witness = Some((witness, engine));
        self.stop_if_settled();
        Ok(())
    }

    /// `ending` is how the engines have stopped.
    pub(crate) fn outcome(self, ending: Result<()>) -> Result<Outcome> {
        unless_interrupted(ending)?;
        let unmatched = self.reduction().unmatched_latches();
        let mut standings = std::mem::take(&mut *self.standings());
        if let Some((witness, engine)) = standings.witness.take() {
            return Ok(Outcome { verdict: Verdict::Safe { witness }, engine: Some(engine), unmatched: Vec::new() });
        }
        let is_settled = standings.is_settled();
        if !is_settled {
            unless_late(self.callers_context.check())?;
        }
        if standings.failing_length().is_some()
            && let Some((trace, engine)) = standings.trace
        {
            let verdict = Verdict::Fails { trace, is_shortest: is_settled };
            return Ok(Outcome { verdict, engine: Some(engine), unmatched });
        }
        let cycles = standings.covered.min(standings.horizon());
        if is_settled && unless_late(self.confirm_cycles(cycles))?.is_some() {
            return Ok(Outcome { verdict: Verdict::SafeFor { cycles }, engine: standings.coverer, unmatched });
        }
        Ok(Outcome { verdict: Verdict::Open { cycles }, engine: None, unmatched })
    }

    fn confirm_cycles(&self, cycles: usize) -> Result<()> {
        self.tell(&format!("checking that no run fails within {}", counted(cycles, "cycle")));
        let context = self.callers_context;
        if !is_safe_for(self.system, cycles, &mut SatRefuter::new(context), context)? {
            return Err(unsound("a run fails within the cycles that they covered"));
        }
        Ok(())
    }

    fn stop_if_settled(&self) {
        if self.standings().is_settled() {
            self.settled.cancel();
        }
    }

    fn tell_size(&self, when: &str) {
        let system = &self.reduction().system;
        let gates = counted(system.circuit.gates().len(), "gate");
        self.tell(&format!("{} and {gates} {when}", counted(system.latches.len(), "register")));
    }
}

pub(crate) fn unless_interrupted(ending: Result<()>) -> Result<()> {
    match ending {
        Err(error) if error.is_interruption() => Ok(()),
        ending => ending,
    }
}

/// `None` if the deadline has passed.
fn unless_late<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::TimeLimit => Ok(None),
        result => result.map(Some),
    }
}

fn unsound(cause: &str) -> Error {
    let error = Diagnostic::error(format!("the engines' answer does not verify: {cause}"));
    error.kind(ErrorKind::Solver).help("this is a bug in circ2lp or in its SAT solver").into()
}
