//! `circ2lp solve`: solve the LP and verify the answer.

use circ2lp_solve::Point;

use crate::console::{Result, Verdict, print, print_json, say};
use crate::options::{Building, Reading, SideFiles, Solving};
use crate::present::{Shown, write_trace};

/// Solve the LP and verify the answer exactly
///
/// Every answer is held against the rows in exact arithmetic, and a 0/1 answer against the
/// simulator too. One that fails is `unverified`, with exit status 1.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  circ2lp solve circuits/adder.blif --input a=5,b=3,cin=0
  circ2lp solve circuits/adder.blif --set s=200,b=77 --maximize a --integer
  circ2lp solve circuits/pm4.gates --input 100001 -d 1/2 --solver simplex --json")]
pub struct Args {
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    solving: Solving,

    /// Show a program's run on the answer; under --method direct it is read from the solution
    #[arg(long, conflicts_with = "json")]
    trace: bool,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    building: Building,
    #[command(flatten)]
    side_files: SideFiles,
}

pub fn run(args: &Args) -> Result<Verdict> {
    let problem = args.building.problem(&args.reading)?;
    let mut outputs = args.reading.outputs();
    args.side_files.write(&problem, args.side_files.format(None), &mut outputs)?;
    let outcome = problem.solve(args.solving.options())?;
    let is_done = outcome.answer.solution.is_some() && outcome.fault.is_none();
    if is_done {
        outputs.commit()?;
    }

    let shown = Shown::new(&problem, &outcome);
    if args.json { print_json(&shown.json()) } else { print(|out| shown.write(out)) }?;
    if let (true, Some((Point::Integral(point), _))) = (args.trace, &outcome.answer.solution) {
        print(|out| match (problem.direct(), problem.design().program()) {
            (Some(direct), _) => write!(out, "\n{}", direct.read_run(point)),
            (_, Some(program)) => {
                writeln!(out).and_then(|()| write_trace(program, &point[..problem.input_count()], out))
            }
            _ => Ok(()),
        })?;
    }
    shown.remarks().iter().for_each(say);
    Ok(Verdict::done_if(is_done))
}
