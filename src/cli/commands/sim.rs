//! `circ2lp sim`: evaluate a circuit, or run a program.

use std::io;
use std::path::{Path, PathBuf};

use circ2lp::{Circuit, Context, Diagnostic, InputFile, Patterns};
use clap::ArgGroup;

use crate::cli::console::{Ending, Result, error, print, print_report, say_all};
use crate::cli::options::{Reading, Running, Tracing};

/// Evaluate the circuit, or run the program
#[derive(clap::Args)]
#[command(
    group = ArgGroup::new("inputs").required(true).args(["input", "vectors", "random", "exhaustive"]),
    after_help = "Examples:
  circ2lp sim circuits/adder.blif --input a=200,b=0x64,cin=1
  circ2lp sim circuits/pm4.pseudo --input 100001 --trace
  circ2lp sim circuits/pm4.gates --exhaustive"
)]
pub struct Args {
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    running: Running,

    /// Print the outputs for one input: a digit for each (0110), or by name (a=5,b=0x1f,cin=1), or @FILE; repeatable
    #[arg(long, value_name = "VALUES")]
    input: Vec<String>,

    /// Print a line of output digits for each line of inputs: digits in declared order, or a table with a header
    #[arg(long, value_name = "FILE")]
    vectors: Option<PathBuf>,

    /// Count how often each output is 1 on N random inputs
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    random: Option<u64>,

    /// Count how often each output is 1 on all inputs
    #[arg(long)]
    exhaustive: bool,

    /// The seed of the random inputs
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// Print numbers in hexadecimal
    #[arg(long, conflicts_with_all = ["json", "vectors", "random", "exhaustive"])]
    hex: bool,

    /// Show each step of a program's run
    #[arg(long, conflicts_with_all = ["json", "vectors", "random", "exhaustive"])]
    trace: bool,

    #[command(flatten)]
    tracing: Tracing,

    /// Print one JSON object
    #[arg(long, conflicts_with = "vectors")]
    json: bool,
}

pub fn run(args: &Args) -> Result<Ending> {
    if args.tracing.is_wanted() && args.input.is_empty() {
        return Err(error("a trace is of one input").with_help("give it with --input").into());
    }
    let context = args.running.context()?;
    let circuit = args.reading.optimized(&args.reading.loading.options(), &context)?;
    let patterns = args.random.map(|count| Patterns::Random { count, seed: args.seed });
    let fault = match (&args.vectors, patterns.or(args.exhaustive.then_some(Patterns::Exhaustive))) {
        (Some(path), _) => vectors(&circuit, path, &context)?,
        (_, Some(patterns)) => {
            let counts = circuit.count_ones(patterns, &context)?;
            print_report(&counts, args.json)?;
            counts.fault
        }
        _ => one_input(&circuit, args, &context)?,
    };
    say_all(&fault);
    Ok(Ending::done_if(fault.is_none()))
}

fn one_input(circuit: &Circuit, args: &Args, context: &Context) -> Result<Option<Diagnostic>> {
    let (circuit, input) = circuit.with_input(&args.input, context)?;
    if args.trace {
        print(|out| circuit.write_trace(&input, out))?;
    }
    let run = circuit.run_with_power(&input, context)?;
    if args.tracing.is_wanted() {
        let mut outputs = args.reading.outputs();
        args.tracing.write(&circuit.trace(&input, context)?, &mut outputs)?;
        outputs.commit()?;
    }
    if args.hex {
        print(|out| write!(out, "{:x}", run.outputs))?;
    } else {
        print_report(&run, args.json)?;
    }
    Ok(run.fault)
}

fn vectors(circuit: &Circuit, path: &Path, context: &Context) -> Result<Option<Diagnostic>> {
    let run = circuit.simulate_batch(&circuit.read_vectors(InputFile::open(path, context)?, context)?, context)?;
    print(|out| -> io::Result<()> {
        let mut line = Vec::new();
        for case in 0..run.outputs.len() {
            line.clear();
            line.extend(run.outputs.case(case).map(|bit| b'0' + u8::from(bit)).chain(*b"\n"));
            out.write_all(&line)?;
        }
        Ok(())
    })?;
    Ok(run.fault)
}
