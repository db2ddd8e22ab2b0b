//! Telling what comes next where one token is not enough.
//!
//! The words that only SystemVerilog reserves stay good names, so each counts as a keyword by what follows it.

use super::Parser;
use super::lexer::Kind;
use super::preprocess::Token;
use crate::verilog::Outcome;
use crate::verilog::syntax::{Binary, IntegerType};

fn is_name(token: Token) -> bool {
    matches!(token.kind, Kind::Word | Kind::Escaped)
}

impl Parser<'_> {
    /// The token so far beyond the next one, which is at 0.
    pub(super) fn peek(&mut self, distance: usize) -> Outcome<Token> {
        Ok(if distance == 0 { self.token } else { self.tokens.peek(distance - 1)? })
    }

    pub(super) fn is_before_word(&mut self, words: &[&str]) -> Outcome<bool> {
        let after = self.peek(1)?;
        Ok(after.kind == Kind::Word && words.contains(&self.tokens.text(after)))
    }

    /// The first distance from `at` on that is not within `[...]`.
    fn past_brackets(&mut self, mut at: usize) -> Outcome<usize> {
        let mut depth = 0usize;
        loop {
            match self.peek(at)?.kind {
                Kind::Sign(b'[') => depth += 1,
                Kind::Sign(b']') if depth > 0 => depth -= 1,
                kind if depth == 0 || matches!(kind, Kind::End | Kind::Sign(b';')) => return Ok(at),
                _ => {}
            }
            at += 1;
        }
    }

    /// The distance of the second name in `type [7:0] name`, if that is next.
    fn typed_name(&mut self) -> Outcome<Option<usize>> {
        let after_type = if self.peek(1)?.kind == Kind::Scope { 3 } else { 1 };
        let at = self.past_brackets(after_type)?;
        Ok(is_name(self.peek(at)?).then_some(at))
    }

    /// Whether the type of a declaration is next, other than a mere sign or range.
    #[inline]
    pub(super) fn is_at_type(&mut self) -> Outcome<bool> {
        match self.word() {
            "reg" | "integer" | "time" | "real" | "realtime" => Ok(true),
            "signed" | "unsigned" => Ok(false),
            "enum" | "struct" | "union" => Ok(self.peek(1)?.kind == Kind::Sign(b'{') || is_name(self.peek(1)?)),
            word if IntegerType::of_keyword(word).is_some() || matches!(word, "string" | "shortreal") => {
                Ok(self.typed_name()?.is_some())
            }
            _ if !self.is_at_name() || !(self.has_types || self.tokens.has_packages()) => Ok(false),
            _ => Ok(self.typed_name()?.is_some()),
        }
    }

    /// Whether a variable's declaration is next, and not an instance or a statement.
    pub(super) fn is_at_variable(&mut self) -> Outcome<bool> {
        match self.word() {
            "var" | "automatic" | "static" | "const" => return Ok(is_name(self.peek(1)?)),
            "begin" | "else" | "disable" | "return" | "forever" | "do" | "force" | "release" | "assign"
            | "deassign" | "unique" | "unique0" | "priority" | "assert" | "assume" | "cover" | "restrict" | "fork"
            | "event" => {
                return Ok(false);
            }
            _ => {}
        }
        if self.is_at_ending() || self.refusal().is_some() || !self.is_at_type()? {
            return Ok(false);
        }
        let Some(name) = self.typed_name()? else { return Ok(true) };
        let after = self.past_brackets(name + 1)?;
        Ok(self.peek(after)?.kind != Kind::Sign(b'('))
    }

    /// Whether an instance is next of a module whose name only SystemVerilog reserves.
    pub(super) fn is_at_oddly_named_instance(&mut self) -> Outcome<bool> {
        let is_odd = matches!(
            self.word(),
            "property"
                | "sequence"
                | "interface"
                | "class"
                | "clocking"
                | "bind"
                | "alias"
                | "let"
                | "final"
                | "export"
        );
        if !is_odd || self.is_system_verilog {
            return Ok(false);
        }
        let has_pins = self.peek(2)?.kind == Kind::Sign(b'(') && self.peek(3)?.kind != Kind::Sign(b')');
        Ok(self.peek(1)?.kind == Kind::Sign(b'#') || is_name(self.peek(1)?) && has_pins)
    }

    pub(super) fn is_at_ending(&self) -> bool {
        matches!(
            self.word(),
            "end" | "else" | "endcase" | "endfunction" | "endtask" | "endmodule" | "endpackage" | "endgenerate"
        )
    }

    /// `++` or `--`.
    pub(super) fn is_at_increment(&mut self) -> Outcome<bool> {
        if !matches!(self.token.kind, Kind::Binary(Binary::Add | Binary::Subtract)) {
            return Ok(false);
        }
        let second = self.peek(1)?;
        Ok(second.kind == self.token.kind && self.token.is_just_before(second))
    }
}
