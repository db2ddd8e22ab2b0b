//! Tokens, with white space, comments and attributes between them.

use memchr::{memchr, memmem};
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take, take_till1, take_while, take_while1};
use nom::character::complete::{char, digit1, multispace0, one_of};
use nom::combinator::{not, opt, value};
use nom::multi::many0_count;

use crate::model::Operator;
use crate::verilog::syntax::Binary;

type Lexed<'a, T> = nom::IResult<&'a [u8], T, ()>;

// A tag of its own is quicker to test than one that is packed into `Binary`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(u8)]
pub enum Kind {
    /// An identifier or a keyword.
    Word,
    /// An identifier with its backslash.
    Escaped,
    /// `$signed`.
    System,
    /// A directive or a macro, with its backquote.
    Directive,
    Decimal,
    /// From the apostrophe on: a size before it is a token of its own, since a macro may give it.
    Based,
    /// The `'h` of a number whose digits a macro gives.
    Base,
    Real,
    Text,
    Bitwise(Operator),
    Binary(Binary),
    /// `~&` or `~|`.
    Negated(Operator),
    /// `+:`
    Up,
    /// `-:`
    Down,
    /// `::`
    Scope,
    /// `|->`, or `|=>` if it is delayed.
    Implies {
        is_delayed: bool,
    },
    /// A comment that says `translate_on`, or else `translate_off`.
    Translate {
        is_on: bool,
    },
    /// Any other character.
    Sign(u8),
    /// A comment or an attribute that runs to the end.
    Unclosed,
    #[default]
    End,
}

const IN_WORD: [bool; 256] = {
    let mut table = [true; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$';
        byte += 1;
    }
    table
};

#[inline]
fn word_length(text: &[u8]) -> usize {
    text.iter().position(|&byte| !IN_WORD[byte as usize]).unwrap_or(text.len())
}

#[inline]
fn is_before_operand(text: &[u8], at: usize) -> bool {
    text.get(at + 1).is_some_and(|&next| next == b' ' || IN_WORD[next as usize])
}

/// The first token from `at` on, with its start and end.
#[inline(always)]
pub fn token(text: &[u8], mut at: usize) -> (Kind, usize, usize) {
    loop {
        let Some(&first) = text.get(at) else { return (Kind::End, text.len(), text.len()) };
        let (kind, length) = match first {
            0..=b' ' => {
                at += 1;
                continue;
            }
            b'a'..=b'z' | b'A'..=b'Z' | b'_' | 128.. => (Kind::Word, word_length(&text[at..])),
            b',' | b';' | b')' | b'.' | b'[' | b']' => (Kind::Sign(first), 1),
            // These mostly stand alone too.
            b'=' | b'~' | b'(' | b'&' if is_before_operand(text, at) => {
                (if first == b'&' { Kind::Bitwise(Operator::And) } else { Kind::Sign(first) }, 1)
            }
            _ => match gap(&text[at..]) {
                Gap::Absent => rarer_token(&text[at..]),
                Gap::Unclosed => (Kind::Unclosed, text.len() - at),
                Gap::Of(length) => match translation(&text[at..at + length]) {
                    Some(is_on) => (Kind::Translate { is_on }, length),
                    None => {
                        at += length;
                        continue;
                    }
                },
            },
        };
        return (kind, at, at + length);
    }
}

enum Gap {
    Absent,
    Of(usize),
    Unclosed,
}

/// A comment, an attribute or the line break within a macro.
fn gap(text: &[u8]) -> Gap {
    let length = match text {
        [b'/', b'/', ..] => Some(memchr(b'\n', text).unwrap_or(text.len())),
        [b'/', b'*', rest @ ..] => memmem::find(rest, b"*/").map(|end| end + 4),
        [b'(', b'*', rest @ ..] if !rest.trim_ascii_start().starts_with(b")") => {
            attribute_end(rest).ok().map(|(after, ())| text.len() - after.len())
        }
        [b'\\', b'\n', ..] => Some(2),
        _ => return Gap::Absent,
    };
    length.map_or(Gap::Unclosed, Gap::Of)
}

