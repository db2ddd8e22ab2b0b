//! The slack matrix M(n,d), and a non-negative factorisation of it from Q's dual solutions.
//!
//! For an input a, duality writes `m + d·w(a) - (c·x + d·w)` as a non-negative sum of the slacks
//! of Q's inequalities. At the vertex of an input b, that expression is `M[a][b]`.

use std::collections::BTreeSet;

use circ2lp_lp::Rational;
use circ2lp_source::{Diagnostic, Result};

use crate::{Extension, Task};

/// A matrix, by rows.
pub type Table = Vec<Vec<Rational>>;

/// `matrix = left · right`, with no negative entry.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Factorization {
    /// M(n,d), indexed both ways by the input, first column in the lowest bit.
    pub matrix: Table,
    /// For each input, the dual multiplier of each of `constraints`.
    pub left: Table,
    /// For each of `constraints`, its slack at each input's vertex.
    pub right: Table,
    /// The positions in Q of the inequalities that some dual solution uses.
    pub constraints: Vec<usize>,
}

impl Extension<'_> {
    /// Factorises M(n,d) and checks the product. Refuses a d above d0, for which Q leaves H(n,d).
    pub fn factorize(&mut self, d: &Rational) -> Result<Factorization> {
        Task::Slack.admit(self.inputs)?;
        if *d < Rational::ZERO {
            return Err(Diagnostic::error(format!("d = {d} is negative")).into());
        }
        if let Some(limit) = self.threshold()?.map(|threshold| threshold.d0).filter(|d0| d > d0) {
            let error = Diagnostic::error(format!("d = {d} is too large for this polytope: d0 = {limit}"));
            return Err(error.help(format!("choose a d of at most {limit}")).into());
        }
        let size = 1 << self.inputs;
        let (mut vertices, mut duals) = (vec![Vec::new(); size], vec![Vec::new(); size]);
        for input in self.all_inputs() {
            // At d0 a rival may be the optimum found, so the input's own vertex is sought apart.
            vertices[input] = self.vertex_of(input)?;
            self.simplex.maximize(&[&self.objective(input, d)])?;
            duals[input] = self.simplex.multipliers();
        }
        let used: BTreeSet<usize> = duals.iter().flatten().map(|&(row, _)| row).collect();
        let constraints: Vec<usize> = used.into_iter().collect();

        let entry = |a: usize, b: usize| {
            Rational::from((a ^ b).count_ones()) + d * (&vertices[a][self.w] - &vertices[b][self.w])
        };
        let multipliers = |dual: &Vec<(usize, Rational)>| {
            let of_row = |row: &usize| dual.iter().find(|(used, _)| used == row).map(|(_, value)| value.clone());
            constraints.iter().map(|row| of_row(row).unwrap_or_default()).collect()
        };
        let slacks =
            |&row: &usize| vertices.iter().map(|vertex| self.polytope.constraints[row].slack(vertex)).collect();
        let factorization = Factorization {
            matrix: (0..size).map(|a| (0..size).map(|b| entry(a, b)).collect()).collect(),
            left: duals.iter().map(multipliers).collect(),
            right: constraints.iter().map(slacks).collect(),
            constraints,
        };
        if !factorization.holds() {
            return Err(Diagnostic::error("the factors do not multiply to M(n,d); this is a fault in circ2lp").into());
        }
        Ok(factorization)
    }
}

impl Factorization {
    /// Whether both factors are non-negative and their product is the matrix.
    pub fn holds(&self) -> bool {
        let product_row = |weights: &[Rational]| {
            let mut sums = vec![Rational::ZERO; self.matrix.len()];
            for (weight, row) in weights.iter().zip(&self.right).filter(|(weight, _)| !weight.is_zero()) {
                for (sum, value) in sums.iter_mut().zip(row).filter(|(_, value)| !value.is_zero()) {
                    *sum += weight * value;
                }
            }
            sums
        };
        self.left.iter().chain(&self.right).flatten().all(|value| *value >= Rational::ZERO)
            && self.left.iter().zip(&self.matrix).all(|(weights, row)| product_row(weights) == *row)
    }
}
