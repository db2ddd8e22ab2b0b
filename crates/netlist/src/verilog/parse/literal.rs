//! Numbers and strings.

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use super::Parser;
use super::lexer::{self, Kind};
use super::preprocess::Token;
use crate::cells::{Bit, Constant};
use crate::limits::MAX_WIDTH;
use crate::verilog::fault::{Fault, Outcome};
use crate::verilog::syntax::{Literal, Operation};

/// The least width of a number without a size.
const INTEGER_WIDTH: usize = 32;

enum Flaw {
    TooWide,
    NoBits,
    NoBase,
    Digit(char, &'static str),
}

impl Parser<'_> {
    pub(super) fn number(&mut self) -> Outcome<Operation> {
        if !matches!(self.token.kind, Kind::Decimal | Kind::Based | Kind::Base | Kind::Real | Kind::Text) {
            return Err(self.expected("a name or a number"));
        }
        let first = self.take_token()?;
        let value = if first.kind == Kind::Decimal && matches!(self.token.kind, Kind::Based | Kind::Base) {
            self.take_token()?
        } else {
            first
        };
        let joined = if value.kind == Kind::Base { Some(self.joined_digits(value)?) } else { None };
        let text = joined.as_deref().unwrap_or_else(|| self.tokens.text(value));
        let literal = match (first.kind, value.kind) {
            (Kind::Real, _) => {
                // A time, such as `5ns`, has no value here.
                let number = text.replace('_', "").parse().unwrap_or(f64::NAN);
                let bits = Constant::of_real(number).bits;
                self.module.literals.push(Literal { bits, padding: Bit::Zero, width: 64, signed: true, fills: false });
                return Ok(Operation::Real(self.module.literals.len() as u32 - 1));
            }
            (Kind::Text, _) => string(text),
            (Kind::Based | Kind::Base, _) => based(None, text),
            (_, Kind::Based | Kind::Base) => based(Some(self.tokens.text(first)), text),
            _ => match text.parse() {
                Ok(small) => return Ok(Operation::Integer(small)),
                Err(_) => large_decimal(text),
            },
        };
        let literal = literal.map_err(|flaw| match flaw {
            Flaw::TooWide => Fault::limit(first.place, format!("this number passes the limit of {MAX_WIDTH} bits")),
            Flaw::NoBits => Fault::new(first.place, "a number needs at least one bit and one digit"),
            Flaw::NoBase => Fault::new(first.place, "expected the base `b`, `o`, `d` or `h` after the apostrophe"),
            Flaw::Digit(digit, base) => Fault::new(first.place, format!("`{digit}` is no {base} digit")),
        })?;
        Ok(self.literal_operation(literal))
    }

    /// A `base` with the digits after it, which may have been taken for several tokens, as in `1f`.
    fn joined_digits(&mut self, base: Token) -> Outcome<String> {
        let is_digits = |token: Token| matches!(token.kind, Kind::Decimal | Kind::Real | Kind::Word);
        if !is_digits(self.token) {
            return Err(self.expected("digits"));
        }
        let mut text = self.tokens.text(base).to_owned();
        loop {
            let part = self.take_token()?;
            text += self.tokens.text(part);
            if !(is_digits(self.token) && part.is_just_before(self.token)) {
                return Ok(text);
            }
        }
    }

    pub(super) fn literal_operation(&mut self, literal: Literal) -> Operation {
        self.module.literals.push(literal);
        Operation::Literal(self.module.literals.len() as u32 - 1)
    }
}

/// The value of `(* init = 4'h3 *)`, as Yosys writes it, among some attributes.
pub fn init_attribute(attributes: &str) -> Option<Literal> {
    let (_, text) = attributes.trim_start().split_once("(* init = ")?;
    let (Kind::Decimal, size_start, size_end) = lexer::token(text.as_bytes(), 0) else { return None };
    let (Kind::Based, start, end) = lexer::token(text.as_bytes(), size_end) else { return None };
    based(Some(&text[size_start..size_end]), &text[start..end]).ok()
}

fn decimal_bits(digits: &str) -> Result<Vec<Bit>, Flaw> {
    if digits.len() > MAX_WIDTH / 3 {
        return Err(Flaw::TooWide);
    }
    let number: UBig = digits.replace('_', "").parse().map_err(|_| Flaw::NoBits)?;
    Ok((0..number.bit_len()).map(|position| Bit::from(number.bit(position))).collect())
}

