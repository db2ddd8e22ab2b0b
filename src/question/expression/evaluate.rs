//! An expression's value, in exact arithmetic and without gates.

use circ2lp_lp::Rational;
use dashu_int::ops::{Abs, BitTest, DivEuclid, RemEuclid};
use dashu_int::{IBig, UBig};

use super::{Expression, Form, Operator, WIDEST};
use crate::values::width;

/// Gives the value of a net, if it is known.
pub type NetValues<'a> = dyn Fn(usize) -> Option<bool> + 'a;

impl Expression {
    /// `None` if it reads a net that is not known, or is undefined, as a division by 0 is.
    pub fn evaluate(&self, nets: &NetValues<'_>) -> Option<Rational> {
        let integer = |expression: &Self| whole(expression.evaluate(nets)?);
        Some(match &self.form {
            Form::Number(number) => number.clone(),
            Form::Bus { bits, signed } => read(pattern(bits, nets)?, width(bits), *signed).into(),
            Form::Costs(costs) => costs.value(|&net| nets(net))?,
            Form::Not(inner) => truth(inner.evaluate(nets)?.is_zero()),
            Form::Complement(inner) => (!integer(inner)?).into(),
            Form::Negate(inner) => -inner.evaluate(nets)?,
            Form::Abs(inner) => inner.evaluate(nets)?.abs(),
            Form::Ones(inner) => match &inner.form {
                Form::Bus { bits, .. } => pattern(bits, nets)?.count_ones().into(),
                _ => UBig::try_from(integer(inner)?).ok()?.count_ones().into(),
            },
            Form::Power(base, exponent) => {
                let (numerator, denominator) = base.evaluate(nets)?.into_parts();
                let bits = numerator.bit_len().max(denominator.bit_len()) - 1;
                if bits.saturating_mul(*exponent) > WIDEST {
                    return None;
                }
                Rational::from_parts(numerator.pow(*exponent), denominator.pow(*exponent))
            }
            Form::Rotate(parts) => {
                let Form::Bus { bits, signed } = &parts[0].form else { return None };
                let (pattern, width) = (pattern(bits, nets)?, width(bits));
                let by = usize::try_from(integer(&parts[1])?.rem_euclid(IBig::from(width))).ok()?;
                let rotated = (&pattern << by | pattern >> (width - by)) & ((UBig::ONE << width) - UBig::ONE);
                read(rotated, width, *signed).into()
            }
            Form::Choice(parts) => parts[if parts[0].evaluate(nets)?.is_zero() { 2 } else { 1 }].evaluate(nets)?,
            Form::Select(elements, index) => elements.get(usize::try_from(integer(index)?).ok()?)?.evaluate(nets)?,
            Form::Chain(first, rest) => {
                let mut value = first.evaluate(nets)?;
                for (operator, next) in rest {
                    let is_settled =
                        matches!((operator, value.is_zero()), (Operator::And, true) | (Operator::Or, false));
                    if !is_settled {
                        value = apply(*operator, value, next.evaluate(nets)?)?;
                    }
                }
                value
            }
        })
    }
}

fn apply(operator: Operator, a: Rational, b: Rational) -> Option<Rational> {
    let positive = |number: Rational| whole(number).filter(|number| *number > IBig::ZERO);
    Some(match operator {
        Operator::Equal => truth(a == b),
        Operator::Unequal => truth(a != b),
        Operator::Less => truth(a < b),
        Operator::AtMost => truth(a <= b),
        Operator::Greater => truth(a > b),
        Operator::AtLeast => truth(a >= b),
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Min => a.min(b),
        Operator::Max => a.max(b),
        Operator::Or | Operator::BitOr => (whole(a)? | whole(b)?).into(),
        Operator::Xor | Operator::BitXor => (whole(a)? ^ whole(b)?).into(),
        Operator::And | Operator::BitAnd => (whole(a)? & whole(b)?).into(),
        Operator::Divide => whole(a)?.div_euclid(positive(b)?).into(),
        Operator::Modulo => whole(a)?.rem_euclid(positive(b)?).into(),
        Operator::ShiftLeft => (whole(a)? << usize::try_from(whole(b)?).ok().filter(|&by| by <= WIDEST)?).into(),
        Operator::ShiftRight => {
            let (a, by) = (whole(a)?, UBig::try_from(whole(b)?).ok()?);
            let all = a.bit_len() + 1;
            (a >> usize::try_from(by).map_or(all, |by| by.min(all))).into()
        }
    })
}

fn whole(number: Rational) -> Option<IBig> {
    number.is_int().then(|| number.into_parts().0)
}

fn truth(holds: bool) -> Rational {
    u8::from(holds).into()
}

fn pattern(bits: &[(usize, usize)], nets: &NetValues<'_>) -> Option<UBig> {
    let mut pattern = UBig::ZERO;
    for &(power, net) in bits {
        if nets(net)? {
            pattern.set_bit(power);
        }
    }
    Some(pattern)
}

fn read(pattern: UBig, width: usize, signed: bool) -> IBig {
    if signed && pattern.bit(width - 1) { IBig::from(pattern) - (IBig::ONE << width) } else { pattern.into() }
}
