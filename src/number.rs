//! Exact numbers.

use std::fmt;
use std::str::FromStr;

use circ2lp_lp::{Rational, parse_rational, to_float};
use dashu_int::UBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::{Error, Result};

/// An integer or a fraction of any size. It prints, parses and serialises as `-7` or `7/2`.
///
/// ```
/// let number: circ2lp::Number = "0.25".parse()?;
/// assert_eq!((number.to_string(), number.to_f64(), number.to_i128()), ("1/4".to_owned(), 0.25, None));
/// assert!(number < 1.into() && number.to_decimal() == "0.25");
/// # Ok::<(), circ2lp::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Number(pub(crate) Rational);

impl Number {
    pub(crate) fn of(value: impl Into<Rational>) -> Self {
        Self(value.into())
    }

    /// Whether its denominator is 1.
    pub fn is_integer(&self) -> bool {
        self.0.is_int()
    }

    /// The numerator in lowest terms, with the sign.
    pub fn numerator(&self) -> Self {
        Self::of(self.0.numerator().clone())
    }

    /// The denominator in lowest terms.
    pub fn denominator(&self) -> Self {
        Self::of(self.0.denominator().clone())
    }

    /// Such as `0.375`, exactly. A number that has no such form is a fraction, as it prints.
    pub fn to_decimal(&self) -> String {
        let denominator = self.0.denominator();
        // Each factor 2 or 5 of the denominator takes at most one place.
        let places = denominator.bit_len();
        let scaled = &self.0 * Rational::from(UBig::from(10u8).pow(places));
        if !scaled.is_int() {
            return self.to_string();
        }
        let digits = format!("{:0>width$}", scaled.numerator().unsigned_abs().to_string(), width = places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        let sign = if self.0 < Rational::ZERO { "-" } else { "" };
        format!("{sign}{whole}.{}", fraction.trim_end_matches('0')).trim_end_matches('.').to_owned()
    }

    /// The nearest float.
    pub fn to_f64(&self) -> f64 {
        to_float(&self.0)
    }

    /// The value, if it is an integer that fits.
    pub fn to_i128(&self) -> Option<i128> {
        self.0.numerator().try_into().ok().filter(|_| self.is_integer())
    }

    /// The value, if it is an integer that fits.
    pub fn to_u128(&self) -> Option<u128> {
        self.0.numerator().try_into().ok().filter(|_| self.is_integer())
    }
}

macro_rules! from_integers {
    ($($integer:ty),+) => {$(
        impl From<$integer> for Number {
            fn from(value: $integer) -> Self {
                Self::of(value)
            }
        }
    )+};
}

from_integers!(i32, i64, i128, u8, u32, u64, u128);

impl FromStr for Number {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        parse_rational(text).map(Self).ok_or_else(|| Error::saying(format!("`{text}` is not a number")))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0.to_string())
    }
}

/// `{:#x}` gives `0x1f`, `-0x1f` or `0x1/0x10`.
impl fmt::LowerHex for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::LowerHex::fmt(self.0.numerator(), f)?;
        if self.is_integer() {
            return Ok(());
        }
        f.write_str("/")?;
        fmt::LowerHex::fmt(self.0.denominator(), f)
    }
}

impl fmt::Debug for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl serde::Serialize for Number {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
