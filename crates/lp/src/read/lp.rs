//! The grammar of a CPLEX LP file.

use circ2lp_source::{Error, Result};

use super::lp_tokens::{Kind, Section, Tokens};
use super::{Reader, Sum};
use crate::{Objective, Rational, Sense};

pub fn read(reader: &mut Reader<'_>) -> Result<()> {
    let mut parser = Parser { tokens: Tokens::new(reader.source.text()), reader };
    let Kind::Section(Section::Objective(goal)) = parser.tokens.next.kind else {
        return Err(parser.expected("an LP file, which starts with `Maximize` or `Minimize`, or an MPS file"));
    };
    parser.tokens.take();
    parser.tokens.take_if(Kind::Label);
    parser.reader.file.objective = Objective::new(goal, parser.sum()?.0);
    loop {
        let section = match parser.tokens.next.kind {
            Kind::Section(Section::End) => return Ok(()),
            Kind::Section(section) => section,
            _ => return Err(parser.expected("`+`, `-` or `Subject To`")),
        };
        let heading = parser.tokens.take().text;
        while !matches!(parser.tokens.next.kind, Kind::Section(_)) {
            parser.reader.poll()?;
            match section {
                Section::Rows => parser.row()?,
                Section::Bounds => parser.bound()?,
                Section::Binary | Section::General => parser.integer(section)?,
                _ => return Err(parser.reader.unsupported(heading, "this kind of section").into()),
            }
        }
    }
}

struct Parser<'a, 'b> {
    tokens: Tokens<'a>,
    reader: &'b mut Reader<'a>,
}

impl<'a> Parser<'a, '_> {
    fn row(&mut self) -> Result<()> {
        let place = self.tokens.next.text;
        let name = self.tokens.take_if(Kind::Label).unwrap_or("");
        let (sum, constant) = self.sum()?;
        let sense = self.sense()?;
        let negative = self.signs().unwrap_or(false);
        let rhs = self.require(Kind::Number, "the row's right side")?;
        let rhs = self.reader.number(rhs)?;
        self.reader.row(place, name, sum, sense, if negative { -rhs } else { rhs } - constant)
    }

    /// The terms of a linear expression, and its constant.
    fn sum(&mut self) -> Result<(Sum, Rational)> {
        let mut sum = Sum::with_capacity(4);
        let mut constant = Rational::ZERO;
        let starts_unsigned = matches!(self.tokens.next.kind, Kind::Name | Kind::Number);
        let mut sign = if starts_unsigned { Some(false) } else { self.signs() };
        while let Some(negative) = sign {
            let number = self.tokens.take_if(Kind::Number);
            let weight = number.map_or(Ok(Rational::ONE), |text| self.reader.number(text))?;
            let weight = if negative { -weight } else { weight };
            match self.tokens.take_if(Kind::Name) {
                Some(name) => sum.push((self.reader.column(name), weight)),
                None if number.is_some() => constant += weight,
                None => return Err(self.expected("a number or a column")),
            }
            sign = self.signs();
        }
        Ok((sum, constant))
    }

    /// `x <= 1`, `0 <= x`, `0 <= x <= 1`, `x = 1` or `x free`.
    fn bound(&mut self) -> Result<()> {
        let before = match self.tokens.next.kind {
            Kind::Sign { .. } | Kind::Number => Some((self.limit()?, self.sense()?)),
            _ => None,
        };
        let name = self.require(Kind::Name, "a column")?;
        let column = self.reader.column(name);
        match before {
            Some((limit, Sense::AtMost)) => self.reader.bound(column, Sense::AtLeast, limit),
            Some((limit, Sense::AtLeast)) => self.reader.bound(column, Sense::AtMost, limit),
            Some((limit, Sense::Equal)) => self.reader.bound(column, Sense::Equal, limit),
            None => {}
        }
        if self.tokens.next.text.eq_ignore_ascii_case("free") {
            self.tokens.take();
            self.reader.bound(column, Sense::AtLeast, f64::NEG_INFINITY);
            self.reader.bound(column, Sense::AtMost, f64::INFINITY);
        } else if before.is_none() || matches!(self.tokens.next.kind, Kind::Sense(_)) {
            let (sense, limit) = (self.sense()?, self.limit()?);
            self.reader.bound(column, sense, limit);
        }
        Ok(())
    }

    fn integer(&mut self, section: Section) -> Result<()> {
        let name = self.require(Kind::Name, "a column")?;
        let column = self.reader.column(name);
        self.reader.file.integers.insert(column);
        if section == Section::Binary {
            self.reader.declare_binary(column);
        }
        Ok(())
    }

    fn limit(&mut self) -> Result<f64> {
        let negative = self.signs().unwrap_or(false);
        let text = self.tokens.take_if(Kind::Name).map_or_else(|| self.require(Kind::Number, "a bound"), Ok)?;
        self.reader.limit(text).map(|limit| if negative { -limit } else { limit })
    }

    /// Whether a run of signs is negative, if there is one.
    fn signs(&mut self) -> Option<bool> {
        let mut product = None;
        while let Kind::Sign { negative } = self.tokens.next.kind {
            self.tokens.take();
            product = Some(product.unwrap_or(false) != negative);
        }
        product
    }

    fn sense(&mut self) -> Result<Sense> {
        let Kind::Sense(sense) = self.tokens.next.kind else { return Err(self.expected("`<=`, `>=` or `=`")) };
        self.tokens.take();
        Ok(sense)
    }

    fn require(&mut self, kind: Kind, what: &str) -> Result<&'a str> {
        self.tokens.take_if(kind).ok_or_else(|| self.expected(what))
    }

    fn expected(&self, what: &str) -> Error {
        match self.tokens.next.kind {
            Kind::EndOfFile => self.reader.cut_short("End").into(),
            _ => self.reader.source.error(self.tokens.next.text, format!("expected {what}")).into(),
        }
    }
}
