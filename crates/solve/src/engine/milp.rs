//! A floating-point MILP solver as a source of inputs. None of its word is taken.

use std::ops::ControlFlow;
use std::time::Duration;

use circ2lp_certify::Claim;
use circ2lp_lp::System;
use circ2lp_source::{Context, Result};

use crate::choice::claim_in_floats;
use crate::{Choice, Engine, Referee};

/// A MILP solver finds nothing in a larger program, and takes much memory.
const MOST_ROWS: usize = 100_000;

/// `microlp` is of use on programs up to this size, and for about this long.
const MOST_SIMPLEX_ROWS: usize = 3000;
const SIMPLEX_TIME: Duration = Duration::from_secs(1);

pub struct Milp;

impl Engine for Milp {
    fn name(&self) -> &'static str {
        "milp"
    }

    fn run(&self, referee: &Referee<'_>, context: &Context) -> Result<()> {
        let Some(lp) = referee.lp else { return Ok(()) };
        let model = lp.for_solvers.unwrap_or(lp.model);
        let choice = Choice::best_present();
        let (most_rows, time) = match choice {
            Choice::Simplex => (MOST_SIMPLEX_ROWS, SIMPLEX_TIME),
            _ => (MOST_ROWS, Duration::MAX),
        };
        if has_more_rows(model.system, most_rows) {
            return Ok(());
        }
        referee.tell(&format!("racing `{}`", choice.name()));
        let claim = claim_in_floats(&model, choice, &context.clone().silenced().with_time_limit(time))?;
        if let Claim::Optimal(floats) | Claim::Solution(floats) | Claim::CutShort(Some(floats)) = claim {
            let input = floats[..referee.scorer.inputs().len()].iter().map(|&float| float > 0.5);
            referee.offer(input.collect(), choice.name());
        }
        Ok(())
    }
}

fn has_more_rows(system: &dyn System, most: usize) -> bool {
    let mut count = 0;
    let counted = system.try_for_each_row(&mut |_| {
        count += 1;
        if count > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    counted.is_break()
}