/// It is signed, and as wide as it takes to stay positive.
fn large_decimal(digits: &str) -> Result<Literal, Flaw> {
    let bits = decimal_bits(digits)?;
    Ok(Literal { width: INTEGER_WIDTH.max(bits.len() + 1), bits, padding: Bit::Zero, signed: true, fills: false })
}

fn unknown(digit: char) -> Option<Bit> {
    match digit {
        'x' | 'X' => Some(Bit::X),
        'z' | 'Z' | '?' => Some(Bit::Z),
        _ => None,
    }
}

fn power_of_two_bits(digits: &str, bits_per_digit: u32, base: &'static str) -> Result<Vec<Bit>, Flaw> {
    let mut bits = Vec::new();
    for digit in digits.chars().rev().filter(|&digit| digit != '_') {
        match (unknown(digit), digit.to_digit(1 << bits_per_digit)) {
            (Some(bit), _) => bits.extend((0..bits_per_digit).map(|_| bit)),
            (_, Some(value)) => bits.extend((0..bits_per_digit).map(|position| Bit::from(value >> position & 1 == 1))),
            _ => return Err(Flaw::Digit(digit, base)),
        }
    }
    if bits.is_empty() { Err(Flaw::NoBits) } else { Ok(bits) }
}

/// `text` is a token such as `'sh1f`, or SystemVerilog's `'1`.
fn based(size: Option<&str>, text: &str) -> Result<Literal, Flaw> {
    let unsigned = text[1..].trim_start_matches(['s', 'S']);
    let signed = unsigned.len() + 1 < text.len();
    let (base, digits) = unsigned.split_at(1);
    let digits = digits.trim_start();
    let mut bits = match base {
        "b" | "B" => power_of_two_bits(digits, 1, "binary")?,
        "o" | "O" => power_of_two_bits(digits, 3, "octal")?,
        "h" | "H" => power_of_two_bits(digits, 4, "hexadecimal")?,
        "d" | "D" => {
            digits.chars().next().and_then(unknown).map_or_else(|| decimal_bits(digits), |bit| Ok(vec![bit]))?
        }
        _ if size.is_some() => return Err(Flaw::NoBase),
        _ => {
            let padding = power_of_two_bits(base, 1, "binary")?[0];
            return Ok(Literal { bits: Vec::new(), padding, width: 1, signed: false, fills: true });
        }
    };
    let padding = bits.last().copied().filter(|bit| bit.value().is_none()).unwrap_or(Bit::Zero);
    let width = match size {
        Some(size) => size.replace('_', "").parse().map_err(|_| Flaw::TooWide)?,
        None => INTEGER_WIDTH.max(bits.iter().rposition(|&bit| bit != Bit::Zero).map_or(0, |highest| highest + 1)),
    };
    if width == 0 || width > MAX_WIDTH {
        return Err(if width == 0 { Flaw::NoBits } else { Flaw::TooWide });
    }
    bits.truncate(width);
    Ok(Literal { bits, padding, width, signed, fills: size.is_none() && padding != Bit::Zero })
}

fn string(token: &str) -> Result<Literal, Flaw> {
    let (mut bytes, mut rest) = (Vec::new(), &token.as_bytes()[1..token.len() - 1]);
    while let Some((&first, after)) = rest.split_first() {
        let octal = after.iter().take(3).take_while(|digit| matches!(digit, b'0'..=b'7')).count();
        let (byte, length) = match (first, after.first()) {
            (b'\\', _) if octal > 0 => (after[..octal].iter().fold(0, |all, digit| all << 3 | (digit - b'0')), octal),
            (b'\\', Some(b'n')) => (b'\n', 1),
            (b'\\', Some(b't')) => (b'\t', 1),
            (b'\\', Some(&other)) => (other, 1),
            _ => (first, 0),
        };
        bytes.push(byte);
        rest = &after[length..];
    }
    if bytes.len() > MAX_WIDTH / 8 {
        return Err(Flaw::TooWide);
    }
    let bits = Constant::of_text(&bytes).bits;
    Ok(Literal { width: bits.len(), bits, padding: Bit::Zero, signed: false, fills: false })
}
