//! Exact numbers and constraints as text.

use std::io::{self, Write};

use circ2lp_polytope::Constraint;

pub fn strings<T: ToString>(values: &[T]) -> Vec<String> {
    values.iter().map(T::to_string).collect()
}

/// An input as `--input` takes it, from its number.
pub fn input_digits(number: usize, inputs: usize) -> String {
    (0..inputs).map(|bit| if number >> bit & 1 == 1 { '1' } else { '0' }).collect()
}

/// Writes rows of equal length with each column aligned to the right.
pub fn write_table(out: &mut dyn Write, headings: &[String], rows: &[Vec<String>]) -> io::Result<()> {
    let all = || std::iter::once(headings).chain(rows.iter().map(Vec::as_slice));
    let width = |column: usize| all().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..headings.len()).map(width).collect();
    all().try_for_each(|row| {
        row.iter().zip(&widths).try_for_each(|(cell, &width)| write!(out, "  {cell:>width$}"))?;
        writeln!(out)
    })
}

/// A constraint solved for the last column that it has, as the paper writes those for w: `w >= x12 + x34 - 1`.
pub fn spelled(constraint: &Constraint, names: &[String]) -> String {
    let Constraint { coefficients, rhs, is_equation } = constraint;
    let mut terms: Vec<_> = coefficients.iter().zip(names).filter(|(coefficient, _)| !coefficient.is_zero()).collect();
    let Some((own, name)) = terms.pop() else { return format!("0 <= {rhs}") };
    let sign = own.signum();
    let rest = terms.iter().map(|&(coefficient, name)| ((-coefficient * &sign).to_string(), name.as_str()));
    let constant = (!rhs.is_zero() || terms.is_empty()).then(|| ((rhs * &sign).to_string(), ""));
    let comparison = match (is_equation, sign.is_one()) {
        (true, _) => "=",
        (false, true) => "<=",
        (false, false) => ">=",
    };
    format!("{} {comparison} {}", sum([((own * &sign).to_string(), name.as_str())]), sum(rest.chain(constant)))
}

/// Each term is a coefficient and a name, which is empty for a constant.
fn sum<'a>(terms: impl IntoIterator<Item = (String, &'a str)>) -> String {
    let term = |(coefficient, name): (String, &str)| match coefficient.as_str() {
        _ if name.is_empty() => coefficient,
        "1" => name.to_owned(),
        "-1" => format!("-{name}"),
        _ => format!("{coefficient} {name}"),
    };
    terms.into_iter().map(term).collect::<Vec<String>>().join(" + ").replace("+ -", "- ")
}
