//! Weighted sums with whole weights of any size, and bounds on them.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use circ2lp_circuit::{Lit, Node};
use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};

/// A constant, plus a weight for each of some unknowns.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Linear<K> {
    /// No weight is 0.
    pub terms: BTreeMap<K, IBig>,
    /// The value where all unknowns are 0.
    pub constant: IBig,
}

/// A weighted sum of a circuit's nodes.
pub type Form = Linear<Node>;

/// The whole numbers from `low` to `high`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Range {
    /// The least.
    pub low: IBig,
    /// The greatest.
    pub high: IBig,
}

impl Range {
    /// 0 and 1.
    pub const BIT: Self = Self { low: IBig::ZERO, high: IBig::ONE };

    /// The values of so many binary digits.
    pub fn unsigned(bits: usize) -> Self {
        Self { low: IBig::ZERO, high: power(bits) - 1 }
    }

    /// Whether it has every value of another.
    pub fn contains(&self, inner: &Self) -> bool {
        inner.low > inner.high || self.low <= inner.low && inner.high <= self.high
    }

    /// The values, divided by a power of two and rounded down.
    #[must_use]
    pub fn shifted_down(&self, bits: usize) -> Self {
        Self { low: &self.low >> bits, high: &self.high >> bits }
    }

    /// The values in both. If there is none, `low` is above `high`.
    #[must_use]
    pub fn meet(&self, other: &Self) -> Self {
        Self { low: (&self.low).max(&other.low).clone(), high: (&self.high).min(&other.high).clone() }
    }

    /// The least range around both.
    #[must_use]
    pub fn hull(&self, other: &Self) -> Self {
        Self { low: (&self.low).min(&other.low).clone(), high: (&self.high).max(&other.high).clone() }
    }

    /// `high - low`.
    pub fn span(&self) -> IBig {
        &self.high - &self.low
    }
}

/// 2 to the power of `bits`.
pub fn power(bits: usize) -> IBig {
    IBig::ONE << bits
}

impl<K> Default for Linear<K> {
    fn default() -> Self {
        Self { terms: BTreeMap::new(), constant: IBig::ZERO }
    }
}

impl<K: Ord + Copy> Linear<K> {
    /// A constant.
    pub fn number(value: impl Into<IBig>) -> Self {
        Self { terms: BTreeMap::new(), constant: value.into() }
    }

    /// One unknown.
    pub fn unknown(key: K) -> Self {
        Self { terms: BTreeMap::from([(key, IBig::ONE)]), constant: IBig::ZERO }
    }

    /// Adds to one weight.
    pub fn add_term(&mut self, key: K, weight: IBig) {
        match self.terms.entry(key) {
            Entry::Vacant(_) if weight.is_zero() => {}
            Entry::Vacant(entry) => _ = entry.insert(weight),
            Entry::Occupied(mut entry) => {
                *entry.get_mut() += weight;
                if entry.get().is_zero() {
                    entry.remove();
                }
            }
        }
    }

    /// Adds a multiple of another sum.
    pub fn add(&mut self, other: &Self, factor: &IBig) {
        self.constant += &other.constant * factor;
        for (&key, weight) in &other.terms {
            self.add_term(key, weight * factor);
        }
    }

    /// This, plus a multiple of another sum.
    #[must_use]
    pub fn plus(&self, other: &Self, factor: impl Into<IBig>) -> Self {
        let mut sum = self.clone();
        sum.add(other, &factor.into());
        sum
    }

    /// This, plus a constant.
    #[must_use]
    pub fn offset(mut self, constant: impl Into<IBig>) -> Self {
        self.constant += constant.into();
        self
    }

    /// A multiple of this.
    #[must_use]
    pub fn times(&self, factor: impl Into<IBig>) -> Self {
        Self::default().plus(self, factor)
    }

    /// This over a number that divides every weight and the constant.
    #[must_use]
    pub fn over(&self, divisor: &IBig) -> Self {
        let terms = self.terms.iter().map(|(&key, weight)| (key, weight / divisor));
        Self { terms: terms.collect(), constant: &self.constant / divisor }
    }

    /// The greatest number that divides every weight and the constant; 0 if all are 0.
    pub fn common_factor(&self) -> UBig {
        let numbers = self.terms.values().chain([&self.constant]).filter(|number| !number.is_zero());
        numbers.fold(UBig::ZERO, |factor, number| factor.gcd(number.unsigned_abs()))
    }

    /// The bits of the largest weight.
    pub fn weight_bits(&self) -> usize {
        self.terms.values().map(|weight| weight.unsigned_abs().bit_len()).max().unwrap_or(0)
    }

    /// Whether it is the constant 0.
    pub fn is_zero(&self) -> bool {
        self.terms.is_empty() && self.constant.is_zero()
    }

    /// Whether every weight, and the constant, is a multiple of 2 to the power of `bits`.
    pub fn vanishes_modulo(&self, bits: usize) -> bool {
        self.terms.values().chain([&self.constant]).all(|number| number.trailing_zeros().is_none_or(|at| at >= bits))
    }

    /// Its bounds, where each unknown moves freely in its own range.
    pub fn range(&self, range_of: impl Fn(K) -> Range) -> Range {
        let mut total = Range { low: self.constant.clone(), high: self.constant.clone() };
        for (&key, weight) in &self.terms {
            let Range { low, high } = range_of(key);
            let (least, most) = if *weight > IBig::ZERO { (low, high) } else { (high, low) };
            total.low += least * weight;
            total.high += most * weight;
        }
        total
    }

    /// Its bounds, where each unknown is 0 or 1.
    pub fn range_on_bits(&self) -> Range {
        self.range(|_| Range::BIT)
    }

    /// Its value, given that of each unknown.
    pub fn value(&self, value_of: impl Fn(K) -> i64) -> IBig {
        self.terms.iter().fold(self.constant.clone(), |sum, (&key, weight)| sum + weight * value_of(key))
    }

    /// This with a sum in the place of each unknown.
    pub fn substituted<L: Ord + Copy>(&self, mut image: impl FnMut(K) -> Linear<L>) -> Linear<L> {
        let mut sum = Linear::number(self.constant.clone());
        for (&key, weight) in &self.terms {
            sum.add(&image(key), weight);
        }
        sum
    }
}

impl Form {
    /// The value of one signal.
    pub fn of(lit: Lit) -> Self {
        Self::weighted([(lit, IBig::ONE)])
    }

    /// A weighted sum of signals.
    pub fn weighted(terms: impl IntoIterator<Item = (Lit, IBig)>) -> Self {
        let mut form = Self::default();
        for (lit, weight) in terms {
            form.add_lit(lit, weight);
        }
        form
    }

    /// Adds a multiple of a signal.
    pub fn add_lit(&mut self, lit: Lit, mut weight: IBig) {
        if lit.is_negated() {
            self.constant += &weight;
            weight = -weight;
        }
        if lit.node() != Node::CONSTANT {
            self.add_term(lit.node(), weight);
        }
    }
}
