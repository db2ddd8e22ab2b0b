//! The options for integer questions: an outside SAT solver, and a folder for the proof.

use std::fs;
use std::path::PathBuf;

use circ2lp::flags::{Flag, PROVING};
use circ2lp::{Refutation, SolveOptions};

use super::{Given, Group};
use crate::cli::console::{Result, Stop, error};
use crate::cli::files::Outputs;

#[derive(clap::Args)]
pub struct Proving {
    #[command(flatten)]
    given: Given<Self>,

    /// Write question.cnf, proof.lrat and answer.json, which `check --proof` and any LRAT checker verify
    #[arg(long, value_name = "DIR")]
    proof: Option<PathBuf>,
}

impl Group for Proving {
    type Options = SolveOptions;
    const FLAGS: &'static [Flag<SolveOptions>] = PROVING;
}

impl Proving {
    pub fn options(&self, options: SolveOptions) -> Result<SolveOptions> {
        // Found out now, and not after an hour's search.
        if let Some(file) = self.proof.iter().flat_map(|folder| folder.ancestors()).find(|path| path.is_file()) {
            return Err(error(format!("--proof needs a folder, and {} is a file", file.display())).into());
        }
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
