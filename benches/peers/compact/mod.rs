//! The section `compact`: its size beside ABC's clauses, and both encodings side by side.

mod questions;
mod sizes;
mod solving;

pub use self::solving::compare;
use crate::measure::Bench;

const ENCODINGS: [&str; 2] = ["valiant", "compact"];

pub fn run(bench: &Bench) {
    sizes::epfl(bench);
    sizes::encoding_time(bench);
    sizes::edmonds(bench);
}

/// The section `compact-solving`.
pub fn solve(bench: &Bench) {
    compare(bench, ENCODINGS);
}

fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}
