//! From sums over the inputs that meet the conditions to signals whose ones are counted, and back.

use circ2lp_circuit::Lit;
use circ2lp_lp::Rational;
use circ2lp_question::Scorer;
use circ2lp_source::{Context, Result};
use dashu_int::UBig;
use indexmap::{IndexMap, IndexSet};

use crate::Sum;
use crate::cone::Cone;

pub struct Tally {
    /// The condition, and then the terms.
    signals: IndexSet<Lit>,
    /// For each sum, the positions of the signals that have each weight.
    weights: Vec<IndexMap<Rational, Vec<usize>>>,
}

impl Tally {
    pub fn new(scorer: &Scorer, sums: &[Sum], context: &Context) -> Result<Self> {
        let condition = scorer.condition();
        let mut tally = Self { signals: IndexSet::from([condition]), weights: Vec::new() };
        for sum in sums {
            let mut weights: IndexMap<Rational, Vec<usize>> = IndexMap::new();
            // Where no input counts, the terms must not bring in theirs.
            let terms = if condition == Lit::FALSE { &[] } else { &sum[..] };
            for (step, (term, weight)) in terms.iter().enumerate() {
                context.poll(step)?;
                let (position, _) = tally.signals.insert_full(scorer.image(*term));
                weights.entry(weight.clone()).or_default().push(position);
            }
            tally.weights.push(weights);
        }
        Ok(tally)
    }

    /// Its outputs are the signals. Their ones must be counted only where the first is 1.
    pub fn cone(&self, scorer: &Scorer) -> Result<Cone> {
        Cone::new(scorer, self.signals.iter().copied())
    }

    /// Each of its outputs is a signal and the condition.
    pub fn conditioned_cone(&self, scorer: &Scorer) -> Result<Cone> {
        let mut scorer = scorer.clone();
        let condition = scorer.condition();
        let outputs: Vec<Lit> = self.signals.iter().map(|&signal| scorer.gates_mut().and(condition, signal)).collect();
        Cone::new(&scorer, outputs.into_iter())
    }

    /// Each sum, added up over some inputs, given how often each signal is 1 on them.
    pub fn totals(&self, ones: &[UBig]) -> Vec<Rational> {
        let total = |weights: &IndexMap<Rational, Vec<usize>>| {
            let mut total = Rational::ZERO;
            for (weight, signals) in weights {
                total += weight * Rational::from(signals.iter().map(|&signal| &ones[signal]).sum::<UBig>());
            }
            total
        };
        self.weights.iter().map(total).collect()
    }
}
