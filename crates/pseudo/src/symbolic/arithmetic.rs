//! The operators as gates. Each makes only the bits that the bounds on its result leave open.

use circ2lp_circuit::Lit;
use circ2lp_words::{self as words, Bounded, Gates};

use super::value::Sum;
use super::{Logic, Value};
use crate::interval::Interval;
use crate::operator::Operator;

impl Logic {
    pub fn apply(&mut self, operator: Operator, a: &Value, b: &Value) -> Value {
        if let (Value::Known(a), Value::Known(b)) = (a, b) {
            return Value::Known(operator.apply(*a, *b));
        }
        match operator {
            Operator::And => self.and(a.bit(0), b.bit(0)).into(),
            Operator::Or => self.or(a.bit(0), b.bit(0)).into(),
            Operator::Xor => self.xor(a.bit(0), b.bit(0)).into(),
            Operator::BitAnd => self.bitwise(operator, a, b, Self::and),
            Operator::BitOr => self.bitwise(operator, a, b, Self::or),
            Operator::BitXor => self.bitwise(operator, a, b, Self::xor_of_words),
            Operator::Rotate(rotation) => {
                let (word, distance) = (a.resized(rotation.values().width()), b.word());
                let rotate = if rotation.leftward { words::rotate_left } else { words::rotate_right };
                let rotated = rotate(self, &word, &distance);
                Value::new(rotation.values(), |position| rotated[position])
            }
            Operator::Equal => a.equal(self, b).into(),
            Operator::Unequal => (!a.equal(self, b)).into(),
            Operator::Less => a.less(self, b).into(),
            Operator::AtMost => (!b.less(self, a)).into(),
            Operator::Greater => b.less(self, a).into(),
            Operator::AtLeast => (!a.less(self, b)).into(),
            Operator::Add | Operator::Subtract => self.add(operator, a, b),
            Operator::Multiply => self.multiply(a, b),
            Operator::Divide => self.divide(a, b).0,
            Operator::Modulo => self.divide(a, b).1,
            Operator::ShiftLeft | Operator::ShiftRight => self.shift(operator, a, b),
            Operator::BitAt => self.shift(Operator::ShiftRight, a, b).bit(0).into(),
            Operator::Min | Operator::Max => {
                let takes_a = a.less(self, b) ^ (operator == Operator::Max);
                bounded(self.choose(takes_a, a, b), operator, a, b)
            }
            Operator::Distance => {
                let difference = self.add(Operator::Subtract, a, b);
                let values = operator.interval(a.values(), b.values());
                let negative = difference.less(self, &Value::Known(0));
                let magnitude = words::negate_if(self, negative, &difference.resized(values.width()));
                Value::new(values, |position| magnitude[position])
            }
        }
    }

    /// `then` where `select` is 1, else `otherwise`.
    pub fn choose(&mut self, select: Lit, then: &Value, otherwise: &Value) -> Value {
        if let Some(select) = select.as_constant() {
            return if select { then } else { otherwise }.clone();
        }
        let values = then.values().hull(otherwise.values());
        if values == Interval::BIT && !matches!((then, otherwise), (Value::Word(_), Value::Word(_))) {
            return self.mux(select, then.bit(0), otherwise.bit(0)).into();
        }
        if then.has_signals_of(otherwise) {
            return then.rebounded(values);
        }
        let width = values.width();
        match self
            .masked_sum(select, then, otherwise, width)
            .or_else(|| self.masked_sum(!select, otherwise, then, width))
        {
            Some(sum) => Value::new(values, |position| sum[position]),
            None => Value::new(values, |position| self.mux(select, then.bit(position), otherwise.bit(position))),
        }
    }

    /// If `new` is `old` plus something, masking that is cheaper than choosing between the two.
    fn masked_sum(&mut self, select: Lit, new: &Value, old: &Value, width: usize) -> Option<Vec<Lit>> {
        let Sum { base, addend, subtracts } = new.origin()?;
        // A sum that is older than the condition is probably part of it, and so already paid for.
        let is_newer = (0..width).any(|position| new.bit(position).node() > select.node());
        if !is_newer || !base.starts_with(&old.resized(width)) {
            return None;
        }
        let masked: Vec<Lit> = addend[..width].iter().map(|&bit| self.and(select, bit) ^ *subtracts).collect();
        Some(words::add_with_carry(self, &base[..width], &masked, Lit::constant(*subtracts)).0)
    }

