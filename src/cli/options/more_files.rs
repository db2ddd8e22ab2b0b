//! The files after a design's first.

use std::path::{Path, PathBuf};

use circ2lp::Language;
use clap::{ArgMatches, Command};

/// The argument, in the commands that read one design.
pub const MORE: &str = "more";

/// Endings of Verilog's headers, netlists and file lists, besides those that name the format.
const OTHER_ENDINGS: [&str; 6] = ["vh", "svh", "vo", "vm", "vqm", "f"];

/// What was given for [`MORE`]. It declares no argument, so it is empty in a command that has none.
#[derive(Clone)]
pub struct MoreFiles(pub Vec<PathBuf>);

impl MoreFiles {
    pub fn of(matches: &ArgMatches) -> Self {
        Self(matches.try_get_many::<PathBuf>(MORE).ok().flatten().into_iter().flatten().cloned().collect())
    }

    /// One that is not named as Verilog, and so is more likely a misplaced output or command.
    pub fn stray(&self) -> Option<&Path> {
        let is_verilog = |path: &Path| {
            Language::from_path(path) == Some(Language::Verilog)
                || path
                    .extension()
                    .is_some_and(|ending| OTHER_ENDINGS.iter().any(|one| ending.eq_ignore_ascii_case(one)))
        };
        self.0.iter().map(PathBuf::as_path).find(|path| !is_verilog(path))
    }
}

impl clap::Args for MoreFiles {
    fn augment_args(command: Command) -> Command {
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        command
    }
}

impl clap::FromArgMatches for MoreFiles {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self::of(matches))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::of(matches);
        Ok(())
    }
}
