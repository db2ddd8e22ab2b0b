//! Exact arithmetic on words of wires.

use circ2lp_circuit::{DeclaredBus, Lit};
use circ2lp_source::{Diagnostic, ErrorKind};
use circ2lp_words::{Bounded, Gates, Integer, Signedness};

use super::{Builder, FOREIGN, Wire};
use crate::spelling::spellings;
use crate::{Error, Result};

/// What [`Builder::apply`] computes. A comparison gives a word of one bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// `a + b`
    Add,
    /// `a - b`
    Subtract,
    /// `a * b`
    Multiply,
    /// `a / b`, rounded down. `b` must be sure to be positive.
    Divide,
    /// What that division leaves.
    Remainder,
    /// `a * 2^b`. `b` must be sure not to be negative.
    ShiftLeft,
    /// `a / 2^b`, rounded down, likewise.
    ShiftRight,
    /// Bit by bit in two's complement, and at least as wide as both.
    And,
    /// Likewise.
    Or,
    /// Likewise.
    Xor,
    /// `a = b`
    Equal,
    /// `a < b`. Swap or negate for the other three orders.
    Less,
    /// The smaller.
    Min,
    /// The larger.
    Max,
}

spellings!(Operator, "operator", {
    Add => "+", Subtract => "-", Multiply => "*", Divide => "/", Remainder => "%", ShiftLeft => "<<",
    ShiftRight => ">>", And => "&", Or => "|", Xor => "^", Equal => "=", Less => "<", Min => "min", Max => "max",
});

/// An integer in a [`Builder`]. Arithmetic never overflows: each result has the bits that it needs.
///
/// ```
/// use circ2lp::{Builder, Operator};
///
/// let mut builder = Builder::new();
/// let (a, b) = (builder.input_word("a", 2, false)?, builder.input_word("b", 2, false)?);
/// let difference = builder.apply(Operator::Subtract, &a, &b)?;
/// assert_eq!((difference.width(), difference.is_signed()), (3, true));
/// builder.output_word("d", &difference);
///
/// let run = builder.finish()?.run(&[true, false, true, true])?;
/// assert_eq!(run.outputs.get("d"), Some(&(1 - 3).into()));
/// # Ok::<(), circ2lp::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Word {
    value: Integer,
    /// No less than the value needs.
    width: usize,
    signed: bool,
    builder: u64,
}

impl Word {
    /// No word has more bits.
    pub const MAX_WIDTH: usize = 1 << 16;

    /// The number of bits, at least 1.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Whether it is read in two's complement.
    pub fn is_signed(&self) -> bool {
        self.signed
    }

    /// Bit `position`, from the lowest. Past the width it is the sign, or 0.
    pub fn wire(&self, position: usize) -> Wire {
        Wire { lit: self.value.bit(position), builder: self.builder }
    }

    /// All the bits, lowest first.
    pub fn wires(&self) -> Vec<Wire> {
        (0..self.width).map(|position| self.wire(position)).collect()
    }

    /// Whether it is a constant that so many bits can hold.
    pub(super) fn is_constant_within(&self, width: usize, signed: bool) -> bool {
        let is_negative = self.value.signedness() == Signedness::Signed;
        let needed = self.value.bits().len() + usize::from(signed && !is_negative);
        self.value.as_constant().is_some() && needed <= width && (signed || !is_negative)
    }
}

impl From<Wire> for Word {
    fn from(wire: Wire) -> Self {
        Self { value: wire.lit.into(), width: 1, signed: false, builder: wire.builder }
    }
}

impl Builder {
    /// Declares the next inputs: `name[0]`, `name[1]`, ...
    ///
    /// # Errors
    /// If the width is not from 1 to [`Word::MAX_WIDTH`].
    pub fn input_word(&mut self, name: &str, width: usize, signed: bool) -> Result<Word> {
        refuse_width(width)?;
        let wires: Vec<Wire> = self.declare_bus(name, width, signed).iter().map(|net| self.input(net)).collect();
        self.word(&wires, signed)
    }