/// What a comment says to a synthesis tool, if it addresses one.
fn pragma(comment: &[u8]) -> Option<&[u8]> {
    const TOOLS: [&[u8]; 6] = [b"synopsys", b"synthesis", b"pragma", b"cadence", b"altera", b"xilinx"];
    let text = comment.strip_prefix(b"/")?[1..].trim_ascii_start();
    let (tool, rest) = text.split_at(word_length(text));
    TOOLS.iter().any(|known| tool.eq_ignore_ascii_case(known)).then(|| rest.trim_ascii_start())
}

#[inline(never)]
fn translation(comment: &[u8]) -> Option<bool> {
    let text = pragma(comment)?;
    match &text[..word_length(text)] {
        b"translate_on" | b"synthesis_on" => Some(true),
        b"translate_off" | b"synthesis_off" => Some(false),
        _ => None,
    }
}

/// Whether an attribute or a tool's comment says `word`, in the text between two tokens.
pub fn says(between: &str, word: &str) -> bool {
    let mut rest = between.as_bytes().trim_ascii_start();
    while let Gap::Of(length) = gap(rest) {
        let (piece, after) = rest.split_at(length);
        let said = if piece.starts_with(b"(") { Some(piece) } else { pragma(piece) };
        if said.is_some_and(|said| said.split(|&byte| !IN_WORD[byte as usize]).any(|one| one == word.as_bytes())) {
            return true;
        }
        rest = after.trim_ascii_start();
    }
    false
}

fn attribute_end(text: &[u8]) -> Lexed<'_, ()> {
    let plain = value((), take_till1(|byte| byte == b'*' || byte == b'"'));
    let other = value((), (not(tag("*)")), take(1usize)));
    value((), (many0_count(alt((plain, string, other))), tag("*)"))).parse(text)
}

fn string(text: &[u8]) -> Lexed<'_, ()> {
    let plain = value((), take_till1(|byte| matches!(byte, b'"' | b'\\' | b'\n')));
    let escape = value((), (char('\\'), take(1usize)));
    value((), (char('"'), many0_count(alt((plain, escape))), char('"'))).parse(text)
}

fn digits(text: &[u8]) -> Lexed<'_, &[u8]> {
    take_while1(|byte: u8| byte.is_ascii_digit() || byte == b'_').parse(text)
}

fn time_unit(text: &[u8]) -> Lexed<'_, ()> {
    value((), (opt(one_of("munpf")), char('s'))).parse(text)
}

fn number(text: &[u8]) -> Lexed<'_, Kind> {
    let (rest, _) = digits(text)?;
    let exponent = (one_of("eE"), opt(one_of("+-")), digits);
    let (after, _) = (opt((char('.'), digits)), opt(exponent), opt(time_unit)).parse(rest)?;
    Ok((after, if after.len() == rest.len() { Kind::Decimal } else { Kind::Real }))
}

fn based(text: &[u8]) -> Lexed<'_, ()> {
    let unknown = (one_of("xXzZ?"), take_while(|byte| byte == b'_'));
    let decimal = (one_of("dD"), multispace0, alt((value((), digits), value((), unknown))));
    let others = (one_of("bBoOhH"), multispace0, take_while1(|byte| IN_WORD[byte as usize] || byte == b'?'));
    let with_base = (opt(one_of("sS")), alt((value((), decimal), value((), others))));
    value((), (char('\''), alt((value((), with_base), value((), one_of("01xXzZ")))))).parse(text)
}

fn bare_base(text: &[u8]) -> Lexed<'_, ()> {
    value((), (char('\''), opt(one_of("sS")), one_of("bBoOdDhH"))).parse(text)
}

