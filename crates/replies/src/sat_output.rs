//! What a SAT, MaxSAT or pseudo-Boolean solver prints: a verdict after `s`, a cost after `o`, and a model after `v`.

use circ2lp_source::{Diagnostic, Result, Source};
use dashu_int::IBig;

use crate::SatModel;

/// What a solver says of its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SatVerdict {
    /// The model satisfies it.
    Satisfiable,
    /// The model has the least cost.
    Optimum,
    /// There is no model.
    Unsatisfiable,
    /// It stopped before it knew.
    Unknown,
}

/// A solver's last word.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SatOutput {
    /// `None` if it gives none, as CaDiCaL does at a limit.
    pub verdict: Option<SatVerdict>,
    /// The last model. One that stopped early may have it too.
    pub model: Option<SatModel>,
    /// What it says that model costs.
    pub cost: Option<IBig>,
}

impl SatOutput {
    /// Whether a file is of this kind, and not the solution file of an LP solver, whose lines may start with columns
    /// that are called `c`, `o` or `v`.
    pub fn is_in(source: &Source, is_column: impl Fn(&str) -> bool) -> bool {
        let could_be_values = || lines(source).all(|(tag, rest)| rest.parse::<f64>().is_ok() && is_column(tag));
        lines(source).any(|(tag, rest)| verdict_of(tag, rest).is_some())
            || (is_all_tagged(source) && !could_be_values())
    }

    /// Reads the answer to a file with so many variables, and passes over the lines of a log.
    ///
    /// # Errors
    /// If a line is malformed, or there is nothing but text of another kind.
    pub fn parse(source: &Source, variables: usize) -> Result<Self> {
        let verdict = verdict(source)?;
        let words = last_model(source);
        if verdict.is_none() && words.is_empty() && !is_all_tagged(source) {
            let missing = Diagnostic::error(format!("{} has no `s` line", source.name()));
            return Err(missing.help("did the solver finish?").into());
        }
        let model = match verdict {
            Some((_, SatVerdict::Unsatisfiable)) => None,
            Some((line, SatVerdict::Satisfiable | SatVerdict::Optimum)) if words.is_empty() => {
                return Err(source.error(line, "no `v` line follows").help("let the solver print its model").into());
            }
            _ if words.is_empty() => None,
            _ => Some(SatModel::read(source, &words, variables)?),
        };
        Ok(Self { verdict: verdict.map(|(_, verdict)| verdict), model, cost: last_cost(source)? })
    }
}

/// The first word of each line that has one, and the rest.
fn lines(source: &Source) -> impl Iterator<Item = (&str, &str)> {
    source.text().lines().map(str::trim).filter(|line| !line.is_empty()).map(|line| {
        let (tag, rest) = line.split_at(line.find([' ', '\t']).unwrap_or(line.len()));
        (tag, rest.trim_start())
    })
}

fn is_all_tagged(source: &Source) -> bool {
    lines(source).all(|(tag, _)| matches!(tag, "c" | "o" | "v"))
}

/// MiniSat leaves out the `s`, and shortens the words in its result file.
fn verdict_of(tag: &str, rest: &str) -> Option<SatVerdict> {
    let words = match (tag, rest) {
        ("s", words) | (words, "") => words,
        _ => return None,
    };
    match words {
        "SATISFIABLE" | "SAT" => Some(SatVerdict::Satisfiable),
        "OPTIMUM FOUND" => Some(SatVerdict::Optimum),
        "UNSATISFIABLE" | "UNSAT" => Some(SatVerdict::Unsatisfiable),
        "UNKNOWN" | "INDETERMINATE" | "INDET" | "UNSUPPORTED" => Some(SatVerdict::Unknown),
        _ => None,
    }
}

