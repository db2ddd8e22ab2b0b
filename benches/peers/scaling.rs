//! The section `scaling`.

use crate::measure::Bench;

pub fn run(_: &Bench) {}
