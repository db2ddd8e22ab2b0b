//! `circ2lp explain`.

use circ2lp_source::Diagnostic;

use crate::console::{Result, Verdict};

/// Not built yet
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Result<Verdict> {
    Err(Diagnostic::error("explain is not built yet").into())
}
