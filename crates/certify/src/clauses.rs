//! A question as a file for a SAT or MaxSAT solver, and the verification of a stored refutation.

use std::io::{self, BufRead, Write};

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_circuit::Lit;
use circ2lp_cnf::{Cnf, Literal, write_dimacs, write_wcnf};
use circ2lp_lp::Rational;
use circ2lp_source::{Context, ErrorKind, Result, Source};
use dashu_int::UBig;

use crate::{Answer, Formula, Proof, Question, Status};

/// A question's conditions as clauses, and its objective as soft ones. Input `i` is variable `i + 1`.
#[derive(Clone, Debug)]
pub struct Clauses {
    formula: Formula,
    cnf: Cnf,
}

impl Clauses {
    /// Each of `kept`, such as the outputs, gets a variable even if the question does not depend on it.
    pub fn new(question: &Question<'_>, kept: &[Lit]) -> Result<Self> {
        let formula = Formula::new(question);
        let terms = formula.terms().iter().map(|&(lit, _)| lit);
        let kept: Vec<Lit> = terms.chain(kept.iter().map(|&lit| formula.image(lit))).collect();
        let cnf = Cnf::keeping(&formula.circuit()?, formula.condition(), &kept);
        Ok(Self { formula, cnf })
    }

    /// The DIMACS literal that equals a signal of the question's circuit. Inputs and kept signals have one.
    pub fn literal(&self, lit: Lit) -> Option<i32> {
        self.cnf.literal(self.formula.image(lit)).map(Literal::dimacs)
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
        self.formula.terms().len()
    }

    /// The weight of all soft clauses. The MaxSAT Evaluation's solvers need it to be below 2^63.
    pub fn total_weight(&self) -> &UBig {
        self.formula.top_score()
    }

    /// The weight of the soft clauses that fail where the objective has this value.
    pub fn cost_of(&self, value: &Rational) -> UBig {
        self.formula.top_score() - self.formula.score_of(value)
    }

    /// Writes DIMACS, which has no objective.
    pub fn write_cnf(&self, out: &mut dyn Write) -> io::Result<()> {
        write_dimacs(&self.cnf, "", out)
    }

    /// Writes WCNF, with a comment that turns a cost into the objective.
    pub fn write_wcnf(&self, out: &mut dyn Write) -> io::Result<()> {
        let literal = |lit: Lit| self.cnf.literal(lit).expect("the terms are kept");
        let soft: Vec<_> = self.formula.terms().iter().map(|(lit, weight)| (literal(*lit), weight.clone())).collect();
        let step = self.formula.value_of(&UBig::ZERO) - self.formula.value_of(&UBig::ONE);
        let comment = format!("objective = {} + cost * {step}", self.formula.value_of(self.formula.top_score()));
        write_wcnf(&self.cnf, &soft, &comment, out)
    }
}

impl Question<'_> {
    /// Verifies an outside solver's input. It is proved optimal only if the weights allow no better.
    pub fn check_input(&self, input: BitVec, claimed: Status) -> Answer {
        let answer = self.verify_input(input, claimed);
        let formula = Formula::new(self);
        if answer.solution.as_ref().is_some_and(|(_, value)| *value == formula.value_of(formula.top_score())) {
            return Answer { status: Status::Optimal, proof: Some(Proof::Propagation), ..answer };
        }
        answer
    }

    /// Verifies, with no solver, that `input` meets the conditions and that the files refute every better one. With no
    /// input they must refute the conditions. The answer's point has the inputs alone.
    ///
    /// # Errors
    /// If a file cannot be read, or the context stops the work. A proof that does not hold gives an unverified answer.
    pub fn check_proof(
        &self,
        input: Option<&BitSlice>,
        cnf: &Source,
        lrat_name: &str,
        lrat: impl BufRead,
        context: &Context,
    ) -> Result<Answer> {
        let answer = match input {
            Some(input) if input.len() != self.circuit.inputs().len() => {
                Answer::unverified("its answer is for a circuit with another number of inputs")
            }
            Some(input) => self.verify_input(input.to_bitvec(), Status::Optimal),
            None => Answer::bare(Status::Infeasible),
        };
        if answer.status == Status::Unverified {
            return Ok(answer);
        }
        let mut formula = Formula::new(self);
        let better = formula.beats(answer.solution.as_ref().map(|(_, value)| value));
        match circ2lp_refutation::verify(&formula.circuit()?, better, cnf, lrat_name, lrat, context) {
            Ok(_) => Ok(Answer { proof: Some(Proof::Refutation), ..answer }),
            Err(error) if error.kind() == ErrorKind::Input => {
                let flaw = &error.0[0];
                let place = flaw.location.as_ref().map_or(String::new(), |at| format!("{}:{}: ", at.file, at.line));
                Ok(Answer::unverified(format!("{place}{}", flaw.message)))
            }
            Err(error) => Err(error),
        }
    }
}
