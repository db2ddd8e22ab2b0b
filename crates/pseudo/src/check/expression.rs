//! Expressions. Calls within one become operations ahead of it, in left-to-right order.

use super::Checker;
use crate::code::{Node, Term};
use crate::fault::Cause;
use crate::interval::Interval;
use crate::operator::Operator;
use crate::report::{Checked, Span};
use crate::syntax::tree::{Expression, Form};

impl<'a> Checker<'a> {
    pub(super) fn term(&mut self, expression: &'a Expression) -> Checked<Term> {
        let term = self.deeper(expression.span, 1, |checker| match &*expression.form {
            Form::Number(value) => Ok(Term::constant(*value)),
            Form::Variable(target) => checker.variable_term(target),
            Form::Call(name, arguments) => checker.call_term(name, arguments),
            Form::Not(operand) => checker.condition(operand).map(Term::negated),
            Form::Binary(operator, operands) => checker.binary(*operator, operands),
            Form::Power(operands) => checker.power(operands),
            Form::Choice(parts) => checker.choice(parts),
        })?;
        self.fitting(term, expression.span)
    }

    pub(super) fn fitting(&mut self, term: Term, span: Span) -> Checked<Term> {
        if term.values.is_within(Interval::ALL) {
            return Ok(term);
        }
        self.fail(span, "this value can need more than 126 bits", "store a part of it in a narrower variable")
    }

    /// A term that must be 0 or 1.
    pub(super) fn condition(&mut self, expression: &'a Expression) -> Checked<Term> {
        let term = self.term(expression)?;
        self.require_bit(&term, expression.span).map(|()| term)
    }

    pub(super) fn require_bit(&mut self, term: &Term, span: Span) -> Checked<()> {
        let Interval { low, high } = term.values;
        if term.values.is_within(Interval::BIT) {
            Ok(())
        } else if low == high {
            self.fail(
                span,
                format!("expected a bit, but this is {low}"),
                "a bit is 0 or 1; a power is written `2 ** k`",
            )
        } else {
            let message = format!("expected a bit, but this can be {low} to {high}");
            self.fail(span, message, "compare it, as in `k != 0`, or take one bit, as in `k[0]`")
        }
    }

    pub(super) fn constant(&mut self, expression: &'a Expression) -> Checked<i128> {
        let term = self.term(expression)?;
        term.as_constant().map_or_else(
            || {
                let help = "use numbers, parameters and constants only, and no divisor below 1";
                self.fail(expression.span, "this must be known before the program runs", help)
            },
            Ok,
        )
    }

    /// Several expressions, all checked. One is saved if a later call could change it.
    pub(super) fn terms(&mut self, expressions: &'a [Expression], call_follows: bool) -> Checked<Vec<Term>> {
        let mut terms = Vec::new();
        for (index, expression) in expressions.iter().enumerate() {
            let at_risk = call_follows || expressions[index + 1..].iter().any(|later| later.calls);
            terms.push(self.term(expression).map(|term| if at_risk { self.saved(term) } else { term }));
        }
        terms.into_iter().collect()
    }

    fn binary(&mut self, operator: Operator, operands: &'a [Expression; 2]) -> Checked<Term> {
        if let Some(settling) = operator.short_circuit()
            && operands[1].calls
        {
            let left = self.condition(&operands[0]).map(|left| if settling { left.negated() } else { left });
            return self.branches(
                left,
                |checker| checker.condition(&operands[1]),
                |_| Ok(Term::constant(settling.into())),
            );
        }
        let left = self.term(&operands[0]).map(|left| if operands[1].calls { self.saved(left) } else { left });
        let right = self.term(&operands[1]);
        self.operate(operator, [left?, right?], operands)
    }

    fn operate(&mut self, operator: Operator, [left, right]: [Term; 2], written: &[Expression; 2]) -> Checked<Term> {
        let at_least = |low, cause, term: Term| term.guarded(Some(Interval::from(low)), cause, written[1].span);
        let right = match operator {
            Operator::And | Operator::Or | Operator::Xor => {
                self.require_bit(&left, written[0].span).and(self.require_bit(&right, written[1].span))?;
                right
            }
            Operator::Divide | Operator::Modulo => at_least(1, Cause::Divisor, right),
            Operator::ShiftLeft | Operator::ShiftRight => at_least(0, Cause::Shift, right),
            _ => right,
        };
        Ok(Term::binary(operator, left, right))
    }

    fn power(&mut self, [base, exponent]: &'a [Expression; 2]) -> Checked<Term> {
        let (base, exponent) = (self.constant(base), self.bounded(exponent, "the exponent", 0, 126));
        Ok(Term::constant(base?.saturating_pow(exponent? as u32)))
    }

    fn choice(&mut self, [condition, then, otherwise]: &'a [Expression; 3]) -> Checked<Term> {
        let condition = self.condition(condition);
        if then.calls || otherwise.calls {
            return self.branches(condition, |checker| checker.term(then), |checker| checker.term(otherwise));
        }
        let (then, otherwise) = (self.term(then), self.term(otherwise));
        let (condition, then, otherwise) = (condition?, then?, otherwise?);
        let values = then.values.hull(otherwise.values);
        Ok(match condition.as_constant() {
            Some(1) => then,
            Some(_) => otherwise,
            None => Term::new(Node::Choice([condition, then, otherwise]), values),
        })
    }

    /// A choice by jumps, so that the calls of one side only are made.
    fn branches(
        &mut self,
        condition: Checked<Term>,
        then: impl FnOnce(&mut Self) -> Checked<Term>,
        otherwise: impl FnOnce(&mut Self) -> Checked<Term>,
    ) -> Checked<Term> {
        let condition = condition?;
        let (known, start) = (condition.as_constant(), (self.position(), self.code.variables.len()));
        let result = self.exact("", Interval::BIT);
        let to_otherwise = self.jump_if(condition.negated(), false);
        let then = then(self)?;
        self.set(result, then.clone());
        let to_end = self.jump_if(Term::constant(1), false);
        self.land(to_otherwise);
        let otherwise = otherwise(self)?;
        self.set(result, otherwise.clone());
        self.land(to_end);
        self.code.variables[result].values = then.values.hull(otherwise.values);
        // Such as `if n > 1 then log2(n) else 1`, which must stay a constant.
        if let (Some(known), Some(_), Some(_)) = (known, then.as_constant(), otherwise.as_constant())
            && self.position() == start.0 + 4
        {
            self.code.operations.truncate(start.0);
            self.code.variables.truncate(start.1);
            return Ok(if known == 1 { then } else { otherwise });
        }
        Ok(self.read_scalar(result))
    }
}
