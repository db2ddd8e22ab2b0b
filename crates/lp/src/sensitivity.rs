//! How far a column can stray from its 0/1 value when the inputs stray by δ: at most k·δ.
//!
//! k is exponential in the circuit's depth, so it is kept as its logarithm. The bounds come from
//! the rows and not from the gates, so they hold for every encoding.

use bitvec::prelude::BitSlice;

use crate::{Column, System, Term};

/// More than the rounding error of one step, relative to its result.
const ROUNDING: f64 = 1e-14;

/// An upper bound on log2 k for each column.
#[derive(Clone, Debug)]
pub struct Sensitivity {
    bits: Vec<f64>,
}

impl Sensitivity {
    /// The bound around one forced `point`, whose first `inputs` columns are the inputs.
    pub fn at(system: &dyn System, inputs: usize, point: &BitSlice) -> Self {
        let mut found = Self::starting_at(f64::INFINITY, system, inputs);
        let mut reached_more = true;
        // One sweep does it where the rows are in forcing order.
        while reached_more && found.largest() == f64::INFINITY {
            reached_more = false;
            system.for_each_row(&mut |row| {
                let ones = row.terms.iter().filter(|term| point[term.column as usize]);
                if ones.map(|term| i64::from(term.coefficient)).sum::<i64>() != row.rhs {
                    return;
                }
                // In a tight row, columns that would raise the left side can stray only as far as
                // the others make room.
                for &sign in row.sense.signs() {
                    let makes_room =
                        |term: &&Term| (sign * i64::from(term.coefficient) > 0) == point[term.column as usize];
                    let room = found.weighted_sum(row.terms.iter().filter(makes_room));
                    for term in row.terms.iter().filter(|term| !makes_room(term)) {
                        let bits = &mut found.bits[term.column as usize];
                        reached_more |= *bits == f64::INFINITY && room < f64::INFINITY;
                        *bits = bits.min(room - weight_bits(term));
                    }
                }
            });
        }
        found
    }

    /// The bound for all inputs, where each column is forced by a row in which it is the highest,
    /// and the rows come by rising highest column.
    pub fn of_triangular(system: &dyn System, inputs: usize) -> Self {
        let mut found = Self::starting_at(f64::NEG_INFINITY, system, inputs);
        system.for_each_row(&mut |row| {
            let Some(forced) = row.terms.iter().max().filter(|term| term.column as usize >= inputs) else { return };
            let room = found.weighted_sum(row.terms.iter().filter(|term| term.column != forced.column));
            let bits = &mut found.bits[forced.column as usize];
            *bits = bits.max(room - weight_bits(forced));
        });
        found
    }

    /// The bound for all inputs and rows in any order: each forced column multiplies k by at most
    /// the weight of the rest of its row.
    pub fn of_any(system: &dyn System, inputs: usize) -> Self {
        let mut steps = vec![0.0_f64; system.column_count()];
        system.for_each_row(&mut |row| {
            let total: f64 = row.terms.iter().map(|term| f64::from(term.coefficient).abs()).sum();
            for term in row.terms {
                let step = &mut steps[term.column as usize];
                *step = step.max((total / f64::from(term.coefficient).abs() - 1.0).log2());
            }
        });
        Self::starting_at(steps[inputs..].iter().sum::<f64>().ceil() + 1.0, system, inputs)
    }

    fn starting_at(bits: f64, system: &dyn System, inputs: usize) -> Self {
        let mut bits = vec![bits; system.column_count()];
        bits[..inputs].fill(0.0);
        Self { bits }
    }

    /// log2 of the sum of |coefficient|·k, rounded up.
    fn weighted_sum<'a>(&self, terms: impl Iterator<Item = &'a Term>) -> f64 {
        let logs = terms.map(|term| self.bits[term.column as usize] + weight_bits(term));
        let sum = logs.reduce(|a, b| {
            let (low, high) = (a.min(b), a.max(b));
            if low.is_infinite() || high.is_infinite() {
                return high;
            }
            high + (1.0 + (low - high).exp2()).log2() + (high.abs() + 1.0) * ROUNDING
        });
        sum.unwrap_or(f64::NEG_INFINITY)
    }

    /// log2 k for one column, and at least 0.
    pub fn of(&self, column: Column) -> f64 {
        self.bits[column as usize].max(0.0)
    }

    /// log2 k for the worst column.
    pub fn largest(&self) -> f64 {
        self.bits.iter().copied().fold(0.0, f64::max)
    }
}

fn weight_bits(term: &Term) -> f64 {
    match term.coefficient.unsigned_abs() {
        1 => 0.0,
        weight => f64::from(weight).log2(),
    }
}
