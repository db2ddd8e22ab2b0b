//! The one proof that all solvers of a run add to. Each step is checked at once, and perhaps written.

use std::cell::RefCell;
use std::io;
use std::rc::Rc;

use circ2lp_cnf::Literal;
use circ2lp_refutation::{Checker, ClauseId};
use circ2lp_source::{Diagnostic, Error, ErrorKind, Result};

use crate::text::LratWriter;
use crate::{CHECKS_REFUTATIONS, memory};

/// The memory is checked each time the live clauses have grown by this many literals.
const LITERALS_PER_CHECK: usize = 1 << 17;

/// A handle that the solver's callbacks share. They cannot fail, so the first failure waits for [`Self::check`].
#[derive(Clone)]
pub(crate) struct ProofLog(Rc<RefCell<State>>);

struct State {
    checker: Checker,
    writer: Option<LratWriter>,
    failure: Option<Error>,
    literals: Vec<i32>,
    /// The most live literals for which the memory was checked.
    checked_literals: usize,
}

impl ProofLog {
    pub(crate) fn new(checker: Checker, writer: Option<LratWriter>) -> Self {
        Self(Rc::new(RefCell::new(State { checker, writer, failure: None, literals: Vec::new(), checked_literals: 0 })))
    }

    pub(crate) fn declare_variables(&self, count: usize) {
        self.0.borrow_mut().checker.declare_variables(count);
    }

    /// Adds a clause that the caller has checked against the circuit.
    pub(crate) fn add_premise(&self, clause: &[i32]) -> Result<ClauseId> {
        self.0.borrow_mut().checker.add_premise(clause).map_err(|flaw| unsound(&flaw.to_string()))
    }

    /// Adds a clause that follows from `hints` by unit propagation.
    pub(crate) fn derive(&self, clause: impl IntoIterator<Item = Literal>, hints: &[ClauseId]) -> ClauseId {
        let log = &mut *self.0.borrow_mut();
        if log.is_open() {
            log.literals.clear();
            log.literals.extend(clause.into_iter().map(Literal::dimacs));
            log.failure = log.add_step(hints).err();
        }
        log.checker.last_id()
    }

    pub(crate) fn delete(&self, id: ClauseId) {
        let log = &mut *self.0.borrow_mut();
        if log.is_open() {
            log.failure = log.checker.delete(id).err().map(|flaw| unsound(&flaw.to_string()));
            if let Some(writer) = &mut log.writer {
                writer.delete(id);
            }
        }
    }

    /// Fails if a step was refused, or could not be written.
    pub(crate) fn check(&self) -> Result<()> {
        self.0.borrow().failure.clone().map_or(Ok(()), Err)
    }

    /// Fails unless the checker has accepted the empty clause.
    pub(crate) fn check_refuted(&self) -> Result<()> {
        self.check()?;
        if CHECKS_REFUTATIONS && !self.0.borrow().checker.is_refuted() {
            return Err(unsound("the proof lacks the empty clause"));
        }
        Ok(())
    }

    pub(crate) fn steps(&self) -> u64 {
        self.0.borrow().checker.steps()
    }
}

impl State {
    /// Nothing is added after a failure, or after the empty clause, from which all else follows.
    fn is_open(&self) -> bool {
        CHECKS_REFUTATIONS && self.failure.is_none() && !self.checker.is_refuted()
    }

    fn add_step(&mut self, hints: &[ClauseId]) -> Result<()> {
        let id = self.checker.last_id() + 1;
        self.checker.derive(id, &self.literals, hints).map_err(|flaw| unsound(&flaw.to_string()))?;
        if self.checker.live_literals() > self.checked_literals + LITERALS_PER_CHECK {
            self.checked_literals = self.checker.live_literals();
            memory::check(self.checker.variable_count(), self.checked_literals)?;
        }
        if let Some(writer) = &mut self.writer {
            writer.derive(id, &self.literals, hints).map_err(unwritable)?;
        }
        Ok(())
    }
}

pub(crate) fn unsound(cause: &str) -> Error {
    let error = Diagnostic::error(format!("the SAT engine's answer does not verify: {cause}"));
    error.kind(ErrorKind::Solver).help("this is a bug in circ2lp or in its SAT solver").into()
}

pub(crate) fn unwritable(cause: io::Error) -> Error {
    let kind = if cause.kind() == io::ErrorKind::OutOfMemory { ErrorKind::Limit } else { ErrorKind::Io };
    match cause.downcast::<Error>() {
        Ok(interruption) => interruption,
        Err(cause) => Diagnostic::error(format!("cannot write the proof: {cause}")).kind(kind).into(),
    }
}
