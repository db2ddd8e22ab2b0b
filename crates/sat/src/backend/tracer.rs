//! Passing CaDiCaL's steps on to the proof, under the proof's numbers for variables and clauses.
//!
//! Nothing here is trusted. What the solver calls an original or a restored clause only becomes another name for a
//! clause that the checker already holds.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::ProofTracer;
use circ2lp_cnf::Literal;
use circ2lp_refutation::ClauseId;
use foldhash::HashMap;

use crate::proof::ProofLog;

/// Stands for a clause that the solver has never announced. The checker refuses it as a hint.
const UNKNOWN: ClauseId = 0;

pub(super) struct Trace {
    proof: ProofLog,
    /// The proof's literal for each of the solver's variables.
    variables: Vec<Literal>,
    /// By the solver's numbers.
    clauses: HashMap<i64, Entry>,
    hints: Vec<ClauseId>,
    /// The clause that the solver is being given.
    pub(super) adding: ClauseId,
    /// The clause that ended the last search.
    pub(super) conclusion: ClauseId,
}

struct Entry {
    id: ClauseId,
    /// The solver derived it, so nobody else needs it.
    is_owned: bool,
    /// The solver sets it aside with an eliminated variable, and may restore it.
    is_set_aside: bool,
}

impl Trace {
    pub(super) fn new(proof: ProofLog) -> Self {
        let variables = vec![Literal::FALSE];
        Self { proof, variables, clauses: HashMap::default(), hints: Vec::new(), adding: UNKNOWN, conclusion: UNKNOWN }
    }

    /// Gives the solver's number for it.
    pub(super) fn add_variable(&mut self, variable: usize) -> i32 {
        self.variables.push(Literal::positive(variable));
        self.variables.len() as i32 - 1
    }

    fn id(&self, solver_id: i64) -> ClauseId {
        self.clauses.get(&solver_id).map_or(UNKNOWN, |entry| entry.id)
    }

    fn derive(&mut self, solver_id: i64, clause: &[i32], antecedents: &[i64]) {
        let mut hints = std::mem::take(&mut self.hints);
        hints.clear();
        hints.extend(antecedents.iter().map(|&antecedent| self.id(antecedent)));
        let export = |&literal: &i32| {
            self.variables.get(literal.unsigned_abs() as usize).map_or(Literal::FALSE, |&known| known ^ (literal < 0))
        };
        let id = self.proof.derive(clause.iter().map(export), &hints);
        self.clauses.insert(solver_id, Entry { id, is_owned: true, is_set_aside: false });
        self.hints = hints;
    }
}

impl Drop for Trace {
    fn drop(&mut self) {
        let mut owned: Vec<_> = self.clauses.values().filter(|entry| entry.is_owned).map(|entry| entry.id).collect();
        // The map's order differs from run to run, and the proof's text should not.
        owned.sort_unstable();
        for id in owned {
            self.proof.delete(id);
        }
    }
}

pub(super) struct Tracer(pub(super) Rc<RefCell<Trace>>);

impl ProofTracer for Tracer {
    fn add_original_clause(&mut self, id: i64, _: bool, _: &[i32], restored: bool) {
        let trace = &mut *self.0.borrow_mut();
        if !restored {
            trace.clauses.insert(id, Entry { id: trace.adding, is_owned: false, is_set_aside: false });
        } else if let Some(entry) = trace.clauses.get_mut(&id) {
            entry.is_set_aside = false;
        }
    }

    fn add_derived_clause(&mut self, id: i64, _: bool, _: i32, clause: &[i32], antecedents: &[i64]) {
        self.0.borrow_mut().derive(id, clause, antecedents);
    }

    fn add_assumption_clause(&mut self, id: i64, clause: &[i32], antecedents: &[i64]) {
        self.0.borrow_mut().derive(id, clause, antecedents);
    }

    fn delete_clause(&mut self, id: i64, _: bool, _: &[i32]) {
        let trace = &mut *self.0.borrow_mut();
        if trace.clauses.get(&id).is_some_and(|entry| entry.is_set_aside) {
            return;
        }
        if let Some(Entry { id, is_owned: true, .. }) = trace.clauses.remove(&id) {
            trace.proof.delete(id);
        }
    }

    fn weaken_minus(&mut self, id: i64, _: &[i32]) {
        if let Some(entry) = self.0.borrow_mut().clauses.get_mut(&id) {
            entry.is_set_aside = true;
        }
    }

    fn conclude_unsat(&mut self, _: i32, ids: &[i64]) {
        let trace = &mut *self.0.borrow_mut();
        trace.conclusion = ids.last().map_or(UNKNOWN, |&id| trace.id(id));
    }

    fn strengthen(&mut self, _: i64) {}
    fn finalize_clause(&mut self, _: i64, _: &[i32]) {}
    fn add_assumption(&mut self, _: i32) {}
    fn add_constraint(&mut self, _: &[i32]) {}
    fn reset_assumptions(&mut self) {}
    fn conclude_sat(&mut self, _: i32, _: &[i32]) {}
    fn conclude_unknown(&mut self, _: &[i32]) {}
}
