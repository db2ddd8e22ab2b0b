//! `polytope d0`.

use circ2lp_polytope::{Threshold, is_integral};
use serde_json::json;

use super::Subject;
use super::table::{input_digits, strings, write_table};
use crate::console::{Result, Verdict, print, print_json};

pub fn run(subject: &Subject, json: bool) -> Result<Verdict> {
    let polytope = subject.polytope()?;
    let threshold = subject.extension(&polytope)?.threshold()?;
    let columns = subject.names(0..polytope.dimension);
    let digits = |found: &Threshold| input_digits(found.input, subject.inputs);
    match &threshold {
        _ if json => print_json(&json!({
            "d0": threshold.as_ref().map_or("inf".to_owned(), |found| found.d0.to_string()),
            "input": threshold.as_ref().map(digits),
            "columns": columns,
            "vertex": threshold.as_ref().map(|found| strings(&found.vertex)),
        })),
        None => print(|out| writeln!(out, "d0 = inf\n\nNo vertex beats a \"no\" input's own, however large d is.")),
        Some(found) => print(|out| {
            let kind = if is_integral(&found.vertex) { "integral" } else { "fractional" };
            writeln!(out, "d0 = {}\n\nUp to d0, the optimum is m for every \"no\" input.", found.d0)?;
            writeln!(out, "Above it, this {kind} vertex wins for the input {}:\n", digits(found))?;
            write_table(out, &columns, &[strings(&found.vertex)])
        }),
    }?;
    Ok(Verdict::Done)
}
