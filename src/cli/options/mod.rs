//! The options that commands share, each declared once.

mod building;
mod given;
mod more_files;
mod proving;
mod reading;
mod running;
mod side_files;
mod solving;
mod tracing;

use std::str::FromStr;

pub use building::Building;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use given::{Given, Group};
pub use more_files::{MORE, MoreFiles};
pub use proving::{Properties, Proving, check_folder, write_invariant};
pub use reading::{Loading, Reading};
pub use running::{Running, TimeLimit};
pub use side_files::SideFiles;
pub use solving::Solving;
pub use tracing::Tracing;

/// A parser for one of the library's choices, which help and completions can list.
pub fn one_of<T>(choices: &'static [T], name: fn(T) -> &'static str) -> impl TypedValueParser<Value = T>
where
    T: Copy + FromStr<Err: std::fmt::Debug> + Send + Sync + 'static,
{
    let names = PossibleValuesParser::new(choices.iter().map(|&choice| name(choice)));
    names.map(|typed| typed.parse().expect("the parser passes only these names"))
}

/// A parser for any value that the library reads.
pub fn parsed<T: FromStr<Err = circ2lp::Error>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error| on_one_line(&error))
}

fn on_one_line(error: &circ2lp::Error) -> String {
    let mut lines = Vec::new();
    for diagnostic in error.diagnostics() {
        lines.push(diagnostic.message());
        lines.extend(diagnostic.help().iter().map(String::as_str));
    }
    lines.join("; ")
}
