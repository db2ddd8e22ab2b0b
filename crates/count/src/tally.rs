//! From sums over the inputs that meet the conditions to signals whose ones are counted, and back.

use std::collections::BTreeMap;

use circ2lp_circuit::{Builder, Lit};
use circ2lp_lp::Rational;
use circ2lp_question::Scorer;
use circ2lp_source::{Context, Result};
use dashu_int::UBig;
use indexmap::IndexSet;

use crate::Sum;
use crate::cone::Cone;

pub struct Tally {
    /// The first output is the condition. Each of the others is a term and the condition.
    pub cone: Cone,
    /// For each sum, the weights of the outputs.
    weights: Vec<Vec<(usize, Rational)>>,
}

impl Tally {
    /// With the terms as they are. A diagram for each is far smaller than one for a bit of their sum.
    #[cfg(feature = "bdd")]
    pub fn of_terms(scorer: &Scorer, sums: &[Sum], context: &Context) -> Result<Self> {
        Self::new(scorer.clone(), sums, |_, sum| sum, context)
    }

    /// With few outputs. The simulator runs an adder several times faster than it counts a signal's ones.
    pub fn for_simulator(scorer: &Scorer, sums: &[Sum], context: &Context) -> Result<Self> {
        Self::new(scorer.clone(), sums, compressed, context)
    }

    fn new(mut scorer: Scorer, sums: &[Sum], shape: fn(&mut Builder, Sum) -> Sum, context: &Context) -> Result<Self> {
        let condition = scorer.condition();
        let mut signals = IndexSet::from([condition]);
        let mut weights = Vec::new();
        for sum in sums {
            context.check()?;
            let sum = sum.iter().map(|(lit, weight)| (scorer.image(*lit), weight.clone())).collect();
            let gates = scorer.gates_mut();
            let terms = shape(gates, sum).into_iter();
            weights
                .push(terms.map(|(lit, weight)| (signals.insert_full(gates.and(condition, lit)).0, weight)).collect());
        }
        Ok(Self { cone: Cone::new(&scorer, signals.iter().copied())?, weights })
    }

    /// Each sum, added up over some inputs, given how often each output is 1 on them.
    pub fn totals(&self, ones: &[UBig]) -> Vec<Rational> {
        let total = |weights: &Vec<(usize, Rational)>| {
            let terms = weights.iter().map(|(output, weight)| weight * Rational::from(ones[*output].clone()));
            terms.fold(Rational::ZERO, |sum, term| sum + term)
        };
        self.weights.iter().map(total).collect()
    }
}

/// The same sum, in which full adders have left at most two terms of any weight.
fn compressed(gates: &mut Builder, sum: Sum) -> Sum {
    let mut constant = Rational::ZERO;
    let mut columns: BTreeMap<Rational, Vec<Lit>> = BTreeMap::new();
    for (lit, weight) in sum {
        if weight < Rational::ZERO {
            constant += &weight;
            columns.entry(-weight).or_default().push(!lit);
        } else {
            columns.entry(weight).or_default().push(lit);
        }
    }
    let mut terms = vec![(Lit::TRUE, constant)];
    while let Some((weight, mut column)) = columns.pop_first() {
        let mut carries = Vec::new();
        while let [.., a, b, c] = column[..] {
            let odd = gates.xor(a, b);
            let both = gates.and(a, b);
            let passed = gates.and(odd, c);
            carries.push(gates.or(both, passed));
            column.truncate(column.len() - 3);
            column.push(gates.xor(odd, c));
        }
        if !carries.is_empty() {
            columns.entry(&weight + &weight).or_default().extend(carries);
        }
        terms.extend(column.into_iter().map(|lit| (lit, weight.clone())));
    }
    terms
}
