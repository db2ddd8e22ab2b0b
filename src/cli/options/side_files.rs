//! The files that go with an LP: its map, a basis and a certificate.

use std::path::{Path, PathBuf};

use circ2lp::{BasisFormat, Format, Lp};

use super::one_of;
use crate::cli::console::{Result, note, say};
use crate::cli::files::Outputs;

#[derive(clap::Args)]
#[command(next_help_heading = "Files that go with the LP")]
pub struct SideFiles {
    /// The LP's file format [default: from the name given to -o, else lp]
    #[arg(long, ignore_case = true, value_parser = one_of(Format::ALL, Format::name))]
    format: Option<Format>,

    /// Write JSON that ties each net to its column
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,

    /// Write an optimal basis, derived from the known answer
    #[arg(long, value_name = "FILE")]
    basis: Option<PathBuf>,

    /// HiGHS's own format (highs-v1 before its version 1.12), or the MPS one that CLP and CBC read [default: mps beside an MPS file, else highs]
    #[arg(long, value_name = "FORMAT", requires = "basis", value_parser = one_of(BasisFormat::ALL, BasisFormat::name))]
    basis_format: Option<BasisFormat>,

    /// Write an exact primal and dual solution as JSON; `check` reads and verifies one
    #[arg(long, value_name = "FILE")]
    pub certificate: Option<PathBuf>,
}

impl SideFiles {
    /// The format of the LP that goes to `path`.
    pub fn format(&self, path: Option<&Path>) -> Format {
        self.format.or_else(|| Format::from_path(path?)).unwrap_or_default()
    }

    pub fn are_wanted(&self) -> bool {
        self.map.is_some() || self.basis.is_some() || self.certificate.is_some()
    }

    /// Writes all that was asked for, to go with an LP in `format`.
    pub fn write(&self, lp: &Lp, format: Format, outputs: &mut Outputs) -> Result<()> {
        self.write_map_and_basis(lp, format, outputs)?;
        if let Some(path) = &self.certificate {
            outputs.write(Some(path), |out| lp.write_certificate(out))?;
        }
        Ok(())
    }

    pub fn write_map_and_basis(&self, lp: &Lp, format: Format, outputs: &mut Outputs) -> Result<()> {
        if let Some(path) = &self.map {
            outputs.write(Some(path), |out| lp.write_map_for(format, out))?;
        }
        if let Some(path) = &self.basis {
            let (usual, readers, other) = match format {
                Format::Mps => (BasisFormat::Mps, "CLP and CBC", "highs for HiGHS"),
                _ => (BasisFormat::Highs, "HiGHS 1.12 or later", "highs-v1 for an older one, or mps for CLP and CBC"),
            };
            outputs.write(Some(path), |out| lp.write_basis(format, self.basis_format.unwrap_or(usual), out))?;
            if self.basis_format.is_none() {
                say(note(format!("{} is for {readers}; use --basis-format {other}", path.display())));
            }
        }
        Ok(())
    }
}
