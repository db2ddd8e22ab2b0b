//! The operators of an expression, by precedence as in pseudocode.

use std::ops::Range;

use circ2lp_source::{Context, Diagnostic, Result, Severity, Source};
use hashbrown::HashSet;

use super::{Expression, Form, Linear, Operator, Role, WIDEST};
use crate::question::lexemes::{continues_name, first_character, quoted, skip};
use crate::question::{Nets, Scope};

/// Each level of nesting takes a dozen frames of the stack.
const DEEPEST: usize = 100;

/// From the loosest to the tightest. A spelling comes before those that it starts with.
const LEVELS: [&[(&str, Operator)]; 7] = {
    use Operator::*;
    [
        &[("or", Or), ("∨", Or), ("||", Or), ("\\/", Or), ("|", BitOr)],
        &[("xor", Xor), ("⊕", Xor), ("^", BitXor)],
        &[("and", And), ("∧", And), ("&&", And), ("/\\", And), ("&", BitAnd)],
        &[
            ("==", Equal),
            ("=", Equal),
            ("!=", Unequal),
            ("≠", Unequal),
            ("<>", Unequal),
            ("<=", AtMost),
            ("≤", AtMost),
            (">=", AtLeast),
            ("≥", AtLeast),
            ("<", Less),
            (">", Greater),
        ],
        &[("<<", ShiftLeft), (">>", ShiftRight)],
        &[("+", Add), ("-", Subtract), ("−", Subtract)],
        &[("*", Multiply), ("×", Multiply), ("·", Multiply), ("/", Divide), ("mod", Modulo), ("%", Modulo)],
    ]
};

/// The level of the comparisons, which `not` takes as its operand.
const COMPARISON: usize = 3;

/// The level of `*`.
const PRODUCT: usize = 6;

/// No more warnings about one text are shown.
const MOST_WARNINGS: usize = 5;

pub(super) struct Parser<'a> {
    pub source: &'a Source,
    pub scope: &'a Scope<'a>,
    pub nets: &'a mut Nets,
    pub role: Role,
    pub rest: &'a str,
    /// Where numbers start that are the names of nets.
    pub numbers_for_nets: HashSet<usize>,
    pub warnings: Vec<Diagnostic>,
    /// The cycle that `ever` or `always` is being read for.
    pub cycle: Option<usize>,
    context: &'a Context,
    /// Where the last thing that was taken ends.
    end: usize,
    depth: usize,
}

/// Reads all of `source`, and adds the nets that it names to `nets`.
pub fn parse(source: &Source, role: Role, scope: &Scope<'_>, nets: &mut Nets, context: &Context) -> Result<Expression> {
    let known_nets = nets.0.len();
    let mut parser = Parser {
        source,
        scope,
        nets,
        role,
        context,
        numbers_for_nets: HashSet::new(),
        warnings: Vec::new(),
        cycle: None,
        rest: "",
        end: 0,
        depth: 0,
    };
    let mut expression = parser.whole_text()?;
    if role == Role::Objective {
        let word = |number: &Expression| &source.text()[number.span.clone()];
        let numbers = expression.numbers_for_nets(&|number| scope.has_net(word(number)));
        if let Some(first) = numbers.first().map(|number| word(number)) {
            // Only the whole term shows what its numbers are, and rows follow the order in which nets are named.
            parser.numbers_for_nets = numbers.iter().map(|number| number.span.start).collect();
            parser.nets.0.truncate(known_nets);
            expression = parser.whole_text()?;
            if Linear::of(&expression, source.text(), scope).is_none() {
                let warning = source.error(first, format!("`{first}` is read as the net of that name"));
                let help = format!("write \"{first}\" for the net, or {first}.0 for the number");
                parser.warnings.push(warning.severity(Severity::Warning).help(help));
            }
        }
    }
    expression.warn_of_rounding(source, role, &mut parser.warnings);
    for warning in parser.warnings.into_iter().take(MOST_WARNINGS) {
        context.remark(warning);
    }
    Ok(expression)
}

impl<'a> Parser<'a> {
    fn whole_text(&mut self) -> Result<Expression> {
        self.rest = skip(self.source.text(), "");
        self.warnings.clear();
        let mut expression = self.expression()?;
        if !self.rest.is_empty() {
            let help = match first_character(self.rest) {
                "," | ";" => "join conditions with `and`",
                "'" => "write a number as 255, 0xff or 0b1111",
                "?" => "write `if c then a else b`",
                _ => "write it like 3*f - abs(a - b), and put a name with such signs in it in quotes",
            };
            return Err(self.expected("an operator").help(help).into());
        }
        if self.role == Role::Condition {
            return Ok(self.as_bit(expression));
        }
        expression.fold_weights(self.source.text());
        Ok(expression)
    }

