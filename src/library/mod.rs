//! The public API. Its types wrap the inner crates' and expose none, so that those stay free to change.

mod builder;
mod circuit;
mod error;
mod lp;
mod options;
mod solution;

pub use builder::{Builder, Wire};
pub use circuit::Circuit;
pub use error::Error;
pub use lp::{Format, Lp};
pub use options::{Encoding, Options};
pub use solution::{Solution, Status};
