//! `circ2lp equiv`: whether two circuits compute the same outputs.

use std::path::PathBuf;

use circ2lp::{CompareOptions, Comparison, Equivalence};

use crate::cli::console::{Ending, Result, error, print_report, say, say_all};
use crate::cli::options::{Loading, Proving, Solving, Tracing, write_invariant};
use crate::cli::{progress, signals};

/// Prove that two circuits compute the same outputs, or find an input on which they differ
///
/// Ports are paired by name, and what is left by position. Circuits with registers are compared in
/// every cycle from their initial states, or with --frames K in the first K. The exit status is 0
/// if the circuits are equal, and 1 if they differ or time runs out.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  circ2lp equiv circuits/pm4.gates circuits/pm4.pseudo
  circ2lp convert circuits/multiplier.blif --optimize -o optimized.aig
  circ2lp equiv circuits/multiplier.blif optimized.aig --proof proof
  circ2lp check circuits/multiplier.blif --miter optimized.aig --proof proof")]
pub struct Args {
    /// A netlist or a program
    #[arg(value_name = "A")]
    first: PathBuf,

    /// The one to compare it with, in any format
    #[arg(value_name = "B")]
    second: PathBuf,

    /// Values for nets or buses that hold in every cycle (scan_enable=0), or @FILE; repeatable
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,

    /// A condition that holds in every cycle, or @FILE; repeatable
    #[arg(long, value_name = "CONDITION", allow_hyphen_values = true)]
    require: Vec<String>,

    /// Pair the registers and cut them: compare outputs and next states in every state, reachable or not
    #[arg(long, conflicts_with = "frames")]
    cut: bool,

    #[command(flatten)]
    tracing: Tracing,
    #[command(flatten)]
    solving: Solving,
    #[command(flatten)]
    proving: Proving,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    loading: Loading,
}

impl Args {
    fn options(&self) -> Result<CompareOptions> {
        let options = CompareOptions::new().solving(self.proving.options(self.solving.options())?);
        let options = self.set.iter().fold(options, |options, values| options.set(values));
        let options = self.require.iter().fold(options, |options, condition| options.require(condition));
        Ok(if self.cut { options.cut() } else { options })
    }
}

pub fn run(args: &Args) -> Result<Ending> {
    let context = args.solving.context()?;
    let (loading, paths, for_reading) =
        (args.loading.clone(), [args.first.clone(), args.second.clone()], context.clone());
    let read = move || loading.read_pair([&paths[0], &paths[1]], &for_reading);
    let comparison = match args.solving.time_limit.prepare(read)? {
        Some([first, second]) => {
            signals::wait_for_answer();
            let comparison = first.compare_with(&second, &args.options()?, &context);
            progress::clear();
            comparison?
        }
        None => Comparison::out_of_time(),
    };
    let mut outputs = args.loading.outputs([args.first.as_path(), &args.second]);
    let has_proof = match (&comparison.invariant, args.proving.folder()) {
        (Some(invariant), Some(folder)) => {
            write_invariant(invariant, folder, &mut outputs)?;
            true
        }
        // A trace is its own proof.
        _ => args.proving.write(comparison.refutation.as_ref(), &mut outputs)? || comparison.trace.is_some(),
    };
    if let Some(trace) = &comparison.trace {
        args.tracing.write(trace, &mut outputs)?;
    }
    outputs.commit()?;
    print_report(&comparison, args.json)?;
    say_all(&comparison.fault);
    if (comparison.status == Equivalence::TimeLimit || !has_proof) && !signals::token().is_cancelled() {
        let what =
            if comparison.status == Equivalence::TimeLimit { "there was an answer" } else { "the proof was complete" };
        say(error(format!("time ran out before {what}")).with_help("raise --time-limit"));
    }
    Ok(Ending::done_if(comparison.status == Equivalence::Equal && has_proof))
}
