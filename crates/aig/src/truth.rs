//! Truth tables in a few machine words.

use std::array;
use std::hash::{Hash, Hasher};
use std::ops::{BitAnd, BitOr, BitXor, Not};

use crate::Word;

/// The variables that fit in one word.
pub(crate) const WORD_VARIABLES: usize = 6;

/// For each variable within a word, the bits where it is 1.
pub(crate) const VARIABLE_MASKS: [u64; WORD_VARIABLES] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// One word of a variable's truth table: that bit of each of the 64 numbers from `64 * word` on.
#[inline(always)]
pub fn variable_word(variable: usize, word: u64) -> u64 {
    match variable.checked_sub(WORD_VARIABLES) {
        None => VARIABLE_MASKS[variable],
        Some(bit) => u64::splat(word.at(bit)),
    }
}

/// A function of `6 + log2(WORDS)` variables. One of fewer variables ignores the highest.
/// As a [`Word`], it is a signal's values under any `64 * WORDS` patterns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TruthTable<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> TruthTable<WORDS> {
    /// How many it has room for.
    pub const VARIABLES: usize = WORD_VARIABLES + WORDS.ilog2() as usize;
    /// Always 0.
    pub const FALSE: Self = Self([0; WORDS]);
    /// Always 1.
    pub const TRUE: Self = Self([!0; WORDS]);

    /// The function that is one of its variables.
    #[inline]
    pub fn variable(variable: usize) -> Self {
        Self(array::from_fn(|word| variable_word(variable, word as u64)))
    }

    /// The number of points where the function is 1.
    #[inline]
    pub fn count(self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// The lowest point where the function is 1.
    #[inline]
    pub fn first(self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(64 * word + self.0[word].trailing_zeros() as usize)
    }

    /// The function with a variable set to 0, and to 1.
    #[inline]
    pub fn cofactors(self, variable: usize) -> [Self; 2] {
        if let Some(bit) = variable.checked_sub(WORD_VARIABLES) {
            return [0, 1].map(|value| Self(array::from_fn(|word| self.0[word & !(1 << bit) | value << bit])));
        }
        let ones = VARIABLE_MASKS[variable];
        let shift = 1 << variable;
        [
            Self(self.0.map(|word| word & !ones | (word & !ones) << shift)),
            Self(self.0.map(|word| word & ones | (word & ones) >> shift)),
        ]
    }

    /// Whether the variable ever changes the value.
    #[inline]
    pub fn depends_on(self, variable: usize) -> bool {
        let [low, high] = self.cofactors(variable);
        low != high
    }

    /// Renames the lowest variables, in order, to the set bits of `places`.
    #[inline]
    pub fn spread(mut self, mut places: u32) -> Self {
        // Once the places left are the lowest ones, their variables are there already.
        while places & places.wrapping_add(1) != 0 {
            let place = places.ilog2() as usize;
            places ^= 1 << place;
            self = self.renamed(places.count_ones() as usize, place);
        }
        self
    }

    /// Renames a variable to one that the function ignores.
    #[inline]
    pub fn renamed(self, from: usize, to: usize) -> Self {
        let [low, high] = self.cofactors(from);
        let select = Self::variable(to);
        low & !select | high & select
    }
}

/// The lane of a point has variable `i` in bit `i`.
impl<const WORDS: usize> Word for TruthTable<WORDS> {
    #[inline]
    fn splat(value: bool) -> Self {
        Self([u64::splat(value); WORDS])
    }

    #[inline]
    fn negated_if(self, negate: bool) -> Self {
        self ^ negate
    }

    #[inline]
    fn at(self, lane: usize) -> bool {
        self.0[lane / 64].at(lane % 64)
    }
}

/// Word by word, which is faster than the derived hash of the bytes.
impl<const WORDS: usize> Hash for TruthTable<WORDS> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        for &word in self.0.iter() {
            state.write_u64(word);
        }
    }
}

impl<const WORDS: usize> Not for TruthTable<WORDS> {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self ^ true
    }
}

/// Negates if the right side is true.
impl<const WORDS: usize> BitXor<bool> for TruthTable<WORDS> {
    type Output = Self;

    #[inline]
    fn bitxor(self, negate: bool) -> Self {
        Self(self.0.map(|word| word.negated_if(negate)))
    }
}

impl<const WORDS: usize> BitAnd for TruthTable<WORDS> {
    type Output = Self;

    #[inline]
    fn bitand(self, other: Self) -> Self {
        Self(array::from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl<const WORDS: usize> BitOr for TruthTable<WORDS> {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self(array::from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl<const WORDS: usize> BitXor for TruthTable<WORDS> {
    type Output = Self;

    #[inline]
    fn bitxor(self, other: Self) -> Self {
        Self(array::from_fn(|word| self.0[word] ^ other.0[word]))
    }
}

/// The positions of the set bits, lowest first.
#[inline]
pub fn set_bits(mut mask: u32) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then_some(mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}
