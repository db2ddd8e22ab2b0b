//! Judging an answer that comes from outside: a solver's file, or a certificate.

use circ2lp_certify::{Answer, Certificate, Instance, Status};
use circ2lp_lp::{Column, Goal, Model, ModelFile, Objective, Propagator, Rational, System, lp_column_order, to_float};
use circ2lp_replies::{SatOutput, SolutionFile};
use circ2lp_source::{self as source, Diagnostic};
use serde::{Serialize, Serializer};

use super::Solution;
use super::solution::Fields;
use crate::check::{SAME_OPTIONS, column_fault};
use crate::{Context, InputFile, Lp, Result};

/// Whether an answer from outside is right. It serialises as the JSON of `circ2lp check --solution`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verdict {
    /// As much of it as was verified, by name.
    pub solution: Solution,
    /// Why it is wrong, if it is.
    pub wrong: Option<String>,
}

impl Verdict {
    fn on(solution: Solution, asks_nothing: bool) -> Self {
        let wrong = match solution.status() {
            // With no question to relax, only a run of the circuit is right.
            _ if solution.is_fractional() && asks_nothing => {
                Some("it is fractional, so it is no run of the circuit".to_owned())
            }
            _ if solution.ports.is_some() => None,
            super::Status::Unverified => solution.cause().map(str::to_owned),
            status => Some(format!("it has no values, and says {status}")),
        };
        Self { solution, wrong }
    }

    /// Whether it is right, and no program faults on it.
    pub fn is_ok(&self) -> bool {
        self.wrong.is_none() && self.solution.fault.is_none()
    }
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Json<'a> {
            ok: bool,
            #[serde(flatten)]
            solution: Fields<'a>,
        }
        let mut solution = self.solution.fields();
        solution.cause = self.wrong.as_deref();
        Json { ok: self.is_ok(), solution }.serialize(serializer)
    }
}

impl Lp {
    /// Verifies a solution file of HiGHS, GLPK, CBC, SCIP or Gurobi, against this LP or the one in `model`;
    /// or the `s` and `v` lines of a SAT or MaxSAT solver, against this question.
    ///
    /// # Errors
    /// If a file cannot be parsed, or `model` has other columns than this LP.
    pub fn check_solution(&self, solution: InputFile, model: Option<InputFile>, context: &Context) -> Result<Verdict> {
        context.run(|context| {
            let text = solution.into_text()?;
            if SatOutput::is_in(&text, |name| self.has_column(name)) {
                if model.is_some() {
                    let error =
                        Diagnostic::error(format!("{} is a SAT solver's answer, and --lp names an LP", text.name()));
                    return Err(error
                        .help("leave out --lp, and give the options with which the clauses were written")
                        .into());
                }
                return Ok(Verdict::on(self.solution_of_sat_output(&text, context)?, false));
            }
            let solution = SolutionFile::parse(&text)?;
            self.judge(model, |instance, order| {
                if solution.has_names() || order.is_some() {
                    return verify_file(&solution, instance, order.unwrap_or_default(), context);
                }
                let mut answers = Vec::new();
                for order in self.likely_orders() {
                    answers.push(verify_file(&solution, instance, &order, context)?);
                }
                let verified = answers.iter().position(|answer| answer.status != Status::Unverified);
                Ok(answers.swap_remove(verified.unwrap_or(0)))
            })
        })
    }

    /// Verifies a certificate from [`Self::write_certificate`], against this LP or the one in `model`.
    ///
    /// # Errors
    /// As [`Self::check_solution`].
    pub fn check_certificate(
        &self,
        certificate: InputFile,
        model: Option<InputFile>,
        context: &Context,
    ) -> Result<Verdict> {
        context.run(|context| {
            let certificate = Certificate::parse(&certificate.into_text()?)?;
            self.judge(model, |instance, _| Ok(certificate.verify(instance, context)?))
        })
    }

    fn has_column(&self, name: &str) -> bool {
        (0..self.rows.column_count() as Column).any(|column| self.rows.column_name(column) == name)
    }

    /// How a solver may have numbered the columns: from this LP file, from the MPS file, or from an
    /// LP file with the paper's objective.
    fn likely_orders(&self) -> [Vec<Column>; 3] {
        let mentioned = (0..self.input_count as Column).chain(self.model().output);
        let steered = Objective::new(Goal::Maximize, mentioned.map(|column| (column, Rational::ONE)).collect());
        let by_column = (0..self.rows.column_count() as Column).collect();
        [lp_column_order(&self.model()), by_column, lp_column_order(&Model { objective: &steered, ..self.model() })]
    }

    /// Lets `verify` work on this LP, or on the one in `model`, which then gives its order of columns too.
    pub(crate) fn judge(
        &self,
        model: Option<InputFile>,
        verify: impl FnOnce(&Instance<'_>, Option<&[Column]>) -> Result<Answer>,
    ) -> Result<Verdict> {
        let Some(model) = model else {
            let asks_nothing = self.objective.terms().is_empty() && !self.has_constraints();
            return Ok(Verdict::on(
                self.solution(self.with_instance(|instance| verify(instance, None))?),
                asks_nothing,
            ));
        };
        let source = model.into_text()?;
        let file = ModelFile::read(&source, self.formulation())?;
        if let Some(fault) = column_fault(&file, self.formulation()) {
            return Err(Diagnostic::error(format!("{}: {fault}", source.name())).help(SAME_OPTIONS).into());
        }
        let fixed = file.fixed();
        let model =
            Model { system: &file, objective: &file.objective, fixed: &fixed, integer: file.integer, ..self.model() };
        let instance = Instance { model, propagator: &Propagator::new(&file.matrix), inputs: self.input_count };
        Ok(Verdict::on(self.solution(verify(&instance, Some(&file.order))?), false))
    }
}

/// `order` is how the solver numbered the columns.
fn verify_file(
    file: &SolutionFile<'_>,
    instance: &Instance<'_>,
    order: &[Column],
    context: &source::Context,
) -> Result<Answer> {
    let answer = instance.verify(file.claim(instance.model.system, order)?, &instance.propagate(), context);
    context.check()?;
    if file.is_perhaps_cut_short() && answer.cause.is_none() {
        return Ok(Answer::unverified(
            "it says \"Integer infeasible\", which CBC also writes when time runs out in its preprocessing",
        ));
    }
    if let (Some((_, exact)), Some(stated)) = (&answer.solution, file.objective()) {
        let weights = instance.model.objective.terms().iter().map(|(_, weight)| to_float(weight).abs());
        let scale: f64 = weights.fold(0.0, f64::max);
        // Without its sign, which an MPS file turns round.
        let gap = (to_float(exact).abs() - stated.abs()).abs();
        if scale > 0.0 && (gap.is_nan() || gap > 1e-5 * (scale + stated.abs() / 10.0)) {
            return Ok(Answer::unverified(format!("it states the objective {stated}, but its values give {exact}")));
        }
    }
    Ok(answer)
}
