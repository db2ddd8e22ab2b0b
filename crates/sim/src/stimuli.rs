//! Inputs made in bulk, block by block, so that they do not depend on who makes which block.

use circ2lp_aig::variable_word;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::block::{Block, WORDS};

/// A large set of inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stimuli {
    /// Independent, uniform inputs.
    Random {
        /// How many.
        count: u64,
        /// The same seed gives the same inputs on every machine.
        seed: u64,
    },
    /// Every input once. The circuit must have under 64 inputs.
    Exhaustive,
}

impl Stimuli {
    /// How many there are for a circuit with this many inputs.
    pub fn count(self, inputs: usize) -> u64 {
        match self {
            Self::Random { count, .. } => count,
            Self::Exhaustive => 1 << inputs,
        }
    }

    /// Writes the block with this number for each input.
    #[inline(always)]
    pub(crate) fn fill(self, number: u64, inputs: &mut [Block]) {
        match self {
            Self::Random { seed, .. } => {
                let stream = Xoshiro256PlusPlus::seed_from_u64(seed).next_u64();
                let mut rng = Xoshiro256PlusPlus::seed_from_u64(stream.wrapping_add(number));
                for block in inputs {
                    for word in &mut block.0 {
                        *word = rng.next_u64();
                    }
                }
            }
            Self::Exhaustive => {
                for (input, block) in inputs.iter_mut().enumerate() {
                    block.0 = std::array::from_fn(|word| variable_word(input, number * WORDS as u64 + word as u64));
                }
            }
        }
    }
}
