//! CBC and CLP: the file of `-solution`.

use circ2lp_source::{Result, Source};

use super::{Content, Values, Verdict, fields, lines, malformed, number};

/// What stands between the status and the objective on the first line.
pub const OBJECTIVE: &str = " - objective value";

pub fn read(source: &Source) -> Result<Content<'_>> {
    let mut lines = lines(source);
    let (status, objective) = lines.next().and_then(|line| line.split_once(OBJECTIVE)).unwrap_or_default();
    let verdict = match status {
        "Optimal" => Verdict::Optimal,
        "Optimal (within gap tolerance)" => Verdict::Solution,
        "Infeasible" => Verdict::Infeasible,
        "Integer infeasible" => Verdict::PerhapsInfeasible,
        _ if status.starts_with("Stopped on") && !status.contains("difficulties") => Verdict::CutShort,
        _ => Verdict::Other(status.to_owned()),
    };
    let mut pairs = Vec::new();
    let mut last_index = -1.0;
    for line in lines {
        // Stars mark a value that is out of bounds.
        let [index, name, value, ..] = fields(line.trim_start_matches('*'))[..] else {
            return Err(malformed(source, line));
        };
        // Where the rows are printed too they come first, and the numbering starts again.
        let index = number(source, index)?;
        if index <= last_index {
            pairs.clear();
        }
        last_index = index;
        pairs.push((name, number(source, value)?));
    }
    Ok(Content { verdict, objective: Some(number(source, objective.trim())?), values: Values::Named(pairs) })
}
