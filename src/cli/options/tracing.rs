//! The files that hold a trace.

use std::path::PathBuf;

use circ2lp::Trace;

use crate::cli::console::Result;
use crate::cli::files::Outputs;

#[derive(clap::Args)]
pub struct Tracing {
    /// Write the trace as a waveform
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,

    /// Write the trace as an AIGER witness
    #[arg(long, value_name = "FILE")]
    witness: Option<PathBuf>,
}

impl Tracing {
    pub fn is_wanted(&self) -> bool {
        self.vcd.is_some() || self.witness.is_some()
    }

    pub fn write(&self, trace: &Trace, outputs: &mut Outputs) -> Result<()> {
        if let Some(path) = &self.vcd {
            outputs.write(Some(path), |out| trace.write_vcd(out))?;
        }
        if let Some(path) = &self.witness {
            outputs.write(Some(path), |out| trace.write_witness(out))?;
        }
        Ok(())
    }
}
