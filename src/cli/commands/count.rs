//! `circ2lp count`: how many inputs meet the conditions, and means over them.

use circ2lp::{Count, CountEngine, CountOptions};

use crate::cli::console::{Ending, Result, error, print_report, say, say_all};
use crate::cli::options::{Reading, Running, TimeLimit, one_of};
use crate::cli::{progress, signals};

/// Count the inputs that meet conditions, and take exact means over them
///
/// The simulator tries every input where that is in reach, and binary decision diagrams count
/// where it is not. The exit status is 1 if neither finishes within the limits.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  circ2lp count circuits/adder.blif --set cout=1
  circ2lp count circuits/multiplier.blif --require 'a <= b' --mean p --mean 'p > 1000'
  circ2lp count circuits/comparator.bench --outputs --json
  circ2lp count circuits/multiplier.blif --mean p --random 100000")]
pub struct Args {
    #[command(flatten)]
    reading: Reading,

    /// Count only the inputs on which a net or bus has this value, or @FILE; repeatable
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,

    /// Count only the inputs that meet a condition ('a > 1 and a <= b'), or @FILE; repeatable
    #[arg(long, value_name = "CONDITION", allow_hyphen_values = true)]
    require: Vec<String>,

    /// The mean of an expression ('abs(O - A*B)', 'O != A*B', leakage) over those inputs, or @FILE; repeatable
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    mean: Vec<String>,

    /// Each output's probability of being 1 on those inputs
    #[arg(long)]
    outputs: bool,

    /// Who counts
    #[arg(long, default_value = "auto", value_parser = one_of(CountEngine::ALL, CountEngine::name))]
    engine: CountEngine,

    /// Estimate from N random inputs instead, with 95% confidence intervals
    #[arg(long, value_name = "N")]
    random: Option<u64>,

    /// Chooses the random inputs
    #[arg(long, value_name = "S", default_value_t = 0, requires = "random")]
    seed: u64,

    /// About how much memory the diagrams may take [default: 1000]
    #[arg(long, value_name = "MB")]
    memory_limit: Option<usize>,

    #[command(flatten)]
    time_limit: TimeLimit,
    #[command(flatten)]
    running: Running,

    /// Tell what the engines do
    #[arg(short, long)]
    verbose: bool,

    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

impl Args {
    fn options(&self) -> CountOptions {
        let mut options = CountOptions::new().engine(self.engine).seed(self.seed);
        options = self.set.iter().fold(options, |options, values| options.set(values));
        options = self.require.iter().fold(options, |options, condition| options.require(condition));
        options = self.mean.iter().fold(options, |options, expression| options.mean(expression));
        if let Some(samples) = self.random {
            options = options.random(samples);
        }
        if let Some(megabytes) = self.memory_limit {
            options = options.memory_limit(megabytes);
        }
        if self.outputs { options.outputs() } else { options }
    }
}

pub fn run(args: &Args) -> Result<Ending> {
    let context = args.time_limit.on(args.running.context_telling(args.verbose)?);
    let reading = args.reading.clone();
    let for_reading = context.clone();
    let Some(circuit) = args.time_limit.prepare(move || reading.circuit(&for_reading))? else {
        print_report(&Count::out_of_time(), args.json)?;
        say(error("time ran out before the circuit was read").with_help("raise --time-limit"));
        return Ok(Ending::Negative);
    };
    let count = circuit.count(&args.options(), &context);
    progress::clear();
    let count = count?;
    print_report(&count, args.json)?;
    if !signals::token().is_cancelled() {
        say_all(&count.remarks);
    }
    Ok(Ending::done_if(count.count.is_some()))
}
