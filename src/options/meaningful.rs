//! Refusing the parts of a question that a command has no use for.

use circ2lp_design::Question;
use circ2lp_lp::Goal;
use circ2lp_source::{Diagnostic, Result};

/// Fails on the first option of the question that was given and is not `accepted`.
pub fn accept_only(command: &str, accepted: &[&str], question: &Question) -> Result<()> {
    let goal = question.objective.as_ref().map(|&(goal, _)| goal);
    let options = [
        ("--input", !question.input.is_empty()),
        ("--output", question.output.is_some()),
        ("-d", question.weight.is_some()),
        ("--fix", question.fix),
        ("--set", !question.set.is_empty()),
        ("--maximize", goal == Some(Goal::Maximize)),
        ("--minimize", goal == Some(Goal::Minimize)),
        ("--integer", question.integer),
    ];
    match options.iter().find(|(option, given)| *given && !accepted.contains(option)) {
        Some((option, _)) => {
            Err(Diagnostic::error(format!("{option} has no meaning for `{command}`")).help("leave it out").into())
        }
        None => Ok(()),
    }
}
