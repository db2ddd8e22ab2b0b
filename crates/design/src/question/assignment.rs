//! `NAME=VALUE` lists, as `--input` and `--set` take them.

use circ2lp_source::{Diagnostic, Result, Source};
use dashu_int::UBig;
use dashu_int::ops::BitTest;
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::take_till1;
use nom::character::complete::{char, space0};

use super::scope::{Bits, Scope};
use super::words::{Parsed, quoted, skip};

const SEPARATORS: &str = ",;";

/// One `NAME=VALUE`, where the value is a number or a list in brackets.
#[derive(Clone, Copy, Debug)]
pub struct Assignment<'a> {
    pub source: &'a Source,
    pub name: &'a str,
    pub value: &'a str,
}

impl<'a> Assignment<'a> {
    /// All the assignments in some texts.
    pub fn parse_all(sources: &'a [Source]) -> Result<Vec<Self>> {
        let mut found = Vec::new();
        for source in sources {
            let mut text = skip(source.text(), SEPARATORS);
            while !text.is_empty() {
                let Ok((rest, (name, _, value))) = (name, (space0, char('='), space0), value).parse(text) else {
                    let place = &text[..text.find(is_separator).unwrap_or(text.len())];
                    return Err(source.error(place, "expected NAME=VALUE").help("for example a=5,b=0x1f,cin=1").into());
                };
                found.push(Self { source, name, value });
                text = skip(rest, SEPARATORS);
            }
        }
        Ok(found)
    }

    /// The position in `scope` and the value of each net that this assigns.
    pub fn bits(&self, scope: &Scope<'_>) -> Result<Vec<(usize, bool)>> {
        if !self.value.starts_with('[') {
            return self.spread(self.value, &scope.find(self.source, self.name)?);
        }
        let is_between = |c: char| is_separator(c) || c == '[' || c == ']';
        let items: Vec<&str> = self.value.split(is_between).filter(|item| !item.is_empty()).collect();
        let mut elements = scope.elements(self.source, self.name)?;
        let bits = elements.concat();
        if items.len() == bits.len() {
            elements = bits.iter().map(|&(_, position)| vec![(0, position)]).collect();
        } else if items.len() != elements.len() {
            let count = if elements.len() == 1 { bits.len() } else { elements.len() };
            let message = format!("`{}` has {count} elements, but the list has {}", self.name, items.len());
            return Err(self.source.error(self.value, message).into());
        }
        let spread = items.iter().zip(&elements).map(|(item, element)| self.spread(item, element));
        Ok(spread.collect::<Result<Vec<_>>>()?.concat())
    }

    fn spread(&self, text: &str, bits: &Bits) -> Result<Vec<(usize, bool)>> {
        let mut rest = self.number(text)?;
        let values = bits.iter().map(|&(power, position)| {
            let value = rest.bit(power);
            rest.clear_bit(power);
            (position, value)
        });
        let values = values.collect();
        if !rest.is_zero() {
            let room = if bits.len() == 1 { "is one bit".to_owned() } else { format!("has {} bits", bits.len()) };
            let error = self.source.error(text, format!("this value does not fit `{}`, which {room} here", self.name));
            let looks_binary = text.bytes().all(|digit| digit == b'0' || digit == b'1');
            return Err(if looks_binary { error.help("a binary number starts with 0b") } else { error }.into());
        }
        Ok(values)
    }

    fn number(&self, text: &str) -> std::result::Result<UBig, Diagnostic> {
        UBig::from_str_with_radix_prefix(&text.to_ascii_lowercase()).map(|(number, _radix)| number).map_err(|_| {
            self.source.error(text, "expected a number that is not negative").help("write it as 31, 0x1f or 0b11111")
        })
    }
}

fn is_separator(c: char) -> bool {
    c.is_whitespace() || SEPARATORS.contains(c)
}

fn name(text: &str) -> Parsed<'_, &str> {
    alt((quoted, take_till1(|c| is_separator(c) || c == '='))).parse(text)
}

/// A word, or all up to the bracket that closes the first.
fn value(text: &str) -> Parsed<'_, &str> {
    if !text.starts_with('[') {
        return take_till1(is_separator).parse(text);
    }
    let mut depth = 0;
    let end = text.find(|c| {
        depth += i64::from(c == '[') - i64::from(c == ']');
        depth == 0
    });
    end.map(|end| (&text[end + 1..], &text[..=end])).ok_or(nom::Err::Error(()))
}
