//! `circ2lp polytope`: the paper's polytopes in exact arithmetic.

use circ2lp::{InputFile, Polytope};

use crate::cli::console::{Ending, Result, print_report};
use crate::cli::options::{Building, Reading, Running};

/// Compute vertices, facets, the threshold d0 or the slack matrix, exactly
///
/// Q is the LP's polytope, and P the hull of all (x, w). FILE may also be an .ine or .ext file of
/// lrs and cdd, whose first columns are x and w.
///
/// Limits: 16 inputs for vertices, 15 for facets, 12 for d0 and 10 for slack. Q may have 1000
/// columns, 5000 rows and 100000 vertices (fewer from 100 columns on). Within those, a run gives up
/// after some seconds' work.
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
    #[command(flatten)]
    running: Running,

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

pub fn run(args: &Args) -> Result<Ending> {
    let (context, reading) = (args.running.context()?, &args.reading);
    let options = args.building.options(reading);
    let polytope = match reading.miter {
        Some(_) => Polytope::of(&reading.circuit(&context)?, &options),
        None => {
            Polytope::read(InputFile::open(reading.file(), &context)?, &reading.loading.options(), &options, &context)?
        }
    };
    match args.what {
        What::Vertices => {
            let found = polytope.vertices(&context)?;
            print_report(&found, args.json)?;
            return Ok(Ending::done_if(found.vertices > 0));
        }
        What::Facets => print_report(&polytope.facets(&context)?, args.json)?,
        What::D0 => print_report(&polytope.threshold(&context)?, args.json)?,
        What::Slack => print_report(&polytope.slack(&context)?, args.json)?,
    }
    Ok(Ending::Done)
}
