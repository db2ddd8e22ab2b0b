//! Simulated annealing with one chain in each lane of the simulator.
//!
//! A climb stops at the first top of a sum of many terms. A chain also steps down, by less and less as it cools.

use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::climb::{Lanes, WORDS};

/// The first temperature over the last.
const COOLING: f64 = 30.0;

/// So many times in a run, each word's best chain replaces some of the others.
const SELECTIONS: u64 = 32;

pub struct Annealing {
    /// By input: where each chain is, but between [`Self::propose`] and [`Self::judge`] where it may go.
    pub columns: Vec<Lanes>,
    /// Each chain's rank, from the highest bit down. Empty before the first step.
    ranks: Vec<Vec<u64>>,
    /// The move that the chains of each word are trying.
    proposed: [usize; WORDS],
    first_temperature: f64,
    steps: u64,
    done: u64,
}

impl Annealing {
    /// The temperature is in units of the score.
    pub fn new(columns: Vec<Lanes>, first_temperature: f64, steps: u64) -> Self {
        Self { columns, ranks: Vec::new(), proposed: [0; WORDS], first_temperature, steps, done: 0 }
    }

    pub fn is_over(&self) -> bool {
        self.done >= self.steps
    }

    pub fn ranks(&self) -> &[Vec<u64>] {
        &self.ranks
    }

    /// Each word goes through the moves in turn, from a place of its own.
    pub fn propose(&mut self, moves: &[Vec<usize>]) {
        for word in 0..WORDS {
            self.proposed[word] = (self.done as usize + word * moves.len() / WORDS) % moves.len();
            self.flip(word, u64::MAX, moves);
        }
    }

    /// Keeps the proposal in each chain where it loses no more than a random amount, by Metropolis's rule.
    pub fn judge(&mut self, ranks: Vec<Vec<u64>>, moves: &[Vec<usize>], rng: &mut Xoshiro256PlusPlus) {
        self.done += 1;
        if self.ranks.is_empty() {
            self.ranks = ranks;
            return;
        }
        let temperature = self.first_temperature / COOLING.powf(self.done as f64 / self.steps as f64);
        for word in 0..WORDS {
            let allowed_loss = (-temperature * rng.random::<f64>().ln()) as u64;
            let refused = self.losing_more_than(allowed_loss, &ranks, word);
            self.flip(word, refused, moves);
            for (old, new) in self.ranks.iter_mut().zip(&ranks) {
                old[word] = old[word] & refused | new[word] & !refused;
            }
            if self.done.is_multiple_of(self.steps.div_ceil(SELECTIONS)) {
                self.spread_best(word, rng.random::<u64>() & rng.random::<u64>());
            }
        }
    }

    fn flip(&mut self, word: usize, lanes: u64, moves: &[Vec<usize>]) {
        for &position in &moves[self.proposed[word]] {
            self.columns[position][word] ^= lanes;
        }
    }

    /// The lanes where `ranks + loss` is below the present rank.
    fn losing_more_than(&self, loss: u64, ranks: &[Vec<u64>], word: usize) -> u64 {
        if loss.unbounded_shr(ranks.len() as u32) != 0 {
            return 0;
        }
        let (mut carry, mut is_below) = (0, 0);
        for (position, (old, new)) in (0..).zip(self.ranks.iter().zip(ranks).rev()) {
            let addend = (loss.unbounded_shr(position) & 1).wrapping_neg();
            let sum = new[word] ^ addend ^ carry;
            carry = new[word] & addend | carry & (new[word] ^ addend);
            is_below = !sum & old[word] | is_below & !(sum ^ old[word]);
        }
        is_below & !carry
    }

    fn spread_best(&mut self, word: usize, replaced: u64) {
        let mut tied = u64::MAX;
        for rank in &self.ranks {
            if tied & rank[word] != 0 {
                tied &= rank[word];
            }
        }
        let columns = self.columns.iter_mut().map(|column| &mut column[word]);
        for bits in columns.chain(self.ranks.iter_mut().map(|rank| &mut rank[word])) {
            let best = (*bits >> tied.trailing_zeros() & 1).wrapping_neg();
            *bits = *bits & !replaced | best & replaced;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn losses_are_compared_as_numbers() {
        let sliced = |value: fn(u64) -> u64| -> Vec<Vec<u64>> {
            (0..3).rev().map(|bit| vec![(0..64).map(|lane| (value(lane) >> bit & 1) << lane).sum()]).collect()
        };
        let annealing = Annealing { ranks: sliced(|lane| lane / 8), ..Annealing::new(Vec::new(), 1.0, 1) };
        for loss in 0..20 {
            let expected: u64 = (0..64).map(|lane| u64::from(lane % 8 + loss < lane / 8) << lane).sum();
            assert_eq!(annealing.losing_more_than(loss, &sliced(|lane| lane % 8), 0), expected, "{loss}");
        }
    }
}
