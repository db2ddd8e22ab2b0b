//! Proving a clause from a handful of others by case splits.
//!
//! Most steps of a sweep concern a few gates, and a call to the SAT solver would cost a hundred times more than the
//! step. With at most 64 variables, a clause or an assignment is two words.

use std::num::NonZero;
use std::ops::Range;

use circ2lp_cnf::{Clause, Literal};
use circ2lp_refutation::ClauseId;
use smallvec::SmallVec;

use crate::proof::ProofLog;

type Mask = u64;

pub(super) const MAX_VARIABLES: usize = Mask::BITS as usize;

/// A set of literals.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Literals {
    positive: Mask,
    negative: Mask,
}

impl Literals {
    fn variables(self) -> Mask {
        self.positive | self.negative
    }

    fn with(self, other: Self) -> Self {
        Self { positive: self.positive | other.positive, negative: self.negative | other.negative }
    }

    fn within(self, variables: Mask) -> Self {
        Self { positive: self.positive & variables, negative: self.negative & variables }
    }

    fn negated(self) -> Self {
        Self { positive: self.negative, negative: self.positive }
    }

    fn meets(self, other: Self) -> bool {
        (self.positive & other.positive) | (self.negative & other.negative) != 0
    }
}

/// Why a clause was not proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    /// The premises do not imply it.
    Countermodel,
    TooManyCases,
}

/// A derived clause, as a place in [`CaseSplitter`]. It enters the proof only when it is committed.
pub(super) type Lemma = usize;

pub(super) struct CaseSplitter {
    /// The variable of each bit, and for each variable its bit if that leads back to it.
    variables: Vec<usize>,
    bits: Vec<u8>,
    /// The premises, and then the lemmas.
    clauses: Vec<Literals>,
    /// For the premises and the lemmas that are committed.
    ids: Vec<ClauseId>,
    /// For each lemma, its part of `hints`, which are places in `clauses`, last first.
    derivations: Vec<Range<usize>>,
    hints: Vec<usize>,
    /// Each clause that has propagated, with the variable that it set.
    trail: Vec<(usize, Mask)>,
    cases_left: usize,
}

impl CaseSplitter {
    pub(super) fn new(variable_count: usize) -> Self {
        Self {
            variables: Vec::new(),
            bits: vec![0; variable_count],
            clauses: Vec::new(),
            ids: Vec::new(),
            derivations: Vec::new(),
            hints: Vec::new(),
            trail: Vec::new(),
            cases_left: 0,
        }
    }

    /// Forgets everything, and allows so many splits from now on.
    pub(super) fn start(&mut self, max_cases: usize) {
        self.variables.clear();
        self.clauses.clear();
        self.ids.clear();
        self.derivations.clear();
        self.hints.clear();
        self.cases_left = max_cases;
    }

    /// Premises come before the first lemma.
    pub(super) fn assume(&mut self, premises: impl IntoIterator<Item = (Clause, ClauseId)>) {
        for (clause, id) in premises {
            let literals = self.import(&clause);
            self.clauses.push(literals);
            self.ids.push(id);
        }
    }

    /// Derives exactly this clause.
    pub(super) fn prove(&mut self, clause: Clause) -> Result<Lemma, Failure> {
        let negation = self.import(&clause).negated();
        self.trail.clear();
        self.refute(negation, negation, Some(negation.variables()))
    }

    /// Adds the lemmas to the proof, and deletes all but `kept` again.
    pub(super) fn commit(&mut self, kept: &[Lemma], proof: &ProofLog) {
        let first = self.ids.len();
        let mut hints = SmallVec::<[ClauseId; 32]>::new();
        for (lemma, derivation) in (first..).zip(&self.derivations) {
            hints.clear();
            hints.extend(self.hints[derivation.clone()].iter().rev().map(|&hint| self.ids[hint]));
            self.ids.push(proof.derive(self.export(self.clauses[lemma]), &hints));
        }
        for lemma in (first..self.ids.len()).filter(|lemma| !kept.contains(lemma)) {
            proof.delete(self.ids[lemma]);
        }
    }

