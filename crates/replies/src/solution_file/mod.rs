//! The solution files of HiGHS, GLPK, CBC, SCIP and Gurobi. All are lines of blank-separated fields.

mod cbc;
mod glpk;
mod highs;
mod pairs;

use circ2lp_certify::Claim;
use circ2lp_lp::{Column, System, current_name};
use circ2lp_source::{Diagnostic, Error, Result, Source};

/// What a file says of its values.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Verdict {
    Optimal,
    Solution,
    CutShort,
    Infeasible,
    /// Or else cut short: the file does not tell.
    PerhapsInfeasible,
    Other(String),
}

#[derive(Clone, Debug)]
enum Values<'a> {
    None,
    /// A column that is left out is 0.
    Named(Vec<(&'a str, f64)>),
    /// In the order in which the solver met the columns.
    Numbered(Vec<f64>),
}

#[derive(Clone, Debug)]
struct Content<'a> {
    verdict: Verdict,
    objective: Option<f64>,
    values: Values<'a>,
}

/// A solver's solution file.
#[derive(Clone, Debug)]
pub struct SolutionFile<'a> {
    source: &'a Source,
    content: Content<'a>,
}

impl<'a> SolutionFile<'a> {
    /// Reads a file in whichever of the formats its first line shows.
    pub fn parse(source: &'a Source) -> Result<Self> {
        let first = lines(source).next().unwrap_or("");
        let content = match first.split_whitespace().collect::<Vec<_>>()[..] {
            ["Model", "status"] => highs::raw(source),
            ["Columns"] => highs::pretty(source),
            ["c", "Problem:", ..] | ["s", "bas" | "mip" | "ipt", ..] => glpk::raw(source),
            ["Problem:", ..] => glpk::report(source),
            _ if first.contains(cbc::OBJECTIVE) => cbc::read(source),
            _ => pairs::read(source),
        }?;
        Ok(Self { source, content })
    }

    /// Whether the file names its columns. GLPK's `--write` only numbers them.
    pub fn has_names(&self) -> bool {
        !matches!(self.content.values, Values::Numbered(_))
    }

    /// Whether it reports that there is no solution.
    pub fn says_infeasible(&self) -> bool {
        matches!(self.content.verdict, Verdict::Infeasible | Verdict::PerhapsInfeasible)
    }

    /// Whether a claim of infeasibility may only mean that time ran out, which CBC's file does not tell.
    pub fn is_perhaps_cut_short(&self) -> bool {
        self.content.verdict == Verdict::PerhapsInfeasible
    }

    /// The objective's value as the file states it.
    pub fn objective(&self) -> Option<f64> {
        self.content.objective
    }

    /// What the file says, taking it that the run was cut short only if the file says so.
    pub fn claim(&self, system: &dyn System, order: &[Column]) -> Result<Claim> {
        Ok(match (&self.content.verdict, self.values(system, order)?) {
            (Verdict::Infeasible | Verdict::PerhapsInfeasible, _) => Claim::Infeasible,
            (Verdict::CutShort, values) => Claim::CutShort(values),
            (Verdict::Other(status), _) => Claim::Failed(format!("its status is \"{status}\"")),
            (_, None) => Claim::Failed("it wrote no values".into()),
            (Verdict::Optimal, Some(values)) => Claim::Optimal(values),
            (Verdict::Solution, Some(values)) => Claim::Solution(values),
        })
    }

    fn values(&self, system: &dyn System, order: &[Column]) -> Result<Option<Vec<f64>>> {
        const OTHER_MODEL: &str = "give `check` the circuit and the options with which the LP was written";
        let mut values = vec![0.0; system.column_count()];
        match &self.content.values {
            Values::None => return Ok(None),
            Values::Numbered(numbered) if numbered.len() != order.len() => {
                let message =
                    format!("{} has {} columns, but the LP has {}", self.source.name(), numbered.len(), order.len());
                return Err(Diagnostic::error(message).help(OTHER_MODEL).into());
            }
            Values::Numbered(numbered) => {
                for (&column, &value) in order.iter().zip(numbered) {
                    values[column as usize] = value;
                }
            }
            Values::Named(named) => {
                let columns = system.column_table();
                for &(name, value) in named {
                    let unknown =
                        || self.source.error(name, format!("the LP has no column `{name}`")).help(OTHER_MODEL);
                    values[columns.find(&current_name(name)).ok_or_else(unknown)?] = value;
                }
            }
        }
        Ok(Some(values))
    }
}

/// The lines that are not blank, trimmed.
fn lines(source: &Source) -> impl Iterator<Item = &str> {
    source.text().lines().map(str::trim).filter(|line| !line.is_empty())
}

fn fields(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

fn number(source: &Source, text: &str) -> Result<f64> {
    text.parse().map_err(|_| source.error(text, format!("`{text}` is not a number")).into())
}

/// The number that follows `label` at the start of some line.
fn labelled_number(source: &Source, label: &str) -> Result<Option<f64>> {
    let text = lines(source).find_map(|line| line.strip_prefix(label)?.split_whitespace().next());
    text.map(|text| number(source, text)).transpose()
}

fn malformed(source: &Source, line: &str) -> Error {
    source
        .error(line, "expected a column and its value")
        .help("circ2lp reads the solution files of HiGHS, GLPK, CBC, SCIP and Gurobi")
        .into()
}
