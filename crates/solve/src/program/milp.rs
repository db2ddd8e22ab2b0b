//! HiGHS, GLPK and CBC, run on an MPS file in a temporary folder.

use std::fs::{self, File};
use std::io;
use std::path::PathBuf;
use std::process::{Command, ExitStatus};
use std::time::Duration;

use circ2lp_certify::Claim;
use circ2lp_lp::{Column, Format, Model};
use circ2lp_process::{self as process, Capture, Workplace};
use circ2lp_replies::SolutionFile;
use circ2lp_source::{Context, Result, Source};
use web_time::Instant;

use crate::FloatSolver;

const MODEL: &str = "model.mps";
const SOLUTION: &str = "solution.txt";
const OPTIONS: &str = "options.txt";

/// HiGHS would otherwise call a point optimal that is within 0.01 % of the bound, and write nothing if it is killed.
const HIGHS_OPTIONS: &str = "mip_rel_gap = 0\nmip_abs_gap = 0\nmip_improving_solution_save = true\n\
                             mip_improving_solution_file = improvements.txt\n";
const IMPROVEMENTS: &str = "improvements.txt";

/// How long past the deadline a solver may take to write what it has.
const GRACE: Duration = Duration::from_millis(400);

/// GLPK counts milliseconds in an `int`.
const LONGEST_LIMIT: f64 = 2e6;

/// How to run one solver.
#[derive(Clone, Copy, Debug)]
pub struct Program {
    name: &'static str,
    /// How to get it.
    package: &'static str,
    /// The command line for a time limit in seconds.
    arguments: fn(f64) -> String,
    /// Corrects the solution file's claim by the log, and by the share of its time limit that the run took.
    review: fn(Claim, &str, f64) -> Claim,
}

pub const HIGHS: Program = Program {
    name: "highs",
    package: "HiGHS",
    arguments: |seconds| format!("--time_limit {seconds} --options_file {OPTIONS} --solution_file {SOLUTION} {MODEL}"),
    review: |claim, _, _| claim,
};

pub const GLPK: Program = Program {
    name: "glpsol",
    package: "GLPK (Debian: glpk-utils)",
    arguments: |seconds| {
        let whole_seconds = (seconds + GRACE.as_secs_f64() / 2.0).floor().max(1.0);
        format!("--tmlim {whole_seconds} --mipgap 0 --freemps {MODEL} --write {SOLUTION}")
    },
    // The solution file says "undefined" both after a time limit and when the presolver finds no solution.
    review: |claim, log, _| match claim {
        _ if log.contains("TIME LIMIT EXCEEDED") => claim.cut_short(),
        Claim::Failed(_) if log.contains("HAS NO PRIMAL FEASIBLE") || log.contains("HAS NO INTEGER FEASIBLE") => {
            Claim::Infeasible
        }
        _ => claim,
    },
};

pub const CBC: Program = Program {
    name: "cbc",
    package: "CBC (Debian: coinor-cbc)",
    arguments: |seconds| {
        let no_gap = "-ratioGap 0 -allowableGap 0 -increment 0";
        format!("{MODEL} -timeMode elapsed -seconds {seconds} {no_gap} -solve -solution {SOLUTION}")
    },
    // Its preprocessing says "infeasible" when it runs out of time. It has a limit of its own, the time that was left
    // at its start, and so may stop before CBC's limit is reached.
    review: |claim, log, share_of_limit| {
        let is_in_doubt = log.contains("Pre-processing says infeasible") && share_of_limit >= 0.5;
        if is_in_doubt { claim.cut_short() } else { claim }
    },
};

impl Program {
    pub fn locate(self) -> Result<Box<dyn FloatSolver>> {
        let remedy = format!("install {}, or use --solver simplex, which is built in", self.package);
        let path = process::locate(self.name).map_err(|missing| missing.help(remedy))?;
        Ok(Box::new(Installed { program: self, path }))
    }
}

struct Installed {
    program: Program,
    path: PathBuf,
}

impl FloatSolver for Installed {
    fn claim(&self, model: &Model<'_>, context: &Context) -> Result<Claim> {
        match self.run(model, context) {
            Ok(claim) => Ok(claim),
            Err(_) if context.interruption().is_some() => Ok(Claim::CutShort(None)),
            Err(cause) => Err(process::cannot_run(&self.path, &cause)),
        }
    }
}

impl Installed {
    fn run(&self, model: &Model<'_>, context: &Context) -> io::Result<Claim> {
        let mut place = Workplace::new()?;
        model.write(Format::Mps, &mut File::create(place.path(MODEL))?, &context.clone().silenced())?;
        fs::write(place.path(OPTIONS), HIGHS_OPTIONS)?;
        context.check()?;

        let seconds = context.time_left().map_or(LONGEST_LIMIT, |left| left.as_secs_f64().min(LONGEST_LIMIT));
        let mut command = Command::new(&self.path);
        command.args((self.program.arguments)(seconds).split(' ')).current_dir(place.folder());
        let log = Capture::new()?;
        command.stdout(log.stream()?).stderr(log.stream()?);
        let start = Instant::now();
        let status = place.run(&mut command, GRACE, context)?;
        let share_of_limit = start.elapsed().as_secs_f64() / seconds;

        let claim = match status {
            Some(status) => self.interpret(status, &place, &log.into_text()?, model, share_of_limit),
            None => Claim::CutShort(None),
        };
        // Whatever a solver says after its limit or an interrupt, that may be why it says so.
        if share_of_limit < 1.0 && context.interruption().is_none() {
            return Ok(claim);
        }
        Ok(match claim.cut_short() {
            Claim::CutShort(None) => last_improvement(&place, model).unwrap_or(Claim::CutShort(None)),
            claim => claim,
        })
    }

    fn interpret(
        &self,
        status: ExitStatus,
        place: &Workplace,
        log: &str,
        model: &Model<'_>,
        share_of_limit: f64,
    ) -> Claim {
        let order: Vec<Column> = (0..model.system.column_count() as Column).collect();
        let source = Source::new(SOLUTION, place.read(SOLUTION));
        match SolutionFile::parse(&source).and_then(|file| file.claim(model.system, &order)) {
            // HiGHS exits with 1 after a mere warning, so only a signal overrules a solution file.
            Ok(claim) if status.code().is_some() => (self.program.review)(claim, log, share_of_limit),
            _ => Claim::Failed(format!(
                "`{}` ended ({status}) without a solution that can be read{}",
                self.program.name,
                process::last_words(log)
            )),
        }
    }
}

/// The last point that HiGHS has reported. If it was killed while writing that, verification will refuse it.
fn last_improvement(place: &Workplace, model: &Model<'_>) -> Option<Claim> {
    let reported = place.read(IMPROVEMENTS);
    let last = &reported[reported.rfind("# Columns")?..];
    let source = Source::new(IMPROVEMENTS, format!("Model status\nInterrupted\n{last}"));
    SolutionFile::parse(&source).ok()?.claim(model.system, &[]).ok()
}
