//! A verified answer, with what it does and does not establish.

use std::io::{self, Write};

use circ2lp_design::{Outcome, Problem};
use circ2lp_solve::{Point, Solver, Status};
use circ2lp_source::Diagnostic;
use serde_json::{Map, Value};

use super::Ports;

pub struct Shown<'a> {
    problem: &'a Problem,
    outcome: &'a Outcome,
    /// The inputs and the outputs, if there is a solution.
    ports: Option<[Ports<'a>; 2]>,
}

impl<'a> Shown<'a> {
    pub fn new(problem: &'a Problem, outcome: &'a Outcome) -> Self {
        let lp = problem.formulation();
        let ports =
            |point| [Ports::of_point(lp.inputs().into_iter().zip(0..), point), Ports::of_point(lp.outputs(), point)];
        Self { problem, outcome, ports: outcome.answer.solution.as_ref().map(|(point, _)| ports(point)) }
    }

    fn is_fractional(&self) -> bool {
        matches!(self.outcome.answer.solution, Some((Point::Fractional(_), _)))
    }

    /// Whether the LP stands in for a question about 0/1 inputs, to which its optimum is only a bound.
    fn is_relaxation(&self) -> bool {
        let (problem, model) = (self.problem, self.problem.model());
        !model.integer
            && problem.input().is_none()
            && (problem.has_constraints() || !model.objective.terms().is_empty())
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let answer = &self.outcome.answer;
        let grounds = match (answer.status, answer.proved) {
            (Status::Optimal | Status::Infeasible, true) => " (proved in exact arithmetic)",
            (Status::Optimal, false) => " (the point is verified; that none is better rests on the solver's word)",
            (Status::Infeasible, false) => " (this rests on the solver's word)",
            (Status::Feasible, _) => " (the point is verified; a better one may exist)",
            (Status::Unverified | Status::TimeLimit, _) => "",
        };
        writeln!(out, "status     {}{grounds}", answer.status.name())?;
        if let Some(solver) = answer.solver {
            writeln!(out, "solver     {}", solver.name())?;
        }
        let (Some((_, objective)), Some([inputs, outputs])) = (&answer.solution, &self.ports) else { return Ok(()) };
        let meaning = match (self.is_relaxation() && answer.status == Status::Optimal, self.is_fractional()) {
            (true, true) => " (the relaxation's bound, at a fractional point)",
            (true, false) => " (the relaxation's bound, which this 0/1 point reaches)",
            (false, true) => " (at a fractional point)",
            (false, false) => "",
        };
        writeln!(out, "objective  {objective}{meaning}\ninputs")?;
        inputs.write("  ", out)?;
        writeln!(out, "outputs")?;
        outputs.write("  ", out)
    }

    pub fn json(&self) -> Map<String, Value> {
        let (answer, ports) = (&self.outcome.answer, self.ports.as_ref());
        let buses = ports.map(|ports| ports.iter().flat_map(Ports::buses_json).collect::<Map<_, _>>());
        let fault = self.outcome.fault.as_ref().map(|fault| {
            serde_json::json!({"cause": fault.message, "line": fault.location.as_ref().map(|location| location.line)})
        });
        let fields: [(&str, Value); 11] = [
            ("status", answer.status.name().into()),
            ("objective", answer.solution.as_ref().map(|(_, objective)| objective.to_string()).into()),
            ("inputs", ports.map(|[inputs, _]| inputs.nets_json()).into()),
            ("outputs", ports.map(|[_, outputs]| outputs.nets_json()).into()),
            ("buses", buses.into()),
            ("solver", answer.solver.map(Solver::name).into()),
            ("proved", answer.proved.into()),
            ("integral", ports.map(|_| !self.is_fractional()).into()),
            ("relaxation", self.is_relaxation().into()),
            ("cause", answer.cause.clone().into()),
            ("fault", fault.into()),
        ];
        fields.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
    }

    /// For standard error: why the answer is not all that was hoped for, and what to do.
    pub fn remarks(&self) -> Vec<Diagnostic> {
        let (problem, answer) = (self.problem, &self.outcome.answer);
        let cause = answer.cause.as_deref().unwrap_or_default();
        let remark = match (answer.status, &answer.solution) {
            (Status::Unverified, _) => {
                Some(Diagnostic::error(format!("the answer is unverified: {cause}")).help(self.remedy()))
            }
            (Status::TimeLimit, _) => Some(
                Diagnostic::error("time ran out before the solver had an answer")
                    .help("raise --time-limit, or try --encoding compact or another --solver"),
            ),
            (Status::Infeasible, _) => answer.cause.as_ref().map(Diagnostic::note),
            (_, Some((Point::Fractional(_), _))) if self.is_relaxation() || problem.weight().is_zero() => {
                Some(Diagnostic::note("this point is no run of the circuit").help("--integer asks for one"))
            }
            (_, Some((point, _))) if problem.weight().is_zero() && self.keeps_input(point) => None,
            (_, Some((point, _))) if self.is_fractional() || !self.keeps_input(point) => Some(self.strayed()),
            _ => None,
        };
        let fault = self.outcome.fault.clone().map(|fault| match problem.input() {
            None if problem.design().program().is_some() && problem.has_constraints() => {
                fault.help("--set fault=0 rules out such inputs")
            }
            _ => fault,
        });
        remark.into_iter().chain(fault).collect()
    }

    fn keeps_input(&self, point: &Point) -> bool {
        self.problem.input().is_none_or(|input| (0..).zip(input).all(|(column, bit)| point.bit(column) == Some(*bit)))
    }

    fn strayed(&self) -> Diagnostic {
        if self.problem.has_constraints() {
            return Diagnostic::warning("--set rules out the given input, so this is the nearest that it allows");
        }
        let what = if self.is_fractional() { "a fractional vertex" } else { "another input" };
        Diagnostic::warning(format!(
            "d = {} is too large: {what} does as well as the given input, or better",
            self.problem.weight()
        ))
        .help("use -d auto, or d = 0 and read w from the solution")
    }

    fn remedy(&self) -> String {
        match self.problem.excess_sensitivity() {
            Some(bits) => format!(
                "k is 2^{bits:.0} at this input, and a solver's tolerance about 2^-23; use --solver exact, or --fix"
            ),
            None => "try another --solver, or --encoding compact; where the inputs are given, --fix".to_owned(),
        }
    }
}
