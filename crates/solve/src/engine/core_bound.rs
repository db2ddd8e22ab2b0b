//! A bound on a sum of many terms, from cores: sets of terms that cannot all be 1.
//!
//! This is the reformulation of the OLL algorithm for MaxSAT. The score is the bound less what the terms that are 0
//! weigh, or lower. A core's lightest weight is lost for certain, so it comes off the bound and off each of its terms.
//! Each further 0 in the core loses that weight again, which new terms over a count of those zeros express.

use std::collections::BTreeMap;

use circ2lp_circuit::Lit;
use circ2lp_question::{Scorer, totalizer};
use dashu_int::UBig;

/// A core's zeros are counted this far. To leave out a term only makes later bounds weaker.
const MOST_ZEROS: usize = 12;

/// The accounts of one [`Scorer`], kept apart from the search for cores.
#[derive(Clone, Debug)]
pub struct CoreBound {
    /// What is left of each term's weight.
    weights: BTreeMap<Lit, UBig>,
    /// The cores whose zeros are not counted yet, each with its loss.
    uncounted: Vec<(Vec<Lit>, UBig)>,
    bound: UBig,
}

impl CoreBound {
    /// Starts at the top score.
    pub fn new(scorer: &Scorer) -> Self {
        let weights = scorer.terms().iter().cloned().collect();
        Self { weights, uncounted: Vec::new(), bound: scorer.top_score().clone() }
    }

    /// No input that meets the conditions has a higher score.
    pub fn bound(&self) -> &UBig {
        &self.bound
    }

    /// The terms that have weight left, latest first.
    pub fn terms(&self) -> Vec<Lit> {
        self.weights.keys().rev().copied().collect()
    }

    /// Lowers the bound by some of [`Self::terms`], each named once, that are refuted under the conditions.
    pub fn deduct(&mut self, core: Vec<Lit>) {
        let Some(loss) = core.iter().map(|term| &self.weights[term]).min().cloned() else { return };
        for term in &core {
            let weight = self.weights.get_mut(term).expect("it has just been read");
            *weight -= &loss;
            if weight.is_zero() {
                self.weights.remove(term);
            }
        }
        // Only conditions that cannot hold lose more than all.
        self.bound -= (&loss).min(&self.bound).clone();
        self.uncounted.push((core, loss));
    }

    /// Adds the terms for the cores so far. Gives whether there were any.
    pub fn count_zeros(&mut self, scorer: &mut Scorer) -> bool {
        let cores = std::mem::take(&mut self.uncounted);
        for (core, loss) in &cores {
            let mut zeros: Vec<Lit> = core.iter().map(|&term| !term).collect();
            zeros.sort_unstable();
            let count = totalizer::count(scorer.gates_mut(), zeros.into_iter().map(|zero| (zero, 1)), MOST_ZEROS);
            for &one_more in &count[1..] {
                *self.weights.entry(!one_more).or_default() += loss;
            }
        }
        !cores.is_empty()
    }
}
