//! The embedded solver, `microlp`: simplex with branch and bound.

use std::time::Duration;

use circ2lp_lp::{Sense, to_float};
use microlp::{ComparisonOp, Error, OptimizationDirection, Problem, SolutionStatus, Variable};

use crate::Instance;
use crate::claim::Claim;

pub fn run(instance: &Instance<'_>, time_limit: Option<Duration>) -> Claim {
    let model = &instance.model;
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    if let Some(limit) = time_limit {
        problem.set_time_limit(limit);
    }
    let mut gains = model.objective.gains().peekable();
    let variables = model.columns().map(|(column, fixed)| {
        let gain = gains.next_if(|&(next, _)| next == column).map_or(0.0, |(_, gain)| to_float(&gain));
        match fixed.map(f64::from) {
            Some(value) => problem.add_var(gain, (value, value)),
            None if model.integer => problem.add_binary_var(gain),
            None => problem.add_var(gain, (0.0, 1.0)),
        }
    });
    let variables: Vec<Variable> = variables.collect();
    for row in instance.matrix().rows() {
        let terms = row.terms.iter().map(|term| (variables[term.column as usize], f64::from(term.coefficient)));
        let comparison = match row.sense {
            Sense::AtMost => ComparisonOp::Le,
            Sense::AtLeast => ComparisonOp::Ge,
            Sense::Equal => ComparisonOp::Eq,
        };
        problem.add_constraint(terms.collect::<Vec<_>>(), comparison, row.rhs as f64);
    }
    match problem.solve().map(|outcome| outcome.into_solution()) {
        Ok(Ok(solution)) => {
            let values = variables.iter().map(|&variable| solution.var_value(variable)).collect();
            if solution.status() == SolutionStatus::Optimal {
                Claim::Optimal(values)
            } else {
                Claim::OutOfTime(Some(values))
            }
        }
        Ok(Err(_interrupted)) => Claim::OutOfTime(None),
        Err(Error::Infeasible) => Claim::Infeasible,
        Err(cause) => Claim::Failed(cause.to_string()),
    }
}
