//! Counts and means from random inputs.

use circ2lp_lp::{Rational, to_float};
use circ2lp_question::{Question, Scorer};
use circ2lp_sim::{Simulator, Stimuli};
use circ2lp_source::{Context, Result};
use dashu_int::UBig;

use crate::Sum;
use crate::cone::Restricted;
use crate::interval::{self, Batch};
use crate::tally::Tally;

/// The simulator gives totals only, so the spread is taken between the totals of this many batches.
const BATCHES: u64 = 100;

/// A value in a sample, with a 95% confidence interval for the true one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Estimate {
    /// In the sample.
    pub value: Rational,
    /// The lowest and the highest.
    pub interval: [Rational; 2],
}

/// What a sample says of the inputs that meet the conditions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Estimates {
    /// How many of the sample meet them.
    pub hits: u64,
    /// How many of all inputs do, in whole numbers.
    pub count: Estimate,
    /// The mean of each sum. Empty if there is no hit.
    pub means: Vec<Estimate>,
}

/// Draws `samples` values, at least one, for the inputs that the conditions do not set.
pub fn estimate(question: &Question, sums: &[Sum], samples: u64, seed: u64, context: &Context) -> Result<Estimates> {
    let restricted = Restricted::new(question, context)?;
    let tally = Tally::new(&restricted.scorer, sums, context)?;
    let circuit = tally.conditioned_cone(&restricted.scorer)?.circuit;
    let simulator = Simulator::compile_within(&circuit, circuit.outputs().lits(), context)?;
    let progress = context.progress("sampling", samples);
    let silent = context.clone().silenced();

    let mut hits = 0;
    let mut batches = vec![Vec::new(); sums.len()];
    for number in 0..BATCHES.min(samples) {
        let count = samples / BATCHES + u64::from(number < samples % BATCHES);
        let stimuli = Stimuli::Random { count, seed: seed.wrapping_mul(BATCHES + 1).wrapping_add(number) };
        let ones = simulator.try_count_ones(stimuli, &silent)?;
        hits += ones[0];
        let totals = tally.totals(&ones.iter().copied().map(UBig::from).collect::<Vec<_>>());
        for (batches, total) in batches.iter_mut().zip(totals) {
            batches.push(Batch { hits: ones[0], total });
        }
        progress.advance(count)?;
        context.check()?;
    }

    let share = Rational::from(hits) / Rational::from(samples);
    let [low, high] = match restricted.scorer.condition().as_constant() {
        Some(_) => [share.clone(), share.clone()],
        None => interval::rounded_outwards(interval::of_share(to_float(&share), samples)),
    };
    let inputs = Rational::from(UBig::ONE << restricted.free_inputs());
    let count = Estimate {
        value: (share * &inputs).round().into(),
        interval: [(low * &inputs).floor().into(), (high * &inputs).ceil().into()],
    };
    let sampled = sums.iter().zip(&batches).filter(|_| hits > 0);
    Ok(Estimates {
        hits,
        count,
        means: sampled.map(|(sum, batches)| mean(sum, &restricted.scorer, batches, hits)).collect(),
    })
}

fn mean(sum: &Sum, scorer: &Scorer, batches: &[Batch], hits: u64) -> Estimate {
    let value = batches.iter().fold(Rational::ZERO, |sum, batch| sum + &batch.total) / Rational::from(hits);
    let mut least = Rational::ZERO;
    let mut range = Rational::ZERO;
    let mut signals = 0;
    for (lit, weight) in sum {
        match scorer.image(*lit).as_constant() {
            Some(false) => {}
            Some(true) => least += weight,
            None => {
                least += weight.clone().min(Rational::ZERO);
                range += weight.clone().max(-weight);
                signals += 1;
            }
        }
    }
    if range.is_zero() {
        return Estimate { interval: [value.clone(), value.clone()], value };
    }
    let [low, high] = if signals == 1 {
        interval::of_share(to_float(&((&value - &least) / &range)), hits).map(|share| &least + share * &range)
    } else {
        let radius = interval::radius_of_mean(batches, &value, &range);
        [(&value - &radius).max(least.clone()), (&value + radius).min(least + range)]
    };
    Estimate { value, interval: interval::rounded_outwards([low, high]) }
}
