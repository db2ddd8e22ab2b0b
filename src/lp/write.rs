//! Writing an LP, and the files that go with it.

use std::io::{self, BufWriter, Write};
use std::path::Path;

use circ2lp_certify::{Certificate, Instance, Optimum};
use circ2lp_lp::{self as lp, Basis, Column, Destination, System, lp_column_order};
use circ2lp_source::{self as source, Diagnostic};

use super::{Lp, Size};
use crate::spelling::{spellings, stem_and_extension};
use crate::{Context, Result};

/// A file format for LPs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// CPLEX LP.
    #[default]
    Lp,
    /// Free MPS, in which a maximisation is a negated minimisation.
    Mps,
    /// The pseudo-Boolean competition's format.
    Opb,
    /// The H-representation of lrs and cdd.
    Ine,
    /// DIMACS, for SAT solvers. It has the conditions, and no objective.
    Cnf,
    /// The MaxSAT Evaluation's format of 2022.
    Wcnf,
}

spellings!(Format, "format", { Lp => "lp", Mps => "mps", Opb => "opb", Ine => "ine", Cnf => "cnf" | "dimacs", Wcnf => "wcnf" });

impl Format {
    /// The format that a file's extension names, looking past `.gz`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        stem_and_extension(path.as_ref()).1.parse().ok()
    }

    /// Whether its readers compute in floating point, so that [`Lp::cautions`] apply.
    pub fn is_for_floats(self) -> bool {
        matches!(self, Self::Lp | Self::Mps)
    }

    /// Whether it holds clauses in place of rows. A [`Size`] then counts each as an inequality.
    pub fn has_clauses(self) -> bool {
        matches!(self, Self::Cnf | Self::Wcnf)
    }
}

/// A file format for a simplex basis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BasisFormat {
    /// HiGHS's own, since its version 1.12.
    Highs,
    /// The one that CLP and CBC read.
    Mps,
    /// What HiGHS read up to version 1.11. Neither version reads the other's.
    HighsV1,
}

spellings!(BasisFormat, "basis format", { Highs => "highs", Mps => "mps", HighsV1 => "highs-v1" });

impl Lp {
    /// Streams the LP, the same bytes every time. `out` needs no buffer.
    ///
    /// # Errors
    /// As [`Self::write_with`].
    pub fn write(&self, format: Format, mut out: impl Write) -> io::Result<()> {
        self.stream(format, Destination::Local(&mut out), &source::Context::default())?;
        Ok(())
    }

    /// The same within a context, counting what it writes. The context's threads take turns at `out`.
    ///
    /// # Errors
    /// If `out` fails, or the format cannot hold the question.
    pub fn write_with(&self, format: Format, mut out: impl Write + Send, context: &Context) -> Result<Size> {
        context.run(|context| self.stream(format, Destination::Shared(&mut out), context))
    }

    pub(crate) fn stream(&self, format: Format, mut out: Destination<'_>, context: &source::Context) -> Result<Size> {
        self.refuse_format(format)?;
        if format.is_for_floats() {
            self.refuse_infinite_weights()?;
        }
        if format == Format::Opb
            && let Some(caution) = self.opb_caution()
        {
            context.remark(caution);
        }
        let format = match format {
            Format::Lp => lp::Format::Lp,
            Format::Mps => lp::Format::Mps,
            Format::Opb => lp::Format::Opb,
            Format::Ine => lp::Format::Ine,
            Format::Cnf | Format::Wcnf => return self.write_clauses(format, out.writer(), context),
        };
        let written = self.written().write_to(format, out.reborrow(), context)?;
        out.writer().flush()?;
        self.size_with(written, context)
    }

    /// Writes an optimal basis, derived from the known answer, for the LP's file in `format`.
    ///
    /// # Errors
    /// If `out` fails, or propagation proves no optimum.
    pub fn write_basis(&self, format: Format, basis_format: BasisFormat, out: impl Write) -> Result<()> {
        if format.has_clauses() {
            return Err(
                Diagnostic::error(format!("a basis goes with an LP, and the format {format} holds clauses")).into()
            );
        }
        let order = match format {
            Format::Lp => lp_column_order(&self.model()),
            _ => (0..self.rows.column_count() as Column).collect(),
        };
        let mut out = BufWriter::new(out);
        self.with_optimum(|instance, optimum| {
            let basis = Basis {
                system: &self.rows,
                matrix: instance.matrix(),
                point: &optimum.point,
                pivots: optimum.pivots(),
            };
            match basis_format {
                BasisFormat::Highs => basis.write_highs(&order, &mut out)?,
                BasisFormat::HighsV1 => basis.write_highs_v1(&order, &mut out)?,
                BasisFormat::Mps => basis.write_mps(&mut out)?,
            }
            out.flush()
        })
    }

    /// Writes an exact primal and dual solution as JSON, for [`Self::check_certificate`].
    ///
    /// # Errors
    /// If `out` fails, or propagation proves no optimum.
    pub fn write_certificate(&self, mut out: impl Write) -> Result<()> {
        self.with_optimum(|instance, optimum| Certificate::new(instance, optimum).write(&mut out))
    }

    fn with_optimum(&self, write: impl FnOnce(&Instance<'_>, &Optimum) -> io::Result<()>) -> Result<()> {
        self.refuse_milp("a basis or a certificate")?;
        let context = source::Context::default();
        self.view().with_instance(&context, |instance| {
            let optimum = instance.optimum(&context).ok_or_else(|| {
                let message =
                    "--basis and --certificate need an optimum that propagation can prove, and this LP has none";
                Diagnostic::error(message)
                    .help("give --input, and either --fix or a d that is 0 or small enough (-d auto)")
            })?;
            Ok(write(instance, &optimum)?)
        })?
    }
}
