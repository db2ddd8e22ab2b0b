//! The operators on two integers: what each gives, for numbers and for intervals.

use crate::interval::Interval;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    /// On bits, like `Or` and `Xor`.
    And,
    Or,
    Xor,
    /// On the two's complement forms, which go on for ever, like `BitOr` and `BitXor`.
    BitAnd,
    BitOr,
    BitXor,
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
    /// The distance is not negative.
    Rotate(Rotation),
}

/// A direction, and the type within which bits go round.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rotation {
    pub leftward: bool,
    width: u8,
    signed: bool,
}

impl Rotation {
    pub fn within(values: Interval, leftward: bool) -> Self {
        Self { leftward, width: values.width() as u8, signed: values.is_signed() }
    }

    pub fn values(self) -> Interval {
        Interval::of_width(self.width.into(), self.signed)
    }

    fn apply(self, word: i128, distance: i128) -> i128 {
        let width = i128::from(self.width);
        let up = if self.leftward { distance } else { -distance }.rem_euclid(width.max(1));
        let (word, down) = (word & ((1 << width) - 1), width - up);
        self.values().wrap((word & ((1 << down) - 1)) << up | word >> down)
    }
}

impl Operator {
    /// The exact result, for operands within intervals that [`Self::interval`] accepts.
    #[inline]
    pub fn apply(self, a: i128, b: i128) -> i128 {
        match self {
            Self::And | Self::BitAnd => a & b,
            Self::Or | Self::BitOr => a | b,
            Self::Xor | Self::BitXor => a ^ b,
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
            Self::Rotate(rotation) => rotation.apply(a, b),
        }
    }

    /// Bounds on the result. The caller checks that they lie in [`Interval::ALL`].
    pub fn interval(self, a: Interval, b: Interval) -> Interval {
        let corners = || a.corners(&b, |&a, &b| self.apply(a, b));
        if a.as_point().is_some() && b.as_point().is_some() {
            return corners();
        }
        match self {
            Self::Equal | Self::Unequal if a.meet(b).is_none() => corners(),
            Self::Equal | Self::Unequal | Self::BitAt => Interval::BIT,
            Self::Modulo if a.low >= 0 && a.high < b.low => a,
            Self::Modulo => Interval { low: 0, high: if a.low >= 0 { a.high.min(b.high - 1) } else { b.high - 1 } },
            Self::Distance if a.meet(b).is_some() => Interval { low: 0, ..corners() },
            Self::Rotate(rotation) => rotation.values(),
            Self::BitAnd | Self::BitOr | Self::BitXor => {
                let pairs = a.by_sign().flat_map(|a| b.by_sign().map(move |b| self.bitwise_interval(a, b)));
                pairs.reduce(Interval::hull).expect("an interval has a sign")
            }
            // The rest are monotone in each operand, or take bits.
            _ => corners(),
        }
    }

    /// For operands that each have one sign.
    fn bitwise_interval(self, a: Interval, b: Interval) -> Interval {
        // De Morgan's laws lead every case back to operands that are not negative.
        let magnitude = |side: Interval| if side.is_signed() { !side.low } else { side.high };
        let (x, y) = (magnitude(a), magnitude(b));
        let filled = Interval::of_width(Interval::point(x | y).width(), false).high;
        let flip = self == Self::BitOr;
        let high = match (a.is_signed() != flip, b.is_signed() != flip) {
            _ if self == Self::BitXor => filled,
            (false, false) => x.min(y),
            (false, true) => x,
            (true, false) => y,
            (true, true) => filled,
        };
        if self.apply(a.low, b.low) < 0 { Interval { low: !high, high: -1 } } else { Interval { low: 0, high } }
    }

    pub fn is_bitwise(self) -> bool {
        self.on_bits() != self
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Equal | Self::Unequal | Self::Less | Self::AtMost | Self::Greater | Self::AtLeast)
    }

    /// What the operator is if both operands are bits.
    pub fn on_bits(self) -> Self {
        match self {
            Self::BitAnd => Self::And,
            Self::BitOr => Self::Or,
            Self::BitXor => Self::Xor,
            _ => self,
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
