//! Checking a solver's claim against the rows, in exact arithmetic.

use circ2lp_lp::{Column, to_float};
use circ2lp_source::Context;

use crate::view::violation;
use crate::{Answer, Claim, Instance, Point, ProofKind, Propagated, Status, vertex};

/// How far a solver's value may be from the exact one: GLPK's integrality tolerance, the loosest.
const TOLERANCE: f64 = 1e-5;

impl Instance<'_> {
    /// Believes no more of `claim` than can be checked. `known` is what propagation found.
    ///
    /// A 0/1 point is verified even after an interruption, since that takes one pass over the rows.
    pub fn verify(&self, claim: Claim, known: &Propagated, context: &Context) -> Answer {
        let answer = match claim {
            Claim::Optimal(floats) => self.verify_point(&floats, Status::Optimal, known, context),
            Claim::Solution(floats) => self.verify_point(&floats, Status::Feasible, known, context),
            // A fractional point on the way to a relaxation's optimum bounds nothing.
            Claim::CutShort(Some(floats)) if floats.iter().all(|&float| is_integral(float)) => {
                let answer = self.verify_point(&floats, Status::Feasible, &Propagated::Unknown, context);
                if answer.solution.is_some() { answer } else { Answer::bare(Status::TimeLimit) }
            }
            Claim::CutShort(_) => Answer::bare(Status::TimeLimit),
            Claim::Infeasible => match known {
                Propagated::Optimal(_) | Propagated::Feasible(_) => {
                    Answer::unverified("the solver calls the model infeasible, but propagation finds a solution")
                }
                _ => self.settled(known).unwrap_or(Answer::bare(Status::Infeasible)),
            },
            Claim::Failed(words) => Answer::unverified(format!("the solver gave up: {words}")),
        };
        let has_objective = !self.model.objective.terms().is_empty();
        let is_open = has_objective && matches!(answer.status, Status::Feasible | Status::TimeLimit);
        Answer { bound: is_open.then(|| self.bound_without_rows()), ..answer }
    }

    fn verify_point(&self, floats: &[f64], claimed: Status, known: &Propagated, context: &Context) -> Answer {
        let point = match self.exact_point(floats, context) {
            Ok(Some(point)) => point,
            Ok(None) => return Answer::bare(Status::TimeLimit),
            Err(cause) => return Answer::unverified(cause),
        };
        let value = self.objective_at(&point);
        let gain = |value| self.model.objective.goal.gain(value);
        let rival = match known {
            Propagated::Optimal(optimum) => Some(&optimum.point),
            Propagated::Feasible(point) => Some(point),
            _ => None,
        };
        let rival = rival.map(|point| self.objective_at(&Point::Integral(point.clone())));
        if let Some(better) = rival.filter(|rival| gain(rival.clone()) > gain(value.clone())) {
            return Answer::unverified(format!("its objective is {value}, but another solution reaches {better}"));
        }
        let proof = match (known, &point) {
            (Propagated::Optimal(optimum), _) => Some(optimum.proof),
            _ if value == self.bound_without_rows() => Some(ProofKind::Propagation),
            (_, Point::Integral(bits)) => match self.propagate_towards(bits, context) {
                Propagated::Optimal(optimum) if optimum.point == *bits => Some(optimum.proof),
                _ => None,
            },
            _ => None,
        };
        let status = if proof.is_some() { Status::Optimal } else { claimed };
        Answer { solution: Some((point, value)), proof, ..Answer::bare(status) }
    }

    /// The point within tolerance of `floats` that satisfies every row, or why there is none. `None` if the search
    /// for it was interrupted.
    fn exact_point(&self, floats: &[f64], context: &Context) -> Result<Option<Point>, String> {
        let first = |is_bad: &dyn Fn(usize, f64) -> bool| {
            let column = floats.iter().enumerate().position(|(column, &float)| is_bad(column, float))?;
            Some(format!("`{}` is {}", self.model.system.column_name(column as Column), floats[column]))
        };
        if let Some(which) = first(&|_, float| !(-TOLERANCE..=1.0 + TOLERANCE).contains(&float)) {
            return Err(format!("{which}, outside [0, 1]"));
        }
        let Some(fractional) = first(&|_, float| !is_integral(float)) else {
            let point = Point::Integral(floats.iter().map(|&float| float > 0.5).collect());
            return violation(&self.model, &point).map_or(Ok(Some(point)), Err);
        };
        if self.model.integer {
            return Err(format!("{fractional}, but must be 0 or 1"));
        }
        let Ok(values) = vertex::reconstruct(self.matrix(), floats, context) else { return Ok(None) };
        let point = Point::of(values);
        let far = first(&|column, float| (to_float(&point.value(column as Column)) - float).abs() > TOLERANCE);
        match (violation(&self.model, &point), far) {
            (None, None) => Ok(Some(point)),
            (Some(violation), None) => Err(format!("{fractional}, and in exact arithmetic {violation}")),
            (_, Some(far)) => Err(format!("{far}, and no exact solution near it was found")),
        }
    }
}

fn is_integral(float: f64) -> bool {
    (float - float.round()).abs() <= TOLERANCE
}
