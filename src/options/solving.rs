//! The solver and its time.

use std::time::Duration;

use circ2lp_design::SolveOptions;
use circ2lp_solve::Solver;

use super::one_of;

const SOLVERS: [(&str, Choice); 6] = [
    ("auto", None),
    ("exact", Some(Solver::Exact)),
    ("simplex", Some(Solver::Simplex)),
    ("highs", Some(Solver::Highs)),
    ("glpk", Some(Solver::Glpk)),
    ("cbc", Some(Solver::Cbc)),
];

/// Under a name of its own, or the parser would take the option itself for optional.
type Choice = Option<Solver>;

#[derive(clap::Args)]
pub struct Solving {
    /// exact propagates through the rows, simplex is built in, the others are programs on PATH; auto takes exact where it applies, else the best one present
    #[arg(long, default_value = "auto", value_parser = one_of(&SOLVERS))]
    solver: Choice,

    /// Stop the solver after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

impl Solving {
    pub fn options(&self) -> SolveOptions {
        SolveOptions { solver: self.solver, time_limit: self.time_limit }
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    // A century is as good as for ever, and can still be added to a clock.
    const LONGEST: f64 = 3e9;
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0);
    seconds.map(|seconds| Duration::from_secs_f64(seconds.min(LONGEST))).ok_or("expected a positive number of seconds")
}
