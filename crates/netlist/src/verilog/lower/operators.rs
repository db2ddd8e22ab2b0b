//! Verilog's operators on words that have their final widths.

use circ2lp_circuit::{Lit, balanced};
use circ2lp_design::{Arithmetic, Operator as WordOperator};
use circ2lp_words::{self as words, Gates, Integer, Signedness};
use dashu_int::IBig;

use super::scratch::{Scratch, SharedMuxes};
use super::select::Part;
use crate::cells::Bit;
use crate::model::Operator;
use crate::verilog::syntax::{Binary, Unary, Wildcards};

/// A number beyond this is no position in any vector.
const FAR: i64 = 1 << 40;

#[derive(Clone, Default)]
pub struct Operand {
    pub bits: Vec<Lit>,
    pub signed: bool,
    /// Whether the bits are those of an `f64`.
    pub is_real: bool,
    /// In place of bits, for the base of a select.
    pub part: Option<Box<Part>>,
}

impl Operand {
    pub fn new(bits: Vec<Lit>, signed: bool) -> Self {
        Self { bits, signed, is_real: false, part: None }
    }

    pub fn of_real(number: f64) -> Self {
        // Adding 0 turns -0 into 0, so that only 0 has no bit set.
        Self { is_real: true, ..Self::new(words::constant((number + 0.0).to_bits().into(), 64), true) }
    }

    /// The value as a real number, if it is constant.
    pub fn as_real(&self) -> Option<f64> {
        if self.is_real {
            return small_value(&self.bits, false).map(|bits| f64::from_bits(bits as u64));
        }
        let mut value = -f64::from(self.signedness().sign(&self.bits).as_constant()?);
        for bit in self.bits.iter().rev() {
            value = 2.0 * value + f64::from(bit.as_constant()?);
        }
        Some(value)
    }

    /// Whether it is other than 0, if its constant bits tell.
    pub fn truth(&self) -> Option<bool> {
        let is_zero = self.bits.iter().all(|&bit| bit == Lit::FALSE);
        (is_zero || self.bits.contains(&Lit::TRUE)).then_some(!is_zero)
    }

    /// The value if it is constant, and [`Self::as_integer`] gives it exactly.
    pub fn as_small_integer(&self) -> Option<i64> {
        self.as_integer().filter(|value| value.abs() < FAR)
    }

    fn signedness(&self) -> Signedness {
        Signedness::of(self.signed)
    }

    /// The value if it is constant, held within a range that is safe to add in.
    pub fn as_integer(&self) -> Option<i64> {
        let mut value = -i64::from(self.signedness().sign(&self.bits).as_constant()?);
        for bit in self.bits.iter().rev() {
            value = (2 * value + i64::from(bit.as_constant()?)).clamp(-FAR, FAR);
        }
        Some(value)
    }
}

/// The value of a constant of at most 64 bits.
fn small_value(bits: &[Lit], signed: bool) -> Option<i128> {
    let sign = Signedness::of(signed).sign(bits).as_constant().filter(|_| bits.len() <= 64)?;
    bits.iter().rev().try_fold(-i128::from(sign), |value, bit| Some(2 * value + i128::from(bit.as_constant()?)))
}

/// Loops and constant functions do much arithmetic on constants, which needs no gates.
fn folded(operator: Binary, left: &Operand, right: &Operand) -> Option<Vec<Lit>> {
    let (a, b) = (small_value(&left.bits, left.signed)?, small_value(&right.bits, right.signed)?);
    let truth = |holds| Some(vec![Lit::constant(holds)]);
    let value = match operator {
        Binary::Add => a + b,
        Binary::Subtract => a - b,
        Binary::Multiply => a.wrapping_mul(b),
        Binary::Divide => a.checked_div(b)?,
        Binary::Remainder => a.checked_rem(b)?,
        Binary::Power => a.wrapping_pow(b.try_into().ok()?),
        Binary::ShiftLeft => a.wrapping_shl(u32::try_from(b).ok().filter(|&distance| distance < 64)?),
        Binary::Less => return truth(a < b),
        Binary::LessOrEqual => return truth(a <= b),
        Binary::Greater => return truth(a > b),
        Binary::GreaterOrEqual => return truth(a >= b),
        Binary::Equal => return truth(a == b),
        Binary::Unequal => return truth(a != b),
        _ => return None,
    };
    Some(words::constant(value, left.bits.len()))
}

fn tree(gates: &mut Scratch, operator: Operator, bits: &mut [Lit]) -> Lit {
    let join = |a, b| match operator {
        Operator::And => gates.and(a, b),
        Operator::Or => gates.or(a, b),
        Operator::Xor => gates.xor(a, b),
    };
    balanced(bits, join).unwrap_or(Lit::constant(operator == Operator::And))
}

