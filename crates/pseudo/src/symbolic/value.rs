//! An integer that may depend on the input: its bits as signals, and bounds on it.

use std::rc::Rc;

use circ2lp_circuit::Lit;
use circ2lp_words::Bounded;

use crate::interval::Interval;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Known(i128),
    /// Never a constant.
    Bit(Lit),
    Word(Rc<Word>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    /// Lowest first.
    bits: Vec<Lit>,
    signed: bool,
    /// True of the runs that reach this value without a fault. Other runs may hold anything.
    values: Interval,
    /// Whether `values` was tightened after the bits were made.
    rebounded: bool,
    origin: Option<Sum>,
}

/// How a word came about, so that `if c then x += y` can become `x += c * y`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sum {
    /// As many bits as the word is sure to share with the sum.
    pub base: Vec<Lit>,
    pub addend: Vec<Lit>,
    pub subtracts: bool,
}

impl From<Lit> for Value {
    fn from(lit: Lit) -> Self {
        lit.as_constant().map_or(Self::Bit(lit), |value| Self::Known(value.into()))
    }
}

impl Bounded for Value {
    type Bound = i128;

    fn values(&self) -> Interval {
        match self {
            Self::Known(value) => Interval::point(*value),
            Self::Bit(_) => Interval::BIT,
            Self::Word(word) => word.values,
        }
    }

    fn bit(&self, position: usize) -> Lit {
        match self {
            Self::Known(value) => Lit::constant(value >> position.min(127) & 1 == 1),
            Self::Bit(lit) if position == 0 => *lit,
            Self::Word(word) if position < word.bits.len() => word.bits[position],
            Self::Word(word) if word.signed => word.bits[word.bits.len() - 1],
            _ => Lit::FALSE,
        }
    }
}

impl Value {
    /// The integer in `values` whose bits `bit` gives. It is not asked for bits that the bounds settle.
    pub fn new(values: Interval, mut bit: impl FnMut(usize) -> Lit) -> Self {
        let (width, signed) = (values.width(), values.is_signed());
        let open = 128 - (values.low ^ values.high).leading_zeros() as usize;
        let settled = |position: usize| Lit::constant(values.low >> position & 1 == 1);
        let bits: Vec<Lit> =
            (0..width).map(|position| if position < open { bit(position) } else { settled(position) }).collect();
        // Constant bits bound the value in turn.
        let mut reach = Interval::point(0);
        for (position, lit) in bits.iter().enumerate() {
            let weight = if signed && position + 1 == width { -1 << position } else { 1 << position };
            let [low, high] =
                lit.as_constant().map_or([weight.min(0), weight.max(0)], |set| [weight * i128::from(set); 2]);
            reach = Interval { low: reach.low + low, high: reach.high + high };
        }
        // With no value in common no run gets here, and any value within the bounds will do.
        match reach.meet(values).unwrap_or(Interval::point(values.low)) {
            values if values.low == values.high => Self::Known(values.low),
            Interval::BIT => bits[0].into(),
            values => Self::Word(Rc::new(Word { bits, signed, values, rebounded: false, origin: None })),
        }
    }

    /// Bounds with no signals behind them, for a forecast.
    pub fn unwired(values: Interval) -> Self {
        let word = || Word { bits: Vec::new(), signed: false, values, rebounded: false, origin: None };
        values.as_point().map_or_else(|| Self::Word(Rc::new(word())), Self::Known)
    }

    /// This value in the runs where it lies in `allowed`; `None` if there are none.
    pub fn within(&self, allowed: Interval) -> Option<Self> {
        let values = self.values().meet(allowed)?;
        Some(if values == self.values() { self.clone() } else { Self::new(values, |position| self.bit(position)) })
    }

    /// The lowest bits, as many as `range` has.
    pub fn wrapped(self, range: Interval) -> Self {
        match self {
            Self::Known(value) => Self::Known(range.wrap(value)),
            _ if self.values().is_within(range) => self,
            _ => {
                let shortened =
                    |sum: &Sum| Sum { base: sum.base.iter().take(range.width()).copied().collect(), ..sum.clone() };
                Self::new(range, |position| self.bit(position)).with_origin(self.origin().map(shortened))
            }
        }
    }

    pub fn origin(&self) -> Option<&Sum> {
        if let Self::Word(word) = self { word.origin.as_ref() } else { None }
    }

    pub fn with_origin(mut self, origin: Option<Sum>) -> Self {
        if let Self::Word(word) = &mut self {
            Rc::make_mut(word).origin = origin;
        }
        self
    }

    /// A word with other bounds but the same signals, so that it costs nothing when paths join again.
    pub fn rebounded(&self, values: Interval) -> Self {
        match self {
            Self::Word(word) => Self::Word(Rc::new(Word { values, rebounded: true, ..Word::clone(word) })),
            _ => self.clone(),
        }
    }

    /// The value for arithmetic: bits that tightened bounds settle become constants.
    pub fn settled(&self) -> Self {
        match self {
            Self::Word(word) if word.rebounded => Self::new(word.values, |position| self.bit(position)),
            _ => self.clone(),
        }
    }

    pub fn has_signals_of(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Word(a), Self::Word(b)) if a.bits == b.bits && a.signed == b.signed)
    }

    /// Whether as much is known of one as of the other.
    pub fn is_like(&self, other: &Self) -> bool {
        let same = |position| self.bit(position).as_constant() == other.bit(position).as_constant();
        self.values() == other.values() && (0..self.values().width()).all(same)
    }
}
