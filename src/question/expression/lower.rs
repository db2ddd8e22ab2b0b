//! An expression as linear terms, with gates for all that is not linear.

use circ2lp_circuit::{Builder, Lit};
use circ2lp_lp::{Rational, Sense};
use circ2lp_source::{Context, Diagnostic, ErrorKind, Result, Source};
use circ2lp_words::{Bounded, Gates, Integer, Signedness, count_ones, rotate_left};
use dashu_int::IBig;
use dashu_int::ops::{Abs, BitTest};

use super::polled::PolledGates;
use super::{Expression, Form, Operator, Sum, WIDEST, satisfies};
use crate::values::width;

/// The largest weight in a plain row. Beyond it, a solver's tolerance on one column is worth a whole unit.
const HEAVIEST: i32 = 1 << 19;

/// A sum with whole weights of at most [`HEAVIEST`], and how it must compare with 0.
pub type Requirement = (Sum, Sense);

pub struct Lowering<'a> {
    pub(super) gates: PolledGates<'a>,
    /// The signal of each net.
    nets: &'a [Lit],
    pub(super) source: &'a Source,
    /// Where the part at hand is evaluated at all.
    path: Lit,
    /// Where a part that is evaluated has no value.
    pub(super) undefined: Lit,
}

impl<'a> Lowering<'a> {
    pub fn new(builder: &'a mut Builder, nets: &'a [Lit], source: &'a Source, context: &'a Context) -> Self {
        Self { gates: PolledGates { builder, context }, nets, source, path: Lit::TRUE, undefined: Lit::FALSE }
    }

    /// The rows that say that a condition has a value, and that it is 1.
    pub fn condition(mut self, condition: &Expression) -> Result<Vec<Requirement>> {
        let requirement = match &condition.form {
            Form::Chain(left, rest) if rest[0].0.compares() && rest[0].0 != Operator::Unequal => {
                let (difference, sense) = comparison(rest[0].0, self.value(left)?, self.value(&rest[0].1)?);
                let (weights, constant) = difference.by_node();
                let is_light = weights.values().all(|weight| weight.clone().abs() <= HEAVIEST.into());
                if is_light && constant.abs() <= (1_i64 << 52).into() {
                    (difference, sense)
                } else {
                    is_one(satisfies(&mut self.gates, difference, sense))
                }
            }
            _ => is_one(self.bit(condition)?),
        };
        self.gates.context.check()?;
        Ok([requirement].into_iter().chain(self.definedness()).collect())
    }

    /// An objective, and the row that says that it has a value, if it may have none.
    pub fn objective(mut self, objective: &Expression) -> Result<(Sum, Option<Requirement>)> {
        Ok((self.value(objective)?, self.definedness()))
    }

    fn definedness(&self) -> Option<Requirement> {
        (self.undefined != Lit::FALSE).then(|| is_one(!self.undefined))
    }

    pub(super) fn value(&mut self, expression: &Expression) -> Result<Sum> {
        let value = match &expression.form {
            Form::Number(number) => Sum::number(number.clone()),
            Form::Bus { bits, signed } => Integer::from_bits(&self.word(bits), Signedness::of(*signed)).into(),
            Form::Costs(costs) => costs.map(|&net| self.nets[net]).into(),
            Form::Not(inner) => (!self.bit(inner)?).into(),
            Form::Complement(inner) => Sum::number(Rational::NEG_ONE).minus(self.integer(inner)?.into()),
            Form::Negate(inner) => self.value(inner)?.times(&Rational::NEG_ONE),
            Form::Abs(inner) => {
                let value = self.value(inner)?;
                let scale = value.denominator();
                let magnitude = self.whole(value.times(&scale), inner)?.abs(&mut self.gates);
                Sum::from(magnitude).times(&(Rational::ONE / scale))
            }
            Form::Ones(inner) => self.ones(inner)?,
            Form::Power(base, exponent) => self.power(base, *exponent, expression)?,
            Form::Rotate(parts) => self.rotate(&parts[0], &parts[1])?.into(),
            Form::Choice(parts) => {
                let condition = self.bit(&parts[0])?;
                let then = self.only_if(condition, |lowering| lowering.integer(&parts[1]))?;
                let otherwise = self.only_if(!condition, |lowering| lowering.integer(&parts[2]))?;
                Integer::select(&mut self.gates, condition, &then, &otherwise).into()
            }
            Form::Select(elements, index) => self.select(elements, index)?.into(),
            Form::Chain(first, rest) => {
                let mut value = self.value(first)?;
                for (operator, next) in rest {
                    value = self.apply(*operator, (value, first), next)?;
                }
                value
            }
        };
        self.gates.context.check()?;
        Ok(value)
    }

