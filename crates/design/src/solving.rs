//! Solving a problem, or judging another's answer to it, and holding the result against the simulator.

use std::time::Duration;

use bitvec::prelude::BitSlice;
use circ2lp_lp::{Column, Goal, Matrix, Model, ModelFile, Objective, Propagator, Rational, System, lp_column_order};
use circ2lp_solve::{Answer, Certificate, Instance, Point, SolutionFile, Solver, Status};
use circ2lp_source::{Diagnostic, Result, Source};

use crate::Problem;

/// Who solves, and for how long.
#[derive(Clone, Copy, Debug, Default)]
pub struct SolveOptions {
    /// `None` takes the exact solver where it applies, else the best one present.
    pub solver: Option<Solver>,
    /// For each solve.
    pub time_limit: Option<Duration>,
}

/// An answer that the rows and the simulator have both seen.
#[derive(Clone, Debug)]
pub struct Outcome {
    /// The answer.
    pub answer: Answer,
    /// Where a program faults on the answer's input, if it does.
    pub fault: Option<Diagnostic>,
}

impl Problem {
    /// Holds the rows in memory for as long as `work` takes.
    pub fn with_instance<T>(&self, work: impl FnOnce(&Instance<'_>) -> T) -> T {
        let matrix = Matrix::of(self);
        work(&Instance { model: self.model(), propagator: &Propagator::new(&matrix), inputs: self.input_count() })
    }

    /// Solves, and verifies the answer.
    pub fn solve(&self, options: SolveOptions) -> Result<Outcome> {
        self.with_instance(|instance| instance.solve(options.solver, options.time_limit))
            .map(|answer| self.confirm(answer))
    }

    /// Verifies a solver's solution file, against this LP or the one in `model_file`.
    pub fn check_solution(&self, solution: &Source, model_file: Option<&Source>) -> Result<Outcome> {
        let solution = SolutionFile::parse(solution)?;
        let answer = self.with_instance_of(model_file, |instance, order| -> Result<Answer> {
            if solution.has_names() || order.is_some() {
                return solution.verify(instance, order.unwrap_or_default());
            }
            let answers = self.likely_orders().into_iter().map(|order| solution.verify(instance, &order));
            let mut answers = answers.collect::<Result<Vec<Answer>>>()?;
            Ok(answers.swap_remove(answers.iter().position(|answer| answer.status != Status::Unverified).unwrap_or(0)))
        })??;
        Ok(self.confirm(answer))
    }

    /// How a solver may have numbered the columns: from this LP file, from the MPS file, or from an
    /// LP file with the paper's objective.
    fn likely_orders(&self) -> [Vec<Column>; 3] {
        let mentioned = (0..self.input_count() as Column).chain(self.model().output);
        let steered = Objective::new(Goal::Maximize, mentioned.map(|column| (column, Rational::ONE)).collect());
        let by_column = (0..self.column_count() as Column).collect();
        [lp_column_order(&self.model()), by_column, lp_column_order(&Model { objective: &steered, ..self.model() })]
    }

    /// Verifies a certificate, against this LP or the one in `model_file`.
    pub fn check_certificate(&self, certificate: &Source, model_file: Option<&Source>) -> Result<Outcome> {
        let certificate = Certificate::parse(certificate)?;
        self.with_instance_of(model_file, |instance, _| certificate.verify(instance)).map(|answer| self.confirm(answer))
    }

    /// Like [`Self::with_instance`], but a file takes this LP's place, and gives its order of columns.
    fn with_instance_of<T>(
        &self,
        file: Option<&Source>,
        work: impl FnOnce(&Instance<'_>, Option<&[Column]>) -> T,
    ) -> Result<T> {
        let Some(source) = file else { return Ok(self.with_instance(|instance| work(instance, None))) };
        let file = ModelFile::read(source, self.formulation())?;
        if let Some(fault) = crate::check::column_fault(&file, self.formulation()) {
            return Err(Diagnostic::error(format!("{}: {fault}", source.name()))
                .help(crate::check::SAME_OPTIONS)
                .into());
        }
        let model = Model {
            system: &file,
            objective: &file.objective,
            fixed: &file.fixed(),
            integer: file.integer,
            ..self.model()
        };
        let instance = Instance { model, propagator: &Propagator::new(&file.matrix), inputs: self.input_count() };
        Ok(work(&instance, Some(&file.order)))
    }

    /// The second opinion: an integral point must be the simulator's run on its own inputs.
    pub(crate) fn confirm(&self, answer: Answer) -> Outcome {
        let Some((Point::Integral(point), _)) = &answer.solution else { return Outcome { answer, fault: None } };
        let input = &point[..self.input_count()];
        match self.disagreement(point, &self.design().evaluate(input)) {
            Some(cause) => {
                Outcome { answer: Answer { solver: answer.solver, ..Answer::unverified(cause) }, fault: None }
            }
            None => Outcome { fault: self.design().fault(input), answer },
        }
    }

    /// Where a point differs from the simulation of its inputs, or from the design's own `outputs`.
    pub(crate) fn disagreement(&self, point: &BitSlice, outputs: &BitSlice) -> Option<String> {
        let lp = self.formulation();
        let expected = lp.point(&point[..self.input_count()]);
        let wrong_gate = (expected != point[..expected.len()])
            .then(|| (0..expected.len()).find(|&column| expected[column] != point[column]));
        let ports = lp.outputs().into_iter().zip(outputs.iter().by_vals());
        let wrong_output = || {
            ports.map(|((_, column), value)| (column as usize, value)).find(|&(column, value)| point[column] != value)
        };
        let column = wrong_gate.flatten().or_else(|| Some(wrong_output()?.0))?;
        let (name, value) = (self.column_name(column as Column), u8::from(point[column]));
        Some(format!("`{name}` is {value} in the LP, but {} in the simulator", 1 - value))
    }
}
