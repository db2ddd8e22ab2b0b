//! The options of proofs: the properties, an outside SAT solver, and a folder for the proof.

use std::fs;
use std::path::{Path, PathBuf};

use circ2lp::flags::{Flag, PROVING};
use circ2lp::{Invariant, ProveOptions, Refutation, SolveOptions};

use super::{Given, Group};
use crate::cli::console::{Result, Stop, error};
use crate::cli::files::Outputs;

#[derive(clap::Args)]
pub struct Proving {
    #[command(flatten)]
    given: Given<Self>,

    /// Write question.cnf, proof.lrat and answer.json, which `check --proof` and any LRAT checker verify; or, with registers, an invariant
    #[arg(long, value_name = "DIR")]
    proof: Option<PathBuf>,
}

impl Group for Proving {
    type Options = SolveOptions;
    const FLAGS: &'static [Flag<SolveOptions>] = PROVING;
}

impl Proving {
    pub fn folder(&self) -> Option<&Path> {
        self.proof.as_deref()
    }

    pub fn options(&self, options: SolveOptions) -> Result<SolveOptions> {
        check_folder(self.folder())?;
        let options = self.given.onto(options);
        Ok(if self.proof.is_some() { options.keep_refutation() } else { options })
    }

    /// Writes the folder. Gives false if one is wanted and there is nothing to put in it.
    pub fn write(&self, refutation: Option<&Refutation>, outputs: &mut Outputs) -> Result<bool> {
        let (Some(folder), Some(refutation)) = (&self.proof, refutation) else { return Ok(self.proof.is_none()) };
        fs::create_dir_all(folder).map_err(|cause| Stop::writing(folder.display(), cause))?;
        outputs.write(Some(&folder.join(Refutation::CNF)), |out| refutation.write_cnf(out))?;
        outputs.write(Some(&folder.join(Refutation::LRAT)), |out| refutation.write_lrat(out))?;
        outputs.write(Some(&folder.join(Refutation::ANSWER)), |out| refutation.write_answer(out))?;
        Ok(true)
    }
}

/// What `prove` asks.
#[derive(clap::Args)]
pub struct Properties {
    /// A condition that should hold in every cycle, or @FILE; repeatable [default: the file's assertions or bad states]
    #[arg(long, value_name = "CONDITION", allow_hyphen_values = true)]
    always: Vec<String>,

    /// A condition that may be taken to hold in every cycle, or @FILE; repeatable
    #[arg(long, value_name = "CONDITION", allow_hyphen_values = true)]
    assume: Vec<String>,
}

impl Properties {
    pub fn options(&self) -> ProveOptions {
        let options = self.always.iter().fold(ProveOptions::new(), |options, condition| options.always(condition));
        self.assume.iter().fold(options, |options, condition| options.assume(condition))
    }

    pub fn is_empty(&self) -> bool {
        self.always.is_empty() && self.assume.is_empty()
    }
}

/// Fails now, and not after an hour's search, if the folder for a proof cannot be made.
pub fn check_folder(folder: Option<&Path>) -> Result<()> {
    match folder.into_iter().flat_map(Path::ancestors).find(|path| path.is_file()) {
        Some(file) => Err(error(format!("--proof needs a folder, and {} is a file", file.display())).into()),
        None => Ok(()),
    }
}

pub fn write_invariant(invariant: &Invariant, folder: &Path, outputs: &mut Outputs) -> Result<()> {
    fs::create_dir_all(folder).map_err(|cause| Stop::writing(folder.display(), cause))?;
    outputs.write(Some(&folder.join(Invariant::MODEL)), |out| invariant.write_model(out))?;
    outputs.write(Some(&folder.join(Invariant::WITNESS)), |out| invariant.write_witness(out))?;
    outputs.write(Some(&folder.join(Invariant::ANSWER)), |out| invariant.write_answer(out))
}
