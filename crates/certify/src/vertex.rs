//! From a solver's floats to the exact vertex that they stand for.
//!
//! The rows that are tight within the printed precision are taken as equations and solved in
//! rationals. The result is only a candidate: the caller checks it against every row.

use std::collections::BTreeMap;

use circ2lp_lp::{Column, Matrix, Rational, Row};
use circ2lp_source::{Context, Result};

/// A value this near a bound is at it.
const AT_BOUND: f64 = 1e-9;

/// Solvers' reports print six digits.
const PRINTED: f64 = 1e-6;

/// Multiplications to spend on elimination; columns still open then keep their printed values.
const MOST_WORK: usize = 20_000_000;

/// `Σ terms = rhs`, over the fractional columns.
#[derive(Clone)]
struct Equation {
    terms: BTreeMap<Column, Rational>,
    rhs: Rational,
}

pub fn reconstruct(matrix: &Matrix, floats: &[f64], context: &Context) -> Result<Vec<Rational>> {
    let at_bound = |value: f64| (!(AT_BOUND..=1.0 - AT_BOUND).contains(&value)).then_some(value > 0.5);
    let bounds: Vec<Option<bool>> = floats.iter().copied().map(at_bound).collect();
    let pivots = eliminate(tight_rows(matrix, floats).map(|row| equation(row, &bounds)), &bounds, context)?;
    let mut values: Vec<Rational> = Vec::with_capacity(floats.len());
    for ((bound, pivot), &float) in bounds.into_iter().zip(pivots).zip(floats) {
        values.push(match (bound, pivot) {
            (Some(bound), _) => u8::from(bound).into(),
            (_, Some(Equation { terms, rhs })) => {
                terms.iter().fold(rhs, |rest, (&column, weight)| rest - weight * &values[column as usize])
            }
            _ => simplest_near(float),
        });
    }
    Ok(values)
}

/// The tightest first, so that a row that is only nearly tight finds its columns taken.
fn tight_rows<'a>(matrix: &'a Matrix, floats: &[f64]) -> impl Iterator<Item = Row<'a>> {
    let gap = |row: Row<'_>| {
        let sum: f64 = row.terms.iter().map(|term| f64::from(term.coefficient) * floats[term.column as usize]).sum();
        let weight: f64 = row.terms.iter().map(|term| f64::from(term.coefficient).abs()).sum();
        (sum - row.rhs as f64).abs() / weight
    };
    let mut rows: Vec<(f64, Row<'a>)> =
        matrix.rows().map(|row| (gap(row), row)).filter(|&(gap, _)| gap <= PRINTED).collect();
    rows.sort_by(|a, b| a.0.total_cmp(&b.0));
    rows.into_iter().map(|(_, row)| row)
}

fn equation(row: Row<'_>, bounds: &[Option<bool>]) -> Equation {
    let mut terms = BTreeMap::new();
    let mut rhs = row.rhs;
    for term in row.terms {
        match bounds[term.column as usize] {
            Some(value) => rhs -= i64::from(term.coefficient) * i64::from(value),
            None => _ = terms.insert(term.column, term.coefficient.into()),
        }
    }
    Equation { terms, rhs: rhs.into() }
}

/// For each column that the equations decide, the one that gives it from lower columns:
/// `column + Σ terms = rhs`. Circuits' rows are nearly triangular, so there is little fill.
fn eliminate(
    equations: impl Iterator<Item = Equation>,
    bounds: &[Option<bool>],
    context: &Context,
) -> Result<Vec<Option<Equation>>> {
    let mut pivots: Vec<Option<Equation>> = vec![None; bounds.len()];
    let mut open = bounds.iter().filter(|bound| bound.is_none()).count();
    let mut work = 0;
    for mut equation in equations {
        if open == 0 || work > MOST_WORK {
            break;
        }
        context.check()?;
        while let Some((column, weight)) = equation.terms.pop_last() {
            if weight.is_zero() {
                continue;
            }
            let Some(pivot) = &pivots[column as usize] else {
                equation.terms.retain(|_, other| !other.is_zero());
                for other in equation.terms.values_mut().chain([&mut equation.rhs]) {
                    *other /= &weight;
                }
                pivots[column as usize] = Some(equation);
                open -= 1;
                break;
            };
            for (&lower, other) in &pivot.terms {
                *equation.terms.entry(lower).or_default() -= &weight * other;
            }
            equation.rhs -= &weight * &pivot.rhs;
            work += 1 + pivot.terms.len();
        }
    }
    Ok(pivots)
}

fn simplest_near(float: f64) -> Rational {
    let exact = |value: f64| Rational::try_from(value).unwrap_or_default();
    Rational::simplest_in(exact(float - PRINTED), exact(float + PRINTED))
}
