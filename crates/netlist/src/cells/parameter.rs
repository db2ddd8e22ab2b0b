//! The values that an instance gives to parameters.

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bit {
    Zero,
    One,
    X,
    Z,
}

impl From<bool> for Bit {
    fn from(value: bool) -> Self {
        if value { Self::One } else { Self::Zero }
    }
}

impl Bit {
    #[inline]
    pub fn value(self) -> Option<bool> {
        matches!(self, Self::Zero | Self::One).then_some(self == Self::One)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constant {
    /// Lowest first.
    pub bits: Vec<Bit>,
    pub signed: bool,
}

impl Constant {
    /// It has 32 bits if that is enough, like a plain number in Verilog.
    pub fn of_integer(value: i64) -> Self {
        let width = if i32::try_from(value).is_ok() { 32 } else { 64 };
        Self { bits: (0..width).map(|position| Bit::from(value >> position & 1 == 1)).collect(), signed: true }
    }

    /// The 64 bits of its binary form.
    pub fn of_real(number: f64) -> Self {
        Self { bits: (0..64).map(|position| Bit::from(number.to_bits() >> position & 1 == 1)).collect(), signed: true }
    }

    /// Eight bits a character, the last one lowest.
    pub fn of_text(text: &[u8]) -> Self {
        let text = if text.is_empty() { &[0] } else { text };
        let bits = text.iter().rev().flat_map(|byte| (0..8).map(move |position| Bit::from(byte >> position & 1 == 1)));
        Self { bits: bits.collect(), signed: false }
    }

    /// The value of EBLIF's `.param`: a string in quotes, or binary digits. `None` for a real number.
    pub fn of_eblif(text: &str) -> Option<Self> {
        if text.starts_with('"') {
            return Some(Self::of_text(text.trim_matches('"').as_bytes()));
        }
        let bits = text.bytes().rev().map(|digit| match digit {
            b'0' | b'1' => Some(Bit::from(digit == b'1')),
            b'x' | b'X' => Some(Bit::X),
            b'z' | b'Z' => Some(Bit::Z),
            _ => None,
        });
        Some(Self { bits: bits.collect::<Option<_>>()?, signed: false }).filter(|value| !value.bits.is_empty())
    }

    /// Any bit of the value, extended without end.
    pub fn bit(&self, position: usize) -> Bit {
        let extension = self.bits.last().filter(|_| self.signed);
        self.bits.get(position).or(extension).copied().unwrap_or(Bit::Zero)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Override {
    /// The instances that lead down to the parameter, for `defparam`.
    pub path: Vec<String>,
    pub key: Key,
    /// `None` for a real number.
    pub value: Option<Constant>,
    pub special: Option<Special>,
}

/// What bits alone do not tell of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Special {
    /// The bits of an `f64`.
    Real(u64),
    /// Its highest bit goes on to any width, as in `'1`.
    Fills,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Key {
    Name(String),
    Position(usize),
}

impl Override {
    /// Roughly the bytes that it takes, in eights.
    pub fn size(&self) -> usize {
        let name = if let Key::Name(name) = &self.key { name.len() } else { 0 };
        let path: usize = self.path.iter().map(|instance| 48 + instance.len()).sum();
        (96 + name + path + self.value.as_ref().map_or(0, |value| value.bits.len())) / 8
    }
}
