//! Input patterns that are likely to tell gates apart.

use std::collections::VecDeque;

use bitvec::prelude::BitVec;
use circ2lp_aig::{TruthTable, Word};
use circ2lp_cnf::Literal;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const WORDS: usize = 4;
pub(super) const PATTERNS_PER_ROUND: usize = 64 * WORDS;
const MAX_REMEMBERED: usize = 256;

/// A variable's values under the patterns of one round.
pub(super) type Signature = TruthTable<WORDS>;

/// Each method fills `values`, which is by variable, for `inputs`.
pub(super) struct PatternGenerator {
    rng: Xoshiro256PlusPlus,
    /// The latest inputs that have split a class.
    remembered: VecDeque<BitVec>,
}

impl PatternGenerator {
    pub(super) fn new() -> Self {
        Self { rng: Xoshiro256PlusPlus::seed_from_u64(0), remembered: VecDeque::new() }
    }

    pub(super) fn remember(&mut self, input: BitVec) {
        if self.remembered.len() == MAX_REMEMBERED {
            self.remembered.pop_front();
        }
        self.remembered.push_back(input);
    }

    /// Uniform bits seldom set a wide AND or send a carry far, so three words in four are less even.
    pub(super) fn fill_at_random(&mut self, inputs: &[usize], values: &mut [Signature]) {
        let [run_rarity, stretch_rarity, exception_rarity] = [(); 3].map(|()| self.rng.random_range(2..7));
        let [background, mut run, mut is_stretch, mut stretch] = self.rng.random::<[u64; WORDS]>();
        for &input in inputs {
            run ^= self.sparse(run_rarity);
            is_stretch ^= self.sparse(stretch_rarity);
            stretch = stretch & is_stretch | self.sparse(1) & !is_stretch;
            values[input].0 = [self.sparse(1), background ^ self.sparse(exception_rarity), run, stretch];
        }
    }

    /// What is rare tends to lie near other things that are, so this varies the inputs that have split a class.
    pub(super) fn fill_from_memory(&mut self, inputs: &[usize], values: &mut [Signature]) {
        if self.remembered.is_empty() {
            return self.fill_at_random(inputs, values);
        }
        let origins = [(); WORDS].map(|()| self.below(self.remembered.len()));
        let rarities = [(); 2].map(|()| self.rng.random_range(2..=inputs.len().max(4).ilog2()));
        // Two words flip bits here and there. Two draw a run of inputs afresh, such as the low bits of a number.
        let runs = [(); 2].map(|()| {
            let (middle, radius) = (self.below(inputs.len()), self.below(inputs.len().min(32) / 2));
            middle.saturating_sub(radius)..=middle + radius
        });
        for (place, &input) in inputs.iter().enumerate() {
            let scattered = rarities.map(|rarity| self.sparse(rarity));
            let drawn = runs.each_ref().map(|run| if run.contains(&place) { self.sparse(1) } else { 0 });
            let flips = [scattered[0], scattered[1], drawn[0], drawn[1]];
            values[input].0 =
                std::array::from_fn(|word| u64::splat(self.remembered[origins[word]][input - 1]) ^ flips[word]);
        }
    }

    /// The first pattern has the literals of a counterexample, and the others flip one or two of them.
    pub(super) fn fill_around(&mut self, counterexample: &[Literal], inputs: &[usize], values: &mut [Signature]) {
        for &input in inputs {
            values[input].0 = self.rng.random();
        }
        for literal in counterexample {
            values[literal.variable()] = Signature::splat(!literal.is_negated());
        }
        if counterexample.is_empty() {
            return;
        }
        for pattern in (1..PATTERNS_PER_ROUND).chain(PATTERNS_PER_ROUND / 2..PATTERNS_PER_ROUND) {
            let flipped = counterexample[self.below(counterexample.len())];
            values[flipped.variable()].0[pattern / 64] ^= 1 << (pattern % 64);
        }
    }

    /// Each bit is 1 with probability 2 to the power of minus `rarity`.
    fn sparse(&mut self, rarity: u32) -> u64 {
        (0..rarity).fold(u64::MAX, |bits, _| bits & self.rng.random::<u64>())
    }

    fn below(&mut self, count: usize) -> usize {
        self.rng.random_range(0..count.max(1) as u32) as usize
    }
}
