//! Functions and tasks.

use super::Parser;
use super::declaration::direction;
use crate::verilog::fault::{Fault, Outcome};
use crate::verilog::syntax::{DataType, Definition, Meaning, Routine};

impl Parser<'_> {
    pub(super) fn routine(&mut self, ending: &str) -> Outcome<()> {
        self.advance()?;
        let is_automatic = self.take_word("automatic")?;
        self.take_word("static")?;
        let has_result = ending == "endfunction" && !self.take_word("void")?;
        let result = if has_result { Some(self.optional_type()?) } else { None };
        let (name, place) = self.name("a name")?;
        let routine = self.deferring(ending, |parser| parser.routine_body(result, is_automatic))?;
        self.block.definitions.push(Definition { name, place, meaning: Meaning::Routine(routine) });
        Ok(())
    }

    fn routine_body(&mut self, result: Option<DataType>, is_automatic: bool) -> Outcome<Box<Routine>> {
        let (block, body) = self.nested(|parser| {
            if parser.take(b'(')? && !parser.take(b')')? {
                parser.declared_ports()?;
            }
            parser.expect(b';')?;
            loop {
                if direction(parser.word()).is_some() {
                    parser.declaration()?;
                } else if !parser.take_declaration()? {
                    break;
                }
            }
            let mut body = Vec::new();
            while !parser.is_at_ending() {
                body.push(parser.body_of_process(true)?.end - 1);
            }
            Ok(body)
        })?;
        if !block.items.is_empty() {
            return Err(Fault::new(self.token.place, "only an input may have a default value"));
        }
        Ok(Box::new(Routine { result, is_automatic, block, body }))
    }
}
