//! `circ2lp check`: verify an LP, a solution, a certificate or a proof.

use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};

use circ2lp::{CheckOptions, Circuit, CompareOptions, Context, InputFile, Invariant, Lp, Refutation, Verdict};

use crate::cli::console::{Ending, Result, error, print_report, say, say_all};
use crate::cli::options::{Building, Properties, Reading, Running, SideFiles, TimeLimit};
use crate::cli::progress;

/// Check that the LP computes the circuit, or verify a solution, a certificate or a proof
///
/// Reads the LP's text back, fixes the inputs, and propagates bounds in exact arithmetic: every
/// column must be forced to the simulator's value. It tries all inputs when they are few, else
/// random ones, and then proves each step from the file to the rows, or says which is only sampled.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  circ2lp check circuits/adder.blif
  circ2lp circuits/adder.blif --input a=5,b=3,cin=0 -o adder.lp --certificate proof.json
  circ2lp check circuits/adder.blif --lp adder.lp
  circ2lp check circuits/adder.blif --certificate proof.json")]
pub struct Args {
    #[command(flatten)]
    reading: Reading,
    #[command(flatten)]
    running: Running,
    #[command(flatten)]
    time_limit: TimeLimit,

    /// Check this LP or MPS file in place of a fresh LP
    #[arg(long, value_name = "MODEL")]
    lp: Option<PathBuf>,

    /// Verify a solution file of HiGHS, GLPK, CBC, SCIP or Gurobi, or the output of a SAT, MaxSAT or pseudo-Boolean solver, and print it by net name
    #[arg(long, value_name = "FILE", conflicts_with = "certificate")]
    solution: Option<PathBuf>,

    /// Verify, with no solver, the folder that `solve`, `equiv` or `prove` wrote with --proof; give the same question
    #[arg(long, value_name = "DIR", conflicts_with_all = ["lp", "solution", "certificate", "random", "exhaustive"])]
    proof: Option<PathBuf>,

    #[command(flatten)]
    properties: Properties,

    /// For a proof of `equiv --cut`, which a miter is anyway
    #[arg(long, requires = "miter", hide = true)]
    cut: bool,

    /// Try N random inputs
    #[arg(long, value_name = "N", conflicts_with = "exhaustive", value_parser = clap::value_parser!(u64).range(1..))]
    random: Option<u64>,

    /// Try all inputs, however many
    #[arg(long)]
    exhaustive: bool,

    /// The seed of the random inputs
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    building: Building,
    #[command(flatten)]
    side_files: SideFiles,
}

pub fn run(args: &Args) -> Result<Ending> {
    let context = args.time_limit.on(args.running.context()?);
    let answer =
        args.proof.as_ref().map(|folder| InputFile::open(folder.join(Refutation::ANSWER), &context)).transpose()?;
    if let Some((folder, answer)) = args.proof.as_ref().zip(answer.clone().filter(Invariant::is_answer)) {
        return check_invariant(args, folder, answer, &context).map(Ending::done_if);
    }
    if !args.properties.is_empty() {
        let cause = match &answer {
            Some(answer) => format!("{} is damaged, or is not the answer of an invariant", answer.name()),
            None => "there is no --proof".to_owned(),
        };
        return Err(error(cause)
            .with_help("--always and --assume are for the folder that `prove --proof` wrote")
            .into());
    }
    let mut options = args.building.options(&args.reading);
    // The question that `equiv` asks.
    let is_equivalence = args.reading.miter.is_some()
        && answer.as_ref().is_some_and(|answer| !args.building.asks() || Refutation::is_of_comparison(answer));
    if is_equivalence {
        options = options.set("differ=1");
    }
    let lp = args.reading.circuit(&context)?.encode_with(&options, &context)?;
    let open = |path: &Option<PathBuf>| path.as_deref().map(|path| InputFile::open(path, &context)).transpose();
    let model = open(&args.lp)?;
    let is_ok = if let Some(folder) = &args.proof {
        let verdict = check_proof(&lp, folder, &context)?;
        let verdict = if is_equivalence { verdict.on_miter(&lp) } else { verdict };
        show_verdict(&verdict, &folder.display().to_string(), args.json)?
    } else if let Some(file) = open(&args.solution)? {
        let name = file.name().to_owned();
        show_verdict(&lp.check_solution(file, model, &context)?, &name, args.json)?
    } else if let Some(file) = open(&args.side_files.certificate)? {
        let name = file.name().to_owned();
        show_verdict(&lp.check_certificate(file, model, &context)?, &name, args.json)?
    } else {
        check_rows(&lp, model, args, &context)?
    };
    if is_ok {
        let mut outputs = args.reading.outputs();
        if let Some(folder) = &args.proof {
            outputs.protect(folder.join(Refutation::LRAT));
        }
        args.side_files.write_map_and_basis(&lp, args.side_files.format(args.lp.as_deref()), &mut outputs)?;
        outputs.commit()?;
    }
    Ok(Ending::done_if(is_ok))
}

