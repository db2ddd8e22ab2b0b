//! One parser per format.

pub mod aiger;
pub mod bench;
pub mod blif;
mod foreign;
pub mod gates;
pub mod genlib;
pub mod liberty;
pub mod pla;

use circ2lp_source::{Context, Diagnostic, Progress};
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{take_till, take_while1};
use nom::character::complete::char;
use nom::combinator::recognize;
use nom::multi::many0_count;

pub use self::foreign::foreign;
use crate::files::File;

/// The parsers word their own errors, so nom's carry nothing.
type Parsed<'a, T> = nom::IResult<&'a str, T, ()>;

/// White space within a line.
fn is_blank(c: char) -> bool {
    matches!(c, ' ' | '\t' | '\x0b' | '\x0c')
}

fn comment(text: &str) -> Parsed<'_, &str> {
    recognize((char('#'), take_till(|c| c == '\n'))).parse(text)
}

/// Skips blanks and a comment, up to the end of the line.
#[inline]
fn skip_blanks(text: &str) -> &str {
    let text = text.trim_start_matches(is_blank);
    comment(text).map_or(text, |(rest, _)| rest)
}

/// Skips blanks, comments and line ends.
#[inline]
pub fn skip_lines(text: &str) -> &str {
    let space = take_while1(|c| is_blank(c) || c == '\n');
    many0_count(alt((space, comment))).parse(text).map_or(text, |(rest, _)| rest)
}

/// The entry of a table whose keyword is `word`, in any letter case.
#[inline]
fn keyword<T: Copy>(table: &[(&str, T)], word: &str) -> Option<T> {
    table.iter().find(|(known, _)| *known == word || known.eq_ignore_ascii_case(word)).map(|&(_, meaning)| meaning)
}

fn reading(file: &File, context: &Context) -> Progress {
    context.progress(format!("reading {}", file.source.name()), file.text().len() as u64)
}

/// An error for `rest`, a slice of the file, not starting with what is `wanted`.
fn expected(file: &File, rest: &str, wanted: &str) -> Diagnostic {
    let ending = if rest.is_empty() || rest.starts_with('\n') { " before the end of the line" } else { "" };
    file.error_before(rest, format!("expected {wanted}{ending}"))
}
