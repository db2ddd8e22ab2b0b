//! What operators work on: numbers, nets, buses and calls.

use circ2lp_circuit::Bus;
use circ2lp_lp::{Rational, parse_rational};
use circ2lp_source::{Result, counted};
use dashu_int::UBig;
use dashu_int::ops::BitTest;
use nom::number::complete::recognize_float;

use super::cycles::OVER_CYCLES;
use super::parse::Parser;
use super::{Expression, Form, Operator, Role};
use crate::question::lexemes::{continues_name, quoted, whole_word};
use crate::question::scope::joined;

const FUNCTIONS: [&str; 10] = ["abs", "min", "max", "ones", "signed", "unsigned", "rotl", "rotr", "bits", "log2"];

/// A name with signs in it is looked for among the beginnings of a word, up to this many bytes.
const LONGEST_ODD_NAME: usize = 256;

/// The length of a name that needs no looking up: a word, with any constant indices.
fn plain_name(text: &str) -> usize {
    let mut rest = text.trim_start_matches(continues_name);
    while let Some(inside) = rest.strip_prefix('[').filter(|_| rest.len() < text.len()) {
        let after = inside.strip_prefix('-').unwrap_or(inside).trim_start_matches(|c: char| c.is_ascii_digit());
        let Some(after) = after.strip_prefix(']') else { break };
        rest = after.trim_start_matches(continues_name);
    }
    text.len() - rest.len()
}

impl<'a> Parser<'a> {
    pub(super) fn operand(&mut self) -> Result<Expression> {
        let start = self.offset();
        if self.take("(") {
            let inner = self.expression()?;
            self.expect(")")?;
            return Ok(Expression { is_parenthesized: true, ..inner });
        }
        let word = &self.rest[..plain_name(self.rest)];
        let form = if self.numbers_for_nets.contains(&start) || self.known_word().is_some() {
            self.named()?
        } else if let Some(costs) = self.scope.term(word) {
            let costs = match self.cycle.filter(|_| !word.contains('@')) {
                Some(cycle) => self.scope.term(&format!("{word}@{cycle}")).ok_or_else(|| {
                    let error = self.source.error(word, format!("`{word}` is a sum over all cycles"));
                    error.help(format!("name each cycle's, as in `{word}@0`"))
                })?,
                None => costs,
            };
            self.advance(word.len());
            Form::Costs(costs.map(|net| self.nets.add(net)).into())
        } else if self.take("{") {
            self.concatenation()?
        } else if let Some(number) = self.number(word) {
            Form::Number(number)
        } else if self.rest[word.len()..].trim_start().starts_with('(')
            && (FUNCTIONS.contains(&word) || self.odd_name().is_none())
        {
            let form = self.call(word)?;
            return Ok(Expression { is_parenthesized: true, ..self.node(start, form) });
        } else if matches!(word, "true" | "false") && !self.scope.has_net(word) {
            self.advance(word.len());
            Form::Number(u8::from(word == "true").into())
        } else {
            self.named()?
        };
        Ok(self.node(start, form))
    }

