//! What each keyword in a module starts, or why it is refused.

use super::Parser;
use super::lexer::Kind;
use crate::model::Operator;
use crate::verilog::fault::{Fault, Outcome};
use crate::verilog::syntax::{Assignment, Defparam, Initial, Item, Primitive};

impl Parser<'_> {
    #[inline]
    pub(super) fn item(&mut self) -> Outcome<()> {
        let join = |operator, negated| Primitive::Join { operator, negated };
        match self.word() {
            "assign" => self.assignments(),
            "wire" | "input" | "output" | "inout" | "reg" | "tri" | "uwire" | "supply0" | "supply1" | "trireg" => {
                self.declaration()
            }
            "tri0" | "tri1" => self.declaration(),
            "and" => self.gates(join(Operator::And, false)),
            "nand" => self.gates(join(Operator::And, true)),
            "or" => self.gates(join(Operator::Or, false)),
            "nor" => self.gates(join(Operator::Or, true)),
            "xor" => self.gates(join(Operator::Xor, false)),
            "xnor" => self.gates(join(Operator::Xor, true)),
            "buf" => self.gates(Primitive::Buffer { negated: false }),
            "not" => self.gates(Primitive::Buffer { negated: true }),
            word @ ("bufif0" | "bufif1" | "notif0" | "notif1") => {
                self.gates(Primitive::TriState { negated: word.starts_with('n'), is_on_at: word.ends_with('1') })
            }
            word @ ("pullup" | "pulldown") => self.gates(Primitive::Pull(word == "pullup")),
            "nmos" => {
                self.note_switch_level();
                self.gates(Primitive::Nmos)
            }
            "defparam" => self.defparams(),
            "always" | "always_ff" | "always_comb" | "always_latch" => self.always(),
            "initial" => {
                self.advance()?;
                let body = self.body_of_process(false)?;
                self.block.initials.push(Initial::Block(body));
                Ok(())
            }
            "generate" | "endgenerate" => self.advance(),
            "if" | "case" | "for" | "begin" => self.generate(),
            "genvar" => self.genvars(),
            "function" => self.routine("endfunction"),
            "task" => self.routine("endtask"),
            "default" => self.property_default(),
            "specify" => self.skip_past("endspecify"),
            "timeunit" | "timeprecision" => self.skip_past(";"),
            "module" => Err(self.expected("`endmodule`")),
            _ if self.is_at(b';') => self.advance(),
            _ => self.rarer_item(),
        }
    }

    fn rarer_item(&mut self) -> Outcome<()> {
        if self.token.kind != Kind::System && (!self.is_at_name() || self.is_at_ending()) {
            return Err(self.expected("a declaration, an instance, `assign` or `endmodule`"));
        }
        if self.is_at_oddly_named_instance()? {
            return self.instances();
        }
        if matches!(self.word(), "property" | "sequence") {
            return self.named_property(&format!("end{}", self.word()));
        }
        if self.take_declaration()? {
            return Ok(());
        }
        if self.token.kind == Kind::System || self.is_at_check()? || self.peek(1)?.kind == Kind::Sign(b':') {
            let body = self.body_of_process(false)?;
            self.block.items.push(Item::Statement(body.end - 1));
            return Ok(());
        }
        self.refusal().map_or_else(|| self.instances(), Err)
    }

    /// Why the next word cannot be read, if it is such a keyword.
    pub(super) fn refusal(&self) -> Option<Fault> {
        let (word, place) = (self.word(), self.token.place);
        let (what, help) = match word {
            "nmos" | "pmos" | "cmos" | "rnmos" | "rpmos" | "rcmos" | "tran" | "tranif0" | "tranif1" | "rtran"
            | "rtranif0" | "rtranif1" | "trireg" => {
                ("belongs to a switch-level model", "describe the cell by gates, or by `always @(posedge ...)`")
            }
            "wand" | "wor" | "triand" | "trior" => {
                ("is a net for several drivers", "give each driver a `wire`, and join them with a gate")
            }
            "fork" | "event" | "interface" | "modport" | "class" | "clocking" | "covergroup" | "bind" | "alias"
            | "let" | "final" | "export" | "randcase" => return Some(Fault::unsupported(place, &format!("`{word}`"))),
            _ => return None,
        };
        Some(Fault::new(place, format!("`{word}` {what}, which is not supported")).help(help))
    }

    /// Reading goes on, since the module may be the flip-flop of the ISCAS-89 files.
    pub(super) fn note_switch_level(&mut self) {
        if self.module.fault.is_none() {
            self.module.fault = self.refusal();
        }
    }

    #[inline]
    fn assignments(&mut self) -> Outcome<()> {
        self.advance()?;
        let is_weak = self.take(b'(')? && self.strength()?;
        self.skip_delay()?;
        loop {
            let target = self.target()?;
            self.expect(b'=')?;
            let value = self.expression()?;
            self.add_assignment(Assignment { target, value }, is_weak);
            if !self.list_goes_on(b';')? {
                return Ok(());
            }
        }
    }

    #[inline]
    pub(super) fn add_assignment(&mut self, assignment: Assignment, is_weak: bool) {
        if is_weak {
            self.block.weak.push(assignment.target);
        }
        self.block.items.push(Item::Assign(assignment));
    }

    fn defparams(&mut self) -> Outcome<()> {
        let is_hidden = self.tokens.is_translated_off();
        self.advance()?;
        loop {
            let (place, mut path) = (self.token.place, Vec::new());
            while path.is_empty() || self.take(b'.')? {
                let (name, _) = self.name("the name of an instance or a parameter")?;
                let mut index = None;
                if self.take(b'[')? {
                    index = Some(self.expression()?);
                    self.expect(b']')?;
                }
                path.push((name, index));
            }
            if path.len() == 1 {
                return Err(self.expected("`.` and a parameter's name"));
            }
            self.expect(b'=')?;
            let value = self.expression()?;
            if !is_hidden || self.depth == 0 {
                self.block.defparams.push(Defparam { path, value, place, is_hidden });
            }
            if !self.list_goes_on(b';')? {
                return Ok(());
            }
        }
    }

    pub(super) fn skip_past(&mut self, ending: &str) -> Outcome<()> {
        while self.tokens.text(self.token) != ending {
            if self.token.kind == Kind::End || self.word() == "endmodule" {
                return Err(self.expected(&format!("`{ending}`")));
            }
            self.advance()?;
        }
        self.advance()
    }
}
