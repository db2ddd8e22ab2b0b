//! The reports as text, for people. Programs should read their fields or their JSON: the wording may change.

mod check;
mod count;
mod cycles;
mod listing;
mod polytope;
mod power;
mod simulation;
mod solution;
mod stats;
mod trace;

use std::fmt::{self, Display, Formatter};

/// A heading, and the lines of `body` indented under it.
fn section(heading: &str, body: impl Display, out: &mut Formatter<'_>) -> fmt::Result {
    writeln!(out, "{heading}")?;
    body.to_string().lines().try_for_each(|line| writeln!(out, "  {line}"))
}
