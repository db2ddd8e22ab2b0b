//! `circ2lp polytope`: the paper's polytopes in exact arithmetic.

mod d0;
mod facets;
mod slack;
mod subject;
mod table;
mod vertices;

use circ2lp_polytope::Task;

use crate::console::{Result, Verdict};
use crate::options::{Building, Reading};
use subject::Subject;

/// Compute vertices, facets, the threshold d0 or the slack matrix, exactly
///
/// Q is the LP's polytope, and P the hull of all (x, w). FILE may also be an .ine or .ext file of
/// lrs and cdd, whose first columns are x and w.
///
/// Limits: 16 inputs for vertices, 15 for facets, 12 for d0 and 10 for slack. Q may have 1000
/// columns, 5000 rows and 200000 vertices. Within those, a run gives up after some seconds' work.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  circ2lp polytope vertices circuits/pm4.gates
  circ2lp polytope facets circuits/pm4.gates
  circ2lp polytope d0 circuits/q2.ext
  circ2lp polytope slack circuits/trap.gates -d 1/4 --json")]
pub struct Args {
    /// What to compute
    what: What,

    #[command(flatten)]
    reading: Reading,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    building: Building,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum What {
    /// The vertices of Q, integral and fractional
    Vertices,
    /// The facets of P
    Facets,
    /// The largest d at which the optimum is m for every "no" input, and the vertex that sets it
    D0,
    /// The matrix M(n,d), and a non-negative factorisation of it
    Slack,
}

pub fn run(args: &Args) -> Result<Verdict> {
    let subject = |task| Subject::load(task, &args.reading, &args.building);
    match args.what {
        What::Vertices => vertices::run(&subject(Task::Vertices)?, args.json),
        What::Facets => facets::run(&subject(Task::Facets)?, args.json),
        What::D0 => d0::run(&subject(Task::Threshold)?, args.json),
        What::Slack => slack::run(&subject(Task::Slack)?, args.json),
    }
}