    pub fn expression(&mut self) -> Result<Expression> {
        self.nested(|parser| parser.level(0))
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Result<Expression>) -> Result<Expression> {
        if self.depth > DEEPEST {
            let error = self.source.error(first_character(self.rest), format!("this nests deeper than {DEEPEST}"));
            return Err(error.into());
        }
        self.depth += 1;
        let expression = read(self);
        self.depth -= 1;
        expression
    }

    fn level(&mut self, level: usize) -> Result<Expression> {
        if level == LEVELS.len() {
            return self.unary();
        }
        let start = self.offset();
        let first = self.level(level + 1)?;
        self.chain(level, start, first)
    }

    /// Goes on after a first operand. It stands apart so that parentheses take little of the stack.
    fn chain(&mut self, level: usize, start: usize, mut first: Expression) -> Result<Expression> {
        let mut rest: Vec<(Operator, Expression)> = Vec::new();
        while let Some((spelling, mut operator)) = self.operator(level, &first, &rest) {
            if level == COMPARISON && !rest.is_empty() {
                let error = self.source.error(&self.rest[..spelling.len()], "comparisons do not chain");
                return Err(error.help("join two comparisons with `and`").into());
            }
            self.advance(spelling.len());
            let mut next = self.level(level + 1)?;
            if level < COMPARISON {
                if matches!(operator, Operator::Or | Operator::Xor | Operator::And) {
                    (first, next) = (self.as_bit(first), self.as_bit(next));
                }
                let left = rest.last().map_or(&first, |(_, last)| last);
                let on_bits = first.is_bit() && rest.last().is_none_or(|(operator, _)| *operator == LEVELS[level][0].1);
                operator = self.logical(operator, spelling, [left, &next], on_bits)?;
                if matches!(operator, Operator::BitOr | Operator::BitXor | Operator::BitAnd) {
                    self.warn_of_power(spelling, left, &next);
                    (first, next) = (self.as_mask(first), self.as_mask(next));
                }
            }
            rest.push((operator, next));
        }
        Ok(if rest.is_empty() { first } else { self.node(start, Form::Chain(Box::new(first), rest)) })
    }

    /// The operator of this level that comes next, after those operands. The `*` of `3 f` has no spelling.
    fn operator(
        &self,
        level: usize,
        first: &Expression,
        rest: &[(Operator, Expression)],
    ) -> Option<(&'static str, Operator)> {
        let is_weight = match rest {
            [] => first.is_bare_number(),
            [(Operator::Divide, divisor)] => first.is_bare_number() && divisor.is_bare_number(),
            _ => false,
        };
        if level == PRODUCT && self.role == Role::Objective && is_weight && self.sees_weighted() {
            return Some(("", Operator::Multiply));
        }
        LEVELS[level].iter().copied().find(|(spelling, _)| self.sees(spelling))
    }