    fn apply(&mut self, operator: Operator, (a, left): (Sum, &Expression), right: &Expression) -> Result<Sum> {
        if let Operator::And | Operator::Or | Operator::Xor = operator {
            let a = self.as_bit(a, left)?;
            let reached = if operator == Operator::Xor { Lit::TRUE } else { a ^ (operator == Operator::Or) };
            let b = self.only_if(reached, |lowering| lowering.bit(right))?;
            return Ok(bitwise(operator)(&mut self.gates, a, b).into());
        }
        let b = self.value(right)?;
        match operator {
            Operator::Add => return Ok(a.plus(b)),
            Operator::Subtract => return Ok(a.minus(b)),
            Operator::Multiply if a.is_number() => return Ok(b.times(&a.constant)),
            Operator::Multiply if b.is_number() => return Ok(a.times(&b.constant)),
            _ if operator.compares() => {
                let (difference, sense) = comparison(operator, a, b);
                return Ok((satisfies(&mut self.gates, difference, sense) ^ (operator == Operator::Unequal)).into());
            }
            _ => {}
        }
        // A fraction can be taken out of a product, so that `0.5*a*b` is `0.5*(a*b)`.
        let scales =
            [&a, &b].map(|side| if operator == Operator::Multiply { side.denominator() } else { Rational::ONE });
        let (a, b) = (self.whole(a.times(&scales[0]), left)?, self.whole(b.times(&scales[1]), right)?);
        let result = match operator {
            Operator::Multiply => self.multiply(&a, &b, right)?,
            Operator::Min => a.min(&mut self.gates, &b),
            Operator::Max => a.max(&mut self.gates, &b),
            Operator::Divide | Operator::Modulo => {
                let divisor = self.at_least(1, b, right, "a divisor must be positive")?;
                let (quotient, remainder) = a.divide(&mut self.gates, &divisor).expect("the divisor is positive");
                if operator == Operator::Divide { quotient } else { remainder }
            }
            Operator::ShiftLeft | Operator::ShiftRight => {
                let by = self.at_least(0, b, right, "the distance of a shift must not be negative")?;
                let shifted = match operator {
                    Operator::ShiftLeft => a.shift_left(&mut self.gates, &by, WIDEST),
                    _ => a.shift_right(&mut self.gates, &by),
                };
                shifted.ok_or_else(|| self.too_wide(right))?
            }
            _ => a.bitwise(&mut self.gates, &b, bitwise(operator)),
        };
        Ok(Sum::from(result).times(&(Rational::ONE / &scales[0] / &scales[1])))
    }

    fn multiply(&mut self, a: &Integer, b: &Integer, place: &Expression) -> Result<Integer> {
        if a.bits().len() + b.bits().len() > WIDEST {
            return Err(self.too_wide(place).into());
        }
        Ok(a.multiply(&mut self.gates, b))
    }

