//! What assignments and expressions share: blanks, comments and quoted names.

use nom::branch::alt;
use nom::bytes::complete::{take_till, take_till1};
use nom::character::complete::{char, digit1};
use nom::combinator::{opt, recognize};
use nom::sequence::delimited;
use nom::{IResult, Parser};

pub type Parsed<'a, T> = IResult<&'a str, T, ()>;

/// Skips blanks, `#` comments and any of `separators`.
pub fn skip<'a>(mut text: &'a str, separators: &str) -> &'a str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || separators.contains(c));
        if !text.starts_with('#') {
            return text;
        }
        text = &text[text.find('\n').unwrap_or(text.len())..];
    }
}

/// A name in single or double quotes, without them.
pub fn quoted(text: &str) -> Parsed<'_, &str> {
    let between = |quote: char| delimited(char(quote), take_till(move |c| c == quote), char(quote));
    alt((between('"'), between('\''))).parse(text)
}

pub fn continues_name(c: char) -> bool {
    c.is_alphanumeric() || "_$.@".contains(c)
}

/// Whatever may be a name in a text, outside its comments.
pub fn names_in(text: &str) -> impl Iterator<Item = &str> {
    let lines = text.lines().filter_map(|line| line.split('#').next());
    lines.flat_map(|line| line.split(|c| !continues_name(c) && c != '[' && c != ']')).filter(|word| !word.is_empty())
}

/// The word that `text` starts with, if it is a whole factor of a weighted sum. It may end in a number in parentheses,
/// like the old benchmarks' `22GAT(10)`.
pub fn whole_word(text: &str) -> Option<&str> {
    let letters = take_till1(|c: char| c.is_whitespace() || "+-*(),\"".contains(c));
    let word: Parsed<'_, &str> = recognize((letters, opt(delimited(char('('), digit1, char(')'))))).parse(text);
    let (rest, word) = word.ok()?;
    let rest = skip(rest, "");
    (rest.is_empty() || rest.starts_with(['+', '-', '*', ')'])).then_some(word)
}

/// The first character of `text`, for an error to point at.
pub fn first_character(text: &str) -> &str {
    &text[..text.ceil_char_boundary(1)]
}
