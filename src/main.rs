//! The `circ2lp` program.

mod cli;
mod commands;
mod console;
mod files;
mod options;
mod present;

use std::process::ExitCode;

use circ2lp_solve::Cleanup;
use circ2lp_source::{Diagnostic, Progress};

use crate::console::{Stop, Verdict, say};

/// What shells report for a program that SIGINT ended.
const INTERRUPTED: i32 = 130;

fn main() -> ExitCode {
    Progress::enable();
    // This fails only where signals cannot be caught, and the program is still of use there.
    _ = ctrlc::set_handler(|| {
        Cleanup::before_exit();
        say(Diagnostic::error("interrupted"));
        std::process::exit(INTERRUPTED);
    });
    match cli::run() {
        Ok(Verdict::Done) | Err(Stop::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Verdict::Negative) => ExitCode::from(1),
        Err(Stop::Error(error)) => {
            say(error);
            ExitCode::from(2)
        }
    }
}
