//! `circ2lp polytope`.

use circ2lp_source::Diagnostic;

use crate::console::{Result, Verdict};

/// Not built yet
#[derive(clap::Args)]
pub struct Args {}

pub fn run(_: &Args) -> Result<Verdict> {
    Err(Diagnostic::error("polytope is not built yet").into())
}
