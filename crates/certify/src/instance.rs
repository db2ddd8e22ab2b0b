//! A model made ready for solving: its rows in memory, and indexed by column.

use circ2lp_lp::{Matrix, Model, Propagator, Rational};

use crate::Point;

/// A model with its rows. The objective and the fixed columns may change between solves.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    /// What to solve.
    pub model: Model<'a>,
    /// The rows of the model's system.
    pub propagator: &'a Propagator<'a>,
    /// How many of the first columns force all the others.
    pub inputs: usize,
}

impl Instance<'_> {
    /// The rows.
    pub fn matrix(&self) -> &Matrix {
        self.propagator.matrix()
    }

    pub(crate) fn row_name(&self, position: usize) -> String {
        self.model.system.row_name(self.matrix().row(position).tag)
    }

    /// The exact value of the objective.
    pub fn objective_at(&self, point: &Point) -> Rational {
        point.objective(self.model.objective)
    }

    /// The value that the objective would reach if there were no rows.
    pub(crate) fn bound_without_rows(&self) -> Rational {
        let Model { objective, fixed, .. } = self.model;
        let mut bound = Rational::ZERO;
        for (column, gain) in objective.gains() {
            let fixed_at = fixed.binary_search_by_key(&column, |&(column, _)| column).map(|index| fixed[index].1);
            if fixed_at.unwrap_or(gain > Rational::ZERO) {
                bound += gain;
            }
        }
        objective.goal.gain(bound)
    }
}