    fn power(&mut self, base: &Expression, exponent: usize, place: &Expression) -> Result<Sum> {
        let value = self.value(base)?;
        let scale = value.denominator();
        if exponent.saturating_mul(scale.numerator().bit_len() - 1) > WIDEST {
            return Err(self.too_wide(place).into());
        }
        let base = self.whole(value.times(&scale), base)?;
        let mut power = Integer::constant(1);
        for bit in (0..usize::BITS - exponent.leading_zeros()).rev() {
            power = self.multiply(&power, &power, place)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(&power, &base, place)?;
            }
        }
        Ok(Sum::from(power).times(&(Rational::ONE / Rational::from(scale.numerator().pow(exponent)))))
    }

    fn ones(&mut self, operand: &Expression) -> Result<Sum> {
        if let Form::Bus { bits, .. } = &operand.form {
            return Ok(bits.iter().fold(Sum::default(), |sum, &(_, net)| sum.plus(self.nets[net].into())));
        }
        let value = self.integer(operand)?;
        if *value.low() < IBig::ZERO {
            let error = self.error(operand, "this can be negative, and then has no end of ones");
            return Err(error.help("keep the bits that count, as in `x & 0xff`, or use `unsigned(bus)`").into());
        }
        Ok(Integer::from_bits(&count_ones(&mut self.gates, value.bits()), Signedness::Unsigned).into())
    }

    fn rotate(&mut self, bus: &Expression, distance: &Expression) -> Result<Integer> {
        let Form::Bus { bits, signed } = &bus.form else { unreachable!("the parser rotates only buses") };
        let word = self.word(bits);
        let turns = self.integer(distance)?.divide(&mut self.gates, &Integer::constant(word.len()));
        let (_, distance) = turns.expect("a bus has a bit");
        Ok(Integer::from_bits(&rotate_left(&mut self.gates, &word, distance.bits()), Signedness::of(*signed)))
    }

    fn select(&mut self, elements: &[Expression], index: &Expression) -> Result<Integer> {
        let (position, mut chosen, mut found) = (self.integer(index)?, Integer::constant(0), Lit::FALSE);
        for (number, element) in elements.iter().enumerate() {
            let (is_it, element) =
                (position.equal(&mut self.gates, &Integer::constant(number)), self.integer(element)?);
            chosen = Integer::select(&mut self.gates, is_it, &element, &chosen);
            found = Gates::or(&mut self.gates, found, is_it);
        }
        if *position.low() < IBig::ZERO || *position.high() >= elements.len().into() {
            self.undefined_if(!found, index, &format!("the index must be from 0 to {}", elements.len() - 1))?;
        }
        Ok(chosen)
    }

    /// `value` where it is at least `least`. Elsewhere the expression is undefined.
    fn at_least(&mut self, least: u8, value: Integer, place: &Expression, rule: &str) -> Result<Integer> {
        let least = Integer::constant(least);
        let is_below = value.less(&mut self.gates, &least);
        self.undefined_if(is_below, place, rule)?;
        Ok(value.max(&mut self.gates, &least))
    }

    fn undefined_if(&mut self, condition: Lit, place: &Expression, rule: &str) -> Result<()> {
        if condition == Lit::TRUE {
            return Err(self.error(place, rule).into());
        }
        let here = Gates::and(&mut self.gates, self.path, condition);
        self.undefined = Gates::or(&mut self.gates, self.undefined, here);
        Ok(())
    }

    fn only_if<T>(&mut self, condition: Lit, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.path;
        self.path = Gates::and(&mut self.gates, outer, condition);
        let result = lower(self);
        self.path = outer;
        result
    }

    fn word(&self, bits: &[(usize, usize)]) -> Vec<Lit> {
        let mut word = vec![Lit::FALSE; width(bits)];
        for &(power, net) in bits {
            word[power] = self.nets[net];
        }
        word
    }

    fn integer(&mut self, expression: &Expression) -> Result<Integer> {
        let value = self.value(expression)?;
        self.whole(value, expression)
    }

    fn whole(&mut self, value: Sum, place: &Expression) -> Result<Integer> {
        let integer = value.to_integer(&mut self.gates);
        self.gates.context.check()?;
        integer.ok_or_else(|| {
            let error = self.error(place, "this can be a fraction, and a whole number is needed here");
            error.help("multiply through by the denominator").into()
        })
    }

    fn bit(&mut self, expression: &Expression) -> Result<Lit> {
        let value = self.value(expression)?;
        self.as_bit(value, expression)
    }

    fn as_bit(&mut self, value: Sum, place: &Expression) -> Result<Lit> {
        let value = self.whole(value, place)?;
        if *value.low() >= IBig::ZERO && *value.high() <= IBig::ONE {
            return Ok(value.bit(0));
        }
        let error = self.error(place, "expected a condition, but this is a number that can be other than 0 or 1");
        Err(error.help("compare it, as in `a != 0`").into())
    }

    fn too_wide(&self, place: &Expression) -> Diagnostic {
        let error = self.error(place, format!("with this, the result can have more than {WIDEST} bits"));
        error.kind(ErrorKind::Limit).help("bound it, as in `min(k, 63)`")
    }

    fn error(&self, place: &Expression, message: impl Into<String>) -> Diagnostic {
        self.source.error_in(place.span.clone(), message)
    }
}

/// `a` against `b` as a whole number against 0. `Unequal` gives the comparison that it denies.
fn comparison(operator: Operator, a: Sum, b: Sum) -> Requirement {
    let difference = a.minus(b);
    let scale = difference.denominator();
    let (margin, sense) = match operator {
        Operator::Less => (1, Sense::AtMost),
        Operator::AtMost => (0, Sense::AtMost),
        Operator::Greater => (-1, Sense::AtLeast),
        Operator::AtLeast => (0, Sense::AtLeast),
        _ => (0, Sense::Equal),
    };
    (difference.times(&scale).plus(Sum::number(margin.into())), sense)
}

fn is_one(bit: Lit) -> Requirement {
    (Sum::from(bit).minus(Sum::number(Rational::ONE)), Sense::Equal)
}

fn bitwise<G: Gates>(operator: Operator) -> fn(&mut G, Lit, Lit) -> Lit {
    match operator {
        Operator::And | Operator::BitAnd => Gates::and,
        Operator::Or | Operator::BitOr => Gates::or,
        _ => Gates::xor,
    }
}
