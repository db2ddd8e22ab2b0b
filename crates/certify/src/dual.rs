//! What multipliers for the rows prove.

use circ2lp_lp::{Rational, Sense};

use crate::{Instance, Optimum};

/// Multipliers for the rows and all that follows from them, for the objective read as a maximisation.
#[derive(Clone, Debug)]
pub struct DualSolution {
    /// By the position of the row. None is 0.
    pub multipliers: Vec<(usize, Rational)>,
    /// For each column, its gain less the rows times their multipliers.
    pub reduced_costs: Vec<Rational>,
    /// No point gains more.
    pub bound: Rational,
}

impl Optimum {
    /// The position of each row whose multiplier is not 0, with that.
    pub fn multipliers(&self) -> Vec<(usize, Rational)> {
        self.duals.iter().map(|dual| (dual.row, dual.multiplier.clone())).collect()
    }
}

impl Instance<'_> {
    /// Any multipliers bound the objective, since every column lies in [0, 1]. Those of the wrong sign are dropped.
    pub fn dual_solution(&self, mut multipliers: Vec<(usize, Rational)>) -> DualSolution {
        multipliers.sort_by_key(|(position, _)| *position);
        multipliers.retain(|(position, multiplier)| match self.matrix().row(*position).sense {
            Sense::AtMost => *multiplier > Rational::ZERO,
            Sense::AtLeast => *multiplier < Rational::ZERO,
            Sense::Equal => !multiplier.is_zero(),
        });
        let mut reduced_costs = vec![Rational::ZERO; self.model.system.column_count()];
        for (column, gain) in self.model.objective.gains() {
            reduced_costs[column as usize] = gain;
        }
        let mut bound = Rational::ZERO;
        for (position, multiplier) in &multipliers {
            let row = self.matrix().row(*position);
            bound += multiplier * Rational::from(row.rhs);
            for term in row.terms {
                reduced_costs[term.column as usize] -= multiplier * Rational::from(term.coefficient);
            }
        }
        for ((_, fixed), cost) in self.model.columns().zip(&reduced_costs) {
            if fixed.unwrap_or(*cost > Rational::ZERO) {
                bound += cost;
            }
        }
        DualSolution { multipliers, reduced_costs, bound }
    }
}
