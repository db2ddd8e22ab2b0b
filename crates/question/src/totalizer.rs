//! Counting in unary, over a balanced tree: the totalizer of Bailleux and Boufkhad (2003), as gates.
//!
//! Unlike an adder it propagates: once enough signals are 1, the rest are forced to 0.

use circ2lp_circuit::{Builder, Lit};
use circ2lp_words::Gates;

/// Whether the signals that are 1 weigh `target` or more.
pub fn at_least(builder: &mut Builder, terms: impl Iterator<Item = (Lit, usize)>, target: usize) -> Lit {
    reaches(&count(builder, terms, target), target)
}

/// Whether they weigh 1 or more, 2 or more, and so on up to `cap`. Neighbours are joined first.
pub fn count(builder: &mut Builder, terms: impl Iterator<Item = (Lit, usize)>, cap: usize) -> Vec<Lit> {
    let mut counts: Vec<Vec<Lit>> = terms.map(|(lit, weight)| vec![lit; weight.min(cap)]).collect();
    while counts.len() > 1 {
        let pairs = counts.chunks(2);
        counts = pairs.map(|pair| add(builder, &pair[0], pair.get(1).map_or(&[], Vec::as_slice), cap)).collect();
    }
    counts.pop().unwrap_or_default()
}

/// The sum of two unary numbers, up to `cap`.
fn add(builder: &mut Builder, a: &[Lit], b: &[Lit], cap: usize) -> Vec<Lit> {
    let mut sum = Vec::new();
    for level in 1..=cap.min(a.len() + b.len()) {
        let shares = level.saturating_sub(b.len())..=level.min(a.len());
        let ways: Vec<Lit> = shares.map(|share| builder.and(reaches(a, share), reaches(b, level - share))).collect();
        sum.push(builder.any(&ways));
    }
    sum
}

fn reaches(count: &[Lit], level: usize) -> Lit {
    if level == 0 { Lit::TRUE } else { count.get(level - 1).copied().unwrap_or(Lit::FALSE) }
}
