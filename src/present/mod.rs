//! Results as text and as JSON, where several commands show the same thing.

mod outcome;
mod ports;

use std::io::{self, Write};

use bitvec::prelude::BitSlice;
use circ2lp_pseudo::Program;
pub use outcome::Shown;
pub use ports::Ports;

/// A number with its noun: `1 gate`, `28 inequalities`.
pub fn count(number: u64, noun: &str) -> String {
    match noun.strip_suffix('y') {
        _ if number == 1 => format!("1 {noun}"),
        Some(stem) => format!("{number} {stem}ies"),
        None => format!("{number} {noun}s"),
    }
}

/// Each step of the interpreter's run.
pub fn write_trace(program: &Program, input: &BitSlice, out: &mut dyn Write) -> io::Result<()> {
    let mut written = Ok(());
    program.trace(input, &mut |step| {
        if written.is_ok() {
            written = writeln!(out, "{step}");
        }
    });
    written
}
