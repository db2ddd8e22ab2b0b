//! Confidence intervals at 95%.

use circ2lp_lp::{Rational, to_float};

/// The normal distribution's quantile.
const NORMAL: f64 = 1.96;

/// Student's quantile for [`ENOUGH_BATCHES`], which is a little wide for more.
const STUDENT: f64 = 2.05;

/// With fewer batches that have a hit, their spread is not trusted.
const ENOUGH_BATCHES: usize = 30;

/// ln(2 / 0.05).
const LOG_ODDS: f64 = 3.69;

/// Some of the sample's inputs.
#[derive(Clone, Debug)]
pub struct Batch {
    /// How many meet the conditions.
    pub hits: u64,
    /// The sum, added up over those.
    pub total: Rational,
}

/// Wilson's interval for a probability, which has a width even where nothing was seen.
pub fn of_share(share: f64, trials: u64) -> [Rational; 2] {
    let pull = NORMAL * NORMAL / trials as f64;
    let radius = (pull * share * (1.0 - share) + pull * pull / 4.0).sqrt();
    let low = if share == 0.0 { 0.0 } else { (share + pull / 2.0 - radius) / (1.0 + pull) };
    let high = if share == 1.0 { 1.0 } else { (share + pull / 2.0 + radius) / (1.0 + pull) };
    [low, high].map(|end| exactly(end.clamp(0.0, 1.0)))
}

/// Half the width of the interval for a mean, whose values lie within `range` of each other.
pub fn radius_of_mean(batches: &[Batch], mean: &Rational, range: &Rational) -> Rational {
    let hits = batches.iter().map(|batch| batch.hits).sum::<u64>() as f64;
    let with_hits = batches.iter().filter(|batch| batch.hits > 0);
    let residuals: Vec<Rational> = with_hits.map(|batch| &batch.total - mean * Rational::from(batch.hits)).collect();
    if residuals.len() < ENOUGH_BATCHES {
        // Hoeffding's bound holds for any distribution.
        return range * exactly((LOG_ODDS / (2.0 * hits)).sqrt());
    }
    let largest = residuals.iter().map(|residual| residual.clone().max(-residual)).max().unwrap_or_default();
    if largest.is_zero() {
        // Other values may be too rare to have been drawn.
        return range * exactly(LOG_ODDS / hits);
    }
    let squares: f64 = residuals.iter().map(|residual| to_float(&(residual / &largest)).powi(2)).sum();
    let count = residuals.len() as f64;
    largest * exactly(STUDENT * (squares * count / (count - 1.0)).sqrt() / hits)
}

/// An interval that holds this one, with the decimals that give its width three digits.
pub fn rounded_outwards([low, high]: [Rational; 2]) -> [Rational; 2] {
    let ten = Rational::from(10);
    let finest = (&high - &low) / Rational::from(1000);
    if finest.is_zero() {
        return [low, high];
    }
    let mut unit = Rational::ONE;
    while unit > finest {
        unit /= &ten;
    }
    while unit <= finest {
        unit *= &ten;
    }
    [Rational::from((low / &unit).floor()) * &unit, Rational::from((high / &unit).ceil()) * &unit]
}

fn exactly(float: f64) -> Rational {
    Rational::try_from(float).expect("it is finite")
}