    /// The number of a committed lemma.
    pub(super) fn id(&self, lemma: Lemma) -> ClauseId {
        self.ids[lemma]
    }

    /// Learns a clause against the `decisions` that lead to a conflict, and against those on `forced` variables.
    fn refute(&mut self, mut assigned: Literals, decisions: Literals, forced: Option<Mask>) -> Result<Lemma, Failure> {
        loop {
            if let Some(conflict) = self.propagate(&mut assigned) {
                return Ok(self.learn(conflict, decisions, forced.unwrap_or(0)));
            }
            let variable = self.most_constrained(assigned).ok_or(Failure::Countermodel)?;
            self.cases_left = self.cases_left.checked_sub(1).ok_or(Failure::TooManyCases)?;
            let case = Literals { positive: variable, negative: 0 };
            let trail_length = self.trail.len();
            // The depth is at most the number of variables.
            let lemma = self.refute(assigned.with(case), decisions.with(case), None)?;
            self.trail.truncate(trail_length);
            if forced.is_none() && self.clauses[lemma].variables() & variable == 0 {
                return Ok(lemma);
            }
        }
    }

    /// Gives the clause that becomes false, if one does.
    fn propagate(&mut self, assigned: &mut Literals) -> Option<usize> {
        loop {
            let before = *assigned;
            for (place, &clause) in self.clauses.iter().enumerate() {
                let open = clause.variables() & !assigned.variables();
                if !clause.meets(*assigned) & (open & open.wrapping_sub(1) == 0) {
                    if open == 0 {
                        return Some(place);
                    }
                    *assigned = assigned.with(clause.within(open));
                    self.trail.push((place, open));
                }
            }
            if *assigned == before {
                return None;
            }
        }
    }

    /// A variable of as many shortened clauses as any, counting up to four. With no such clause, all that is left are
    /// whole gates, which can be satisfied.
    fn most_constrained(&self, assigned: Literals) -> Option<Mask> {
        let mut at_least: [Mask; 4] = [0; 4];
        for clause in &self.clauses {
            let is_shortened = !clause.meets(assigned) & clause.meets(assigned.negated());
            let open = if is_shortened { clause.variables() & !assigned.variables() } else { 0 };
            for count in (1..4).rev() {
                at_least[count] |= at_least[count - 1] & open;
            }
            at_least[0] |= open;
        }
        let best = at_least.into_iter().rfind(|&variables| variables != 0)?;
        Some(1 << best.trailing_zeros())
    }

    fn learn(&mut self, conflict: usize, decisions: Literals, forced: Mask) -> Lemma {
        let start = self.hints.len();
        self.hints.push(conflict);
        let mut needed = self.clauses[conflict].variables();
        for &(reason, variable) in self.trail.iter().rev() {
            if needed & variable != 0 {
                needed |= self.clauses[reason].variables();
                self.hints.push(reason);
            }
        }
        self.derivations.push(start..self.hints.len());
        self.clauses.push(decisions.within(needed | forced).negated());
        self.clauses.len() - 1
    }

    fn import(&mut self, clause: &[Literal]) -> Literals {
        let mut literals = Literals::default();
        for literal in clause {
            let bit = &mut self.bits[literal.variable()];
            if self.variables.get(usize::from(*bit)) != Some(&literal.variable()) {
                assert!(self.variables.len() < MAX_VARIABLES, "callers keep their windows small");
                *bit = self.variables.len() as u8;
                self.variables.push(literal.variable());
            }
            literals.positive |= Mask::from(!literal.is_negated()) << *bit;
            literals.negative |= Mask::from(literal.is_negated()) << *bit;
        }
        literals
    }

    fn export(&self, clause: Literals) -> impl Iterator<Item = Literal> {
        let mut left = clause.variables();
        std::iter::from_fn(move || {
            let bit = NonZero::new(left)?.trailing_zeros();
            left &= left - 1;
            Some(Literal::positive(self.variables[bit as usize]) ^ (clause.negative >> bit & 1 == 1))
        })
    }
}
