//! Which inputs a check tries.

use bitvec::prelude::BitVec;
use circ2lp_source::{Diagnostic, Result};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

/// Terms to visit over all inputs, if that tries every input: a few seconds.
const EXHAUSTIVE_WORK: u64 = 1 << 28;

/// The same for random inputs, which only back up the proof.
const RANDOM_WORK: u64 = 1 << 25;

const FEWEST_RANDOM: u64 = 16;
const MOST_RANDOM: u64 = 1024;

/// More inputs than this cannot all be tried in a day.
const WIDEST_EXHAUSTIVE: usize = 32;

/// The user's wishes. By default all inputs are tried if they are few, else random ones.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sampling {
    /// Try all, however many.
    pub exhaustive: bool,
    /// Try this many random ones.
    pub random: Option<u64>,
    /// For the random ones.
    pub seed: u64,
}

pub struct Inputs {
    pub count: u64,
    pub exhaustive: bool,
    width: usize,
    seed: u64,
}

impl Sampling {
    /// The inputs for a circuit of this `width`, each of which costs `work`.
    pub(crate) fn plan(self, width: usize, work: usize) -> Result<Inputs> {
        if self.exhaustive && width > WIDEST_EXHAUSTIVE {
            let message = format!("--exhaustive takes at most {WIDEST_EXHAUSTIVE} inputs, and the circuit has {width}");
            return Err(Diagnostic::error(message).help("leave it out: the proof covers all inputs").into());
        }
        let work = work.max(1) as u64;
        let all = 1_u64.checked_shl(width as u32).filter(|_| width < 64).unwrap_or(u64::MAX);
        let exhaustive =
            self.exhaustive || self.random.is_none() && all <= (EXHAUSTIVE_WORK / work).max(4 * FEWEST_RANDOM);
        let random = self.random.unwrap_or((RANDOM_WORK / work).clamp(FEWEST_RANDOM, MOST_RANDOM));
        Ok(Inputs { count: if exhaustive { all } else { random }, exhaustive, width, seed: self.seed })
    }
}

impl Inputs {
    /// One of them. The random ones vary in density, so that long ANDs and ORs are decided too.
    pub fn get(&self, number: u64) -> BitVec {
        if self.exhaustive {
            return (0..self.width).map(|bit| number >> bit & 1 == 1).collect();
        }
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.seed.rotate_left(32) ^ number);
        let density = [0.5, 0.1, 0.5, 0.9][number as usize % 4];
        (0..self.width).map(|_| rng.random_bool(density)).collect()
    }
}
