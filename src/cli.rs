//! The commands and their help.

use std::path::Path;

use circ2lp_source::{Diagnostic, closest};
use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, Parser, Subcommand};

use crate::commands::{check, convert, examples, explain, manual, polytope, search, sim, solve, stats, write};
use crate::console::{Result, Verdict};

/// Turns Boolean circuits and small algorithms into linear programs.
///
/// Without a command, writes the LP of FILE: four inequalities for each AND or OR gate, such that
/// any 0/1 input forces every other column to the circuit's value.
///
/// Exit status: 0 done; 1 the answer is negative or missing; 2 bad input or bad usage.
#[derive(Parser)]
#[command(
    name = "circ2lp",
    version,
    max_term_width = 100,
    arg_required_else_help = true,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    after_help = "\
Examples (`circ2lp examples` writes these files):
  circ2lp circuits/adder.blif -o adder.lp
  circ2lp circuits/adder.blif --input a=5,b=3,cin=0 --fix -o adder.mps --map adder.json"
)]
pub struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    write: write::Args,
}

#[derive(Subcommand)]
enum Command {
    Stats(stats::Args),
    Sim(sim::Args),
    Check(check::Args),
    Convert(convert::Args),
    Solve(solve::Args),
    Search(search::Args),
    Polytope(polytope::Args),
    Explain(explain::Args),
    Examples(examples::Args),
    Completions(manual::CompletionsArgs),
    Man(manual::ManArgs),
}

pub fn run() -> Result<Verdict> {
    refuse_mistyped_command()?;
    let cli = parse()?;
    match &cli.command {
        None => write::run(&cli.write),
        Some(Command::Stats(args)) => stats::run(args),
        Some(Command::Sim(args)) => sim::run(args),
        Some(Command::Check(args)) => check::run(args),
        Some(Command::Convert(args)) => convert::run(args),
        Some(Command::Solve(args)) => solve::run(args),
        Some(Command::Search(args)) => search::run(args),
        Some(Command::Polytope(args)) => polytope::run(args),
        Some(Command::Explain(args)) => explain::run(args),
        Some(Command::Examples(args)) => examples::run(args),
        Some(Command::Completions(args)) => manual::completions(args, Cli::command()),
        Some(Command::Man(args)) => manual::man(args, Cli::command()),
    }
}

/// The parser calls any second word a misplaced subcommand, even if it is a file.
fn parse() -> Result<Cli> {
    Cli::try_parse().map_err(|error| {
        let (ErrorKind::ArgumentConflict, Some(extra)) = (error.kind(), error.get(ContextKind::InvalidSubcommand))
        else {
            error.exit()
        };
        let mut words = std::env::args_os().skip(1).filter_map(|word| word.into_string().ok());
        let diagnostic = match words.find(|word| Command::has_subcommand(word)) {
            Some(name) => Diagnostic::error(format!("the command `{name}` must come first"))
                .help(format!("write circ2lp {name} FILE [OPTIONS]")),
            None => Diagnostic::error(format!("`{extra}` is one argument too many"))
                .help("the LP's file goes after -o, and a second circuit after --miter"),
        };
        diagnostic.into()
    })
}

/// The parser would take a mistyped command for FILE, and then complain of the real one.
fn refuse_mistyped_command() -> Result<()> {
    let Some(first) = std::env::args_os().nth(1).and_then(|word| word.into_string().ok()) else { return Ok(()) };
    if !first.chars().all(char::is_alphabetic)
        || first == "help"
        || Command::has_subcommand(&first)
        || Path::new(&first).is_file()
    {
        return Ok(());
    }
    let cli = Cli::command();
    let names = || cli.get_subcommands().map(clap::Command::get_name);
    let meant = closest(&first, names()).or_else(|| names().find(|name| first.starts_with(name)));
    let help = meant
        .map_or("`circ2lp --help` lists the commands".to_owned(), |name| format!("did you mean `circ2lp {name}`?"));
    Err(Diagnostic::error(format!("`{first}` is neither a command nor a file")).help(help).into())
}
