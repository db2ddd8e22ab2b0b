//! Linear expressions over nets and buses: `3*f - 2*cout + ones(a)`.

use circ2lp_lp::{Rational, parse_rational};
use circ2lp_source::{Error, Result, Source};
use dashu_int::UBig;
use nom::Parser;
use nom::bytes::complete::take_till1;
use nom::character::complete::{char, digit1};
use nom::combinator::{opt, recognize, verify};
use nom::number::complete::recognize_float;
use nom::sequence::delimited;

use super::Scope;
use super::words::{Parsed, first_character, quoted, skip};

/// Each level of parentheses takes a frame of the stack.
const DEEPEST: usize = 100;

/// The bits of a float's significand.
const WIDEST_BUS: usize = f64::MANTISSA_DIGITS as usize;

/// A parsed expression, whose names are not yet looked up.
#[derive(Debug)]
pub struct Expression<'a> {
    source: &'a Source,
    sum: Sum<'a>,
}

/// Products, each with whether it is subtracted.
type Sum<'a> = Vec<(bool, Vec<Factor<'a>>)>;

#[derive(Debug)]
enum Factor<'a> {
    /// A number, unless it turns out to be a net's name, as in the ISCAS circuits.
    Number(&'a str, Rational),
    Name(&'a str),
    Ones(&'a str),
    Group(&'a str, Sum<'a>),
}

/// Weights by position in a scope, and a constant.
#[derive(Debug, Default)]
pub struct Linear {
    pub terms: Vec<(usize, Rational)>,
    pub constant: Rational,
}

impl<'a> Expression<'a> {
    pub fn parse(source: &'a Source) -> Result<Self> {
        let mut reader = Reader { source, rest: skip(source.text(), "") };
        let sum = reader.sum(0)?;
        if reader.rest.is_empty() { Ok(Self { source, sum }) } else { Err(reader.expected("`+`, `-` or `*`")) }
    }

    /// Every word that may be a name.
    pub fn names(&self) -> Vec<&'a str> {
        let (mut names, mut sums) = (Vec::new(), vec![&self.sum]);
        while let Some(sum) = sums.pop() {
            for factor in sum.iter().flat_map(|(_, factors)| factors) {
                match factor {
                    Factor::Number(name, _) | Factor::Name(name) | Factor::Ones(name) => names.push(*name),
                    Factor::Group(_, inner) => sums.push(inner),
                }
            }
        }
        names
    }

    pub fn resolve(&self, scope: &Scope<'_>) -> Result<Linear> {
        self.resolve_sum(&self.sum, scope)
    }

    fn resolve_sum(&self, sum: &Sum<'a>, scope: &Scope<'_>) -> Result<Linear> {
        let mut total = Linear::default();
        for (negative, factors) in sum {
            let mut product =
                Linear { terms: Vec::new(), constant: if *negative { Rational::NEG_ONE } else { Rational::ONE } };
            let all_numbers = factors.iter().all(|factor| matches!(factor, Factor::Number(..)));
            for (index, factor) in factors.iter().enumerate() {
                let (place, next) = match factor {
                    Factor::Number(name, _) if all_numbers && index + 1 == factors.len() && scope.has_net(name) => {
                        (name, self.bus(name, scope)?)
                    }
                    Factor::Number(text, number) => (text, Linear { terms: Vec::new(), constant: number.clone() }),
                    Factor::Name(name) => (name, self.bus(name, scope)?),
                    Factor::Ones(name) => {
                        let terms =
                            scope.find(self.source, name)?.into_iter().map(|(_, position)| (position, Rational::ONE));
                        (name, Linear { terms: terms.collect(), constant: Rational::ZERO })
                    }
                    Factor::Group(bracket, inner) => (bracket, self.resolve_sum(inner, scope)?),
                };
                product =
                    product.times(next).ok_or_else(|| self.source.error(place, "a product of nets is not linear"))?;
            }
            total.terms.append(&mut product.terms);
            total.constant += product.constant;
        }
        Ok(total)
    }

    fn bus(&self, name: &str, scope: &Scope<'_>) -> Result<Linear> {
        let bits = scope.find(self.source, name)?;
        let width = bits.last().map_or(0, |&(power, _)| power + 1);
        if width > WIDEST_BUS {
            let message = format!("`{name}` is {width} bits wide, and a solver's floats hold {WIDEST_BUS}");
            let help = format!("optimise some of its bits and --set the others, or count them with ones({name})");
            return Err(self.source.error(name, message).help(help).into());
        }
        let terms = bits.into_iter().map(|(power, position)| (position, (UBig::ONE << power).into()));
        Ok(Linear { terms: terms.collect(), constant: Rational::ZERO })
    }
}

impl Linear {
    fn times(self, other: Self) -> Option<Self> {
        let (number, mut scaled) = if self.terms.is_empty() { (self, other) } else { (other, self) };
        let weights = scaled.terms.iter_mut().map(|(_, weight)| weight);
        weights.chain([&mut scaled.constant]).for_each(|weight| *weight *= &number.constant);
        number.terms.is_empty().then_some(scaled)
    }
}

struct Reader<'a> {
    source: &'a Source,
    rest: &'a str,
}