/// How long the `1 ns / 1 ps` is that `text` starts with.
pub fn timescale_length(text: &[u8]) -> Option<usize> {
    let time = || (multispace0, digit1, multispace0, time_unit);
    let (rest, _) = (time(), multispace0, char('/'), time()).parse(text).ok()?;
    Some(text.len() - rest.len())
}

#[inline(never)]
fn rarer_token(text: &[u8]) -> (Kind, usize) {
    let lexed = match text {
        [b'\\', next, ..] if *next > b' ' => {
            return (Kind::Escaped, text.iter().position(|&byte| byte <= b' ').unwrap_or(text.len()));
        }
        [b'$', rest @ ..] => return (Kind::System, 1 + word_length(rest)),
        [b'`', rest @ ..] => return (Kind::Directive, 1 + word_length(rest)),
        [b'0'..=b'9', ..] => number(text),
        [b'\'', ..] => alt((value(Kind::Based, based), value(Kind::Base, bare_base))).parse(text),
        [b'"', ..] => value(Kind::Text, string).parse(text),
        _ => return operator(text),
    };
    lexed.map_or((Kind::Sign(text[0]), 1), |(rest, kind)| (kind, text.len() - rest.len()))
}

#[inline]
fn operator(text: &[u8]) -> (Kind, usize) {
    let (binary, length) = match text {
        [b'&', b'&', ..] => (Binary::BothTrue, 2),
        [b'|', b'|', ..] => (Binary::EitherTrue, 2),
        [b'^', b'~', ..] | [b'~', b'^', ..] => (Binary::Xnor, 2),
        [b'|', b'-', b'>', ..] => return (Kind::Implies { is_delayed: false }, 3),
        [b'|', b'=', b'>', ..] => return (Kind::Implies { is_delayed: true }, 3),
        [b':', b':', ..] => return (Kind::Scope, 2),
        [b'&', ..] => return (Kind::Bitwise(Operator::And), 1),
        [b'|', ..] => return (Kind::Bitwise(Operator::Or), 1),
        [b'^', ..] => return (Kind::Bitwise(Operator::Xor), 1),
        [b'~', b'&', ..] => return (Kind::Negated(Operator::And), 2),
        [b'~', b'|', ..] => return (Kind::Negated(Operator::Or), 2),
        [b'+', b':', ..] => return (Kind::Up, 2),
        [b'-', b':', ..] => return (Kind::Down, 2),
        [b'=', b'=', b'=', ..] => (Binary::Identical { negated: false }, 3),
        [b'!', b'=', b'=', ..] => (Binary::Identical { negated: true }, 3),
        [b'=', b'=', b'?', ..] => (Binary::Matches { negated: false }, 3),
        [b'!', b'=', b'?', ..] => (Binary::Matches { negated: true }, 3),
        [b'=', b'=', ..] => (Binary::Equal, 2),
        [b'!', b'=', ..] => (Binary::Unequal, 2),
        [b'<', b'<', b'<', ..] => (Binary::ShiftLeft, 3),
        [b'>', b'>', b'>', ..] => (Binary::ShiftRightSigned, 3),
        [b'<', b'<', ..] => (Binary::ShiftLeft, 2),
        [b'>', b'>', ..] => (Binary::ShiftRight, 2),
        [b'<', b'=', ..] => (Binary::LessOrEqual, 2),
        [b'>', b'=', ..] => (Binary::GreaterOrEqual, 2),
        [b'<', ..] => (Binary::Less, 1),
        [b'>', ..] => (Binary::Greater, 1),
        [b'*', b'*', ..] => (Binary::Power, 2),
        [b'*', ..] => (Binary::Multiply, 1),
        [b'/', ..] => (Binary::Divide, 1),
        [b'%', ..] => (Binary::Remainder, 1),
        [b'+', ..] => (Binary::Add, 1),
        [b'-', ..] => (Binary::Subtract, 1),
        _ => return (Kind::Sign(text[0]), 1),
    };
    (Kind::Binary(binary), length)
}
