//! Exact arithmetic at any width. Each result has as many bits as the bounds on it need.

use circ2lp_circuit::Lit;
use dashu_int::ops::{BitTest, DivEuclid};
use dashu_int::{IBig, UBig};

use crate::{Bounded, Gates, Interval, Signedness};

/// An integer that depends on signals: its bits, and bounds that hold for every value of them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Integer {
    /// In two's complement if a value is negative.
    bits: Vec<Lit>,
    values: Interval<IBig>,
}

impl Bounded for Integer {
    type Bound = IBig;

    fn values(&self) -> Interval<IBig> {
        self.values.clone()
    }

    fn bit(&self, position: usize) -> Lit {
        self.bits.get(position).copied().unwrap_or_else(|| self.is_negative())
    }
}

impl From<Lit> for Integer {
    fn from(bit: Lit) -> Self {
        Self::from_bits(&[bit], Signedness::Unsigned)
    }
}

impl Integer {
    /// An integer that depends on nothing.
    pub fn constant(value: impl Into<IBig>) -> Self {
        let value = value.into();
        let values = Interval::point(value.clone());
        Self { bits: (0..values.width()).map(|position| Lit::constant(value.bit(position))).collect(), values }
    }

    /// The value of a word.
    pub fn from_bits(word: &[Lit], signedness: Signedness) -> Self {
        let extreme = |open_bits: bool| {
            let mut pattern = UBig::ZERO;
            for (position, bit) in word.iter().enumerate() {
                if bit.as_constant().unwrap_or(open_bits != signedness.is_sign(position, word.len())) {
                    pattern.set_bit(position);
                }
            }
            let is_negative = signedness == Signedness::Signed && !word.is_empty() && pattern.bit(word.len() - 1);
            IBig::from(pattern) - (IBig::from(is_negative) << word.len())
        };
        let values = Interval { low: extreme(false), high: extreme(true) };
        Self { bits: word[..values.width()].to_vec(), values }
    }

    /// The integer within bounds whose lowest bits `make` gives, for the width that it is asked.
    fn between(values: Interval<IBig>, make: impl FnOnce(usize) -> Vec<Lit>) -> Self {
        if let Some(value) = values.as_point() {
            return Self::constant(value);
        }
        let width = values.width();
        Self { bits: crate::resize(&make(width), width, Signedness::Unsigned), values }
    }

    /// Lowest first. The constant 0 has none.
    pub fn bits(&self) -> &[Lit] {
        &self.bits
    }

    /// How [`Self::bits`] are read.
    pub fn signedness(&self) -> Signedness {
        Signedness::of(self.values.is_signed())
    }

    /// No value is below this.
    pub fn low(&self) -> &IBig {
        &self.values.low
    }

    /// No value is above this.
    pub fn high(&self) -> &IBig {
        &self.values.high
    }

    /// The value, if the bounds leave only one.
    pub fn as_constant(&self) -> Option<&IBig> {
        (self.low() == self.high()).then_some(self.low())
    }

    /// `self < 0`, at no cost.
    pub fn is_negative(&self) -> Lit {
        self.signedness().sign(&self.bits)
    }

    /// `self + other`.
    pub fn add(&self, gates: &mut impl Gates, other: &Self) -> Self {
        let values = Interval { low: self.low() + other.low(), high: self.high() + other.high() };
        Self::between(values, |width| crate::add(gates, &self.resized(width), &other.resized(width)))
    }

    /// `self - other`.
    pub fn subtract(&self, gates: &mut impl Gates, other: &Self) -> Self {
        let values = Interval { low: self.low() - other.high(), high: self.high() - other.low() };
        Self::between(values, |width| crate::subtract(gates, &self.resized(width), &other.resized(width)))
    }

    /// `-self`.
    pub fn negate(&self, gates: &mut impl Gates) -> Self {
        Self::constant(0).subtract(gates, self)
    }

    /// `|self|`.
    pub fn abs(&self, gates: &mut impl Gates) -> Self {
        let low = self.low().clone().max(-self.high()).max(IBig::ZERO);
        let high = self.high().clone().max(-self.low());
        Self::between(Interval { low, high }, |width| crate::negate_if(gates, self.is_negative(), &self.resized(width)))
    }

    /// `self * other`.
    pub fn multiply(&self, gates: &mut impl Gates, other: &Self) -> Self {
        let values = self.values.corners(&other.values, |x, y| x * y);
        Self::between(values, |width| self.product(gates, other, width))
    }

