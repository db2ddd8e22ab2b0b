//! An outside SAT solver, run on a DIMACS file in a temporary folder.

use std::ffi::OsString;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::time::Duration;

use bitvec::prelude::BitVec;
use circ2lp_cnf::{Cnf, write_dimacs};
use circ2lp_process::{self as process, Capture, Workplace};
use circ2lp_replies::{SatOutput, SatVerdict};
use circ2lp_source::{Context, Diagnostic, Result, Source};

const FILE_MARK: &str = "{}";
const QUESTION: &str = "question.cnf";

/// How one call ended. Each input is the solver's word.
pub enum Reply {
    Satisfiable(BitVec),
    Unsatisfiable,
    /// It stopped by itself, perhaps with an input worth trying.
    Unknown(Option<BitVec>),
    /// It crashed, or printed nothing that can be read; in words.
    Failed(String),
}

/// A command line that is split into words, and given to no shell.
pub struct SatCommand {
    name: String,
    program: PathBuf,
    arguments: Vec<String>,
}

impl SatCommand {
    pub fn parse(line: &str) -> Result<Self> {
        let example = "such as --sat-command 'cadical -q {}'";
        let words =
            shlex::split(line).ok_or_else(|| Diagnostic::error("--sat-command has a quote that is not closed"))?;
        let mut words = words.into_iter();
        let name = words.next().ok_or_else(|| Diagnostic::error("--sat-command names no program").help(example))?;
        let mut arguments: Vec<String> = words.collect();
        if !arguments.iter().any(|word| word.contains(FILE_MARK)) {
            arguments.push(FILE_MARK.to_owned());
        }
        let remedy = "install it, or leave out --sat-command for the built-in solver";
        Ok(Self { program: process::locate(&name).map_err(|missing| missing.help(remedy))?, name, arguments })
    }

    pub fn ask(&self, cnf: &Cnf, context: &Context) -> Result<Reply> {
        let cannot = |cause| process::cannot_run(&self.program, &cause);
        let output = Capture::new().map_err(cannot)?;
        let errors = Capture::new().map_err(cannot)?;
        let status = self.execute(cnf, &output, &errors, context).map_err(cannot)?;
        context.check()?;
        let output = Source::new("its output", output.into_text().map_err(cannot)?);
        let errors = errors.into_text().map_err(cannot)?;
        let status = status.expect("only an interruption stops it");
        let fault = match SatOutput::parse(&output, cnf.variable_count()) {
            // The convention is 10 and 20, but launchers change these. Only a signal overrules what was printed.
            Ok(_) if status.code().is_none() => "it did not finish".to_owned(),
            Ok(said) => match (said.verdict, said.model.map(|model| model.first(cnf.input_count()))) {
                (Some(SatVerdict::Unsatisfiable), _) => return Ok(Reply::Unsatisfiable),
                (Some(SatVerdict::Satisfiable | SatVerdict::Optimum), Some(input)) => {
                    return Ok(Reply::Satisfiable(input));
                }
                (None, None) if !status.success() => "its output has no `s` line".to_owned(),
                (_, input) => return Ok(Reply::Unknown(input)),
            },
            Err(error) => error.0[0].message.clone(),
        };
        let last_words = process::last_words(if errors.trim().is_empty() { output.text() } else { &errors });
        Ok(Reply::Failed(format!("`{}` ended ({status}){last_words}: {fault}", self.name)))
    }

    fn execute(
        &self,
        cnf: &Cnf,
        output: &Capture,
        errors: &Capture,
        context: &Context,
    ) -> io::Result<Option<ExitStatus>> {
        let mut place = Workplace::new()?;
        let file = place.path(QUESTION);
        write_dimacs(cnf, "", File::create(&file)?)?;
        let mut command = Command::new(&self.program);
        command.args(self.arguments.iter().map(|word| with_file(word, &file)));
        command.stdout(output.stream()?).stderr(errors.stream()?);
        place.run(&mut command, Duration::ZERO, context)
    }
}

fn with_file(word: &str, file: &Path) -> OsString {
    let mut filled = OsString::new();
    for (position, piece) in word.split(FILE_MARK).enumerate() {
        if position > 0 {
            filled.push(file);
        }
        filled.push(piece);
    }
    filled
}