    /// Whether a value lies in an interval.
    pub fn lies_in(&mut self, value: &Value, allowed: Interval) -> Lit {
        let (below, above) =
            (value.less(self, &Value::Known(allowed.low)), Value::Known(allowed.high).less(self, value));
        self.and(!below, !above)
    }

    /// How many bits are 1 in some values, none of them negative.
    pub fn ones(&mut self, words: &[Value]) -> Value {
        let bits = words.iter().flat_map(|word| word.word());
        let (known, open): (Vec<Lit>, Vec<Lit>) = bits.partition(|bit| bit.as_constant().is_some());
        let count = words::count_ones(self, &open);
        let count = Value::new(Interval { low: 0, high: open.len() as i128 }, |position| count[position]);
        let known = known.iter().filter(|&&bit| bit == Lit::TRUE).count();
        self.apply(Operator::Add, &count, &Value::Known(known as i128))
    }

    fn bitwise(&mut self, operator: Operator, a: &Value, b: &Value, join: fn(&mut Self, Lit, Lit) -> Lit) -> Value {
        Value::new(operator.interval(a.values(), b.values()), |position| join(self, a.bit(position), b.bit(position)))
    }

    fn add(&mut self, operator: Operator, a: &Value, b: &Value) -> Value {
        let subtract = operator == Operator::Subtract;
        let (a, b) = if !subtract && matches!(a, Value::Known(_)) { (b, a) } else { (a, b) };
        let values = operator.interval(a.values(), b.values());
        let (base, addend) = (a.resized(values.width()), b.resized(values.width()));
        let sum = if subtract { words::subtract(self, &base, &addend) } else { words::add(self, &base, &addend) };
        Value::new(values, |position| sum[position]).with_origin(Some(Sum { base, addend, subtracts: subtract }))
    }

    fn multiply(&mut self, a: &Value, b: &Value) -> Value {
        let values = Operator::Multiply.interval(a.values(), b.values());
        let product = a.product(self, b, values.width());
        Value::new(values, |position| product[position])
    }

    /// The quotient, rounded down, and the remainder. The divisor is positive.
    fn divide(&mut self, a: &Value, b: &Value) -> (Value, Value) {
        let [quotients, remainders] =
            [Operator::Divide, Operator::Modulo].map(|each| each.interval(a.values(), b.values()));
        if let Value::Known(divisor) = b
            && divisor.count_ones() == 1
        {
            let shift = divisor.trailing_zeros() as usize;
            return (Value::new(quotients, |at| a.bit(at + shift)), Value::new(remainders, |at| a.bit(at)));
        }
        // Long division, with the bounds of each partial remainder.
        // A negative dividend starts as quotient -1 and remainder b - 1.
        let negative = a.less(self, &Value::Known(0));
        let largest = self.apply(Operator::Subtract, b, &Value::Known(1));
        let mut remainder = self.choose(negative, &largest, &Value::Known(0));
        let mut quotient = vec![Lit::FALSE; a.values().width() - usize::from(a.values().is_signed())];
        for position in (0..quotient.len()).rev() {
            let doubled = Interval { low: 0, high: 2 * remainder.values().high + 1 };
            let doubled = Value::new(doubled, |at| if at == 0 { a.bit(position) } else { remainder.bit(at - 1) });
            let reduced = self.add(Operator::Subtract, &doubled, b);
            quotient[position] = !reduced.less(self, &Value::Known(0));
            let values = Interval { low: 0, high: doubled.values().high.min(b.values().high - 1) };
            remainder = Value::new(values, |at| self.mux(quotient[position], reduced.bit(at), doubled.bit(at)));
        }
        let quotient = Value::new(quotients, |at| quotient.get(at).copied().unwrap_or(negative));
        (quotient, Value::new(remainders, |at| remainder.bit(at)))
    }

    fn shift(&mut self, operator: Operator, a: &Value, distance: &Value) -> Value {
        let values = operator.interval(a.values(), distance.values());
        let (word, distance) = (a.resized(values.hull(a.values()).width()), distance.word());
        let fill = if a.values().is_signed() { a.bit(word.len()) } else { Lit::FALSE };
        let bits = match operator {
            Operator::ShiftLeft => words::shift_left(self, &word, &distance),
            _ => words::shift_right(self, &word, &distance, fill),
        };
        Value::new(values, |position| bits[position])
    }
}

/// Tightens the bounds on a result to those that its operator gives.
fn bounded(result: Value, operator: Operator, a: &Value, b: &Value) -> Value {
    result.within(operator.interval(a.values(), b.values())).unwrap_or(result)
}
