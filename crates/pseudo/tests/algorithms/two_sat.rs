//! `two_sat.pseudo` against trying every assignment.

use bitvec::prelude::{BitSlice, BitVec};
use circ2lp_testkit::{all_inputs, rng};
use rand::RngExt;

use crate::subject::{Case, Outputs, Subject};

#[derive(Debug)]
struct Formula {
    n: usize,
    /// A row of 2n bits for each literal.
    clauses: BitVec,
}

impl Formula {
    /// With up to 4n clauses, so that both answers are common.
    fn random(seed: u64, n: usize) -> Self {
        let (mut rng, mut clauses) = (rng(seed), BitVec::repeat(false, 4 * n * n));
        for _ in 0..rng.random_range(n..=4 * n) {
            clauses.set(rng.random_range(0..4 * n * n), true);
        }
        Self { n, clauses }
    }

    fn holds(&self, values: &BitSlice) -> bool {
        let is_true = |literal: usize| values[literal / 2] == literal.is_multiple_of(2);
        self.clauses.iter_ones().all(|at| is_true(at / (2 * self.n)) || is_true(at % (2 * self.n)))
    }

    fn is_satisfiable(&self) -> bool {
        all_inputs(self.n).any(|values| self.holds(&values))
    }
}

impl Case for Formula {
    fn input(&self, _: &Subject) -> BitVec {
        self.clauses.clone()
    }

    fn judge(&self, outputs: Outputs<'_>) {
        let values = outputs.bits("value");
        let is_right = if outputs.w() { self.holds(&values) } else { values.not_any() && !self.is_satisfiable() };
        assert!(is_right, "w = {}, value = {values} for {self:?}", outputs.w());
    }
}

fn subject(n: usize) -> Subject {
    Subject::new("two_sat", &[("n", n)])
}

#[test]
fn all_small_formulas() {
    for n in [1, 2] {
        let formulas: Vec<Formula> = all_inputs(4 * n * n).map(|clauses| Formula { n, clauses }).collect();
        subject(n).check(&formulas, usize::MAX);
    }
}

#[test]
fn random_formulas() {
    for n in 3..=8 {
        let formulas: Vec<Formula> = (0..2000).map(|seed| Formula::random(seed, n)).collect();
        let satisfiable = formulas.iter().filter(|formula| formula.is_satisfiable()).count();
        assert!((400..1600).contains(&satisfiable), "{satisfiable} are satisfiable at n = {n}");
        subject(n).check(&formulas, usize::MAX);
    }
}

#[test]
fn direct_method() {
    subject(2).check_direct(&(0..8).map(|seed| Formula::random(seed, 2)).collect::<Vec<_>>());
}
