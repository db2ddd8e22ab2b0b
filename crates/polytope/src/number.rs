//! Exact fractions that stay in machine words while they can, as nearly all in a dictionary do.

use std::cmp::Ordering;

use circ2lp_lp::Rational;
use dashu_int::ops::Gcd;

use crate::limits::arithmetic_steps;

/// A number has one form: `Large` only if it does not fit `Small`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Number {
    /// In lowest terms, with a positive denominator.
    Small(i32, i32),
    Large(Box<Rational>),
}

impl Number {
    pub(crate) const ZERO: Self = Self::Small(0, 1);

    /// The denominator must be positive.
    fn ratio(mut numerator: i64, mut denominator: i64) -> Self {
        if denominator != 1 {
            let divisor = numerator.unsigned_abs().gcd(denominator.unsigned_abs()) as i64;
            (numerator, denominator) = (numerator / divisor, denominator / divisor);
        }
        match (numerator.try_into(), denominator.try_into()) {
            (Ok(numerator), Ok(denominator)) => Self::Small(numerator, denominator),
            _ => Self::Large(Box::new(Rational::from_parts_signed(numerator.into(), denominator.into()))),
        }
    }

    /// The parts of two small numbers, widened so that a sum of two products cannot overflow.
    fn both_small(&self, other: &Self) -> Option<[i64; 4]> {
        match (self, other) {
            (&Self::Small(a, b), &Self::Small(c, d)) => Some([a, b, c, d].map(i64::from)),
            _ => None,
        }
    }

    pub(crate) fn exact(&self) -> Rational {
        match self {
            &Self::Small(numerator, denominator) => Rational::from_parts_signed(numerator.into(), denominator.into()),
            Self::Large(value) => Rational::clone(value),
        }
    }

    #[inline]
    pub(crate) fn sign(&self) -> Ordering {
        match self {
            Self::Small(numerator, _) => numerator.cmp(&0),
            Self::Large(value) => value.as_ref().cmp(&Rational::ZERO),
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Self::Small(0, _))
    }

    pub(crate) fn times(&self, other: &Self) -> Self {
        self.both_small(other)
            .map_or_else(|| (self.exact() * other.exact()).into(), |[a, b, c, d]| Self::ratio(a * c, b * d))
    }

    pub(crate) fn over(&self, other: &Self) -> Self {
        let small = |[a, b, c, d]: [i64; 4]| Self::ratio(a * d * c.signum(), b * c.abs());
        self.both_small(other).map_or_else(|| (self.exact() / other.exact()).into(), small)
    }

    pub(crate) fn minus(&self, other: &Self) -> Self {
        let small = |[a, b, c, d]: [i64; 4]| Self::ratio(a * d - c * b, b * d);
        self.both_small(other).map_or_else(|| (self.exact() - other.exact()).into(), small)
    }

    /// What it costs the budget to compute a number of this size.
    pub(crate) fn steps(&self) -> usize {
        match self {
            Self::Small(_, 1) => 8,
            Self::Small(..) => 30,
            Self::Large(value) => 10 * arithmetic_steps(value.numerator()),
        }
    }
}

impl From<Rational> for Number {
    fn from(value: Rational) -> Self {
        match (value.numerator().try_into(), value.denominator().try_into()) {
            (Ok(numerator), Ok(denominator)) => Self::Small(numerator, denominator),
            _ => Self::Large(Box::new(value)),
        }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        self.both_small(other).map_or_else(|| self.exact().cmp(&other.exact()), |[a, b, c, d]| (a * d).cmp(&(c * b)))
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_big_fractions_at_the_edges_of_a_word() {
        let parts = [0, 1, -1, 6, i64::from(i32::MAX), i64::from(i32::MIN), 1 << 31, i64::MAX];
        let fractions = parts
            .iter()
            .flat_map(|&top| parts[1..].iter().map(move |&bottom| Rational::from(top) / Rational::from(bottom)));
        for (a, b) in fractions.clone().flat_map(|a| fractions.clone().map(move |b| (a.clone(), b))) {
            let (x, y) = (Number::from(a.clone()), Number::from(b.clone()));
            assert_eq!((x.times(&y), x.minus(&y), x.cmp(&y)), ((&a * &b).into(), (&a - &b).into(), a.cmp(&b)));
            assert!(b.is_zero() || x.over(&y).exact() == a / b);
        }
    }
}
