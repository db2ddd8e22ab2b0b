//! The section `solve`.

use crate::measure::Bench;

pub fn run(_: &Bench) {}
