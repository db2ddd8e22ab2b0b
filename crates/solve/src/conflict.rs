//! Which of an infeasible question's conditions are to blame.

use std::time::Duration;

use circ2lp_certify::Status;
use circ2lp_question::Question;
use circ2lp_source::{Context, Result};

use crate::{Referee, schedule};

const TIME_IN_ALL: Duration = Duration::from_secs(5);
const TIME_FOR_EACH_TRY: Duration = Duration::from_secs(1);

/// The positions of some conditions that cannot hold together, given that all of them cannot.
///
/// None can be left out, unless time ran out in showing that: this takes a few seconds at most.
pub fn conflict(question: &Question, context: &Context) -> Result<Vec<usize>> {
    let context = context.clone().silenced().with_time_limit(TIME_IN_ALL);
    let mut kept: Vec<usize> = (0..question.conditions.len()).collect();
    // Whole runs are dropped first, so that a few culprits among many cost few tries.
    let mut run = kept.len();
    while run > 1 {
        run = run.div_ceil(2);
        let mut end = kept.len();
        while end > 0 && context.interruption().is_none() {
            let start = end.saturating_sub(run);
            let rest = [&kept[..start], &kept[end..]].concat();
            if !rest.is_empty() && is_infeasible(question, &rest, &context)? {
                kept = rest;
            }
            end = start;
        }
    }
    Ok(kept)
}

fn is_infeasible(whole: &Question, kept: &[usize], context: &Context) -> Result<bool> {
    let conditions = kept.iter().map(|&position| whole.conditions[position].clone()).collect();
    let part = Question::deciding(whole.circuit.clone(), conditions);
    match Referee::new(&part, &context.clone().with_time_limit(TIME_FOR_EACH_TRY)) {
        Err(error) if error.is_interruption() => Ok(false),
        referee => Ok(referee?.judge(schedule::run)?.answer.status == Status::Infeasible),
    }
}