pub fn run(gates: &mut Scratch, operator: Operator, operands: &[Operand]) -> Vec<Lit> {
    let mut column = Vec::new();
    let bit = |position: usize| {
        column.clear();
        column.extend(operands.iter().map(|operand| operand.bits[position]));
        tree(gates, operator, &mut column)
    };
    (0..operands[0].bits.len()).map(bit).collect()
}

pub fn unary(gates: &mut Scratch, operator: Unary, operand: &Operand) -> Vec<Lit> {
    let bits = &operand.bits;
    match operator {
        Unary::Minus => {
            let negated = words::negate(gates, bits);
            note(
                gates,
                Binary::Subtract,
                &Operand::new(vec![Lit::FALSE; bits.len()], operand.signed),
                operand,
                &negated,
            );
            negated
        }
        Unary::Complement => words::complement(bits),
        Unary::Not => vec![!gates.any(bits)],
        Unary::Reduce { operator, negated } => vec![tree(gates, operator, &mut bits.to_vec()) ^ negated],
        Unary::Plus | Unary::Cast { .. } | Unary::CeilingLog2 => bits.to_vec(),
    }
}

/// `None` unless the bits are constant.
pub fn ceiling_log2(bits: &[Lit]) -> Option<Vec<Lit>> {
    let values: Vec<bool> = bits.iter().map(|bit| bit.as_constant()).collect::<Option<_>>()?;
    let highest = values.iter().rposition(|&value| value).unwrap_or(0);
    Some(words::constant((highest + usize::from(values[..highest].contains(&true))) as i128, 32))
}

pub fn binary(gates: &mut Scratch, operator: Binary, left: &Operand, right: &Operand) -> Vec<Lit> {
    folded(operator, left, right).unwrap_or_else(|| {
        let result = binary_gates(gates, operator, left, right);
        note(gates, operator, left, right, &result);
        result
    })
}

/// Records an operation as one on words, if it is arithmetic.
fn note(gates: &mut Scratch, operator: Binary, left: &Operand, right: &Operand, result: &[Lit]) {
    let (operator, [a, b], negated) = match operator {
        _ if left.bits.len() == 1 => return,
        Binary::Add => (WordOperator::Add, [left, right], false),
        Binary::Subtract => (WordOperator::Subtract, [left, right], false),
        Binary::Multiply => (WordOperator::Multiply, [left, right], false),
        Binary::Divide => (WordOperator::Divide, [left, right], false),
        Binary::Remainder => (WordOperator::Remainder, [left, right], false),
        Binary::Less | Binary::GreaterOrEqual => (WordOperator::Less, [left, right], operator != Binary::Less),
        Binary::Greater | Binary::LessOrEqual => (WordOperator::Less, [right, left], operator != Binary::Greater),
        Binary::Equal | Binary::Unequal => (WordOperator::Equal, [left, right], operator != Binary::Equal),
        _ => return,
    };
    let result = result.iter().map(|&bit| Some(bit ^ negated)).collect();
    gates.note_arithmetic(Arithmetic {
        operator,
        operands: [a.bits.clone(), b.bits.clone()],
        signed: left.signed,
        result,
    });
}

/// Whether two words agree, where each side has its own wildcards. Any other x or z matches only its like.
pub fn matches(gates: &mut Scratch, a: &[Lit], b: &[Lit], wildcards: [Wildcards; 2]) -> Lit {
    let is_wild =
        |bit, wildcards| matches!((bit, wildcards), (Some(_), Wildcards::XAndZ) | (Some(Bit::Z), Wildcards::Z));
    let (mut left, mut right) = (Vec::new(), Vec::new());
    for (&a, &b) in a.iter().zip(b) {
        match (gates.unknown_bit(a), gates.unknown_bit(b)) {
            (None, None) => {
                left.push(a);
                right.push(b);
            }
            (a, b) if a == b || is_wild(a, wildcards[0]) || is_wild(b, wildcards[1]) => {}
            (None, Some(Bit::Z)) => return gates.floats(a),
            (Some(Bit::Z), None) => return gates.floats(b),
            _ => return Lit::FALSE,
        }
    }
    words::equal(gates, &left, &right)
}

