//! Solving an LP, and judging other solvers' answers to it.

mod all;
mod confirm;
mod duals;
mod infeasibility;
mod integer;
mod milp;
mod options;
mod outside;
mod refutation;
mod remarks;
mod sat_answer;
mod search;
mod solution;

use circ2lp_certify::{self as certify, Answer};
use circ2lp_source as source;

pub use self::all::Listing;
pub use self::duals::Duals;
pub use self::options::{SolveOptions, Solver};
pub use self::outside::Verdict;
pub use self::refutation::Refutation;
pub use self::search::{Probe, Search};
pub use self::solution::{Proof, Solution, Status};
use crate::{Context, Error, Lp, Result};

impl Lp {
    /// Solves with the default options, and verifies the answer in exact arithmetic.
    ///
    /// # Errors
    /// If the answer does not verify, or if a program faults on it.
    pub fn solve(&self) -> Result<Solution> {
        let solution = self.solve_with(&SolveOptions::new(), &Context::new())?;
        if let Some(fault) = solution.fault() {
            return Err(fault.clone().into());
        }
        if let Status::Unverified | Status::TimeLimit = solution.status() {
            let message = format!("the answer is {}: {}", solution.status(), solution.cause().unwrap_or_default());
            return Err(Error::from(source::Diagnostic::error(message).kind(source::ErrorKind::Solver)));
        }
        Ok(solution)
    }

    /// Solves, and verifies the answer against the rows and the circuit in exact arithmetic.
    ///
    /// When the context stops it, it gives the best answer so far. That, an answer that does not
    /// verify and a program's fault are no errors here: the [`Solution`] tells of them.
    ///
    /// # Errors
    /// If the chosen solver is missing or does not apply.
    pub fn solve_with(&self, options: &SolveOptions, context: &Context) -> Result<Solution> {
        context.run(|context| {
            if options.wants_duals {
                self.refuse_milp("--duals")?;
            }
            if self.integer && options.wants_duals {
                let error =
                    source::Diagnostic::error("--duals is for the LP's relaxation, and this asks for 0/1 inputs");
                return Err(error.help("leave out --integer").into());
            }
            if self.integer {
                return self.integer_solution(options, context);
            }
            if let Some(option) = options.integer_option() {
                let error =
                    source::Diagnostic::error(format!("{option} is for 0/1 inputs, and this is the LP's relaxation"));
                return Err(error.help("add --integer").into());
            }
            if let Some(caution) = self.weights_caution() {
                context.remark(caution);
            }
            let mut duals = None;
            let solve = |instance: &certify::Instance<'_>| -> source::Result<Answer> {
                let mut answer = circ2lp_solve::solve(instance, options.settings.choice, context)?;
                if options.wants_duals {
                    duals = Duals::of(&mut answer, instance, context);
                }
                Ok(answer)
            };
            let answer = match self.view().with_instance(context, solve) {
                Err(error) if error.is_interruption() => Answer::bare(certify::Status::TimeLimit),
                solved => solved??,
            };
            let mut solution = self.solution(answer);
            solution.duals = duals.filter(|_| solution.status() == Status::Optimal);
            // Where the relaxation has no point, no input has one.
            if solution.status() == Status::Infeasible
                && let Ok(question) = self.question(context)
            {
                solution.name_conflict(&question, context)?;
            }
            Ok(solution)
        })
    }
}
