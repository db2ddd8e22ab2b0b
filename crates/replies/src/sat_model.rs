//! The words of `v` lines: literals, named literals, or a digit for each variable.

use std::collections::{BTreeMap, HashSet};

use bitvec::prelude::BitVec;
use circ2lp_source::{Result, Source};

/// The values that a solver gives its variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SatModel {
    /// By variable, counted from 0.
    pub values: BTreeMap<usize, bool>,
    /// Whether the variables are called `x1`, `x2`, ..., as those of an OPB file are.
    pub is_pseudo_boolean: bool,
}

impl SatModel {
    /// The first `count` variables. One that is left out is 0.
    pub fn first(&self, count: usize) -> BitVec {
        (0..count).map(|variable| self.values.get(&variable) == Some(&true)).collect()
    }

    /// `words` are parts of `source`, and the solver's file had so many `variables`.
    pub(crate) fn read(source: &Source, words: &[&str], variables: usize) -> Result<Self> {
        if are_digits(words, variables) {
            let bits = words.iter().flat_map(|word| word.bytes()).map(|digit| digit == b'1');
            return Ok(Self { values: bits.enumerate().collect(), is_pseudo_boolean: false });
        }
        let mut values = BTreeMap::new();
        // A 0 ends a model, and of several the last counts.
        let mut models = words.split(|&word| word == "0");
        for &word in models.rfind(|model| !model.is_empty()).unwrap_or_default() {
            let (variable, value) = literal(word).ok_or_else(|| {
                source.error(word, "expected a literal").help("a model reads `v 1 -2 0`, `v x1 -x2` or `v 10`")
            })?;
            if values.insert(variable, value) == Some(!value) {
                return Err(source.error(word, "the model gives this variable both values").into());
            }
        }
        Ok(Self { values, is_pseudo_boolean: words.iter().any(|word| word.contains('x')) })
    }
}

fn literal(word: &str) -> Option<(usize, bool)> {
    let negated = word.strip_prefix(['-', '~']);
    let variable = negated.unwrap_or(word);
    let number: usize = variable.strip_prefix('x').unwrap_or(variable).parse().ok()?;
    Some((number.checked_sub(1)?, negated.is_none()))
}

/// The MaxSAT Evaluation's form may be cut into words anywhere, so `1 10 11 0` could be either. It is taken for
/// literals if it names distinct variables of the file.
fn are_digits(words: &[&str], variables: usize) -> bool {
    let mut seen = HashSet::new();
    let is_new_variable = |word: &&str| {
        !word.starts_with('0') && word.parse().is_ok_and(|number: usize| number <= variables && seen.insert(number))
    };
    let is_binary = words.iter().flat_map(|word| word.bytes()).all(|digit| matches!(digit, b'0' | b'1'));
    is_binary && (words.len() == 1 || !words.strip_suffix(&["0"]).unwrap_or(words).iter().all(is_new_variable))
}
