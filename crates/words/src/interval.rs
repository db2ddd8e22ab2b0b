//! The values that an integer can take.

use dashu_int::IBig;
use dashu_int::ops::BitTest;

/// A type for the ends of an [`Interval`]: `i128` where speed counts, and `IBig` at any width.
pub trait Bound: Clone + Ord + Default {
    /// The bits of its two's complement form, without the sign.
    fn magnitude_width(&self) -> usize;
}

impl Bound for i128 {
    #[inline]
    fn magnitude_width(&self) -> usize {
        let magnitude = if *self < 0 { !self } else { *self };
        (Self::BITS - magnitude.leading_zeros()) as usize
    }
}

impl Bound for IBig {
    fn magnitude_width(&self) -> usize {
        if *self < Self::ZERO { (!self).bit_len() } else { self.bit_len() }
    }
}

/// The integers from `low` to `high`. Never empty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interval<N> {
    /// The least.
    pub low: N,
    /// The greatest.
    pub high: N,
}

impl<N: Bound> Interval<N> {
    /// One value.
    pub fn point(value: N) -> Self {
        Self { low: value.clone(), high: value }
    }

    /// The value, if there is only one.
    pub fn as_point(&self) -> Option<N> {
        (self.low == self.high).then(|| self.low.clone())
    }

    /// Whether `value` is one of them.
    pub fn contains(&self, value: N) -> bool {
        self.low <= value && value <= self.high
    }

    /// Whether `outer` has them all.
    pub fn is_within(&self, outer: Self) -> bool {
        outer.low <= self.low && self.high <= outer.high
    }

    /// The least interval around both.
    pub fn hull(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// The values in both, if there are any.
    pub fn meet(self, other: Self) -> Option<Self> {
        let common = Self { low: self.low.max(other.low), high: self.high.min(other.high) };
        (common.low <= common.high).then_some(common)
    }

    /// Bounds on a function of two operands that is monotone in each.
    pub fn corners<T>(&self, other: &Interval<T>, apply: impl Fn(&N, &T) -> N) -> Self {
        let edge = |own| Self::point(apply(own, &other.low)).hull(Self::point(apply(own, &other.high)));
        edge(&self.low).hull(edge(&self.high))
    }

    /// Whether a value can be negative.
    pub fn is_signed(&self) -> bool {
        self.low < N::default()
    }

    /// The fewest bits that hold every value, with a sign bit if one can be negative.
    pub fn width(&self) -> usize {
        self.low.magnitude_width().max(self.high.magnitude_width()) + usize::from(self.is_signed())
    }
}

impl Interval<i128> {
    /// 0 and 1.
    pub const BIT: Self = Self { low: 0, high: 1 };
    /// What an expression may reach. It leaves room to add two values in an `i128`.
    pub const ALL: Self = Self { low: 1 - (1 << 126), high: (1 << 126) - 1 };

    /// All from `low` on.
    pub fn from(low: i128) -> Self {
        Self { low, ..Self::ALL }
    }

    /// All up to `high`.
    pub fn up_to(high: i128) -> Self {
        Self { high, ..Self::ALL }
    }

    /// All that `width` bits hold, in two's complement if `signed`.
    pub fn of_width(width: usize, signed: bool) -> Self {
        let high = i128::MAX >> (127 - (width - usize::from(signed)));
        Self { low: if signed { !high } else { 0 }, high }
    }

    /// The negative part and the rest, as far as they exist.
    pub fn by_sign(self) -> impl Iterator<Item = Self> {
        [Self::up_to(-1), Self::from(0)].into_iter().filter_map(move |half| self.meet(half))
    }

    /// `value` modulo the size of this interval, which must be all that some width holds.
    #[inline]
    pub fn wrap(self, value: i128) -> i128 {
        (value.wrapping_sub(self.low) & (self.high - self.low)) + self.low
    }
}
