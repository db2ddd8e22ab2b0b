//! The commands and their help.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::error::{ContextKind, ErrorKind};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::cli::commands::{
    check, convert, count, equiv, examples, explain, manual, polytope, prove, search, sim, solve, stats, write,
};
use crate::cli::console::{Ending, Result, Stop, error};
use crate::cli::options::MoreFiles;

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
    Count(count::Args),
    Equiv(equiv::Args),
    Prove(prove::Args),
    Search(search::Args),
    Polytope(polytope::Args),
    Explain(explain::Args),
    Examples(examples::Args),
    Completions(manual::CompletionsArgs),
    Man(manual::ManArgs),
}

pub fn run(arguments: &[OsString]) -> Result<Ending> {
    refuse_mistyped_command(arguments)?;
    let cli = parse(arguments)?;
    match &cli.command {
        None => write::run(&cli.write),
        Some(Command::Stats(args)) => stats::run(args),
        Some(Command::Sim(args)) => sim::run(args),
        Some(Command::Check(args)) => check::run(args),
        Some(Command::Convert(args)) => convert::run(args),
        Some(Command::Solve(args)) => solve::run(args),
        Some(Command::Count(args)) => count::run(args),
        Some(Command::Equiv(args)) => equiv::run(args),
        Some(Command::Prove(args)) => prove::run(args),
        Some(Command::Search(args)) => search::run(args),
        Some(Command::Polytope(args)) => polytope::run(args),
        Some(Command::Explain(args)) => explain::run(args),
        Some(Command::Examples(args)) => examples::run(args),
        Some(Command::Completions(args)) => manual::completions(args, Cli::command()),
        Some(Command::Man(args)) => manual::man(args, Cli::command()),
    }
}

/// The parser takes any word after FILE for another file, and may call an unknown one a misplaced subcommand.
fn parse(arguments: &[OsString]) -> Result<Cli> {
    let matches = Cli::command().try_get_matches_from(arguments).map_err(|failure| {
        match (failure.kind(), failure.get(ContextKind::InvalidSubcommand)) {
            (ErrorKind::ArgumentConflict, Some(extra)) => one_too_many(&extra.to_string(), arguments),
            _ => failure.exit(),
        }
    })?;
    let (more, others) = match matches.subcommand() {
        Some((_, inner)) => (MoreFiles::of(inner), &[][..]),
        None => (MoreFiles::of(&matches), arguments),
    };
    let is_command = |file: &PathBuf| file.to_str().is_some_and(Command::has_subcommand);
    let misplaced = matches.get_one("file").filter(|&file| is_command(file) && !more.0.is_empty());
    if let Some(extra) = more.stray().or(misplaced.map(PathBuf::as_path)) {
        return Err(one_too_many(&extra.display().to_string(), others));
    }
    Ok(Cli::from_arg_matches(&matches).unwrap_or_else(|failure| failure.exit()))
}

/// A command among the `arguments` is the likelier mistake.
fn one_too_many(extra: &str, arguments: &[OsString]) -> Stop {
    let mut words = arguments.iter().skip(1).filter_map(|word| word.to_str());
    let diagnostic = match words.find(|word| Command::has_subcommand(word)) {
        Some(name) => error(format!("the command `{name}` must come first"))
            .with_help(format!("write circ2lp {name} FILE [OPTIONS]")),
        None => error(format!("`{extra}` is one argument too many"))
            .with_help("the LP's file goes after -o, and a second circuit after --miter")
            .with_help("more files of one design end in .v or .sv, or go after --source"),
    };
    diagnostic.into()
}

/// The parser would take a mistyped command for FILE, and then complain of the real one.
fn refuse_mistyped_command(arguments: &[OsString]) -> Result<()> {
    let Some(first) = arguments.get(1).and_then(|word| word.to_str()) else { return Ok(()) };
    if !first.chars().all(char::is_alphabetic)
        || first == "help"
        || Command::has_subcommand(first)
        || Path::new(first).metadata().is_ok_and(|metadata| !metadata.is_dir())
    {
        return Ok(());
    }
    let cli = Cli::command();
    let names = || cli.get_subcommands().map(clap::Command::get_name);
    let meant = names()
        .find(|name| strsim::osa_distance(&first.to_lowercase(), name) <= first.len().div_ceil(3).min(2))
        .or_else(|| names().find(|name| first.starts_with(name)));
    let help = meant
        .map_or("`circ2lp --help` lists the commands".to_owned(), |name| format!("did you mean `circ2lp {name}`?"));
    Err(error(format!("`{first}` is neither a command nor a file")).with_help(help).into())
}