    /// Whether something comes next that a weight may stand before.
    fn sees_weighted(&self) -> bool {
        if self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            return false;
        }
        let is_keyword = ["or", "xor", "and", "mod", "then", "else"].iter().any(|word| self.sees(word));
        let starts_operand = self.rest.starts_with(|c| continues_name(c) || "({\"".contains(c));
        starts_operand && !is_keyword || quoted(self.rest).is_ok() || self.known_word().is_some()
    }

    /// `&`, `|` and `^` are `and`, `or` and `xor` on bits. Between a number and a comparison they are a trap.
    fn logical(&self, operator: Operator, spelling: &str, sides: [&Expression; 2], on_bits: bool) -> Result<Operator> {
        let logical = match operator {
            Operator::BitOr => Operator::Or,
            Operator::BitXor => Operator::Xor,
            Operator::BitAnd => Operator::And,
            _ => return Ok(operator),
        };
        if on_bits && sides[1].is_bit() {
            return Ok(logical);
        }
        let is_bare_comparison = |side: &&Expression| {
            !side.is_parenthesized && matches!(&side.form, Form::Chain(_, rest) if rest[0].0.compares())
        };
        let Some(comparison) = sides.into_iter().find(is_bare_comparison) else { return Ok(operator) };
        let message = format!("`{spelling}` binds less tightly than this comparison");
        let help = format!("use parentheses, as in `(x {spelling} 1) = 0`");
        Err(self.source.error_in(comparison.span.clone(), message).help(help).into())
    }

    /// Beside an integer, the 1 of `x & ~1` is an integer too, and all its bits flip.
    fn as_mask(&self, expression: Expression) -> Expression {
        let is_tilde = self.source.text()[expression.span.clone()].starts_with('~');
        match expression.form {
            Form::Not(operand) if is_tilde && !operand.is_truth_value() => {
                Expression { form: Form::Complement(operand), ..expression }
            }
            _ => expression,
        }
    }

    fn warn_of_power(&mut self, spelling: &str, base: &Expression, exponent: &Expression) {
        let starts_with = |expression: &Expression, numbers: [&str; 2]| {
            let text = &self.source.text()[expression.span.clone()];
            text.split(|c: char| !c.is_alphanumeric()).next().is_some_and(|word| numbers.contains(&word))
        };
        let is_base = matches!(base.form, Form::Number(_)) && starts_with(base, ["2", "10"]);
        if spelling == "^" && (is_base || starts_with(exponent, ["2", "3"])) {
            let warning = self.source.error_in(base.span.start..exponent.span.end, "`^` is exclusive or, not a power");
            self.warnings.push(warning.severity(Severity::Warning).help("a power is `x ** 2`"));
        }
    }

    fn unary(&mut self) -> Result<Expression> {
        let start = self.offset();
        self.context.check()?;
        let form = if self.known_word().is_some() {
            return self.power();
        } else if ["not", "¬", "!"].iter().any(|spelling| self.take(spelling)) {
            let operand = self.nested(|parser| parser.level(COMPARISON))?;
            Form::Not(Box::new(self.as_bit(operand)))
        } else if self.take("~") {
            self.complement()?
        } else if self.take("-") || self.take("−") {
            Form::Negate(Box::new(self.nested(Self::unary)?))
        } else if self.take("+") {
            return self.nested(Self::unary);
        } else if self.take("if") {
            let condition = self.expression()?;
            let then = self.expect("then").and_then(|()| self.expression())?;
            let otherwise = self.expect("else").and_then(|()| self.expression())?;
            Form::Choice(Box::new([self.as_bit(condition), then, otherwise]))
        } else {
            return self.power();
        };
        Ok(self.node(start, form))
    }

    fn power(&mut self) -> Result<Expression> {
        let start = self.offset();
        let base = self.operand()?;
        if !self.take("**") {
            return Ok(base);
        }
        let exponent = self.nested(Self::unary)?;
        Ok(self.node(start, Form::Power(Box::new(base), self.small_constant(&exponent)?)))
    }

    /// `~` binds as loosely as `not`, which on a number is a trap.
    fn complement(&mut self) -> Result<Form> {
        let operand = self.nested(|parser| parser.level(COMPARISON))?;
        if let Form::Chain(first, _) = &operand.form
            && !operand.is_parenthesized
            && !first.is_bit()
        {
            let error = self.source.error_in(operand.span, "`~` applies to all of this");
            return Err(error.help("use parentheses, as in `(~a) + 1` or `~(a + 1)`").into());
        }
        Ok(if operand.is_bit() { Form::Not(Box::new(operand)) } else { Form::Complement(Box::new(operand)) })
    }

    pub fn small_constant(&self, expression: &Expression) -> Result<usize> {
        let value = expression.evaluate(&|_| None).filter(|value| value.is_int());
        value.and_then(|value| usize::try_from(value.numerator()).ok()).filter(|&value| value <= WIDEST).ok_or_else(
            || self.source.error_in(expression.span.clone(), format!("expected a constant from 0 to {WIDEST}")).into(),
        )
    }

    pub fn offset(&self) -> usize {
        self.source.text().len() - self.rest.len()
    }

    pub fn node(&self, start: usize, form: Form) -> Expression {
        Expression { span: self.since(start), form, cycle: self.cycle, is_parenthesized: false }
    }

    pub fn since(&self, start: usize) -> Range<usize> {
        start..self.end
    }

    pub fn advance(&mut self, bytes: usize) {
        self.end = self.offset() + bytes;
        self.rest = skip(&self.rest[bytes..], "");
    }

    /// Whether this comes next, and is not the start of a longer word or sign.
    pub fn sees(&self, spelling: &str) -> bool {
        let Some(after) = self.rest.strip_prefix(spelling) else { return false };
        match spelling {
            "<" | ">" | "*" => !after.starts_with(spelling),
            "/" => !after.starts_with('\\'),
            _ if spelling.starts_with(char::is_alphabetic) => !after.starts_with(continues_name),
            _ => true,
        }
    }

    pub fn take(&mut self, spelling: &str) -> bool {
        let is_next = self.sees(spelling);
        if is_next {
            self.advance(spelling.len());
        }
        is_next
    }

    pub fn expect(&mut self, spelling: &str) -> Result<()> {
        if self.take(spelling) { Ok(()) } else { Err(self.expected(&format!("`{spelling}`")).into()) }
    }

    pub fn expected(&self, what: &str) -> Diagnostic {
        self.source.error(first_character(self.rest), format!("expected {what}"))
    }
}
