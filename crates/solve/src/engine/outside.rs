//! Answering a question with the user's own SAT solver. Its inputs are simulated, and its refutations are its word.

use circ2lp_certify::Answer;
use circ2lp_cnf::Cnf;
use circ2lp_question::Question;
use circ2lp_source::{Context, Diagnostic, ErrorKind, Result};

use super::climb::Climber;
use super::sat::split_point;
use crate::program::{Reply, SatCommand};
use crate::{Engine, Referee};

pub fn ask(question: &Question, command: &str, context: &Context) -> Result<Answer> {
    let command = SatCommand::parse(command)?;
    let answer = match Referee::new(question, context)?.judge(|referee| command.run_alone(referee)) {
        Err(error) if error.kind() == ErrorKind::Input => Answer::unverified(&error.0[0].message),
        solved => solved?.answer,
    };
    Ok(Answer { solver: Some(command.name()), ..answer })
}

/// An error of kind `Input` says why the solver's answer is of no use.
impl Engine for SatCommand {
    fn name(&self) -> &'static str {
        "sat-command"
    }

    fn run(&self, referee: &Referee<'_>, context: &Context) -> Result<()> {
        if !referee.is_decision() {
            Climber::new(referee, 0)?.find_first()?;
        }
        // Each call starts afresh, so the first asks what most often ends the search: whether the best can be beaten.
        let mut threshold = referee.open_scores().0;
        while !referee.is_settled() {
            let mut scorer = referee.scorer.clone();
            let reaches = scorer.reaches(&threshold, context)?;
            let is_reached_by = |input| referee.offer(input, self.name()) && referee.open_scores().0 > threshold;
            match self.ask(&Cnf::within(&scorer.circuit()?, reaches, context)?, context)? {
                Reply::Satisfiable(input) => {
                    if !is_reached_by(input) {
                        let lie = "in the simulator, the solver's input does not meet the question";
                        return Err(Diagnostic::error(lie).into());
                    }
                }
                Reply::Unsatisfiable => referee.rule_out(threshold, None, self.name()),
                Reply::Unknown(input) => {
                    if !input.is_some_and(is_reached_by) {
                        context.remark(Diagnostic::warning("the SAT solver has stopped by itself, with no verdict"));
                        break;
                    }
                }
                // A launcher's limit looks like a crash, and is no reason to lose the best answer.
                Reply::Failed(failure) if referee.best_input().is_some() => {
                    context.remark(Diagnostic::warning(format!("the search has stopped: {failure}")));
                    break;
                }
                Reply::Failed(failure) => return Err(Diagnostic::error(failure).into()),
            }
            let (next, limit) = referee.open_scores();
            threshold = split_point(&next, &limit, &referee.scorer);
        }
        Ok(())
    }
}
