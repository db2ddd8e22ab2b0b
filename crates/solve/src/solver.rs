//! The choice of solver.

use std::time::Duration;

use circ2lp_source::{Diagnostic, Result};

use crate::exact::Exact;
use crate::external::Program;
use crate::{Answer, Instance, Point, Status, simplex};

/// Who solves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Solver {
    /// Propagation, for the paper's LPs.
    Exact,
    /// The embedded `microlp`.
    Simplex,
    /// The program `highs`.
    Highs,
    /// The program `glpsol`.
    Glpk,
    /// The program `cbc`.
    Cbc,
}

impl Solver {
    /// The spelling on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Simplex => "simplex",
            Self::Highs => "highs",
            Self::Glpk => "glpk",
            Self::Cbc => "cbc",
        }
    }

    /// The strongest floating-point solver on this machine.
    fn best_present() -> Self {
        let is_present = |&solver: &Self| Program::of(solver).is_some_and(|program| program.locate().is_ok());
        [Self::Highs, Self::Cbc, Self::Glpk].into_iter().find(is_present).unwrap_or(Self::Simplex)
    }
}

impl Instance<'_> {
    /// Solves and verifies. With no solver named it takes `Exact` where that applies, else the
    /// best one present.
    pub fn solve(&self, solver: Option<Solver>, time_limit: Option<Duration>) -> Result<Answer> {
        let known = self.exact();
        let settled = matches!(known, Exact::Optimal(_) | Exact::Infeasible(_));
        let solver = solver.unwrap_or_else(|| if settled { Solver::Exact } else { Solver::best_present() });
        let answer = match (solver, Program::of(solver)) {
            (_, Some(program)) => self.verify(program.run(&self.model, time_limit)?, &known),
            (Solver::Exact, _) => self.settle(known)?,
            _ => self.verify(simplex::run(self, time_limit), &known),
        };
        Ok(Answer { solver: Some(solver), ..answer })
    }

    fn settle(&self, known: Exact) -> Result<Answer> {
        match known {
            Exact::Optimal(proof) => {
                let point = Point::Integral(proof.point);
                let value = self.objective_at(&point);
                Ok(Answer { solution: Some((point, value)), proved: true, ..Answer::bare(Status::Optimal) })
            }
            Exact::Infeasible(row) => Ok(self.proved_infeasible(row)),
            _ => Err(Diagnostic::error("the exact solver cannot prove an optimum for this model")
                .help("it needs --input, and either --fix or a d that is 0 or small enough (-d auto)")
                .help("--solver auto takes another solver where it must")
                .into()),
        }
    }
}
