//! Finding that an objective is a plain weighted sum, as in an LP file: `3 f - 2*cout + ones(a)`.
//!
//! Stored certificates and proofs fix which texts count as plain, the order of their terms and the nets that they keep.
//! Any other linear objective gets the same weights from `lower`, merged by net.

use circ2lp_lp::{Rational, parse_rational};
use dashu_int::IBig;

use super::{Expression, Form, Operator};
use crate::question::Scope;
use crate::question::lexemes::{quoted, whole_word};

/// Weights by net, in the order of the text, and a constant.
#[derive(Default)]
pub struct Linear<'a> {
    pub terms: Vec<(usize, Rational)>,
    pub constant: Rational,
    /// Its names and numbers. Optimisation keeps any net that one of them names.
    pub words: Vec<&'a str>,
}

impl<'a> Linear<'a> {
    /// `None` unless the objective, which was read from `text`, is plain.
    pub fn of(objective: &Expression, text: &'a str, scope: &Scope<'_>) -> Option<Self> {
        let word = &text[objective.span.clone()];
        match &objective.form {
            Form::Number(_) => Self::number(word),
            Form::Bus { bits, signed } => {
                let words = vec![name(word, scope)?];
                let mut terms: Vec<(usize, Rational)> =
                    bits.iter().map(|&(power, net)| (net, (IBig::ONE << power).into())).collect();
                if *signed && let Some((_, weight)) = terms.last_mut() {
                    *weight = -&*weight;
                }
                Some(Self { terms, constant: Rational::ZERO, words })
            }
            Form::Ones(bus) if !bus.is_parenthesized => {
                let Form::Bus { bits, .. } = &bus.form else { return None };
                let words = vec![name(&text[bus.span.clone()], scope)?];
                let terms = bits.iter().map(|&(_, net)| (net, Rational::ONE)).collect();
                Some(Self { terms, constant: Rational::ZERO, words })
            }
            Form::Negate(inner) if word.starts_with('-') => {
                Some(Self::of(inner, text, scope)?.scaled(&Rational::NEG_ONE))
            }
            Form::Chain(first, rest) => Self::of_chain(first, rest, text, scope),
            _ => None,
        }
    }

    fn of_chain(first: &Expression, rest: &[(Operator, Expression)], text: &'a str, scope: &Scope<'_>) -> Option<Self> {
        let mut total = Self::default();
        let links = rest.iter().map(|(operator, next)| (*operator, next));
        let mut links = [(Operator::Add, first)].into_iter().chain(links).peekable();
        let mut end = first.span.start;
        while let Some((operator, operand)) = links.next() {
            let gap = text.get(end..operand.span.start)?;
            let has_symbol =
                gap.lines().any(|line| line.split('#').next().is_some_and(|signs| signs.contains(['−', '×', '·'])));
            let is_signed_name = matches!(operand.form, Form::Negate(_)) && operand.literal().is_none();
            let has_inner_sign = operator == Operator::Multiply && is_signed_name && !operand.is_parenthesized;
            if has_inner_sign || has_symbol {
                return None;
            }
            end = operand.span.end;
            let value = match links.next_if(|&(next, _)| next == Operator::Divide) {
                // Where nothing is left over, as in `a*6/3`, there is nothing to round.
                Some((_, divisor)) => {
                    end = divisor.span.end;
                    Self::number(&text[operand.span.start..end]).filter(|quotient| quotient.constant.is_int())?
                }
                None => Self::of(operand, text, scope)?,
            };
            total = match operator {
                Operator::Add => total.plus(value),
                Operator::Subtract => total.plus(value.scaled(&Rational::NEG_ONE)),
                Operator::Multiply if total.terms.is_empty() => value.times(total),
                Operator::Multiply if value.terms.is_empty() => total.times(value),
                _ => return None,
            };
        }
        Some(total)
    }

    fn number(word: &'a str) -> Option<Self> {
        let constant = parse_rational(word).filter(|_| !word.contains(char::is_whitespace))?;
        Some(Self { terms: Vec::new(), constant, words: vec![word] })
    }

    fn plus(mut self, mut other: Self) -> Self {
        self.terms.append(&mut other.terms);
        self.constant += other.constant;
        self.words.append(&mut other.words);
        self
    }

    fn times(mut self, mut number: Self) -> Self {
        self.words.append(&mut number.words);
        self.scaled(&number.constant)
    }

    fn scaled(mut self, factor: &Rational) -> Self {
        for (_, weight) in &mut self.terms {
            *weight *= factor;
        }
        self.constant *= factor;
        self
    }
}

/// The name of a bus, if it is written as no more than that.
fn name<'a>(text: &'a str, scope: &Scope<'_>) -> Option<&'a str> {
    match quoted(text) {
        Ok((rest, name)) => rest.is_empty().then_some(name),
        Err(_) => (whole_word(text) == Some(text) && scope.has(text)).then_some(text),
    }
}
