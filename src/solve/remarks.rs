//! Why an answer is not all that was hoped for, and what to do.

use circ2lp_certify::{Answer, Point, Status};
use circ2lp_source::Diagnostic;

use super::Solution;
use crate::Lp;

impl Lp {
    pub(super) fn remarks(&self, answer: &Answer, solution: &Solution) -> Vec<crate::Diagnostic> {
        let cause = answer.cause.as_deref().unwrap_or_default();
        let remark = match (answer.status, &answer.solution) {
            (Status::Unverified, _) => {
                Some(Diagnostic::error(format!("the answer is unverified: {cause}")).help(self.remedy()))
            }
            (Status::TimeLimit, _) => Some(
                Diagnostic::error("time ran out before the solver had an answer")
                    .help("raise --time-limit, or try --encoding compact or another --solver"),
            ),
            (_, Some((Point::Fractional(_), _))) if solution.relaxation || self.weight.is_zero() => {
                Some(Diagnostic::note("this point is no run of the circuit").help("--integer asks for one"))
            }
            (_, Some((point, _))) if solution.is_fractional() || !self.keeps_input(point) => {
                Some(self.strayed(solution))
            }
            _ => answer.cause.as_ref().map(Diagnostic::note),
        };
        let can_rule_out = self.input.is_none() && self.source.is_program() && self.has_constraints();
        let fault = solution
            .fault
            .clone()
            .map(|fault| if can_rule_out { fault.with_help("--set fault=0 rules out such inputs") } else { fault });
        let ignored = self.source.ignored_constraints(|net| self.question.needs(net));
        remark.map(crate::Diagnostic).into_iter().chain(fault).chain(ignored.map(crate::Diagnostic)).collect()
    }

    fn keeps_input(&self, point: &Point) -> bool {
        self.input.as_ref().is_none_or(|input| (0..).zip(input).all(|(column, bit)| point.bit(column) == Some(*bit)))
    }

    fn strayed(&self, solution: &Solution) -> Diagnostic {
        if self.has_constraints() {
            let is_set = self.question.conditions.iter().all(|condition| condition.is_assignment);
            let option = if is_set { "--set" } else { "--require" };
            return Diagnostic::warning(format!(
                "{option} rules out the given input, so this is the nearest that it allows"
            ));
        }
        let what = if solution.is_fractional() { "a fractional vertex" } else { "another input" };
        let message = format!("d = {} is too large: {what} does as well as the given input, or better", self.weight);
        Diagnostic::warning(message).help("use -d auto, or d = 0 and read w from the solution")
    }

    fn remedy(&self) -> String {
        match self.excess_sensitivity() {
            Some(bits) => format!(
                "k is 2^{bits:.0} at this input, and a solver's tolerance about 2^-23; use --solver exact, or --fix"
            ),
            None => "try another --solver, or --encoding compact; where the inputs are given, --fix".to_owned(),
        }
    }
}
