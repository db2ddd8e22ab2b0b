//! The library's tables of options, as arguments of a command.

use std::ffi::{OsStr, OsString};
use std::marker::PhantomData;
use std::path::PathBuf;

use circ2lp::flags::{Flag, Takes};
use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Command};

use super::on_one_line;

/// Options that a command takes all together.
pub trait Group {
    type Options: Default + 'static;
    const FLAGS: &'static [Flag<Self::Options>];
    const HEADING: Option<&'static str> = None;
}

/// The values that were given for a group. Flatten it into the group's arguments.
pub struct Given<G> {
    /// For each of the group's flags. A switch has one if it is on.
    values: Vec<Vec<OsString>>,
    group: PhantomData<fn() -> G>,
}

impl<G> Clone for Given<G> {
    fn clone(&self) -> Self {
        Self { values: self.values.clone(), group: PhantomData }
    }
}

impl<G: Group> Given<G> {
    pub fn onto(&self, mut options: G::Options) -> G::Options {
        for (flag, values) in G::FLAGS.iter().zip(&self.values) {
            for value in values {
                options = flag.apply(options, value).expect("the parser has tried each value");
            }
        }
        options
    }

    pub fn values(&self, name: &str) -> impl Iterator<Item = &OsStr> + use<'_, G> {
        let position = G::FLAGS.iter().position(|flag| flag.name == name).expect("the group has this option");
        self.values[position].iter().map(OsString::as_os_str)
    }

    pub fn has(&self, name: &str) -> bool {
        self.values(name).next().is_some()
    }
}

impl<G: Group> clap::Args for Given<G> {
    fn augment_args(mut command: Command) -> Command {
        let mut objectives = Vec::new();
        for flag in G::FLAGS {
            let mut argument = argument(flag);
            if let Takes::Objective(_) = flag.takes {
                argument = argument.conflicts_with_all(objectives.clone());
                objectives.push(id(flag));
            }
            if let Some(heading) = G::HEADING {
                argument = argument.help_heading(heading);
            }
            command = command.arg(argument);
        }
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<G: Group> clap::FromArgMatches for Given<G> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let values = G::FLAGS.iter().map(|flag| match flag.takes {
            Takes::Nothing if !matches.get_flag(id(flag)) => Vec::new(),
            _ => matches.get_raw(id(flag)).into_iter().flatten().map(OsStr::to_owned).collect(),
        });
        Ok(Self { values: values.collect(), group: PhantomData })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

fn id<O>(flag: &Flag<O>) -> &'static str {
    flag.name.trim_start_matches('-')
}

fn argument<O: Default>(flag: &'static Flag<O>) -> Arg {
    let argument = Arg::new(id(flag)).help(flag.help);
    let argument = match flag.name.strip_prefix("--") {
        Some(long) => argument.long(long),
        None => argument.short(flag.name.chars().next_back()),
    };
    let tried = move |text: &str| flag.apply(O::default(), text).map(drop).map_err(|error| on_one_line(&error));
    let valued = |word| argument.clone().value_name(word).value_parser(tried);
    match flag.takes {
        Takes::Nothing => argument.action(ArgAction::SetTrue),
        Takes::Text(word) => valued(word),
        Takes::Count(word) => valued(word).value_parser(clap::value_parser!(usize)),
        Takes::Number(word) | Takes::Objective(word) => valued(word).allow_hyphen_values(true),
        Takes::Choice(word, choices, default) => {
            valued(word).value_parser(PossibleValuesParser::new(choices())).default_value(default)
        }
        Takes::Paths(word) => valued(word).value_parser(clap::value_parser!(PathBuf)).action(ArgAction::Append),
        Takes::Conditions(word) => valued(word).allow_hyphen_values(true).action(ArgAction::Append),
        Takes::Assignments(word) | Takes::Definitions(word) => valued(word).action(ArgAction::Append),
    }
}
