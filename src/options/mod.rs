//! The options that commands share, each declared once.

mod building;
mod meaningful;
mod reading;
mod side_files;
mod solving;

pub use building::Building;
use clap::builder::{PossibleValuesParser, TypedValueParser};
pub use meaningful::accept_only;
pub use reading::Reading;
pub use side_files::SideFiles;
pub use solving::Solving;

/// A parser for one of some words, for types that know nothing of the command line.
pub fn one_of<T>(choices: &'static [(&'static str, T)]) -> impl TypedValueParser<Value = T>
where
    T: Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(choices.iter().map(|&(word, _)| word)).map(move |typed| {
        let found = choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(&typed));
        found.expect("the parser passes only these words").1
    })
}
