//! The polytope crate against lrs, brute force and the paper.

mod circuits;
mod files;
mod lrs;
mod matching;

use circ2lp_polytope::{Budget, Polytope, read};
use circ2lp_source::{Result, Source};

fn parsed(text: &str) -> Result<Polytope> {
    Ok(read(&Source::new("f", text))?.polytope(&mut Budget::FULL.clone())?.into_owned())
}

fn shown<T: ToString>(values: &[T]) -> String {
    values.iter().map(T::to_string).collect::<Vec<_>>().join(" ")
}
