//! The dual values at an LP's optimum.
//!
//! Propagation finds them for the paper's LPs. Otherwise the dual LP, over the rows that are tight at the optimum, is
//! solved in floats, and the equations that its solution meets are solved again in rationals.

use std::collections::BTreeMap;

use circ2lp_certify::{DualSolution, Instance, Point};
use circ2lp_lp::{Rational, Row, Sense, to_float};
use circ2lp_source::{Context, Result};
use microlp::{ComparisonOp, OptimizationDirection, Problem};

use crate::simplex::solve_problem;

/// With gains of at most 1, a multiplier or a reduced cost this small is 0.
const NEGLIGIBLE: f64 = 1e-9;

/// The best multipliers that can be found for an optimal point. They prove it optimal if their bound is its gain.
/// `None` if the solver gives none.
///
/// # Errors
/// If the context stops it.
pub fn dual_solution(instance: &Instance<'_>, optimum: &Point, context: &Context) -> Result<Option<DualSolution>> {
    if let Some(propagated) = instance.optimum(context) {
        return Ok(Some(instance.dual_solution(propagated.multipliers())));
    }
    let Some(scale) = instance.model.objective.terms().iter().map(|(_, weight)| weight.clone().max(-weight)).max()
    else {
        return Ok(Some(instance.dual_solution(Vec::new())));
    };
    let dual = DualLp::new(instance, optimum, &scale);
    let floats = dual.solve(context);
    context.check()?;
    let Some(floats) = floats else { return Ok(None) };
    let multipliers = dual.exact_near(&floats, context)?.into_iter().map(|multiplier| multiplier * &scale);
    Ok(Some(instance.dual_solution(dual.rows.iter().map(|row| row.position).zip(multipliers).collect())))
}

struct DualLp {
    rows: Vec<TightRow>,
    /// Those that are not fixed.
    columns: Vec<FreeColumn>,
}

struct TightRow {
    position: usize,
    sense: Sense,
    /// Less the fixed columns' terms.
    rhs: f64,
}

#[derive(Clone, Default)]
struct FreeColumn {
    gain: Rational,
    /// Its coefficient in each of the tight rows that has it.
    entries: Vec<(usize, i32)>,
}

/// `Σ terms = rhs`, over the multipliers.
#[derive(Clone)]
struct Equation {
    terms: BTreeMap<usize, Rational>,
    rhs: Rational,
}

impl DualLp {
    fn new(instance: &Instance<'_>, optimum: &Point, scale: &Rational) -> Self {
        let fixed: Vec<Option<bool>> = instance.model.columns().map(|(_, fixed)| fixed).collect();
        let mut columns = vec![FreeColumn::default(); fixed.len()];
        for (column, gain) in instance.model.objective.gains() {
            columns[column as usize].gain = gain / scale;
        }
        let mut rows = Vec::new();
        for (position, row) in instance.matrix().rows().enumerate().filter(|&(_, row)| is_tight(row, optimum)) {
            let mut rhs = row.rhs as f64;
            for term in row.terms {
                match fixed[term.column as usize] {
                    Some(value) => rhs -= f64::from(term.coefficient) * f64::from(value),
                    None => columns[term.column as usize].entries.push((rows.len(), term.coefficient)),
                }
            }
            rows.push(TightRow { position, sense: row.sense, rhs });
        }
        columns.retain(|column| !column.entries.is_empty());
        Self { rows, columns }
    }

    fn solve(&self, context: &Context) -> Option<Vec<f64>> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let range = |sense| match sense {
            Sense::AtMost => (0.0, f64::INFINITY),
            Sense::AtLeast => (f64::NEG_INFINITY, 0.0),
            Sense::Equal => (f64::NEG_INFINITY, f64::INFINITY),
        };
        let multipliers: Vec<_> = self.rows.iter().map(|row| problem.add_var(row.rhs, range(row.sense))).collect();
        for column in &self.columns {
            let of_upper_bound = problem.add_var(1.0, (0.0, f64::INFINITY));
            let terms = column.entries.iter().map(|&(row, coefficient)| (multipliers[row], f64::from(coefficient)));
            let terms: Vec<_> = terms.chain([(of_upper_bound, 1.0)]).collect();
            problem.add_constraint(terms, ComparisonOp::Ge, to_float(&column.gain));
        }
        match solve_problem(problem, multipliers, context) {
            circ2lp_certify::Claim::Optimal(floats) => Some(floats),
            _ => None,
        }
    }

    /// The multipliers that keep the zeros among these floats and their reduced costs.
    fn exact_near(&self, floats: &[f64], context: &Context) -> Result<Vec<Rational>> {
        let is_used = |row: usize| floats[row].abs() > NEGLIGIBLE;
        // For each multiplier that the equations decide, the one that gives it from earlier ones.
        let mut pivots: Vec<Option<Equation>> = vec![None; floats.len()];
        for FreeColumn { gain, entries } in &self.columns {
            context.check()?;
            let priced: f64 = entries.iter().map(|&(row, coefficient)| floats[row] * f64::from(coefficient)).sum();
            if (to_float(gain) - priced).abs() <= NEGLIGIBLE {
                let terms = entries.iter().filter(|(row, _)| is_used(*row)).map(|&(row, weight)| (row, weight.into()));
                eliminate(Equation { terms: terms.collect(), rhs: gain.clone() }, &mut pivots);
            }
        }
        let exact = |float: f64| Rational::try_from(float).unwrap_or_default();
        let mut values: Vec<Rational> = Vec::new();
        for (pivot, float) in pivots.into_iter().zip(floats) {
            values.push(match pivot {
                Some(Equation { terms, rhs }) => {
                    terms.iter().fold(rhs, |rest, (&row, weight)| rest - weight * &values[row])
                }
                None if float.abs() <= NEGLIGIBLE => Rational::ZERO,
                None => Rational::simplest_in(exact(float - NEGLIGIBLE), exact(float + NEGLIGIBLE)),
            });
        }
        Ok(values)
    }
}

fn is_tight(row: Row<'_>, point: &Point) -> bool {
    let terms = row.terms.iter().map(|term| point.value(term.column) * Rational::from(term.coefficient));
    terms.fold(Rational::ZERO, |sum, term| sum + term) == row.rhs.into()
}

/// Makes the equation the pivot of the last multiplier that the other pivots leave in it.
fn eliminate(mut equation: Equation, pivots: &mut [Option<Equation>]) {
    while let Some((last, weight)) = equation.terms.pop_last() {
        if weight.is_zero() {
            continue;
        }
        let Some(pivot) = &pivots[last] else {
            for other in equation.terms.values_mut().chain([&mut equation.rhs]) {
                *other /= &weight;
            }
            pivots[last] = Some(equation);
            return;
        };
        for (&earlier, other) in &pivot.terms {
            *equation.terms.entry(earlier).or_default() -= &weight * other;
        }
        equation.rhs -= &weight * &pivot.rhs;
    }
}
