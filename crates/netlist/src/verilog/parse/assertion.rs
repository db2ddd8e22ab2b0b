//! Assertions, assumptions and properties.

use super::Parser;
use super::lexer::Kind;
use crate::limits::MAX_CYCLES_BACK;
use crate::verilog::fault::{Fault, Outcome};
use crate::verilog::syntax::{
    Action, Check, Definition, Edge, Events, Expression, Meaning, Message, Name, Property, Role,
};

impl Parser<'_> {
    pub(super) fn is_at_check(&mut self) -> Outcome<bool> {
        if !matches!(self.word(), "assert" | "assume" | "restrict" | "cover") {
            return Ok(false);
        }
        Ok(matches!(self.peek(1)?.kind, Kind::Sign(b'(' | b'#')) || self.is_before_word(&["property", "final"])?)
    }

    /// Reads up to the actions.
    pub(super) fn check(&mut self, label: Option<Name>) -> Outcome<Action> {
        let role = match self.word() {
            "assert" => Some(Role::Assert),
            "cover" => None,
            _ => Some(Role::Assume),
        };
        self.advance()?;
        let is_concurrent = self.take_word("property")?;
        self.take_word("final")?;
        self.skip_delay()?;
        let Some(role) = role else {
            self.skip_operand()?;
            let message = Message { task: "cover".to_owned(), text: String::new() };
            return Ok(Action::Message(Box::new(message)));
        };
        self.expect(b'(')?;
        let property = match is_concurrent {
            true => self.property(|parser| parser.expect(b')'))?,
            false => {
                let claim = self.expression()?;
                self.expect(b')')?;
                Property { clock: None, unless: None, claim }
            }
        };
        Ok(Action::Check(Box::new(Check { role, label, is_concurrent, property })))
    }

    /// `end` takes what follows it.
    fn property(&mut self, end: fn(&mut Self) -> Outcome<()>) -> Outcome<Property> {
        let clock = if self.is_at(b'@') { Some(self.clock()?) } else { None };
        let unless = if self.word() == "disable" { Some(self.unless()?) } else { None };
        self.is_in_property = true;
        let claim = self.expression().and_then(|claim| end(self).map(|()| claim));
        self.is_in_property = false;
        Ok(Property { clock, unless, claim: claim? })
    }

    fn clock(&mut self) -> Outcome<Edge> {
        let place = self.token.place;
        self.expect(b'@')?;
        match self.events(place)? {
            Events::Edges(edges) if edges.len() == 1 => Ok(edges[0]),
            _ => Err(Fault::unsupported(place, "a property whose clock is not one edge")),
        }
    }

    fn unless(&mut self) -> Outcome<Expression> {
        self.advance()?;
        self.expect_word("iff")?;
        // A parenthesis ends the condition, since the property may start with a sign such as `-`.
        if self.is_at(b'(') { self.condition() } else { self.expression() }
    }

    /// The number of `##2`, whose last token is left as the next.
    pub(super) fn cycle_delay(&mut self) -> Outcome<u32> {
        let place = self.take_token()?.place;
        self.expect(b'#')?;
        match self.tokens.text(self.token).parse() {
            Ok(cycles) if cycles <= MAX_CYCLES_BACK => Ok(cycles),
            Ok(_) => Err(Fault::limit(place, format!("this delay passes the limit of {MAX_CYCLES_BACK} cycles"))),
            Err(_) => Err(Fault::unsupported(place, "a delay that is not one plain number of cycles")),
        }
    }

    pub(super) fn named_property(&mut self, ending: &str) -> Outcome<()> {
        self.advance()?;
        let (name, place) = self.name("a name")?;
        let property = self.deferring(ending, |parser| {
            if parser.take(b'(')? && !parser.take(b')')? {
                return Err(Fault::unsupported(place, "a property with arguments"));
            }
            parser.expect(b';')?;
            parser
                .property(|parser| if parser.word().starts_with("end") { Ok(()) } else { parser.expect(b';') })
                .map(Box::new)
        })?;
        self.block.definitions.push(Definition { name, place, meaning: Meaning::Property(property) });
        Ok(())
    }

    /// `default disable iff` or `default clocking`.
    pub(super) fn property_default(&mut self) -> Outcome<()> {
        let place = self.take_token()?.place;
        if self.depth > 0 {
            return Err(Fault::unsupported(place, "a default for the properties of a generate block"));
        }
        if self.word() == "disable" {
            self.module.default_unless = Some(self.unless()?);
            return self.expect(b';');
        }
        self.expect_word("clocking")?;
        if self.is_at_name() {
            self.advance()?;
        }
        self.module.default_clock = Some(self.clock()?);
        self.expect(b';')?;
        self.expect_word("endclocking")?;
        self.label().map(drop)
    }
}
