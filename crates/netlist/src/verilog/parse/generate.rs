//! `generate`.

use super::Parser;
use super::lexer::Kind;
use crate::verilog::fault::{Fault, Outcome};
use crate::verilog::syntax::{Branch, Construct, Definition, Generate, Meaning, Operation};

impl Parser<'_> {
    pub(super) fn genvars(&mut self) -> Outcome<()> {
        self.advance()?;
        loop {
            let (name, place) = self.name("a name")?;
            self.block.definitions.push(Definition { name, place, meaning: Meaning::Genvar });
            if !self.list_goes_on(b';')? {
                return Ok(());
            }
        }
    }

    pub(super) fn generate(&mut self) -> Outcome<()> {
        let place = self.token.place;
        let has_label = self.peek(1)?.kind == Kind::Sign(b':');
        let construct = match self.word() {
            "if" => self.generate_if()?,
            "case" => self.generate_case()?,
            "for" => self.generate_for()?,
            _ if has_label => Construct::Block(self.branch()?),
            // Without a name it only groups its items.
            _ => return self.deeper(|parser| parser.advance().and_then(|()| parser.items_to_end())),
        };
        self.block.generates.push(Generate { construct, place });
        Ok(())
    }

    fn items_to_end(&mut self) -> Outcome<()> {
        while !self.take_word("end")? {
            if self.is_at_ending() && self.word() != "endgenerate" {
                return Err(self.expected("`end`"));
            }
            self.item()?;
        }
        self.label().map(drop)
    }

    fn branch(&mut self) -> Outcome<Branch> {
        let is_direct = matches!(self.word(), "if" | "case");
        let (block, label) = self.nested(|parser| {
            if !parser.take_word("begin")? {
                return parser.item().map(|()| None);
            }
            let label = parser.label()?;
            parser.items_to_end()?;
            Ok(label)
        })?;
        Ok(Branch { label, is_direct, block })
    }

    fn generate_if(&mut self) -> Outcome<Construct> {
        let mut branches = Vec::new();
        loop {
            let condition = if self.take_word("if")? { Some(self.condition()?) } else { None };
            branches.push((condition, self.branch()?));
            if condition.is_none() || !self.take_word("else")? {
                return Ok(Construct::If(branches));
            }
        }
    }

    fn generate_case(&mut self) -> Outcome<Construct> {
        let mut case = self.case_header(false)?;
        while !self.take_word("endcase")? {
            let labels = self.case_labels(&case)?;
            case.add(labels, self.branch()?);
        }
        Ok(Construct::Case(case))
    }

    fn generate_for(&mut self) -> Outcome<Construct> {
        self.advance()?;
        self.expect(b'(')?;
        self.take_word("genvar")?;
        let (variable, _) = self.name("a `genvar`")?;
        self.expect(b'=')?;
        let first = self.expression()?;
        self.expect(b';')?;
        let condition = self.expression()?;
        self.expect(b';')?;
        let step = self.blocking_assignment()?;
        if !matches!(self.module.nodes_of(step.target), [only] if only.operation == Operation::Name(variable)) {
            let message = format!("expected an assignment to `{}`", self.module.text(variable));
            return Err(Fault::new(self.module.place_of(step.target), message));
        }
        self.expect(b')')?;
        Ok(Construct::For { variable, first, condition, next: step.value, body: self.branch()? })
    }
}
