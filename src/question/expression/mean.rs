//! An expression whose mean is wanted.
//!
//! A mean needs each term by itself, and never their sum as a word. So a product at the top is multiplied out into
//! pairs of bits, where an objective's would take a multiplier.

use circ2lp_circuit::Lit;
use circ2lp_lp::Rational;
use circ2lp_source::{Result, Severity};
use circ2lp_words::Gates;
use dashu_int::UBig;

use super::{Expression, Form, Lowering, Operator, Role, Sum};

/// A product with more pairs of bits is left to a multiplier.
const MOST_PAIRS: usize = 1 << 16;

impl Lowering<'_> {
    /// The expression as a sum, and the signal that is 1 where it has no value.
    pub fn mean(mut self, expression: &Expression) -> Result<(Sum, Lit)> {
        self.warn_of_quotient(expression);
        Ok((self.multiplied_out(expression)?, self.undefined))
    }

    /// Whoever asks for the mean of a quotient, such as a relative error, seldom wants that of its whole part.
    fn warn_of_quotient(&self, expression: &Expression) {
        let Form::Chain(_, rest) = &expression.form else { return };
        let mut given_already = Vec::new();
        expression.warn_of_rounding(self.source, Role::Objective, &mut given_already);
        if given_already.is_empty() && rest.iter().any(|(operator, _)| *operator == Operator::Divide) {
            let warning =
                self.source.error_in(expression.span.clone(), "each quotient is rounded down before the mean");
            let help = "a weight is exact, as in `1/2*x`; `1e-6*(1000000*x/y)` keeps six decimals";
            self.gates.context.remark(warning.severity(Severity::Warning).help(help));
        }
    }

    fn multiplied_out(&mut self, expression: &Expression) -> Result<Sum> {
        match &expression.form {
            Form::Negate(inner) => Ok(self.multiplied_out(inner)?.times(&Rational::NEG_ONE)),
            Form::Power(base, 2) => {
                let base = self.value(base)?;
                match self.square(&base) {
                    Some(square) => Ok(square),
                    None => self.value(expression),
                }
            }
            Form::Chain(first, rest) if matches!(rest[0].0, Operator::Add | Operator::Subtract) => {
                let mut sum = self.multiplied_out(first)?;
                for (operator, next) in rest {
                    let next = self.multiplied_out(next)?;
                    sum = if *operator == Operator::Add { sum.plus(next) } else { sum.minus(next) };
                }
                Ok(sum)
            }
            Form::Chain(first, rest) if rest.iter().all(|(operator, _)| *operator == Operator::Multiply) => {
                let factors = [&**first].into_iter().chain(rest.iter().map(|(_, factor)| factor));
                match self.product_of(factors)? {
                    Some(product) => Ok(product),
                    None => self.value(expression),
                }
            }
            _ => self.value(expression),
        }
    }

    /// `None` unless all but one or two of the factors are numbers.
    fn product_of<'e>(&mut self, factors: impl Iterator<Item = &'e Expression>) -> Result<Option<Sum>> {
        let (numbers, others): (Vec<_>, Vec<_>) = factors.partition(|factor| factor.is_constant());
        let mut product = match others[..] {
            [only] => Some(self.multiplied_out(only)?),
            [a, b] => {
                let (a, b) = (self.value(a)?, self.value(b)?);
                if a.by_node() == b.by_node() {
                    self.square(&a)
                } else {
                    self.pairs(&weighted_bits(&a), &weighted_bits(&b))
                }
            }
            _ => None,
        };
        for number in numbers {
            let number = self.value(number)?;
            product = product.filter(|_| number.is_number()).map(|product| product.times(&number.constant));
        }
        Ok(product)
    }

    /// Of the magnitude as one word, which has fewer bits than the terms of a difference, and often zeros at the top.
    fn square(&mut self, base: &Sum) -> Option<Sum> {
        let scale = base.denominator();
        let magnitude = base.clone().times(&scale).to_integer(&mut self.gates)?.abs(&mut self.gates);
        let weight = |power: usize| Rational::from(UBig::ONE << power) / &scale;
        let bits: Vec<_> = magnitude.bits().iter().enumerate().map(|(power, &bit)| (bit, weight(power))).collect();
        self.pairs(&bits, &bits)
    }

    fn pairs(&mut self, a: &[(Lit, Rational)], b: &[(Lit, Rational)]) -> Option<Sum> {
        if a.len().saturating_mul(b.len()) > MOST_PAIRS {
            return None;
        }
        let mut product = Sum::default();
        for (left, left_weight) in a {
            for (right, right_weight) in b {
                let both = Gates::and(&mut self.gates, *left, *right);
                product = product.plus(Sum::from(both).times(&(left_weight * right_weight)));
            }
        }
        Some(product)
    }
}

fn weighted_bits(sum: &Sum) -> Vec<(Lit, Rational)> {
    let (weights, constant) = sum.by_node();
    let bits = weights.into_iter().map(|(node, weight)| (node.lit(), weight));
    bits.chain([(Lit::TRUE, constant)]).collect()
}
