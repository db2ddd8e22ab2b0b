//! The command line: it parses options, calls the library and prints.

#[cfg(unix)]
mod abort;
mod commands;
mod console;
mod files;
mod listing;
mod options;
mod parse;
mod progress;
mod signals;
mod staging;

use std::ffi::OsString;

use circ2lp::ErrorKind;

use self::console::{Ending, FAILED, Stop, error, say};

/// Runs the program on its arguments, its own name first, and gives the exit status.
pub fn run(arguments: &[OsString]) -> u8 {
    signals::catch();
    let ending = parse::run(arguments);
    if signals::token().is_cancelled() {
        say(error("interrupted"));
        return signals::INTERRUPTED;
    }
    match ending {
        Ok(Ending::Done) | Err(Stop::ClosedPipe) => 0,
        Ok(Ending::Negative) => 1,
        Err(Stop::Error(error)) => {
            say(&error);
            if error.kind() == ErrorKind::TimeLimit { 1 } else { FAILED }
        }
    }
}
