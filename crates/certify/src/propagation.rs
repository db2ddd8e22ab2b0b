//! Solving by propagation, with a proof of optimality, in time linear in the rows.
//!
//! Fixing the inputs forces a point. Going back over the rows that forced it, each row gets the
//! least multiplier that leaves its columns with no wish to move. If the inputs end up with none
//! either, these multipliers are a dual solution of the same value.

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_lp::{Column, Forced, Halt, Rational};
use circ2lp_source::Context;
use hashbrown::HashMap;

use crate::{Answer, Instance, Point, ProofKind, Status};

/// An optimal point with a dual solution, for the objective read as a maximisation.
#[derive(Clone, Debug)]
pub struct Optimum {
    /// The optimum.
    pub point: BitVec,
    pub(crate) proof: ProofKind,
    pub(crate) duals: Vec<Dual>,
    /// The objective less the rows times their multipliers. A missing column has 0.
    pub(crate) reduced_costs: HashMap<Column, Rational>,
}

impl Optimum {
    /// The position of each row with a multiplier, and the column that is basic in its place.
    pub fn pivots(&self) -> Vec<(usize, Column)> {
        self.duals.iter().rev().map(|dual| (dual.row, dual.column)).collect()
    }
}

/// A row with a multiplier that is not 0, and the column that is basic in its place.
#[derive(Clone, Debug)]
pub struct Dual {
    pub row: usize,
    pub column: Column,
    pub multiplier: Rational,
}

/// How far propagation gets.
#[derive(Clone, Debug)]
pub enum Propagated {
    /// A point that satisfies the rows, and that none beats.
    Optimal(Optimum),
    /// A point that satisfies the rows, with no proof that it is the best.
    Feasible(BitVec),
    /// The row at this position cannot hold.
    Infeasible(usize),
    /// Nothing is known.
    Unknown,
}

impl Instance<'_> {
    /// The optimum with its dual solution, if propagation finds them.
    pub fn optimum(&self, context: &Context) -> Option<Optimum> {
        if let Propagated::Optimal(optimum) = self.propagate(context) { Some(optimum) } else { None }
    }

    /// The answer, if what propagation found settles the instance.
    pub fn settled(&self, known: &Propagated) -> Option<Answer> {
        match known {
            Propagated::Optimal(optimum) => {
                let point = Point::Integral(optimum.point.clone());
                let value = self.objective_at(&point);
                let solution = Some((point, value));
                Some(Answer { solution, proof: Some(optimum.proof), ..Answer::bare(Status::Optimal) })
            }
            Propagated::Infeasible(row) => {
                let cause = format!("what is fixed or set leaves the row `{}` no way to hold", self.row_name(*row));
                Some(Answer {
                    proof: Some(ProofKind::Propagation),
                    cause: Some(cause),
                    ..Answer::bare(Status::Infeasible)
                })
            }
            Propagated::Feasible(_) | Propagated::Unknown => None,
        }
    }

    /// Tries the inputs that the objective's signs point to. Nothing is known if the context stops it.
    pub fn propagate(&self, context: &Context) -> Propagated {
        let mut wanted = BitVec::repeat(false, self.inputs);
        for (column, gain) in self.model.objective.gains().take_while(|&(column, _)| (column as usize) < self.inputs) {
            wanted.set(column as usize, gain > Rational::ZERO);
        }
        self.propagate_towards(&wanted, context)
    }

    /// Tries the given values for those inputs that the rows and bounds leave open.
    pub(crate) fn propagate_towards(&self, wanted: &BitSlice, context: &Context) -> Propagated {
        let fixed = self.model.fixed.iter().copied();
        let mut forced = match self.propagator.propagate_within(fixed.clone(), context) {
            Ok(forced) => forced,
            Err(Halt::Conflict(row)) => return Propagated::Infeasible(row),
            Err(Halt::Interrupted) => return Propagated::Unknown,
        };
        let open = (0..self.inputs).filter(|&input| forced.values[input].is_none());
        let chosen: Vec<(Column, bool)> = open.map(|input| (input as Column, wanted[input])).collect();
        if !chosen.is_empty() {
            let Ok(further) = self.propagator.propagate_within(fixed.chain(chosen.iter().copied()), context) else {
                return Propagated::Unknown;
            };
            // What the bounds force alone comes first, so that its proof does not lean on a choice.
            forced.trail.extend(further.trail.iter().filter(|&&(column, _)| forced.values[column as usize].is_none()));
            forced.values = further.values;
        }
        let Ok(point) = forced.point() else { return Propagated::Unknown };
        let Some(mut optimum) = self.multipliers(&forced, point, context) else { return Propagated::Unknown };
        let wants_to_move = |&(column, value): &(Column, bool)| {
            optimum.reduced_costs.get(&column).is_some_and(|cost| !cost.is_zero() && (*cost > Rational::ZERO) != value)
        };
        if chosen.iter().any(wants_to_move) {
            return Propagated::Feasible(optimum.point);
        }
        if chosen.is_empty() || optimum.duals.is_empty() {
            optimum.proof = ProofKind::Propagation;
        }
        Propagated::Optimal(optimum)
    }

    fn multipliers(&self, forced: &Forced, point: BitVec, context: &Context) -> Option<Optimum> {
        let mut reduced_costs: HashMap<Column, Rational> = self.model.objective.gains().collect();
        let mut duals = Vec::new();
        for (step, group) in forced.trail.chunk_by(|a, b| a.1 == b.1).rev().enumerate() {
            context.poll(step).ok()?;
            let position = group[0].1 as usize;
            let row = self.matrix().row(position);
            // The multiplier that brings one column's reduced cost to 0, if it wants to move.
            let needed = |&(column, _): &(Column, u32)| {
                let cost = reduced_costs.get(&column).filter(|cost| !cost.is_zero())?;
                if (*cost > Rational::ZERO) == point[column as usize] {
                    return None;
                }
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
        Some(Optimum { point, proof: ProofKind::Duality, duals, reduced_costs })
    }
}
