//! Instances of gates and of modules.

use std::ops::Range;

use super::Parser;
use super::lexer::Kind;
use crate::verilog::fault::{Fault, Outcome};
use crate::verilog::syntax::{Binary, Connection, Gate, Instance, Item, Operation, Primitive};

impl Parser<'_> {
    pub(super) fn gates(&mut self, primitive: Primitive) -> Outcome<()> {
        let place = self.take_token()?.place;
        // A parenthesis here opens either a strength or the terminals of a gate without a name.
        let mut is_open = self.take(b'(')?;
        let mut is_weak = false;
        if is_open && self.is_at_strength() {
            is_weak = self.strength()? && !matches!(primitive, Primitive::Pull(_));
            is_open = false;
        }
        loop {
            let mut array = None;
            if !std::mem::take(&mut is_open) {
                self.skip_delay()?;
                if self.is_at_name() {
                    self.advance()?;
                    array = self.bounds()?;
                }
                self.expect(b'(')?;
            }
            let terminals = self.connections(None)?;
            let listed = self.module.connections_in(&terminals);
            if let Some(odd) = listed.iter().find(|terminal| terminal.name.is_some() || terminal.value.is_none()) {
                return Err(Fault::new(odd.place, "a gate primitive takes its terminals by position, with none open"));
            }
            let misfit = match primitive {
                Primitive::Pull(_) => (listed.len() != 1).then_some("a pull has one terminal"),
                Primitive::TriState { .. } => {
                    (listed.len() != 3).then_some("this gate needs an output, an input and an enable")
                }
                _ => (listed.len() < 2).then_some("a gate needs an output and at least one input"),
            };
            if let Some(message) = misfit {
                return Err(Fault::new(place, message));
            }
            if is_weak {
                let outputs = if matches!(primitive, Primitive::Buffer { .. }) { listed.len() - 1 } else { 1 };
                self.block.weak.extend(listed[..outputs].iter().filter_map(|terminal| terminal.value));
            }
            self.block.items.push(Item::Gate(Box::new(Gate { primitive, array, terminals, place })));
            if !self.list_goes_on(b';')? {
                return Ok(());
            }
        }
    }

    pub(super) fn instances(&mut self) -> Outcome<()> {
        let (of, place) = self.name("a module's name")?;
        if self.module.uses.last() != Some(&of) {
            self.module.uses.push(of);
        }
        let parameters = self.parameter_values()?;
        loop {
            let name = if self.is_at_name() { Some(self.name("an instance's name")?.0) } else { None };
            let array = self.bounds()?;
            if !self.take(b'(')? {
                let help = format!("`{}` is no keyword, so it is read as a module's name", self.module.text(of));
                return Err(self.expected("an instance with its pins in `(` and `)`").help(help));
            }
            let mut has_wildcard = false;
            let pins = self.connections(Some(&mut has_wildcard))?;
            let instance = Instance { of, name, array, parameters: parameters.clone(), pins, has_wildcard, place };
            self.block.items.push(Item::Instance(Box::new(instance)));
            if !self.list_goes_on(b';')? {
                return Ok(());
            }
        }
    }

    /// `#(...)` or `#5`, if that is next.
    fn parameter_values(&mut self) -> Outcome<Range<u32>> {
        let start = self.module.connections.len() as u32;
        if !self.take(b'#')? {
            return Ok(start..start);
        }
        if self.take(b'(')? {
            return self.connections(None);
        }
        let place = self.token.place;
        let operation = self.number()?;
        let value = Some(self.leaf(operation, place));
        self.module.connections.push(Connection { name: None, value, place });
        Ok(start..start + 1)
    }

    /// The entries of a list whose `(` is taken. It may hold `.*` if there is a place to say so.
    fn connections(&mut self, mut has_wildcard: Option<&mut bool>) -> Outcome<Range<u32>> {
        let start = self.module.connections.len();
        let mut goes_on = !self.take(b')')?;
        while goes_on {
            let connection = match (self.take(b'.')?, &mut has_wildcard) {
                (true, Some(has_wildcard)) if self.token.kind == Kind::Binary(Binary::Multiply) => {
                    **has_wildcard = true;
                    self.advance()?;
                    goes_on = self.list_goes_on(b')')?;
                    continue;
                }
                (is_named, _) => self.connection(is_named)?,
            };
            goes_on = self.list_goes_on(b')')?;
            let is_named = self.module.connections.get(start).unwrap_or(&connection).name.is_some();
            if is_named == connection.name.is_some() {
                self.module.connections.push(connection);
            } else if connection.name.is_some() || connection.value.is_some() {
                return Err(Fault::new(connection.place, "this list connects both by name and by position"));
            }
        }
        Ok(start as u32..self.module.connections.len() as u32)
    }

    /// The dot of one that `is_named` is taken.
    #[inline]
    pub(super) fn connection(&mut self, is_named: bool) -> Outcome<Connection> {
        if !is_named {
            let place = self.token.place;
            let value = if self.is_at(b',') || self.is_at(b')') { None } else { Some(self.expression()?) };
            return Ok(Connection { name: None, value, place });
        }
        let (name, place) = self.name("a port's name")?;
        let value = if !self.take(b'(')? {
            Some(self.leaf(Operation::Name(name), place))
        } else if self.take(b')')? {
            None
        } else {
            let value = self.expression()?;
            self.expect(b')')?;
            Some(value)
        };
        Ok(Connection { name: Some(name), value, place })
    }
}
