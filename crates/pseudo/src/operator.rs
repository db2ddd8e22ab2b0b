//! The operators on two integers: what each gives, for numbers and for intervals.

use crate::interval::Interval;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    And,
    Or,
    Xor,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    /// Rounds down. The divisor is positive, as for `Modulo`.
    Divide,
    Modulo,
    /// The distance is not negative, as for `ShiftRight` and `BitAt`.
    ShiftLeft,
    ShiftRight,
    BitAt,
    Min,
    Max,
    /// `|a - b|`
    Distance,
}

impl Operator {
    /// The exact result, for operands within intervals that [`Self::interval`] accepts.
    #[inline]
    pub fn apply(self, a: i128, b: i128) -> i128 {
        match self {
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Equal => (a == b).into(),
            Self::Unequal => (a != b).into(),
            Self::Less => (a < b).into(),
            Self::AtMost => (a <= b).into(),
            Self::Greater => (a > b).into(),
            Self::AtLeast => (a >= b).into(),
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a.saturating_mul(b),
            Self::Divide => a.div_euclid(b),
            Self::Modulo => a.rem_euclid(b),
            Self::ShiftLeft => a.saturating_mul(1 << b.min(126)),
            Self::ShiftRight => a >> b.min(127),
            Self::BitAt => a >> b.min(127) & 1,
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Distance => (a - b).abs(),
        }
    }

    /// Bounds on the result. The caller checks that they lie in [`Interval::ALL`].
    pub fn interval(self, a: Interval, b: Interval) -> Interval {
        let corners = || {
            let at = |a, b| Interval::point(self.apply(a, b));
            at(a.low, b.low).hull(at(a.low, b.high)).hull(at(a.high, b.low)).hull(at(a.high, b.high))
        };
        if a.as_point().is_some() && b.as_point().is_some() {
            return corners();
        }
        match self {
            Self::Equal | Self::Unequal if a.meet(b).is_none() => corners(),
            Self::Equal | Self::Unequal | Self::BitAt => Interval::BIT,
            Self::Modulo if a.low >= 0 && a.high < b.low => a,
            Self::Modulo => Interval { low: 0, high: if a.low >= 0 { a.high.min(b.high - 1) } else { b.high - 1 } },
            Self::Distance if a.meet(b).is_some() => Interval { low: 0, ..corners() },
            // The rest are monotone in each operand, or take bits.
            _ => corners(),
        }
    }

    /// The value of the left operand that settles the result, so that the right is not evaluated.
    pub fn short_circuit(self) -> Option<bool> {
        match self {
            Self::And => Some(false),
            Self::Or => Some(true),
            _ => None,
        }
    }
}
