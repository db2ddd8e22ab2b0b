//! Liberty's Boolean expressions.

use circ2lp_source::{Result, counted};
use hashbrown::HashMap;
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_till1;
use nom::character::complete::anychar;
use nom::combinator::recognize;

use super::bus::{Position, selection};
use crate::files::File;
use crate::model::{Expression, Model, Operator, Term, Token};
use crate::parse::Parsed;

/// A cell's model under construction.
#[derive(Clone)]
pub struct Logic<'a> {
    pub file: &'a File,
    pub model: Model,
    /// What each name in a function stands for: one signal, or those of a bus or a bank from the left.
    pub signals: HashMap<String, Vec<Term>>,
    /// The names of the buses, whose pins are spelled in the `style`.
    pub buses: Vec<&'a str>,
    pub style: &'a str,
    has_state_table: bool,
}

/// Unlike in C and Verilog, XOR binds tighter than AND.
fn precedence(operator: Operator) -> u8 {
    match operator {
        Operator::Or => 0,
        Operator::And => 1,
        Operator::Xor => 2,
    }
}

/// Quotes stand around a name that starts with a digit.
fn is_space(c: char) -> bool {
    c <= ' ' || c == '\\' || c == '"'
}

fn token(text: &str) -> Parsed<'_, &str> {
    let name = take_till1(|c| is_space(c) || "!'~*&+|^()".contains(c));
    alt((name, recognize(anychar))).parse(text.trim_start_matches(is_space))
}

impl<'a> Logic<'a> {
    pub fn new(file: &'a File, model: Model, style: &'a str, has_state_table: bool) -> Self {
        Self { file, model, signals: HashMap::new(), buses: Vec::new(), style, has_state_table }
    }

    /// The value of a function for one bit of a bus or a bank. Two operands side by side are ANDed.
    pub fn function(&mut self, text: &'a str, position: Position) -> Result<Term> {
        let (mut expression, mut rest, mut last) = (Expression::with_precedence(self.file, precedence), text, text);
        while let Ok((after, word)) = token(rest) {
            let from_word = &rest[rest.len() - after.len() - word.len()..];
            let word = self.with_index(word, from_word);
            (rest, last) = (&from_word[word.len()..], word);
            let token = match word {
                "!" | "~" => Token::Not,
                "'" => Token::NotAfter,
                "*" | "&" => Token::Binary(Operator::And),
                "+" | "|" => Token::Binary(Operator::Or),
                "^" => Token::Binary(Operator::Xor),
                "(" => Token::Open,
                ")" => Token::Close,
                "0" | "1" => Token::Operand(Term::constant(word == "1")),
                _ => Token::Operand(self.operand(word, position)?),
            };
            if !expression.wants_operand() && matches!(token, Token::Operand(_) | Token::Not | Token::Open) {
                expression.push(&mut self.model, Token::Binary(Operator::And), word)?;
            }
            expression.push(&mut self.model, token, word)?;
        }
        self.model.check_size(self.file.source.name())?;
        expression.finish(&mut self.model, last)
    }

    /// Where pins are written `A(0)`, parentheses right after a bus belong to its name.
    fn with_index(&self, word: &'a str, from_word: &'a str) -> &'a str {
        let has_index =
            self.style.contains("%s(%d)") && self.buses.contains(&word) && from_word[word.len()..].starts_with('(');
        match has_index.then(|| from_word.find(')')).flatten() {
            Some(end) => &from_word[..=end],
            None => word,
        }
    }

    pub fn operand(&self, name: &str, position: Position) -> Result<Term> {
        let fault = |message: String| self.file.error(name, message);
        let misfit = |width| {
            let (has, needs) = (counted(width, "bit"), position.slice.width);
            fault(format!("`{name}` has {has}, but the function that reads it is for {needs}"))
        };
        if let Some(bits) = self.signals.get(name) {
            return Ok(bits[position.in_operand(bits.len(), false).ok_or_else(|| misfit(bits.len()))?]);
        }
        let Some(pins) = self.buses.iter().find_map(|bus| selection(bus, name, self.style)) else {
            return Err(fault(match self.has_state_table {
                true => format!("`{name}` comes from a `statetable` that is not a plain latch, which is not supported"),
                false => format!("`{name}` is neither a pin nor the variable of an `ff` or a `latch`"),
            })
            .into());
        };
        let pin = &pins[position.in_operand(pins.len(), true).ok_or_else(|| misfit(pins.len()))?];
        let bits = self.signals.get(pin).ok_or_else(|| fault(format!("`{name}` reaches beyond its bus")))?;
        Ok(bits[0])
    }
}
