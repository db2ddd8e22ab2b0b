//! Judging a solver's values for the model of `--encoding milp`.

use bitvec::prelude::BitVec;
use circ2lp_certify::{Answer, Claim, Point, Status, check_input};
use circ2lp_lp::{Column, ModelFile, System, lp_column_order};
use circ2lp_milp::Milp;
use circ2lp_replies::SolutionFile;
use circ2lp_source::Context;

use super::Verdict;
use crate::{InputFile, Lp, Result};

/// How far a solver's value may be from a whole number: GLPK's tolerance, the loosest.
const TOLERANCE: f64 = 1e-5;

impl Lp {
    /// `model` is the file that the solver read.
    pub(super) fn judge_milp_file(
        &self,
        milp: &Milp,
        solution: &SolutionFile<'_>,
        model: Option<InputFile>,
        context: &Context,
    ) -> Result<Verdict> {
        let file: Option<ModelFile> = model.map(|model| self.read_same_model(model, context)).transpose()?;
        if solution.says_infeasible() {
            let mut answer = self.judge_no_input(context)?;
            if solution.is_perhaps_cut_short() && answer.status == Status::Infeasible && !answer.is_proved() {
                answer = Answer::unverified(super::outside::PERHAPS_CUT_SHORT);
            }
            return Ok(Verdict::on(self.solution_of_input(answer), false));
        }
        // A file of bare numbers may follow the columns of an LP file, or those of an MPS file.
        let orders = match file {
            Some(file) => vec![file.order],
            None => vec![lp_column_order(&self.written()), (0..milp.column_count() as Column).collect()],
        };
        let mut answers = Vec::new();
        for order in orders.iter().take(if solution.has_names() { 1 } else { orders.len() }) {
            let answer = judge_claim(milp, solution.claim(milp, order)?, context)?;
            answers.push(super::outside::with_stated_objective(answer, solution, self.written().objective));
        }
        let verified = answers.iter().position(|answer| answer.status != Status::Unverified);
        Ok(Verdict::on(self.solution_of_input(answers.swap_remove(verified.unwrap_or(0))), false))
    }

    pub(crate) fn judge_milp_values(&self, milp: &Milp, values: &[f64], context: &Context) -> Result<Verdict> {
        let answer = judge_claim(milp, Claim::Solution(values.to_vec()), context)?;
        Ok(Verdict::on(self.solution_of_input(answer), false))
    }

    /// An answer of the engines, unless the model errs on its input.
    pub(super) fn through_milp(&self, answer: Answer) -> Answer {
        let (Some(milp), Some((Point::Integral(point), _))) = (&self.milp, &answer.solution) else { return answer };
        match milp.error_at(&point[..self.input_count]) {
            Some(error) => Answer { solver: answer.solver, ..Answer::unverified(format!("at its input, {error}")) },
            None => answer,
        }
    }
}

/// The answer's point has the inputs alone.
fn judge_claim(milp: &Milp, claim: Claim, context: &Context) -> Result<Answer> {
    let (values, status) = match claim {
        Claim::Optimal(values) => (values, Status::Optimal),
        Claim::Solution(values) | Claim::CutShort(Some(values)) => (values, Status::Feasible),
        Claim::CutShort(None) => return Ok(Answer::bare(Status::TimeLimit)),
        Claim::Infeasible => return Ok(Answer::bare(Status::Infeasible)),
        Claim::Failed(words) => return Ok(Answer::unverified(format!("the solver gave up: {words}"))),
    };
    let is_whole = |value: &f64| (value - value.round()).abs() <= TOLERANCE;
    if let Some(column) = values.iter().position(|value| !is_whole(value)) {
        let name = milp.column_name(column as Column);
        return Ok(Answer::unverified(format!("`{name}` is {}, but must be a whole number", values[column])));
    }
    let point: Vec<i64> = values.iter().map(|value| value.round() as i64).collect();
    if let Some(violation) = milp.violation(&point) {
        return Ok(Answer::unverified(violation));
    }
    let input: BitVec = point[..milp.question().circuit.inputs().len()].iter().map(|&value| value == 1).collect();
    let run = milp.point(&input);
    if let Some(column) = (0..run.len()).find(|&column| run[column] != point[column]) {
        let name = milp.column_name(column as Column);
        let cause = format!("`{name}` is {} in the LP, but {} in the simulator", point[column], run[column]);
        return Ok(Answer::unverified(cause));
    }
    Ok(check_input(milp.question(), input, status, context)?)
}