fn check_proof(lp: &Lp, folder: &Path, context: &Context) -> Result<Verdict> {
    let open = |name: &str| InputFile::open(folder.join(name), context);
    let (answer, cnf, path) = (open(Refutation::ANSWER)?, open(Refutation::CNF)?, folder.join(Refutation::LRAT));
    // The steps can be larger than memory.
    let lrat = File::open(&path).map_err(|cause| error(format!("cannot read {}: {cause}", path.display())))?;
    Ok(lp.check_proof(answer, cnf, BufReader::with_capacity(1 << 20, lrat), context)?)
}

fn check_invariant(args: &Args, folder: &Path, answer: InputFile, context: &Context) -> Result<bool> {
    let (reading, building) = (&args.reading, &args.building);
    if let Some(option) =
        ["--input", "--maximize", "--minimize"].iter().find(|&name| building.texts(name).next().is_some())
    {
        return Err(error(format!("{} holds an invariant, which says nothing of {option}", folder.display())).into());
    }
    let witness = InputFile::open(folder.join(Invariant::WITNESS), context)?;
    let check = match &reading.miter {
        Some(_) if !args.properties.is_empty() || args.cut => {
            return Err(error(format!(
                "{} compares two circuits in every cycle, with no property and no cut",
                folder.display()
            ))
            .into());
        }
        Some(other) => {
            let options = building.texts("--set").fold(CompareOptions::new(), CompareOptions::set);
            let options = building.texts("--require").fold(options, CompareOptions::require);
            let [first, second] = reading.loading.read_pair([reading.file(), other], context)?;
            first.check_equivalence(&second, &options, answer, witness, context)?
        }
        None => {
            let options =
                building.texts("--set").fold(args.properties.options(), |options, values| options.set(values));
            let options = building.texts("--require").fold(options, |options, condition| options.assume(condition));
            let loading = reading.loading.options().for_proof();
            let circuit = Circuit::read(InputFile::open(reading.file(), context)?, &loading, context)?;
            circuit.check_invariant(&options, answer, witness, context)?
        }
    };
    progress::clear();
    print_report(&check, args.json)?;
    if let Some(cause) = &check.wrong {
        say(error(format!("{} is wrong: {cause}", folder.display())));
    }
    Ok(check.ok)
}

fn check_rows(lp: &Lp, model: Option<InputFile>, args: &Args, context: &Context) -> Result<bool> {
    let mut options = CheckOptions::new().format(args.side_files.format(None)).seed(args.seed);
    if let Some(model) = model {
        options = options.model(model);
    }
    if let Some(count) = args.random {
        options = options.random(count);
    } else if args.exhaustive {
        options = options.exhaustive();
    }
    let check = lp.check(options, context)?;
    print_report(&check, args.json)?;
    say_all(check.failure.iter().map(|failure| &failure.diagnostic));
    Ok(check.is_ok())
}

fn show_verdict(verdict: &Verdict, file: &str, json: bool) -> Result<bool> {
    progress::clear();
    print_report(verdict, json)?;
    if let Some(cause) = &verdict.wrong {
        say(error(format!("{file} is wrong: {cause}")));
    }
    say_all(verdict.solution.fault());
    Ok(verdict.is_ok())
}
