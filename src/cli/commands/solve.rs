//! `circ2lp solve`: solve the LP and verify the answer.

use circ2lp::{Context, Listing, Lp, Solution};

use crate::cli::console::{Ending, Result, error, print, print_report, say, say_all};
use crate::cli::options::{Building, Proving, Reading, SideFiles, Solving, Tracing};
use crate::cli::{listing, progress, signals};

/// Solve the LP and verify the answer exactly
///
/// Every answer is checked against the rows in exact arithmetic, and a 0/1 answer against the
/// simulator too. One that fails is `unverified`, with exit status 1. With --integer, `optimal` and
/// `infeasible` come with a proof, or say that they have none.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  circ2lp solve circuits/adder.blif --input a=5,b=3,cin=0
  circ2lp solve circuits/adder.blif --set s=200,b=77 --maximize a --integer
  circ2lp solve circuits/multiplier.blif --set p=3599 --require 'a > 1 and a <= b' --integer
  circ2lp solve circuits/multiplier.blif --set p=360 --all
  circ2lp solve circuits/pm4.gates --input 100001 -d 1/2 --solver simplex --json")]
pub struct Args {
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    proving: Proving,

    /// Show a program's run on the answer; under --method direct it is read from the solution
    #[arg(long, conflicts_with = "json")]
    trace: bool,

    /// List every answer, or every optimal one, and say whether the list is complete; implies --integer
    #[arg(long, conflicts_with_all = ["trace", "duals"])]
    all: bool,

    /// End the list after N answers; implies --all
    #[arg(long, value_name = "N", conflicts_with_all = ["trace", "duals"], value_parser = clap::value_parser!(u64).range(1..))]
    limit: Option<u64>,

    /// Give the dual values and reduced costs at the relaxation's optimum
    #[arg(long)]
    duals: bool,

    #[command(flatten)]
    tracing: Tracing,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    building: Building,
    #[command(flatten)]
    side_files: SideFiles,
}

pub fn run(args: &Args) -> Result<Ending> {
    let context = args.solving.context()?;
    let wants_list = args.all || args.limit.is_some();
    let options = args.building.options(&args.reading);
    let options = if wants_list { options.integer() } else { options };
    let (reading, for_encoding) = (args.reading.clone(), context.clone());
    let encode = move || Ok(reading.circuit(&for_encoding)?.encode_with(&options, &for_encoding)?);
    let Some(lp) = args.solving.time_limit.prepare(encode)? else {
        if wants_list {
            listing::finish(&Listing::out_of_time(), args.json)?;
        } else {
            print_report(&Solution::out_of_time(), args.json)?;
        }
        say(error("time ran out before the LP was built").with_help("raise --time-limit"));
        return Ok(Ending::Negative);
    };
    if wants_list {
        return list(args, &lp, &context);
    }
    let mut outputs = args.reading.outputs();
    args.side_files.write(&lp, args.side_files.format(None), &mut outputs)?;

    signals::wait_for_answer();
    let options = args.proving.options(args.solving.options())?;
    let solution = lp.solve_with(&if args.duals { options.duals() } else { options }, &context);
    progress::clear();
    let solution = solution?;
    // An infeasible question has a proof, but none of the files that go with an answer.
    let has_answer = solution.exact_objective().is_some() && solution.fault().is_none();
    if !has_answer {
        outputs = args.reading.outputs();
    }
    if let Some(input) = solution.inputs().filter(|_| args.tracing.is_wanted()) {
        // The answer stands even if the time is up by now.
        args.tracing.write(&lp.circuit().trace(input, &circ2lp::Context::new())?, &mut outputs)?;
    }
    let is_done = args.proving.write(solution.refutation(), &mut outputs)? && has_answer;
    outputs.commit()?;
    print_report(&solution, args.json)?;
    if args.trace && lp.circuit().is_program() && solution.inputs().is_some() {
        print(|out| {
            writeln!(out)?;
            lp.write_trace(&solution, out)
        })?;
    }
    if !signals::token().is_cancelled() {
        say_all(solution.remarks());
    }
    Ok(Ending::done_if(is_done))
}

fn list(args: &Args, lp: &Lp, context: &Context) -> Result<Ending> {
    let mut outputs = args.reading.outputs();
    args.side_files.write(lp, args.side_files.format(None), &mut outputs)?;
    signals::wait_for_answer();
    let options = args.proving.options(args.solving.options())?;
    let (ending, has_fault) = listing::print_answers(lp, &options, args.limit, args.json, context)?;
    listing::finish(&ending, args.json)?;
    let has_answers = ending.listed > 0 && ending.is_finished && !has_fault;
    if !has_answers {
        outputs = args.reading.outputs();
    }
    let has_proof = args.proving.write(ending.first.refutation(), &mut outputs)?;
    outputs.commit()?;
    if !signals::token().is_cancelled() {
        say_all(&ending.remarks);
    }
    Ok(Ending::done_if(has_answers && has_proof))
}
