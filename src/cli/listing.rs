//! The answers of `solve --all`, printed as they come.

use std::io::{self, Write};
use std::ops::ControlFlow;

use circ2lp::{Context, Listing, Lp, Solution, SolveOptions, Values};

use crate::cli::console::{Result, print};
use crate::cli::progress;

/// Prints each answer: on a line, or as the next element of the JSON's `solutions`. [`finish`] must follow.
/// Gives how the list ended, and whether a program faults on any of it.
pub fn print_answers(
    lp: &Lp,
    options: &SolveOptions,
    limit: Option<u64>,
    json: bool,
    context: &Context,
) -> Result<(Listing, bool)> {
    let mut printed = Ok(());
    let mut is_first = true;
    let mut has_fault = false;
    let listing = lp.solve_all(options, limit, context, |solution| {
        progress::clear();
        has_fault |= solution.fault().is_some();
        printed = print(|out| if json { write_element(&solution, is_first, out) } else { write_line(&solution, out) });
        is_first = false;
        if printed.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    progress::clear();
    printed?;
    Ok((listing?, has_fault))
}

/// Prints what comes after the answers.
pub fn finish(listing: &Listing, json: bool) -> Result<()> {
    print(|out| {
        if !json {
            return write!(out, "{listing}");
        }
        let start = if listing.listed == 0 { JSON_START } else { "" };
        let fields = serde_json::to_string(listing)?;
        writeln!(out, "{start}],{}", &fields[1..])
    })
}

const JSON_START: &str = r#"{"solutions":["#;

fn write_element(solution: &Solution, is_first: bool, out: &mut dyn Write) -> io::Result<()> {
    write!(out, "{}", if is_first { JSON_START } else { "," })?;
    Ok(serde_json::to_writer(out, solution)?)
}

fn write_line(solution: &Solution, out: &mut dyn Write) -> io::Result<()> {
    let joined = |values: Option<&Values>| {
        values.map(ToString::to_string).unwrap_or_default().lines().collect::<Vec<_>>().join(", ")
    };
    writeln!(out, "{} -> {}", joined(solution.input_values()), joined(solution.output_values()))
}
