//! A whole optimisation problem: rows, an objective, and what is fixed or integral.

use std::ops::Range;

use dashu_int::IBig;

use crate::{Column, Rational, System, common_denominator};

/// The direction of an objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Goal {
    /// Larger is better.
    #[default]
    Maximize,
    /// Smaller is better.
    Minimize,
}

impl Goal {
    /// Turns a value of this objective into one for which larger is better, and back.
    pub fn gain(self, value: Rational) -> Rational {
        if self == Self::Maximize { value } else { -value }
    }
}

/// A linear objective with no constant, which GLPK would refuse.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Objective {
    /// The direction.
    pub goal: Goal,
    terms: Vec<(Column, Rational)>,
}

impl Objective {
    /// Sums the terms of each column, and drops those that come to 0.
    pub fn new(goal: Goal, mut terms: Vec<(Column, Rational)>) -> Self {
        terms.sort_by_key(|&(column, _)| column);
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += &next.1;
            }
            same
        });
        terms.retain(|(_, weight)| !weight.is_zero());
        Self { goal, terms }
    }

    /// The non-zero weights, by rising column.
    pub fn terms(&self) -> &[(Column, Rational)] {
        &self.terms
    }

    /// The weights of the same problem as a maximisation.
    pub fn gains(&self) -> impl Iterator<Item = (Column, Rational)> {
        self.terms.iter().map(|(column, weight)| (*column, self.goal.gain(weight.clone())))
    }

    /// The least positive integer that turns every weight into an integer.
    pub fn scale(&self) -> Rational {
        common_denominator(self.terms.iter().map(|(_, weight)| weight))
    }

    /// The weights of the same problem as a minimisation, times [`Self::scale`].
    pub fn integer_costs(&self) -> impl Iterator<Item = (Column, IBig)> {
        let scale = self.scale();
        self.gains().map(move |(column, gain)| (column, (-gain * &scale).into_parts().0))
    }

    /// The value at a point.
    pub fn value(&self, point: impl Fn(Column) -> Rational) -> Rational {
        self.terms.iter().fold(Rational::ZERO, |sum, (column, weight)| sum + weight * point(*column))
    }
}

/// What a solver is given. It has at least one column.
#[derive(Clone, Copy)]
pub struct Model<'a> {
    /// Any text; the writers make it safe.
    pub name: &'a str,
    /// The rows and columns.
    pub system: &'a dyn System,
    /// What to optimise.
    pub objective: &'a Objective,
    /// The columns whose two bounds are equal, by rising column.
    pub fixed: &'a [(Column, bool)],
    /// Whether every column is an integer.
    pub integer: bool,
    /// The column that answers the question, if one does. Formats for polytopes name it.
    pub output: Option<Column>,
}

impl Model<'_> {
    /// Every column, with its value if it is fixed.
    pub fn columns(&self) -> impl Iterator<Item = (Column, Option<bool>)> {
        self.columns_in(0..self.system.column_count() as Column)
    }

    pub(crate) fn columns_in(&self, range: Range<Column>) -> impl Iterator<Item = (Column, Option<bool>)> {
        let mut fixed = self.fixed[self.fixed.partition_point(|&(column, _)| column < range.start)..].iter().peekable();
        range.map(move |column| (column, fixed.next_if(|&&(next, _)| next == column).map(|&(_, value)| value)))
    }
}
