//! CaDiCaL (Biere, Faller, Fazekas, Fleury, Froleyks and Pollitt, *CaDiCaL 2.0*, 2024).

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::{CaDiCal, Terminator};
use circ2lp_cnf::Literal;
use circ2lp_refutation::{Checker, ClauseId};
use circ2lp_source::{Context, Diagnostic, ErrorKind, Result};
use foldhash::HashMap;

use super::tracer::{Trace, Tracer};
use super::{Cdcl, Status, Workload};
use crate::proof::ProofLog;

/// The only variables that act before the options can be reset: they make the constructor open a file, or abort.
const TRACING_VARIABLES: [&str; 2] = ["CADICAL_LIDRUP_TRACE", "CADICALLIDRUPTRACE"];

/// These cost time in every call, or remove clauses that the next call would have to restore.
const OFF_FOR_SHORT_CALLS: [&str; 6] = ["inprocessing", "lucky", "walk", "rephase", "stabilize", "compact"];

pub(crate) struct Cadical {
    solver: CaDiCal,
    /// The solver's number for each of the proof's variables.
    variables: HashMap<usize, i32>,
    trace: Rc<RefCell<Trace>>,
    proof: ProofLog,
    context: Context,
}

struct Watchdog {
    proof: ProofLog,
    context: Context,
}

impl Terminator for Watchdog {
    fn terminated(&mut self) -> bool {
        self.context.interruption().is_some() || self.proof.check().is_err()
    }
}

impl Cadical {
    fn untraced(workload: Workload, proof: &ProofLog, context: &Context) -> Result<Self> {
        if let Some(name) = TRACING_VARIABLES.into_iter().find(|name| std::env::var_os(name).is_some()) {
            let error = Diagnostic::error(format!("the embedded SAT solver cannot run while {name} is set"));
            return Err(error.kind(ErrorKind::Solver).help("remove it from the environment").into());
        }
        let mut solver = CaDiCal::new();
        // The constructor has read options from `CADICAL_*` variables. The default leaves out `check`.
        solver.configure("default");
        solver.set("check", 0);
        if workload == Workload::ManyShortCalls {
            for option in OFF_FOR_SHORT_CALLS {
                solver.set(option, 0);
            }
        }
        let trace = Rc::new(RefCell::new(Trace::new(proof.clone())));
        solver.connect_terminator(Watchdog { proof: proof.clone(), context: context.clone() });
        Ok(Self { solver, variables: HashMap::default(), trace, proof: proof.clone(), context: context.clone() })
    }

    fn import(&mut self, literal: Literal) -> i32 {
        let number = || self.trace.borrow_mut().add_variable(literal.variable());
        let variable = *self.variables.entry(literal.variable()).or_insert_with(number);
        if literal.is_negated() { -variable } else { variable }
    }
}

impl Cdcl for Cadical {
    fn new(workload: Workload, proof: &ProofLog, context: &Context) -> Result<Self> {
        let mut cadical = Self::untraced(workload, proof, context)?;
        cadical.solver.connect_proof_tracer1(Tracer(cadical.trace.clone()), true, false);
        Ok(cadical)
    }

    fn without_proof(workload: Workload, context: &Context) -> Result<Self> {
        let mut cadical = Self::untraced(workload, &ProofLog::new(Checker::default(), None), context)?;
        // Each call would first try several whole assignments, and such a solver gets many calls.
        cadical.solver.set("lucky", 0);
        Ok(cadical)
    }

    fn add_once(&mut self, clause: &[Literal]) {
        for &literal in clause {
            let literal = self.import(literal);
            self.solver.constrain(literal);
        }
        self.solver.constrain(0);
    }

    fn add(&mut self, clause: &[Literal], id: ClauseId) {
        self.trace.borrow_mut().adding = id;
        for &literal in clause {
            let literal = self.import(literal);
            self.solver.add(literal);
        }
        self.solver.add(0);
    }

    fn prefer(&mut self, literal: Literal) {
        let literal = self.import(literal);
        self.solver.phase(literal);
    }

    fn solve(&mut self, assumptions: &[Literal], max_conflicts: Option<u64>) -> Result<Status> {
        for &assumption in assumptions {
            let assumption = self.import(assumption);
            self.solver.assume(assumption);
        }
        if let Some(limit) = max_conflicts {
            self.solver.limit("conflicts", limit.clamp(1, i32::MAX as u64) as i32);
        }
        let status = self.solver.solve();
        self.proof.check()?;
        match status {
            cadical_sys::Status::SATISFIABLE => Ok(Status::Satisfiable),
            cadical_sys::Status::UNSATISFIABLE => Ok(Status::Unsatisfiable),
            cadical_sys::Status::UNKNOWN => self.context.check().map(|()| Status::Unknown),
        }
    }

    fn value(&mut self, literal: Literal) -> Option<bool> {
        let &variable = self.variables.get(&literal.variable())?;
        Some((self.solver.val(variable) > 0) != literal.is_negated())
    }

    fn failed(&mut self, assumption: Literal) -> bool {
        let assumption = self.import(assumption);
        self.solver.failed(assumption)
    }

    fn conclude(&mut self, clause: &[Literal]) -> ClauseId {
        self.solver.conclude();
        let conclusion = self.trace.borrow().conclusion;
        self.proof.derive(clause.iter().copied(), &[conclusion])
    }

    fn conflicts(&self) -> u64 {
        self.solver.get_statistic_value("conflicts").max(0) as u64
    }

    fn propagations(&self) -> u64 {
        self.solver.get_statistic_value("propagations").max(0) as u64
    }
}