    /// The quotient, rounded down, and the remainder. `None` unless the divisor is sure to be positive: take its
    /// [`Self::max`] with 1 first, and treat the other case apart.
    pub fn divide(&self, gates: &mut impl Gates, divisor: &Self) -> Option<(Self, Self)> {
        if *divisor.low() <= IBig::ZERO {
            return None;
        }
        let division = match self.signedness() {
            Signedness::Unsigned => crate::divide(gates, &self.bits, &divisor.bits),
            Signedness::Signed => crate::divide_flooring(gates, &self.bits, &divisor.bits),
        };
        let values = self.values.corners(&divisor.values, |x, y| x.div_euclid(y));
        let quotient = Self::between(values, |_| division.quotient);
        let remainder = Self::from_bits(&division.remainder, Signedness::Unsigned);
        Some((quotient, remainder.within(IBig::ZERO, divisor.high() - IBig::ONE)))
    }

    /// `self * 2^distance`. `None` if the distance can be negative, or the result can have over `max_width` bits.
    pub fn shift_left(&self, gates: &mut impl Gates, distance: &Self, max_width: usize) -> Option<Self> {
        let reach =
            Interval { low: usize::try_from(distance.low()).ok()?, high: usize::try_from(distance.high()).ok()? };
        if reach.high.saturating_add(self.bits.len()) > max_width {
            return None;
        }
        let values = self.values.corners(&reach, |x, &by| x << by);
        Some(Self::between(values, |width| crate::shift_left(gates, &self.resized(width), &distance.bits)))
    }

    /// `self / 2^distance`, rounded down. `None` if the distance can be negative.
    pub fn shift_right(&self, gates: &mut impl Gates, distance: &Self) -> Option<Self> {
        if distance.values.is_signed() {
            return None;
        }
        let width = self.bits.len();
        let reach = |by: &IBig| usize::try_from(by).map_or(width, |by| by.min(width));
        let values = self.values.corners(&distance.values, |x, by| x >> reach(by));
        Some(Self::between(values, |_| crate::shift_right(gates, &self.bits, &distance.bits, self.is_negative())))
    }

    /// Joins the two's complement forms bit by bit, as in `a.bitwise(gates, &b, Gates::xor)`.
    pub fn bitwise<G>(&self, gates: &mut G, other: &Self, join: impl FnMut(&mut G, Lit, Lit) -> Lit) -> Self {
        let width = self.bits.len().max(other.bits.len()) + 1;
        let mut bits = crate::bitwise(gates, &self.resized(width), &other.resized(width), join);
        if bits[width - 1] != Lit::FALSE && width > 1 && bits[width - 1] == bits[width - 2] {
            bits.pop();
        }
        Self::from_bits(&bits, Signedness::Signed)
    }

    /// `then` where `condition` is 1, else `otherwise`.
    pub fn select(gates: &mut impl Gates, condition: Lit, then: &Self, otherwise: &Self) -> Self {
        if let Some(holds) = condition.as_constant() {
            return if holds { then } else { otherwise }.clone();
        }
        let values = then.values().hull(otherwise.values());
        Self::between(values, |width| crate::select(gates, condition, &then.resized(width), &otherwise.resized(width)))
    }

    /// `entries[self]`. `None` unless this is sure to be the index of one.
    pub fn choose(&self, gates: &mut impl Gates, entries: &[&Self]) -> Option<Self> {
        let (first, last) = (usize::try_from(self.low()).ok()?, usize::try_from(self.high()).ok()?);
        let values = entries.get(first..=last)?.iter().map(|entry| entry.values()).reduce(Interval::hull)?;
        Some(Self::between(values, |width| {
            let words: Vec<Vec<Lit>> = entries[..=last].iter().map(|entry| entry.resized(width)).collect();
            crate::lookup(gates, &self.bits, &words, width)
        }))
    }

    /// The smaller of two.
    pub fn min(&self, gates: &mut impl Gates, other: &Self) -> Self {
        let is_less = self.less(gates, other);
        let chosen = Self::select(gates, is_less, self, other);
        chosen.within(chosen.low().clone(), self.high().min(other.high()).clone())
    }

    /// The larger of two.
    pub fn max(&self, gates: &mut impl Gates, other: &Self) -> Self {
        let is_less = self.less(gates, other);
        let chosen = Self::select(gates, is_less, other, self);
        chosen.within(self.low().max(other.low()).clone(), chosen.high().clone())
    }

    /// The same value, known to lie between two more bounds.
    fn within(&self, low: IBig, high: IBig) -> Self {
        let values = Interval { low: low.max(self.low().clone()), high: high.min(self.high().clone()) };
        Self::between(values, |width| self.resized(width))
    }
}
