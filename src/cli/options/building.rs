//! The encoding, and the question put to the circuit.

use circ2lp::Options;
use circ2lp::flags::{BUILDING, Flag};

use super::{Given, Group, Reading};

#[derive(clap::Args)]
#[command(next_help_heading = "Building the LP")]
pub struct Building {
    #[command(flatten)]
    given: Given<Self>,
}

impl Group for Building {
    type Options = Options;
    const FLAGS: &'static [Flag<Options>] = BUILDING;
}

impl Building {
    pub fn options(&self, reading: &Reading) -> Options {
        self.given.onto(reading.optimizing.onto(Options::new()))
    }

    /// The texts that an option was given.
    pub fn texts(&self, name: &str) -> impl Iterator<Item = &str> {
        self.given.values(name).filter_map(|value| value.to_str())
    }

    /// Whether there is a condition or an objective.
    pub fn asks(&self) -> bool {
        ["--input", "--set", "--require", "--maximize", "--minimize"].iter().any(|name| self.given.has(name))
    }
}
