//! User-defined primitives: a function of a few inputs, given as a table.

use super::Parser;
use super::declaration::direction;
use super::lexer::Kind;
use crate::verilog::fault::{Fault, Outcome};
use crate::verilog::syntax::{Item, Row, Storage};

impl Parser<'_> {
    /// Reads up to the `endprimitive`.
    pub(super) fn primitive(&mut self) -> Outcome<()> {
        self.header()?;
        while direction(self.word()).is_some() || self.word() == "reg" {
            self.declaration()?;
        }
        if self.module.shapes.iter().any(|shape| shape.storage == Storage::Variable) {
            let message = format!("`{}` is a user-defined `primitive` that holds a state", self.module.name);
            let help = "only those without one are read; give the cells' Liberty file with `--library`";
            return Err(Fault::new(self.module.place, message).help(help));
        }
        self.expect_word("table")?;
        let mut rows = Vec::new();
        while !self.take_word("endtable")? {
            rows.extend(self.row()?);
        }
        self.block.items.push(Item::Table(rows.into()));
        if self.word() == "endprimitive" { Ok(()) } else { Err(self.expected("`endprimitive`")) }
    }

    /// `None` for a row about an input that is x, which no input here is.
    fn row(&mut self) -> Outcome<Option<Row>> {
        // Its symbols need no space between them, so they come as tokens of all kinds.
        let (place, mut text) = (self.token.place, String::new());
        while !self.take(b';')? {
            if self.token.kind == Kind::End || self.word().starts_with("end") {
                return Err(self.expected("`;`"));
            }
            text += &self.tokens.text(self.token).to_ascii_lowercase();
            self.advance()?;
        }
        let input_count = self.module.ports.len().saturating_sub(1);
        let fits = |(inputs, output): &(&str, &str)| {
            inputs.len() == input_count
                && inputs.chars().all(|symbol| "01xb?".contains(symbol))
                && matches!(*output, "0" | "1" | "x")
        };
        let Some((inputs, output)) = text.split_once(':').filter(fits) else {
            let inputs = circ2lp_source::counted(input_count, "input");
            return Err(Fault::new(place, format!("expected 0, 1, x, b or ? for {inputs}, then `:` and 0, 1 or x")));
        };
        let value = |symbol: char| matches!(symbol, '0' | '1').then_some(symbol == '1');
        let row = Row { inputs: inputs.chars().map(value).collect(), output: output.chars().find_map(value), place };
        Ok((!inputs.contains('x')).then_some(row))
    }
}