    /// Declares the next outputs, named in the same way.
    pub fn output_word(&mut self, name: &str, word: &Word) {
        if self.registers.show(name, word, true) {
            for (position, wire) in word.wires().into_iter().enumerate() {
                self.inner.output(&format!("{name}[{position}]"), wire.lit);
            }
            return;
        }
        for (net, wire) in self.declare_bus(name, word.width, word.signed).iter().zip(word.wires()) {
            self.output(net, wire);
        }
    }

    /// Some wires as a word, the lowest first. This cuts, joins and extends words, at no cost.
    ///
    /// # Errors
    /// If a wire comes from another builder, or their number is not from 1 to [`Word::MAX_WIDTH`].
    pub fn word(&self, wires: &[Wire], signed: bool) -> Result<Word> {
        refuse_width(wires.len())?;
        self.refuse_foreign(wires.iter().map(|wire| wire.builder))?;
        let bits: Vec<Lit> = wires.iter().map(|wire| wire.lit).collect();
        let value = Integer::from_bits(&bits, Signedness::of(signed));
        Ok(Word { value, width: wires.len(), signed, builder: self.id })
    }

    /// A constant. A wider one is a [`word`](Self::word) of constant wires.
    pub fn constant_word(&self, value: i128) -> Word {
        self.word_of(Integer::constant(value), 1)
    }

    /// The gates for an operator, in exact arithmetic.
    ///
    /// # Errors
    /// If a word comes from another builder, `b` can have a value that the operator does not take,
    /// or the result or the circuit passes its size limit.
    pub fn apply(&mut self, operator: Operator, a: &Word, b: &Word) -> Result<Word> {
        self.refuse_foreign([a.builder, b.builder])?;
        let (gates, x, y) = (&mut self.inner, &a.value, &b.value);
        let value = match operator {
            Operator::Add => x.add(gates, y),
            Operator::Subtract => x.subtract(gates, y),
            Operator::Multiply => x.multiply(gates, y),
            Operator::Divide => x.divide(gates, y).ok_or_else(|| below(1, "divisor", y))?.0,
            Operator::Remainder => x.divide(gates, y).ok_or_else(|| below(1, "divisor", y))?.1,
            Operator::ShiftLeft if y.signedness() == Signedness::Signed => return Err(below(0, "distance", y)),
            Operator::ShiftLeft => x.shift_left(gates, y, Word::MAX_WIDTH).ok_or_else(too_wide)?,
            Operator::ShiftRight => x.shift_right(gates, y).ok_or_else(|| below(0, "distance", y))?,
            Operator::And => x.bitwise(gates, y, Gates::and),
            Operator::Or => x.bitwise(gates, y, Gates::or),
            Operator::Xor => x.bitwise(gates, y, Gates::xor),
            Operator::Equal => x.equal(gates, y).into(),
            Operator::Less => x.less(gates, y).into(),
            Operator::Min => x.min(gates, y),
            Operator::Max => x.max(gates, y),
        };
        let least_width = match operator {
            Operator::And | Operator::Or | Operator::Xor => a.width.max(b.width),
            Operator::ShiftRight => a.width,
            _ => 1,
        };
        self.checked(value, least_width)
    }

    /// `|word|`.
    ///
    /// # Errors
    /// If the word comes from another builder, or the circuit passes its size limit.
    pub fn abs(&mut self, word: &Word) -> Result<Word> {
        self.refuse_foreign([word.builder])?;
        let value = word.value.abs(&mut self.inner);
        self.checked(value, 1)
    }

    /// `then` where `condition` is 1, else `otherwise`.
    ///
    /// # Errors
    /// As [`Self::abs`].
    pub fn select(&mut self, condition: Wire, then: &Word, otherwise: &Word) -> Result<Word> {
        self.refuse_foreign([condition.builder, then.builder, otherwise.builder])?;
        let value = Integer::select(&mut self.inner, condition.lit, &then.value, &otherwise.value);
        self.checked(value, then.width.max(otherwise.width))
    }

