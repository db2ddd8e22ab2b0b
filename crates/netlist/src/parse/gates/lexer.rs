//! The words and signs of the gate language.

use std::borrow::Cow;

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take_while, take_while1};
use nom::character::complete::{char, digit1, hex_digit1, one_of, satisfy};
use nom::combinator::{eof, recognize, value};
use nom::multi::{fold_many1, many0_count};
use nom::sequence::{delimited, preceded};

use crate::model::Operator;
use crate::parse::{Parsed, keyword};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Lexeme<'a> {
    Name(Cow<'a, str>),
    /// Only 0 and 1 mean anything; the rest is kept for the message.
    Number(&'a str),
    Not,
    Binary(Operator),
    Open,
    Close,
    Equals,
    Comma,
    Semicolon,
    LineEnd,
    End,
}

/// A word that starts a statement, unless `=` follows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Input,
    Output,
    Latch,
    Model,
}

pub const KEYWORDS: [(&str, Keyword); 6] = [
    ("input", Keyword::Input),
    ("output", Keyword::Output),
    ("inputs", Keyword::Input),
    ("outputs", Keyword::Output),
    ("latch", Keyword::Latch),
    ("model", Keyword::Model),
];

pub fn lexeme(text: &str) -> Parsed<'_, Lexeme<'_>> {
    let number = recognize((digit1, take_while(continues_name)));
    alt((
        plain_name.map(|name| Lexeme::Name(name.into())),
        value(Lexeme::LineEnd, char('\n')),
        value(Lexeme::Equals, char('=')),
        value(Lexeme::Binary(Operator::And), alt((tag("&&"), tag("&"), tag("∧")))),
        value(Lexeme::Binary(Operator::Or), alt((tag("||"), tag("|"), tag("∨")))),
        value(Lexeme::Binary(Operator::Xor), alt((char('^'), char('⊕')))),
        value(Lexeme::Not, one_of("!~¬")),
        value(Lexeme::Open, char('(')),
        value(Lexeme::Close, char(')')),
        value(Lexeme::Comma, char(',')),
        value(Lexeme::Semicolon, char(';')),
        number.map(Lexeme::Number),
        quoted_name.map(|name| Lexeme::Name(name.into())),
        value(Lexeme::End, eof),
    ))
    .parse(text)
}

/// Whether `name` may be written without quotes anywhere.
pub fn is_plain_name(name: &str) -> bool {
    matches!(plain_name(name), Ok(("", _))) && keyword(&KEYWORDS, name).is_none()
}

fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '$' | '@')
}

fn plain_name(text: &str) -> Parsed<'_, &str> {
    let index = recognize((char('['), digit1, char(']')));
    let first = satisfy(|c| c.is_alphabetic() || matches!(c, '_' | '$'));
    recognize((first, many0_count(alt((take_while1(continues_name), index))))).parse(text)
}

fn quoted_name(text: &str) -> Parsed<'_, String> {
    let code = delimited(tag("u{"), hex_digit1, char('}'))
        .map_opt(|digits| char::from_u32(u32::from_str_radix(digits, 16).ok()?));
    let escape = preceded(char('\\'), alt((one_of("\"\\"), code)));
    let piece = alt((is_not("\"\\\n").map(Cow::Borrowed), escape.map(|c| Cow::Owned(c.to_string()))));
    delimited(char('"'), fold_many1(piece, String::new, |name, piece| name + &piece), char('"')).parse(text)
}
