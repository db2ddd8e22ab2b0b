//! A verified answer.

use bitvec::prelude::BitVec;
use circ2lp_design::{Outcome, Problem, bus_values};
use circ2lp_lp::to_float;
use circ2lp_solve::Point;

use super::Error;

/// How solving ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The point satisfies every row exactly, and no other is better.
    Optimal,
    /// The point satisfies every row exactly, but a better one may exist.
    Feasible,
    /// No point satisfies the rows.
    Infeasible,
}

/// What [`Lp::solve`](super::Lp::solve) found.
#[derive(Clone, Debug)]
pub struct Solution {
    status: Status,
    proved: bool,
    objective: Option<f64>,
    run: Option<Run>,
}

/// A 0/1 point, as a run of the circuit.
#[derive(Clone, Debug)]
struct Run {
    inputs: Vec<bool>,
    outputs: Vec<bool>,
    numbers: Vec<(String, u128)>,
}

impl Solution {
    pub(super) fn new(problem: &Problem, Outcome { answer, fault }: Outcome) -> Result<Self, Error> {
        let status = match (fault, answer.status) {
            (Some(fault), _) => return Err(Error::of(fault)),
            (_, circ2lp_solve::Status::Optimal) => Status::Optimal,
            (_, circ2lp_solve::Status::Feasible) => Status::Feasible,
            (_, circ2lp_solve::Status::Infeasible) => Status::Infeasible,
            (_, other) => {
                return Err(Error::saying(format!(
                    "the answer is {}: {}",
                    other.name(),
                    answer.cause.unwrap_or_default()
                )));
            }
        };
        let run = match &answer.solution {
            Some((Point::Integral(point), _)) => Some(Run::new(problem, point)),
            _ => None,
        };
        Ok(Self { status, proved: answer.proved, objective: answer.solution.map(|(_, value)| to_float(&value)), run })
    }

    /// How solving ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether optimality or infeasibility is proved. If not, it rests on the solver's word.
    pub fn is_proved(&self) -> bool {
        self.proved
    }

    /// The float nearest to the exact objective, unless the LP is infeasible.
    pub fn objective(&self) -> Option<f64> {
        self.objective
    }

    /// The inputs in declared order. `None` if the LP is infeasible or the point is fractional.
    pub fn inputs(&self) -> Option<&[bool]> {
        Some(&self.run.as_ref()?.inputs)
    }

    /// The outputs, likewise.
    pub fn outputs(&self) -> Option<&[bool]> {
        Some(&self.run.as_ref()?.outputs)
    }

    /// An input, an output or a bus of them as a number, likewise. Also `None` if there is no such
    /// name, or the number does not fit.
    pub fn value(&self, name: &str) -> Option<u128> {
        self.run.as_ref()?.numbers.iter().find(|(known, _)| known == name).map(|&(_, number)| number)
    }
}

impl Run {
    fn new(problem: &Problem, point: &BitVec) -> Self {
        let design = problem.design();
        let (input_count, output_names) = (problem.input_count(), design.output_names());
        let outputs = problem.formulation().outputs().into_iter().take(output_names.len());
        let bits: BitVec =
            point[..input_count].iter().by_vals().chain(outputs.map(|(_, column)| point[column as usize])).collect();
        let names = [design.input_names(), output_names].concat();
        let nets = names.iter().zip(&bits).map(|(&name, bit)| (name.to_owned(), u128::from(*bit)));
        let buses =
            bus_values(&names, &bits).into_iter().filter_map(|(name, number)| Some((name, number.try_into().ok()?)));
        let mut inputs: Vec<bool> = bits.iter().by_vals().collect();
        Self { outputs: inputs.split_off(input_count), inputs, numbers: buses.chain(nets).collect() }
    }
}
