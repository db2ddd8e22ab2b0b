//! An LP whose rows are a stream, and the check of a point against them in one pass.

use std::ops::ControlFlow;

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_lp::{Column, Matrix, Model, Propagator, Rational, Row};
use circ2lp_source::{Context, Result};

use crate::{Answer, Instance, Point};

type PointAt<'a> = dyn Fn(&BitSlice) -> BitVec + Sync + 'a;

/// A question as rows, none of which is stored.
pub struct LpView<'a> {
    /// The rows, the objective and the bounds.
    pub model: Model<'a>,
    /// The same question in a better form for integer solvers, if there is one. Its first columns are the inputs too.
    pub for_solvers: Option<Model<'a>>,
    /// How many of the first columns force all the others.
    pub inputs: usize,
    /// Every column's value for one input, by simulation.
    pub point_at: Box<PointAt<'a>>,
}

impl LpView<'_> {
    /// Holds the rows in memory for as long as `work` takes.
    pub fn with_instance<T>(&self, context: &Context, work: impl FnOnce(&Instance<'_>) -> T) -> Result<T> {
        let mut matrix = Matrix::new(self.model.system.column_count());
        self.model.system.for_each_row_within(context, &mut |row| matrix.push(row))?;
        let propagator = Propagator::within(&matrix, context)?;
        Ok(work(&Instance { model: self.model, propagator: &propagator, inputs: self.inputs }))
    }

    /// Checks an answer against the rows. If its point has the inputs alone, it gains the other columns.
    #[must_use]
    pub fn completed(&self, answer: Answer) -> Answer {
        let Some((Point::Integral(given), value)) = &answer.solution else { return answer };
        let is_whole = given.len() == self.model.system.column_count();
        let point = Point::Integral(if is_whole { given.clone() } else { (self.point_at)(given) });
        let cause = match (violation(&self.model, &point), point.objective(self.model.objective)) {
            (Some(violation), _) => violation,
            (None, other) if other != *value => format!("the LP's objective is {other}, not {value}"),
            (None, value) => return Answer { solution: Some((point, value)), ..answer },
        };
        Answer { solver: answer.solver, ..Answer::unverified(format!("at its input, {cause}")) }
    }
}

/// The first bound or row that a point violates, in words.
pub fn violation(model: &Model<'_>, point: &Point) -> Option<String> {
    let name = |column: Column| model.system.column_name(column);
    if let Some(&(column, value)) = model.fixed.iter().find(|&&(column, value)| point.bit(column) != Some(value)) {
        return Some(format!("`{}` is {}, but is fixed at {}", name(column), point.value(column), u8::from(value)));
    }
    if let Point::Fractional(values) = point
        && let Some(column) = values.iter().position(|value| !(Rational::ZERO..=Rational::ONE).contains(value))
    {
        return Some(format!("`{}` is {}, outside [0, 1]", name(column as Column), values[column]));
    }
    let mut violated = None;
    _ = model.system.try_for_each_row(&mut |row| {
        if holds(row, point) {
            return ControlFlow::Continue(());
        }
        violated = Some(row.tag);
        ControlFlow::Break(())
    });
    Some(format!("the row `{}` does not hold", model.system.row_name(violated?)))
}

fn holds(row: Row<'_>, point: &Point) -> bool {
    match point {
        Point::Integral(bits) => row.holds_at(|column| bits[column as usize]),
        Point::Fractional(values) => {
            let terms = row.terms.iter().map(|term| &values[term.column as usize] * Rational::from(term.coefficient));
            row.sense.holds(&terms.fold(Rational::ZERO, |sum, term| sum + term), &row.rhs.into())
        }
    }
}
