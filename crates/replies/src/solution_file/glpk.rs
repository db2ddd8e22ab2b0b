//! GLPK: the raw file of `--write` and the report of `--output`.

use circ2lp_source::{Result, Source};

use super::{Content, Values, Verdict, fields, lines, malformed, number};

pub fn raw(source: &Source) -> Result<Content<'_>> {
    let mut verdict = Verdict::Other("none".into());
    let mut objective = None;
    let mut values = Vec::new();
    for line in lines(source) {
        match fields(line)[..] {
            ["s", _, _, _, ref status @ .., value] => {
                objective = Some(number(source, value)?);
                verdict = match status {
                    ["f", "f"] | ["o"] => Verdict::Optimal,
                    ["f", ..] => Verdict::Solution,
                    ["n", ..] => Verdict::Infeasible,
                    _ => Verdict::Other("undefined".into()),
                };
            }
            // The basic, interior-point and integer forms.
            ["j", _, _, value, _] | ["j", _, value, _] | ["j", _, value] => values.push(number(source, value)?),
            ["c" | "i" | "e", ..] => {}
            _ => return Err(malformed(source, line)),
        }
    }
    Ok(Content { verdict, objective, values: Values::Numbered(values) })
}

pub fn report(source: &Source) -> Result<Content<'_>> {
    let header = |label: &str| lines(source).find_map(|line| line.strip_prefix(label)).map(str::trim);
    let verdict = match header("Status:").unwrap_or("none") {
        "OPTIMAL" | "INTEGER OPTIMAL" => Verdict::Optimal,
        "FEASIBLE" | "INTEGER NON-OPTIMAL" => Verdict::Solution,
        "INFEASIBLE (FINAL)" | "INTEGER EMPTY" => Verdict::Infeasible,
        status => Verdict::Other(status.to_owned()),
    };
    let objective = header("Objective:").and_then(|rest| rest.split_whitespace().nth_back(1));
    let objective = objective.map(|text| number(source, text)).transpose()?;

    let table = source.text().lines().skip_while(|line| !line.contains("Column name")).skip(2);
    let mut table = table.take_while(|line| !line.trim().is_empty());
    let mut pairs = Vec::new();
    while let Some(line) = table.next() {
        let [_, name, ref rest @ ..] = fields(line)[..] else { return Err(malformed(source, line)) };
        // A long name has a line to itself.
        let rest = if rest.is_empty() { fields(table.next().unwrap_or("")) } else { rest.to_vec() };
        let value = rest.iter().find_map(|field| field.parse().ok()).ok_or_else(|| malformed(source, line))?;
        pairs.push((name, value));
    }
    Ok(Content { verdict, objective, values: if pairs.is_empty() { Values::None } else { Values::Named(pairs) } })
}
