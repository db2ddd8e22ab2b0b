//! `circ2lp prove`: whether a condition holds in every cycle.

use std::path::PathBuf;

use circ2lp::{Circuit, InputFile, Safety, Validity};

use crate::cli::console::{Ending, Result, error, print_report, say};
use crate::cli::options::{Loading, MORE, Properties, Running, TimeLimit, Tracing, check_folder, write_invariant};
use crate::cli::{progress, signals};

/// Prove that a condition holds in every cycle, or find a shortest trace that breaks it
///
/// The run starts from the registers' initial values. With --frames K only K cycles count. The
/// exit status is 0 if everything holds, and 1 if something fails or time runs out.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  circ2lp prove circuits/counter.blif --always 'count < 5' --frames 5
  circ2lp prove circuits/counter.blif --always 'count < 5' --set enable=0 --proof p
  circ2lp check circuits/counter.blif --always 'count < 5' --set enable=0 --proof p")]
pub struct Args {
    /// A netlist or a program
    file: PathBuf,

    #[command(flatten)]
    properties: Properties,

    /// Values for nets or buses that hold in every cycle, or @FILE; repeatable
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,

    /// Write the invariant as witness.aag, with model.aag and answer.json, which `check --proof` verifies
    #[arg(long, value_name = "DIR")]
    proof: Option<PathBuf>,

    #[command(flatten)]
    tracing: Tracing,
    #[command(flatten)]
    time_limit: TimeLimit,
    #[command(flatten)]
    running: Running,

    /// Tell what the search does
    #[arg(short, long)]
    verbose: bool,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    loading: Loading,

    // After `loading`, which must see the values before this takes them.
    /// More Verilog files of the same design
    #[arg(id = MORE, value_name = "MORE")]
    _more: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Result<Ending> {
    let context = args.time_limit.on(args.running.context_telling(args.verbose)?);
    check_folder(args.proof.as_deref())?;
    let mut options = args.set.iter().fold(args.properties.options(), |options, values| options.set(values));
    if args.proof.is_some() {
        options = options.keep_invariant();
    }
    let (loading, path, for_reading) = (args.loading.options().for_proof(), args.file.clone(), context.clone());
    let read = move || Ok(Circuit::read(InputFile::open(&path, &for_reading)?, &loading, &for_reading)?);
    let safety = match args.time_limit.prepare(read)? {
        Some(circuit) => {
            signals::wait_for_answer();
            let safety = circuit.prove(&options, &context);
            progress::clear();
            safety?
        }
        None => Safety::out_of_time(),
    };
    let mut outputs = args.loading.outputs([args.file.as_path()]);
    if let (Some(invariant), Some(folder)) = (&safety.invariant, &args.proof) {
        write_invariant(invariant, folder, &mut outputs)?;
    }
    if let Some(trace) = &safety.trace {
        args.tracing.write(trace, &mut outputs)?;
    }
    outputs.commit()?;
    print_report(&safety, args.json)?;
    if safety.status == Validity::TimeLimit && !signals::token().is_cancelled() {
        say(error("time ran out before there was an answer").with_help("raise --time-limit"));
    }
    Ok(Ending::done_if(safety.status == Validity::Holds))
}
