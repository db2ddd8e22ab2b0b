//! Numbers that mean more than they do in a program: fractions that are weights, and numbers that name nets.

use circ2lp_lp::Rational;
use circ2lp_source::{Diagnostic, Severity, Source};

use super::{Expression, Form, Operator, Role};

impl Expression {
    /// Its value, if it is a number with at most signs before it.
    pub(super) fn literal(&self) -> Option<Rational> {
        match &self.form {
            Form::Number(number) => Some(number.clone()),
            Form::Negate(inner) => Some(-inner.literal()?),
            _ => None,
        }
    }

    /// Whether it is such a number, without any parentheses.
    pub(super) fn is_bare_number(&self) -> bool {
        match &self.form {
            _ if self.is_parenthesized => false,
            Form::Negate(inner) => inner.is_bare_number(),
            form => matches!(form, Form::Number(_)),
        }
    }

    fn without_signs(&mut self) -> &mut Self {
        match self.form {
            Form::Negate(ref mut inner) => inner.without_signs(),
            _ => self,
        }
    }

    /// Makes each fraction that is a weight one number: those of `1/3*f`, `2*1/3*f` and `f*(1/3)`.
    pub(super) fn fold_weights(&mut self, text: &str) {
        if let Form::Chain(first, rest) = &mut self.form
            && rest[0].0.is_of_product()
        {
            let placeholder =
                Self { span: 0..0, form: Form::Number(Rational::ZERO), cycle: None, is_parenthesized: false };
            let mut factors = vec![(Operator::Multiply, std::mem::replace(&mut **first, placeholder))];
            factors.append(rest);
            let mut factors = with_weights(factors, text);
            let (_, leading) = factors.remove(0);
            self.form = if factors.is_empty() { leading.form } else { Form::Chain(Box::new(leading), factors) };
        }
        for operand in self.operands_mut() {
            operand.fold_weights(text);
        }
    }

    /// Makes `(1/3)` one number.
    fn fold_fraction(&mut self) {
        match &mut self.form {
            Form::Negate(inner) => inner.fold_fraction(),
            Form::Chain(first, rest) => {
                if let [(Operator::Divide, divisor)] = &rest[..]
                    && let Some(fraction) = quotient(first, divisor)
                {
                    self.form = Form::Number(fraction);
                }
            }
            _ => {}
        }
    }

    /// A warning for each division of two numbers that looks like a weight, and rounds down.
    pub(super) fn warn_of_rounding(&self, source: &Source, role: Role, warnings: &mut Vec<Diagnostic>) {
        if let Form::Chain(first, rest) = &self.form {
            let mut dividend = Some(&**first);
            for (operator, next) in rest {
                if *operator == Operator::Divide
                    && let Some(dividend) = dividend
                    && let Some(fraction) = quotient(dividend, next)
                    && !fraction.is_int()
                {
                    let help = match role {
                        Role::Objective => format!("a weight stands before `*`, as in `{fraction}*x`"),
                        Role::Condition => {
                            "a fraction is a weight only in an objective: write a decimal, or multiply through".into()
                        }
                    };
                    let warning = source.error_in(dividend.span.start..next.span.end, "this division rounds down");
                    warnings.push(warning.severity(Severity::Warning).help(help));
                }
                dividend = (*operator == Operator::Multiply && role == Role::Objective).then_some(next);
            }
        }
        for operand in self.operands() {
            operand.warn_of_rounding(source, role, warnings);
        }
    }

    /// The numbers in an objective that stand for nets: each is a term, or ends a term of numbers alone, as in `5*22`.
    pub(super) fn numbers_for_nets(&self, names_net: &impl Fn(&Self) -> bool) -> Vec<&Self> {
        let within = |operand| Self::numbers_for_nets(operand, names_net);
        match &self.form {
            Form::Number(_) if names_net(self) => vec![self],
            Form::Negate(inner) => within(inner),
            Form::Chain(_, rest) if matches!(rest[0].0, Operator::Add | Operator::Subtract) => {
                self.operands().into_iter().flat_map(within).collect()
            }
            Form::Chain(_, rest) if rest.iter().all(|(operator, _)| *operator == Operator::Multiply) => {
                let (_, last) = &rest[rest.len() - 1];
                let mut groups = self.operands();
                groups.retain(|factor| !factor.is_bare_number());
                if groups.is_empty() && matches!(last.form, Form::Number(_)) {
                    return within(last);
                }
                // Only one factor of a linear term can read nets.
                let mut variable = Vec::new();
                for group in groups {
                    let numbers = within(group);
                    if !numbers.is_empty() || !group.is_constant() {
                        variable.push(numbers);
                    }
                }
                if variable.len() == 1 { variable.remove(0) } else { Vec::new() }
            }
            _ => Vec::new(),
        }
    }
}

/// The factors of a product, the first with `Multiply` before it.
fn with_weights(factors: Vec<(Operator, Expression)>, text: &str) -> Vec<(Operator, Expression)> {
    let operators: Vec<Operator> = factors.iter().map(|(operator, _)| *operator).collect();
    let is_number =
        |(operator, factor): &&(Operator, Expression)| *operator != Operator::Modulo && factor.literal().is_some();
    let leading_numbers = factors.iter().take_while(is_number).count();
    let is_multiplied = |position: usize| operators.get(position + 1) == Some(&Operator::Multiply);
    let weight_end = (0..leading_numbers).rfind(|&position| is_multiplied(position));

    let mut folded: Vec<(Operator, Expression)> = Vec::new();
    let mut has_fraction = false;
    for (position, (operator, mut factor)) in factors.into_iter().enumerate() {
        if operator == Operator::Multiply && (position > 0 || is_multiplied(position)) {
            factor.fold_fraction();
        }
        if operator == Operator::Divide
            && let Some((Operator::Multiply, dividend)) = folded.last_mut()
            && let dividend = dividend.without_signs()
            && let Some(fraction) = quotient(dividend, &factor)
        {
            let span = dividend.span.start..factor.span.end;
            // A whole quotient has one value either way, but stored certificates know that `a*6/3*b` has no divider.
            let is_written_as_weight = is_multiplied(position) && !text[span.clone()].contains(char::is_whitespace);
            let is_in_weight = weight_end.is_some_and(|end| position <= end);
            if is_in_weight || fraction.is_int() && (is_written_as_weight || has_fraction) {
                has_fraction |= !fraction.is_int();
                *dividend =
                    Expression { span, form: Form::Number(fraction), cycle: dividend.cycle, is_parenthesized: false };
                continue;
            }
        }
        has_fraction |= factor.literal().is_some_and(|number| !number.is_int());
        folded.push((operator, factor));
    }
    folded
}

/// The exact quotient, if both are numbers and the divisor is positive.
fn quotient(dividend: &Expression, divisor: &Expression) -> Option<Rational> {
    let divisor = divisor.literal().filter(|divisor| *divisor > Rational::ZERO)?;
    Some(dividend.literal()? / divisor)
}
