//! Answering a question with the user's own SAT solver. Its inputs are simulated, and its refutations are its word.

use circ2lp_certify::{Answer, Question};
use circ2lp_cnf::Cnf;
use circ2lp_source::{Context, Diagnostic, Result};

use super::climb::Climber;
use super::sat::split_point;
use super::task::Task;
use crate::Choice;
use crate::program::{Reply, SatCommand};

/// In the place of a solver's name.
const NAME: &str = "sat-command";

pub fn ask(question: &Question<'_>, command: &str, context: &Context) -> Result<Answer> {
    let (command, task) = (SatCommand::parse(command)?, Task::new(question, context));
    let answer = match search(&task, &command) {
        Ok(Some(failure)) => Answer::unverified(failure),
        outcome => task.finish(outcome.map(drop))?,
    };
    Ok(Answer { solver: Some(NAME), ..answer })
}

/// Gives why the solver's answer is of no use, if so.
fn search(task: &Task<'_>, command: &SatCommand) -> Result<Option<String>> {
    if !task.is_decision() {
        Climber::new(task, 0)?.find_first()?;
    }
    // Each call starts afresh, so the first asks what most often ends the search: whether the best can be beaten.
    let mut threshold = task.open_scores().0;
    while !task.is_settled() {
        let mut formula = task.formula.clone();
        let reaches = formula.reaches(&threshold);
        let is_reached_by = |input| task.offer(input, Choice::Sat) && task.open_scores().0 > threshold;
        match command.run(&Cnf::within(&formula.circuit()?, reaches, &task.context)?, &task.context)? {
            Reply::Satisfiable(input) => {
                if !is_reached_by(input) {
                    return Ok(Some("in the simulator, the solver's input does not meet the question".to_owned()));
                }
            }
            Reply::Unsatisfiable => task.rule_out(threshold, None, Choice::Sat),
            Reply::Unknown(input) => {
                if !input.is_some_and(is_reached_by) {
                    task.context.remark(Diagnostic::warning("the SAT solver has stopped by itself, with no verdict"));
                    break;
                }
            }
            // A launcher's limit looks like a crash, and is no reason to lose the best answer.
            Reply::Failed(failure) if task.best_input().is_some() => {
                task.context.remark(Diagnostic::warning(format!("the search has stopped: {failure}")));
                break;
            }
            Reply::Failed(failure) => return Ok(Some(failure)),
        }
        let (next, limit) = task.open_scores();
        threshold = split_point(&next, &limit, &task.formula);
    }
    Ok(None)
}
