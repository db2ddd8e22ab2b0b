//! Holding a solver's claim against the rows, in exact arithmetic.

use circ2lp_lp::{Column, to_float};

use crate::claim::Claim;
use crate::exact::Exact;
use crate::{Answer, Instance, Point, Status, vertex};

/// How far a solver's value may be from the exact one: GLPK's integrality tolerance, the loosest.
const TOLERANCE: f64 = 1e-5;

impl Instance<'_> {
    /// Believes no more of `claim` than can be checked. `known` is what propagation found.
    pub(crate) fn verify(&self, claim: Claim, known: &Exact) -> Answer {
        match claim {
            Claim::Optimal(floats) => self.verify_point(&floats, Status::Optimal, known),
            Claim::Solution(floats) => self.verify_point(&floats, Status::Feasible, known),
            Claim::OutOfTime(floats) => floats
                .map(|floats| self.verify_point(&floats, Status::Feasible, &Exact::Unknown))
                // A fractional point on the way to a relaxation's optimum bounds nothing.
                .filter(|answer| matches!(answer.solution, Some((Point::Integral(_), _))))
                .unwrap_or(Answer::bare(Status::TimeLimit)),
            Claim::Infeasible => match known {
                Exact::Infeasible(row) => self.proved_infeasible(*row),
                Exact::Unknown => Answer::bare(Status::Infeasible),
                _ => Answer::unverified("the solver calls the model infeasible, but propagation finds a solution"),
            },
            Claim::Failed(words) => Answer::unverified(format!("the solver gave up: {words}")),
        }
    }

    pub(crate) fn proved_infeasible(&self, row: usize) -> Answer {
        let cause = format!("what is fixed or set leaves the row `{}` no way to hold", self.row_name(row));
        Answer { proved: true, cause: Some(cause), ..Answer::bare(Status::Infeasible) }
    }

    fn verify_point(&self, floats: &[f64], claimed: Status, known: &Exact) -> Answer {
        let point = match self.exact_point(floats) {
            Ok(point) => point,
            Err(cause) => return Answer::unverified(cause),
        };
        let value = self.objective_at(&point);
        let gain = |value| self.model.objective.goal.gain(value);
        let rival = match known {
            Exact::Optimal(proof) => Some(&proof.point),
            Exact::Feasible(point) => Some(point),
            _ => None,
        };
        let rival = rival.map(|point| self.objective_at(&Point::Integral(point.clone())));
        if let Some(better) = rival.filter(|rival| gain(rival.clone()) > gain(value.clone())) {
            return Answer::unverified(format!("its objective is {value}, but another solution reaches {better}"));
        }
        let proved = self.model.objective.terms().is_empty()
            || matches!(known, Exact::Optimal(_))
            || matches!(&point, Point::Integral(bits) if matches!(self.exact_at(bits), Exact::Optimal(_)));
        let status = if proved { Status::Optimal } else { claimed };
        Answer { solution: Some((point, value)), proved, ..Answer::bare(status) }
    }

    /// The point within tolerance of `floats` that satisfies every row, or why there is none.
    fn exact_point(&self, floats: &[f64]) -> Result<Point, String> {
        let first = |is_bad: &dyn Fn(usize, f64) -> bool| {
            let column = floats.iter().enumerate().position(|(column, &float)| is_bad(column, float))?;
            Some(format!("`{}` is {}", self.model.system.column_name(column as Column), floats[column]))
        };
        if let Some(which) = first(&|_, float| !(-TOLERANCE..=1.0 + TOLERANCE).contains(&float)) {
            return Err(format!("{which}, outside [0, 1]"));
        }
        let Some(fractional) = first(&|_, float| (float - float.round()).abs() > TOLERANCE) else {
            let point = Point::Integral(floats.iter().map(|&float| float > 0.5).collect());
            return self.violation(&point).map_or(Ok(point), Err);
        };
        if self.model.integer {
            return Err(format!("{fractional}, but must be 0 or 1"));
        }
        let point = Point::of(vertex::reconstruct(self.matrix(), floats));
        let far = first(&|column, float| (to_float(&point.value(column as Column)) - float).abs() > TOLERANCE);
        match (self.violation(&point), far) {
            (None, None) => Ok(point),
            (Some(violation), None) => Err(format!("{fractional}, and in exact arithmetic {violation}")),
            (_, Some(far)) => Err(format!("{far}, and no exact solution near it was found")),
        }
    }
}
