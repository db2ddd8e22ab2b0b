//! The files that go with an LP: its map, a basis and a certificate.

use std::path::{Path, PathBuf};

use circ2lp_design::Problem;
use circ2lp_lp::{Column, Format, lp_column_order};
use circ2lp_solve::{BasisFormat, Certificate, Instance};
use circ2lp_source::Diagnostic;

use super::one_of;
use crate::console::{Result, say};
use crate::files::Outputs;

#[derive(clap::Args)]
#[command(next_help_heading = "Files that go with the LP")]
pub struct SideFiles {
    /// The LP's file format [default: from the name given to -o, else lp]
    #[arg(long, ignore_case = true, value_parser = one_of(&Format::NAMES))]
    format: Option<Format>,

    /// Write JSON that ties each net to its column
    #[arg(long, value_name = "FILE")]
    map: Option<PathBuf>,

    /// Write an optimal basis, derived from the known answer
    #[arg(long, value_name = "FILE")]
    basis: Option<PathBuf>,

    /// HiGHS's own format, or the MPS one that CLP and CBC read [default: mps beside an MPS file, else highs]
    #[arg(long, value_name = "FORMAT", requires = "basis", value_parser = one_of(&[("highs", BasisFormat::Highs), ("mps", BasisFormat::Mps)]))]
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

    /// Writes all that was asked for, to go with an LP in `format`.
    pub fn write(&self, problem: &Problem, format: Format, outputs: &mut Outputs) -> Result<()> {
        self.write_with(self.certificate.as_deref(), problem, format, outputs)
    }

    /// The same with another certificate, or none.
    pub fn write_with(
        &self,
        certificate: Option<&Path>,
        problem: &Problem,
        format: Format,
        outputs: &mut Outputs,
    ) -> Result<()> {
        if let Some(path) = &self.map {
            outputs.write(Some(path), |out| problem.write_map(format, out))?;
        }
        if self.basis.is_none() && certificate.is_none() {
            return Ok(());
        }
        problem.with_instance(|instance| {
            let proof = instance.proof().ok_or_else(|| {
                Diagnostic::error(
                    "--basis and --certificate need an optimum that propagation can prove, and this LP has none",
                )
                .help("give --input, and either --fix or a d that is 0 or small enough (-d auto)")
            })?;
            if let Some(path) = &self.basis {
                let (basis_format, order) = (self.basis_format(path, format), column_order(instance, format));
                outputs.write(Some(path), |out| instance.write_basis(&proof, basis_format, &order, out))?;
            }
            certificate
                .map_or(Ok(()), |path| outputs.write(Some(path), |out| Certificate::new(instance, &proof).write(out)))
        })
    }

    fn basis_format(&self, path: &Path, model_format: Format) -> BasisFormat {
        self.basis_format.unwrap_or_else(|| {
            let (format, readers, other) = match model_format {
                Format::Mps => (BasisFormat::Mps, "CLP and CBC", "highs for HiGHS"),
                _ => (BasisFormat::Highs, "HiGHS", "mps for CLP and CBC"),
            };
            say(Diagnostic::note(format!("{} is for {readers}; use --basis-format {other}", path.display())));
            format
        })
    }
}

fn column_order(instance: &Instance<'_>, format: Format) -> Vec<Column> {
    let model = &instance.model;
    if format == Format::Lp { lp_column_order(model) } else { (0..model.system.column_count() as Column).collect() }
}
