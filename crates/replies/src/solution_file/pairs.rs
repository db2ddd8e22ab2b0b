//! SCIP, Gurobi and MIPLIB: a few lines of heading, then a name and a value on each line.

use circ2lp_source::{Diagnostic, Result, Source};

use super::{Content, Values, Verdict, fields, lines, malformed, number};

pub fn read(source: &Source) -> Result<Content<'_>> {
    let mut verdict = Verdict::Solution;
    let mut objective = None;
    let mut pairs = Vec::new();
    for line in lines(source) {
        match fields(line)[..] {
            ["solution", "status:", "optimal", ..] => verdict = Verdict::Optimal,
            ["solution", "status:", "infeasible", ..] | ["=infeas="] => verdict = Verdict::Infeasible,
            ["solution", "status:", .., "limit", "reached"] | ["solution", "status:", "user", "interrupt"] => {
                verdict = Verdict::CutShort;
            }
            ["solution", "status:", ..] | ["no", "solution", "available"] => {}
            ["objective", "value:", value] | ["#", "Objective", "value", "=", value] | ["=obj=", value] => {
                objective = Some(number(source, value)?);
            }
            _ if line.starts_with('#') => {}
            [name, value, ref rest @ ..] if rest.iter().all(|field| field.starts_with("(obj:")) => {
                pairs.push((name, value.parse().map_err(|_| malformed(source, line))?));
            }
            _ => return Err(malformed(source, line)),
        }
    }
    if lines(source).next().is_none() {
        return Err(Diagnostic::error(format!("{} is empty", source.name())).help("did the solver finish?").into());
    }
    let values = if pairs.is_empty() && objective.is_none() { Values::None } else { Values::Named(pairs) };
    Ok(Content { verdict, objective, values })
}
