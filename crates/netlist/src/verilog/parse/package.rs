//! Packages, and declarations outside modules.
//!
//! Their tokens are saved, and read again at the end of each module that names them. A module so holds all that it needs.

use std::rc::Rc;

use hashbrown::HashMap;

use super::Parser;
use super::lexer::Kind;
use super::preprocess::Saved;
use crate::files::Place;
use crate::verilog::fault::{Fault, Outcome};
use crate::verilog::syntax::{Binary, Block, Import, Name};

#[derive(Debug, Default)]
pub struct Packages {
    named: HashMap<String, Rc<[Saved]>>,
    /// What stands outside all modules and packages.
    unit: Vec<Saved>,
}

impl Packages {
    pub fn has_unit(&self) -> bool {
        !self.unit.is_empty()
    }

    #[inline]
    pub fn has_any(&self) -> bool {
        !self.named.is_empty()
    }
}

impl Parser<'_> {
    pub(super) fn save_package(&mut self) -> Outcome<()> {
        self.advance()?;
        self.take_word("automatic")?;
        let (name, place) = self.name("the package's name")?;
        let name = self.module.text(name).to_owned();
        self.expect(b';')?;
        let mut tokens = self.save_through("endpackage")?;
        tokens.pop();
        if self.tokens.packages().named.insert(name.clone(), tokens.into()).is_some() {
            return Err(Fault::new(place, format!("package `{name}` is defined twice")));
        }
        Ok(())
    }

    pub(super) fn save_unit_item(&mut self) -> Outcome<()> {
        let ending = match self.word() {
            "function" => "endfunction",
            "task" => "endtask",
            _ => ";",
        };
        let tokens = self.save_through(ending)?;
        self.tokens.packages().unit.extend(tokens);
        Ok(())
    }

    /// The tokens up to and with an `ending` outside braces.
    fn save_through(&mut self, ending: &str) -> Outcome<Vec<Saved>> {
        let (mut tokens, mut depth) = (Vec::new(), 0usize);
        loop {
            match self.token.kind {
                Kind::Sign(b'{') => depth += 1,
                Kind::Sign(b'}') => depth = depth.saturating_sub(1),
                kind if kind == Kind::End || matches!(self.word(), "module" | "endmodule") => {
                    return Err(self.expected(&format!("`{ending}`")));
                }
                _ => {}
            }
            tokens.push(self.tokens.save(self.token));
            let token = self.take_token()?;
            if depth == 0 && self.tokens.text(token) == ending {
                self.label()?;
                return Ok(tokens);
            }
        }
    }

    pub(super) fn imports(&mut self) -> Outcome<()> {
        self.advance()?;
        if self.token.kind == Kind::Text {
            return Err(Fault::unsupported(self.token.place, "a function from another language"));
        }
        loop {
            let (package, place) = self.name("a package's name")?;
            self.note_package(package, place)?;
            let name = match self.token.kind {
                Kind::Binary(Binary::Multiply) => self.advance().map(|()| None)?,
                _ => Some(self.name("a name or `*`")?.0),
            };
            self.block.imports.push(Import { package, name });
            if !self.list_goes_on(b';')? {
                return Ok(());
            }
        }
    }

    /// Takes the `::` after a package's name.
    fn note_package(&mut self, package: Name, place: Place) -> Outcome<()> {
        if self.token.kind != Kind::Scope {
            return Err(self.expected("`::`"));
        }
        let text = self.module.text(package);
        if !self.tokens.packages().named.contains_key(text) {
            let fault = Fault::new(place, format!("package `{text}` is not defined"));
            return Err(fault.help("a package must come before its use"));
        }
        if !self.named_packages.contains(&package) {
            self.named_packages.push(package);
        }
        self.advance()
    }

    /// The whole of `name::item` as one name, if `::` is next.
    pub(super) fn qualify(&mut self, name: Name, place: Place) -> Outcome<Name> {
        if self.token.kind != Kind::Scope {
            return Ok(name);
        }
        self.note_package(name, place)?;
        let (item, _) = self.name("a name")?;
        let text = format!("{}::{}", self.module.text(name), self.module.text(item));
        let whole = self.module.intern(&text);
        self.module.qualified.insert(whole, [name, item]);
        Ok(whole)
    }

    /// Gives the module, whose `endmodule` is next, the packages that it names and those that they name.
    pub(super) fn copy_packages(&mut self) -> Outcome<()> {
        if self.tokens.packages().has_unit() {
            let tokens = self.tokens.packages().unit.clone();
            let block = self.read_again(&tokens)?;
            self.module.packages.push((None, block));
        }
        let mut done = 0;
        while let Some(&name) = self.named_packages.get(done) {
            let tokens = self.tokens.packages().named[self.module.text(name)].clone();
            let block = self.read_again(&tokens)?;
            self.module.packages.push((Some(name), block));
            done += 1;
        }
        Ok(())
    }

    fn read_again(&mut self, tokens: &[Saved]) -> Outcome<Block> {
        self.tokens.replay(tokens, self.token)?;
        self.advance()?;
        let (block, ()) = self.nested(|parser| {
            while parser.word() != "endmodule" {
                parser.item()?;
            }
            Ok(())
        })?;
        Ok(block)
    }
}