    /// `entries[index]`. A table of constants becomes a small circuit of its own, and any other a choice among words.
    ///
    /// ```
    /// let mut builder = circ2lp::Builder::new();
    /// let index = builder.input_word("x", 2, false)?;
    /// let entries = [12, 5, 6, 11].map(|entry| builder.constant_word(entry));
    /// let entry = builder.lookup(&entries, &index)?;
    /// builder.output_word("y", &entry);
    /// assert_eq!(builder.finish()?.run(&[false, true])?.outputs.get("y"), Some(&6.into()));
    /// # Ok::<(), circ2lp::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`Self::abs`], and if the index can lie outside the table.
    pub fn lookup(&mut self, entries: &[Word], index: &Word) -> Result<Word> {
        self.refuse_foreign(entries.iter().chain([index]).map(|word| word.builder))?;
        let width = entries.iter().map(Word::width).max().ok_or_else(|| Error::saying("a table needs an entry"))?;
        if index.value.signedness() == Signedness::Signed {
            return Err(below(0, "index", &index.value));
        }
        let values: Vec<&Integer> = entries.iter().map(|entry| &entry.value).collect();
        let Some(value) = index.value.choose(&mut self.inner, &values) else {
            let last = entries.len() - 1;
            let error =
                Diagnostic::error(format!("the index must be at most {last}, but can be {}", index.value.high()));
            return Err(error.help(format!("fill the table up, or take the index's minimum with {last} first")).into());
        };
        self.checked(value, width)
    }

    /// Gives the names of its nets.
    pub(super) fn declare_bus(&mut self, name: &str, width: usize, signed: bool) -> Vec<String> {
        self.claim(name);
        let nets: Vec<String> = (0..width).map(|position| format!("{name}[{position}]")).collect();
        if signed {
            self.inner.declare_bus(DeclaredBus { name: name.to_owned(), nets: nets.clone(), signed });
        }
        nets
    }

    fn word_of(&self, value: Integer, least_width: usize) -> Word {
        let (width, signed) = (value.bits().len().max(least_width), value.signedness() == Signedness::Signed);
        Word { value, width, signed, builder: self.id }
    }

    fn checked(&self, value: Integer, least_width: usize) -> Result<Word> {
        self.inner.within_limit()?;
        let word = self.word_of(value, least_width);
        refuse_width(word.width)?;
        Ok(word)
    }

    pub(super) fn refuse_foreign(&self, builders: impl IntoIterator<Item = u64>) -> Result<()> {
        if builders.into_iter().all(|builder| builder == self.id) { Ok(()) } else { Err(Error::saying(FOREIGN)) }
    }
}

pub(super) fn refuse_width(width: usize) -> Result<()> {
    match width {
        0 => Err(Error::saying("a word needs at least one bit")),
        1..=Word::MAX_WIDTH => Ok(()),
        _ => Err(too_wide()),
    }
}

fn too_wide() -> Error {
    Diagnostic::error(format!("this word would have more than {} bits", Word::MAX_WIDTH)).kind(ErrorKind::Limit).into()
}

fn below(least: u8, role: &str, operand: &Integer) -> Error {
    let error = Diagnostic::error(format!("the {role} must be at least {least}, but can be {}", operand.low()));
    error.help(format!("take its maximum with {least} first, and treat the other case apart")).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn constants_take_the_fewest_bits_and_keep_their_sign() -> Result<()> {
        let mut builder = Builder::new();
        for (value, width) in [(0, 1), (-1, 1), (5, 3), (-5, 4), (i128::MIN, 128)] {
            let (word, name) = (builder.constant_word(value), format!("is {value}"));
            assert_eq!(word.width(), width);
            builder.output_word(&name, &word);
            assert_eq!(builder.snapshot()?.run(&[])?.outputs.get(&name), Some(&value.into()));
        }
        Ok(())
    }

    #[test]
    fn another_builders_word_is_refused() -> Result<()> {
        let (mut builder, foreign) = (Builder::new(), Builder::new().input_word("far", 9, true)?);
        let own = builder.constant_word(1);
        assert!(builder.apply(Operator::Add, &own, &foreign).is_err());
        assert!(builder.select(foreign.wire(0), &own, &own).is_err());
        assert!(builder.abs(&foreign).is_err() && builder.word(&foreign.wires(), false).is_err());
        assert!(builder.snapshot().is_ok());
        builder.output_word("y", &foreign);
        assert!(builder.finish().is_err());
        Ok(())
    }
}
