//! A question as a file for a SAT or MaxSAT solver.

use std::io::{self, Write};

use circ2lp_circuit::Lit;
use circ2lp_cnf::{Cnf, Literal, write_dimacs, write_wcnf};
use circ2lp_lp::Rational;
use circ2lp_source::{Context, Result};
use dashu_int::UBig;

use crate::{Question, Scorer};

/// A question's conditions as clauses, and its objective as soft ones. Input `i` is variable `i + 1`.
#[derive(Clone, Debug)]
pub struct Clauses {
    scorer: Scorer,
    cnf: Cnf,
}

impl Clauses {
    /// Each output gets a variable, even if the question does not depend on it.
    pub fn new(question: &Question, context: &Context) -> Result<Self> {
        let scorer = Scorer::new(question, context)?;
        let terms = scorer.terms().iter().map(|&(lit, _)| lit);
        let outputs = question.circuit.outputs().lits().iter().map(|&lit| scorer.image(lit));
        let kept: Vec<Lit> = terms.chain(outputs).collect();
        let cnf = Cnf::keeping(&scorer.circuit()?, scorer.condition(), &kept, context)?;
        Ok(Self { scorer, cnf })
    }

    /// The DIMACS literal that equals a signal of the question's circuit. Inputs and outputs have one.
    pub fn literal(&self, lit: Lit) -> Option<i32> {
        self.cnf.literal(self.scorer.image(lit)).map(Literal::dimacs)
    }

    /// The highest variable.
    pub fn variable_count(&self) -> usize {
        self.cnf.variable_count()
    }

    /// The hard clauses.
    pub fn clause_count(&self) -> usize {
        self.cnf.clause_count()
    }

    /// Over all hard clauses.
    pub fn literal_count(&self) -> usize {
        self.cnf.clauses().map(|clause| clause.len()).sum()
    }

    /// The soft clauses, which only WCNF has.
    pub fn soft_clause_count(&self) -> usize {
        self.scorer.terms().len()
    }

    /// The weight of all soft clauses. The MaxSAT Evaluation's solvers need it to be below 2^63.
    pub fn total_weight(&self) -> &UBig {
        self.scorer.top_score()
    }

    /// The weight of the soft clauses that fail where the objective has this value.
    pub fn cost_of(&self, value: &Rational) -> UBig {
        self.scorer.top_score() - self.scorer.score_of(value)
    }

    /// Writes DIMACS, which has no objective.
    pub fn write_cnf(&self, out: &mut dyn Write) -> io::Result<()> {
        write_dimacs(&self.cnf, "", out)
    }

    /// Writes WCNF, with a comment that turns a cost into the objective.
    pub fn write_wcnf(&self, out: &mut dyn Write) -> io::Result<()> {
        let literal = |lit: Lit| self.cnf.literal(lit).expect("the terms are kept");
        let soft: Vec<_> = self.scorer.terms().iter().map(|(lit, weight)| (literal(*lit), weight.clone())).collect();
        let step = self.scorer.value_of(&UBig::ZERO) - self.scorer.value_of(&UBig::ONE);
        let comment = format!("objective = {} + cost * {step}", self.scorer.value_of(self.scorer.top_score()));
        write_wcnf(&self.cnf, &soft, &comment, out)
    }
}