impl<'a> Reader<'a> {
    fn sum(&mut self, depth: usize) -> Result<Sum<'a>> {
        let mut sum = Vec::new();
        while sum.is_empty() || self.rest.starts_with(['+', '-']) {
            let mut negative = false;
            while let Some(sign) = self.take(char('+').or(char('-'))) {
                negative ^= sign == '-';
            }
            let mut factors = vec![self.factor(depth)?];
            while self.take(char('*')).is_some() || self.continues_product(&factors) {
                factors.push(self.factor(depth)?);
            }
            sum.push((negative, factors));
        }
        Ok(sum)
    }

    /// `3 f` is `3*f`, as in an LP file.
    fn continues_product(&self, factors: &[Factor<'a>]) -> bool {
        let starts_name = self.rest.starts_with(|c: char| !c.is_ascii_digit() && !"+-)".contains(c));
        matches!(factors, [Factor::Number(..)]) && starts_name
    }

    fn factor(&mut self, depth: usize) -> Result<Factor<'a>> {
        if let Some(bracket) = self.take(recognize(char('('))) {
            if depth == DEEPEST {
                return Err(self.source.error(bracket, format!("parentheses nest deeper than {DEEPEST}")).into());
            }
            let inner = self.sum(depth + 1)?;
            return self.close(Factor::Group(bracket, inner));
        }
        if let Some(name) = self.take(quoted) {
            return Ok(Factor::Name(name));
        }
        if let Some(text) = self.take(number) {
            let value = parse_rational(text).ok_or_else(|| self.source.error(text, "this is not a usable number"))?;
            return Ok(Factor::Number(text, value));
        }
        let word = self.take(name).ok_or_else(|| self.expected("a net, a bus or a number"))?;
        if word != "ones" || self.take(char('(')).is_none() {
            return Ok(Factor::Name(word));
        }
        let bus = self.take(quoted.or(name)).ok_or_else(|| self.expected("a bus"))?;
        self.close(Factor::Ones(bus))
    }

    fn close(&mut self, factor: Factor<'a>) -> Result<Factor<'a>> {
        self.take(char(')')).map(|_| factor).ok_or_else(|| self.expected("`)`"))
    }

    fn take<T>(&mut self, mut parser: impl Parser<&'a str, Output = T, Error = ()>) -> Option<T> {
        let (rest, found) = parser.parse(self.rest).ok()?;
        self.rest = skip(rest, "");
        Some(found)
    }

    fn expected(&self, what: &str) -> Error {
        let error = self.source.error(first_character(self.rest), format!("expected {what}"));
        error.help("write it like 3*f - 2*cout + ones(a), and put a name with such signs in it in quotes").into()
    }
}

fn ends_word(c: char) -> bool {
    c.is_whitespace() || "+-*(),\"".contains(c)
}

/// A decimal or a fraction that is a whole word.
fn number(text: &str) -> Parsed<'_, &str> {
    let whole_word = |found: &str| text[found.len()..].chars().next().is_none_or(ends_word);
    verify(recognize((recognize_float, opt((char('/'), digit1)))), whole_word).parse(text)
}

/// A word, which may end in a number in parentheses, like the old benchmarks' `22GAT(10)`.
fn name(text: &str) -> Parsed<'_, &str> {
    recognize((take_till1(ends_word), opt(delimited(char('('), digit1, char(')'))))).parse(text)
}
