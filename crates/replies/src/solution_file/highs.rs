//! HiGHS: `--solution_file` in the raw, sparse and pretty styles.

use circ2lp_source::{Result, Source};

use super::{Content, Values, Verdict, fields, labelled_number, lines, malformed, number};

pub fn raw(source: &Source) -> Result<Content<'_>> {
    let primal = lines(source).take_while(|line| !line.starts_with("# Dual") && !line.starts_with("# Basis"));
    let mut columns = primal.skip_while(|line| !line.starts_with("# Columns"));
    let values = match columns.next() {
        None => Values::None,
        Some(_) => {
            let pairs = columns.take_while(|line| !line.starts_with('#')).map(|line| match fields(line)[..] {
                [name, value] | [name, value, _] => Ok((name, number(source, value)?)),
                _ => Err(malformed(source, line)),
            });
            Values::Named(pairs.collect::<Result<_>>()?)
        }
    };
    let verdict = verdict(lines(source).nth(1).unwrap_or(""));
    let objective = if let Values::None = values { None } else { labelled_number(source, "Objective ")? };
    Ok(Content { verdict, objective, values })
}

pub fn pretty(source: &Source) -> Result<Content<'_>> {
    let verdict = verdict(lines(source).find_map(|line| line.strip_prefix("Model status: ")).unwrap_or("none"));
    if !matches!(verdict, Verdict::Optimal | Verdict::CutShort) {
        return Ok(Content { verdict, objective: None, values: Values::None });
    }
    // Of a line's numbers, the fourth is the value: index, lower, upper, primal.
    let pairs = lines(source).skip(2).take_while(|&line| line != "Rows").map(|line| {
        let fields = fields(line);
        let value = fields.iter().filter_map(|field| field.parse().ok()).nth(3);
        fields.last().copied().zip(value).ok_or_else(|| malformed(source, line))
    });
    let values = Values::Named(pairs.collect::<Result<_>>()?);
    Ok(Content { verdict, objective: labelled_number(source, "Objective value:")?, values })
}

fn verdict(status: &str) -> Verdict {
    match status {
        "Optimal" => Verdict::Optimal,
        // Every column is bounded.
        "Infeasible" | "Primal infeasible or unbounded" => Verdict::Infeasible,
        "Memory limit reached" => Verdict::Other(status.to_owned()),
        // Older versions put the word first.
        _ if status.ends_with(" reached") || status.starts_with("Reached ") => Verdict::CutShort,
        _ if status.starts_with("Interrupted") => Verdict::CutShort,
        _ => Verdict::Other(status.to_owned()),
    }
}
