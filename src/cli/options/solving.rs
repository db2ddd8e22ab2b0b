//! The solver, and what it may use.

use circ2lp::flags::{Flag, SOLVING};
use circ2lp::{Context, SolveOptions};

use super::{Given, Group, Running, TimeLimit};
use crate::cli::console::Result;

#[derive(clap::Args)]
pub struct Solving {
    #[command(flatten)]
    given: Given<Self>,
    #[command(flatten)]
    pub time_limit: TimeLimit,
    #[command(flatten)]
    running: Running,

    /// Tell what the search does
    #[arg(short, long)]
    verbose: bool,
}

impl Group for Solving {
    type Options = SolveOptions;
    const FLAGS: &'static [Flag<SolveOptions>] = SOLVING;
}

impl Solving {
    /// Its clock starts now.
    pub fn context(&self) -> Result<Context> {
        Ok(self.time_limit.on(self.running.context_telling(self.verbose)?))
    }

    pub fn options(&self) -> SolveOptions {
        self.given.onto(SolveOptions::new())
    }
}