    fn number(&mut self, word: &str) -> Option<Rational> {
        if !word.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return None;
        }
        // The sign of an exponent, as in `3.0e-05`, ends a word but not a number.
        let decimal = recognize_float::<_, ()>(self.rest).ok().filter(|(after, _)| !after.starts_with(continues_name));
        let text = match decimal {
            Some((_, decimal)) if self.role == Role::Objective || !self.scope.has_net(word) => decimal,
            _ => word,
        };
        let integer = UBig::from_str_with_radix_prefix(&text.to_ascii_lowercase()).ok();
        let number = integer.map(|(integer, _radix)| integer.into()).or_else(|| parse_rational(text))?;
        self.advance(text.len());
        Some(number)
    }

    /// Where a bit is wanted, a number that names a net is that net, as in the ISCAS circuits.
    pub(super) fn as_bit(&mut self, expression: Expression) -> Expression {
        let Form::Number(_) = expression.form else { return expression };
        let text = &self.source.text()[expression.span.clone()];
        match self.scope.lookup(&self.in_cycle(text)) {
            Some(elements) => Expression { form: self.bus(joined(text, elements)), ..expression },
            None => expression,
        }
    }

    /// In an objective, as in an LP file, any word but a decimal is first taken for a name: `if`, `!x` or `1_2`.
    pub(super) fn known_word(&self) -> Option<&'a str> {
        if self.role == Role::Condition {
            return None;
        }
        whole_word(self.rest).filter(|word| parse_rational(word).is_none() && self.scope.has(word))
    }

    /// The longest known name that the text starts with, if it has signs in it, as `top^a` and `22GAT(10)` have.
    fn odd_name(&self) -> Option<&'a str> {
        let rest = self.rest;
        let head = &rest[..rest.ceil_char_boundary(LONGEST_ODD_NAME)];
        let word = head.split(|c: char| c.is_whitespace() || "+*,{}".contains(c)).next().unwrap_or_default();
        let shortest = plain_name(rest).max(self.known_word().map_or(0, str::len)) + 1;
        let is_known = |name: &str| {
            let in_cycle = self.in_cycle(name);
            self.scope.has_net(&in_cycle) || name.ends_with(continues_name) && self.scope.has(&in_cycle)
        };
        let is_whole = |name: &str| !rest[name.len()..].starts_with(|c| continues_name(c) || c == '[');
        let mut names = (shortest..=word.len()).rev().filter_map(|end| word.get(..end));
        names.find(|name| is_whole(name) && is_known(name) && !self.is_difference(name))
    }

    /// In an objective `a-b` means what `a - b` does, if that means anything.
    fn is_difference(&self, name: &str) -> bool {
        let is_operand = |part: &str| self.scope.has(part) || parse_rational(part).is_some();
        self.role == Role::Objective && name.contains('-') && name.split('-').all(is_operand)
    }

    fn name(&mut self) -> Result<&'a str> {
        let rest = self.rest;
        if let Ok((after, name)) = quoted(rest) {
            self.advance(rest.len() - after.len());
            return Ok(name);
        }
        let name = self.odd_name().or_else(|| self.known_word()).unwrap_or(&rest[..plain_name(rest)]);
        if name.is_empty() {
            let help =
                if rest.starts_with('|') { "an absolute value is `abs(a - b)`" } else { "for example a + 1 < 2*b" };
            return Err(self.expected("a net, a bus or a number").help(help).into());
        }
        self.advance(name.len());
        Ok(name)
    }

    /// A net or a bus, perhaps with a range `[7:4]` or an index that is computed.
    fn named(&mut self) -> Result<Form> {
        let start = self.offset();
        let name = self.name()?;
        let in_cycle = self.in_cycle(name);
        let mut elements = self.scope.lookup(&in_cycle).ok_or_else(|| self.scope.unknown(self.source, name))?;
        let name = &in_cycle;
        if !self.take("[") {
            return Ok(self.bus(joined(name, elements)));
        }
        let index = self.expression()?;
        if self.take(":") {
            let last = self.expression()?;
            self.expect("]")?;
            return self.range(name, &index, &last);
        }
        self.expect("]")?;
        if let [only] = &elements[..] {
            let lone =
                |&(_, position): &(usize, usize)| Bus { name: String::new(), bits: vec![(0, position)], signed: false };
            elements = only.bits.iter().map(lone).collect();
        }
        let forms: Vec<Form> = elements.into_iter().map(|element| self.bus(element)).collect();
        Ok(Form::Select(forms.into_iter().map(|form| self.node(start, form)).collect(), Box::new(index)))
    }

    fn range(&mut self, name: &str, highest: &Expression, lowest: &Expression) -> Result<Form> {
        let (high, low) = (self.small_constant(highest)?, self.small_constant(lowest)?);
        let (stem, frame) = name.split_at(name.rfind('@').unwrap_or(name.len()));
        let mut elements = Vec::new();
        for step in 0..=high.abs_diff(low) {
            let net = format!("{stem}[{}]{frame}", if high >= low { low + step } else { low - step });
            let missing =
                || self.source.error_in(highest.span.start..lowest.span.end, format!("there is no net `{net}`"));
            elements.extend(self.scope.lookup(&net).ok_or_else(missing)?);
        }
        Ok(self.bus(Bus { signed: false, ..joined(name, elements) }))
    }

    /// `{x, y, z}`, with the highest bits first, as in Verilog.
    fn concatenation(&mut self) -> Result<Form> {
        let mut nets = Vec::new();
        loop {
            let start = self.offset();
            let Form::Bus { bits, .. } = self.named()? else {
                return Err(self.source.error_in(self.since(start), "expected a net or a bus").into());
            };
            nets.extend(bits.into_iter().rev().map(|(_, net)| net));
            if !self.take(",") {
                self.expect("}")?;
                return Ok(Form::Bus { bits: nets.into_iter().rev().enumerate().collect(), signed: false });
            }
        }
    }

    fn bus(&mut self, bus: Bus) -> Form {
        let bits = bus.bits.into_iter().map(|(power, position)| (power, self.nets.add(self.scope.names()[position])));
        Form::Bus { bits: bits.collect(), signed: bus.signed }
    }

    fn call(&mut self, function: &'a str) -> Result<Form> {
        if let Some(&(_, operator)) = OVER_CYCLES.iter().find(|(name, _)| *name == function) {
            return self.over_cycles(function, operator);
        }
        if !FUNCTIONS.contains(&function) {
            let error = self.source.error(function, format!("there is no function `{function}`"));
            return Err(error.suggest(function, FUNCTIONS).help(format!("there are {}", FUNCTIONS.join(", "))).into());
        }
        self.advance(function.len());
        self.expect("(")?;
        let mut arguments = vec![self.expression()?];
        while self.take(",") {
            arguments.push(self.expression()?);
        }
        self.expect(")")?;
        let wanted = match function {
            "min" | "max" => arguments.len().max(2),
            "rotl" | "rotr" => 2,
            _ => 1,
        };
        if arguments.len() != wanted {
            return Err(self
                .source
                .error(function, format!("`{function}` takes {}", counted(wanted, "argument")))
                .into());
        }
        let first = arguments.remove(0);
        let chain = |operator, first, rest: Vec<Expression>| {
            Form::Chain(Box::new(first), rest.into_iter().map(|next| (operator, next)).collect())
        };
        Ok(match (function, &first.form) {
            ("abs", _) => Form::Abs(Box::new(first)),
            ("min", _) => chain(Operator::Min, first, arguments),
            ("max", _) => chain(Operator::Max, first, arguments),
            ("bits", _) => Form::Number(self.small_constant(&first)?.bit_len().max(1).into()),
            ("log2", _) => Form::Number(self.small_constant(&first)?.saturating_sub(1).bit_len().into()),
            ("signed" | "unsigned", Form::Bus { bits, .. }) => {
                Form::Bus { bits: bits.clone(), signed: function == "signed" }
            }
            ("rotl", Form::Bus { .. }) => Form::Rotate(Box::new([first, arguments.remove(0)])),
            ("rotr", Form::Bus { .. }) => {
                let distance = arguments.remove(0);
                let leftwards = Expression { form: Form::Negate(Box::new(distance.clone())), ..distance };
                Form::Rotate(Box::new([first, leftwards]))
            }
            ("ones", _) => Form::Ones(Box::new(first)),
            _ => {
                let error = self.source.error_in(first.span, format!("`{function}` needs a bus, whose width is known"));
                return Err(error.help("{x, y, z} makes one of any nets").into());
            }
        })
    }
}
