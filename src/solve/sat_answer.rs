//! Judging what a SAT, MaxSAT or pseudo-Boolean solver has printed.

use bitvec::prelude::BitVec;
use circ2lp_certify::{Answer, Status, check_input};
use circ2lp_lp::{Column, Rational};
use circ2lp_question::Clauses;
use circ2lp_replies::{SatModel, SatOutput, SatVerdict};
use circ2lp_source::{Context, Source};

use super::Solution;
use crate::{Lp, Result};

impl Lp {
    /// As much of the output as holds.
    pub(super) fn solution_of_sat_output(&self, text: &Source, context: &Context) -> Result<Solution> {
        let question = self.question(context)?;
        let clauses = Clauses::new(&question, context)?;
        let output = SatOutput::parse(text, clauses.variable_count())?;
        let Some(model) = &output.model else {
            let is_refuted = output.verdict == Some(SatVerdict::Unsatisfiable);
            let answer = if is_refuted { self.judge_no_input(context)? } else { Answer::bare(Status::TimeLimit) };
            return Ok(self.solution_of_input(answer));
        };
        let claimed = if output.verdict == Some(SatVerdict::Optimum) { Status::Optimal } else { Status::Feasible };
        let solution = self.solution_of_input(check_input(&question, model.first(self.input_count), claimed, context)?);
        let Some(value) = solution.exact_objective() else { return Ok(solution) };

        let cost = if model.is_pseudo_boolean { self.opb_cost(&value.0) } else { clauses.cost_of(&value.0).into() };
        let wrong_cost = output.cost.filter(|stated| Rational::from(stated.clone()) != cost);
        let fault =
            wrong_cost.map(|stated| format!("its `o` line states the cost {stated}, but its model costs {cost}"));
        Ok(match fault.or_else(|| self.wrong_opb_column(model, &solution)) {
            Some(fault) => self.solution_of_input(Answer::unverified(fault)),
            None => solution,
        })
    }

    /// What the objective of the OPB file is where the true one has this value.
    fn opb_cost(&self, value: &Rational) -> Rational {
        -self.objective.goal.gain(value.clone()) * self.written().objective.scale()
    }

    /// The variables of an OPB file are the LP's columns, which the inputs force.
    fn wrong_opb_column(&self, model: &SatModel, solution: &Solution) -> Option<String> {
        let run = &solution.run.as_ref().filter(|_| model.is_pseudo_boolean)?.point;
        let point = match &self.milp {
            Some(milp) => &milp.point(&run[..self.input_count]).into_iter().map(|value| value == 1).collect::<BitVec>(),
            None => run,
        };
        model.values.iter().find_map(|(&column, &value)| match point.get(column) {
            None => Some(format!("it has the variable x{}, and the LP has {} columns", column + 1, point.len())),
            Some(forced) if *forced == value => None,
            Some(_) => {
                let (name, value) = (self.written().system.column_name(column as Column), u8::from(value));
                Some(format!("x{} (`{name}`) is {value}, but its inputs force it to {}", column + 1, 1 - value))
            }
        })
    }
}
