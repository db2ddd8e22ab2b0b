//! Integer questions, which the engines answer on the gates and the rows then confirm.

use circ2lp_certify::{self as certify, Answer};
use circ2lp_question::Question;
use circ2lp_solve::{Solved, conflict, solve_integer};
use circ2lp_source::Context;

use super::{Solution, SolveOptions, Status};
use crate::{Lp, Result};

impl Lp {
    pub(super) fn integer_solution(&self, options: &SolveOptions, context: &Context) -> Result<Solution> {
        let question = match self.question(context) {
            Ok(question) => Some(question),
            // The direct method takes programs that cannot be unrolled, and then the rows are all there is.
            Err(_) if self.rows.direct().is_some() && !options.settings.wants_refutation => None,
            Err(error) => return Err(error),
        };
        let solve = |question: &Question| solve_integer(question, Some(&self.view()), &options.settings, context);
        let solved = match &question {
            Some(question) => solve(question),
            None => Question::of_rows(&self.model(), context).and_then(|question| solve(&question)),
        };
        let Solved { answer, refutation } = match solved {
            Err(error) if error.is_interruption() => Answer::bare(certify::Status::TimeLimit).into(),
            solved => solved?,
        };
        let mut solution = self.solution(self.through_milp(answer));
        if let Some(question) = &question {
            solution.name_conflict(question, context)?;
        }
        solution.keep(refutation, options, false);
        Ok(solution)
    }
}

impl Solution {
    /// Finds the conditions to blame, if it is infeasible.
    pub(super) fn name_conflict(&mut self, question: &Question, context: &Context) -> Result<()> {
        if self.status() == Status::Infeasible {
            let culprits = conflict(question, context)?;
            self.conflict = culprits.into_iter().map(|position| question.conditions[position].text.clone()).collect();
            self.conflict.dedup();
        }
        Ok(())
    }
}
