//! The section `write`.

use crate::measure::Bench;

pub fn run(_: &Bench) {}
