//! Writing a model as a file, one module per format.

mod basis;
mod batch;
mod ine;
mod lp;
mod mps;
mod opb;
mod pipeline;
mod sink;
mod stencil;
mod text;
mod transpose;
mod turns;

use std::io::{self, Write};
use std::path::Path;

pub use basis::Basis;
pub use lp::lp_column_order;
pub use pipeline::Destination;

use circ2lp_source::Context;

use self::pipeline::Pipeline;
use self::sink::Sink;
use crate::{Model, Size};

/// A model with fewer columns is written before threads would have started.
const LARGE_COLUMNS: usize = 1 << 13;

/// The objective's name in every file. No net escapes to it.
pub const OBJECTIVE_NAME: &str = "obj";

/// The always-true row that an LP or MPS file gets if it has no other, since GLPK wants one.
pub const PLACEHOLDER_ROW: &str = "no~rows";

/// A file format for models.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Format {
    /// CPLEX LP.
    #[default]
    Lp,
    /// Free MPS.
    Mps,
    /// The pseudo-Boolean competition's format.
    Opb,
    /// The H-representation of lrs and cdd.
    Ine,
}

impl Format {
    /// Each format's name, which is also its extension.
    pub const NAMES: [(&str, Self); 4] = [("lp", Self::Lp), ("mps", Self::Mps), ("opb", Self::Opb), ("ine", Self::Ine)];

    /// The format that a file's extension names, looking past `.gz`.
    pub fn from_path(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        let (_, extension) = name.strip_suffix(".gz").unwrap_or(&name).rsplit_once('.')?;
        Self::NAMES.into_iter().find(|&(known, _)| known == extension).map(|(_, format)| format)
    }
}

impl Model<'_> {
    /// Streams the model to `out`, which needs no buffer, and counts what it wrote.
    pub fn write(&self, format: Format, out: &mut dyn Write, context: &Context) -> io::Result<Size> {
        self.write_to(format, Destination::Local(out), context)
    }

    /// The same, perhaps on several threads. The bytes do not depend on them.
    pub fn write_to(&self, format: Format, mut out: Destination<'_>, context: &Context) -> io::Result<Size> {
        let mut sink = Sink::new(Pipeline::new(out.reborrow(), self.system.column_count() >= LARGE_COLUMNS), context);
        let size = match format {
            Format::Lp => lp::write(self, &mut sink),
            Format::Mps => mps::write(self, &mut sink),
            Format::Opb => opb::write(self, &mut sink),
            Format::Ine => ine::write(self, &mut sink),
        }?;
        sink.flush()?;
        Ok(size)
    }
}
