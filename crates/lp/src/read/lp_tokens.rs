//! The words of a CPLEX LP file.

use nom::branch::alt;
use nom::bytes::complete::{tag, take, take_till1};
use nom::character::complete::{char, space0};
use nom::combinator::{consumed, opt, value};
use nom::number::complete::recognize_float;
use nom::{IResult, Parser};

use crate::{Goal, Sense};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Section {
    Objective(Goal),
    Rows,
    Bounds,
    Binary,
    General,
    /// Semi-continuous columns or ordered sets, which are refused unless there are none.
    Other,
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Section(Section),
    /// A name followed by a colon.
    Label,
    Name,
    Number,
    Sign {
        negative: bool,
    },
    Sense(Sense),
    Stray,
    EndOfFile,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
}

/// A stream of tokens with one of look-ahead.
pub struct Tokens<'a> {
    pub next: Token<'a>,
    rest: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let (rest, next) = token(text, true);
        Self { next, rest }
    }

    pub fn take(&mut self) -> Token<'a> {
        let (rest, next) = token(self.rest, false);
        self.rest = rest;
        std::mem::replace(&mut self.next, next)
    }

    pub fn take_if(&mut self, kind: Kind) -> Option<&'a str> {
        (self.next.kind == kind).then(|| self.take().text)
    }
}

fn token(text: &str, first: bool) -> (&str, Token<'_>) {
    let mut start = text.trim_ascii_start();
    while start.starts_with('\\') {
        start = start[start.find('\n').unwrap_or(start.len())..].trim_ascii_start();
    }
    let begins_line = first || text[..text.len() - start.len()].contains('\n');
    let Ok((rest, mut token)) = word(start) else { return (start, Token { kind: Kind::EndOfFile, text: start }) };
    if begins_line
        && token.kind == Kind::Name
        && let Some((section, rest)) = section(token.text, rest)
    {
        token.kind = Kind::Section(section);
        return (rest, token);
    }
    (rest, token)
}

fn word(text: &str) -> IResult<&str, Token<'_>, ()> {
    let found = match text.as_bytes().first() {
        Some(&sign @ (b'+' | b'-')) => {
            Ok((&text[1..], Token { kind: Kind::Sign { negative: sign == b'-' }, text: &text[..1] }))
        }
        Some(b'<' | b'>' | b'=') => {
            consumed(sense).map(|(text, sense)| Token { kind: Kind::Sense(sense), text }).parse(text)
        }
        Some(b'0'..=b'9' | b'.') => recognize_float.map(|text| Token { kind: Kind::Number, text }).parse(text),
        _ => name(text),
    };
    found.or_else(|_| take(1usize).map(|text| Token { kind: Kind::Stray, text }).parse(text))
}

fn sense(text: &str) -> IResult<&str, Sense, ()> {
    alt((
        value(Sense::AtMost, alt((tag("<="), tag("=<"), tag("<")))),
        value(Sense::AtLeast, alt((tag(">="), tag("=>"), tag(">")))),
        value(Sense::Equal, tag("=")),
    ))
    .parse(text)
}

fn name(text: &str) -> IResult<&str, Token<'_>, ()> {
    let ends = |c: char| c.is_ascii_whitespace() || matches!(c, '+' | '-' | '<' | '>' | '=' | ':' | '\\' | '*' | '^');
    let (rest, (text, colon)) = (take_till1(ends), opt((space0, char(':')))).parse(text)?;
    Ok((rest, Token { kind: if colon.is_some() { Kind::Label } else { Kind::Name }, text }))
}

fn section<'a>(word: &str, rest: &'a str) -> Option<(Section, &'a str)> {
    let is = |spellings: &[&str]| spellings.iter().any(|spelling| word.eq_ignore_ascii_case(spelling));
    let section = if is(&["max", "maximize", "maximise", "maximum"]) {
        Section::Objective(Goal::Maximize)
    } else if is(&["min", "minimize", "minimise", "minimum"]) {
        Section::Objective(Goal::Minimize)
    } else if is(&["subject", "such"]) {
        return Some((Section::Rows, name(rest.trim_ascii_start()).ok()?.0));
    } else if is(&["st", "st.", "s.t."]) {
        Section::Rows
    } else if is(&["bound", "bounds"]) {
        Section::Bounds
    } else if is(&["bin", "binary", "binaries"]) {
        Section::Binary
    } else if is(&["gen", "general", "generals", "integer", "integers"]) {
        Section::General
    } else if is(&["semi", "semis", "sos"]) {
        return Some((Section::Other, rest.strip_prefix("-continuous").unwrap_or(rest)));
    } else if is(&["end"]) {
        Section::End
    } else {
        return None;
    };
    Some((section, rest))
}