fn binary_gates(gates: &mut Scratch, operator: Binary, left: &Operand, right: &Operand) -> Vec<Lit> {
    let (a, b, signedness) = (&left.bits[..], &right.bits[..], left.signedness());
    match operator {
        Binary::Add => words::add(gates, a, b),
        Binary::Subtract => words::subtract(gates, a, b),
        Binary::Multiply => multiply(gates, a, b),
        Binary::Divide | Binary::Remainder => {
            let division = if left.signed { words::divide_truncating(gates, a, b) } else { words::divide(gates, a, b) };
            if operator == Binary::Divide { division.quotient } else { division.remainder }
        }
        Binary::Power => power(gates, left, right),
        Binary::ShiftLeft => words::shift_left(gates, a, shortened(b)),
        Binary::ShiftRight => shift_right(gates, a, b, Lit::FALSE),
        Binary::ShiftRightSigned => shift_right(gates, a, b, signedness.sign(a)),
        Binary::Less => vec![words::less(gates, a, b, signedness)],
        Binary::LessOrEqual => vec![!words::less(gates, b, a, signedness)],
        Binary::Greater => vec![words::less(gates, b, a, signedness)],
        Binary::GreaterOrEqual => vec![!words::less(gates, a, b, signedness)],
        Binary::Equal => vec![words::equal(gates, a, b)],
        Binary::Unequal => vec![!words::equal(gates, a, b)],
        Binary::Identical { negated } => vec![matches(gates, a, b, [Wildcards::None; 2]) ^ negated],
        Binary::Matches { negated } => vec![matches(gates, a, b, [Wildcards::None, Wildcards::XAndZ]) ^ negated],
        Binary::Xnor => words::complement(&words::bitwise(gates, a, b, Gates::xor)),
        Binary::BothTrue | Binary::EitherTrue => {
            let (a, b) = (gates.any(a), gates.any(b));
            vec![if operator == Binary::BothTrue { gates.and(a, b) } else { gates.or(a, b) }]
        }
    }
}

/// An unsigned word without the zeros on top.
fn shortened(word: &[Lit]) -> &[Lit] {
    &word[..word.iter().rposition(|&bit| bit != Lit::FALSE).map_or(0, |highest| highest + 1)]
}

fn shift_right(gates: &mut Scratch, word: &[Lit], distance: &[Lit], fill: Lit) -> Vec<Lit> {
    match word.iter().all(|bit| bit.as_constant().is_some()) {
        true => words::shift_right(&mut SharedMuxes::new(gates), word, shortened(distance), fill),
        false => words::shift_right(gates, word, shortened(distance), fill),
    }
}

/// Each bit of the second factor costs an addition, so the bits that only extend it are dropped.
fn multiply(gates: &mut Scratch, a: &[Lit], b: &[Lit]) -> Vec<Lit> {
    let length = |word: &[Lit]| word.windows(2).rposition(|pair| pair[0] != pair[1]).map_or(1, |last| last + 2);
    let (a, b) = if length(a) < length(b) { (b, a) } else { (a, b) };
    words::multiply(gates, a, &b[..length(b)], Signedness::Signed)
}

fn power(gates: &mut Scratch, base: &Operand, exponent: &Operand) -> Vec<Lit> {
    let [zero, one, minus_one] = [0, 1, -1].map(|value| words::constant(value, base.bits.len()));
    let (mut result, mut square) = (one.clone(), base.bits.clone());
    for (position, &bit) in shortened(&exponent.bits).iter().enumerate() {
        if gates.is_exhausted() {
            break;
        }
        if position > 0 {
            square = multiply(gates, &square, &square);
        }
        let factor = words::select(gates, bit, &square, &one);
        result = multiply(gates, &result, &factor);
    }
    // A negative power is a fraction, and so 0, unless the base is 1 or -1. For those the loop is right as it is.
    let is_one = words::equal(gates, &base.bits, &one);
    let is_minus_one = if base.signed { words::equal(gates, &base.bits, &minus_one) } else { Lit::FALSE };
    let vanishes = gates.all(&[exponent.signedness().sign(&exponent.bits), !is_one, !is_minus_one]);
    words::select(gates, vanishes, &zero, &result)
}

/// So many bits of a word, from position `origin + index` on, or from `origin - index` if it `ascends`. Bits outside
/// the word are 0.
pub fn window(
    gates: &mut Scratch,
    mut word: Vec<Lit>,
    index: &Integer,
    ascends: bool,
    origin: i64,
    width: usize,
) -> Vec<Lit> {
    let origin = Integer::constant(origin);
    let mut lowest = if ascends { origin.subtract(gates, index) } else { origin.add(gates, index) };
    if *lowest.low() < IBig::ZERO {
        word.splice(..0, vec![Lit::FALSE; width - 1]);
        lowest = lowest.add(gates, &Integer::constant(width - 1));
    }
    word.resize(word.len().max(width), Lit::FALSE);
    let shifted = shift_right(gates, &word, lowest.bits(), Lit::FALSE);
    shifted[..width].iter().map(|&bit| gates.and(bit, !lowest.is_negative())).collect()
}
