//! The operators as gates. Each makes only the bits that the bounds on its result leave open.

use circ2lp_circuit::Lit;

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
            Operator::Equal => self.equal(a, b).into(),
            Operator::Unequal => (!self.equal(a, b)).into(),
            Operator::Less => self.less(a, b).into(),
            Operator::AtMost => (!self.less(b, a)).into(),
            Operator::Greater => self.less(b, a).into(),
            Operator::AtLeast => (!self.less(a, b)).into(),
            Operator::Add | Operator::Subtract => self.add(operator, a, b),
            Operator::Multiply => self.multiply(a, b),
            Operator::Divide => self.divide(a, b).0,
            Operator::Modulo => self.divide(a, b).1,
            Operator::ShiftLeft | Operator::ShiftRight => self.shift(operator, a, b),
            Operator::BitAt => self.shift(Operator::ShiftRight, a, b).bit(0).into(),
            Operator::Min | Operator::Max => {
                let takes_a = self.less(a, b) ^ (operator == Operator::Max);
                bounded(self.choose(takes_a, a, b), operator, a, b)
            }
            Operator::Distance => {
                // Negating is flipping every bit and adding 1.
                let difference = self.add(Operator::Subtract, a, b);
                let values = operator.interval(a.values(), b.values());
                let negative = self.less(&difference, &Value::Known(0));
                let flipped: Vec<Lit> = (0..values.width()).map(|at| self.xor(difference.bit(at), negative)).collect();
                let sum = self.ripple(&flipped, |_| Lit::FALSE, negative);
                Value::new(values, |position| sum[position])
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
        if !is_newer || !base.starts_with(&old.bits(width)) {
            return None;
        }
        let masked: Vec<Lit> = addend[..width].iter().map(|&bit| self.and(select, bit) ^ *subtracts).collect();
        Some(self.ripple(&base[..width], |position| masked[position], Lit::constant(*subtracts)))
    }

    pub fn equal(&mut self, a: &Value, b: &Value) -> Lit {
        if a.values().meet(b.values()).is_none() {
            return Lit::FALSE;
        }
        let width = a.values().hull(b.values()).width();
        let same: Vec<Lit> = (0..width).map(|position| !self.xor(a.bit(position), b.bit(position))).collect();
        self.all(&same)
    }

    pub fn less(&mut self, a: &Value, b: &Value) -> Lit {
        if let Some(known) = Operator::Less.interval(a.values(), b.values()).as_point() {
            return Lit::constant(known == 1);
        }
        let both = a.values().hull(b.values());
        (0..both.width()).fold(Lit::FALSE, |below, position| {
            let is_sign = both.is_signed() && position + 1 == both.width();
            let (x, y) = (!a.bit(position) ^ is_sign, b.bit(position) ^ is_sign);
            // The majority of the three, in one gate if one of them is constant.
            let (decides, allows) = (self.and(x, y), self.or(x, y));
            let carried = self.and(allows, below);
            self.or(decides, carried)
        })
    }

    /// Whether a value lies in an interval.
    pub fn lies_in(&mut self, value: &Value, allowed: Interval) -> Lit {
        let (below, above) =
            (self.less(value, &Value::Known(allowed.low)), self.less(&Value::Known(allowed.high), value));
        self.and(!below, !above)
    }

    /// The sum, as wide as `a`, in seven gates a bit.
    fn ripple(&mut self, a: &[Lit], b: impl Fn(usize) -> Lit, mut carry: Lit) -> Vec<Lit> {
        let sum = a.iter().enumerate().map(|(position, &x)| {
            let y = b(position);
            // With a constant among the three, a half adder does: adding 1 is adding 0 to the complements.
            for [a, b, third] in [[x, carry, y], [x, y, carry], [y, carry, x]] {
                if let Some(flip) = third.as_constant() {
                    let (sum, both) = self.half_add(a ^ flip, b ^ flip);
                    carry = both ^ flip;
                    return sum ^ flip;
                }
            }
            let (partial, first) = self.half_add(x, y);
            let (sum, second) = self.half_add(partial, carry);
            carry = self.or(first, second);
            sum
        });
        sum.collect()
    }

    fn add(&mut self, operator: Operator, a: &Value, b: &Value) -> Value {
        let subtract = operator == Operator::Subtract;
        let (a, b) = if !subtract && matches!(a, Value::Known(_)) { (b, a) } else { (a, b) };
        let values = operator.interval(a.values(), b.values());
        let (base, addend) = (a.bits(values.width()), b.bits(values.width()));
        let sum = self.ripple(&base, |position| addend[position] ^ subtract, Lit::constant(subtract));
        Value::new(values, |position| sum[position]).with_origin(Some(Sum { base, addend, subtracts: subtract }))
    }

    fn multiply(&mut self, a: &Value, b: &Value) -> Value {
        let rows = |value: &Value| value.bits(value.values().width()).iter().filter(|&&bit| bit != Lit::FALSE).count();
        let (a, b) = if rows(a) < rows(b) { (b, a) } else { (a, b) };
        let values = Operator::Multiply.interval(a.values(), b.values());
        let mut product = vec![Lit::FALSE; values.width()];
        for shift in 0..b.values().width().min(product.len()) {
            let row: Vec<Lit> = (0..product.len() - shift).map(|at| self.and(a.bit(at), b.bit(shift))).collect();
            let is_sign = b.values().is_signed() && shift + 1 == b.values().width();
            let sum = self.ripple(&product[shift..], |position| row[position] ^ is_sign, Lit::constant(is_sign));
            product[shift..].copy_from_slice(&sum);
        }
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
        // Long division. A negative dividend starts as quotient -1 and remainder b - 1.
        let negative = self.less(a, &Value::Known(0));
        let largest = self.apply(Operator::Subtract, b, &Value::Known(1));
        let mut remainder = self.choose(negative, &largest, &Value::Known(0));
        let mut quotient = vec![Lit::FALSE; a.values().width() - usize::from(a.values().is_signed())];
        for position in (0..quotient.len()).rev() {
            let doubled = Interval { low: 0, high: 2 * remainder.values().high + 1 };
            let doubled = Value::new(doubled, |at| if at == 0 { a.bit(position) } else { remainder.bit(at - 1) });
            let reduced = self.add(Operator::Subtract, &doubled, b);
            quotient[position] = !self.less(&reduced, &Value::Known(0));
            let values = Interval { low: 0, high: doubled.values().high.min(b.values().high - 1) };
            remainder = Value::new(values, |at| self.mux(quotient[position], reduced.bit(at), doubled.bit(at)));
        }
        let quotient = Value::new(quotients, |at| quotient.get(at).copied().unwrap_or(negative));
        (quotient, Value::new(remainders, |at| remainder.bit(at)))
    }

    /// One stage for each bit of the distance.
    fn shift(&mut self, operator: Operator, a: &Value, distance: &Value) -> Value {
        let values = operator.interval(a.values(), distance.values());
        let mut bits = a.bits(values.hull(a.values()).width());
        let fill =
            if operator == Operator::ShiftRight && a.values().is_signed() { a.bit(bits.len()) } else { Lit::FALSE };
        for stage in 0..distance.values().width() {
            let by = 1 << stage.min(8);
            let moved = |at: usize| if operator == Operator::ShiftLeft { at.checked_sub(by) } else { Some(at + by) };
            let moved = |at| moved(at).and_then(|from| bits.get(from)).copied().unwrap_or(fill);
            bits = (0..bits.len()).map(|at| self.mux(distance.bit(stage), moved(at), bits[at])).collect();
        }
        Value::new(values, |position| bits[position])
    }
}

/// Tightens the bounds on a result to those that its operator gives.
fn bounded(result: Value, operator: Operator, a: &Value, b: &Value) -> Value {
    result.within(operator.interval(a.values(), b.values())).unwrap_or(result)
}
