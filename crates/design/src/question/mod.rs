//! What the user asks of a circuit, as typed, and its meaning in terms of nets.

mod assignment;
mod expression;
mod input;
mod scope;
mod words;

use std::path::Path;

pub use assignment::Assignment;
use circ2lp_lp::{Goal, Rational};
use circ2lp_source::{Result, Source};
pub use expression::Expression;
pub use input::{read_input, read_input_without};
pub use scope::{Mentions, Scope};

/// The weight d of the output in the objective.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Weight {
    /// This number, which is not negative.
    Given(Rational),
    /// One that is provably small enough for every input.
    Auto,
}

/// The objective and the constraints on top of a circuit's rows.
#[derive(Clone, Debug, Default)]
pub struct Question {
    /// The pieces of one input vector.
    pub input: Vec<Source>,
    /// The output that is the paper's w.
    pub output: Option<String>,
    /// The weight of w.
    pub weight: Option<Weight>,
    /// Fix the inputs by their bounds, and do not steer them by the objective.
    pub fix: bool,
    /// Values that nets or buses must have.
    pub set: Vec<Source>,
    /// A linear expression to optimise.
    pub objective: Option<(Goal, Source)>,
    /// Declare the columns binary.
    pub integer: bool,
}

/// The value of an option as a text that errors can point into. `@FILE` stands for a file's content.
pub fn argument(option: &str, value: &str) -> Result<Source> {
    match value.strip_prefix('@') {
        Some(path) => Source::open(Path::new(path)),
        None => Ok(Source::new(option, value)),
    }
}
