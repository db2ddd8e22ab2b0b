//! Solving by propagation, with a proof of optimality, in time linear in the rows.
//!
//! Fixing the inputs forces a point. Going back over the rows that forced it, each row gets the
//! least multiplier that leaves its columns with no wish to move. If the inputs end up with none
//! either, these multipliers are a dual solution of the same value.

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_lp::{Column, Forced, Rational};
use hashbrown::HashMap;

use crate::Instance;

/// An optimal point with a dual solution, for the objective read as a maximisation.
#[derive(Clone, Debug)]
pub struct Proof {
    /// The optimum.
    pub point: BitVec,
    pub(crate) duals: Vec<Dual>,
    /// The objective less the rows times their multipliers. A missing column has 0.
    pub(crate) reduced_costs: HashMap<Column, Rational>,
}

/// A row with a multiplier that is not 0, and the column that is basic in its place.
#[derive(Clone, Debug)]
pub struct Dual {
    pub row: usize,
    pub column: Column,
    pub multiplier: Rational,
}

/// How far propagation gets.
pub enum Exact {
    Optimal(Proof),
    /// A point that satisfies the rows, with no proof that it is the best.
    Feasible(BitVec),
    /// The row at this position cannot hold.
    Infeasible(usize),
    Unknown,
}

impl Instance<'_> {
    /// The optimum and its proof, if propagation finds them.
    pub fn proof(&self) -> Option<Proof> {
        if let Exact::Optimal(proof) = self.exact() { Some(proof) } else { None }
    }

    /// Tries the inputs that the objective's signs point to.
    pub(crate) fn exact(&self) -> Exact {
        let mut wanted = BitVec::repeat(false, self.inputs);
        for (column, gain) in self.model.objective.gains().take_while(|&(column, _)| (column as usize) < self.inputs) {
            wanted.set(column as usize, gain > Rational::ZERO);
        }
        self.exact_at(&wanted)
    }

    /// Tries the given values for those inputs that the rows and bounds leave open.
    pub(crate) fn exact_at(&self, wanted: &BitSlice) -> Exact {
        let fixed = self.model.fixed.iter().copied();
        let mut forced = match self.propagator.propagate(fixed.clone()) {
            Ok(forced) => forced,
            Err(conflict) => return Exact::Infeasible(conflict.row),
        };
        let open = (0..self.inputs).filter(|&input| forced.values[input].is_none());
        let chosen: Vec<(Column, bool)> = open.map(|input| (input as Column, wanted[input])).collect();
        if !chosen.is_empty() {
            let Ok(further) = self.propagator.propagate(fixed.chain(chosen.iter().copied())) else {
                return Exact::Unknown;
            };
            // What the bounds force alone comes first, so that its proof does not lean on a choice.
            forced.trail.extend(further.trail.iter().filter(|&&(column, _)| forced.values[column as usize].is_none()));
            forced.values = further.values;
        }
        let Ok(point) = forced.point() else { return Exact::Unknown };
        let proof = self.multipliers(&forced, point);
        let wants_to_move = |&(column, value): &(Column, bool)| {
            proof.reduced_costs.get(&column).is_some_and(|cost| !cost.is_zero() && (*cost > Rational::ZERO) != value)
        };
        if chosen.iter().any(wants_to_move) { Exact::Feasible(proof.point) } else { Exact::Optimal(proof) }
    }

    fn multipliers(&self, forced: &Forced, point: BitVec) -> Proof {
        let mut reduced_costs: HashMap<Column, Rational> = self.model.objective.gains().collect();
        let mut duals = Vec::new();
        for group in forced.trail.chunk_by(|a, b| a.1 == b.1).rev() {
            let position = group[0].1 as usize;
            let row = self.matrix().row(position);
            // The multiplier that brings one column's reduced cost to 0, if it wants to move.
            let needed = |&(column, _): &(Column, u32)| {
                let cost = reduced_costs.get(&column).filter(|cost| !cost.is_zero())?;
                ((*cost > Rational::ZERO) != point[column as usize]).then_some(())?;
                let term = row.terms.iter().find(|term| term.column == column)?;
                Some((column, cost / Rational::from(term.coefficient)))
            };
            let size = |multiplier: &Rational| multiplier.clone().max(-multiplier);
            let Some((column, multiplier)) =
                group.iter().filter_map(needed).max_by_key(|(_, multiplier)| size(multiplier))
            else {
                continue;
            };
            for term in row.terms {
                *reduced_costs.entry(term.column).or_default() -= &multiplier * Rational::from(term.coefficient);
            }
            duals.push(Dual { row: position, column, multiplier });
        }
        Proof { point, duals, reduced_costs }
    }
}
