//! A solver's report that there is no solution has no values to verify, so it gets a second opinion.

use std::time::Duration;

use circ2lp_certify::{Answer, Instance, Point, Status};
use circ2lp_lp::Objective;
use circ2lp_question::Question;
use circ2lp_solve::{Choice, Settings, solve, solve_integer};
use circ2lp_source::{Context, Diagnostic};

use crate::{Lp, Result};

/// How long the second opinion may take if the caller sets no limit.
const PATIENCE: Duration = Duration::from_secs(5);

impl Lp {
    /// Judges the report that no 0/1 input meets this LP's conditions.
    pub(super) fn judge_no_input(&self, context: &Context) -> Result<Answer> {
        let question = self.question(context)?;
        self.judge_by(context, |context| any_input(question, context))
    }

    /// Judges the report that an instance has no point. With `is_own` it is this LP, and else a file's question.
    pub(super) fn judge_no_point(&self, instance: &Instance<'_>, is_own: bool, context: &Context) -> Result<Answer> {
        let no_objective = Objective::default();
        let model = circ2lp_lp::Model { objective: &no_objective, ..instance.model };
        self.judge_by(context, |context| {
            if !model.integer {
                return solve(&Instance { model, ..*instance }, Choice::Auto, context);
            }
            // The engines are faster on gates, but the direct method takes programs that cannot be unrolled.
            match is_own.then(|| self.question(context)) {
                Some(Ok(question)) => any_input(question, context),
                _ => any_input(Question::of_rows(&model, context)?, context),
            }
        })
    }

    fn judge_by(
        &self,
        context: &Context,
        search: impl FnOnce(&Context) -> circ2lp_source::Result<Answer>,
    ) -> Result<Answer> {
        let found = match search(&context.clone().silenced().with_time_limit(context.time_left().unwrap_or(PATIENCE))) {
            Err(error) if error.is_interruption() => Answer::bare(Status::TimeLimit),
            found => found?,
        };
        Ok(match found.solution {
            Some((Point::Integral(point), _)) if self.input_count > 0 => {
                let input = self.source.spell_input(&point[..self.input_count]);
                Answer::unverified(format!("it says infeasible, but the input {input} is a solution"))
            }
            Some(_) => Answer::unverified("it says infeasible, but there is a solution"),
            None if found.status == Status::Infeasible => Answer { solver: None, ..found },
            None => {
                let warning = Diagnostic::warning("the report of infeasibility is neither confirmed nor refuted");
                context.remark(warning.help("--time-limit gives the search longer"));
                Answer::bare(Status::Infeasible)
            }
        })
    }
}

fn any_input(mut question: Question, context: &Context) -> circ2lp_source::Result<Answer> {
    question.objective.clear();
    Ok(solve_integer(&question, None, &Settings::default(), context)?.answer)
}