/// The verdict, and where it stands.
fn verdict(source: &Source) -> Result<Option<(&str, SatVerdict)>> {
    let mut found = None;
    for (tag, rest) in lines(source) {
        let place = if rest.is_empty() { tag } else { rest };
        match (verdict_of(tag, rest), found) {
            (None, _) if tag == "s" => {
                return Err(source
                    .error(place, "expected SATISFIABLE, UNSATISFIABLE, OPTIMUM FOUND or UNKNOWN")
                    .into());
            }
            (None, _) => {}
            (Some(verdict), Some((words, earlier))) if verdict != earlier => {
                return Err(source.error(place, format!("an earlier line says {words}")).into());
            }
            (Some(verdict), _) => found = Some((place, verdict)),
        }
    }
    Ok(found)
}

/// A solver may print each model that it finds, with an `o` line between one and the next.
fn last_model(source: &Source) -> Vec<&str> {
    if lines(source).next() == Some(("SAT", "")) && lines(source).all(|(tag, _)| tag != "v") {
        return source.text().split_whitespace().skip(1).collect();
    }
    let mut words = Vec::new();
    let mut is_closed = false;
    for (tag, rest) in lines(source) {
        match tag {
            "o" => is_closed = true,
            "v" if std::mem::take(&mut is_closed) => words = rest.split_whitespace().collect(),
            "v" => words.extend(rest.split_whitespace()),
            _ => {}
        }
    }
    words
}

fn last_cost(source: &Source) -> Result<Option<IBig>> {
    let costs = lines(source).filter(|&(tag, _)| tag == "o").filter_map(|(_, rest)| rest.split_whitespace().next());
    let Some(word) = costs.last() else { return Ok(None) };
    // Solvers that count in floats write `-6.0` or `1e+06`.
    let cost = circ2lp_lp::parse_rational(word).ok_or_else(|| source.error(word, "expected a cost"))?;
    Ok(Some(cost.round()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<SatOutput> {
        SatOutput::parse(&Source::new("output", text), 12)
    }

    #[test]
    fn every_form_of_a_model_is_read() {
        for text in [
            "c hello\ns SATISFIABLE\nv -1 2\nv 3 4 0",
            "s OPTIMUM FOUND\nv 01100",
            "s OPTIMUM FOUND\nv 0 1 1 0 0",
            "s OPTIMUM FOUND\nv 0\nv 11\nv 00",
            "s OPTIMUM FOUND\nv -x1 x2\nv x3 ~x4",
            "o 5\nv 100\no 1\nv 011\ns UNKNOWN",
            "v 1 -2 -3 0\nv -1 2 3 0",
            "SAT\n-1 2 3 0",
        ] {
            assert_eq!(
                read(text).unwrap().model.unwrap().first(3),
                bitvec::bits![usize, bitvec::order::Lsb0; 0, 1, 1],
                "{text}"
            );
        }
    }

    #[test]
    fn literals_of_ones_and_zeros_are_told_from_digits() {
        let ones = |text: &str| Vec::from_iter(read(text).unwrap().model.unwrap().first(12).iter_ones());
        assert_eq!(ones("v 1 10 11 0"), [0, 9, 10]);
        assert_eq!(ones("v 1 10 110"), [0, 1, 3, 4]);
        assert_eq!(ones("v 1 1 0"), [0, 1]);
    }

    #[test]
    fn a_solver_that_stops_early_has_no_model() {
        for text in ["", "c limit\nc UNKNOWN", "s INDETERMINATE", "a log\nINDETERMINATE", "INDET"] {
            let output = read(text).unwrap();
            assert!(matches!(output.verdict, None | Some(SatVerdict::Unknown)) && output.model.is_none(), "{text}");
        }
    }

    #[test]
    fn malformed_output_is_refused() {
        for text in ["usage", "s MAYBE", "s SATISFIABLE", "v x 0", "v 1 -1 0", "o x", "s SAT\nv 1 0\ns UNSAT"] {
            assert!(read(text).is_err(), "{text}");
        }
    }
}
